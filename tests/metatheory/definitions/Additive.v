(** Section 4 of the paper: Additive, the abstraction σ, and the order ⊑. *)

From LCA Require Export Reduction Weightings.

Reserved Notation "t ⊑ r" (at level 70).

Section Additive.
Context {K : semiring} {Rs : rules (over K naturals)}.
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Open Scope tm_scope.

(** Table 5. Its terms are those without scalars. T1 and T3 apply under the repaired rules only. *)
Definition additive_step (t t' : term) : Prop :=
  exists ρ, In ρ [E1; A1; A2; A5; A6; B1; B2; T1; T3] /\ step_by ρ t t'.

Fixpoint copies (n : nat) (t : term) : term :=
  match n with O => 0 | S O => t | S n => t + copies n t end.

Fixpoint σ (t : term) : term :=
  match t with
  | Var x => Var x
  | Lam U t => Lam U (σ t)
  | TLam t => TLam (σ t)
  | App t r => App (σ t) (σ r)
  | TApp t U => σ t @ U
  | Zero => 0
  | Scale α t => copies (N.to_nat (weigh α)) (σ t)
  | Plus t r => σ t + σ r
  end.

Inductive approximates : term -> term -> Prop :=
| less_copies m n t : m <= n -> copies m t ⊑ copies n t
| less_lam U t t' : t ⊑ t' -> Lam U t ⊑ Lam U t'
| less_tlam t t' : t ⊑ t' -> TLam t ⊑ TLam t'
| less_tapp t t' U : t ⊑ t' -> t @ U ⊑ t' @ U
| less_app t t' r r' : t ⊑ t' -> r ⊑ r' -> App t r ⊑ App t' r'
| less_plus t t' r r' : t ⊑ t' -> r ⊑ r' -> t + r ⊑ t' + r'
| less_trans t r s : t ⊑ r -> r ⊑ s -> t ⊑ s

(* Terms are read modulo AC, and 0 as the empty sum: otherwise not even x ⊑ x + y would hold. *)
| less_ac t r : t ≈ r -> t ⊑ r
| less_add_zero t : t ⊑ t + 0
| less_drop_zero t : t + 0 ⊑ t
where "t ⊑ r" := (approximates t r).

End Additive.

Notation "t ⊑ r" := (approximates t%tm r%tm).
