(* The twisted split of long transforms: a twist, and then a cyclic transform across pieces. *)

From NttGen Require Import Prelude Roots Residue Fft.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Twisted.
Variable R : comRingType.
Implicit Types (s w theta zeta : R) (a : {poly R}).

(* Cut a into 2^r pieces of m coefficients, multiply piece k by theta^k, transform across the
   pieces, and take piece t. *)
Definition twisted_piece r m theta zeta a t :=
  \poly_(j < m) fft r zeta (fun k => theta ^+ k * a`_(k * m + j)) t.

Theorem twisted_split r m theta zeta a t : principal r zeta -> (0 < m)%N -> (t < 2 ^ r)%N ->
  twisted_piece r m theta zeta (residue (2 ^ r * m) (theta ^+ (2 ^ r)) a) t =
  residue m (theta * zeta ^+ t) a.
Proof.
move=> root m_gt0 t_small; apply/polyP=> j; rewrite coef_poly; case: ltnP => [small | large].
  rewrite fft_is_dft // [RHS](@residue_fold _ (2 ^ r)) ?expn_gt0 //.
  rewrite exprMn (exprAC zeta) (principal_order root) expr1n mulr1.
  by apply: eq_bigr => k _; rewrite exprMn mulrAC.
by rewrite nth_default // (leq_trans _ large) ?size_residue.
Qed.

Variable d : nat.
Hypothesis d_gt0 : (0 < d)%N.

(* Block k, in natural order, after a twisted split of radix 2^r for each r in turn. *)
Fixpoint passes (radices : seq nat) s w a (k : nat) : {poly R} :=
  if radices is r :: rest then
    let blocks := (2 ^ sumn rest)%N in
    let t := (k %% 2 ^ r)%N in
    let piece := twisted_piece r (blocks * d) (s ^+ blocks) (w ^+ blocks) a t in
    passes rest (s * w ^+ t) (w ^+ (2 ^ r)) piece (k %/ 2 ^ r)
  else a.

Lemma passes_residue radices s w a k : principal (sumn radices) w ->
  passes radices s w (residue (2 ^ sumn radices * d) (s ^+ (2 ^ sumn radices)) a) k =
  residue d (s * w ^+ k) a.
Proof.
elim: radices s w k => [|r rest IH] s w k /= root; first by rewrite root mul1n expr1n mulr1.
rewrite expnD -mulnA (mulnC (2 ^ r)%N (2 ^ _)%N) exprM.
rewrite twisted_split ?ltn_pmod ?muln_gt0 ?expn_gt0 //; last first.
  by apply: principal_power; rewrite addnC.
rewrite exprAC -exprMn IH; last exact: principal_power.
by rewrite -mulrA -exprM -exprD addnC mulnC -divn_eq.
Qed.

Theorem passes_right radices s w a k :
  principal (sumn radices) w -> (size a <= 2 ^ sumn radices * d)%N ->
  passes radices s w a k = residue d (s * w ^+ k) a.
Proof.
by move=> root short; rewrite -(passes_residue s a k root) residue_small // muln_gt0 expn_gt0.
Qed.

End Twisted.
