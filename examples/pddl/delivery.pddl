; Trucks carry parcels along roads. Driving costs the length of the road, and handling a parcel costs 1.
(define (domain delivery)
  (:requirements :strips :typing :action-costs)
  (:types place thing - object
          truck parcel - thing)
  (:predicates (at ?x - thing ?p - place)
               (in ?p - parcel ?t - truck)
               (empty ?t - truck)
               (road ?from ?to - place))
  (:functions (length ?from ?to - place) (total-cost))

  (:action drive
    :parameters (?t - truck ?from ?to - place)
    :precondition (and (at ?t ?from) (road ?from ?to))
    :effect (and (not (at ?t ?from)) (at ?t ?to)
                 (increase (total-cost) (length ?from ?to))))

  (:action load
    :parameters (?p - parcel ?t - truck ?where - place)
    :precondition (and (at ?t ?where) (at ?p ?where) (empty ?t))
    :effect (and (not (at ?p ?where)) (not (empty ?t)) (in ?p ?t)
                 (increase (total-cost) 1)))

  (:action unload
    :parameters (?p - parcel ?t - truck ?where - place)
    :precondition (and (at ?t ?where) (in ?p ?t))
    :effect (and (not (in ?p ?t)) (empty ?t) (at ?p ?where)
                 (increase (total-cost) 1))))

;! view places (at ?thing ?place)
;! view places (in ?thing ?place)
