(** The five rule sets of lca, over any semiring of scalars. *)

From Coq Require Export NArith.
From LCA Require Export Rules.

Definition naturals : semiring.
Proof. refine (Build_semiring N 0%N 1%N N.add N.mul Nth _ N.eqb N.eqb_spec). discriminate. Defined.

(** 1 + 1 = 1. *)
Definition truth_values : semiring.
Proof.
  refine (Build_semiring bool false true orb andb _ _ Bool.eqb Bool.eqb_spec); [|discriminate].
  abstract (split; now repeat intros []).
Defined.

(** The two ends of an interval. ≼ matches the lower and the upper ends separately, so a pair
    need not be in order. *)
Definition intervals : semiring.
Proof.
  refine (Build_semiring (N * N) (0, 0) (1, 1)
            (fun a b => (fst a + fst b, snd a + snd b)) (fun a b => (fst a * fst b, snd a * snd b)) _ _
            (fun a b => (fst a =? fst b) && (snd a =? snd b)) _)%N; [|discriminate|].
  - abstract (split; intros; repeat match goal with p : _ * _ |- _ => destruct p end; cbn [fst snd]; f_equal; ring).
  - abstract (intros [a b] [c d]; cbn; destruct (N.eqb_spec a c), (N.eqb_spec b d); constructor; congruence).
Defined.

(** All that the proofs know of ⌊ ⌋ and ⌈ ⌉. It holds of the non-negative reals. *)

Record floor (K : semiring) := {
  floor_of :> K -> N;
  floor_zero : floor_of 0%S = 0%N;
  floor_one : floor_of 1%S = 1%N;
  floor_add α β : (floor_of α + floor_of β <= floor_of (α + β)%S)%N;
  floor_mul α β : (floor_of α * floor_of β <= floor_of (α * β)%S)%N;
  floor_rest α : exists ε, α = N.iter (floor_of α) (fun β => β + 1)%S ε /\ floor_of ε = 0%N }.

Record ceiling (K : semiring) := {
  ceiling_of :> K -> N;
  ceiling_zero : ceiling_of 0%S = 0%N;
  ceiling_one : ceiling_of 1%S = 1%N;
  ceiling_add α β : (ceiling_of (α + β)%S <= ceiling_of α + ceiling_of β)%N;
  ceiling_mul α β : (ceiling_of (α * β)%S <= ceiling_of α * ceiling_of β)%N }.

Definition over (K W : semiring) : signature := {| scalar := K; weight := W |}.

Definition floor_rules {K} (repaired : bool) (f : floor K) : rules (over K naturals) :=
  Build_rules (over K naturals) repaired f N.le.

Definition paper_rules {K} (f : floor K) := floor_rules false f.
Definition repaired_rules {K} (f : floor K) := floor_rules true f.

(** An interval may narrow. *)
Definition interval_rules {K} (f : floor K) (c : ceiling K) : rules (over K intervals) :=
  Build_rules (over K intervals) true (fun α => (f α, c α)) (fun a b => fst a <= fst b /\ snd b <= snd a)%N.

(** A weight may fall from 1 to 0, as summands cancel. *)
Definition truth_rules K : rules (over K truth_values) :=
  Build_rules (over K truth_values) true (fun α => negb (equal α 0)) (fun a b => b = true -> a = true).

Definition exact_rules K : rules (over K K) :=
  Build_rules (over K K) true (fun α => α) eq.
