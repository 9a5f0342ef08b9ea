(** All that a certificate imports: the notation, and the tactics [certify] and [follow].
    docs/proofs.md describes the format. *)

From LCA Require Import Rationals StepTest NormalTest TypeTest Normalisation Facts.
From LCA Require Export Notation.

Local Ltac run sound :=
  lazymatch goal with |- ?fact =>
    first [refine (sound _); vm_compute; reflexivity | fail 1 "This could not be certified:" fact]
  end.

Local Ltac with_rules Rs k :=
  lazymatch Rs with paper => k false | repaired => k true end.

(** Proves a conjunction of facts, each by running its test. *)
Ltac certify :=
  lazymatch goal with
  | |- _ /\ _ => split; certify
  | |- @Fact.step_by ?Rs ?ρ ?t ?r => run (@step_test_sound _ Rs ρ (term_of t) (term_of r))
  | |- @Fact.normal ?Rs ?t => run (@normal_test_sound _ Rs (term_of t))
  | |- @Fact.ac ?Rs ?t ?r => run (proj1 (@ac_test_true _ Rs (term_of t) (term_of r)))
  | |- ~ @Fact.ac ?Rs ?t ?r => run (@not_ac _ Rs (term_of t) (term_of r))
  | |- @Fact.equivalent ?Rs ?T ?R => run (proj1 (@equiv_test_true _ Rs (type_named T) (type_named R)))
  | |- ~ @Fact.equivalent ?Rs ?T ?R => run (@not_equivalent _ Rs (type_named T) (type_named R))
  | |- @Fact.preceq ?Rs ?T ?R =>
      with_rules Rs ltac:(fun b => run (below_test_sound b rational_floor (type_named T) (type_named R)))
  | |- ~ @Fact.preceq ?Rs ?T ?R =>
      with_rules Rs ltac:(fun b => run (not_preceq b rational_floor (type_named T) (type_named R)))
  | |- @Fact.typing ?Rs ?Γ ?t ?T =>
      with_rules Rs ltac:(fun b => run (typing_test_sound b rational_floor (context_of Γ) (term_of t) (type_named T)))
  | |- @Fact.untypable ?Rs ?Γ ?t =>
      with_rules Rs ltac:(fun b => run (untypable_test_sound b rational_floor (context_of Γ) (term_of t)))
  end.

Local Ltac open_facts facts :=
  generalize facts;
  repeat lazymatch goal with
  | |- _ /\ _ -> _ => refine (and_ind _); intro
  end;
  intro.

(** Takes the stated steps from a term for as long as there are any, each once. *)
Local Ltac walk :=
  lazymatch goal with
  | |- @Fact.steps ?Rs ?t ?t => exact (many_none _ _ _ (@ac_refl _ Rs (term_of t)))
  | H : @Fact.step_by ?Rs ?ρ ?t ?t' |- Fact.steps ?t ?r =>
      refine (@steps_first _ Rs ρ (term_of t) (term_of t') (term_of r) H (_ : @Fact.steps Rs t' r)); clear H; walk
  | H : @Fact.step_by ?Rs ?ρ ?t ?t' |- Fact.joinable ?t ?r =>
      refine (@join_left _ Rs ρ (term_of t) (term_of t') (term_of r) H (_ : @Fact.joinable Rs t' r)); clear H; walk
  | H : @Fact.step_by ?Rs ?ρ ?r ?r' |- Fact.joinable ?t ?r =>
      refine (@join_right _ Rs ρ (term_of t) (term_of r) (term_of r') H (_ : @Fact.joinable Rs t r')); clear H; walk
  | |- @Fact.steps ?Rs ?t ?r => run (@steps_done _ Rs (term_of t) (term_of r))
  | |- @Fact.joinable ?Rs ?t ?r => run (@join_done _ Rs (term_of t) (term_of r))
  end.

Local Ltac last_of t :=
  lazymatch goal with
  | _ : Fact.normal t |- _ => t
  | _ : Fact.step_by _ t ?r |- _ => last_of r
  end.

Local Ltac normalises t :=
  lazymatch goal with
  | N : @Fact.normal ?Rs t |- _ => exact (@normal_SN _ Rs _ N)
  | H : @Fact.typing repaired _ t _ |- _ => exact (@typed_SN _ repaired eq_refl _ _ _ H)
  | _ => fail "It is not stated that" t "is normal, or has a type under the repaired rules"
  end.

(** Proves [t ⟶* r], [joinable t r] or [~ joinable t r] from a theorem that [certify] proved. *)
Ltac follow facts :=
  open_facts facts;
  lazymatch goal with
  | |- ~ @Fact.joinable ?Rs ?t ?r =>
      let n := last_of t in
      let m := last_of r in
      refine (@apart _ Rs (term_of t) (term_of r) (term_of n) (term_of m) _ _
                (_ : @Fact.steps Rs t n) (_ : @Fact.steps Rs r m) (_ : @Fact.normal Rs n) (_ : @Fact.normal Rs m) _);
      [normalises t | normalises r | walk | walk | assumption | assumption |
       first [vm_compute; reflexivity | fail 1 "This could not be certified: that" n "and" m "differ"]]
  | |- _ => walk
  end.
