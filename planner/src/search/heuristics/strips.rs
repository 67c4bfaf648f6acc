//! What the heuristics know of a space: STRIPS actions with costs, negative preconditions and conditional effects, and
//! rules for derived atoms.

use rustc_hash::FxHashSet;

use super::Bits;
use super::definitions::{Definition, Definitions};
use super::relaxed::RelaxedTask;
use crate::search::StepCost;

/// An atom or its negation. Atom *n* is bit *n* of what [`Space::atoms`](crate::search::Space::atoms) gives.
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

    /// Below twice the number of atoms.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn holds_in(self, node: &[u64]) -> bool {
        (node[self.atom() / 64] >> (self.atom() % 64) & 1 == 1) == self.value()
    }
}

/// A relaxation of a space.
///
/// The estimates are lower bounds if, for each step of the space, some actions in a row make the same change to the
/// basic atoms and together cost no more. So actions that may share a step must also be able to follow each other,
/// and must divide its cost between them, unless the task is [`concurrent`](Self::concurrent).
pub struct StripsTask {
    pub(in crate::search) atoms: usize,
    /// The atoms that only the actions change. The others are *derived*.
    pub(in crate::search) basic: Bits,
    /// Their effects are on basic atoms.
    pub(in crate::search) actions: Vec<Action>,
    /// Literals that every goal node has.
    pub(in crate::search) goal: Vec<Literal>,
    pub(in crate::search) definitions: Definitions,
    pub(in crate::search) relaxed: RelaxedTask,
    pub(in crate::search) is_concurrent: bool,
    pub(in crate::search) is_exact: bool,
    /// The complements of the basic goal literals that no action makes true. No plan makes one of them true.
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

/// Where the conditions hold, the head may come to hold without an action.
#[derive(Clone, Debug)]
pub struct Rule {
    pub conditions: Vec<Literal>,
    pub head: Literal,
}

/// How the derived atoms get their values.
#[derive(Default)]
pub struct Derivations {
    /// They may define further atoms, which follow those of the nodes.
    pub definitions: Vec<Definition>,
    /// For the derived atoms without a definition. A literal about one holds after a step only if it held before, is
    /// an effect, or follows from those that do by these rules.
    pub rules: Vec<Rule>,
}

impl StripsTask {
    /// `stored` is the number of atoms in a node.
    pub fn new(
        stored: usize,
        mut basic: Bits,
        mut actions: Vec<Action>,
        goal: Vec<Literal>,
        Derivations { definitions, mut rules }: Derivations,
    ) -> Self {
        let definitions = Definitions::new(definitions);
        let atoms = definitions.atoms().max(stored);
        basic.0.resize(Bits::empty(atoms).0.len(), 0);
        for action in &mut actions {
            action.effects.retain(|_| !action.preconditions.is_empty());
            let of_effects = action.effects.iter_mut().map(|effect| &mut effect.conditions);
            action.preconditions.iter_mut().chain(of_effects).for_each(|literals| definitions.unfold(literals));
        }
        let mut goal = goal;
        definitions.unfold(&mut goal);
        rules.extend(definitions.rules(atoms));
        let relaxed = RelaxedTask::new(stored, &actions, &rules, &goal);

        for action in &mut actions {
            action.effects.iter_mut().for_each(|effect| effect.literals.retain(|literal| basic.has(literal.atom())));
            action.effects.retain(|effect| !effect.literals.is_empty());
        }
        let mut is_achievable = vec![false; 2 * atoms];
        let effects = actions.iter().flat_map(|action| &action.effects);
        effects.flat_map(|effect| &effect.literals).for_each(|literal| is_achievable[literal.index()] = true);
        let lasting = goal.iter().filter(|literal| basic.has(literal.atom()) && !is_achievable[literal.index()]);
        let fatal = lasting.map(|literal| literal.complement()).collect();
        Self { atoms, basic, actions, goal, definitions, relaxed, is_concurrent: false, is_exact: false, fatal }
    }

    /// For a space in which a step may hold several of these actions, all read in the state before it, and costs as
    /// much as the dearest of them at least.
    pub fn concurrent(self) -> Self {
        Self { is_concurrent: true, ..self }
    }

    /// For a space whose steps are just these actions, as [`Space::action`](crate::search::Space::action) tells.
    pub fn exact(self) -> Self {
        Self { is_exact: true, ..self }
    }

    pub(in crate::search) fn is_basic(&self, literal: Literal) -> bool {
        self.basic.has(literal.atom())
    }

    pub(super) fn basic_goal(&self) -> Vec<Literal> {
        self.goal.iter().copied().filter(|&literal| self.is_basic(literal)).collect()
    }
}

impl Effect {
    /// The atoms that it makes true.
    pub(in crate::search) fn added(&self) -> impl Iterator<Item = usize> {
        self.literals.iter().filter(|literal| literal.value()).map(|literal| literal.atom())
    }

    /// The atoms that it makes false.
    pub(in crate::search) fn deleted(&self) -> impl Iterator<Item = usize> {
        self.literals.iter().filter(|literal| !literal.value()).map(|literal| literal.atom())
    }
}
