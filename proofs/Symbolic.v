(* Runs a schedule on labels in place of numbers. If that succeeds, the labels at the end describe
   the output for every input that the labels at the start describe. *)

From Coq Require Import NArith FMapPositive.
From NttGen Require Import Prelude Format Meaning Binary Label.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition table := PositiveMap.t.
Definition empty {A} : table A := PositiveMap.empty A.
Definition get {A} (t : table A) (i : N) := PositiveMap.find (N.succ_pos i) t.
Definition put {A} (t : table A) (i : N) x : table A := PositiveMap.add (N.succ_pos i) x t.

Lemma get_empty A i : get (@empty A) i = None.
Proof. exact: PositiveMap.gempty. Qed.

Lemma get_put A (t : table A) i x p : get (put t i x) p = if p == i then Some x else get t p.
Proof.
case: eqP => [-> | differ]; first exact: PositiveMap.gss.
by apply: PositiveMap.gso => /(congr1 Pos.pred_N); rewrite !N.pos_pred_succ.
Qed.

Section Symbolic.
Variables (q : N) (guess_sqrt : N -> N).
(* The number of cells, and the labels of the input and of the output. *)
Variables (n : N) (source target : N -> label).

(* The table holds the cells that have been written. *)
Definition read (t : table label) i :=
  if get t i is Some x then Some x else if N.ltb i n then Some (source i) else None.

(* (x, y) becomes (x + uy, v(x - uy)). *)
Definition trace_butterfly t i j u v :=
  if (read t i, read t j) is (Some x, Some y) then
    if butterfly q guess_sqrt x (scale q u y) is Some (sum, difference)
    then Some (put (put t i sum) j (scale q v difference)) else None
  else None.

Definition trace_at step t i :=
  match step with
  | Split first second _ w => trace_butterfly t (N.add first i) (N.add second i) w 1
  | Merge first second _ w => trace_butterfly t (N.add first i) (N.add second i) 1 w
  | Scale first _ w =>
      if read t (N.add first i) is Some x then Some (put t (N.add first i) (scale q w x)) else None
  end.

Fixpoint trace_from step t i (count : nat) :=
  if count is rest.+1 then
    if trace_at step t i is Some t' then trace_from step t' (N.succ i) rest else None
  else Some t.

(* A count above n is refused before it is turned into a unary number. *)
Fixpoint trace t (steps : seq Step) :=
  if steps is step :: rest then
    if N.ltb n (count_of step) then None
    else if trace_from step t 0 (count_of step) is Some t' then trace t' rest else None
  else Some t.

Definition same x y :=
  [&& factor x == factor y, degree x == degree y, constant x == constant y & power x == power y].

(* The places hold the elements of the target from p on, and no more. *)
Fixpoint delivers t (p : N) (places : seq N) :=
  if places is place :: rest then
    if read t place is Some x then same x (target p) && delivers t (N.succ p) rest else false
  else p == n.

Definition leads_to_target schedule :=
  if trace empty (steps schedule) is Some t then delivers t 0 (places schedule) else false.

Variables (R : comRingType) (a : {poly R}).
Hypothesis q_vanishes : vanishes q R.

Definition describes t (cells : nat -> R) := forall i x, read t i = Some x -> cells i = value a x.

Lemma describes_put t cells i x y :
  describes t cells -> y = value a x -> describes (put t i x) (store cells i y).
Proof.
move=> old -> p z; rewrite /read /store get_put (can_eq nat_of_binK).
by case: eqP => [_ [<-] // | _]; apply: old.
Qed.

Lemma trace_butterfly_sound t t' cells (i j u v : N) sum difference :
  describes t cells -> trace_butterfly t i j u v = Some t' ->
  sum = cells i + u%:R * cells j -> difference = v%:R * (cells i - u%:R * cells j) ->
  describes t' (store (store cells i sum) j difference).
Proof.
move=> old + -> ->; rewrite /trace_butterfly.
case: (read t i) (old i) => // x /(_ x erefl)->; case: (read t j) (old j) => // y /(_ y erefl)->.
case found: butterfly => [[s d]|] // [<-].
have [] := butterfly_sound a q_vanishes found; rewrite value_scale // => <- <-.
by do 2?apply: describes_put; rewrite ?value_scale.
Qed.

Lemma trace_at_sound step t t' cells i :
  describes t cells -> trace_at step t i = Some t' -> describes t' (run_at step cells i).
Proof.
move=> old; case: step => [f s c w | f s c w | f c w] /=; rewrite -!nat_of_add_bin.
1, 2: by move/(trace_butterfly_sound old); apply; rewrite ?mul1r.
case found: read => [x|] // [<-].
by apply: describes_put; rewrite // value_scale // (old _ _ found).
Qed.

Lemma trace_from_sound step count t t' cells i :
  describes t cells -> trace_from step t i count = Some t' ->
  describes t' (foldl (run_at step) cells (iota i count)).
Proof.
elim: count t cells i => [|count IH] t cells i old /=; first by case=> <-.
case found: trace_at => [next|] //; rewrite -bin_succ.
exact/IH/(trace_at_sound old).
Qed.

Lemma trace_sound steps t t' cells :
  describes t cells -> trace t steps = Some t' -> describes t' (foldl (@run_step R) cells steps).
Proof.
elim: steps t cells => [|step rest IH] t cells old /=; first by case=> <-.
case: ifP => // _; case found: trace_from => [next|] //.
exact/IH/(trace_from_sound old found).
Qed.

Lemma delivers_sound t cells (output : nat -> R) places p :
  describes t cells -> (forall i : N, (i < n)%N -> output i = value a (target i)) ->
  delivers t p places ->
  (p <= n)%N /\ [seq cells (nat_of_bin i) | i <- places] = map output (iota p (n - p)).
Proof.
move=> final wanted; elim: places p => [|place rest IH] p /=; first by move/eqP->; rewrite subnn.
case found: read => [x|] // /andP[equal /IH[]]; rewrite bin_succ => small ->.
split; first exact: ltnW.
rewrite -(subnSK small) /= (final _ _ found) wanted // /value.
by case/and4P: equal => /eqP-> /eqP-> /eqP-> /eqP->.
Qed.

Theorem leads_to_target_sound schedule (input output : nat -> R) :
  (forall i : N, (i < n)%N -> input i = value a (source i)) ->
  (forall i : N, (i < n)%N -> output i = value a (target i)) ->
  leads_to_target schedule -> run schedule (mkseq input n) = mkseq output n.
Proof.
move=> given wanted; rewrite /leads_to_target; case found: trace => [t|] //.
have initial : describes empty (fun i => (mkseq input n)`_i).
  move=> i x; rewrite /read get_empty bin_ltb; case: ifP => // small [<-].
  by rewrite nth_mkseq ?given.
by case/(delivers_sound (trace_sound initial found) wanted) => _; rewrite subn0.
Qed.

End Symbolic.
