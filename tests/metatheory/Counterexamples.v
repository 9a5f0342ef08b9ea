(** The six terms that break the paper's theorems, with their types and steps under its rules. *)

From LCA Require Import Certificate.
Import PaperRules.

Definition U := type_variable 0.
Definition V := type_variable 1.
Definition B := type_variable 2.
Definition b := variable 0.
Definition v := variable 1.
Definition Γ := ∅; b : B; v : V.

(** →E wants exactly [U → U], and the argument has become more precise. *)
Definition lost_type := (λ f : U → U, f) (λ x : U, 9/10 · x + 11/10 · x).
Definition lost_type' := (λ f : U → U, f) (λ x : U, 2 · x).

Example lost_type_steps : Γ ⊢ lost_type : U → U /\ lost_type ⟶[F1] lost_type' /\ untypable Γ lost_type'.
Proof. certify. Qed.

(** ∀I wants a unit type. *)
Definition lost_unit := Λ X, 9/10 · (λ x : X, x) + 11/10 · (λ x : X, x).
Definition lost_unit' := Λ X, 2 · (λ x : X, x).

Example lost_unit_steps : Γ ⊢ lost_unit : (∀ X, X → X) /\ lost_unit ⟶[F1] lost_unit' /\ untypable Γ lost_unit'.
Proof. certify. Qed.

(** The floor erased V. *)
Definition lost_argument := (λ x : U, x) (1/2 · v).
Definition lost_argument' := 1/2 · (λ x : U, x) v.

Example lost_argument_steps :
  Γ ⊢ lost_argument : 0 /\ lost_argument ⟶[A4] lost_argument' /\ untypable Γ lost_argument'.
Proof. certify. Qed.

Definition w := λ x : U, (1/2 · x + 1/2 · x) x.
Definition typed_loop := (1/2 · w + 1/2 · w) w.

Example typed_loop_steps :
  Γ ⊢ typed_loop : 0 /\ typed_loop ⟶[F1] (1 · w) w /\ (1 · w) w ⟶[E3] w w /\ w w ⟶[B1] typed_loop.
Proof. certify. Qed.

(** From [2·Y] the total weight of b stays whole. From [1/2·b + 2·Y] it never is. *)
Definition d := λ x : U, b + 2 · (1/2 · x) x.
Definition Y := (1/2 · d) d.
Definition typed_divergence := Y + Y.

Example typed_divergence_left : Γ ⊢ typed_divergence : 0 /\ typed_divergence ⟶[F3] 2 · Y.
Proof. certify. Qed.

Example typed_divergence_right :
  typed_divergence ⟶[A3] 1/2 · d d + Y /\
  1/2 · d d + Y ⟶[B1] 1/2 · (b + 2 · Y) + Y /\
  1/2 · (b + 2 · Y) + Y ⟶[E6] 1/2 · b + 1/2 · 2 · Y + Y /\
  1/2 · b + 1/2 · 2 · Y + Y ⟶[E5] 1/2 · b + 1 · Y + Y /\
  1/2 · b + 1 · Y + Y ⟶[F2] 1/2 · b + 2 · Y.
Proof. certify. Qed.

Example typed_divergence_reaches : typed_divergence ⟶* 1/2 · b + 2 · Y.
Proof. follow typed_divergence_right. Qed.

(** No rule takes a scalar out of a type application, while σ of this term goes on to [λx:U. x]. *)
Definition id := Λ X, λ x : X, x.
Definition stuck_instance := (9/10 · id + 11/10 · id) @ U.

Example stuck_instance_steps :
  Γ ⊢ stuck_instance : U → U /\ stuck_instance ⟶[F1] (2 · id) @ U /\ normal ((2 · id) @ U).
Proof. certify. Qed.

Example stuck_instance_abstraction : (0 + id) @ U ⟶[E1] id @ U /\ id @ U ⟶[B2] (λ x : U, x) /\ normal (λ x : U, x).
Proof. certify. Qed.

(** The repaired rules keep a type for three of them, and give none to the others. *)
Import RepairedRules.

Example repaired_verdicts :
  Γ ⊢ lost_type' : U → U /\
  Γ ⊢ lost_unit' : (∀ X, 2 · (X → X)) /\
  Γ ⊢ (2 · id) @ U : 2 · (U → U) /\ (2 · id) @ U ⟶[T2] 2 · id @ U /\
  untypable Γ lost_argument /\ untypable Γ typed_loop /\ untypable Γ typed_divergence.
Proof. certify. Qed.
