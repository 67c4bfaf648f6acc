% A car starts at rest and must stop 10 units away at time 4.
:- macros acceleration -> 3; maxSpeed -> 4; road -> 10; deadline -> 4.

:- constants
    speed :: inertialFluent(real[0..maxSpeed]);
    distance, time :: simpleFluent(real[0..100]);
    accelerate, decelerate :: exogenousAction;
    dur :: exogenousAction(real[0..100]).

:- variables D, V, V1, T, T1 :: real.

caused speed = V + acceleration*T after accelerate & speed = V & dur = T.
caused speed = V - acceleration*T after decelerate & speed = V & dur = T.
caused distance = D + 0.5*(V + V1)*T if speed = V1 after distance = D & speed = V & dur = T.

exogenous time.
constraint time = T + T1 after time = T & dur = T1.

:- query
    maxstep :: 1..10;
    0: speed = 0 & distance = 0 & time = 0;
    maxstep: speed = 0 & distance = road & time = deadline.

%! expect plan of 3 steps
% Its states are real, so this takes an induction.
%! always time = 0 ->> distance = 0
