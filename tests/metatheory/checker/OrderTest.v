(** A test that T ≼ R, and a test that it is not so, under the paper's or the repaired rules. *)

From Coq Require Import Lia.
From LCA Require Import Flow.
From LCA Require Export RepairedTyping.

Section OrderTest.
Context {K : semiring} (repair : bool) (f : floor K).
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (floor_rules repair f) : typeclass_instances.
Local Open Scope ty_scope.
Local Open Scope lazy_bool_scope.

Record summand := { place_of : nat; count : weight; unit_of : utype }.

Fixpoint number (i : nat) (L : list (weight * utype)) : list summand :=
  match L with [] => [] | (k, U) :: L => Build_summand i k U :: number (S i) L end.

Definition numbered (T : type) : list summand := number 0 (entries 1%S T).

Lemma numbered_sum T : T ≡ Σ (numbered T) (fun s => count s · unit_of s).
Proof.
  rewrite <- (times_one T), <- entries_sum at 1. unfold numbered. generalize 0%nat.
  induction (entries 1%S T) as [|[] L]; cbn; auto with lca.
Qed.

Lemma numbered_support T : map unit_of (numbered T) = support T.
Proof.
  transitivity (map snd (entries 1%S T)).
  - unfold numbered. generalize 0%nat. induction (entries 1%S T) as [|[] L]; intro; cbn; f_equal; auto.
  - generalize (1 : weight)%S. induction T; intro; cbn [entries support]; rewrite ?map_app; auto. now f_equal.
Qed.

Definition parts_test (test : type -> type -> bool) (U V : utype) : bool :=
  match U, V with
  | TVar X, TVar Y => Nat.eqb X Y
  | Arrow U T, Arrow V R => test V U &&& test T R
  | All T, All R => test T R
  | _, _ => false
  end.

(** Each summand of R, with the summands of T that pass the test against it. *)
Definition columns (test : type -> type -> bool) (T R : type) : list (summand * list summand) :=
  map (fun v => (v, filter (fun u => parts_test test (unit_of u) (unit_of v)) (numbered T))) (numbered R).

Definition matching (T : type) (C : list (summand * list summand)) : flow + list nat :=
  place (map (fun '(v, us) => (place_of v, count v, map place_of us)) C) (map (fun u => (place_of u,
    count u)) (numbered T)).

(** T ≼ R, by way of the copies that arrive. *)

Fixpoint below_within (fuel : nat) (T R : type) : bool :=
  match fuel with
  | O => false
  | S fuel =>
      equiv_test T R |||
      let C := columns (below_within fuel) T R in
      match matching T C with
      | inr _ => false
      | inl F =>
          let moved side := Σ C (fun '(v, us) => Σ us (fun u => Times (carried F (place_of u) (place_of v)) (Unit (side
            u v)))) in
          let sent := moved (fun u _ => unit_of u) in
          let arrived := moved (fun _ v => unit_of v) in
          let spare := Σ (numbered R) (fun v => Times (count v - received F (place_of v))%N (unit_of v)) in
          equiv_test T (sent + 0 · T) && equiv_test arrived (arrived + 0 · spare) && equiv_test (arrived + 1 · spare) R
      end
  end.

Definition below_test (T R : type) : bool := below_within (S (type_depth T + type_depth R)) T R.

Lemma paper_or_repaired : Paper \/ Repaired.
Proof. destruct is_repaired; auto. Qed.

Lemma drop T : 0 · T ≼ 0.
Proof. destruct paper_or_repaired; auto using Sub_Drop, Sub_Eq, times_zero. Qed.

Lemma times_succ n T : Times (N.succ n) T ≡ T + Times n T.
Proof. rewrite <- N.add_1_l. etransitivity; [exact (times_add 1%S n T) | now rewrite times_one]. Qed.

Lemma times_order n T R : T ≼ R -> n · T ≼ n · R.
Proof.
  intro H. destruct paper_or_repaired as [P|]; [|now apply Sub_Times].
  induction n using N.peano_ind; [now rewrite !(times_zero _ P) | rewrite !times_succ; now apply Sub_Ctxt1].
Qed.

Lemma Σ_order {I} (l : list I) g h : (forall i, In i l -> g i ≼ h i) -> Σ l g ≼ Σ l h.
Proof. induction l; cbn [Σ]; auto using Sub_Ctxt1 with datatypes. easy. Qed.

Lemma parts_test_sound (test : type -> type -> bool) U V :
  (forall T R, test T R = true -> T ≼ R) -> parts_test test U V = true -> U ≼ V.
Proof.
  intro H. destruct U, V; try discriminate; cbn [parts_test]; [now intros ->%PeanoNat.Nat.eqb_eq | intros []%if_true |];
    auto using Sub_Ctxt2, Sub_Ctxt3.
Qed.

Theorem below_test_sound T R : below_test T R = true -> T ≼ R.
Proof.
  unfold below_test. generalize (S (type_depth T + type_depth R)). intro fuel. revert T R.
  induction fuel as [|fuel IH]; [easy|]. intros T R. cbn [below_within].
  destruct (equiv_testP T R); [auto using Sub_Eq|]. destruct (matching _ _) as [F|]; [|easy].
  rewrite !andb_true_iff, !equiv_test_true. intros [[Sent Spare] Arrived].
  eapply Sub_Tr; [apply Sub_Eq, Sent|]. eapply Sub_Tr; [|apply Sub_Eq, Arrived].
  eapply Sub_Tr; [apply Sub_Ctxt1; [reflexivity | apply drop]|]. rewrite equiv_zero.
  eapply Sub_Tr; [|apply Sub_Ctxt1; [reflexivity | now apply (Sub_Wk 0%S)]]. rewrite <- Spare.
  apply Σ_order. intros ? (v & <- & _)%in_map_iff. apply Σ_order. intros u [_ H]%filter_In.
  now apply times_order, (parts_test_sound _ _ _ IH).
Qed.

(** Not T ≼ R, because ≼ never lowers the number of copies in a set that is closed upwards. *)

Section Upward.
Variable P : utype -> Prop.
Hypothesis upward : forall U V, by_parts preceq U V -> P U -> P V.
Local Open Scope N_scope.

Fixpoint at_least (T : type) (n : N) : Prop :=
  match T with
  | Unit U => n = 0 \/ n = 1 /\ P U
  | TPlus T R => exists a b, at_least T a /\ at_least R b /\ n <= a + b
  | TZero => n = 0
  | Times k T => exists a, at_least T a /\ n <= k * a
  end.

Lemma at_least_zero T : at_least T 0.
Proof. induction T; cbn; eauto 6 using N.le_0_l. Qed.

Lemma at_least_less T m n : at_least T m -> n <= m -> at_least T n.
Proof.
  destruct T; cbn; [|intros (a & b & ? & ? & ?); exists a, b | lia | intros (a & ? & ?); exists a];
    try (now intuition lia). intros [|[]] ?; [left; lia|]. assert (n = 0 \/ n = 1) by lia. tauto.
Qed.

Lemma at_least_unit U V n : by_parts preceq U V -> at_least U n -> at_least V n.
Proof. cbn. intuition eauto. Qed.

Lemma at_least_equiv T R : T ≡ R -> forall n, at_least T n <-> at_least R n.
Proof.
  induction 1; intro k;
    try (split; apply at_least_unit; cbn; now auto using Sub_Eq, equiv_sym);
    cbn [at_least]; cbn [add mul one zero weight over naturals].
  - split; [intros (a & b & ? & -> & ?); apply (at_least_less _ a); auto; lia | exists k, 0; intuition lia].
  - split; intros (a & b & ?); exists b, a; intuition lia.
  - split; [intros (a & x & ? & (b & c & ?) & ?); exists (a + b), c | intros (x & c & (a & b & ?) & ?);
      exists a, (b + c)];
      intuition eauto using N.le_refl; lia.
  - split; [intros (a & ? & ?); apply (at_least_less _ a); auto; lia | exists k; intuition lia].
  - split; [intros (a & ? & ?); exists (m * a), (n * a); intuition eauto using N.le_refl; lia|].
    intros (x & y & (a & ? & ?) & (b & ? & ?) & ?).
    destruct (N.le_ge_cases a b); [exists b | exists a]; split; auto; nia.
  - split; [intros (a & ? & ?); exists (n * a); split; [eauto using N.le_refl | lia]|].
    intros (x & (a & ? & ?) & ?). exists a. split; auto. nia.
  - split; [intros (x & (a & b & ? & ? & ?) & ?); exists (n * a), (n * b)
           | intros (x & y & (a & ? & ?) & (b & ? & ?) & ?); exists (a + b)]; intuition eauto using N.le_refl; nia.
  - split; [intros (a & -> & ?) | exists 0]; lia.
  - split; [intros (a & _ & ?); lia | exists 0; split; [apply at_least_zero | lia]].
  - easy.
  - now symmetry.
  - now rewrite IHequivalent1.
  - now setoid_rewrite IHequivalent1; setoid_rewrite IHequivalent2.
  - now setoid_rewrite IHequivalent.
Qed.

Lemma at_least_order T R : T ≼ R -> forall n, at_least T n -> at_least R n.
Proof.
  induction 1; intro k; auto; try (now apply at_least_unit); try (now apply at_least_equiv); cbn [at_least].
  - change (m <= n) in H. intros (a & ? & ?). exists a. split; auto. nia.
  - intros (a & b & ?). exists a, b. intuition.
  - intros (a & _ & L). now apply N.le_0_r.
  - intros (a & ?). exists a. intuition.
Qed.

Fixpoint counted_in {I} (l : list I) (g : I -> summand) (chosen : I -> bool) : N :=
  match l with [] => 0 | i :: l => (if chosen i then count (g i) else 0) + counted_in l g chosen end.

Lemma at_least_chosen l chosen : (forall s, In s l -> chosen s = true -> P (unit_of s)) ->
  at_least (Σ l (fun s => count s · unit_of s)) (counted_in l (fun s => s) chosen).
Proof.
  induction l as [|s l IH]; [easy|]. intro H. cbn [Σ counted_in at_least].
  do 2 eexists. split; [|split; [auto with datatypes | apply N.le_refl]].
  destruct (chosen s) eqn:E; [exists 1 | exists 0]; (split; [auto with datatypes | lia]).
Qed.

Lemma at_most_chosen {I} (l : list I) g chosen : (forall i, In i l -> P (unit_of (g i)) -> chosen i = true) ->
  forall n, at_least (Σ l (fun i => count (g i) · unit_of (g i))) n -> n <= counted_in l g chosen.
Proof.
  induction l as [|i l IH]; cbn [Σ counted_in at_least]; intros H n; [lia|].
  intros (a & b & (c & C & ?) & ?%IH & ?); auto with datatypes.
  destruct C as [->|[-> ->%H]]; auto with datatypes; lia.
Qed.

End Upward.

(** [false] means that T ≼ R does not hold. *)
Fixpoint possible_within (fuel : nat) (T R : type) : bool :=
  match fuel with
  | O => true
  | S fuel =>
      let C := columns (possible_within fuel) T R in
      implb is_repaired (forallb (fun '(_, us) => existsb (fun _ => true) us) C) &&&
      match matching T C with
      | inl _ => true
      | inr crowded =>
          let chosen u := member (place_of u) crowded in
          (counted_in (numbered T) (fun s => s) chosen <=? counted_in C fst (fun '(_, us) => existsb chosen us))%N
      end
  end.

Definition possible_test (T R : type) : bool := possible_within (S (type_depth T + type_depth R)) T R.

Lemma parts_test_complete (test : type -> type -> bool) U V :
  (forall T R, T ≼ R -> test T R = true) -> by_parts preceq U V -> parts_test test U V = true.
Proof.
  intro H. destruct U, V; try easy; cbn [parts_test by_parts]; rewrite ?if_true, ?PeanoNat.Nat.eqb_eq; intuition.
Qed.

Theorem possible_test_complete T R : T ≼ R -> possible_test T R = true.
Proof.
  unfold possible_test. generalize (S (type_depth T + type_depth R)). intro fuel. revert T R.
  induction fuel as [|fuel IH]; [easy|]. intros T R H. cbn [possible_within]. apply if_true. split.
  - destruct paper_or_repaired as [->|Repair]; [easy|]. rewrite Repair. apply forallb_forall.
    intros ? (v & <- & I%(in_map unit_of))%in_map_iff. rewrite numbered_support in I.
    apply (order_covers Repair _ _ H) in I as (U & I & Parts). rewrite <- numbered_support in I.
    apply in_map_iff in I as (u & <- & I). apply existsb_exists. exists u. rewrite filter_In.
    auto using parts_test_complete.
  - destruct (matching _ _) as [|crowded]; [easy|]. apply N.leb_le.
    pose (P V := exists u, In u (numbered T) /\ member (place_of u) crowded = true /\ by_parts preceq (unit_of u) V).
    assert (Up : forall U V, by_parts preceq U V -> P U -> P V).
    { intros U V ? (u & ? & ? & ?). exists u. repeat split; auto. now apply (by_parts_trans preceq _ U). }
    apply (at_most_chosen P).
    + intros ? (v & <- & _)%in_map_iff (u & ? & ? & ?). apply existsb_exists. exists u.
      rewrite filter_In. auto using parts_test_complete.
    + unfold columns. rewrite Σ_map. cbn [fst]. rewrite (numbered_sum T), (numbered_sum R) in H.
      apply (at_least_order P Up _ _ H), at_least_chosen. intros u ? ?. exists u. repeat split; auto.
      now apply by_parts_refl.
Qed.

End OrderTest.
