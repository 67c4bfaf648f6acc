% Sorting, pairs, ordered sets and association lists.

sort(L, Sorted) :- sort(0, @<, L, Sorted).
msort(L, Sorted) :- sort(0, @=<, L, Sorted).
keysort(L, Sorted) :- sort(1, @=<, L, Sorted).
max_member(Max, L) :- sort(0, @>, L, [Max | _]).
min_member(Min, L) :- sort(L, [Min | _]).

% A merge sort, which drops the later of two items that are =.
predsort(Compare, L, Sorted) :- length(L, N), '$predsort'(N, Compare, L, _, Found), !, Sorted = Found.
'$predsort'(0, _, L, L, []) :- !.
'$predsort'(1, _, [X | L], L, [X]) :- !.
'$predsort'(N, Compare, L, Rest, Sorted) :-
    Half is N // 2, Others is N - Half,
    '$predsort'(Half, Compare, L, Middle, A), '$predsort'(Others, Compare, Middle, Rest, B),
    '$merge'(A, B, Compare, Sorted).
'$merge'([], B, _, B) :- !.
'$merge'(A, [], _, A) :- !.
'$merge'([X | A], [Y | B], Compare, Merged) :-
    call(Compare, Order, X, Y), !,
    (   Order = (<) -> Merged = [X | Rest], '$merge'(A, [Y | B], Compare, Rest)
    ;   Order = (>) -> Merged = [Y | Rest], '$merge'([X | A], B, Compare, Rest)
    ;   Order = (=), '$merge'([X | A], B, Compare, Merged)
    ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V | Pairs], [K | Ks], [V | Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Ks) :- pairs_keys_values(Pairs, Ks, _).
pairs_values(Pairs, Vs) :- pairs_keys_values(Pairs, _, Vs).
transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Flipped, Vs, Ks), keysort(Flipped, Transposed).
map_list_to_pairs(G, L, Pairs) :- maplist(G, L, Ks), pairs_keys_values(Pairs, Ks, L).
group_pairs_by_key([], []).
group_pairs_by_key([K-V | Pairs], [K-[V | Vs] | Groups]) :-
    '$same_key'(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).
'$same_key'([Key-V | Pairs], K, Values, Rest) :- Key == K, !, Values = [V | Vs], '$same_key'(Pairs, K, Vs, Rest).
'$same_key'(Rest, _, [], Rest).

% '$venn'(A, B, OnlyInA, InBoth, OnlyInB)
'$venn'([], B, [], [], B).
'$venn'([X | A], [], [X | A], [], []).
'$venn'([X | A], [Y | B], Left, Both, Right) :-
    (   X == Y -> Both = [X | Later], '$venn'(A, B, Left, Later, Right)
    ;   X @< Y -> Left = [X | Later], '$venn'(A, [Y | B], Later, Both, Right)
    ;   Right = [Y | Later], '$venn'([X | A], B, Left, Both, Later)
    ).
list_to_ord_set(L, Set) :- sort(L, Set).
is_ordset(L) :- is_list(L), sort(L, Set), Set == L.
ord_empty([]).
ord_memberchk(X, Set) :- member(Y, Set), Y == X, !.
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).
ord_union(A, B, Union) :- ord_union([A, B], Union).
ord_union(A, B, Union, New) :- ord_union(A, B, Union), ord_subtract(B, A, New).
ord_subtract(A, B, Difference) :- '$venn'(A, B, Difference, _, _).
ord_intersection([First | Sets], Common) :-
    ( Sets = [] -> Common = First ; ord_intersection(Sets, B), ord_intersection(First, B, Common) ).
ord_intersection(A, B, Common) :- '$venn'(A, B, _, Common, _).
ord_intersection(A, B, Common, New) :- '$venn'(A, B, _, Common, New).
ord_intersect(A, B) :- ord_intersection(A, B, [_ | _]).
ord_intersect(A, B, Common) :- ord_intersection(A, B, Common).
ord_disjoint(A, B) :- ord_intersection(A, B, []).
ord_subset(A, B) :- ord_subtract(A, B, []).
ord_seteq(A, B) :- A == B.
ord_symdiff(A, B, Either) :- '$venn'(A, B, Left, _, Right), ord_union(Left, Right, Either).
ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).
ord_selectchk(X, Set, Rest) :-
    ( is_list(Set) -> '$venn'(Set, [X], Rest, [_], _) ; \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set) ).

% An association list keeps its pairs in the order of their keys.
empty_assoc(assoc([])).
list_to_assoc(Pairs, assoc(Sorted)) :-
    sort(1, @<, Pairs, Sorted), ( same_length(Pairs, Sorted) -> true ; domain_error(unique_key_pairs, Pairs) ).
assoc_to_list(Assoc, Pairs) :-
    ( nonvar(Assoc), Assoc = assoc(Found) -> Pairs = Found ; '$expected'('an assoc', Assoc) ).
assoc_to_keys(Assoc, Ks) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Ks).
assoc_to_values(Assoc, Vs) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Vs).
gen_assoc(K, Assoc, V) :- assoc_to_list(Assoc, Pairs), member(K-V, Pairs).
get_assoc(K, Assoc, V) :- gen_assoc(Key, Assoc, Value), Key == K, !, V = Value.
put_assoc(K, Assoc, V, assoc(Sorted)) :- assoc_to_list(Assoc, Pairs), sort(1, @<, [K-V | Pairs], Sorted).
del_assoc(K, Assoc, V, assoc(Rest)) :-
    get_assoc(K, Assoc, V), assoc_to_list(Assoc, Pairs), ord_del_element(Pairs, K-V, Rest).
min_assoc(Assoc, K, V) :- assoc_to_list(Assoc, [K-V | _]).
max_assoc(Assoc, K, V) :- assoc_to_list(Assoc, Pairs), last(Pairs, K-V).
