(** A test that a term has a given type, and a test that it has none. *)

From LCA Require Export OrderTest PaperTyping.

Section TypeTest.
Context {K : semiring} (repair : bool) (f : floor K).
Local Hint Extern 0 signature => exact (over K naturals) : typeclass_instances.
Local Hint Extern 0 (rules _) => exact (floor_rules repair f) : typeclass_instances.
Local Open Scope lazy_bool_scope.

Section Premises.
Variables (app : type -> type -> bool) (tapp tlam : type -> bool).

Fixpoint premises_test (Γ : context) (t : term) : bool :=
  match t with
  | Var x => if Γ x then true else false
  | Lam U t => premises_test (Some U .: Γ) t
  | TLam t => premises_test (under_tlam Γ) t &&& tlam (type_of (under_tlam Γ) t)
  | App t r => premises_test Γ t &&& premises_test Γ r &&& app (type_of Γ t) (type_of Γ r)
  | TApp t _ => premises_test Γ t &&& tapp (type_of Γ t)
  | Zero => true
  | Scale _ t => premises_test Γ t
  | Plus t r => premises_test Γ t &&& premises_test Γ r
  end.

Lemma premises_test_spec t : forall Γ,
  premises_test Γ t = true <-> premises (fun F A => app F A = true) (fun F => tapp F = true) (fun T => tlam T = true) Γ
    t.
Proof.
  induction t; intro Γ; cbn [premises_test premises]; rewrite ?if_true, ?IHt, ?IHt1, ?IHt2; try tauto.
  now destruct (Γ x).
Qed.

End Premises.

Lemma premises_mono (app app' : type -> type -> Prop) (tapp tapp' tlam tlam' : type -> Prop) :
  (forall F A, app F A -> app' F A) -> (forall F, tapp F -> tapp' F) -> (forall T, tlam T -> tlam' T) ->
  forall t Γ, premises app tapp tlam Γ t -> premises app' tapp' tlam' Γ t.
Proof. induction t; cbn [premises]; intuition. Qed.

(** The paper's premises. *)

Definition unit_test (T : type) : bool := match present T with U :: _ => equiv_test T U | [] => false end.

Definition forall_test (F : type) : bool :=
  match present F with All T :: _ => equiv_test F (All T) && unit_test T | _ => false end.

Definition fits_test (F A : type) : bool :=
  let U := match present F, present A with Arrow U _ :: _, _ | _, U :: _ => U | _, _ => TVar 0 end in
  forallb (fun W => match W with Arrow V _ => equiv_test V U | _ => false end) (present F) &&
  forallb (fun V : utype => equiv_test V U) (present A).

Lemma first_present T (U : utype) : T ≡ U -> exists V L, present T = V :: L /\ by_parts equivalent V U.
Proof.
  intro E. destruct (present_match _ _ U E) as (W & I & _); [now left|].
  destruct (present T) as [|V L] eqn:P; [easy|]. exists V, L.
  destruct (present_match _ _ V (equiv_sym _ _ E)) as (? & [<-|[]] & ?); [rewrite P; now left | easy].
Qed.

Lemma unit_test_spec T : unit_test T = true <-> is_unit T.
Proof.
  unfold unit_test. split.
  - destruct (present T) as [|U]; [easy|]. exists U. now apply equiv_test_true.
  - intros [U E]. destruct (first_present _ _ E) as (V & L & -> & P%by_parts_equiv).
    apply equiv_test_true. eauto using equiv_trans, equiv_sym.
Qed.

Lemma forall_test_spec F : forall_test F = true <-> is_forall F.
Proof.
  unfold forall_test. split.
  - destruct (present F) as [|[| |T]]; try easy. intros [E%equiv_test_true [U ?]%unit_test_spec]%andb_true_iff.
    exists U. eauto using equiv_trans, equiv_all.
  - intros [U E]. destruct (first_present _ _ E) as ([| |T] & L & -> & P); try easy.
    rewrite andb_true_iff, equiv_test_true, unit_test_spec. split; [|now exists U].
    eauto using equiv_trans, equiv_all, equiv_sym.
Qed.

Lemma fits_test_spec F A : fits_test F A = true <-> fits F A.
Proof.
  unfold fits_test. set (D := match present F with [] => _ | _ => _ end). rewrite andb_true_iff, !forallb_forall. split.
  - intros [HF HA]. exists D. split; [|now intros V ?%HA%equiv_test_true].
    intros [|V T|] H%HF; try easy. apply equiv_test_true in H. eauto.
  - intros (U & HF & HA). assert (E : present F = [] /\ present A = [] \/ D ≡ U).
    { subst D. destruct (present F) as [|W]; [destruct (present A); auto with datatypes|].
      destruct (HF W) as (V & T & -> & ?); auto with datatypes. }
    destruct E as [[-> ->]|E%equiv_sym]; [easy|].
    split; [intros W (V & T & -> & ?)%HF | intros V ?%HA]; apply equiv_test_true; eauto using equiv_trans.
Qed.

(** The repaired premises, given a test for ≼. *)

Definition accepts_test (below : type -> type -> bool) (F A : type) : bool :=
  forallb (fun W => match W with Arrow U _ => forallb (fun V : utype => below U V) (support A) |
    _ => false end) (support F).

Definition polymorphic_test (F : type) : bool :=
  forallb (fun W => match W with All _ => true | _ => false end) (support F).

Lemma polymorphic_test_spec F : polymorphic_test F = true <-> polymorphic F.
Proof.
  unfold polymorphic_test. rewrite forallb_forall. split; [|now intros H W [T ->]%H]. intros H [] ?%H; now eauto.
Qed.

Definition typable_test (below : type -> type -> bool) : context -> term -> bool :=
  if is_repaired then premises_test (accepts_test below) polymorphic_test (fun _ => true)
  else premises_test fits_test forall_test unit_test.

Definition typing_test (Γ : context) (t : term) (T : type) : bool :=
  typable_test (below_test repair f) Γ t &&& equiv_test (type_of Γ t) T.

Definition untypable_test (Γ : context) (t : term) : bool := negb (typable_test (possible_test repair f) Γ t).

Theorem typing_test_sound Γ t T : typing_test Γ t T = true -> Γ ⊢ t : T.
Proof.
  intros [H E%equiv_test_true]%if_true. refine (Eq _ _ _ _ _ E). unfold typable_test in H.
  destruct is_repaired eqn:R; apply premises_test_spec in H.
  - apply (well_typed_typing R). revert H. apply premises_mono; [|apply polymorphic_test_spec|easy].
    unfold accepts_test. intros F A H. rewrite forallb_forall in H. intros [|U S|] I%H; try easy.
    exists U, S. rewrite forallb_forall in I. split; auto. intros V ?%I. now apply below_test_sound.
  - apply (paper_typed_typing R). revert H.
    apply premises_mono; [apply fits_test_spec | apply forall_test_spec | apply unit_test_spec].
Qed.

Theorem untypable_test_sound Γ t : untypable_test Γ t = true -> forall T, ~ Γ ⊢ t : T.
Proof.
  intros N%negb_true_iff T H. apply not_true_iff_false in N. apply N. unfold typable_test.
  destruct is_repaired eqn:R; apply premises_test_spec.
  - apply (typing_well_typed R) in H. revert H. apply premises_mono; [|apply polymorphic_test_spec|easy].
    intros F A H. apply forallb_forall. intros W (U & S & -> & Below)%H. apply forallb_forall.
    intros V ?%Below. now apply possible_test_complete.
  - apply (typing_paper_typed R) in H. revert H.
    apply premises_mono; [apply fits_test_spec | apply forall_test_spec | apply unit_test_spec].
Qed.

End TypeTest.
