(** Weighted lists as multisets, and a test for their equality. It serves ≡ and ≈. *)

From Coq Require Import Arith Lia List Setoid Morphisms.
From LCA Require Export Semiring.
Import ListNotations.

Section Multiset.
Context {W : semiring} {A : Type} (test : A -> A -> bool).
Add Ring weights : (laws W).

(** Whether an element of weight 0 differs from an absent one. *)
Variable keeps_zero : bool.

Fixpoint weight_of (a : A) (L : list (W * A)) : W :=
  match L with [] => 0 | (w, b) :: L => if test a b then w + weight_of a L else weight_of a L end%S.

Definition occurs (a : A) (L : list (W * A)) : bool := existsb (fun p => test a (snd p)) L.

Definition agree (L M : list (W * A)) : Prop :=
  forall a, weight_of a L = weight_of a M /\ (keeps_zero = true -> occurs a L = occurs a M).

Definition without (a : A) (L : list (W * A)) := filter (fun p => negb (test a (snd p))) L.

(** The three functions above in one pass. [test] is recursive, so a second call on the
    same pair would take time exponential in the depth. *)
Fixpoint extract (a : A) (L : list (W * A)) : W * bool * list (W * A) :=
  match L with
  | [] => (0%S, false, [])
  | (w, b) :: L =>
      let '(total, found, rest) := extract a L in
      if test a b then ((w + total)%S, true, rest) else (total, found, (w, b) :: rest)
  end.

Fixpoint agree_within (fuel : nat) (L M : list (W * A)) : bool :=
  match fuel, L, M with
  | _, [], [] => true
  | O, _, _ => false
  | S fuel, [], (w, a) :: M =>
      let '(total, _, M) := extract a M in
      if equal 0 (w + total) && negb keeps_zero then agree_within fuel [] M else false
  | S fuel, (w, a) :: L, _ =>
      let '(ours, _, L) := extract a L in
      let '(theirs, found, M) := extract a M in
      if equal (w + ours) theirs && implb keeps_zero found then agree_within fuel L M else false
  end.

Definition agree_test (L M : list (W * A)) : bool := agree_within (length L + length M) L M.

Lemma extract_spec a L : extract a L = (weight_of a L, occurs a L, without a L).
Proof. induction L as [|[w b] L IH]; cbn; auto. rewrite IH. now destruct (test a b). Qed.

Lemma weight_of_app a L M : weight_of a (L ++ M) = (weight_of a L + weight_of a M)%S.
Proof. induction L as [|[w b] L IH]; cbn; [ring|]. rewrite IH. destruct (test a b); ring. Qed.

Lemma occurs_app a L M : occurs a (L ++ M) = occurs a L || occurs a M.
Proof. apply existsb_app. Qed.

Lemma without_length a L : length (without a L) <= length L.
Proof. unfold without. induction L as [|p L]; cbn; [|destruct (test a (snd p))]; cbn; lia. Qed.

Lemma agree_sym L M : agree L M -> agree M L.
Proof. intros H a. destruct (H a). split; intros; symmetry; auto. Qed.

Lemma agree_trans L M N : agree L M -> agree M N -> agree L N.
Proof. intros H K a. destruct (H a), (K a). split; intros; etransitivity; eauto. Qed.

Hypothesis test_equivalence : Equivalence (fun a b => test a b = true).

Lemma test_left a b c : test a b = true -> test a c = test b c.
Proof. destruct test_equivalence as [_ S T]. intro H. apply eq_true_iff_eq. split; intro; eauto. Qed.

Lemma test_right a b c : test a b = true -> test c a = test c b.
Proof. destruct test_equivalence as [_ S T]. intro H. apply eq_true_iff_eq. split; intro; eauto. Qed.

Lemma test_refl a : test a a = true.
Proof. apply test_equivalence. Qed.

Lemma lookup_equal a b L : test a b = true -> weight_of a L = weight_of b L /\ occurs a L = occurs b L.
Proof.
  unfold occurs. intro H. induction L as [|[w c] L [IH IH']]; cbn; auto. now rewrite IH, IH', (test_left _ _ _ H).
Qed.

Lemma lookup_without a b L :
  weight_of b (without a L) = (if test a b then 0%S else weight_of b L) /\
  occurs b (without a L) = (if test a b then false else occurs b L).
Proof.
  unfold without, occurs. induction L as [|[w c] L [IH IH']]; cbn; [now destruct (test a b)|].
  destruct (test b c) eqn:E; [rewrite <- (test_right _ _ _ E); destruct (test a b) | destruct (test a c)];
    cbn; now rewrite ?E, IH, IH'.
Qed.

Lemma agree_without a L M : agree L M <->
  (weight_of a L = weight_of a M /\ (keeps_zero = true -> occurs a L = occurs a M)) /\
  agree (without a L) (without a M).
Proof.
  split; [intro H; split; [apply H|] | intros [Here H]]; intro b; specialize (H b); revert H;
    destruct (lookup_without a b L) as [-> ->], (lookup_without a b M) as [-> ->];
    destruct (test a b) eqn:E; auto.
  now destruct (lookup_equal _ _ L E) as [<- <-], (lookup_equal _ _ M E) as [<- <-].
Qed.

Lemma without_head w a L : without a ((w, a) :: L) = without a L.
Proof. cbn. now rewrite test_refl. Qed.

Lemma agree_test_spec L M : agree_test L M = true <-> agree L M.
Proof.
  unfold agree_test. generalize (le_n (length L + length M)). generalize (length L + length M) at 2 3.
  intro fuel. revert L M. induction fuel as [|fuel IH]; intros [|[w a] L] M;
    [destruct M | | destruct M as [|[w a] M] |];
    cbn [agree_within length]; intro Fuel; try easy; try lia; rewrite !extract_spec, (agree_without a), without_head.
  - pose proof (without_length a M). rewrite <- (IH (without a [])) by (cbn; lia). cbn. rewrite test_refl.
    destruct (equalP 0 (w + weight_of a M)), keeps_zero; cbn; intuition congruence.
  - pose proof (without_length a L). pose proof (without_length a M). rewrite <- IH by lia. cbn. rewrite test_refl.
    destruct (equalP (w + weight_of a L) (weight_of a M)), keeps_zero, (occurs a M); cbn; intuition congruence.
Qed.

Lemma agree_test_equivalence {B} (f : B -> list (W * A)) : Equivalence (fun x y => agree_test (f x) (f y) = true).
Proof. split; red; intros *; rewrite !agree_test_spec; [easy | apply agree_sym | apply agree_trans]. Qed.

Lemma pick_key L M : L = [] /\ M = [] \/
  exists w a, In (w, a) (L ++ M) /\ length (without a L) + length (without a M) < length L + length M.
Proof.
  destruct L as [|[w a] L]; [destruct M as [|[w a] M]; auto|]; right; exists w, a; rewrite without_head;
    pose proof (without_length a M); try pose proof (without_length a L); cbn [length app without filter In];
    (split; [auto | lia]).
Qed.

(** Lists that agree have the same sum in any commutative monoid. *)
Section Sums.
Context {X : Type} (same : relation X) (plus : X -> X -> X) (empty : X) (times : W -> A -> X).
Context `{Equivalence X same} `{Proper _ (same ==> same ==> same) plus}.
Variable sound : A -> Prop.
Hypothesis plus_empty : forall x, same (plus empty x) x.
Hypothesis plus_swap : forall x y z, same (plus x (plus y z)) (plus y (plus x z)).
Hypothesis times_add : forall v w a x, same (plus (times v a) (plus (times w a) x)) (plus (times (v + w)%S a) x).
Hypothesis times_zero : keeps_zero = false -> forall a, same (times 0%S a) empty.
Hypothesis times_test : forall w a b, sound a -> sound b -> test a b = true -> same (times w a) (times w b).

Fixpoint total (L : list (W * A)) : X :=
  match L with [] => empty | (w, a) :: L => plus (times w a) (total L) end.

Lemma weight_of_absent a L : occurs a L = false -> weight_of a L = 0%S.
Proof. induction L as [|[w b] L IH]; cbn; auto. now destruct (test a b). Qed.

Lemma total_without a L : sound a -> (forall p, In p L -> sound (snd p)) ->
  same (total L) (plus (if occurs a L then times (weight_of a L) a else empty) (total (without a L))).
Proof.
  intros Sa. induction L as [|[w b] L IH]; intro SL; cbn; [now rewrite plus_empty|].
  rewrite IH by auto with datatypes. fold (occurs a L) (without a L).
  destruct (test a b) eqn:E; cbn; [|apply plus_swap].
  rewrite <- (times_test w a b) by (auto; apply (SL (w, b)); now left).
  destruct (occurs a L) eqn:O; [apply times_add|].
  rewrite (weight_of_absent _ _ O), plus_empty. now replace (w + 0)%S with w by ring.
Qed.

Lemma agree_total L M : (forall p, In p (L ++ M) -> sound (snd p)) -> agree L M -> same (total L) (total M).
Proof.
  remember (length L + length M) as n eqn:N. revert L M N. induction n as [n IH] using lt_wf_ind.
  intros L M -> Sound Agree.
  destruct (pick_key L M) as [[-> ->]|(w & a & Sa%Sound & Less)]; [reflexivity|].
  apply (agree_without a) in Agree as [[Weights Occurs] Rest].
  rewrite (total_without a L), (total_without a M) by auto with datatypes. f_equiv.
  - destruct (occurs a L) eqn:OL, (occurs a M) eqn:OM; try (now rewrite ?Weights);
      (destruct keeps_zero; [now discriminate Occurs|]);
      [rewrite Weights | rewrite <- Weights; symmetry]; rewrite weight_of_absent; auto.
  - apply (IH _ Less); auto. intros p [[]%filter_In|[]%filter_In]%in_app_or; auto with datatypes.
Qed.

End Sums.
End Multiset.
