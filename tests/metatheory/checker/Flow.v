(** Sends the copies of one type's summands to another's, by shortest augmenting paths.
    Nothing is proved of it: OrderTest.v checks its answer. *)

From Coq Require Import Arith Bool List NArith.
Import ListNotations.

Definition flow := list (nat * nat * N).

Definition total_where (chosen : nat -> nat -> bool) (F : flow) : N :=
  fold_left (fun sum '(i, j, k) => if chosen i j then sum + k else sum)%N F 0%N.

Definition carried (F : flow) (i j : nat) : N := total_where (fun a b => (a =? i) && (b =? j)) F.
Definition received (F : flow) (j : nat) : N := total_where (fun _ b => b =? j) F.
Definition member (i : nat) (L : list nat) : bool := existsb (Nat.eqb i) L.

Definition change (f : N -> N) (i j : nat) (F : flow) : flow :=
  (i, j, f (carried F i j)) :: filter (fun '(a, b, _) => negb ((a =? i) && (b =? j))) F.

Section Flow.
(** Each target: its number, its capacity, and the sources that may send to it. *)
Variable targets : list (nat * N * list nat).

(** A source that was reached, how much can come that way, and how to send it. *)
Definition route : Type := nat * N * (N -> flow -> flow).

(** Either an amount and the flow that sends it, or the sources from which there is no way on. *)
Fixpoint search (fuel : nat) (F : flow) (queue : list route) (seen : list nat) : N * flow + list nat :=
  match fuel, queue with
  | S fuel, (i, most, send) :: queue =>
      let next := filter (fun '(_, _, sources) => member i sources) targets in
      match find (fun '(j, room, _) => received F j <? room)%N next with
      | Some (j, room, _) => let k := N.min most (room - received F j) in inl (k, change (N.add k) i j (send k F))
      | None =>
          let turn_back '(queue, seen) '(a, j, k) :=
            if (0 <? k)%N && negb (member a seen) && existsb (fun '(b, _, _) => b =? j) next
            then (queue ++ [(a, N.min most k, fun n F => change (fun m => m - n)%N a j (change (N.add n) i j (send n
              F)))],
                  a :: seen)
            else (queue, seen) in
          let '(queue, seen) := fold_left turn_back F (queue, seen) in
          search fuel F queue seen
      end
  | _, _ => inr seen
  end.

Fixpoint send_all (fuel width : nat) (F : flow) (sources : list (nat * N)) : flow + list nat :=
  match fuel, sources with
  | O, _ | _, [] => inl F
  | S fuel, (_, 0%N) :: sources => send_all fuel width F sources
  | S fuel, (i, wanted) :: sources =>
      match search width F [(i, wanted, fun _ F => F)] [i] with
      | inl (k, F) => send_all fuel width F ((i, wanted - k)%N :: sources)
      | inr crowded => inr crowded
      end
  end.

(** A flow that places every copy, or sources that have more copies than their targets take. *)
Definition place (sources : list (nat * N)) : flow + list nat :=
  let size := 2 + length sources + length targets in send_all (4 * size * size) size [] sources.

End Flow.
