(** Table 1 of the paper: types and terms.

    Variables are de Bruijn indices. Term variables count the λs around them, and type
    variables the Λs and ∀s. One grammar serves every rule set, so it is wider than the
    paper's in two ways: ∀ takes any type, and [n.T] is a constructor, not an abbreviation. *)

From Coq Require Export List.
From LCA Require Export Semiring.
Export ListNotations.

Class signature := { scalar : semiring; weight : semiring }.

Declare Scope ty_scope.
Declare Scope tm_scope.
Delimit Scope ty_scope with ty.
Delimit Scope tm_scope with tm.

Inductive type {Sg : signature} :=
| Unit (U : utype)
| TPlus (T R : type)
| TZero
| Times (n : weight) (T : type)
with utype {Sg : signature} :=
| TVar (X : nat)
| Arrow (U : utype) (T : type)
| All (T : type).

Coercion Unit : utype >-> type.
Bind Scope ty_scope with type utype.
Arguments Unit {_} _%ty.
Arguments TPlus {_} (_ _)%ty.
Arguments Times {_} _%S _%ty.
Arguments Arrow {_} (_ _)%ty.
Arguments All {_} _%ty.

Inductive term {Sg : signature} :=
| Var (x : nat)
| Lam (U : utype) (t : term)
| TLam (t : term)
| App (t r : term)
| TApp (t : term) (U : utype)
| Zero
| Scale (α : scalar) (t : term)
| Plus (t r : term).

Bind Scope tm_scope with term.
Arguments Lam {_} _%ty _%tm.
Arguments TLam {_} _%tm.
Arguments App {_} (_ _)%tm.
Arguments TApp {_} _%tm _%ty.
Arguments Scale {_} _%S _%tm.
Arguments Plus {_} (_ _)%tm.

Definition basis {Sg : signature} (t : term) : Prop :=
  match t with Var _ | Lam _ _ | TLam _ => True | _ => False end.

Reserved Notation "α · t" (at level 45, right associativity).

Notation "0" := TZero : ty_scope.
Notation "T + R" := (TPlus T R) : ty_scope.
Notation "n · T" := (Times n T) : ty_scope.
Notation "U → T" := (Arrow U T) (at level 60, right associativity) : ty_scope.

Notation "0" := Zero : tm_scope.
Notation "t + r" := (Plus t r) : tm_scope.
Notation "α · t" := (Scale α t) : tm_scope.
Notation "t @ U" := (TApp t U) (at level 29, U at level 9, left associativity) : tm_scope.

(** [Σ l f] is the sum of [f i] for each [i] in [l]. *)
Fixpoint Σ {Sg : signature} {I} (l : list I) (f : I -> type) : type :=
  match l with [] => 0 | i :: l => f i + Σ l f end%ty.
Arguments Σ {_ _} _ _%ty.
