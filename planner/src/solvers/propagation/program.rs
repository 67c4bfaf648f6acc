//! A ground logic program with choice rules.

use std::ops::Not;

use crate::base::Failure;
use crate::solvers::rule_sink::{Negate, RuleSink};

/// An atom or its negation. In clauses, the atoms are the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    /// Atom 0 is a fact of every program.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub(super) fn of_atom(atom: usize) -> Self {
        Self(atom as u32 * 2)
    }

    pub(super) fn atom(self) -> usize {
        self.index() / 2
    }

    pub(super) fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// Its place in a table of all literals.
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Negate for Literal {
    fn negate(self) -> Self {
        !self
    }
}

pub(super) type Body = Box<[Literal]>;

/// The bodies of the rules for one atom.
#[derive(Clone, Default)]
pub(super) struct Definition {
    pub normal: Vec<Body>,
    pub choices: Vec<Body>,
}

impl Definition {
    /// Those that can support the atom.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.normal.iter().chain(&self.choices)
    }

    /// Whether the atom needs no support.
    pub fn is_free(&self) -> bool {
        self.bodies().any(|body| body.is_empty())
    }
}

pub struct GroundProgram {
    /// By atom.
    pub(super) definitions: Vec<Definition>,
    pub(super) constraints: Vec<Body>,
    /// Of each group, at most one literal holds.
    pub(super) exclusive: Vec<Box<[Literal]>>,
}

impl Default for GroundProgram {
    fn default() -> Self {
        let fact = Definition { normal: vec![Body::default()], choices: Vec::new() };
        Self { definitions: vec![fact], constraints: Vec::new(), exclusive: Vec::new() }
    }
}

impl GroundProgram {
    /// `{head} :- body`.
    pub fn allow(&mut self, head: Literal, body: &[Literal]) {
        self.definitions[head.atom()].choices.push(body.into());
    }
}

impl RuleSink for GroundProgram {
    type Literal = Literal;

    fn atom(&mut self) -> Result<Literal, Failure> {
        self.definitions.push(Definition::default());
        Ok(Literal::of_atom(self.definitions.len() - 1))
    }

    fn derive(&mut self, head: Option<Literal>, body: &[Literal]) -> Result<(), Failure> {
        head.map_or(&mut self.constraints, |head| &mut self.definitions[head.atom()].normal).push(body.into());
        Ok(())
    }

    fn free_atoms(&mut self, count: usize) -> Result<Vec<Literal>, Failure> {
        (0..count).map(|_| self.atom().inspect(|&atom| self.allow(atom, &[]))).collect()
    }

    fn at_most_one(&mut self, literals: &[Literal]) -> Result<(), Failure> {
        self.exclusive.push(literals.into());
        Ok(())
    }
}
