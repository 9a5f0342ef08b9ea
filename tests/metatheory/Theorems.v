(** The results. The claims are spelt out in definitions/Claims.v, and the rule sets in
    definitions/Weightings.v. Every theorem is about the whole calculus: polymorphism, open
    terms, and all the rules, modulo AC. *)

From Coq Require Import PeanoNat.
From LCA Require Import Claims Conditions Rationals.
From LCA Require Failures Confluence Normalisation WeightingLaws LeftSquare Supports Matching ExactOrder.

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

(** * The repaired typing rules, whatever the weights and their order *)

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

(** * The rules for ≼ give the orders that lca decides

    The words are in definitions/Conditions.v. *)

Theorem unit_order : forall Sg (Rs : rules Sg), Repaired -> forall U V : utype, U ≼ V <-> by_parts preceq U V.
Proof. exact @Supports.unit_order. Qed.

(** The system of supports, to which the two weighted theorems apply like any other. *)
Theorem support_order : forall Sg (Rs : rules Sg), Repaired -> (forall m n, below m n) ->
  forall T R, T ≼ R <-> supported T R.
Proof. exact @Supports.order_supports. Qed.

Theorem repaired_order : forall K (f : floor K) (Sg := over K naturals) (Rs : rules Sg := repaired_rules f) T R,
  T ≼ R <-> supported T R /\ matched (fun U V => U ≼ V) (copies_in N.to_nat T) (copies_in N.to_nat R).
Proof. exact @Matching.repaired_matching. Qed.

Theorem interval_order : forall K (f : floor K) c (Sg := over K intervals) (Rs : rules Sg := interval_rules f c) T R,
  let lower := copies_in (fun n => N.to_nat (fst n)) in
  let upper := copies_in (fun n => N.to_nat (snd n)) in
  T ≼ R <->
  supported T R /\ matched (fun U V => U ≼ V) (lower T) (lower R) /\ matched (fun V U => U ≼ V) (upper R) (upper T).
Proof. exact @Matching.interval_matching. Qed.

Theorem truth_order : forall K (Sg := over K truth_values) (Rs : rules Sg := truth_rules K) T R,
  T ≼ R <-> supported T R /\ each_above (copies_in Nat.b2n T) (copies_in Nat.b2n R).
Proof. exact @Supports.truth_order. Qed.

(** For a ring of scalars, as lca's are. *)
Theorem exact_order : forall (K : semiring) (minus_one : K), (1 + minus_one = 0)%S ->
  forall (Sg := over K K) (Rs : rules Sg := exact_rules K) T R, T ≼ R <-> supported T R /\ equal_without_zeros T R.
Proof. exact @ExactOrder.exact_order. Qed.
