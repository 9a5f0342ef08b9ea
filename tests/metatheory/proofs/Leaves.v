(** The leaves of a term are its largest subterms that are not a sum, a scaled term or 0.
    A combination of normalising leaves normalises: a step either reduces one leaf, or is
    from group E or F above the leaves, adds none, and lowers [bulk]. *)

From Coq Require Import Arith Lia Permutation.
From LCA Require Export Congruence.

Section Leaves.
Context {Sg} {Rs : rules Sg}.

Fixpoint leaves (t : term) : list term :=
  match t with
  | Zero => []
  | Scale _ t => leaves t
  | Plus t r => leaves t ++ leaves r
  | _ => [t]
  end.

Fixpoint bulk (t : term) : nat :=
  match t with
  | Scale _ t => 1 + 2 * bulk t
  | Plus t r => 2 + bulk t + bulk r
  | _ => 0
  end.

(** Inclusion of multisets, modulo ≈. *)
Inductive among : list term -> list term -> Prop :=
| among_nil L : among [] L
| among_cons l k L K : l ≈ k -> among L K -> among (l :: L) (k :: K)
| among_skip k L K : among L K -> among L (k :: K)
| among_swap l k L : among (l :: k :: L) (k :: l :: L)
| among_trans L K M : among L K -> among K M -> among L M.

(** One leaf gives way to the leaves of a reduct. *)
Inductive replaces : list term -> list term -> Prop :=
| replaces_here l r L : l ⟶ r -> replaces (leaves r ++ L) (l :: L)
| replaces_there l L' L : replaces L' L -> replaces (l :: L') (l :: L).

Lemma among_refl L : among L L.
Proof. induction L; now constructor. Qed.
Local Hint Resolve among_refl among_nil among_cons among_skip : lca.

Lemma among_permutation L K : Permutation L K -> among L K.
Proof. induction 1; eauto using among_swap, among_trans with lca. Qed.

Lemma among_app_left M L K : among L K -> among (M ++ L) (M ++ K).
Proof. induction M; cbn; auto with lca. Qed.

Lemma among_app L K L' K' : among L K -> among L' K' -> among (L ++ L') (K ++ K').
Proof.
  intros H H'. apply among_trans with (L ++ K'); [now apply among_app_left|].
  apply among_trans with (K' ++ L); [|apply among_trans with (K' ++ K)];
    auto using among_app_left, among_permutation, Permutation_app_comm.
Qed.

Lemma among_prefix L K : among L (L ++ K).
Proof. induction L; cbn; auto with lca. Qed.

Lemma among_suffix L K : among K (L ++ K).
Proof. induction L; cbn; auto with lca. Qed.
Local Hint Resolve among_app among_prefix among_suffix : lca.

Lemma among_in L K : among L K -> forall l, In l L -> exists k, In k K /\ l ≈ k.
Proof.
  induction 1; cbn; intros x I; try easy.
  - destruct I as [<-|(y & ? & ?)%IHamong]; eauto.
  - destruct (IHamong _ I) as (y & ? & ?); eauto.
  - exists x. intuition.
  - destruct (IHamong1 _ I) as (y & (z & ? & ?)%IHamong2 & ?); eauto using ac_trans.
Qed.

Lemma ac_leaves t r : t ≈ r -> among (leaves t) (leaves r).
Proof.
  revert t r. apply ac_directed; intros; cbn; rewrite ?app_assoc; eauto 4 using among_trans with lca.
  apply among_permutation, Permutation_app_comm.
Qed.

Lemma ac_bulk t r : t ≈ r -> bulk t = bulk r.
Proof. induction 1; cbn; lia. Qed.

Lemma replaces_among L K : among L K -> forall L', replaces L' L -> exists K', replaces K' K /\ among L' K'.
Proof.
  induction 1; intros L' R.
  - inv R.
  - inv R.
    + rewrite H in H3. eauto using replaces with lca.
    + destruct (IHamong _ H3) as (K' & ? & ?). eauto using replaces with lca.
  - destruct (IHamong _ R) as (K' & ? & ?). eauto using replaces with lca.
  - inv R; [|inv H1]; eexists.
    + split; [apply replaces_there, replaces_here; eassumption|].
      apply among_permutation, Permutation_sym, Permutation_middle.
    + split; [apply replaces_here; eassumption|]. apply among_permutation, Permutation_middle.
    + split; [do 2 apply replaces_there; eassumption | apply among_swap].
  - destruct (IHamong1 _ R) as (K' & (M' & ? & ?)%IHamong2 & ?). eauto using among_trans.
Qed.

Lemma replaces_app L K M :
  replaces M (L ++ K) <-> (exists L', replaces L' L /\ M = L' ++ K) \/ (exists K', replaces K' K /\ M = L ++ K').
Proof.
  split.
  - revert M. induction L; cbn; intros M R; eauto. inv R.
    + left. rewrite app_assoc. eauto using replaces.
    + destruct (IHL _ H1) as [(? & ? & ->)|(? & ? & ->)]; eauto using replaces.
  - intros [(L' & R & ->)|(K' & R & ->)].
    + induction R; cbn; rewrite <- ?app_assoc; now constructor.
    + induction L; cbn; auto using replaces.
Qed.

(** t' is a reduct of t, or a part of the combination t. *)
Inductive under (t' t : term) : Prop :=
| under_step : t ⟶ t' -> under t' t
| under_plus r : t ≈ t' + r -> under t' t
| under_scale α : t ≈ α · t' -> under t' t.

Definition descends (t' t : term) : Prop :=
  (among (leaves t') (leaves t) /\ bulk t' < bulk t) \/
  (exists L, replaces L (leaves t) /\ among (leaves t') L).

Lemma leaf_descends ρ t t' : leaves t = [t] -> in_context ρ t t' -> descends t' t.
Proof. intros E H. right. rewrite E. eauto using replaces, step_in with lca. Qed.

Lemma context_descends ρ t t' : in_context ρ t t' -> descends t' t.
Proof.
  induction 1; try (apply (leaf_descends ρ); now auto with lca).
  - destruct H; try (eapply leaf_descends; now eauto with lca); left; cbn; split; auto with lca; lia.
  - destruct IHin_context as [[]|(L & ? & ?)]; [left | right]; cbn; [split; auto with lca; lia|].
    exists (L ++ leaves r). rewrite replaces_app. eauto 6 with lca.
  - destruct IHin_context as [[]|(L & ? & ?)]; [left | right]; cbn; [split; auto with lca; lia|].
    exists (leaves t ++ L). rewrite replaces_app. eauto 6 with lca.
  - destruct IHin_context as [[]|]; [left | right]; cbn; auto. split; auto; lia.
Qed.

Lemma under_descends t' t : under t' t -> descends t' t.
Proof.
  assert (Ac : forall u u', t ≈ u -> u' ≈ t' -> descends u' u -> descends t' t).
  { intros u u' E%ac_sym E'%ac_sym [[]|(L & R & ?)]; pose proof (ac_leaves _ _ E) as A; pose proof (ac_leaves _ _ E').
    - left. rewrite <- (ac_bulk _ _ E), (ac_bulk _ _ E'). eauto using among_trans.
    - right. destruct (replaces_among _ _ A _ R) as (K & ? & ?). eauto using among_trans. }
  intros [(ρ & u & u' & ? & ? & ?)|r E|α E]; [eauto using context_descends| |];
    apply (Ac _ t' E (ac_refl _)); left; cbn; split; auto with lca; lia.
Qed.

(** Each leaf of t has the property P, and so has each leaf of its reducts, and so on,
    and this comes to an end. *)
Inductive lasting (P : term -> Prop) (l : term) : Prop :=
| lasting_intro :
    (forall b, l ≈ b -> basis b -> P b) ->
    (forall r, l ⟶ r -> forall k, In k (leaves r) -> lasting P k) ->
    lasting P l.

Definition reducible (P : term -> Prop) (t : term) : Prop := forall l, In l (leaves t) -> lasting P l.

Lemma reducible_zero P : reducible P 0.
Proof. easy. Qed.

Lemma reducible_plus P t r : reducible P t -> reducible P r -> reducible P (t + r).
Proof. intros ? ? l []%in_app_or; auto. Qed.

Lemma reducible_leaf (P : term -> Prop) t :
  leaves t = [t] -> (forall b, t ≈ b -> basis b -> P b) -> (forall r, t ⟶ r -> reducible P r) -> reducible P t.
Proof. intros E ? ? l. rewrite E. intros [<-|[]]. now constructor. Qed.

Lemma reducible_mono (P Q : term -> Prop) t : (forall b, P b -> Q b) -> reducible P t -> reducible Q t.
Proof. intros H R l L%R. clear R. induction L. constructor; eauto. Qed.

Lemma lasting_among P L K : among L K -> (forall k, In k K -> lasting P k) -> forall l, In l L -> lasting P l.
Proof.
  intros A H l (k & [Now Later]%H & E)%(among_in _ _ A).
  constructor; intro r; rewrite E; [apply Now | apply Later].
Qed.

Lemma reducible_ac P t r : t ≈ r -> reducible P t -> reducible P r.
Proof. intros E%ac_sym. exact (lasting_among _ _ _ (ac_leaves _ _ E)). Qed.

Lemma reducible_basis P b : basis b -> reducible P b -> P b.
Proof. intros B R. destruct (R b) as [H _]; [destruct b; cbn in *; tauto | now apply H]. Qed.

Lemma reducible_under P t t' : under t' t -> reducible P t -> reducible P t'.
Proof.
  intros [[A _]|(L & R & A)]%under_descends H; refine (lasting_among _ _ _ A _); [exact H|].
  clear A. red in H. induction R; cbn in *; [|intros k [<-|]; auto].
  intros k [|]%in_app_or; auto. destruct (H l); eauto.
Qed.

Lemma replaces_acc_app L K : Acc replaces L -> Acc replaces K -> Acc replaces (L ++ K).
Proof.
  intro HL. revert K. induction HL as [L _ IHL]. induction 1 as [K HK IHK].
  constructor. intros M [(L' & ? & ->)|(K' & ? & ->)]%replaces_app; auto using Acc_intro.
Qed.

Lemma replaces_acc L : (forall l, In l L -> Acc replaces [l]) -> Acc replaces L.
Proof.
  induction L as [|l L IH]; cbn; intro H; [now constructor|]. apply (replaces_acc_app [l]); auto.
Qed.

Lemma reducible_acc P t : reducible P t -> Acc under t.
Proof.
  intro H. assert (A : Acc replaces (leaves t)).
  { apply replaces_acc. intros l L%H. clear H. induction L as [l _ _ IH].
    constructor. intros M R. inv R; [|easy]. rewrite app_nil_r. eauto using replaces_acc. }
  clear H. generalize (among_refl (leaves t)). revert A. generalize (leaves t) at 1 3. intros L A. revert t.
  induction A as [L _ IHL]. induction t as [t IHt] using (induction_ltof1 _ bulk).
  intro A. constructor. intros t' [[]|(K & R & ?)]%under_descends; [eauto using among_trans|].
  destruct (replaces_among _ _ A _ R) as (M & ? & ?). eauto using among_trans.
Qed.

Lemma reducible_SN P t : reducible P t -> SN t.
Proof. intros H%reducible_acc. induction H. constructor. auto using under_step. Qed.

End Leaves.
