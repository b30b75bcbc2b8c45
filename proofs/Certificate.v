(* What a certificate imports: the format, the two claims, and the tactic that proves them. *)

From Coq Require Import ZArith.
From NttGen Require Export Format Meaning Checker.

(* Numerals keep their meaning, but Coq reads long ones much faster by way of Z. *)
Definition numeral (z : Z) : option N := if (z <? 0)%Z then None else Some (Z.to_N z).
Number Notation N numeral Z.of_N : N_scope.

(* The kernel runs the checker, once, at [Qed]. That is where a wrong certificate fails. *)
Ltac certify :=
  lazymatch goal with
  | |- computes_forward _ _ => apply forward_sound
  | |- computes_inverse _ _ => apply inverse_sound
  end;
  vm_cast_no_check (eq_refl true).
