% Turns a tower of blocks upside down. Blocks move at the same time, and each move costs 1.

:- macros blocks -> 12.
:- sorts place >> block.
:- objects floor :: place; 1..blocks :: block.
:- variables B, C :: block; P :: place.

:- constants
    on(block) :: inertialFluent(place);
    move(block) :: exogenousAction;
    onto(block) :: attribute(place) of move(block);
    cost :: additiveFluent(0..blocks).

move(B) causes on(B) = P if onto(B) = P.
move(B) increments cost by 1.
nonexecutable move(B) if [\/ C | on(C) = B ++ onto(C) = B].
constraint on(B) = on(C) ->> on(B) = floor where B < C.

:- query
    maxstep :: 0..infinity;
    0: cost = 0 & on(1) = floor & (B > 1 ->> on(B) = B - 1);
    maxstep: on(blocks) = floor & (B < blocks ->> on(B) = B + 1).
