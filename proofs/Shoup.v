(* Shoup's product by a known factor w, stored with w' near wR/q. *)

From Coq Require Import ZArith Lia.
From NttGen Require Import Floor.
Local Open Scope Z_scope.

Section Shoup.
Variables R q w w' x : Z.
Hypotheses (R_pos : 0 < R) (q_pos : 0 < q).

Definition shoup_with t := x * w - t * q.
Definition shoup := shoup_with (x * w' / R).
Let e := w * R - q * w'.

Theorem shoup_congruent t : congruent q (shoup_with t) (x * w).
Proof. apply congruent_minus_multiple. Qed.

Theorem shoup_exact : exists rho, R * shoup = x * e + q * rho /\ 0 <= rho < R.
Proof.
  destruct (floor_drops (x * w') R R_pos) as (rho & floor & ?). exists rho. split; [| easy].
  replace rho with (x * w' - R * (x * w' / R)) by lia. unfold shoup, shoup_with, e. ring.
Qed.

Theorem shoup_unsigned : 0 <= e < q -> 0 <= x -> 0 <= shoup <= q + x * q / R.
Proof.
  intros. destruct shoup_exact as (rho & ? & ?). clearbody e.
  assert (0 <= x * e <= x * q) by nia. assert (0 <= q * rho <= q * R) by nia.
  split; [nia |]. apply below_offset_floor; lia.
Qed.

Corollary shoup_below_2q : 0 <= e < q -> 0 <= x < R -> 0 <= shoup < 2 * q.
Proof.
  intros. assert (x * q / R < q) by (apply Z.div_lt_upper_bound; nia).
  pose proof shoup_unsigned. lia.
Qed.

Theorem shoup_signed bound : 2 * Z.abs e <= q -> Z.abs x <= bound ->
  - (bound * q / R / 2) <= shoup <= q + bound * q / R / 2.
Proof.
  intros. destruct shoup_exact as (rho & ? & ?). clearbody e.
  assert (2 * Z.abs (x * e) <= bound * q) by (rewrite Z.abs_mul; nia).
  assert (0 <= q * rho <= q * R) by nia.
  assert (- shoup <= bound * q / R / 2) by (repeat apply below_floor; lia).
  assert (shoup - q <= bound * q / R / 2) by (repeat apply below_floor; lia).
  lia.
Qed.

(* With a quotient that is at most 2 short. *)
Theorem shoup_rough t : 0 <= e < q -> 0 <= x -> x * w' / R - 2 <= t <= x * w' / R ->
  0 <= shoup_with t <= 3 * q + x * q / R.
Proof.
  intros error x_pos ?. pose proof (shoup_unsigned error x_pos).
  assert (shoup <= shoup_with t <= shoup + 2 * q) by (unfold shoup, shoup_with; nia). lia.
Qed.

End Shoup.

(* The high half of a product without its carries. The factors have two digits in base phi. *)
Section RoughHigh.
Variables phi a1 a0 b1 b0 : Z.
Hypotheses (a0_digit : 0 <= a0 < phi) (b0_digit : 0 <= b0 < phi).
Let R := phi * phi.
Let product := (a1 * phi + a0) * (b1 * phi + b0).

Definition rough_high := a1 * b1 + a1 * b0 / phi + a0 * b1 / phi.

Theorem rough_remainder : 0 <= product - R * rough_high < 3 * R.
Proof.
  destruct (floor_drops (a1 * b0) phi) as (u & first & ?); [lia |].
  destruct (floor_drops (a0 * b1) phi) as (v & second & ?); [lia |].
  replace (product - R * rough_high) with (phi * u + phi * v + a0 * b0); [unfold R; nia |].
  replace u with (a1 * b0 - phi * (a1 * b0 / phi)) by lia.
  replace v with (a0 * b1 - phi * (a0 * b1 / phi)) by lia.
  unfold product, R, rough_high. ring.
Qed.

Corollary rough_at_most_2_short : product / R - 2 <= rough_high <= product / R.
Proof.
  assert (R_pos : 0 < R) by (unfold R; nia). pose proof rough_remainder.
  assert (product / R < rough_high + 3) by (apply Z.div_lt_upper_bound; lia).
  split; [| apply below_floor]; lia.
Qed.

End RoughHigh.
