% A courier takes parcels from floor to floor, one at a time. A parcel that is held goes where the courier goes.

floors(3).
floor(F) :- floors(N), between(1, N, F).
parcel(letter).
parcel(crate).
thing(courier).
thing(P) :- parcel(P).

fluent at(T, F) :- thing(T), floor(F).
fluent holding(P) :- parcel(P).
defined laden.

action go(F) :- floor(F).
action take(P), leave(P) :- parcel(P).

go(F) causes at(courier, F).
take(P) causes holding(P).
leave(P) causes -holding(P).

at(P, F) if holding(P), at(courier, F).
-at(T, G) if at(T, F), F \= G.
laden if holding(P).

impossible go(F) if at(courier, G), abs(F - G) =\= 1.
impossible take(P) if laden.
impossible take(P) if at(P, F), -at(courier, F).
impossible leave(P) if -holding(P).

initially at(courier, 1), at(letter, 1), at(crate, 3), -holding(P).
goal at(letter, 2), at(crate, 1), -laden.

%! view places at(Thing, Place)

%! expect plan of 8 steps
%! never holding(P), holding(Q), P \= Q
%! never holding(P), at(courier, F), -at(P, F)
%! possible at(letter, 3), at(crate, 3)
