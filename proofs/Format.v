(* The data in a certificate, as `ntt-gen verify --coq` writes it. Meaning.v gives it a meaning. *)

From Coq Require Import NArith.

Inductive Wrap := Cyclic | Negacyclic.
Inductive Order := Natural | BitReversed.

Record Ring := {
  q : N;
  log_n : N;
  layers : N;
  variant : Wrap;
  order : Order;
  root : N;
  coset : N (* It counts only in a cyclic ring. *)
}.

(* Each step acts on [count] consecutive cells, or pairs of cells. *)
Inductive Step :=
  | Split (first second count w : N) (* (x, y) becomes (x + wy, x - wy). *)
  | Merge (first second count w : N) (* (x, y) becomes (x + y, w(x - y)). *)
  | Scale (first count w : N). (* x becomes wx. *)

Record Schedule := {
  steps : list Step;
  places : list N (* The cell that holds each element of the output. *)
}.
