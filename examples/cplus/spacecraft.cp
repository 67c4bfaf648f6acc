% Two jets must put a spacecraft at (t*t, t*t, t*t) at each whole time t.
:- macros steps -> 10; mass -> 1.
:- sorts axis; jet.
:- objects x, y, z :: axis; jet1, jet2 :: jet.

:- constants
    vel(axis) :: additiveFluent(real);
    pos(axis), time :: simpleFluent(real);
    fire(jet) :: exogenousAction;
    force(jet, axis) :: exogenousAction(real);
    dur :: exogenousAction(real).

:- variables Ax :: axis; J :: jet; F, P, V, V1, T, T1 :: real.

fire(J) increments vel(Ax) by F/mass*T if force(J, Ax) = F & dur = T.
caused pos(Ax) = P + 0.5*(V + V1)*T if vel(Ax) = V1 after pos(Ax) = P & vel(Ax) = V & dur = T.
always force(J, Ax) = 0 <-> -fire(J).

exogenous time.
constraint time = T + T1 after time = T & dur = T1.

always dur = 1.
constraint pos(Ax) = time*time.

:- query
    maxstep :: steps;
    0: time = 0 & vel(Ax) = 0.

%! expect plan
%! always vel(Ax) = 2*time
