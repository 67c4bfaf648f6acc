//! Common slips in the Prolog-style languages: what each is told, and what its fix writes.

use crate::report;

/// A sound theory, and statements that each add one slip to it.
struct Slips {
    theory: &'static str,
    statements: &'static [&'static str],
}

const LAMP: &str = "side(left). side(right).
fluent(up(S)) :- side(S).
fluent(lit). fluent(locked).
action(raise(S)) :- side(S).
executable(raise(S), [neg(locked)]) :- side(S).
causes(raise(S), up(S), []) :- side(S).
initially(neg(lit)). initially(neg(locked)). initially(neg(up(left))). initially(neg(up(right))).
goal(lit).
";

const DOOR: &str = "fluent locked, inside, at(hall), at(yard), live(1), live(2).
action enter, wait, go(hall), go(yard).
enter, wait, go(P) executable_if true.
enter causes inside, live(1), live(2) if -locked.
go(P) causes at(P).
initially locked, -inside, -at(hall), -at(yard), -live(1), -live(2).
goal inside.
";

const LIFT: &str = "fluent(floor, 1, 3). fluent(at, 0, 3). fluent(load, 0, 9).
action(up). action(leave).
executable(up, [floor lt 3]). executable(leave, [at eq 0]).
causes(up, floor eq floor^(-1) + 1, []).
always(load + at geq 0).
";

const BIRDS: &str = "holds(bird).\ndefault(birds, flies, [bird]).\ndefault(rocks, -flies, [heavy]).\n";

const KEYWORDS: Slips = Slips {
    theory: DOOR,
    statements: &[
        "enter executable if inside.",
        "wait causes inside if NOT locked.",
        "wait causes inside if no locked.",
        "wait causes inside if nge(locked).",
        "wait causes inside if locked \\= true.",
        "action push. push executable_if locked = false.",
        "wait causes inside if True.",
        "inside <- locked.",
        "go(P) executable if -at(P).",
        "go(P) executable.",
        "executable enter if inside.",
        "enter excutable_if inside.",
        "go(P) cause inside if at(P).",
        "go(P) makes inside.",
        "wait causes inside when locked.",
        "wait causes inside unless locked.",
        "wait causes inside despite locked.",
        "wait causes inside locked.",
        "caused inside if at(hall).",
        "nonexecutable enter if locked.",
        "enter impossible if locked.",
        "inertial locked.",
        "non_inertial live(N).",
        "non_inertial live(_), inside.",
        "-inside by default.",
        "-at(P) by default.",
        "default -inside.",
        "caused -inside if locked.",
        "wait causes inside -locked.",
        "inside :- at(hall).",
        "-inside.",
        "go(P) impossible_if -at(P).",
        "go(P) requires -locked.",
        "wait causes inside :- -locked.",
        "initialy locked.",
        "Goal inside.",
        "goal: inside.",
        "max_length 5.",
        "prefer enter, wait.",
        "prefer enter to wait.",
    ],
};

const SIGNS: Slips = Slips {
    theory: DOOR,
    statements: &[
        "wait executable_if not locked.",
        "wait executable_if \\+ at(hall).",
        "goal not locked and inside.",
        "goal not (locked, inside).",
        "wait executable_if neg locked, inside.",
        "wait executable_if !locked.",
        "wait executable_if ~at(hall).",
        "goal inside ∧ at(hall) ∧ ¬locked.",
        "goal inside∨¬(locked ∧ at(hall)).",
        "goal inside && locked.",
        "goal inside ⊃ locked.",
        "goal inside => locked.",
        "goal inside ↔ locked.",
        "goal inside /\\ locked.",
        "goal implies(inside, locked).",
        "wait causes inside ∧ at(hall).",
        "wait causes inside ; at(hall).",
        "wait causes inside := 1.",
        "enter ≺ wait.",
        "inside ∧ locked ≺ -inside ≺ inside ∧ -locked.",
        "this ≺ that.",
    ],
};

const LAWS: Slips = Slips {
    theory: LAMP,
    statements: &[
        "executable(raise(left), true).",
        "executable(raise(left), (lit, locked)).",
        "executable(raise(left), {lit, locked}).",
        "executable(raise(left), [neg lit]).",
        "executable(raise(left), [not(lit)]).",
        "executable(raise(left), [lit locked]).",
        "executable(raise(left), [unlocked]).",
        "executable(raise(left), [open]).",
        "executable(raise(left), [lokced, neg(lokced)]).",
        "executable(raise(left), [lit == locked]).",
        "executable([lit], raise(left)).",
        "executable(raise(left)).",
        "caused(lit, [up(left), up(right)]).",
        "causes(raise(left), [locked], lit).",
        "causes(raise(left), lit).",
        "causes(lit, raise(left), []).",
        "causes(press, lit, []).",
        "causes(raise(Left), lit, []).",
        "causes(raise(left, lit, []).",
        "causes(raise(left)), lit, []).",
        "causes(raise(left) lit [neg(locked)]).",
        "goal(up(left right)).",
        "Goal(lit).",
        "action(A) :- member(A, [nap, hum]).",
        "fluent(hot). fluent(cold). goal(hot or cold).",
        "// Lamps. They're on or off\n// at any time.\ngoal(lit).",
        "goal(lit). # the end",
        "goal(up(S)) :-\n    side(S), // either one\n    S \\== left.",
    ],
};

const CAPITALS: Slips = Slips {
    theory: DOOR,
    statements: &["wait causes at(Hall).", "goal Inside.", "place(Yard).", "wait causes at(P) :- P = Hall."],
};

const NEAR_STATEMENTS: Slips = Slips {
    theory: LIFT,
    statements: &[
        "always: load.",
        "minimize_cost(plan).",
        "minimize_action(up).",
        "maximize(floor).",
        "nonexecutable(up, [at eq 1]).",
        "init(floor eq 1).",
        "actionCost(up, 2).",
        "action_cost(up).",
        "plancost(plan leq 3, 1).",
        "non_inertial(at).",
        "default(d, at, []).",
        "forbidden([at eq 1, floor eq 2]).",
    ],
};

const VALUES: Slips = Slips {
    theory: LIFT,
    statements: &[
        "causes(leave, at eq floor, []).",
        "causes(leave, at := load, []). causes(leave, load := at, []).",
        "causes(leave, at=floor + 1 and load eq 0, []).",
        "causes(leave, at geq floor, []).",
        "causes(leave, (floor eq 1 -> at eq 1), []).",
        "causes(leave, at eq floor, []).\ncauses(leave, floor eq at, []).",
        "causes(leave, at eq floor, []).\ncauses(leave, floor eq 1, [load eq 0]).",
        "caused([], load eq 3 * rei(at eq 0)).",
        "caused([], floor + at eq load).",
        "caused([], floor leq 2).",
        "caused([], floor + at + load eq 5).",
        "caused(load eq 1, [at eq 0]).",
        "causes(leave, at := at + 1, []).",
        "causes(leave, at + 1 := floor, []).",
        "executable(up, [at:=1]).",
        "executable(up, [not at eq 1]).",
        "executable(up, [¬at eq 1]).",
        "executable(up, [neg at eq 1]).",
        "executable(up, [at ge 1]).",
        "executable(up, [at 1]).",
        "executable(up, [weight eq 70]).",
        "always at leq 2.",
    ],
};

const DEFAULT_THEORIES: Slips = Slips {
    theory: BIRDS,
    statements: &[
        "rule(r, sings, [not heavy]).",
        "rule(r, sings, [bird ; heavy]).",
        "rule(r, sings, [true]).",
        "rule(r, sings, true).",
        "rule(r, sings).",
        "holds(small and light).",
        "birds ≺ rocks.",
    ],
};

const CASE: &str = "% language: al
clasp(1). clasp(2). part(b1). part(b2).
fluent up(C) :- clasp(C).
defined open.
action toggle(C) :- clasp(C).
toggle(C) causes up(C).
open if up(1), up(2).
initially -up(1), -up(2).
goal open.
";

const LAWS_OF_AL: Slips = Slips {
    theory: CASE,
    statements: &[
        "toggle(2) impossible_if -up(1).",
        "toggle(2) impossible if -up(1).",
        "toggle(C) nonexecutable if up(C) :- clasp(C).",
        "toggle(2) impossible.",
        "toggle(1), toggle(2) impossible if open.",
        "nonexecutable toggle(2) if open.",
        "impossible toggle(2) when -up(1).",
        "impossible toggle(2) :- -up(1).",
        "impossible toggle(2) :- up(1).",
        "impossible toggle(2) if open :- up(1), neg(up(2)).",
        "impossible toggle(C) :- clasp(C), up(C).",
        "impossible(toggle(2), []) :- up(1).",
        "open :- up(2), -up(1).",
        "open.",
        "-open.",
        "up(1).",
        "toggle(C) causes up(C+1) if up(C).",
        "toggle(C) causes up(C+1) :- clasp(C).",
        "toggle(C) causes up(D) if D = C+1.",
        "causes(toggle(C), up(C+1), []) :- clasp(C).",
        "defined fluent shut. shut if -open.",
        "fluent defined shut. shut if -open.",
        "defined -shut.",
        "impossible {toggle(1), toggle(2)} if -up(1).",
        "impossible {toggle(1)}.",
        "impossible -toggle(2) if -up(1).",
        "impossible -toggle(2).",
        "impossible(toggle(2)).",
        "impossible toggle(2) if ~up(1).",
        "impossible toggle(2) if non(up(1)).",
        "impossible toggle(2) if not (up(1) and open).",
    ],
};

impl Slips {
    fn texts(&self) -> Vec<String> {
        self.statements.iter().map(|statement| format!("{}{statement}", self.theory)).collect()
    }

    fn report(&self) -> String {
        assert_eq!(crate::analyse(self.theory).diagnostics, []);
        report(&self.texts().iter().map(String::as_str).collect::<Vec<_>>()).replace(self.theory, "")
    }
}

pub fn all() -> Vec<String> {
    [KEYWORDS, SIGNS, LAWS, CAPITALS, NEAR_STATEMENTS, VALUES, DEFAULT_THEORIES, LAWS_OF_AL]
        .iter()
        .flat_map(Slips::texts)
        .collect()
}

#[test]
fn wrong_keywords() {
    insta::assert_snapshot!(KEYWORDS.report());
}

#[test]
fn signs_of_logic() {
    insta::assert_snapshot!(SIGNS.report());
}

#[test]
fn laws_and_comments() {
    insta::assert_snapshot!(LAWS.report());
}

#[test]
fn constants_with_a_capital() {
    insta::assert_snapshot!(CAPITALS.report());
}

#[test]
fn near_statements() {
    insta::assert_snapshot!(NEAR_STATEMENTS.report());
}

#[test]
fn constraints_and_freed_fluents() {
    insta::assert_snapshot!(VALUES.report());
}

#[test]
fn formulas_in_default_theories() {
    insta::assert_snapshot!(DEFAULT_THEORIES.report());
}

#[test]
fn laws_of_al() {
    insta::assert_snapshot!(LAWS_OF_AL.report());
}

#[test]
fn what_only_looks_like_a_slip_is_not_reported() {
    for (theory, statements) in [
        (LIFT, "causes(leave, at := floor, [])."),
        (LIFT, "causes(leave, floor := 1, []). caused([], floor eq at). caused([], load eq 2 * at)."),
        (LIFT, "causes(leave, at eq floor^(-1), [])."),
        (LIFT, "causes(up, at eq floor, [])."),
        (LIFT, "causes(leave, at + load eq at^(-1) + load^(-1), [])."),
        (LIFT, "causes(leave, [at eq floor, floor eq 1], [])."),
        (LIFT, "caused([], load := at + floor). causes(leave, at eq 1, [])."),
        (LIFT, "caused([], load eq floor + 1). causes(leave, floor eq 1, [])."),
        (LIFT, "caused([at eq 0], load eq 0). caused([at gt 0], load gt 0)."),
        (LIFT, "executable(up, [¬(at eq 1), true, (at eq 0 -> load eq 1)])."),
        (LIFT, "name(up, 'Going up'). weight(ann, 60)."),
        (LAMP, "fluent(not(lit)). initially(not(lit)). executable(raise(left), [not(lit), true])."),
        (DOOR, "wait causes at(Place). wait causes -at(H) if at(H)."),
        (CASE, "impossible toggle(B) if up(B1). impossible toggle(B1) if -up(B2)."),
        (CASE, "toggle(C) causes up(Y) if up(C), Y is C+1."),
        (BIRDS, "holds(and(g1, g2)). rule(r, gate, [and(g1, g2)])."),
    ] {
        assert_eq!(crate::analyse(&format!("{theory}{statements}")).diagnostics, [], "{statements}");
    }
}
