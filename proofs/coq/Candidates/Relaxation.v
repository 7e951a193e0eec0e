(** h, the infimum of phi, and Lemmas 4.11 and 4.12 on g. For each t, phi rises and is concave in x. So is h. *)
From ExactBounds Require Export Convexity.

Lemma phi_argument x y t : 0 <= x <= y -> 0 < t < 1 -> 1 <= 1 + t * x / (1 - t) <= 1 + t * y / (1 - t).
Proof. intros Hxy Ht. assert (0 < t / (1 - t)) by (apply Rdiv_lt_0_compat; lra). nra. Qed.

Lemma phi_nonneg x t : 0 <= x -> 0 < t < 1 -> 0 <= phi x t.
Proof. intros Hx Ht. apply le_div; [lra|]. rewrite Rmult_0_l. apply ln_nonneg, (phi_argument x x); lra. Qed.

Lemma h_infimum x : 0 <= x ->
  (forall t, 0 < t < 1 -> h x <= phi x t) /\ forall c, (forall t, 0 < t < 1 -> c <= phi x t) -> c <= h x.
Proof.
  intros Hx. unfold h. set (values := fun y : R => _). destruct (Lub.Glb_Rbar_correct values) as [Hlower Hgreatest].
  assert (Hbelow : forall c, (forall t, 0 < t < 1 -> c <= phi x t) ->
                             Rbar.Rbar_le (Rbar.Finite c) (Lub.Glb_Rbar values)).
  { intros c Hc. apply Hgreatest. intros y (t & Ht & ->). now apply Hc. }
  destruct (Lub.Glb_Rbar values) as [infimum| |].
  - split; [|exact Hbelow]. intros t Ht. apply (Hlower (phi x t)). now exists t.
  - destruct (Hlower (phi x (1 / 2))). exists (1 / 2). split; [lra | easy].
  - destruct (Hbelow 0). auto using phi_nonneg.
Qed.

Lemma h_le x t : 0 <= x -> 0 < t < 1 -> h x <= phi x t.
Proof. intros Hx. now apply h_infimum. Qed.

Lemma le_h x c : 0 <= x -> (forall t, 0 < t < 1 -> c <= phi x t) -> c <= h x.
Proof. intros Hx. now apply h_infimum. Qed.

Lemma h_nonneg x : 0 <= x -> 0 <= h x.
Proof. auto using le_h, phi_nonneg. Qed.

Lemma h_rising x y : 0 <= x <= y -> h x <= h y.
Proof.
  intros Hxy. apply le_h; [lra|]. intros t Ht. apply Rle_trans with (phi x t); [now apply h_le|].
  pose proof (phi_argument x y t Hxy Ht).
  apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat | apply ln_le; lra].
Qed.

Lemma h_concave x y share : 0 <= x -> 0 <= y -> 0 <= share <= 1 ->
  (1 - share) * h x + share * h y <= h ((1 - share) * x + share * y).
Proof.
  intros Hx Hy Hshare. apply le_h; [nra|]. intros t Ht.
  apply Rle_trans with ((1 - share) * phi x t + share * phi y t).
  - pose proof (h_le x t Hx Ht). pose proof (h_le y t Hy Ht). nra.
  - pose proof (phi_argument x x t). pose proof (phi_argument y y t). apply le_div; [lra|].
    replace (1 + t * _ / (1 - t)) with ((1 - share) * (1 + t * x / (1 - t)) + share * (1 + t * y / (1 - t)))
      by (field; lra).
    eapply Rle_trans, ln_concave; try lra. right. unfold phi. field. lra.
Qed.

Lemma h_scaling x y : 0 < x <= y -> h y * x <= h x * y.
Proof.
  intros Hxy. assert (Hshare : 0 <= x / y <= 1) by (split; [apply le_div | apply div_le]; lra).
  pose proof (h_concave 0 y (x / y) (Rle_refl 0) ltac:(lra) Hshare) as Hconcave.
  replace ((1 - x / y) * 0 + x / y * y) with x in Hconcave by (field; lra).
  pose proof (h_nonneg 0 (Rle_refl 0)). replace (h y * x) with (x / y * h y * y) by (field; lra).
  apply Rmult_le_compat_r; nra.
Qed.

Theorem h_growth x y : 0 < x <= y -> h x <= h y /\ h y * x <= h x * y.
Proof. intros Hxy. split; [apply h_rising; lra | now apply h_scaling]. Qed.

Theorem h_enclosure x t0 : 1 <= x -> 0 < t0 < 1 -> phi x t0 - Rabs (slope x t0) <= h x <= phi x t0.
Proof.
  intros Hx Ht0. split; [|apply h_le; lra]. apply le_h; [lra|]. intros t Ht.
  pose proof (phi_tangent x Hx t0 t Ht0 Ht). unfold Rabs. destruct Rcase_abs; nra.
Qed.

(** phi is at most x / (1 - t), which tends to x with t. *)
Theorem h_small x : 1 <= x <= 2 -> h x = x.
Proof.
  intros Hx. apply Rle_antisym; [|apply le_h; [lra | intros t; now apply phi_at_least_x]].
  apply Rnot_lt_le. intros Hless. set (t := (h x - x) / (2 * h x)).
  assert (Hproduct : t * h x = (h x - x) / 2) by (unfold t; field; lra). assert (Ht : 0 < t < 1) by nra.
  enough (h x * (1 - t) <= x) by lra. apply Rle_trans with (phi x t * (1 - t)).
  - apply Rmult_le_compat_r, h_le; lra.
  - pose proof (phi_argument x x t). pose proof (ln_tangent (1 + t * x / (1 - t)) 1) as Htangent.
    rewrite ln_1 in Htangent. replace x with (x / (1 - t) * (1 - t)) at 2 by (field; lra).
    apply Rmult_le_compat_r, div_le; lra.
Qed.

Section Shift.
Variable shift : R.
Hypothesis Hshift : 0 <= shift.

Lemma g_step d x y : (0 < d)%nat -> 0 <= x <= y -> 1 <= exp (h (x + shift) / INR d) <= exp (h (y + shift) / INR d).
Proof.
  intros Hd%lt_0_INR%Rinv_0_lt_compat Hxy.
  pose proof (h_nonneg (x + shift) ltac:(lra)). pose proof (h_rising (x + shift) (y + shift) ltac:(lra)).
  rewrite <- exp_0. split; apply exp_le; nra.
Qed.

Lemma g_at_least_one d l : (0 < d)%nat -> 1 <= g shift d l.
Proof. intros Hd. induction l as [|l IH]; simpl; [|pose proof (g_step d (g shift d l) (g shift d l) Hd)]; nra. Qed.

(** Two half steps start no lower than the whole step that they replace. *)
Theorem g_doubling d l : (0 < d)%nat -> g shift d l <= g shift (2 * d) (2 * l).
Proof.
  intros Hd. induction l as [|l IH]; [simpl; lra|]. replace (2 * S l)%nat with (S (S (2 * l))) by lia. cbn [g].
  pose proof (g_at_least_one d l Hd) as Hx. set (x := g shift d l) in *. set (y := g shift (2 * d) (2 * l)) in *.
  destruct (g_step (2 * d) x y) as [Hhalf Hfirst]; [lia | lra |]. set (y' := y * exp _).
  destruct (g_step (2 * d) x y') as [_ Hsecond]; [lia | unfold y'; nra |].
  replace (h (x + shift) / INR d) with (h (x + shift) / INR (2 * d) + h (x + shift) / INR (2 * d))
    by (apply lt_0_INR in Hd; rewrite mult_INR; simpl; field; lra).
  rewrite exp_plus, <- Rmult_assoc. apply Rmult_le_compat; [nra | lra | apply Rmult_le_compat; lra | exact Hsecond].
Qed.
End Shift.

(** g takes the infimum over all t, and f* the minimum over t = m / d only. *)
Theorem g_below_f_star d l : (2 <= d)%nat -> g 0 d l <= f_star d l.
Proof.
  intros Hd. induction l as [|l IH]; simpl; [lra|]. pose proof (g_at_least_one 0 (Rle_refl 0) d l ltac:(lia)) as Hg.
  apply Rmult_le_compat; [lra | left; apply exp_pos | exact IH |].
  destruct (least_factor_attained d (f_star d l) Hd) as (m & Hm & ->). rewrite factor_eq by easy.
  apply exp_le, Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, lt_0_INR; lia|].
  apply Rle_trans with (h (f_star d l)); [apply h_rising; lra | apply h_le; [lra | now apply share_range]].
Qed.
