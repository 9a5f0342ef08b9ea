(** The lemmas behind [certify] and [follow]. *)

From LCA Require Import Notation.
From LCA Require Import Rationals StepTest NormalTest ReductTest TypeTest Normalisation Confluence.
Local Close Scope named_scope.

Section Negations.
Context {Sg} {Rs : rules Sg}.

Lemma not_ac t r : negb (ac_test t r) = true -> ~ t ≈ r.
Proof. now destruct (ac_testP t r). Qed.

Lemma not_equivalent T R : negb (equiv_test T R) = true -> ~ T ≡ R.
Proof. now destruct (equiv_testP T R). Qed.

Lemma normal_steps t r : Reduction.normal t -> t ⟶* r -> t ≈ r.
Proof. intros N H. destruct H as [|t t' r H]; [easy | now destruct (N t')]. Qed.

End Negations.

Lemma not_preceq {K} repair (f : floor K) T R :
  negb (possible_test repair f T R) = true -> ~ @preceq _ (floor_rules repair f) T R.
Proof. intros N H%possible_test_complete. now rewrite H in N. Qed.

Section Paths.
Context {Rs : rules rational}.

Lemma steps_first ρ t r s : Fact.step_by ρ t r -> Fact.steps r s -> Fact.steps t s.
Proof. intro H. apply many_more. now exists ρ. Qed.

Lemma steps_done t r : ac_test (term_of t) (term_of r) = true -> Fact.steps t r.
Proof. intro. now apply many_none, ac_test_true. Qed.

Lemma join_left ρ t t' r : Fact.step_by ρ t t' -> Fact.joinable t' r -> Fact.joinable t r.
Proof. intros H (s & T & ?). exists s. split; auto. exact (many_more _ _ _ _ (ex_intro _ ρ H) T). Qed.

Lemma join_right ρ t r r' : Fact.step_by ρ r r' -> Fact.joinable t r' -> Fact.joinable t r.
Proof. intros H J%joinable_sym. apply joinable_sym, (join_left _ _ _ _ H J). Qed.

Lemma join_done t r : ac_test (term_of t) (term_of r) = true -> Fact.joinable t r.
Proof. exists (term_of r). split; [now apply steps_done | easy]. Qed.

(** t and r have normal forms that differ. *)
Definition differ t r : Prop :=
  exists n m, Fact.steps t n /\ Fact.steps r m /\ Fact.normal n /\ Fact.normal m /\ ~ Fact.ac n m.

Lemma differ_left ρ t t' r : Fact.step_by ρ t t' -> differ t' r -> differ t r.
Proof. intros H (n & m & ?). exists n, m. intuition eauto using steps_first. Qed.

Lemma differ_right ρ t r r' : Fact.step_by ρ r r' -> differ t r' -> differ t r.
Proof. intros H (n & m & ?). exists n, m. intuition eauto using steps_first. Qed.

Lemma differ_done t r :
  normal_test (term_of t) && normal_test (term_of r) && negb (ac_test (term_of t) (term_of r)) = true -> differ t r.
Proof.
  intros [[?%normal_test_sound ?%normal_test_sound]%andb_true_iff ?%not_ac]%andb_true_iff.
  exists t, r. now unfold Fact.steps.
Qed.

Definition normalises t : Prop := SN (term_of t).

Lemma normal_normalises t : normal_test (term_of t) = true -> normalises t.
Proof. intros N%normal_test_sound. constructor. now intros t' ?%N. Qed.

(** A term that normalises keeps its normal form, however it is reduced. *)
Lemma apart t r : normalises t -> normalises r -> differ t r -> ~ Fact.joinable t r.
Proof.
  intros St Sr (n & m & Tn & Rm & Nn & Nm & Apart) (s & Ts & Rs'). apply Apart. unfold Fact.ac.
  destruct (newman _ St _ _ Tn Ts) as (j & <-%(normal_steps _ _ Nn) & Sn). rewrite Sn in Rs'.
  destruct (newman _ Sr _ _ Rm Rs') as (k & ->%(normal_steps _ _ Nm) & Nk). now apply normal_steps.
Qed.

Lemma reaches_only_sound t L :
  (let M := map term_of L in listed M (term_of t) && closed_test M) = true -> Fact.reaches_only t L.
Proof.
  intros [I C]%andb_true_iff s Steps.
  apply (closed_test_sound _ _ _ C Steps), listed_spec in I as (? & (r & <- & ?)%in_map_iff & ?). now exists r.
Qed.

Lemma disjoint_apart t r L M : Fact.reaches_only t L /\ Fact.reaches_only r M ->
  (let M := map term_of M in forallb (fun u => negb (listed M (term_of u))) L) = true -> ~ Fact.joinable t r.
Proof.
  cbn zeta. rewrite forallb_forall. intros [Left Right] H (s & (u & I%H & U)%Left & (v & ? & V)%Right).
  apply negb_true_iff, not_true_iff_false in I. apply I, listed_spec. exists (term_of v).
  split; [now apply in_map | now rewrite <- U].
Qed.

End Paths.

Lemma typed_normalises Γ t T : @Fact.typing repaired Γ t T -> @normalises repaired t.
Proof. exact (typed_SN (Rs := repaired) eq_refl _ _ _). Qed.
