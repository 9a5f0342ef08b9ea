(** Groups E and F, above the leaves, take a term to a combination of distinct leaves that
    depends only on the vector that the term stands for. *)

From Coq Require Import Permutation.
From LCA Require Export Leaves Decide.

Section Linear.
Context {Sg} {Rs : rules Sg}.
Add Ring scalars : (laws scalar).
Local Open Scope tm_scope.

(** The linear map that is f on leaves. *)
Fixpoint linear (t : term) (f : term -> scalar) : scalar :=
  match t with
  | Zero => 0
  | Scale α t => α * linear t f
  | Plus t r => linear t f + linear r f
  | _ => f t
  end%S.

Lemma linear_ext t f g : (forall l, f l = g l) -> linear t f = linear t g.
Proof. induction t; cbn; intro; f_equal; auto. Qed.

Lemma linear_zero t : linear t (fun _ => 0%S) = 0%S.
Proof. induction t; cbn; rewrite ?IHt, ?IHt1, ?IHt2; ring. Qed.

Lemma linear_add t f g : linear t (fun l => f l + g l)%S = (linear t f + linear t g)%S.
Proof. induction t; cbn; rewrite ?IHt, ?IHt1, ?IHt2; ring. Qed.

Lemma linear_mul t α f : linear t (fun l => α * f l)%S = (α * linear t f)%S.
Proof. induction t; cbn; rewrite ?IHt, ?IHt1, ?IHt2; ring. Qed.

Definition same_vector (t r : term) : Prop :=
  forall f, (forall l k, l ≈ k -> f l = f k) -> linear t f = linear r f.

Definition coefficient (t k : term) : scalar := linear t (fun l => if ac_test k l then 1 else 0)%S.

(** A sum and a product to which E1, E2 and E3 have already been applied. *)
Definition join (t r : term) : term :=
  match t, r with Zero, _ => r | _, Zero => t | _, _ => t + r end.

Definition monomial (α : scalar) (l : term) : term :=
  if equal α 0 then 0 else if equal α 1 then l else α · l.

Lemma zero_or_not t : t = 0 \/ t <> 0.
Proof. destruct t; auto; now right. Qed.

Lemma join_zero t : join t 0 = t.
Proof. now destruct t. Qed.

Lemma join_plus t r : t <> 0 -> r <> 0 -> join t r = t + r.
Proof. now destruct t, r. Qed.

Local Ltac cases t := destruct (zero_or_not t) as [->|?]; [cbn [join]; rewrite ?join_zero; try easy|].

Lemma join_comm t r : join t r ≈ join r t.
Proof. cases t. cases r. rewrite !join_plus by easy. apply ac_comm. Qed.

Lemma join_assoc t r s : join t (join r s) ≈ join (join t r) s.
Proof. cases t. cases r. cases s. rewrite (join_plus r s), (join_plus t r), !join_plus by easy. apply ac_assoc. Qed.

Lemma plus_join t r : t + r ⟶* join t r.
Proof.
  cases t; [rewrite ac_comm; eauto using steps_root with lca|].
  cases r; [eauto using steps_root with lca|]. now rewrite join_plus.
Qed.

Lemma zero_steps t : 0 ⟶* t -> t = 0.
Proof.
  intro H. inv H; [now ac_inv H0|]. destruct H0 as (ρ & u & u' & E & S & _). ac_inv E. inv S. easy.
Qed.

Local Instance join_ac : Proper (ac ==> ac ==> ac) join.
Proof.
  assert (forall t t' r, t ≈ t' -> join t r ≈ join t' r) as Left.
  { intros t t' r E. cases t; [now ac_inv E|]. cases t'; [symmetry in E; now ac_inv E|].
    cases r. now rewrite !join_plus, E. }
  intros t t' E r r' E'. now rewrite (Left _ _ _ E), join_comm, (Left _ _ _ E'), join_comm.
Qed.

Local Instance join_steps : Proper (many step ==> many step ==> many step) join.
Proof.
  intros t t' H r r' K. cases t; [now rewrite (zero_steps _ H)|].
  cases r; [now rewrite (zero_steps _ K), join_zero|]. rewrite join_plus, H, K by easy. apply plus_join.
Qed.

Lemma join_swap t r s : join t (join r s) ≈ join r (join t s).
Proof. now rewrite join_assoc, (join_comm t), <- join_assoc. Qed.

Lemma monomial_zero l : monomial 0%S l = 0.
Proof. unfold monomial. now destruct (equalP (0 : scalar)%S 0). Qed.

Lemma monomial_one l : monomial 1%S l = l.
Proof.
  unfold monomial. destruct (equalP (1 : scalar)%S 0); [now destruct (nontrivial scalar)|].
  now destruct (equalP (1 : scalar)%S 1).
Qed.

Lemma monomial_ac α l k : l ≈ k -> monomial α l ≈ monomial α k.
Proof. unfold monomial. destruct (equal α 0), (equal α 1); auto with lca. Qed.

Lemma scale_monomial α l : α · l ⟶* monomial α l.
Proof.
  unfold monomial. destruct (equalP α 0) as [->|]; [|destruct (equalP α 1) as [->|]; [|easy]];
    eauto using steps_root with lca.
Qed.

Lemma join_monomials α β l : l <> 0 -> join (monomial α l) (monomial β l) ⟶* monomial (α + β)%S l.
Proof.
  intro L. unfold monomial at 1 2.
  destruct (equalP α 0) as [->|]; [now replace (0 + β)%S with β by ring|].
  destruct (equalP β 0) as [->|].
  { replace (α + 0)%S with α by ring. rewrite join_zero. unfold monomial. now destruct (equalP α 0). }
  rewrite <- scale_monomial.
  destruct (equalP α 1) as [->|], (equalP β 1) as [->|]; rewrite join_plus by easy;
    [| rewrite ac_comm; replace (1 + β)%S with (β + 1)%S by ring | |]; eauto using steps_root with lca.
Qed.

(** The combination with the coefficients c, each leaf at its first place in the list. *)
Fixpoint gather (keys : list term) (c : term -> scalar) : term :=
  match keys with
  | [] => 0
  | k :: keys => join (monomial (c k) k) (gather keys (fun l => if ac_test k l then 0%S else c l))
  end.

Definition collect (t : term) : term := gather (leaves t) (coefficient t).

Lemma gather_ext keys : forall c d, (forall l, c l = d l) -> gather keys c = gather keys d.
Proof. induction keys; cbn; intros c d H; auto. rewrite H. f_equal. apply IHkeys. intro. now rewrite H. Qed.

Lemma gather_zero keys : forall c, (forall l, c l = 0%S) -> gather keys c = 0.
Proof.
  induction keys; cbn; intros c H; auto. rewrite H, monomial_zero. apply IHkeys.
  intro. now destruct (ac_test a l).
Qed.

Definition ac_invariant (c : term -> scalar) : Prop := forall l k, l ≈ k -> c l = c k.

Definition within (keys : list term) (c : term -> scalar) : Prop :=
  forall l, (forall k, In k keys -> ~ k ≈ l) -> c l = 0%S.

Lemma ac_test_right k l l' : l ≈ l' -> ac_test k l = ac_test k l'.
Proof. intro E. destruct (ac_testP k l) as [H|H], (ac_testP k l') as [K|K]; auto; rewrite E in H; easy. Qed.

Lemma ac_test_sym k l : ac_test k l = ac_test l k.
Proof. destruct (ac_testP k l) as [H|H], (ac_testP l k) as [K|K]; auto; exfalso; auto using ac_sym. Qed.

Lemma ac_invariant_without k c : ac_invariant c -> ac_invariant (fun l => if ac_test k l then 0%S else c l).
Proof. intros R l l' E. now rewrite (ac_test_right _ _ _ E), (R _ _ E). Qed.

Lemma gather_permutation keys keys' :
  Permutation keys keys' -> forall c, ac_invariant c -> gather keys c ≈ gather keys' c.
Proof.
  induction 1 as [| |k l keys|]; intros c R; cbn; [easy | f_equiv;
    auto using ac_invariant_without | | eauto using ac_trans].
  rewrite (gather_ext keys _ (fun m => if ac_test l m then 0%S else if ac_test k m then 0%S else c m))
    by (intro m; now destruct (ac_test k m), (ac_test l m)).
  rewrite (ac_test_sym l k). destruct (ac_testP k l) as [E|]; [|apply join_swap].
  now rewrite !monomial_zero, (R _ _ E), (monomial_ac _ _ _ E).
Qed.

Lemma gather_more keys more : forall c, within keys c -> gather (keys ++ more) c = gather keys c.
Proof.
  induction keys as [|k keys IH]; cbn; intros c W; [apply gather_zero; intro; now apply W|].
  f_equal. apply IH. intros l H. destruct (ac_testP k l); auto. apply W. intros ? [<-|]; auto.
Qed.

Lemma coefficient_ac_invariant t : ac_invariant (coefficient t).
Proof. intros l k E. apply linear_ext. intro m. now rewrite !(ac_test_sym _ m), (ac_test_right _ _ _ E). Qed.

Lemma coefficient_within t : within (leaves t) (coefficient t).
Proof.
  intro l. unfold coefficient.
  induction t; cbn [linear leaves]; intro H; auto;
    try (match goal with |- context [ac_test l ?k] => destruct (ac_testP l k) end; auto;
         edestruct H; now eauto using in_eq, ac_sym).
  - rewrite IHt by easy. ring.
  - rewrite IHt1, IHt2 by auto with datatypes. ring.
Qed.

Theorem collect_unique t r : same_vector t r -> collect t ≈ collect r.
Proof.
  intro H. unfold collect.
  rewrite <- (gather_more (leaves t) (leaves r)), <- (gather_more (leaves r) (leaves t)) by apply coefficient_within.
  rewrite (gather_ext _ (coefficient t) (coefficient r)).
  - auto using gather_permutation, Permutation_app_comm, coefficient_ac_invariant.
  - intro k. apply H. intros l l' E. now rewrite (ac_test_right _ _ _ E).
Qed.

Lemma gather_add keys : ~ In 0 keys ->
  forall c d, join (gather keys c) (gather keys d) ⟶* gather keys (fun l => c l + d l)%S.
Proof.
  induction keys as [|k keys IH]; cbn [gather]; intros N c d; [easy|].
  rewrite <- join_assoc, (join_swap (gather _ _)), join_assoc, join_monomials, IH by (cbn in N; intuition).
  f_equiv. erewrite gather_ext; [reflexivity|]. intro l. cbn. destruct (ac_test k l); ring.
Qed.

Lemma leaves_nonzero t : ~ In 0 (leaves t).
Proof. induction t; cbn; rewrite ?in_app_iff; intuition discriminate. Qed.

Lemma scale_collect t : forall α, α · t ⟶* gather (leaves t) (fun l => α * coefficient t l)%S.
Proof.
  assert (Leaf : forall α l, α · l ⟶* join (monomial (α * if ac_test l l then 1 else 0)%S l) 0).
  { intros α l. destruct (ac_testP l l) as [|[]]; [|easy]. replace (α * 1)%S with α by ring.
    rewrite join_zero. apply scale_monomial. }
  induction t; intro β; try apply Leaf; cbn [leaves].
  - eauto using steps_root with lca.
  - rewrite (steps_root _ _ _ (rule_E5 _ _ _)), IHt. erewrite gather_ext; [reflexivity|].
    intro. unfold coefficient. cbn [linear]. ring.
  - assert (W : forall t, within (leaves t) (fun l => β * coefficient t l)%S).
    { intros t l H. rewrite (coefficient_within t l H). ring. }
    rewrite (steps_root _ _ _ (rule_E6 _ _ _)), IHt1, IHt2, plus_join.
    rewrite <- (gather_more (leaves t1) (leaves t2)), <- (gather_more (leaves t2) (leaves t1)) by apply W.
    rewrite (gather_permutation _ _ (Permutation_app_comm (leaves t2) _))
      by (intros l k E; now rewrite (coefficient_ac_invariant _ _ _ E)).
    rewrite gather_add by apply (leaves_nonzero (t1 + t2)).
    erewrite gather_ext; [reflexivity|]. intro. unfold coefficient. cbn [linear]. ring.
Qed.

Theorem collect_steps t : t ⟶* collect t.
Proof.
  assert (Leaf : forall l, l ⟶* join (monomial (if ac_test l l then 1 else 0)%S l) 0).
  { intro l. destruct (ac_testP l l) as [|[]]; [|easy]. now rewrite join_zero, monomial_one. }
  induction t; try apply Leaf; [easy | apply scale_collect |].
  rewrite IHt1, IHt2, plus_join at 1. unfold collect.
  rewrite <- (gather_more (leaves t1) (leaves t2)),
    <- (gather_more (leaves t2) (leaves t1)) by apply coefficient_within.
  rewrite (gather_permutation _ _ (Permutation_app_comm (leaves t2) _)) by apply coefficient_ac_invariant.
  apply gather_add, (leaves_nonzero (t1 + t2)).
Qed.

End Linear.
