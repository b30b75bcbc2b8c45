(* What follows from the claims of a certificate. *)

From NttGen Require Import Prelude Residue Format Meaning.
From mathcomp Require Import tuple finalg zmodp.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* The claims are not empty: they cover the integers modulo q. *)
Lemma integers_modulo_q ring : well_formed ring -> (q ring)%:R = 0 :> 'Z_(q ring).
Proof. by case=> q_gt1 _ _; apply: char_Zp. Qed.

Lemma complete_transform (R : comRingType) ring (a : {poly R}) : layers ring = log_n ring ->
  transform ring a = mkseq (fun p => a.[point R ring p]) (length_of ring).
Proof.
move=> complete; rewrite /transform /block_length complete subnn.
by apply: eq_mkseq => p; rewrite divn1 modn1 residue_linear coefC.
Qed.

Corollary complete_forward_evaluates ring schedule (R : comRingType) (a : {poly R}) :
  computes_forward ring schedule -> layers ring = log_n ring ->
  (q ring)%:R = 0 :> R -> (size a <= length_of ring)%N ->
  run schedule (coefficients ring a) = mkseq (fun p => a.[point R ring p]) (length_of ring).
Proof. by case=> _ right complete q_zero short; rewrite right ?complete_transform. Qed.

Corollary complete_inverse_interpolates ring schedule (R : comRingType) (a : {poly R}) :
  computes_inverse ring schedule -> layers ring = log_n ring ->
  (q ring)%:R = 0 :> R -> (size a <= length_of ring)%N ->
  run schedule (mkseq (fun p => a.[point R ring p]) (length_of ring)) = coefficients ring a.
Proof. by case=> _ right complete q_zero short; rewrite -complete_transform ?right. Qed.

(* [computes_inverse] speaks of inputs that are transforms. Modulo q, every input is one. *)
Corollary inverse_on_every_input ring schedule (input : seq 'Z_(q ring)) :
  computes_inverse ring schedule -> size input = length_of ring ->
  transform ring (Poly (run schedule input)) = input.
Proof.
case=> /integers_modulo_q q_zero /(_ _ q_zero) right /eqP sized.
pose vector := (length_of ring).-tuple 'Z_(q ring).
have undone (v : vector) : run schedule (transform ring (Poly v)) = v.
  rewrite right; last by rewrite (leq_trans (size_Poly _)) ?size_tuple.
  by rewrite -[RHS](mkseq_nth 0) size_tuple; apply: eq_mkseq => i; rewrite coef_Poly.
have length (v : vector) : size (transform ring (Poly v)) == length_of ring by rewrite size_mkseq.
pose forward v : vector := Tuple (length v).
have /injF_onto/(_ (Tuple sized))/codomP[v /(congr1 val) /= ->] : injective forward.
  by move=> u v /(congr1 val) /= equal; apply: val_inj; rewrite /= -undone equal undone.
by rewrite undone.
Qed.
