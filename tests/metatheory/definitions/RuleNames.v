(** The names that lca gives the reduction rules. T1 to T3 belong to the repair. *)

Inductive rule :=
| E1 | E2 | E3 | E4 | E5 | E6 | F1 | F2 | F3
| A1 | A2 | A3 | A4 | A5 | A6 | B1 | B2 | T1 | T2 | T3.
