(** The results that join the bounds on OCS to those on Ranking. *)
From Interval Require Import Tactic.
From ExactBounds Require Import Curve Gamma GeneralInstance Ocs SemiOcs SmallDegrees SmallGraphs.

Lemma competitive_weaken alg k d ratio ratio' :
  competitive alg k d ratio -> ratio' <= ratio -> competitive alg k d ratio'.
Proof.
  intros H Hless n G weight Hbounded Hweight. specialize (H n G weight Hbounded Hweight).
  pose proof (optimum_range k d n G weight Hbounded Hweight). nra.
Qed.

Lemma f_star_competitive k d bound : (2 <= d)%nat -> 0 < bound <= f_star d k ->
  competitive (ocs (f_star d)) k d (1 - 1 / bound).
Proof.
  intros Hd Hbound. eapply competitive_weaken, complement_le, Hbound.
  apply ocs_competitive; [lia | now apply f_star_candidate].
Qed.

Theorem best_ocs_competitive d : (2 <= d)%nat -> valid (best_ocs d) /\ competitive (best_ocs d) d d (guarantee d).
Proof.
  intros Hd. unfold best_ocs, guarantee. destruct (Nat.eqb_spec d 2) as [->|_].
  - split; [exact semi_ocs_valid|]. apply (competitive_weaken _ _ _ _ _ (semi_ocs_competitive 2)). simpl. lra.
  - split; [apply (ocs_valid d) | apply ocs_competitive; [lia|]]; now apply f_star_candidate.
Qed.

Lemma f_star_at_least_seven d : (6 <= d)%nat -> 7 <= f_star d d.
Proof.
  intros Hd. destruct (le_lt_dec d 18).
  - pose proof (f_star_from_six d ltac:(lia)). lra.
  - apply Rle_trans with (g 0 d d); [now apply g_at_least_seven | apply g_below_f_star; lia].
Qed.

Lemma guarantee_at_least d bound : (3 <= d)%nat -> 0 < bound <= f_star d d -> 1 - 1 / bound <= guarantee d.
Proof. intros Hd Hbound. unfold guarantee. destruct (Nat.eqb_spec d 2); [lia | now apply complement_le]. Qed.

Lemma guarantee_everywhere d : (2 <= d)%nat -> 0.835 <= guarantee d.
Proof.
  intros Hd. destruct (Nat.eq_dec d 2) as [->|]; [unfold guarantee; simpl; lra|].
  apply Rle_trans with (1 - 1 / 6.061); [lra|]. apply guarantee_at_least; [lia|]. destruct (le_lt_dec d 5).
  - pose proof (f_star_from_three d ltac:(lia)). lra.
  - pose proof (f_star_at_least_seven d ltac:(lia)). lra.
Qed.

Theorem ocs_everywhere d : (2 <= d)%nat -> competitive (best_ocs d) d d 0.835.
Proof. intros Hd. eapply competitive_weaken; [now apply best_ocs_competitive | now apply guarantee_everywhere]. Qed.

Lemma gamma_below_f_star k d : (7 <= d <= k)%nat -> gamma k d < 1 - 1 / f_star d k.
Proof.
  intros Hdk. apply (Rlt_le_trans _ _ _ (gamma_below_seven k d Hdk)), complement_le. split; [apply exp_pos|].
  apply f_star_superlinear; try lia. split; [lra | apply f_star_at_least_seven; lia].
Qed.

Theorem separation d : (2 <= d)%nat -> exists n G, regular d n G /\ ranking_ratio n G < guarantee d.
Proof.
  intros Hd. pose proof (guarantee_everywhere d Hd) as Hleast.
  assert (Hcases : (d = 2 \/ d = 3 \/ d = 4 \/ d = 5 \/ 6 <= d)%nat) by lia.
  destruct Hcases as [->|[->|[->|[->|Hsix]]]];
    [ destruct hard_for_two as (Hregular & Hratio)
    | destruct hard_for_three as (G & Hregular & Hratio)
    | destruct hard_for_four as (G & Hregular & Hratio)
    | destruct hard_for_five as (G & Hregular & Hratio)
    | destruct (regular_at_most_gamma d Hd) as (n & G & Hregular & Hratio) ];
    do 2 eexists; (split; [exact Hregular|]); try lra; apply (Rle_lt_trans _ _ _ Hratio).
  - pose proof f_star_at_five. eapply Rlt_le_trans, (guarantee_at_least 5 6.7); lra || lia.
  - destruct (Nat.eq_dec d 6) as [->|].
    + pose proof (f_star_at_least_seven 6 Hsix).
      eapply Rlt_le_trans, (guarantee_at_least 6 7); [unfold gamma; simpl; interval | lia | lra].
    + unfold guarantee. destruct (Nat.eqb_spec d 2); [lia | apply gamma_below_f_star; lia].
Qed.

Lemma f_star_near_the_limit : for_large (fun d => 9.7657 <= f_star d d).
Proof. apply (for_large_impl _ _ g_near_the_limit). intros d Hd Hg. pose proof (g_below_f_star d d Hd). lra. Qed.

Theorem ocs_in_the_limit : for_large (fun d => competitive (ocs (f_star d)) d d 0.8976).
Proof.
  apply (for_large_impl _ _ f_star_near_the_limit). intros d Hd Hf.
  eapply competitive_weaken; [apply (f_star_competitive d d 9.7657 Hd)|]; lra.
Qed.

Theorem ranking_in_the_limit : for_large (fun d => exists n G, regular d n G /\ ranking_ratio n G <= 0.8161).
Proof.
  apply (for_large_impl _ _ gamma_near_the_limit). intros d (n & G & Hregular & Hratio)%regular_at_most_gamma Hgamma.
  exists n, G. split; [exact Hregular | lra].
Qed.

Theorem ranking_under_load slack : 0 < slack -> for_large (fun d => forall k, (d <= k)%nat -> exists n G,
  bounded k d n G /\ ranking_ratio n G <= 1 - exp (- (INR k / INR d)) / (INR k / INR d + 1) + slack).
Proof.
  intros Hslack. apply (for_large_impl _ _ (large_enough (1 + 2 / slack))). intros d Hd Hlarge k Hk.
  destruct (bounded_at_most_gamma k d) as (n & G & Hbounded & Hratio); [lia|]. exists n, G. split; [exact Hbounded|].
  pose proof (gamma_limit k d Hd) as Hgamma. assert (2 / slack * slack = 2) by (field; lra).
  assert (2 / (INR d - 1) <= slack) by (apply div_le; nra). cbv zeta in Hgamma. lra.
Qed.

Theorem ocs_under_load : for_large (fun d => forall k, (d <= k)%nat ->
  competitive (ocs (f_star d)) k d (1 - 1 / Rpower (3 * exp 1) (INR k / INR d))).
Proof.
  apply (for_large_impl _ _ f_star_near_the_limit). intros d Hd Hf k Hk.
  assert (0 < 3 * exp 1 <= 9) by (split; interval).
  apply f_star_competitive; [exact Hd|]. split; [apply exp_pos | apply f_star_superlinear; easy || lra].
Qed.

Theorem separation_under_load k d : (7 <= d <= k)%nat ->
  exists ratio n G, competitive (ocs (f_star d)) k d ratio /\ bounded k d n G /\ ranking_ratio n G < ratio.
Proof.
  intros Hdk. destruct (bounded_at_most_gamma k d) as (n & G & Hbounded & Hratio); [lia|].
  exists (1 - 1 / f_star d k), n, G. pose proof (gamma_below_f_star k d Hdk).
  split; [apply ocs_competitive, f_star_candidate; lia | split; [exact Hbounded | lra]].
Qed.
