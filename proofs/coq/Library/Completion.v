(** Late requests can make a graph regular. Each sees the servers that need every remaining request, and fills
    up with others that need some. *)
From ExactBounds Require Export Sums.

Lemma between (must may : nat -> bool) size l : NoDup l -> (forall s, must s = true -> may s = true) ->
  (count must l <= size <= count may l)%nat ->
  exists N, NoDup N /\ length N = size /\ (forall s, In s N -> In s l /\ may s = true) /\
            forall s, In s l -> must s = true -> In s N.
Proof.
  intros Hdistinct Himplies. revert size. induction Hdistinct as [|s l Hnew _ IH]; intros size Hsize.
  - exists []. cbn in Hsize. repeat split; try easy; [constructor | simpl; lia].
  - rewrite !count_cons in Hsize. pose proof (count_le must may l (fun t _ => Himplies t)) as Hfewer.
    assert (Hchoice : (must s = false /\ count must l <= size <= count may l
                       \/ may s = true /\ 0 < size /\ count must l <= size - 1 <= count may l)%nat).
    { specialize (Himplies s). destruct (must s), (may s); simpl in Hsize; intuition lia. }
    destruct Hchoice as [[Hs (N & HN & Hlength & Hmay & Hmust)%IH]|(Hs & Hsome & (N & HN & Hlength & Hmay & Hmust)%IH)].
    + exists N. split; [easy | split; [easy | split]]; [intros t H%Hmay; simpl; tauto|].
      intros t [<-|]; [congruence | auto].
    + exists (s :: N). split; [constructor; [now intros [? _]%Hmay | easy] | split; [simpl; lia | split]].
      * intros t [<-|H%Hmay]; simpl; tauto.
      * intros t [<-|]; simpl; auto.
Qed.

Definition fitting (d n : nat) (N : list nat) : Prop := NoDup N /\ length N = d /\ forall s, In s N -> (s < n)%nat.

Lemma sum_degrees d n G : (forall N, In N G -> fitting d n N) ->
  sum (fun s => INR (degree G s)) (seq 0 n) = INR (length G) * INR d.
Proof.
  intros HG. unfold degree. rewrite (sum_ext _ _ _ (fun s _ => count_sum _ _)), sum_swap, <- sum_const. apply sum_ext.
  intros N (Hdistinct & <- & Hrange)%HG. rewrite <- count_sum, count_members; auto using seq_NoDup.
  intros s Hs%Hrange. apply in_seq. lia.
Qed.

Theorem completion d n more :
  (0 < n)%nat -> forall G, (forall N, In N G -> fitting d n N) -> (length G + more = n)%nat ->
  (forall s, (s < n)%nat -> degree G s <= d <= degree G s + more)%nat ->
  exists late, length late = more /\ regular d n (G ++ late).
Proof.
  intros Hn. induction more as [|more IH]; intros G HG Hlength Hdegree.
  - exists []. rewrite app_nil_r. split; [easy|]. split; [split; [easy | split] | split];
      try (intros s Hs%Hdegree; lia); intros N (? & -> & ?)%HG; auto.
  - assert (Hneeds : sum (fun s => INR d - INR (degree G s)) (seq 0 n) = INR (S more) * INR d).
    { rewrite sum_minus, (sum_degrees d), sum_const, seq_length, <- Hlength, plus_INR by easy. ring. }
    assert (Hmore : 0 < INR (S more)) by (apply lt_0_INR; lia).
    destruct (between (fun s => degree G s + more <? d) (fun s => degree G s <? d) d (seq 0 n) (seq_NoDup n 0))
      as (N & HN & Hsize & Hmay & Hmust).
    + intros s. rewrite !Nat.ltb_lt. lia.
    + split; apply INR_le, (Rmult_le_reg_l _ _ _ Hmore); rewrite <- Hneeds, count_sum, <- sum_scale; apply sum_le;
        intros s [_ Hs%Hdegree]%in_seq; rewrite <- minus_INR by lia.
      * destruct (Nat.ltb_spec (degree G s + more) d); cbn [indicator];
          [rewrite Rmult_1_r; apply le_INR; lia | rewrite Rmult_0_r; apply pos_INR].
      * destruct (Nat.ltb_spec (degree G s) d); cbn [indicator];
          [rewrite Rmult_1_r; apply le_INR; lia | rewrite Rmult_0_r; apply (le_INR _ 0); lia].
    + destruct (IH (G ++ [N])) as (late & Hlate & Hregular).
      * intros M [HM|[<-|[]]]%in_app_or; [auto|]. repeat split; auto. now intros s [H%in_seq _]%Hmay.
      * rewrite app_length. simpl. lia.
      * intros s Hs. specialize (Hdegree s Hs). specialize (Hmay s). specialize (Hmust s).
        rewrite in_seq, Nat.ltb_lt in *. unfold degree in *. rewrite count_app, count_cons. change (count _ []) with O.
        destruct (memberP s N) as [Hin%Hmay|Hout]; simpl; [lia|].
        enough (~ count (member s) G + more < d)%nat by lia. intros Hneeded. apply Hout, Hmust; lia.
      * exists (N :: late). rewrite <- app_assoc in Hregular. simpl. auto.
Qed.
