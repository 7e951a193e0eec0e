(** Regularity, Ranking and the optimum on a given graph, in a form that the kernel can compute. *)
From ExactBounds Require Export Orders.

Definition is_regular (d n : nat) (G : instance) : bool :=
  forallb (fun s => degree G s =? d) (seq 0 n)
  && forallb (fun N => (length N =? d) && (count (fun s => member s N) (seq 0 n) =? d)) G.

(** A request of length d that holds d different servers holds nothing else, and none of them twice. *)
Lemma is_regular_sound d n G : (0 < n)%nat -> is_regular d n G = true -> regular d n G.
Proof.
  intros Hn [Hservers Hrequests]%andb_prop. rewrite forallb_forall in *.
  assert (Hdegree : forall s, (s < n)%nat -> degree G s = d) by (intros s Hs; apply Nat.eqb_eq, Hservers, in_seq; lia).
  split; [split; [exact Hn | split] | split; [exact Hdegree|]].
  - intros s Hs. now rewrite Hdegree.
  - intros N [Hlength%Nat.eqb_eq Hcount%Nat.eqb_eq]%Hrequests%andb_prop. unfold count in Hcount.
    assert (Hsame : Permutation (filter (fun s => member s N) (seq 0 n)) N).
    { apply NoDup_Permutation_bis; [apply NoDup_filter, seq_NoDup | lia |]. now intros s [_ H%member_In]%filter_In. }
    repeat split; [rewrite <- Hsame; apply NoDup_filter, seq_NoDup | lia |].
    intros s. rewrite <- Hsame. now intros [H%in_seq _]%filter_In.
  - now intros N [H%Nat.eqb_eq _]%Hrequests%andb_prop.
Qed.

(** The sum of X over all orders, without listing them. *)
Fixpoint total (n : nat) (servers : list nat) (X : list nat -> nat) : Z :=
  match n with
  | O => Z.of_nat (X [])
  | S m => fold_right (fun s => Z.add (total m (without s servers) (fun rest => X (s :: rest)))) 0%Z servers
  end.

Lemma total_sound n : forall servers X, sum (fun order => INR (X order)) (orders n servers) = IZR (total n servers X).
Proof.
  induction n as [|n IH]; intros servers X; [simpl; rewrite INR_IZR_INZ; ring|].
  rewrite sum_orders. cbn [total]. generalize servers at 2 4. intros firsts.
  induction firsts as [|s firsts IHs]; simpl; [easy|]. now rewrite plus_IZR, IHs, <- IH.
Qed.

Lemma over_orders_total n X matches number :
  (total n (seq 0 n) X, total n (seq 0 n) (fun _ => 1%nat)) = (matches, number) ->
  mean (fun order => INR (X order)) (orders n (seq 0 n)) = IZR matches / IZR number.
Proof. intros [= <- <-]. rewrite <- !total_sound, sum_const. simpl INR. now rewrite Rmult_1_r. Qed.

Lemma optimum_in_integers (weight : nat -> Z) G best :
  fold_right Z.max 0%Z (map (fold_right (fun s => Z.add (weight s)) 0%Z) (matchings G)) = best ->
  optimum (fun s => IZR (weight s)) G = IZR best.
Proof.
  intros <-. unfold optimum. induction (matchings G) as [|M others IH]; simpl; [easy|]. rewrite IH.
  replace (sum _ M) with (IZR (fold_right (fun s => Z.add (weight s)) 0%Z M))
    by (induction M as [|s M IHM]; simpl; now rewrite ?plus_IZR, ?IHM).
  apply Z.max_case_strong; intros H%IZR_le; [now apply Rmax_left | now apply Rmax_right].
Qed.
