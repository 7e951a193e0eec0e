(** On 2-regular graphs Ranking's ratio is at least 119 / 144. A server that has been seen once tops a chain: its
    request's other server, that one's predecessor, and so on down to a request that saw two fresh servers. It is
    still free if the ranks rise along the chain. A request can fail only if it joins the tops of two chains, and
    their servers pay for that. *)
From ExactBounds Require Import Chains Completion.

Lemma ranking_seen s G : forall order, In s (ranking order G) -> (0 < degree G s)%nat.
Proof.
  unfold degree. induction G as [|N G IH]; intros order; [easy|]. rewrite count_cons. simpl.
  destruct (find _ order) as [t|] eqn:Hfound; [|intros H%IH; lia].
  intros [->|H%IH]; [|lia]. apply find_some in Hfound as [_ ->]. simpl. lia.
Qed.

Lemma ranking_last G N : forall order, ranking order (G ++ [N]) = ranking order G ++
  match find (fun s => member s N && negb (member s (ranking order G))) order with Some s => [s] | None => [] end.
Proof.
  induction G as [|M G IH]; intros order; cbn [ranking app].
  - induction order as [|s rest IH]; simpl; [easy|]. destruct (member s N); simpl; [easy | now destruct (find _ rest)].
  - destruct (find (fun s => member s M) order) as [t|]; [|apply IH]. rewrite IH. simpl. do 2 f_equal.
    generalize (ranking (without t order) G). intros later. clear. induction order as [|s rest IH]; simpl; [easy|].
    destruct (s =? t); simpl; rewrite ?andb_false_r; [easy|]. now destruct (_ && _).
Qed.

Definition price : R := 25 / 144.

(** The chance that neither of two chains with i and j servers to pay has its top free. It is worst at i = j = 2. *)
Lemma hill_loss i j : (0 < i)%nat -> (0 < j)%nat ->
  (1 - / INR (fact (S i))) * (1 - / INR (fact (S j))) <= price * (INR i + INR j).
Proof.
  intros Hi Hj. unfold price. destruct (le_lt_dec 6 (i + j)) as [Hlong%INR_ge|Hshort].
  - assert (Hchance : forall k, 0 < / INR (fact k) <= 1).
    { intros k. pose proof (INR_ge 1 _ (lt_O_fact k)) as H. simpl in H. rewrite <- Rinv_1.
      split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra. }
    pose proof (Hchance (S i)). pose proof (Hchance (S j)). rewrite plus_INR in Hlong. simpl in Hlong. nra.
  - rewrite !INR_IZR_INZ.
    do 5 (destruct i as [|i]; [try lia; do 5 (destruct j as [|j]; [try lia; simpl; lra|]); lia|]). lia.
Qed.

Section Arrivals.
Variable n : nat.
Let servers := seq 0 n.
Let size (G : instance) : R := over_orders servers (fun order => INR (length (ranking order G))).

Section State.
Variables (G : instance) (below : nat -> list nat).
Definition chain (s : nat) : list nat := below s ++ [s].
Definition waiting (s : nat) : Prop := (s < n /\ degree G s <= 1)%nat.
Definition sound (s : nat) : Prop :=
  NoDup (chain s) /\ (below s = [] <-> degree G s = O) /\ (forall x, In x (below s) -> x < n /\ 0 < degree G x)%nat /\
  forall order, follows (chain s) order = true -> ~ In s (ranking order G).

(** Two chains are disjoint, unless they start from one request, whose servers they rank in opposite ways. *)
Definition apart (one other : list nat) : Prop :=
  (forall x, In x one -> ~ In x other) \/
  exists x y one' other', x <> y /\ one = x :: y :: one' /\ other = y :: x :: other'.

(** Each server that has been seen pays the price once. A chain that is still growing holds back its servers' share. *)
Definition paid (s : nat) : R := if degree G s <=? 1 then INR (degree G s) - INR (length (below s)) else 1.

Definition invariant : Prop :=
  (forall s, waiting s -> sound s) /\ (forall s t, waiting s -> waiting t -> s <> t -> apart (chain s) (chain t)) /\
  INR (length G) - price * sum paid servers <= size G.
End State.

Lemma apart_sym one other : apart one other -> apart other one.
Proof. intros [H|(x & y & one' & other' & ? & ? & ?)]; [left; firstorder | right; exists y, x, other', one'; auto]. Qed.

Lemma one_is_free one other : NoDup one -> NoDup other -> incl one servers -> incl other servers -> apart one other ->
  1 - (1 - sorted_chance one) * (1 - sorted_chance other)
  <= over_orders servers (fun order => indicator (follows one order || follows other order)).
Proof.
  intros Hone Hother Hincl Hincl' Hapart. pose proof (disjoint_chains _ servers eq_refl (seq_NoDup n 0)) as Hchains.
  assert (Hsingle : forall c, NoDup c -> incl c servers -> over_orders servers (both c []) = sorted_chance c).
  { intros c ? ?. rewrite Hchains; auto using NoDup_nil, incl_nil_l. unfold sorted_chance at 2. simpl. lra. }
  assert (Hboth : over_orders servers (both one other) <= sorted_chance one * sorted_chance other).
  { destruct Hapart as [Hdisjoint|(x & y & one' & other' & Hxy & -> & ->)]; [rewrite Hchains; easy || lra|].
    rewrite (over_orders_ext _ _ (fun _ => 0)), over_orders_const.
    - apply Rmult_le_pos; left; apply Rinv_0_lt_compat, INR_fact_lt_0.
    - apply seq_NoDup.
    - intros order. unfold both. now rewrite follows_opposite. }
  rewrite (over_orders_mix _ (fun order => both one [] order + both other [] order) (both one other) _ 1 (-1) 0).
  - unfold over_orders at 1. rewrite mean_plus. fold (over_orders servers (both one [])).
    fold (over_orders servers (both other [])). rewrite !Hsingle by easy. lra.
  - apply seq_NoDup.
  - intros order. unfold both. rewrite follows_nil. destruct (follows one order), (follows other order); simpl; lra.
Qed.

Lemma sum_two (f f' : nat -> R) s t :
  (s < n)%nat -> (t < n)%nat -> s <> t -> (forall x, x <> s -> x <> t -> f' x = f x) ->
  sum f' servers = sum f servers + (f' s - f s) + (f' t - f t).
Proof.
  intros Hs Ht Hst Hsame. rewrite <- (sum_select (fun x => f' x - f x) s servers),
    <- (sum_select (fun x => f' x - f x) t servers), <- !sum_plus by (apply seq_NoDup || apply in_seq; lia).
  apply sum_ext. intros x _. destruct (Nat.eqb_spec s x), (Nat.eqb_spec t x); simpl; try lia; try lra.
  rewrite Hsame by lia. ring.
Qed.

(** * One more request N, which sees s and t. Each then tops the other's chain. *)
Section Request.
Variables (G : instance) (below below' : nat -> list nat) (N : list nat) (s t : nat).
Hypothesis Hinvariant : invariant G below.
Hypothesis Hs : waiting G s.
Hypothesis Ht : waiting G t.
Hypothesis Hst : s <> t.
Hypothesis HN : forall x, member x N = (x =? s) || (x =? t).
Hypothesis Hbelow :
  below' s = chain below t /\ below' t = chain below s /\ forall x, x <> s -> x <> t -> below' x = below x.

Lemma degree_after x : degree (G ++ [N]) x = (degree G x + Nat.b2n ((x =? s) || (x =? t)))%nat.
Proof. unfold degree. rewrite count_app, count_cons, HN. now rewrite Nat.add_0_r. Qed.

Lemma degree_after_own : degree (G ++ [N]) s = S (degree G s).
Proof. rewrite degree_after, Nat.eqb_refl. simpl. lia. Qed.

Lemma degree_after_other x : x <> s -> x <> t -> degree (G ++ [N]) x = degree G x.
Proof. intros Hxs%Nat.eqb_neq Hxt%Nat.eqb_neq. rewrite degree_after, Hxs, Hxt. simpl. lia. Qed.

Lemma fresh_is_new x : degree G s = O -> waiting G x -> x <> s -> ~ In s (chain below x).
Proof.
  intros Hfresh (_ & _ & Hseen & _)%(proj1 Hinvariant) Hx [H%Hseen|[|[]]]%in_app_or; lia.
Qed.

Lemma sound_own : degree G s = O -> sound (G ++ [N]) below' s.
Proof.
  intros Hfresh. pose proof (fresh_is_new t Hfresh Ht ltac:(lia)) as Hnew.
  destruct (proj1 Hinvariant t Ht) as (Hdistinct & _ & Hseen & Hfree).
  unfold sound, chain at 1 2. rewrite (proj1 Hbelow), degree_after_own. split; [|split; [|split]].
  - rewrite <- Permutation_cons_append. now constructor.
  - split; [intros H%app_eq_nil|]; easy.
  - intros x [H%Hseen|[<-|[]]]%in_app_or; rewrite degree_after, ?Nat.eqb_refl, ?orb_true_r; [|destruct Ht; simpl]; lia.
  - intros order Hfollows. rewrite ranking_last. intros [H%ranking_seen|H]%in_app_or; [lia|].
    destruct (find _ order) eqn:Hfound in H; [|easy]. destruct H as [->|[]]. revert Hfound.
    apply follows_find with t (below t); [|easy..]. apply follows_start, Hfree in Hfollows.
    rewrite HN, Nat.eqb_refl, orb_true_r. now destruct (memberP t (ranking order G)).
Qed.

Lemma sound_other x : waiting G x -> x <> s -> x <> t -> sound (G ++ [N]) below' x.
Proof.
  intros (Hdistinct & Hfresh & Hseen & Hfree)%(proj1 Hinvariant) Hxs Hxt. unfold sound, chain.
  rewrite (proj2 (proj2 Hbelow)), degree_after_other by easy. split; [easy | split; [easy | split]].
  - intros y Hy%Hseen. rewrite degree_after. lia.
  - intros order Hfollows%Hfree. rewrite ranking_last. intros [H|H]%in_app_or; [easy|].
    destruct (find _ order) eqn:Hfound in H; [|easy]. destruct H as [->|[]].
    apply find_some in Hfound as [_ [Hsees _]%andb_prop]. rewrite HN, orb_true_iff, !Nat.eqb_eq in Hsees. tauto.
Qed.

Lemma apart_own x : degree G s = O -> waiting (G ++ [N]) x -> x <> s -> apart (chain below' s) (chain below' x).
Proof.
  intros Hfresh [Hrange Hx] Hxs. destruct Hbelow as (Hown & Hpartner & Hothers), Hinvariant as (Hsound & Hapart & _).
  unfold chain at 1 2. rewrite Hown. destruct (Nat.eq_dec x t) as [->|Hxt].
  - rewrite degree_after, Nat.eqb_refl, orb_true_r in Hx. simpl in Hx. right. exists t, s, [], []. rewrite Hpartner.
    destruct (Hsound s Hs) as (_ & [_ Hshort] & _), (Hsound t Ht) as (_ & [_ Hshort'] & _).
    unfold chain. rewrite Hshort, Hshort' by lia. auto.
  - rewrite degree_after_other in Hx by easy. rewrite Hothers by easy. fold (chain below x).
    destruct (Hapart t x) as [Hdisjoint|(a & b & one & other & ? & -> & ?)]; try easy; [lia | left | right].
    + intros y [Hy|[<-|[]]]%in_app_or; [auto | now apply fresh_is_new].
    + now exists a, b, (one ++ [s]), other.
Qed.

Lemma size_after (sure : list nat -> bool) :
  (forall order, sure order = true -> ~ In s (ranking order G) \/ ~ In t (ranking order G)) ->
  size G + over_orders servers (fun order => indicator (sure order)) <= size (G ++ [N]).
Proof.
  intros Hsure. unfold size, over_orders at 1 2. rewrite <- mean_plus. apply over_orders_le; [apply seq_NoDup|].
  intros order Hperm. rewrite ranking_last, app_length, plus_INR. apply Rplus_le_compat_l.
  destruct (find _ order) eqn:Hfound; [apply indicator_range|]. specialize (Hsure order).
  destruct (sure order); [exfalso | simpl; lra].
  assert (Htaken : forall x, waiting G x -> member x N = true -> In x (ranking order G)).
  { intros x [Hx _] Hsees. apply find_none with (x := x) in Hfound; [|rewrite <- Hperm; apply in_seq; lia].
    rewrite Hsees in Hfound. now apply member_In, negb_false_iff. }
  destruct Hsure as [H|H]; [easy | |]; apply H, Htaken; auto; rewrite HN, Nat.eqb_refl; auto using orb_true_r.
Qed.

Lemma chain_in_range x : waiting G x -> incl (chain below x) servers.
Proof.
  intros Hx y Hy. destruct (proj1 Hinvariant x Hx) as (_ & _ & Hseen & _), Hx. apply in_seq.
  apply in_app_or in Hy as [Hy%Hseen|[<-|[]]]; lia.
Qed.

Lemma still_paid : INR (length (G ++ [N])) - price * sum (paid (G ++ [N]) below') servers <= size (G ++ [N]).
Proof.
  pose proof Hinvariant as (Hsound & Hapart & Hpaid). pose proof Hbelow as (Hown & Hpartner & Hothers).
  rewrite (sum_two (paid G below) _ s t (proj1 Hs) (proj1 Ht) Hst)
    by (intros x ? ?; unfold paid; now rewrite degree_after_other, Hothers).
  set (total := sum _ servers) in *. unfold paid, chain in Hown, Hpartner |- *.
  rewrite Hown, Hpartner, !degree_after, !Nat.eqb_refl, orb_true_r, !app_length, !plus_INR.
  destruct (Hsound s Hs) as (Hdistinct & Hfresh & _ & Hfree), (Hsound t Ht) as (Hdistinct' & Hfresh' & _ & Hfree').
  assert (Hsure : (degree G s = 0 \/ degree G t = 0)%nat -> size G + 1 <= size (G ++ [N])).
  { intros Hone. rewrite <- (over_orders_const servers 1) by apply seq_NoDup. apply (size_after (fun _ => true)).
    intros order _. destruct Hone; [left | right]; intros Hin%ranking_seen; lia. }
  pose proof (proj2 Hs) as Honce. pose proof (proj2 Ht) as Honce'.
  destruct (degree G s) as [|[|]], (degree G t) as [|[|]]; try lia;
    rewrite ?(proj2 Hfresh eq_refl), ?(proj2 Hfresh' eq_refl); simpl; try (specialize (Hsure ltac:(lia)); lra).
  (* Both have been seen before. *)
  pose proof (one_is_free _ _ Hdistinct Hdistinct' (chain_in_range s Hs) (chain_in_range t Ht)
    (Hapart s t Hs Ht Hst)) as Hone.
  unfold sorted_chance, chain at 1 2 in Hone. rewrite !last_length in Hone.
  rewrite <- length_zero_iff_nil in Hfresh, Hfresh'.
  pose proof (hill_loss (length (below s)) (length (below t)) ltac:(lia) ltac:(lia)) as Hloss.
  eapply Rle_trans, (size_after (fun order => follows (chain below s) order || follows (chain below t) order)); [lra|].
  intros order [H|H]%orb_prop; auto.
Qed.
End Request.

Lemma next_request G below s t : invariant G below -> waiting G s -> waiting G t -> s <> t ->
  exists below', invariant (G ++ [[s; t]]) below'.
Proof.
  intros Hinvariant Hs Ht Hst. set (N := [s; t]).
  set (below' x := if x =? s then chain below t else if x =? t then chain below s else below x). exists below'.
  assert (HN : forall x, member x N = (x =? s) || (x =? t)) by (intros x; simpl; now rewrite orb_false_r).
  assert (HN' : forall x, member x N = (x =? t) || (x =? s)) by (intros x; now rewrite orb_comm).
  assert (Hown : below' s = chain below t) by (unfold below'; now rewrite Nat.eqb_refl).
  assert (Hpartner : below' t = chain below s)
    by (unfold below'; rewrite Nat.eqb_refl; now destruct (Nat.eqb_spec t s); subst).
  assert (Hothers : forall x, x <> s -> x <> t -> below' x = below x).
  { unfold below'. now intros x ->%Nat.eqb_neq ->%Nat.eqb_neq. }
  assert (Hcases : forall x, waiting (G ++ [N]) x ->
                   (x = s \/ x = t) /\ degree G x = O \/ x <> s /\ x <> t /\ waiting G x).
  { intros x [Hx Hdegree]. rewrite (degree_after G N s t HN) in Hdegree. unfold waiting.
    destruct (Nat.eqb_spec x s), (Nat.eqb_spec x t); simpl in Hdegree; lia. }
  assert (Hnew : forall x y, (x = s \/ x = t) /\ degree G x = O -> waiting (G ++ [N]) y -> y <> x ->
                 apart (chain below' x) (chain below' y)).
  { intros x y [[->| ->] Hfresh]; [apply (apart_own G below below' N s t) | apply (apart_own G below below' N t s)];
      auto. }
  split; [|split; [|apply (still_paid G below below' N s t); auto]].
  - intros x [[[->| ->] Hfresh]|(Hxs & Hxt & Hx)]%Hcases;
      [apply (sound_own G below below' N s t) | apply (sound_own G below below' N t s)
      | apply (sound_other G below below' N s t)]; auto.
  - intros x y Hx Hy Hxy. destruct (Hcases x Hx) as [|(? & ? & ?)], (Hcases y Hy)
      as [|(? & ? & ?)]; auto using apart_sym.
    unfold chain. rewrite !Hothers by easy. now apply Hinvariant.
Qed.

Lemma all_requests G : (forall N, In N G -> fitting 2 n N) -> (forall s, s < n -> degree G s <= 2)%nat ->
  exists below, invariant G below.
Proof.
  induction G as [|N G IH] using rev_ind; intros HG Hdegree.
  - exists (fun _ => []). split; [|split].
    + intros s _. repeat split; try easy. now repeat constructor.
    + intros s t _ _ Hst. left. simpl. intuition congruence.
    + unfold size, paid. simpl. rewrite over_orders_const, sum_const by apply seq_NoDup. lra.
  - assert (Hsplit : forall s, (s < n -> degree G s + Nat.b2n (member s N) <= 2)%nat).
    { intros s Hs%Hdegree. unfold degree in *. rewrite count_app, count_cons in Hs. lia. }
    destruct IH as [below Hinvariant]; [auto using in_or_app | intros s Hs%Hsplit; lia |].
    destruct (HG N (in_elt _ _ _)) as (Hdistinct & Hlength & Hrange).
    assert (Hwaiting : forall s, In s N -> waiting G s).
    { intros s Hs. specialize (Hrange s Hs). specialize (Hsplit s Hrange).
      rewrite (proj2 (member_In _ _) Hs) in Hsplit. simpl in Hsplit. split; lia. }
    destruct N as [|s [|t [|]]]; try easy. apply NoDup_cons_iff in Hdistinct as [Hst _]. simpl in *.
    apply (next_request G below); intuition.
Qed.

Theorem two_regular_at_least G : regular 2 n G -> 119 / 144 <= ranking_ratio n G.
Proof.
  intros (Hbounded & Hdegree & Hlength). rewrite (ranking_ratio_eq 2 2) by (easy || lia).
  destruct Hbounded as (Hn%lt_0_INR & _ & Hrequests).
  assert (HG : forall N, In N G -> fitting 2 n N)
    by (intros N HN; destruct (Hrequests N HN) as (? & _ & ?); repeat split; auto).
  destruct (all_requests G HG) as (below & _ & _ & Hpaid); [intros s ->%Hdegree; lia|].
  pose proof (sum_degrees 2 n G HG) as Hedges. unfold servers in Hpaid.
  rewrite (sum_ext _ (fun _ => 2)), sum_const, seq_length in Hedges by (intros s [_ ->%Hdegree]%in_seq; easy).
  rewrite (sum_ext _ (fun _ => 1)), sum_const, seq_length in Hpaid
    by (unfold paid; intros s [_ ->%Hdegree]%in_seq; easy).
  apply le_div; [exact Hn|]. unfold size, servers, price in Hpaid. simpl in Hedges. lra.
Qed.
End Arrivals.
