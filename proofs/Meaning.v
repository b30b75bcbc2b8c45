(* What a certificate claims. With Format.v, [bitrev], [principal] and [residue], this is all that a
   reader has to trust. The numbers of a certificate are binary, and coerce to [nat]. *)

From NttGen Require Import Prelude BitReversal Roots Residue Format.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Execution.
Variable R : comRingType.
Implicit Types cells : nat -> R.

Definition store cells (i : nat) x : nat -> R := fun p => if p == i then x else cells p.

(* What a step does at offset i. *)
Definition run_at (step : Step) cells (i : nat) : nat -> R :=
  match step with
  | Split first second _ w =>
      let x := cells (first + i)%N in let y := cells (second + i)%N in
      store (store cells (first + i) (x + w%:R * y)) (second + i) (x - w%:R * y)
  | Merge first second _ w =>
      let x := cells (first + i)%N in let y := cells (second + i)%N in
      store (store cells (first + i) (x + y)) (second + i) (w%:R * (x - y))
  | Scale first _ w => store cells (first + i) (w%:R * cells (first + i)%N)
  end.

Definition count_of (step : Step) :=
  match step with Split _ _ count _ | Merge _ _ count _ | Scale _ count _ => count end.

Definition run_step cells step := foldl (run_at step) cells (iota 0 (count_of step)).

Definition run (schedule : Schedule) (input : seq R) : seq R :=
  let cells := foldl run_step (fun i => input`_i) (steps schedule) in
  [seq cells (nat_of_bin place) | place <- places schedule].

End Execution.

Section Transform.
Variables (R : comRingType) (ring : Ring).

Definition length_of : nat := (2 ^ log_n ring)%N.
Definition block_length : nat := (2 ^ (log_n ring - layers ring))%N.

(* Block j is a residue modulo x^block_length - point j. *)
Definition point (j : nat) : R :=
  let k := if order ring is Natural then j else bitrev (layers ring) j in
  if variant ring is Cyclic then (coset ring)%:R ^+ block_length * (root ring)%:R ^+ k
  else (root ring)%:R ^+ (2 * k + 1).

Definition coefficients (a : {poly R}) : seq R := mkseq (fun i => a`_i) length_of.

Definition transform (a : {poly R}) : seq R :=
  let d := block_length in mkseq (fun p => (residue d (point (p %/ d)) a)`_(p %% d)) length_of.

(* The order of the root is 2 to this power. *)
Definition log_order : nat := if variant ring is Cyclic then layers ring else (layers ring).+1.

End Transform.

Definition well_formed (ring : Ring) : Prop :=
  [/\ (1 < q ring)%N, (layers ring <= log_n ring)%N &
      forall R : comRingType, (q ring)%:R = 0 :> R ->
      principal (log_order ring) ((root ring)%:R : R)].

Definition computes_forward (ring : Ring) (schedule : Schedule) : Prop :=
  well_formed ring /\
  forall R : comRingType, (q ring)%:R = 0 :> R ->
  forall a : {poly R}, (size a <= length_of ring)%N ->
  run schedule (coefficients ring a) = transform ring a.

Definition computes_inverse (ring : Ring) (schedule : Schedule) : Prop :=
  well_formed ring /\
  forall R : comRingType, (q ring)%:R = 0 :> R ->
  forall a : {poly R}, (size a <= length_of ring)%N ->
  run schedule (transform ring a) = coefficients ring a.
