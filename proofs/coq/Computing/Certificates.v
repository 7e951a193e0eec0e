(** A test of [certified] that the kernel can compute, for a rule and a certificate given as tables. *)
From ExactBounds Require Export Runs.

(** A row holds a type, a census within it, and numbers. What is not listed is 0. *)
Definition table := list (census * list (census * list Q)).
Definition look_up {A} (key : census) (rows : list (census * list A)) : list A :=
  match find (fun row => if list_eq_dec Nat.eq_dec key (fst row) then true else false) rows with
  | Some row => snd row
  | None => []
  end.
Definition row (rows : table) (n a : census) : list Q := look_up a (look_up n rows).
Definition entry (numbers : list Q) (l : nat) : Q := nth l numbers 0%Q.
Definition rule_of (chances : table) : ruleQ := fun n a => entry (row chances n a).

Fixpoint between (low high : census) : list census :=
  match low, high with
  | l :: low, h :: high => flat_map (fun i => map (cons i) (between low high)) (seq l (S h - l))
  | _, _ => [[]]
  end.
Definition within (n : census) : list census := between (map (fun _ => O) n) n.

Lemma in_between low a : Forall2 le low a -> forall high, Forall2 le a high -> In a (between low high).
Proof.
  induction 1 as [|l i low a Hl _ IH]; intros high Hhigh; inversion_clear Hhigh; [now left|].
  apply in_flat_map. exists i. split; [apply in_seq; lia | now apply in_map, IH].
Qed.

Lemma in_within a n : Forall2 le a n -> In a (within n).
Proof. intros H. apply in_between; [|exact H]. induction H; constructor; [lia | easy]. Qed.

Lemma within_cube d n : (list_sum n <= d)%nat -> Forall2 le n (repeat d (length n)).
Proof. induction n as [|i n IH]; simpl; constructor; [|apply IH]; lia. Qed.

Lemma entries_nonneg numbers l : forallb (Qle_bool 0) numbers = true -> 0 <= Q2R (entry numbers l).
Proof.
  rewrite forallb_forall. intros H. apply (twin_le _ _ 0 (entry numbers l)); twins. unfold entry.
  destruct (nth_in_or_default l numbers 0%Q) as [| ->]; auto.
Qed.

Section Test.
(** A row of [lines] is alpha, and then beta for each level. *)
Variables (d : nat) (schedule : list Q) (chances lines : table).
Let q := entry schedule.
Let over_levels (f : nat -> Q) := sumQ f (seq 0 d).

Definition test_A (n a : census) : bool :=
  let y := row chances n a in forallb (Qle_bool 0) y && Qle_bool (over_levels (entry y)) 1.

Definition test_B (n t : census) (line : list Q) (a : census) : bool :=
  let y := row chances n a in
  Qle_bool (1 - over_levels (fun l => entry y l * at_levelQ t l / at_levelQ a l))%Q
           (entry line 0 + over_levels (fun l => entry line (S l) * (at_levelQ a l - at_levelQ t l)))%Q.

Definition test_C (n t : census) (line : list Q) : bool :=
  Qle_bool (entry line 0 + over_levels (fun l => entry line (S l) * q l * (at_levelQ n l - at_levelQ t l)))%Q
           (productQ (fun l => powerQ (q (S l) / q l) (nth l t O)) (seq 0 d)).

Definition test_set (n t : census) : bool :=
  if (list_sum t =? 1) || (1 <? list_sum t) && (nth (d - 1) t O =? 0)
  then let line := row lines n t in
       forallb (Qle_bool 0) line && forallb (test_B n t line) (between t n) && test_C n t line
  else true.

Definition test_all : bool :=
  Qeq_bool (q 0) 1 && forallb (fun l => negb (Qle_bool (q l) 0) && Qle_bool (q l) 1) (seq 0 (S d))
  && forallb (fun n => if list_sum n =? d then forallb (test_A n) (within n) && forallb (test_set n) (within n)
                       else true) (within (repeat d d)).

Ltac by_test H := revert H; apply twin_le; unfold real_rule, rule_of, at_level, at_levelQ, over_levels; twins.

Theorem test_is_sound : test_all = true -> certified d (fun l => Q2R (q l)) (real_rule (rule_of chances)).
Proof.
  unfold test_all. rewrite !andb_true_iff, !forallb_forall. intros [[Hstart Hrange] Htypes]. split; [|split].
  - revert Hstart. apply twin_eq; twins.
  - intros l Hl. destruct (andb_prop _ _ (Hrange l ltac:(apply in_seq; lia))) as [Hpos%negb_true_iff Hone].
    split; [revert Hpos; apply twin_lt; twins | by_test Hone].
  - intros n Hlength Htotal. pose proof (in_within _ _ (within_cube d n ltac:(lia))) as Hn.
    rewrite Hlength in Hn. apply Htypes in Hn. rewrite Htotal, Nat.eqb_refl, andb_true_iff, !forallb_forall in Hn.
    destruct Hn as [HA Hsets]. split.
    + intros a [Hsigns Hsum]%in_within%HA%andb_prop. split; [intros l; now apply entries_nonneg | by_test Hsum].
    + intros t Ht%in_within%Hsets Hneeded. unfold test_set in Ht. replace (_ || _) with true in Ht.
      2: { symmetry. now rewrite orb_true_iff, andb_true_iff, !Nat.eqb_eq, Nat.ltb_lt. }
      apply andb_prop in Ht as [[Hsigns HB]%andb_prop HC]. rewrite forallb_forall in HB.
      exists (Q2R (entry (row lines n t) 0)), (fun l => Q2R (entry (row lines n t) (S l))).
      repeat split; auto using entries_nonneg; [|by_test HC].
      intros a Hlow Hhigh. specialize (HB a (in_between _ _ Hlow _ Hhigh)). by_test HB.
Qed.
End Test.
