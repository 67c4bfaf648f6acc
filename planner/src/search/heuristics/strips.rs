//! What the heuristics know of a space: STRIPS actions with costs, negative preconditions and conditional effects.

use rustc_hash::FxHashSet;

use super::Bits;
use crate::search::StepCost;

/// An atom or its negation. Atom *n* is bit *n* of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn new(atom: usize, value: bool) -> Self {
        Self(atom as u32 * 2 + u32::from(!value))
    }

    #[inline]
    pub fn atom(self) -> usize {
        (self.0 / 2) as usize
    }

    #[inline]
    pub fn value(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn complement(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub fn holds_in(self, node: &[u64]) -> bool {
        (node[self.atom() / 64] >> (self.atom() % 64) & 1 == 1) == self.value()
    }
}

/// A relaxation of a space whose nodes are one bit for each atom.
///
/// The estimates are lower bounds if, for each step of the space, some actions in a row make the same change to the
/// basic atoms and together cost no more. So actions that may share a step must also be able to follow each other,
/// and must divide its cost between them.
pub struct StripsTask {
    pub(super) atoms: usize,
    /// The atoms that only the actions change. The others are *derived*: they may have any value at any time, and
    /// stand only in the conditions of effects.
    pub(super) basic: Bits,
    pub(super) actions: Vec<Action>,
    /// Literals that every goal node has.
    pub(super) goal: Vec<Literal>,
    /// The complements of the goal literals that no action makes true. No plan makes one of them true.
    pub(super) fatal: FxHashSet<Literal>,
}

#[derive(Clone, Debug)]
pub struct Action {
    /// It can be done where all literals of one of these hold, and its effects do not contradict each other.
    pub preconditions: Vec<Vec<Literal>>,
    pub effects: Vec<Effect>,
    pub cost: StepCost,
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub conditions: Vec<Literal>,
    pub literals: Vec<Literal>,
}

impl StripsTask {
    /// The table of mutexes grows with the square of the atoms, so a task should have no more than this.
    pub const MOST_ATOMS: usize = 10_000;

    pub fn new(atoms: usize, basic: Bits, mut actions: Vec<Action>, goal: Vec<Literal>) -> Self {
        let effects = actions.iter().flat_map(|action| &action.effects);
        let achievable: FxHashSet<_> = effects.flat_map(|effect| &effect.literals).collect();
        let fatal =
            goal.iter().filter(|literal| !achievable.contains(literal)).map(|literal| literal.complement()).collect();
        actions.retain(|action| !action.preconditions.is_empty());
        for action in &mut actions {
            action.effects.retain(|effect| !effect.literals.is_empty());
        }
        Self { atoms, basic, actions, goal, fatal }
    }

    pub(super) fn is_basic(&self, literal: Literal) -> bool {
        self.basic.has(literal.atom())
    }
}

impl Effect {
    /// The atoms that it makes true.
    pub(super) fn added(&self) -> impl Iterator<Item = usize> {
        self.literals.iter().filter(|literal| literal.value()).map(|literal| literal.atom())
    }

    /// The atoms that it makes false.
    pub(super) fn deleted(&self) -> impl Iterator<Item = usize> {
        self.literals.iter().filter(|literal| !literal.value()).map(|literal| literal.atom())
    }
}
