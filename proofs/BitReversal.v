(* Reversal of the low bits of an index. *)

From NttGen Require Import Prelude.

(* The low l bits of j, in the opposite order. *)
Fixpoint bitrev (l j : nat) : nat :=
  if l is l'.+1 then odd j * 2 ^ l' + bitrev l' j./2 else 0.

Example bitrev_3 : mkseq (bitrev 3) 8 = [:: 0; 4; 2; 6; 1; 5; 3; 7].
Proof. by []. Qed.

Lemma bitrev_lt l j : bitrev l j < 2 ^ l.
Proof.
elim: l j => [|l IH] j //=; rewrite expnS mul2n -addnn -addnS leq_add //.
by case: odd; rewrite ?mul1n.
Qed.

(* The top bit becomes the lowest. *)
Lemma bitrev_top l (b : bool) j : j < 2 ^ l -> bitrev l.+1 (b * 2 ^ l + j) = b + (bitrev l j).*2.
Proof.
elim: l j => [|l IH] j; first by case: j b => [|j] [].
rewrite expnS mulnCA !mul2n => small; set i := _ + j.
have -> : bitrev l.+2 i = odd i * 2 ^ l.+1 + bitrev l.+1 i./2 by [].
rewrite oddD halfD odd_double doubleK add0n IH; last by rewrite -divn2 ltn_divLR ?muln2.
by rewrite /= addnCA doubleD doubleMr expnS mul2n.
Qed.

Lemma bitrevK l j : j < 2 ^ l -> bitrev l (bitrev l j) = j.
Proof.
elim: l j => [[]|l IH j small] //; rewrite [bitrev _ j]/= bitrev_top ?bitrev_lt //.
by rewrite IH ?odd_double_half // -divn2 ltn_divLR // -expnSr.
Qed.
