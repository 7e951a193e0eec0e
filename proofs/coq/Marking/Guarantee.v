(** Marking on a d-regular graph. Each server passes each level once, so the requests' credits add up to n times
    the credits of the levels 0 .. d - 1. *)
From ExactBounds Require Export Request.

Definition tally (F : nat -> R) (n : nat) (G : instance) : R := sum (fun s => sum F (seq 0 (degree G s))) (seq 0 n).

Lemma tally_after F n past N : NoDup N -> (forall s, In s N -> (s < n)%nat) ->
  tally F n (past ++ [N]) = tally F n past + sum (fun s => F (degree past s)) N.
Proof.
  intros HN Hservers.
  rewrite (sum_ext _ (fun s => sum (fun t => indicator (s =? t) * F (degree past t)) (seq 0 n)) N).
  2: { intros s Hs%Hservers. rewrite sum_select; [easy | apply seq_NoDup | apply in_seq; lia]. }
  unfold tally. rewrite sum_swap, <- sum_plus. apply sum_ext. intros t _.
  rewrite (sum_ext _ (fun s => indicator (t =? s) * F (degree past t)) N) by (intros; now rewrite Nat.eqb_sym).
  rewrite (among_sum N (fun _ => F (degree past t))), degree_after by easy. unfold among.
  destruct (member t N); rewrite ?seq_S, ?sum_app; simpl; ring.
Qed.

Section Regular.
Variables (epsilon : R) (d n : nat).
Hypothesis Hepsilon : 0 <= epsilon < 1.
Hypothesis Hd : (2 <= d)%nat.

Let Hpos : 0 < INR d := lt_0_INR d (Nat.lt_le_trans _ _ _ Nat.lt_0_2 Hd).

Lemma credits_add_up c G : 0 < c -> forall past E, regular d n (past ++ G) -> balanced epsilon d past E ->
  tally (credit epsilon d c) n (past ++ G) - tally (credit epsilon d c) n past
  <= E (fun marked => marking epsilon d past marked G).
Proof.
  intros Hc. induction G as [|N later IH]; intros past E Hregular Hbalanced; pose proof (proj1 Hbalanced) as HE.
  - simpl. rewrite app_nil_r, (average_const E HE). lra.
  - pose proof Hregular as ((_ & _ & Hrequests) & Hdegree & Hlength).
    destruct (Hrequests N (in_elt _ _ _)) as (HN & _ & Hservers). specialize (Hlength N (in_elt _ _ _)).
    assert (Hlow : forall s, In s N -> (degree past s < d)%nat).
    { intros s Hs. rewrite <- (Hdegree s) by auto. unfold degree.
      rewrite count_app, count_cons, (proj2 (member_In _ _) Hs). simpl. lia. }
    change (past ++ N :: later) with (past ++ [N] ++ later) in *. rewrite app_assoc in *.
    specialize (IH _ _ Hregular (stays_balanced epsilon d Hepsilon Hpos past N HN Hlow E Hbalanced)).
    pose proof (match_chance_bound epsilon d Hepsilon Hpos past N HN Hlow E Hbalanced Hlength c Hc).
    rewrite (tally_after _ n past N) in IH by easy.
    erewrite (average_ext E HE)
      by (intros marked; rewrite marking_step, <- (Rmult_1_l (match_chance _ _ _ _ _)); reflexivity).
    rewrite (average_linear E HE). lra.
Qed.

Lemma mean_weight_above_one : 1 < mean (marking_weight epsilon d) (seq 0 d).
Proof.
  assert (Hweight : forall l, (l < d)%nat -> 1 + (1 - epsilon) * INR l / INR d <= marking_weight epsilon d l).
  { intros l Hl. pose proof (pow2_ge_0 ((1 - epsilon) * INR l / INR d)).
    apply le_div; [now apply (survival_low epsilon d) | lra]. }
  unfold mean. rewrite seq_length. apply Rmult_lt_reg_r with (INR d); [easy|].
  unfold Rdiv at 1. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  eapply Rlt_le_trans, sum_le; [|intros l [_ Hl]%in_seq; apply Hweight, Hl].
  rewrite sum_plus, sum_const, seq_length, sum_div, sum_scale.
  change (fun a => INR a) with INR. enough (0 < (1 - epsilon) * sum INR (seq 0 d) / INR d) by lra.
  apply Rdiv_lt_0_compat; [|easy].
  replace d with (2 + (d - 2))%nat by lia. pose proof (sum_nonneg INR (seq 2 (d - 2)) pos_INR). simpl. nra.
Qed.

Theorem marking_on_regular G : regular d n G -> marking_guarantee epsilon d <= marking_ratio epsilon d G.
Proof.
  intros Hregular. pose proof Hregular as (Hbounded & Hdegree & _). pose proof (lt_0_INR n (proj1 Hbounded)) as Hn.
  unfold marking_ratio, marking_guarantee. rewrite (optimum_is_all d d n) by (easy || lia). apply le_div; [easy|].
  set (variance := (_ - 1) / INR d).
  assert (Hvariance : 0 < variance) by (pose proof mean_weight_above_one; apply Rdiv_lt_0_compat; lra).
  pose proof (sqrt_lt_R0 _ Hvariance) as Hc. pose proof (sqrt_sqrt variance ltac:(lra)) as Hsquare.
  set (c := sqrt variance) in *.
  eapply Rle_trans, (credits_add_up c G Hc [] (fun X => X []) Hregular).
  - unfold tally. cbn [app]. rewrite (sum_ext _ (fun _ => sum (credit epsilon d c) (seq 0 d)) (seq 0 n)).
    2: { intros s [_ Hs]%in_seq. now rewrite Hdegree. }
    cbn [degree count filter length seq sum]. unfold credit.
    rewrite !sum_const, sum_scale, sum_minus, sum_const, sum_div, sum_minus, sum_const, !seq_length.
    replace (sum _ (seq 0 d)) with (INR d * (1 + INR d * (c * c))); [right; field; lra|].
    rewrite Hsquare. unfold variance, mean. rewrite seq_length. now field_simplify; [|lra].
  - split; [apply average_at|]. unfold survival, unmarked. simpl. split; intros; lra.
Qed.
End Regular.

Lemma harmonic_next d : harmonic (S d) = harmonic d + 1 / INR (S d).
Proof. unfold harmonic. rewrite seq_S, sum_app. cbn [sum Nat.add]. ring. Qed.

Lemma guarantee_at_zero d : (0 < d)%nat -> marking_guarantee 0 d = 1 - sqrt ((harmonic d - 1) / INR d) / 2.
Proof.
  intros Hd%lt_0_INR. unfold marking_guarantee. replace (mean _ _) with (harmonic d); [ring|].
  unfold mean. rewrite seq_length, <- sum_div, (sum_ext _ (fun l => 1 / INR (d - l))).
  - clear. induction d as [|d IH]; [easy|]. rewrite harmonic_next, IH. cbn [seq sum]. rewrite <- seq_shift, sum_map.
    apply Rplus_comm.
  - intros l [_ Hl]%in_seq. rewrite minus_INR by lia. apply lt_INR in Hl. simpl in Hl. unfold marking_weight. field.
    lra.
Qed.

Theorem marking_at_zero d n G : (2 <= d)%nat -> regular d n G ->
  1 - sqrt ((harmonic d - 1) / INR d) / 2 <= marking_ratio 0 d G.
Proof. intros Hd. rewrite <- guarantee_at_zero by lia. apply marking_on_regular; [lra | easy]. Qed.

(** From some point on, each term of the harmonic sum is below the slope. *)
Lemma harmonic_is_sublinear tilt : 0 < tilt -> exists start, forall d, harmonic d <= start + tilt * INR d.
Proof.
  intros Htilt. destruct (large_enough (1 / tilt)) as [least Hleast]. exists (INR least). intros d.
  enough (harmonic d <= INR (Nat.min d least) + tilt * INR d) by (pose proof (le_INR _ _ (Nat.le_min_r d least)); lra).
  induction d as [|d IH]; [unfold harmonic; simpl; lra|]. rewrite harmonic_next. pose proof (pos_INR d).
  destruct (le_lt_dec least d).
  - specialize (Hleast (S d) ltac:(lia)). rewrite Nat.min_r, S_INR in * by lia.
    assert (1 / tilt * tilt = 1) by (field; lra). assert (1 / (INR d + 1) <= tilt) by (apply div_le; nra). lra.
  - rewrite Nat.min_l, S_INR in * by lia. assert (1 / (INR d + 1) <= 1) by (apply div_le; lra). lra.
Qed.

Theorem marking_in_the_limit slack : 0 < slack ->
  for_large (fun d => forall n G, regular d n G -> 1 - slack <= marking_ratio 0 d G).
Proof.
  intros Hslack. assert (Hsquare : 0 < slack * slack) by nra.
  destruct (harmonic_is_sublinear _ Hsquare) as [start Hstart].
  apply (for_large_impl _ _ (large_enough (start / (slack * slack)))). intros d Hd Hlarge n G Hregular.
  eapply Rle_trans, (marking_at_zero d n G Hd Hregular). pose proof (lt_0_INR d ltac:(lia)). specialize (Hstart d).
  enough (sqrt ((harmonic d - 1) / INR d) <= 2 * slack) by lra.
  rewrite <- (sqrt_square (2 * slack)) by lra. apply sqrt_le_1_alt, div_le; [easy|].
  assert (start / (slack * slack) * (slack * slack) = start) by (field; lra). nra.
Qed.
