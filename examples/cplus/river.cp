% A farmer takes a wolf, a goat and a cabbage over a river, one at a time.

:- sorts
    thing >> cargo;
    bank.

:- objects
    farmer :: thing;
    wolf, goat, cabbage :: cargo;
    near, far :: bank.

:- variables
    T :: thing;
    C :: cargo;
    B :: bank.

:- constants
    at(thing) :: inertialFluent(bank);
    row :: exogenousAction;
    load :: attribute(cargo + nothing) of row.

:- macros
    alone(#1, #2) -> at(#1) = at(#2) & at(#1) \= at(farmer).

row causes at(farmer) = B if at(farmer) \= B.
row causes at(C) = B if load = C & at(farmer) \= B.
nonexecutable row if load = C & at(C) \= at(farmer).

constraint -alone(wolf, goat), -alone(goat, cabbage).

:- query
    label :: cross;
    maxstep :: 0..10;
    0: at(T) = near;
    maxstep: at(T) = far.

% The goat has to go first.
:- query
    label :: other_start;
    maxstep :: 1;
    0: at(T) = near & row & load \= goat.

%! view places at(Thing) = Place

% With no query after them, these are about the first.
%! expect plan of 7 steps
%! never alone(goat, cabbage)
%! possible at(goat) = near & at(wolf) = far & at(cabbage) = far
