(** The mean of a function of the number of misses in n trials, each of which misses with chance 1 - p. *)
From ExactBounds Require Export Sums.

Section Trials.
Variable p : R.

Fixpoint chance (n i : nat) : R :=
  match n, i with
  | O, O => 1
  | O, S _ => 0
  | S n, O => p * chance n 0
  | S n, S j => p * chance n i + (1 - p) * chance n j
  end.

Lemma chance_beyond n : forall i, (n < i)%nat -> chance n i = 0.
Proof. induction n as [|n IH]; intros [|i] Hi; try easy. simpl. rewrite !IH by lia. ring. Qed.

Lemma C_ends n : C n 0 = 1 /\ C n n = 1.
Proof. unfold C. rewrite Nat.sub_0_r, Nat.sub_diag. simpl. split; field; apply INR_fact_neq_0. Qed.

Lemma chance_eq n : forall i, (i <= n)%nat -> chance n i = C n i * p ^ (n - i) * (1 - p) ^ i.
Proof.
  induction n as [|n IH]; intros [|i] Hi; cbn [chance]; try lia.
  - rewrite (proj1 (C_ends _)). simpl. ring.
  - rewrite IH, !(proj1 (C_ends _)), !Nat.sub_0_r by lia. simpl. ring.
  - destruct (Nat.eq_dec i n) as [->|Hless].
    + rewrite chance_beyond, IH, !(proj2 (C_ends _)), !Nat.sub_diag by lia. simpl. ring.
    + rewrite !IH, <- pascal, Nat.sub_succ by lia. replace (n - i)%nat with (S (n - S i)) by lia. simpl. ring.
Qed.

Definition binomial_mean (n : nat) (f : nat -> R) : R := sum (fun i => chance n i * f i) (seq 0 (S n)).

Lemma binomial_mean_next n f :
  binomial_mean (S n) f = p * binomial_mean n f + (1 - p) * binomial_mean n (fun i => f (S i)).
Proof.
  replace (binomial_mean n f) with (binomial_mean n f + chance n (S n) * f (S n))
    by (rewrite chance_beyond; lia || ring).
  replace (_ + _ * f (S n)) with (sum (fun i => chance n i * f i) (seq 0 (S (S n))))
    by (unfold binomial_mean; rewrite (seq_S (S n)), sum_app; simpl; ring).
  unfold binomial_mean. change (seq 0 (S (S n))) with (0%nat :: seq 1 (S n)). rewrite <- seq_shift. cbn [sum].
  rewrite !sum_map, (sum_ext _ (fun i => p * (chance n (S i) * f (S i)) + (1 - p) * (chance n i * f (S i)))).
  - rewrite sum_plus, !sum_scale. cbn [chance]. ring.
  - intros i _. cbn [chance]. ring.
Qed.

Lemma binomial_mean_le n :
  0 <= p <= 1 -> forall f f', (forall i, f i <= f' i) -> binomial_mean n f <= binomial_mean n f'.
Proof.
  intros Hp. induction n as [|n IH]; intros f f' H; [specialize (H O); unfold binomial_mean; simpl; lra|].
  rewrite !binomial_mean_next. apply Rplus_le_compat; apply Rmult_le_compat_l; auto; lra.
Qed.
End Trials.
