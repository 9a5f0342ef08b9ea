(** From the steps in Counterexamples.v to the failure of the paper's claims. *)

From LCA Require Import Notation Counterexamples.
From LCA Require Import Claims Rationals Congruence Divergence.

Local Existing Instances rational paper.
Local Close Scope named_scope.

Lemma subject_reduction_fails : ~ subject_reduction paper.
Proof.
  intro Claim. destruct lost_type_steps as (Typed & Step & Lost).
  destruct (Claim _ _ _ _ Typed (ex_intro _ F1 Step)) as (R & H & _). exact (Lost R H).
Qed.

Lemma cycle_not_SN t r s : t ⟶ r -> r ⟶ s -> s ⟶ t -> ~ SN t.
Proof. intros A B C N. revert r s A B C. induction N as [t _ IH]. eauto. Qed.

Lemma strong_normalisation_fails : ~ strong_normalisation paper.
Proof.
  intro Claim. destruct typed_loop_steps as (Typed & A & B & C).
  exact (cycle_not_SN _ _ _ (ex_intro _ F1 A) (ex_intro _ E3 B) (ex_intro _ B1 C) (Claim _ _ _ Typed)).
Qed.

Lemma d_like_d : like_d (term_of d).
Proof.
  do 2 eexists. split; [reflexivity|]. repeat split; try (now apply ratio_eq); auto.
  right. eexists. split; reflexivity.
Qed.

Lemma confluence_fails : ~ confluence paper.
Proof.
  intro Claim. destruct typed_divergence_left as (Typed & Left).
  refine (whole_and_half _ _ _ _ (Claim _ _ _ _ _ Typed (steps_one _ _ (ex_intro _ F3 Left)) typed_divergence_reaches));
    repeat split; try (now apply ratio_eq); try exact d_like_d; auto;
    right; exists (term_of d); (split; [reflexivity | exact d_like_d]).
Qed.

(** Additive has no rule for a term that holds no 0, no application, and no instance but of a sum. *)
Fixpoint at_rest (t : term) : Prop :=
  match t with
  | Var _ => True
  | Lam _ t | TLam t => at_rest t
  | TApp t _ => at_rest t /\ exists u v, t = Plus u v
  | Plus t r => at_rest t /\ at_rest r
  | _ => False
  end.

Lemma ac_at_rest t r : t ≈ r -> at_rest t -> at_rest r.
Proof.
  revert t r. apply (ac_directed (fun t r => at_rest t -> at_rest r)); cbn [at_rest]; try tauto.
  intros t t' _ _ E%ac_head IH _ (? & u & v & ->). auto.
Qed.

Lemma at_rest_normal t r : at_rest t -> ~ additive_step t r.
Proof.
  intros Rest (ρ & Additive & u & u' & E & S & _). apply (ac_at_rest _ _ E) in Rest. clear E.
  induction S; [destruct H|..]; cbn in Rest; try easy; try tauto.
  - cbn in Additive. intuition discriminate.
  - now destruct Rest as (_ & ? & ? & ?).
Qed.

Fixpoint has_lam (t : term) : Prop :=
  match t with Lam _ _ => True | Plus t r => has_lam t \/ has_lam r | _ => False end.

Lemma copies_has_lam n t : has_lam (copies n t) <-> n <> 0 /\ has_lam t.
Proof. induction n as [|[|n] IH]; cbn in *; intuition discriminate. Qed.

Lemma approximates_has_lam t r : t ⊑ r -> has_lam t -> has_lam r.
Proof.
  induction 1 as [m n t L| | | | | | |t r E| |]; cbn [has_lam]; try tauto.
  - rewrite !copies_has_lam. intros []. split; auto. now destruct L.
  - enough (has_lam t <-> has_lam r) by tauto. induction E; cbn [has_lam]; tauto.
Qed.

Lemma abstraction_fails : ~ abstraction paper.
Proof.
  intro Claim. destruct stuck_instance_steps as (Typed & Step & Normal),
    stuck_instance_abstraction as (First & Second & _).
  refine (approximates_has_lam (term_of (λ x : U, x)) (term_of ((id + id) @ U)) _ I).
  apply (Claim _ _ _ _ _ _ Typed (conj (steps_one _ _ (ex_intro _ F1 Step)) Normal));
    (split; [|intro; apply at_rest_normal; cbn; now eauto]).
  - eapply many_more; [exists E1; split; [cbn; tauto | exact First]|].
    eapply many_more; [exists B2; split; [cbn; tauto | exact Second]|]. apply many_none, ac_refl.
  - apply many_none, ac_refl.
Qed.
