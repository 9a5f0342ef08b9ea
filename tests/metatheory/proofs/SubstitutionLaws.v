(** How substitutions compose. Each law asks that two substitutions agree on every
    variable, since equality of functions would need an axiom. *)

From LCA Require Export Substitution.

Scheme type_mind := Induction for type Sort Prop
with utype_mind := Induction for utype Sort Prop.
Combined Scheme types_ind from type_mind, utype_mind.

Section Laws.
Context {Sg : signature}.

Local Ltac by_types := apply types_ind; intros; cbn; auto; f_equal; auto.
Local Ltac under_binder := match goal with H : _ |- _ => apply H; intros [|?]; cbn; auto end.

Lemma tren_as_tsub :
  (forall T ξ δ, (forall X, TVar (ξ X) = δ X) -> tren ξ T = tsub δ T) /\
  (forall U ξ δ, (forall X, TVar (ξ X) = δ X) -> uren ξ U = usub δ U).
Proof. by_types. under_binder. now rewrite <- H0. Qed.

Lemma uren_shift U : uren S U = usub tshift U.
Proof. now apply tren_as_tsub. Qed.

Lemma tsub_tren :
  (forall T ξ δ ε, (forall X, δ (ξ X) = ε X) -> tsub δ (tren ξ T) = tsub ε T) /\
  (forall U ξ δ ε, (forall X, δ (ξ X) = ε X) -> usub δ (uren ξ U) = usub ε U).
Proof. by_types. under_binder. now rewrite H0. Qed.

Lemma uren_uren ξ U : uren (lift ξ) (uren S U) = uren S (uren ξ U).
Proof.
  rewrite uren_shift with (U := uren ξ U), (proj2 tren_as_tsub _ _ (fun X => TVar (lift ξ X))) by easy.
  now rewrite !(proj2 tsub_tren _ _ _ (fun X => TVar (S (ξ X)))).
Qed.

Lemma tren_tsub :
  (forall T ξ δ ε, (forall X, uren ξ (δ X) = ε X) -> tren ξ (tsub δ T) = tsub ε T) /\
  (forall U ξ δ ε, (forall X, uren ξ (δ X) = ε X) -> uren ξ (usub δ U) = usub ε U).
Proof. by_types. under_binder. now rewrite uren_uren, H0. Qed.

Lemma tup_comp δ γ ε : (forall X, usub δ (γ X) = ε X) -> forall X, usub (tup δ) (tup γ X) = tup ε X.
Proof.
  intros H [|X]; cbn; auto. rewrite <- H.
  rewrite (proj2 tsub_tren _ _ _ (fun X => uren S (δ X))) by easy. symmetry. now apply tren_tsub.
Qed.

Lemma types_comp :
  (forall T δ γ ε, (forall X, usub δ (γ X) = ε X) -> tsub δ (tsub γ T) = tsub ε T) /\
  (forall U δ γ ε, (forall X, usub δ (γ X) = ε X) -> usub δ (usub γ U) = usub ε U).
Proof. by_types. auto using tup_comp. Qed.
Definition tsub_tsub := proj1 types_comp.
Definition usub_usub := proj2 types_comp.

Lemma tup_id δ : (forall X, δ X = TVar X) -> forall X, tup δ X = TVar X.
Proof. intros H [|X]; cbn; now rewrite ?H. Qed.

Lemma types_id :
  (forall T δ, (forall X, δ X = TVar X) -> tsub δ T = T) /\
  (forall U δ, (forall X, δ X = TVar X) -> usub δ U = U).
Proof. by_types. auto using tup_id. Qed.
Definition usub_id := proj2 types_id.

Lemma usub_unshift V U : usub (V .: TVar) (usub tshift U) = U.
Proof. rewrite (usub_usub _ _ _ TVar) by easy. now apply usub_id. Qed.

Lemma usub_shift δ U : usub (tup δ) (usub tshift U) = usub tshift (usub δ U).
Proof. rewrite !(usub_usub _ _ _ (fun X => usub tshift (δ X))); auto. intro. apply uren_shift. Qed.

Lemma tup_extend V δ X : usub (V .: TVar) (tup δ X) = (V .: δ) X.
Proof. destruct X; cbn; auto. rewrite uren_shift. apply usub_unshift. Qed.

Lemma tsub_instance δ T V : tsub δ (instance T V) = instance (tsub (tup δ) T) (usub δ V).
Proof. rewrite !(tsub_tsub _ _ _ (usub δ V .: δ)); auto using tup_extend. now intros []. Qed.

Lemma inst_inst t : forall δ γ ε, (forall X, usub δ (γ X) = ε X) -> inst δ (inst γ t) = inst ε t.
Proof. induction t; intros; cbn; auto; f_equal; auto using usub_usub, tup_comp. Qed.

Lemma inst_id t : forall δ, (forall X, δ X = TVar X) -> inst δ t = t.
Proof. induction t; intros; cbn; auto; f_equal; auto using usub_id, tup_id. Qed.

Lemma inst_shift δ t : inst (tup δ) (inst tshift t) = inst tshift (inst δ t).
Proof. rewrite !(inst_inst _ _ _ (fun X => usub tshift (δ X))); auto. intro. apply uren_shift. Qed.

Lemma inst_unshift V t : subst_type (inst tshift t) V = t.
Proof. rewrite (inst_inst _ _ _ TVar) by easy. now apply inst_id. Qed.

Lemma inst_ren t : forall δ ξ, inst δ (ren ξ t) = ren ξ (inst δ t).
Proof. induction t; intros; cbn; auto; f_equal; auto. Qed.

Lemma inst_sub t : forall δ θ τ, (forall x, inst δ (θ x) = τ x) -> inst δ (sub θ t) = sub τ (inst δ t).
Proof.
  induction t; intros; cbn; auto; f_equal; auto.
  - under_binder. now rewrite inst_ren, H.
  - apply IHt. intro. now rewrite inst_shift, H.
Qed.

Lemma ren_as_sub t : forall ξ θ, (forall x, Var (ξ x) = θ x) -> ren ξ t = sub θ t.
Proof. induction t; intros; cbn; auto; f_equal; auto; under_binder; now rewrite <- H. Qed.

Lemma sub_ren t : forall ξ θ τ, (forall x, θ (ξ x) = τ x) -> sub θ (ren ξ t) = sub τ t.
Proof. induction t; intros; cbn; auto; f_equal; auto; under_binder; now rewrite H. Qed.

Lemma ren_ren ξ t : ren (lift ξ) (ren S t) = ren S (ren ξ t).
Proof.
  rewrite (ren_as_sub (ren ξ t) _ (fun x => Var (S x))), (ren_as_sub _ _ (fun x => Var (lift ξ x))) by easy.
  now rewrite !(sub_ren _ _ _ (fun x => Var (S (ξ x)))).
Qed.

Lemma ren_sub t : forall ξ θ τ, (forall x, ren ξ (θ x) = τ x) -> ren ξ (sub θ t) = sub τ t.
Proof.
  induction t; intros; cbn; auto; f_equal; auto.
  - under_binder. now rewrite ren_ren, H.
  - apply IHt. intro. now rewrite <- inst_ren, H.
Qed.

Lemma sub_sub t : forall θ κ τ, (forall x, sub θ (κ x) = τ x) -> sub θ (sub κ t) = sub τ t.
Proof.
  induction t; intros; cbn; auto; f_equal; auto.
  - under_binder. rewrite <- H, (sub_ren _ _ _ (fun x => ren S (θ x))) by easy. symmetry. now apply ren_sub.
  - apply IHt. intro. rewrite <- H. symmetry. now apply inst_sub.
Qed.

Lemma sub_id t : forall θ, (forall x, θ x = Var x) -> sub θ t = t.
Proof. induction t; intros; cbn; auto; f_equal; auto; under_binder; now rewrite H. Qed.

(** What B1 and B2 make of a body that already stands under a substitution. *)

Lemma subst_up θ t b : subst (sub (up θ) t) b = sub (b .: θ) t.
Proof. apply sub_sub. intros [|x]; cbn; auto. rewrite (sub_ren _ _ _ Var) by easy. now apply sub_id. Qed.

Lemma subst_type_tup δ t V : subst_type (inst (tup δ) t) V = inst (V .: δ) t.
Proof. apply inst_inst, tup_extend. Qed.

Lemma subst_type_sub θ t V : subst_type (sub (fun x => inst tshift (θ x)) t) V = sub θ (subst_type t V).
Proof. apply inst_sub. intro. apply inst_unshift. Qed.

Lemma sub_subst θ t b : sub θ (subst t b) = subst (sub (up θ) t) (sub θ b).
Proof. rewrite subst_up. apply sub_sub. now intros []. Qed.

Lemma inst_subst δ t b : inst δ (subst t b) = subst (inst δ t) (inst δ b).
Proof. apply inst_sub. now intros []. Qed.

Lemma inst_subst_type δ t V : inst δ (subst_type t V) = subst_type (inst (tup δ) t) (usub δ V).
Proof. rewrite subst_type_tup. apply inst_inst. now intros []. Qed.

Lemma basis_inst δ t : basis t -> basis (inst δ t).
Proof. now destruct t. Qed.

Lemma basis_ren ξ t : basis t -> basis (ren ξ t).
Proof. now destruct t. Qed.

Lemma basis_sub θ t : (forall x, basis (θ x)) -> basis t -> basis (sub θ t).
Proof. destruct t; cbn; auto. Qed.

Lemma basis_up θ : (forall x, basis (θ x)) -> forall x, basis (up θ x).
Proof. intros H [|x]; cbn; auto using basis_ren. Qed.

Lemma basis_extend b : basis b -> forall x, basis ((b .: Var) x).
Proof. now intros H [|x]. Qed.

End Laws.
