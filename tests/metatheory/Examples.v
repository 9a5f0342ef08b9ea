(** The paper's own examples, typed and reduced by the definitions here. *)

From LCA Require Import Certificate.
Import PaperRules.

Definition U := type_variable 0.
Definition T := type_variable 1.
Definition R := type_variable 2.
Definition b1 := variable 0.
Definition b2 := variable 1.
Definition t := variable 2.
Definition r := variable 3.
Definition Γ := ∅; b1 : U; b2 : U; t : T; r : R.

(** Section 1: a function is linear in its argument. *)
Definition δ := λ x : U, x x.

Example linear_argument :
  δ (2 · b1 + 3 · b2) ⟶[A2] δ (2 · b1) + δ (3 · b2) /\
  δ (2 · b1) + δ (3 · b2) ⟶[A4] 2 · δ b1 + δ (3 · b2) /\
  2 · δ b1 + δ (3 · b2) ⟶[A4] 2 · δ b1 + 3 · δ b2 /\
  2 · δ b1 + 3 · δ b2 ⟶[B1] 2 · b1 b1 + 3 · δ b2 /\
  2 · b1 b1 + 3 · δ b2 ⟶[B1] 2 · b1 b1 + 3 · b2 b2 /\
  normal (2 · b1 b1 + 3 · b2 b2).
Proof. certify. Qed.

(** Section 1: the term that breaks confluence has no type. *)
Definition Y := (λ x : U, b1 + x x) (λ x : U, b1 + x x).

Example untyped_divergence :
  Y + Y ⟶[F3] 2 · Y /\ Y + Y ⟶[B1] b1 + Y + Y /\ b1 + Y + Y ⟶[F3] b1 + 2 · Y /\ untypable Γ (Y + Y).
Proof. certify. Qed.

(** Section 2: the example of →E. *)
Definition f := λ x : U, t.
Definition g := λ y : U, r.

Example arrow_elimination :
  Γ ⊢ f + g : (U → T) + (U → R) /\
  Γ ⊢ b1 + b2 : U + U /\
  Γ ⊢ (f + g) (b1 + b2) : T + T + R + R /\
  (f + g) (b1 + b2) ⟶[A1] f (b1 + b2) + g (b1 + b2) /\
  f (b1 + b2) + g (b1 + b2) ⟶[A2] f b1 + f b2 + g (b1 + b2) /\
  f b1 + f b2 + g (b1 + b2) ⟶[A2] f b1 + f b2 + g b1 + g b2 /\
  Γ ⊢ f b1 + f b2 + g b1 + g b2 : T + T + R + R.
Proof. certify. Qed.

(** Section 2: [n.T] is a sum, and →E takes a sum only if its summands have one type. *)
Example sums : 3 · T ≡ T + T + T /\ 0 · T ≡ 0 /\ ~ T + T ≡ T /\ untypable Γ (f (b1 + t)).
Proof. certify. Qed.

Example polymorphism :
  Γ ⊢ (Λ X, λ x : X, x) : (∀ X, X → X) /\ (Λ X, λ x : X, x) @ U ⟶[B2] (λ x : U, x).
Proof. certify. Qed.

(** Section 3.1: a type grows as its term reduces, and no summand disappears. *)
Example imprecise_type :
  Γ ⊢ 9/10 · t + 11/10 · t : T /\ 9/10 · t + 11/10 · t ⟶[F1] 2 · t /\ Γ ⊢ 2 · t : T + T /\
  T ≼ T + T /\ T ≼ T + R /\ ~ T + R ≼ T.
Proof. certify. Qed.

(** The repair types these in the same way. Its order differs. *)
Import RepairedRules.

Example repaired_types :
  Γ ⊢ (f + g) (b1 + b2) : T + T + R + R /\ Γ ⊢ 9/10 · t + 11/10 · t : T /\ Γ ⊢ 1/2 · t : 0 · T /\
  ~ 0 · T ≡ 0 /\ T + 0 · R ≼ T + R /\ T + 0 · R ≼ T /\ ~ T ≼ T + R.
Proof. certify. Qed.
