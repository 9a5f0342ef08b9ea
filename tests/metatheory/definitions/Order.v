(** Table 4 of the paper: [T ≼ R], or R is at least as precise as T. *)

From LCA Require Export Equivalence.

Reserved Notation "T ≼ R" (at level 70).

Inductive preceq {Sg} {Rs : rules Sg} : type -> type -> Prop :=
| Sub_Wk m n T : below m n -> m · T ≼ n · T
| Sub_Eq T R : T ≡ R -> T ≼ R
| Sub_Tr T S R : T ≼ S -> S ≼ R -> T ≼ R
| Sub_Ctxt1 T1 T2 S1 S2 : T1 ≼ T2 -> S1 ≼ S2 -> T1 + S1 ≼ T2 + S2
| Sub_Ctxt2 (U1 U2 : utype) T1 T2 : U2 ≼ U1 -> T1 ≼ T2 -> U1 → T1 ≼ U2 → T2
| Sub_Ctxt3 T R : T ≼ R -> All T ≼ All R

(* The paper derives these two from Sub-Eq and Sub-Ctxt1, as its [0.T] is the empty sum. *)
| Sub_Drop T : Repaired -> 0 · T ≼ 0
| Sub_Times n T R : Repaired -> T ≼ R -> n · T ≼ n · R
where "T ≼ R" := (preceq T%ty R%ty).
