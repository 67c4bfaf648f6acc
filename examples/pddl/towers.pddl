; A hand stacks blocks.
(define (domain towers)
  (:requirements :strips)
  (:predicates (on ?x ?y) (on-table ?x) (clear ?x) (holding ?x) (hand-empty))

  (:action pick-up
    :parameters (?x)
    :precondition (and (clear ?x) (on-table ?x) (hand-empty))
    :effect (and (holding ?x) (not (clear ?x)) (not (on-table ?x)) (not (hand-empty))))

  (:action lift
    :parameters (?x ?below)
    :precondition (and (clear ?x) (on ?x ?below) (hand-empty))
    :effect (and (holding ?x) (clear ?below) (not (clear ?x)) (not (on ?x ?below)) (not (hand-empty))))

  (:action put-down
    :parameters (?x)
    :precondition (holding ?x)
    :effect (and (on-table ?x) (clear ?x) (hand-empty) (not (holding ?x))))

  (:action stack
    :parameters (?x ?below)
    :precondition (and (holding ?x) (clear ?below))
    :effect (and (on ?x ?below) (clear ?x) (hand-empty) (not (holding ?x)) (not (clear ?below)))))

;! view stacks (on ?top ?below)
;! view stacks (on-table ?top)
;! view stacks (holding ?top)
