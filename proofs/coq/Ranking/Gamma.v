(** Upper bounds on gamma, from 1 - 1 / d >= exp (- 1 / (d - 1)). *)
From Interval Require Import Tactic.
From ExactBounds Require Export Inequalities.

Lemma gamma_at_most k d bound : (2 <= d)%nat -> INR k / (INR d - 1) <= bound ->
  gamma k d <= 1 - exp (- bound) / (1 + bound).
Proof.
  intros Hd%INR_ge Hbound. simpl in Hd. pose proof (pos_INR k) as Hk. set (load := INR k / (INR d - 1)) in *.
  assert (Hload : 0 <= load) by (apply le_div; lra).
  assert (Hmiss : 0 < 1 - 1 / INR d) by (replace (1 - 1 / INR d) with ((INR d - 1) / INR d) by (field; lra);
                                         apply Rdiv_lt_0_compat; lra).
  assert (Hpower : exp (- bound) <= (1 - 1 / INR d) ^ k).
  { rewrite <- Rpower_pow by easy. apply exp_le. pose proof (ln_tangent 1 _ Rlt_0_1 Hmiss) as Htangent.
    replace (1 / (1 - 1 / INR d)) with (1 + / (INR d - 1)) in Htangent by (field; lra).
    rewrite ln_1 in Htangent. unfold load in Hbound. nra. }
  unfold gamma. replace ((INR d - 1) / (INR k + INR d - 1)) with (/ (1 + load)) by (unfold load; field; lra).
  apply Rplus_le_compat_l, Ropp_le_contravar. rewrite Rmult_comm.
  apply Rmult_le_compat; [left; apply exp_pos | left; apply Rinv_0_lt_compat; lra | easy | apply Rinv_le_contravar;
    lra].
Qed.

Theorem gamma_limit k d : (2 <= d)%nat -> let alpha := INR k / INR d in
  gamma k d <= 1 - exp (- alpha) / (alpha + 1) + 2 / (INR d - 1).
Proof.
  intros Hd alpha. pose proof (INR_ge _ _ Hd) as Htwo. simpl in Htwo. set (excess := alpha / (INR d - 1)).
  assert (Halpha : 0 <= alpha) by (pose proof (pos_INR k); apply le_div; lra).
  assert (Hexcess : 0 <= excess) by (apply le_div; lra).
  eapply Rle_trans; [apply (gamma_at_most k d (alpha + excess) Hd); right; unfold excess, alpha; field; lra|].
  set (limit := exp (- alpha) / (alpha + 1)). pose proof (exp_pos (- alpha)) as Hpos.
  assert (Hlimit : 0 <= limit) by (apply le_div; lra).
  assert (Hsmall : limit * excess <= 1 / (INR d - 1)).
  { pose proof (exp_le (- alpha) 0 ltac:(lra)) as Hone. rewrite exp_0 in Hone. apply le_div; [lra|].
    replace (_ * (INR d - 1)) with (exp (- alpha) * alpha / (alpha + 1)) by (unfold limit, excess; field; lra).
    apply div_le; nra. }
  enough (limit * (1 - 2 * excess) <= exp (- (alpha + excess)) / (1 + (alpha + excess))) by lra.
  apply le_div; [lra|]. rewrite Ropp_plus_distr, exp_plus, Rmult_assoc.
  replace (exp (- alpha)) with (limit * (alpha + 1)) by (unfold limit; field; lra). rewrite Rmult_assoc.
  apply Rmult_le_compat_l; [exact Hlimit|]. pose proof (exp_ineq1_le (- excess)). nra.
Qed.

Theorem gamma_near_the_limit : for_large (fun d => gamma d d <= 0.8161).
Proof.
  apply (for_large_impl _ _ (large_enough 10001)). intros d Hd Hlarge.
  eapply Rle_trans; [apply (gamma_at_most d d 1.0001 Hd), div_le; lra | interval].
Qed.

Theorem gamma_below_seven k d : (7 <= d <= k)%nat -> gamma k d < 1 - 1 / Rpower 7 (INR k / INR d).
Proof.
  intros [Hd Hk%le_INR]. pose proof (INR_ge _ _ Hd) as Hseven. simpl in Hseven. set (alpha := INR k / INR d).
  assert (Halpha : 1 <= alpha) by (apply le_div; lra). assert (INR k = alpha * INR d) by (unfold alpha; field; lra).
  eapply Rle_lt_trans; [apply (gamma_at_most k d (7 / 6 * alpha)); [lia | apply div_le; nra]|].
  set (rate := ln 7 - 7 / 6).
  assert (Hgrowth : 1 + 7 / 6 * alpha < exp (rate * alpha)).
  { replace (rate * alpha) with (rate + rate * (alpha - 1)) by ring. rewrite exp_plus.
    assert (2.17 <= exp rate) by (unfold rate; interval). assert (0.7 <= rate) by (unfold rate; interval).
    assert (1 + 0.7 * (alpha - 1) <= exp (rate * (alpha - 1))) by (eapply Rle_trans, exp_ineq1_le; nra). nra. }
  replace (1 / Rpower 7 alpha) with (exp (- (7 / 6 * alpha)) / exp (rate * alpha)).
  - apply Rplus_lt_compat_l, Ropp_lt_contravar, Rmult_lt_compat_l; [apply exp_pos | apply Rinv_lt_contravar; nra].
  - unfold Rpower, Rdiv at 1 3. rewrite <- !exp_Ropp, <- exp_plus, Rmult_1_l. f_equal. unfold rate. ring.
Qed.
