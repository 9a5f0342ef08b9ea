(* Two terms with no common reduct: each has a type, and their normal forms differ. *)
From LCA Require Import Certificate.
Import RepairedRules.

Definition U := type_variable 0.
Definition a := variable 0.
Definition Γ := ∅; a : U.

Definition t0 := (λ x : U, x + x) a.
Definition t1 := a + a.
Definition t2 := 2 · a.

Definition r0 := 1 · a.
Definition r1 := a.

Theorem steps :
  Γ ⊢ t0 : 2 · U /\ t0 ⟶[B1] t1 /\ t1 ⟶[F3] t2 /\ normal t2 /\
  Γ ⊢ r0 : U /\ r0 ⟶[E3] r1 /\ normal r1.
Proof. certify. Qed.

Corollary apart : ~ joinable t0 r0.
Proof. follow steps. Qed.
