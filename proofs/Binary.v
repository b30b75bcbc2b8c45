(* The checker computes with binary numbers. This file relates them to [nat], and their arithmetic
   modulo q to that of any ring in which q = 0. *)

From Coq Require Import NArith.
From NttGen Require Import Prelude BitReversal.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma bin_succ x : N.succ x = x.+1 :> nat.
Proof. by rewrite -N.add_1_r nat_of_add_bin addn1. Qed.

Lemma bin_le x y : N.le x y -> x <= y.
Proof. by move/N.sub_add <-; rewrite nat_of_add_bin leq_addl. Qed.

Lemma bin_lt x y : N.lt x y -> x < y.
Proof. by move/N.le_succ_l/bin_le; rewrite bin_succ. Qed.

Lemma bin_ltb x y : N.ltb x y = (x < y).
Proof. by case: N.ltb_spec => [/bin_lt-> | /bin_le/leq_gtF->]. Qed.

Lemma bin_eqb x y : N.eqb x y = (x == y :> nat).
Proof. by rewrite (can_eq nat_of_binK). Qed.

Lemma bin_odd x : N.odd x = odd x.
Proof. by case: x => [|[p|p|]] //=; rewrite natTrecE odd_double. Qed.

Lemma bin_half x : N.div2 x = x./2 :> nat.
Proof. by case: x => [|[p|p|]] //=; rewrite natTrecE ?uphalf_double ?doubleK. Qed.

Lemma bin_div_mod (x d : N) : 0 < d -> N.div x d = x %/ d :> nat /\ N.modulo x d = x %% d :> nat.
Proof.
move=> d_gt0; have small : N.modulo x d < d by apply/bin_lt/N.mod_lt; case: d d_gt0.
have := congr1 nat_of_bin (N.div_mod' x d); rewrite nat_of_add_bin nat_of_mul_bin mulnC => ->.
by rewrite divnMDl // modnMDl divn_small // modn_small // addn0.
Qed.

Definition two_to (l : nat) : N := iter l N.double 1%num.

Lemma two_toE l : two_to l = 2 ^ l :> nat.
Proof. by elim: l => //= l IH; rewrite N.double_spec nat_of_mul_bin IH expnS. Qed.

Fixpoint reverse_bits (l : nat) (j : N) : N :=
  if l is l'.+1 then N.add (if N.odd j then two_to l' else 0%num) (reverse_bits l' (N.div2 j))
  else 0%num.

Lemma reverse_bitsE l j : reverse_bits l j = bitrev l j :> nat.
Proof.
elim: l j => //= l IH j; rewrite nat_of_add_bin IH bin_half bin_odd.
by case: odd; rewrite ?two_toE ?mul1n.
Qed.

Section Modular.
Variable q : N.

(* Division is slow, and products by 1 are common. *)
Definition reduce x := if N.ltb x q then x else N.modulo x q.
Definition add_mod x y := reduce (N.add x y).
Definition mul_mod x y := reduce (N.mul x y).
Definition neg_mod x := reduce (N.sub q (reduce x)).

(* x^(2^l). *)
Definition square_often l x := iter l (fun y => mul_mod y y) (reduce x).

Variable R : comRingType.
Local Open Scope ring_scope.

(* The facts that arithmetic modulo q needs to hold in R. *)
Definition vanishes := (0 < q)%N /\ q%:R = 0 :> R.
Hypothesis q_vanishes : vanishes.

Lemma reduceE x : reduce x = (x %% q)%N :> nat.
Proof.
rewrite /reduce bin_ltb; case: ifP => [/modn_small-> // | _].
by have [] := bin_div_mod x q_vanishes.1.
Qed.

Lemma reduce_image x : (reduce x)%:R = x%:R :> R.
Proof. by rewrite reduceE [in RHS](divn_eq x q) natrD natrM q_vanishes.2 mulr0 add0r. Qed.

Lemma add_image x y : (add_mod x y)%:R = x%:R + y%:R :> R.
Proof. by rewrite reduce_image nat_of_add_bin natrD. Qed.

Lemma mul_image x y : (mul_mod x y)%:R = x%:R * y%:R :> R.
Proof. by rewrite reduce_image nat_of_mul_bin natrM. Qed.

Lemma neg_image x : (neg_mod x)%:R = - x%:R :> R.
Proof.
apply/eqP; rewrite -addr_eq0 reduce_image -(reduce_image x) -natrD -nat_of_add_bin.
rewrite N.sub_add ?q_vanishes.2 //; apply/N.lt_le_incl/N.ltb_lt.
by rewrite bin_ltb reduceE ltn_pmod ?q_vanishes.1.
Qed.

Lemma square_often_image l x : (square_often l x)%:R = x%:R ^+ (2 ^ l) :> R.
Proof.
elim: l => [|l IH]; first exact: reduce_image.
by rewrite expnSr exprM -IH expr2 -mul_image.
Qed.

End Modular.
