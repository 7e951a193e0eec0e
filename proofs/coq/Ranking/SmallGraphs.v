(** Ranking on small regular graphs, by running it on every order. *)
From ExactBounds Require Export Evaluation.

Lemma evaluated d n G matches number : (0 < d)%nat -> (0 < n)%nat -> is_regular d n G = true ->
  (total n (seq 0 n) (fun order => length (ranking order G)), total n (seq 0 n) (fun _ => 1%nat)) = (matches, number) ->
  regular d n G /\ ranking_ratio n G = IZR matches / IZR number / INR n.
Proof.
  intros Hd Hn Hregular%(is_regular_sound _ _ _ Hn) Htotal. split; [exact Hregular|].
  unfold ranking_ratio. rewrite (over_orders_total _ _ _ _ Htotal), (optimum_is_all d d n);
    [easy | lia | apply Hregular].
Qed.

Ltac evaluate :=
  lazymatch goal with |- regular ?d ?n ?G /\ _ =>
    edestruct (evaluated d n G) as [Hregular Hratio]; [lia | lia | reflexivity | vm_compute; reflexivity |];
    split; [exact Hregular | rewrite Hratio; simpl; lra]
  end.

(** The instance of Section 3.2. *)
Theorem hard_for_two : let G := [[0; 1]; [0; 2]; [1; 3]; [4; 5]; [4; 6]; [5; 7]; [2; 6]; [3; 7]]%nat in
  regular 2 8 G /\ ranking_ratio 8 G = 119 / 144.
Proof. intros G. evaluate. Qed.

(** Two graphs that the search finds. *)
Theorem hard_for_three : exists G, regular 3 8 G /\ ranking_ratio 8 G <= 0.8166.
Proof.
  exists [[0; 1; 2]; [0; 1; 3]; [0; 2; 4]; [3; 4; 5]; [1; 2; 6]; [3; 4; 7]; [5; 6; 7]; [5; 6; 7]]%nat. evaluate.
Qed.

Theorem hard_for_four : exists G, regular 4 8 G /\ ranking_ratio 8 G <= 0.8276.
Proof.
  exists ([[0; 1; 2; 3]; [0; 1; 2; 4]; [0; 1; 3; 5]; [0; 2; 3; 6]; [1; 2; 3; 7]] ++ repeat (seq 4 4) 3)%nat. evaluate.
Qed.

(** The instance of Section 3.1. *)
Theorem hard_for_five : exists G, regular 5 9 G /\ ranking_ratio 9 G <= 0.845.
Proof. exists (map (fun s => s :: seq 5 4) (seq 0 5) ++ repeat (seq 0 5) 4). evaluate. Qed.
