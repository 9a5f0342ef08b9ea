(** What a rule set chooses. Weightings.v makes the choices that lca offers. *)

From LCA Require Export Syntax.

Class rules (Sg : signature) := {
  (** [false] for the paper's tables, [true] for the repaired ones. *)
  is_repaired : bool;
  (** The weight of a scalar in sI. The paper has ⌊α⌋. *)
  weigh : scalar -> weight;
  (** The order on weights in Sub-Wk. The paper has ≤. *)
  below : weight -> weight -> Prop }.

Arguments weigh {_ _} _%S.
Arguments below {_ _} (_ _)%S.

Notation Paper := (is_repaired = false).
Notation Repaired := (is_repaired = true).
