//! Schematic laws to ground ones.

mod additive;
mod counts;
mod formulas;
mod instances;
mod terms;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use additive::{Contribution, Contributions};
pub use formulas::Implication;
pub use instances::{Grounding, ground};

use super::read::{Query, Range, Schematic, Signature, compound};
use crate::base::budget::Budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::memory;
use crate::base::source::Span;
use crate::base::wording::grouped;
use crate::theories::causal::Constant;
use crate::theories::formulas::{NodeId, Nodes, Value};

const MOST_CONSTANTS: usize = 500_000;
const MOST_LAWS: usize = 3_000_000;
const MOST_NODES: usize = 5_000_000;
/// A step here costs about as much as this many of the Prolog evaluator's, which the budget counts.
const STEP_COST: u64 = 5;
/// Roughly, with its share of the laws.
const BYTES_PER_NODE: usize = 128;
const STEPS_PER_LOOK_AT_MEMORY: u64 = 1 << 16;

/// Finds a ground constant.
#[derive(Debug, Default)]
pub struct Index {
    /// For each family, the position of its first constant.
    first: Vec<usize>,
    by_name: FxHashMap<Arc<str>, usize>,
    /// For each constant.
    pub members: Vec<Member>,
}

/// Which member of a declared family a constant is. A contribution has the place of its additive constant.
#[derive(Clone, Debug)]
pub struct Member {
    /// By position in the signature.
    pub family: usize,
    pub arguments: Vec<Value>,
}

impl Index {
    /// Of a declared constant.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }
}

/// Why grounding ends early.
#[derive(Debug)]
pub enum Stop {
    Cancelled,
    Limit(&'static str, usize),
    Memory,
    Overflow,
    /// A term that only a solver knows stands where an object must.
    Unlisted,
}

type Ground<T> = Result<T, Stop>;

impl Stop {
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        let too_large = |message: String| {
            Diagnostic::new(Code::EvaluationLimit, span, message)
                .help("use smaller sorts or fewer variables; `integer` and `real` values are not ground")
        };
        match *self {
            Self::Cancelled => Diagnostic::new(Code::EvaluationLimit, span, "grounding was cancelled"),
            Self::Limit(what, most) => too_large(format!("grounding this takes more than {} {what}", grouped(most))),
            Self::Memory => too_large("grounding this takes more memory than the system gives".into()),
            Self::Overflow => Diagnostic::new(Code::IntegerOverflow, span, "a number here does not fit in 64 bits"),
            Self::Unlisted => Diagnostic::new(
                Code::IllFormedLaw,
                span,
                "a real or unbounded integer term cannot be the argument of an object, a time stamp or the bound of a count, or be compared as syntax",
            ),
        }
    }
}

/// The constants of a signature, or the family at which they become too many.
fn constants(signature: &Signature) -> Result<(Vec<Constant>, Index), usize> {
    let mut constants = Vec::new();
    let mut index = Index::default();
    for (position, family) in signature.families.values().enumerate() {
        let count = family.arguments.iter().map(|sort| sort.values().map_or(0, |values| values.len()));
        if count.fold(1, usize::saturating_mul) > MOST_CONSTANTS - constants.len() {
            return Err(position);
        }
        index.first.push(constants.len());
        for arguments in family.arguments.iter().map(|sort| sort.iter().cloned()).multi_cartesian_product() {
            let name = compound(&family.name, &arguments);
            index.by_name.insert(name.clone(), constants.len());
            index.members.push(Member { family: position, arguments });
            constants.push(Constant { name, kind: family.kind, domain: family.domain.clone(), source: family.source });
        }
    }
    Ok((constants, index))
}

/// Evaluates expressions under the values that their variables have now.
pub struct Grounder<'a> {
    signature: &'a Signature,
    constants: &'a [Constant],
    index: &'a Index,
    nodes: &'a mut Nodes,
    budget: &'a Budget,
    steps: u64,
    variables: &'a [Schematic],
    values: Vec<Value>,
    time: i32,
    /// For each quantified number, the time of its quantifier. Its definition is read then, whatever stamps come between.
    bound_at: Vec<Option<i32>>,
    /// In a query, the length of the plan.
    length: Option<u32>,
    /// Whether no negation stands around what is being read.
    is_positive: bool,
    /// The constants that were read so: the edges of the dependency graph.
    reads: Vec<usize>,
    /// Whether what is positive must be derived, as in BC and BC+. Then negations are kept as they are written.
    derives_conditions: bool,
    /// Those that were read in such a place.
    implications: Vec<Implication>,
}

impl<'a> Grounder<'a> {
    pub fn new(
        signature: &'a Signature,
        constants: &'a [Constant],
        index: &'a Index,
        nodes: &'a mut Nodes,
        budget: &'a Budget,
    ) -> Self {
        Self {
            signature,
            constants,
            index,
            nodes,
            budget,
            steps: 0,
            variables: &[],
            values: Vec::new(),
            time: 0,
            bound_at: Vec::new(),
            length: None,
            is_positive: false,
            reads: Vec::new(),
            derives_conditions: false,
            implications: Vec::new(),
        }
    }

    pub fn goal(&mut self, query: &'a Query, length: u32) -> Ground<NodeId> {
        self.begin(&query.variables);
        self.length = Some(length);
        let parts: Vec<_> = query.conditions.iter().map(|condition| self.formula(condition)).try_collect()?;
        Ok(self.nodes.all(parts))
    }

    fn begin(&mut self, variables: &'a [Schematic]) {
        self.variables = variables;
        self.steps = 0;
        self.values = vec![Value::Boolean(false); variables.len()];
        self.bound_at = vec![None; variables.len()];
    }

    fn spend(&mut self, steps: usize) -> Ground<()> {
        let looks = self.steps / STEPS_PER_LOOK_AT_MEMORY;
        self.steps += STEP_COST * steps as u64;
        self.budget.check().map_err(|_| Stop::Cancelled)?;
        if self.steps > self.budget.steps {
            Err(Stop::Limit("steps", self.budget.steps as usize))
        } else if self.nodes.count() > MOST_NODES {
            Err(Stop::Limit("formulas", MOST_NODES))
        } else if looks < self.steps / STEPS_PER_LOOK_AT_MEMORY
            && !memory::can_grow(self.nodes.count() * BYTES_PER_NODE)
        {
            Err(Stop::Memory)
        } else {
            Ok(())
        }
    }

    /// Calls `visit` with the variable at each of its values, while it gives true.
    fn each_value(&mut self, variable: usize, mut visit: impl FnMut(&mut Self) -> Ground<bool>) -> Ground<()> {
        let constants = self.constants;
        let length = i64::from(self.length.unwrap_or(0));
        let values: Box<dyn Iterator<Item = Value>> = match &self.variables[variable].range {
            _ if self.variables[variable].is_numeric() => return visit(self).map(drop),
            Range::Values(domain) => Box::new(domain.iter().cloned()),
            &Range::Constants(kind) => {
                self.spend(constants.len() / 16)?;
                Box::new(
                    constants
                        .iter()
                        .filter(move |constant| kind.includes(constant.kind))
                        .map(|constant| Value::Name(constant.name.clone())),
                )
            }
            Range::Steps => Box::new((0..=length).map(Value::integer)),
        };
        for value in values {
            self.values[variable] = value;
            self.spend(1)?;
            if !visit(self)? {
                break;
            }
        }
        Ok(())
    }
}
