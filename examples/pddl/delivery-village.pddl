; The direct road to the farm is longer than the way past the mill.
(define (problem village)
  (:domain delivery)
  (:objects van - truck
            flour seeds - parcel
            depot mill farm - place)
  (:init (at van depot) (empty van)
         (at seeds depot) (at flour farm)
         (road depot mill) (= (length depot mill) 2)
         (road mill farm) (= (length mill farm) 3)
         (road depot farm) (= (length depot farm) 9)
         (road farm depot) (= (length farm depot) 9))
  (:goal (and (at seeds farm) (at flour depot)))
  (:metric minimize (total-cost)))

;! expect plan of cost 18
;! expect plan of 6 steps
;! never (and (in seeds van) (in flour van))
