(* Two terms with no common reduct, and no normal form needed: all that each can reach is listed. *)
From LCA Require Import Certificate.
Import PaperRules.

Definition U := type_variable 0.
Definition x := variable 0.
Definition y := variable 1.
Definition w := λ z : U, z z.

Definition t0 := x + y + x + y.
Definition r0 := w w.

Theorem reducts :
  reaches_only t0 (t0 :: 2 · (x + y) :: 2 · x + y + y :: x + x + 2 · y :: 2 · x + 2 · y :: nil) /\
  reaches_only r0 (r0 :: nil).
Proof. certify. Qed.

Corollary apart : ~ joinable t0 r0.
Proof. follow reducts. Qed.
