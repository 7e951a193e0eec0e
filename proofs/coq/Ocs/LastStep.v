(** The ratio needs only single servers, so the last step needs Constraint (1) only for one level. The tangent of
    Ocs.v, with Lemma 4.2 for the server and for each pair that holds it, bounds its chance to stay free. *)
From ExactBounds Require Export Ocs.

Section Candidate.
Variables (d : nat) (f : nat -> R).
Hypothesis Hd : (2 <= d)%nat.
Hypothesis Hcandidate : candidate d f.

Let Hone := candidate_at_least_one d f Hcandidate.
Let Hvalid := ocs_valid d f Hcandidate.
Let risk (w : R) : R := (INR d - 1) / (w * (w + INR d - 1)).

Lemma others_at_least_one : 1 <= INR d - 1.
Proof. apply INR_ge in Hd. simpl in Hd. lra. Qed.

Lemma risk_falls w w' : 1 <= w <= w' -> risk w' <= risk w.
Proof. pose proof others_at_least_one. intros Hw. apply Rmult_le_compat_l, Rinv_le_contravar; nra. Qed.

Lemma one_more_request past N s : (forall M, In M (past ++ [N]) -> NoDup M /\ (length M <= d)%nat) -> In s N ->
  expect (ocs f) [] [] (past ++ [N]) (unmatched [s]) <= risk (f (degree past s)).
Proof.
  intros HG Hs. destruct (HG N) as [HN Hlength]; [apply in_elt|].
  pose proof (fun A => ocs_unmatched d f ltac:(lia) Hcandidate past A
                                     (fun M HM => HG M (in_or_app _ _ _ (or_introl HM)))) as Hsets.
  pose proof (common_part [s] N ltac:(now repeat constructor) HN) as Hinside. cbn [filter] in Hinside.
  rewrite (proj2 (member_In s N) Hs) in Hinside. apply Permutation_sym, Permutation_length_1_inv in Hinside.
  assert (Hothers : INR (length (outside [s] N)) <= INR d - 1).
  { pose proof (count_negb (fun t => member t [s]) N) as Hsplit. unfold count in Hsplit. rewrite Hinside in Hsplit.
    change (S (length (outside [s] N)) = length N) in Hsplit. apply le_INR in Hlength. rewrite <- Hsplit, S_INR in *.
    lra. }
  pose proof others_at_least_one as Hc. pose proof (Hone (degree past s)) as Hw.
  set (w := f (degree past s)) in *. set (c := INR d - 1) in *.
  set (flat := c ^ 2 / (w + c) ^ 2). set (tilt := w / (w + c) ^ 2).
  assert (0 <= flat /\ 0 <= tilt) as [Hflat Htilt] by (split; apply le_div; nra).
  set (Y made := sum (fun t => f (degree past t) * unmatched [t; s] made) (outside [s] N)).
  assert (HY : expect (ocs f) [] [] past Y <= c * (1 / w)).
  { unfold Y. rewrite (expect_sum _ _ _ _ _ (fun t => unmatched [t; s])).
    apply Rle_trans with (sum (fun _ => 1 / w) (outside [s] N)).
    - apply sum_le. intros t [_ Ht]%filter_In. pose proof (Hone (degree past t)).
      eapply Rle_trans; [apply Rmult_le_compat_l, Hsets; [lra|] | right; simpl; fold w; field; lra].
      constructor; [now destruct (memberP t [s]) | now repeat constructor].
    - rewrite sum_const. apply Rmult_le_compat_r; [apply le_div|]; lra. }
  specialize (Hsets [s] ltac:(now repeat constructor)). cbn [product] in Hsets. rewrite Rmult_1_r in Hsets.
  fold w in Hsets.
  rewrite expect_app.
  apply Rle_trans with (expect (ocs f) [] [] past (fun made => flat * unmatched [s] made + (tilt * Y made + 0))).
  - apply expect_le; [exact Hvalid|]. intros made _. eapply Rle_trans; [right; apply (ocs_step f past made N [s])|].
    unfold inside. rewrite Hinside. cbn [sum]. rewrite Rplus_0_r. fold w (Y made).
    assert (Hnonneg : 0 <= Y made).
    { apply sum_nonneg. intros t. pose proof (Hone (degree past t)). apply Rmult_le_pos, indicator_range. lra. }
    pose proof (chance_tangent w (Y made) c). unfold unmatched. destruct (forallb _ _); simpl indicator; [|nra].
    unfold flat, tilt. lra.
  - rewrite !expect_linear, expect_const.
    replace (risk w) with (flat * (1 / w) + tilt * (c * (1 / w))) by (unfold risk, flat, tilt, c in *; field; lra). nra.
Qed.

Theorem last_step_unmatched G s l : (forall N, In N G -> NoDup N /\ (length N <= d)%nat) -> (l < degree G s)%nat ->
  expect (ocs f) [] [] G (unmatched [s]) <= risk (f l).
Proof.
  induction G as [|N past IH] using rev_ind; intros HG Hl; [now cbn in Hl|].
  rewrite degree_after in Hl. destruct (memberP s N) as [Hs|_].
  - apply (Rle_trans _ _ _ (one_more_request past N s HG Hs)), risk_falls. split; [apply Hone|].
    apply rising; [apply Hcandidate | lia].
  - apply (Rle_trans _ _ _ (stays_matched _ _ _ _ Hvalid)), IH; auto using in_or_app.
Qed.

Theorem last_step_competitive k : (1 <= k)%nat -> competitive (ocs f) k d (last_step d (f (k - 1)%nat)).
Proof.
  intros Hk. pose proof others_at_least_one. pose proof (Hone (k - 1)%nat).
  apply competitive_by_servers; [exact Hvalid | apply div_le; nra |].
  intros G s HG Hs. apply last_step_unmatched; [exact HG | lia].
Qed.

Theorem last_step_sharper k : (1 <= k)%nat -> 1 - 1 / f k <= last_step d (f (k - 1)%nat).
Proof.
  intros Hk. destruct k as [|l]; [lia|]. replace (S l - 1)%nat with l by lia.
  pose proof others_at_least_one. pose proof (Hone l). pose proof (Hone (S l)).
  pose proof (proj2 (proj2 Hcandidate) [l] Hd) as Hlevel. simpl in Hlevel.
  replace (last_step d (f l)) with (1 - 1 / (f l * (1 + (f l + 0) / (INR d - 1)))) by (unfold last_step; field; lra).
  apply complement_le. split; [lra|]. replace (f (S l)) with (f l * (f (S l) / f l * 1)) by (field; lra). nra.
Qed.
End Candidate.
