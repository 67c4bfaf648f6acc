//! Takes auxiliary atoms out of a program, as each of them would be assigned again for every state.

use itertools::Itertools;

use super::program::{Body, Definition, GroundProgram, Literal};

/// An atom is unfolded if its bodies have no more literals than this in all.
const LARGEST_UNFOLDED: usize = 16;
/// And if the constraint has no more than this, as they are repeated for each body.
const LONGEST_UNFOLDING: usize = 4;

impl GroundProgram {
    /// Its stable models stay the same as far as the `shown` literals tell.
    pub(super) fn simplify(&mut self, shown: &[Literal]) {
        for constraint in std::mem::take(&mut self.constraints) {
            match self.unfolded(&constraint) {
                Some(cases) => self.constraints.extend(cases),
                None => self.constraints.push(constraint),
            }
        }
        self.drop_unused_definitions(shown);
    }

    /// If just one atom of a constraint is defined by normal rules, a constraint for each of their bodies.
    fn unfolded(&self, constraint: &[Literal]) -> Option<Vec<Body>> {
        let definition = |literal: Literal| &self.definitions[literal.atom()];
        let is_defined = |literal: &&Literal| literal.is_positive() && definition(**literal).choices.is_empty();
        let defined = *constraint.iter().filter(is_defined).exactly_one().ok()?;
        let bodies = &definition(defined).normal;
        let is_small = constraint.len() <= LONGEST_UNFOLDING
            && bodies.len() <= LARGEST_UNFOLDED
            && bodies.iter().map(|body| body.len()).sum::<usize>() <= LARGEST_UNFOLDED;
        let others = constraint.iter().filter(|&&literal| literal != defined);
        is_small.then(|| bodies.iter().map(|body| others.clone().chain(body).copied().collect()).collect())
    }

    /// An atom that nothing reads cannot rule out a model.
    fn drop_unused_definitions(&mut self, shown: &[Literal]) {
        let mut uses = vec![0_usize; self.definitions.len()];
        let bodies = self.definitions.iter().flat_map(Definition::bodies).chain(&self.constraints);
        for literal in bodies.chain(&self.exclusive).flatten().chain(shown).chain([&Literal::TRUE]) {
            uses[literal.atom()] += 1;
        }
        let mut unused = uses.iter().positions(|&count| count == 0).collect_vec();
        while let Some(atom) = unused.pop() {
            for literal in std::mem::take(&mut self.definitions[atom]).bodies().flatten() {
                uses[literal.atom()] -= 1;
                if uses[literal.atom()] == 0 {
                    unused.push(literal.atom());
                }
            }
        }
    }
}
