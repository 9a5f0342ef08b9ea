(** Under the repaired rules, whether a term has a type depends only on the supports of the
    types of its parts, and a more precise part never spoils it. *)

From LCA Require Export TypeOf Decide.

Section RepairedTyping.
Context {Sg} {Rs : rules Sg}.
Hypothesis repaired : Repaired.
Local Open Scope ty_scope.

#[global] Instance order_preorder : PreOrder preceq.
Proof. split; red; eauto using Sub_Eq, Sub_Tr, equiv_refl. Qed.
#[global] Instance equiv_order : subrelation equivalent preceq.
Proof. exact Sub_Eq. Qed.
#[global] Instance order_equiv : Proper (equivalent ==> equivalent ==> iff) preceq.
Proof. intros T T' H R R' K. split; eauto 6 using Sub_Eq, Sub_Tr, equiv_sym. Qed.

Lemma by_parts_order U V : by_parts preceq U V -> U ≼ V.
Proof. destruct U, V; cbn; intuition (subst; auto using Sub_Ctxt2, Sub_Ctxt3); easy. Qed.

(** Each summand of R is above a summand of T. *)
Definition covers (T R : type) : Prop :=
  forall V, In V (support R) -> exists U, In U (support T) /\ by_parts preceq U V.

Lemma covers_incl T R : (forall V, In V (support R) -> In V (support T)) -> covers T R.
Proof. intros H V I. exists V. split; auto. now apply by_parts_refl. Qed.

Lemma covers_trans T R S : covers T R -> covers R S -> covers T S.
Proof. intros H K W (V & (U & ? & ?)%H & ?)%K. exists U. split; auto. now apply (by_parts_trans preceq _ V). Qed.

Lemma covers_plus T T' R R' : covers T T' -> covers R R' -> covers (T + R) (T' + R').
Proof. intros H K V [(U & ? & ?)%H|(U & ? & ?)%K]%in_app_or; exists U; cbn; auto with datatypes. Qed.

Lemma covers_unit U V : by_parts preceq U V -> covers U V.
Proof. intros H ? [<-|[]]. cbn. eauto. Qed.

Lemma equiv_covers T R : T ≡ R -> covers T R /\ covers R T.
Proof.
  induction 1; try congruence; try (split; apply covers_incl; intro; cbn; rewrite ?in_app_iff; cbn; tauto);
    intuition eauto 2 using covers_trans, covers_plus; apply covers_unit; cbn; auto using Sub_Eq, equiv_sym.
Qed.

Theorem order_covers T R : T ≼ R -> covers T R.
Proof.
  induction 1; eauto 2 using covers_trans, covers_plus; try (now apply covers_incl); try (now apply covers_unit).
  now apply equiv_covers.
Qed.

Lemma map_units_order f T R :
  (forall U V, by_parts preceq U V -> f U ≼ f V) -> T ≼ R -> map_units T f ≼ map_units R f.
Proof.
  intro F.
  assert (Eq : forall T R, T ≡ R -> map_units T f ≼ map_units R f /\ map_units R f ≼ map_units T f).
  { induction 1; cbn; try (split; apply Sub_Eq; [|symmetry]; now constructor);
      intuition eauto 2 using Sub_Tr, Sub_Ctxt1, Sub_Times; apply F; cbn; auto using Sub_Eq, equiv_sym. }
  induction 1; cbn; eauto 2 using Sub_Wk, Sub_Tr, Sub_Ctxt1, Sub_Drop, Sub_Times; [now apply Eq | now apply F].
Qed.

Lemma applied_order F F' A A' : F ≼ F' -> A ≼ A' -> applied F A ≼ applied F' A'.
Proof.
  intros H K. rewrite !applied_linear. etransitivity; [apply map_units_order, K; easy|].
  apply (map_units_order codomain) in H; [|intros [] []; cbn; intuition].
  clear K. induction A'; cbn; auto using Sub_Ctxt1, Sub_Times. easy.
Qed.

Lemma instantiated_order F F' V : F ≼ F' -> instantiated F V ≼ instantiated F' V.
Proof. intro H. apply order_tsub, map_units_order, H. intros [] []; cbn; intuition. Qed.

Definition accepts (F A : type) : Prop :=
  forall W, In W (support F) -> exists U T, W = U → T /\ forall V, In V (support A) -> U ≼ V.

Definition polymorphic (F : type) : Prop := forall W, In W (support F) -> exists T, W = All T.

Lemma accepts_covers F F' A A' : covers F F' -> covers A A' -> accepts F A -> accepts F' A'.
Proof.
  intros CF CA H W' (W & (U & T & -> & K)%H & P)%CF. destruct W' as [|U' T'|]; try easy.
  exists U', T'. split; auto. intros V' (V & I%K & Q%by_parts_order)%CA. destruct P. eauto using Sub_Tr.
Qed.

Lemma polymorphic_covers F F' : covers F F' -> polymorphic F -> polymorphic F'.
Proof. intros C H W' (W & [T ->]%H & P)%C. destruct W'; now eauto. Qed.

Definition well_typed := premises accepts polymorphic (fun _ => True).

Lemma typing_well_typed Γ t T : Γ ⊢ t : T -> well_typed Γ t.
Proof.
  induction 1; cbn; try congruence; auto; repeat split; auto.
  - apply typing_type_of, equiv_covers in H0 as [_ CF], H1 as [_ CA]. apply (accepts_covers _ _ _ _ CF CA).
    intro W. rewrite support_Σ. intros ([[m U] T] & ? & [<-|[]])%in_flat_map. exists U, T. split; auto.
    intro V. rewrite support_Σ. intros ([n V'] & ? & [<-|[]])%in_flat_map. eauto.
  - apply typing_type_of, equiv_covers in H0 as [_ C]. apply (polymorphic_covers _ _ C).
    intro W. rewrite support_Σ. intros ([m T] & ? & [<-|[]])%in_flat_map. eauto.
Qed.

(** A type whose summands all have one form is a sum as the rules write it. *)
Lemma as_Σ {I} (form : I -> utype) (P : I -> Prop) T :
  (forall W, In W (support T) -> exists i, W = form i /\ P i) ->
  exists l, T ≡ Σ l (fun '(n, i) => n · form i) /\ forall n i, In (n, i) l -> P i.
Proof.
  intro H. assert (Entries : forall p, In p (entries 1%S T) -> In (snd p) (support T)).
  { clear H. generalize (1 : weight)%S. induction T; cbn; intros m p; eauto; [now intros [<-|[]]; left|].
    rewrite !in_app_iff. intuition eauto. }
  setoid_rewrite <- (times_one T) at 1. setoid_rewrite <- entries_sum.
  induction (entries 1%S T) as [|[n W] L IH]; [now exists []|].
  destruct IH as (l & E & K); [auto with datatypes|].
  destruct (H W) as (i & -> & ?); [apply (Entries (n, W)); now left|].
  exists ((n, i) :: l). cbn. split; [auto with lca|]. intros ? ? [[= <- <-]|]; eauto.
Qed.

Lemma Σ_map {I J} (l : list I) (g : I -> J) f : Σ (map g l) f = Σ l (fun i => f (g i)).
Proof. induction l; cbn; congruence. Qed.

Lemma well_typed_typing t : forall Γ, well_typed Γ t -> Γ ⊢ t : type_of Γ t.
Proof.
  induction t; cbn; intros Γ H; try (constructor; now intuition auto).
  - destruct (Γ x) eqn:E; [now constructor | easy].
  - destruct H as (Ht%IHt1 & Hr%IHt2 & Accepts).
    destruct (as_Σ (fun V => V) (fun V => In V (support (type_of Γ t2))) (type_of Γ t2)) as (As & EA & InA); [eauto|].
    destruct (as_Σ (fun '(U, T) => U → T) (fun '(U, _) => forall V, In V (support (type_of Γ t2)) -> Unit U ≼ V)
                (type_of Γ t1)) as (l & EF & InF).
    { intros W (U & T & ?)%Accepts. now exists (U, T). }
    pose (Fs := map (fun '(m, (U, T)) => (m, U, T)) l).
    assert (EFs : type_of Γ t1 ≡ Σ Fs (fun '(m, U, T) => m · (U → T))).
    { unfold Fs. rewrite EF, Σ_map. apply Σ_equiv. now intros (m & U & T). }
    eapply Eq; [apply (repaired_arrow_E _ _ _ Fs As); eauto using Eq|].
    + intros m U T n V ((m' & U' & T') & [= -> -> ->] & I%InF)%in_map_iff. eauto.
    + now rewrite <- applied_repaired, <- EFs, <- EA.
  - destruct H as (Ht%IHt & Poly). destruct (as_Σ All (fun _ => True) (type_of Γ t)) as (Fs & EF & _).
    { intros W [T ?]%Poly. eauto. }
    eapply Eq; [apply (repaired_forall_E _ _ Fs); eauto using Eq | now rewrite <- instantiated_repaired, <- EF].
Qed.

End RepairedTyping.
