//! The `%!` comments: how they are read, checked and edited.

mod commands;
mod completion;
mod navigation;

const FERRY: &str = "car(c1). car(c2). bank(left). bank(right). seats(1).
% Where a car waits.
fluent at(C, B) :- car(C), bank(B).
fluent on(C) :- car(C), seats(_).
action board(C, B) :- car(C), bank(B).
board(C, B) executable_if at(C, B).
board(C, B) causes on(C), -at(C, B).
initially at(C, left), -at(C, right), -on(C) :- car(C).
goal on(c1).
";

const CAUSAL: &str = ":- sorts car; bank.
:- objects c1, c2 :: car; left, right :: bank.
:- variables C :: car; B :: bank.
:- macros longest -> 2.
:- constants at(car) :: inertialFluent(bank); carry(car, bank) :: exogenousAction.
carry(C, B) causes at(C) = B.
:- query maxstep :: 0..longest; 0: at(C) = left; maxstep: at(c1) = right.
";

const FUNCTIONAL: &str = "const seats = 1.
sort car = {c1, c2}.
sort bank = {left, right}.
fluent at : car -> bank.
action carry : car -> bank.
at'(C) = B :- carry(C) = B.
initially at(C) = left.
goal at(c1) = right.
";

const PDDL: &str = "(define (domain ferry) (:requirements :typing) (:types car bank)
  (:predicates (at ?c - car ?b - bank))
  (:action carry :parameters (?c - car ?from ?to - bank)
    :precondition (at ?c ?from) :effect (and (not (at ?c ?from)) (at ?c ?to))))
(define (problem two) (:domain ferry) (:objects c1 c2 - car left right - bank)
  (:init (at c1 left) (at c2 left)) (:goal (at c1 right)))
";
