(* The tree of splits that the generator uses. Its l layers take a residue modulo
   x^(2^l d) - s^(2^l) to the 2^l residues modulo x^d - s w^k, for a root w of order 2^l. *)

From NttGen Require Import Prelude BitReversal Roots Residue.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Tree.
Variable R : comRingType.
Implicit Types (s w : R) (a b x y : {poly R}) (blocks : seq {poly R}).

(* One output of k Cooley-Tukey butterflies; -w gives the other. *)
Definition split_by k w a := \poly_(j < k) (a`_j + w * a`_(k + j)).

(* Both outputs of k Gentleman-Sande butterflies, end to end. *)
Definition merge_by k w x y :=
  \poly_(j < 2 * k) if (j < k)%N then x`_j + y`_j else w * (x`_(j - k) - y`_(j - k)).

Lemma split_residue k w a : (0 < k)%N -> split_by k w (residue (2 * k) (w ^+ 2) a) = residue k w a.
Proof.
move=> k_gt0; apply/polyP=> j; rewrite coef_poly; case: ltnP => [small | large].
  by have [-> _] := cooley_tukey_splits w a small.
by rewrite nth_default // (leq_trans _ large) ?size_residue.
Qed.

Lemma merge_residues k w w' a : (0 < k)%N -> w' * w = 1 ->
  merge_by k w' (residue k w a) (residue k (- w) a) = 2%:R *: residue (2 * k) (w ^+ 2) a.
Proof.
move=> k_gt0 inverse; apply/polyP=> j; rewrite coef_poly coefZ; case: ltnP => [small | large].
  case: ltnP => [low | high]; first by have [-> _] := gentleman_sande_merges a low inverse.
  have low : (j - k < k)%N by rewrite ltn_subLR // addnn -mul2n.
  by have [_ ->] := gentleman_sande_merges a low inverse; rewrite subnKC.
by rewrite nth_default ?mulr0 // (leq_trans _ large) // size_residue ?muln_gt0.
Qed.

Variable d : nat.
Hypothesis d_gt0 : (0 < d)%N.

Fixpoint forward l s w a : seq {poly R} :=
  if l is l'.+1 then
    let k := (2 ^ l' * d)%N in
    let twiddle := s ^+ (2 ^ l') in
    forward l' s (w ^+ 2) (split_by k twiddle a) ++
    forward l' (s * w) (w ^+ 2) (split_by k (- twiddle) a)
  else [:: a].

(* It takes the reciprocals of s and w, and leaves a factor of 2^l. *)
Fixpoint backward l s w blocks : {poly R} :=
  if l is l'.+1 then
    merge_by (2 ^ l' * d) (s ^+ (2 ^ l'))
      (backward l' s (w ^+ 2) (take (2 ^ l') blocks))
      (backward l' (s * w) (w ^+ 2) (drop (2 ^ l') blocks))
  else blocks`_0.

Definition leaves l s w : seq R := mkseq (fun j => s * w ^+ bitrev l j) (2 ^ l).
Definition residues (points : seq R) a := [seq residue d c a | c <- points].

Lemma leavesS l s w : leaves l.+1 s w = leaves l s (w ^+ 2) ++ leaves l (s * w) (w ^+ 2).
Proof.
rewrite /leaves /mkseq expnS mul2n -addnn iotaD map_cat (addnC 0%N).
rewrite iotaDl -map_comp; congr (_ ++ _); apply/eq_in_map=> j; rewrite mem_iota => /andP[_ small].
  by rewrite (bitrev_top l false j small) -exprM mul2n.
by rewrite /comp -{1}[(2 ^ l)%N]mul1n (bitrev_top l true j small) -exprM mul2n exprS mulrA.
Qed.

Lemma length_gt0 l : (0 < 2 ^ l * d)%N.
Proof. by rewrite muln_gt0 expn_gt0. Qed.

Lemma forward_residue l s w a : principal l w ->
  forward l s w (residue (2 ^ l * d) (s ^+ (2 ^ l)) a) = residues (leaves l s w) a.
Proof.
elim: l s w => [|l IH] s w root; first by rewrite /= mul1n mulr1.
rewrite leavesS /residues map_cat -!/(residues _ a) -!IH; try exact: principal_square.
rewrite /= {2 4}expnSr expnS -mulnA exprM split_residue ?length_gt0 //.
by rewrite -(sqrrN (s ^+ _)) split_residue ?length_gt0 // exprMn root mulrN1.
Qed.

Theorem forward_right l s w a : principal l w -> (size a <= 2 ^ l * d)%N ->
  forward l s w a = residues (leaves l s w) a.
Proof. by move=> root short; rewrite -forward_residue // residue_small ?length_gt0. Qed.

Corollary cyclic_block l shift w a j : principal l w -> (size a <= 2 ^ l * d)%N -> (j < 2 ^ l)%N ->
  (forward l (shift ^+ d) w a)`_j = residue d (shift ^+ d * w ^+ bitrev l j) a.
Proof.
by move=> root short small; rewrite forward_right // (nth_map 0) ?size_mkseq // nth_mkseq.
Qed.

Corollary negacyclic_block l (psi : R) a j :
  principal l.+1 psi -> (size a <= 2 ^ l * d)%N -> (j < 2 ^ l)%N ->
  (forward l psi (psi ^+ 2) a)`_j = residue d (psi ^+ (2 * bitrev l j + 1)) a.
Proof.
move=> /principal_square root short small.
by rewrite forward_right // (nth_map 0) ?size_mkseq // nth_mkseq // -exprM -exprS addn1.
Qed.

Lemma backward_residues l s s' w w' a : principal l w -> s' * s = 1 -> w' * w = 1 ->
  backward l s' w' (residues (leaves l s w) a) =
  (2 ^ l)%:R *: residue (2 ^ l * d) (s ^+ (2 ^ l)) a.
Proof.
elim: l s s' w w' => [|l IH] s s' w w' root s_inverse w_inverse.
  by rewrite /= mul1n mulr1 scale1r.
have square := principal_square root; have square_inverse := reciprocal_powers 2 w_inverse.
rewrite leavesS /residues map_cat [LHS]/= take_size_cat ?drop_size_cat ?size_map ?size_iota //.
rewrite !IH //; last by rewrite mulrACA s_inverse w_inverse mulr1.
rewrite exprMn root mulrN1 -!residueZ ?length_gt0 //.
rewrite merge_residues ?length_gt0 ?reciprocal_powers //.
by rewrite mulnA -expnS -exprM -expnSr !residueZ ?length_gt0 // scalerA -natrM -expnS.
Qed.

(* The product of each pair of blocks, modulo its own x^d - c. *)
Definition pointwise (points : seq R) (xs ys : seq {poly R}) :=
  [seq residue d t.1 (t.2.1 * t.2.2) | t <- zip points (zip xs ys)].

Lemma pointwise_residues points a b :
  pointwise points (residues points a) (residues points b) = residues points (a * b).
Proof. by elim: points => //= c points <-; rewrite /pointwise /= residueM. Qed.

Section Inverse.
Variables (l : nat) (s s' w w' half : R).
Hypotheses (root : principal l w) (halves : half * 2%:R = 1).
Hypotheses (s_inverse : s' * s = 1) (w_inverse : w' * w = 1).
Let n := (2 ^ l * d)%N.
Let c := s ^+ (2 ^ l).

Definition inverse blocks := half ^+ l *: backward l s' w' blocks.

Lemma inverse_residues a : inverse (residues (leaves l s w) a) = residue n c a.
Proof. by rewrite /inverse backward_residues // scalerA natrX reciprocal_powers ?scale1r. Qed.

Theorem inverse_undoes_forward a : (size a <= n)%N -> inverse (forward l s w a) = a.
Proof. by move=> short; rewrite forward_right // inverse_residues residue_small ?length_gt0. Qed.

Theorem forward_of_product a b : (size a <= n)%N -> (size b <= n)%N ->
  pointwise (leaves l s w) (forward l s w a) (forward l s w b) =
  forward l s w (residue n c (a * b)).
Proof. by move=> ? ?; rewrite forward_residue // !forward_right // pointwise_residues. Qed.

Theorem convolution a b : (size a <= n)%N -> (size b <= n)%N ->
  inverse (pointwise (leaves l s w) (forward l s w a) (forward l s w b)) = residue n c (a * b).
Proof. by move=> ? ?; rewrite !forward_right // pointwise_residues inverse_residues. Qed.

End Inverse.
End Tree.
