; A power grid. A node is live if closed switches join it to a source, which is a recursive definition.
(define (domain grid)
  (:requirements :adl :derived-predicates)
  (:types node)
  (:predicates (source ?n - node) (faulty ?n - node)
               (line ?a ?b - node) (closed ?a ?b - node)
               (live ?n - node))

  (:derived (live ?n - node)
    (or (source ?n)
        (exists (?m - node) (and (closed ?m ?n) (live ?m)))))

  (:action close
    :parameters (?a ?b - node)
    :precondition (and (line ?a ?b) (not (live ?b)))
    :effect (closed ?a ?b))

  ; Opens every switch that leads out of a node.
  (:action isolate
    :parameters (?a - node)
    :precondition (not (live ?a))
    :effect (forall (?b - node) (when (closed ?a ?b) (not (closed ?a ?b)))))

  (:action repair
    :parameters (?n - node)
    :precondition (and (faulty ?n) (not (live ?n)))
    :effect (not (faulty ?n))))

;! view places (live ?thing)
