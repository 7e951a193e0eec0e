(** The results, in the paper's order. Model.v defines their terms; the other files only prove them. *)
From ExactBounds Require Import Abstract Convexity Curve GeneralInstance Grid Ocs Orders Relaxation SemiOcs.
From ExactBounds Require Import Guarantee LastStep ServerArrival SevenEighths SmallGraphs Staircase Tailored TwoRegular.
From ExactBounds Require Import Model. (* last, so that no other file can change the meaning of a name *)

(** * The abstract *)
Theorem abstract_ocs : forall d, (2 <= d)%nat -> competitive (best_ocs d) d d 0.835.
Proof. exact ocs_everywhere. Qed.
Theorem abstract_separation : forall d, (2 <= d)%nat ->
  competitive (best_ocs d) d d (guarantee d) /\ exists n G, regular d n G /\ ranking_ratio n G < guarantee d.
Proof. intros d Hd. split; [now apply best_ocs_competitive | now apply separation]. Qed.

(** * Ranking *)
Theorem theorem_3_1 : forall d, (2 <= d)%nat -> exists n G, regular d n G /\ ranking_ratio n G <= gamma d d.
Proof. exact regular_at_most_gamma. Qed.
Theorem corollary_3_2 : for_large (fun d => exists n G, regular d n G /\ ranking_ratio n G <= 0.8161).
Proof. exact ranking_in_the_limit. Qed.
Theorem lemma_3_7 : let G := [[0; 1]; [0; 2]; [1; 3]; [4; 5]; [4; 6]; [5; 7]; [2; 6]; [3; 7]]%nat in
  regular 2 8 G /\ ranking_ratio 8 G = 119 / 144.
Proof. exact hard_for_two. Qed.

(** * OCS *)
Theorem lemma_4_2 : forall d f, (0 < d)%nat -> candidate d f -> forall G A,
  (forall N, In N G -> NoDup N /\ (length N <= d)%nat) -> NoDup A ->
  expect (ocs f) [] [] G (fun made => indicator (forallb (free made) A)) <= 1 / product (fun s => f (degree G s)) A.
Proof. exact ocs_unmatched. Qed.
Theorem corollary_4_3 : forall d f, (0 < d)%nat -> candidate d f -> competitive (ocs f) d d (1 - 1 / f d).
Proof. intros. now apply ocs_competitive. Qed.
Theorem theorem_4_5 : forall d, (2 <= d)%nat ->
  candidate d (f_star d) /\ forall f l, candidate d f -> f l <= f_star d l.
Proof. auto using f_star_candidate, f_star_optimal. Qed.
Theorem lemma_4_8 : forall d, (2 <= d)%nat -> candidate d (f_star d).
Proof. exact f_star_candidate. Qed.
Theorem theorem_4_9 : for_large (fun d => competitive (ocs (f_star d)) d d 0.8976).
Proof. exact ocs_in_the_limit. Qed.
Theorem lemma_4_11_corrected : forall d l, (2 <= d)%nat -> g 0 d l <= f_star d l.
Proof. exact g_below_f_star. Qed.
Theorem lemma_4_12 : forall shift, 0 <= shift -> forall d l, (0 < d)%nat -> g shift d l <= g shift (2 * d) (2 * l).
Proof. exact g_doubling. Qed.
Theorem claim_4_13_for_large_d : for_large (fun d => 9.7657 <= g 0 d d).
Proof. exact g_near_the_limit. Qed.
Theorem semi_ocs_bound : forall G s, (forall N, In N G -> NoDup N /\ (length N <= 2)%nat) ->
  expect semi_ocs [] [] G (fun made => indicator (forallb (free made) [s])) <= 1 / 2 ^ (2 ^ degree G s - 1).
Proof. exact semi_ocs_unmatched. Qed.

(** * Appendices D and E *)
(** The servers are fixed before the algorithm, so it may know them. *)
Theorem theorem_D_1 : forall d, (2 <= d)%nat -> forall alg, valid alg ->
  exists G, regular d (d * d) G /\ gain alg (fun _ => 1) G <= eta d * optimum (fun _ => 1) G.
Proof. exact no_algorithm_beats_eta. Qed.
Theorem theorem_E_1 : forall k d, (2 <= d <= k)%nat -> exists n G, bounded k d n G /\ ranking_ratio n G <= gamma k d.
Proof. exact bounded_at_most_gamma. Qed.
Theorem corollary_E_2 : forall slack, 0 < slack -> for_large (fun d => forall k, (d <= k)%nat -> exists n G,
  bounded k d n G /\ ranking_ratio n G <= 1 - exp (- (INR k / INR d)) / (INR k / INR d + 1) + slack).
Proof. exact ranking_under_load. Qed.
Theorem theorem_E_3 : forall d f, (0 < d)%nat -> candidate d f -> forall k, competitive (ocs f) k d (1 - 1 / f k).
Proof. exact ocs_competitive. Qed.
Theorem theorem_E_4 : for_large (fun d => forall k, (d <= k)%nat ->
  competitive (ocs (f_star d)) k d (1 - 1 / Rpower (3 * exp 1) (INR k / INR d))).
Proof. exact ocs_under_load. Qed.
Theorem corollary_E_5 : forall k d, (7 <= d <= k)%nat ->
  exists ratio n G, competitive (ocs (f_star d)) k d ratio /\ bounded k d n G /\ ranking_ratio n G < ratio.
Proof. exact separation_under_load. Qed.

(** * Beyond the paper *)
Theorem two_regular : (forall n G, regular 2 n G -> 119 / 144 <= ranking_ratio n G) /\
  exists n G, regular 2 n G /\ ranking_ratio n G = 119 / 144.
Proof. split; [exact two_regular_at_least | do 2 eexists; exact hard_for_two]. Qed.
Theorem staircase_limit : forall slack, 0 < slack ->
  for_large (fun d => exists n G, regular d n G /\ ranking_ratio n G <= 1 - 1 / exp 1 + slack).
Proof. exact ranking_falls. Qed.

Theorem last_step_bound : forall d f, (2 <= d)%nat -> candidate d f -> forall k, (1 <= k)%nat ->
  competitive (ocs f) k d (last_step d (f (k - 1)%nat)).
Proof. exact last_step_competitive. Qed.
Theorem last_step_is_sharper : forall d f, (2 <= d)%nat -> candidate d f -> forall k, (1 <= k)%nat ->
  1 - 1 / f k <= last_step d (f (k - 1)%nat).
Proof. exact last_step_sharper. Qed.
Theorem last_step_from_eight : forall d, (8 <= d)%nat ->
  0.875 <= last_step d (f_star d (d - 1)) /\ competitive (ocs (f_star d)) d d 0.875.
Proof. split; [now apply last_step_at_least | now apply ocs_from_eight]. Qed.

(** The second part says that it does not matter how the remaining chance is spent. *)
Theorem tailored_rule : forall d q y, (0 < d)%nat -> certified d q y ->
  (valid (tailored d y) /\ competitive (tailored d y) d d (1 - q d)) /\
  forall alg, valid alg -> (forall past made N s, promised d y past made N s <= alg past made N s) ->
    competitive alg d d (1 - q d).
Proof. split; [now apply tailored_competitive | now apply promise_competitive]. Qed.

Theorem marking_bound : forall epsilon d n G, 0 <= epsilon < 1 -> (2 <= d)%nat -> regular d n G ->
  marking_guarantee epsilon d <= marking_ratio epsilon d G.
Proof. intros epsilon d n G Hepsilon Hd. now apply marking_on_regular. Qed.
Theorem marking_sharp : forall d n G, (2 <= d)%nat -> regular d n G ->
  1 - sqrt ((harmonic d - 1) / INR d) / 2 <= marking_ratio 0 d G.
Proof. exact marking_at_zero. Qed.
Theorem marking_tends_to_one : forall slack, 0 < slack ->
  for_large (fun d => forall n G, regular d n G -> 1 - slack <= marking_ratio 0 d G).
Proof. exact marking_in_the_limit. Qed.

(** * What the package's computations rely on *)
Theorem window : forall d x a b c, 1 <= x -> (1 <= a < b)%nat -> (b < c < d)%nat ->
  (factor d x a <= factor d x b -> factor d x b <= factor d x c) /\
  (factor d x c <= factor d x b -> factor d x b <= factor d x a).
Proof. exact factor_window. Qed.
Theorem first_step : forall d x, (2 <= d)%nat -> 1 <= x -> x * (INR d - 2) <= 2 * (INR d - 1) ->
  least_factor d x = 1 + x / (INR d - 1).
Proof. exact first_factor. Qed.
Theorem enclosure :
  (forall x t, 1 <= x -> 0 < t < 1 -> phi x t - Rabs (slope x t) <= h x <= phi x t) /\
  (forall x, 1 <= x <= 2 -> h x = x) /\ forall x y, 0 < x <= y -> h x <= h y /\ h y * x <= h x * y.
Proof. exact (conj h_enclosure (conj h_small h_growth)). Qed.
Theorem server_arrival : forall order, NoDup order -> forall G, Permutation (ranking order G) (by_server order G).
Proof. exact servers_may_arrive. Qed.

(** * Nothing is vacuous. Theorem E.1 gives bounded graphs, and Lemma 4.8 a candidate. *)
Theorem optimum_is_positive : forall k d n G, (0 < d <= k)%nat -> bounded k d n G -> optimum (fun _ => 1) G = INR n.
Proof. exact optimum_is_all. Qed.
Theorem ocs_is_valid : forall d, (2 <= d)%nat -> valid (best_ocs d).
Proof. intros d Hd. now apply best_ocs_competitive. Qed.
Theorem orders_are_uniform : forall n, INR (length (orders n (seq 0 n))) = INR (fact n) /\
  forall order, In order (orders n (seq 0 n)) <-> Permutation (seq 0 n) order.
Proof. split; intros; [apply number_of_orders | apply orders_are_permutations]; auto using seq_NoDup, seq_length. Qed.
