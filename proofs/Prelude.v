(* The parts of MathComp that the theory uses. *)

From mathcomp Require Export ssreflect ssrfun ssrbool eqtype ssrnat seq div choice fintype.
From mathcomp Require Export bigop ssralg poly.
Export GRing.Theory.
