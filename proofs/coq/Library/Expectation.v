(** Expectations over the run of an online algorithm are linear and monotone. *)
From ExactBounds Require Export Sums.

(** The expectation over one request. *)
Definition step (alg : algorithm) (past : instance) (made : choices) (N : list nat) (X : choices -> R) : R :=
  sum (fun s => alg past made N s * X (Some s :: made)) (filter (free made) N)
  + (1 - sum (alg past made N) (filter (free made) N)) * X (None :: made).

(** The choices that any algorithm may have made once G has arrived. *)
Inductive outcome : instance -> choices -> choices -> Prop :=
  | finish made : outcome [] made made
  | pass N G made final : outcome G (None :: made) final -> outcome (N :: G) made final
  | take s N G made final : In s N -> free made s = true -> outcome G (Some s :: made) final ->
                            outcome (N :: G) made final.

Lemma free_take s made t : free (Some s :: made) t = negb (t =? s) && free made t.
Proof. apply negb_orb. Qed.

Section Algorithm.
Variable alg : algorithm.

Lemma expect_const G c : forall past made, expect alg past made G (fun _ => c) = c.
Proof.
  induction G as [|N G IH]; intros past made; simpl; [easy|].
  rewrite IH, (sum_ext _ (fun s => c * alg past made N s)), sum_scale; [lra|]. intros s _. rewrite IH. ring.
Qed.

Lemma expect_linear G c X Y : forall past made,
  expect alg past made G (fun final => c * X final + Y final)
  = c * expect alg past made G X + expect alg past made G Y.
Proof.
  induction G as [|N G IH]; intros past made; simpl; [easy|]. rewrite IH.
  rewrite (sum_ext _ (fun s => c * (alg past made N s * expect alg (past ++ [N]) (Some s :: made) G X)
                               + alg past made N s * expect alg (past ++ [N]) (Some s :: made) G Y)).
  - rewrite sum_plus, sum_scale. ring.
  - intros s _. rewrite IH. ring.
Qed.

Lemma expect_sum {A} G past made (c : A -> R) (X : A -> choices -> R) l :
  expect alg past made G (fun final => sum (fun a => c a * X a final) l)
  = sum (fun a => c a * expect alg past made G (X a)) l.
Proof. induction l as [|a l IH]; simpl; [apply expect_const | now rewrite expect_linear, IH]. Qed.

Lemma expect_app G later X : forall past made,
  expect alg past made (G ++ later) X = expect alg past made G (fun now => expect alg (past ++ G) now later X).
Proof.
  induction G as [|N G IH]; intros past made; simpl; [now rewrite app_nil_r|].
  rewrite IH, <- app_assoc. f_equal. apply sum_ext. intros s _. now rewrite IH, <- app_assoc.
Qed.

Lemma expect_le G X Y : valid alg -> forall past made, (forall final, outcome G made final -> X final <= Y final) ->
  expect alg past made G X <= expect alg past made G Y.
Proof.
  intros Hvalid. induction G as [|N G IH]; intros past made H; simpl; [apply H, finish|].
  destruct (Hvalid past made N) as [Hchance Htotal]. apply Rplus_le_compat.
  - apply sum_le. intros s [Hs Hfree]%filter_In. apply Rmult_le_compat_l; eauto using take.
  - apply Rmult_le_compat_l; [lra | auto using pass].
Qed.
End Algorithm.

(** Chances in proportion to weights are valid. If all weights are 0, so are the chances. *)
Lemma proportional (weight : nat -> R) l : (forall s, 0 <= weight s) ->
  (forall s, 0 <= weight s / sum weight l) /\ sum (fun s => weight s / sum weight l) l <= 1.
Proof.
  intros Hweight. rewrite sum_div. destruct (sum_nonneg weight l Hweight) as [Hpos| <-].
  - split; [intros s; apply le_div; [|specialize (Hweight s)] | apply div_le]; lra.
  - unfold Rdiv. rewrite Rinv_0. split; intros; lra.
Qed.
