(** The definitions that Theorems.v speaks of. A reader must trust these two files, and no other. *)
From Coq Require Export Bool List Permutation Reals.
From Coquelicot Require Lub.
Export ListNotations.
Open Scope R_scope.

Fixpoint sum {A} (f : A -> R) (l : list A) : R := match l with [] => 0 | a :: rest => f a + sum f rest end.
Fixpoint product {A} (f : A -> R) (l : list A) : R := match l with [] => 1 | a :: rest => f a * product f rest end.
Definition mean {A} (f : A -> R) (l : list A) : R := sum f l / INR (length l).
Definition indicator (b : bool) : R := if b then 1 else 0.
Definition count {A} (p : A -> bool) (l : list A) : nat := length (filter p l).
Definition member (s : nat) (l : list nat) : bool := existsb (Nat.eqb s) l.
Definition without (s : nat) (l : list nat) : list nat := filter (fun t => negb (t =? s)) l.
Definition for_large (P : nat -> Prop) : Prop := exists least, forall d, (least <= d)%nat -> P d.

(** * Instances (Definition 2.1). The servers are 0 .. n - 1. A request is the list of its neighbours. *)
Definition instance := list (list nat).
Definition degree (G : instance) (s : nat) : nat := count (member s) G.
Definition bounded (k d n : nat) (G : instance) : Prop :=
  (0 < n /\ (forall s, s < n -> k <= degree G s) /\
   forall N, In N G -> NoDup N /\ length N <= d /\ forall s, In s N -> s < n)%nat.
Definition regular (d n : nat) (G : instance) : Prop :=
  bounded d d n G /\ (forall s, (s < n)%nat -> degree G s = d) /\ forall N, In N G -> length N = d.

(** Every matching, as the list of its servers: a request takes none, or one that no other request has. *)
Fixpoint matchings (G : instance) : list (list nat) :=
  match G with
  | [] => [[]]
  | N :: later => flat_map (fun M => M :: map (fun s => s :: M) (filter (fun s => negb (member s M)) N))
                           (matchings later)
  end.
Definition optimum (weight : nat -> R) (G : instance) : R := fold_right Rmax 0 (map (sum weight) (matchings G)).

(** * Ranking (Algorithm 1): the servers that it matches, if [order] lists the free ones by rank. *)
Fixpoint ranking (order : list nat) (G : instance) : list nat :=
  match G with
  | [] => []
  | N :: later => match find (fun s => member s N) order with
                  | Some s => s :: ranking (without s order) later
                  | None => ranking order later
                  end
  end.
Fixpoint orders (n : nat) (servers : list nat) : list (list nat) :=
  match n with O => [[]] | S m => flat_map (fun s => map (cons s) (orders m (without s servers))) servers end.
Definition ranking_ratio (n : nat) (G : instance) : R :=
  mean (fun order => INR (length (ranking order G))) (orders n (seq 0 n)) / optimum (fun _ => 1) G.

(** The exact evaluator lets the servers arrive by rank instead. Each takes its earliest free request. *)
Fixpoint drop_earliest (s : nat) (G : instance) : instance :=
  match G with [] => [] | N :: later => if member s N then later else N :: drop_earliest s later end.
Fixpoint by_server (order : list nat) (G : instance) : list nat :=
  match order with
  | [] => []
  | s :: rest => if existsb (member s) G then s :: by_server rest (drop_earliest s G) else by_server rest G
  end.

(** * Online algorithms. Given the past requests, its own choices for them (latest first) and a new request,
    an algorithm names the chance of each free neighbour. With the remaining chance it takes none.
    Hidden randomness, such as Ranking's, is covered: take the chances conditional on those choices. *)
Definition choices := list (option nat).
Definition algorithm := instance -> choices -> list nat -> nat -> R.
Definition taken (made : choices) : list nat := flat_map (fun c => match c with Some s => [s] | None => [] end) made.
Definition free (made : choices) (s : nat) : bool := negb (member s (taken made)).
Definition valid (alg : algorithm) : Prop :=
  forall past made N, (forall s, 0 <= alg past made N s) /\ sum (alg past made N) (filter (free made) N) <= 1.
Fixpoint expect (alg : algorithm) (past : instance) (made : choices) (G : instance) (X : choices -> R) : R :=
  match G with
  | [] => X made
  | N :: later =>
    let after choice := expect alg (past ++ [N]) (choice :: made) later X in
    sum (fun s => alg past made N s * after (Some s)) (filter (free made) N)
    + (1 - sum (alg past made N) (filter (free made) N)) * after None
  end.
Definition gain (alg : algorithm) (weight : nat -> R) (G : instance) : R :=
  expect alg [] [] G (fun made => sum weight (taken made)).
Definition competitive (alg : algorithm) (k d : nat) (ratio : R) : Prop :=
  forall n G weight, bounded k d n G -> (forall s, 0 <= weight s) -> ratio * optimum weight G <= gain alg weight G.

(** Algorithm 2, and the two-way semi-OCS, which takes a free neighbour that has been seen most often. *)
Definition ocs (f : nat -> R) : algorithm :=
  fun past made N s => f (degree past s) / sum (fun t => f (degree past t)) (filter (free made) N).
Definition semi_ocs : algorithm := fun past made N s =>
  let most_seen t := indicator (forallb (fun u => degree past u <=? degree past t) (filter (free made) N)) in
  most_seen s / sum most_seen (filter (free made) N).

(** * Definitions 4.1, 4.6 and 4.10. [g 0] is g as corrected, and [g 1] is g as printed. *)
Definition candidate (d : nat) (f : nat -> R) : Prop :=
  f O = 1 /\ (forall l, f l <= f (S l)) /\ forall levels, (length levels < d)%nat ->
    product (fun l => f (S l) / f l) levels <= 1 + sum f levels / (INR d - INR (length levels)).
Definition factor (d : nat) (x : R) (m : nat) : R := Rpower (1 + INR m * x / (INR d - INR m)) (/ INR m).
Definition least_factor (d : nat) (x : R) : R := fold_right Rmin (factor d x 1) (map (factor d x) (seq 1 (d - 1))).
Fixpoint f_star (d l : nat) : R := match l with O => 1 | S l => f_star d l * least_factor d (f_star d l) end.
Definition phi (x t : R) : R := ln (1 + t * x / (1 - t)) / t.
Definition slope (x t : R) : R := (x / ((1 - t) * (1 + (x - 1) * t)) - phi x t) / t.
Definition h (x : R) : R := Rbar.real (Lub.Glb_Rbar (fun y => exists t, 0 < t < 1 /\ y = phi x t)).
Fixpoint g (shift : R) (d l : nat) : R :=
  match l with O => 1 | S l => g shift d l * exp (h (g shift d l + shift) / INR d) end.

(** * The bounds. At d = 2 the paper's OCS is the semi-OCS. *)
Definition best_ocs (d : nat) : algorithm := if d =? 2 then semi_ocs else ocs (f_star d).
Definition guarantee (d : nat) : R := if d =? 2 then 7 / 8 else 1 - 1 / f_star d d.
Definition gamma (k d : nat) : R := 1 - (INR d - 1) / (INR k + INR d - 1) * (1 - 1 / INR d) ^ k.
Definition eta (d : nat) : R :=
  let p := INR (d / 2) / INR d in let half := (d - d / 2)%nat in
  1 - sum (fun i => INR (i - half) / INR d * C d i * p ^ (d - i) * (1 - p) ^ i) (seq (half + 1) (d / 2)).

(** * Beyond the paper: the last step of Algorithm 2, for a server whose weight has reached w. *)
Definition last_step (d : nat) (w : R) : R := 1 - (INR d - 1) / (w * (w + INR d - 1)).

(** * The tailored rule. A server's level is its degree so far. A census counts servers at each level below d.
    If n is the census of a request's neighbours, and a that of the free ones, a rule picks the level l with
    chance [y n a l]. The census t counts the neighbours in a set of servers that is to stay free.
    Here and below, Coq's x / 0 is 0. *)
Definition census := list nat.
Definition at_level (a : census) (l : nat) : R := INR (nth l a O).
Definition rule := census -> census -> nat -> R.
Definition condition_A (d : nat) (y : rule) (n a : census) : Prop :=
  (forall l, 0 <= y n a l) /\ sum (y n a) (seq 0 d) <= 1.
Definition condition_B (d : nat) (y : rule) (n t a : census) (alpha : R) (beta : nat -> R) : Prop :=
  1 - sum (fun l => y n a l * at_level t l / at_level a l) (seq 0 d)
  <= alpha + sum (fun l => beta l * (at_level a l - at_level t l)) (seq 0 d).
Definition condition_C (d : nat) (q : nat -> R) (n t : census) (alpha : R) (beta : nat -> R) : Prop :=
  alpha + sum (fun l => beta l * q l * (at_level n l - at_level t l)) (seq 0 d)
  <= product (fun l => (q (S l) / q l) ^ nth l t O) (seq 0 d).
Definition needed (d : nat) (t : census) : Prop := (list_sum t = 1 \/ 1 < list_sum t /\ nth (d - 1) t 0 = 0)%nat.
Definition certified (d : nat) (q : nat -> R) (y : rule) : Prop :=
  q O = 1 /\ (forall l, (l <= d)%nat -> 0 < q l <= 1) /\ forall n, length n = d -> list_sum n = d ->
    (forall a, Forall2 le a n -> condition_A d y n a) /\
    forall t, Forall2 le t n -> needed d t -> exists alpha beta, 0 <= alpha /\ (forall l, 0 <= beta l) /\
      (forall a, Forall2 le t a -> Forall2 le a n -> condition_B d y n t a alpha beta) /\
      condition_C d q n t alpha beta.

(** The rule leaves out neighbours at level d or more, and fills up to d with imaginary free servers at level 0.
    It shares a level's chance equally, and promises nothing to a request with more than d neighbours. *)
Definition below_level (d : nat) (past : instance) (N : list nat) : list nat := filter (fun s => degree past s <? d) N.
Definition census_of (d : nat) (past : instance) (imaginary : nat) (N : list nat) : census :=
  map (fun l => count (fun s => degree past s =? l) N + if l =? 0 then imaginary else 0)%nat (seq 0 d).
Definition promised (d : nat) (y : rule) : algorithm := fun past made N s =>
  let imaginary := (d - length (below_level d past N))%nat in
  let n := census_of d past imaginary N in let a := census_of d past imaginary (filter (free made) N) in
  if length N <=? d then y n a (degree past s) / at_level a (degree past s) else 0.
(** The remaining chance goes equally to the free neighbours below level d, or else to all free neighbours. *)
Definition tailored (d : nat) (y : rule) : algorithm := fun past made N s =>
  let available := filter (free made) N in
  let favoured t := indicator ((degree past t <? d) || (length (below_level d past available) =? 0)) in
  promised d y past made N s + (1 - sum (promised d y past made N) available) * (favoured s / sum favoured available).

(** * Marking, reconstructed from Appendix A. A request takes at most one unmarked neighbour, and marks it. Then
    independent coins bring each neighbour's whole chance of a mark up to (1 - epsilon) * its weight / d.
    [marking] is the expected number of matches, and [toss] is the expectation of X after the coins. *)
Definition marking_weight (epsilon : R) (d l : nat) : R := 1 / (1 - (1 - epsilon) * INR l / INR d).
Fixpoint toss (coin : nat -> R) (servers marked : list nat) (X : list nat -> R) : R :=
  match servers with
  | [] => X marked
  | s :: rest => coin s * toss coin rest (s :: marked) X + (1 - coin s) * toss coin rest marked X
  end.
Fixpoint marking (epsilon : R) (d : nat) (past : instance) (marked : list nat) (G : instance) : R :=
  match G with
  | [] => 0
  | N :: later =>
    let unmarked := filter (fun s => negb (member s marked)) N in
    let w s := marking_weight epsilon d (degree past s) in
    let x s := (1 - epsilon) * w s / Rmax (INR d) (sum w unmarked) in
    let coin s := ((1 - epsilon) * w s / INR d - x s) / (1 - x s) in
    let after now := toss coin unmarked now (fun final => marking epsilon d (past ++ [N]) final later) in
    sum (fun s => x s * (1 + after (s :: marked))) unmarked + (1 - sum x unmarked) * after marked
  end.
Definition marking_ratio (epsilon : R) (d : nat) (G : instance) : R :=
  marking epsilon d [] [] G / optimum (fun _ => 1) G.
Definition marking_guarantee (epsilon : R) (d : nat) : R :=
  (1 - epsilon) * (1 - sqrt ((mean (marking_weight epsilon d) (seq 0 d) - 1) / INR d) / 2).
Definition harmonic (d : nat) : R := sum (fun i => 1 / INR i) (seq 1 d).
