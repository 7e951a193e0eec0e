(** With f*, the last step gives 0.875 from d = 8 on. It needs w (w + d - 1) >= 8 (d - 1) for w = f* (d - 1).
    Up to d = 28 that is computed. From there, g has passed the last point of [near_seven] one level before the end. *)
From Interval Require Import Tactic.
From ExactBounds Require Import Abstract Curve LastStep SmallDegrees.

Lemma seven_eighths d low w : (2 <= d)%nat -> 0 < low <= w -> 8 * (INR d - 1) <= low * (low + INR d - 1) ->
  0.875 <= last_step d w.
Proof.
  intros Hd%INR_ge Hw Henough. simpl in Hd. unfold last_step.
  enough ((INR d - 1) / (w * (w + INR d - 1)) <= 1 / 8) by lra. apply div_le; nra.
Qed.

Lemma computed_degrees d : (8 <= d <= 28)%nat -> 0.875 <= last_step d (f_star d (d - 1)).
Proof.
  intros Hd. set (passes d := let x := thousandths d (d - 1) in let others := (1000 * (Z.of_nat d - 1))%Z in
                              (8000 * others <=? x * (x + others))%Z).
  assert (Hall : forallb passes (seq 8 21) = true) by vm_cast_no_check (eq_refl true).
  assert (H : passes d = true) by (apply (proj1 (forallb_forall _ _) Hall), in_seq; lia).
  apply Z.leb_le, IZR_le in H. rewrite !mult_IZR, plus_IZR, mult_IZR, minus_IZR, <- INR_IZR_INZ in H.
  eapply seven_eighths; [lia | apply thousandths_sound; lia | lra].
Qed.

Lemma one_level_early d least low : 29 <= least <= INR d ->
  ln low <= 2.258 - 9.63 / least -> 0 < low -> low <= f_star d (d - 1).
Proof.
  intros Hd Hlow Hpos. assert (Hlarge : (2 <= d)%nat) by (apply INR_le; simpl; lra).
  destruct near_seven as (_ & _ & _ & Hreach). specialize (Hreach d (d - 1)%nat ltac:(lia)).
  rewrite minus_INR in Hreach by lia. simpl INR in Hreach. set (v := speed _) in *. set (x := height _) in *.
  assert (ln v <= 1.4) by (unfold v; enclose).
  assert (2.258 <= ln x + v * (1 - 0.915928)) by (unfold x, v; enclose).
  assert (Hlag : v * (1 + ln v) <= 9.63) by (unfold v; enclose).
  assert (0 < / INR d <= / least) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  specialize (Hreach ltac:(lra)). pose proof (g_at_least_one 0 (Rle_refl 0) d (d - 1) ltac:(lia)).
  replace (v / INR d * _) with (v * (1 - 0.915928) - v * (1 + ln v) / INR d) in Hreach by (field; lra).
  apply Rle_trans with (g 0 d (d - 1)); [apply ln_le_inv; nra | now apply g_below_f_star].
Qed.

Theorem last_step_at_least d : (8 <= d)%nat -> 0.875 <= last_step d (f_star d (d - 1)).
Proof.
  intros Hd. destruct (le_lt_dec d 28) as [|Hlarge%INR_ge]; [apply computed_degrees; lia|]. simpl in Hlarge.
  destruct (Rle_dec (INR d) 39); [|destruct (Rle_dec (INR d) 60)].
  - apply (seven_eighths d 6.8); [lia | split; [|apply (one_level_early d 29); [|interval|]] |]; lra.
  - apply (seven_eighths d 7.4); [lia | split; [|apply (one_level_early d 39); [|interval|]] |]; lra.
  - apply (seven_eighths d 8); [lia | split; [|apply (one_level_early d 60); [|interval|]] |]; lra.
Qed.

Theorem ocs_from_eight d : (8 <= d)%nat -> competitive (ocs (f_star d)) d d 0.875.
Proof.
  intros Hd. eapply competitive_weaken, last_step_at_least, Hd.
  apply last_step_competitive; try apply f_star_candidate; lia.
Qed.
