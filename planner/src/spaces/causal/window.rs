//! One state, or one transition, in clingo. Selectors switch formulas on, so that one solver serves many questions.

use actlang_lang::theories::formulas::{NodeId, System, Valuation};
use itertools::Itertools;

use super::Atom;
use crate::base::Failure;
use crate::solvers::rule_sink::RuleSink;
use crate::solvers::unrolling::{Literal, Unrolling};

/// That an atom holds, or does not, at one of the times of its constant.
#[derive(Clone, Copy)]
pub struct Assumption {
    pub atom: Atom,
    pub time: usize,
    pub holds: bool,
}

impl Assumption {
    pub fn literal(&self, unrolling: &Unrolling) -> Literal {
        let atom = unrolling.atom(self.atom.constant, self.time, self.atom.value);
        if self.holds { atom } else { atom.negate() }
    }
}

pub struct Window {
    unrolling: Unrolling,
    selectors: Vec<Literal>,
}

impl Window {
    /// Each formula is read in the last state, under the selector with its number.
    pub fn new(
        system: &System,
        length: u32,
        formulas: impl Iterator<Item = (usize, NodeId)>,
        selectors: usize,
    ) -> Result<Self, Failure> {
        let mut unrolling = Unrolling::new()?;
        unrolling.extend_with(system, &[], length)?;
        let mut rules = unrolling.rules(system)?;
        let selectors = rules.backend.free_atoms(selectors)?;
        for (selector, formula) in formulas {
            rules.require(formula, length, &[selectors[selector]])?;
        }
        drop(rules);
        Ok(Self { unrolling, selectors })
    }

    /// They are distinct if all selectors are on.
    pub fn models(
        &mut self,
        selectors: &[usize],
        assumptions: &[Assumption],
        limit: usize,
    ) -> Result<Vec<Valuation>, Failure> {
        let assumed = assumptions.iter().map(|assumption| assumption.literal(&self.unrolling));
        let literals = assumed.chain(selectors.iter().map(|&selector| self.selectors[selector])).collect_vec();
        self.unrolling.assuming(&literals, limit)
    }
}
