(** Expectations over the set of marked servers. All that the proof needs is that they are linear and monotone. *)
From ExactBounds Require Export Sums.

Record average (E : (list nat -> R) -> R) : Prop := {
  average_le : forall X Y, (forall marked, X marked <= Y marked) -> E X <= E Y;
  average_linear : forall c X Y, E (fun marked => c * X marked + Y marked) = c * E X + E Y;
  average_const : forall c, E (fun _ => c) = c }.

Section Average.
Variable E : (list nat -> R) -> R.
Hypothesis HE : average E.

Lemma average_ext X Y : (forall marked, X marked = Y marked) -> E X = E Y.
Proof. intros H. apply Rle_antisym; apply HE; intros marked; rewrite H; lra. Qed.

Lemma average_scale c X : E (fun marked => c * X marked) = c * E X.
Proof.
  rewrite (average_ext _ (fun marked => c * X marked + 0)), (average_linear E HE), (average_const E HE); intros; ring.
Qed.

Lemma average_sum (c : nat -> R) (X : nat -> list nat -> R) l :
  E (fun marked => sum (fun s => c s * X s marked) l) = sum (fun s => c s * E (X s)) l.
Proof. induction l as [|s l IH]; simpl; [apply HE | now rewrite (average_linear E HE), IH]. Qed.

Lemma average_then next : (forall marked, average (next marked)) -> average (fun X => E (fun marked => next marked X)).
Proof.
  intros Hnext. split.
  - intros X Y H. apply HE. intros marked. now apply Hnext.
  - intros c X Y. rewrite <- (average_linear E HE). apply average_ext. intros marked. apply Hnext.
  - intros c. rewrite <- (average_const E HE c) at 1. apply average_ext. intros marked. apply Hnext.
Qed.
End Average.

Lemma average_at marked : average (fun X => X marked).
Proof. now split. Qed.

Lemma average_mix (chance : nat -> R) l first other : (forall s, In s l -> 0 <= chance s) -> sum chance l <= 1 ->
  (forall s, average (first s)) -> average other ->
  average (fun X => sum (fun s => chance s * first s X) l + (1 - sum chance l) * other X).
Proof.
  intros Hchance Htotal Hfirst Hother. split.
  - intros X Y H. apply Rplus_le_compat; [apply sum_le; intros s Hs|]; apply Rmult_le_compat_l;
      [auto | now apply Hfirst | lra | now apply Hother].
  - intros c X Y. rewrite (sum_ext _ (fun s => c * (chance s * first s X) + chance s * first s Y)).
    + rewrite sum_plus, sum_scale, (average_linear _ Hother). ring.
    + intros s _. rewrite (average_linear _ (Hfirst s)). ring.
  - intros c. rewrite (sum_ext _ (fun s => c * chance s)), sum_scale, (average_const _ Hother); [ring|].
    intros s _. rewrite (average_const _ (Hfirst s)). ring.
Qed.

Lemma average_toss coin l : (forall s, In s l -> 0 <= coin s <= 1) -> forall marked, average (toss coin l marked).
Proof.
  induction l as [|s l IH]; intros Hcoin marked; [apply average_at|].
  specialize (IH (fun t Ht => Hcoin t (or_intror Ht))). specialize (Hcoin s (in_eq _ _)).
  destruct (IH marked) as [Hle Hlinear Hconst], (IH (s :: marked)) as [Hle' Hlinear' Hconst']. split; simpl.
  - intros X Y H. specialize (Hle X Y H). specialize (Hle' X Y H). nra.
  - intros. rewrite Hlinear, Hlinear'. ring.
  - intros. rewrite Hconst, Hconst'. ring.
Qed.

Definition unmarked (s : nat) (marked : list nat) : R := indicator (negb (member s marked)).

Lemma unmarked_cons s t marked : unmarked s (t :: marked) = (1 - indicator (s =? t)) * unmarked s marked.
Proof. unfold unmarked. rewrite member_cons. destruct (s =? t); simpl; ring. Qed.

(** A chance that only the members of l run. *)
Definition among (l : list nat) (chance : nat -> R) (s : nat) : R := indicator (member s l) * chance s.

Lemma among_sum l chance s : NoDup l -> sum (fun t => indicator (s =? t) * chance t) l = among l chance s.
Proof.
  intros Hl. unfold among. destruct (memberP s l) as [Hs|Hs]; [rewrite sum_select by easy; simpl; ring|].
  rewrite (sum_ext _ (fun _ => 0)), sum_const; [simpl; ring|]. intros t Ht.
  destruct (Nat.eqb_spec s t) as [->|]; [easy | simpl; ring].
Qed.

Lemma among_cons t l chance s : ~ In t l ->
  1 - among (t :: l) chance s = (1 - indicator (s =? t) * chance t) * (1 - among l chance s).
Proof.
  intros Hnew. unfold among. rewrite member_cons.
  destruct (Nat.eqb_spec s t) as [->|]; [destruct (memberP t l); [easy|]|]; simpl; ring.
Qed.

Lemma toss_one coin s l : NoDup l -> forall marked,
  toss coin l marked (unmarked s) = (1 - among l coin s) * unmarked s marked.
Proof.
  induction 1 as [|t l Hnew _ IH]; intros marked; [unfold among; simpl; ring|].
  cbn [toss]. rewrite !IH, unmarked_cons, among_cons by easy. ring.
Qed.

Lemma toss_two coin s u l : s <> u -> NoDup l -> forall marked,
  toss coin l marked (fun now => unmarked s now * unmarked u now)
  = (1 - among l coin s) * (1 - among l coin u) * (unmarked s marked * unmarked u marked).
Proof.
  intros Hdifferent. induction 1 as [|t l Hnew _ IH]; intros marked; [unfold among; simpl; ring|].
  cbn [toss]. rewrite !IH, !unmarked_cons, !among_cons by easy.
  destruct (Nat.eqb_spec s t), (Nat.eqb_spec u t); [congruence | ..]; simpl; ring.
Qed.
