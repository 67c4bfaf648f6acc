//! Analyses a STRIPS task once, and builds the heuristics that it allows.

use std::cell::OnceCell;
use std::sync::Arc;

use actlang_lang::wording::grouped;

use super::h_max::HMax;
use super::landmark_cut::LandmarkCut;
use super::merged_patterns::Merger;
use super::operators::{self, MOST_OPERATORS, Operator};
use super::pattern_databases::{GroupReader, PatternDatabases, SharedReader};
use super::patterns::PatternGenerator;
use super::relaxed::RelaxedTask;
use super::{Groups, Mutexes, StripsTask, Work, mutexes};

/// For the mutexes and the operators together.
const WORK_FOR_ANALYSIS: usize = 40_000_000;
const WORK_FOR_SMALL_PATTERNS: usize = 20_000_000;
/// For each abstract state that a merged pattern may have.
const WORK_PER_STATE: usize = 100;

/// What holds in every node that can be reached.
#[derive(Clone)]
pub struct Invariants {
    pub mutexes: Arc<Mutexes>,
    pub groups: Arc<Groups>,
}

/// Each `Err` says which limit is in the way.
pub struct HeuristicFactory {
    pub task: Arc<StripsTask>,
    /// The atoms of the initial nodes.
    pub initial: Vec<Vec<u64>>,
    pub invariants: Result<Invariants, String>,
    operators: Result<Vec<Operator>, String>,
    reader: OnceCell<SharedReader>,
}

impl HeuristicFactory {
    pub fn new(task: Arc<StripsTask>, initial: Vec<Vec<u64>>) -> Self {
        let mut work = Work(WORK_FOR_ANALYSIS);
        let mutexes = match task.is_concurrent {
            true => Err("a step may hold several actions".to_owned()),
            false => Mutexes::new(&task, &initial, &mut work).ok_or_else(|| match task.atoms > mutexes::MOST_ATOMS {
                true => format!("there are more than {} atoms", grouped(mutexes::MOST_ATOMS)),
                false => "finding the mutexes takes too long".to_owned(),
            }),
        };
        let operators = mutexes.as_ref().map_err(String::clone).and_then(|mutexes| {
            operators::operators(&task, mutexes, &mut work).ok_or_else(|| {
                format!("the actions have more than {} cases, or too large ones", grouped(MOST_OPERATORS))
            })
        });
        let invariants = mutexes
            .map(|mutexes| Invariants { groups: Arc::new(Groups::new(&task, &mutexes)), mutexes: Arc::new(mutexes) });
        Self { task, initial, invariants, operators, reader: OnceCell::new() }
    }

    /// Under saturated cost partitioning (Seipp, Keller and Helmert), tuned on the `samples`.
    pub fn small_patterns(&self, samples: &[Vec<u64>]) -> Result<PatternDatabases, String> {
        self.with_generator(samples, |reader, generator, samples| {
            PatternDatabases::new(reader, generator, samples, &mut Work(WORK_FOR_SMALL_PATTERNS))
        })
    }

    /// Each has at most `largest` abstract states. Nothing if merging gains nothing or takes too long. They are unlike the
    /// `earlier` patterns, to which they are added.
    pub fn merged_patterns(
        &self,
        samples: &[Vec<u64>],
        largest: usize,
        earlier: &mut Vec<Vec<usize>>,
    ) -> Option<PatternDatabases> {
        let mut work = Work(WORK_FOR_SMALL_PATTERNS + WORK_PER_STATE * largest);
        let merged = self.with_generator(samples, |reader, generator, samples| {
            let partitioning = Merger::new(generator, samples, &mut work)?.partitioning(largest, earlier, &mut work)?;
            Some(PatternDatabases::of(reader, vec![partitioning]))
        });
        merged.ok()?
    }

    fn with_generator<T>(
        &self,
        samples: &[Vec<u64>],
        build: impl FnOnce(SharedReader, &PatternGenerator, &[Vec<u16>]) -> T,
    ) -> Result<T, String> {
        let groups = &self.invariants.as_ref()?.groups;
        let values_in = |node: &Vec<u64>| {
            let mut values = Vec::new();
            groups.read(node, &mut values);
            values
        };
        let [initial, samples] = [&self.initial[..], samples].map(|nodes| Vec::from_iter(nodes.iter().map(values_in)));
        let generator = PatternGenerator::new(&self.task, groups, self.operators.as_ref()?, &initial);
        Ok(build(self.reader.get_or_init(|| GroupReader::shared(groups.clone())).clone(), &generator, &samples))
    }

    /// Only for a task that is not concurrent.
    pub fn landmark_cut(&self) -> LandmarkCut {
        LandmarkCut::new(match &self.operators {
            // They know nothing of derived atoms.
            Ok(operators) if !self.task.relaxed.has_derivations => {
                RelaxedTask::of_operators(self.task.atoms, operators, &self.task.basic_goal())
            }
            _ => self.task.relaxed.clone(),
        })
    }

    pub fn h_max(&self) -> HMax {
        HMax::new(self.task.relaxed.clone())
    }
}
