% Run `swipl FILE` for a plan. In a program of your own, plan(+Length, -Actions, -States) gives each in turn.
% No engine of actlang reads this program.
:- encoding(utf8).
:- use_module(library(clpfd)).
:- use_module(library(assoc)).
:- dynamic variable/2, constraint/3.
:- initialization(main, main).

main :-
    lengths(Least, Most),
    (   between(Least, Most, Length),
        plan(Length, Actions, _)
    ->  format("plan of length ~d~n", [Length]),
        forall(member(Action, Actions), format("~w~n", [Action]))
    ;   format("no plan~n")
    ).

plan(Length, Actions, States) :-
    findall((Time-Key)-Domain, variable_at(Length, Time, Key, Domain), Declared),
    maplist(declare, Declared, Pairs),
    list_to_assoc(Pairs, Table),
    findall(State-Inputs-Goal, (between(0, Length, State), constraint_at(Length, State, Inputs, Goal)), Constraints),
    maplist(post(Table), Constraints),
    pairs_values(Pairs, Variables),
    labeling([down], Variables),
    findall(Action, member((_-action(Action))-1, Pairs), Actions),
    findall(Values, (between(0, Length, Time), findall(F=V, member((Time-fluent(F))-V, Pairs), Values)), States).

% In the order of labelling: each state, then the action done in it.
variable_at(Length, Time, Key, Domain) :-
    between(0, Length, Time),
    member(Key, [fluent(_), total(_), action(_)]),
    \+ (Key = action(_), Time =:= Length),
    variable(Key, Domain).

declare(Key-Domain, Key-Variable) :- Variable in Domain.

constraint_at(_, State, Inputs, Goal) :- constraint(at(State), Inputs, Goal).
constraint_at(_, _, Inputs, Goal) :- constraint(always, Inputs, Goal).
constraint_at(_, State, Inputs, Goal) :- State > 0, constraint(later, Inputs, Goal).
constraint_at(Length, Length, Inputs, Goal) :- constraint(last, Inputs, Goal).

post(Table, State-Inputs-Goal) :-
    maplist(input(Table, State), Inputs),
    ( Goal = sum(_, _, _) -> call(Goal) ; truth(Goal, 1) ).

% Each connective is posted alone, and not at all once a part decides it. Reifying a long formula at once is slow.
truth(F, B) :- ( var(F) ; integer(F) ), !, B = F.
truth(F #/\ G, B) :- !, junction(0, F, G, B).
truth(F #\/ G, B) :- !, junction(1, F, G, B).
truth(F #<==> G, B) :- !, truth(F, X), ( B == 1 -> truth(G, X) ; truth(G, Y), B #<==> (X #= Y) ).
truth(#\ F, B) :- !, truth(F, X), ( integer(X) -> B is 1 - X ; B #<==> #\ X ).
truth(F, B) :- ( B == 1 -> call(F) ; B #<==> F ).

junction(Decisive, F, G, B) :-
    truth(F, X),
    (   X == Decisive -> B = X
    ;   integer(X) -> truth(G, B)
    ;   truth(G, Y),
        (   Y == Decisive -> B = Y
        ;   integer(Y) -> B = X
        ;   Decisive == 1 -> B #<==> X #\/ Y
        ;   B #<==> X #/\ Y
        )
    ).

input(Table, State, X = Input) :- input_value(Input, Table, State, X).

input_value(state, _, State, State).
input_value(rei(Constraint), _, _, X) :- X #<==> Constraint.
% A constraint that looks back before state 0 tests the number of the state too.
input_value(value(Key, Shift), Table, State, X) :- Time is max(0, State + Shift), get_assoc(Time-Key, Table, X).
