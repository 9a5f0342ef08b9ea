(* A reduction to normal form, with the type of each term. *)
From LCA Require Import Certificate.
Import RepairedRules.

Definition U := type_variable 0.
Definition a := variable 0.
Definition Γ := ∅; a : U.

Definition id := Λ X, λ x : X, x.

Definition t0 := ((9/10 · id + 11/10 · id) @ U) a.
Definition t1 := ((2 · id) @ U) a.
Definition t2 := (2 · id @ U) a.
Definition t3 := 2 · (id @ U) a.
Definition t4 := 2 · (λ x : U, x) a.
Definition t5 := 2 · a.

Theorem trace :
  Γ ⊢ t0 : U /\
  t0 ⟶[F1] t1 /\ Γ ⊢ t1 : 2 · U /\
  t1 ⟶[T2] t2 /\ Γ ⊢ t2 : 2 · U /\
  t2 ⟶[A3] t3 /\ Γ ⊢ t3 : 2 · U /\
  t3 ⟶[B2] t4 /\ Γ ⊢ t4 : 2 · U /\
  t4 ⟶[B1] t5 /\ Γ ⊢ t5 : 2 · U /\
  normal t5.
Proof. certify. Qed.

Corollary reduces : t0 ⟶* t5.
Proof. follow trace. Qed.
