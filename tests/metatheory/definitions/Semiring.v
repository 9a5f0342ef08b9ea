(** Commutative semirings: the scalars of terms, and the weights of types. *)

From Coq Require Export Bool Ring.

(** If 1 = 0, then [1.x] reduces to both [x] and [0]. Classically every set has a
    test for equality; asking for one here spares the proofs an axiom. *)
Record semiring := {
  carrier :> Type;
  zero : carrier;
  one : carrier;
  add : carrier -> carrier -> carrier;
  mul : carrier -> carrier -> carrier;
  laws : semi_ring_theory zero one add mul eq;
  nontrivial : one <> zero;
  equal : carrier -> carrier -> bool;
  equalP : forall a b, reflect (a = b) (equal a b) }.

Arguments zero {_}.
Arguments one {_}.
Arguments add {_}.
Arguments mul {_}.
Arguments equal {_}.
Arguments equalP {_}.

Declare Scope semiring_scope.
Delimit Scope semiring_scope with S.
Bind Scope semiring_scope with carrier.
Notation "0" := zero : semiring_scope.
Notation "1" := one : semiring_scope.
Infix "+" := add : semiring_scope.
Infix "*" := mul : semiring_scope.
Arguments add {_} (_ _)%S.
Arguments mul {_} (_ _)%S.
Arguments equal {_} (_ _)%S.
Arguments equalP {_} (_ _)%S.
