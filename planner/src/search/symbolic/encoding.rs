//! A STRIPS task in decision diagrams. Each mutex group of one cover is a variable, written in binary.

use itertools::Itertools;

use super::diagrams::{Bdd, Diagrams, Level, Relation};
use super::ordering::order;
use crate::search::heuristics::{Action, Bits, Invariants, Literal, StripsTask};

/// Its value is the position of its true atom, or their number if none is true.
struct Variable {
    atoms: Vec<usize>,
    values: usize,
    bits: std::ops::Range<usize>,
}

pub struct Layout {
    variables: Vec<Variable>,
    /// By atom, its variable and its value. A derived atom has none, nor has one that is never true.
    places: Vec<Option<(usize, usize)>>,
    pub bits: usize,
}

impl Layout {
    pub fn new(task: &StripsTask, Invariants { groups, .. }: &Invariants, initial: &[Vec<u64>]) -> Self {
        let cover = &groups.covers[0];
        let mut position_of = vec![None; task.atoms];
        for (position, &group) in cover.iter().enumerate() {
            groups.atoms[group].iter().for_each(|&atom| position_of[atom] = Some(position));
        }
        let mut neighbours = vec![Bits::empty(cover.len()); cover.len()];
        for action in &task.actions {
            let changed = action.effects.iter().flat_map(|effect| &effect.literals);
            for effect in &action.effects {
                let read = action.preconditions.iter().flatten().chain(&effect.conditions);
                let unconditional = changed.clone().filter(|_| effect.conditions.is_empty());
                let positions = |literals: &mut dyn Iterator<Item = &Literal>| {
                    literals.filter_map(|literal| position_of[literal.atom()]).dedup().collect_vec()
                };
                let others = positions(&mut read.chain(unconditional));
                for (one, &other) in positions(&mut effect.literals.iter()).into_iter().cartesian_product(&others) {
                    neighbours[one].insert(other);
                    neighbours[other].insert(one);
                }
            }
        }
        let mut layout = Self { variables: Vec::new(), places: vec![None; task.atoms], bits: 0 };
        for position in order(&neighbours.iter().map(|linked| linked.iter().collect()).collect_vec()) {
            let atoms = groups.atoms[cover[position]].clone();
            let values = atoms.len() + usize::from(!groups.is_exhaustive(cover[position], task, initial));
            atoms
                .iter()
                .enumerate()
                .for_each(|(value, &atom)| layout.places[atom] = Some((layout.variables.len(), value)));
            let bits = layout.bits..layout.bits + values.next_power_of_two().ilog2() as usize;
            layout.bits = bits.end;
            layout.variables.push(Variable { atoms, values, bits });
        }
        layout
    }

    /// The basic atoms of the state with these bits.
    pub fn atoms(&self, state: &[bool]) -> Bits {
        let mut atoms = Bits::empty(self.places.len());
        for variable in &self.variables {
            let value = state[variable.bits.clone()].iter().fold(0, |value, &bit| 2 * value + usize::from(bit));
            variable.atoms.get(value).iter().for_each(|&&atom| atoms.insert(atom));
        }
        atoms
    }
}

/// Lives only between two collections.
pub struct Encoder<'a> {
    task: &'a StripsTask,
    invariants: &'a Invariants,
    layout: &'a Layout,
    /// By atom, the states in which it is true. Nothing for a derived atom whose value is not known.
    truths: Vec<Option<Bdd>>,
}

/// What one action does to one variable. Each effect has the states in which it fires.
#[derive(Default)]
struct Changes {
    adds: Vec<(usize, Bdd)>,
    deletes: Vec<(usize, Bdd)>,
}

impl<'a> Encoder<'a> {
    pub fn new(task: &'a StripsTask, invariants: &'a Invariants, layout: &'a Layout, diagrams: &mut Diagrams) -> Self {
        let mut encoder = Self { task, invariants, layout, truths: Vec::new() };
        let truth = |atom: usize| match layout.places[atom] {
            Some((variable, value)) => Some(encoder.value(variable, value, false, diagrams)),
            None => task.basic.has(atom).then_some(Bdd::FALSE),
        };
        encoder.truths = (0..task.atoms).map(truth).collect();
        if task.definitions.are_stratified() {
            encoder.define(diagrams);
        }
        encoder
    }

    /// The least fixpoint of each component in turn.
    fn define(&mut self, diagrams: &mut Diagrams) {
        for component in &self.task.definitions.components {
            let as_head = |head: Literal, states, diagrams: &mut Diagrams| {
                if head.value() { states } else { diagrams.not(states) }
            };
            for definition in component {
                self.truths[definition.head.atom()] = Some(as_head(definition.head, Bdd::FALSE, diagrams));
            }
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) && !diagrams.has_given_up() {
                for definition in component {
                    let bodies =
                        definition.bodies.iter().map(|body| self.exactly(body, diagrams)).collect::<Option<Vec<_>>>();
                    let derived =
                        bodies.map(|bodies| bodies.into_iter().fold(Bdd::FALSE, |any, body| diagrams.or(any, body)));
                    let truth = derived.map(|derived| as_head(definition.head, derived, diagrams));
                    has_grown |= std::mem::replace(&mut self.truths[definition.head.atom()], truth) != truth;
                }
            }
        }
    }

    fn value(&self, variable: usize, value: usize, is_next: bool, diagrams: &mut Diagrams) -> Bdd {
        let Variable { bits, values, .. } = &self.layout.variables[variable];
        if value >= *values {
            return Bdd::FALSE;
        }
        diagrams.cube(
            bits.clone().map(|bit| (2 * bit as Level + Level::from(is_next), value >> (bits.end - 1 - bit) & 1 == 1)),
        )
    }

    /// Nothing if the value of one of the atoms is not known.
    fn exactly(&self, literals: &[Literal], diagrams: &mut Diagrams) -> Option<Bdd> {
        literals.iter().all(|literal| self.truths[literal.atom()].is_some()).then(|| self.at_least(literals, diagrams))
    }

    /// It leaves out the atoms whose values are not known.
    pub fn at_least(&self, literals: &[Literal], diagrams: &mut Diagrams) -> Bdd {
        literals.iter().fold(Bdd::TRUE, |all, literal| match (self.truths[literal.atom()], literal.value()) {
            (Some(truth), true) => diagrams.and(all, truth),
            (Some(truth), false) => diagrams.without(all, truth),
            (None, _) => all,
        })
    }

    pub fn state(&self, atoms: &[u64], diagrams: &mut Diagrams) -> Bdd {
        self.layout.variables.iter().enumerate().rfold(Bdd::TRUE, |rest, (position, variable)| {
            let value = variable.atoms.iter().position(|&atom| Literal::new(atom, true).holds_in(atoms));
            let value = self.value(position, value.unwrap_or(variable.atoms.len()), false, diagrams);
            diagrams.and(value, rest)
        })
    }

    /// Nothing if a condition of an effect is not known. The number is left to be chosen.
    pub fn relation(&self, action: &Action, diagrams: &mut Diagrams) -> Option<Relation> {
        let mutexes = &self.invariants.mutexes;
        let mut pairs = Bdd::FALSE;
        let mut possible = Bits::empty(self.task.atoms);
        for literals in &action.preconditions {
            let Some(compatible) = mutexes.compatible(mutexes.reachable.clone(), literals) else { continue };
            possible.unite(&compatible);
            let enabled = self.at_least(literals, diagrams);
            pairs = diagrams.or(pairs, enabled);
        }
        let mut changes = std::collections::BTreeMap::<usize, Changes>::new();
        for effect in action.effects.iter().filter(|effect| mutexes.allows(&possible, &effect.conditions)) {
            let fires = self.exactly(&effect.conditions, diagrams)?;
            for (variable, value) in effect.added().filter_map(|atom| self.layout.places[atom]) {
                changes.entry(variable).or_default().adds.push((value, fires));
            }
            for (variable, value) in
                effect.deleted().filter(|&atom| possible.has(atom)).filter_map(|atom| self.layout.places[atom])
            {
                changes.entry(variable).or_default().deletes.push((value, fires));
            }
        }
        let mut is_changed = Vec::new();
        for (&variable, changes) in &changes {
            let bits = &self.layout.variables[variable].bits;
            is_changed.resize(bits.start, false);
            is_changed.resize(bits.end, true);
            let next = self.next_value(variable, changes, &possible, diagrams);
            pairs = diagrams.and(pairs, next);
        }
        Some(Relation { pairs, changes: is_changed, number: 0 })
    }

    /// The `possible` atoms are those that may be true before. Saying so keeps a backward search from inventing states.
    fn next_value(
        &self,
        variable: usize,
        Changes { adds, deletes }: &Changes,
        possible: &Bits,
        diagrams: &mut Diagrams,
    ) -> Bdd {
        let Variable { atoms, bits, values } = &self.layout.variables[variable];
        let mut next = unchanged(bits.clone(), diagrams);
        let none = self.value(variable, atoms.len(), true, diagrams);
        for &(value, fires) in deletes {
            let is_true = self.value(variable, value, false, diagrams);
            let is_deleted = diagrams.and(is_true, fires);
            next = diagrams.if_then_else(is_deleted, none, next);
        }
        for &(value, fires) in adds {
            let added = self.value(variable, value, true, diagrams);
            next = diagrams.if_then_else(fires, added, next);
        }
        for (&(_, add), &(_, delete)) in
            adds.iter().cartesian_product(deletes).filter(|(add, delete)| add.0 == delete.0)
        {
            let clash = diagrams.and(add, delete);
            next = diagrams.without(next, clash);
        }
        let before = (0..*values).filter(|&value| atoms.get(value).is_none_or(|&atom| possible.has(atom)));
        let before = self.any_value(variable, before, diagrams);
        diagrams.and(next, before)
    }

    fn any_value(&self, variable: usize, values: impl Iterator<Item = usize>, diagrams: &mut Diagrams) -> Bdd {
        values.fold(Bdd::FALSE, |any, value| {
            let value = self.value(variable, value, false, diagrams);
            diagrams.or(any, value)
        })
    }

    /// That a variable has a value, and no later one a value that is mutex with it.
    pub fn mutexes_of(&self, variable: usize, diagrams: &mut Diagrams) -> Bdd {
        let Variable { atoms, .. } = &self.layout.variables[variable];
        let mut allowed = self.value(variable, atoms.len(), false, diagrams);
        for &atom in atoms {
            let excluded = self.invariants.mutexes.mutex_with(atom);
            let later = excluded
                .iter()
                .filter_map(|other| Some((self.layout.places[other].filter(|place| place.0 > variable)?, other)));
            let mut literals = later.sorted().rev().map(|(_, other)| Literal::new(other, false)).collect_vec();
            literals.push(Literal::new(atom, true));
            let case = self.at_least(&literals, diagrams);
            allowed = diagrams.or(allowed, case);
        }
        allowed
    }

    pub fn variables(&self) -> usize {
        self.layout.variables.len()
    }

    /// That one of these atoms is true.
    pub fn one_of(&self, atoms: &[usize], diagrams: &mut Diagrams) -> Bdd {
        let none = self.at_least(&atoms.iter().map(|&atom| Literal::new(atom, false)).collect_vec(), diagrams);
        diagrams.not(none)
    }
}

/// That these bits have the same values in the next state.
pub fn unchanged(bits: impl DoubleEndedIterator<Item = usize>, diagrams: &mut Diagrams) -> Bdd {
    bits.rfold(Bdd::TRUE, |rest, bit| {
        let level = 2 * bit as Level;
        let (low, high) = (diagrams.node(level + 1, rest, Bdd::FALSE), diagrams.node(level + 1, Bdd::FALSE, rest));
        diagrams.node(level, low, high)
    })
}
