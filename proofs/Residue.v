(* Residues modulo x^k - c over a commutative ring, and the butterflies between them. *)

From NttGen Require Import Prelude.
From mathcomp Require Import polydiv.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Residue.
Variable R : comRingType.
Implicit Types (a b f : {poly R}) (c w : R).

(* The remainder of a on division by x^k - c. *)
Definition residue k c a : {poly R} := Pdiv.Ring.rmodp a ('X^k - c%:P).

Section OneModulus.
Variables (k : nat) (c : R).
Hypothesis k_gt0 : (0 < k)%N.

Lemma size_modulus : size ('X^k - c%:P) = k.+1.
Proof.
by rewrite size_addl size_polyXn // size_opp ltnS (leq_trans (size_polyC_leq1 c)).
Qed.

Lemma monic_modulus : 'X^k - c%:P \is monic.
Proof.
by rewrite monicE lead_coefE size_modulus coefB coefXn coefC /= eqxx eqn0Ngt k_gt0 subr0.
Qed.

(* The next three lemmas characterize the residue. *)
Lemma size_residue a : (size (residue k c a) <= k)%N.
Proof. by rewrite -ltnS -size_modulus Pdiv.Ring.ltn_rmodp monic_neq0 ?monic_modulus. Qed.

Lemma residue_congruent a : exists f, a = f * ('X^k - c%:P) + residue k c a.
Proof. by eexists; apply: Pdiv.RingMonic.rdivp_eq monic_modulus a. Qed.

Lemma residue_unique f b : (size b <= k)%N -> residue k c (f * ('X^k - c%:P) + b) = b.
Proof.
by move=> small; rewrite /residue Pdiv.RingMonic.rmodp_addl_mul_small ?monic_modulus ?size_modulus.
Qed.

Lemma residue_small a : (size a <= k)%N -> residue k c a = a.
Proof. by move/(residue_unique 0); rewrite mul0r add0r. Qed.

Lemma residueD : {morph residue k c : a b / a + b}.
Proof. exact: Pdiv.RingMonic.rmodpD monic_modulus. Qed.

Lemma residueZ w a : residue k c (w *: a) = w *: residue k c a.
Proof.
have [f {1}->] := residue_congruent a; rewrite scalerDr scalerAl residue_unique //.
exact: leq_trans (size_scale_leq _ _) (size_residue _).
Qed.

Lemma residueM a b : residue k c (residue k c a * residue k c b) = residue k c (a * b).
Proof.
have absorb := Pdiv.RingMonic.rmodp_mulmr monic_modulus.
by rewrite /residue absorb mulrC absorb mulrC.
Qed.

(* x^k - c divides x^(rk) - c^r. *)
Lemma residue_multiple r f b : residue k c (f * ('X^(r * k) - (c ^+ r)%:P) + b) = residue k c b.
Proof.
rewrite mulnC exprM rmorphX subrXX mulrA mulrAC residueD -[_ * (_ - _)]addr0.
by rewrite residue_unique ?size_poly0 ?add0r.
Qed.

Lemma residue_monomial t j : (j < k)%N -> residue k c 'X^(t * k + j) = c ^+ t *: 'X^j.
Proof.
move=> small; rewrite -[X in residue _ _ X](subrK (c ^+ t *: 'X^j)) -{1}mul_polyC exprD.
by rewrite -mulrBl mulrC residue_multiple residueZ residue_small ?size_polyXn.
Qed.

(* Cut a into r pieces of k coefficients: its residue is the sum of c^t times piece t. *)
Lemma coef_residue r a j : (size a <= r * k)%N -> (j < k)%N ->
  (residue k c a)`_j = \sum_(t < r) c ^+ t * a`_(t * k + j).
Proof.
move=> short small; have {1}-> : a = \poly_(i < r * k) a`_i.
  by apply/polyP=> i; rewrite coef_poly; case: ltnP => // /(leq_trans short)/(nth_default 0).
have residue0 : residue k c 0 = 0 by rewrite residue_small ?size_poly0.
rewrite poly_def (big_morph _ residueD residue0) coef_sum.
elim: r {short} => [|r IH]; first by rewrite !big_ord0.
rewrite mulSnr big_split_ord big_ord_recr /= IH; congr (_ + _).
under eq_bigr => i _ do rewrite residueZ (residue_monomial _ (ltn_ord i)) !coefZ coefXn.
rewrite (bigD1 (Ordinal small)) //= eqxx mulr1 mulrC big1 ?addr0 // => i.
by rewrite -val_eqE eq_sym /= => /negbTE->; rewrite !mulr0.
Qed.

End OneModulus.

Lemma residue_tower r k c a : (0 < r)%N -> (0 < k)%N ->
  residue k c (residue (r * k) (c ^+ r) a) = residue k c a.
Proof.
move=> r_gt0 k_gt0; have rk_gt0 : (0 < r * k)%N by rewrite muln_gt0 r_gt0.
by have [f {2}->] := residue_congruent (c ^+ r) rk_gt0 a; rewrite residue_multiple.
Qed.

(* From the residue modulo x^(rk) - c^r to that modulo its factor x^k - c. *)
Lemma residue_fold r k c a j : (0 < r)%N -> (j < k)%N ->
  (residue k c a)`_j = \sum_(t < r) c ^+ t * (residue (r * k) (c ^+ r) a)`_(t * k + j).
Proof.
move=> r_gt0 small; have k_gt0 : (0 < k)%N by apply: leq_ltn_trans small.
by rewrite -coef_residue ?residue_tower // size_residue // muln_gt0 r_gt0.
Qed.

(* Modulo x - c, the residue is the value at c. *)
Lemma residue_linear c a : residue 1 c a = a.[c]%:P.
Proof.
have [f] := @residue_congruent 1 c isT a; rewrite [residue _ _ _]size1_polyC ?size_residue //.
by move=> {2}->; rewrite hornerD hornerM expr1 hornerXsubC subrr mulr0 add0r hornerC.
Qed.

Section Butterflies.
Variables (k j : nat) (w : R) (a : {poly R}).
Hypothesis j_small : (j < k)%N.
Let lo := (residue (2 * k) (w ^+ 2) a)`_j.
Let hi := (residue (2 * k) (w ^+ 2) a)`_(k + j).
Let x := (residue k w a)`_j.
Let y := (residue k (- w) a)`_j.

Theorem cooley_tukey_splits : x = lo + w * hi /\ y = lo - w * hi.
Proof.
rewrite /x /y !(@residue_fold 2 k) // sqrrN !big_ord_recl !big_ord0 /=.
by rewrite !expr0 !expr1 !mul1r !addr0 mul1n mulNr.
Qed.

Lemma butterfly_sums : x + y = 2%:R * lo /\ x - y = 2%:R * (w * hi).
Proof.
have [-> ->] := cooley_tukey_splits; rewrite !mulr_natl !mulr2n.
by rewrite opprD opprK !(addrACA lo (w * hi)) !subrr addr0 add0r.
Qed.

Theorem gentleman_sande_merges w' : w' * w = 1 -> x + y = 2%:R * lo /\ w' * (x - y) = 2%:R * hi.
Proof.
by move=> inverse; have [-> ->] := butterfly_sums; rewrite mulrCA (mulrA w') inverse mul1r.
Qed.

End Butterflies.
End Residue.
