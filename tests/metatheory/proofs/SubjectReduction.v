(** Subject reduction up to ≼ under the repaired rules, for any weighting that reduction can
    only raise. *)

From LCA Require Export RepairedTyping.

Section SubjectReduction.
Context {Sg} {Rs : rules Sg}.
Hypothesis repaired : Repaired.
Hypothesis weigh_zero : weigh 0 = 0%S.
Hypothesis weigh_one : weigh 1 = 1%S.
Hypothesis weigh_add : forall α β, below (weigh α + weigh β) (weigh (α + β)).
Hypothesis weigh_mul : forall α β, below (weigh α * weigh β) (weigh (α * β)).
Local Open Scope ty_scope.

(** t has a type at least as precise as T. *)
Definition has (Γ : context) (t : term) (T : type) : Prop := well_typed Γ t /\ T ≼ type_of Γ t.

Lemma has_weaken Γ t T R : has Γ t R -> T ≼ R -> has Γ t T.
Proof. intros [] ?. split; eauto using Sub_Tr. Qed.

Lemma has_self Γ t : well_typed Γ t -> has Γ t (type_of Γ t).
Proof. now split. Qed.

Lemma has_var Γ x (U : utype) : Γ x = Some U -> has Γ (Var x) U.
Proof. intro H. split; cbn; now rewrite H. Qed.

Lemma has_lam Γ U t T : has (Some U .: Γ) t T -> has Γ (Lam U t) (U → T).
Proof. intros []. split; [easy | now apply Sub_Ctxt2]. Qed.

Lemma has_tlam Γ t T : has (under_tlam Γ) t T -> has Γ (TLam t) (All T).
Proof. intros []. split; [easy | now apply Sub_Ctxt3]. Qed.

Lemma has_app Γ t r F A : has Γ t F -> has Γ r A -> accepts F A -> has Γ (App t r) (applied F A).
Proof. intros [] [] ?. split; cbn; eauto 6 using applied_order, accepts_covers, order_covers. Qed.

Lemma has_tapp Γ t F V : has Γ t F -> polymorphic F -> has Γ (t @ V) (instantiated F V).
Proof. intros [] ?. split; cbn; eauto using instantiated_order, polymorphic_covers, order_covers. Qed.

Lemma has_scale Γ α t T : has Γ t T -> has Γ (α · t) (weigh α · T).
Proof. intros []. split; cbn; auto using Sub_Times. Qed.

Lemma has_plus Γ t r T R : has Γ t T -> has Γ r R -> has Γ (t + r) (T + R).
Proof. intros [] []. split; cbn; auto using Sub_Ctxt1. Qed.

Local Hint Resolve has_self has_var has_lam has_tlam has_app has_tapp has_scale has_plus : has.

Lemma support_tsub δ T : support (tsub δ T) = map (usub δ) (support T).
Proof. induction T; cbn; rewrite ?map_app; auto; congruence. Qed.

Lemma map_units_tsub T δ γ f g :
  (forall U, In U (support T) -> tsub γ (f U) = g (usub δ U)) -> tsub γ (map_units T f) = map_units (tsub δ T) g.
Proof. induction T; cbn; intro; auto; f_equal; auto with datatypes. Qed.

Lemma has_inst t : forall Γ Δ δ, well_typed Γ t -> (forall x U, Γ x = Some U -> Δ x = Some (usub δ U)) ->
  has Δ (inst δ t) (tsub δ (type_of Γ t)).
Proof.
  induction t; cbn; intros Γ Δ δ H G; decompose [and] H; eauto with has.
  - destruct (Γ x) eqn:E; [now apply has_var, G | easy].
  - apply has_lam, IHt; auto. intros [|x] V; cbn; [now intros [= <-] | apply G].
  - apply has_tlam, IHt; auto. unfold under_tlam. intros x V. destruct (Γ x) eqn:E; intros [= <-].
    now rewrite (G _ _ E), usub_shift.
  - eapply has_weaken; [apply has_app; eauto|].
    + intro W. rewrite !support_tsub. intros (? & <- & (U & T & -> & K)%H3)%in_map_iff.
      do 2 eexists. split; [reflexivity|]. intros ? (V & <- & I%K)%in_map_iff. apply (order_tsub _ _ I).
    + rewrite (equiv_tsub _ _ (applied_linear _ _)), applied_linear. erewrite map_units_tsub; [reflexivity|].
      intros V _. apply map_units_tsub. now intros ? (U & T & -> & _)%H3.
  - eapply has_weaken; [apply has_tapp; eauto|].
    + intro W. rewrite support_tsub. intros (? & <- & [T ->]%H1)%in_map_iff. cbn. eauto.
    + unfold instantiated. rewrite tsub_instance. erewrite (map_units_tsub _ δ (tup δ)); [reflexivity|].
      now intros ? [T ->]%H1.
  - now split.
Qed.

Lemma has_ren t : forall Γ Δ ξ, well_typed Γ t -> (forall x, Δ (ξ x) = Γ x) -> has Δ (ren ξ t) (type_of Γ t).
Proof.
  induction t; cbn; intros Γ Δ ξ H G; decompose [and] H; eauto with has.
  - split; cbn; now rewrite G.
  - apply has_lam, IHt; auto. intros []; cbn; auto.
  - apply has_tlam, IHt; auto. intro. unfold under_tlam. now rewrite G.
  - now split.
Qed.

(** A variable may give way to a term of a more precise type. *)
Lemma has_sub t : forall Γ Δ θ, well_typed Γ t -> (forall x U, Γ x = Some U -> has Δ (θ x) U) ->
  has Δ (sub θ t) (type_of Γ t).
Proof.
  induction t; cbn; intros Γ Δ θ H G; decompose [and] H; eauto with has.
  - destruct (Γ x) eqn:E; [auto | easy].
  - apply has_lam, IHt; auto. intros [|x] V; cbn; [intros [= <-]; now apply has_var|].
    intros [W P]%G. eapply has_weaken, P. now apply has_ren.
  - apply has_tlam, IHt; auto. unfold under_tlam at 1. intros x V. destruct (Γ x) eqn:E; intros [= <-].
    destruct (G _ _ E) as [W P]. eapply has_weaken, (order_tsub _ _ P). apply has_inst; auto.
    unfold under_tlam. now intros y V ->.
  - now split.
Qed.

Lemma has_ac t r : t ≈ r -> forall Γ, well_typed Γ t -> has Γ r (type_of Γ t).
Proof.
  revert t r. apply (ac_directed (fun t r => forall Γ, well_typed Γ t -> has Γ r (type_of Γ t)));
    cbn; intros; fold well_typed in *; intuition auto with has.
  1-3: split; cbn; [tauto | apply Sub_Eq]; auto using equiv_comm, equiv_assoc, equiv_sym.
  - destruct (H0 _ H3). eauto using has_weaken.
  - destruct (H1 _ H2) as [W P]. eapply has_weaken; [apply has_lam | apply Sub_Ctxt2; [now rewrite H | apply P]].
    rewrite <- (sub_id t' Var) at 1 by easy. apply has_sub; auto.
    intros [|x] V; cbn; [intros [= <-] | now apply has_var]. now split; cbn; rewrite ?H.
  - eapply has_weaken; [apply has_tapp; eauto|]. apply Sub_Eq, tsub_equiv. intros []; cbn; auto with lca.
Qed.

Lemma add_order α β T : weigh α · T + weigh β · T ≼ weigh (α + β) · T.
Proof. rewrite <- times_add. now apply Sub_Wk. Qed.

Lemma map_units_plus A T R : map_units A (fun _ => T + R) ≡ map_units A (fun _ => T) + map_units A (fun _ => R).
Proof.
  induction A; cbn; [easy | now rewrite IHA1, IHA2, equiv_interchange | now rewrite equiv_zero |
    now rewrite IHA, times_plus].
Qed.

Lemma map_units_times A n T : map_units A (fun _ => n · T) ≡ n · map_units A (fun _ => T).
Proof.
  induction A; cbn; [easy | now rewrite IHA1, IHA2, times_plus | now rewrite times_empty | now rewrite IHA, times_swap].
Qed.

Lemma map_units_zero A : map_units A (fun _ => 0) ≡ 0.
Proof. induction A; cbn; rewrite ?IHA, ?IHA1, ?IHA2; auto using equiv_zero, times_empty with lca. Qed.

Lemma has_B1 Γ U t b :
  basis b -> well_typed Γ (App (Lam U t) b) -> has Γ (subst t b) (type_of Γ (App (Lam U t) b)).
Proof.
  cbn. intros B (Wt & Wb & Accepts). destruct (Accepts _ (or_introl eq_refl)) as (? & ? & [= <- <-] & Below).
  assert (exists V : utype, type_of Γ b = V) as [V E].
  { destruct b; try easy; cbn in *; eauto. destruct (Γ x); [eauto | easy]. }
  rewrite E in *. eapply has_weaken; [apply (has_sub _ (Some U .: Γ)); auto | now rewrite applied_linear].
  intros [|x] U'; cbn; [intros [= <-] | apply has_var]. split; auto. rewrite E. apply Below. now left.
Qed.

Lemma has_B2 Γ U t : well_typed Γ (TLam t @ U) -> has Γ (subst_type t U) (type_of Γ (TLam t @ U)).
Proof.
  intros [[W _] _]. apply (has_inst _ _ _ _ W).
  unfold under_tlam. intros x V. destruct (Γ x); intros [= <-]. now rewrite usub_unshift.
Qed.

Lemma algebraic_well_typed ρ t r Γ : at_root ρ t r -> ρ <> B1 -> ρ <> B2 -> well_typed Γ t -> well_typed Γ r.
Proof.
  destruct 1; try easy; intros _ _; cbn; intuition auto;
    (eapply accepts_covers + eapply polymorphic_covers); try eassumption; apply covers_incl; cbn; auto with datatypes.
Qed.

Lemma algebraic_order ρ t r Γ : at_root ρ t r -> ρ <> B1 -> ρ <> B2 -> type_of Γ t ≼ type_of Γ r.
Proof.
  destruct 1; intros N1 N2; try congruence; cbn [type_of]; rewrite ?applied_linear; cbn; try reflexivity.
  - now rewrite equiv_zero.
  - rewrite weigh_zero. now apply Sub_Drop.
  - now rewrite weigh_one, times_one.
  - now rewrite times_empty.
  - rewrite <- times_mul. now apply Sub_Wk.
  - now rewrite times_plus.
  - apply add_order.
  - now rewrite <- add_order, weigh_one, times_one.
  - now rewrite <- add_order, weigh_one, times_one.
  - now rewrite map_units_plus.
  - now rewrite map_units_times.
  - now rewrite map_units_zero.
Qed.

Lemma has_context ρ t r : in_context ρ t r -> forall Γ, well_typed Γ t -> has Γ r (type_of Γ t).
Proof.
  induction 1; intros Γ W; try (cbn in *; decompose [and] W; now eauto with has).
  pose proof (algebraic_well_typed _ _ _ Γ H). pose proof (algebraic_order _ _ _ Γ H).
  destruct H; auto using has_B1, has_B2; split; intuition discriminate.
Qed.

Theorem step_raises_type Γ t t' T : Γ ⊢ t : T -> t ⟶ t' -> exists R, Γ ⊢ t' : R /\ T ≼ R.
Proof.
  intros H (ρ & u & u' & E & S & E').
  destruct (has_ac _ _ E _ (typing_well_typed repaired _ _ _ H)) as [W1 P1].
  destruct (has_context _ _ _ S _ W1) as [W2 P2]. destruct (has_ac _ _ E' _ W2) as [W3 P3].
  exists (type_of Γ t'). split; [now apply well_typed_typing|]. rewrite <- (typing_type_of _ _ _ H). eauto using Sub_Tr.
Qed.

End SubjectReduction.
