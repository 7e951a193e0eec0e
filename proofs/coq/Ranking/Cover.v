(** A bound on Ranking's matching. Give each server a height, and call it cheap if its place in the order is
    within that share of the whole. A request takes a cheap server if it sees a set W with more early members
    than there were requests for W before. So the matching has the cheap servers, and few others. *)
From ExactBounds Require Export Prefix.

Lemma ranking_within test G : forall order, NoDup order -> (count test (ranking order G) <= count test order)%nat.
Proof.
  induction G as [|N G IH]; intros order Hdistinct; simpl; [apply Nat.le_0_l|].
  destruct (find _ order) as [s|] eqn:Hfound; [|auto]. apply find_some in Hfound as [Hs _].
  rewrite count_cons, (count_without test s order) by easy. apply Nat.add_le_mono_l, IH, NoDup_without, Hdistinct.
Qed.

Lemma ranking_longer test G late : forall order,
  (count test (ranking order (G ++ late)) <= count test (ranking order G) + length late)%nat.
Proof.
  induction G as [|N G IH]; intros order; simpl.
  - revert order. induction late as [|N late IH]; intros order; simpl; [easy|].
    destruct (find _ order) as [s|]; [|auto].
    rewrite count_cons. specialize (IH (without s order)). destruct (test s); simpl; lia.
  - destruct (find _ order) as [s|]; [|auto]. rewrite !count_cons. specialize (IH (without s order)). lia.
Qed.

Lemma sheltered dear W N G : (forall s, W s = true -> In s N) -> forall low high, NoDup low ->
  (forall s, In s low -> In s N -> dear s = false) -> high = [] \/ (count (existsb W) G < count W low)%nat ->
  count dear (ranking (low ++ high) (G ++ [N])) = count dear (ranking (low ++ high) G).
Proof.
  intros HW. induction G as [|M G IH]; intros low high Hdistinct Hcheap Hroom; simpl.
  - induction low as [|s low IHlow]; simpl; [now destruct Hroom as [->|]|].
    destruct (memberP s N) as [HsN|HsN]; [rewrite count_cons, Hcheap; simpl; auto|].
    assert (Hs : W s = false) by (apply not_true_is_false; auto). rewrite count_cons, Hs in Hroom.
    apply NoDup_cons_iff in Hdistinct as [_ Hdistinct]. simpl in Hcheap.
    specialize (IHlow Hdistinct ltac:(auto) Hroom). now destruct (find _ (low ++ high)).
  - rewrite count_cons in Hroom. destruct (find _ (low ++ high)) as [s|] eqn:Hfound; [|apply IH; intuition lia].
    apply find_some in Hfound as [_ HsM%member_In]. rewrite !count_cons. f_equal. unfold without. rewrite filter_app.
    apply IH; [now apply NoDup_filter | intros t [Ht _]%filter_In; auto |].
    destruct Hroom as [->|Hroom]; [now left | right]. fold (without s low).
    destruct (memberP s low) as [Hin|Hout]; [|rewrite without_absent by easy; lia].
    rewrite (count_without W s low) in Hroom by easy. destruct (W s) eqn:Hs; [|simpl in Hroom; lia].
    rewrite (proj2 (existsb_exists W M)) in Hroom by eauto. lia.
Qed.

Section Cover.
Variables (n : nat) (height : nat -> R) (size slack : R).
Hypothesis Hn : (0 < n)%nat.
Hypothesis Hheight : forall s, 0 <= height s.
Hypothesis Hslack : 0 < slack.

Let servers := seq 0 n.
Let Hservers : NoDup servers.
Proof. apply seq_NoDup. Qed.

(** The number of places up to the height y. *)
Definition places (y : R) : nat := Nat.min n (Z.to_nat (up (y * INR n))).

Lemma places_spec y : 0 <= y -> INR (places y) <= y * INR n + 1 /\ (places y = n \/ y * INR n <= INR (places y)).
Proof.
  intros Hy. destruct (archimed (y * INR n)) as [Habove Hnear]. pose proof (pos_INR n).
  assert (Hup : INR (Z.to_nat (up (y * INR n))) = IZR (up (y * INR n))).
  { rewrite INR_IZR_INZ, Z2Nat.id; [easy | apply le_IZR; nra]. }
  unfold places. apply Nat.min_case_strong; intros Hle%le_INR; split; auto; lra.
Qed.

Lemma places_le y y' : y <= y' -> (places y <= places y')%nat.
Proof.
  intros Hy. pose proof (pos_INR n). pose proof (archimed (y * INR n)). pose proof (archimed (y' * INR n)).
  assert (up (y * INR n) < up (y' * INR n) + 1)%Z by (apply lt_IZR; rewrite plus_IZR; nra). unfold places. lia.
Qed.

Definition cheap (order : list nat) (s : nat) : bool := member s (firstn (places (height s)) order).
Definition dear_matches (G : instance) : R :=
  over_orders servers (fun order => INR (count (fun s => negb (cheap order s)) (ranking order G))).

(** N sees a set W of the given size, which has slack more members below the height y, on average, than requests. *)
Definition guarded (G : instance) (N : list nat) : Prop :=
  exists W y, INR (count W servers) = size /\ (forall s, W s = true -> In s N) /\ (forall s, In s N -> y <= height s) /\
              0 <= y /\ INR (count (existsb W) G) + slack <= y * size.

Lemma NoDup_firstn m : forall order : list nat, NoDup order -> NoDup (firstn m order).
Proof.
  induction m as [|m IH]; intros order [|s rest Hnew Hrest]; simpl; constructor; auto.
  intros Hin. apply Hnew. rewrite <- (firstn_skipn m rest). apply in_or_app. now left.
Qed.

Lemma one_request G N : guarded G N -> dear_matches (G ++ [N]) <= dear_matches G + size / slack ^ 2.
Proof.
  intros (W & y & Hsize & HW & Hlow & Hy & Hroom). set (m := places y).
  assert (Hm : (m <= n)%nat) by apply Nat.le_min_l.
  assert (Hsquare : 0 < / slack ^ 2) by (apply Rinv_0_lt_compat; nra).
  pose proof (variance W m servers Hservers) as Hvariance.
  rewrite (seq_length n 0 : length servers = n) in Hvariance. specialize (Hvariance Hm). cbv zeta in Hvariance.
  rewrite Hsize in Hvariance.
  set (deviation order := (early W m order - share m n * size) ^ 2) in *. unfold dear_matches.
  set (before order := INR (count (fun s => negb (cheap order s)) (ranking order G))).
  apply Rle_trans with (over_orders servers (fun order => before order + / slack ^ 2 * deviation order)).
  2: { rewrite (over_orders_mix _ before deviation _ 1 (/ slack ^ 2) 0) by (easy || intros; ring). nra. }
  apply over_orders_le; [easy|]. intros order Hperm. assert (Hdeviation : 0 <= deviation order) by apply pow2_ge_0.
  assert (Hcases : (m = n \/ count (existsb W) G < count W (firstn m order))%nat \/ slack ^ 2 <= deviation order).
  { destruct (places_spec y Hy) as [_ [Hall|Hmany]]; [auto|].
    destruct (le_lt_dec (count W (firstn m order)) (count (existsb W) G)) as [Hfew%le_INR|]; [right | auto].
    assert (y <= share m n) by (apply le_div; [now apply lt_0_INR | exact Hmany]).
    assert (0 <= size) by (rewrite <- Hsize; apply pos_INR).
    assert (slack <= share m n * size - early W m order) by (unfold early; nra). unfold deviation. nra. }
  destruct Hcases as [Hsafe|Hrare].
  - enough (count (fun s => negb (cheap order s)) (ranking order (G ++ [N]))
            = count (fun s => negb (cheap order s)) (ranking order G)) as -> by (unfold before; nra).
    rewrite <- (firstn_skipn m order) at 1 2.
    apply (sheltered _ W); [easy | apply NoDup_firstn; now rewrite <- Hperm | |].
    + intros s Hs HsN%Hlow%places_le. apply negb_false_iff, member_In.
      rewrite <- (firstn_skipn m (firstn _ order)), firstn_firstn, Nat.min_l by easy. apply in_or_app. now left.
    + destruct Hsafe as [->|]; [left | now right]. apply skipn_all2. rewrite <- Hperm. apply Nat.eq_le_incl, seq_length.
  - eapply Rle_trans; [apply le_INR, ranking_longer|]. rewrite plus_INR. apply Rplus_le_compat_l.
    rewrite Rmult_comm. apply le_div; simpl in *; nra.
Qed.

Lemma more_requests G more : (forall N, In N more -> guarded (G ++ more) N) ->
  dear_matches (G ++ more) <= dear_matches G + INR (length more) * (size / slack ^ 2).
Proof.
  assert (Hshorter : forall G G' N, guarded (G ++ G') N -> guarded G N).
  { intros G1 G2 N (W & y & H). exists W, y. rewrite count_app, plus_INR in H.
    pose proof (pos_INR (count (existsb W) G2)). intuition lra. }
  induction more as [|N more IH] using rev_ind; intros Hguarded; [rewrite app_nil_r; simpl; lra|].
  rewrite app_assoc in *. rewrite app_length, plus_INR. simpl INR.
  pose proof (one_request (G ++ more) N (Hshorter _ _ _ (Hguarded N (in_elt _ _ _)))).
  lapply IH; [lra | eauto using in_or_app].
Qed.

Lemma cheap_chance s : In s servers ->
  over_orders servers (fun order => indicator (cheap order s)) <= Rmin 1 (height s) + 1 / INR n.
Proof.
  intros Hs. set (m := places (height s)). assert (Hm : (m <= n)%nat) by apply Nat.le_min_l.
  apply Rle_trans with (over_orders servers (early (Nat.eqb s) m)).
  - apply over_orders_le; [easy|]. intros order Hperm. unfold early, cheap. fold m.
    rewrite count_eqb by (apply NoDup_firstn; now rewrite <- Hperm). destruct (member s _); simpl; lra.
  - destruct (moments (Nat.eqb s) m servers) as [-> _]; [easy | unfold servers; now rewrite seq_length |].
    rewrite count_eqb, (proj2 (member_In _ _) Hs) by easy. unfold servers. rewrite seq_length. simpl INR.
    pose proof (lt_0_INR n Hn). destruct (places_spec _ (Hheight s)) as [Hnear _]. apply le_INR in Hm.
    rewrite Rmult_1_r. apply div_le; [easy|]. rewrite Rmult_plus_distr_r.
    replace (1 / INR n * INR n) with 1 by (field; lra). apply Rmin_case; fold m in Hnear; lra.
Qed.

Theorem cover G late : over_orders servers (fun order => INR (length (ranking order (G ++ late))))
  <= sum (fun s => Rmin 1 (height s)) servers + 1 + dear_matches G + INR (length late).
Proof.
  set (cheap_ones order := sum (fun s => indicator (cheap order s)) servers).
  set (dear_ones order := INR (count (fun s => negb (cheap order s)) (ranking order G))).
  apply Rle_trans with (over_orders servers (fun order => 1 * cheap_ones order + 1 * dear_ones order + INR
    (length late))).
  - apply over_orders_le; [easy|]. intros order Hperm. unfold cheap_ones, dear_ones.
    rewrite !Rmult_1_l, <- count_sum, <- !plus_INR, <- (count_negb (cheap order) (ranking _ _)). apply le_INR.
    rewrite (count_permutation _ _ _ Hperm), <- Nat.add_assoc.
    apply Nat.add_le_mono; [apply ranking_within; now rewrite <- Hperm | apply ranking_longer].
  - rewrite (over_orders_mix _ cheap_ones dear_ones _ 1 1 (INR (length late))) by easy.
    enough (over_orders servers cheap_ones <= sum (fun s => Rmin 1 (height s)) servers + 1)
      by (unfold dear_matches; fold dear_ones; lra).
    unfold over_orders, cheap_ones. rewrite mean_sum. eapply Rle_trans; [apply sum_le, cheap_chance|].
    rewrite sum_plus, sum_const. unfold servers. rewrite seq_length. right. field. apply not_0_INR. lia.
Qed.
End Cover.
