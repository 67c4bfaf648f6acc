//! The enumerator against the definition of a stable model, on random programs.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::{Enumerator, GroundProgram, Literal};
use crate::solvers::rule_sink::RuleSink;

const ATOMS: usize = 7;

/// Bit *n* is atom *n*.
type Model = u32;

fn holds(literal: Literal, model: Model) -> bool {
    (model >> literal.atom() & 1 == 1) == literal.is_positive()
}

fn any_literal(random: &mut fastrand::Rng) -> Literal {
    let atom = Literal::of_atom(random.usize(1..=ATOMS));
    if random.usize(..3) == 0 { !atom } else { atom }
}

fn any_program(random: &mut fastrand::Rng) -> GroundProgram {
    let mut program = GroundProgram::default();
    let mut atoms = program.free_atoms(2).unwrap();
    atoms.extend((2..ATOMS).map(|_| program.atom().unwrap()));
    for _ in 0..random.usize(4..16) {
        let body = (0..random.usize(1..5)).map(|_| any_literal(random)).collect_vec();
        let head = atoms[random.usize(..ATOMS)];
        match random.usize(..12) {
            0 => program.at_most_one(&body.into_iter().unique_by(|literal| literal.atom()).collect_vec()).unwrap(),
            1 | 2 => program.forbid(&body).unwrap(),
            3..7 => program.allow(head, &body[1..]),
            _ => program.derive(Some(head), &body).unwrap(),
        }
    }
    program
}

fn is_stable(program: &GroundProgram, model: Model) -> bool {
    let grow = |derived: Model, _| {
        let in_reduct = |&literal: &Literal| holds(literal, if literal.is_positive() { derived } else { model });
        let follows = |&atom: &usize| {
            let definition = &program.definitions[atom];
            let choices = definition.choices.iter().filter(|_| holds(Literal::of_atom(atom), model));
            definition.normal.iter().chain(choices).any(|body| body.iter().all(in_reduct))
        };
        (0..=ATOMS).filter(follows).map(|atom| 1 << atom).sum()
    };
    let true_among = |literals: &[Literal]| literals.iter().filter(|&&literal| holds(literal, model)).count();
    (0..=ATOMS).fold(0, grow) == model
        && program.constraints.iter().all(|body| true_among(body) < body.len())
        && program.exclusive.iter().all(|group| true_among(group) <= 1)
}

#[test]
fn the_models_are_the_stable_ones() {
    for seed in 0..3_000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let program = any_program(random);
        let mut stable = (0..2 << ATOMS).filter(|&model| is_stable(&program, model)).collect_vec();
        let atoms = (1..=ATOMS).map(Literal::of_atom).collect_vec();
        let (projected, others) = atoms.split_at(if random.bool() { ATOMS } else { random.usize(..ATOMS) });
        let projection = |model: &Model| model % (2 << projected.len());
        let mut enumerator = Enumerator::new(program, projected, others);
        for question in 0..5 {
            if question == 3 {
                let fact = any_literal(random);
                enumerator.restrict([fact]);
                stable.retain(|&model| holds(fact, model));
            }
            let assumptions = (0..question % 3).map(|_| any_literal(random)).collect_vec();
            let mut found: Vec<Model> = Vec::new();
            let outcome = enumerator.models(assumptions.iter().copied(), |model| {
                found.push(
                    (0..=ATOMS).filter(|&atom| model.is_true(Literal::of_atom(atom))).map(|atom| 1 << atom).sum(),
                );
                ControlFlow::Continue(())
            });
            outcome.unwrap();
            let mut expected = stable.clone();
            expected.retain(|&model| assumptions.iter().all(|&literal| holds(literal, model)));
            assert!(found.iter().all(|model| expected.contains(model)), "seed {seed}, question {question}");
            let expected = expected.iter().map(projection).sorted().dedup().collect_vec();
            assert_eq!(
                found.iter().map(projection).sorted().collect_vec(),
                expected,
                "seed {seed}, question {question}"
            );
        }
    }
}
