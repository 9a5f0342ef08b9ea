(** Table 2 of the paper: reduction. *)

From LCA Require Export RuleNames Substitution Equivalence.

Section Reduction.
Context {Sg} {Rs : rules Sg}.
Local Open Scope tm_scope.

Inductive at_root : rule -> term -> term -> Prop :=
| rule_E1 u : at_root E1 (u + 0) u
| rule_E2 u : at_root E2 (0 · u) 0
| rule_E3 u : at_root E3 (1 · u) u
| rule_E4 α : at_root E4 (α · 0) 0
| rule_E5 α β u : at_root E5 (α · β · u) ((α * β) · u)
| rule_E6 α u v : at_root E6 (α · (u + v)) (α · u + α · v)

| rule_F1 α β u : at_root F1 (α · u + β · u) ((α + β) · u)
| rule_F2 α u : at_root F2 (α · u + u) ((α + 1) · u)
| rule_F3 u : at_root F3 (u + u) ((1 + 1) · u)

| rule_A1 u v w : at_root A1 (App (u + v) w) (App u w + App v w)
| rule_A2 u v w : at_root A2 (App w (u + v)) (App w u + App w v)
| rule_A3 α u v : at_root A3 (App (α · u) v) (α · App u v)
| rule_A4 α u v : at_root A4 (App v (α · u)) (α · App v u)
| rule_A5 u : at_root A5 (App 0 u) 0
| rule_A6 u : at_root A6 (App u 0) 0

| rule_B1 U t b : basis b -> at_root B1 (App (Lam U t) b) (subst t b)
| rule_B2 t U : at_root B2 (TLam t @ U) (subst_type t U)

| rule_T1 u v U : Repaired -> at_root T1 ((u + v) @ U) (u @ U + v @ U)
| rule_T2 α u U : Repaired -> at_root T2 ((α · u) @ U) (α · u @ U)
| rule_T3 U : Repaired -> at_root T3 (0 @ U) 0.

(** The paper has no [in_plus_right], which follows from [in_plus] modulo AC. *)
Inductive in_context (ρ : rule) : term -> term -> Prop :=
| in_root t t' : at_root ρ t t' -> in_context ρ t t'
| in_plus t t' r : in_context ρ t t' -> in_context ρ (t + r) (t' + r)
| in_plus_right t r r' : in_context ρ r r' -> in_context ρ (t + r) (t + r')
| in_scale α t t' : in_context ρ t t' -> in_context ρ (α · t) (α · t')
| in_function t t' r : in_context ρ t t' -> in_context ρ (App t r) (App t' r)
| in_argument t r r' : in_context ρ r r' -> in_context ρ (App t r) (App t r')
| in_tapp t t' U : in_context ρ t t' -> in_context ρ (t @ U) (t' @ U)
| in_lam U t t' : in_context ρ t t' -> in_context ρ (Lam U t) (Lam U t')
| in_tlam t t' : in_context ρ t t' -> in_context ρ (TLam t) (TLam t').

(** One step by the rule ρ, modulo AC. *)
Definition step_by (ρ : rule) (t t' : term) : Prop :=
  exists u u', t ≈ u /\ in_context ρ u u' /\ u' ≈ t'.

Definition step (t t' : term) : Prop := exists ρ, step_by ρ t t'.

(** Any number of steps of a relation. With none, the term may still be rearranged. *)
Inductive many (one : term -> term -> Prop) : term -> term -> Prop :=
| many_none t t' : t ≈ t' -> many one t t'
| many_more t t' t'' : one t t' -> many one t' t'' -> many one t t''.

Definition joinable (t r : term) : Prop := exists s, many step t s /\ many step r s.

Definition normal (t : term) : Prop := forall t', ~ step t t'.

(** No infinite reduction starts from t. *)
Inductive SN (t : term) : Prop :=
| SN_intro : (forall t', step t t' -> SN t') -> SN t.

End Reduction.

Notation "t ⟶ t'" := (step t%tm t'%tm) (at level 70).
Notation "t ⟶* t'" := (many step t%tm t'%tm) (at level 70).
