(** Lower bounds on g d d for all large d. The graph of h has a closed form in S = ln (1 + t x / (1 - t)), where t is
    the minimiser. Interval arithmetic follows 51 chords of it, and adds up their times. *)
From Interval Require Import Tactic.
From ExactBounds Require Export Climb.

Definition minimiser (S : R) : R := 1 - (1 - / exp S) / S.
Definition height (S : R) : R := (exp S - 1) * (1 - minimiser S) / minimiser S.
Definition speed (S : R) : R := S / minimiser S.

Lemma on_the_curve S : 0 < S -> 0 < minimiser S < 1 -> 1 <= height S -> speed S <= h (height S).
Proof.
  intros HS Ht Hx. pose proof (exp_ineq1 S ltac:(lra)) as Hexp.
  assert (Hphi : phi (height S) (minimiser S) = speed S).
  { unfold phi, speed. f_equal. rewrite <- (ln_exp S) at 4. f_equal. unfold height. field. lra. }
  assert (Hslope : slope (height S) (minimiser S) = 0).
  { unfold slope. rewrite Hphi. unfold speed, height.
    assert (HSt : S = (1 - / exp S) / (1 - minimiser S)) by (unfold minimiser; field; lra).
    set (t := minimiser S) in *. set (e := exp S) in *. clearbody t e. rewrite HSt. field. nra. }
  destruct (h_enclosure _ _ Hx Ht) as [H _]. rewrite Hphi, Hslope, Rabs_R0 in H. lra.
Qed.

Lemma less_than_more a b : 0 < b -> a < a + b.
Proof. lra. Qed.

Ltac enclose := unfold chord_time, speed, height, minimiser; interval with (i_prec 64).

(** Follow the chord from the last point reached to the point at S. *)
Ltac chord_to S :=
  lazymatch goal with Hreach : reaches ?x ?c ?time |- _ =>
    let due := eval unfold chord_time, speed, height,
      minimiser in (time + chord_time x c (height S) (speed S) + 1e-9) in
    let Hdue := fresh in interval_intro due upper with (i_prec 64) as Hdue;
    lazymatch type of Hdue with _ <= ?time' =>
      apply (reaches_chord _ _ _ (height S) (speed S) time') in Hreach;
      [ clear Hdue | apply on_the_curve; [|split|]; enclose | enclose | enclose | enclose
      | eapply Rlt_le_trans, Hdue; apply less_than_more; lra ]
    end
  end.

(** Visit S = thousandths / 1000 for thousandths = first, first + 63, ..., last. *)
Ltac chords first last :=
  chord_to (IZR first / 1000);
  tryif constr_eq first last then idtac else let next := eval compute in (first + 63)%Z in chords next last.

Lemma reaches_by x c time time' : reaches x c time -> time <= time' -> reaches x c time'.
Proof. intros Hreach Hlater. pose proof Hreach as (_ & Hc & _). apply (reaches_next _ _ _ _ _ _ Hreach); lra. Qed.

Lemma near_seven : reaches (height (2583 / 1000)) (speed (2583 / 1000)) 0.915928.
Proof.
  pose proof reaches_start as Hreach. chord_to 0.01. chords 63%Z 2583%Z. apply (reaches_by _ _ _ _ Hreach). lra.
Qed.

Lemma near_the_limit : reaches (height (3150 / 1000)) (speed (3150 / 1000)) 0.999582.
Proof. pose proof near_seven as Hreach. chords 2646%Z 3150%Z. apply (reaches_by _ _ _ _ Hreach). lra. Qed.

Theorem g_at_least_seven d : (19 <= d)%nat -> 7 <= g 0 d d.
Proof.
  intros Hd. apply (reaches_at_the_end _ _ _ _ _ near_seven); [lia | enclose |].
  apply INR_ge in Hd. simpl in Hd. eapply Rle_trans, Rmult_le_compat_r, Hd; enclose.
Qed.

Theorem g_near_the_limit : for_large (fun d => 9.7657 <= g 0 d d).
Proof.
  apply (for_large_impl _ _ (large_enough 40000)). intros d Hd Hlarge%Rlt_le.
  apply (reaches_at_the_end _ _ _ _ _ near_the_limit); [lia | enclose |].
  eapply Rle_trans, Rmult_le_compat_r, Hlarge; enclose.
Qed.
