(* Plantard's product by a known factor w, whose result needs no correction. *)

From Coq Require Import ZArith Lia.
From NttGen Require Import Floor.
Local Open Scope Z_scope.

Section Plantard.
Variables R q w x : Z.
Hypotheses (q_pos : 0 < q) (spare_bit : 2 * q <= R) (x_unsigned : 0 <= x < R).
Let V := ceiling (w * R * R) q.
Let M := ceiling (x * V) R.

(* The two ceilings together add less than 2q. *)
Lemma plantard_excess : 0 <= M * q - x * w * R < 2 * q.
Proof.
  destruct (ceiling_adds (w * R * R) q q_pos) as (u & first & ?).
  destruct (ceiling_adds (x * V) R) as (v & second & ?); [lia |].
  fold V in first. fold M in second. clearbody M V.
  assert (R * (M * q - x * w * R) = x * u + q * v).
  { replace u with (q * V - w * R * R) by lia. replace v with (R * M - x * V) by lia. ring. }
  assert (0 <= x * u + q * v < R * (2 * q)) by (clear first second; nia).
  split; [apply (Z.mul_le_mono_pos_l _ _ R) | apply (Z.mul_lt_mono_pos_l R)]; lia.
Qed.

Theorem plantard_exact : M mod R * q / R = (x * w) mod q.
Proof.
  pose proof plantard_excess. clearbody M V. assert (R_pos : 0 < R) by lia.
  pose proof (Z.mod_pos_bound M R R_pos).
  apply Z.mod_unique_pos with (q := M / R).
  - split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; nia.
  - rewrite <- (Z.div_unique_pos (M mod R * q) R (x * w - M / R * q) (M * q - x * w * R));
      [ring | lia | rewrite Z.mod_eq by lia; ring].
Qed.

End Plantard.
