(** The induction behind Lemma 4.2, for Algorithm 2 and the semi-OCS alike. A set A of servers stays unmatched
    with probability at most 1 / (the product of F (degree s) over A), if each request admits a linear bound. *)
From ExactBounds Require Export Expectation Hall Inequalities.

Definition unmatched (A : list nat) (made : choices) : R := indicator (forallb (free made) A).
Definition inside (A N : list nat) : list nat := filter (fun s => member s A) N.
Definition outside (A N : list nat) : list nat := filter (fun s => negb (member s A)) N.

Lemma step_unmatched alg past made N A :
  step alg past made N (unmatched A)
  = unmatched A made * (1 - sum (fun s => indicator (member s A) * alg past made N s) (filter (free made) N)).
Proof.
  assert (Htake : forall s, unmatched A (Some s :: made) = (1 - indicator (member s A)) * unmatched A made).
  { intros s. unfold unmatched. induction A as [|t A IH]; cbn [forallb]; [simpl; lra|].
    rewrite free_take, member_cons, (Nat.eqb_sym s t). destruct (t =? s), (free made t); simpl; lra. }
  unfold step. change (unmatched A (None :: made)) with (unmatched A made).
  rewrite (sum_ext _ (fun s => unmatched A made * (alg past made N s - indicator (member s A) * alg past made N s))).
  - rewrite sum_scale, sum_minus. lra.
  - intros s _. rewrite Htake. ring.
Qed.

Lemma degree_after past N s : degree (past ++ [N]) s = if member s N then S (degree past s) else degree past s.
Proof. unfold degree. rewrite count_app, count_cons. destruct (member s N); cbn; lia. Qed.

Lemma product_after (F : nat -> R) past N A : NoDup N -> NoDup A -> (forall s, In s A -> 0 < F (degree past s)) ->
  product (fun s => F (degree (past ++ [N]) s)) A
  = product (fun s => F (degree past s)) A * product (fun s => F (S (degree past s)) / F (degree past s)) (inside A N).
Proof.
  intros HN HA Hpos. unfold inside. rewrite (product_permutation _ _ _ (common_part A N HA HN)). clear HA.
  induction A as [|s A IH]; simpl in *; [ring|]. rewrite IH, degree_after by auto.
  specialize (Hpos s (or_introl eq_refl)). destruct (member s N); cbn [product]; field; lra.
Qed.

Lemma step_at_most alg past made N A : valid alg -> step alg past made N (unmatched A) <= unmatched A made.
Proof.
  intros Hvalid. rewrite step_unmatched. pose proof (indicator_range (forallb (free made) A)). unfold unmatched.
  enough (0 <= sum (fun s => indicator (member s A) * alg past made N s) (filter (free made) N)) by nra.
  apply sum_nonneg. intros s. apply Rmult_le_pos; [apply indicator_range | apply Hvalid].
Qed.

Lemma stays_matched alg past N A : valid alg ->
  expect alg [] [] (past ++ [N]) (unmatched A) <= expect alg [] [] past (unmatched A).
Proof. intros Hvalid. rewrite expect_app. apply expect_le; [easy|]. intros made _. now apply step_at_most. Qed.

(** Multiply by the weight of s and sum. The optimum is at most the total weight. *)
Theorem competitive_by_servers alg k d risk : valid alg -> risk <= 1 ->
  (forall G s, (forall N, In N G -> NoDup N /\ (length N <= d)%nat) -> (k <= degree G s)%nat ->
               expect alg [] [] G (unmatched [s]) <= risk) ->
  competitive alg k d (1 - risk).
Proof.
  intros Hvalid Hrisk Heach n G weight Hbounded Hweight.
  destruct (optimum_range k d n G weight Hbounded Hweight) as [_ Hoptimum].
  destruct Hbounded as (_ & Hdegree & Hrequests). apply Rle_trans with ((1 - risk) * sum weight (seq 0 n)); [nra|].
  set (matched s made := -1 * unmatched [s] made + 1).
  apply Rle_trans with (expect alg [] [] G (fun made => sum (fun s => weight s * matched s made) (seq 0 n))).
  - rewrite expect_sum, <- sum_scale. apply sum_le. intros s [_ Hs%Hdegree]%in_seq.
    unfold matched. rewrite expect_linear, expect_const. specialize (Hweight s).
    enough (expect alg [] [] G (unmatched [s]) <= risk) by nra. apply Heach, Hs. intros N (? & ? & _)%Hrequests. auto.
  - apply expect_le; [exact Hvalid|]. intros made _.
    rewrite (sum_ext _ (fun s => indicator (member s (taken made)) * weight s)), <- sum_filter.
    + apply sum_incl; auto using NoDup_filter, seq_NoDup. now intros s [_ Hs%member_In]%filter_In.
    + intros s _. unfold matched, unmatched, free. cbn [forallb]. destruct (member s (taken made)); simpl; ring.
Qed.

Section Induction.
Variables (alg : algorithm) (F : nat -> R) (d : nat).

(** After the request N, the chance that A is unmatched is at most a mix of the indicators before it, of A and
    of A with one more neighbour. The same mix of their bounds must give the new bound. *)
Definition linear_bound (past : instance) (N A : list nat) : Prop :=
  exists (a : R) (b : nat -> R), 0 <= a /\ (forall s, 0 <= b s) /\
    (forall made, step alg past made N (unmatched A)
                  <= a * unmatched A made + sum (fun s => b s * unmatched (s :: A) made) (outside A N)) /\
    (a + sum (fun s => b s / F (degree past s)) (outside A N))
    * product (fun s => F (S (degree past s)) / F (degree past s)) (inside A N) <= 1.

Hypothesis Hvalid : valid alg.
Hypothesis Hstart : F 0 = 1.
Hypothesis Hrising : forall l, F l <= F (S l).
Hypothesis Hlinear : forall past N A, (length N <= d)%nat -> linear_bound past N A.

Lemma rising l l' : (l <= l')%nat -> F l <= F l'.
Proof. clear -Hrising. induction 1 as [|l' _ IH]; [|specialize (Hrising l')]; lra. Qed.

Lemma at_least_one l : 1 <= F l.
Proof. rewrite <- Hstart. apply rising, Nat.le_0_l. Qed.

Let Hpos l : 0 < F l := Rlt_le_trans _ _ _ Rlt_0_1 (at_least_one l).

Theorem product_bound G : (forall N, In N G -> NoDup N /\ (length N <= d)%nat) -> forall A, NoDup A ->
  expect alg [] [] G (unmatched A) <= 1 / product (fun s => F (degree G s)) A.
Proof.
  induction G as [|N past IH] using rev_ind; intros HG A HA.
  - change (fun s => F (degree [] s)) with (fun _ : nat => F 0). rewrite Hstart.
    replace (product _ A) with 1 by (clear; induction A; simpl; lra).
    pose proof (indicator_range (forallb (free []) A)). simpl. unfold unmatched. lra.
  - destruct (HG N) as [HN Hlength]; [apply in_elt|].
    specialize (IH (fun M HM => HG M (in_or_app _ _ _ (or_introl HM)))).
    destruct (Hlinear past N A Hlength) as (a & b & Ha & Hb & Hstep & Hmix).
    rewrite expect_app, product_after by auto.
    eapply Rle_trans; [apply expect_le; [exact Hvalid | intros made _; apply Hstep]|].
    rewrite expect_linear, (expect_sum _ _ _ _ b (fun s => unmatched (s :: A))).
    set (before := product _ A). set (growth := product _ (inside A N)) in *.
    assert (Hbefore : 0 < before) by now apply product_pos.
    assert (Hgrowth : 0 < growth) by (apply product_pos; auto using Rdiv_lt_0_compat).
    apply Rle_trans with (a * (1 / before) + sum (fun s => b s / F (degree past s) / before) (outside A N)).
    + apply Rplus_le_compat; [apply Rmult_le_compat_l; [exact Ha | now apply IH]|].
      apply sum_le. intros s [_ Hs]%filter_In. pose proof (Hpos (degree past s)).
      assert (Hmore : NoDup (s :: A)) by (constructor; [now destruct (memberP s A) | exact HA]).
      eapply Rle_trans; [apply Rmult_le_compat_l, IH, Hmore; apply Hb|]. simpl. fold before. right. field. lra.
    + rewrite sum_div. apply le_div; [nra|]. eapply Rle_trans, Hmix. right. field. lra.
Qed.

Theorem product_bound_competitive k : competitive alg k d (1 - 1 / F k).
Proof.
  pose proof (at_least_one k). apply competitive_by_servers; [exact Hvalid | apply div_le; lra |].
  intros G s HG Hs%rising. eapply Rle_trans; [apply product_bound; [exact HG | now repeat constructor]|].
  pose proof (complement_le _ _ (conj (Hpos k) Hs)). simpl. rewrite Rmult_1_r. lra.
Qed.
End Induction.
