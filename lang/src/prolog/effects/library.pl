% The predicates with side effects that are written in Prolog.

% Dynamic predicates.
'$dynamic'(Goal) :- '$mark'(Cut), '$clause'(Goal, Body, _), ( Body == true -> true ; '$call'(Body, Cut) ).
'$clause'(Head, Body, Cursor) :- '$first_clause'(Head, First), '$clause'(Head, Body, First, Cursor).
'$clause'(Head, Body, At, Cursor) :-
    '$clause_at'(Head, At, Clause, Next),
    (   Next == [] -> Clause = (Head :- Body), Cursor = At
    ;   Clause = (Head :- Body), Cursor = At
    ;   '$clause'(Head, Body, Next, Cursor)
    ).
clause(Head, Body) :- '$declare'(Head), '$clause'(Head, Body, _).
assert(Clause) :- assertz(Clause).
retract(Clause) :-
    ( nonvar(Clause), Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    '$declare'(Head), '$clause'(Head, Body, Cursor), '$erase'(Head, Cursor).
retractall(Head) :- '$declare'(Head), ( '$clause'(Head, _, Cursor), '$erase'(Head, Cursor), fail ; true ).
current_predicate(Name/Arity) :- '$defined'(Name, Arity).

nb_setval(Key, Value) :- retractall('$global'(Key, _)), assertz('$global'(Key, Value)).
nb_getval(Key, Value) :-
    ( '$clause'('$global'(Key, Found), _, _) -> Value = Found ; '$expected'('a key that has a value', Key) ).
setval(Key, Value) :- nb_setval(Key, Value).
getval(Key, Value) :- nb_getval(Key, Value).

% Output.
nl :- write('\n').
writeln(X) :- write(X), nl.
print(X) :- writeq(X).
put_char(Char) :- write(Char).
tab(N) :- Count is N, forall(between(1, Count, _), write(' ')).
format(Format) :- format(Format, []).
flush_output.

% Random numbers.
random(X) :- '$random'(9007199254740992, N), X is N / 9007199254740992.0.
random(Low, High, X) :-
    Low < High, Span is High - Low,
    ( integer(Span) -> '$random'(Span, N), X is Low + N ; random(Part), X is Low + Part * Span ).
random_between(Low, High, X) :- Above is High + 1, random(Low, Above, X).
random_member(X, List) :- length(List, Length), random(0, Length, N), nth0(N, List, X).
random_permutation(List, Shuffled) :- '$draw'(List, Keyed), keysort(Keyed, Sorted), pairs_values(Sorted, Shuffled).
'$draw'([], []).
'$draw'([X | Xs], [Key-X | Keyed]) :- random(Key), '$draw'(Xs, Keyed).
set_random(Option) :- ( Option = seed(Seed) -> '$seed'(Seed) ; '$expected'('seed(Number)', Option) ).
seed(Seed) :- '$seed'(Seed).
