(** A test that a term is normal, modulo AC. *)

From LCA Require Export Leaves Decide.

Section NormalTest.
Context {Sg} {Rs : rules Sg}.

Inductive form := is_zero | is_combination | is_lam | is_tlam | is_var | is_stuck.

Definition form_of (t : term) : form :=
  match t with
  | Zero => is_zero
  | Scale _ _ | Plus _ _ => is_combination
  | Lam _ _ => is_lam
  | TLam _ => is_tlam
  | Var _ => is_var
  | App _ _ | TApp _ _ => is_stuck
  end.

Definition leaf (f : form) : bool := match f with is_zero | is_combination => false | _ => true end.
Definition nonzero (f : form) : bool := match f with is_zero => false | _ => true end.

Definition beta (f a : form) : bool :=
  match f, a with is_lam, (is_lam | is_tlam | is_var) => true | _, _ => false end.

Definition inert (f : form) : bool :=
  match f with is_tlam => false | _ => leaf f || negb is_repaired end.

Definition disjoint (t r : term) : bool :=
  forallb (fun l => forallb (fun k => negb (ac_test l k)) (leaves r)) (leaves t).

Fixpoint normal_test (t : term) : bool :=
  match t with
  | Var _ | Zero => true
  | Lam _ t | TLam t => normal_test t
  | App t r =>
      normal_test t && normal_test r && leaf (form_of t) && leaf (form_of r) && negb (beta (form_of t) (form_of r))
  | TApp t _ => normal_test t && inert (form_of t)
  | Scale α t => normal_test t && leaf (form_of t) && negb (equal α 0) && negb (equal α 1)
  | Plus t r => normal_test t && normal_test r && nonzero (form_of t) && nonzero (form_of r) && disjoint t r
  end.

Lemma ac_form t r : t ≈ r -> form_of t = form_of r.
Proof. induction 1; cbn; congruence. Qed.

Lemma disjoint_spec t r : disjoint t r = true <-> forall l k, In l (leaves t) -> In k (leaves r) -> ~ l ≈ k.
Proof.
  unfold disjoint. do 2 setoid_rewrite forallb_forall. setoid_rewrite negb_true_iff.
  setoid_rewrite <- not_true_iff_false. setoid_rewrite ac_test_true. firstorder.
Qed.

Lemma ac_normal_test t r : t ≈ r -> normal_test t = true -> normal_test r = true.
Proof.
  revert t r. apply (ac_directed (fun t r => normal_test t = true -> normal_test r = true)); auto;
    intros *; cbn [normal_test form_of nonzero]; rewrite ?andb_true_iff, ?disjoint_spec; cbn [leaves].
  1: intuition eauto using ac_sym.
  1-2: setoid_rewrite in_app_iff; intuition eauto.
  1-3: intros; repeat match goal with E : _ ≈ _ |- _ => rewrite <- (ac_form _ _ E); clear E end; tauto.
  intros E ? E' ? (? & Disjoint). rewrite <- (ac_form _ _ E), <- (ac_form _ _ E'). split; [tauto|].
  intros l k (l' & ? & ->)%(among_in _ _ (ac_leaves _ _ (ac_sym _ _ E)))
             (k' & ? & ->)%(among_in _ _ (ac_leaves _ _ (ac_sym _ _ E'))). auto.
Qed.

Lemma normal_has_leaf t : normal_test t = true -> nonzero (form_of t) = true -> exists l, In l (leaves t).
Proof.
  induction t; cbn; eauto; try easy; rewrite !andb_true_iff; intros H _.
  - apply IHt; [tauto | destruct (form_of t); now intuition].
  - destruct IHt1 as [l ?]; [tauto..|]. eauto with datatypes.
Qed.

Lemma context_normal_test ρ t t' : in_context ρ t t' -> normal_test t <> true.
Proof.
  induction 1; cbn; rewrite ?andb_true_iff; try tauto.
  assert (Same : forall u, normal_test u = true -> nonzero (form_of u) = true -> disjoint u u <> true).
  { intros u N Z D. destruct (normal_has_leaf _ N Z) as [l I]. now apply (proj1 (disjoint_spec _ _) D l l). }
  destruct H; cbn [normal_test form_of]; unfold inert; rewrite ?H, ?andb_true_iff; cbn [leaf nonzero negb orb];
    try (now intuition discriminate).
  - destruct (equalP (0 : scalar)%S 0); now intuition.
  - destruct (equalP (1 : scalar)%S 1); now intuition.
  - intro N. apply (Same u); try tauto. destruct (form_of u); now intuition.
  - intro N. apply (Same u); tauto.
  - intro N. apply (Same u); tauto.
  - destruct b; now intuition.
Qed.

Theorem normal_test_sound t : normal_test t = true -> normal t.
Proof. intros H t' (ρ & u & u' & E & S & _). eapply context_normal_test, ac_normal_test; eassumption. Qed.

End NormalTest.
