(** Equivalence of types, ≡ (Table 3), and of terms, ≈. *)

From LCA Require Export Rules.

Reserved Notation "T ≡ R" (at level 70).
Reserved Notation "t ≈ r" (at level 70).

Inductive equivalent {Sg} {Rs : rules Sg} : type -> type -> Prop :=
| equiv_zero T : T + 0 ≡ T
| equiv_comm T R : T + R ≡ R + T
| equiv_assoc T R S : T + (R + S) ≡ (T + R) + S

(* [n.T] is n copies of T. Only the paper forgets T when n is 0. *)
| times_one T : 1 · T ≡ T
| times_add m n T : (m + n) · T ≡ m · T + n · T
| times_mul m n T : (m * n) · T ≡ m · n · T
| times_plus n T R : n · (T + R) ≡ n · T + n · R
| times_empty n : n · 0 ≡ 0
| times_zero T : Paper -> 0 · T ≡ 0

(* It is a congruence. *)
| equiv_refl T : T ≡ T
| equiv_sym T R : T ≡ R -> R ≡ T
| equiv_trans T R S : T ≡ R -> R ≡ S -> T ≡ S
| equiv_plus T T' R R' : T ≡ T' -> R ≡ R' -> T + R ≡ T' + R'
| equiv_times n T T' : T ≡ T' -> n · T ≡ n · T'
| equiv_arrow (U U' : utype) T T' : U ≡ U' -> T ≡ T' -> U → T ≡ U' → T'
| equiv_all T T' : T ≡ T' -> All T ≡ All T'
where "T ≡ R" := (equivalent T%ty R%ty).

(** Associativity and commutativity of +, and ≡ in annotations. [u + 0] is not [u]. *)
Inductive ac {Sg} {Rs : rules Sg} : term -> term -> Prop :=
| ac_comm t r : t + r ≈ r + t
| ac_assoc t r s : t + (r + s) ≈ (t + r) + s

| ac_refl t : t ≈ t
| ac_sym t r : t ≈ r -> r ≈ t
| ac_trans t r s : t ≈ r -> r ≈ s -> t ≈ s
| ac_lam (U U' : utype) t t' : U ≡ U' -> t ≈ t' -> Lam U t ≈ Lam U' t'
| ac_tlam t t' : t ≈ t' -> TLam t ≈ TLam t'
| ac_app t t' r r' : t ≈ t' -> r ≈ r' -> App t r ≈ App t' r'
| ac_tapp t t' (U U' : utype) : t ≈ t' -> U ≡ U' -> t @ U ≈ t' @ U'
| ac_scale α t t' : t ≈ t' -> α · t ≈ α · t'
| ac_plus t t' r r' : t ≈ t' -> r ≈ r' -> t + r ≈ t' + r'
where "t ≈ r" := (ac t%tm r%tm).
