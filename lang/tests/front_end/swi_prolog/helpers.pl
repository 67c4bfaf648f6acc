% What the goals of goals.txt use, and how their results are written down. Both systems read this file.

:- op(700, xfx, likes).
:- op(650, xfy, [===>, <-]).
:- op(200, fy, ~), op(150, yf, factorial).
:- op(800, fx, provided), op(750, xfx, then).
:- dynamic last/2.

ann likes bob.
bob likes X :- member(X, [cy, dee]).
provided rain then wet.

age(ann, 3). age(bob, 5). age(cy, 3).
p(1). p(2). p(3).
double(X, Y) :- Y is 2 * X.
odd(X) :- X mod 2 =:= 1.
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
risky(1).
risky(2) :- throw(oops(2)).
risky(3).
% Long enough for its answers to be remembered.
costly(X) :- between(1, 3, X), between(1, 1, _), between(1, 1, _), between(1, 1, _).

% All values of X, or the kind of error.
result(N, Text) :-
    numbered(N),
    catch(findall(X, case(N, X), Outcome), Ball, ( Ball = error(Error, _) -> functor(Error, Outcome, _) ; Outcome = Ball )),
    shown(Outcome, Text).

% Without operators, and with strings as atoms.
shown(T, '_') :- var(T), !.
shown(T, Text) :- number(T), !, atom_concat(T, '', Text).
shown(T, Text) :- is_list(T), !, all_shown(T, Items), atomic_list_concat(['[', Items, ']'], Text).
shown(T, Text) :- atomic(T), !, atomic_list_concat(['`', T, '`'], Text).
shown(T, Text) :- T =.. [Name | Arguments], all_shown(Arguments, Inner), atomic_list_concat([Name, '(', Inner, ')'], Text).
all_shown(Ts, Text) :- maplist(shown, Ts, Texts), atomic_list_concat(Texts, ',', Text).
