(** The results. The claims are spelt out in definitions/Claims.v, and the rule sets in
    definitions/Weightings.v. Every theorem is about the whole calculus: polymorphism, open
    terms, and all the rules, modulo AC. *)

From LCA Require Import Claims Rationals.
From LCA Require Failures Confluence Normalisation WeightingLaws LeftSquare.

(** * The paper's rules

    Each claim fails, already with rational scalars. The terms are in Counterexamples.v. *)

Theorem paper_subject_reduction_fails : ~ subject_reduction paper.
Proof. exact Failures.subject_reduction_fails. Qed.

Theorem paper_strong_normalisation_fails : ~ strong_normalisation paper.
Proof. exact Failures.strong_normalisation_fails. Qed.

Theorem paper_confluence_fails : ~ confluence paper.
Proof. exact Failures.confluence_fails. Qed.

Theorem paper_abstraction_fails : ~ abstraction paper.
Proof. exact Failures.abstraction_fails. Qed.

(** * Every rule set, the paper's too *)

Theorem local_confluence_holds : forall Sg (Rs : rules Sg), local_confluence Rs.
Proof. exact @Confluence.locally_confluent. Qed.

(** * The repaired typing rules, whatever the weights and their order

    If any weight is below any other, ≼ compares supports alone. That is one case of these. *)

Theorem weighted_strong_normalisation : forall Sg (Rs : rules Sg), Repaired -> strong_normalisation Rs.
Proof. exact @Normalisation.typed_SN. Qed.

Theorem weighted_confluence : forall Sg (Rs : rules Sg), Repaired -> confluence Rs.
Proof. intros Sg Rs R Γ t T r u H. now apply Confluence.newman, (weighted_strong_normalisation _ _ R Γ t T). Qed.

(** * [repaired], for scalars that have a floor *)

Theorem repaired_subject_reduction : forall K (f : floor K), subject_reduction (repaired_rules f).
Proof. exact @WeightingLaws.floors_rise. Qed.

Theorem repaired_strong_normalisation : forall K (f : floor K), strong_normalisation (repaired_rules f).
Proof. intros. now apply weighted_strong_normalisation. Qed.

Theorem repaired_confluence : forall K (f : floor K), confluence (repaired_rules f).
Proof. intros. now apply weighted_confluence. Qed.

Theorem repaired_abstraction : forall K (f : floor K), abstraction (repaired_rules f).
Proof. exact @LeftSquare.left_square. Qed.

(** * [interval], for scalars that have a floor and a ceiling *)

Theorem interval_subject_reduction : forall K (f : floor K) c, subject_reduction (interval_rules f c).
Proof. exact @WeightingLaws.intervals_narrow. Qed.

Theorem interval_strong_normalisation : forall K (f : floor K) c, strong_normalisation (interval_rules f c).
Proof. intros. now apply weighted_strong_normalisation. Qed.

Theorem interval_confluence : forall K (f : floor K) c, confluence (interval_rules f c).
Proof. intros. now apply weighted_confluence. Qed.

(** * [truth] and [exact], for scalars from any commutative semiring *)

Theorem truth_subject_reduction : forall K, subject_reduction (truth_rules K).
Proof. exact @WeightingLaws.truths_fall. Qed.

Theorem truth_strong_normalisation : forall K, strong_normalisation (truth_rules K).
Proof. intros. now apply weighted_strong_normalisation. Qed.

Theorem truth_confluence : forall K, confluence (truth_rules K).
Proof. intros. now apply weighted_confluence. Qed.

Theorem exact_subject_reduction : forall K, subject_reduction (exact_rules K).
Proof. exact @WeightingLaws.scalars_stay. Qed.

Theorem exact_strong_normalisation : forall K, strong_normalisation (exact_rules K).
Proof. intros. now apply weighted_strong_normalisation. Qed.

Theorem exact_confluence : forall K, confluence (exact_rules K).
Proof. intros. now apply weighted_confluence. Qed.
