(* The checker of certificates: it labels the coefficients and the transform of a ring, and runs
   the schedule from one to the other. *)

From Coq Require Import NArith.
From NttGen Require Import Prelude BitReversal Roots Residue Format Meaning Binary Label Symbolic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* A geometric sequence. The lowest bit of an index chooses the branch. *)
Inductive powers := Leaf of N | Fork of powers & powers.

Fixpoint powers_of q (l : nat) start ratio :=
  if l is l'.+1 then
    let square := mul_mod q ratio ratio in
    Fork (powers_of q l' start square) (powers_of q l' (mul_mod q start ratio) square)
  else Leaf start.

Fixpoint term t k :=
  match t with
  | Leaf x => x
  | Fork evens odds => term (if N.odd k then odds else evens) (N.div2 k)
  end.

Lemma term_image q (R : comRingType) l start ratio (k : N) : vanishes q R -> (k < 2 ^ l)%N ->
  (term (powers_of q l start ratio) k)%:R = start%:R * ratio%:R ^+ k :> R.
Proof.
move=> q_vanishes; elim: l start ratio k => [|l IH] start ratio k /=.
  by rewrite ltnS leqn0 => /eqP->; rewrite mulr1.
rewrite expnSr -ltn_divLR // divn2 -bin_half => small.
rewrite -[in RHS](odd_double_half k) -bin_half -bin_odd exprD -mul2n exprM mulrA.
by case: N.odd; rewrite IH // !mul_image // ?mulr1.
Qed.

(* The constant of the product of the moduli at the leaves, and a table with a square root of the
   constant at each fork. Soundness depends on neither. *)
Fixpoint square_roots q t (known : table N) : N * table N :=
  match t with
  | Leaf x => (x, known)
  | Fork evens odds =>
      let: (w, known) := square_roots q evens (square_roots q odds known).2 in
      let c := mul_mod q w w in (c, put known c w)
  end.

Section Checker.
Variable ring : Ring.
Local Notation q := (q ring).
Local Notation log_block := (log_n ring - layers ring)%N.

Definition check_ring : bool :=
  [&& N.ltb 1 q, N.leb (layers ring) (log_n ring) &
      if log_order ring is l.+1 then square_often q l (root ring) == neg_mod q 1
      else reduce q (root ring) == 1%num].

Definition points : powers :=
  if variant ring is Cyclic
  then powers_of q (layers ring) (square_often q log_block (coset ring)) (root ring)
  else powers_of q (layers ring) (reduce q (root ring)) (mul_mod q (root ring) (root ring)).

Definition transform_label points d p :=
  let j := N.div p d in
  let k := if order ring is Natural then j else reverse_bits (layers ring) j in
  Label 1 d (term points k) (N.modulo p d).

Definition check (forward : bool) schedule : bool :=
  if check_ring then
    let n := two_to (log_n ring) in
    let points := points in
    let roots := square_roots q points empty in
    let guess_sqrt c := odflt 0%num (get roots.2 c) in
    let plain := Label 1 n roots.1 in
    let transformed := transform_label points (two_to log_block) in
    if forward then leads_to_target q guess_sqrt n plain transformed schedule
    else leads_to_target q guess_sqrt n transformed plain schedule
  else false.

Hypothesis ring_passes : check_ring.

Lemma checked_vanishes (R : comRingType) : q%:R = 0 :> R -> vanishes q R.
Proof. by case/andP: ring_passes; rewrite bin_ltb => /ltnW. Qed.

Lemma checked_well_formed : well_formed ring.
Proof.
case/and3P: ring_passes; rewrite bin_ltb => q_gt1 /N.leb_le/bin_le few_layers power.
split=> // R /checked_vanishes q_vanishes.
case: log_order power => [|l] /eqP power; rewrite /principal.
  by rewrite -(reduce_image q_vanishes) power.
by rewrite -(square_often_image q_vanishes) power neg_image.
Qed.

Section Labels.
Variables (R : comRingType) (a : {poly R}).
Hypothesis q_vanishes : vanishes q R.

Lemma plain_label_value c (i : N) : (size a <= length_of ring)%N ->
  a`_i = value a (Label 1 (two_to (log_n ring)) c i).
Proof. by move=> short; rewrite /value /= mul1r two_toE residue_small ?expn_gt0. Qed.

Lemma transform_label_value (p : N) (d := block_length ring) : (p < length_of ring)%N ->
  (residue d (point R ring (p %/ d)) a)`_(p %% d) =
  value a (transform_label points (two_to log_block) p).
Proof.
move=> small; rewrite /value /= mul1r.
have [|quotient ->] := @bin_div_mod p (two_to log_block); first by rewrite two_toE expn_gt0.
rewrite two_toE in quotient *; congr ((residue _ _ _)`_ _); rewrite /point /points.
set k := if order ring is Natural then N.div _ _ else _.
have index : nat_of_bin k =
    if order ring is Natural then (p %/ d)%N else bitrev (layers ring) (p %/ d).
  by rewrite /k; case: order; rewrite ?reverse_bitsE quotient.
have k_small : (k < 2 ^ layers ring)%N.
  rewrite index; case: order; rewrite ?bitrev_lt // ltn_divLR ?expn_gt0 // -expnD subnKC //.
  by case: checked_well_formed.
rewrite -index; case: variant; rewrite term_image // ?square_often_image //.
by rewrite mul_image // reduce_image // addn1 exprS exprM.
Qed.

End Labels.
End Checker.

Theorem forward_sound ring schedule :
  check ring true schedule = true -> computes_forward ring schedule.
Proof.
rewrite /check; case: ifP => // passes leads; split; first exact: checked_well_formed.
move=> R /(checked_vanishes passes) q_vanishes a short.
rewrite /coefficients /transform /length_of -two_toE.
apply: (leads_to_target_sound (a := a) q_vanishes _ _ leads) => i; rewrite two_toE => small.
  exact: plain_label_value.
exact: transform_label_value.
Qed.

Theorem inverse_sound ring schedule :
  check ring false schedule = true -> computes_inverse ring schedule.
Proof.
rewrite /check; case: ifP => // passes leads; split; first exact: checked_well_formed.
move=> R /(checked_vanishes passes) q_vanishes a short.
rewrite /coefficients /transform /length_of -two_toE.
apply: (leads_to_target_sound (a := a) q_vanishes _ _ leads) => i; rewrite two_toE => small.
  exact: transform_label_value.
exact: plain_label_value.
Qed.
