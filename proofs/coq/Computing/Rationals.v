(** The kernel cannot compute with real numbers. So a definition of Model.v gets a twin in rationals, and [twins]
    proves that the two agree, one operation at a time. *)
From Coq Require Export QArith_base.
From Coq Require Import Qminmax Qreals Qreduction.
From ExactBounds Require Export Sums.
Open Scope R_scope.

Definition twin (r : R) (x : Q) : Prop := r = Q2R x.

Definition natQ (n : nat) : Q := inject_Z (Z.of_nat n).
Definition indicatorQ (b : bool) : Q := if b then 1%Q else 0%Q.
Definition maxQ := Qmax.
Definition reduced := Qred.
Fixpoint sumQ {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0%Q | a :: rest => reduced (f a + sumQ f rest) end.
Fixpoint productQ {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 1%Q | a :: rest => (f a * productQ f rest)%Q end.
Fixpoint powerQ (x : Q) (n : nat) : Q := match n with O => 1%Q | S m => (x * powerQ x m)%Q end.

Lemma twin_integer z : twin (IZR z) (z # 1).
Proof. unfold twin, Q2R. simpl. field. Qed.

Lemma twin_nat n : twin (INR n) (natQ n).
Proof. rewrite INR_IZR_INZ. apply twin_integer. Qed.

Lemma twin_indicator b : twin (indicator b) (indicatorQ b).
Proof. destruct b; apply twin_integer. Qed.

Lemma twin_reduced r x : twin r x -> twin r (reduced x).
Proof. intros ->. symmetry. apply Qeq_eqR, Qred_correct. Qed.

Section Operations.
Variables (r r' : R) (x x' : Q).
Hypotheses (H : twin r x) (H' : twin r' x').

Lemma twin_plus : twin (r + r') (x + x').
Proof. unfold twin. now rewrite H, H', Q2R_plus. Qed.

Lemma twin_minus : twin (r - r') (x - x').
Proof. unfold twin. now rewrite H, H', Q2R_minus. Qed.

Lemma twin_mult : twin (r * r') (x * x').
Proof. unfold twin. now rewrite H, H', Q2R_mult. Qed.

Lemma twin_div : twin (r / r') (x / x').
Proof.
  unfold twin. rewrite H, H'. destruct (Qeq_dec x' 0) as [Hzero|]; [|now rewrite Q2R_div].
  rewrite (Qeq_eqR (x / x') (x * 0)), Q2R_mult, (Qeq_eqR _ _ Hzero), <- twin_integer by now rewrite Hzero.
  unfold Rdiv. now rewrite Rinv_0.
Qed.

Lemma twin_max : twin (Rmax r r') (maxQ x x').
Proof.
  unfold twin, maxQ. rewrite H, H'. destruct (Q.max_spec_le x x') as [[Hle%Qle_Rle Hmax]|[Hle%Qle_Rle Hmax]];
    rewrite (Qeq_eqR _ _ Hmax); [now apply Rmax_right | now apply Rmax_left].
Qed.

Lemma twin_le : Qle_bool x x' = true -> r <= r'.
Proof. rewrite H, H'. now intros Hle%Qle_bool_iff%Qle_Rle. Qed.

Lemma twin_lt : Qle_bool x' x = false -> r < r'.
Proof. rewrite H, H', <- not_true_iff_false, Qle_bool_iff. now intros Hlt%Qnot_le_lt%Qlt_Rlt. Qed.

Lemma twin_eq : Qeq_bool x x' = true -> r = r'.
Proof. rewrite H, H'. now intros Heq%Qeq_bool_iff%Qeq_eqR. Qed.
End Operations.

Lemma twin_power r x n : twin r x -> twin (r ^ n) (powerQ x n).
Proof. intros H. induction n; [apply twin_integer | now apply twin_mult]. Qed.

Lemma twin_sum {A} (f : A -> R) f' l : (forall a, twin (f a) (f' a)) -> twin (sum f l) (sumQ f' l).
Proof. intros H. induction l; [apply twin_integer | now apply twin_reduced, twin_plus]. Qed.

Lemma twin_product {A} (f : A -> R) f' l : (forall a, twin (f a) (f' a)) -> twin (product f l) (productQ f' l).
Proof. intros H. induction l; [apply twin_integer | now apply twin_mult]. Qed.

Ltac twins :=
  cbv beta zeta;
  lazymatch goal with
  | |- twin _ (reduced _) => apply twin_reduced; twins
  | |- twin (Q2R _) _ => reflexivity
  | |- twin (IZR _) _ => apply twin_integer
  | |- twin (INR _) _ => apply twin_nat
  | |- twin (indicator _) _ => apply twin_indicator
  | |- twin (_ + _) _ => apply twin_plus; twins
  | |- twin (_ - _) _ => apply twin_minus; twins
  | |- twin (_ * _) _ => apply twin_mult; twins
  | |- twin (_ / _) _ => apply twin_div; twins
  | |- twin (_ ^ _) _ => apply twin_power; twins
  | |- twin (Rmax _ _) _ => apply twin_max; twins
  | |- twin (sum _ _) _ => apply twin_sum; intro; twins
  | |- twin (product _ _) _ => apply twin_product; intro; twins
  | |- _ => auto
  end.
