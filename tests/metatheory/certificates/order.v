(* A matching that a greedy choice misses, and one that does not exist. *)
From LCA Require Import Certificate.
Import PaperRules.

Definition U := type_variable 0.
Definition X := type_variable 1.
Definition Y := type_variable 2.

Theorem holds : (U → X) + (U → Y) ≼ (U → X + Y) + (U → 2 · X).
Proof. certify. Qed.

Theorem fails : ~ (U → X) + 2 · (U → Y) ≼ (U → X + Y) + 5 · (U → 2 · X).
Proof. certify. Qed.
