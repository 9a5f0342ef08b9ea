(** Reduction can only raise the weights of each rule set, so each has subject reduction. *)

From LCA Require Import Claims SubjectReduction.

Section Laws.
Context {K : semiring}.
Add Ring scalars : (laws K).

Lemma floors_rise (f : floor K) : subject_reduction (repaired_rules f).
Proof.
  exact (step_raises_type (Rs := repaired_rules f) eq_refl (floor_zero _ f) (floor_one _ f) (floor_add _ f) (floor_mul
    _ f)).
Qed.

Lemma intervals_narrow (f : floor K) (c : ceiling K) : subject_reduction (interval_rules f c).
Proof.
  refine (step_raises_type (Rs := interval_rules f c) eq_refl _ _ _ _); cbn;
    auto using floor_add, floor_mul, ceiling_add, ceiling_mul; f_equal;
      auto using floor_zero, floor_one, ceiling_zero, ceiling_one.
Qed.

Lemma truths_fall : subject_reduction (truth_rules K).
Proof.
  refine (step_raises_type (Rs := truth_rules K) eq_refl _ _ _ _); cbn.
  - now destruct (equalP (0 : K)%S 0).
  - destruct (equalP (1 : K)%S 0); [now destruct (nontrivial K) | easy].
  - intros α β. destruct (equalP (α + β) 0) as [|N], (equalP α 0) as [->|], (equalP β 0) as [->|]; auto; destruct N;
      ring.
  - intros α β. destruct (equalP (α * β) 0) as [|N], (equalP α 0) as [->|], (equalP β 0) as [->|]; auto; destruct N;
      ring.
Qed.

Lemma scalars_stay : subject_reduction (exact_rules K).
Proof. now refine (step_raises_type (Rs := exact_rules K) eq_refl _ _ _ _). Qed.

End Laws.
