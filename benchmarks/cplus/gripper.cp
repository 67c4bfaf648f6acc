% A robot with two hands carries balls to the next room. Its laws compare one fluent with another.
:- macros balls -> 14.
:- sorts ball; place >> room, hand.
:- objects 1..balls :: ball; here, there :: room; left, right :: hand.
:- variables B, C :: ball; R :: room; H :: hand.
:- constants
  at(ball) :: inertialFluent(place);
  robot :: inertialFluent(room);
  go(room), pick(ball, hand), drop(ball, hand) :: exogenousAction.

go(R) causes robot = R.
pick(B, H) causes at(B) = H.
drop(B, H) causes at(B) = R if robot = R.
nonexecutable pick(B, H) if at(B) \= robot.
nonexecutable pick(B, H) if at(C) = H.
nonexecutable drop(B, H) if at(B) \= H.
noconcurrency.

:- query 0: robot = here & at(B) = here; maxstep: at(B) = there.
