% Finite domains.
X #= Y :- '$post'(X #= Y).
X #\= Y :- '$post'(X #\= Y).
X #< Y :- '$post'(X #< Y).
X #> Y :- '$post'(X #> Y).
X #=< Y :- '$post'(X #=< Y).
X #<= Y :- '$post'(X #=< Y).
X #>= Y :- '$post'(X #>= Y).
A #/\ B :- '$post'(A #/\ B).
A #\/ B :- '$post'(A #\/ B).
A #==> B :- '$post'(A #==> B).
A #=> B :- '$post'(A #==> B).
A #<==> B :- '$post'(A #<==> B).
A #<=> B :- '$post'(A #<==> B).
#\ A :- '$post'(#\ A).
X in Domain :- '$post'(X in Domain).
Xs ins Domain :- '$post'(Xs in Domain).
X :: Domain :- '$post'(X in Domain).
domain(Xs, Low, High) :- Xs in Low..High.
all_different([]).
all_different([X | Xs]) :- '$differs'(Xs, X), all_different(Xs).
'$differs'([], _).
'$differs'([Y | Ys], X) :- dif(X, Y), '$differs'(Ys, X).
all_distinct(Xs) :- all_different(Xs).
alldifferent(Xs) :- all_different(Xs).

indomain(X) :- nonvar(X), !.
indomain(X) :- '$domain'(X, First, _), ( X = First ; dif(X, First), indomain(X) ).
label(Xs) :- labeling([], Xs).
labeling(Xs) :- labeling([], Xs).
labeling(_, Xs) :- \+ is_list(Xs), '$expected'('a list', Xs).
labeling(Options, Xs) :-
    ( member(Option, Options), \+ memberchk(Option, [leftmost, ff, up, step, enum, bisect])
    -> '$expected'('one of the options leftmost, ff, up, step, enum and bisect', Option)
    ; memberchk(ff, Options) -> '$first_fail'(Xs)
    ; maplist(indomain, Xs)
    ).
'$first_fail'(Xs) :-
    term_variables(Xs, Open),
    (   Open == [] -> true
    ;   '$sizes'(Open, Sized), keysort(Sized, [_-X | _]), indomain(X), '$first_fail'(Open)
    ).
'$sizes'([], []).
'$sizes'([X | Xs], [Size-X | Sized]) :- '$domain'(X, _, Size), '$sizes'(Xs, Sized).
