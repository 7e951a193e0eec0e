(** Elementary inequalities for exp, ln and powers. *)
From ExactBounds Require Export Sums.

Lemma exp_le a b : a <= b -> exp a <= exp b.
Proof. intros [H| ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma ln_le a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. intros Ha [H| ->]; [left; now apply ln_increasing | lra]. Qed.

Lemma ln_le_inv a b : 0 < a -> 0 < b -> ln a <= ln b -> a <= b.
Proof. intros Ha Hb H%exp_le. now rewrite !exp_ln in H. Qed.

Lemma ln_nonneg a : 1 <= a -> 0 <= ln a.
Proof. rewrite <- ln_1. apply ln_le. lra. Qed.

Lemma ln_div a b : 0 < a -> 0 < b -> ln (a / b) = ln a - ln b.
Proof. intros Ha Hb. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

(** ln lies below its tangent at b. *)
Lemma ln_tangent a b : 0 < a -> 0 < b -> ln a <= ln b + a / b - 1.
Proof.
  intros Ha Hb. pose proof (exp_ineq1_le (ln (a / b))) as H.
  rewrite exp_ln, ln_div in H by auto using Rdiv_lt_0_compat. lra.
Qed.

Lemma ln_concave a b share : 0 < a -> 0 < b -> 0 <= share <= 1 ->
  (1 - share) * ln a + share * ln b <= ln ((1 - share) * a + share * b).
Proof.
  intros Ha Hb Hshare. set (mix := (1 - share) * a + share * b).
  assert (Hmix : 0 < mix) by (unfold mix; nra).
  pose proof (ln_tangent a mix Ha Hmix). pose proof (ln_tangent b mix Hb Hmix).
  assert ((1 - share) * (a / mix) + share * (b / mix) = 1) by (unfold mix in *; field; lra).
  nra.
Qed.

Lemma bernoulli y n : y <= 1 -> 1 - INR n * y <= (1 - y) ^ n.
Proof.
  intros Hy. induction n as [|n IH]; [simpl; lra|]. rewrite S_INR. simpl.
  assert (0 <= INR n * y ^ 2) by auto using Rmult_le_pos, pos_INR, pow2_ge_0. nra.
Qed.

Lemma complement_le x y : 0 < x <= y -> 1 - 1 / x <= 1 - 1 / y.
Proof. intros [Hx Hxy]. pose proof (Rinv_le_contravar x y Hx Hxy). lra. Qed.

Lemma large_enough bound : for_large (fun d => bound < INR d).
Proof.
  exists (Z.to_nat (up bound)). intros d Hd. apply Rlt_le_trans with (IZR (up bound)); [apply archimed|].
  rewrite INR_IZR_INZ. apply IZR_le. lia.
Qed.

Lemma for_large_and (P Q : nat -> Prop) : for_large P -> for_large Q -> for_large (fun d => P d /\ Q d).
Proof. intros [a HP] [b HQ]. exists (a + b)%nat. intros d Hd. split; [apply HP | apply HQ]; lia. Qed.

Lemma for_large_impl (P Q : nat -> Prop) : for_large P -> (forall d, (2 <= d)%nat -> P d -> Q d) -> for_large Q.
Proof. intros [least HP] H. exists (least + 2)%nat. intros d Hd. apply H, HP; lia. Qed.
