(* The one fact about division from which every range of a modular step follows. *)

From Coq Require Import ZArith Lia.
Local Open Scope Z_scope.

(* The floor of p/R drops a remainder in [0, R). *)
Theorem floor_drops p R : 0 < R -> exists rho, p = R * (p / R) + rho /\ 0 <= rho < R.
Proof. exists (p mod R). split; [apply Z.div_mod | apply Z.mod_pos_bound]; lia. Qed.

Definition ceiling p R := - (- p / R).

Lemma ceiling_adds p R : 0 < R -> exists rho, R * ceiling p R = p + rho /\ 0 <= rho < R.
Proof.
  intros R_pos. destruct (floor_drops (- p) R R_pos) as (rho & ? & ?).
  exists rho. unfold ceiling. lia.
Qed.

Lemma below_floor t p R : 0 < R -> R * t <= p -> t <= p / R.
Proof. intros R_pos ?. destruct (floor_drops p R R_pos) as (rho & ? & ?). nia. Qed.

Lemma below_offset_floor c t p R : 0 < R -> R * (t - c) <= p -> t <= c + p / R.
Proof. intros R_pos bound. pose proof (below_floor _ _ _ R_pos bound). lia. Qed.

Lemma above_ceiling t p R : 0 < R -> p <= R * t -> ceiling p R <= t.
Proof. intros R_pos ?. destruct (ceiling_adds p R R_pos) as (rho & ? & ?). nia. Qed.

Definition congruent q x y := (q | x - y).

Lemma congruent_minus_multiple q x t : congruent q (x - t * q) x.
Proof. exists (- t). ring. Qed.
