(** Which terms have a type under the paper's rules. *)

From Coq Require Import Lia.
From LCA Require Export TypeOf Weightings.

Section PaperTyping.
Context {K : semiring} {Rs : rules (over K naturals)}.
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Hypothesis paper : Paper.
Local Open Scope ty_scope.

(** The summands that no count of 0 has erased. *)
Fixpoint present (T : type) : list utype :=
  match T with
  | Unit U => [U]
  | TPlus T R => present T ++ present R
  | TZero => []
  | Times n T => if (n =? 0)%N then [] else present T
  end.

Lemma present_times n T U : In U (present (n · T)) <-> n <> 0%N /\ In U (present T).
Proof. cbn. destruct (N.eqb_spec n 0); cbn; tauto. Qed.

Lemma present_plus T R U : In U (present (T + R)) <-> In U (present T) \/ In U (present R).
Proof. apply in_app_iff. Qed.

Lemma present_Σ {I} (l : list I) f : present (Σ l f) = flat_map (fun i => present (f i)) l.
Proof. induction l; cbn; congruence. Qed.

(** A property of summands that ≡ respects passes between equivalent types. *)
Lemma present_equiv (P : utype -> Prop) (T R : type) :
  (forall U V, by_parts equivalent U V -> P U -> P V) -> T ≡ R ->
  (exists U, In U (present T) /\ P U) <-> (exists U, In U (present R) /\ P U).
Proof.
  intro Respects. pose (some T := exists U, In U (present T) /\ P U). change (T ≡ R -> some T <-> some R).
  assert (Plus : forall T R, some (T + R) <-> some T \/ some R).
  { intros. unfold some. split; [intros (U & []%present_plus & ?) | intros [(U & ? & ?)|(U & ? & ?)]; exists U;
    rewrite present_plus]; eauto. }
  assert (Times : forall n T, some (n · T) <-> n <> 0%N /\ some T).
  { intros. unfold some. split; [intros (U & []%present_times & ?) | intros (? & U & ? & ?); exists U;
    rewrite present_times]; eauto. }
  induction 1; try tauto;
    try (split; intros (? & [<-|[]] & H'); eexists; (split; [now left|]); revert H'; apply Respects; cbn;
      now auto using equiv_sym).
  all: try (split; intros (U & I & ?); exists U; (split; [revert I|easy]);
    repeat (rewrite present_times || rewrite present_plus); cbn;
    rewrite ?N.eq_add_0, ?N.eq_mul_0; try destruct (N.eq_dec m 0); intuition discriminate).
  - now rewrite !Plus, IHequivalent1, IHequivalent2.
  - now rewrite !Times, IHequivalent.
Qed.

Lemma by_parts_equiv (U V : utype) : by_parts equivalent U V -> U ≡ V.
Proof. destruct U, V; cbn; intuition (subst; auto using equiv_sym with lca). Qed.

Lemma present_match (T R : type) V : T ≡ R -> In V (present R) -> exists U, In U (present T) /\ by_parts equivalent V U.
Proof.
  intros E I. apply (present_equiv _ T R); auto.
  - intros U W ? ?. now apply (by_parts_trans equivalent _ U).
  - exists V. split; auto. now apply by_parts_refl.
Qed.

Definition is_unit (T : type) : Prop := exists U : utype, T ≡ U.

Definition is_forall (T : type) : Prop := exists U : utype, T ≡ All U.

Definition fits (F A : type) : Prop :=
  exists U : utype,
    (forall W, In W (present F) -> exists (V : utype) T, W = V → T /\ V ≡ U) /\
    (forall V, In V (present A) -> V ≡ U).

Definition paper_typed := premises fits is_forall is_unit.

Lemma typing_paper_typed Γ t T : Γ ⊢ t : T -> paper_typed Γ t.
Proof.
  induction 1; cbn; try congruence; auto; repeat split; auto; exists U; try (now apply typing_type_of).
  apply typing_type_of, equiv_sym in H0, H1. split.
  - intros W (W' & I & Parts)%(present_match _ _ _ H0). rewrite present_Σ in I.
    apply in_flat_map in I as (T & _ & [<-|[]]). destruct W; try easy. destruct Parts. eauto using equiv_sym.
  - now intros V (V' & [_ [<-|[]]]%present_times & ?%by_parts_equiv)%(present_match _ _ _ H1).
Qed.

Lemma Σ_app {I} (l k : list I) (f : I -> type) : Σ (l ++ k) f ≡ Σ l f + Σ k f.
Proof. induction l; cbn; [now rewrite equiv_zero_left | now rewrite IHl, equiv_assoc]. Qed.

Lemma as_arrows (U : utype) F :
  (forall W, In W (present F) -> exists (V : utype) T, W = V → T /\ V ≡ U) -> exists Ts, F ≡ Σ Ts (fun T => U → T).
Proof.
  induction F as [W| | |n F IH]; intro H.
  - destruct (H W) as (V & T & -> & ?); [now left|]. exists [T]. cbn. rewrite equiv_zero. auto with lca.
  - destruct IHF1 as [l ?], IHF2 as [k ?]; try (intros; apply H, present_plus; tauto).
    exists (l ++ k). rewrite Σ_app. auto with lca.
  - now exists [].
  - destruct (N.eq_dec n 0) as [->|]; [exists []; apply (times_zero _ paper)|].
    destruct IH as [l E]; [intros; now apply H, present_times|]. clear -E paper.
    induction n as [|n [k IH]] using N.peano_ind; [exists []; apply (times_zero _ paper)|].
    exists (l ++ k). rewrite Σ_app, <- E, <- IH, <- N.add_1_l.
    etransitivity; [apply (times_add (Rs := Rs) 1%S) | now rewrite times_one].
Qed.

Lemma as_copies (U : utype) A : (forall V, In V (present A) -> V ≡ U) -> exists β, A ≡ β · U.
Proof.
  induction A as [V| | |n A IH]; intro H.
  - exists 1%S. rewrite times_one. apply H. now left.
  - destruct IHA1 as [a ?], IHA2 as [b ?]; try (intros; apply H, present_plus; tauto).
    exists (a + b)%S. rewrite times_add. auto with lca.
  - exists 0%S. now rewrite times_zero.
  - destruct (N.eq_dec n 0) as [->|]; [exists 0%S; now rewrite !(times_zero _ paper)|].
    destruct IH as [a ?]; [intros; now apply H, present_times|]. exists (n * a)%S. rewrite times_mul. auto with lca.
Qed.

Lemma paper_typed_typing t : forall Γ, paper_typed Γ t -> Γ ⊢ t : type_of Γ t.
Proof.
  induction t; cbn [paper_typed premises type_of]; intros Γ H.
  - destruct (Γ x) eqn:E; [now constructor | easy].
  - now apply arrow_I, IHt.
  - destruct H as (H%IHt & U & E). eapply Eq; [apply forall_I; eauto using Eq | now apply equiv_all].
  - destruct H as (Ht%IHt1 & Hr%IHt2 & U & [Ts EF]%as_arrows & [β EA]%as_copies).
    eapply Eq; [apply (arrow_E _ _ _ U Ts β); eauto using Eq | now rewrite EF, EA, applied_paper].
  - destruct H as (H%IHt & V & E). eapply Eq; [apply (forall_E _ _ V); eauto using Eq | now rewrite E].
  - constructor.
  - now apply s_I, IHt.
  - destruct H. apply plus_I; auto.
Qed.

End PaperTyping.
