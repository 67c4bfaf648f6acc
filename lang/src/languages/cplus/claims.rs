//! Grounds the formulas of `always`, `never` and `possible`.

use super::CausalTheory;
use super::ground::{Grounder, Stop};
use super::read::{Query, SchematicDescription};
use crate::base::budget::Budget;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::StatementId;
use crate::ide::annotations::unmatched;
use crate::syntax::Program;
use crate::theories::formulas::{NodeId, Nodes};

/// A check gives up on a formula after so many steps, so that a plan does not wait for its instances.
const STEPS_OF_CHECK: u64 = 200_000;

impl CausalTheory {
    /// What holds, at time 0, in the states that decide the expectation at `source`: those that break `always` or
    /// `never`, or show `possible`. `nodes` extend the theory's.
    pub fn sought_states(
        &self,
        program: &Program,
        source: StatementId,
        nodes: &mut Nodes,
        budget: &Budget,
    ) -> Result<NodeId, Box<Diagnostic>> {
        let read = self.claims.iter().find(|claim| claim.0 == source && self.has_constants());
        let query = read.ok_or_else(|| unmatched::unreadable(program, source))?.1.as_ref().map_err(Clone::clone)?;
        match self.ground_condition(query, nodes, budget) {
            Ok(NodeId::FALSE) => Err(no_instances(program, source)),
            Ok(sought) => Ok(sought),
            Err(stop) => Err(Box::new(unmatched::as_warning(stop.diagnostic(program.span(source))))),
        }
    }

    /// Whether grounding got as far as its constants.
    fn has_constants(&self) -> bool {
        !self.constants.is_empty()
    }

    fn ground_condition(&self, query: &Query, nodes: &mut Nodes, budget: &Budget) -> Result<NodeId, Stop> {
        Grounder::new(&self.signature, &self.constants, &self.index, nodes, budget).goal(query, 0)
    }
}

fn no_instances(program: &Program, source: StatementId) -> Box<Diagnostic> {
    match program.formula(source) {
        Some((file, modality, formula)) => Box::new(unmatched::no_instances(formula.range.in_file(file), modality)),
        None => unmatched::unreadable(program, source),
    }
}

/// The mistakes in formulas and views. While declarations are missing, nothing can be said of their names.
pub fn misread(description: &SchematicDescription) -> impl Iterator<Item = Diagnostic> {
    let is_declared = description.is_declared && !description.signature.families.is_empty();
    description
        .claims
        .iter()
        .filter(move |_| is_declared)
        .filter_map(|claim| claim.1.as_ref().err().map(|flaw| (**flaw).clone()))
}

/// The formulas that have no instances.
pub fn check(program: &Program, theory: &CausalTheory, budget: &Budget) -> Vec<Diagnostic> {
    let budget = Budget { steps: budget.steps.min(STEPS_OF_CHECK), ..budget.clone() };
    let queries = theory.claims.iter().filter(|_| theory.has_constants()).filter_map(|claim| claim.1.as_ref().ok());
    let is_empty =
        |query: &&Query| matches!(theory.ground_condition(query, &mut Nodes::default(), &budget), Ok(NodeId::FALSE));
    queries.filter(is_empty).map(|query| *no_instances(program, query.source)).collect()
}
