(** One request of Marking. A server stays unmarked with chance exactly 1 / its weight, and two servers together with
    at most the product. So the weight of a request's unmarked neighbours has mean d and a small variance. *)
From ExactBounds Require Export Averages ProductBound.

Lemma top_up x a : 0 <= x <= a -> a <= 1 -> 0 <= (a - x) / (1 - x) <= 1 /\ (1 - (a - x) / (1 - x)) * (1 - x) = 1 - a.
Proof.
  intros Hx Ha. destruct (Req_dec x 1) as [->|]; [replace a with 1 by lra; lra|].
  repeat split; [apply le_div | apply div_le | field]; lra.
Qed.

(** A parabola below min (1, W / d). It comes from |z| <= z^2 / (2 c) + c / 2. *)
Lemma parabola W d c : 0 < d -> 0 < c ->
  1 - c / 4 + (W / d - 1) / 2 - (W / d - 1) ^ 2 / (4 * c) <= W / Rmax d W.
Proof.
  intros Hd Hc. set (z := W / d - 1).
  assert (Hsquare : forall sign, 0 <= (z + sign * c) ^ 2 / (4 * c))
    by (intros; apply le_div; [|rewrite Rmult_0_l; apply pow2_ge_0]; lra).
  apply Rmax_case_strong; intros Hlarger.
  - replace (W / d) with (1 + z) by (unfold z; ring).
    specialize (Hsquare 1). replace ((z + 1 * c) ^ 2 / (4 * c)) with (z ^ 2 / (4 * c) + z / 2 + c / 4) in Hsquare
      by (field; lra). lra.
  - replace (W / W) with 1 by (field; lra). specialize (Hsquare (-1)).
    replace ((z + -1 * c) ^ 2 / (4 * c)) with (z ^ 2 / (4 * c) - z / 2 + c / 4) in Hsquare by (field; lra). lra.
Qed.

Section Request.
Variables (epsilon : R) (d : nat).
Hypothesis Hepsilon : 0 <= epsilon < 1.
Hypothesis Hd : 0 < INR d.

Definition survival (l : nat) : R := 1 - (1 - epsilon) * INR l / INR d.

Definition balanced (past : instance) (E : (list nat -> R) -> R) : Prop :=
  average E /\ (forall s, E (unmarked s) = survival (degree past s)) /\ forall s u, s <> u ->
    E (fun marked => unmarked s marked * unmarked u marked) <= survival (degree past s) * survival (degree past u).

Lemma survival_low l : (l < d)%nat -> 1 <= survival l * INR d /\ 0 < survival l.
Proof.
  intros Hl%le_INR. rewrite S_INR in Hl. pose proof (pos_INR l).
  assert (survival l * INR d = INR d - (1 - epsilon) * INR l) by (unfold survival; field; lra). split; nra.
Qed.

Variables (past : instance) (N : list nat).
Hypothesis HN : NoDup N.
Hypothesis Hlow : forall s, In s N -> (degree past s < d)%nat.

Let w s := marking_weight epsilon d (degree past s).
Let a s := (1 - epsilon) * w s / INR d.
Let C marked := filter (fun s => negb (member s marked)) N.
Let x marked s := (1 - epsilon) * w s / Rmax (INR d) (sum w (C marked)).
Let coin marked s := (a s - x marked s) / (1 - x marked s).

Definition match_chance (marked : list nat) : R := sum (x marked) (C marked).
Definition next_marks (marked : list nat) (X : list nat -> R) : R :=
  sum (fun s => x marked s * toss (coin marked) (C marked) (s :: marked) X) (C marked)
  + (1 - sum (x marked) (C marked)) * toss (coin marked) (C marked) marked X.

Lemma marking_step marked later : marking epsilon d past marked (N :: later)
  = match_chance marked + next_marks marked (fun now => marking epsilon d (past ++ [N]) now later).
Proof.
  unfold match_chance, next_marks. rewrite <- Rplus_assoc, <- sum_plus. cbn [marking]. f_equal. apply sum_ext.
  intros s _.
  now rewrite Rmult_plus_distr_l, Rmult_1_r.
Qed.

Lemma weight_range s : In s N -> 0 < w s <= INR d /\ w s * survival (degree past s) = 1.
Proof.
  intros [Hlarge Hpos]%Hlow%survival_low. change (w s) with (1 / survival (degree past s)).
  repeat split; [apply Rdiv_lt_0_compat | apply div_le | field]; lra.
Qed.

Lemma chance_range marked s : In s N -> 0 <= x marked s <= a s /\ a s <= 1.
Proof.
  intros [Hw _]%weight_range. pose proof (Rmax_l (INR d) (sum w (C marked))).
  repeat split; [apply le_div | apply Rmult_le_compat_l, Rinv_le_contravar | apply div_le]; nra.
Qed.

Lemma match_chance_eq marked : match_chance marked
  = (1 - epsilon) * (sum w (C marked) / Rmax (INR d) (sum w (C marked))).
Proof. unfold match_chance, x. rewrite sum_div, sum_scale. unfold Rdiv. now rewrite Rmult_assoc. Qed.

Lemma next_marks_average marked : average (next_marks marked).
Proof.
  assert (Htoss : forall now, average (toss (coin marked) (C marked) now)).
  { apply average_toss. intros s [[]%(chance_range marked) _]%filter_In. now apply top_up. }
  apply (average_mix (x marked) (C marked) (fun s => toss (coin marked) (C marked) (s :: marked))); auto.
  - now intros s [[]%(chance_range marked) _]%filter_In.
  - fold (match_chance marked). rewrite match_chance_eq. set (W := sum w _).
    pose proof (Rmax_l (INR d) W). pose proof (Rmax_r (INR d) W).
    assert (W / Rmax (INR d) W <= 1) by (apply div_le; lra). nra.
Qed.

(** To stay unmarked, a server must be passed over and then win its toss. *)
Lemma escapes marked s : let taken := among (C marked) (x marked) s in let tossed := among (C marked) (coin marked) s in
  0 <= taken /\ 0 <= (1 - tossed) * unmarked s marked /\
  (1 - taken) * ((1 - tossed) * unmarked s marked) = (1 - among N a s) * unmarked s marked.
Proof.
  unfold among, unmarked. destruct (memberP s (C marked)) as [[Hs ->]%filter_In|Hout].
  - rewrite (proj2 (member_In _ _) Hs). destruct (chance_range marked s Hs) as [Hx Ha].
    destruct (top_up _ _ Hx Ha). unfold coin. simpl. lra.
  - unfold C in Hout. rewrite filter_In, <- member_In in Hout.
    destruct (member s N), (member s marked); simpl in *; tauto || lra.
Qed.

Lemma one_stays marked s : next_marks marked (unmarked s) = (1 - among N a s) * unmarked s marked.
Proof.
  pose proof (NoDup_filter _ HN : NoDup (C marked)) as HC. destruct (escapes marked s) as (_ & _ & <-).
  unfold next_marks. rewrite toss_one by easy. set (stays := _ * unmarked s marked).
  rewrite (sum_ext _ (fun t => stays * (x marked t - indicator (s =? t) * x marked t))).
  - rewrite sum_scale, sum_minus, among_sum by easy. change (fun t => x marked t) with (x marked). ring.
  - intros t _. rewrite toss_one, unmarked_cons by easy. unfold stays. ring.
Qed.

Lemma two_stay marked s u : s <> u -> next_marks marked (fun now => unmarked s now * unmarked u now)
  <= (1 - among N a s) * (1 - among N a u) * (unmarked s marked * unmarked u marked).
Proof.
  intros Hdifferent. pose proof (NoDup_filter _ HN : NoDup (C marked)) as HC.
  destruct (escapes marked s) as (Hs & Hs' & Hsame), (escapes marked u) as (Hu & Hu' & Hsame').
  replace (_ * (unmarked s marked * _))
    with ((1 - among N a s) * unmarked s marked * ((1 - among N a u) * unmarked u marked)) by ring.
  rewrite <- Hsame, <- Hsame'. unfold next_marks. rewrite toss_two by easy. set (stay := _ * (unmarked s marked * _)).
  rewrite (sum_ext _ (fun t => stay * (x marked t - indicator (s =? t) * x marked t
                                       - indicator (u =? t) * x marked t))).
  - rewrite sum_scale, !sum_minus, !among_sum by easy. change (fun t => x marked t) with (x marked).
    pose proof (Rmult_le_pos _ _ (Rmult_le_pos _ _ Hs Hu) (Rmult_le_pos _ _ Hs' Hu')). unfold stay. lra.
  - intros t _. rewrite toss_two, !unmarked_cons by easy. unfold stay.
    destruct (Nat.eqb_spec s t), (Nat.eqb_spec u t); [congruence | ..]; simpl; ring.
Qed.

Lemma survival_after s :
  0 <= 1 - among N a s /\ survival (degree (past ++ [N]) s) = (1 - among N a s) * survival (degree past s).
Proof.
  rewrite degree_after. unfold among. destruct (memberP s N) as [Hs|]; simpl indicator; [|lra].
  destruct (chance_range [] s Hs), (weight_range s Hs) as [_ Hinverse]. split; [lra|].
  transitivity (survival (degree past s) - (1 - epsilon) / INR d * (w s * survival (degree past s))); [|unfold a; lra].
  rewrite Hinverse. unfold survival. rewrite S_INR. lra.
Qed.

Variable E : (list nat -> R) -> R.
Hypothesis Hbalanced : balanced past E.
Let HE : average E := proj1 Hbalanced.

Theorem stays_balanced : balanced (past ++ [N]) (fun X => E (fun marked => next_marks marked X)).
Proof.
  pose proof Hbalanced as (_ & Hone & Htwo). split; [|split].
  - apply average_then; [exact HE | exact next_marks_average].
  - intros s. rewrite (average_ext E HE _ _ (fun marked => one_stays marked s)), average_scale, Hone by easy.
    symmetry. apply survival_after.
  - intros s u Hdifferent. apply (Rle_trans _ _ _ (average_le E HE _ _ (fun marked => two_stay marked s u Hdifferent))).
    rewrite average_scale by easy. destruct (survival_after s) as [Hs ->], (survival_after u) as [Hu ->].
    pose proof (Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ Hs Hu) (Htwo s u Hdifferent)). lra.
Qed.

Hypothesis Hlength : length N = d.
Let W marked := sum (fun s => w s * unmarked s marked) N.

Lemma mean_weight : E W = INR d.
Proof.
  unfold W. rewrite average_sum, (sum_ext _ (fun _ => 1)), sum_const, Hlength; [ring | | exact HE].
  intros s Hs. rewrite (proj1 (proj2 Hbalanced)). now apply weight_range.
Qed.

Lemma mean_square : E (fun marked => W marked ^ 2) <= INR d * (INR d - 1) + sum w N.
Proof.
  pose proof Hbalanced as (_ & Hone & Htwo).
  rewrite (average_ext E HE _ (fun marked =>
    sum (fun s => w s * sum (fun u => w u * (unmarked s marked * unmarked u marked)) N) N)).
  2: { intros marked. simpl. rewrite Rmult_1_r. unfold W at 2. rewrite <- sum_scale. apply sum_ext. intros s _.
       rewrite Rmult_comm. unfold W. rewrite <- !sum_scale. apply sum_ext. intros u _. ring. }
  rewrite (average_sum E HE w), <- Hlength, <- sum_const, <- sum_plus. apply sum_le. intros s Hs.
  rewrite (average_sum E HE w), <- sum_scale. destruct (weight_range s Hs) as [Hws Hinverse].
  apply Rle_trans with (sum (fun u => 1 + indicator (s =? u) * (w u - 1)) N);
    [|rewrite sum_plus, sum_const, sum_select by easy; lra].
  apply sum_le. intros u [Hwu Hinverse']%weight_range. destruct (Nat.eqb_spec s u) as [<-|Hdifferent]; simpl indicator.
  - rewrite (average_ext E HE _ (unmarked s)), Hone, Hinverse; [lra|].
    intros marked. unfold unmarked. destruct (member s marked); simpl; ring.
  - eapply Rle_trans; [apply Rmult_le_compat_l, Rmult_le_compat_l, Htwo, Hdifferent; lra | nra].
Qed.

(** What the bound on a request's chance credits to a neighbour at level l. The best c is chosen at the end. *)
Definition credit (c : R) (l : nat) : R :=
  (1 - epsilon) * ((1 - c / 4) / INR d - (marking_weight epsilon d l - 1) / (4 * c * INR d ^ 2)).

Theorem match_chance_bound c : 0 < c -> sum (fun s => credit c (degree past s)) N <= E match_chance.
Proof.
  intros Hc. set (curve := 1 / (4 * c * INR d ^ 2)).
  assert (Hcurve : 0 <= curve) by (apply le_div; [apply Rmult_lt_0_compat|]; nra).
  apply Rle_trans with (E (fun marked => (1 - epsilon) * (- curve * W marked ^ 2
    + ((1 / 2 + 1 / (2 * c)) / INR d * W marked + (1 / 2 - c / 4 - 1 / (4 * c)))))).
  - unfold credit. rewrite average_scale, sum_scale by easy. apply Rmult_le_compat_l; [lra|].
    rewrite !(average_linear E HE), (average_const E HE), mean_weight.
    rewrite sum_minus, sum_const, sum_div, sum_minus, sum_const, Hlength.
    fold w. pose proof (Rmult_le_compat_l _ _ _ Hcurve mean_square) as Hsquare.
    apply Rle_trans with (- (curve * (INR d * (INR d - 1) + sum w N))
                          + ((1 / 2 + 1 / (2 * c)) / INR d * INR d + (1 / 2 - c / 4 - 1 / (4 * c)))); [|lra].
    right. unfold curve. field. lra.
  - apply HE. intros marked. rewrite match_chance_eq. apply Rmult_le_compat_l; [lra|].
    replace (sum w (C marked)) with (W marked)
      by (unfold C; rewrite sum_filter; apply sum_ext; intros; apply Rmult_comm).
    eapply Rle_trans, (parabola _ _ c Hd Hc). right. unfold curve. field. lra.
Qed.
End Request.
