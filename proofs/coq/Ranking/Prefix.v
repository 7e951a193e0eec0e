(** How many members of a set W lie among the first m servers of a random order: mean, variance and
    Chebyshev's inequality. *)
From ExactBounds Require Export Orders.

Definition early (W : nat -> bool) (m : nat) (order : list nat) : R := INR (count W (firstn m order)).
Definition share (m n : nat) : R := INR m / INR n.

Lemma share_0 n : share 0 n = 0.
Proof. apply Rmult_0_l. Qed.

Lemma share_times m n : (m <= n)%nat -> share m n * INR n = INR m.
Proof. intros H. destruct m; [rewrite share_0; simpl; ring|]. unfold share. field. apply not_0_INR. lia. Qed.

Lemma share_bounds m n : (m <= n)%nat -> 0 <= share m n <= 1.
Proof.
  intros H. destruct m; [rewrite share_0; lra|].
  assert (0 < INR (S m) <= INR n) by (split; [apply lt_0_INR | apply le_INR]; lia).
  split; [apply le_div | apply div_le]; lra.
Qed.

Lemma over_orders_mix servers X Y Z a b c : NoDup servers -> (forall order, Z order = a * X order + b * Y order + c) ->
  over_orders servers Z = a * over_orders servers X + b * over_orders servers Y + c.
Proof.
  intros Hdistinct H. rewrite <- (over_orders_const servers c Hdistinct). unfold over_orders.
  now rewrite (mean_ext _ _ _ (fun order _ => H order)), !mean_plus, !mean_scale.
Qed.

Lemma mean_two_valued W servers (f : nat -> R) other extra : servers <> [] ->
  (forall s, In s servers -> f s = other + extra * indicator (W s)) ->
  mean f servers = other + extra * INR (count W servers) / INR (length servers).
Proof.
  intros Hsome H. rewrite (mean_ext _ _ _ H), mean_plus, mean_const, mean_scale, count_sum by easy. unfold mean. lra.
Qed.

Lemma moments W m : forall servers, NoDup servers -> (m <= length servers)%nat ->
  let n := length servers in let w := INR (count W servers) in
  over_orders servers (early W m) = share m n * w /\
  over_orders servers (fun order => early W m order * (early W m order - 1))
  = share m n * share (pred m) (pred n) * w * (w - 1).
Proof.
  induction m as [|m IH]; intros servers Hdistinct Hm n w.
  - unfold early. simpl. rewrite !over_orders_const, share_0 by easy. lra.
  - assert (Hsome : servers <> []) by (intros ->; simpl in Hm; lia). fold n in Hm.
    set (one := share m (pred n)). set (two := one * share (pred m) (pred (pred n))).
    assert (Hafter : forall s, In s servers ->
      over_orders (without s servers) (early W m) = one * (w - indicator (W s)) /\
      over_orders (without s servers) (fun order => early W m order * (early W m order - 1))
      = two * (w - indicator (W s)) * (w - indicator (W s) - 1)).
    { intros s Hs. pose proof (length_without s servers Hdistinct Hs) as Hlength.
      replace (w - _) with (INR (count W (without s servers)))
        by (unfold w; rewrite (count_without W s servers), plus_INR by easy; destruct (W s); simpl; ring).
      unfold two, one, n. rewrite Hlength. apply IH; [now apply NoDup_without | lia]. }
    assert (Hfirst : forall s rest, early W (S m) (s :: rest) = indicator (W s) + early W m rest).
    { intros s rest. unfold early. cbn [firstn]. rewrite count_cons, plus_INR. now destruct (W s). }
    assert (Hn : INR n = INR (pred n) + 1) by (rewrite <- S_INR; f_equal; lia). pose proof (pos_INR (pred n)) as Hpos.
    assert (Hone : one * INR (pred n) = INR m) by (apply share_times; lia).
    assert (Htwo : two * (INR (pred n) - 1) = one * (INR m - 1)).
    { unfold two. destruct m as [|m']; [unfold one; rewrite share_0; ring|]. rewrite S_INR. cbn [pred].
      rewrite <- (share_times m' (pred (pred n))) by lia.
      replace (INR (pred n)) with (INR (pred (pred n)) + 1) by (rewrite <- S_INR; f_equal; lia). ring. }
    rewrite !(over_orders_first servers) by easy. cbn [pred]. fold one. unfold share. rewrite S_INR. split.
    + rewrite (mean_two_valued W _ _ (one * w) (1 - one) Hsome); [fold n w; rewrite Hn, <- Hone; field; lra|].
      intros s [Hmean _]%Hafter. rewrite (over_orders_mix _ (early W m) (early W m) _ 1 0 (indicator (W s))), Hmean;
        [ring | now apply NoDup_without | intros; rewrite Hfirst; ring].
    + rewrite (mean_two_valued W _ _ (two * w * (w - 1)) (2 * (one - two) * (w - 1)) Hsome).
      * fold n w. replace ((INR m + 1) / INR n * one) with ((two * (INR (pred n) - 1) + 2 * one) / INR n)
          by (rewrite Htwo; field; lra).
        rewrite Hn. field. lra.
      * intros s [Hmean Hpairs]%Hafter.
        rewrite (over_orders_mix _ (fun order => early W m order * (early W m order - 1)) (early W m) _ 1
                                 (2 * indicator (W s)) 0), Hmean, Hpairs;
          [| now apply NoDup_without | intros; rewrite Hfirst]; destruct (W s); simpl; ring.
Qed.

Theorem variance W m servers : NoDup servers -> (m <= length servers)%nat ->
  let w := INR (count W servers) in
  over_orders servers (fun order => (early W m order - share m (length servers) * w) ^ 2) <= w.
Proof.
  intros Hdistinct Hm w. destruct (moments W m servers Hdistinct Hm) as [Hmean Hpairs]. fold w in Hmean, Hpairs.
  set (n := length servers) in *. set (centre := share m n * w) in *.
  rewrite (over_orders_mix _ (fun order => early W m order * (early W m order - 1)) (early W m) _ 1
                           (1 - 2 * centre) (centre ^ 2)), Hmean, Hpairs by (easy || intros; ring).
  pose proof (share_bounds m n Hm) as Hshare. pose proof (share_bounds (pred m) (pred n) ltac:(lia)) as Hnext.
  assert (Hfalls : share (pred m) (pred n) <= share m n).
  { destruct m as [|m]; [rewrite !share_0; lra|]. destruct n as [|n]; [lia|]. cbn [pred] in *.
    pose proof (share_times m n ltac:(lia)). pose proof (pos_INR n). apply le_div; rewrite !S_INR; lra. }
  assert (Hw : 0 <= w) by apply pos_INR. assert (0 <= centre <= w) by (unfold centre; nra).
  assert (share (pred m) (pred n) * (w - 1) <= centre) by (unfold centre; nra). unfold centre in *. nra.
Qed.
