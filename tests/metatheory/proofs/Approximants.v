(** A normal part of σ(t) is still a part after any step of t, or of σ(t). *)

From Coq Require Import Lia.
From LCA Require Export Additive Congruence.

Section Approximants.
Context {K : semiring} (f : floor K).
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (repaired_rules f) : typeclass_instances.
Local Open Scope tm_scope.

#[global] Instance approximates_preorder : PreOrder (approximates (Rs := repaired_rules f)).
Proof. split; red; eauto using less_ac, less_trans, ac_refl. Qed.

Lemma less_zero t : 0 ⊑ t.
Proof. apply (less_copies 0 1). auto. Qed.

Lemma less_left t r : t ⊑ t + r.
Proof. etransitivity; [apply less_add_zero | now apply less_plus, less_zero]. Qed.

Lemma less_right t r : r ⊑ t + r.
Proof. etransitivity; [apply less_left | apply less_ac, ac_comm]. Qed.

Local Hint Resolve less_zero less_left less_right less_plus : lca.
Local Hint Extern 0 (?t ⊑ ?t) => reflexivity : lca.

(** [picks g t]: g is normal, is not a sum, and is what some summand of t becomes when summands
    inside it are dropped. [holds a t]: a is below a sum of such terms, from different summands. *)
Inductive picks : term -> term -> Prop :=
| picks_var x : picks (Var x) (Var x)
| picks_lam (U V : utype) a t : U ≡ V -> holds a t -> picks (Lam U a) (Lam V t)
| picks_tlam a t : holds a t -> picks (TLam a) (TLam t)
| picks_app g c t r : picks g t -> picks c r -> (forall U a, g = Lam U a -> ~ basis c) -> picks (App g c) (App t r)
| picks_tapp g t (U V : utype) : picks g t -> U ≡ V -> (forall a, g <> TLam a) -> picks (g @ U) (t @ V)
| picks_left g t r : picks g t -> picks g (t + r)
| picks_right g t r : picks g r -> picks g (t + r)
with holds : term -> term -> Prop :=
| holds_none a t : a ⊑ 0 -> holds a t
| holds_one a g t : a ⊑ g -> picks g t -> holds a t
| holds_plus a b c t r : a ⊑ b + c -> holds b t -> holds c r -> holds a (t + r).

Scheme picks_mind := Minimality for picks Sort Prop
with holds_mind := Minimality for holds Sort Prop.
Local Hint Constructors picks : lca.

Theorem holds_less a t : holds a t -> a ⊑ t.
Proof.
  apply (holds_mind approximates approximates); intros; eauto 3 using less_trans, less_tlam, less_app with lca.
  - apply less_trans with (Lam U t0); auto using less_lam, less_ac with lca.
  - apply less_trans with (t0 @ U); auto using less_tapp, less_ac with lca.
Qed.

Lemma holds_below a b t : a ⊑ b -> holds b t -> holds a t.
Proof. destruct 2; [eapply holds_none | apply (holds_one _ g) | apply (holds_plus _ b c)]; eauto using less_trans. Qed.

Lemma holds_zero t : holds 0 t.
Proof. now apply holds_none. Qed.

Lemma holds_sum a b t r : holds a t -> holds b r -> holds (a + b) (t + r).
Proof. now apply holds_plus. Qed.

Lemma holds_split a t r : holds a (t + r) -> exists b c, a ⊑ b + c /\ holds b t /\ holds c r.
Proof.
  intro H. inv H; [exists 0, 0 | inv H1; [exists g, 0 | exists 0, g] | now eauto];
    repeat split; eauto 3 using holds_zero, less_trans with lca; now apply holds_one with g.
Qed.

Definition rises (t r : term) : Prop := (forall g, picks g t -> picks g r) /\ (forall a, holds a t -> holds a r).

Lemma rises_single t r : (forall u v, t <> u + v) -> (forall g, picks g t -> picks g r) -> rises t r.
Proof. intros N P. split; auto. destruct 1; [now apply holds_none | eapply holds_one; eauto | now edestruct N]. Qed.

Local Ltac by_picks :=
  apply rises_single; [discriminate|]; intros ? ?;
  repeat match goal with H : picks _ ?t |- _ => tryif is_var t then fail else inv H end.

Local Instance rises_preorder : PreOrder rises.
Proof. split; [now split | intros ? ? ? [] []; split; auto]. Qed.

Local Instance rises_plus : Proper (rises ==> rises ==> rises) Plus.
Proof.
  intros t t' [] r r' []. split; [intros g P; inv P; auto with lca|].
  intros a (b & c & ? & ? & ?)%holds_split. eapply holds_plus; eauto.
Qed.

Lemma rises_lam (U V : utype) t r : U ≡ V -> rises t r -> rises (Lam U t) (Lam V r).
Proof. intros ? []. by_picks. eauto using equiv_trans with lca. Qed.

Lemma rises_tlam t r : rises t r -> rises (TLam t) (TLam r).
Proof. intros []. by_picks. auto with lca. Qed.

Lemma rises_app t t' r r' : rises t t' -> rises r r' -> rises (App t r) (App t' r').
Proof. intros [] []. by_picks. auto with lca. Qed.

Lemma rises_tapp (U V : utype) t r : rises t r -> U ≡ V -> rises (t @ U) (r @ V).
Proof. intros [] ?. by_picks. eauto using equiv_trans with lca. Qed.

Lemma rises_zero t : rises 0 t.
Proof. by_picks. Qed.

Lemma rises_comm t r : rises (t + r) (r + t).
Proof.
  split; [intros g P; inv P; auto with lca|]. intros a (b & c & L & ? & ?)%holds_split.
  apply (holds_plus _ c b); auto. eapply less_trans; [exact L | apply less_ac, ac_comm].
Qed.

Lemma rises_assoc t r s : rises (t + (r + s)) (t + r + s).
Proof.
  split; [intros g P; inversion_clear P as [| | | | | |? ? ? Q]; [|inv Q]; auto with lca|].
  intros a (b & ? & L & ? & (c & d & ? & ? & ?)%holds_split)%holds_split.
  apply (holds_plus _ (b + c) d); auto using holds_sum.
  apply less_trans with (b + (c + d)); [eauto using less_trans with lca | apply less_ac, ac_assoc].
Qed.

Lemma rises_assoc' t r s : rises (t + r + s) (t + (r + s)).
Proof. now rewrite rises_comm, rises_assoc, rises_comm, rises_assoc, rises_comm. Qed.

Lemma rises_left t r : rises t (t + r).
Proof. split; auto with lca. intros a H. apply (holds_plus _ a 0); auto using holds_zero with lca. Qed.

Lemma rises_drop t : rises (t + 0) t.
Proof.
  split; [intros g P; now inv P|]. intros a (b & c & L & B & C%holds_less)%holds_split. revert B. apply holds_below.
  apply less_trans with (b + 0); [eauto using less_trans with lca | apply less_drop_zero].
Qed.

Local Hint Resolve rises_lam rises_tlam rises_app rises_tapp rises_comm rises_assoc rises_assoc' equiv_refl : rises.
Local Hint Extern 0 (rises ?t ?t) => reflexivity : rises.
Local Hint Extern 1 (rises (_ + _) (_ + _)) => apply rises_plus : rises.

(** A β-redex holds nothing, since what is picked is normal. *)
Lemma rises_B1 U t b r : basis b -> rises (App (Lam U t) b) r.
Proof. intro B. by_picks. edestruct H5; [reflexivity|]. now destruct H4. Qed.

Lemma rises_B2 t U r : rises (TLam t @ U) r.
Proof. by_picks. now edestruct H5. Qed.

Lemma rises_scale α t r : rises (α · t) r.
Proof. by_picks. Qed.

Lemma ac_rises t r : t ≈ r -> rises t r.
Proof. revert t r. apply ac_directed; auto using rises_scale with rises. intros. etransitivity; eassumption. Qed.

Lemma additive_rises t r : additive_step t r -> rises t r.
Proof.
  intros (ρ & Additive & u & u' & ->%ac_rises & S & <-%ac_rises).
  induction S; auto using rises_scale with rises.
  destruct H; auto using rises_drop, rises_B1, rises_B2; try (by_picks; now auto with lca); cbn in Additive;
    intuition discriminate.
Qed.

Lemma copies_unfold n t : rises (copies (S n) t) (t + copies n t).
Proof. destruct n; [apply rises_left | easy]. Qed.

Lemma copies_fold n t : rises (t + copies n t) (copies (S n) t).
Proof. destruct n; [apply rises_drop | easy]. Qed.

Lemma copies_rise m n t r : m <= n -> rises t r -> rises (copies m t) (copies n r).
Proof.
  intros L H. revert n L. induction m as [|m IH]; intros n L; [apply rises_zero|].
  destruct n; [lia|]. rewrite copies_unfold, <- copies_fold. apply rises_plus; auto with arith.
Qed.

Lemma copies_add m n t : rises (copies m t + copies n t) (copies (m + n) t).
Proof.
  induction m as [|m IH]; [now rewrite rises_comm, rises_drop|].
  rewrite copies_unfold, rises_assoc', IH. apply copies_fold.
Qed.

Lemma copies_mul m n t : rises (copies m (copies n t)) (copies (m * n) t).
Proof. induction m as [|m IH]; [easy|]. rewrite copies_unfold, IH. apply copies_add. Qed.

Lemma copies_plus n t r : rises (copies n (t + r)) (copies n t + copies n r).
Proof.
  induction n as [|n IH]; [apply rises_zero|]. rewrite copies_unfold, IH, <- !copies_fold. apply ac_rises.
  now rewrite <- !ac_assoc, (ac_assoc r), (ac_comm r), <- ac_assoc.
Qed.

Lemma copies_zero n : rises (copies n 0) 0.
Proof. induction n as [|n IH]; [easy | now rewrite copies_unfold, IH, rises_drop]. Qed.

Lemma picks_copies g n t : picks g (copies n t) <-> n <> 0%nat /\ picks g t.
Proof.
  induction n as [|[|n] IH]; [now split | now intuition|].
  split; [intro P; inv P | intros []; constructor]; intuition discriminate.
Qed.

Lemma σ_ac t r : t ≈ r -> rises (σ t) (σ r).
Proof.
  revert t r. apply (ac_directed (fun t r => rises (σ t) (σ r))); cbn [σ]; auto using copies_rise with rises.
  intros. etransitivity; eassumption.
Qed.

Lemma copies_floor_add α β t :
  rises (copies (N.to_nat (f α)) t + copies (N.to_nat (f β)) t) (copies (N.to_nat (f (α + β)%S)) t).
Proof. rewrite copies_add. apply copies_rise; [|easy]. pose proof (floor_add _ f α β). lia. Qed.

Lemma σ_root ρ t r : at_root ρ t r -> rises (σ t) (σ r).
Proof.
  destruct 1; cbn; auto using rises_drop, rises_B2, copies_zero, copies_plus, copies_floor_add;
    try (rewrite <- copies_floor_add); rewrite ?floor_zero, ?floor_one; try reflexivity.
  all: try (by_picks; now auto with lca).
  - rewrite copies_mul. apply copies_rise; [|easy]. pose proof (floor_mul _ f α β). lia.
  - apply rises_single; [discriminate|]. intros g P. inv P. rewrite picks_copies in *. intuition auto with lca.
  - apply rises_single; [discriminate|]. intros g P. inv P. rewrite picks_copies in *. intuition auto with lca.
  - apply rises_B1. now destruct b.
  - apply rises_single; [discriminate|]. intros g P. inv P. rewrite picks_copies in *. intuition auto with lca.
Qed.

Theorem σ_steps t r : t ⟶* r -> rises (σ t) (σ r).
Proof.
  induction 1 as [|t t' r (ρ & u & u' & E & S & E') _ IH]; [now apply σ_ac|].
  rewrite (σ_ac _ _ E), <- IH, <- (σ_ac _ _ E'). clear -S.
  induction S; cbn [σ]; eauto using σ_root, copies_rise with rises.
Qed.

Theorem additive_steps t r : many additive_step t r -> rises t r.
Proof. induction 1; [now apply ac_rises | etransitivity; eauto using additive_rises]. Qed.

End Approximants.
