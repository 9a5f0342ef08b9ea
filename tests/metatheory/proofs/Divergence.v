(** Why [2·Y] and [1/2·b + 2·Y] have no common reduct, where d is [λx:U. b + 2·(1/2·x) x] and Y is
    [(1/2·d) d].

    Each reduct of either is a combination of b and at most one call, [d d] or [(1/2·d) d], whose
    weight is 1 in all. Making the call adds that weight to b. The body of d is such a combination
    too, with x for d, and that is how the steps under λ are dealt with. *)

From Coq Require Import Lia Lqa QArith Qcanon.
From LCA Require Import Rationals Linear.

Local Existing Instances rational paper.
Local Open Scope nat_scope.
Add Ring scalars : (laws scalar).

Definition half : scalar := fraction 1 2.

Fixpoint mass (t : term) : scalar :=
  match t with Var _ => 1 | Scale α t => α * mass t | Plus t r => mass t + mass r | _ => 0 end%S.

Definition factor (t : term) : scalar := match t with Scale α _ => α | _ => 1%S end.

Fixpoint pending (t : term) : scalar :=
  match t with App f _ => factor f | Scale α t => α * pending t | Plus t r => pending t + pending r | _ => 0 end%S.

Fixpoint calls (t : term) : nat :=
  match t with App _ _ => 1 | Scale _ t => calls t | Plus t r => calls t + calls r | _ => 0 end.

(** b is the variable, and [callee] says what may stand for d. *)
Fixpoint shaped (b : nat) (callee : term -> Prop) (t : term) : Prop :=
  match t with
  | Var x => x = b
  | App f g => (callee f \/ exists f', f = Scale half f' /\ callee f') /\ callee g
  | Zero => True
  | Scale _ t => shaped b callee t
  | Plus t r => shaped b callee t /\ shaped b callee r
  | _ => False
  end.

Definition state b callee (m : scalar) (t : term) : Prop :=
  shaped b callee t /\ calls t <= 1 /\ pending t = 1%S /\ mass t = m.

Local Opaque rational.

Lemma no_calls t : calls t = 0 -> pending t = 0%S.
Proof. induction t; cbn; intro; rewrite ?IHt, ?IHt1, ?IHt2 by lia; try easy; ring. Qed.

Lemma ac_measures t r : t ≈ r -> calls t = calls r /\ pending t = pending r /\ mass t = mass r.
Proof.
  induction 1; cbn; intuition (try congruence; try lia; try ring).
  destruct t; ac_inv H; reflexivity.
Qed.

Section Callee.
Variables (b : nat) (callee : term -> Prop) (may_call : Prop).
Hypothesis callee_basis : forall f, callee f -> basis f.
Hypothesis callee_ac : forall f g, f ≈ g -> callee f -> callee g.
Hypothesis callee_step : forall ρ f g, in_context ρ f g -> callee f -> callee g.
Hypothesis callee_call : forall U t g, callee (Lam U t) -> callee g -> may_call /\ state b callee 1%S (subst t g).

Lemma ac_shaped t r : t ≈ r -> shaped b callee t -> shaped b callee r.
Proof.
  revert t r. apply (ac_directed (fun t r => shaped b callee t -> shaped b callee r)); cbn; try tauto.
  intros f f' g g' E _ E' _ [[|(h & -> & ?)] ?]; [|ac_inv E]; eauto 7.
Qed.

Lemma ac_state m t r : t ≈ r -> state b callee m t -> state b callee m r.
Proof. intros E []. unfold state. destruct (ac_measures _ _ E) as (<- & <- & <-). eauto using ac_shaped. Qed.

Lemma callee_factor f : callee f -> factor f = 1%S.
Proof. intros B%callee_basis. now destruct f. Qed.

Definition follows (t r : term) : Prop :=
  shaped b callee r /\ calls r <= calls t /\ pending r = pending t /\
  (mass r = mass t \/ may_call /\ calls t = 1 /\ mass r = (mass t + pending t)%S).

Lemma root_follows ρ t r : at_root ρ t r -> shaped b callee t -> calls t <= 1 -> follows t r.
Proof.
  unfold follows. destruct 1; cbn; try easy; intros S C;
    try (repeat split; try tauto; try lia; try left; ring);
    try (destruct S as [[?%callee_basis|(? & [=] & _)] ?%callee_basis]; easy).
  - destruct S as [[?%callee_basis|(? & [= -> <-] & ?)] ?]; [easy|]. rewrite callee_factor by easy.
    repeat split; auto; try left; ring.
  - destruct S as [[F|(? & [=] & _)] G]. destruct (callee_call _ _ _ F G) as (? & ? & ? & ? & ->).
    repeat split; auto. right. repeat split; auto. ring.
Qed.

Lemma context_follows ρ t r : in_context ρ t r -> shaped b callee t -> calls t <= 1 -> follows t r.
Proof.
  induction 1; [now apply (root_follows ρ)|..]; unfold follows in *; cbn; try easy; intros S C.
  - destruct IHin_context as (? & ? & -> & [->|(? & ? & ->)]); try tauto; try lia; repeat split; try tauto; try lia.
    right. rewrite (no_calls r) by lia. repeat split; auto; [lia | ring].
  - destruct IHin_context as (? & ? & -> & [->|(? & ? & ->)]); try tauto; try lia; repeat split; try tauto; try lia.
    right. rewrite (no_calls t) by lia. repeat split; auto; [lia | ring].
  - destruct IHin_context as (? & ? & -> & [->|(? & ? & ->)]); auto. repeat split; auto. right. repeat split; auto.
    ring.
  - destruct S as [[F|(f & -> & F)] G]; [rewrite !callee_factor by eauto; repeat split; now eauto|].
    inversion H as [? ? Root| | | | | | | |]; subst; [|repeat split; now eauto 6].
    exfalso. apply callee_basis in F. inversion Root; subst; easy.
  - repeat split; try tauto. destruct S. eauto.
Qed.

Lemma context_state ρ m t r : in_context ρ t r -> state b callee m t ->
  state b callee m r \/ may_call /\ state b callee (m + 1)%S r.
Proof.
  intros H (S & C & P & <-). destruct (context_follows _ _ _ H S C) as (? & ? & ? & [|(? & _ & ?)]); [left | right];
    repeat split; auto; try congruence; lia.
Qed.

End Callee.

Definition body : term -> Prop := state 1 (eq (Var 0)) 1%S.

Definition like_d (f : term) : Prop := exists U t, f = Lam U t /\ body t.

Lemma var_ac f g : f ≈ g -> Var 0 = f -> Var 0 = g.
Proof. intros E <-. now ac_inv E. Qed.

Lemma like_d_basis f : like_d f -> basis f.
Proof. now intros (? & ? & -> & _). Qed.

Lemma like_d_ac f g : f ≈ g -> like_d f -> like_d g.
Proof.
  intros E (U & t & -> & B). ac_inv E. do 2 eexists. split; [reflexivity|]. eapply ac_state; eauto using var_ac.
Qed.

Lemma like_d_step ρ f g : in_context ρ f g -> like_d f -> like_d g.
Proof.
  intros H (U & t & -> & B). inv H; [easy|]. exists U, t'. split; auto.
  destruct (context_state 1 (eq (Var 0)) False) with (ρ := ρ) (m := 1%S : scalar) (t := t) (r := t');
    try easy; try exact var_ac; [now intros ? <-|].
  intros ? ? ? S <-. now inv S.
Qed.

Lemma like_d_call U t g : like_d (Lam U t) -> like_d g -> True /\ state 0 like_d 1%S (subst t g).
Proof.
  intros (? & ? & [= <- <-] & S & Measures) G. split; auto. unfold state.
  enough (shaped 0 like_d (subst t g) /\ calls (subst t g) = calls t /\ pending (subst t g) = pending t /\
    mass (subst t g) = mass t)
    as (? & -> & -> & ->) by easy.
  clear Measures. induction t; cbn in *; try easy; try (now intuition congruence).
  - now subst.
  - destruct S as [[<-|(? & -> & <-)] <-]; cbn; repeat split; eauto. now destruct G as (? & ? & -> & _).
Qed.

Lemma steps_state t r : t ⟶* r -> forall m, state 0 like_d m t ->
  exists m' (k : Z), state 0 like_d m' r /\ (value m' == value m + inject_Z k)%Q.
Proof.
  induction 1 as [t r E|t t' r (ρ & u & u' & E & H & E') _ IH]; intros m S; apply (ac_state _ _ like_d_ac _ _ _ E) in S.
  - exists m, 0%Z. split; auto. ring.
  - apply (context_state _ _ True like_d_basis like_d_step like_d_call _ _ _ _ H) in S.
    destruct S as [S|[_ S]]; apply (ac_state _ _ like_d_ac _ _ _ E'), IH in S as (m' & k & ? & V); eauto.
    exists m', (1 + k)%Z. split; auto. rewrite V, value_add, inject_Z_plus. symmetry. apply Qplus_assoc.
Qed.

Theorem whole_and_half t r : state 0 like_d 0%S t -> state 0 like_d half r -> ~ joinable t r.
Proof.
  intros T R (s & Ts & Rs).
  destruct (steps_state _ _ Ts _ T) as (? & j & (_ & _ & _ & <-) & J),
    (steps_state _ _ Rs _ R) as (? & k & (_ & _ & _ & <-) & K).
  rewrite J in K. change (0 + inject_Z j == (1 # 2) + inject_Z k)%Q in K.
  unfold Qeq, Qplus, inject_Z in K. cbn [Qnum Qden] in K. lia.
Qed.
