% Predicates as arguments.

maplist(_, []).
maplist(G, [A | As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A | As], [B | Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A | As], [B | Bs], [C | Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A | As], [B | Bs], [C | Cs], [D | Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
foldl(_, [], Value, Value).
foldl(G, [X | L], Value0, Value) :- call(G, X, Value0, Value1), foldl(G, L, Value1, Value).
foldl(_, [], [], Value, Value).
foldl(G, [X | Xs], [Y | Ys], Value0, Value) :- call(G, X, Y, Value0, Value1), foldl(G, Xs, Ys, Value1, Value).
foldl(_, [], [], [], Value, Value).
foldl(G, [X | Xs], [Y | Ys], [Z | Zs], Value0, Value) :-
    call(G, X, Y, Z, Value0, Value1), foldl(G, Xs, Ys, Zs, Value1, Value).
scanl(_, [], Value, [Value]).
scanl(G, [X | L], Value0, [Value0 | Values]) :- call(G, X, Value0, Value1), scanl(G, L, Value1, Values).
convlist(_, [], []).
convlist(G, [X | L], Ys) :- ( call(G, X, Y) -> Ys = [Y | Rest] ; Ys = Rest ), convlist(G, L, Rest).
max_member(AtMost, Max, [X | L]) :- '$extreme'(L, max, AtMost, X, Max).
min_member(AtMost, Min, [X | L]) :- '$extreme'(L, min, AtMost, X, Min).
'$extreme'([], _, _, Best, Best).
'$extreme'([X | L], End, AtMost, Best0, Best) :-
    ( ( End == max -> call(AtMost, X, Best0) ; call(AtMost, Best0, X) ) -> Best1 = Best0 ; Best1 = X ),
    '$extreme'(L, End, AtMost, Best1, Best).
include(G, L, In) :- partition(G, L, In, _).
exclude(G, L, Out) :- partition(G, L, _, Out).
partition(_, [], [], []).
partition(G, [X | L], In, Out) :-
    ( call(G, X) -> In = [X | Ins], Out = Outs ; In = Ins, Out = [X | Outs] ),
    partition(G, L, Ins, Outs).

% Lambdas. Each call works on a copy, which shares only the variables of Free in Free/Parameters.
Parameters >> Body :- '$lambda'(Parameters, Body, []).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).
'>>'(Parameters, Body, A, B, C, D, E, F) :- '$lambda'(Parameters, Body, [A, B, C, D, E, F]).
'$lambda'(Head, Body, Arguments) :-
    ( nonvar(Head), Head = Free/Parameters -> true ; Parameters = Head ),
    '$list'(Parameters),
    copy_term(lambda(Free, Parameters, Body), lambda(Free, Copies, Goal)),
    (   same_length(Copies, Taken), append(Taken, Further, Arguments) -> Copies = Taken, apply(Goal, Further)
    ;   domain_error(lambda_parameters, Head >> Body)
    ).
