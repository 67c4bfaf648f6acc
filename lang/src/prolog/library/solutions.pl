% All the solutions of a goal.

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

aggregate_all(Kind, G, Result) :- '$gathered'(Kind, X), findall(X, G, Xs), '$aggregate'(Kind, Xs, Result).
aggregate_all(Kind, Key, G, Result) :-
    '$gathered'(Kind, X), findall(Key-X, G, All), sort(All, Pairs),
    pairs_values(Pairs, Xs), '$aggregate'(Kind, Xs, Result).
aggregate(Kind, G, Result) :- '$gathered'(Kind, X), bagof(X, G, Xs), '$aggregate'(Kind, Xs, Result).
'$gathered'(Kind, X) :-
    (   nonvar(Kind), memberchk(Kind-X, [count-1, sum(Y)-Y, max(Y)-Y, min(Y)-Y, bag(Y)-Y, set(Y)-Y]) -> true
    ;   nonvar(Kind), memberchk(Kind, [max(Y, Witness), min(Y, Witness)]) -> X = Y-Witness
    ;   '$expected'('count, sum, max, min, bag or set', Kind)
    ).
'$aggregate'(count, Xs, Count) :- length(Xs, Count).
'$aggregate'(sum(_), Xs, Sum) :- sum_list(Xs, Sum).
'$aggregate'(max(_), [X | Xs], Max) :- First is X, max_list([First | Xs], Max).
'$aggregate'(min(_), [X | Xs], Min) :- First is X, min_list([First | Xs], Min).
'$aggregate'(max(_, _), Pairs, max(X, Witness)) :- '$evaluated'(Pairs, Valued), sort(1, @>=, Valued, [X-Witness | _]).
'$aggregate'(min(_, _), Pairs, min(X, Witness)) :- '$evaluated'(Pairs, Valued), sort(1, @=<, Valued, [X-Witness | _]).
'$aggregate'(bag(_), Xs, Xs).
'$aggregate'(set(_), Xs, Set) :- sort(Xs, Set).
'$evaluated'([], []).
'$evaluated'([X-Witness | Pairs], [Value-Witness | Valued]) :- Value is X, '$evaluated'(Pairs, Valued).
