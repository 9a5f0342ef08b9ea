(** What the paper claims, as properties of a rule set. *)

From LCA Require Export Typing Reduction Additive.

(** Theorem 3.1. *)
Definition subject_reduction {Sg} (Rs : rules Sg) : Prop :=
  forall Γ t t' T, Γ ⊢ t : T -> t ⟶ t' -> exists R, Γ ⊢ t' : R /\ T ≼ R.

(** Theorem 3.2. *)
Definition strong_normalisation {Sg} (Rs : rules Sg) : Prop :=
  forall Γ t T, Γ ⊢ t : T -> SN t.

(** Corollary 3.3. *)
Definition confluence {Sg} (Rs : rules Sg) : Prop :=
  forall Γ t T r u, Γ ⊢ t : T -> t ⟶* r -> t ⟶* u -> joinable r u.

(** The proof of that corollary assumes this, of all terms, typed or not. *)
Definition local_confluence {Sg} (Rs : rules Sg) : Prop :=
  forall t r u, t ⟶ r -> t ⟶ u -> joinable r u.

Definition normal_form {Sg} {Rs : rules Sg} (one : term -> term -> Prop) (t n : term) : Prop :=
  many one t n /\ forall n', ~ one n n'.

(** Theorem 4.1, the left square of Figure 1: σ(t)↓A ⊑ σ(t↓)↓A. *)
Definition abstraction {K} (Rs : rules (over K naturals)) : Prop :=
  forall Γ t T n a b, Γ ⊢ t : T ->
    normal_form step t n ->
    normal_form additive_step (σ t) a ->
    normal_form additive_step (σ n) b ->
    a ⊑ b.
