% People get in and out of a lift at the same time. It does not move when it is overloaded, unless it is forced to.

:- maxAdditive :: 9.

:- sorts
    person.

:- objects
    ann, bob, cy :: person.

:- variables
    P :: person;
    F :: 0..2.

:- constants
    weight(person) :: 1..4;
    inside(person) :: inertialFluent;
    floor :: inertialFluent(0..2);
    load :: additiveFluent(0..maxAdditive);
    enter(person), leave(person), up, override :: exogenousAction.

weight(ann) = 2.
weight(bob) = 3.
weight(cy) = 4.

enter(P) causes inside(P).
leave(P) causes -inside(P).
enter(P) increments load by weight(P).
leave(P) decrements load by weight(P).
nonexecutable enter(P) if inside(P) ++ up.
nonexecutable leave(P) if -inside(P) ++ up.

up causes floor = F + 1 if floor = F.
nonexecutable up if load > 7 unless forced.
override causes forced.
nonexecutable override if -up.

:- query
    maxstep :: 0..5;
    0: floor = 0 & load = 0 & -inside(P);
    maxstep: floor = 1 & inside(P).

%! view places inside(Thing)

%! expect plan of 2 steps
% No law states this. It follows from the increments.
%! always load = 9 <-> inside(ann) & inside(bob) & inside(cy)
