(* The radix-2 FFT of length 2^l: recursive, iterative and inverse. A vector is a function of its
   index, and only the indices below 2^l matter. *)

From NttGen Require Import Prelude BitReversal Roots.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Fft.
Variable R : comRingType.
Implicit Types (w : R) (a v x y : nat -> R).

(* Joins two transforms of length h into one of length 2h. *)
Definition butterflies h w x y (i : nat) : R :=
  if (i < h)%N then x i + w ^+ i * y i else x (i - h)%N - w ^+ (i - h) * y (i - h)%N.

Fixpoint fft l w a : nat -> R :=
  if l is l'.+1 then
    let evens := fft l' (w ^+ 2) (fun j => a j.*2) in
    let odds := fft l' (w ^+ 2) (fun j => a j.*2.+1) in
    butterflies (2 ^ l') w evens odds
  else a.

(* One step of the iterative form: butterflies within every block of 2h elements. *)
Definition step h w v (i : nat) : R :=
  let start := (i %/ (2 * h) * (2 * h))%N in
  butterflies h w (fun j => v (start + j)%N) (fun j => v (start + h + j)%N) (i %% (2 * h)).

(* The steps for h = 1, 2, 4, ..., 2^(l - 1), in that order. *)
Fixpoint all_steps l w v : nat -> R :=
  if l is l'.+1 then step (2 ^ l') w (all_steps l' (w ^+ 2) v) else v.

Definition iterative_fft l w a := all_steps l w (fun i => a (bitrev l i)).

Lemma sum_evens_odds h v : \sum_(j < 2 * h) v j = \sum_(j < h) v j.*2 + \sum_(j < h) v j.*2.+1.
Proof.
rewrite -big_split mul2n /=; elim: h => [|h IH]; first by rewrite !big_ord0.
by rewrite doubleS !big_ord_recr /= IH -addrA.
Qed.

Lemma upper_half l i : (i < 2 ^ l.+1)%N -> (2 ^ l <= i)%N -> (i - 2 ^ l < 2 ^ l)%N.
Proof. by move=> small large; rewrite ltn_subLR // addnn -mul2n -expnS. Qed.

Theorem fft_is_dft l w a i : principal l w -> (i < 2 ^ l)%N ->
  fft l w a i = \sum_(j < 2 ^ l) a j * (w ^+ i) ^+ j.
Proof.
elim: l w a i => [|l IH] w a i root small.
  by case: i small => // _; rewrite big_ord_recl big_ord0 mulr1 addr0.
have by_parity z : \sum_(j < 2 ^ l.+1) a j * z ^+ j =
    \sum_(j < 2 ^ l) a j.*2 * (z ^+ 2) ^+ j + z * \sum_(j < 2 ^ l) a j.*2.+1 * (z ^+ 2) ^+ j.
  rewrite expnS (sum_evens_odds _ (fun j => a j * z ^+ j)) mulr_sumr.
  by congr (_ + _); apply: eq_bigr => j _; rewrite -exprM mul2n // mulrCA -exprS.
have square := principal_square root.
rewrite by_parity /= /butterflies; case: ltnP => half; first by rewrite !IH // exprAC.
have -> : w ^+ i = - w ^+ (i - 2 ^ l) by rewrite -{1}(subnK half) exprD root mulrN1.
by rewrite !IH ?upper_half // sqrrN mulNr exprAC.
Qed.

Theorem fft_evaluates l w (p : {poly R}) i : principal l w -> (size p <= 2 ^ l)%N ->
  (i < 2 ^ l)%N -> fft l w (fun j => p`_j) i = p.[w ^+ i].
Proof. by move=> root short small; rewrite fft_is_dft // (horner_coef_wide _ short). Qed.

(* The steps transform each block b that holds a vector in bit-reversed order. *)
Lemma all_steps_block l w v a b i :
  (forall j, (j < 2 ^ l)%N -> v (b * 2 ^ l + j)%N = a (bitrev l j)) ->
  (i < 2 ^ l)%N -> all_steps l w v (b * 2 ^ l + i)%N = fft l w a i.
Proof.
elim: l w a b i => [|l IH] w a b i block small; first by case: i small => // _; apply: block.
have half (top : bool) j : (j < 2 ^ l)%N ->
    all_steps l (w ^+ 2) v (b * 2 ^ l.+1 + top * 2 ^ l + j)%N =
    fft l (w ^+ 2) (fun k => a (top + k.*2)%N) j.
  rewrite expnS mulnA -mulnDl; apply: IH => k k_small.
  rewrite mulnDl -mulnA -expnS -addnA block ?bitrev_top //.
  by rewrite expnS mul2n -addnn -addnS leq_add //; case: (top); rewrite ?mul1n.
have := half true; have := half false; rewrite mul1n addn0 => evens odds.
rewrite /= /step -expnS divnMDl ?expn_gt0 // modnMDl divn_small // modn_small // addn0.
by rewrite /butterflies; case: ltnP => side; rewrite odds ?evens ?upper_half.
Qed.

Theorem iterative_is_recursive l w a i : (i < 2 ^ l)%N -> iterative_fft l w a i = fft l w a i.
Proof. exact: (@all_steps_block l w _ a 0). Qed.

Lemma fft_twice l w w' a i : principal l w -> w' * w = 1 -> (i < 2 ^ l)%N ->
  fft l w' (fft l w a) i = (2 ^ l)%:R * a i.
Proof.
move=> root inverse small; rewrite fft_is_dft //; last exact: principal_reciprocal root.
under eq_bigr => k _ do rewrite fft_is_dft // mulr_suml.
rewrite exchange_big /=; under eq_bigr => j _.
  under eq_bigr => k _ do rewrite -mulrA exprAC -exprMn (mulrC (w ^+ j)).
  by rewrite -mulr_sumr orthogonality //; over.
rewrite (bigD1 (Ordinal small)) //= eqxx mulrC big1 ?addr0 // => j.
by rewrite -val_eqE eq_sym /= => /negbTE->; rewrite mulr0.
Qed.

(* [half] is 1/2, and 1/w is w^(2^l - 1). *)
Definition inverse_fft (half : R) l w v (i : nat) := half ^+ l * fft l (w ^+ (2 ^ l).-1) v i.

Theorem inverse_undoes_fft half l w a i : half * 2%:R = 1 -> principal l w -> (i < 2 ^ l)%N ->
  inverse_fft half l w (fft l w a) i = a i.
Proof.
move=> halves root small; rewrite /inverse_fft fft_twice //.
  by rewrite mulrA natrX reciprocal_powers ?mul1r.
by rewrite -exprSr prednK ?expn_gt0 ?principal_order.
Qed.

End Fft.

Corollary fft_in_field (F : fieldType) l (w : F) (p : {poly F}) i :
  (2 ^ l).-primitive_root w -> (size p <= 2 ^ l)%N -> (i < 2 ^ l)%N ->
  let values := fft l w (fun j => p`_j) in
  values i = p.[w ^+ i] /\ (2 ^ l)%:R^-1 * fft l w^-1 values i = p`_i.
Proof.
move=> primitive short small /=; have root := primitive_is_principal primitive.
rewrite fft_evaluates // fft_twice ?mulKf ?(primitive_order_neq0 primitive) //.
apply/mulVf/eqP => zero; have /eqP := prim_expr_order primitive.
by rewrite zero expr0n expn_eq0 eq_sym oner_eq0.
Qed.
