//! The comments that start with `%!`.

mod formulas;
mod mistakes;
mod reading;
mod typing;

const BLOCKS: &str = "block(a). block(b). heavy(a).
place(table). place(B) :- block(B).
fluent on(B, P) :- block(B), place(P), B \\= P.
fluent held(B) :- block(B).
fluent idle.
action put(B, P) :- block(B), place(P), B \\= P.
put(B, P) executable_if held(B).
put(B, P) causes on(B, P), -held(B), idle.
initially on(a, table), -on(a, b), held(b), -held(a), -on(b, _), -idle.
goal on(b, a).
";

const ROBOTS: &str = "robot(r). robot(s). wall(2).
fluent(at(R), 1, 2) :- robot(R).
fluent(fuel, 0, 9).
action(go(R)) :- robot(R).
executable(go(R), [fuel gt 0]) :- robot(R).
causes(go(R), at(R) eq 3 - at(R)^(-1), []) :- robot(R).
causes(go(R), fuel eq fuel^(-1) - 1, []) :- robot(R).
initially(at(r) eq 1). initially(at(s) eq 2). initially(fuel eq 9).
goal(at(r) eq 2).
";

const CAUSAL: &str = ":- sorts location >> block.
:- objects a, b :: block; table :: location.
:- variables B, C :: block; L :: location; X :: real.
:- macros ground -> table.
:- constants loc(block) :: inertialFluent(location); busy :: inertialFluent; move(block, location) :: exogenousAction.
move(B, L) causes loc(B) = L.
:- query maxstep :: 1; 0: loc(B) = table; 1: loc(a) = b.
";

const FUNCTIONAL: &str = "sort block = {a, b}.
sort location = block union {table}.
fluent loc : block -> location.
action move : block -> location.
loc'(B) = L :- move(B) = L.
initially loc(B) = table.
goal loc(a) = b.
";

const DELIVERY: &str = "(define (domain delivery) (:requirements :typing)
  (:types truck parcel town)
  (:predicates (at ?t - truck ?p - town) (in ?x - parcel ?t - truck) (sent ?x - parcel) (fuelled ?t - truck))
  (:action send :parameters (?x - parcel ?t - truck ?p - town)
    :precondition (and (in ?x ?t) (at ?t ?p) (fuelled ?t)) :effect (sent ?x)))
(define (problem one) (:domain delivery) (:objects van - truck box - parcel here there - town)
  (:init (at van here) (in box van) (fuelled van)) (:goal (sent box)))
";
