(** Under [repaired] and [interval], ≼ is a matching of copies. *)

From Coq Require Import Lia Permutation.
From LCA Require Import Supports RepairedTyping.

Section Matched.
Context {Sg : signature} (rel : utype -> utype -> Prop) `{PreOrder _ rel}.

Lemma matched_permutation L M : Permutation L M -> matched rel L M.
Proof. intro P. exists L, []. rewrite app_nil_r. split; [easy|]. clear P. induction L; now constructor. Qed.

Lemma matched_nil M : matched rel [] M.
Proof. now exists [], M. Qed.

Lemma matched_one U V : rel U V -> matched rel [U] [V].
Proof. exists [V], []. auto. Qed.

Lemma matched_app L M L' M' : matched rel L M -> matched rel L' M' -> matched rel (L ++ L') (M ++ M').
Proof.
  intros (A & B & P & ?) (A' & B' & P' & ?). exists (A ++ A'), (B ++ B'). split; [|now apply Forall2_app].
  rewrite P, P', <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app.
Qed.

Lemma matched_trans L M N : matched rel L M -> matched rel M N -> matched rel L N.
Proof.
  intros (A & B & P & F) (C & D & Q & G). destruct (Permutation_Forall2 P G) as (C' & Q' & G').
  apply Forall2_app_inv_l in G' as (A' & B' & G' & _ & ->). exists A', (B' ++ D).
  split; [now rewrite Q, Q', app_assoc|]. clear -F G' H. revert A' G'.
  induction F; intros A' G; inv G; constructor; auto. etransitivity; eassumption.
Qed.

Lemma matched_repeat m n L M : m <= n -> matched rel L M -> matched rel (concat (repeat L m)) (concat (repeat M n)).
Proof.
  intros Le LM. revert n Le. induction m; intros [|n] Le; try apply matched_nil; [lia|].
  apply matched_app; auto with arith.
Qed.

End Matched.

Lemma repeat_add {A} (L : list A) m n : concat (repeat L (m + n)) = concat (repeat L m) ++ concat (repeat L n).
Proof. now rewrite repeat_app, concat_app. Qed.

Lemma repeat_mul {A} (L : list A) m n : concat (repeat L (m * n)) = concat (repeat (concat (repeat L n)) m).
Proof. induction m; cbn; now rewrite ?repeat_add, ?IHm. Qed.

Lemma repeat_nil {A} n : concat (repeat [] n) = @nil A.
Proof. now induction n. Qed.

Lemma repeat_both {A} (L M : list A) n :
  Permutation (concat (repeat (L ++ M) n)) (concat (repeat L n) ++ concat (repeat M n)).
Proof. induction n; cbn; [easy|]. rewrite IHn, <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app. Qed.

Section Counting.
Context {Sg} {Rs : rules Sg}.
Add Ring weights : (laws weight).
Hypothesis repaired : Repaired.
Local Open Scope ty_scope.

Definition up (U V : utype) : Prop := U ≼ V.
Definition down (U V : utype) : Prop := V ≼ U.

Local Instance up_preorder : PreOrder up.
Proof. split; red; unfold up; [easy | eauto using Sub_Tr]. Qed.
Local Instance down_preorder : PreOrder down.
Proof. split; red; unfold down; [easy | eauto using Sub_Tr]. Qed.

(** [count n] says how many times the weight w is in n. *)
Record counts (count : weight -> nat) (w : weight) : Prop := {
  count_zero : count 0%S = 0%nat;
  count_one : count 1%S = 1%nat;
  count_add m n : count (m + n)%S = (count m + count n)%nat;
  count_mul m n : count (m * n)%S = (count m * count n)%nat;
  count_part n : (w * n)%S = Nat.iter (count n) (add w) 0%S }.

Variables (count : weight -> nat) (w : weight).
Hypothesis C : counts count w.
Notation copies := (copies_in count).

Lemma equiv_matched rel `{PreOrder _ rel} T R : (forall U V : utype, U ≡ V -> rel U V) ->
  T ≡ R -> matched rel (copies T) (copies R) /\ matched rel (copies R) (copies T).
Proof.
  intro Units. destruct C as [_ One Add Mul _].
  induction 1; try congruence; cbn [copies_in]; rewrite ?One, ?Add, ?Mul, ?repeat_add, ?repeat_mul, ?repeat_nil;
    try (split; apply (matched_permutation rel); cbn; rewrite ?app_nil_r, ?app_assoc, ?repeat_both;
         now auto using Permutation_app_comm);
    intuition eauto 2 using matched_app, matched_repeat, (matched_trans rel);
    apply matched_one, Units; auto using equiv_sym with lca.
Qed.

Lemma order_up T R : (forall m n, below m n -> count m <= count n) -> T ≼ R -> matched up (copies T) (copies R).
Proof.
  intro Below. induction 1; cbn [copies_in]; rewrite ?(count_zero _ _ C);
    eauto 2 using matched_app, matched_repeat, (matched_trans up), matched_nil.
  - now apply matched_repeat, (matched_permutation up); auto.
  - exact (proj1 (equiv_matched up _ _ (fun U V => Sub_Eq U V) H)).
  - now apply matched_one, Sub_Ctxt2.
  - now apply matched_one, Sub_Ctxt3.
Qed.

Lemma order_down T R : (forall m n, below m n -> count n <= count m) -> T ≼ R -> matched down (copies R) (copies T).
Proof.
  intro Below. induction 1; cbn [copies_in]; rewrite ?(count_zero _ _ C);
    eauto 2 using matched_app, matched_repeat, (matched_trans down), matched_nil.
  - now apply matched_repeat, (matched_permutation down); auto.
  - apply (equiv_matched down); auto. intros U V E. now apply Sub_Eq.
  - now apply matched_one, Sub_Ctxt2.
  - now apply matched_one, Sub_Ctxt3.
Qed.

Fixpoint spread (L : list utype) : type := match L with [] => 0 | U :: L => U + spread L end.

Lemma spread_app L M : spread (L ++ M) ≡ spread L + spread M.
Proof. induction L; cbn; [now rewrite equiv_zero_left | now rewrite IHL, equiv_assoc]. Qed.

Lemma spread_permutation L M : Permutation L M -> spread L ≡ spread M.
Proof.
  induction 1; cbn; eauto using equiv_trans with lca. now rewrite !equiv_assoc, (equiv_comm y).
Qed.

Lemma as_copies T : w · T ≡ w · spread (copies T) + 0 · T.
Proof.
  induction T as [U|T1 IH1 T2 IH2| |n T IH]; cbn [copies_in spread].
  - now rewrite equiv_zero, absorb.
  - now rewrite spread_app, !times_plus, IH1, IH2, equiv_interchange.
  - now rewrite !times_empty, equiv_zero.
  - rewrite <- !times_mul, (count_part _ _ C). replace (0 * n)%S with (0 : weight)%S by ring.
    induction (count n) as [|k IHk]; cbn; [now rewrite times_empty, equiv_zero_left|].
    now rewrite times_add, IHk, IH, spread_app, times_plus, equiv_interchange, absorb.
Qed.

Lemma copies_rise T R : below 0 w -> matched up (copies T) (copies R) -> w · T + 0 · R ≼ w · R.
Proof.
  intros Below (A & B & P%spread_permutation & F). rewrite spread_app in P.
  assert (L : spread (copies T) ≼ spread A) by (clear P; induction F; cbn; auto using Sub_Ctxt1; easy).
  assert (Z : 0 · R ≡ 0 · spread A + 0 · spread B + 0 · R).
  { rewrite <- times_plus, <- P, <- (zero_times w R), as_copies, times_plus at 1. now rewrite !zero_times. }
  rewrite (as_copies T), (as_copies R), P, times_plus. rewrite Z at 1. rewrite equiv_assoc.
  apply Sub_Ctxt1; [|easy]. apply Sub_Ctxt1; [|rewrite <- (equiv_zero_left (w · spread B))].
  - rewrite <- (equiv_zero (w · spread A)). apply Sub_Ctxt1; auto using Sub_Times, Sub_Drop.
  - apply Sub_Ctxt1; auto using Sub_Wk, Sub_Drop.
Qed.

Lemma copies_fall T R : below w 0 -> matched down (copies R) (copies T) -> w · T + 0 · R ≼ w · R.
Proof.
  intros Below (A & B & P%spread_permutation & F). rewrite spread_app in P.
  assert (L : spread A ≼ spread (copies R)) by (clear P; induction F; cbn; auto using Sub_Ctxt1; easy).
  rewrite (as_copies T), (as_copies R), P, times_plus. apply Sub_Ctxt1; [|easy].
  rewrite <- (equiv_zero (w · spread (copies R))), <- (equiv_zero (w · spread (copies R))).
  repeat apply Sub_Ctxt1; eauto using Sub_Times, Sub_Drop, Sub_Tr, Sub_Wk.
Qed.

End Counting.

Section Repaired.
Context {K : semiring} (f : floor K).
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (repaired_rules f) : typeclass_instances.

Lemma iter_N n : Nat.iter n (N.add 1) 0%N = N.of_nat n.
Proof. induction n; cbn [Nat.iter nat_rect] in *; [easy|]. unfold Nat.iter in IHn. lia. Qed.

Theorem repaired_matching (T R : type) :
  T ≼ R <-> supported T R /\ matched up (copies_in N.to_nat T) (copies_in N.to_nat R).
Proof.
  pose (Rs := repaired_rules f). assert (C : counts (Sg := over K naturals) N.to_nat 1%N).
  { split; intros; cbn [add mul zero one weight over naturals]; rewrite ?iter_N; lia. }
  split.
  - split; [now apply order_supported | apply (order_up (Rs := Rs) eq_refl _ _ C); auto]. cbn. lia.
  - intros [S%(supported_order (Rs := Rs) eq_refl) M%(copies_rise (Rs := Rs) eq_refl _ _ C)]; [|easy].
    apply (Sub_Tr _ _ _ S). now rewrite !(times_one (Rs := Rs)) in M.
Qed.

End Repaired.

Section Interval.
Context {K : semiring} (f : floor K).

Definition lower (n : intervals) : nat := N.to_nat (fst n).
Definition upper (n : intervals) : nat := N.to_nat (snd n).

Lemma iter_pair (a b : N) n : Nat.iter n (@add intervals (a, b)) 0%S = (a * N.of_nat n, b * N.of_nat n)%N.
Proof.
  induction n; [cbn; f_equal; lia|]. change (Nat.iter (S n) ?g ?z) with (g (Nat.iter n g z)). rewrite IHn.
  cbn [add intervals fst snd]. f_equal; lia.
Qed.

Theorem interval_matching c (Rs := interval_rules f c) (copies := copies_in (Sg := over K intervals)) T R :
  @preceq _ Rs T R <->
  supported (Rs := Rs) T R /\ matched (up (Rs := Rs)) (copies lower T) (copies lower R) /\
  matched (down (Rs := Rs)) (copies upper R) (copies upper T).
Proof.
  assert (counts (Sg := over K intervals) lower (1, 0)%N /\ counts (Sg := over K intervals) upper (0, 1)%N) as [L U].
  { split; split; intros; try (etransitivity; [|symmetry; apply iter_pair]); unfold lower, upper;
      cbn [add mul zero one weight over intervals fst snd]; try lia; f_equal; lia. }
  split.
  - repeat split; [now apply order_supported | apply (order_up (Rs := Rs) eq_refl _ _ L) |
      apply (order_down (Rs := Rs) eq_refl _ _ U)];
      auto; unfold lower, upper; cbn; lia.
  - intros (S%(supported_order (Rs := Rs) eq_refl) & Rise%(copies_rise (Rs := Rs) eq_refl _ _ L) &
            Fall%(copies_fall (Rs := Rs) eq_refl _ _ U)); try easy.
    apply (Sub_Tr _ _ _ S). pose proof (Sub_Ctxt1 _ _ _ _ Rise Fall) as Both.
    rewrite equiv_interchange, absorb, <- !times_add in Both. now rewrite !(times_one (Rs := Rs)) in Both.
Qed.

End Interval.
