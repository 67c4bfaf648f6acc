//! The predicates that FLUX provides.

use super::check;

#[test]
fn state_constraints() {
    check(
        "",
        &[
            ("not_holds(f, Z), holds(f, Z)", "no"),
            ("not_holds(in(R, hall), [in(a, hall) | _]), member(R, [a, b])", "b"),
            ("not_holds(f(1), [f(1, 2), f | _])", "yes"),
            ("not_holds_all(f(X, X), Z), knows_not(f(1, 1), Z), \\+ knows_not(f(1, 2), Z)", "yes"),
            ("not_holds_all(f(X, X), [f(1, R) | _]), R in 1..2", "2"),
            ("X in 1..2, not_holds_all(f(X, _), Z), holds(f(1, 7), Z), R = X", "2"),
            ("not_holds_all(at(room(_)), [at(R) | _]), member(R, [room(1), hall])", "hall"),
            ("or_holds([f, g], Z), not_holds(f, Z), knows(g, Z)", "yes"),
            ("or_holds([f, g], Z), Z = [h]", "no"),
            ("or_holds([], _)", "no"),
            ("or_holds([f(1), f(2)], [f(R)]), R #> 1", "2"),
            ("or([f(R)], [f(a) | Z]), not_holds_all(f(_), Z)", "a"),
            ("or_holds([f, g], A), not_holds(f, B), A = B, knows(g, B)", "yes"),
            ("duplicate_free([f(1), f(R) | _]), R :: [1, 2]", "2"),
            ("not_holds(f, Z), duplicate_free(Z), Z = Z, knows_not(f, Z)", "yes"),
            ("duplicate_free(Z), Z = [f, f | _]", "no"),
            ("( not_holds(f, Z), fail ; holds(f, Z) )", "yes"),
        ],
    );
}

#[test]
fn the_auxiliary_predicates_of_the_paper() {
    check(
        "",
        &[
            ("neq(f(X), f(1)), X = 1", "no"),
            ("R in 1..2, neq(f(R, a), f(1, a))", "2"),
            ("neq(f(X), g(X)), neq(f(1), f(1, 2))", "yes"),
            ("R in 1..2, neq_all(f(_, 1), f(a, R))", "2"),
            ("neq_all(f(X, X), f(U, V)), U = V", "no"),
            ("or_neq(forall, f(_), f(1))", "no"),
            ("findall(X-Rest, member(X, [a, b], Rest), R)", "[a-[b],b-[a]]"),
            ("or([eq([R], [1]), f(a)], Z), not_holds(f(a), Z)", "1"),
            ("or([eq([X, Y], [1, 2]), f(a)], Z), X = 1, Y = 3, knows(f(a), Z)", "yes"),
            ("or([eq([X], [1]), f(a)], Z), X = 1, not_holds(f(a), Z)", "yes"),
            ("or([eq([R], [1]), eq([R], [2])], _), R #> 1", "2"),
            ("or([eq([R], [Y + 1]), f], []), Y = 2", "3"),
            // Without lists it is a fluent like any other.
            ("or([eq(a, b), f], Z), not_holds(f, Z), knows(eq(a, b), Z)", "yes"),
        ],
    );
}

#[test]
fn update_and_cancellation() {
    check(
        "known(Z, R) :- findall(V, (member(F, [f(1), f(2), g]), verdict(F, Z, V)), R).
         verdict(F, Z, V) :- knows(F, Z) -> V = t ; knows_not(F, Z) -> V = f ; V = u.",
        &[
            ("update([a, b], [c], [a], R)", "[c,b]"),
            ("update([a], [a], [a, z], R)", "[a]"),
            ("holds(f(X), [g, f(1), f(2)], R), X > 1", "[g,f(1)]"),
            ("cancel(f(_), [f(1), g], R)", "[g]"),
            ("plus(1, 2, R)", "3"),
            // Formula (19) of the paper.
            ("Z = [f(_) | _], or_holds([f(1), f(2)], Z), minus(Z, [f(1)], Z1), known(Z1, R)", "[f,u,u]"),
            ("or_holds([f(1), g], Z), not_holds(f(2), Z), plus(Z, [f(1)], Z1), known(Z1, R)", "[t,f,u]"),
            ("not_holds(g, Z), not_holds(f(1), Z), cancel(g, Z, Z1), known(Z1, R)", "[f,u,u]"),
            // The old state keeps its knowledge, and news of it reaches the new one.
            ("or_holds([f(1), g], Z), minus(Z, [g], _), known(Z, R)", "[u,u,u]"),
            ("minus(Z, [g], Z1), holds(g, Z), holds(f(1), Z), not_holds(f(2), Z), known(Z1, R)", "[t,f,f]"),
            ("X in 1..2, minus([f(X)], [f(1)], Z), known(Z, R)", "[f,u,f]"),
        ],
    );
}

#[test]
fn knowledge_of_values() {
    check(
        "",
        &[
            ("findall(X, knows_val([X], f(X), [f(1), g(2), f(_), f(a) | _]), R)", "[1,a]"),
            ("knows_val([R], at(R, _), [at(1, _) | _])", "1"),
            ("knows_val([X], at(X, 2), [at(1, _) | _])", "no"),
            ("Z = [w(X, Y)], or_holds([w(1, 2), w(2, 1)], Z), not_holds(w(1, 2), Z), R = X-Y", "2-1"),
        ],
    );
}

#[test]
fn finite_domains() {
    check(
        "",
        &[
            ("7 #= 2*R + 1", "3"),
            ("8 #= 2*_ + 1", "no"),
            ("findall(X, (X in 1..2 \\/ 5 .. 6, indomain(X)), R)", "[1,2,5,6]"),
            ("N = 3, findall(X, (X :: [0, 2..N+1], X #\\= 3, indomain(X)), R)", "[0,2,4]"),
            ("R :: [red, green], R #\\= red", "green"),
            ("D = 4, D #< 4 #/\\ R #= D + 1 #\\/ D #= 4 #/\\ R #= 1", "1"),
            ("X in 1..9, R #<==> X #> 0", "1"),
            ("X in 1..2, #\\ X #= 1, R = X", "2"),
            ("R = [X, Y], R ins 1..3, all_different(R), Y #< 3, labeling([ff], R), X > 0", "[2,1]"),
            ("X in 1..3, X = a", "no"),
            ("[X, Y, R] ins 1..2, X #= Y #/\\ R #> Y #\\/ X #> 5, X = X", "2"),
        ],
    );
}

#[test]
fn acting_and_planning() {
    check(
        "perform(up, []). perform(down, []).
         state_update(Z1, up, Z2) :- holds(n(N), Z1), M is N + 1, update(Z1, [n(M)], [n(N)], Z2).
         state_update(Z1, down, Z2, []) :- holds(n(N), Z1), M is N - 1, update(Z1, [n(M)], [n(N)], Z2).
         complex_action(twice(A), Z1, Z2) :- execute([A, A], Z1, Z2).
         route(Z, P, Z) :- member(P, [[a, b], [c], [d]]).
         nowhere(_, _, _) :- fail.
         plan_cost(_, P, _, N + 1) :- length(P, N).",
        &[
            ("execute([twice(twice(up)), down], [n(0)], R)", "[n(3)]"),
            ("execute(fly, [n(0)], _)", "no"),
            ("plan(route, [], R)", "[c]"),
            ("plan(nowhere, [], _)", "no"),
        ],
    );
}

#[test]
fn dynamic_predicates() {
    check(
        ":- dynamic p/1. p(1). p(2).
         count(N) :- repeat, retract(counter(M)), N is M + 1, assert(counter(N)), N > 99, !.",
        &[
            ("asserta(p(0)), assertz(p(3)), findall(X, p(X), R)", "[0,1,2,3]"),
            ("findall(X, (p(X), assertz(p(X))), R)", "[1,2]"),
            ("findall(X, (p(X), retractall(p(_))), R)", "[1,2]"),
            ("( retract(p(1)), fail ; findall(X, p(X), R) )", "[2]"),
            ("assertz((q(X) :- p(X), !)), assertz(q(9)), findall(X, q(X), R)", "[1]"),
            ("assertz((q(X) :- p(X))), retract((q(_) :- p(_))), q(_)", "no"),
            ("G =.. [made, 1], assertz(G), H =.. [made, R], call(H)", "1"),
            ("assert(counter(0)), count(R)", "100"),
            ("nb_setval(k, 1), nb_setval(k, 2), nb_getval(k, R)", "2"),
            ("findall(X, (between(1, 99, _), random(1, 4, X)), Xs), sort(Xs, R)", "[1,2,3]"),
        ],
    );
}
