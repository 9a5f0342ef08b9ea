(** ≡ and ≈ are decidable.

    Each test looks only to a given depth. At every depth it is an equivalence that contains
    the relation, and on types or terms that are no deeper it is the relation. *)

From Coq Require Import Arith Lia.
From LCA Require Export Congruence Multiset Weightings.

Section Decide.
Context {Sg} {Rs : rules Sg}.
Add Ring weights : (laws weight).

Fixpoint entries (n : weight) (T : type) : list (weight * utype) :=
  match T with
  | Unit U => [(n, U)]
  | TPlus T R => entries n T ++ entries n R
  | TZero => []
  | Times m T => entries (n * m)%S T
  end.

Fixpoint type_depth (T : type) : nat :=
  match T with
  | Unit U => unit_depth U
  | TPlus T R => max (type_depth T) (type_depth R)
  | TZero => 0
  | Times _ T => type_depth T
  end
with unit_depth (U : utype) : nat :=
  match U with
  | TVar _ => 1
  | Arrow U T => S (max (unit_depth U) (type_depth T))
  | All T => S (type_depth T)
  end.

Definition types_by (test : utype -> utype -> bool) (T R : type) : bool :=
  agree_test test is_repaired (entries 1%S T) (entries 1%S R).

Fixpoint units_to (depth : nat) (U V : utype) : bool :=
  match depth, U, V with
  | O, _, _ => true
  | S _, TVar X, TVar Y => X =? Y
  | S d, Arrow U T, Arrow V R => if units_to d U V then types_by (units_to d) T R else false
  | S d, All T, All R => types_by (units_to d) T R
  | _, _, _ => false
  end.

Definition equiv_test (T R : type) : bool := types_by (units_to (max (type_depth T) (type_depth R))) T R.

Lemma if_true (a b : bool) : (if a then b else false) = true <-> a = true /\ b = true.
Proof. apply andb_true_iff. Qed.

Lemma units_to_equivalence d : Equivalence (fun U V => units_to d U V = true).
Proof.
  induction d as [|d IH]; [now split|].
  destruct (agree_test_equivalence _ is_repaired IH (entries 1%S)) as [R S T], IH as [R' S' T'].
  split; [intros [] | intros [] [] | intros [] [] []]; cbn [units_to]; unfold types_by; try discriminate;
    rewrite ?if_true, ?Nat.eqb_eq; intuition (eauto; congruence).
Qed.

Lemma weight_of_entries test U T : forall n, weight_of test U (entries n T) = (n * weight_of test U (entries 1 T))%S.
Proof.
  induction T; intro m; cbn.
  - destruct (test U U0); ring.
  - rewrite !weight_of_app, IHT1, IHT2. ring.
  - ring.
  - rewrite IHT, (IHT (1 * n)%S). ring.
Qed.

Lemma occurs_entries test U T : forall n, occurs test U (entries n T) = occurs test U (entries 1%S T).
Proof.
  unfold occurs. induction T; intro m; cbn; auto; [now rewrite !existsb_app, IHT1, IHT2 |
    now rewrite IHT, (IHT (1 * n)%S)].
Qed.

Lemma types_by_unit d (U V : utype) : types_by (units_to d) U V = true <-> units_to d U V = true.
Proof.
  pose proof (units_to_equivalence d) as E. unfold types_by. rewrite agree_test_spec by easy. split.
  - intro H. destruct (H U) as [W _]. cbn in W. rewrite (test_refl _ E) in W. destruct (units_to d U V); auto.
    destruct (nontrivial weight). rewrite <- W. ring.
  - intros H W. cbn. now rewrite (test_right _ E _ _ _ H).
Qed.

Lemma types_by_complete T R : T ≡ R -> forall d, types_by (units_to d) T R = true.
Proof.
  induction 1; intro d; try (apply types_by_unit; destruct d; [easy|]; cbn; rewrite ?if_true, <- ?types_by_unit;
    now auto);
    repeat match goal with IH : forall d : nat, _ |- _ =>
      specialize (IH d); apply agree_test_spec in IH; [|apply units_to_equivalence] end;
    (apply agree_test_spec; [apply units_to_equivalence|]); eauto using agree_sym, agree_trans; intro V;
    repeat match goal with IH : agree _ _ _ _ |- _ => specialize (IH V); destruct IH as [?W ?O] end;
    cbn [entries]; rewrite ?app_nil_r, ?app_assoc; try easy; (split; [|intro Keeps; try congruence]).
  all: rewrite ?weight_of_app, ?(weight_of_entries _ _ _ (_ * _)%S), ?W, ?W0; try (cbn [weight_of]; ring).
  all: rewrite ?occurs_app, ?(occurs_entries _ _ _ (_ * _)%S), ?O, ?O0, ?orb_diag; auto using orb_comm.
Qed.

Notation sum_entries := (total TPlus TZero (fun n (U : utype) => Times n U)).

Lemma sum_entries_app L M : sum_entries (L ++ M) ≡ sum_entries L + sum_entries M.
Proof. induction L as [|[] L IH]; cbn; [now rewrite equiv_zero_left | now rewrite IH, equiv_assoc]. Qed.

Lemma entries_sum T : forall n, sum_entries (entries n T) ≡ n · T.
Proof.
  induction T; intro m; cbn.
  - apply equiv_zero.
  - now rewrite sum_entries_app, IHT1, IHT2, times_plus.
  - now rewrite times_empty.
  - now rewrite IHT, times_mul.
Qed.

Lemma entries_depth T p : forall n, In p (entries n T) -> unit_depth (snd p) <= type_depth T.
Proof.
  induction T; cbn; intro m; eauto; [now intros [<-|[]] | | easy].
  intros [?%IHT1|?%IHT2]%in_app_or; lia.
Qed.

Lemma types_by_sound_if d :
  (forall U V, unit_depth U <= d -> unit_depth V <= d -> units_to d U V = true -> U ≡ V) ->
  forall T R, type_depth T <= d -> type_depth R <= d -> types_by (units_to d) T R = true -> T ≡ R.
Proof.
  intros Units T R DT DR H. pose proof (units_to_equivalence d) as E. apply agree_test_spec in H; [|easy].
  rewrite <- (times_one T), <- (times_one R), <- !entries_sum.
  apply (agree_total _ is_repaired E equivalent) with (sound := fun U => unit_depth U <= d);
    auto using equiv_zero_left, times_zero with lca typeclass_instances.
  - intros. now rewrite !equiv_assoc, (equiv_comm x).
  - intros. now rewrite times_add, equiv_assoc.
  - intros p [?%entries_depth|?%entries_depth]%in_app_or; lia.
Qed.

Lemma units_to_sound d : forall U V, unit_depth U <= d -> unit_depth V <= d -> units_to d U V = true -> U ≡ V.
Proof.
  induction d as [|d IH]; intros [] []; cbn; intros DU DV; try easy; try lia.
  - now intros ->%Nat.eqb_eq.
  - intros []%if_true. apply equiv_arrow; [apply IH | apply (types_by_sound_if d IH)]; auto; lia.
  - intro. apply equiv_all, (types_by_sound_if d IH); auto; lia.
Qed.

Theorem equiv_testP T R : reflect (T ≡ R) (equiv_test T R).
Proof.
  apply iff_reflect. split; [intro; now apply types_by_complete|].
  apply (types_by_sound_if _ (units_to_sound _)); lia.
Qed.

Lemma equiv_test_true T R : equiv_test T R = true <-> T ≡ R.
Proof. symmetry. apply reflect_iff, equiv_testP. Qed.

(** Terms, as multisets of summands. *)

Fixpoint summands (t : term) : list term :=
  match t with Plus t r => summands t ++ summands r | _ => [t] end.

Fixpoint depth (t : term) : nat :=
  match t with
  | Var _ | Zero => 1
  | Lam _ t | TLam t | TApp t _ | Scale _ t => S (depth t)
  | App t r => S (max (depth t) (depth r))
  | Plus t r => max (depth t) (depth r)
  end.

Definition counted (t : term) : list (naturals * term) := map (pair 1%N) (summands t).

Definition terms_by (test : term -> term -> bool) (t r : term) : bool :=
  agree_test test false (counted t) (counted r).

Fixpoint summands_to (depth : nat) (t r : term) : bool :=
  match depth with
  | O => true
  | S d =>
      let same := terms_by (summands_to d) in
      match t, r with
      | Var x, Var y => x =? y
      | Lam U t, Lam V r | TApp t U, TApp r V => if equiv_test U V then same t r else false
      | TLam t, TLam r => same t r
      | App t t', App r r' => if same t r then same t' r' else false
      | Scale α t, Scale β r => if equal α β then same t r else false
      | Zero, Zero | Plus _ _, Plus _ _ => true
      | _, _ => false
      end
  end.

Definition ac_test (t r : term) : bool := terms_by (summands_to (max (depth t) (depth r))) t r.

Lemma equal_true {K : semiring} (a b : K) : equal a b = true <-> a = b.
Proof. symmetry. apply reflect_iff, equalP. Qed.

Lemma summands_to_equivalence d : Equivalence (fun t r => summands_to d t r = true).
Proof.
  induction d as [|d IH]; [now split|].
  destruct (agree_test_equivalence _ false IH counted) as [R S T].
  split; [intros [] | intros [] [] | intros [] []; try discriminate; intros []]; cbn [summands_to]; unfold terms_by;
    try discriminate; rewrite ?if_true, ?Nat.eqb_eq, ?equiv_test_true, ?equal_true;
    intuition (eauto 2 using equiv_sym, equiv_trans, equiv_refl; congruence).
Qed.

Lemma terms_by_complete t r : t ≈ r -> forall d, terms_by (summands_to d) t r = true.
Proof.
  assert (Single : forall d t r, summands t = [t] -> summands r = [r] -> summands_to d t r = true ->
                     terms_by (summands_to d) t r = true).
  { intros d u v Eu Ev H. pose proof (summands_to_equivalence d) as E. apply agree_test_spec; [easy|].
    unfold counted. rewrite Eu, Ev. intro w. cbn. now rewrite (test_right _ E _ _ _ H). }
  induction 1; intro d;
    try (apply Single; [easy | easy |]; destruct d; [easy|]; cbn [summands_to];
         rewrite ?if_true, ?equiv_test_true, ?equal_true; now auto);
    repeat match goal with IH : forall d : nat, terms_by _ _ _ = _ |- _ =>
      specialize (IH d); apply agree_test_spec in IH; [|apply summands_to_equivalence] end;
    (apply agree_test_spec; [apply summands_to_equivalence|]); eauto using agree_sym, agree_trans; intro v;
    repeat match goal with IH : agree _ _ _ _ |- _ => specialize (IH v); destruct IH as [?W _] end;
    (split; [|easy]); unfold counted in *; cbn [summands]; rewrite ?map_app, ?(weight_of_app (W := naturals)), ?W, ?W0;
      cbn [add naturals];
    auto using N.add_comm, N.add_assoc.
Qed.

(** A sum needs a summand, so sums form a monoid only as lists. *)
Fixpoint sum (t : term) (L : list term) : term :=
  match L with [] => t | r :: L => sum (t + r) L end.

Definition same_sum (L M : list term) : Prop :=
  match L, M with [], [] => True | t :: L, r :: M => sum t L ≈ sum r M | _, _ => False end.

Lemma sum_ac L : forall t r, t ≈ r -> sum t L ≈ sum r L.
Proof. induction L; cbn; auto with lca. Qed.

Lemma sum_plus L : forall t r, sum (t + r) L ≈ t + sum r L.
Proof. induction L; cbn; intros; [easy|]. rewrite <- IHL. apply sum_ac. now rewrite ac_assoc. Qed.

Lemma sum_app t L r M : sum t (L ++ r :: M) ≈ sum t L + sum r M.
Proof. revert t. induction L; cbn; auto using sum_plus. Qed.

Local Instance same_sum_equivalence : Equivalence same_sum.
Proof. split; [intros [] | intros [] [] | intros [] [] []]; cbn; try easy. apply ac_trans. Qed.

Local Instance same_sum_app : Proper (same_sum ==> same_sum ==> same_sum) (@app term).
Proof. intros [] [] H [] [] K; cbn in *; try easy; rewrite ?app_nil_r, ?sum_app; auto with lca. Qed.

Lemma same_sum_comm L M : same_sum (L ++ M) (M ++ L).
Proof. destruct L, M; rewrite ?app_nil_r; try easy. cbn. rewrite !sum_app. apply ac_comm. Qed.

Lemma summands_sum t : same_sum (summands t) [t].
Proof. induction t; try easy. cbn [summands]. rewrite IHt1, IHt2. apply ac_refl. Qed.

Lemma summands_depth t s : In s (summands t) -> summands s = [s] /\ depth s <= depth t.
Proof.
  induction t; try (now intros [<-|[]]). cbn. intros [[]%IHt1|[]%IHt2]%in_app_or; split; auto; lia.
Qed.

Lemma terms_by_sound_if d (small := fun t => summands t = [t] /\ depth t <= d) :
  (forall t r, small t -> small r -> summands_to d t r = true -> t ≈ r) ->
  forall t r, depth t <= d -> depth r <= d -> terms_by (summands_to d) t r = true -> t ≈ r.
Proof.
  intros Summands t r Dt Dr H. pose proof (summands_to_equivalence d) as E. apply agree_test_spec in H; [|easy].
  pose (copies (n : naturals) (s : term) := repeat s (N.to_nat n)).
  assert (Total : forall t, total (@app term) [] copies (counted t) = summands t).
  { intro s. unfold counted. induction (summands s) as [|a L IH]; [easy|]. cbn [map total]. now rewrite IH. }
  change (same_sum [t] [r]). rewrite <- !summands_sum, <- !Total.
  apply (agree_total _ false E same_sum) with (sound := small); auto with typeclass_instances; try easy.
  - intros. now rewrite !app_assoc, (same_sum_comm x).
  - intros. unfold copies. cbn. now rewrite N2Nat.inj_add, repeat_app, app_assoc.
  - intros n a b Sa Sb K. unfold copies. induction (N.to_nat n); [easy|].
    apply (same_sum_app [a] [b]); cbn; auto.
  - intros p [(s & <- & []%summands_depth)%in_map_iff|(s & <- & []%summands_depth)%in_map_iff]%in_app_or;
      split; cbn; auto; lia.
Qed.

Lemma summands_nonempty t : summands t <> [].
Proof. intro E. pose proof (summands_sum t) as H. now rewrite E in H. Qed.

Lemma summands_plus t r s : summands (t + r) <> [s].
Proof. cbn. intros [[E _]|[_ E]]%app_eq_unit; now apply summands_nonempty in E. Qed.

Lemma summands_to_sound d t r :
  summands t = [t] /\ depth t <= d -> summands r = [r] /\ depth r <= d -> summands_to d t r = true -> t ≈ r.
Proof.
  revert t r. induction d as [|d IH]; intros t r [St Dt] [Sr Dr].
  - destruct t; try (cbn in Dt; lia). now apply summands_plus in St.
  - pose proof (terms_by_sound_if d IH) as Sound. clear IH.
    destruct t, r; try discriminate; try (now apply summands_plus in St); cbn [summands_to depth] in *;
      rewrite ?if_true, ?Nat.eqb_eq, ?equiv_test_true, ?equal_true; intro H; decompose [and] H; subst; try easy;
      [apply ac_lam | apply ac_tlam | apply ac_app | apply ac_tapp | apply ac_scale]; auto; apply Sound; auto; lia.
Qed.

Theorem ac_testP t r : reflect (t ≈ r) (ac_test t r).
Proof.
  apply iff_reflect. split; [intro; now apply terms_by_complete|].
  apply (terms_by_sound_if _ (summands_to_sound _)); lia.
Qed.

Lemma ac_test_true t r : ac_test t r = true <-> t ≈ r.
Proof. symmetry. apply reflect_iff, ac_testP. Qed.

End Decide.

Arguments equiv_test : simpl never.
Arguments ac_test : simpl never.
