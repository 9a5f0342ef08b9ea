(** The lemmas behind [certify] and [follow]. *)

From LCA Require Import Rationals StepTest NormalTest TypeTest Normalisation Confluence.

Section Facts.
Context {Sg} {Rs : rules Sg}.

Lemma steps_first ρ t r s : step_by ρ t r -> r ⟶* s -> t ⟶* s.
Proof. intro H. apply many_more. now exists ρ. Qed.

Lemma steps_done t r : ac_test t r = true -> t ⟶* r.
Proof. intro. now apply many_none, ac_test_true. Qed.

Lemma join_left ρ t t' r : step_by ρ t t' -> joinable t' r -> joinable t r.
Proof. intros H (s & ? & ?). exists s. eauto using steps_first. Qed.

Lemma join_right ρ t r r' : step_by ρ r r' -> joinable t r' -> joinable t r.
Proof. eauto using join_left, joinable_sym. Qed.

Lemma join_done t r : ac_test t r = true -> joinable t r.
Proof. exists r. split; [now apply steps_done | easy]. Qed.

Lemma normal_steps t r : normal t -> t ⟶* r -> t ≈ r.
Proof. intros N H. destruct H as [|t t' r H]; [easy | now destruct (N t')]. Qed.

Lemma normal_SN t : normal t -> SN t.
Proof. intro N. constructor. now intros t' ?%N. Qed.

Lemma SN_steps t r : t ⟶* r -> SN t -> SN r.
Proof. induction 1 as [t r E|]; intros [N]; auto. constructor. intro s. rewrite <- E. apply N. Qed.

(** A term that normalises keeps its normal form, however it is reduced. *)
Lemma apart t r n m :
  SN t -> SN r -> t ⟶* n -> r ⟶* m -> normal n -> normal m -> ac_test n m = false -> ~ joinable t r.
Proof.
  intros St Sr Tn Rm Nn Nm Differ (s & Ts & Rs'). destruct (ac_testP n m) as [|Apart]; [easy|]. apply Apart.
  destruct (newman _ St _ _ Tn Ts) as (j & <-%(normal_steps _ _ Nn) & Sn). rewrite Sn in Rs'.
  destruct (newman _ Sr _ _ Rm Rs') as (k & ->%(normal_steps _ _ Nm) & Nk). now apply normal_steps.
Qed.

Lemma not_ac t r : negb (ac_test t r) = true -> ~ t ≈ r.
Proof. now destruct (ac_testP t r). Qed.

Lemma not_equivalent T R : negb (equiv_test T R) = true -> ~ T ≡ R.
Proof. now destruct (equiv_testP T R). Qed.

End Facts.

Lemma not_preceq {K} repair (f : floor K) T R :
  negb (possible_test repair f T R) = true -> ~ @preceq _ (floor_rules repair f) T R.
Proof. intros N H%possible_test_complete. now rewrite H in N. Qed.
