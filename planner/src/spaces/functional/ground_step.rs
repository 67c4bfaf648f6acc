//! One step, ground once for all the states that consist of known atoms. Propagation then finds their transitions.

use std::ops::ControlFlow::{Break, Continue};

use actlang_lang::theories::functional::evaluate::{Interpretation, Point};
use actlang_lang::theories::functional::{Kind, Theory, Value};
use itertools::Itertools;

use super::Windows;
use super::atoms::{AtomId, Atoms};
use crate::base::Failure;
use crate::solvers::grounding::{Grounding, ground};
use crate::solvers::propagation::{Assignment, Enumerator, Literal, TooHard};

/// Its lists are in ascending order.
pub struct Transition {
    /// The actions and their attributes.
    pub via: Vec<AtomId>,
    pub target: Vec<AtomId>,
    /// How many parts of the goal fail in the target.
    pub unmet_goals: usize,
}

pub struct GroundStep {
    solver: Enumerator,
    roles: Roles,
    /// For each part of the goal, true if the state after the step fails it.
    unmet: Vec<Literal>,
    /// About the number of its rules.
    pub size: usize,
}

/// Atoms in ascending order, each with its literal.
#[derive(Default)]
struct Roles {
    before: Vec<(AtomId, Literal)>,
    via: Vec<(AtomId, Literal)>,
    after: Vec<(AtomId, Literal)>,
}

impl GroundStep {
    /// For the states, after the first, that have the `shared` statics and any of the `atoms`. It adds the atoms that
    /// may follow. Gives nothing if it would be larger than `largest`, or if an integer might overflow: then only the
    /// grounding for a single state can tell whether one does.
    pub fn new(
        windows: &Windows,
        shared: &Interpretation,
        atoms: &mut Atoms,
        largest: usize,
    ) -> Result<Option<Self>, Failure> {
        let possible = atoms.iter().filter(|(point, _)| !windows.attributes.contains(&point.function));
        let Some(Grounding { program, shown, size }) = ground(&windows.open_step(shared, possible), largest)? else {
            return Ok(None);
        };
        let mut values = Vec::new();
        let mut unmet = Vec::new();
        for (symbol, literal) in shown {
            match symbol.name() {
                Ok("overflow") => return Ok(None),
                Ok("_unmet") => unmet.push(literal),
                _ => {
                    let unknown = || Failure::Solver(format!("clingo's program has the unknown atom {symbol}"));
                    let (point, value) = windows.decoder.holds(&symbol).ok_or_else(unknown)?;
                    values.push((point, value, literal));
                }
            }
        }
        let roles = Roles::new(windows, atoms, values);

        let done = roles.via.iter().filter(|&&(atom, _)| is_done(windows.theory, atoms, atom));
        let projected = done.chain(&roles.after).map(|&(_, literal)| !literal).collect_vec();
        let read = roles
            .via
            .iter()
            .chain(&roles.before)
            .map(|&(_, literal)| literal)
            .chain(unmet.iter().copied())
            .collect_vec();
        Ok(Some(Self { solver: Enumerator::new(program, &projected, &read), roles, unmet, size }))
    }

    pub fn covers(&self, atom: AtomId) -> bool {
        self.roles.before.binary_search_by_key(&atom, |&(covered, _)| covered).is_ok()
    }

    /// The assignments that the latest transitions took.
    pub fn work(&self) -> usize {
        self.solver.work()
    }

    /// Up to `limit` that differ in what is done or in their targets. It must cover the atoms of `state`.
    pub fn transitions(&mut self, state: &[AtomId], limit: usize) -> Result<Vec<Transition>, TooHard> {
        let Roles { before, via, after } = &self.roles;
        let mut rest = state.iter().peekable();
        let assumptions =
            before.iter().map(|(atom, literal)| if rest.next_if_eq(&atom).is_some() { *literal } else { !*literal });
        let mut found = Vec::new();
        self.solver.models(assumptions, |model| {
            let unmet_goals = self.unmet.iter().filter(|&&unmet| !model.is_false(unmet)).count();
            found.push(Transition { via: true_among(via, model), target: true_among(after, model), unmet_goals });
            if found.len() < limit { Continue(()) } else { Break(()) }
        })?;
        Ok(found)
    }
}

impl Roles {
    /// Those of the `values` of a ground step, which has the `atoms` in state 0.
    fn new(windows: &Windows, atoms: &mut Atoms, values: Vec<(Point, Value, Literal)>) -> Self {
        let (earlier, later): (Vec<_>, Vec<_>) = values.into_iter().partition(|(point, ..)| point.state == 0);
        let mut roles = Self::default();
        for (point, value, literal) in earlier {
            let is_static = windows.theory.function(point.function).kind == Kind::Static;
            if windows.attributes.contains(&point.function) {
                roles.via.push((atoms.add(point, value), literal));
            } else if let Some(atom) = atoms.find(point, value) {
                roles.before.push((atom, literal));
                roles.after.extend(is_static.then_some((atom, literal)));
            }
        }
        // Only now, as the rules may also name these in state 0, where the step forbids them.
        for (point, value, literal) in later {
            if !windows.attributes.contains(&point.function) {
                roles.after.push((atoms.add(Point { state: 0, ..point }, value), literal));
            }
        }
        [&mut roles.before, &mut roles.via, &mut roles.after].into_iter().for_each(|atoms| atoms.sort_unstable());
        roles
    }
}

/// Whether it says that an action is done.
pub fn is_done(theory: &Theory, atoms: &Atoms, atom: AtomId) -> bool {
    let (point, value) = &atoms[atom];
    let function = theory.function(point.function);
    function.kind == Kind::Action && !function.is_idle(value)
}

fn true_among(atoms: &[(AtomId, Literal)], model: &Assignment) -> Vec<AtomId> {
    atoms.iter().filter(|&&(_, literal)| model.is_true(literal)).map(|&(atom, _)| atom).collect()
}
