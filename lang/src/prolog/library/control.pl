% Control, errors, and goals as terms.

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
call(G, A, B, C, D, E) :- call(G, A, B, C, D, E).
call(G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
call(G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).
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
'$call'((If *-> Then), Cut) :- !, call(If), '$call'(Then, Cut).
'$call'(G, _) :- call(G).

apply(G, Arguments) :- Goal =.. [call, G | Arguments], call(Goal).
repeat :- between(0, inf, _).

% There is one module, so lists:append(A, B, C) is append(A, B, C).
_:G :- call(G).
':'(_, G, A) :- call(G, A).
':'(_, G, A, B) :- call(G, A, B).
':'(_, G, A, B, C) :- call(G, A, B, C).

% Errors.
catch(G, Catcher, Recovery) :- '$catch'(G, Catcher, Recovery).
type_error(Type, X) :- throw(error(type_error(Type, X), _)).
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).
instantiation_error(_) :- '$unbound'.
assertion(G) :- ( \+ call(G) -> throw(error(assertion_failed(G), _)) ; true ).
must_be(Type, X) :-
    (   is_of_type(Type, X) -> true
    ;   var(X) -> '$unbound'
    ;   ( Type = oneof(_) ; Type = between(_, _) ) -> domain_error(Type, X)
    ;   type_error(Type, X)
    ).
is_of_type(Type, X) :-
    (   nonvar(Type), '$type'(Type, X, Test) -> call(Test)
    ;   '$expected'('a type that actlang knows', Type)
    ).
'$type'(Type, X, Test) :-
    memberchk(Type, [var, nonvar, atom, atomic, number, integer, float, compound, callable, ground]),
    Test =.. [Type, X].
'$type'(any, _, true).
'$type'(nonneg, X, (integer(X), X >= 0)).
'$type'(positive_integer, X, (integer(X), X > 0)).
'$type'(boolean, X, (X == true ; X == false)).
'$type'(list, X, is_list(X)).
'$type'(list(Type), X, (is_list(X), maplist(is_of_type(Type), X))).
'$type'(oneof(All), X, (nonvar(X), memberchk(X, All))).
'$type'(between(Low, High), X, (number(X), X >= Low, X =< High)).
