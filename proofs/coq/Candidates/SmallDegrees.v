(** Lower bounds on f* for one d, in thousandths. Each step finds, bit by bit, the largest whole number that
    meets the constraints for equal levels. *)
From ExactBounds Require Export OptimalCandidate.

Definition fits (d : nat) (x y : Z) (m : nat) : bool :=
  let size := Z.of_nat m in let room := (1000 * (Z.of_nat d - size))%Z in
  (y ^ size * room <=? x ^ size * (room + size * x))%Z.

(** The same test for the sizes m, m + 1, ..., in one pass over the powers. It stops at the first failure. *)
Fixpoint all_fit (d : nat) (x y : Z) (sizes m : nat) (x_power y_power : Z) : bool :=
  match sizes with
  | O => true
  | S fewer => let size := Z.of_nat m in let room := (1000 * (Z.of_nat d - size))%Z in
               if (room * y_power <=? (room + size * x) * x_power)%Z
               then all_fit d x y fewer (S m) (x * x_power) (y * y_power) else false
  end.

Lemma all_fit_eq d x y sizes : forall m,
  all_fit d x y sizes m (x ^ Z.of_nat m) (y ^ Z.of_nat m) = forallb (fits d x y) (seq m sizes).
Proof.
  induction sizes as [|sizes IH]; intros m; [easy|]. cbn [all_fit seq forallb].
  rewrite <- IH, Nat2Z.inj_succ, !Z.pow_succ_r by lia. unfold fits. now rewrite !(Z.mul_comm (_ ^ _)).
Qed.

Fixpoint raise (d : nat) (x : Z) (bits : nat) : Z -> Z := fun y =>
  match bits with
  | O => y
  | S bit => let more := (y + 2 ^ Z.of_nat bit)%Z in
             raise d x bit (if all_fit d x more (d - 1) 1 (x ^ 1) (more ^ 1) then more else y)
  end.

Fixpoint thousandths (d l : nat) : Z := match l with O => 1000 | S l => let x := thousandths d l in raise d x 12 x end.

Definition below (value : R) (x : Z) : Prop := 0 < IZR x / 1000 <= value.

Lemma fits_sound d l x y : (2 <= d)%nat -> below (f_star d l) x -> 0 < IZR y ->
  forallb (fits d x y) (seq 1 (d - 1)) = true -> below (f_star d (S l)) y.
Proof.
  intros Hd Hx Hy Hall. split; [lra|]. apply (f_star_next d Hd _ _ _ Hx); [lra|]. intros m Hm. destruct Hx as [Hx _].
  assert (Hfits : fits d x y m = true) by (apply (proj1 (forallb_forall _ _) Hall), in_seq; lia).
  apply Z.leb_le, IZR_le in Hfits. apply size_range in Hm.
  rewrite !mult_IZR, plus_IZR, !mult_IZR, minus_IZR, <- !pow_IZR, <- !INR_IZR_INZ in Hfits.
  replace (IZR y) with (IZR x * (IZR y / 1000 / (IZR x / 1000))) in Hfits by (field; lra).
  rewrite Rpow_mult_distr, Rmult_assoc in Hfits. apply Rmult_le_reg_l in Hfits; [|apply pow_lt; lra].
  apply Rmult_le_reg_r with (1000 * (INR d - INR m)); [lra|].
  apply (Rle_trans _ _ _ Hfits). right. unfold allowed. field. lra.
Qed.

Lemma thousandths_sound d l : (2 <= d)%nat -> below (f_star d l) (thousandths d l).
Proof.
  intros Hd. induction l as [|l IH]; [unfold below; simpl; lra|]. cbn [thousandths]. set (x := thousandths d l) in *.
  assert (Hraise : forall bits y, below (f_star d (S l)) y -> below (f_star d (S l)) (raise d x bits y)).
  { induction bits as [|bit IHbit]; intros y Hy; [exact Hy|]. cbn [raise]. apply IHbit.
    rewrite (all_fit_eq d x _ _ 1). destruct (forallb _ _) eqn:Hall; [|exact Hy].
    apply (fits_sound d l x); auto. rewrite plus_IZR, <- pow_IZR. pose proof (pow_lt 2 bit). destruct Hy. lra. }
  apply Hraise. pose proof (f_star_rising d Hd l). unfold below in *. lra.
Qed.

Lemma by_thousandths least first last d : (2 <= first <= d)%nat -> (d <= last)%nat ->
  forallb (fun d => least <=? thousandths d d)%Z (seq first (S last - first)) = true -> IZR least / 1000 <= f_star d d.
Proof.
  intros Hfirst Hlast Hall. destruct (thousandths_sound d d) as [_ Hsound]; [lia|].
  assert (H : (least <=? thousandths d d)%Z = true) by (apply (proj1 (forallb_forall _ _) Hall), in_seq; lia).
  apply Z.leb_le, IZR_le in H. lra.
Qed.

Theorem f_star_from_three d : (3 <= d <= 5)%nat -> 6061 / 1000 <= f_star d d.
Proof. intros Hd. apply (by_thousandths _ 3 5); [lia | lia | now vm_compute]. Qed.

Theorem f_star_at_five : 6700 / 1000 <= f_star 5 5.
Proof. apply (by_thousandths _ 5 5); [lia | lia | now vm_compute]. Qed.

Theorem f_star_from_six d : (6 <= d <= 18)%nat -> 7000 / 1000 <= f_star d d.
Proof. intros Hd. apply (by_thousandths _ 6 18); [lia | lia | now vm_compute]. Qed.
