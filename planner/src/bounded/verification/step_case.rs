//! The step case of an induction: that no k steps lead from states that are not sought to one that is.
//!
//! The last k steps of a shortest witness that has so many would be such a *window*. So a window may be held to all that
//! is true of any stretch of such a witness, and to nothing that is true only of its start.

use std::collections::BTreeMap;

use actlang_lang::theories::formulas::{Assertion, Life, Node, NodeId, Nodes, Slot, System, Variable, When};
use actlang_lang::theories::transitions::Relation;
use itertools::Itertools;

use super::Proof;
use super::invariants::Conjecture;
use crate::base::Failure;
use crate::bounded::SystemSolver;

const LONGEST_WINDOW: u32 = 64;
/// Comparing the states of a window takes about the square of its length times the values of a state.
const LARGEST_COMPARISON: usize = 4_000_000;

pub struct StepCase {
    /// Its histories are the windows.
    solver: SystemSolver,
    sought: NodeId,
    /// Whether a state alone decides what may follow it, so that a shortest witness has no state twice.
    is_memoryless: bool,
    invariants: usize,
}

impl StepCase {
    /// `base` has the histories.
    pub fn new(base: &SystemSolver, sought: NodeId) -> Result<Self, Failure> {
        let System { assertions, nodes, .. } = &base.system;
        let is_local = |assertion: &Assertion| match assertion.when {
            When::At(state) => state == 0,
            when => nodes.look_back(assertion.formula) <= first_state(when),
        };
        let is_memoryless = nodes.look_back(sought) == 0 && assertions.iter().all(is_local);
        Ok(Self { solver: base.sibling(windows(base.system.clone()))?, sought, is_memoryless, invariants: 0 })
    }

    /// That no shortest witness has so many `steps` or more. They must not be fewer than in the call before, unless
    /// it has been strengthened since.
    pub fn proof(&mut self, steps: u32) -> Result<Option<Proof>, Failure> {
        let System { variables, nodes, .. } = &mut self.solver.system;
        let first = nodes.look_back(self.sought);
        if !(first..=LONGEST_WINDOW).contains(&steps) {
            return Ok(None);
        }
        let unsought = nodes.not(self.sought);
        let mut parts = (first..steps).map(|state| nodes.at_state(unsought, state)).collect_vec();
        parts.push(if steps > first { arising(nodes, self.sought, steps) } else { nodes.at_state(self.sought, steps) });
        // Otherwise a step that changes nothing would make every window as weak as a shorter one.
        let values: usize = fluents(variables).map(|(_, fluent)| fluent.domain.iter().count().max(1)).sum();
        if self.is_memoryless && values * (steps as usize).pow(2) <= LARGEST_COMPARISON {
            parts.extend(
                (0..steps as i32).tuple_combinations().map(|(one, other)| differ(variables, nodes, [one, other])),
            );
        }
        let formula = nodes.all(parts);
        let window = self.solver.history(formula, steps)?;
        Ok(window.is_none().then_some(Proof::Induction { steps, invariants: self.invariants }))
    }

    /// A new solver for the windows whose first state is not sought.
    pub fn before_sought(&self) -> Result<SystemSolver, Failure> {
        let mut system = self.solver.system.clone();
        if system.nodes.look_back(self.sought) == 0 {
            let unsought = system.nodes.not(self.sought);
            system.assert(When::At(0), unsought, None);
        }
        self.solver.sibling(system)
    }

    /// The `invariants` hold along every trajectory, up to and including its first sought state.
    pub fn strengthen(&mut self, invariants: &[Conjecture]) -> Result<(), Failure> {
        let mut system = self.solver.system.clone();
        for invariant in invariants {
            let formula = invariant.formula(&mut system.nodes);
            system.assert(When::Always, formula, None);
        }
        self.solver = self.solver.sibling(system)?;
        self.invariants += invariants.len();
        Ok(())
    }
}

/// That `formula` holds at `state`, given that it does not in the state before. Some conjunct of one of its cases has then
/// just come to hold. To say so lets a solver refute thousands of cases by the few steps that change that conjunct.
pub fn arising(nodes: &mut Nodes, formula: NodeId, state: u32) -> NodeId {
    let Node::Any(cases) = nodes[formula].clone() else { return nodes.at_state(formula, state) };
    let mut by_conjunct = BTreeMap::<_, Vec<_>>::new();
    for case in cases {
        nodes.conjuncts(&case).iter().for_each(|&conjunct| by_conjunct.entry(conjunct).or_default().push(case));
    }
    let mut ways = Vec::new();
    for (conjunct, cases) in by_conjunct {
        let (some_case, fails) = (nodes.any(cases), nodes.not(conjunct));
        let parts =
            [nodes.at_state(fails, state - 1), nodes.at_state(conjunct, state), nodes.at_state(some_case, state)];
        ways.push(nodes.all(parts));
    }
    nodes.any(ways)
}

fn first_state(when: When) -> u32 {
    u32::from(when == When::Later)
}

/// A system whose histories include every stretch of a history of `system`.
fn windows(mut system: System) -> System {
    let System { variables, nodes, assertions, definitions } = &mut system;
    let is_rigid = |slot: Slot| variables[slot.variable].life == Life::Rigid;
    assertions.retain_mut(|Assertion { when, formula, .. }| match *when {
        When::At(0) => nodes.look_back(*formula) == 0 && nodes.all_slots(*formula).all(is_rigid),
        When::At(_) | When::Last => false,
        When::Always | When::Later => {
            // What it says of a state whose past lies before the window is not known.
            let back = nodes.look_back(*formula);
            if back > first_state(*when) {
                let has_past = nodes.add(Node::Since(back));
                *formula = nodes.implies(has_past, *formula);
            }
            true
        }
    });
    // A value in the first state may have been founded by the step before it.
    for (&founded, definitions) in definitions {
        let Node::Founded(slot, value) = nodes[founded] else { continue };
        for (_, definition) in definitions.iter_mut().filter(|(when, _)| *when == When::At(0) && !is_rigid(slot)) {
            *definition = nodes.add(Node::Is(slot, value));
        }
    }
    system
}

fn fluents(variables: &[Variable]) -> impl Iterator<Item = (usize, &Variable)> {
    variables.iter().enumerate().filter(|(_, variable)| variable.life == Life::State && !variable.is_auxiliary)
}

/// That the states of these two times differ.
fn differ(variables: &[Variable], nodes: &mut Nodes, times: [i32; 2]) -> NodeId {
    let mut differences = Vec::new();
    for (variable, fluent) in fluents(variables) {
        let slots = times.map(|time| Slot { variable, time });
        match fluent.domain.values() {
            Some(values) => differences.extend((1..values.len()).map(|value| {
                let [one, other] = slots.map(|slot| nodes.add(Node::Is(slot, value)));
                let agree = nodes.iff(one, other);
                nodes.not(agree)
            })),
            None => {
                let [one, other] = slots.map(|slot| nodes.add(Node::Of(slot)));
                differences.push(nodes.compare(one, Relation::Different, other));
            }
        }
    }
    nodes.any(differences)
}
