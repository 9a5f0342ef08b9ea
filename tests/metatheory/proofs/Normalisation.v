(** Strong normalisation under the repaired rules, by reducibility.

    A type stands for a set of basis terms: the union of what its summands stand for,
    whatever their weights. So the proof sees only supports, and asks nothing of [weigh]
    or [below]. A union is sound because only basis terms are ever substituted. *)

From LCA Require Export Typing Leaves.

Section Normalisation.
Context {Sg} {Rs : rules Sg}.
Local Open Scope tm_scope.

(** [reducible] supplies normalisation and closure under reduction, so any set will do. *)
Definition candidate : Type := term -> Prop.

Fixpoint values (T : type) (η : nat -> candidate) (b : term) : Prop :=
  match T with
  | Unit U => uvalues U η b
  | TPlus T R => values T η b \/ values R η b
  | TZero => False
  | Times _ T => values T η b
  end
with uvalues (U : utype) (η : nat -> candidate) (b : term) : Prop :=
  match U with
  | TVar X => (exists x, b = Var x) \/ η X b
  | Arrow U T =>
      forall V t, b = Lam V t ->
      forall c, basis c -> reducible (uvalues U η) c -> reducible (values T η) (subst t c)
  | All T =>
      forall t, b = TLam t ->
      forall V (P : candidate), reducible (values T (P .: η)) (subst_type t V)
  end.

Lemma uvalues_var U η x : uvalues U η (Var x).
Proof. destruct U; cbn; eauto; discriminate. Qed.

Lemma values_Σ {I} (l : list I) f η b : values (Σ l f) η b <-> exists i, In i l /\ values (f i) η b.
Proof. induction l; cbn; [|rewrite IHl]; firstorder (subst; auto). Qed.

Lemma arrow_mono U T η U' T' η' b :
  (forall c, uvalues U' η' c -> uvalues U η c) -> (forall c, values T η c -> values T' η' c) ->
  uvalues (U → T) η b -> uvalues (U' → T') η' b.
Proof.
  cbn. intros HU HT H V t E c B R. apply (reducible_mono _ _ _ HT), (H V t E c B), (reducible_mono _ _ _ HU), R.
Qed.

Lemma all_mono T η T' η' b :
  (forall P c, values T (P .: η) c -> values T' (P .: η') c) -> uvalues (All T) η b -> uvalues (All T') η' b.
Proof. cbn. intros HT H t E V P. now apply (reducible_mono _ _ _ (HT P)), H. Qed.

Lemma values_tren :
  (forall T ξ η η', (forall X, η (ξ X) = η' X) -> forall b, values (tren ξ T) η b <-> values T η' b) /\
  (forall U ξ η η', (forall X, η (ξ X) = η' X) -> forall b, uvalues (uren ξ U) η b <-> uvalues U η' b).
Proof.
  apply types_ind; intros; try (cbn; now eauto).
  - cbn. now rewrite H, H0.
  - cbn. now rewrite H.
  - split; apply arrow_mono; intro; first [now apply H | now apply H0].
  - split; apply all_mono; intros P c; apply H; intros []; cbn; auto.
Qed.

Lemma values_tsub :
  (forall T δ η η', (forall X b, uvalues (δ X) η b <-> uvalues (TVar X) η' b) ->
     forall b, values (tsub δ T) η b <-> values T η' b) /\
  (forall U δ η η', (forall X b, uvalues (δ X) η b <-> uvalues (TVar X) η' b) ->
     forall b, uvalues (usub δ U) η b <-> uvalues U η' b).
Proof.
  apply types_ind; intros; try (cbn; now eauto).
  - cbn. now rewrite H, H0.
  - split; apply arrow_mono; intro; first [now apply H | now apply H0].
  - split; apply all_mono; intros P c; apply H; (intros [|X] d; [easy|]); cbn [tup extend];
      rewrite (proj2 values_tren _ _ _ η) by easy; apply H0.
Qed.

Lemma values_instance T V η b : values (instance T V) η b <-> values T (uvalues V η .: η) b.
Proof.
  apply values_tsub. intros [|X] c; [cbn|easy]. split; auto. intros [[x ->]|]; auto using uvalues_var.
Qed.

Hypothesis repaired : Repaired.

Lemma values_equiv T R : T ≡ R -> forall η b, values T η b <-> values R η b.
Proof.
  induction 1; intros η b; try congruence; try (cbn; tauto).
  - now symmetry.
  - now rewrite IHequivalent1.
  - cbn. now rewrite IHequivalent1, IHequivalent2.
  - apply IHequivalent.
  - split; apply arrow_mono; intro; first [apply IHequivalent1 | apply IHequivalent2].
  - split; apply all_mono; intros P c; apply IHequivalent.
Qed.

Lemma values_order T R : T ≼ R -> forall η b, values R η b -> values T η b.
Proof.
  induction 1; intros η b; try (cbn; now intuition).
  - now apply values_equiv.
  - apply arrow_mono; [apply IHpreceq1 | apply IHpreceq2].
  - apply all_mono. auto.
Qed.

Lemma reducible_var (P : candidate) x : P (Var x) -> reducible P (Var x).
Proof.
  intro H. apply reducible_leaf; [easy| |].
  - intros b E _. now ac_inv E.
  - intros r (ρ & u & u' & E & S & _). ac_inv E. inv S. inv H0.
Qed.

(** Groups A and T lead to parts of a combination, and β only to basis terms. *)
Lemma reducible_app (F A R : candidate) :
  (forall U t c, F (Lam U t) -> basis c -> reducible A c -> reducible R (subst t c)) ->
  forall t r, reducible F t -> reducible A r -> reducible R (App t r).
Proof.
  intros Beta t r Ht. revert r. induction (reducible_acc _ _ Ht) as [t _ IHt].
  intros r Hr. induction (reducible_acc _ _ Hr) as [r _ IHr].
  apply reducible_leaf; [easy | intros b E; now ac_inv E |].
  intros s (ρ & u & u' & E & S & E'). apply (reducible_ac _ _ _ E'). clear s E'.
  apply ac_head in E as (t0 & r0 & -> & Et & Er).
  assert (Left : forall t', under t' t -> reducible R (App t' r0)).
  { intros t' H. apply IHt; eauto using reducible_under, reducible_ac. }
  assert (Right : forall r', under r' r -> reducible R (App t0 r')).
  { intros r' H. apply reducible_ac with (App t r'); auto with lca. apply IHr; eauto using reducible_under. }
  inv S; [inv H| |]; try apply reducible_zero.
  - apply reducible_plus; apply Left; eapply under_plus; [|rewrite ac_comm]; eassumption.
  - apply reducible_plus; apply Right; eapply under_plus; [|rewrite ac_comm]; eassumption.
  - refine (Left u _). eauto using under_scale.
  - refine (Right u _). eauto using under_scale.
  - apply (Beta U); eauto using reducible_ac. apply reducible_basis; [easy | eauto using reducible_ac].
  - apply Left, under_step. rewrite Et. eauto using step_in.
  - apply Right, under_step. rewrite Er. eauto using step_in.
Qed.

Lemma reducible_tapp (F R : candidate) :
  (forall t V, F (TLam t) -> reducible R (subst_type t V)) -> forall t V, reducible F t -> reducible R (t @ V).
Proof.
  intros Beta t V Ht. revert V. induction (reducible_acc _ _ Ht) as [t _ IHt]. intro V.
  apply reducible_leaf; [easy | intros b E; now ac_inv E |].
  intros s (ρ & u & u' & E & S & E'). apply (reducible_ac _ _ _ E'). clear s E'.
  apply ac_head in E as (t0 & V0 & -> & Et & _).
  assert (Left : forall t', under t' t -> reducible R (t' @ V0)) by eauto using reducible_under.
  inv S; [inv H|]; try apply reducible_zero.
  - apply Beta, reducible_basis; [easy | eauto using reducible_ac].
  - apply reducible_plus; apply Left; eapply under_plus; [|rewrite ac_comm]; eassumption.
  - refine (Left u _). eauto using under_scale.
  - apply Left, under_step. rewrite Et. eauto using step_in.
Qed.

Lemma SN_frame f t : frame f -> SN (f t) -> SN t.
Proof.
  intros F H. remember (f t) as s eqn:E. revert t E.
  induction H as [s _ IH]. intros t ->. constructor. eauto using frame_step.
Qed.

Lemma reducible_lam U T η V t :
  (forall c, basis c -> reducible (uvalues U η) c -> reducible (values T η) (subst t c)) ->
  reducible (uvalues (U → T) η) (Lam V t).
Proof.
  intro H. assert (N : SN t).
  { apply (SN_frame (sub (Var 0 .: Var))); [now apply frame_sub, basis_extend|].
    eapply reducible_SN, H; [easy | apply reducible_var, uvalues_var]. }
  revert V. induction N as [t _ IH]. intro V. apply reducible_leaf; [easy| |].
  - intros b E _ V' t' -> c B C. ac_inv E. eauto using reducible_ac, ac_sub.
  - intros s (ρ & u & u' & E & S & E'). apply (reducible_ac _ _ _ E'). ac_inv E. inv S; [easy|].
    assert (t ⟶ t') by (rewrite E; eauto using step_in). apply IH; [easy|].
    intros c B C. eapply reducible_under, (H c B C). auto using under_step, frame_step, frame_sub, basis_extend.
Qed.

Lemma reducible_tlam T η t :
  (forall V P, reducible (values T (P .: η)) (subst_type t V)) -> reducible (uvalues (All T) η) (TLam t).
Proof.
  intro H. assert (N : SN t).
  { eapply SN_frame, reducible_SN, (H (TVar 0) (fun _ => True)). apply frame_inst. }
  induction N as [t _ IH]. apply reducible_leaf; [easy| |].
  - intros b E _ t' -> V P. ac_inv E. eauto using reducible_ac, ac_inst.
  - intros s (ρ & u & u' & E & S & E'). apply (reducible_ac _ _ _ E'). ac_inv E. inv S; [easy|].
    assert (t ⟶ t') by (rewrite E; eauto using step_in). apply IH; [easy|].
    intros V P. eapply reducible_under, (H V P). auto using under_step, frame_step, frame_inst.
Qed.

Lemma adequacy Γ t T : Γ ⊢ t : T ->
  forall η δ θ, (forall x U, Γ x = Some U -> reducible (uvalues U η) (θ x)) ->
  reducible (values T η) (sub θ (inst δ t)).
Proof.
  induction 1; try congruence; intros η δ θ G; cbn [sub inst].
  - now apply G.
  - apply reducible_zero.
  - apply reducible_lam. intros c B C. rewrite subst_up. apply IHtyping.
    intros [|x] V; cbn; [now intros [= <-] | apply G].
  - apply reducible_plus; (eapply reducible_mono; [|eauto]); cbn; auto.
  - now apply IHtyping.
  - eapply reducible_mono; [|eauto]. intro. now apply values_equiv.
  - eapply reducible_app; [|eauto..].
    intros V s c ([[m U] T] & InF & F)%values_Σ B C.
    pose proof (reducible_basis _ _ B C) as (a & InA & _)%values_Σ.
    eapply reducible_mono, (F _ _ eq_refl c B).
    + intros b ?. apply values_Σ. exists a. destruct a. rewrite values_Σ. split; auto. now exists (m, U, T).
    + revert C. apply reducible_mono. intros b ([n W] & InW & ?)%values_Σ. now apply (values_order U W); eauto.
  - eapply reducible_tapp; [|eauto]. intros s W ([m T] & InF & F)%values_Σ.
    eapply reducible_mono, (F _ eq_refl W (uvalues V η)).
    intros b ?. apply values_Σ. exists (m, T). split; auto. now apply values_instance.
  - apply reducible_tlam. intros V P. rewrite subst_type_sub, subst_type_tup. apply IHtyping.
    unfold under_tlam. intros x U. destruct (Γ x) as [W|] eqn:E; intros [= <-].
    eapply reducible_mono, G, E. intro b. now apply values_tsub.
Qed.

Theorem typed_SN Γ t T : Γ ⊢ t : T -> SN t.
Proof.
  intro H. rewrite <- (inst_id t TVar), <- (sub_id (inst _ _) Var) by easy.
  eapply reducible_SN, (adequacy _ _ _ H (fun _ _ => True)). auto using reducible_var, uvalues_var.
Qed.

End Normalisation.
