; A block is in one place. No law says so, and the first claim alone is not inductive.
;! with ../../examples/pddl/towers.pddl
;! never (and (on ?x ?y) (on ?x ?z) (not (= ?y ?z)))
;! always (or (on-table ?x) (holding ?x) (exists (?y) (on ?x ?y)))
(define (problem sixteen)
  (:domain towers)
  (:objects b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 b16)
  (:init (hand-empty)
         (on-table b5) (on b12 b5) (on b11 b12) (on b14 b11) (clear b14)
         (on-table b13) (on b4 b13) (on b7 b4) (on b1 b7) (clear b1)
         (on-table b2) (on b16 b2) (on b15 b16) (on b6 b15) (clear b6)
         (on-table b3) (on b9 b3) (on b10 b9) (on b8 b10) (clear b8))
  (:goal (on b1 b2)))
