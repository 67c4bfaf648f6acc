; Sussman's anomaly: neither goal can be finished first.
(define (problem sussman)
  (:domain towers)
  (:objects a b c)
  (:init (on c a) (on-table a) (on-table b) (clear b) (clear c) (hand-empty))
  (:goal (and (on a b) (on b c))))
