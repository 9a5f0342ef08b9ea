(** The left square under the repaired rules.

    Write each α·u in t as ⌊α⌋ copies of u and a remainder. The result s has t's type, reduces to
    t, and has σ(t) inside it, so it can follow any reduction of σ(t). By confluence what it
    reaches goes on to t↓, and Approximants.v shows that the normal form of σ(t) survives that. *)

From Coq Require Import Lia.
From LCA Require Import Claims Approximants Normalisation Confluence.

Section LeftSquare.
Context {K : semiring} (f : floor K).
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (repaired_rules f) : typeclass_instances.
Local Open Scope tm_scope.

(** t reduces to u, perhaps with other summands beside it. *)
Definition yields (t u : term) : Prop := t ⟶* u \/ exists r, t ⟶* u + r.

Lemma yields_steps t u : t ⟶* u -> yields t u.
Proof. now left. Qed.

Lemma yields_ac t u : t ≈ u -> yields t u.
Proof. left. now constructor. Qed.

Lemma yields_part t r : yields (t + r) t.
Proof. right. now exists r. Qed.

Local Instance yields_preorder : PreOrder yields.
Proof.
  split; [now left|]. intros t u v [H|[r H]] [J|[s J]]; rewrite J in H; unfold yields; eauto.
  rewrite <- ac_assoc in H. eauto.
Qed.

Lemma yields_frame g t u : frame g -> (forall u r, yields (g (u + r)) (g u)) -> yields t u -> yields (g t) (g u).
Proof.
  intros F Linear [H|[r H]]; apply (frame_steps _ _ _ F), yields_steps in H; auto. etransitivity; eauto.
Qed.

Lemma yields_root ρ t u r : at_root ρ t (u + r) -> yields t u.
Proof. right. eauto using steps_root. Qed.

Lemma yields_plus t t' r r' : yields t t' -> yields r r' -> yields (t + r) (t' + r').
Proof.
  assert (Right : forall t r r', yields r r' -> yields (t + r) (t + r')).
  { intros u v v'. apply (yields_frame (Plus u)); [split; auto with lca|]. right. eexists. apply many_none, ac_assoc. }
  intros H J. rewrite (Right _ _ _ J), (yields_ac _ _ (ac_comm _ _)), (Right _ _ _ H). apply yields_ac, ac_comm.
Qed.

Lemma yields_app t t' r r' : yields t t' -> yields r r' -> yields (App t r) (App t' r').
Proof.
  intros H J. transitivity (App t' r); [apply (yields_frame (fun t => App t r)) | apply (yields_frame (App t'))];
    eauto using yields_root with lca; split; auto with lca.
Qed.

Lemma yields_tapp t t' U : yields t t' -> yields (t @ U) (t' @ U).
Proof. apply (yields_frame (fun t => t @ U)); [split; auto with lca|]. intros. eapply yields_root. now constructor. Qed.

(** t can follow the Additive term z: it reduces to z with summands added. *)
Fixpoint follows (z t : term) : Prop :=
  match z with
  | Var x => yields t (Var x)
  | Lam U z => exists s, yields t (Lam U s) /\ follows z s
  | TLam z => exists s, yields t (TLam s) /\ follows z s
  | App y z => exists r s, yields t (App r s) /\ follows y r /\ follows z s
  | TApp z U => exists s, yields t (s @ U) /\ follows z s
  | Zero => True
  | Scale _ _ => False
  | Plus y z => exists r s, yields t (r + s) /\ follows y r /\ follows z s
  end.

Local Ltac take_apart :=
  cbn [follows] in *; repeat match goal with H : exists _, _ |- _ => destruct H | H : _ /\ _ |- _ => destruct H end.

Lemma yields_refl t : yields t t.
Proof. easy. Qed.

Lemma yields_trans t u v : yields t u -> yields u v -> yields t v.
Proof. apply yields_preorder. Qed.

Lemma follows_back z t u : yields t u -> follows z u -> follows z t.
Proof. destruct z; intros; take_apart; eauto 6 using yields_trans. Qed.

Lemma follows_plus y z r s : follows y r -> follows z s -> follows (y + z) (r + s).
Proof. now exists r, s. Qed.

Lemma follows_app y z r s : follows y r -> follows z s -> follows (App y z) (App r s).
Proof. now exists r, s. Qed.

Lemma follows_tapp z s U : follows z s -> follows (z @ U) (s @ U).
Proof. now exists s. Qed.

Lemma follows_lam z s U : follows z s -> follows (Lam U z) (Lam U s).
Proof. now exists s. Qed.

Lemma follows_tlam z s : follows z s -> follows (TLam z) (TLam s).
Proof. now exists s. Qed.

Local Hint Resolve follows_plus follows_app follows_tapp follows_lam follows_tlam yields_refl : follows.

Lemma follows_ac y z : y ≈ z -> forall t, follows y t -> follows z t.
Proof.
  revert y z. apply (ac_directed (fun y z => forall t, follows y t -> follows z t)); auto; intros;
    match goal with H : follows _ ?t |- follows _ ?t => cbn [follows] in H end;
    repeat match goal with H : exists _, _ |- _ => destruct H | H : _ /\ _ |- _ => destruct H end;
    try (eapply follows_back; [eassumption|]); auto with follows.
  - eapply follows_back; [apply yields_ac, ac_comm | auto with follows].
  - eapply follows_back; [rewrite yields_plus; [apply yields_ac, ac_assoc | reflexivity | eassumption] |
      auto with follows].
  - eapply follows_back; [rewrite yields_plus; [apply yields_ac, ac_sym, ac_assoc | eassumption | reflexivity] |
      auto with follows].
  - eexists. split; [apply yields_ac|]; eauto with lca.
  - eexists. split; [apply yields_ac|]; eauto with lca.
Qed.

Lemma follows_inst z : forall t δ, follows z t -> follows (inst δ z) (inst δ t).
Proof.
  assert (Y : forall δ t u, yields t u -> yields (inst δ t) (inst δ u)).
  { intros δ t u. apply yields_frame; [apply frame_inst | intros; apply yields_part]. }
  induction z; intros t δ H; take_apart; try easy; (eapply follows_back; [apply Y; eassumption|]); cbn [inst];
    auto with follows.
  apply yields_refl.
Qed.

Lemma yields_sub θ t u : (forall x, basis (θ x)) -> yields t u -> yields (sub θ t) (sub θ u).
Proof. intro. apply yields_frame; [now apply frame_sub | intros; apply yields_part]. Qed.

Lemma follows_ren z : forall t ξ, follows z t -> follows (ren ξ z) (ren ξ t).
Proof.
  assert (Y : forall ξ t u, yields t u -> yields (ren ξ t) (ren ξ u)).
  { intros. rewrite !(ren_as_sub _ _ (fun x => Var (ξ x))) by easy. now apply yields_sub. }
  induction z; intros t ξ H; take_apart; try easy; (eapply follows_back; [apply Y; eassumption|]); cbn [ren];
    auto with follows.
  apply yields_refl.
Qed.

Lemma follows_sub z : forall t θ κ, (forall x, basis (κ x)) -> (forall x, follows (θ x) (κ x)) ->
  follows z t -> follows (sub θ z) (sub κ t).
Proof.
  induction z; intros t θ κ B F H; take_apart; try easy; (eapply follows_back; [apply yields_sub; eassumption|]);
    cbn [sub]; auto using basis_inst, follows_inst with follows.
  apply follows_lam, IHz; auto using basis_up. intros []; [apply yields_refl | now apply follows_ren].
Qed.

Lemma follows_basis b t : basis b -> follows b t -> exists c, basis c /\ yields t c /\ follows b c.
Proof.
  destruct b; try easy; intros _ H; take_apart; eexists; (split; [|split; [eassumption|]]); cbn; eauto with follows.
Qed.

Lemma follows_step y z t : additive_step y z -> follows y t -> follows z t.
Proof.
  intros (ρ & Additive & u & u' & E & S & E') F. apply (follows_ac _ _ E'). apply (follows_ac _ _ E) in F. clear E E'.
  revert t F. induction S; intros s F; [|take_apart; now eauto 6..].
  destruct H; try (exfalso; cbn in Additive; now intuition discriminate); try exact I; clear Additive.
  - destruct F as (a & ? & Y & F & _). revert F. apply follows_back. now rewrite Y, yields_part.
  - destruct F as (? & c & Y & (a & b & Y' & ? & ?) & ?).
    apply follows_back with (App a c + App b c); auto with follows.
    rewrite Y, (yields_app _ _ c c Y') by easy. eauto using yields_steps, steps_root with lca.
  - destruct F as (c & ? & Y & ? & a & b & Y' & ? & ?). apply follows_back with (App c a + App c b); auto with follows.
    rewrite Y, (yields_app c c _ _ (yields_refl _) Y'). eauto using yields_steps, steps_root with lca.
  - destruct F as (? & ? & Y & (a & Ya & ?) & (c & ? & Yc & ?)%follows_basis); auto.
    apply follows_back with (subst a c).
    + rewrite Y, (yields_app _ _ _ _ Ya Yc). eauto using yields_steps, steps_root with lca.
    + apply follows_sub; auto using basis_extend. intros []; [easy | apply yields_refl].
  - destruct F as (? & Y & a & Ya & ?). apply follows_back with (subst_type a U); [|now apply follows_inst].
    rewrite Y, (yields_tapp _ _ _ Ya). eauto using yields_steps, steps_root with lca.
  - destruct F as (? & Y & a & b & Y' & ? & ?). apply follows_back with (a @ U + b @ U); auto with follows.
    rewrite Y, (yields_tapp _ _ _ Y'). eauto using yields_steps, steps_root with lca.
Qed.

Lemma spell_out_scalar Γ α z t s T : Γ ⊢ s : T -> s ⟶* t -> follows z s ->
  exists s', Γ ⊢ s' : weigh α · T /\ s' ⟶* α · t /\ follows (copies (N.to_nat (f α)) z) s'.
Proof.
  intros Typed Steps F. destruct (floor_rest _ f α) as (ε & E & Small). cbn [weigh repaired_rules floor_rules].
  revert E. generalize (f α). intros n ->. induction n as [|n (s' & ? & Steps' & ?)] using N.peano_ind.
  - exists (@Scale (over K naturals) ε s). rewrite <- Small at 1.
    repeat split; [exact (s_I (Rs := repaired_rules f) _ ε _ _ Typed) | now apply scale_steps].
  - exists (s + s'). rewrite N.iter_succ, N2Nat.inj_succ. repeat split.
    + eapply Eq; [apply plus_I; eassumption|]. rewrite <- N.add_1_l, <- (times_one T) at 1. symmetry.
      exact (times_add 1%S n T).
    + rewrite Steps, Steps', ac_comm. exact (steps_root _ _ _ (rule_F2 _ t)).
    + destruct (N.to_nat n); [apply (follows_back _ _ _ (yields_part _ _) F) | now apply follows_plus].
Qed.

Lemma spell_out Γ t T : Γ ⊢ t : T -> exists s, Γ ⊢ s : T /\ s ⟶* t /\ follows (σ t) s.
Proof.
  induction 1; try discriminate; cbn [σ];
    repeat match goal with H : exists _, _ |- _ => destruct H as (? & ? & ? & ?) end; eauto using spell_out_scalar.
  - exists (Var x). repeat split; [now constructor | easy | apply yields_refl].
  - exists 0. now repeat constructor.
  - eexists (Lam U _). repeat split; [apply arrow_I | apply lam_steps | apply follows_lam]; eassumption.
  - eexists (_ + _). repeat split; [apply plus_I | apply plus_steps | apply follows_plus]; eassumption.
  - eauto using Eq.
  - eexists (App _ _). repeat split; [apply repaired_arrow_E | apply app_steps | apply follows_app]; eassumption.
  - eexists (_ @ V). repeat split; [apply repaired_forall_E | apply tapp_steps | apply follows_tapp]; eauto.
  - eexists (TLam _). repeat split; [apply repaired_forall_I | apply tlam_steps | apply follows_tlam]; eassumption.
Qed.

Definition at_rest (a : term) : Prop := forall ρ a', In ρ [E1; A1; A2; A5; A6; B1; B2; T1; T3] -> ~ in_context ρ a a'.

Definition single (a : term) : Prop := match a with Zero | Plus _ _ => False | _ => True end.

Definition reached (a t : term) : Prop := exists s, t ⟶* s /\ holds f a (σ s) /\ (single a -> picks f a (σ s)).

Lemma reached_back a t u : yields t u -> reached a u -> reached a t.
Proof.
  intros [H|[r H]] (s & S & Holds & Picks); rewrite S in H; [now exists s|].
  exists (s + r). destruct (rises_left f (σ s) (σ r)). auto.
Qed.

Lemma reached_single a t s : t ⟶* s -> picks f a (σ s) -> reached a t.
Proof. exists s. repeat split; auto. now apply holds_one with a. Qed.

Lemma at_rest_app a b : at_rest (App a b) -> single a /\ single b /\ forall U t, a = Lam U t -> ~ basis b.
Proof.
  intro Rest. repeat split; [destruct a | destruct b | intros U t -> B]; try easy;
    [eapply (Rest A5) | eapply (Rest A1) | eapply (Rest A6) | eapply (Rest A2) | eapply (Rest B1)]; eauto with lca;
      cbn; tauto.
Qed.

Lemma at_rest_tapp a U : at_rest (a @ U) -> single a /\ forall t, a <> TLam t.
Proof.
  intro Rest. split; [destruct a | intros t ->]; try easy;
    [eapply (Rest T3) | eapply (Rest T1) | eapply (Rest B2)]; eauto with lca; cbn; tauto.
Qed.

Lemma follows_reached a : forall t, at_rest a -> follows a t -> reached a t.
Proof.
  induction a; intros t Rest F; take_apart; try easy; try (eapply reached_back; [eassumption|]);
    repeat match goal with IH : forall t, at_rest ?a -> _, F : follows ?a _ |- _ =>
      apply IH in F as (? & ? & ? & ?); [|intros ρ ? I ?; eapply (Rest ρ _ I); now eauto with lca] end.
  - apply reached_single with (Var x); now constructor.
  - eapply reached_single; [apply lam_steps; eassumption | now constructor].
  - eapply reached_single; [apply tlam_steps; eassumption | now constructor].
  - destruct (at_rest_app _ _ Rest) as (? & ? & ?).
    eapply reached_single; [apply app_steps; eassumption | constructor; auto].
  - destruct (at_rest_tapp _ _ Rest). eapply reached_single; [apply tapp_steps; eauto | constructor; auto with lca].
  - exists t. repeat split; [easy | apply holds_zero | easy].
  - eexists (_ + _). repeat split; [apply plus_steps; eassumption | now apply holds_sum | easy].
Qed.

Theorem left_square : abstraction (repaired_rules f).
Proof.
  intros Γ t T n a b (s & Typed & Back & F)%spell_out [Tn Normal] [Ta Rest] [Nb _].
  assert (Fa : follows a s) by (clear Rest; induction Ta; eauto using follows_ac, follows_step).
  apply follows_reached in Fa as (s' & Forth & Holds & _).
  - rewrite Tn in Back. destruct (newman _ (typed_SN (Rs :=
      repaired_rules f) eq_refl _ _ _ Typed) _ _ Forth Back) as (j & S & N).
    destruct N as [n j E|n n' j N]; [rewrite <- E in S | now destruct (Normal n')].
    now apply holds_less, (additive_steps _ _ _ Nb), (σ_steps _ _ _ S).
  - intros ρ a' I S. apply (Rest a'). exists ρ. split; auto. now exists a, a'.
Qed.

End LeftSquare.
