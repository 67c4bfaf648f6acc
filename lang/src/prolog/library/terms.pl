% Terms and numbers.

number(X) :- ( integer(X) -> true ; float(X) ).
atomic(X) :- nonvar(X), \+ compound(X).
callable(X) :- ( atom(X) -> true ; compound(X) ).
is_list(L) :- '$skip_list'(L, _, Tail), Tail == [].
arg(N, T, A) :- ( compound(T) -> T =.. [_ | Arguments], nth1(N, Arguments, A) ; '$expected'('a compound term', T) ).
compound_name_arguments(T, Name, Arguments) :- \+ atomic(T), T =.. [Name | Arguments].
compound_name_arity(T, Name, Arity) :- \+ atomic(T), functor(T, Name, Arity).
X =@= Y :- '$variants'(X, Y).
X \=@= Y :- \+ '$variants'(X, Y).
subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).
sub_term(T, T).
sub_term(Part, T) :- compound(T), arg(_, T, Argument), sub_term(Part, Argument).
numbervars(T, Start, End) :- term_variables(T, Variables), '$number_variables'(Variables, Start, End).
'$number_variables'([], N, N).
'$number_variables'(['$VAR'(N) | Variables], N, End) :- Next is N + 1, '$number_variables'(Variables, Next, End).

succ(X, Y) :- ( var(X) -> Y > 0, X is Y - 1 ; Y is X + 1 ).
plus(X, Y, Z) :- ( var(Z) -> Z is X + Y ; var(Y) -> Y is Z - X ; X is Z - Y ).
numlist(Low, High, L) :- Low =< High, findall(X, between(Low, High, X), L).
sum_list(L, Sum) :- '$list'(L), '$fold'(L, +, 0, Sum).
sumlist(L, Sum) :- sum_list(L, Sum).
max_list([X | L], Max) :- '$fold'(L, max, X, Max).
min_list([X | L], Min) :- '$fold'(L, min, X, Min).
'$fold'([], _, Value, Value).
'$fold'([X | L], Function, Value0, Value) :-
    Expression =.. [Function, Value0, X], Value1 is Expression, '$fold'(L, Function, Value1, Value).

% What the original solvers give.
interval(X, Low, High) :- between(Low, High, X).
diff(X, Y, Z) :- X \== Y, X \== Z, Y \== Z.
diffpair(X1, Y1, X2, Y2) :- X1-Y1 \== X2-Y2.
