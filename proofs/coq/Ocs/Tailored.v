(** A certified rule keeps the invariant of Lemma 4.2 with q in place of 1 / f. Given that a set A is free, (B) bounds
    its chance to survive a request by a mix of the indicators of A and of A with one more neighbour. The invariant
    bounds their expectations, and (C) turns the mix into the invariant after the request. *)
From ExactBounds Require Export Census.

Section Rule.
Variables (d : nat) (q : nat -> R) (y : rule).
Hypothesis Hd : (0 < d)%nat.
Hypothesis Hcertified : certified d q y.

Let Hq : forall l, (l <= d)%nat -> 0 < q l <= 1 := proj1 (proj2 Hcertified).

Section Request.
Variables (past : instance) (N : list nat).
Hypothesis Hlength : (length N <= d)%nat.
Let imaginary := (d - length (below_level d past N))%nat.
Let n := census_of d past imaginary N.
Let a made := census_of d past imaginary (filter (free made) N).
Let share made l := y n (a made) l / at_level (a made) l.

Lemma type_is_full : list_sum n = d.
Proof.
  unfold n. rewrite census_total by easy. pose proof (count_negb (fun s => degree past s <? d) N).
  unfold imaginary, below_level, count in *. lia.
Qed.

Let Htype := proj2 (proj2 Hcertified) n (census_length _ _ _ _) type_is_full.

Lemma free_within_type made : Forall2 le (a made) n.
Proof. apply census_le; auto using count_filter_le. Qed.

Lemma share_nonneg made l : 0 <= share made l.
Proof.
  destruct (proj1 Htype _ (free_within_type made)) as [Hy _]. specialize (Hy l). unfold share, at_level.
  destruct (pos_INR (nth l (a made) O)) as [| <-]; [apply le_div | unfold Rdiv; rewrite Rinv_0]; lra.
Qed.

Lemma promised_by_level made s : promised d y past made N s = by_level d past (share made) s.
Proof.
  unfold promised, by_level, share. rewrite (proj2 (Nat.leb_le _ _) Hlength). fold imaginary n (a made).
  destruct (Nat.ltb_spec (degree past s) d); simpl; [ring|]. unfold a at 2. rewrite census_beyond by easy.
  unfold Rdiv at 1. rewrite Rinv_0. ring.
Qed.

Lemma promise_is_possible made :
  (forall s, 0 <= promised d y past made N s) /\ sum (promised d y past made N) (filter (free made) N) <= 1.
Proof.
  split; [intros s; rewrite promised_by_level; apply Rmult_le_pos, share_nonneg; apply indicator_range|].
  destruct (proj1 Htype _ (free_within_type made)) as [Hy Htotal].
  rewrite (sum_ext _ _ _ (fun s _ => promised_by_level made s)).
  pose proof (census_sum d past Hd (share made) imaginary (filter (free made) N)) as Hsum. fold (a made) in Hsum.
  pose proof (Rmult_le_pos _ _ (share_nonneg made O) (pos_INR imaginary)).
  enough (sum (fun l => share made l * at_level (a made) l) (seq 0 d) <= sum (y n (a made)) (seq 0 d)) by lra.
  apply sum_le. intros l _. specialize (Hy l). unfold share.
  destruct (Req_dec (at_level (a made) l) 0) as [->|]; [lra | right; now field].
Qed.

Variables (alg : algorithm) (A : list nat).
Hypothesis Hvalid : valid alg.
Hypothesis Hkeeps : forall made s, promised d y past made N s <= alg past made N s.
Let t := census_of d past 0 (inside A N).

Lemma survival_bound alpha beta made : (forall l, 0 <= beta l) ->
  (forall a, Forall2 le t a -> Forall2 le a n -> condition_B d y n t a alpha beta) ->
  step alg past made N (unmatched A) <= (alpha + beta O * INR imaginary) * unmatched A made
                                        + sum (fun s => by_level d past beta s * unmatched (s :: A) made) (outside A N).
Proof.
  intros Hbeta HB. rewrite step_unmatched. unfold unmatched. cbn [forallb]. destruct (forallb (free made) A) eqn:Hall.
  2: { rewrite (sum_ext _ (fun _ => 0) (outside A N)), sum_const; [simpl; lra|]. intros s _. rewrite andb_false_r.
       simpl. ring. }
  assert (Hinside : inside A (filter (free made) N) = inside A N).
  { unfold inside. clear -Hall. induction N as [|s rest IH]; [easy|]. simpl. rewrite <- IH.
    destruct (free made s) eqn:Hfree; [easy|]. destruct (memberP s A) as [Hs|]; [|easy].
    rewrite (proj1 (forallb_forall _ A) Hall s Hs) in Hfree. discriminate. }
  assert (Hwithin : Forall2 le t (a made)).
  { unfold t. rewrite <- Hinside. apply census_le; try lia. intros p. apply count_filter_le. }
  specialize (HB _ Hwithin (free_within_type made)). unfold condition_B in HB.
  rewrite (sum_ext _ (fun l => share made l * at_level t l)) in HB by (intros; unfold share, Rdiv; ring).
  unfold t, a in HB. rewrite <- Hinside, census_difference, census_sum in HB by easy.
  assert (Htaken : sum (by_level d past (share made)) (inside A (filter (free made) N))
                   <= sum (fun s => indicator (member s A) * alg past made N s) (filter (free made) N)).
  { rewrite <- sum_filter. apply sum_le. intros s _. rewrite <- promised_by_level. apply Hkeeps. }
  replace (sum _ (outside A N)) with (sum (by_level d past beta) (outside A (filter (free made) N)));
    [simpl in *; lra|].
  unfold outside. rewrite !sum_filter. apply sum_ext. intros s _. rewrite andb_true_r. ring.
Qed.

Hypothesis HN : NoDup N.
Hypothesis HA : NoDup A.
Hypothesis Hlow : forall s, In s A -> (degree past s < d)%nat.
Hypothesis Hbefore : forall B, NoDup B -> (forall s, In s B -> (degree past s < d)%nat) ->
  expect alg [] [] past (unmatched B) <= product (fun s => q (degree past s)) B.

Lemma inside_is_low s : In s (inside A N) -> (degree past s < d)%nat.
Proof. intros [_ Hs%member_In]%filter_In. auto. Qed.

Lemma set_is_needed : inside A N <> [] -> length A = 1%nat \/ (forall s, In s A -> degree (past ++ [N]) s < d)%nat ->
  needed d t.
Proof.
  intros Hsome Hcase. unfold needed, t. rewrite census_total, census_entry by lia.
  rewrite (count_ext _ (fun _ => true)), count_const by (intros s Hs; now apply Nat.ltb_lt, inside_is_low).
  assert (length (inside A N) <> O) by now rewrite length_zero_iff_nil. destruct Hcase as [Hsingle|Hstays].
  - enough (length (inside A N) <= length A)%nat by lia. apply NoDup_incl_length; [now apply NoDup_filter|].
    now intros s [_ Hs%member_In]%filter_In.
  - rewrite count_none; [destruct (d - 1 =? 0); lia|]. intros s [Hs%member_In HsA%member_In%Hstays]%filter_In.
    rewrite degree_after, Hs in HsA. apply Nat.eqb_neq. lia.
Qed.

Lemma invariant_step : length A = 1%nat \/ (forall s, In s A -> degree (past ++ [N]) s < d)%nat ->
  expect alg [] [] (past ++ [N]) (unmatched A) <= product (fun s => q (degree (past ++ [N]) s)) A.
Proof.
  intros Hcase. assert (Hpos : forall s, In s A -> 0 < q (degree past s)) by (intros s Hs%Hlow; apply Hq; lia).
  rewrite product_after by easy. pose proof (Hbefore A HA Hlow) as Hown. set (before := product _ A) in *.
  destruct (list_eq_dec Nat.eq_dec (inside A N) []) as [->|Hsome].
  { pose proof (stays_matched alg past N A Hvalid). simpl. lra. }
  assert (Hnonneg : 0 <= before).
  { unfold before. clear -Hpos. induction A as [|s rest IH]; simpl in *; [lra|]. apply Rmult_le_pos; auto using Rlt_le.
    }
  destruct (proj2 Htype t) as (alpha & beta & Halpha & Hbeta & HB & HC); [|now apply set_is_needed|].
  { apply census_le; try lia. intros p. apply count_filter_le. }
  unfold condition_C, n, t in HC. rewrite census_difference, census_product, (proj1 Hcertified) in HC
    by auto using inside_is_low.
  eapply Rle_trans, Rmult_le_compat_l, HC; [|exact Hnonneg]. rewrite expect_app.
  eapply Rle_trans; [apply expect_le; [exact Hvalid | intros made _; now apply (survival_bound alpha beta)]|].
  rewrite expect_linear, (expect_sum _ _ _ _ _ (fun s => unmatched (s :: A))).
  pose proof (Rmult_le_pos _ _ (Hbeta O) (pos_INR imaginary)).
  enough (sum (fun s => by_level d past beta s * expect alg [] [] past (unmatched (s :: A))) (outside A N)
          <= before * sum (by_level d past (fun l => beta l * q l)) (outside A N)) by nra.
  rewrite <- sum_scale. apply sum_le. intros s [_ Hs]%filter_In. unfold by_level.
  destruct (Nat.ltb_spec (degree past s) d); simpl indicator; [|lra]. specialize (Hbeta (degree past s)).
  enough (expect alg [] [] past (unmatched (s :: A)) <= q (degree past s) * before) by nra.
  apply (Hbefore (s :: A)); [constructor; [now destruct (memberP s A) | exact HA] | intros u [<-|]; auto].
Qed.
End Request.

Section Algorithm.
Variable alg : algorithm.
Hypothesis Hvalid : valid alg.
Hypothesis Hkeeps : forall past made N s, promised d y past made N s <= alg past made N s.

Theorem tailored_invariant G : (forall N, In N G -> NoDup N /\ (length N <= d)%nat) ->
  (forall A, NoDup A -> (forall s, In s A -> (degree G s < d)%nat) ->
             expect alg [] [] G (unmatched A) <= product (fun s => q (degree G s)) A) /\
  forall s, (d <= degree G s)%nat -> expect alg [] [] G (unmatched [s]) <= q d.
Proof.
  induction G as [|N past IH] using rev_ind; intros HG.
  - split; [intros A _ _ | cbn; lia]. change (fun s => q (degree [] s)) with (fun _ : nat => q O).
    rewrite (proj1 Hcertified). replace (product _ A) with 1 by (clear; induction A; simpl; lra). apply indicator_range.
  - destruct (HG N) as [HN Hlength]; [apply in_elt|]. destruct IH as [Hsets Hdone]; [auto using in_or_app|]. split.
    + intros A HA Hlow. apply invariant_step; auto. intros s Hs%Hlow. rewrite degree_after in Hs.
      destruct (member s N); lia.
    + intros s Hs. destruct (le_lt_dec d (degree past s)) as [Hold|Hnew].
      { now apply (Rle_trans _ _ _ (stays_matched _ _ _ _ Hvalid)), Hdone. }
      replace (q d) with (product (fun s => q (degree (past ++ [N]) s)) [s]).
      * apply invariant_step; auto; [now repeat constructor | now intros u [<-|[]]].
      * simpl. rewrite Rmult_1_r. f_equal. rewrite degree_after in *. destruct (member s N); lia.
Qed.

Theorem promise_competitive : competitive alg d d (1 - q d).
Proof. apply competitive_by_servers; [exact Hvalid | now apply Hq | intros G s HG; now apply tailored_invariant]. Qed.
End Algorithm.

Lemma promised_valid : valid (promised d y).
Proof.
  intros past made N. destruct (le_lt_dec (length N) d) as [|Hlong%Nat.leb_gt]; [now apply promise_is_possible|].
  unfold promised. rewrite Hlong, sum_const. split; intros; lra.
Qed.

Lemma tailored_keeps_promise past made N :
  (forall s, promised d y past made N s <= tailored d y past made N s) /\
  sum (tailored d y past made N) (filter (free made) N) <= 1.
Proof.
  destruct (promised_valid past made N) as [_ Htotal]. unfold tailored. cbv zeta.
  set (favoured := fun t : nat => indicator _).
  destruct (proportional favoured (filter (free made) N) (fun s => proj1 (indicator_range _))) as [Heach Hall]. split.
  - intros s. specialize (Heach s). unfold favoured at 1 in Heach. nra.
  - rewrite sum_plus, sum_scale. unfold favoured at 1 in Hall.
    change (fun s => promised d y past made N s) with (promised d y past made N). nra.
Qed.

Theorem tailored_competitive : valid (tailored d y) /\ competitive (tailored d y) d d (1 - q d).
Proof.
  enough (Hvalid : valid (tailored d y)).
  { split; [|apply promise_competitive; [|intros; apply tailored_keeps_promise]]; exact Hvalid. }
  intros past made N. split; [intros s|apply tailored_keeps_promise].
  eapply Rle_trans; [apply promised_valid | apply tailored_keeps_promise].
Qed.
End Rule.
