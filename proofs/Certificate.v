(* What a certificate imports: the format, the two claims, and the tactic that proves them. *)

From NttGen Require Export Format Meaning.
From NttGen Require Import Checker.

(* The kernel runs the checker, once, at [Qed]. That is where a wrong certificate fails. *)
Ltac certify :=
  lazymatch goal with
  | |- computes_forward _ _ => apply forward_sound
  | |- computes_inverse _ _ => apply inverse_sound
  end;
  vm_cast_no_check (eq_refl true).
