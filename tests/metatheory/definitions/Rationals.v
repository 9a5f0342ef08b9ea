(** The non-negative rationals, with floor and ceiling, and all the rationals. *)

From Coq Require Import Eqdep_dec Lia Lqa QArith Qcanon Qround.
From LCA Require Export Weightings.

Definition rationals : semiring.
Proof.
  refine (Build_semiring Qc 0 1 Qcplus Qcmult _ Q_apart_0_1 (fun a b => Qeq_bool a b) _)%Qc.
  - abstract (split; intros; ring).
  - abstract (intros a b; apply iff_reflect; rewrite Qeq_bool_iff; split; [now intros -> | apply Qc_is_canon]).
Defined.

Record ratio := { value : Qc; not_negative : Qle_bool 0 value = true }.

Lemma ratio_eq a b : value a == value b -> a = b.
Proof. destruct a, b. cbn. intros ->%Qc_is_canon. f_equal. apply UIP_dec, bool_dec. Qed.

Lemma value_positive a : 0 <= value a.
Proof. apply Qle_bool_iff, not_negative. Qed.

Lemma reduced_positive (q : Q) : (0 <= q)%Q -> Qle_bool 0 (Q2Qc q) = true.
Proof. intro. apply Qle_bool_iff. cbn [this Q2Qc]. now rewrite Qred_correct. Qed.

Local Open Scope Q_scope.

Definition ratio_of (q : Q) (H : 0 <= q) : ratio := Build_ratio (Q2Qc q) (reduced_positive q H).

Lemma value_of q H : value (ratio_of q H) == q.
Proof. apply Qred_correct. Qed.

Lemma fraction_positive p q : 0 <= Z.of_N p # q.
Proof. unfold Qle. cbn. lia. Qed.

Lemma sum_positive a b : 0 <= value a + value b.
Proof. pose proof (value_positive a : 0 <= value a). pose proof (value_positive b : 0 <= value b). lra. Qed.

Lemma product_positive a b : 0 <= value a * value b.
Proof. apply Qmult_le_0_compat; apply value_positive. Qed.

Definition fraction (p : N) (q : positive) : ratio := ratio_of _ (fraction_positive p q).

Definition nonnegative : semiring.
Proof.
  refine (Build_semiring ratio (fraction 0 1) (fraction 1 1)
            (fun a b => ratio_of _ (sum_positive a b)) (fun a b => ratio_of _ (product_positive a b)) _ _
            (fun a b => Qeq_bool (value a) (value b)) _).
  - abstract (split; intros; apply ratio_eq; unfold fraction; rewrite !value_of; cbn [Z.of_N]; ring).
  - abstract (intros H%(f_equal (fun a => Qnum (value a))); discriminate H).
  - abstract (intros a b; apply iff_reflect; rewrite Qeq_bool_iff; split; [now intros -> | apply ratio_eq]).
Defined.

Lemma value_add (a b : nonnegative) : value (a + b)%S == value a + value b.
Proof. apply value_of. Qed.

Lemma value_mul (a b : nonnegative) : value (a * b)%S == value a * value b.
Proof. apply value_of. Qed.

Lemma floor_greatest z q : inject_Z z <= q -> (z <= Qfloor q)%Z.
Proof. intros H%Qfloor_resp_le. now rewrite Qfloor_Z in H. Qed.

Lemma ceiling_least z q : q <= inject_Z z -> (Qceiling q <= z)%Z.
Proof. intros H%Qceiling_resp_le. now rewrite Qceiling_Z in H. Qed.

Lemma floor_positive a : (0 <= Qfloor (value a))%Z.
Proof. apply floor_greatest, value_positive. Qed.

Lemma ceiling_positive a : (0 <= Qceiling (value a))%Z.
Proof. apply (Qceiling_resp_le 0), value_positive. Qed.

Lemma product_le a b c d : 0 <= a -> 0 <= c -> a <= b -> c <= d -> a * c <= b * d.
Proof. intros. nra. Qed.

Lemma fractional_part (a : nonnegative) : exists ε : nonnegative,
  a = N.iter (Z.to_N (Qfloor (value a))) (fun b => b + 1)%S ε /\ Z.to_N (Qfloor (value ε)) = 0%N.
Proof.
  pose proof (Qfloor_le (value a)) as Low. pose proof (Qlt_floor (value a)) as High.
  assert (P : 0 <= value a - inject_Z (Qfloor (value a))) by lra. exists (ratio_of _ P). split.
  - assert (Iter : forall n (b : nonnegative),
              value (N.iter n (fun b : nonnegative => b + 1)%S b) == value b + inject_Z (Z.of_N n)).
    { intros n b. induction n as [|n IH] using N.peano_ind; [cbn; ring|].
      rewrite N.iter_succ, value_add, IH, N2Z.inj_succ. unfold Z.succ. rewrite inject_Z_plus.
      change (this (value (@one nonnegative))) with 1. ring. }
    apply ratio_eq. rewrite Iter, value_of, Z2N.id by apply floor_positive. ring.
  - enough (Qfloor (value (ratio_of _ P)) < 1)%Z by lia. rewrite Zlt_Qlt.
    eapply Qle_lt_trans; [apply Qfloor_le|]. rewrite value_of. rewrite inject_Z_plus in High. lra.
Qed.

Definition rational_floor : floor nonnegative.
Proof.
  refine (Build_floor nonnegative (fun a => Z.to_N (Qfloor (value a))) eq_refl eq_refl _ _ fractional_part); intros a b.
  - abstract (rewrite <- Z2N.inj_add by apply floor_positive; apply Z2N.inj_le;
      auto using floor_positive, Z.add_nonneg_nonneg;
      apply floor_greatest; rewrite value_add, inject_Z_plus; auto using Qplus_le_compat, Qfloor_le).
  - abstract (rewrite <- Z2N.inj_mul by apply floor_positive; apply Z2N.inj_le;
      auto using floor_positive, Z.mul_nonneg_nonneg;
      apply floor_greatest; rewrite value_mul, inject_Z_mult; apply product_le; auto using Qfloor_le;
      rewrite <- (Zle_Qle 0); apply floor_positive).
Defined.

Definition rational_ceiling : ceiling nonnegative.
Proof.
  refine (Build_ceiling nonnegative (fun a => Z.to_N (Qceiling (value a))) eq_refl eq_refl _ _); intros a b.
  - abstract (rewrite <- Z2N.inj_add by apply ceiling_positive; apply Z2N.inj_le;
      auto using ceiling_positive, Z.add_nonneg_nonneg;
      apply ceiling_least; rewrite value_add, inject_Z_plus; auto using Qplus_le_compat, Qle_ceiling).
  - abstract (rewrite <- Z2N.inj_mul by apply ceiling_positive; apply Z2N.inj_le;
      auto using ceiling_positive, Z.mul_nonneg_nonneg;
      apply ceiling_least; rewrite value_mul, inject_Z_mult; apply product_le; auto using Qle_ceiling;
        apply value_positive).
Defined.

Definition rational : signature := over nonnegative naturals.
Definition paper : rules rational := paper_rules rational_floor.
Definition repaired : rules rational := repaired_rules rational_floor.
