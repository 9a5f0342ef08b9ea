(** A type under each of the other weightings, from the rules themselves. *)

From Coq Require Qcanon.
From LCA Require Import Claims Rationals Decide.

Local Notation Γ := (Some (TVar 0) .: fun _ => None).
Local Notation x := (Var 0).
Local Notation X := (TVar 0).
Local Ltac derive :=
  eapply Eq; [apply plus_I; apply s_I, ax; reflexivity | apply equiv_test_true; vm_compute; reflexivity].

Section Interval.
Local Instance interval_signature : signature := over nonnegative intervals.
Local Instance interval : rules interval_signature := interval_rules rational_floor rational_ceiling.

Example interval_type : Γ ⊢ fraction 9 10 · x + fraction 11 10 · x : (1, 3)%N · X.
Proof. derive. Qed.

Example interval_narrows : (1, 3)%N · X ≼ (2, 2)%N · X.
Proof. now apply Sub_Wk. Qed.
End Interval.

Definition minus_one : rationals := Qcanon.Qcopp (@one rationals).

Section Truth.
Local Instance truth_signature : signature := over rationals truth_values.
Local Instance truth : rules truth_signature := truth_rules rationals.

Example truth_type : Γ ⊢ (1 + 1) · x + minus_one · x : X.
Proof. derive. Qed.
End Truth.

Section Exact.
Local Instance exact_signature : signature := over rationals rationals.
Local Instance exact : rules exact_signature := exact_rules rationals.

Example exact_type : Γ ⊢ 1 · x + minus_one · x : 0 · X.
Proof. derive. Qed.
End Exact.
