(** Ranking matches the same servers if they arrive by rank, and each takes its earliest free request. *)
From ExactBounds Require Export Sums.

Lemma ranking_no_servers G : ranking [] G = [].
Proof. induction G; auto. Qed.

(** No request before the earliest one of the first server s sees s, and that one prefers s to all others. *)
Lemma first_server s G : forall order, ~ In s order ->
  Permutation (ranking (s :: order) G)
              (if existsb (member s) G then s :: ranking order (drop_earliest s G) else ranking order G).
Proof.
  induction G as [|N G IH]; intros order Hnew; [easy|]. simpl. destruct (member s N) eqn:HsN; simpl.
  - rewrite Nat.eqb_refl. simpl. now rewrite without_absent.
  - destruct (find _ order) as [t|] eqn:Hfound; [|now rewrite IH].
    apply find_some in Hfound as [Ht _]. destruct (Nat.eqb_spec s t) as [->|_]; [easy|]. simpl.
    rewrite IH by (rewrite In_without; tauto). destruct (existsb _ G); [apply perm_swap | easy].
Qed.

Theorem servers_may_arrive order : NoDup order -> forall G, Permutation (ranking order G) (by_server order G).
Proof.
  induction 1 as [|s order Hnew _ IH]; intros G; [now rewrite ranking_no_servers|].
  rewrite first_server by easy. simpl. destruct (existsb _ G); now rewrite IH.
Qed.
