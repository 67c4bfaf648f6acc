//! Clark's completion of a ground program, as clauses.

use rustc_hash::FxHashMap;

use super::program::{Body, Definition, GroundProgram, Literal};
use super::propagator::Propagator;
use super::unfounded::Loops;

struct Completion<'a> {
    clauses: Propagator,
    /// The variable for each body of several literals.
    bodies: FxHashMap<&'a [Literal], Literal>,
}

/// The stable models are the models of the clauses in which the loops leave no atom unfounded.
pub fn complete(program: &GroundProgram) -> (Propagator, Loops) {
    let mut completion = Completion { clauses: Propagator::new(program.definitions.len()), bodies: Default::default() };
    let mut loops = Loops::new(program);
    for constraint in &program.constraints {
        completion.clauses.add_clause(constraint.iter().map(|&literal| !literal));
    }
    for group in &program.exclusive {
        completion.clauses.add_exclusive(group);
    }
    for (atom, definition) in program.definitions.iter().enumerate() {
        let head = Literal::of_atom(atom);
        let supports = completion.define(head, definition);
        for (body, support) in definition.bodies().zip(supports) {
            loops.add_rule(head, body, support);
        }
    }
    (completion.clauses, loops)
}

impl<'a> Completion<'a> {
    /// Gives a literal for each body, unless `head` needs no support.
    fn define(&mut self, head: Literal, definition: &'a Definition) -> Vec<Literal> {
        if definition.is_free() {
            definition.normal.iter().for_each(|body| self.imply(body, head));
            return Vec::new();
        }
        if let ([only], []) = (&definition.normal[..], &definition.choices[..]) {
            self.equate(only, head);
            return vec![head];
        }
        let supports: Vec<_> = definition.bodies().map(|body| self.literal_of(body)).collect();
        supports[..definition.normal.len()].iter().for_each(|&support| self.imply(&[support], head));
        self.clauses.add_clause(supports.iter().copied().chain([!head]));
        supports
    }

    fn literal_of(&mut self, body: &'a Body) -> Literal {
        if let [only] = **body {
            return only;
        }
        if let Some(&known) = self.bodies.get(&**body) {
            return known;
        }
        let literal = self.clauses.add_variable();
        self.equate(body, literal);
        self.bodies.insert(body, literal);
        literal
    }

    fn imply(&mut self, body: &[Literal], head: Literal) {
        self.clauses.add_clause(body.iter().map(|&literal| !literal).chain([head]));
    }

    fn equate(&mut self, body: &[Literal], head: Literal) {
        self.imply(body, head);
        body.iter().for_each(|&literal| self.imply(&[head], literal));
    }
}
