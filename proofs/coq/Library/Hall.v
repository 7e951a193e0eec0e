(** The optimum. By Hall's theorem, a (k, d)-bounded graph with k >= d has a matching of all its servers. *)
From Coq Require Import Classical Wf_nat.
From ExactBounds Require Export Sums.

Lemma In_matchings N G M : In M (matchings (N :: G)) <->
  In M (matchings G) \/ exists s rest, M = s :: rest /\ In s N /\ ~ In s rest /\ In rest (matchings G).
Proof.
  simpl. rewrite in_flat_map. split.
  - intros (rest & Hrest & [<-|(s & <- & [Hs Hnew]%filter_In)%in_map_iff]); [now left | right].
    exists s, rest. now destruct (memberP s rest).
  - intros [HM|(s & rest & -> & Hs & Hnew & Hrest)].
    + exists M. split; [exact HM | now left].
    + exists rest. split; [exact Hrest | right]. apply (in_map (fun s => s :: rest)), filter_In.
      now destruct (memberP s rest).
Qed.

Lemma matching_servers G : forall M, In M (matchings G) ->
  NoDup M /\ forall s, In s M -> exists N, In N G /\ In s N.
Proof.
  induction G as [|N G IH]; intros M.
  - intros [<-|[]]. split; [constructor | easy].
  - intros [[Hdistinct Hseen]%IH|(s & rest & -> & Hs & Hnew & [Hdistinct Hseen]%IH)]%In_matchings.
    + split; [exact Hdistinct|]. intros t (N' & ? & ?)%Hseen. exists N'. simpl. tauto.
    + split; [now constructor|]. intros t [<-|(N' & ? & ?)%Hseen]; [exists N | exists N']; simpl; tauto.
Qed.

Lemma optimum_ge weight G M : In M (matchings G) -> sum weight M <= optimum weight G.
Proof.
  unfold optimum. induction (matchings G) as [|M' l IH]; [easy|]. intros [->|H]; [apply Rmax_l|].
  eapply Rle_trans; [now apply IH | apply Rmax_r].
Qed.

Lemma optimum_range k d n G weight : bounded k d n G -> (forall s, 0 <= weight s) ->
  0 <= optimum weight G <= sum weight (seq 0 n).
Proof.
  intros (_ & _ & Hrequests) Hweight.
  assert (Heach : forall M, In M (matchings G) -> sum weight M <= sum weight (seq 0 n)).
  { intros M [Hdistinct Hseen]%matching_servers. apply sum_incl; auto.
    intros s (N & HN & Hs)%Hseen. apply in_seq. apply (Hrequests N HN) in Hs. lia. }
  unfold optimum. induction (matchings G) as [|M l IH]; simpl in *.
  - split; [lra | now apply sum_nonneg].
  - destruct IH as [Hlow Hhigh]; [auto|]. split; [eapply Rle_trans, Rmax_r; exact Hlow | apply Rmax_lub; auto].
Qed.

(** A set of servers is a predicate. It is crowded if fewer requests see it than it has members in [servers]. *)
Definition crowded (servers : list nat) (G : instance) (A : nat -> bool) : Prop :=
  (count (existsb A) G < count A servers)%nat.

Lemma neighbours_submodular (A B : nat -> bool) (G : instance) :
  (count (existsb (fun s => A s && B s)) G + count (existsb (fun s => A s || B s)) G
   <= count (existsb A) G + count (existsb B) G)%nat.
Proof.
  induction G as [|N G IH]; [easy|]. rewrite !count_cons.
  enough (Nat.b2n (existsb (fun s => A s && B s) N) + Nat.b2n (existsb (fun s => A s || B s) N)
          <= Nat.b2n (existsb A N) + Nat.b2n (existsb B N))%nat by lia.
  assert (Heither : existsb (fun s => A s || B s) N = existsb A N || existsb B N).
  { induction N as [|s N IHN]; [easy|]. simpl. rewrite IHN. now destruct (A s), (B s), (existsb A N). }
  rewrite Heither. destruct (existsb (fun s => A s && B s) N) eqn:Hboth.
  - apply existsb_exists in Hboth as (s & Hs & [HA HB]%andb_prop).
    now rewrite (proj2 (existsb_exists A N)), (proj2 (existsb_exists B N)) by eauto.
  - destruct (existsb A N), (existsb B N); simpl; lia.
Qed.

Lemma members_modular (A B : nat -> bool) l :
  (count (fun s => A s && B s) l + count (fun s => A s || B s) l = count A l + count B l)%nat.
Proof. induction l as [|s l IH]; [easy|]. rewrite !count_cons. destruct (A s), (B s); simpl; lia. Qed.

(** If the later requests leave some set crowded, the first request N sees a server that lies in all such sets:
    two crowded sets meet in a crowded set, so a smallest one will do. *)
Lemma needed_server servers N G A : NoDup servers -> (forall B, ~ crowded servers (N :: G) B) ->
  crowded servers G A -> exists s, In s N /\ In s servers /\ forall B, ~ crowded (without s servers) G B.
Proof.
  intros Hdistinct Hall. remember (count A servers) as size eqn:Hsize. revert A Hsize.
  induction size as [size IH] using lt_wf_ind. intros A -> HA.
  set (A' := fun s => A s && member s servers).
  assert (Hsame : count A' servers = count A servers).
  { apply count_ext. intros s Hs%member_In. unfold A'. now rewrite Hs, andb_true_r. }
  assert (Hsub : (count (existsb A') G <= count (existsb A) G)%nat).
  { apply count_le. intros M _ (s & Hs & [HAs _]%andb_prop)%existsb_exists. apply existsb_exists. eauto. }
  assert (existsb A' N = true) as (s & HsN & [HsA Hs%member_In]%andb_prop)%existsb_exists.
  { specialize (Hall A'). unfold crowded in *. rewrite count_cons in Hall. destruct (existsb A' N); simpl in *; lia. }
  destruct (classic (exists B, crowded (without s servers) G B)) as [[B HB]|Hnone]; [|exists s; eauto 6].
  set (B' := fun t => B t && negb (t =? s)).
  assert (HB' : crowded servers G B').
  { unfold crowded in *. rewrite (count_without B' s servers) by easy.
    assert (count (existsb B') G <= count (existsb B) G)%nat.
    { apply count_le. intros M _ (t & Ht & [HBt _]%andb_prop)%existsb_exists. apply existsb_exists. eauto. }
    rewrite (count_ext B' B); [lia|].
    intros t [_ Ht%Nat.eqb_neq]%In_without. unfold B'. now rewrite Ht, andb_true_r. }
  apply (IH (count (fun t => A t && B' t) servers)) with (A := fun t => A t && B' t); [|reflexivity|].
  - rewrite (count_without A s), (count_without _ s servers), HsA by easy.
    unfold B' at 1. rewrite Nat.eqb_refl, andb_false_r. simpl. apply Nat.lt_succ_r, count_le.
    now intros t _ [? _]%andb_prop.
  - specialize (Hall (fun t => A t || B' t)). unfold crowded in *. rewrite count_cons in Hall.
    pose proof (neighbours_submodular A B' G). pose proof (members_modular A B' servers).
    destruct (existsb _ N); simpl in Hall; lia.
Qed.

Theorem hall G : forall servers, NoDup servers -> (forall A, ~ crowded servers G A) ->
  exists M, In M (matchings G) /\ Permutation servers M.
Proof.
  induction G as [|N G IH]; intros servers Hdistinct Hall.
  - exists []. split; [now left|]. specialize (Hall (fun _ => true)). unfold crowded in Hall.
    rewrite count_const in Hall. destruct servers; [easy | cbn in Hall; lia].
  - destruct (classic (exists A, crowded servers G A)) as [[A HA]|Hnone].
    + destruct (needed_server servers N G A Hdistinct Hall HA) as (s & HsN & Hs & Hrest).
      destruct (IH _ (NoDup_without s _ Hdistinct) Hrest) as (M & HM & Hperm).
      exists (s :: M). split; [|now rewrite <- Hperm; apply to_front].
      apply In_matchings. right. exists s, M. repeat split; auto. rewrite <- Hperm, In_without. tauto.
    + destruct (IH servers Hdistinct) as (M & HM & Hperm); [eauto|].
      exists M. rewrite In_matchings. tauto.
Qed.

(** Count the edges at A from both sides. *)
Lemma never_crowded k d n G A : (0 < d <= k)%nat -> bounded k d n G -> ~ crowded (seq 0 n) G A.
Proof.
  intros [Hd%lt_0_INR Hk%le_INR] (_ & Hservers & Hrequests) Hcrowded%lt_INR.
  enough (INR d * INR (count A (seq 0 n)) <= INR d * INR (count (existsb A) G)) by nra.
  rewrite !count_sum, <- !sum_scale.
  apply Rle_trans with (sum (fun s => sum (fun N => indicator (A s) * indicator (member s N)) G) (seq 0 n)).
  - apply sum_le. intros s [_ Hs%Hservers%le_INR]%in_seq. rewrite sum_scale, <- count_sum.
    fold (degree G s). destruct (A s); simpl; lra.
  - rewrite sum_swap. apply sum_le. intros N (Hdistinct & Hlength%le_INR & Hrange)%Hrequests.
    destruct (existsb A N) eqn:Hmeets; simpl.
    + rewrite <- (count_members N (seq 0 n)), count_sum in Hlength; auto using seq_NoDup.
      * rewrite Rmult_1_r. eapply Rle_trans, Hlength. apply sum_le. intros s _.
        destruct (A s), (member s N); simpl; lra.
      * intros s Hs%Hrange. apply in_seq. lia.
    + rewrite (sum_ext _ (fun _ => 0)), sum_const; [lra|]. intros s _.
      destruct (A s) eqn:HA, (memberP s N); simpl; try lra.
      now rewrite (proj2 (existsb_exists A N)) in Hmeets by eauto.
Qed.

Theorem optimum_is_all k d n G : (0 < d <= k)%nat -> bounded k d n G -> optimum (fun _ => 1) G = INR n.
Proof.
  intros Hdk Hbounded. apply Rle_antisym.
  - destruct (optimum_range k d n G (fun _ => 1) Hbounded) as [_ H]; [intros; lra|].
    rewrite sum_const, seq_length in H. lra.
  - destruct (hall G (seq 0 n) (seq_NoDup n 0)) as (M & HM & Hperm); [eauto using never_crowded|].
    apply (optimum_ge (fun _ => 1)) in HM. rewrite sum_const, <- Hperm, seq_length in HM. lra.
Qed.
