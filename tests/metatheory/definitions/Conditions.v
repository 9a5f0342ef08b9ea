(** The words in which lca's manual describes ≼. Theorems.v shows that they agree with the rules. *)

From Coq Require Import Permutation.
From LCA Require Export Order.

Section Conditions.
Context {Sg} {Rs : rules Sg}.

(** Two unit types with one head, whose parts are related as ≼ asks. *)
Definition by_parts (rel : type -> type -> Prop) (U V : utype) : Prop :=
  match U, V with
  | TVar X, TVar Y => X = Y
  | Arrow U T, Arrow V R => rel V U /\ rel T R
  | All T, All R => rel T R
  | _, _ => False
  end.

(** The summands of a type, whatever their weights. *)
Fixpoint support (T : type) : list utype :=
  match T with
  | Unit U => [U]
  | TPlus T R => support T ++ support R
  | TZero => []
  | Times _ T => support T
  end.

(** The summands of a type, each as often as [count] says. *)
Fixpoint copies_in (count : weight -> nat) (T : type) : list utype :=
  match T with
  | Unit U => [U]
  | TPlus T R => copies_in count T ++ copies_in count R
  | TZero => []
  | Times n T => concat (repeat (copies_in count T) (count n))
  end.

(** Each of M is above one of L. *)
Definition each_above (L M : list utype) : Prop := forall V : utype, In V M -> exists U : utype, In U L /\ U ≼ V.

Definition supported (T R : type) : Prop := each_above (support T) (support R).

(** Each of L has one of M to itself. *)
Definition matched (rel : utype -> utype -> Prop) (L M : list utype) : Prop :=
  exists partners others, Permutation M (partners ++ others) /\ Forall2 rel L partners.

(** T and R are equal once summands of weight 0 are dropped, at every depth: the paper's ≡. *)
Definition equal_without_zeros (T R : type) : Prop :=
  @equivalent Sg {| is_repaired := false; weigh := weigh; below := below |} T R.

End Conditions.
