% The predicates of the FLUX kernel that are written in Prolog. They reach the user's through call/N.

% Figure 4. No choice is left behind where no later fluent can match.
holds(F, Z) :- '$candidates'(F, Z, Rest), '$holds'(F, Rest).
'$holds'(F, Z) :- var(Z), !, Z = [F | _].
'$holds'(F, [G | Z]) :- ( F \== G, '$candidates'(F, Z, Rest) -> ( F = G ; '$holds'(F, Rest) ) ; F = G ).

holds(F, Z, Rest) :- var(Z), !, Z = [F | Rest].
holds(F, [G | Z], Rest) :- F == G, !, Rest = Z.
holds(F, [F | Z], Z).
holds(F, [G | Z], [G | Rest]) :- holds(F, Z, Rest).

minus(Z, Fs, Z2) :- '$effects'(Fs), '$minus'(Fs, Z, Z2).
'$minus'([], Z, Z).
'$minus'([F | Fs], Z, Z2) :-
    (   '$remove'(F, Z, Z1) -> true
    ;   knows_not(F, Z) -> Z1 = Z
    % If F may be any of several listed fluents, to pick one would be a guess.
    ;   knows(F, Z), findall(x, holds(F, Z), [_]) -> once(holds(F, Z, Z1))
    ;   '$falsify'(F, Z, Z1)
    ),
    '$minus'(Fs, Z1, Z2).

plus(X, Y, Z) :- ( number(X) ; number(Y) ), !, ( var(Z) -> Z is X + Y ; var(Y) -> Y is Z - X ; X is Z - Y ).
plus(Z, Fs, Z2) :- '$effects'(Fs), '$plus'(Fs, Z, Z2).
'$plus'([], Z, Z).
'$plus'([F | Fs], Z, Z2) :-
    (   knows_not(F, Z) -> Z1 = [F | Z]
    ;   knows(F, Z) -> Z1 = Z
    ;   '$falsify'(F, Z, Rest), Z1 = [F | Rest]
    ),
    '$plus'(Fs, Z1, Z2).

update(Z1, Plus, Minus, Z2) :- minus(Z1, Minus, Z), plus(Z, Plus, Z2).
'$effects'(Fs) :- ( is_list(Fs) -> true ; '$expected'('a list of fluents', Fs) ).

or(Fs, Z) :- or_holds(Fs, Z).

% The paper's auxiliary predicates (Figures 2 and 3).
member(X, List, Rest) :- select(X, List, Rest).
or_neq(exists, F, G) :- neq(F, G).
or_neq(forall, F, G) :- neq_all(F, G).

% Knowledge.
knows(F, Z) :- \+ not_holds(F, Z).
knows_not(F, Z) :- \+ holds(F, Z).
knows_val(Xs, F, Z) :- '$candidates'(F, Z, Rest), nonvar(Rest), Rest = [G | Later], '$knows_val'(Xs, F, G, Later).
'$knows_val'(Xs, F, G, Z) :-
    (   '$candidates'(F, Z, Rest), nonvar(Rest) -> ( '$value'(Xs, F, G) ; knows_val(Xs, F, Rest) )
    ;   '$value'(Xs, F, G)
    ).
% To bind a variable of the state would be to assume its value.
'$value'(Xs, F, G) :- subsumes_term(F, G), F = G, ground(Xs).
instance(Specific, General) :- subsumes_term(General, Specific).

% Acting. What was performed stays done, so nothing backtracks into perform.
execute(A, _, _) :- var(A), !, '$expected'('an action', A).
execute([], Z1, Z2) :- !, Z2 = Z1.
execute([A | As], Z1, Z2) :- !, execute(A, Z1, Z), execute(As, Z, Z2).
execute(A, Z1, Z2) :-
    (   '$perform'(A, Percepts)
    ->  '$performed'(A, Percepts, Z1, Step), '$state_update'(Z1, A, Z2, Percepts), '$updated'(Step, Z1, Z2)
    ;   '$defined'(complex_action, 3), call(complex_action, A, Z1, Z2) *-> true
    ;   ( '$defined'(perform, 2) ; '$defined'(perform, 1) ) -> '$refused'(A), fail
    ;   '$lacks'('execute/3', 'perform/2')
    ).
'$perform'(A, Percepts) :- '$defined'(perform, 2), call(perform, A, Percepts).
'$perform'(A, []) :- '$defined'(perform, 1), call(perform, A).
'$state_update'(Z1, A, Z2, Percepts) :-
    (   \+ '$defined'(state_update, 3) -> call(state_update, Z1, A, Z2, Percepts)
    ;   '$defined'(state_update, 4), call(state_update, Z1, A, Z2, Percepts) *-> true
    ;   call(state_update, Z1, A, Z2)
    ).

% Planning. Of plans with one cost, the first wins.
plan(Name, Z, Plan) :- findall(Cost-P, '$plan'(Name, Z, P, Cost), [First | Others]), '$cheapest'(Others, First, Plan).
'$plan'(Name, Z, P, Cost) :-
    (   '$defined'(plan_cost, 4) -> call(Name, Z, P, Zn), call(plan_cost, Name, P, Zn, C)
    ;   '$defined'(plan_cost, 3) -> call(Name, Z, P), call(plan_cost, Name, P, C)
    ;   '$lacks'('plan/3', 'plan_cost/4')
    ),
    Cost is C.
'$cheapest'([], _-Plan, Plan).
'$cheapest'([C-P | Others], Least-Best, Plan) :-
    ( C < Least -> '$cheapest'(Others, C-P, Plan) ; '$cheapest'(Others, Least-Best, Plan) ).
