(** Typing is directed by the syntax: under any rule set, a term has at most one type up to ≡,
    and [type_of] computes it. *)

From LCA Require Export Typing Conditions Congruence.

Section TypeOf.
Context {Sg} {Rs : rules Sg}.
Add Ring weights : (laws weight).
Local Open Scope ty_scope.

(** The linear map that is f on unit types. *)
Fixpoint map_units (T : type) (f : utype -> type) : type :=
  match T with
  | Unit U => f U
  | TPlus T R => map_units T f + map_units R f
  | TZero => 0
  | Times n T => n · map_units T f
  end.

Fixpoint total_weight (T : type) : weight :=
  match T with
  | Unit _ => 1
  | TPlus T R => total_weight T + total_weight R
  | TZero => 0
  | Times n T => n * total_weight T
  end%S.

Definition domain (U : utype) : type := match U with Arrow U _ => U | _ => 0 end.
Definition codomain (U : utype) : type := match U with Arrow _ T => T | _ => 0 end.
Definition body (U : utype) : type := match U with All T => T | _ => 0 end.

(** The types of [t r] and [t@V]. The first takes one product, not a copy for each summand of A. *)
Definition applied (F A : type) : type :=
  match support A with [] => 0 | _ => total_weight A · map_units F codomain end.

Definition instantiated (F : type) (V : utype) : type := instance (map_units F body) V.

Fixpoint type_of (Γ : context) (t : term) : type :=
  match t with
  | Var x => match Γ x with Some U => U | None => 0 end
  | Lam U t => U → type_of (Some U .: Γ) t
  | TLam t => All (type_of (under_tlam Γ) t)
  | App t r => applied (type_of Γ t) (type_of Γ r)
  | TApp t V => instantiated (type_of Γ t) V
  | Zero => 0
  | Scale α t => weigh α · type_of Γ t
  | Plus t r => type_of Γ t + type_of Γ r
  end.

Lemma by_parts_refl rel `{Reflexive _ rel} U : by_parts rel U U.
Proof. destruct U; cbn; auto. Qed.

Lemma by_parts_trans rel `{Transitive _ rel} U V W : by_parts rel U V -> by_parts rel V W -> by_parts rel U W.
Proof. destruct U, V, W; cbn; intuition (eauto; congruence). Qed.

Lemma map_units_equiv f T R :
  (forall U V, by_parts equivalent U V -> f U ≡ f V) -> T ≡ R -> map_units T f ≡ map_units R f.
Proof.
  intro F. induction 1; cbn; try (now constructor); eauto using equiv_trans; apply F; cbn; auto using equiv_sym.
Qed.

Lemma map_units_ext T f g : (forall U, In U (support T) -> f U ≡ g U) -> map_units T f ≡ map_units T g.
Proof. induction T; cbn; auto 7 with lca datatypes. Qed.

Lemma map_units_Σ {I} (l : list I) g f : map_units (Σ l g) f = Σ l (fun i => map_units (g i) f).
Proof. induction l; cbn; congruence. Qed.

Lemma support_Σ {I} (l : list I) g : support (Σ l g) = flat_map (fun i => support (g i)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma Σ_equiv {I} (l : list I) f g : (forall i, In i l -> f i ≡ g i) -> Σ l f ≡ Σ l g.
Proof. induction l; cbn; auto 6 with lca. Qed.

Lemma Σ_times {I} (l : list I) f n : n · Σ l f ≡ Σ l (fun i => n · f i).
Proof. induction l; cbn; [apply times_empty | now rewrite times_plus, IHl]. Qed.

Lemma tsub_Σ {I} (l : list I) f δ : tsub δ (Σ l f) = Σ l (fun i => tsub δ (f i)).
Proof. induction l; cbn; congruence. Qed.

Lemma times_swap m n T : m · n · T ≡ n · m · T.
Proof. rewrite <- !times_mul. now replace (m * n)%S with (n * m)%S by ring. Qed.

Lemma map_units_const A T :
  (support A = [] /\ total_weight A = 0%S /\ map_units A (fun _ => T) ≡ 0) \/
  (support A <> [] /\ map_units A (fun _ => T) ≡ total_weight A · T).
Proof.
  induction A; cbn.
  - right. now rewrite times_one.
  - destruct IHA1 as [(-> & -> & ->)|(N & ->)].
    + rewrite equiv_zero_left. now replace (0 + total_weight A2)%S with (total_weight A2) by ring.
    + right. split; [now destruct (support A1)|]. destruct IHA2 as [(_ & -> & ->)|(_ & ->)]; [|now rewrite times_add].
      rewrite equiv_zero. now replace (total_weight A1 + 0)%S with (total_weight A1) by ring.
  - now left.
  - destruct IHA as [(? & -> & ->)|(? & ->)]; [left | right]; rewrite ?times_empty, ?times_mul; repeat split; try easy.
    ring.
Qed.

Lemma applied_linear F A : applied F A ≡ map_units A (fun _ => map_units F codomain).
Proof.
  unfold applied. destruct (map_units_const A (map_units F codomain)) as [(-> & _ & ->)|(N & ->)]; [easy|].
  now destruct (support A).
Qed.

Lemma domain_equiv T R : T ≡ R -> map_units T domain ≡ map_units R domain.
Proof. apply map_units_equiv. intros [] []; cbn; intuition. Qed.

Lemma codomain_equiv T R : T ≡ R -> map_units T codomain ≡ map_units R codomain.
Proof. apply map_units_equiv. intros [] []; cbn; intuition. Qed.

Lemma body_equiv T R : T ≡ R -> map_units T body ≡ map_units R body.
Proof. apply map_units_equiv. intros [] []; cbn; intuition. Qed.

#[global] Instance applied_equiv : Proper (equivalent ==> equivalent ==> equivalent) applied.
Proof.
  intros F F' H A A' K. rewrite !applied_linear, (map_units_equiv _ A A') by easy.
  apply map_units_ext. auto using codomain_equiv.
Qed.

#[global] Instance instantiated_equiv : Proper (equivalent ==> eq ==> equivalent) instantiated.
Proof. intros F F' H V _ <-. now apply equiv_tsub, body_equiv. Qed.

Lemma applied_paper (U : utype) Ts β : applied (Σ Ts (fun T => U → T)) (β · U) ≡ Σ Ts (fun T => β · T).
Proof. rewrite applied_linear, map_units_Σ. apply Σ_times. Qed.

Lemma applied_repaired Fs As :
  applied (Σ Fs (fun '(m, U, T) => m · (U → T))) (Σ As (fun '(n, V) => n · Unit V)) ≡
  Σ As (fun '(n, V) => Σ Fs (fun '(m, U, T) => (m * n) · T)).
Proof.
  rewrite applied_linear, !map_units_Σ. apply Σ_equiv. intros [n V] _. cbn. rewrite Σ_times.
  apply Σ_equiv. intros [[m U] T] _. cbn. now rewrite times_mul, times_swap.
Qed.

Lemma instantiated_repaired Fs V :
  instantiated (Σ Fs (fun '(m, T) => m · All T)) V ≡ Σ Fs (fun '(m, T) => m · instance T V).
Proof. unfold instantiated. rewrite map_units_Σ, tsub_Σ. apply Σ_equiv. now intros []. Qed.

Theorem typing_type_of Γ t T : Γ ⊢ t : T -> type_of Γ t ≡ T.
Proof.
  induction 1; cbn; auto with lca; rewrite ?H, ?IHtyping, ?IHtyping1, ?IHtyping2;
    auto using applied_paper, applied_repaired, instantiated_repaired with lca.
Qed.

Corollary typing_unique Γ t T R : Γ ⊢ t : T -> Γ ⊢ t : R -> T ≡ R.
Proof. intros <-%typing_type_of. apply typing_type_of. Qed.

(** What the premises of →E, ∀E and ∀I ask, wherever they are used in t. *)
Fixpoint premises (app : type -> type -> Prop) (tapp tlam : type -> Prop) (Γ : context) (t : term) : Prop :=
  let premises := premises app tapp tlam in
  match t with
  | Var x => Γ x <> None
  | Lam U t => premises (Some U .: Γ) t
  | TLam t => premises (under_tlam Γ) t /\ tlam (type_of (under_tlam Γ) t)
  | App t r => premises Γ t /\ premises Γ r /\ app (type_of Γ t) (type_of Γ r)
  | TApp t _ => premises Γ t /\ tapp (type_of Γ t)
  | Zero => True
  | Scale _ t => premises Γ t
  | Plus t r => premises Γ t /\ premises Γ r
  end.

End TypeOf.
