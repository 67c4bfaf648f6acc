//! Answers a question about the paths of a space, with the searches that fit it.

use std::time::Instant;

use super::cheapest::{OnPath, SearchResult, cheapest_path};
use super::counted::Counted;
use super::depth_first::DepthFirst;
use super::greedy::Greedy;
use super::{AStar, Cost, Effort, Graph, Outcome, Path, Space, SpaceError, TieBreaking};
use crate::base::{Answer, Length, Observer, Progress, Question, Request};

/// Of each of the two searches of [`some_path`].
const BRIEF_EFFORT: usize = 10_000;

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// The [`Effort`](super::Effort) of the blind search, before a heuristic is built.
    pub warm_up: usize,
    /// Whether the first path found will do.
    pub is_any: bool,
    /// In bytes. Large tables take only a part of it.
    pub memory: u64,
    /// That of the blind search.
    pub ties: TieBreaking,
    /// When a search that only helps another gives up.
    pub deadline: Option<Instant>,
}

impl Strategy {
    pub fn of(request: &Request) -> Self {
        Self {
            warm_up: request.warm_up,
            is_any: request.is_any,
            memory: request.memory_mib.saturating_mul(1 << 20),
            ties: TieBreaking::LastInFirstOut,
            deadline: None,
        }
    }
}

/// The paths to a goal that `question` asks for. Its lengths count steps, so it can have a bound only in a space in
/// which every step costs 1. Several paths have the length and the cost of one cheapest.
pub(super) fn paths<S: Space>(
    graph: &mut Graph<S>,
    question: Question,
    strategy: Strategy,
    observer: &mut dyn Observer,
    on_path: OnPath<S>,
) -> Result<Answer<Path<S::Step>>, SpaceError> {
    let has_unit_costs = graph.space().step_costs() == (1..=1);
    assert!(has_unit_costs || question.length.bound().is_none(), "a bound on the steps is none on the cost");
    let mut lower_bound = 0;
    let enumeration = match question.length {
        Length::Exactly(length) => DepthFirst::new(length, length.into(), question.limit),
        Length::Shortest(bound) => match cheapest_path(graph, bound.map(Cost::from), strategy, observer, on_path)? {
            SearchResult::Unsolvable => return Ok(Answer::Unsolvable),
            SearchResult::NoneWithinBound => return Ok(Answer::NoneWithinBound),
            SearchResult::OutOfTime => unreachable!("a question has no deadline"),
            SearchResult::Found { path, .. } if question.limit == 1 => return Ok(Answer::Plans(vec![path])),
            SearchResult::Found { path, node_costs } => {
                let enumeration = DepthFirst::new(path.steps.len() as u32, graph.cost_of(&path), question.limit)
                    .guided_by(path.nodes);
                lower_bound = if has_unit_costs && !strategy.is_any { path.steps.len() as u32 } else { 0 };
                if strategy.is_any { enumeration } else { enumeration.arriving_no_dearer_than(node_costs) }
            }
        },
    };
    let paths = enumeration.run(graph, strategy, observer, &|states| Progress { lower_bound, states })?;
    Ok(if paths.is_empty() { Answer::NoneWithinBound } else { Answer::Plans(paths) })
}

/// Some path to a goal, if a brief search finds one before the `deadline`. In a small space it is a cheapest one.
pub fn some_path<S: Space>(graph: &mut Graph<S>, deadline: Instant) -> Result<Option<Path<S::Step>>, SpaceError> {
    let effort = Effort { units: BRIEF_EFFORT, deadline: Some(deadline) };
    let mut blind = AStar::new(graph, None, TieBreaking::FirstInFirstOut)?;
    let mut outcome = blind.run(graph, effort, &mut ())?;
    if let Outcome::Paused = outcome
        && let Some(task) = graph.relaxation()
    {
        outcome = Greedy::new(graph, task).run(graph, effort)?;
    }
    Ok(if let Outcome::Found(path) = outcome { Some(path) } else { None })
}

/// Like `paths`, for any costs and lengths: the cheapest among the paths of the lengths that are asked for. `read`
/// makes a plan of the nodes and the steps of a path, and `on_plan` hears of plans that may not be the best.
pub fn plans<S: Space, Plan>(
    space: S,
    question: Question,
    strategy: Strategy,
    observer: &mut dyn Observer,
    read: impl Fn(&S, &[&[u64]], &[S::Step]) -> Plan,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Plan),
) -> Result<Answer<Plan>, SpaceError> {
    let words = space.words();
    let lengths = match question.length {
        _ if space.step_costs() == (1..=1) => None,
        Length::Shortest(bound) => bound.map(|bound| 0..=u64::from(bound)),
        Length::Exactly(length) => Some(length.into()..=length.into()),
    };
    let Some(lengths) = lengths else { return read_paths(space, question, strategy, observer, read, on_plan) };
    let read = |counted: &Counted<S>, nodes: &[&[u64]], steps: &[S::Step]| {
        read(&counted.inner, &Vec::from_iter(nodes.iter().map(|node| &node[..words])), steps)
    };
    let unbounded = Question { length: Length::Shortest(None), ..question };
    let answer = read_paths(Counted { inner: space, lengths }, unbounded, strategy, observer, read, on_plan)?;
    Ok(if let Answer::Unsolvable = answer { Answer::NoneWithinBound } else { answer })
}

fn read_paths<S: Space, Plan>(
    space: S,
    question: Question,
    strategy: Strategy,
    observer: &mut dyn Observer,
    read: impl Fn(&S, &[&[u64]], &[S::Step]) -> Plan,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Plan),
) -> Result<Answer<Plan>, SpaceError> {
    let plan = |graph: &Graph<S>, path: &Path<S::Step>| {
        read(graph.space(), &Vec::from_iter(path.nodes.iter().map(|&node| graph.words(node))), &path.steps)
    };
    let mut graph = Graph::new(space)?;
    let found = paths(&mut graph, question, strategy, observer, &mut |observer, graph, path| {
        on_plan(observer, plan(graph, path))
    })?;
    Ok(found.map(|path| plan(&graph, &path)))
}
