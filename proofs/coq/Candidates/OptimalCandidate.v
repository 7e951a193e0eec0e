(** Lemma 4.8 and Theorem 4.5. Each step of f* is the largest that Constraint (1) allows for m equal levels.
    The geometric mean is at most the arithmetic mean, so equal levels are the worst case. *)
From ExactBounds Require Export Inequalities.

Definition allowed (d : nat) (x : R) (m : nat) : R := 1 + INR m * x / (INR d - INR m).

Lemma size_range m d : (1 <= m < d)%nat -> 1 <= INR m /\ 0 < INR d - INR m.
Proof. intros [Hlow%INR_ge Hhigh%lt_INR]. simpl in Hlow. lra. Qed.

Lemma allowed_le d x y m : (1 <= m < d)%nat -> 0 <= x <= y -> 1 <= allowed d x m <= allowed d y m.
Proof.
  intros [Hm Hroom%Rinv_0_lt_compat]%size_range Hxy. unfold allowed, Rdiv.
  assert (0 <= INR m * x <= INR m * y) by nra. nra.
Qed.

Lemma le_factor d x m ratio : (1 <= m < d)%nat -> 0 <= x -> 0 < ratio ->
  ratio <= factor d x m <-> ratio ^ m <= allowed d x m.
Proof.
  intros Hm Hx Hratio. destruct (allowed_le d x x m Hm) as [Hallowed _]; [lra|]. apply size_range in Hm.
  unfold factor, Rpower. fold (allowed d x m). rewrite Rmult_comm. fold (ln (allowed d x m) / INR m). split; intros H.
  - apply ln_le in H; [|exact Hratio]. rewrite ln_exp in H. apply ln_le_inv; [now apply pow_lt | lra |].
    rewrite ln_pow by easy. replace (ln (allowed d x m)) with (INR m * (ln (allowed d x m) / INR m)) by (field; lra).
    nra.
  - apply ln_le in H; [|now apply pow_lt]. rewrite ln_pow in H by easy.
    rewrite <- (exp_ln ratio) by easy. apply exp_le, le_div; lra.
Qed.

Lemma least_factor_le d x m : (1 <= m < d)%nat -> least_factor d x <= factor d x m.
Proof.
  intros Hm. assert (Hin : In m (seq 1 (d - 1))) by (apply in_seq; lia). unfold least_factor.
  induction (seq 1 (d - 1)) as [|m' l IH]; [easy|]. destruct Hin as [->|Hin]; [apply Rmin_l|].
  eapply Rle_trans; [apply Rmin_r | auto].
Qed.

Lemma least_factor_attained d x : (2 <= d)%nat -> exists m, (1 <= m < d)%nat /\ least_factor d x = factor d x m.
Proof.
  intros Hd. assert (Hall : forall m, In m (seq 1 (d - 1)) -> (1 <= m < d)%nat) by (intros m H%in_seq; lia).
  unfold least_factor. induction (seq 1 (d - 1)) as [|m l IH]; simpl in *; [exists 1%nat; split; [lia | easy]|].
  apply Rmin_case; eauto.
Qed.

Section Degree.
Variable d : nat.
Hypothesis Hd : (2 <= d)%nat.

Lemma le_least_factor x ratio : 0 <= x -> 0 < ratio ->
  ratio <= least_factor d x <-> forall m, (1 <= m < d)%nat -> ratio ^ m <= allowed d x m.
Proof.
  intros Hx Hratio. split.
  - intros H m Hm. apply le_factor; auto. eapply Rle_trans; [exact H | now apply least_factor_le].
  - intros H. destruct (least_factor_attained d x Hd) as (m & Hm & ->). apply le_factor; auto.
Qed.

Lemma least_factor_at_least_one x : 0 <= x -> 1 <= least_factor d x.
Proof.
  intros Hx. apply le_least_factor; [easy | lra |]. intros m Hm. rewrite pow1. apply (allowed_le d x x); [easy | lra].
Qed.

Lemma least_factor_rising x y : 0 <= x <= y -> least_factor d x <= least_factor d y.
Proof.
  intros Hxy. pose proof (least_factor_at_least_one x). apply le_least_factor; try lra. intros m Hm.
  apply Rle_trans with (allowed d x m); [|now apply allowed_le]. revert m Hm. apply le_least_factor; lra.
Qed.

Lemma f_star_at_least_one l : 1 <= f_star d l.
Proof. induction l as [|l IH]; simpl; [|pose proof (least_factor_at_least_one (f_star d l))]; nra. Qed.

Lemma f_star_rising l : f_star d l <= f_star d (S l).
Proof. pose proof (f_star_at_least_one l). pose proof (least_factor_at_least_one (f_star d l)). simpl. nra. Qed.

(** The step that every lower bound on f* takes. *)
Lemma f_star_next x y l : 0 < x <= f_star d l -> 0 < y ->
  (forall m, (1 <= m < d)%nat -> (y / x) ^ m <= allowed d x m) -> y <= f_star d (S l).
Proof.
  intros Hx Hy Hallowed. assert (Hratio : 0 < y / x) by now apply Rdiv_lt_0_compat.
  assert (y / x <= least_factor d x) by (apply le_least_factor; auto; lra).
  pose proof (least_factor_rising x (f_star d l) ltac:(lra)).
  replace y with (x * (y / x)) by (field; lra). simpl. apply Rmult_le_compat; lra.
Qed.

Lemma f_star_constraint levels : (1 <= length levels < d)%nat ->
  product (fun l => f_star d (S l) / f_star d l) levels <= 1 + sum (f_star d) levels / (INR d - INR (length levels)).
Proof.
  intros Hm. destruct (size_range _ _ Hm) as [Hsize Hroom].
  set (m := length levels) in *. set (room := INR d - INR m) in *. set (bound := 1 + _).
  assert (Hnonneg : forall l, 0 <= f_star d l) by (intros l; pose proof (f_star_at_least_one l); lra).
  assert (Hbound : 0 < bound).
  { apply Rplus_lt_le_0_compat, le_div; [lra | lra | rewrite Rmult_0_l; now apply sum_nonneg]. }
  (* Bound the logarithm of each ratio by the tangent of ln at the arithmetic mean. *)
  set (tangent l := (ln bound + 1 / bound - 1) / INR m + 1 / (room * bound) * f_star d l).
  assert (Heach : forall l, 0 <= f_star d (S l) / f_star d l <= exp (tangent l)).
  { intros l. pose proof (f_star_at_least_one l). pose proof (least_factor_at_least_one _ (Hnonneg l)).
    replace (f_star d (S l) / f_star d l) with (least_factor d (f_star d l)) by (simpl; field; lra).
    split; [lra|]. eapply Rle_trans; [apply least_factor_le, Hm|].
    apply exp_le. rewrite Rmult_comm. apply div_le; [lra|].
    destruct (allowed_le d (f_star d l) (f_star d l) m Hm) as [Hallowed _]; [lra|].
    eapply Rle_trans; [apply (ln_tangent (allowed d (f_star d l) m) bound); lra|].
    right. unfold tangent, allowed. fold room. field. lra. }
  apply Rle_trans with (exp (sum tangent levels)).
  - clearbody tangent. clear -Heach.
    enough (0 <= product (fun l => f_star d (S l) / f_star d l) levels <= exp (sum tangent levels)) by easy.
    induction levels as [|l levels IH]; cbn [product sum]; [rewrite exp_0; lra|].
    rewrite exp_plus. specialize (Heach l). nra.
  - rewrite <- (exp_ln bound Hbound). right. f_equal. unfold tangent. rewrite sum_plus, sum_const, sum_scale. fold m.
    replace (sum _ levels) with (room * (bound - 1)) by (unfold bound; field; lra). field. lra.
Qed.

Theorem f_star_candidate : candidate d (f_star d).
Proof.
  split; [reflexivity | split; [exact f_star_rising|]]. intros [|l levels] Hlength; [simpl; lra|].
  apply f_star_constraint. simpl in *. lia.
Qed.

Theorem f_star_optimal f l : candidate d f -> f l <= f_star d l.
Proof.
  intros (Hstart & Hrising & Hlevels).
  assert (Hpos : forall l, 0 < f l) by (intros k; induction k as [|k IH]; [|specialize (Hrising k)]; lra).
  induction l as [|l IH]; [simpl; lra|]. apply f_star_next with (f l); auto. intros m [_ Hm].
  specialize (Hlevels (repeat l m)). rewrite repeat_length in Hlevels. unfold allowed.
  replace ((f (S l) / f l) ^ m) with (product (fun l => f (S l) / f l) (repeat l m))
    by (clear; induction m; simpl; congruence).
  replace (INR m * f l) with (sum f (repeat l m)); [auto|].
  now rewrite (sum_ext _ (fun _ => f l)), sum_const, repeat_length by now intros ? ->%repeat_spec.
Qed.

(** The ratios rise, so ln f* is convex, and it is 0 at 0. *)
Lemma f_star_superlinear k base : (d <= k)%nat -> 0 < base <= f_star d d -> Rpower base (INR k / INR d) <= f_star d k.
Proof.
  intros Hk Hbase. set (u l := ln (f_star d l)). set (rate l := ln (least_factor d (f_star d l))).
  assert (Hnext : forall l, u (S l) = u l + rate l).
  { intros l. pose proof (f_star_at_least_one l). pose proof (least_factor_at_least_one (f_star d l) ltac:(lra)).
    unfold u, rate. simpl. apply ln_mult; lra. }
  assert (Hrate : forall l, rate l <= rate (S l)).
  { intros l. pose proof (f_star_at_least_one l). pose proof (least_factor_at_least_one (f_star d l)).
    pose proof (f_star_rising l). apply ln_le, least_factor_rising; lra. }
  assert (Hmean : forall l, u l <= INR l * rate l).
  { induction l as [|l IH]; [unfold u; simpl; rewrite ln_1; lra|].
    rewrite Hnext, S_INR. specialize (Hrate l). pose proof (pos_INR l). nra. }
  rewrite <- (exp_ln (f_star d k)) by (pose proof (f_star_at_least_one k); lra). apply exp_le. fold (u k).
  assert (Hd0 : 0 < INR d) by (apply lt_0_INR; lia).
  induction Hk as [|k Hk IH].
  - replace (INR d / INR d * ln base) with (ln base) by (field; lra). apply ln_le; lra.
  - apply le_INR in Hk.
    assert (ln base / INR d <= rate k) by (specialize (Hmean k); apply Rmult_le_reg_l with (INR k); lra).
    rewrite Hnext, S_INR. lra.
Qed.
End Degree.
