(* Labels say what a cell holds, whatever the input polynomial a is: a multiple of one coefficient
   of one residue of a. A butterfly on two labels either splits a residue or merges two. *)

From Coq Require Import NArith.
From NttGen Require Import Prelude Residue Binary.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* [factor] times coefficient [power] of a modulo x^[degree] - [constant]. *)
Record label := Label { factor : N; degree : N; constant : N; power : N }.

Section Rules.
Variable q : N.
(* A guess at square roots modulo q. It is checked at each use. *)
Variable guess_sqrt : N -> N.

Definition scale w x := Label (mul_mod q w (factor x)) (degree x) (constant x) (power x).
Definition negate x := Label (neg_mod q (factor x)) (degree x) (constant x) (power x).

(* Each rule gives the labels of x + y and x - y, if it applies. *)

(* x and y are coefficients j and k + j modulo x^2k - w^2, and their factors have the ratio w. *)
Definition split_rule x y : option (label * label) :=
  let: Label s m c j := x in
  let k := N.div2 m in
  if [&& m == N.mul 2 k, degree y == m, constant y == c, N.ltb j k & power y == N.add k j] then
    let w := guess_sqrt c in
    let plus := Label s k w j in
    let minus := Label s k (neg_mod q w) j in
    let ws := mul_mod q s w in
    if mul_mod q w w != c then None
    else if factor y == ws then Some (plus, minus)
    else if factor y == neg_mod q ws then Some (minus, plus)
    else None
  else None.

(* x and y are coefficient j modulo x^k - w and x^k + w, with equal or opposite factors. *)
Definition merge_rule x y : option (label * label) :=
  let: Label s k w j := x in
  if [&& degree y == k, power y == j, N.ltb j k & constant y == neg_mod q w] then
    let c := mul_mod q w w in
    let twice := mul_mod q s 2 in
    let low := Label twice (N.mul 2 k) c j in
    let high := Label (mul_mod q twice w) (N.mul 2 k) c (N.add k j) in
    if factor y == s then Some (low, high)
    else if factor y == neg_mod q s then Some (high, low)
    else None
  else None.

Definition butterfly x y : option (label * label) :=
  if power x == power y then merge_rule x y
  else if N.ltb (power x) (power y) then split_rule x y
  else if split_rule y x is Some (sum, difference) then Some (sum, negate difference)
  else None.

Variables (R : comRingType) (a : {poly R}).
Hypothesis q_vanishes : vanishes q R.

Definition value x : R := (factor x)%:R * (residue (degree x) (constant x)%:R a)`_(power x).

Lemma value_scale w x : value (scale w x) = w%:R * value x.
Proof. by rewrite /value /= mul_image // mulrA. Qed.

Lemma value_negate x : value (negate x) = - value x.
Proof. by rewrite /value /= neg_image // mulNr. Qed.

Definition sound (rule : label -> label -> option (label * label)) :=
  forall x y sum difference, rule x y = Some (sum, difference) ->
  value sum = value x + value y /\ value difference = value x - value y.

Local Arguments N.mul : simpl never.

Lemma split_rule_sound : sound split_rule.
Proof.
move=> [s m c j] [t m' c' j'] sum difference /=; move: (N.div2 m) (guess_sqrt c) => k w.
case: and5P => // -[/eqP-> /eqP-> /eqP-> + /eqP->]; rewrite bin_ltb => small.
case: eqP => //= <-; have [plus minus] := cooley_tukey_splits w%:R a small.
case: eqP => [-> | _]; last case: eqP => // ->.
all: case=> <- <-; rewrite /value /= !neg_image // !mul_image // nat_of_mul_bin nat_of_add_bin.
all: by rewrite plus minus mulrBr mulrDr ?mulNr ?opprK !mulrA.
Qed.

Lemma merge_rule_sound : sound merge_rule.
Proof.
move=> [s k w j] [t k' w' j'] sum difference /=.
case: and4P => // -[/eqP-> /eqP-> + /eqP->]; rewrite bin_ltb => small.
have [low high] := butterfly_sums w%:R a small.
case: eqP => [-> | _]; last case: eqP => // ->.
all: case=> <- <-; rewrite /value /= !neg_image // !mul_image // nat_of_mul_bin nat_of_add_bin.
all: by rewrite ?mulNr ?opprK -mulrBr -mulrDr low high !mulrA.
Qed.

Lemma butterfly_sound : sound butterfly.
Proof.
move=> x y sum difference; rewrite /butterfly.
case: ifP => _; first exact: merge_rule_sound.
case: ifP => _; first exact: split_rule_sound.
case found: split_rule => [[u v]|] // [<- <-]; rewrite value_negate.
by have [-> ->] := split_rule_sound found; rewrite opprB addrC.
Qed.

End Rules.
