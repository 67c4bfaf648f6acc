% Lists.

member(X, [X | _]).
member(X, [_ | L]) :- member(X, L).
memberchk(X, L) :- member(X, L), !.
nonmember(X, L) :- \+ member(X, L).
append([], L, L).
append([X | A], B, [X | C]) :- append(A, B, C).
append([], []).
append([L | Ls], All) :- append(L, Rest, All), append(Ls, Rest).
length(L, N) :-
    '$skip_list'(L, Known, Tail),
    (   Tail == [], var(N) -> N = Known
    ;   nonvar(N), \+ integer(N) -> '$expected'('an integer', N)
    ;   nonvar(Tail), Tail \== [] -> '$expected'('a list', L)
    ;   '$length'(Tail, Known, N)
    ).
'$length'([], N, M) :- ( integer(M) -> N =:= M, ! ; M = N ).
'$length'([_ | L], Known, N) :- Next is Known + 1, \+ (integer(N), Next > N), '$length'(L, Next, N).
nth0(I, L, X) :- '$index'(I), '$nth'(L, 0, I, X, _).
nth1(I, L, X) :- '$index'(I), '$nth'(L, 1, I, X, _).
nth0(I, L, X, Rest) :- '$index'(I), '$nth'(L, 0, I, X, Rest).
nth1(I, L, X, Rest) :- '$index'(I), '$nth'(L, 1, I, X, Rest).
nth(I, L, X) :- nth1(I, L, X).
'$index'(I) :- ( ( var(I) ; integer(I) ) -> true ; '$expected'('an integer', I) ).
'$nth'([Y | L], At, I, X, Rest) :- At == I, !, X = Y, Rest = L.
'$nth'([X | L], I, I, X, L).
'$nth'([Y | L], At, I, X, [Y | Rest]) :- \+ (integer(I), I < At), Next is At + 1, '$nth'(L, Next, I, X, Rest).
last([X], X).
last([_ | L], X) :- last(L, X).
nextto(X, Y, [X, Y | _]).
nextto(X, Y, [_ | L]) :- nextto(X, Y, L).
reverse(L, R) :- ( is_list(R) -> '$reverse'(R, [], L) ; '$reverse'(L, [], R) ).
'$reverse'([], R, R).
'$reverse'([X | L], Done, R) :- '$reverse'(L, [X | Done], R).
prefix(Start, L) :- append(Start, _, L).
proper_length(L, N) :- is_list(L), length(L, N).
select(X, [X | L], L).
select(X, [Y | L], [Y | Rest]) :- select(X, L, Rest).
select(X, [X | L], Y, [Y | L]).
select(X, [Z | L], Y, [Z | Rest]) :- select(X, L, Y, Rest).
selectchk(X, L, Rest) :- select(X, L, Rest), !.
same_length([], []).
same_length([_ | A], [_ | B]) :- same_length(A, B).
permutation(L, P) :- ( is_list(L) -> same_length(L, P) ; same_length(P, L) ), '$permute'(L, P).
'$permute'([], []).
'$permute'(L, [X | P]) :- select(X, L, Rest), '$permute'(Rest, P).
delete([], _, []).
delete([Y | L], X, Kept) :- ( Y \= X -> Kept = [Y | Rest] ; Kept = Rest ), delete(L, X, Rest).
subtract([], _, []).
subtract([X | A], B, C) :- ( memberchk(X, B) -> C = Rest ; C = [X | Rest] ), subtract(A, B, Rest).
intersection([], _, []).
intersection([X | A], B, C) :- ( memberchk(X, B) -> C = [X | Rest] ; C = Rest ), intersection(A, B, Rest).
union(A, B, C) :- subtract(A, B, OnlyA), append(OnlyA, B, C).
subset([], _).
subset([X | A], B) :- memberchk(X, B), subset(A, B).
list_to_set(L, Set) :- '$list'(L), '$first_occurrences'(L, Set).
'$list'(L) :- ( is_list(L) -> true ; '$expected'('a list', L) ).
'$first_occurrences'([], []).
'$first_occurrences'([X | L], [X | Set]) :- '$without'(L, X, Rest), '$first_occurrences'(Rest, Set).
'$without'([], _, []).
'$without'([Y | L], X, Rest) :- ( X == Y -> Rest = More ; Rest = [Y | More] ), '$without'(L, X, More).
remove_dups(L, Set) :- list_to_set(L, Set).
flatten(L, Flat) :- '$flatten'(L, [], Flat0), !, Flat = Flat0.
'$flatten'(X, Tail, [X | Tail]) :- var(X), !.
'$flatten'([], Tail, Tail) :- !.
'$flatten'([X | L], Tail, Flat) :- !, '$flatten'(X, Rest, Flat), '$flatten'(L, Tail, Rest).
'$flatten'(X, Tail, [X | Tail]).
is_set(L) :- is_list(L), sort(L, Set), same_length(L, Set).
clumped([], []).
clumped([X | L], [X-Count | Pairs]) :- '$run'(L, X, 1, Count, Rest), clumped(Rest, Pairs).
'$run'([Y | L], X, Seen, Count, Rest) :- X == Y, !, Next is Seen + 1, '$run'(L, X, Next, Count, Rest).
'$run'(Rest, _, Count, Count, Rest).
