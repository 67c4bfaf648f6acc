//! Where ground rules go: to clingo's solver, or into a program for [`propagation`](super::propagation).

use clingo::SolverLiteral;
use itertools::Itertools;

use crate::base::Failure;

/// Up to so many literals exclude each other in pairs, and more along a ladder.
const MOST_PAIRED: usize = 24;

/// An atom, or its default negation.
pub trait Negate: Copy {
    fn negate(self) -> Self;
}

/// The heads of rules are atoms from [`RuleSink::atom`].
pub trait RuleSink {
    type Literal: Negate;

    fn atom(&mut self) -> Result<Self::Literal, Failure>;

    /// Without a head it is a constraint.
    fn derive(&mut self, head: Option<Self::Literal>, body: &[Self::Literal]) -> Result<(), Failure>;

    /// So many new atoms, which may be true or false.
    fn free_atoms(&mut self, count: usize) -> Result<Vec<Self::Literal>, Failure>;

    fn at_most_one(&mut self, literals: &[Self::Literal]) -> Result<(), Failure>;

    /// Forbids that all of `body` holds.
    fn forbid(&mut self, body: &[Self::Literal]) -> Result<(), Failure> {
        self.derive(None, body)
    }

    /// An atom that holds if one of the bodies does.
    fn define(&mut self, bodies: impl IntoIterator<Item = Vec<Self::Literal>>) -> Result<Self::Literal, Failure> {
        let atom = self.atom()?;
        bodies.into_iter().try_for_each(|body| self.derive(Some(atom), &body))?;
        Ok(atom)
    }

    /// A sequential counter (Sinz, 2005). Its rules are positive, so they also serve a count on a cycle.
    fn at_least(&mut self, least: usize, literals: &[Self::Literal]) -> Result<Self::Literal, Failure> {
        let Some(last) = least.checked_sub(1) else { return self.define([Vec::new()]) };
        // At position k, that more than k of the literals so far hold.
        let mut exceeds: Vec<Self::Literal> = Vec::new();
        for &literal in literals {
            let bodies = |count: usize| {
                let with_literal = exceeds[..count].last().into_iter().copied().chain([literal]).collect();
                exceeds.get(count).map(|&already| vec![already]).into_iter().chain([with_literal])
            };
            exceeds = (0..least.min(exceeds.len() + 1)).map(|count| self.define(bodies(count))).try_collect()?;
        }
        exceeds.get(last).map_or_else(|| self.define([]), |&reaches| Ok(reaches))
    }
}

impl Negate for SolverLiteral {
    fn negate(self) -> Self {
        SolverLiteral::negate(self)
    }
}

impl RuleSink for clingo::Backend<'_> {
    type Literal = SolverLiteral;

    fn atom(&mut self) -> Result<SolverLiteral, Failure> {
        Ok(self.add_atom(None)?.into())
    }

    fn derive(&mut self, head: Option<SolverLiteral>, body: &[SolverLiteral]) -> Result<(), Failure> {
        Ok(self.rule(false, head.map(clingo::Atom::from).as_slice(), body)?)
    }

    fn free_atoms(&mut self, count: usize) -> Result<Vec<SolverLiteral>, Failure> {
        let atoms: Vec<_> = (0..count).map(|_| self.add_atom(None)).try_collect()?;
        self.rule(true, &atoms, &[])?;
        Ok(atoms.into_iter().map(SolverLiteral::from).collect())
    }

    fn at_most_one(&mut self, literals: &[SolverLiteral]) -> Result<(), Failure> {
        if literals.len() <= MOST_PAIRED {
            let mut pairs = literals.iter().tuple_combinations();
            return pairs.try_for_each(|(&first, &second)| self.forbid(&[first, second]));
        }
        let mut any_earlier = literals[0];
        for &literal in &literals[1..] {
            self.forbid(&[any_earlier, literal])?;
            any_earlier = self.define([vec![any_earlier], vec![literal]])?;
        }
        Ok(())
    }
}
