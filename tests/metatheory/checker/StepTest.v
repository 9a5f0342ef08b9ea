(** A test that one term steps to another by a given rule, modulo AC.

    It is not told where the redex is. It guesses from what the two terms do not share,
    and checks each guess, so only the check needs a proof. *)

From LCA Require Export Decide.

Section StepTest.
Context {Sg} {Rs : rules Sg}.
Local Open Scope tm_scope.

Definition provided (condition : bool) (t : term) : option term := if condition then Some t else None.

Definition basis_test (t : term) : bool := match t with Var _ | Lam _ _ | TLam _ => true | _ => false end.

Definition contract (ρ : rule) (t : term) : option term :=
  match ρ, t with
  | E1, u + 0 => Some u
  | E2, α · _ => provided (equal α 0) 0
  | E3, α · u => provided (equal α 1) u
  | E4, _ · 0 | A5, App 0 _ | A6, App _ 0 => Some 0
  | E5, α · β · u => Some ((α * β) · u)
  | E6, α · (u + v) => Some (α · u + α · v)
  | F1, α · u + β · v => provided (ac_test v u) ((α + β) · u)
  | F2, α · u + v => provided (ac_test v u) ((α + 1) · u)
  | F3, u + v => provided (ac_test v u) ((1 + 1) · u)
  | A1, App (u + v) w => Some (App u w + App v w)
  | A2, App w (u + v) => Some (App w u + App w v)
  | A3, App (α · u) v | A4, App u (α · v) => Some (α · App u v)
  | B1, App (Lam _ t) b => provided (basis_test b) (subst t b)
  | B2, TLam t @ U => Some (subst_type t U)
  | T1, (u + v) @ U => provided is_repaired (u @ U + v @ U)
  | T2, (α · u) @ U => provided is_repaired (α · u @ U)
  | T3, 0 @ _ => provided is_repaired 0
  | _, _ => None
  end.

Lemma provided_some c t r : provided c t = Some r -> c = true /\ t = r.
Proof. destruct c; now intros [= ->]. Qed.

Lemma contract_sound ρ t r : contract ρ t = Some r -> step_by ρ t r.
Proof.
  assert (Root : forall t r, at_root ρ t r -> step_by ρ t r) by (intros u v ?; exists u, v; auto with lca).
  destruct ρ; cbn; repeat match goal with |- match ?t with _ => _ end = _ -> _ => destruct t; try discriminate end;
    first [intros [C <-]%provided_some | intros [= <-]];
    try (apply equal_true in C; subst); try (apply ac_test_true in C; rewrite C); apply Root; constructor; auto.
  now destruct t2.
Qed.

(** The guesses. *)

Fixpoint remove_one (t : term) (L : list term) : list term :=
  match L with [] => [] | r :: L => if ac_test t r then L else r :: remove_one t L end.

Definition minus (L M : list term) : list term := fold_left (fun L t => remove_one t L) M L.

(** The redex that a rule splits into a and b. *)
Definition unsplit (ρ : rule) (a b : term) : list term :=
  match ρ, a, b with
  | E6, α · u, _ · v => [α · (u + v)]
  | A1, App u w, App v _ => [App (u + v) w]
  | A2, App w u, App _ v => [App w (u + v)]
  | T1, u @ U, v @ _ => [(u + v) @ U]
  | _, _, _ => []
  end.

(** Parts of the sum L that may hold the redex. A step can give back a summand that it took. *)
Definition guesses (ρ : rule) (L L' : list term) : list term :=
  let gone := minus L L' in
  let new := minus L' L in
  match gone with [] => L | [t] => [t] | _ => [] end ++
  match ρ, new with
  | E1, [] => map (fun u => u + 0) (firstn 1 L')
  | F1, _ => flat_map (fun a => map (Plus a) (minus L [a])) (firstn 1 gone)
  | F2, _ => flat_map (fun a => match a with _ · u => [a + u] | _ => [] end) (gone ++ L)
  | F3, [_ · u] => [u + u]
  | _, [a; b] => unsplit ρ a b
  | _, _ => []
  end.

(** The checks. [&&&] and [|||] leave their second side alone when the first decides. *)

Local Open Scope lazy_bool_scope.

Fixpoint any {A} (test : A -> bool) (L : list A) : bool :=
  match L with [] => false | a :: L => test a ||| any test L end.

Definition inside (steps : term -> term -> bool) (t r : term) : bool :=
  match t, r with
  | Lam U t, Lam V r | TApp t U, TApp r V => equiv_test U V &&& steps t r
  | TLam t, TLam r => steps t r
  | App t t', App r r' => (ac_test t' r' &&& steps t r) ||| (ac_test t r &&& steps t' r')
  | Scale α t, Scale β r => equal α β &&& steps t r
  | _, _ => false
  end.

Fixpoint step_within (fuel : nat) (ρ : rule) (t t' : term) : bool :=
  match fuel with
  | O => false
  | S fuel =>
      any (fun part =>
        let rest := minus (summands t) (summands part) in
        let gives r := ac_test t' (sum r rest) in
        ac_test t (sum part rest) &&&
        (match contract ρ part with Some r => gives r | None => false end |||
         match minus (summands t') rest with [r] => gives r &&& inside (step_within fuel ρ) part r | _ => false end))
      (guesses ρ (summands t) (summands t'))
  end.

Definition step_test (ρ : rule) (t t' : term) : bool := step_within (depth t) ρ t t'.

Lemma any_true {A} (test : A -> bool) L : any test L = true -> exists a, test a = true.
Proof. induction L; cbn; [easy|]. destruct (test a) eqn:E; eauto. Qed.

Lemma if_either (a b : bool) : a ||| b = true -> a = true \/ b = true.
Proof. apply orb_true_iff. Qed.

Lemma frame_sum L : frame (fun t => sum t L).
Proof. split; [apply sum_ac|]. induction L; cbn; auto with lca. Qed.

Lemma inside_sound ρ steps t r :
  (forall t r, steps t r = true -> step_by ρ t r) -> inside steps t r = true -> step_by ρ t r.
Proof.
  intro Sound. assert (Under : forall f t r s, steps t r = true -> f r ≈ s -> frame f -> step_by ρ (f t) s).
  { intros f u v s ? <- ?. auto using frame_step_by. }
  destruct t, r; try discriminate; cbn.
  - intros [?%equiv_test_true H]%if_true. apply (Under (Lam U) _ _ _ H); [|split]; auto with lca.
  - intro H. apply (Under TLam _ _ _ H); [|split]; auto with lca.
  - intros [[?%ac_test_true H]%if_true|[?%ac_test_true H]%if_true]%if_either;
      [apply (Under (fun t => App t t2) _ _ _ H) | apply (Under (App t1) _ _ _ H)]; try split; auto with lca.
  - intros [?%equiv_test_true H]%if_true. apply (Under (fun t => t @ U) _ _ _ H); [|split]; auto with lca.
  - intros [->%equal_true H]%if_true. apply (Under (Scale α0) _ _ _ H); [|split]; auto with lca.
Qed.

Theorem step_test_sound ρ t t' : step_test ρ t t' = true -> step_by ρ t t'.
Proof.
  unfold step_test. generalize (depth t). intro fuel. revert t t'. induction fuel as [|fuel IH]; [easy|].
  intros t t' (part & [E%ac_test_true [H|H]%if_either]%if_true)%any_true; rewrite E.
  - destruct (contract ρ part) eqn:C; [|easy]. apply ac_test_true in H. rewrite H.
    now apply (frame_step_by _ _ _ _ (frame_sum _)), contract_sound.
  - destruct (minus (summands t') _) as [|r []]; try easy. apply if_true in H as [H%ac_test_true I]. rewrite H.
    now apply (frame_step_by _ _ _ _ (frame_sum _)), (inside_sound _ _ _ _ IH).
Qed.

End StepTest.
