(** Terms with named variables and rational scalars, as certificates write them, and what a
    statement about them means. Coq's own binders do the naming: a term is a function from the
    number of binders around it to the term with de Bruijn indices. *)

From Coq Require Export BinPos BinNat.
From LCA Require Export RuleNames.
From LCA Require Import Claims Rationals.

Local Existing Instance rational.

Record named_unit := { unit_at : nat -> utype }.
Record named_type := { type_at : nat -> type }.
Record named_term := { term_at : nat -> nat -> term }.
Inductive literal := Literal (p : N) (q : positive).
Inductive assumptions := nothing | assume (Γ : assumptions) (x : named_term) (U : named_unit).

(** The free variables. Different numbers give different variables. *)
Definition variable (x : nat) := {| term_at n _ := Var (n + x) |}.
Definition type_variable (X : nat) := {| unit_at k := TVar (k + X) |}.

Module Named.
Definition bound (level : nat) := {| term_at n _ := Var (n - S level) |}.
Definition bound_type (level : nat) := {| unit_at k := TVar (k - S level) |}.

Definition unit U := {| type_at k := Unit (unit_at U k) |}.
Definition tplus T R := {| type_at k := TPlus (type_at T k) (type_at R k) |}.
Definition tzero := {| type_at _ := TZero |}.
Definition times (n : N) T := {| type_at k := Times n (type_at T k) |}.
Definition arrow U T := {| unit_at k := Arrow (unit_at U k) (type_at T k) |}.
Definition all T := {| unit_at k := All (type_at (T (bound_type k)) (S k)) |}.

Definition lam U t := {| term_at n k := Lam (unit_at U k) (term_at (t (bound n)) (S n) k) |}.
Definition tlam t := {| term_at n k := TLam (term_at (t (bound_type k)) n (S k)) |}.
Definition app t r := {| term_at n k := App (term_at t n k) (term_at r n k) |}.
Definition tapp t U := {| term_at n k := TApp (term_at t n k) (unit_at U k) |}.
Definition zero := {| term_at _ _ := Zero |}.
Definition scale '(Literal p q) t := {| term_at n k := Scale (fraction p q) (term_at t n k) |}.
Definition plus t r := {| term_at n k := Plus (term_at t n k) (term_at r n k) |}.

Definition read (n : Number.uint) : option literal :=
  match n with Number.UIntDecimal d => Some (Literal (N.of_uint d) 1) | _ => None end.
Definition show (α : literal) : option Number.uint :=
  match α with Literal p 1 => Some (Number.UIntDecimal (N.to_uint p)) | _ => None end.
End Named.

Definition term_of (t : named_term) : term := term_at t 0 0.
Definition type_named (T : named_type) : type := type_at T 0.

Fixpoint context_of (Γ : assumptions) (y : nat) : option utype :=
  match Γ with
  | nothing => None
  | assume Γ x U =>
      match term_of x with
      | Var x => if Nat.eqb x y then Some (unit_at U 0) else context_of Γ y
      | _ => context_of Γ y
      end
  end.

Module Fact.
Section Facts.
Context {Rs : rules rational}.
Definition step_by ρ t r := step_by ρ (term_of t) (term_of r).
Definition steps t r := term_of t ⟶* term_of r.
Definition ac t r := term_of t ≈ term_of r.
Definition normal t := normal (term_of t).
Definition joinable t r := joinable (term_of t) (term_of r).
Definition reaches_only t L := forall s, term_of t ⟶* s -> exists r, In r L /\ s ≈ term_of r.
Definition typing Γ t T := context_of Γ ⊢ term_of t : type_named T.
Definition untypable Γ t := forall T, ~ context_of Γ ⊢ term_of t : T.
Definition equivalent T R := type_named T ≡ type_named R.
Definition preceq T R := type_named T ≼ type_named R.
End Facts.
End Fact.

(** [Import PaperRules] or [Import RepairedRules] says which rules the statements are about. *)
Module PaperRules. #[export] Existing Instance paper. End PaperRules.
Module RepairedRules. #[export] Existing Instance repaired. End RepairedRules.

Declare Scope literal_scope.
Declare Scope named_type_scope.
Declare Scope named_scope.
Delimit Scope literal_scope with literal.
Delimit Scope named_type_scope with named_type.
Delimit Scope named_scope with named.
Bind Scope named_type_scope with named_type named_unit.
Bind Scope named_scope with named_term.

Coercion Named.unit : named_unit >-> named_type.
Coercion Named.app : named_term >-> Funclass.

Number Notation literal Named.read Named.show : literal_scope.
Notation "p / q" := (Literal p%N q%positive) : literal_scope.

Notation "0" := Named.tzero : named_type_scope.
Notation "T + R" := (Named.tplus T%named_type R%named_type) : named_type_scope.
Notation "n · T" := (Named.times n%N T%named_type) : named_type_scope.
Notation "U → T" := (Named.arrow U%named_type T%named_type) (at level 60, right associativity) : named_type_scope.
Notation "∀ X , T" := (Named.all (fun X : named_unit => T%named_type : named_type))
  (at level 200, X name) : named_type_scope.

Notation "0" := Named.zero : named_scope.
Notation "t + r" := (Named.plus t%named r%named) : named_scope.
Notation "α · t" := (Named.scale α%literal t%named) : named_scope.
Notation "t @ U" := (Named.tapp t%named U%named_type) (at level 29, U at level 9, left associativity) : named_scope.
Notation "'λ' x : U , t" := (Named.lam U%named_type (fun x : named_term => t%named))
  (at level 200, x name) : named_scope.
Notation "'Λ' X , t" := (Named.tlam (fun X : named_unit => t%named)) (at level 200, X name) : named_scope.

Notation "∅" := nothing : named_scope.
Notation "Γ ; x : U" := (assume Γ x U%named_type)
  (at level 68, x at level 0, U at level 67, left associativity) : named_scope.

Notation "t ⟶[ ρ ] r" := (Fact.step_by ρ t r) (at level 70) : named_scope.
Notation "t ⟶* r" := (Fact.steps t r) (at level 70) : named_scope.
Notation "t ≈ r" := (Fact.ac t r) (at level 70) : named_scope.
Notation "Γ ⊢ t : T" := (Fact.typing Γ t T) (at level 70, t at level 69, T at level 69) : named_scope.
Notation "T ≡ R" := (Fact.equivalent T R) (at level 70) : named_scope.
Notation "T ≼ R" := (Fact.preceq T R) (at level 70) : named_scope.
Notation normal := Fact.normal.
Notation joinable := Fact.joinable.
Notation reaches_only := Fact.reaches_only.
Notation untypable := Fact.untypable.

Open Scope named_scope.
