(** The tailored rule and Marking on a given graph, in a form that the kernel can compute. *)
From ExactBounds Require Export Rationals.

Definition algorithmQ := instance -> choices -> list nat -> nat -> Q.
Definition ruleQ := census -> census -> nat -> Q.
Definition real_rule (y : ruleQ) : rule := fun n a l => Q2R (y n a l).
Definition at_levelQ (a : census) (l : nat) : Q := natQ (nth l a O).

Section Twins.
Local Open Scope Q_scope.

Fixpoint expectQ (alg : algorithmQ) (past : instance) (made : choices) (G : instance) (X : choices -> Q) : Q :=
  match G with
  | [] => X made
  | N :: later =>
    let after choice := expectQ alg (past ++ [N]) (choice :: made) later X in
    reduced (sumQ (fun s => alg past made N s * after (Some s)) (filter (free made) N)
             + (1 - sumQ (alg past made N) (filter (free made) N)) * after None)
  end.

Definition promisedQ (d : nat) (y : ruleQ) : algorithmQ := fun past made N s =>
  let imaginary := (d - length (below_level d past N))%nat in
  let n := census_of d past imaginary N in let a := census_of d past imaginary (filter (free made) N) in
  if length N <=? d then y n a (degree past s) / at_levelQ a (degree past s) else 0.

Definition tailoredQ (d : nat) (y : ruleQ) : algorithmQ := fun past made N s =>
  let available := filter (free made) N in
  let favoured t := indicatorQ ((degree past t <? d) || (length (below_level d past available) =? 0)) in
  reduced (promisedQ d y past made N s
           + (1 - sumQ (promisedQ d y past made N) available) * (favoured s / sumQ favoured available)).

Fixpoint tossQ (coin : nat -> Q) (servers marked : list nat) (X : list nat -> Q) : Q :=
  match servers with
  | [] => X marked
  | s :: rest => reduced (coin s * tossQ coin rest (s :: marked) X + (1 - coin s) * tossQ coin rest marked X)
  end.

Fixpoint markingQ (epsilon : Q) (d : nat) (past : instance) (marked : list nat) (G : instance) : Q :=
  match G with
  | [] => 0
  | N :: later =>
    let unmarked := filter (fun s => negb (member s marked)) N in
    let w s := 1 / (1 - (1 - epsilon) * natQ (degree past s) / natQ d) in
    let x s := reduced ((1 - epsilon) * w s / maxQ (natQ d) (sumQ w unmarked)) in
    let coin s := reduced (((1 - epsilon) * w s / natQ d - x s) / (1 - x s)) in
    let after now := tossQ coin unmarked now (fun final => markingQ epsilon d (past ++ [N]) final later) in
    sumQ (fun s => x s * (1 + after (s :: marked))) unmarked + (1 - sumQ x unmarked) * after marked
  end.
End Twins.

Lemma twin_expect alg alg' X X' G : (forall past made N s, twin (alg past made N s) (alg' past made N s)) ->
  (forall made, twin (X made) (X' made)) ->
  forall past made, twin (expect alg past made G X) (expectQ alg' past made G X').
Proof. intros Halg HX. induction G; intros past made; cbn [expect expectQ]; twins. Qed.

Lemma twin_tailored d y past made N s : twin (tailored d (real_rule y) past made N s) (tailoredQ d y past made N s).
Proof.
  assert (Hpromised : forall s, twin (promised d (real_rule y) past made N s) (promisedQ d y past made N s)).
  { intros t. unfold promised, promisedQ, real_rule, at_level, at_levelQ. destruct (length N <=? d); twins. }
  unfold tailored, tailoredQ. twins.
Qed.

Theorem tailored_gain d y weight G value :
  Qeq_bool (expectQ (tailoredQ d y) [] [] G (fun made => sumQ weight (taken made))) value = true ->
  gain (tailored d (real_rule y)) (fun s => Q2R (weight s)) G = Q2R value.
Proof. apply twin_eq; [|reflexivity]. apply twin_expect; intros; [apply twin_tailored | twins]. Qed.

Lemma twin_toss coin coin' X X' l : (forall s, twin (coin s) (coin' s)) -> (forall now, twin (X now) (X' now)) ->
  forall marked, twin (toss coin l marked X) (tossQ coin' l marked X').
Proof. intros Hcoin HX. induction l; intros marked; cbn [toss tossQ]; twins. Qed.

Theorem marking_size epsilon d G value :
  Qeq_bool (markingQ epsilon d [] [] G) value = true -> marking (Q2R epsilon) d [] [] G = Q2R value.
Proof.
  apply twin_eq; [|reflexivity]. generalize ([] : instance), ([] : list nat).
  induction G; intros past marked; cbn [marking markingQ]; unfold marking_weight; twins; apply twin_toss; intros; twins.
Qed.
