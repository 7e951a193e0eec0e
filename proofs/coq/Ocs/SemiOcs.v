(** The two-way semi-OCS of Gao et al. leaves a server of degree k unmatched with chance at most 2 ^ (1 - 2 ^ k).
    If a request sees s in A and t outside, A survives only if t is free and has been seen at least as often. *)
From ExactBounds Require Export ProductBound.

Definition odds (k : nat) : R := 2 ^ (2 ^ k - 1).

Lemma odds_at_least_one k : 1 <= odds k.
Proof. apply pow_R1_Rle. lra. Qed.

Lemma odds_next k : odds (S k) = 2 * odds k * odds k.
Proof.
  unfold odds. rewrite Rmult_assoc, <- pow_add, tech_pow_Rmult. f_equal.
  pose proof (Nat.pow_nonzero 2 k). simpl. lia.
Qed.

Lemma odds_rising k : odds k <= odds (S k).
Proof. rewrite odds_next. pose proof (odds_at_least_one k). nra. Qed.

Lemma semi_ocs_valid : valid semi_ocs.
Proof.
  intros past made N.
  apply (proportional (fun t => indicator (forallb (fun u => degree past u <=? degree past t) (filter (free made) N)))).
  intros s. apply indicator_range.
Qed.

(** The chance that a server seen k times loses to a free one seen l times. *)
Definition loses (k l : nat) : R := if k <=? l then if l <=? k then 1 / 2 else 1 else 0.

Lemma loses_nonneg k l : 0 <= loses k l.
Proof. unfold loses. destruct (k <=? l), (l <=? k); lra. Qed.

Lemma loses_mix k l : (0 + (loses k l / odds l + 0)) * (odds (S k) / odds k * 1) <= 1.
Proof.
  pose proof (odds_at_least_one k). pose proof (odds_at_least_one l).
  replace (_ * _) with (loses k l * 2 * odds k / odds l) by (rewrite odds_next; field; lra).
  apply div_le; [lra|]. unfold loses. destruct (Nat.leb_spec k l), (Nat.leb_spec l k) as [|Hless]; try lra.
  - replace k with l by lia. lra.
  - apply (rising odds odds_rising) in Hless. rewrite odds_next in Hless. nra.
Qed.

(** One request with at most two neighbours, case by case: which of them are free, and which was seen more often. *)
Ltac by_cases A :=
  let made := fresh "made" in let Hall := fresh "Hall" in
  intros made; rewrite step_unmatched; unfold unmatched, semi_ocs, loses; cbn [forallb filter sum];
  destruct (forallb (free made) A) eqn:Hall; [|rewrite ?andb_false_r; simpl; lra];
  repeat match goal with
         | H : member ?s A = true |- context [free made ?s] =>
           rewrite (proj1 (forallb_forall _ A) Hall s (proj1 (member_In _ _) H))
         | |- context [free made ?s] => destruct (free made s)
         end;
  cbn [forallb sum andb]; rewrite ?Nat.leb_refl;
  repeat match goal with
         | H : member _ A = _ |- _ => rewrite H
         | |- context [?k <=? ?l] => destruct (Nat.leb_spec k l)
         end;
  simpl; (lia || lra).

Lemma semi_ocs_linear_bound past N A : (length N <= 2)%nat -> linear_bound semi_ocs odds past N A.
Proof.
  intros Hlength. unfold linear_bound, inside, outside.
  destruct N as [|s [|t [|]]]; [| | |simpl in Hlength; lia]; cbn [filter].
  - exists 1, (fun _ => 0). repeat split; try (simpl; intros; lra). by_cases A.
  - destruct (member s A) eqn:Hs; [exists 0 | exists 1]; exists (fun _ => 0); cbn [negb];
      (repeat split; try (simpl; intros; lra)); by_cases A.
  - destruct (member s A) eqn:Hs, (member t A) eqn:Ht; cbn [negb].
    + exists 0, (fun _ => 0). repeat split; try (simpl; intros; lra). by_cases A.
    + exists 0, (fun _ => loses (degree past s) (degree past t)).
      repeat split; [lra | intros; apply loses_nonneg | by_cases A | apply loses_mix].
    + exists 0, (fun _ => loses (degree past t) (degree past s)).
      repeat split; [lra | intros; apply loses_nonneg | by_cases A | apply loses_mix].
    + exists 1, (fun _ => 0). repeat split; try (simpl; intros; lra). by_cases A.
Qed.

Theorem semi_ocs_competitive k : competitive semi_ocs k 2 (1 - 1 / 2 ^ (2 ^ k - 1)).
Proof. apply (product_bound_competitive _ odds); auto using semi_ocs_valid, odds_rising, semi_ocs_linear_bound. Qed.

Theorem semi_ocs_unmatched G s : (forall N, In N G -> NoDup N /\ (length N <= 2)%nat) ->
  expect semi_ocs [] [] G (unmatched [s]) <= 1 / odds (degree G s).
Proof.
  intros HG. rewrite <- (Rmult_1_r (odds _)).
  apply (product_bound _ odds 2 semi_ocs_valid eq_refl odds_rising semi_ocs_linear_bound G HG [s]).
  now repeat constructor.
Qed.
