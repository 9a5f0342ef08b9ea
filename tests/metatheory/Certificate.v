(** All that a certificate imports: the notation, and the tactics [certify] and [follow].
    docs/proofs.md describes the format. *)

From LCA Require Import Rationals StepTest NormalTest TypeTest Facts.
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
  | |- @Fact.reaches_only ?Rs ?t ?L => run (@reaches_only_sound Rs t L)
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

(** Uses the step H if it starts where the goal has got to. Names are compared as they are written,
    since unfolding them could take very long. *)
Local Ltac take H :=
  lazymatch type of H with
  | @Fact.step_by ?Rs ?ρ ?u ?u' =>
      match goal with
      | |- Fact.steps ?t ?r => constr_eq t u; assert_fails constr_eq t r; refine (@steps_first Rs ρ t u' r H _)
      | |- Fact.joinable ?t ?r => constr_eq t u; refine (@join_left Rs ρ t u' r H _)
      | |- Fact.joinable ?t ?r => constr_eq r u; refine (@join_right Rs ρ t r u' H _)
      | |- differ ?t ?r => constr_eq t u; refine (@differ_left Rs ρ t u' r H _)
      | |- differ ?t ?r => constr_eq r u; refine (@differ_right Rs ρ t r u' H _)
      end
  | @Fact.typing repaired ?Γ ?u ?T =>
      lazymatch goal with |- normalises ?t => constr_eq t u; exact (typed_normalises Γ t T H) end
  end.

Local Ltac take_all facts :=
  let rec loop :=
    let H := fresh in
    lazymatch goal with
    | |- _ /\ _ -> _ =>
        refine (and_ind _); intro H; let Rest := fresh in intro Rest; try take H; clear H; revert Rest; loop
    | |- _ => intro H; try take H; clear H
    end in
  generalize facts; loop.

Local Ltac follow_steps facts :=
  try lazymatch goal with |- ~ @Fact.joinable ?Rs ?t ?r => refine (@apart Rs t r _ _ _) end;
  take_all facts;
  lazymatch goal with
  | |- @Fact.steps ?Rs ?t ?r => run (@steps_done Rs t r)
  | |- @Fact.joinable ?Rs ?t ?r => run (@join_done Rs t r)
  | |- @differ ?Rs ?t ?r => run (@differ_done Rs t r)
  | |- @normalises ?Rs ?t => run (@normal_normalises Rs t)
  end.

(** Proves [t ⟶* r], [joinable t r] or [~ joinable t r] from a theorem that [certify] proved. *)
Ltac follow facts :=
  lazymatch type of facts with
  | @Fact.reaches_only ?Rs ?t ?L /\ Fact.reaches_only ?r ?M => run (@disjoint_apart Rs t r L M facts)
  | _ => follow_steps facts
  end.
