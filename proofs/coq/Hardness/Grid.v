(** Theorem D.1. The servers form a d by d grid. First each row gets d / 2 requests, rounded down. Then each row
    is shifted by a random amount, and each column gets the remaining requests. Whatever the algorithm did, the
    places of a column are then free independently. Some choice of shifts is no better than the mean. *)
From ExactBounds Require Import Binomial Expectation Hall.

Definition free_in (n : nat) (A : nat -> bool) (made : choices) : nat := count (fun s => A s && free made s) (seq 0 n).

Lemma free_in_take n A s made : free made s = true ->
  free_in n A made = (Nat.b2n (A s && (s <? n)) + free_in n A (Some s :: made))%nat.
Proof.
  intros Hfree. unfold free_in. induction n as [|n IH]; [now rewrite andb_false_r|].
  rewrite seq_S, !count_app, !count_cons, IH, free_take. simpl (0 + n)%nat. change (count _ []) with O.
  destruct (Nat.ltb_spec s (S n)), (Nat.ltb_spec s n), (Nat.eqb_spec n s) as [->|]; try lia;
    rewrite ?Hfree; destruct (A s); simpl; lia.
Qed.

Lemma free_in_falls n A G made final : outcome G made final ->
  (free_in n A made <= free_in n A final + count (existsb A) G)%nat.
Proof.
  induction 1 as [|N G made final _ IH|s N G made final Hs Hfree _ IH]; rewrite ?count_cons; [lia | |].
  - change (free_in n A (None :: made)) with (free_in n A made) in IH. lia.
  - rewrite (free_in_take n A s) by easy. destruct (A s) eqn:HA; [|simpl; lia].
    rewrite (proj2 (existsb_exists A N)) by eauto. destruct (s <? n); simpl; lia.
Qed.

Lemma taken_or_free n G made final : outcome G made final -> (forall N s, In N G -> In s N -> (s < n)%nat) ->
  (length (taken final) + free_in n (fun _ => true) final = length (taken made) + free_in n (fun _ => true) made)%nat.
Proof.
  induction 1 as [|N G made final _ IH|s N G made final Hs Hfree _ IH]; intros Hrange; [easy | |];
    rewrite IH by (simpl in Hrange; eauto); [easy|].
  rewrite (free_in_take n _ s made), (proj2 (Nat.ltb_lt s n)) by (simpl in Hrange; eauto). simpl. lia.
Qed.

Section Grid.
Variable d : nat.
Hypothesis Hd : (2 <= d)%nat.
Let early := (d / 2)%nat.
Let late := (d - early)%nat.
Let p := INR early / INR d.
Let servers := seq 0 (d * d).

Let Hearly : (early < d)%nat.
Proof. apply Nat.div_lt; lia. Qed.

Let Hd0 : 0 < INR d.
Proof. apply lt_0_INR. lia. Qed.

(** * A phase: each class of a partition into d classes of size d gets the same number of requests. *)
Definition class (label : nat -> nat) (j s : nat) : bool := label s =? j.
Definition even (label : nat -> nat) : Prop :=
  (forall s, s < d * d -> label s < d)%nat /\ forall j, (j < d)%nat -> count (class label j) servers = d.
Definition phase (label : nat -> nat) (times : nat) : instance :=
  flat_map (fun j => repeat (filter (class label j) servers) times) (seq 0 d).

Lemma phase_count label times test j : (j < d)%nat -> (forall i, test (filter (class label i) servers) = (j =? i)) ->
  count test (phase label times) = times.
Proof.
  intros Hj Htest. apply INR_eq. unfold phase. rewrite count_sum, sum_flat_map.
  rewrite <- (sum_select (fun _ => INR times) j (seq 0 d)) by (apply seq_NoDup || apply in_seq; lia).
  apply sum_ext. intros i _. rewrite <- count_sum, count_repeat, Htest. destruct (j =? i); simpl; ring.
Qed.

Lemma phase_degree label times s : even label -> (s < d * d)%nat -> degree (phase label times) s = times.
Proof.
  intros [Hrange _] Hs. apply phase_count with (label s); [auto|]. intros i. apply eq_true_iff_eq.
  unfold servers. rewrite member_In, filter_In, in_seq. unfold class. intuition lia.
Qed.

Lemma phase_requests label times N : even label -> In N (phase label times) ->
  NoDup N /\ length N = d /\ forall s, In s N -> (s < d * d)%nat.
Proof.
  intros [_ Hsize] (j & [_ Hj]%in_seq & ->%repeat_spec)%in_flat_map.
  repeat split; [apply NoDup_filter, seq_NoDup | now apply Hsize | now intros s [H%in_seq _]%filter_In].
Qed.

Lemma phase_takes label times j made final : even label -> (j < d)%nat -> outcome (phase label times) made final ->
  (free_in (d * d) (class label j) made <= free_in (d * d) (class label j) final + times)%nat.
Proof.
  intros [_ Hsize] Hj Hrun%(free_in_falls (d * d) (class label j)). rewrite (phase_count _ _ _ j) in Hrun; auto.
  intros i. apply eq_true_iff_eq. rewrite existsb_exists, Nat.eqb_eq. split.
  - intros (s & [_ Hi%Nat.eqb_eq]%filter_In & Hs%Nat.eqb_eq). congruence.
  - intros <-. specialize (Hsize j Hj). unfold count in Hsize.
    destruct (filter (class label j) servers) as [|s rest] eqn:Hclass; [simpl in Hsize; lia|].
    exists s. split; [now left|]. apply (filter_In (class label j) s servers). rewrite Hclass. now left.
Qed.

Lemma free_by_class label made : even label ->
  INR (free_in (d * d) (fun _ => true) made) = sum (fun j => INR (free_in (d * d) (class label j) made)) (seq 0 d).
Proof.
  intros [Hrange _]. unfold free_in. rewrite (sum_ext _ _ _ (fun j _ => count_sum _ _)), sum_swap, count_sum.
  apply sum_ext. intros s [_ Hs%Hrange]%in_seq.
  rewrite <- (sum_select (fun _ => indicator _) (label s) (seq 0 d)) by (apply seq_NoDup || apply in_seq; lia).
  apply sum_ext. intros j _. unfold class. destruct (label s =? j); simpl; ring.
Qed.

(** * Rows, and columns after a shift of each row. *)
Definition row (s : nat) : nat := (s / d)%nat.
Definition column (shift : nat -> nat) (s : nat) : nat := ((s + shift (row s)) mod d)%nat.

Lemma row_eq i k : (k < d)%nat -> row (i * d + k) = i.
Proof. intros Hk. unfold row. rewrite Nat.div_add_l, Nat.div_small; lia. Qed.

Lemma one_place j x : (j < d)%nat -> count (fun k => (k + x) mod d =? j) (seq 0 d) = 1%nat.
Proof.
  intros Hj. induction x as [|x IH].
  - rewrite (count_ext _ (Nat.eqb j)), count_eqb, (proj2 (member_In _ _)); auto using seq_NoDup; [apply in_seq; lia|].
    intros k Hk%in_seq. rewrite Nat.add_0_r, Nat.mod_small by lia. apply Nat.eqb_sym.
  - (* The places 0 .. d are the old ones with d added, and the new ones with 0 added. *)
    pose proof (f_equal (count (fun k => (k + x) mod d =? j)) (seq_S d 0)) as Hboth. cbn [seq] in Hboth.
    rewrite <- seq_shift, count_app, !count_cons, count_map, IH in Hboth.
    replace (0 + d + x)%nat with (0 + x + 1 * d)%nat in Hboth by lia. rewrite Nat.mod_add in Hboth by lia.
    rewrite (count_ext _ (fun k => (S k + x) mod d =? j)) by (intros k _; now rewrite Nat.add_succ_comm).
    change (count _ []) with O in Hboth. lia.
Qed.

Lemma count_row i test : (i < d)%nat ->
  count (fun s => class row i s && test s) servers = count (fun k => test (i * d + k)%nat) (seq 0 d).
Proof.
  intros Hi. apply INR_eq. unfold servers. rewrite count_sum, sum_grid.
  rewrite <- (sum_select (fun i => INR (count (fun k => test (i * d + k)%nat) (seq 0 d))) i (seq 0 d))
    by (apply seq_NoDup || apply in_seq; lia).
  apply sum_ext. intros i' _. rewrite count_sum, <- sum_scale. apply sum_ext. intros k [_ Hk]%in_seq.
  unfold class. rewrite row_eq, Nat.eqb_sym by easy. destruct (i =? i'); simpl; ring.
Qed.

(** 1 if the server that row i gives to column j under the shift x passes the test, and otherwise 0. *)
Definition cell (test : nat -> bool) (j i x : nat) : nat :=
  count (fun k => ((k + x) mod d =? j) && test (i * d + k)%nat) (seq 0 d).

Lemma count_column shift j test :
  INR (count (fun s => class (column shift) j s && test s) servers)
  = sum (fun i => INR (cell test j i (shift i))) (seq 0 d).
Proof.
  unfold servers, cell. rewrite count_sum, sum_grid. apply sum_ext. intros i _. rewrite count_sum. apply sum_ext.
  intros k [_ Hk]%in_seq. unfold class, column. rewrite row_eq by easy.
  now rewrite <- Nat.add_assoc, (Nat.add_comm (i * d)), Nat.mod_add by lia.
Qed.

Lemma cell_over_shifts test j i : (j < d)%nat ->
  sum (fun x => INR (cell test j i x)) (seq 0 d) = INR (count (fun k => test (i * d + k)%nat) (seq 0 d)).
Proof.
  intros Hj. unfold cell. rewrite (sum_ext _ _ _ (fun x _ => count_sum _ _)), sum_swap, count_sum.
  apply sum_ext. intros k _. rewrite <- count_sum. destruct (test _).
  - rewrite (count_ext _ (fun x => (x + k) mod d =? j)), one_place; auto. intros x _.
    now rewrite andb_true_r, Nat.add_comm.
  - rewrite count_none; auto using andb_false_r.
Qed.

Lemma rows_even : even row.
Proof.
  split; [intros s Hs; apply Nat.div_lt_upper_bound; lia|]. intros i Hi.
  rewrite (count_ext _ (fun s => class row i s && true)) by (intros; now rewrite andb_true_r).
  now rewrite (count_row i (fun _ => true)), count_const, seq_length.
Qed.

Lemma columns_even shift : even (column shift).
Proof.
  split; [intros s _; apply Nat.mod_upper_bound; lia|]. intros j Hj. apply INR_eq.
  rewrite (count_ext _ (fun s => class (column shift) j s && true)) by (intros; now rewrite andb_true_r).
  rewrite (count_column shift j (fun _ => true)), (sum_ext _ (fun _ => INR 1)), sum_const, seq_length; [simpl; ring|].
  intros i _. f_equal. rewrite <- (one_place j (shift i) Hj). apply count_ext. auto using andb_true_r.
Qed.

Definition grid (shift : nat -> nat) : instance := phase row early ++ phase (column shift) late.

Lemma grid_regular shift : regular d (d * d) (grid shift).
Proof.
  assert (Hdegree : forall s, (s < d * d)%nat -> degree (grid shift) s = d).
  { intros s Hs. unfold degree, grid. rewrite count_app. fold (degree (phase row early) s).
    fold (degree (phase (column shift) late) s). rewrite !phase_degree; auto using rows_even, columns_even. lia. }
  assert (Hrequests : forall N, In N (grid shift) -> NoDup N /\ length N = d /\ forall s, In s N -> (s < d * d)%nat).
  { intros N [H|H]%in_app_or; revert H; apply phase_requests; auto using rows_even, columns_even. }
  split; [split; [nia | split] | split; [exact Hdegree | now apply Hrequests]].
  - intros s Hs. now rewrite Hdegree.
  - intros N (? & -> & ?)%Hrequests. auto.
Qed.

(** * All shifts of the first rows. *)
Fixpoint shifts (rows : nat) : list (nat -> nat) :=
  match rows with
  | O => [fun _ => O]
  | S last => flat_map (fun x => map (fun shift i => if i =? last then x else shift i) (shifts last)) (seq 0 d)
  end.

Lemma number_of_shifts rows : INR (length (shifts rows)) = INR d ^ rows.
Proof.
  induction rows as [|rows IH]; [easy|]. rewrite <- (Rmult_1_r (INR (length _))), <- sum_const. simpl.
  rewrite sum_flat_map, (sum_ext _ (fun _ => INR d ^ rows)), sum_const, seq_length; [easy|].
  intros x _. rewrite sum_const, map_length, IH. ring.
Qed.

Let Hp : 0 <= p <= 1.
Proof. pose proof (pos_INR early). pose proof (lt_INR _ _ Hearly). split; [apply le_div | apply div_le]; lra. Qed.

(** Independent places, each free with chance at least 1 - p, are worse than binomial ones. *)
Lemma worse_than_binomial (place : nat -> nat -> nat) rows :
  (forall i x, place i x <= 1)%nat -> (forall i, (i < rows)%nat ->
  INR late <= sum (fun x => INR (place i x)) (seq 0 d)) ->
  forall loss : R -> R, (forall a b, a <= b -> loss a <= loss b) ->
  INR d ^ rows * binomial_mean p rows (fun i => loss (INR i))
  <= sum (fun shift => loss (sum (fun i => INR (place i (shift i))) (seq 0 rows))) (shifts rows).
Proof.
  intros Hone. induction rows as [|rows IH]; intros Hoften loss Hloss; [unfold binomial_mean; simpl; lra|].
  specialize (IH (fun i Hi => Hoften i (Nat.lt_lt_succ_r _ _ Hi))). rewrite binomial_mean_next.
  set (low := binomial_mean p rows (fun i => loss (INR i))). set (high := binomial_mean p rows _).
  assert (Hhigh : low <= high) by (apply binomial_mean_le; [exact Hp | intros i; apply Hloss, le_INR; lia]).
  cbn [shifts]. rewrite sum_flat_map.
  apply Rle_trans with (sum (fun x => INR d ^ rows * (low + (high - low) * INR (place rows x))) (seq 0 d)).
  - rewrite sum_scale, sum_plus, sum_const, sum_scale, seq_length. specialize (Hoften rows (Nat.lt_succ_diag_r _)).
    replace (INR d ^ S rows * _) with (INR d ^ rows * (INR d * low + (high - low) * INR late))
      by (unfold late, p; rewrite minus_INR by lia; simpl; field; lra).
    apply Rmult_le_compat_l; [apply pow_le|]; nra.
  - apply sum_le. intros x _. rewrite sum_map.
    eapply Rle_trans; [|eapply Rle_trans;
      [apply (IH (fun a => loss (a + INR (place rows x)))); intros; apply Hloss; lra|]].
    + apply Rmult_le_compat_l; [apply pow_le; lra|]. specialize (Hone rows x).
      destruct (place rows x) as [|[|]]; [| |lia].
      * apply Rle_trans with low; [simpl; lra|]. apply binomial_mean_le; [exact Hp|]. intros i. apply Hloss. simpl. lra.
      * apply Rle_trans with high; [simpl; lra|]. apply binomial_mean_le; [exact Hp|]. intros i. apply Hloss.
        rewrite S_INR. simpl. lra.
    + apply sum_le. intros shift _. apply Hloss. rewrite seq_S, sum_app. simpl. rewrite Nat.eqb_refl, Rplus_0_r.
      apply Rplus_le_compat_r, sum_le. intros i Hi%in_seq. destruct (Nat.eqb_spec i rows); [lia | lra].
Qed.

(** * The servers of a column that its requests cannot take. *)
Let excess (free_places : R) : R := Rmax 0 (free_places - INR late).

Lemma eta_eq : INR d * eta d = INR d - binomial_mean p d (fun i => excess (INR i)).
Proof.
  unfold eta, binomial_mean. fold early late p. replace (S d) with (late + 1 + early)%nat by lia.
  rewrite seq_app, sum_app, (sum_ext _ (fun _ => 0) (seq 0 _)), sum_const.
  - rewrite Rmult_minus_distr_l, <- sum_scale, Rmult_1_r, Rmult_0_r, Rplus_0_l. f_equal. apply sum_ext.
    intros i Hi%in_seq.
    rewrite chance_eq by lia. unfold excess. rewrite <- minus_INR, Rmax_right by (apply pos_INR || lia). field. lra.
  - intros i Hi%in_seq. unfold excess. rewrite Rmax_left; [ring|]. apply Rle_minus, le_INR. lia.
Qed.

Definition best_case (shift : nat -> nat) (now : choices) : R :=
  sum (fun j => INR d - excess (INR (free_in (d * d) (class (column shift) j) now))) (seq 0 d).

Lemma after_the_columns shift now final :
  outcome (phase row early) [] now -> outcome (phase (column shift) late) now final ->
  sum (fun _ => 1) (taken final) <= best_case shift now.
Proof.
  intros Hrows Hcolumns. pose proof rows_even as Hrow. pose proof (columns_even shift) as Hcolumn.
  assert (Hall : (length (taken final) + free_in (d * d) (fun _ => true) final = d * d)%nat).
  { rewrite (taken_or_free _ _ _ _ Hcolumns), (taken_or_free _ _ _ _ Hrows)
      by (intros N s HN%phase_requests; [now apply HN | easy]).
    change (count (fun _ => true) (seq 0 (d * d)) = d * d)%nat. now rewrite count_const, seq_length. }
  apply (f_equal INR) in Hall. rewrite plus_INR, mult_INR, (free_by_class _ _ Hcolumn) in Hall.
  unfold best_case. rewrite sum_minus, !sum_const, seq_length, <- Hall.
  apply Rle_trans with (INR (length (taken final))); [lra|].
  unfold Rminus. rewrite Rplus_assoc. apply Rminus_le. ring_simplify. rewrite Rplus_comm. apply Rle_minus, sum_le.
  intros j [_ Hj]%in_seq. apply (phase_takes _ _ j), le_INR in Hcolumns; auto. rewrite plus_INR in Hcolumns.
  apply Rmax_lub; [apply pos_INR | lra].
Qed.

Lemma after_the_rows now : outcome (phase row early) [] now ->
  sum (fun shift => best_case shift now) (shifts d) <= INR d ^ d * (INR d * (INR d * eta d)).
Proof.
  intros Hrows. unfold best_case. rewrite sum_swap, eta_eq.
  apply Rle_trans with (sum (fun _ => INR d ^ d * (INR d - binomial_mean p d (fun i => excess (INR i)))) (seq 0 d));
    [|rewrite sum_const, seq_length; lra].
  apply sum_le. intros j [_ Hj]%in_seq. rewrite sum_minus, sum_const, number_of_shifts, Rmult_minus_distr_l.
  apply Rplus_le_compat_l, Ropp_le_contravar. eapply Rle_trans; [apply (worse_than_binomial (cell (free now) j))|].
  - intros i x. rewrite <- (one_place j x Hj). apply count_le. now intros k _ [H _]%andb_prop.
  - intros i Hi. rewrite cell_over_shifts, <- count_row by easy. apply le_INR.
    apply (phase_takes _ _ i) in Hrows; auto using rows_even. unfold free_in in Hrows.
    rewrite (count_ext _ (class row i)), (proj2 rows_even) in Hrows; auto using andb_true_r. unfold late, servers. lia.
  - intros a b Hab. apply Rle_max_compat_l. lra.
  - apply sum_le. intros shift _. right. f_equal. symmetry. apply count_column.
Qed.

Theorem no_algorithm_beats_eta alg : valid alg ->
  exists G, regular d (d * d) G /\ gain alg (fun _ => 1) G <= eta d * optimum (fun _ => 1) G.
Proof.
  intros Hvalid. pose proof (number_of_shifts d) as Hnumber. pose proof (pow_lt _ d Hd0) as Hsome.
  destruct (below_mean (fun shift => gain alg (fun _ => 1) (grid shift)) (shifts d)) as (shift & _ & Hbelow).
  { intros Hnone. rewrite Hnone in Hnumber. simpl in Hnumber. lra. }
  exists (grid shift). split; [apply grid_regular|]. apply (Rle_trans _ _ _ Hbelow). clear Hbelow.
  rewrite (optimum_is_all d d (d * d)), mult_INR by (apply grid_regular || lia). apply div_le; rewrite Hnumber; [easy|].
  apply Rle_trans with (sum (fun shift => 1 * expect alg [] [] (phase row early) (best_case shift)) (shifts d)).
  - apply sum_le. intros shift' _. unfold gain, grid. rewrite expect_app, Rmult_1_l. apply expect_le; [easy|].
    intros now Hrows. erewrite <- (expect_const alg _ (best_case shift' now)). apply expect_le; [easy|].
    intros final. now apply after_the_columns.
  - rewrite <- expect_sum. erewrite <- (expect_const alg _ (_ * INR d ^ d)). apply expect_le; [easy|].
    intros now Hrows%after_the_rows. rewrite sum_scale. lra.
Qed.
End Grid.
