(** What ≼ says of supports. It says no more when any weight is below any other, and under [truth]
    only the same of the summands of weight 1. *)

From Coq Require Import PeanoNat.
From LCA Require Import RepairedTyping.

Section Supports.
Context {Sg} {Rs : rules Sg}.
Add Ring weights : (laws weight).
Hypothesis repaired : Repaired.
Local Open Scope ty_scope.

Lemma absorb n T : n · T + 0 · T ≡ n · T.
Proof. rewrite <- times_add. now replace (n + 0)%S with n by ring. Qed.

Lemma absorb_one T : T + 0 · T ≡ T.
Proof. rewrite <- (times_one T) at 1. now rewrite absorb, times_one. Qed.

Lemma zero_times n T : 0 · n · T ≡ 0 · T.
Proof. rewrite <- times_mul. now replace (0 * n)%S with (0 : weight)%S by ring. Qed.

Theorem unit_order (U V : utype) : U ≼ V <-> by_parts preceq U V.
Proof.
  split; [|apply by_parts_order]. intro H. destruct (order_covers repaired _ _ H V) as (? & [<-|[]] & ?); cbn; auto.
Qed.

Lemma order_supported T R : T ≼ R -> supported T R.
Proof. intros H V (U & ? & ?%by_parts_order)%(order_covers repaired _ _ H). eauto. Qed.

Lemma order_beside T R S : T ≼ T + R -> T ≼ T + S -> T ≼ T + (R + S).
Proof. intros H K. rewrite equiv_assoc. apply (Sub_Tr _ _ _ K). now apply Sub_Ctxt1. Qed.

Lemma support_absorb T U : In U (support T) -> T ≡ T + 0 · U.
Proof.
  induction T as [V|T1 IH1 T2 IH2| |n T IH]; cbn; [intros [->|[]]; now rewrite absorb_one | | easy |].
  - intros [E%IH1|E%IH2]%in_app_or; rewrite E at 1; rewrite <- !equiv_assoc; [|easy]. now rewrite (equiv_comm T2).
  - intros E%IH. rewrite E at 1. now rewrite times_plus, times_swap, zero_times.
Qed.

Lemma supported_order T R : supported T R -> T ≼ T + 0 · R.
Proof.
  unfold supported, each_above. induction R as [V| | |n R IH]; cbn; intro H.
  - destruct (H V) as (U & E%support_absorb & ?); auto. rewrite E at 1. now apply Sub_Ctxt1, Sub_Times.
  - rewrite times_plus. auto 7 using order_beside with datatypes.
  - now rewrite times_empty, equiv_zero.
  - rewrite zero_times. auto.
Qed.

Lemma drop_left T R : below 1 0 -> T + R ≼ R.
Proof.
  intro. rewrite <- (equiv_zero_left R) at 2. rewrite <- (times_one T).
  apply Sub_Ctxt1; [eauto using Sub_Tr, Sub_Wk, Sub_Drop | easy].
Qed.

Theorem order_supports : (forall m n, below m n) -> forall T R, T ≼ R <-> supported T R.
Proof.
  intros Any T R. split; [apply order_supported|]. intros H%supported_order.
  apply (Sub_Tr _ _ _ H), (Sub_Tr _ _ _ (drop_left _ _ (Any _ _))). rewrite <- (times_one R) at 2. now apply Sub_Wk.
Qed.

End Supports.

Section Truth.
Context {K : semiring}.
Local Hint Extern 0 signature => exact (over K truth_values) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (truth_rules K) : typeclass_instances.
Local Open Scope ty_scope.

Notation present := (copies_in (Sg := over K truth_values) Nat.b2n).

Lemma present_times n T U : In U (present (Times n T)) <-> n = true /\ In U (present T).
Proof. destruct n; cbn; rewrite ?app_nil_r; intuition discriminate. Qed.

Definition truly (T R : type) : Prop := each_above (present T) (present R).

Lemma truly_incl T R : (forall V, In V (present R) -> In V (present T)) -> truly T R.
Proof. intros H V ?. exists V. now split; auto. Qed.

Lemma truly_trans T R S : truly T R -> truly R S -> truly T S.
Proof. intros H J W (V & (U & ? & ?)%H & ?)%J. eauto using Sub_Tr. Qed.

Lemma truly_plus T T' R R' : truly T T' -> truly R R' -> truly (T + R) (T' + R').
Proof. intros H J V [(U & ? & ?)%H|(U & ? & ?)%J]%in_app_or; exists U; cbn; auto with datatypes. Qed.

Lemma truly_times n T R : truly T R -> truly (Times n T) (Times n R).
Proof. intros H V [? (U & ? & ?)%H]%present_times. exists U. now rewrite present_times. Qed.

Lemma truly_unit (U V : utype) : U ≼ V -> truly U V.
Proof. intros H ? [<-|[]]. cbn. eauto. Qed.

Lemma equiv_truly T R : T ≡ R -> truly T R /\ truly R T.
Proof.
  induction 1; try discriminate;
    try (split; apply truly_incl; intro; try destruct m; try destruct n; cbn; rewrite ?app_nil_r, ?in_app_iff; cbn;
      tauto);
    intuition eauto 2 using truly_trans, truly_plus, truly_times; apply truly_unit, Sub_Eq;
      auto using equiv_sym with lca.
Qed.

Lemma present_absorb T U : In U (present T) -> T ≡ T + U.
Proof.
  induction T as [V|T1 IH1 T2 IH2| |n T IH]; [intros [->|[]] | | easy |].
  - rewrite <- (times_one U). exact (times_add 1%S 1%S U).
  - intros [E%IH1|E%IH2]%in_app_or; rewrite E at 1; rewrite <- !equiv_assoc; [|easy]. now rewrite (equiv_comm T2).
  - intros [-> E%IH]%present_times. now rewrite (times_one T).
Qed.

Theorem truth_order T R : T ≼ R <-> supported T R /\ each_above (present T) (present R).
Proof.
  split.
  - intro H. split; [now apply order_supported|]. change (truly T R).
    induction H; eauto 2 using truly_trans, truly_plus, truly_times, truly_unit.
    + apply truly_incl. intro. rewrite !present_times. cbn in H. tauto.
    + now apply equiv_truly.
    + now apply truly_unit, Sub_Ctxt2.
    + now apply truly_unit, Sub_Ctxt3.
    + now apply truly_incl.
  - intros [S H]. apply Sub_Tr with (T + R); [|now apply drop_left]. revert S H. unfold supported, each_above.
    induction R as [V| | |[] R IH]; intros S H.
    + destruct (H V) as (U & E%present_absorb & ?); [now left|]. rewrite E at 1. now apply Sub_Ctxt1.
    + cbn in S, H. auto 8 using order_beside with datatypes.
    + now rewrite equiv_zero.
    + rewrite (times_one R). apply IH; auto. intros. now apply H, present_times.
    + now apply (supported_order (Rs := truth_rules K) eq_refl T R).
Qed.

End Truth.
