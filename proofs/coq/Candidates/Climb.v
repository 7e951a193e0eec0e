(** How soon g reaches a height x, for every d at once. In the time l / d, ln g rises at the speed h g. So it
    needs the integral of 1 / (x h x), and the steps lag behind that by at most ln (h x) levels in all.
    As h is concave it lies above its chords, along which the integral has a closed form. *)
From ExactBounds Require Export Relaxation.

(** From level d * time + ln speed on, g is at least x, and ln g gains at least speed / d a level. *)
Definition reaches (x speed time : R) : Prop :=
  1 <= x /\ 1 <= speed <= h x /\ 0 <= time /\
  forall d l, (0 < d)%nat -> INR d * time + ln speed <= INR l ->
    ln x + speed / INR d * (INR l - (INR d * time + ln speed)) <= ln (g 0 d l).

Lemma g_gains d l x : (0 < d)%nat -> 1 <= x -> ln x <= ln (g 0 d l) -> ln (g 0 d l) + h x / INR d <= ln (g 0 d (S l)).
Proof.
  intros Hd Hx Hle. pose proof (g_at_least_one 0 (Rle_refl 0) d l Hd) as Hg. apply ln_le_inv in Hle; try lra.
  simpl. rewrite ln_mult, ln_exp by (apply exp_pos || lra).
  apply Rplus_le_compat_l, Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat, lt_0_INR | apply h_rising; lra].
Qed.

Lemma reaches_start : reaches 1 1 0.
Proof.
  unfold reaches. rewrite h_small, ln_1 by lra. repeat split; try lra. intros d l Hd _.
  induction l as [|l IH]; [simpl; rewrite ln_1; lra|]. pose proof (g_gains d l 1 Hd (Rle_refl 1)) as Hgain.
  rewrite h_small, ln_1 in Hgain by lra. pose proof (ln_nonneg _ (g_at_least_one 0 (Rle_refl 0) d l Hd)).
  rewrite S_INR. lra.
Qed.

(** Go on at the old speed up to x', and at the new one from the next whole level. *)
Lemma reaches_next x speed time x' speed' time' : reaches x speed time -> x <= x' -> speed <= speed' <= h x' ->
  time + (ln x' - ln x) / speed <= time' -> reaches x' speed' time'.
Proof.
  intros (Hx & [Hspeed _] & Htime & Hreach) Hx' Hspeed' Htime'. set (wait := (ln x' - ln x) / speed) in *.
  assert (Hwait : 0 <= wait) by (pose proof (ln_le x x'); apply le_div; lra).
  repeat split; try lra. intros d l Hd Hl. specialize (fun l => Hreach d l Hd). pose proof (lt_0_INR d Hd) as Hd0.
  set (arrival := INR d * (time + wait) + ln speed). set (gain := speed' / INR d). set (slow := speed / speed').
  assert (Hgain : 0 < gain) by (apply Rdiv_lt_0_compat; lra).
  assert (Hslow : 0 <= slow <= 1) by (split; [apply le_div | apply div_le]; lra).
  assert (Hold : forall k, arrival <= INR k -> ln x' + gain * slow * (INR k - arrival) <= ln (g 0 d k)).
  { intros k Hk. eapply Rle_trans, Hreach; [right; unfold arrival, gain, slow, wait; field; lra|].
    unfold arrival in Hk. nra. }
  assert (Hfirst : forall k, arrival <= INR k <= arrival + 1 ->
                             ln x' + gain * (INR k - (arrival + 1 - slow)) <= ln (g 0 d k)).
  { intros k [Hk Hsoon]. specialize (Hold k Hk).
    assert (0 <= gain * ((1 - slow) * (arrival + 1 - INR k))) by (apply Rmult_le_pos; nra). lra. }
  assert (Hnew : forall k, arrival <= INR k -> ln x' + gain * (INR k - (arrival + 1 - slow)) <= ln (g 0 d k)).
  { induction k as [|k IH]; intros Hk.
    - apply Hfirst. pose proof (ln_nonneg speed Hspeed). unfold arrival in *. simpl in *. nra.
    - destruct (Rle_dec arrival (INR k)) as [Hpast|]; [|apply Hfirst; rewrite S_INR in *; lra].
      specialize (IH Hpast). specialize (Hold k Hpast).
      assert (0 <= gain * slow * (INR k - arrival)) by (apply Rmult_le_pos; nra).
      assert (gain <= h x' / INR d) by (apply Rinv_0_lt_compat in Hd0; unfold gain; nra).
      pose proof (g_gains d k x' Hd). rewrite S_INR. lra. }
  assert (Hlag : arrival + 1 - slow <= INR d * time' + ln speed').
  { pose proof (ln_tangent speed speed' ltac:(lra) ltac:(lra)). unfold arrival, slow. nra. }
  specialize (Hnew l ltac:(lra)). nra.
Qed.

Section Chord.
Variables (base tilt : R).
Hypothesis Hbase : 0 < base.
Hypothesis Htilt : 0 <= tilt.
Let speed y := base + tilt * y.
Let clock y := (ln y - ln (speed y)) / base.

Lemma clock_gain y y' : 1 <= y <= y' -> (ln y' - ln y) / speed y' <= clock y' - clock y.
Proof.
  intros Hy. assert (Hspeed : 0 < speed y <= speed y') by (unfold speed; nra). set (share := tilt * y' / speed y').
  assert (Hshare : 0 <= share <= 1) by (split; [apply le_div | apply div_le]; unfold speed in *; nra).
  pose proof (ln_concave 1 (y / y') share Rlt_0_1 ltac:(apply Rdiv_lt_0_compat; lra) Hshare) as Hconcave.
  replace ((1 - share) * 1 + share * (y / y')) with (speed y / speed y') in Hconcave
    by (unfold share, speed in *; field; lra).
  rewrite ln_1, !ln_div in Hconcave by lra. unfold clock. apply Rmult_le_reg_r with base; [exact Hbase|].
  replace ((ln y' - ln y) / speed y' * base) with ((1 - share) * (ln y' - ln y))
    by (unfold share, speed in *; field; lra).
  field_simplify ((((ln y' - ln (speed y')) / base) - (ln y - ln (speed y)) / base) * base); lra.
Qed.

(** Cut the chord into pieces of length at most [piece] in ln y. The time lost on them adds up to less than that. *)
Lemma reaches_along x time x' piece : reaches x (speed x) time -> x <= x' -> 0 < piece ->
  (forall y, x <= y <= x' -> speed y <= h y) -> reaches x' (speed x') (time + clock x' - clock x + piece).
Proof.
  intros Hreach Hx' Hpiece Hchord. pose proof Hreach as (Hx & [Hspeed _] & _).
  set (due y := time + clock y - clock x + piece * (1 / speed x - 1 / speed y)).
  assert (Hstep : forall y y', x <= y <= y' -> y' <= x' -> ln y' <= ln y + piece ->
                               reaches y (speed y) (due y) -> reaches y' (speed y') (due y')).
  { intros y y' Hy Hy' Hnear Hat. assert (Hrise : 0 < speed y <= speed y') by (unfold speed in *; nra).
    apply (reaches_next _ _ _ _ _ _ Hat); [lra | split; [|apply Hchord]; lra |].
    pose proof (clock_gain y y' ltac:(lra)). pose proof (complement_le _ _ Hrise). unfold due. nra. }
  assert (Hall : forall n y, x <= y <= x' -> ln y <= ln x + INR n * piece -> reaches y (speed y) (due y)).
  { assert (Hfrom : reaches x (speed x) (due x)) by (replace (due x) with time by (unfold due; ring); exact Hreach).
    induction n as [|n IH]; intros y Hy Hnear; [apply (Hstep x); simpl in *; easy || lra|]. rewrite S_INR in Hnear.
    destruct (Rle_dec (ln y) (ln x + piece)); [apply (Hstep x); easy || lra|].
    assert (Hback : x <= exp (ln y - piece) <= y) by (split; apply ln_le_inv; rewrite ?ln_exp; apply exp_pos || lra).
    apply (Hstep (exp (ln y - piece))), IH; rewrite ?ln_exp; lra. }
  destruct (large_enough ((ln x' - ln x) / piece)) as [n Hn]. specialize (Hn n (le_n n)).
  assert (Hend : reaches x' (speed x') (due x')).
  { apply (Hall n); [lra|]. replace (ln x') with (ln x + (ln x' - ln x) / piece * piece) by (field; lra). nra. }
  apply (reaches_next _ _ _ _ _ _ Hend); [lra | split; [|apply Hchord]; lra |].
  assert (1 / speed x <= 1) by (apply div_le; lra).
  assert (0 <= 1 / speed x') by (apply le_div; unfold speed in *; nra). unfold due. nra.
Qed.
End Chord.

Definition chord_time (x speed x' speed' : R) : R :=
  (x' - x) / (speed * x' - speed' * x) * ln (x' * speed / (x * speed')).

Theorem reaches_chord x speed time x' speed' time' : reaches x speed time -> speed' <= h x' ->
  0 < x' - x -> 0 < speed' - speed -> 0 < speed * x' - speed' * x -> time + chord_time x speed x' speed' < time' ->
  reaches x' speed' time'.
Proof.
  intros Hreach Hspeed' Hright Hup Hflat Htime'. pose proof Hreach as (Hx & Hspeed & _).
  set (base := (speed * x' - speed' * x) / (x' - x)). set (tilt := (speed' - speed) / (x' - x)).
  assert (Hleft : base + tilt * x = speed) by (unfold base, tilt; field; lra).
  assert (Hend : base + tilt * x' = speed') by (unfold base, tilt; field; lra).
  pose proof (reaches_along base tilt ltac:(now apply Rdiv_lt_0_compat) ltac:(apply le_div; lra)
                            x time x' (time' - time - chord_time x speed x' speed')) as Halong.
  cbv beta zeta in Halong. rewrite Hleft, Hend in Halong. replace (_ + (time' - time - _)) with time' in Halong.
  - apply Halong; try (easy || lra). intros y Hy. set (share := (y - x) / (x' - x)).
    assert (Hshare : 0 <= share <= 1) by (split; [apply le_div | apply div_le]; lra).
    replace y with ((1 - share) * x + share * x') by (unfold share; field; lra).
    eapply Rle_trans, h_concave; nra.
  - unfold chord_time, base. rewrite ln_div, !ln_mult by nra. field. lra.
Qed.

Theorem reaches_at_the_end x speed time height d : reaches x speed time -> (0 < d)%nat -> x <= height ->
  ln speed <= INR d * (1 - time - (ln height - ln x) / speed) -> height <= g 0 d d.
Proof.
  intros Hreach Hd Hheight Hin_time. pose proof Hreach as (Hx & Hspeed & _). pose proof (h_rising x height).
  destruct (reaches_next _ _ _ height speed _ Hreach Hheight ltac:(lra) (Rle_refl _)) as (_ & _ & _ & Hend).
  specialize (Hend d d Hd ltac:(lra)). pose proof (g_at_least_one 0 (Rle_refl 0) d d Hd).
  assert (0 < speed / INR d) by (apply Rdiv_lt_0_compat; [lra | now apply lt_0_INR]).
  apply ln_le_inv; nra.
Qed.
