(* The hypotheses of the theorems can be met, and the checker tells right from wrong. *)

From Coq Require Import NArith.
From NttGen Require Import Prelude Roots Certificate.
From mathcomp Require Import zmodp.

Section Hypotheses.
Local Open Scope ring_scope.

(* Modulo 65, which is not prime, 33 is 1/2 and 8 is a principal root of order 4. *)
Example in_a_ring : 33%:R * 2%:R = 1 :> 'Z_65 /\ principal 2 (8%:R : 'Z_65).
Proof. by split; apply/eqP. Qed.

Example in_a_field : (2 ^ 3).-primitive_root (2%:R : 'F_17).
Proof. by apply/'forall_eqP => -[i /=]; rewrite unity_rootE; do 8?case: i => [|i] //. Qed.

End Hypotheses.

Local Open Scope N_scope.

Definition ring_with (w : N) : Ring :=
  {| q := 17; log_n := 2; layers := 2; variant := Negacyclic; order := Natural;
     root := w; coset := 1 |}.

Definition forward_with (w : N) : Schedule :=
  {| steps := [:: Split 0 2 2 4; Split 0 1 1 2; Split 2 3 1 w]; places := [:: 0; 2; 1; 3] |}.

Example a_forward_schedule : computes_forward (ring_with 2) (forward_with 8).
Proof. certify. Qed.

Example an_inverse_schedule : computes_inverse (ring_with 2)
  {| steps := [:: Merge 0 2 1 9; Merge 1 3 1 15; Merge 0 1 1 16; Merge 2 3 1 16;
                  Scale 0 1 13; Scale 2 1 13];
     places := [:: 0; 2; 1; 3] |}.
Proof. certify. Qed.

(* With 9, which is -8, the last two outputs change places. *)
Example a_wrong_twiddle : check (ring_with 2) true (forward_with 9) = false.
Proof. by vm_compute. Qed.

(* 8 is a principal root too, but it gives the points in another order. *)
Example a_wrong_root : check (ring_with 8) true (forward_with 8) = false.
Proof. by vm_compute. Qed.
