% The library predicates that are written in Prolog. Calls in here never reach a user's
% definition of the same name. Names that start with $ are hidden from users.

% A goal built while running finds these; written goals are compiled in place.
true.
otherwise.
fail :- fail.
false :- fail.
'!'.
','(A, B) :- '$mark'(Cut), '$call'((A, B), Cut).
';'(A, B) :- '$mark'(Cut), '$call'((A ; B), Cut).
'->'(A, B) :- '$mark'(Cut), '$call'((A -> B), Cut).
'*->'(A, B) :- call(A), call(B).
'\\+'(G) :- \+ call(G).
not(G) :- \+ call(G).
once(G) :- call(G), !.
ignore(G) :- ( call(G) -> true ; true ).
forall(G, Test) :- \+ (call(G), \+ call(Test)).
call(G) :- call(G).
call(G, A) :- call(G, A).
call(G, A, B) :- call(G, A, B).
call(G, A, B, C) :- call(G, A, B, C).
call(G, A, B, C, D) :- call(G, A, B, C, D).
findall(T, G, L) :- findall(T, call(G), L).
findall(T, G, L, Tail) :- findall(T, call(G), L, Tail).
between(Low, High, X) :- between(Low, High, X).
_ ^ G :- call(G).
X = X.
X \= Y :- \+ X = Y.
X is Y :- X is Y.
X =:= Y :- X =:= Y.
X =\= Y :- X =\= Y.
X < Y :- X < Y.
X > Y :- X > Y.
X =< Y :- X =< Y.
X >= Y :- X >= Y.

'$call'(G, _) :- var(G), !, '$unbound'.
'$call'(!, Cut) :- !, '$cut'(Cut).
'$call'((A, B), Cut) :- !, '$call'(A, Cut), '$call'(B, Cut).
'$call'((If -> Then ; Else), Cut) :- !, ( call(If) -> '$call'(Then, Cut) ; '$call'(Else, Cut) ).
'$call'((If *-> Then ; Else), Cut) :- !, ( call(If) *-> '$call'(Then, Cut) ; '$call'(Else, Cut) ).
'$call'((A ; B), Cut) :- !, ( '$call'(A, Cut) ; '$call'(B, Cut) ).
'$call'((If -> Then), Cut) :- !, ( call(If) -> '$call'(Then, Cut) ).
'$call'(G, _) :- call(G).

% What the original solvers give.
interval(X, Low, High) :- between(Low, High, X).
diff(X, Y, Z) :- X \== Y, X \== Z, Y \== Z.
diffpair(X1, Y1, X2, Y2) :- X1-Y1 \== X2-Y2.

% Output left over from debugging changes nothing.
write(_).
writeq(_).
writeln(_).
print(_).
format(_).
format(_, _).
nl.

% Terms and atoms.
number(X) :- ( integer(X) -> true ; float(X) ).
atomic(X) :- nonvar(X), \+ compound(X).
callable(X) :- ( atom(X) -> true ; compound(X) ).
is_list(L) :- '$skip_list'(L, _, Tail), Tail == [].
arg(N, T, A) :- T =.. [_ | Arguments], nth1(N, Arguments, A).
char_code(Char, Code) :- atom_codes(Char, [Code]).
atom_chars(A, Chars) :- nonvar(A), !, atom_codes(A, Codes), '$chars'(Codes, Chars).
atom_chars(A, Chars) :- '$chars'(Codes, Chars), !, atom_codes(A, Codes).
'$chars'([], []).
'$chars'([Code | Codes], [Char | Chars]) :- char_code(Char, Code), '$chars'(Codes, Chars).
atom_length(A, N) :- atom_codes(A, Codes), length(Codes, N).
atom_number(A, N) :- ( var(A) -> atom_codes(N, Codes), atom_codes(A, Codes) ; '$number'(A, N) ).
number_codes(N, Codes) :- ( var(N) -> atom_codes(A, Codes), '$number'(A, N) ; atom_codes(N, Codes) ).
number_chars(N, Chars) :- ( var(N) -> atom_chars(A, Chars), '$number'(A, N) ; atom_chars(N, Chars) ).
name(X, Codes) :- nonvar(X), !, atom_codes(X, Codes).
name(X, Codes) :- atom_codes(A, Codes), ( '$number'(A, N) -> X = N ; X = A ).
atom_concat(A, B, AB) :-
    nonvar(A), nonvar(B), !,
    atom_codes(A, As), atom_codes(B, Bs), append(As, Bs, Codes), atom_codes(AB, Codes).
atom_concat(A, B, AB) :- atom_codes(AB, Codes), append(As, Bs, Codes), atom_codes(A, As), atom_codes(B, Bs).
atomic_list_concat(Parts, A) :- atomic_list_concat(Parts, '', A).
atomic_list_concat(Parts, _, _) :- \+ ground(Parts), '$unbound'.
atomic_list_concat([], _, '').
atomic_list_concat([Part], _, A) :- atom_concat(Part, '', A).
atomic_list_concat([First, Second | Parts], Separator, A) :-
    atom_concat(First, Separator, Start), atom_concat(Start, Second, Joined),
    atomic_list_concat([Joined | Parts], Separator, A).

% Numbers.
succ(X, Y) :- ( var(X) -> Y > 0, X is Y - 1 ; Y is X + 1 ).
plus(X, Y, Z) :- ( var(Z) -> Z is X + Y ; var(Y) -> Y is Z - X ; X is Z - Y ).
numlist(Low, High, L) :- Low =< High, findall(X, between(Low, High, X), L).
sum_list(L, Sum) :- '$fold'(L, +, 0, Sum).
sumlist(L, Sum) :- sum_list(L, Sum).
max_list([X | L], Max) :- '$fold'(L, max, X, Max).
min_list([X | L], Min) :- '$fold'(L, min, X, Min).
'$fold'([], _, Value, Value).
'$fold'([X | L], Function, Value0, Value) :-
    Expression =.. [Function, Value0, X], Value1 is Expression, '$fold'(L, Function, Value1, Value).

% Lists.
member(X, [X | _]).
member(X, [_ | L]) :- member(X, L).
memberchk(X, L) :- member(X, L), !.
nonmember(X, L) :- \+ member(X, L).
append([], L, L).
append([X | A], B, [X | C]) :- append(A, B, C).
append([], []).
append([L | Ls], All) :- append(L, Rest, All), append(Ls, Rest).
length(L, N) :- '$skip_list'(L, Known, Tail), '$length'(Tail, Known, N).
'$length'([], N, M) :- ( integer(M) -> N =:= M, ! ; M = N ).
'$length'([_ | L], Known, N) :- Next is Known + 1, \+ (integer(N), Next > N), '$length'(L, Next, N).
nth0(I, L, X) :- '$nth'(L, 0, I, X, _).
nth1(I, L, X) :- '$nth'(L, 1, I, X, _).
nth0(I, L, X, Rest) :- '$nth'(L, 0, I, X, Rest).
nth1(I, L, X, Rest) :- '$nth'(L, 1, I, X, Rest).
nth(I, L, X) :- nth1(I, L, X).
'$nth'([Y | L], At, I, X, Rest) :- At == I, !, X = Y, Rest = L.
'$nth'([X | L], I, I, X, L).
'$nth'([Y | L], At, I, X, [Y | Rest]) :- \+ (integer(I), I < At), Next is At + 1, '$nth'(L, Next, I, X, Rest).
last([X], X).
last([_ | L], X) :- last(L, X).
nextto(X, Y, [X, Y | _]).
nextto(X, Y, [_ | L]) :- nextto(X, Y, L).
reverse(L, R) :- '$reverse'(L, [], R).
'$reverse'([], R, R).
'$reverse'([X | L], Done, R) :- '$reverse'(L, [X | Done], R).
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
list_to_set([], []).
list_to_set([X | L], [X | Set]) :- '$without'(L, X, Rest), list_to_set(Rest, Set).
'$without'([], _, []).
'$without'([Y | L], X, Rest) :- ( X == Y -> Rest = More ; Rest = [Y | More] ), '$without'(L, X, More).
remove_dups(L, Set) :- list_to_set(L, Set).
flatten(L, Flat) :- '$flatten'(L, [], Flat0), !, Flat = Flat0.
'$flatten'(X, Tail, [X | Tail]) :- var(X), !.
'$flatten'([], Tail, Tail) :- !.
'$flatten'([X | L], Tail, Flat) :- !, '$flatten'(X, Rest, Flat), '$flatten'(L, Tail, Rest).
'$flatten'(X, Tail, [X | Tail]).
sort(L, Sorted) :- sort(0, @<, L, Sorted).
msort(L, Sorted) :- sort(0, @=<, L, Sorted).
keysort(L, Sorted) :- sort(1, @=<, L, Sorted).
max_member(Max, L) :- sort(0, @>, L, [Max | _]).
min_member(Min, L) :- sort(L, [Min | _]).
pairs_keys_values([], [], []).
pairs_keys_values([K-V | Pairs], [K | Ks], [V | Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Ks) :- pairs_keys_values(Pairs, Ks, _).
pairs_values(Pairs, Vs) :- pairs_keys_values(Pairs, _, Vs).

% Predicates as arguments.
maplist(_, []).
maplist(G, [A | As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A | As], [B | Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A | As], [B | Bs], [C | Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
foldl(_, [], Value, Value).
foldl(G, [X | L], Value0, Value) :- call(G, X, Value0, Value1), foldl(G, L, Value1, Value).
include(G, L, In) :- partition(G, L, In, _).
exclude(G, L, Out) :- partition(G, L, _, Out).
partition(_, [], [], []).
partition(G, [X | L], In, Out) :-
    ( call(G, X) -> In = [X | Ins], Out = Outs ; In = Ins, Out = [X | Outs] ),
    partition(G, L, Ins, Outs).

% All solutions.
aggregate_all(Kind, _, _) :- \+ (nonvar(Kind), '$aggregate'(Kind)), '$expected'('count, sum, max, min, bag or set', Kind).
aggregate_all(count, G, N) :- findall(x, G, L), length(L, N).
aggregate_all(sum(X), G, Sum) :- findall(X, G, L), sum_list(L, Sum).
aggregate_all(max(X), G, Max) :- findall(Y, (G, Y is X), L), max_list(L, Max).
aggregate_all(min(X), G, Min) :- findall(Y, (G, Y is X), L), min_list(L, Min).
aggregate_all(max(X, W), G, max(Y, V)) :- findall(Z-W, (G, Z is X), L), sort(1, @>=, L, [Y-V | _]).
aggregate_all(min(X, W), G, min(Y, V)) :- findall(Z-W, (G, Z is X), L), sort(1, @=<, L, [Y-V | _]).
aggregate_all(bag(X), G, Bag) :- findall(X, G, Bag).
aggregate_all(set(X), G, Set) :- findall(X, G, L), sort(L, Set).
'$aggregate'(Kind) :- memberchk(Kind, [count, sum(_), max(_), min(_), max(_, _), min(_, _), bag(_), set(_)]).
setof(T, G, Set) :- bagof(T, G, Bag), sort(Bag, Set).
bagof(T, Quantified, Bag) :-
    '$quantified'(Quantified, T, G, Bound),
    term_variables(Bound, BoundVariables), term_variables(Bound-G, Variables),
    append(BoundVariables, Free, Variables),
    findall(Free-T, G, Pairs), keysort(Pairs, [Key-X | Sorted]),
    '$groups'(Sorted, Key, X, Free, Bag).
'$quantified'(Q, Bound0, G, Bound) :- nonvar(Q), Q = V^Inner, !, '$quantified'(Inner, Bound0-V, G, Bound).
'$quantified'(G, Bound, G, Bound).
'$groups'(Pairs, Key, X, Free, Bag) :-
    '$group'(Pairs, Key, Xs, Rest),
    ( Free = Key, Bag = [X | Xs] ; Rest = [NextKey-Y | Later], '$groups'(Later, NextKey, Y, Free, Bag) ).
'$group'([K-X | Pairs], Key, [X | Xs], Rest) :- '$variants'(K, Key), !, K = Key, '$group'(Pairs, Key, Xs, Rest).
'$group'(Rest, _, [], Rest).
