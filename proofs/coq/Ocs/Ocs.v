(** Lemma 4.2, Corollary 4.3 and Theorem E.3. Let the neighbours in A have total weight w, and the other free
    neighbours total weight Y. Then A stays unmatched with chance Y / (w + Y). This is concave in Y, and its
    tangent at Y = d - |neighbours in A| is the linear bound. *)
From ExactBounds Require Export ProductBound.

Lemma chance_tangent w Y c : 0 <= w -> 0 <= Y -> 0 < w + c -> 1 - w / (w + Y) <= (c ^ 2 + w * Y) / (w + c) ^ 2.
Proof.
  intros [Hw| <-] HY Hc; [|unfold Rdiv at 1; rewrite Rmult_0_l; right; field; lra].
  assert (Hgap : 0 <= w * (Y - c) ^ 2 / ((w + Y) * (w + c) ^ 2)).
  { pose proof (pow2_ge_0 (Y - c)). apply le_div; [apply Rmult_lt_0_compat|]; nra. }
  replace ((c ^ 2 + w * Y) / (w + c) ^ 2) with (1 - w / (w + Y) + w * (Y - c) ^ 2 / ((w + Y) * (w + c) ^ 2))
    by (field; lra).
  lra.
Qed.

Section Candidate.
Variables (d : nat) (f : nat -> R).
Hypothesis Hd : (0 < d)%nat.
Hypothesis Hcandidate : candidate d f.

Lemma candidate_at_least_one l : 1 <= f l.
Proof. apply at_least_one; apply Hcandidate. Qed.

Let Hnonneg l : 0 <= f l := Rle_trans _ _ _ Rle_0_1 (candidate_at_least_one l).

Lemma ocs_valid : valid (ocs f).
Proof. intros past made N. now apply (proportional (fun s => f (degree past s))). Qed.

Lemma ocs_step past made N A :
  let w := sum (fun s => f (degree past s)) (inside A N) in
  let Y := sum (fun s => f (degree past s) * unmatched (s :: A) made) (outside A N) in
  step (ocs f) past made N (unmatched A) = unmatched A made * (1 - w / (w + Y)).
Proof.
  intros w Y. rewrite step_unmatched. unfold unmatched at 1 2.
  destruct (forallb (free made) A) eqn:Hall; [|simpl; ring].
  assert (Hfree : forall s, member s A = true -> free made s = true).
  { intros s Hs%member_In. now apply (proj1 (forallb_forall _ A)). }
  assert (Htotal : sum (fun s => f (degree past s)) (filter (free made) N) = w + Y).
  { unfold w, Y, inside, outside, unmatched. rewrite !sum_filter, <- sum_plus. apply sum_ext. intros s _.
    cbn [forallb]. rewrite Hall. specialize (Hfree s).
    destruct (member s A); [rewrite Hfree by easy | destruct (free made s)]; simpl; ring. }
  unfold ocs. rewrite Htotal. do 2 f_equal. unfold w at 2, inside. rewrite <- sum_div, !sum_filter.
  apply sum_ext. intros s _. specialize (Hfree s). destruct (member s A); [rewrite Hfree by easy|]; simpl; ring.
Qed.

Lemma ocs_linear_bound past N A : (length N <= d)%nat -> linear_bound (ocs f) f past N A.
Proof.
  intros Hlength. pose proof (count_negb (fun s => member s A) N) as Hsplit.
  change (length (inside A N) + length (outside A N) = length N)%nat in Hsplit.
  set (w := sum (fun s => f (degree past s)) (inside A N)). set (c := INR d - INR (length (inside A N))).
  assert (Hw : INR (length (inside A N)) * 1 <= w).
  { rewrite <- sum_const. apply sum_le. intros s _. apply candidate_at_least_one. }
  assert (Hc : INR (length (outside A N)) <= c) by (unfold c; rewrite <- minus_INR by lia; apply le_INR; lia).
  pose proof (pos_INR (length (inside A N))) as Hinside. pose proof (pos_INR (length (outside A N))) as Houtside.
  assert (Hwc : 0 < w + c) by (pose proof (lt_0_INR d Hd); unfold c; lra).
  assert (Hshare : 0 <= w / (w + c) ^ 2) by (apply le_div; nra).
  exists (c ^ 2 / (w + c) ^ 2), (fun s => w / (w + c) ^ 2 * f (degree past s)). repeat split.
  - apply le_div; nra.
  - intros s. now apply Rmult_le_pos.
  - intros made. rewrite ocs_step. fold w.
    rewrite (sum_ext _ _ _ (fun s _ => Rmult_assoc (w / (w + c) ^ 2) (f (degree past s)) _)), sum_scale.
    set (Y := sum _ (outside A N)).
    assert (HY : 0 <= Y) by (apply sum_nonneg; intros s; apply Rmult_le_pos, indicator_range; auto).
    pose proof (chance_tangent w Y c) as Htangent. unfold unmatched. destruct (forallb _ A); simpl indicator; nra.
  - rewrite (sum_ext _ (fun _ => w / (w + c) ^ 2)), sum_const.
    2: { intros s _. pose proof (candidate_at_least_one (degree past s)). field. lra. }
    set (growth := product _ _).
    assert (Hgrowth : 0 < growth).
    { apply product_pos. intros s. apply Rdiv_lt_0_compat; eapply Rlt_le_trans, candidate_at_least_one; lra. }
    assert (Hconstraint : c * growth <= w + c).
    { destruct (Rle_dec c 0) as [|Hroom%Rnot_le_lt]; [nra|]. destruct Hcandidate as (_ & _ & Hlevels).
      specialize (Hlevels (map (degree past) (inside A N))). rewrite map_length, product_map, sum_map in Hlevels.
      replace (w + c) with (c * (1 + w / c)) by (field; lra).
      apply Rmult_le_compat_l, Hlevels, INR_lt; unfold c in *; lra. }
    apply Rle_trans with ((c ^ 2 / (w + c) ^ 2 + c * (w / (w + c) ^ 2)) * growth); [apply Rmult_le_compat_r; nra|].
    replace (_ * growth) with (c * growth / (w + c)) by (field; lra). apply div_le; lra.
Qed.

Theorem ocs_unmatched G A : (forall N, In N G -> NoDup N /\ (length N <= d)%nat) -> NoDup A ->
  expect (ocs f) [] [] G (unmatched A) <= 1 / product (fun s => f (degree G s)) A.
Proof. intros HG. apply (product_bound _ f d); auto using ocs_valid, ocs_linear_bound; apply Hcandidate. Qed.

Theorem ocs_competitive k : competitive (ocs f) k d (1 - 1 / f k).
Proof. apply product_bound_competitive; auto using ocs_valid, ocs_linear_bound; apply Hcandidate. Qed.
End Candidate.
