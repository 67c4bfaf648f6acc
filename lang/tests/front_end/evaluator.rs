//! The Prolog evaluator, through the actions that its solutions declare.

use actlang_lang::diagnostic::Code;

use crate::{analyse, report, theory};

/// The values of `X`, or the error.
fn solve(program: &str, goal: &str) -> String {
    let analysis = analyse(&format!("{program}\naction(is(Xs)) :- findall(X, ({goal}), Xs)."));
    match analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(error) => error.message.clone(),
        None => theory(&analysis)
            .action_name(theory(&analysis).action_ids().next().unwrap())
            .strip_prefix("is([")
            .unwrap()
            .strip_suffix("])")
            .unwrap()
            .to_owned(),
    }
}

fn check(program: &str, cases: &[(&str, &str)]) {
    for (goal, expected) in cases {
        assert_eq!(solve(program, goal), *expected, "{goal}");
    }
}

#[test]
fn control() {
    check(
        "p(1). p(2). p(3). first(X) :- p(X), !. first(9). branch(X) :- ( p(X), X > 1, ! ; X = 7 ). branch(8).",
        &[
            ("first(X)", "1"),
            ("branch(X)", "2"),
            ("p(X), X > 1 -> true ; X = 0", "2"),
            ("p(X), X > 1 *-> true ; X = 0", "2,3"),
            ("p(4) *-> X = 1 ; X = 0", "0"),
            ("p(X), (X > 2 -> true)", "3"),
            ("p(X), \\+ X = 2, not(X = 3)", "1"),
            ("p(X), \\+ (p(Y), !, Y > 1)", "1,2,3"),
            ("p(X), forall(p(Y), Y =< X)", "3"),
            ("p(X), !", "1"),
            ("p(X), call(!)", "1,2,3"),
            ("G = (p(X), X > 1, !), call(G)", "2"),
            ("G = (p(X) -> true ; X = 0), G", "1"),
            ("G = member(X), call(G, [a, b])", "a,b"),
            ("once(p(X)) ; ignore(p(7)), X = 5", "1,5"),
            ("missing(X)", ""),
            ("call(X)", "a variable has no value yet where a goal is needed"),
        ],
    );
}

#[test]
fn terms() {
    check(
        "",
        &[
            ("f(X, b) = f(a, Y), Y == b, a \\= b, Y \\== X", "a"),
            ("f(a, B) =.. X, B = 1", "[f,a,1]"),
            ("X =.. [g, 1]", "g(1)"),
            ("functor(f(a, b), N, A), X = N/A", "f/2"),
            ("functor(X, f, 2), X = f(1, 2)", "f(1,2)"),
            ("arg(X, f(a, b, a), a)", "1,3"),
            ("copy_term(f(A, A, _), f(1, X, 2))", "1"),
            ("msort([b, f(a), 2, a, 1.5, g(a, b), 1, 1.0, 2], X)", "[1.0,1,1.5,2,2,a,b,f(a),g(a,b)]"),
            ("compare(X, 1, a), a @< b, f(a) @>= b", "'<'"),
            ("atomic_list_concat([a, 1, b], '_', X)", "a_1_b"),
            ("atom_concat(X, _, ab)", "'',a,ab"),
            ("atom_chars(abc, X) ; atom_length(abc, X) ; atom_number('12', X)", "[a,b,c],3,12"),
            (
                "member(X, [1-2-3, 1-(2-3), 2*(3+4), -(1), - a, 1 - -1, 'A b', [a|b], 'it''s'])",
                "1-2-3,1-(2-3),2*(3+4),-(1),-a,1-(-1),'A b',[a|b],'it\\'s'",
            ),
        ],
    );
}

#[test]
fn arithmetic() {
    check(
        "",
        &[
            (
                "member(E, [7//2, -7//2, 7 mod -2, -7 mod 2, -7 rem 2, -7 div 2, 7/2, 6/2]), X is E",
                "3,-3,-1,1,-1,-4,3.5,3",
            ),
            (
                "member(E, [integer(2.5), round(-2.5), truncate(2.9), floor(-0.5), abs(-3), min(1, 2.0), 2**10, -2^2]), X is E",
                "3,-3,2,-1,3,1,1024,4",
            ),
            ("X is integer(log(8)/log(2) + sqrt(4) + sin(pi) + cos(0))", "6"),
            ("1 =:= 1.0, 1 =\\= 2, 1 < 2, 2 >= 2, X = yes", "yes"),
            ("X is 9223372036854775807 + 1", "the result does not fit in 64 bits"),
            ("X is 1 << 63", "the result does not fit in 64 bits"),
            ("X is 1 mod 0", "division by zero"),
            ("X is sqrt(-1)", "the result is not a finite number"),
            ("X is level(a) + 1", "expected a number, found `level(a)`"),
            ("X is 1.5 // 1", "expected an integer, found `1.5`"),
            ("X is _ + 1", "a variable has no value yet where a number is needed"),
        ],
    );
}

#[test]
fn library() {
    check(
        "age(ann, 3). age(bob, 5). age(cy, 3). double(X, Y) :- Y is 2*X. odd(X) :- X mod 2 =:= 1.",
        &[
            ("between(1, 3, X) ; interval(X, 7, 8) ; between(2, 1, X)", "1,2,3,7,8"),
            ("between(1, inf, X), X*X > 50, !", "8"),
            ("append(X, _, [1, 2])", "[],[1],[1,2]"),
            ("length([a, b], X) ; length(X, 0) ; length(L, 2), L = [1, 2], X = L", "2,[],[1,2]"),
            ("length(L, X), L = [_, _|_], !", "2"),
            ("nth0(X, [a, b, a], a) ; nth1(2, [a, b], X) ; nth1(5, [a], X)", "0,2,b"),
            (
                "sort([c, a, b, a], X) ; sort(0, @>=, [1, 3, 3], X) ; keysort([b-1, a-2, b-0], X)",
                "[a,b,c],[3,3,1],[a-2,b-1,b-0]",
            ),
            ("findall(Y, member(Y, [1]), X, [2])", "[1,2]"),
            ("setof(N, age(N, A), L), X = A-L", "3-[ann,cy],5-[bob]"),
            ("setof(A, N^age(N, A), X) ; bagof(N, age(N, 9), X)", "[3,5]"),
            ("aggregate_all(count, age(_, _), X) ; aggregate_all(max(A), age(_, A), X)", "3,5"),
            ("maplist(double, [1, 2], X) ; include(odd, [1, 2, 3], X) ; foldl(plus, [1, 2], 0, X)", "[2,4],[1,3],3"),
            (
                "reverse([1, 2], X) ; last([1, 2], X) ; sum_list([1, 2], X) ; flatten([a, [b, [c]]], X)",
                "[2,1],2,3,[a,b,c]",
            ),
            ("permutation([1, 2], X) ; select(a, [a, b], X) ; subtract([1, 2], [1], X)", "[1,2],[2,1],[b],[2]"),
            ("member(X, [1, 2, 3]), neq(X, 1), diff(X, 2)", "3"),
            ("member(X, [1, 2, 3]), diff(X, 1, 2) ; member(X, [4, 5]), diffpair(X, a, 4, a)", "3,5"),
            ("write(hello), nl, X = 1", "1"),
        ],
    );
}

#[test]
fn the_users_definition_wins_but_not_inside_the_library() {
    check(
        "length(9). length(_, mine). interval(a, _, _). member(mine, _).",
        &[
            ("length(X) ; length([], X) ; interval(X, 1, 2) ; member(X, [1])", "9,mine,a,mine"),
            ("memberchk(X, [1]) ; atom_length(ab, X)", "1,2"),
        ],
    );
}

#[test]
fn remembered_calls_give_the_same_answers() {
    let program = "costly(X, Y) :- between(1, 3, A), between(1, 2, _), between(0, 0, B), Y is X*A + B. open(_, f(_)) :- costly(1, 1).";
    check(
        program,
        &[
            ("member(_, [1, 2]), costly(2, X)", "2,2,4,4,6,6,2,2,4,4,6,6"),
            ("once(costly(2, _)), costly(2, X)", "2,2,4,4,6,6"),
            ("member(X, [5, 5, 4]), costly(2, X)", "4,4"),
            ("costly(1, A), A > 2, costly(1, X), X > 2", "3,3,3,3"),
            ("member(X, [1, 2]), open(a, f(X)), open(a, Y), Y = f(X)", "1,1,1,1,2,2,2,2"),
        ],
    );
}

#[test]
fn a_cut_in_a_law_hides_the_later_clauses() {
    let analysis = analyse("action(a) :- !.\naction(b).\nexecutable(a, []).");
    assert_eq!((theory(&analysis).actions.len(), analysis.diagnostics[0].code), (1, Code::NoInstances));
}

#[test]
fn long_lists_and_deep_recursion_are_fine() {
    check(
        "down(0) :- !. down(N) :- M is N - 1, down(M).",
        &[
            ("down(300000), X = done", "done"),
            ("numlist(1, 50000, L), reverse(L, R), msort(R, S), S == L, length(S, X)", "50000"),
        ],
    );
}

#[test]
fn runaway_evaluation_stops_at_a_limit() {
    let limit = |program, goal| solve(program, goal).strip_prefix("this law cannot be expanded: ").unwrap().to_owned();
    assert_eq!(limit("p(X) :- p(X).", "p(X)"), "calls nest more than 1,000,000 deep");
    assert_eq!(limit("", "between(1, inf, X), fail"), "it takes more than 5,000,000 steps");
    assert_eq!(limit("", "X = f(X)"), "it builds a term that contains itself or nests more than 10,000 deep");
    assert_eq!(limit("", "A = f(A), B = f(B), A = B, X = 1"), "it takes more than 5,000,000 steps");
    assert_eq!(
        limit("", "L = [a|L], length(L, X)"),
        "it builds a term that contains itself or has more than 5,000,000 parts"
    );
    assert_eq!(limit("", "functor(X, f, 4000000000)"), "it needs more than 512 MiB for its terms");
    assert_eq!(
        limit("grow(0, a) :- !. grow(N, T) :- M is N - 1, grow(M, S), copy_term(f(S, S), T).", "grow(60, X)"),
        "it builds a term that contains itself or has more than 5,000,000 parts"
    );
}

#[test]
fn the_corners_of_the_library() {
    check(
        "weight(a, 1). weight(b, 5). weight(c, 5).",
        &[
            ("once((between(1, inf, X), X * X > 50))", "8"),
            ("High = inf, between(1, High, X), !", "1"),
            ("aggregate_all(max(W, N), weight(N, W), X)", "max(5,b)"),
            ("aggregate_all(min(W, N), weight(N, W), X)", "min(1,a)"),
            ("aggregate_all(mean(W), weight(_, W), X)", "expected count, sum, max, min, bag or set, found `mean(_)`"),
            ("subtract([a-1, b-2, a-3], [a-_], X)", "[b-2,a-3]"),
            ("intersection([a-_], [a-1], X)", "[a-1]"),
            ("nth0(-1, _, X)", ""),
            ("X = (-a)^b", "(-a)^b"),
            (r"atom_codes('\u00e9\x41\\101\\e', X)", "[233,65,65,27]"),
        ],
    );
}

#[test]
fn what_only_actlang_cannot_do_is_not_caught() {
    check(
        "",
        &[
            (
                "catch(assertz(p), _, X = caught)",
                "`assertz/1` is not provided here, and the program does not define it",
            ),
            ("catch(X is 2 ** 64, _, X = caught)", "the result does not fit in 64 bits"),
            ("catch(X is random(6), _, X = caught)", "the arithmetic function `random/1` is not provided"),
        ],
    );
}

#[test]
fn what_other_versions_of_swi_prolog_have() {
    check("", &[("X is succ(1) ; X is max_integer ; text_concat(a, b, X)", "2,9223372036854775807,ab")]);
}

#[test]
fn a_program_may_use_the_names_of_the_library_and_of_what_it_lacks() {
    let text = "% language: b
        catch(cat, mouse, barn). lamp:on. fast >> slow. limit(a, 1). :- dynamic assert/1, prefix/2.
        fluent(f(A, B, C, D)) :- catch(cat, A, barn), lamp:B, C >> slow, limit(D, 1), \\+ assert(a), \\+ prefix([], []).
        initially(f(mouse, on, fast, a)). goal(f(mouse, on, fast, a)).";
    assert_eq!(analyse(text).diagnostics, []);
    let text = "fluent(succ(1), 0, 3). action(a). executable(a, []). causes(a, succ(1) eq succ(1)^(-1) + 1, []).
        initially(succ(1) eq 0). goal(succ(1) eq 1).";
    assert_eq!(analyse(text).diagnostics, []);
}

#[test]
fn no_call_fails_in_silence() {
    insta::assert_snapshot!(report(&[
        "note(X) :- assertz(seen(X)).\nfluent(f) :- note(f).",
        "main :- statistics(runtime, _).",
        "fluent(f) :- G =.. [freeze, _, true], call(G).",
        "fluent(f) :- G =.. [missing, 1], \\+ call(G).\ninitially(f).",
        "p(L) :- maplist([X]>>missing(X), L), catch(absent, _, lost), predsort(unknown, L, _).",
        "check(X) :- throw(bad(X)).\nfluent(f) :- catch(check(1), other, true).",
        "fluent(f) :- must_be(integer, a).",
        "fluent(f(N)) :- number_codes(N, [0'x]).",
    ]));
}
