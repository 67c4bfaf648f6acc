% A block is in one place, in a blocks world whose fluents are Boolean. Blocks move at the same time.

:- macros blocks -> 16.
:- sorts place >> block.
:- objects table :: place; 1..blocks :: block.
:- variables B, C, D :: block; P, Q :: place.

:- constants
    on(block, place) :: inertialFluent;
    move(block) :: exogenousAction;
    onto(block) :: attribute(place) of move(block).

move(B) causes on(B, P) if onto(B) = P.
move(B) causes -on(B, P) if onto(B) \= P.
nonexecutable move(B) if [\/ C | on(C, B) ++ onto(C) = B].
nonexecutable move(B) if onto(B) = C & on(D, C).
nonexecutable move(B) & move(C) if onto(B) = onto(C) & onto(B) \= table where B < C.

%! never on(B, P) & on(B, Q) & P \= Q
%! always [\/ P | on(B, P)]
:- query
    maxstep :: 0..infinity;
    0: (on(B, table) <-> B = 1) & (on(B, C) <-> B = C + 1);
    maxstep: on(1, blocks).
