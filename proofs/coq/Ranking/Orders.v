(** A uniformly random order: its first server is uniform, and the rest is a uniformly random order. *)
From ExactBounds Require Export Hall.

Definition over_orders (servers : list nat) (X : list nat -> R) : R := mean X (orders (length servers) servers).

Theorem orders_are_permutations n : forall servers order, NoDup servers -> length servers = n ->
  In order (orders n servers) <-> Permutation servers order.
Proof.
  induction n as [|n IH]; intros servers order Hdistinct Hlength; simpl.
  - destruct servers; [|easy]. split; [now intros [<-|[]] | intros ->%Permutation_nil; auto].
  - assert (Hrest : forall s rest, In s servers ->
                    In rest (orders n (without s servers)) <-> Permutation (without s servers) rest).
    { intros s rest Hs. apply IH; [now apply NoDup_without|]. rewrite (length_without s) in Hlength; auto. }
    rewrite in_flat_map. split.
    + intros (s & Hs & (rest & <- & H)%in_map_iff). rewrite (to_front s servers) by easy. now apply perm_skip, Hrest.
    + intros Hperm. destruct order as [|s rest]; [now rewrite Hperm in Hlength|].
      assert (Hs : In s servers) by (rewrite Hperm; now left).
      exists s. split; [exact Hs|]. apply in_map, Hrest; [exact Hs|].
      apply Permutation_cons_inv with s. now rewrite <- to_front.
Qed.

Lemma sum_orders X n servers :
  sum X (orders (S n) servers) = sum (fun s => sum (fun rest => X (s :: rest)) (orders n (without s servers))) servers.
Proof. simpl. rewrite sum_flat_map. apply sum_ext. intros s _. apply sum_map. Qed.

Theorem number_of_orders n : forall servers, NoDup servers -> length servers = n ->
  INR (length (orders n servers)) = INR (fact n).
Proof.
  induction n as [|n IH]; intros servers Hdistinct Hlength; [reflexivity|].
  rewrite <- (Rmult_1_r (INR (length _))), <- sum_const, sum_orders, (sum_ext _ (fun _ => INR (fact n))).
  - now rewrite sum_const, Hlength, fact_simpl, mult_INR.
  - intros s Hs. rewrite sum_const, IH; [ring | now apply NoDup_without |].
    rewrite (length_without s) in Hlength; auto.
Qed.

Lemma over_orders_first servers X : NoDup servers -> servers <> [] ->
  over_orders servers X = mean (fun s => over_orders (without s servers) (fun rest => X (s :: rest))) servers.
Proof.
  intros Hdistinct Hsome. unfold over_orders, mean. rewrite number_of_orders by easy.
  destruct (length servers) as [|n] eqn:Hlength; [now destruct servers|].
  rewrite sum_orders, <- !sum_div. apply sum_ext. intros s Hs.
  assert (Hrest : length (without s servers) = n) by (rewrite (length_without s) in Hlength; auto).
  rewrite Hrest, number_of_orders, fact_simpl, mult_INR by auto using NoDup_without.
  field. split; [apply INR_fact_neq_0 | now apply not_0_INR].
Qed.

Lemma over_orders_le servers X Y : NoDup servers -> (forall order, Permutation servers order -> X order <= Y order) ->
  over_orders servers X <= over_orders servers Y.
Proof. intros Hdistinct H. apply mean_le. intros order Horder%orders_are_permutations; auto. Qed.

Lemma over_orders_const servers c : NoDup servers -> over_orders servers (fun _ => c) = c.
Proof.
  intros Hdistinct. apply mean_const. intros Hempty.
  apply (INR_fact_neq_0 (length servers)). now rewrite <- (number_of_orders _ servers), Hempty.
Qed.

Lemma over_orders_shift servers c X : NoDup servers ->
  over_orders servers (fun order => c + X order) = c + over_orders servers X.
Proof. intros Hdistinct. unfold over_orders. rewrite mean_plus. f_equal. now apply over_orders_const. Qed.

Lemma ranking_ratio_eq k d n G : (0 < d <= k)%nat -> bounded k d n G ->
  ranking_ratio n G = over_orders (seq 0 n) (fun order => INR (length (ranking order G))) / INR n.
Proof. intros Hdk Hbounded. unfold ranking_ratio, over_orders. now rewrite seq_length, (optimum_is_all k d n). Qed.
