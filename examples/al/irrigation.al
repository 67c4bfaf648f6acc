% Water runs from the well through the pipes whose valves are open. The pipes form a ring,
% and a ring does not fill itself. Water the roses and the beans, and leave the shed dry.

pipe(well, shed).
pipe(well, lawn).
pipe(shed, roses).
pipe(lawn, beans).
pipe(beans, roses).
pipe(roses, lawn).
place(P) :- pipe(P, _).

fluent open(From, To) :- pipe(From, To).
fluent pumping.
defined wet(P) :- place(P).

action turn_on(From, To), turn_off(From, To) :- pipe(From, To).
action start, stop.

turn_on(From, To) causes open(From, To).
turn_off(From, To) causes -open(From, To).
start causes pumping.
stop causes -pumping.

wet(well) if pumping.
wet(To) if wet(From), open(From, To).

% A valve under pressure does not move.
impossible turn_on(From, To) if wet(From).
impossible turn_off(From, To) if wet(From).

initially pumping, open(well, shed), open(beans, roses), open(roses, lawn).
initially -open(well, lawn), -open(shed, roses), -open(lawn, beans).
goal wet(roses), wet(beans), -wet(shed).

query wet(roses) after [turn_on(lawn, beans)].

%! view places wet(Thing)

%! expect plan of 5 steps
% The ring does not fill itself.
%! never wet(P), -pumping
%! possible wet(roses), -wet(lawn)
