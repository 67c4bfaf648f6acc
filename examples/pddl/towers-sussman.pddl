; Sussman's anomaly: neither goal can be finished first.
(define (problem sussman)
  (:domain towers)
  (:objects a b c)
  (:init (on c a) (on-table a) (on-table b) (clear b) (clear c) (hand-empty))
  (:goal (and (on a b) (on b c))))

;! expect plan of 6 steps
; A block is in one place.
;! never (and (on ?x ?y) (or (on-table ?x) (holding ?x)))
;! never (and (on ?x ?y) (on ?x ?z) (not (= ?y ?z)))
