(** Local confluence of all terms, and Newman's lemma, modulo AC.

    The algebraic rules, all but B1 and B2, keep the algebraic normal form that [flatten]
    computes, so no two of them need be compared. β overlaps none of them at the root. *)

From LCA Require Export Linear.

Section Confluence.
Context {Sg} {Rs : rules Sg}.
Add Ring scalars : (laws scalar).
Local Open Scope tm_scope.

Definition is_beta (ρ : rule) : bool := match ρ with B1 | B2 => true | _ => false end.

Fixpoint map_leaves (t : term) (f : term -> term) : term :=
  match t with
  | Zero => 0
  | Scale α t => α · map_leaves t f
  | Plus t r => map_leaves t f + map_leaves r f
  | _ => f t
  end.

(** Groups A and T, everywhere. [collect] then does what is left, above the leaves. *)
Fixpoint flatten (t : term) : term :=
  match t with
  | Var x => Var x
  | Lam U t => Lam U (collect (flatten t))
  | TLam t => TLam (collect (flatten t))
  | App t r => map_leaves (flatten t) (fun l => map_leaves (flatten r) (App l))
  | TApp t U => if is_repaired then map_leaves (flatten t) (fun l => l @ U) else collect (flatten t) @ U
  | Zero => 0
  | Scale α t => α · flatten t
  | Plus t r => flatten t + flatten r
  end.

Lemma distribute (f g : term -> term) t :
  f 0 ⟶* 0 -> (forall α u, f (α · u) ⟶* α · f u) -> (forall u v, f (u + v) ⟶* f u + f v) ->
  (forall l, f l ⟶* g l) -> f t ⟶* map_leaves t g.
Proof. intros Z S P L. induction t; cbn; auto; [now rewrite S, IHt | now rewrite P, IHt1, IHt2]. Qed.

Lemma flatten_steps t : t ⟶* flatten t.
Proof.
  induction t; cbn; try (now rewrite <- ?collect_steps, <- ?IHt, <- ?IHt1, <- ?IHt2).
  - rewrite IHt1, IHt2 at 1. apply (distribute (fun l => App l (flatten t2))); eauto using steps_root with lca.
    intro l. apply (distribute (App l)); eauto using steps_root with lca; easy.
  - destruct is_repaired eqn:R; [|now rewrite <- collect_steps, <- IHt]. rewrite IHt at 1.
    apply (distribute (fun l => l @ U)); eauto using steps_root with lca; easy.
Qed.

Lemma linear_map t g f : linear (map_leaves t g) f = linear t (fun l => linear (g l) f).
Proof. induction t; cbn; congruence. Qed.

Lemma linear_app t r f :
  linear (flatten (App t r)) f = linear (flatten t) (fun l => linear (flatten r) (fun k => f (App l k))).
Proof. cbn. rewrite linear_map. apply linear_ext. intro. apply linear_map. Qed.

Notation "t ∼ r" := (same_vector (flatten t) (flatten r)) (at level 70).

Lemma same_lam (U V : utype) t r : U ≡ V -> t ∼ r -> Lam U t ∼ Lam V r.
Proof. intros E H%collect_unique f F. cbn. auto with lca. Qed.

Lemma same_tlam t r : t ∼ r -> TLam t ∼ TLam r.
Proof. intros H%collect_unique f F. cbn. auto with lca. Qed.

Lemma same_app t t' r r' : t ∼ t' -> r ∼ r' -> App t r ∼ App t' r'.
Proof.
  intros H K f F. rewrite !linear_app, H by auto using linear_ext with lca. apply linear_ext. auto with lca.
Qed.

Lemma same_tapp (U V : utype) t r : t ∼ r -> U ≡ V -> t @ U ∼ r @ V.
Proof.
  intros H E f F. cbn. destruct is_repaired; [|cbn; auto using collect_unique with lca].
  rewrite !linear_map. cbn. rewrite H by auto with lca. apply linear_ext. auto with lca.
Qed.

Lemma same_scale α t r : t ∼ r -> α · t ∼ α · r.
Proof. intros H f F. cbn. now rewrite H. Qed.

Lemma same_plus t t' r r' : t ∼ t' -> r ∼ r' -> t + r ∼ t' + r'.
Proof. intros H K f F. cbn. now rewrite H, K. Qed.

Lemma same_refl t : t ∼ t.
Proof. easy. Qed.

Local Hint Resolve same_lam same_tlam same_app same_tapp same_scale same_plus same_refl equiv_refl : same.

Lemma ac_same t r : t ≈ r -> t ∼ r.
Proof. induction 1; auto with same; intros f F; cbn; rewrite ?IHac, ?IHac1, ?IHac2 by easy; ring. Qed.

Lemma algebraic_same ρ t r : is_beta ρ = false -> in_context ρ t r -> t ∼ r.
Proof.
  intro A. induction 1; auto with same. intros f _.
  destruct H; try discriminate; try (cbn; rewrite ?H; cbn; ring).
  - change (flatten (App w u + App w v)) with (flatten (App w u) + flatten (App w v)).
    cbn [linear]. rewrite !linear_app. apply linear_add.
  - change (flatten (α · App v u)) with (α · flatten (App v u)). cbn [linear]. rewrite !linear_app. apply linear_mul.
  - rewrite linear_app. apply linear_zero.
Qed.

Lemma algebraic_step ρ t r : is_beta ρ = false -> step_by ρ t r -> r ⟶* collect (flatten t).
Proof.
  intros A (u & u' & E & S & E'). rewrite <- E', (collect_unique _ _ (ac_same _ _ E)).
  rewrite (collect_unique _ _ (algebraic_same _ _ _ A S)), <- collect_steps. apply flatten_steps.
Qed.

(** No rearranging of sums makes or breaks a β-redex. *)
Lemma beta_ac ρ t r : is_beta ρ = true -> t ≈ r ->
  forall t', in_context ρ t t' -> exists r', in_context ρ r r' /\ t' ≈ r'.
Proof.
  intro B. revert t r.
  apply (ac_directed (fun t r => forall t', in_context ρ t t' -> exists r', in_context ρ r r' /\ t' ≈ r'));
    intros; [| | | now eauto with lca | | | | | | |].
  4: { destruct (H0 _ H3) as (? & (? & ? & ?)%H2 & ?). eauto using ac_trans. }
  all: repeat match goal with
       | H : in_context _ (_ _ _) _ |- _ => inv H
       | H : at_root _ _ _ |- _ => inv H; try discriminate B
       | IH : forall t', in_context _ ?t t' -> _, H : in_context _ ?t _ |- _ => destruct (IH _ H) as (? & ? & ?);
         clear IH
       end.
  all: try (eexists; split; [constructor; now eauto with lca | now auto using ac_sym with lca]).
  - ac_inv H. eexists. split; [eauto using ac_basis with lca|].
    rewrite (ac_sub _ _ H). apply sub_ac. intros []; cbn; auto with lca.
  - ac_inv H. eexists. split; [eauto with lca|].
    rewrite (ac_inst _ _ H). apply inst_equiv. intros []; cbn; auto with lca.
Qed.

Lemma joinable_sym t r : joinable t r -> joinable r t.
Proof. firstorder. Qed.

Lemma joinable_frame f t r : frame f -> joinable t r -> joinable (f t) (f r).
Proof. intros F (s & ? & ?). exists (f s). auto using frame_steps. Qed.

Lemma steps_refl t : t ⟶* t.
Proof. easy. Qed.

Local Hint Resolve steps_refl : steps.
Local Hint Extern 1 (_ + _ ⟶* _ + _) => apply plus_steps : steps.
Local Hint Extern 1 (App _ _ ⟶* App _ _) => apply app_steps : steps.
Local Hint Extern 1 (_ · _ ⟶* _ · _) => apply scale_steps : steps.
Local Hint Extern 1 (_ @ _ ⟶* _ @ _) => apply tapp_steps : steps.

Lemma root_beta ρ ρ' t r s : is_beta ρ = true -> at_root ρ t r -> in_context ρ' t s -> joinable r s.
Proof.
  intros B H K. destruct H; try discriminate; inv K.
  - inv H0; try easy. now exists (subst t b).
  - inv H3; [easy|]. exists (subst t'0 b).
    split; [eapply steps_in, context_sub | eapply steps_root]; eauto using basis_extend with lca.
  - exists (subst t r'). split; [|eauto using steps_root, context_basis with lca].
    apply sub_steps. intros []; cbn; eauto using steps_in, steps_refl.
  - inv H. now exists (subst_type t U).
  - inv H2; [easy|]. exists (subst_type t'0 U).
    split; [eapply steps_in, context_inst | eapply steps_root]; eauto with lca.
Qed.

(** The β-step lies inside a variable of the rule. Where group F needs two copies, both reduce. *)
Lemma root_any ρ ρ' t r s : is_beta ρ' = true -> at_root ρ t r -> in_context ρ' t s -> joinable r s.
Proof.
  intros B H K. destruct (is_beta ρ) eqn:A; [now apply (root_beta ρ ρ' t)|].
  destruct H; try discriminate; clear A;
    repeat match goal with
    | H : in_context _ (_ _ _) _ |- _ => inv H
    | H : in_context _ 0 _ |- _ => inv H
    | H : at_root _ _ _ |- _ => inv H; try discriminate B; try contradiction
    end;
    match goal with H : in_context _ _ _ |- _ => apply steps_in in H; rename H into Step end;
    (eexists; split; [|rewrite ?Step; eapply steps_root; constructor; assumption]); auto 6 with steps.
Qed.

Lemma beta_any ρ ρ' t r : is_beta ρ = true -> in_context ρ t r -> forall s, in_context ρ' t s -> joinable r s.
Proof.
  intros B H. induction H; intros s K; [eauto using root_beta|..];
    (inv K; [apply joinable_sym; eapply (root_any ρ' ρ); now eauto with lca|..]);
    match goal with
    | K : in_context ρ' _ _ |- _ =>
        destruct (IHin_context _ K) as (j & Left & Right); eexists; split; [rewrite Left | rewrite Right]; reflexivity
    | K : in_context ρ' _ _ |- _ =>
        apply steps_in in H, K; eexists; split; [rewrite K; reflexivity | auto with steps]
    end.
Qed.

Lemma beta_step ρ t r s : is_beta ρ = true -> step_by ρ t r -> t ⟶ s -> joinable r s.
Proof.
  intros B (u & u' & E & S & E') (ρ' & v & v' & F & S' & F'). rewrite E in F.
  destruct (beta_ac _ _ _ B F _ S) as (w & S'' & G), (beta_any _ _ _ _ B S'' _ S') as (j & ? & ?).
  exists j. now rewrite <- E', G, <- F'.
Qed.

Theorem locally_confluent t r s : t ⟶ r -> t ⟶ s -> joinable r s.
Proof.
  intros [ρ H] [ρ' K].
  destruct (is_beta ρ) eqn:B; [apply (beta_step ρ t); [..|exists ρ']; easy|].
  destruct (is_beta ρ') eqn:B'; [apply joinable_sym, (beta_step ρ' t); [..|exists ρ]; easy|].
  exists (collect (flatten t)). eauto using algebraic_step.
Qed.

Theorem newman t : SN t -> forall r s, t ⟶* r -> t ⟶* s -> joinable r s.
Proof.
  induction 1 as [t _ IH]. intros r s H K.
  destruct H as [t r E|t r1 r H1 H]; [exists s; now rewrite <- E|].
  destruct K as [t s E|t s1 s K1 K]; [exists r; rewrite <- E; split; [easy | eauto using @many]|].
  destruct (locally_confluent _ _ _ H1 K1) as (j & Jr & Js).
  destruct (IH _ H1 _ _ H Jr) as (k & Kr & Kj). rewrite Kj in Js.
  destruct (IH _ K1 _ _ K Js) as (l & Ls & Lk). exists l. now rewrite Kr.
Qed.

End Confluence.
