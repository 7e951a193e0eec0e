(** The chance that a random order ranks the servers of one chain, or of two, as the chains list them. *)
From ExactBounds Require Export Prefix.

Fixpoint follows (chain order : list nat) {struct order} : bool :=
  match chain, order with
  | [], _ => true
  | _, [] => false
  | lowest :: higher, s :: rest =>
    if s =? lowest then follows higher rest else negb (member s higher) && follows chain rest
  end.

Lemma follows_nil order : follows [] order = true.
Proof. now destruct order. Qed.

Lemma follows_other chain s rest : ~ In s chain -> follows chain (s :: rest) = follows chain rest.
Proof.
  destruct chain as [|lowest higher]; [now rewrite !follows_nil|]. simpl. intros Hs.
  destruct (Nat.eqb_spec s lowest), (memberP s higher); intuition congruence.
Qed.

Lemma follows_start more order : forall chain, follows (chain ++ more) order = true -> follows chain order = true.
Proof.
  induction order as [|s rest IH]; intros [|lowest higher]; try easy. simpl. destruct (s =? lowest); [apply IH|].
  intros [Hs Hrest%(IH (lowest :: higher))]%andb_prop. rewrite Hrest.
  destruct (memberP s (higher ++ more)), (memberP s higher); auto using in_or_app.
Qed.

(** Whoever could take the last but one server of a chain does not take the last. *)
Lemma follows_find wanted t s order : wanted t = true -> forall chain, ~ In s (chain ++ [t]) ->
  follows ((chain ++ [t]) ++ [s]) order = true -> find wanted order <> Some s.
Proof.
  intros Ht. induction order as [|x rest IH]; [easy|]. intros [|lowest higher] Hnew; simpl in *.
  - destruct (Nat.eqb_spec x t) as [->|]; [rewrite Ht; intuition congruence|].
    destruct (Nat.eqb_spec x s); [easy|]. intros H%(IH []); [|easy]. destruct (wanted x); congruence.
  - destruct (Nat.eqb_spec x lowest) as [->|].
    + intros H%IH; [|tauto]. destruct (wanted lowest); intuition congruence.
    + destruct (memberP x ((higher ++ [t]) ++ [s])) as [|Hx]; [easy|]. intros H%(IH (lowest :: higher)); [|easy].
      destruct (wanted x); [|easy]. intros [= ->]. apply Hx, in_elt.
Qed.

Lemma follows_opposite x y one other order : x <> y ->
  follows (x :: y :: one) order && follows (y :: x :: other) order = false.
Proof.
  intros Hxy. induction order as [|s rest IH]; [easy|]. cbn [follows]. rewrite !member_cons.
  destruct (Nat.eqb_spec s x), (Nat.eqb_spec s y); cbn [orb negb andb]; try congruence; [apply andb_false_r|].
  destruct (member s one), (member s other); auto using andb_false_r.
Qed.

Definition both (one other order : list nat) : R := indicator (follows one order && follows other order).
Definition sorted_chance (chain : list nat) : R := / INR (fact (length chain)).

(** What the first server s does to the chance of a chain: its lowest server raises it, and any other ends it. *)
Definition change (chain : list nat) (s : nat) : R :=
  INR (length chain) * indicator (member s (firstn 1 chain)) - indicator (member s chain).

Lemma change_cancels chain servers :
  NoDup chain -> NoDup servers -> incl chain servers -> sum (change chain) servers = 0.
Proof.
  intros Hchain Hservers Hincl. unfold change. rewrite sum_minus, sum_scale, <- !count_sum, !count_members; auto.
  - destruct chain; simpl; ring.
  - destruct chain; simpl; now repeat constructor.
  - destruct chain; simpl; [easy|]. intros s [<-|[]]. apply Hincl. now left.
Qed.

Lemma change_elsewhere chain s : ~ In s chain -> change chain s = 0.
Proof.
  intros Hs. unfold change.
  destruct (memberP s chain), (memberP s (firstn 1 chain)) as [Hin|]; try (easy || simpl; ring).
  destruct chain; simpl in *; tauto.
Qed.

Definition independent (servers : list nat) : Prop :=
  forall one other, NoDup one -> NoDup other -> (forall s, In s one -> ~ In s other) ->
  incl one servers -> incl other servers ->
  over_orders servers (both one other) = sorted_chance one * sorted_chance other.

Lemma over_orders_ext servers X Y : (forall order, X order = Y order) -> over_orders servers X = over_orders servers Y.
Proof. intros H. now apply mean_ext. Qed.

Lemma after_first servers s one other : NoDup servers -> independent (without s servers) -> ~ In s other ->
  NoDup one -> NoDup other -> (forall s, In s one -> ~ In s other) -> incl one servers -> incl other servers ->
  over_orders (without s servers) (fun rest => both one other (s :: rest))
  = sorted_chance one * sorted_chance other * (1 + change one s).
Proof.
  intros Hservers IH Hs Hone Hother Hapart Hincl Hincl'.
  assert (Hstays : forall chain, incl chain servers -> ~ In s chain -> incl chain (without s servers)).
  { intros chain H Hout t Ht. apply In_without. split; [auto | congruence]. }
  destruct (memberP s one) as [Hin|Hout].
  - destruct one as [|lowest higher]; [easy|]. apply NoDup_cons_iff in Hone as [Hnew Hhigher]. unfold change.
    rewrite (proj2 (member_In _ _) Hin). cbn [firstn member existsb]. destruct (Nat.eqb_spec s lowest) as [->|Hlater].
    + rewrite (over_orders_ext _ _ (both higher other)), IH; simpl in Hapart; eauto using incl_cons_inv.
      * unfold sorted_chance. cbn [length]. rewrite fact_simpl, mult_INR. cbn [orb indicator]. field.
        repeat split; auto using INR_fact_neq_0, not_0_INR.
      * apply Hstays; [now apply incl_cons_inv in Hincl | easy].
      * intros rest. unfold both. rewrite (follows_other other) by easy. simpl. now rewrite Nat.eqb_refl.
    + rewrite (over_orders_ext _ _ (fun _ => 0)), over_orders_const; [simpl; ring | now apply NoDup_without |].
      intros rest. unfold both. cbn [follows]. destruct (Nat.eqb_spec s lowest), (memberP s higher); try easy.
      destruct Hin; congruence.
  - rewrite change_elsewhere, (over_orders_ext _ _ (both one other)), IH; auto; [ring|].
    intros rest. unfold both. now rewrite !follows_other.
Qed.

Theorem disjoint_chains n : forall servers, length servers = n -> NoDup servers -> independent servers.
Proof.
  induction n as [|n IH]; intros servers Hlength Hservers one other Hone Hother Hapart Hincl Hincl'.
  - destruct servers; [|easy]. apply incl_l_nil in Hincl as ->, Hincl' as ->.
    unfold over_orders, mean, both, sorted_chance. simpl. field.
  - assert (Hsome : servers <> []) by now intros ->. rewrite over_orders_first by easy.
    rewrite (mean_ext _ (fun s => sorted_chance one * sorted_chance other * (1 + (change one s + change other s)))).
    + rewrite mean_scale, mean_plus, mean_const by easy. unfold mean. rewrite sum_plus, !change_cancels by easy. lra.
    + intros s Hs. assert (Hrest : independent (without s servers)).
      { apply IH; [rewrite (length_without s) in Hlength; auto | now apply NoDup_without]. }
      destruct (memberP s other) as [Hin|Hout]; [|rewrite after_first, (change_elsewhere other) by easy; ring].
      rewrite (over_orders_ext _ _ (fun rest => both other one (s :: rest)))
        by (intros; unfold both; now rewrite andb_comm).
      rewrite after_first, (change_elsewhere one); try easy; [ring | | |]; intro; firstorder.
Qed.
