(** ≡, ≈ and ⟶* as relations to rewrite with, and their stability under substitution. *)

From Coq Require Export Setoid Morphisms.
From LCA Require Export Reduction Order SubstitutionLaws.

Create HintDb lca.
#[export] Hint Constructors at_root in_context : lca.
#[export] Hint Resolve equiv_refl equiv_plus equiv_times equiv_arrow equiv_all : lca.
#[export] Hint Resolve ac_refl ac_lam ac_tlam ac_app ac_tapp ac_scale ac_plus ac_comm ac_assoc : lca.

Ltac inv H := inversion H; subst; clear H.

Section Congruence.
Context {Sg} {Rs : rules Sg}.
Local Open Scope tm_scope.

#[global] Instance equiv_equivalence : Equivalence equivalent.
Proof. split; red; eauto using @equivalent. Qed.
#[global] Instance tplus_equiv : Proper (equivalent ==> equivalent ==> equivalent) TPlus.
Proof. repeat intro; auto with lca. Qed.
#[global] Instance times_equiv n : Proper (equivalent ==> equivalent) (Times n).
Proof. repeat intro; auto with lca. Qed.

Lemma equiv_zero_left T : 0 + T ≡ T.
Proof. rewrite equiv_comm. apply equiv_zero. Qed.

Lemma equiv_interchange A B C D : (A + B) + (C + D) ≡ (A + C) + (B + D).
Proof. now rewrite <- !equiv_assoc, (equiv_assoc B), (equiv_comm B), <- equiv_assoc. Qed.

Lemma equiv_tsub T R : T ≡ R -> forall δ, tsub δ T ≡ tsub δ R.
Proof. induction 1; intro δ; cbn in *; try (now constructor); eauto using @equivalent. Qed.

Lemma order_tsub T R : T ≼ R -> forall δ, tsub δ T ≼ tsub δ R.
Proof. induction 1; intro δ; cbn in *; eauto using @preceq, equiv_tsub. Qed.

Lemma tsub_equiv :
  (forall T δ γ, (forall X, Unit (δ X) ≡ Unit (γ X)) -> tsub δ T ≡ tsub γ T) /\
  (forall U δ γ, (forall X, Unit (δ X) ≡ Unit (γ X)) -> usub δ U ≡ usub γ U).
Proof.
  apply types_ind; intros; cbn; auto with lca.
  apply equiv_all, H. intros [|X]; cbn; [easy|]. rewrite !uren_shift. apply (equiv_tsub _ _ (H0 X)).
Qed.

#[global] Instance ac_equivalence : Equivalence ac.
Proof. split; red; eauto using @ac. Qed.
#[global] Instance plus_ac : Proper (ac ==> ac ==> ac) Plus.
Proof. repeat intro; auto with lca. Qed.
#[global] Instance scale_ac α : Proper (ac ==> ac) (Scale α).
Proof. repeat intro; auto with lca. Qed.

(** ≈ with symmetry pushed to the axioms, which spares inductions their other direction. *)
Lemma ac_directed (P : term -> term -> Prop) :
  (forall t r, P (t + r) (r + t)) ->
  (forall t r s, P (t + (r + s)) ((t + r) + s)) ->
  (forall t r s, P ((t + r) + s) (t + (r + s))) ->
  (forall t, P t t) ->
  (forall t r s, t ≈ r -> P t r -> r ≈ s -> P r s -> P t s) ->
  (forall (U U' : utype) t t', U ≡ U' -> t ≈ t' -> P t t' -> P (Lam U t) (Lam U' t')) ->
  (forall t t', t ≈ t' -> P t t' -> P (TLam t) (TLam t')) ->
  (forall t t' r r', t ≈ t' -> P t t' -> r ≈ r' -> P r r' -> P (App t r) (App t' r')) ->
  (forall t t' (U U' : utype), t ≈ t' -> P t t' -> U ≡ U' -> P (t @ U) (t' @ U')) ->
  (forall α t t', t ≈ t' -> P t t' -> P (α · t) (α · t')) ->
  (forall t t' r r', t ≈ t' -> P t t' -> r ≈ r' -> P r r' -> P (t + r) (t' + r')) ->
  forall t r, t ≈ r -> P t r.
Proof.
  intros ? ? ? ? Trans ? ? ? ? ? ? t r E. enough (P t r /\ P r t) by easy.
  induction E; intuition auto using ac_sym, equiv_sym; apply Trans with r; auto using ac_sym.
Qed.

(** ≈ keeps the head of a term, and rearranges nothing but sums. *)
Definition same_head (t r : term) : Prop :=
  match t with
  | Var x => r = Var x
  | Lam U t => exists (U' : utype) t', r = Lam U' t' /\ U ≡ U' /\ t ≈ t'
  | TLam t => exists t', r = TLam t' /\ t ≈ t'
  | App t s => exists t' s', r = App t' s' /\ t ≈ t' /\ s ≈ s'
  | TApp t U => exists t' (U' : utype), r = t' @ U' /\ t ≈ t' /\ U ≡ U'
  | Zero => r = 0
  | Scale α t => exists t', r = α · t' /\ t ≈ t'
  | Plus _ _ => exists t' s', r = t' + s'
  end.

Lemma ac_head t r : t ≈ r -> same_head t r.
Proof.
  revert t r. apply ac_directed; cbn; eauto 6.
  - intros []; cbn; eauto 6 with lca.
  - intros t r s _ H _ K. destruct t; cbn in *; decompose [ex and] H; subst; cbn in K; decompose [ex and] K;
      eauto 8 using ac_trans, equiv_trans.
Qed.

Lemma ac_basis t r : t ≈ r -> basis t -> basis r.
Proof. intros H%ac_head. destruct t; cbn in *; decompose [ex and] H; now subst. Qed.

Lemma ac_inst t r : t ≈ r -> forall δ, inst δ t ≈ inst δ r.
Proof.
  induction 1; intro δ; cbn; eauto using @ac.
  - apply ac_lam; auto. apply (equiv_tsub _ _ H).
  - apply ac_tapp; auto. apply (equiv_tsub _ _ H0).
Qed.

Lemma ac_ren t r : t ≈ r -> forall ξ, ren ξ t ≈ ren ξ r.
Proof. induction 1; intro; cbn; eauto using @ac. Qed.

Lemma ac_sub t r : t ≈ r -> forall θ, sub θ t ≈ sub θ r.
Proof. induction 1; intro; cbn; eauto using @ac. Qed.

Lemma sub_ac t : forall θ κ, (forall x, θ x ≈ κ x) -> sub θ t ≈ sub κ t.
Proof.
  induction t; intros; cbn; auto using ac_inst with lca.
  apply ac_lam, IHt; [easy|]. intros []; cbn; auto using ac_ren with lca.
Qed.

Lemma inst_equiv t : forall δ γ, (forall X, Unit (δ X) ≡ Unit (γ X)) -> inst δ t ≈ inst γ t.
Proof.
  pose proof (proj2 tsub_equiv). induction t; intros; cbn; auto with lca.
  apply ac_tlam, IHt. intros [|X]; cbn; [easy|]. rewrite !uren_shift. apply (equiv_tsub _ _ (H0 X)).
Qed.

Lemma context_inst ρ t t' : in_context ρ t t' -> forall δ, in_context ρ (inst δ t) (inst δ t').
Proof.
  induction 1; intro δ; cbn; auto with lca. apply in_root.
  destruct H; cbn; rewrite ?inst_subst, ?inst_subst_type; constructor; auto using basis_inst.
Qed.

Lemma context_sub ρ t t' :
  in_context ρ t t' -> forall θ, (forall x, basis (θ x)) -> in_context ρ (sub θ t) (sub θ t').
Proof.
  induction 1; intros θ B; cbn; auto using basis_up, basis_inst with lca. apply in_root.
  destruct H; cbn; rewrite ?sub_subst, <- ?subst_type_sub; constructor; auto using basis_sub.
Qed.

Lemma step_in ρ t t' : in_context ρ t t' -> t ⟶ t'.
Proof. now exists ρ, t, t'. Qed.

#[global] Instance step_by_ac ρ : Proper (ac ==> ac ==> iff) (step_by ρ).
Proof.
  intros t r E t' r' E'. split; intros (u & u' & H & ? & K); exists u, u'.
  - now rewrite <- E, <- E'.
  - now rewrite E, E'.
Qed.

#[global] Instance step_ac : Proper (ac ==> ac ==> iff) step.
Proof. intros t r E t' r' E'. unfold step. now setoid_rewrite E; setoid_rewrite E'. Qed.

(** A function on terms that may stand round a step. *)
Definition frame (f : term -> term) : Prop :=
  (forall t r, t ≈ r -> f t ≈ f r) /\ (forall ρ t t', in_context ρ t t' -> in_context ρ (f t) (f t')).

Lemma frame_step_by f ρ t t' : frame f -> step_by ρ t t' -> step_by ρ (f t) (f t').
Proof. intros [] (u & u' & ? & ? & ?). exists (f u), (f u'). auto. Qed.

Lemma frame_step f t t' : frame f -> t ⟶ t' -> f t ⟶ f t'.
Proof. intros F [ρ H]. exists ρ. now apply frame_step_by. Qed.

Lemma frame_steps f t t' : frame f -> t ⟶* t' -> f t ⟶* f t'.
Proof. intro F. induction 1; [now apply many_none, F | eauto using many_more, frame_step]. Qed.

Lemma frame_inst δ : frame (inst δ).
Proof. split; auto using ac_inst, context_inst. Qed.

Lemma frame_sub θ : (forall x, basis (θ x)) -> frame (sub θ).
Proof. split; auto using ac_sub, context_sub. Qed.

#[global] Instance steps_preorder : PreOrder (many step).
Proof.
  split; [now constructor|]. intros t r s H K. induction H; [|eauto using @many].
  destruct K; [apply many_none | eapply many_more; [|eassumption]]; now rewrite H.
Qed.

#[global] Instance ac_steps : subrelation ac (many step).
Proof. now constructor. Qed.

#[global] Instance steps_ac : Proper (ac ==> ac ==> iff) (many step).
Proof.
  intros t r E t' r' E'. split; intro H; [transitivity t; [|transitivity t'] | transitivity r; [|transitivity r']];
    auto using many_none, ac_sym.
Qed.

Lemma steps_one t t' : t ⟶ t' -> t ⟶* t'.
Proof. intro H. now apply (many_more _ _ _ _ H). Qed.

Lemma steps_in ρ t t' : in_context ρ t t' -> t ⟶* t'.
Proof. eauto using steps_one, step_in. Qed.

Lemma steps_root ρ t t' : at_root ρ t t' -> t ⟶* t'.
Proof. eauto using steps_in, in_root. Qed.

Local Ltac under f := apply (frame_steps f); [split; auto with lca | assumption].

#[global] Instance plus_steps : Proper (many step ==> many step ==> many step) Plus.
Proof. intros t t' ? r r' ?. transitivity (t' + r); [under (fun t => t + r) | under (Plus t')]. Qed.
#[global] Instance app_steps : Proper (many step ==> many step ==> many step) App.
Proof. intros t t' ? r r' ?. transitivity (App t' r); [under (fun t => App t r) | under (App t')]. Qed.
#[global] Instance scale_steps α : Proper (many step ==> many step) (Scale α).
Proof. intros t t' ?. under (Scale α). Qed.
#[global] Instance lam_steps U : Proper (many step ==> many step) (Lam U).
Proof. intros t t' ?. under (Lam U). Qed.
#[global] Instance tlam_steps : Proper (many step ==> many step) TLam.
Proof. intros t t' ?. under TLam. Qed.
#[global] Instance tapp_steps : Proper (many step ==> eq ==> many step) TApp.
Proof. intros t t' ? U _ <-. under (fun t => t @ U). Qed.

Lemma sub_steps t : forall θ κ, (forall x, θ x ⟶* κ x) -> sub θ t ⟶* sub κ t.
Proof.
  induction t; intros θ κ H; cbn; auto; try reflexivity; try (now rewrite ?(IHt _ _ H), ?(IHt1 _ _ H), ?(IHt2 _ _ H)).
  - apply lam_steps, IHt. intros [|x]; cbn; [easy|].
    rewrite !(ren_as_sub _ _ (fun x => Var (S x))) by easy. now apply frame_steps; [apply frame_sub|].
  - apply tlam_steps, IHt. auto using frame_steps, frame_inst.
Qed.

Lemma context_basis ρ t t' : in_context ρ t t' -> basis t -> basis t'.
Proof. now destruct 1 as [? ? []| | | | | | | |]. Qed.

End Congruence.

(** Replaces [H : t ≈ r], where the head of t is known, by what it says of r. *)
Ltac ac_inv H :=
  apply ac_head in H; cbn in H;
  let rec open H :=
    lazymatch type of H with
    | ex _ => destruct H as [? H]; open H
    | _ /\ _ => let K := fresh in destruct H as [K H]; open K; open H
    | _ = _ => try discriminate H; try (injection H; clear H; intros); subst
    | _ => idtac
    end in
  open H.
