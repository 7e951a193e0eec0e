(** phi is convex in t. Write phi = L / t. Its second derivative is N / t ^ 3 with N = t ^ 2 L'' - 2 t L' + 2 L,
    and N rises from N 0 = 0, because N' = t ^ 2 L''' is not negative. *)
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From ExactBounds Require Export OptimalCandidate.

Lemma rises (f f' : R -> R) a b : a <= b -> (forall t, a <= t <= b -> is_derive f t (f' t) /\ 0 <= f' t) -> f a <= f b.
Proof.
  intros [Hab| ->] H; [|lra]. destruct (MVT_cor2 f f' a b Hab) as (t & Hmean & Ht).
  - intros t Ht. now apply is_derive_Reals, H.
  - destruct (H t) as [_ Hsign]; nra.
Qed.

Section Convex.
Variable x : R.
Hypothesis Hx : 1 <= x.

Let L t := ln (1 + (x - 1) * t) - ln (1 + - t).
Let up t := (x - 1) / (1 + (x - 1) * t).
Let down t := 1 / (1 - t).
Let N t := t ^ 2 * (down t ^ 2 - up t ^ 2) - 2 * t * (up t + down t) + 2 * L t.
Let phi' t := (up t + down t) / t - L t / t ^ 2.

Ltac differentiate :=
  unfold phi', N, L, up, down; auto_derive; [repeat split; nra | unfold Rminus; field; repeat split; nra].

Lemma phi_eq t : 0 < t < 1 -> phi x t = L t / t.
Proof. intros Ht. unfold phi, L. rewrite <- ln_div by nra. do 2 f_equal. field. lra. Qed.

Lemma slope_eq t : 0 < t < 1 -> slope x t = phi' t.
Proof. intros Ht. unfold slope, phi', up, down. rewrite phi_eq by easy. field. nra. Qed.

Lemma L_start : L 0 = 0.
Proof. unfold L. rewrite Rmult_0_r, Ropp_0. ring. Qed.

Lemma N_nonneg b : 0 <= b < 1 -> 0 <= N b.
Proof.
  intros Hb. replace 0 with (N 0) by (unfold N; rewrite L_start; ring).
  apply (rises N (fun t => t ^ 2 * (2 * (up t ^ 3 + down t ^ 3)))); [lra|]. intros t Ht. split; [differentiate|].
  assert (0 <= up t ^ 3) by (apply pow_le, le_div; nra). assert (0 <= down t ^ 3) by (apply pow_le, le_div; lra).
  apply Rmult_le_pos; [apply pow2_ge_0 | lra].
Qed.

Lemma slope_rises a b : 0 < a <= b -> b < 1 -> phi' a <= phi' b.
Proof.
  intros Ha Hb. apply (rises phi' (fun t => N t / t ^ 3)); [lra|]. intros t Ht. split; [differentiate|].
  apply le_div; [apply pow_lt; lra | rewrite Rmult_0_l; apply N_nonneg; lra].
Qed.

Theorem phi_tangent t0 t : 0 < t0 < 1 -> 0 < t < 1 -> phi x t0 + slope x t0 * (t - t0) <= phi x t.
Proof.
  intros Ht0 Ht. rewrite slope_eq, !phi_eq by easy. remember (phi' t0) as c eqn:Hc. destruct (Rle_dec t0 t).
  - enough (L t0 / t0 - c * t0 <= L t / t - c * t) by lra.
    apply (rises (fun s => L s / s - c * s) (fun s => phi' s - c)); [lra|]. intros s Hs.
    split; [differentiate | pose proof (slope_rises t0 s); lra].
  - enough (c * t - L t / t <= c * t0 - L t0 / t0) by lra.
    apply (rises (fun s => c * s - L s / s) (fun s => c - phi' s)); [lra|]. intros s Hs.
    split; [differentiate | pose proof (slope_rises s t0); lra].
Qed.

Lemma phi_at_least_x b : x <= 2 -> 0 < b < 1 -> x <= phi x b.
Proof.
  intros Hsmall Hb. rewrite phi_eq by easy. apply le_div; [lra|].
  enough (L 0 - x * 0 <= L b - x * b) by (rewrite L_start in *; lra).
  apply (rises (fun t => L t - x * t) (fun t => x / ((1 - t) * (1 + (x - 1) * t)) - x)); [lra|]. intros t Ht.
  split; [differentiate|]. assert (Hproduct : 0 < (1 - t) * (1 + (x - 1) * t) <= 1).
  { assert (0 <= (x - 1) * t <= t) by nra. nra. }
  apply Rge_le, Rge_minus, Rle_ge, le_div; nra.
Qed.
End Convex.

Lemma share_range m d : (1 <= m < d)%nat -> 0 < INR m / INR d < 1.
Proof. intros Hm%size_range. assert (INR m / INR d * INR d = INR m) by (field; lra). nra. Qed.

Lemma factor_eq d x m : (1 <= m < d)%nat -> factor d x m = exp (phi x (INR m / INR d) / INR d).
Proof.
  intros Hm%size_range. unfold factor, Rpower, phi. f_equal.
  replace (INR m / INR d * x / (1 - INR m / INR d)) with (INR m * x / (INR d - INR m)) by (field; lra). field. lra.
Qed.

(** Once the factors have stopped falling they never fall again, in either direction. So a window of values
    of m whose two ends are closed holds the least factor. *)
Theorem factor_window d x a b c : 1 <= x -> (1 <= a < b)%nat -> (b < c < d)%nat ->
  (factor d x a <= factor d x b -> factor d x b <= factor d x c) /\
  (factor d x c <= factor d x b -> factor d x b <= factor d x a).
Proof.
  intros Hx Hab Hbc. assert (Hd : 0 < / INR d) by (apply Rinv_0_lt_compat, lt_0_INR; lia).
  assert (Horder : forall p q, exp (p / INR d) <= exp (q / INR d) <-> p <= q).
  { intros p q. split; intros H; [|apply exp_le; nra]. apply ln_le in H; [rewrite !ln_exp in H; nra | apply exp_pos]. }
  rewrite !factor_eq, !Horder by lia.
  pose proof (phi_tangent x Hx _ _ (share_range b d ltac:(lia)) (share_range a d ltac:(lia))) as Hleft.
  pose proof (phi_tangent x Hx _ _ (share_range b d ltac:(lia)) (share_range c d ltac:(lia))) as Hright.
  assert (INR a / INR d < INR b / INR d < INR c / INR d) by (split; apply Rmult_lt_compat_r, lt_INR; lia || easy).
  set (ta := INR a / INR d) in *. set (tb := INR b / INR d) in *. set (tc := INR c / INR d) in *.
  split; intros Hle; [assert (0 <= slope x tb) by nra | assert (slope x tb <= 0) by nra]; nra.
Qed.

(** m = 1 is best if it is no worse than m = 2. The step of f* is then rational. *)
Theorem first_factor d x : (2 <= d)%nat -> 1 <= x -> x * (INR d - 2) <= 2 * (INR d - 1) ->
  least_factor d x = 1 + x / (INR d - 1).
Proof.
  intros Hd Hx Hsmall. pose proof (INR_ge _ _ Hd) as Htwo. simpl in Htwo.
  assert (Hshare : 0 < x / (INR d - 1)) by (apply Rdiv_lt_0_compat; lra).
  assert (Hfirst : factor d x 1 = 1 + x / (INR d - 1)).
  { unfold factor. simpl INR. rewrite Rinv_1, Rmult_1_l. apply Rpower_1. lra. }
  apply Rle_antisym; rewrite <- Hfirst; [apply least_factor_le; lia|].
  destruct (least_factor_attained d x Hd) as ([|[|m]] & Hm & ->); [lia | lra |].
  assert (Hsecond : factor d x 1 <= factor d x 2).
  { pose proof (INR_ge 3 d ltac:(lia)) as Hthree. simpl in Hthree.
    rewrite Hfirst. apply le_factor; [lia | lra | lra |].
    set (gap := x * (2 * (INR d - 1) - x * (INR d - 2)) / ((INR d - 2) * (INR d - 1) ^ 2)).
    assert (Hgap : 0 <= gap) by (apply le_div; [apply Rmult_lt_0_compat|]; nra).
    replace (allowed d x 2) with ((1 + x / (INR d - 1)) ^ 2 + gap) by (unfold allowed, gap; simpl; field; lra). lra. }
  destruct m as [|m]; [exact Hsecond|]. apply (Rle_trans _ _ _ Hsecond), (factor_window d x 1); lia || easy.
Qed.
