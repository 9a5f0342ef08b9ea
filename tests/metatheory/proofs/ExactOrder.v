(** Under [exact], with scalars from a ring, ≼ asks only that supports cover and that the types be
    equal without their zeros. The point is that two such types have a bound above and one below. *)

From Coq Require Import Arith Lia.
From LCA Require Import Supports RepairedTyping.

Section ExactOrder.
Context {K : semiring} (minus_one : K).
Hypothesis ring : (1 + minus_one = 0)%S.
Local Hint Extern 0 signature => exact (over K K) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (exact_rules K) : typeclass_instances.
Local Open Scope ty_scope.

Let erasing : rules (over K K) := Build_rules (over K K) false (fun α => α) eq.
Notation alike d := (units_to (Rs := erasing) d).
Notation sum L := (total TPlus TZero (fun n (U : utype) => Times n U) L).
Let repaired : Repaired := eq_refl.

Lemma equiv_erases T R : T ≡ R -> equal_without_zeros T R.
Proof. unfold equal_without_zeros. induction 1; try (now constructor); eapply @equiv_trans; eassumption. Qed.

Lemma order_erases T R : T ≼ R -> equal_without_zeros T R.
Proof.
  induction 1; [destruct H; apply @equiv_refl | now apply equiv_erases | ..]; unfold equal_without_zeros in *;
    eauto 3 using @equiv_trans, @equiv_plus, @equiv_arrow, @equiv_sym, @equiv_all, @equiv_times.
  now apply @times_zero.
Qed.

Lemma order_alike d (U V : utype) : U ≼ V -> alike d U V = true.
Proof. intros H%order_erases. now apply (types_by_unit (Rs := erasing)), (types_by_complete (Rs := erasing)). Qed.

Lemma cancel T : T + Times minus_one T ≡ 0 · T.
Proof. rewrite <- (times_one T) at 1. rewrite <- times_add. cbn [weight over]. now rewrite ring. Qed.

Lemma bound_below T R S : T ≼ S -> R ≼ S -> T + 0 · R ≼ R.
Proof.
  intros H J. rewrite <- cancel, equiv_assoc, (equiv_comm T), <- equiv_assoc. rewrite <- (equiv_zero R) at 3.
  apply Sub_Ctxt1; [easy|]. apply Sub_Tr with (0 · S); [|now apply Sub_Drop].
  rewrite <- cancel. auto using Sub_Ctxt1, Sub_Times.
Qed.

Definition scaled (n : weight) (U : utype) : type := if equal n 0 then 0 else n · U.

Lemma scaled_add m n (U W : utype) : U ≼ W -> m · U + scaled n W ≼ scaled (m + n)%S W.
Proof.
  intro H. apply Sub_Tr with ((m + n) · W); unfold scaled.
  - rewrite times_add. destruct (equalP n 0) as [->|]; [rewrite absorb, equiv_zero | apply Sub_Ctxt1; [|easy]];
      now apply Sub_Times.
  - destruct (equalP (m + n) 0) as [->|]; [now apply Sub_Drop | easy].
Qed.

Section Depth.
Variable d : nat.
Let E := units_to_equivalence (Rs := erasing) d.
Notation small L := (forall p : weight * utype, In p L -> unit_depth (snd p) <= d).
Hypothesis units : forall U V : utype, unit_depth U <= d -> unit_depth V <= d -> alike d U V = true ->
  exists W : utype, unit_depth W <= d /\ U ≼ W /\ V ≼ W.

Lemma class_bound (A : utype) L : unit_depth A <= d -> small L ->
  exists W : utype, unit_depth W <= d /\ A ≼ W /\ forall p, In p L -> alike d A (snd p) = true -> snd p ≼ W.
Proof.
  intro DA. induction L as [|p L IH]; intro Small; [now exists A|].
  destruct IH as (W & DW & AW & Bound); [auto with datatypes|]. destruct (alike d A (snd p)) eqn:Alike.
  - destruct (units W (snd p)) as (W' & ? & ? & ?); auto with datatypes.
    { now rewrite <- (test_left _ E _ _ _ (order_alike d _ _ AW)). }
    exists W'. repeat split; eauto using Sub_Tr. intros q [<-|]; eauto using Sub_Tr.
  - exists W. repeat split; auto. intros q [<-|]; [congruence | auto].
Qed.

Lemma class_sum (A W : utype) L : (forall p, In p L -> alike d A (snd p) = true -> snd p ≼ W) ->
  sum L ≼ scaled (weight_of (alike d) A L) W + sum (without (alike d) A L).
Proof.
  induction L as [|[n U] L IH]; intro Bound; cbn [total weight_of without filter snd].
  - unfold scaled. destruct (equalP (0 : weight)%S 0); [now rewrite equiv_zero | easy].
  - eapply Sub_Tr; [apply Sub_Ctxt1, IH; [reflexivity | auto with datatypes]|]. rewrite equiv_assoc.
    destruct (alike d A U) eqn:Alike; cbn [negb total]; [|now rewrite equiv_assoc, (equiv_comm (n · U))].
    apply Sub_Ctxt1; [|easy]. apply scaled_add, (Bound (n, U)); auto with datatypes.
Qed.

Lemma lists_bound L M : small (L ++ M) -> agree (alike d) false L M ->
  exists S, type_depth S <= d /\ sum L ≼ S /\ sum M ≼ S.
Proof.
  remember (length L + length M)%nat as n eqn:N. revert L M N. induction n as [n IH] using lt_wf_ind.
  intros L M -> Small Agree. destruct (pick_key _ E L M) as [[-> ->]|(w & A & DA%Small & Less)].
  { exists 0. split; [cbn; lia | easy]. }
  apply (agree_without _ _ E A) in Agree as [[Weights _] Rest].
  destruct (class_bound _ _ DA Small) as (W & ? & _ & Bound).
  destruct (IH _ Less _ _ eq_refl) as (S & ? & ? & ?); auto.
  { intros p [[]%filter_In|[]%filter_In]%in_app_or; auto with datatypes. }
  exists (scaled (weight_of (alike d) A L) W + S). split; [unfold scaled; destruct (equal _ _); now apply Nat.max_lub;
    auto with arith|].
  split; [|rewrite Weights]; (eapply Sub_Tr; [apply (class_sum A W); auto with datatypes | now apply Sub_Ctxt1]).
Qed.

Lemma types_bound T R : type_depth T <= d -> type_depth R <= d -> types_by (Rs := erasing) (alike d) T R = true ->
  exists S, type_depth S <= d /\ T ≼ S /\ R ≼ S.
Proof.
  intros DT DR H%(agree_test_spec _ _ E). apply lists_bound in H as (S & H).
  - exists S. now rewrite !entries_sum, !times_one in H.
  - intros p [?%entries_depth|?%entries_depth]%in_app_or; lia.
Qed.

End Depth.

Lemma arrow_depth (U : utype) T : unit_depth (U → T) = S (max (unit_depth U) (type_depth T)).
Proof. reflexivity. Qed.

Lemma all_depth T : unit_depth (All T) = S (type_depth T).
Proof. reflexivity. Qed.

Lemma units_bound d : forall U V : utype, unit_depth U <= d -> unit_depth V <= d -> alike d U V = true ->
  (exists W : utype, unit_depth W <= d /\ U ≼ W /\ V ≼ W) /\ (exists W : utype, unit_depth W <= d /\ W ≼ U /\ W ≼ V).
Proof.
  induction d as [|d IH]; [intros []; cbn; lia|].
  assert (Types : forall T R, type_depth T <= d -> type_depth R <= d -> types_by (Rs := erasing) (alike d) T R = true ->
    exists S S', type_depth S <= d /\ type_depth S' <= d /\ T ≼ S /\ R ≼ S /\ S' ≼ T /\ S' ≼ R).
  { intros T R DT DR H. apply types_bound in H as (S & ? & ? & ?); auto; [|now apply IH].
    exists S, (T + 0 · R). repeat split; eauto using bound_below; [cbn; lia|].
    rewrite <- (equiv_zero T) at 2. now apply Sub_Ctxt1, Sub_Drop. }
  intros [X|U T|T] [Y|V R|R]; try discriminate; cbn [units_to]; rewrite ?arrow_depth, ?all_depth; intros DU DV.
  - intros ->%Nat.eqb_eq. split; now exists (TVar Y).
  - intros [H J]%if_true. apply IH in H as [(W & ? & ? & ?) (W' & ? & ? & ?)]; try lia.
    apply Types in J as (S & S' & ? & ? & ? & ? & ? & ?); try lia.
    split; [exists (W' → S) | exists (W → S')]; (split; [rewrite arrow_depth; lia | auto using Sub_Ctxt2]).
  - intro J. apply Types in J as (S & S' & ? & ? & ? & ? & ? & ?); try lia.
    split; [exists (All S) | exists (All S')]; (split; [rewrite all_depth; lia | auto using Sub_Ctxt3]).
Qed.

Theorem exact_order T R : T ≼ R <-> supported T R /\ equal_without_zeros T R.
Proof.
  split; [split; [now apply order_supported | now apply order_erases]|].
  intros [Supported%(supported_order repaired) Equal]. apply (Sub_Tr _ _ _ Supported).
  destruct (types_bound (type_depth T + type_depth R)) with (T := T) (R := R) as (S & _ & ? & ?); try lia.
  - intros. now apply units_bound.
  - now apply (types_by_complete (Rs := erasing)).
  - now apply bound_below with S.
Qed.

End ExactOrder.
