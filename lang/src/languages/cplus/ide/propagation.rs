//! Narrows the values that constants can have in state 0, without a solver.

use itertools::Itertools;

use crate::theories::formulas::{Evaluation, Life, Node, NodeId, Reading, System, Valuation, reaches};

/// In parts of formulas that are looked at. It runs while the user waits.
const ALLOWANCE: usize = 2_000_000;

pub struct Propagation<'a> {
    system: &'a System,
    /// They must all hold. Each comes with the constants that it reads.
    formulas: Vec<(NodeId, Vec<usize>)>,
    /// For each constant, the positions of the formulas that read it.
    readers: Vec<Vec<usize>>,
    /// For each constant, the positions of the values that are left.
    values: Vec<Vec<usize>>,
    /// The first of those.
    valuation: Valuation,
    allowance: usize,
}

impl<'a> Propagation<'a> {
    /// Like the other methods, it gives nothing if the `formulas` cannot hold or the allowance runs out.
    pub fn new(system: &'a System, formulas: impl Iterator<Item = NodeId>) -> Option<Self> {
        let constants = |formula| system.nodes.slots(formula).iter().map(|slot| slot.variable).unique().collect_vec();
        let formulas = formulas.map(|formula| (formula, constants(formula))).collect_vec();
        let mut readers = vec![Vec::new(); system.variables.len()];
        for (position, (_, read)) in formulas.iter().enumerate() {
            read.iter().for_each(|&constant| readers[constant].push(position));
        }
        let variables = system.variables.iter();
        let mut propagation = Self {
            values: variables.clone().map(|variable| (0..variable.domain.iter().count()).collect()).collect(),
            valuation: variables
                .map(|variable| Vec::from_iter((variable.life != Life::Step).then_some(Reading::Position(0))))
                .collect(),
            allowance: ALLOWANCE,
            system,
            formulas,
            readers,
        };
        propagation.narrow((0..propagation.formulas.len()).collect())?;
        Some(propagation)
    }

    pub fn is_open(&self, constant: usize) -> bool {
        self.values[constant].len() > 1
    }

    pub fn assume(&mut self, constant: usize, value: usize) -> Option<()> {
        self.values[constant].contains(&value).then(|| self.keep(constant, vec![value]))?;
        self.narrow(self.readers[constant].clone())
    }

    /// Gives each constant that is still open its first value. It never goes back on a choice.
    pub fn into_state(mut self) -> Option<Valuation> {
        for constant in 0..self.values.len() {
            if self.is_open(constant) && self.system.variables[constant].life != Life::Step {
                self.assume(constant, self.values[constant][0])?;
            }
        }
        Some(self.valuation)
    }

    fn keep(&mut self, constant: usize, values: Vec<usize>) {
        self.valuation[constant] = values.iter().take(1).map(|&value| Reading::Position(value)).collect();
        self.values[constant] = values;
    }

    /// Strikes out each value that makes one of the `pending` formulas false, and goes on with what reads that.
    fn narrow(&mut self, mut pending: Vec<usize>) -> Option<()> {
        while let Some(position) = pending.pop() {
            let (formula, constants) = self.formulas[position].clone();
            let open = match self.truth(formula) {
                Some(true) => continue,
                Some(false) => return None,
                None => constants.into_iter().filter(|&constant| self.is_open(constant)).collect_vec(),
            };
            for constant in open {
                let values = self.values[constant].clone();
                let fits = |&value: &usize| {
                    self.keep(constant, vec![value]);
                    self.truth(formula) != Some(false)
                };
                let fitting = values.iter().copied().filter(fits).collect_vec();
                if fitting.is_empty() || self.allowance == 0 {
                    return None;
                }
                if fitting.len() < values.len() {
                    pending.extend(&self.readers[constant]);
                }
                self.keep(constant, fitting);
            }
        }
        Some(())
    }

    /// Nothing if it depends on what is open.
    fn truth(&mut self, formula: NodeId) -> Option<bool> {
        self.allowance = self.allowance.checked_sub(1)?;
        let System { nodes, variables, .. } = self.system;
        let mut at_least = |least, parts: &[NodeId]| reaches(least, parts.iter().map(|&part| self.truth(part)));
        match &nodes[formula] {
            Node::All(parts) => at_least(parts.len(), parts),
            Node::Any(parts) => at_least(1, parts),
            Node::AtLeast(least, parts) => at_least(*least, parts),
            &Node::Not(inner) => self.truth(inner).map(|truth| !truth),
            &Node::Iff(left, right) => Some(self.truth(left)? == self.truth(right)?),
            &Node::Is(slot, value) if !self.values[slot.variable].contains(&value) => Some(false),
            Node::Is(slot, _) => (!self.is_open(slot.variable)).then_some(true),
            Node::Founded(..) => None,
            _ if nodes.slots(formula).iter().any(|slot| self.is_open(slot.variable)) => None,
            _ => Evaluation::of_formulas(variables, nodes, &self.valuation).truth(formula, 0),
        }
    }
}
