(** Theorems 3.1 and E.1. Each early request sees a server of its own and all the shared servers, which no later
    request sees. Let the servers arrive by rank. With a shared servers to come and x early requests free, at
    least [lost a x] shared servers stay unmatched in expectation. *)
From ExactBounds Require Import Inequalities Orders ServerArrival.

Definition lost (a x : nat) : R := INR a * (INR a / (INR a + 1)) ^ x.

(** The next of these a + x servers is a shared one, or the own server of a free request. Either takes a request. *)
Lemma lost_step a x :
  (INR (S a) + INR (S x)) * lost (S a) (S x) <= INR (S a) * lost a x + INR (S x) * lost (S a) x.
Proof.
  unfold lost. replace (INR a) with (INR (S a) - 1) by (rewrite S_INR; ring).
  assert (HA : 1 <= INR (S a)) by (apply (INR_ge 1); lia). set (A := INR (S a)) in *.
  replace ((A - 1) / (A - 1 + 1)) with ((1 - 1 / A ^ 2) * (A / (A + 1))) by (field; lra).
  rewrite S_INR, Rpow_mult_distr, <- (tech_pow_Rmult (A / (A + 1))).
  assert (Hpower : 0 <= (A / (A + 1)) ^ x) by (apply pow_le, le_div; lra).
  assert (Hbernoulli : 1 - INR x * (1 / A ^ 2) <= (1 - 1 / A ^ 2) ^ x) by (apply bernoulli, div_le; nra).
  set (power := (A / (A + 1)) ^ x) in *. set (shrink := (1 - 1 / A ^ 2) ^ x) in *.
  assert (Hspare : 0 <= INR x / (A ^ 2 * (A + 1))) by (pose proof (pos_INR x); apply le_div; nra).
  set (gap := (A - 1) * (shrink - (1 - INR x * (1 / A ^ 2))) + INR x / (A ^ 2 * (A + 1))).
  assert (Hgap : 0 <= A * power * gap) by (apply Rmult_le_pos; unfold gap; nra).
  match goal with |- ?left <= ?right => replace right with (left + A * power * gap) by (unfold gap; field; lra) end.
  lra.
Qed.

Section Arrivals.
Variable shared : list nat.
Let is_shared s := member s shared.

Definition requests (own : list nat) (late : instance) : instance := map (fun s => s :: shared) own ++ late.
Definition apart (own : list nat) (late : instance) : Prop :=
  forall s, In s shared -> ~ In s own /\ existsb (member s) late = false.

Lemma drop_keeps_apart s t late : existsb (member t) late = false -> existsb (member t) (drop_earliest s late) = false.
Proof.
  induction late as [|N late IH]; simpl; [easy|]. intros [HN Hlate]%orb_false_elim.
  destruct (member s N); simpl; [easy | now rewrite HN, IH].
Qed.

Lemma drop_unshared s own late : member s shared = false -> NoDup own ->
  drop_earliest s (requests own late)
  = requests (without s own) (if member s own then late else drop_earliest s late).
Proof.
  intros Hs. unfold requests. induction 1 as [|t own Hnew _ IH]; [easy|]. simpl.
  rewrite Hs, orb_false_r, (Nat.eqb_sym t s). destruct (Nat.eqb_spec s t) as [->|]; simpl.
  - now rewrite without_absent.
  - now rewrite IH.
Qed.

Lemma by_server_length s rest G :
  INR (length (by_server (s :: rest) G))
  = indicator (existsb (member s) G) + INR (length (by_server rest (drop_earliest s G))).
Proof.
  simpl. destruct (existsb (member s) G) eqn:Hseen; [cbn [length indicator]; rewrite S_INR; ring|].
  replace (drop_earliest s G) with G; [simpl; ring|].
  induction G as [|N G IH]; [easy|]. apply orb_false_elim in Hseen as [HN HG]. simpl. now rewrite HN, <- IH.
Qed.

(** What is still lost once a shared server has arrived. With no free request it is lost itself. *)
Definition after_shared (a x : nat) : R := match x with O => lost (pred a) 0 + 1 | S y => lost (pred a) y end.

Lemma lost_recursion a x : INR a * (lost a x - after_shared a x) + INR x * (lost a x - lost a (pred x)) <= 0.
Proof.
  destruct a as [|a], x as [|x]; cbn [pred after_shared].
  - simpl. lra.
  - unfold lost. simpl. lra.
  - unfold lost. rewrite S_INR. simpl. lra.
  - pose proof (lost_step a x). lra.
Qed.

Definition bound_holds (servers : list nat) : Prop :=
  forall own late, NoDup own -> incl own servers -> apart own late ->
  over_orders servers (fun order => INR (length (by_server order (requests own late))))
  <= INR (length servers) - lost (count is_shared servers) (length own).

Lemma one_arrival servers s own late : NoDup servers -> In s servers -> bound_holds (without s servers) ->
  NoDup own -> incl own servers -> apart own late ->
  let a := count is_shared servers in let x := length own in
  over_orders (without s servers) (fun rest => INR (length (by_server (s :: rest) (requests own late))))
  <= INR (length servers) - lost a x + ((lost a x - after_shared a x) * indicator (is_shared s)
                                        + (lost a x - lost a (pred x)) * indicator (member s own)).
Proof.
  intros Hdistinct Hs IH Hown Hincl Hapart a x.
  unfold over_orders. rewrite (mean_ext _ _ _ (fun rest _ => by_server_length s rest _)).
  fold (over_orders (without s servers)
          (fun rest => indicator (existsb (member s) (requests own late))
                       + INR (length (by_server rest (drop_earliest s (requests own late)))))).
  rewrite over_orders_shift, (length_without s servers), S_INR by auto using NoDup_without.
  pose proof (indicator_range (existsb (member s) (requests own late))) as Hone.
  unfold a. rewrite (count_without is_shared s servers) by easy.
  destruct (is_shared s) eqn:Hshared; cbn [Nat.b2n Nat.add indicator].
  - (* A shared server takes the first early request, if one is left. *)
    destruct (Hapart s (proj1 (member_In _ _) Hshared)) as [Hnot_own Hunseen].
    destruct (memberP s own) as [|_]; [easy|]. destruct own as [|t own]; unfold x; cbn [length after_shared pred].
    + change (requests [] late) with late. rewrite Hunseen.
      assert (Hrest : apart [] (drop_earliest s late)).
      { intros u [? ?]%Hapart. auto using drop_keeps_apart. }
      apply IH in Hrest; [|constructor|easy]. cbn [length indicator] in *. unfold requests in Hrest.
      simpl app in Hrest. lra.
    + replace (drop_earliest s _) with (requests own late)
        by (simpl; unfold is_shared in Hshared; now rewrite Hshared, orb_true_r).
      apply NoDup_cons_iff in Hown as [_ Hown]. specialize (IH own late Hown).
      lapply IH; [intros IH'; lapply IH'; [cbn [indicator]; lra|]|].
      * intros u [? ?]%Hapart. simpl in *. tauto.
      * intros u Hu. apply In_without. split; [apply Hincl; now right | intros ->; apply Hnot_own; now right].
  - (* Any other server takes its own request if that is free, and otherwise at most a late one. *)
    rewrite drop_unshared by easy.
    assert (Hrest : apart (without s own) (if member s own then late else drop_earliest s late)).
    { intros u [? ?]%Hapart. rewrite In_without. destruct (member s own); intuition auto using drop_keeps_apart. }
    apply IH in Hrest; [|now apply NoDup_without | intros u; rewrite !In_without; intuition].
    unfold x. destruct (memberP s own) as [Hin|Hout]; cbn [indicator].
    + rewrite (length_without s own) by easy. cbn [pred]. lra.
    + rewrite (without_absent s own Hout) in *. lra.
Qed.

Lemma all_arrivals n : forall servers, length servers = n -> NoDup servers -> bound_holds servers.
Proof.
  induction n as [|n IH]; intros servers Hlength Hdistinct own late Hown Hincl Hapart.
  - destruct servers; [|easy]. unfold over_orders, mean, lost. simpl. lra.
  - assert (Hsome : servers <> []) by now intros ->.
    rewrite over_orders_first by easy. eapply Rle_trans.
    + apply mean_le. intros s Hs. apply one_arrival; auto. apply IH; [|now apply NoDup_without].
      rewrite (length_without s) in Hlength; auto.
    + apply length_pos in Hsome. apply div_le; [exact Hsome|].
      rewrite sum_plus, sum_const, sum_plus, !sum_scale, <- !count_sum, (count_members own) by easy.
      pose proof (lost_recursion (count is_shared servers) (length own)).
      change (fun s => is_shared s) with is_shared. lra.
Qed.
End Arrivals.

(** The own servers are 0 .. k - 1, and the shared ones follow. *)
Definition general (k d : nat) (late : instance) : instance := requests (seq k (d - 1)) (seq 0 k) late.

Section Instance.
Variables (k d : nat) (late : instance).
Hypothesis Hdk : (2 <= d <= k)%nat.
Hypothesis Hlate : forall N, In N late -> NoDup N /\ (length N <= d)%nat /\ forall s, In s N -> (s < k)%nat.
Hypothesis Hlate_degree : forall s, (s < k)%nat -> degree late s = (k - 1)%nat.

Lemma late_avoids_shared s N : (k <= s)%nat -> In N late -> member s N = false.
Proof. intros Hs (_ & _ & Hrange)%Hlate. destruct (memberP s N) as [H%Hrange|]; [lia | easy]. Qed.

Lemma general_degree s : (s < k + (d - 1))%nat -> degree (general k d late) s = k.
Proof.
  intros Hs. unfold degree, general, requests. rewrite count_app, count_map. cbn [member existsb].
  fold (member s (seq k (d - 1))). destruct (memberP s (seq k (d - 1))) as [Hin|Hout]; rewrite in_seq in *.
  - rewrite (count_ext _ (fun _ => true)), count_const, seq_length by auto using orb_true_r.
    rewrite count_none; [lia|]. intros N. apply late_avoids_shared. lia.
  - rewrite (count_ext _ (Nat.eqb s)), count_eqb by auto using orb_false_r, seq_NoDup.
    fold (degree late s). rewrite Hlate_degree, (proj2 (member_In _ _)) by (rewrite ?in_seq; lia). simpl. lia.
Qed.

Lemma general_bounded : bounded k d (k + (d - 1)) (general k d late).
Proof.
  split; [lia | split]; [intros s Hs; now rewrite general_degree|].
  intros N [(s & <- & Hs%in_seq)%in_map_iff|(? & ? & Hrange)%Hlate]%in_app_or; repeat split; auto.
  - constructor; [rewrite in_seq; lia | apply seq_NoDup].
  - simpl. rewrite seq_length. lia.
  - intros t [<-|Ht%in_seq]; lia.
  - intros t Ht%Hrange. lia.
Qed.

Lemma general_ratio : ranking_ratio (k + (d - 1)) (general k d late) <= gamma k d.
Proof.
  rewrite (ranking_ratio_eq k d) by (apply general_bounded || lia). set (n := (k + (d - 1))%nat).
  apply div_le; [apply lt_0_INR; lia|].
  apply Rle_trans with (over_orders (seq 0 n) (fun order => INR (length (by_server order (general k d late))))).
  { apply over_orders_le; [apply seq_NoDup|]. intros order Hperm.
    rewrite servers_may_arrive; [lra | rewrite <- Hperm; apply seq_NoDup]. }
  eapply Rle_trans; [apply (all_arrivals _ _ _ eq_refl); try apply seq_NoDup|].
  - intros s. rewrite !in_seq. lia.
  - intros s Hs%in_seq. split; [rewrite in_seq; lia|]. apply not_true_is_false.
    intros (N & HN & Hseen)%existsb_exists. now rewrite late_avoids_shared in Hseen.
  - rewrite count_members; try apply seq_NoDup; [|intros s; rewrite !in_seq; lia].
    unfold lost, gamma, n. rewrite !seq_length, plus_INR, minus_INR by lia.
    destruct Hdk as [Hd%INR_ge Hk%le_INR]. simpl in *.
    replace ((INR d - 1) / (INR d - 1 + 1)) with (1 - 1 / INR d) by (field; lra). right. field. lra.
Qed.
End Instance.

Theorem regular_at_most_gamma d : (2 <= d)%nat -> exists n G, regular d n G /\ ranking_ratio n G <= gamma d d.
Proof.
  intros Hd. set (late := repeat (seq 0 d) (d - 1)).
  assert (Hlate : forall N, In N late -> NoDup N /\ (length N <= d)%nat /\ forall s, In s N -> (s < d)%nat).
  { intros N ->%repeat_spec. rewrite seq_length. repeat split; auto using seq_NoDup. now intros s H%in_seq. }
  assert (Hdegree : forall s, (s < d)%nat -> degree late s = (d - 1)%nat).
  { intros s Hs. unfold degree, late. rewrite count_repeat, (proj2 (member_In _ _)); [easy | apply in_seq; lia]. }
  exists (d + (d - 1))%nat, (general d d late). split; [split; [|split] | apply general_ratio; auto].
  - apply general_bounded; auto.
  - apply general_degree; auto.
  - intros N [(s & <- & _)%in_map_iff| ->%repeat_spec]%in_app_or; simpl; rewrite seq_length; lia.
Qed.

(** Any late requests will do, the paper's among them. Here each sees one server. *)
Theorem bounded_at_most_gamma k d : (2 <= d <= k)%nat -> exists n G, bounded k d n G /\ ranking_ratio n G <= gamma k d.
Proof.
  intros Hdk. set (late := concat (repeat (map (fun s => [s]) (seq 0 k)) (k - 1))).
  assert (Hlate : forall N, In N late -> NoDup N /\ (length N <= d)%nat /\ forall s, In s N -> (s < k)%nat).
  { intros N (round & ->%repeat_spec & (s & <- & Hs%in_seq)%in_map_iff)%in_concat.
    repeat split; [now repeat constructor | simpl; lia | now intros t [<-|[]]]. }
  assert (Hdegree : forall s, (s < k)%nat -> degree late s = (k - 1)%nat).
  { intros s Hs. unfold degree, late. clear Hlate late. induction (k - 1)%nat as [|rounds IH]; [easy|]. simpl.
    rewrite count_app, IH, count_map, (count_ext _ (Nat.eqb s)), count_eqb
      by (apply seq_NoDup || intros; apply orb_false_r).
    rewrite (proj2 (member_In _ _)); [easy | apply in_seq; lia]. }
  exists (k + (d - 1))%nat, (general k d late). split; [now apply general_bounded | now apply general_ratio].
Qed.
