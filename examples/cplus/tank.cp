% A leaking tank with two taps. Process fluents change the level while time passes.
:- sorts tap.
:- objects tap1, tap2 :: tap.

:- constants
    on(tap), leaking :: inertialFluent;
    level :: additiveFluent(real[0..30]);
    time :: simpleFluent(real[0..100]);
    turnOn(tap), turnOff(tap) :: exogenousAction;
    dur :: exogenousAction(real[0..100]).

:- variables X :: tap; T, T1 :: real.

turnOn(X) causes on(X) & dur = 0.
turnOff(X) causes -on(X) & dur = 0.

on(tap1) increments level by 10*T if dur = T.
on(tap2) increments level by 7.5*T if dur = T.
leaking decrements level by 3*T if dur = T.

exogenous time.
constraint time = T + T1 after time = T & dur = T1.

:- query
    maxstep :: 1..5;
    0: -on(X) & leaking & level = 0 & time = 0;
    maxstep: level = 29 & time = 2.

%! expect plan of 2 steps
%! always leaking
%! possible level = 30
