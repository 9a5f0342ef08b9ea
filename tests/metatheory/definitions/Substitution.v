(** Substitution that avoids capture, in the usual way for de Bruijn indices. *)

From LCA Require Export Syntax.

(** [a .: f] sends 0 to [a], and [n + 1] to [f n]. *)
Definition extend {A} (a : A) (f : nat -> A) (n : nat) : A :=
  match n with 0 => a | S n => f n end.
Infix ".:" := extend (at level 61, right associativity).

Definition lift (ξ : nat -> nat) : nat -> nat := 0 .: fun n => S (ξ n).

Section Substitution.
Context {Sg : signature}.

(** Unit types for type variables, in a type. *)

Fixpoint tren (ξ : nat -> nat) (T : type) : type :=
  match T with
  | Unit U => uren ξ U
  | TPlus T R => TPlus (tren ξ T) (tren ξ R)
  | TZero => TZero
  | Times n T => Times n (tren ξ T)
  end
with uren (ξ : nat -> nat) (U : utype) : utype :=
  match U with
  | TVar X => TVar (ξ X)
  | Arrow U T => Arrow (uren ξ U) (tren ξ T)
  | All T => All (tren (lift ξ) T)
  end.

Definition tup (δ : nat -> utype) : nat -> utype := TVar 0 .: fun X => uren S (δ X).

Fixpoint tsub (δ : nat -> utype) (T : type) : type :=
  match T with
  | Unit U => usub δ U
  | TPlus T R => TPlus (tsub δ T) (tsub δ R)
  | TZero => TZero
  | Times n T => Times n (tsub δ T)
  end
with usub (δ : nat -> utype) (U : utype) : utype :=
  match U with
  | TVar X => δ X
  | Arrow U T => Arrow (usub δ U) (tsub δ T)
  | All T => All (tsub (tup δ) T)
  end.

(** Makes room for a new type variable. *)
Definition tshift (X : nat) : utype := TVar (S X).

(** Unit types for type variables, in a term. *)

Fixpoint inst (δ : nat -> utype) (t : term) : term :=
  match t with
  | Var x => Var x
  | Lam U t => Lam (usub δ U) (inst δ t)
  | TLam t => TLam (inst (tup δ) t)
  | App t r => App (inst δ t) (inst δ r)
  | TApp t U => TApp (inst δ t) (usub δ U)
  | Zero => Zero
  | Scale α t => Scale α (inst δ t)
  | Plus t r => Plus (inst δ t) (inst δ r)
  end.

(** Terms for term variables. *)

Fixpoint ren (ξ : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (ξ x)
  | Lam U t => Lam U (ren (lift ξ) t)
  | TLam t => TLam (ren ξ t)
  | App t r => App (ren ξ t) (ren ξ r)
  | TApp t U => TApp (ren ξ t) U
  | Zero => Zero
  | Scale α t => Scale α (ren ξ t)
  | Plus t r => Plus (ren ξ t) (ren ξ r)
  end.

Definition up (θ : nat -> term) : nat -> term := Var 0 .: fun x => ren S (θ x).

Fixpoint sub (θ : nat -> term) (t : term) : term :=
  match t with
  | Var x => θ x
  | Lam U t => Lam U (sub (up θ) t)
  | TLam t => TLam (sub (fun x => inst tshift (θ x)) t)
  | App t r => App (sub θ t) (sub θ r)
  | TApp t U => TApp (sub θ t) U
  | Zero => Zero
  | Scale α t => Scale α (sub θ t)
  | Plus t r => Plus (sub θ t) (sub θ r)
  end.

End Substitution.

(** The paper's t[b/x], t[U/X] and T[U/X], where x or X is the innermost variable. *)
Notation subst t b := (sub (b .: Var) t).
Notation subst_type t U := (inst (U .: TVar) t).
Notation instance T U := (tsub (U .: TVar) T).
