(* Two terms with a common reduct. *)
From LCA Require Import Certificate.
Import PaperRules.

Definition x := variable 0.
Definition y := variable 1.

Definition t0 := 2 · (x + y).
Definition t1 := 2 · x + 2 · y.

Definition r0 := y + x + y + x.
Definition r1 := 2 · y + x + x.
Definition r2 := 2 · y + 2 · x.

Theorem steps :
  t0 ⟶[E6] t1 /\
  r0 ⟶[F3] r1 /\
  r1 ⟶[F3] r2 /\
  t1 ≈ r2.
Proof. certify. Qed.

Corollary join : joinable t0 r0.
Proof. follow steps. Qed.
