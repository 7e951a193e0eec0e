(** Sums and products over servers, regrouped by level. *)
From ExactBounds Require Export ProductBound.

Lemma inside_and_outside (F : nat -> R) A N : sum F N = sum F (inside A N) + sum F (outside A N).
Proof.
  unfold inside, outside. rewrite !sum_filter, <- sum_plus. apply sum_ext. intros s _.
  destruct (member s A); simpl; ring.
Qed.

Section Census.
Variables (d : nat) (past : instance).
Hypothesis Hd : (0 < d)%nat.
Notation level := (degree past).
Notation census := (census_of d past).

(** F at a server's level, and 0 for a server that the census leaves out. *)
Definition by_level (F : nat -> R) (s : nat) : R := indicator (level s <? d) * F (level s).

Lemma census_length imaginary N : length (census imaginary N) = d.
Proof. unfold census_of. now rewrite map_length, seq_length. Qed.

Lemma census_entry imaginary N l : (l < d)%nat ->
  nth l (census imaginary N) O = (count (fun s => level s =? l) N + if l =? 0 then imaginary else 0)%nat.
Proof.
  intros Hl. unfold census_of. set (entry := fun l : nat => _).
  rewrite (nth_indep _ _ (entry O)), map_nth, seq_nth by (rewrite ?map_length, ?seq_length; easy). reflexivity.
Qed.

Lemma census_beyond imaginary N l : (d <= l)%nat -> at_level (census imaginary N) l = 0.
Proof. intros Hl. unfold at_level. now rewrite nth_overflow by now rewrite census_length. Qed.

Lemma census_le imaginary imaginary' N N' : (imaginary <= imaginary')%nat ->
  (forall p, count p N <= count p N')%nat -> Forall2 le (census imaginary N) (census imaginary' N').
Proof.
  intros Himaginary Hcount. unfold census_of. induction (seq 0 d) as [|l levels IH]; constructor; [|exact IH].
  specialize (Hcount (fun s => level s =? l)). destruct (l =? 0); lia.
Qed.

Lemma census_sum F imaginary N :
  sum (fun l => F l * at_level (census imaginary N) l) (seq 0 d) = F O * INR imaginary + sum (by_level F) N.
Proof.
  rewrite (sum_ext _ (fun l => indicator (0 =? l) * (F l * INR imaginary)
                               + sum (fun s => indicator (level s =? l) * F l) N)).
  - rewrite sum_plus, sum_select, sum_swap by (apply seq_NoDup || apply in_seq; lia). f_equal.
    apply sum_ext. intros s _. unfold by_level. destruct (Nat.ltb_spec (level s) d).
    + rewrite sum_select by (apply seq_NoDup || apply in_seq; lia). simpl. ring.
    + rewrite (sum_ext _ (fun _ => 0)), sum_const; [simpl; ring|]. intros l Hl%in_seq.
      destruct (Nat.eqb_spec (level s) l); [lia | simpl; ring].
  - intros l [_ Hl]%in_seq. unfold at_level. rewrite census_entry, plus_INR, count_sum by easy.
    rewrite (sum_ext _ _ _ (fun s _ => Rmult_comm _ (F l))), sum_scale. destruct l; simpl; ring.
Qed.

Lemma census_difference F imaginary A N :
  sum (fun l => F l * (at_level (census imaginary N) l - at_level (census 0 (inside A N)) l)) (seq 0 d)
  = F O * INR imaginary + sum (by_level F) (outside A N).
Proof.
  rewrite (sum_ext _ _ _ (fun l _ => Rmult_minus_distr_l _ _ _)), sum_minus, !census_sum, (inside_and_outside _ A N).
  simpl. ring.
Qed.

Lemma census_total imaginary N : list_sum (census imaginary N) = (imaginary + count (fun s => level s <? d) N)%nat.
Proof.
  apply INR_eq. rewrite plus_INR, count_sum. pose proof (census_sum (fun _ => 1) imaginary N) as H.
  unfold by_level in H.
  rewrite (sum_ext _ _ N (fun s _ => Rmult_1_r _)), Rmult_1_l in H. rewrite <- H.
  rewrite (sum_ext _ (fun l => INR (count (fun s => level s =? l) N + if l =? 0 then imaginary else 0))).
  - unfold census_of. clear H. induction (seq 0 d) as [|l levels IH]; [easy|]. simpl. now rewrite plus_INR, IH.
  - intros l [_ Hl]%in_seq. unfold at_level. rewrite census_entry by easy. ring.
Qed.

Lemma census_product (F : nat -> R) N : (forall s, In s N -> (level s < d)%nat) ->
  product (fun l => F l ^ nth l (census 0 N) O) (seq 0 d) = product (fun s => F (level s)) N.
Proof.
  intros Hlow. transitivity (product (fun l => F l ^ count (fun s => level s =? l) N) (seq 0 d)).
  { apply product_ext. intros l [_ Hl]%in_seq. rewrite census_entry by easy. f_equal. destruct (l =? 0); lia. }
  induction N as [|s N IH]; [induction (seq 0 d); simpl in *; lra|]. cbn [product]. rewrite <- IH by auto using in_cons.
  replace (F (level s)) with (F (level s) ^ count (Nat.eqb (level s)) (seq 0 d)).
  - clear. induction (seq 0 d) as [|l levels IH]; [simpl; ring|]. cbn [product]. rewrite IH, !count_cons, !pow_add.
    destruct (Nat.eqb_spec (level s) l) as [->|]; simpl; ring.
  - rewrite count_eqb, (proj2 (member_In _ _)); [simpl; ring | | apply seq_NoDup].
    specialize (Hlow s (in_eq _ _)). apply in_seq. lia.
Qed.
End Census.
