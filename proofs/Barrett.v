(* Barrett's reduction, with a factor f near S/q and a bias b. *)

From Coq Require Import ZArith Lia.
From NttGen Require Import Floor.
Local Open Scope Z_scope.

Section Barrett.
Variables S q f b x : Z.
Hypotheses (S_pos : 0 < S) (q_pos : 0 < q).

Definition barrett := x - (x * f + b) / S * q.
Let d := S - q * f.

Theorem barrett_congruent : congruent q barrett x.
Proof. apply congruent_minus_multiple. Qed.

Theorem barrett_exact : exists rho, S * barrett = x * d + q * (rho - b) /\ 0 <= rho < S.
Proof.
  destruct (floor_drops (x * f + b) S S_pos) as (rho & floor & ?). exists rho. split; [| easy].
  replace rho with (x * f + b - S * ((x * f + b) / S)) by lia. unfold barrett, d. ring.
Qed.

Theorem barrett_range lo hi : lo <= x <= hi ->
  ceiling (Z.min (lo * d) (hi * d) - q * b) S <= barrett <=
  q + (Z.max (lo * d) (hi * d) - q * b - q) / S.
Proof.
  intros. destruct barrett_exact as (rho & ? & ?). clearbody d.
  assert (lo * d <= x * d <= hi * d \/ hi * d <= x * d <= lo * d).
  { destruct (Z.le_ge_cases 0 d); [left | right]; nia. }
  assert (0 <= q * rho <= q * S - q) by nia.
  split; [apply above_ceiling; lia |]. apply below_offset_floor; lia.
Qed.

End Barrett.
