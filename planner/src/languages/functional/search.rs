//! Shortest plans by a breadth-first search, which also proves that there is none once it has seen every state.

use std::rc::Rc;

use actlang_lang::encoding::Refusal;
use actlang_lang::functional::theory::Theory;
use rustc_hash::FxHashSet;

use super::plans::no_plan;
use super::space::{Moves, Origin, Path, Space, State, Step, Window, interpretation};
use super::{Solver, answers};
use crate::base::{Answer, Failure, Found, Length, Observer, Plans, Progress, Request, Solution};

/// Initial states, or moves from one state. Actions that are done at once multiply them.
const WIDEST: usize = 20_000;

struct Node {
    state: State,
    from: Option<(usize, Step)>,
    depth: u32,
}

pub struct Search<'a> {
    nodes: Vec<Node>,
    /// The states whose futures are those of a node.
    seen: FxHashSet<State>,
    /// Whether it starts at time 0.
    is_first: bool,
    expanded: usize,
    tested: usize,
    bound: Option<u32>,
    moves: &'a dyn Fn(Origin) -> Result<Rc<Moves>, Failure>,
    is_goal: &'a dyn Fn(Origin) -> Result<bool, Failure>,
}

pub enum Advance {
    Open,
    TooWide,
    Done(Answer<Path>),
}

impl<'a> Search<'a> {
    pub fn new(
        space: &Space,
        starts: Vec<State>,
        is_first: bool,
        bound: Option<u32>,
        moves: &'a dyn Fn(Origin) -> Result<Rc<Moves>, Failure>,
        is_goal: &'a dyn Fn(Origin) -> Result<bool, Failure>,
    ) -> Self {
        let seen = starts.iter().filter(|_| !(is_first && space.is_first_special)).cloned().collect();
        let nodes = starts.into_iter().map(|state| Node { state, from: None, depth: 0 }).collect();
        Self { nodes, seen, is_first, expanded: 0, tested: 0, bound, moves, is_goal }
    }

    fn origin(&self, node: usize) -> Origin<'_> {
        Origin { state: &self.nodes[node].state, is_first: self.is_first && self.nodes[node].depth == 0 }
    }

    /// Expands one state.
    pub fn advance(&mut self) -> Result<Advance, Failure> {
        while self.tested < self.nodes.len() {
            if (self.is_goal)(self.origin(self.tested))? {
                return Ok(Advance::Done(Answer::Plans(vec![self.path(self.tested)])));
            }
            self.tested += 1;
        }
        let Some(&Node { depth, .. }) = self.nodes.get(self.expanded) else {
            return Ok(Advance::Done(Answer::Unsolvable));
        };
        if Some(depth) == self.bound {
            return Ok(Advance::Done(Answer::NoneWithinBound));
        }
        let moves = (self.moves)(self.origin(self.expanded))?;
        if !moves.is_complete {
            return Ok(Advance::TooWide);
        }
        for (step, states) in &moves.all {
            for state in states.iter().filter(|&state| self.seen.insert(state.clone())) {
                self.nodes.push(Node {
                    state: state.clone(),
                    from: Some((self.expanded, step.clone())),
                    depth: depth + 1,
                });
            }
        }
        self.expanded += 1;
        Ok(Advance::Open)
    }

    /// No plan is shorter.
    pub fn lower_bound(&self) -> u32 {
        let untested = self.nodes.get(self.tested).map(|node| node.depth);
        untested.or(self.nodes.get(self.expanded).map(|node| node.depth + 1)).unwrap_or(0)
    }

    fn path(&self, node: usize) -> Path {
        let parent = |node: &&Node| node.from.as_ref().map(|&(parent, _)| &self.nodes[parent]);
        let nodes: Vec<_> = std::iter::successors(Some(&self.nodes[node]), parent).collect();
        Path {
            states: nodes.iter().rev().map(|node| node.state.clone()).collect(),
            steps: nodes.iter().rev().filter_map(|node| Some(node.from.as_ref()?.1.clone())).collect(),
            ..Path::default()
        }
    }
}

pub fn refusal(theory: &Theory, request: &Request) -> Option<Refusal> {
    if request.length.is_some() || request.limit > 1 {
        return Some(Refusal::new("the search finds one shortest plan of a functional program; use `--engine asp`"));
    }
    let (statement, how) = theory.entanglement()?;
    let reason = format!("the search builds states one by one, but {how}; use `--engine asp`");
    Some(Refusal { source_statement: Some(statement), ..Refusal::new(reason) })
}

impl Solver<'_> {
    pub(super) fn search(self, request: &Request, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        refusal(self.theory, request).map_or(Ok(()), Err)?;
        let too_wide = || {
            Err(Refusal::new("there are too many ways to start or to act for the search; use `--engine asp`").into())
        };
        let space = Space::new(self);
        let starts = space.last_states(Window::default(), WIDEST)?;
        match starts.len() {
            0 => return Ok(no_plan(Length::Shortest(None))),
            WIDEST => return too_wide(),
            _ => {}
        }
        let moves = |from: Origin| space.moves(from, WIDEST).map(Rc::new);
        let is_goal = |at: Origin| Ok(at.state.notes.unmet.is_empty() && space.may_end(at)?);
        let mut search = Search::new(&space, starts, true, request.max_length, &moves, &is_goal);
        let path = loop {
            observer.progress(Progress { lower_bound: search.lower_bound(), states: search.nodes.len() });
            match search.advance()? {
                Advance::Open => {}
                Advance::TooWide => return too_wide(),
                Advance::Done(answer) => break answer.first(),
            }
        };
        // Under a bound it says what clingo would, so that the answer does not depend on which is first.
        let Some(Path { states, steps, .. }) = path else { return Ok(no_plan(Length::Shortest(request.max_length))) };
        let ending = space.ending(Origin { state: &states[steps.len()], is_first: steps.is_empty() })?;
        let ending = ending.ok_or_else(|| Failure::Unsound("the plan cannot end in its last state".to_owned()))?;
        let answer = space.reader.replayed(interpretation(&states, &ending), steps.len() as u32)?;
        let plans = answers::plans(self.program, self.theory, &[answer]);
        Ok(Found::Plans(Plans { shortest: true, ..plans }).into())
    }
}
