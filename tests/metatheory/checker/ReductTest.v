(** A test that a list holds all that a term can reach, modulo AC.

    It tries each way to part each sum, so its time is exponential in the number of summands. *)

From LCA Require Export StepTest.

Section ReductTest.
Context {Sg} {Rs : rules Sg}.
Local Open Scope tm_scope.
Local Open Scope lazy_bool_scope.

(** A part of a sum may be empty. *)
Definition merge (a b : option term) : option term :=
  match a, b with Some t, Some r => Some (t + r) | None, c | c, None => c end.

Definition same_part (a b : option term) : Prop :=
  match a, b with Some t, Some r => t ≈ r | None, None => True | _, _ => False end.

Fixpoint partings (t : term) : list (option term * option term) :=
  match t with
  | t + r =>
      let others := partings r in
      flat_map (fun p => map (fun q => (merge (fst p) (fst q), merge (snd p) (snd q))) others) (partings t)
  | _ => [(Some t, None); (None, Some t)]
  end.

Definition parts (t : term) (a b : option term) : Prop :=
  exists p, In p (partings t) /\ same_part (fst p) a /\ same_part (snd p) b.

Local Instance same_part_equivalence : Equivalence same_part.
Proof. split; [intros [] | intros [] [] | intros [] [] []]; cbn; try easy. apply ac_trans. Qed.

Local Instance merge_same : Proper (same_part ==> same_part ==> same_part) merge.
Proof. intros [] [] ? [] [] ?; cbn in *; auto with lca; easy. Qed.

Lemma merge_comm a b : same_part (merge a b) (merge b a).
Proof. destruct a, b; cbn; auto with lca. Qed.

Lemma merge_assoc a b c : same_part (merge a (merge b c)) (merge (merge a b) c).
Proof. destruct a, b, c; cbn; auto with lca. Qed.

Local Instance parts_same t : Proper (same_part ==> same_part ==> iff) (parts t).
Proof. intros a a' A b b' B. unfold parts. now setoid_rewrite A; setoid_rewrite B. Qed.

Lemma parts_plus t r a b c d : parts t a b -> parts r c d -> parts (t + r) (merge a c) (merge b d).
Proof.
  intros (p & ? & <- & <-) (q & ? & <- & <-). exists (merge (fst p) (fst q), merge (snd p) (snd q)).
  split; [|easy]. apply in_flat_map. exists p. split; [easy|]. apply in_map_iff. now exists q.
Qed.

Lemma plus_parts t r x y : parts (t + r) x y ->
  exists a b c d, parts t a b /\ parts r c d /\ same_part (merge a c) x /\ same_part (merge b d) y.
Proof.
  intros (? & (p & ? & (q & <- & ?)%in_map_iff)%in_flat_map & ?). exists (fst p), (snd p), (fst q), (snd q).
  split; [now exists p | split; [now exists q | easy]].
Qed.

Lemma parts_whole t : parts t (Some t) None /\ parts t None (Some t).
Proof.
  induction t as [| | | | | | |t [] r []];
    try (split; [eexists; split; [now left|] | eexists; split; [now right; left|]]; now cbn).
  split; [apply (parts_plus t r (Some t) None (Some r) None) | apply (parts_plus t r None (Some t) None (Some r))];
    easy.
Qed.

Lemma parts_ac t r : t ≈ r -> forall a b, parts t a b -> parts r a b.
Proof.
  assert (Leaf : forall t r, t ≈ r -> partings t = [(Some t, None); (None, Some t)] ->
                   forall a b, parts t a b -> parts r a b).
  { intros u v E P a b (p & I & <- & <-). change (same_part (Some u) (Some v)) in E. rewrite P in I.
    destruct I as [<-|[<-|[]]]; cbn [fst snd]; rewrite E; apply parts_whole. }
  revert t r. apply (ac_directed (fun t r => forall a b, parts t a b -> parts r a b)); auto;
    try (intros until 1; intros; eapply Leaf; [| |eassumption]; now auto with lca).
  - intros t r x y (a & b & c & d & ? & ? & <- & <-)%plus_parts.
    rewrite (merge_comm a), (merge_comm b). now apply parts_plus.
  - intros t r s x y (a & b & u & v & ? & (c & d & e & f & ? & ? & U & V)%plus_parts & <- & <-)%plus_parts.
    rewrite <- U, <- V, !merge_assoc. auto using parts_plus.
  - intros t r s x y (u & v & e & f & (a & b & c & d & ? & ? & U & V)%plus_parts & ? & <- & <-)%plus_parts.
    rewrite <- U, <- V, <- !merge_assoc. auto using parts_plus.
  - intros t t' r r' _ ? _ ? x y (a & b & c & d & ? & ? & <- & <-)%plus_parts. auto using parts_plus.
Qed.

(** Whether the test holds each way that t is a sum of two terms. *)
Definition each_split (t : term) (test : term -> term -> bool) : bool :=
  forallb (fun p => match p with (Some u, Some v) => test u v | _ => true end) (partings t).

Lemma each_split_spec t test u v :
  each_split t test = true -> u + v ≈ t -> exists u' v', u ≈ u' /\ v ≈ v' /\ test u' v' = true.
Proof.
  unfold each_split. rewrite forallb_forall. intros H E.
  destruct (parts_ac _ _ E (Some u) (Some v)) as ([[u'|] [v'|]] & I%H & ? & ?); try easy; [|now exists u', v'].
  apply (parts_plus u v (Some u) None None (Some v)); apply parts_whole.
Qed.

(** Whether it holds of t each way that a rule may see it: with its own sum, or a child's, in two parts. *)
Definition each_view (t : term) (test : term -> bool) : bool :=
  test t &&&
  match t with
  | _ + _ => each_split t (fun u v => test (u + v))
  | α · t => each_split t (fun u v => test (α · (u + v)))
  | App t r => each_split t (fun u v => test (App (u + v) r)) &&& each_split r (fun u v => test (App t (u + v)))
  | t @ U => each_split t (fun u v => test ((u + v) @ U))
  | _ => true
  end.

Definition rules_for (t : term) : list rule :=
  match t with
  | _ + _ => [E1; F1; F2; F3]
  | _ · _ => [E2; E3; E4; E5; E6]
  | App _ _ => [A1; A2; A3; A4; A5; A6; B1]
  | _ => [B2; T1; T2; T3]
  end.

Definition each_contractum (t : term) (test : term -> bool) : bool :=
  each_view t (fun u => forallb (fun ρ => match contract ρ u with Some r => test r | None => true end) (rules_for u)).

Definition passes (test : term -> bool) (t : term) : Prop := exists r, t ≈ r /\ test r = true.

Lemma each_contractum_spec ρ u u' t test : at_root ρ u u' -> u ≈ t -> each_contractum t test = true -> passes test u'.
Proof.
  intros R E [Whole Split]%if_true.
  set (good := fun u => forallb (fun ρ => match contract ρ u with Some r => test r | None => true end) (rules_for u)).
  assert (Use : forall v r, good v = true -> contract ρ v = Some r -> In ρ (rules_for v) -> u' ≈ r -> passes test u').
  { unfold good. intros v r H C I ?. rewrite forallb_forall in H. apply H in I. rewrite C in I. now exists r. }
  change (good t = true) in Whole.
  destruct R; pose proof E as E'; ac_inv E'; try apply if_true in Split as [Split Split'].
  all: try match goal with E : _ + _ ≈ ?t, S : each_split ?t _ = true |- _ =>
    clear Whole; destruct (each_split_spec _ _ _ _ S E) as (? & ? & ? & ? & Whole); clear E S end.
  all: repeat match goal with E : 0 ≈ _ |- _ => ac_inv E | E : _ · _ ≈ ?t |- _ => is_var t; ac_inv E
         | E : Lam _ _ ≈ ?t |- _ => is_var t; ac_inv E | E : TLam _ ≈ ?t |- _ => is_var t; ac_inv E end.
  all: assert (Provided : forall c r, c = true -> provided c r = Some r) by now intros ? ? ->.
  all: eapply (Use _ _ Whole); [cbn [contract]; first [reflexivity | apply Provided] | cbn; tauto |];
    rewrite ?equal_true, ?ac_test_true; try reflexivity; eauto 3 using ac_trans, ac_sym; auto with lca.
  - match goal with B : basis _, E : _ ≈ ?c |- basis_test ?c = _ => apply (ac_basis _ _ E) in B; now destruct c end.
  - etransitivity; [apply ac_sub; eassumption | apply sub_ac; now intros []].
  - etransitivity; [apply ac_inst; eassumption | apply inst_equiv; now intros []].
Qed.

(** A step at the root of t, or inside it when it is not a sum. *)
Definition each_own (each : term -> (term -> bool) -> bool) (t : term) (test : term -> bool) : bool :=
  each_contractum t test &&&
  match t with
  | Lam U t => each t (fun t => test (Lam U t))
  | TLam t => each t (fun t => test (TLam t))
  | App t r => each t (fun t => test (App t r)) &&& each r (fun r => test (App t r))
  | t @ U => each t (fun t => test (t @ U))
  | α · t => each t (fun t => test (α · t))
  | _ => true
  end.

Fixpoint each_reduct (fuel : nat) (t : term) (test : term -> bool) : bool :=
  match fuel with
  | O => false
  | S fuel =>
      each_own (each_reduct fuel) t test &&&
      each_split t (fun u rest => each_own (each_reduct fuel) u (fun u => test (u + rest)))
  end.

Definition found_by (each : term -> (term -> bool) -> bool) (u u' : term) : Prop :=
  forall t test, u ≈ t -> each t test = true -> passes test u'.

(** The step is one of a part of the sum u. *)
Definition in_part (found : term -> term -> Prop) (u u' : term) : Prop :=
  exists p p', found p p' /\ (u ≈ p /\ u' ≈ p' \/ exists rest, u ≈ p + rest /\ u' ≈ p' + rest).

Definition own_step (p p' : term) : Prop := forall fuel, found_by (each_own (each_reduct fuel)) p p'.

Lemma in_part_found u u' : in_part own_step u u' -> forall fuel, found_by (each_reduct fuel) u u'.
Proof.
  intros (p & p' & Own & Cases) [|fuel] t test E; [easy|]. intros [Whole Split]%if_true.
  destruct Cases as [[P P']|(rest & P & P')]; rewrite P in E.
  - destruct (Own _ _ _ E Whole) as (r & ? & ?). exists r. eauto using ac_trans.
  - destruct (each_split_spec _ _ _ _ Split E) as (q & s & Q & ? & H).
    destruct (Own _ _ _ Q H) as (r & ? & ?). exists (r + s). rewrite P'. auto with lca.
Qed.

Lemma in_part_plus found t t' r : in_part found t t' -> in_part found (t + r) (t' + r).
Proof.
  intros (p & p' & ? & [[P P']|(rest & P & P')]); exists p, p'; (split; [easy | right]);
    [exists r | exists (rest + r); rewrite !ac_assoc]; auto with lca.
Qed.

Lemma context_in_part ρ u u' : in_context ρ u u' -> in_part own_step u u'.
Proof.
  assert (Own : forall u u', own_step u u' -> in_part own_step u u') by (intros p p' ?; exists p, p'; auto with lca).
  induction 1 as [? ? R|? ? ? _ IH|t r r' _ IH|? ? ? _ IH|? ? ? _ IH|? ? ? _ IH|? ? ? _ IH|? ? ? _ IH|? ? _ IH].
  1: apply Own; intros fuel v test E [? _]%if_true; eauto using each_contractum_spec.
  1: now apply in_part_plus.
  1: destruct (in_part_plus _ _ _ t IH) as (p & p' & ?); exists p, p'; now setoid_rewrite (ac_comm t).
  all: apply Own; intros fuel v test E [_ Inside]%if_true; ac_inv E; try apply if_true in Inside as [Inside Inside'].
  all: match goal with H : each_reduct _ ?v _ = true, E : _ ≈ ?v |- _ =>
    destruct (in_part_found _ _ IH _ _ _ E H) as (? & ? & Passes) end.
  all: eexists; split; [|exact Passes]; auto with lca.
Qed.

Definition listed (L : list term) (t : term) : bool := any (ac_test t) L.

Lemma listed_spec L t : listed L t = true <-> exists r, In r L /\ t ≈ r.
Proof.
  setoid_rewrite <- ac_test_true. rewrite <- existsb_exists. unfold listed.
  induction L as [|r L IH]; cbn; [easy | now destruct (ac_test t r)].
Qed.

Definition closed_test (L : list term) : bool := forallb (fun t => each_reduct (depth t) t (listed L)) L.

Theorem closed_test_sound L t s : closed_test L = true -> t ⟶* s -> listed L t = true -> listed L s = true.
Proof.
  unfold closed_test. rewrite forallb_forall, !listed_spec. intro Closed.
  induction 1 as [t s E|t t' s (ρ & u & u' & E & Step & E') _ IH]; intros (r & I & R).
  - exists r. now rewrite <- E.
  - apply IH. rewrite E in R.
    destruct (in_part_found _ _ (context_in_part _ _ _ Step) _ _ _ R (Closed _ I)) as (v & V & (w & ? & ?)%listed_spec).
    exists w. now rewrite <- E', V.
Qed.

End ReductTest.
