(** Table 3 of the paper: the typing rules, and the three that the repair replaces. *)

From LCA Require Export Substitution Order.

Definition context {Sg : signature} : Type := nat -> option utype.

(** Γ under a Λ. The new type variable is not free in it. *)
Definition under_tlam {Sg : signature} (Γ : context) : context :=
  fun x => option_map (usub tshift) (Γ x).

Reserved Notation "Γ ⊢ t : T" (at level 70, t at level 69, T at level 69).

Inductive typing {Sg} {Rs : rules Sg} : context -> term -> type -> Prop :=
| ax Γ x (U : utype) :
    Γ x = Some U ->
    Γ ⊢ Var x : U
| ax_zero Γ :
    Γ ⊢ 0 : 0
| arrow_E Γ t r (U : utype) (Ts : list type) β : Paper ->
    Γ ⊢ t : Σ Ts (fun T => U → T) ->
    Γ ⊢ r : β · U ->
    Γ ⊢ App t r : Σ Ts (fun T => β · T)
| arrow_I Γ U t T :
    (Some U .: Γ) ⊢ t : T ->
    Γ ⊢ Lam U t : U → T
| forall_E Γ t (U V : utype) : Paper ->
    Γ ⊢ t : All U ->
    Γ ⊢ t @ V : instance U V
| forall_I Γ t (U : utype) : Paper ->
    under_tlam Γ ⊢ t : U ->
    Γ ⊢ TLam t : All U
| plus_I Γ t r T R :
    Γ ⊢ t : T ->
    Γ ⊢ r : R ->
    Γ ⊢ t + r : T + R
| s_I Γ α t T :
    Γ ⊢ t : T ->
    Γ ⊢ α · t : weigh α · T
| Eq Γ t T R :
    Γ ⊢ t : T ->
    T ≡ R ->
    Γ ⊢ t : R

| repaired_arrow_E Γ t r (Fs : list (weight * utype * type)) (As : list (weight * utype)) : Repaired ->
    Γ ⊢ t : Σ Fs (fun '(m, U, T) => m · (U → T)) ->
    Γ ⊢ r : Σ As (fun '(n, V) => n · V) ->
    (forall m (U : utype) T n (V : utype), In (m, U, T) Fs -> In (n, V) As -> U ≼ V) ->
    Γ ⊢ App t r : Σ As (fun '(n, V) => Σ Fs (fun '(m, U, T) => (m * n) · T))
| repaired_forall_E Γ t (Fs : list (weight * type)) V : Repaired ->
    Γ ⊢ t : Σ Fs (fun '(m, T) => m · All T) ->
    Γ ⊢ t @ V : Σ Fs (fun '(m, T) => m · instance T V)
| repaired_forall_I Γ t T : Repaired ->
    under_tlam Γ ⊢ t : T ->
    Γ ⊢ TLam t : All T
where "Γ ⊢ t : T" := (typing Γ t%tm T%ty).
