(** On d-regular graphs Ranking's ratio tends to at most 1 - 1 / e. This is the staircase of staircase.md in the
    form that is easiest to count: no request sees its group alone, and late requests complete the degrees.
    There are L groups of d - b servers, and the highest group comes first. With m groups below it, it shares
    b / m requests with each block of b servers in them. *)
From Interval Require Import Tactic.
From ExactBounds Require Import Completion Cover Inequalities.

Section Staircase.
Variables (L d : nat).
Let b := (L * L * L)%nat.
Let width := (d - b)%nat.
Let k := (width / b - L)%nat.
Let n := (L * width)%nat.
Hypothesis HL : (6 <= L)%nat.
Hypothesis Hlarge : (L * ((L + 1) * b) + b <= d)%nat.

Let Hb : (L * L <= b /\ 0 < b /\ L * ((L + 1) * b) <= width /\ width + b = d)%nat.
Proof. unfold width, b in *. nia. Qed.

Let Hk : (k * b + L * b <= width <= k * b + (L + 1) * b)%nat.
Proof.
  pose proof (Nat.div_mod width b ltac:(lia)). pose proof (Nat.mod_upper_bound width b ltac:(lia)).
  assert (L <= width / b)%nat by (apply Nat.div_le_lower_bound; nia).
  assert (width / b = k + L)%nat as Hquotient by (unfold k; lia). rewrite Hquotient in *. clearbody k width b. nia.
Qed.

Definition request (m block : nat) : list nat := seq (block * b) b ++ seq (m * width) width.
Definition phase (m : nat) : instance := flat_map (fun block => repeat (request m block) (b / m)) (seq 0 (m * k)).
Fixpoint stairs (j : nat) : instance := match j with O => [] | S j => stairs j ++ phase (L - S j) end.

Lemma In_phase m N : In N (phase m) -> exists block, N = request m block /\ (block * b + b <= m * width)%nat.
Proof.
  intros (block & [_ Hblock]%in_seq & ->%repeat_spec)%in_flat_map. exists block. split; [easy|].
  apply Nat.le_trans with (m * (k * b))%nat; [|apply Nat.mul_le_mono_l; lia]. clear -Hblock. nia.
Qed.

Lemma In_request s m block : In s (request m block) <-> (s / b = block \/ s / width = m)%nat.
Proof.
  assert (Hrange : forall size i, (0 < size -> i * size <= s < i * size + size <-> s / size = i)%nat).
  { intros size i Hsize. pose proof (Nat.div_mod s size ltac:(lia)). pose proof (Nat.mod_upper_bound s size ltac:(lia)).
    split; [intros; symmetry; apply Nat.div_unique with (s - i * size)%nat | intros <-]; lia. }
  unfold request. rewrite in_app_iff, !in_seq, !Hrange by nia. tauto.
Qed.

Lemma count_phase test m :
  count test (phase m) = (b / m * count (fun block => test (request m block)) (seq 0 (m * k)))%nat.
Proof.
  unfold phase. induction (seq 0 (m * k)) as [|block others IH]; simpl; [symmetry; apply Nat.mul_0_r|].
  rewrite count_app, count_repeat, count_cons, IH. destruct (test _); simpl; lia.
Qed.

Lemma phase_length m : (0 < m <= L -> k * b <= length (phase m) + k * L /\ length (phase m) <= k * b)%nat.
Proof.
  intros Hm. rewrite <- (count_const true (phase m)), count_phase, count_const, seq_length.
  pose proof (Nat.div_mod b m ltac:(lia)). pose proof (Nat.mod_upper_bound b m ltac:(lia)).
  assert (Hnear : (m * (b / m) <= b <= m * (b / m) + L)%nat) by lia. clear -Hnear. nia.
Qed.

Lemma one_block test m block : (forall other, test (request m other) = true -> block = other) ->
  (count test (phase m) <= b / m)%nat.
Proof.
  intros Honly. rewrite count_phase. rewrite <- (Nat.mul_1_r (b / m)) at 2. apply Nat.mul_le_mono_l.
  apply Nat.le_trans with (count (Nat.eqb block) (seq 0 (m * k))).
  - apply count_le. intros other _ H%Honly. now apply Nat.eqb_eq.
  - rewrite count_eqb by apply seq_NoDup. destruct (member _ _); simpl; lia.
Qed.

(** * The graph can be completed. *)
Lemma stairs_fitting j N : (j <= L)%nat -> In N (stairs j) -> fitting d n N.
Proof.
  induction j as [|j IH]; [easy|]. intros Hj [HN|(block & -> & Hblock)%In_phase]%in_app_or; [apply IH; lia || easy|].
  set (m := (L - S j)%nat) in *. assert (Htop : (m * width + width <= n)%nat) by (unfold m, n; clear -Hj; nia).
  unfold request. repeat split.
  - apply NoDup_incl_NoDup with (filter (fun s => member s (request m block)) (seq 0 n)).
    + apply NoDup_filter, seq_NoDup.
    + replace n with (block * b + (b + (m * width - (block * b + b) + (width + (n - (m * width + width))))))%nat by lia.
      change (length (filter ?test ?l)) with (count test l). rewrite !seq_app, !count_app, app_length.
      rewrite (count_ext _ (fun _ => true) (seq _ b)), (count_ext _ (fun _ => true) (seq _ width)), !count_const,
        !seq_length;
        [lia | |]; intros s Hs%in_seq; apply member_In, in_or_app; rewrite !in_seq; lia.
    + now intros s [_ Hs%member_In]%filter_In.
  - rewrite app_length, !seq_length. lia.
  - intros s. rewrite in_app_iff, !in_seq. lia.
Qed.

Lemma stairs_degree s j : (j < L -> degree (stairs j) s <= j * b + if L - j <=? s / width then k * b else 0)%nat.
Proof.
  unfold degree. induction j as [|j IH]; intros Hj; [apply Nat.le_0_l|]. cbn [stairs]. rewrite count_app.
  specialize (IH ltac:(lia)). set (m := (L - S j)%nat). destruct (Nat.eq_dec (s / width) m) as [Hown|Hother].
  - pose proof (count_negb (member s) (phase m)). pose proof (phase_length m ltac:(lia)).
    destruct (Nat.leb_spec (L - j) (s / width)), (Nat.leb_spec m (s / width)); lia.
  - assert (count (member s) (phase m) <= b / m)%nat.
    { apply one_block with (s / b)%nat. intros other H%member_In%In_request. tauto. }
    assert (b / m <= b)%nat by (apply Nat.div_le_upper_bound; [lia | assert (0 < m)%nat by lia; nia]).
    destruct (Nat.leb_spec (L - j) (s / width)), (Nat.leb_spec m (s / width)); lia.
Qed.

Lemma stairs_length j :
  (j < L -> j * (k * b) <= length (stairs j) + j * (k * L) /\ length (stairs j) <= j * (k * b))%nat.
Proof.
  induction j as [|j IH]; intros Hj; [simpl; lia|]. cbn [stairs]. rewrite app_length.
  pose proof (phase_length (L - S j) ltac:(lia)). lia.
Qed.

Lemma completed : exists late, (length late <= 4 * width)%nat /\ regular d n (stairs (L - 2) ++ late).
Proof.
  destruct (stairs_length (L - 2) ltac:(lia)) as [Hmany Hfew]. set (G := stairs (L - 2)) in *.
  assert (Hn : (n = (L - 2) * width + 2 * width)%nat) by (unfold n; clear -HL; nia).
  assert (Hwide : (b <= width)%nat) by nia.
  assert (Hrest : ((L - 2) * (k * b) <= (L - 2) * width)%nat) by (apply Nat.mul_le_mono_l; lia).
  destruct (completion d n (n - length G) ltac:(lia) G) as (late & Hlate & Hregular).
  - intros N. apply stairs_fitting. lia.
  - lia.
  - intros s _. split; [|lia]. pose proof (stairs_degree s (L - 2) ltac:(lia)) as Hdegree. fold G in Hdegree.
    assert ((L - 2) * b <= L * b)%nat by (apply Nat.mul_le_mono_r; lia). destruct (_ <=? _); lia.
  - exists late. split; [|exact Hregular].
    assert ((L - 2) * width <= (L - 2) * (k * b + (L + 1) * b))%nat by (apply Nat.mul_le_mono_l; lia).
    assert ((L - 2) * ((L + 1) * b) <= L * ((L + 1) * b))%nat by (apply Nat.mul_le_mono_r; lia).
    assert ((L - 2) * (k * L) <= L * (k * L))%nat by (apply Nat.mul_le_mono_r; lia).
    assert (k * (L * L) <= k * b)%nat by (apply Nat.mul_le_mono_l; lia). lia.
Qed.

(** * After j phases a block has seen at most b * theta j requests. *)
Fixpoint theta (j : nat) : R := match j with O => 0 | S j => theta j + / INR (L - S j) end.

Lemma theta_le j j' : (j <= j')%nat -> 0 <= theta j <= theta j'.
Proof.
  assert (Hstep : forall i, theta i <= theta (S i)).
  { intros i. simpl. destruct (pos_INR (L - S i)) as [H%Rinv_0_lt_compat| <-]; rewrite ?Rinv_0; lra. }
  assert (Hall : forall i i', (i <= i')%nat -> theta i <= theta i') by (induction 1 as [|i'];
    [|specialize (Hstep i')]; lra).
  intros Hj. split; [apply (Hall O) | apply Hall]; lia.
Qed.

Let in_block (block s : nat) : bool := s / b =? block.

Lemma in_block_below block m s : in_block block s = true -> (block * b + b <= m * width -> s / width < m)%nat.
Proof.
  intros <-%Nat.eqb_eq Hblock. pose proof (Nat.div_mod s b ltac:(lia)). pose proof (Nat.mod_upper_bound s b ltac:(lia)).
  apply Nat.div_lt_upper_bound; lia.
Qed.

Lemma block_requests block j : (j < L)%nat -> (block * b + b <= (L - j) * width)%nat ->
  INR (count (existsb (in_block block)) (stairs j)) <= theta j * INR b.
Proof.
  induction j as [|j IH]; intros Hj Hblock; [simpl; lra|]. cbn [stairs theta]. set (m := (L - S j)%nat) in *.
  rewrite count_app, plus_INR, Rmult_plus_distr_r. apply Rplus_le_compat.
  - apply IH; [lia|]. apply (Nat.le_trans _ _ _ Hblock), Nat.mul_le_mono_r. lia.
  - apply Rle_trans with (INR (b / m)).
    + apply le_INR, one_block with block. intros other (s & Hs%In_request & Hin)%existsb_exists.
      pose proof (in_block_below block m s Hin Hblock). apply Nat.eqb_eq in Hin. lia.
    + rewrite Rmult_comm. apply le_div; [apply lt_0_INR; lia|]. rewrite <- mult_INR, Nat.mul_comm.
      apply le_INR, Nat.mul_div_le. lia.
Qed.

Let height (s : nat) : R := theta (L - s / width) + 1 / INR L.
Let HL0 : 6 <= INR L /\ 0 < 1 / INR L.
Proof. apply INR_ge in HL as H. simpl in H. split; [|apply Rdiv_lt_0_compat]; lra. Qed.

Lemma height_nonneg s : 0 <= height s.
Proof. pose proof (theta_le _ _ (le_n (L - s / width))). unfold height. lra. Qed.

Lemma stairs_dear j : (j < L)%nat -> dear_matches n height (stairs j) <= INR (length (stairs j)) / INR L.
Proof.
  induction j as [|j IH]; intros Hj; [unfold dear_matches; simpl; rewrite over_orders_const by apply seq_NoDup; lra|].
  assert (Hcube : INR b = INR L * INR L * INR L) by (unfold b; now rewrite !mult_INR).
  assert (Hn : (0 < n)%nat) by (unfold n; nia). assert (Hslack : 0 < INR L * INR L) by nra.
  eapply Rle_trans; [apply (more_requests n height (INR b) _ Hn Hslack)|].
  - intros N (block & -> & Hblock)%In_phase. exists (in_block block), (theta (S j) + 1 / INR L).
    pose proof (theta_le (S j) (S j) (le_n _)). repeat split.
    + f_equal. rewrite <- (seq_length b (block * b)) at 1. rewrite <- (count_members _ (seq 0 n)); try apply seq_NoDup.
      * apply count_ext. intros s _. apply eq_true_iff_eq. unfold in_block. rewrite member_In, in_seq, Nat.eqb_eq.
        pose proof (Nat.div_mod s b ltac:(lia)). pose proof (Nat.mod_upper_bound s b ltac:(lia)).
        split; [intros <- | intros; symmetry; apply Nat.div_unique with (s - block * b)%nat]; lia.
      * assert ((L - S j) * width <= n)%nat by (apply Nat.mul_le_mono_r; lia). intros s. rewrite !in_seq. lia.
    + intros s Hs%Nat.eqb_eq. apply In_request. now left.
    + intros s Hs%In_request. apply Rplus_le_compat_r, theta_le. destruct Hs as [Hs%Nat.eqb_eq|]; [|lia].
      pose proof (in_block_below block _ s Hs Hblock). lia.
    + lra.
    + pose proof (block_requests block (S j) Hj Hblock) as Hseen. cbn [stairs] in Hseen.
      replace (INR L * INR L) with (1 / INR L * INR b) by (rewrite Hcube; field; lra). fold stairs. lra.
  - fold stairs. cbn [stairs]. rewrite app_length, plus_INR, Hcube. specialize (IH ltac:(lia)).
    replace (_ / (INR L * INR L) ^ 2) with (/ INR L) by (field; lra). lra.
Qed.

(** * The heights add up to about L (1 - 1 / e). *)
Lemma theta_sum j : (j < L)%nat ->
  sum (fun m => theta (L - m)) (seq (L - j) j) = INR j - (INR (L - j) - 1) * theta j /\
  ln (INR L) - ln (INR (L - j)) <= theta j.
Proof.
  induction j as [|j IH]; intros Hj; [rewrite Nat.sub_0_r; simpl; lra|]. destruct IH as [Hsum Hlog]; [lia|].
  cbn [seq sum]. replace (L - (L - S j))%nat with (S j) by lia. cbn [theta]. set (m := (L - S j)%nat).
  replace (L - j)%nat with (S m) in * by lia. rewrite Hsum, !S_INR in *.
  assert (Hm : 0 < INR m) by (apply lt_0_INR; lia).
  split; [field; lra|]. pose proof (ln_tangent (INR m + 1) (INR m) ltac:(lra) Hm) as Htangent.
  replace ((INR m + 1) / INR m) with (1 + / INR m) in Htangent by (field; lra). lra.
Qed.

Lemma heights : sum (fun m => Rmin 1 (theta (L - m) + 1 / INR L)) (seq 0 L) <= INR L * (1 - 1 / exp 1) + 3.
Proof.
  assert (He : 2 <= exp 1 <= 3) by (split; interval). set (target := INR L / exp 1).
  assert (Htarget : target * exp 1 = INR L) by (unfold target; field; lra).
  assert (exists c, INR c <= target < INR c + 1) as [c Hc].
  { destruct (archimed target). exists (Z.to_nat (up target - 1)).
    assert (0 < up target)%Z by (apply lt_IZR; nra). rewrite INR_IZR_INZ, Z2Nat.id, minus_IZR by lia. lra. }
  assert (Hc1 : 1 < INR c < INR L) by nra. assert (HcL : (0 < c < L)%nat) by (split; apply INR_lt; simpl; lra).
  destruct (theta_sum (L - c) ltac:(lia)) as [Hsum Hlog]. replace (L - (L - c))%nat with c in * by lia.
  assert (Hone : 1 <= theta (L - c)).
  { pose proof (ln_le (INR c) target ltac:(lra) ltac:(lra)) as H. unfold target in H.
    rewrite ln_div, ln_exp in H; lra. }
  apply Rle_trans with (sum (fun _ => 1) (seq 0 c) + sum (fun m => theta (L - m) + 1 / INR L) (seq c (L - c))).
  - replace (seq 0 L) with (seq 0 (c + (L - c))) by (f_equal; lia). rewrite seq_app, sum_app.
    apply Rplus_le_compat; apply sum_le; intros; [apply Rmin_l | apply Rmin_r].
  - rewrite sum_plus, Hsum, !sum_const, !seq_length, minus_INR by lia.
    assert (INR L * (1 / INR L) = 1) by (field; lra). unfold target in Hc. nra.
Qed.

Theorem staircase : exists n G, regular d n G /\ ranking_ratio n G <= 1 - 1 / exp 1 + 9 / INR L.
Proof.
  destruct completed as (late & Hlate%le_INR & Hregular). exists n, (stairs (L - 2) ++ late). split; [exact Hregular|].
  assert (Hwidth : 1 <= INR width) by (apply (INR_ge 1); nia). assert (Hn : (0 < n)%nat) by apply Hregular.
  rewrite (ranking_ratio_eq d d) by (apply Hregular || lia). apply div_le; [now apply lt_0_INR|].
  eapply Rle_trans; [apply (cover n height Hn height_nonneg)|].
  assert (Hdear : dear_matches n height (stairs (L - 2)) <= INR width).
  { eapply Rle_trans; [apply stairs_dear; lia|]. apply div_le; [lra|]. rewrite <- mult_INR, Nat.mul_comm. apply le_INR.
    eapply Nat.le_trans; [apply stairs_length | apply Nat.mul_le_mono]; lia. }
  assert (Hcheap : sum (fun s => Rmin 1 (height s)) (seq 0 n) <= INR width * (INR L * (1 - 1 / exp 1) + 3)).
  { eapply Rle_trans, Rmult_le_compat_l, heights; [|lra]. unfold n. rewrite sum_grid, <- sum_scale. apply sum_le.
    intros m _. replace (INR width) with (INR (length (seq 0 width))) by now rewrite seq_length.
    rewrite <- sum_const. apply sum_le. intros i Hi%in_seq.
    unfold height. rewrite Nat.div_add_l, (Nat.div_small i), Nat.add_0_r by lia. lra. }
  replace (_ * INR n) with (INR width * (INR L * (1 - 1 / exp 1) + 9))
    by (unfold n; rewrite mult_INR; pose proof (exp_pos 1); field; lra).
  rewrite mult_INR in Hlate. simpl (INR 4) in Hlate. lra.
Qed.
End Staircase.

Theorem ranking_falls slack : 0 < slack ->
  for_large (fun d => exists n G, regular d n G /\ ranking_ratio n G <= 1 - 1 / exp 1 + slack).
Proof.
  intros Hslack. destruct (large_enough (9 / slack)) as [least Hleast]. set (L := (least + 6)%nat).
  exists (L * ((L + 1) * (L * L * L)) + L * L * L)%nat. intros d Hd.
  destruct (staircase L d ltac:(lia) Hd) as (n & G & Hregular & Hratio). exists n, G. split; [exact Hregular|].
  specialize (Hleast L ltac:(lia)). assert (9 / slack * slack = 9) by (field; lra).
  assert (9 / INR L <= slack) by (apply div_le; nra). lra.
Qed.
