(** Sums, products, means and counts over lists. *)
From Coq Require Export Lia Lra.
From ExactBounds Require Export Model.

Lemma div_le a b c : 0 < b -> a <= c * b -> a / b <= c.
Proof. intros Hb H. apply Rmult_le_reg_r with b; [exact Hb|]. now replace (a / b * b) with a by (field; lra). Qed.

Lemma le_div a b c : 0 < b -> c * b <= a -> c <= a / b.
Proof. intros Hb H. apply Rmult_le_reg_r with b; [exact Hb|]. now replace (a / b * b) with a by (field; lra). Qed.

Lemma INR_ge m n : (m <= n)%nat -> IZR (Z.of_nat m) <= INR n.
Proof. rewrite <- INR_IZR_INZ. apply le_INR. Qed.

Lemma indicator_range b : 0 <= indicator b <= 1.
Proof. destruct b; simpl; lra. Qed.

Section OneList.
Context {A : Type}.
Implicit Types (f : A -> R) (p q : A -> bool) (l : list A).

Lemma sum_le f f' l : (forall a, In a l -> f a <= f' a) -> sum f l <= sum f' l.
Proof. induction l; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext f f' l : (forall a, In a l -> f a = f' a) -> sum f l = sum f' l.
Proof. induction l; simpl; intros H; f_equal; auto. Qed.

Lemma sum_plus f f' l : sum (fun a => f a + f' a) l = sum f l + sum f' l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus f f' l : sum (fun a => f a - f' a) l = sum f l - sum f' l.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale c f l : sum (fun a => c * f a) l = c * sum f l.
Proof. induction l as [|a l IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sum_div c f l : sum (fun a => f a / c) l = sum f l / c.
Proof. induction l as [|a l IH]; simpl; [|rewrite IH]; unfold Rdiv; ring. Qed.

Lemma sum_const c l : sum (fun _ => c) l = INR (length l) * c.
Proof. induction l; cbn [sum length]; [simpl | rewrite S_INR]; lra. Qed.

Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_filter p f l : sum f (filter p l) = sum (fun a => indicator (p a) * f a) l.
Proof. induction l as [|a l IH]; simpl; [|destruct (p a); simpl]; lra. Qed.

Lemma sum_nonneg f l : (forall a, 0 <= f a) -> 0 <= sum f l.
Proof. intros H. induction l as [|a l IH]; simpl; [|specialize (H a)]; lra. Qed.

Lemma sum_incl f l : (forall a, 0 <= f a) -> NoDup l -> forall l', incl l l' -> sum f l <= sum f l'.
Proof.
  intros Hf. induction 1 as [|a l Hnew _ IH]; intros l' Hincl; [now apply sum_nonneg|].
  destruct (in_split a l') as (before & after & ->); [apply Hincl; now left|].
  assert (Hrest : incl l (before ++ after)).
  { intros b Hb. destruct (in_elt_inv _ _ _ _ (Hincl b (or_intror Hb))) as [->|]; tauto. }
  apply IH in Hrest. rewrite sum_app in *. simpl. lra.
Qed.

Lemma product_pos f l : (forall a, 0 < f a) -> 0 < product f l.
Proof. intros H. induction l as [|a l IH]; simpl; [|specialize (H a)]; nra. Qed.

Lemma product_ext f f' l : (forall a, In a l -> f a = f' a) -> product f l = product f' l.
Proof. induction l; simpl; intros H; f_equal; auto. Qed.

Lemma product_permutation f l l' : Permutation l l' -> product f l = product f l'.
Proof. induction 1; simpl; try congruence; ring. Qed.

Lemma count_cons p a l : count p (a :: l) = (Nat.b2n (p a) + count p l)%nat.
Proof. unfold count. simpl. now destruct (p a). Qed.

Lemma count_app p l l' : count p (l ++ l') = (count p l + count p l')%nat.
Proof. unfold count. now rewrite filter_app, app_length. Qed.

Lemma count_sum p l : INR (count p l) = sum (fun a => indicator (p a)) l.
Proof. induction l as [|a l IH]; [easy|]. rewrite count_cons, plus_INR, IH. simpl. now destruct (p a). Qed.

Lemma count_permutation p l l' : Permutation l l' -> count p l = count p l'.
Proof. induction 1; rewrite ?count_cons; lia. Qed.

Lemma count_le p q l : (forall a, In a l -> p a = true -> q a = true) -> (count p l <= count q l)%nat.
Proof.
  intros H. apply INR_le. rewrite !count_sum. apply sum_le. intros a Ha. specialize (H a Ha).
  destruct (p a); [rewrite H by easy; lra | apply indicator_range].
Qed.

Lemma count_filter_le p q l : (count p (filter q l) <= count p l)%nat.
Proof. induction l as [|a l IH]; [easy|]. simpl. destruct (q a); rewrite !count_cons; lia. Qed.

Lemma count_ext p q l : (forall a, In a l -> p a = q a) -> count p l = count q l.
Proof. intros H. unfold count. f_equal. now apply filter_ext_in. Qed.

Lemma count_const b l : count (fun _ => b) l = if b then length l else O.
Proof. unfold count. destruct b; induction l; simpl; auto. Qed.

Lemma count_none p l : (forall a, In a l -> p a = false) -> count p l = O.
Proof. intros H. now rewrite (count_ext _ _ _ H), count_const. Qed.

Lemma count_negb p l : (count p l + count (fun a => negb (p a)) l = length l)%nat.
Proof. induction l as [|a l IH]; [easy|]. rewrite !count_cons. destruct (p a); simpl; lia. Qed.

Lemma count_repeat p a n : count p (repeat a n) = if p a then n else O.
Proof. induction n as [|n IH]; simpl repeat; rewrite ?count_cons, ?IH; now destruct (p a). Qed.

Lemma length_pos l : l <> [] -> 0 < INR (length l).
Proof. destruct l; [easy|]. intros _. apply lt_0_INR. simpl. lia. Qed.

Lemma mean_le f f' l : (forall a, In a l -> f a <= f' a) -> mean f l <= mean f' l.
Proof.
  intros H. destruct l as [|a l]; [right; reflexivity|].
  apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat, length_pos | now apply sum_le].
Qed.

Lemma mean_ext f f' l : (forall a, In a l -> f a = f' a) -> mean f l = mean f' l.
Proof. intros H. unfold mean. f_equal. now apply sum_ext. Qed.

Lemma mean_plus f f' l : mean (fun a => f a + f' a) l = mean f l + mean f' l.
Proof. unfold mean. rewrite sum_plus. lra. Qed.

Lemma mean_scale c f l : mean (fun a => c * f a) l = c * mean f l.
Proof. unfold mean. rewrite sum_scale. lra. Qed.

Lemma mean_const c l : l <> [] -> mean (fun _ => c) l = c.
Proof. intros H%length_pos. unfold mean. rewrite sum_const. field. lra. Qed.

Lemma below_mean f l : l <> [] -> exists a, In a l /\ f a <= mean f l.
Proof.
  intros Hl. enough (exists a, In a l /\ forall b, In b l -> f a <= f b) as (a & Ha & Hleast).
  { exists a. split; [exact Ha|]. rewrite <- (mean_const (f a) l Hl). now apply mean_le. }
  induction l as [|a [|b l] IH]; [easy | exists a; split; [now left | intros b [->|[]]; lra] |].
  destruct IH as (c & Hc & Hleast); [easy|]. destruct (Rle_dec (f a) (f c)).
  - exists a. split; [now left|]. intros e [->|He%Hleast]; lra.
  - exists c. split; [now right|]. intros e [->|He%Hleast]; lra.
Qed.
End OneList.

Section TwoLists.
Context {A B : Type}.

Lemma sum_map (m : A -> B) f l : sum f (map m l) = sum (fun a => f (m a)) l.
Proof. induction l; simpl; lra. Qed.

Lemma product_map (m : A -> B) f l : product f (map m l) = product (fun a => f (m a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma count_map (m : A -> B) p l : count p (map m l) = count (fun a => p (m a)) l.
Proof. apply INR_eq. now rewrite !count_sum, sum_map. Qed.

Lemma sum_flat_map (m : A -> list B) f l : sum f (flat_map m l) = sum (fun a => sum f (m a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_swap (f : A -> B -> R) l l' :
  sum (fun a => sum (f a) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l as [|a l IH]; simpl; [rewrite sum_const; ring | now rewrite sum_plus, IH]. Qed.

Lemma mean_sum (f : A -> B -> R) l l' :
  mean (fun a => sum (f a) l') l = sum (fun b => mean (fun a => f a b) l) l'.
Proof. unfold mean. now rewrite sum_swap, sum_div. Qed.
End TwoLists.

Lemma member_In s l : member s l = true <-> In s l.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (t & Ht & ->%Nat.eqb_eq).
  - intros H. exists s. now rewrite Nat.eqb_refl.
Qed.

Lemma memberP s l : reflect (In s l) (member s l).
Proof. apply iff_reflect. symmetry. apply member_In. Qed.

Lemma member_cons s t l : member s (t :: l) = (s =? t) || member s l.
Proof. reflexivity. Qed.

Lemma common_part l l' : NoDup l -> NoDup l' ->
  Permutation (filter (fun s => member s l) l') (filter (fun s => member s l') l).
Proof.
  intros Hl Hl'. apply NoDup_Permutation; try now apply NoDup_filter.
  intros s. rewrite !filter_In, !member_In. tauto.
Qed.

Lemma count_members l l' : NoDup l -> NoDup l' -> incl l l' -> count (fun s => member s l) l' = length l.
Proof.
  intros Hl Hl' Hincl. unfold count. rewrite (Permutation_length (common_part l l' Hl Hl')).
  rewrite <- (count_const true l). apply count_ext. intros s Hs. now apply member_In, Hincl.
Qed.

Lemma count_eqb s l : NoDup l -> count (Nat.eqb s) l = Nat.b2n (member s l).
Proof.
  induction 1 as [|t l Hnew _ IH]; [easy|]. rewrite count_cons, IH, member_cons.
  destruct (Nat.eqb_spec s t) as [->|]; [|easy]. now destruct (memberP t l).
Qed.

Lemma In_without t s l : In t (without s l) <-> In t l /\ t <> s.
Proof. unfold without. now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma NoDup_without s l : NoDup l -> NoDup (without s l).
Proof. apply NoDup_filter. Qed.

Lemma without_absent s l : ~ In s l -> without s l = l.
Proof.
  induction l as [|t l IH]; simpl; intros H; [easy|].
  destruct (Nat.eqb_spec t s); simpl; [tauto | f_equal; tauto].
Qed.

Lemma to_front s l : NoDup l -> In s l -> Permutation l (s :: without s l).
Proof.
  intros Hl Hs. apply NoDup_Permutation; [exact Hl | |].
  - constructor; [rewrite In_without; tauto | now apply NoDup_without].
  - intros t. simpl. rewrite In_without. destruct (Nat.eq_dec t s); intuition congruence.
Qed.

Lemma length_without s l : NoDup l -> In s l -> length l = S (length (without s l)).
Proof. intros Hl Hs. apply (Permutation_length (to_front s l Hl Hs)). Qed.

Lemma count_without p s l : NoDup l -> In s l -> count p l = (Nat.b2n (p s) + count p (without s l))%nat.
Proof.
  intros Hl Hs. rewrite <- count_cons. now apply count_permutation, to_front.
Qed.

Lemma sum_select (f : nat -> R) j l : NoDup l -> In j l -> sum (fun i => indicator (j =? i) * f i) l = f j.
Proof.
  intros Hl Hj. rewrite (sum_ext _ (fun i => f j * indicator (j =? i))), sum_scale, <- count_sum, count_eqb; auto.
  - rewrite (proj2 (member_In _ _) Hj). simpl. ring.
  - intros i _. destruct (Nat.eqb_spec j i) as [->|]; simpl; ring.
Qed.

Lemma sum_grid f rows d :
  sum f (seq 0 (rows * d)) = sum (fun i => sum (fun k => f (i * d + k)%nat) (seq 0 d)) (seq 0 rows).
Proof.
  induction rows as [|rows IH]; [easy|]. rewrite seq_S, Nat.mul_succ_l, seq_app, !sum_app, IH. f_equal. simpl.
  generalize (rows * d)%nat. intros start. clear. induction d as [|d IH]; [simpl; ring|].
  rewrite !seq_S, !sum_app, IH. simpl. ring.
Qed.
