(* Principal roots of unity whose order is a power of two. *)

From NttGen Require Import Prelude.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Principal.
Variable R : comRingType.
Implicit Types w : R.

(* w is a principal root of order 2^l. *)
Definition principal (l : nat) w : Prop := if l is l'.+1 then w ^+ (2 ^ l') = -1 else w = 1.

Lemma principal_square l w : principal l.+1 w -> principal l (w ^+ 2).
Proof.
case: l => [|l] /=; last by rewrite -exprM -expnS.
by rewrite expr1 => ->; rewrite sqrrN expr1n.
Qed.

Lemma principal_power k l w : principal (k + l) w -> principal l (w ^+ (2 ^ k)).
Proof. by elim: k w => // k IH w /principal_square/IH; rewrite -exprM -expnS. Qed.

Lemma principal_order l w : principal l w -> w ^+ (2 ^ l) = 1.
Proof. by rewrite -{1}[l]addn0 => /principal_power. Qed.

Lemma reciprocal_powers w w' k : w' * w = 1 -> w' ^+ k * w ^+ k = 1.
Proof. by rewrite -exprMn => ->; rewrite expr1n. Qed.

Lemma principal_reciprocal l w w' : w' * w = 1 -> principal l w -> principal l w'.
Proof.
case: l => [|l] /= inverse root; first by rewrite -inverse root mulr1.
by rewrite -(reciprocal_powers (2 ^ l) inverse) root mulrN1 opprK.
Qed.

Lemma principal_sum l w m :
  principal l w -> (0 < m < 2 ^ l)%N -> \sum_(k < 2 ^ l) (w ^+ m) ^+ k = 0.
Proof.
elim: l w m => [|l IH] w m root; first by case: m => [|[]].
rewrite expnS mul2n -addnn big_split_ord /= => /andP[m_gt0 small].
under [X in _ + X]eq_bigr do rewrite exprD.
rewrite -mulr_sumr exprAC root -signr_odd; have := odd_double_half m.
case: odd => [_ | /= even]; first by rewrite mulN1r subrr.
rewrite -even add0n -mul2n exprM IH ?mulr0 ?addr0 //; first exact: principal_square.
by rewrite add0n in even; rewrite -double_gt0 even m_gt0 -ltn_double even -addnn.
Qed.

Lemma orthogonality l w w' i j : principal l w -> w' * w = 1 -> (i < 2 ^ l)%N -> (j < 2 ^ l)%N ->
  \sum_(k < 2 ^ l) (w' ^+ i * w ^+ j) ^+ k = if i == j then (2 ^ l)%:R else 0.
Proof.
move=> root inverse i_small j_small; case: ltngtP => [less | less | ->].
- rewrite -(subnKC (ltnW less)) exprD mulrA reciprocal_powers // mul1r principal_sum //.
  by rewrite subn_gt0 less (leq_ltn_trans (leq_subr _ _)).
- rewrite -(subnK (ltnW less)) exprD -mulrA reciprocal_powers // mulr1 principal_sum //.
    exact: principal_reciprocal root.
  by rewrite subn_gt0 less (leq_ltn_trans (leq_subr _ _)).
- by under eq_bigr do rewrite reciprocal_powers // expr1n; rewrite sumr_const card_ord.
Qed.

End Principal.

Section Field.
Variable F : fieldType.
Implicit Types w : F.

Lemma primitive_half_power l w : (2 ^ l.+1).-primitive_root w -> w ^+ (2 ^ l) != 1.
Proof. by move/prim_order_dvd <-; rewrite dvdn_Pexp2l // ltnn. Qed.

Lemma primitive_is_principal l w : (2 ^ l).-primitive_root w -> principal l w.
Proof.
case: l => [|l] primitive; first exact: prim_expr_order primitive.
have /eqP := prim_expr_order primitive; rewrite expnSr exprM sqrf_eq1.
by rewrite (negbTE (primitive_half_power primitive)) => /eqP.
Qed.

Lemma primitive_order_neq0 l w : (2 ^ l).-primitive_root w -> (2 ^ l)%:R != 0 :> F.
Proof.
case: l => [|l] primitive; first exact: oner_neq0.
rewrite natrX expf_neq0 // mulr2n addr_eq0 eq_sym -(primitive_is_principal primitive).
exact: primitive_half_power.
Qed.

End Field.
