; After a storm, the school must have power, and no faulty node may. The ring behind the station must not feed itself.
(define (problem storm)
  (:domain grid)
  (:objects plant station school barn - node)
  (:init (source plant) (faulty barn)
         (line plant station)
         (closed station school) (closed school barn) (closed barn station))
  (:goal (and (live school)
              (forall (?n - node) (imply (faulty ?n) (not (live ?n)))))))

;! expect plan of 2 steps
; The ring does not feed itself.
;! always (imply (live school) (closed plant station))
