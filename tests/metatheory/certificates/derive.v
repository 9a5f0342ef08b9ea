(* A term that has a type, and one that has none. *)
From LCA Require Import Certificate.
Import PaperRules.

Definition U := type_variable 0.
Definition V := type_variable 1.
Definition f := variable 0.
Definition a := variable 1.
Definition Γ := ∅; f : U → V; a : U.

Definition Bool : named_unit := ∀ X, X → X → X.
Definition true := Λ X, λ x : X, λ y : X, x.

Theorem typed : Γ ⊢ (1000000000000 · f + (λ x : U, true)) (5/2 · a) : 2000000000000 · V + 2 · Bool.
Proof. certify. Qed.

Theorem untyped : untypable Γ (f (f a)).
Proof. certify. Qed.
