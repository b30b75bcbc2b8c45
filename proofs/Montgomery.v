(* Montgomery's product. R is 2^W, though any positive R will do. *)

From Coq Require Import ZArith Lia.
From NttGen Require Import Floor.
Local Open Scope Z_scope.

(* The low half of xy/q, read as signed or as unsigned, is an m for the section below. *)
Lemma montgomery_multiplier R q q' p m :
  congruent R (q' * q) 1 -> congruent R m (p * q') -> congruent R (m * q) p.
Proof.
  intros [i inverse] [j low]. exists (j * q + p * i).
  replace m with (j * R + p * q') by lia.
  replace ((j * q + p * i) * R) with (j * q * R + p * (i * R)) by ring. rewrite <- inverse. ring.
Qed.

Section Montgomery.
Variables R q x y m : Z.
Hypotheses (R_pos : 0 < R) (q_pos : 0 < q) (low_halves_agree : congruent R (m * q) (x * y)).

Definition montgomery := x * y / R - m * q / R.

Theorem montgomery_exact : R * montgomery = x * y - m * q.
Proof.
  destruct low_halves_agree as [k multiple]. unfold montgomery.
  replace (m * q) with (x * y + k * R) by lia. rewrite Z.div_add; lia.
Qed.

Theorem montgomery_congruent : congruent q (R * montgomery) (x * y).
Proof. rewrite montgomery_exact. apply congruent_minus_multiple. Qed.

Theorem montgomery_unsigned : 0 <= x * y -> 0 <= m < R -> 1 - q <= montgomery <= x * y / R.
Proof.
  intros. pose proof montgomery_exact. assert (0 <= m * q < R * q) by nia.
  split; [nia | apply below_floor; lia].
Qed.

Theorem montgomery_signed :
  - R <= 2 * m < R -> 2 * R * Z.abs montgomery <= 2 * Z.abs (x * y) + q * R.
Proof.
  intros. pose proof montgomery_exact. assert (- R * q <= 2 * m * q <= R * q) by nia.
  destruct (Z.abs_spec montgomery) as [[_ ->] | [_ ->]]; lia.
Qed.

(* The same in whole numbers, for any bound on the product. *)
Corollary montgomery_signed_range bound :
  - R <= 2 * m < R -> Z.abs (x * y) <= bound -> Z.abs montgomery <= bound / R + q / 2 + 1.
Proof.
  intros signed ?. pose proof (montgomery_signed signed).
  destruct (floor_drops bound R R_pos) as (rho & ? & ?).
  destruct (floor_drops q 2 Z.lt_0_2) as (odd & ? & ?).
  assert (2 * Z.abs montgomery < 2 * (bound / R) + 2 + q) by nia. lia.
Qed.

End Montgomery.
