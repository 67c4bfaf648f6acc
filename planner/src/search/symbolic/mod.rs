//! Symbolic search, which works on sets of states. It wins where states are many but alike, and heuristics are weak.
//!
//! It solves the relaxation of a space, on a thread of its own. So its costs are lower bounds, and its path is a cheapest
//! one if the space can follow it.

mod bidirectional;
mod diagrams;
mod encoding;
mod ordering;
mod system;

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use actlang_lang::wording::grouped;

use super::heuristics::{Bits, Invariants, StripsTask};
use super::registry::NodeId;
use super::{Cost, Graph, Path, Space, SpaceError};
use bidirectional::{Bidirectional, Status};
use diagrams::{BYTES_PER_NODE, Diagrams, Signals};
use encoding::Layout;
use system::SymbolicSystem;

const NAME: &str = "symbolic search";
/// Operations recurse once for each.
const MOST_BITS: usize = 4_000;
const STACK: usize = 16 << 20;
const MOST_INITIAL_NODES: usize = 10_000;
/// The diagrams get one part in so many of the memory.
const MEMORY_PARTS: u64 = 3;

/// The thread ends soon after this is dropped.
pub struct SymbolicSearch {
    basic: Bits,
    report: Arc<Mutex<Report>>,
    signals: Arc<Signals>,
    began: Instant,
}

#[derive(Default)]
struct Report {
    least_cost: Cost,
    layers: [usize; 2],
    ending: Option<Ending>,
}

enum Ending {
    /// The basic atoms of each state.
    Path(Vec<Bits>),
    Unsolvable,
    Limit(String),
}

pub enum Finding<Step> {
    /// No path costs less.
    AtLeast(Cost),
    Cheapest(Path<Step>),
    Unsolvable,
}

impl SymbolicSearch {
    /// `memory` is in bytes, for all searches.
    pub fn start<S: Space>(graph: &mut Graph<S>, memory: u64) -> Option<Self> {
        let factory = graph.factory()?;
        let started = factory.invariants.clone().and_then(|invariants| {
            if factory.initial.len() > MOST_INITIAL_NODES {
                return Err(format!("there are more than {} initial states", grouped(MOST_INITIAL_NODES)));
            }
            let (task, initial) = (factory.task.clone(), factory.initial.clone());
            let search = Self {
                basic: task.basic.clone(),
                report: Arc::default(),
                signals: Arc::default(),
                began: Instant::now(),
            };
            let (report, signals) = (search.report.clone(), search.signals.clone());
            let most_nodes = (memory / MEMORY_PARTS / BYTES_PER_NODE).min(u64::from(u32::MAX / 2)) as usize;
            let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || {
                let ending = solve(&task, &invariants, &initial, Diagrams::new(most_nodes, signals), &report);
                if let Ok(mut report) = report.lock() {
                    report.ending = Some(ending);
                }
            });
            thread.map(|_| search).map_err(|_| "the system gives no thread".to_owned())
        });
        graph.statistics.entry(NAME).is_running = true;
        started.map_err(|limit| graph.statistics.switch_off(NAME, limit)).ok()
    }

    /// From now on it rests so long after about each millisecond of work.
    pub fn rest(&self, time: Duration) {
        self.signals.rest.store(time.as_millis() as u64, Ordering::Relaxed);
    }

    /// It does not wait.
    pub fn finding<S: Space>(&mut self, graph: &mut Graph<S>) -> Result<Finding<S::Step>, SpaceError> {
        let Ok(mut report) = self.report.lock() else { return Ok(Finding::AtLeast(0)) };
        let [forward, backward] = report.layers.map(|layers| layers as u64);
        if graph.statistics.entry(NAME).is_running {
            let counts =
                [("layers forward", forward), ("layers backward", backward), ("lower bound", report.least_cost)];
            graph.statistics.record(NAME, std::mem::replace(&mut self.began, Instant::now()), &counts);
        }
        match report.ending.take() {
            Some(Ending::Unsolvable) => return Ok(Finding::Unsolvable),
            Some(Ending::Path(states)) => match self.follow(graph, &states)? {
                Some(path) if graph.cost_of(&path) == report.least_cost => return Ok(Finding::Cheapest(path)),
                _ => graph.statistics.switch_off(NAME, "its plan breaks a condition that it does not see".to_owned()),
            },
            Some(Ending::Limit(limit)) => graph.statistics.switch_off(NAME, limit),
            None => {}
        }
        Ok(Finding::AtLeast(report.least_cost))
    }

    /// A path to a goal whose nodes have these basic atoms.
    fn follow<S: Space>(&self, graph: &mut Graph<S>, states: &[Bits]) -> Result<Option<Path<S::Step>>, SpaceError> {
        let fits = |graph: &mut Graph<S>, node: NodeId, state: &Bits| {
            graph
                .atoms(node)
                .iter()
                .zip(&self.basic.0)
                .zip(&state.0)
                .all(|((atoms, basic), wanted)| atoms & basic == *wanted)
        };
        let Some(mut node) = graph.initial_nodes().find(|&node| fits(graph, node, &states[0])) else { return Ok(None) };
        let mut path = Path { nodes: vec![node], steps: Vec::new() };
        let mut edges = Vec::new();
        for state in &states[1..] {
            graph.successors(node, &mut edges)?;
            edges.retain(|&(_, successor)| fits(graph, successor, state));
            let Some((step, successor)) = edges.drain(..).min_by_key(|(step, _)| graph.space().cost(step)) else {
                return Ok(None);
            };
            node = successor;
            path.nodes.push(node);
            path.steps.push(step);
        }
        Ok(graph.is_goal(node)?.then_some(path))
    }
}

impl Drop for SymbolicSearch {
    fn drop(&mut self) {
        self.signals.is_cancelled.store(true, Ordering::Relaxed);
    }
}

fn solve(
    task: &StripsTask,
    invariants: &Invariants,
    initial: &[Vec<u64>],
    mut diagrams: Diagrams,
    report: &Mutex<Report>,
) -> Ending {
    let out_of_nodes = || Ending::Limit("its diagrams take a third of the memory limit".to_owned());
    let layout = Layout::new(task, invariants, initial);
    if layout.bits > MOST_BITS {
        return Ending::Limit(format!("a state has more than {} bits", grouped(MOST_BITS)));
    }
    let system = match SymbolicSystem::new(task, invariants, initial, &layout, &mut diagrams) {
        Ok(system) => system,
        Err(limit) => return Ending::Limit(limit),
    };
    let Some(mut search) = Bidirectional::new(system, diagrams) else { return out_of_nodes() };
    while !search.diagrams.is_cancelled() {
        let status = search.step();
        if let (Status::AtLeast(cost) | Status::Solved(cost), Ok(mut report)) = (&status, report.lock()) {
            (report.least_cost, report.layers) = (*cost, search.layers());
        }
        match status {
            Status::AtLeast(_) => {}
            Status::Solved(_) => {
                let atoms = |path: Vec<Vec<bool>>| Ending::Path(path.iter().map(|state| layout.atoms(state)).collect());
                return search.path(layout.bits).map_or_else(out_of_nodes, atoms);
            }
            Status::Unsolvable => return Ending::Unsolvable,
            Status::OutOfNodes => break,
        }
    }
    out_of_nodes()
}
