//! The engine that searches the space of states.

mod boolean;
mod breadth_first;
mod depth_first;
mod layout;
mod multivalued;
mod registry;
mod trie;

use std::ops::ControlFlow;

use actlang_lang::encoding::Refusal;
use actlang_lang::theory::{ActionId, Dialect, State, Theory};
use actlang_lang::wording::grouped;

use super::{Answer, Length, Question};
use crate::Observer;
use registry::Registry;

const MOST_INITIAL_STATES: usize = 1_000_000;

/// A graph whose paths are the trajectories of a theory, one for one. A node is a state, and
/// whatever else of the past decides what may follow, in a fixed number of words.
trait Space {
    fn words(&self) -> usize;

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()>;

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64]));

    fn is_goal(&mut self, node: &[u64]) -> bool;

    fn state(&self, node: &[u64]) -> State;
}

pub fn plan(theory: &Theory, question: Question, observer: &mut dyn Observer) -> Result<Answer, Refusal> {
    match &theory.dialect {
        Dialect::Boolean(laws) => search(&mut boolean::BooleanSpace::new(theory, laws), question, observer),
        Dialect::MultiValued(laws) => search(&mut multivalued::MultiValuedSpace::new(theory, laws), question, observer),
    }
}

fn search(space: &mut impl Space, question: Question, observer: &mut dyn Observer) -> Result<Answer, Refusal> {
    let mut registry = Registry::new(space.words());
    let all_found = space.initial_nodes(&mut |node| {
        registry.insert(node);
        if registry.len() > MOST_INITIAL_STATES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if all_found.is_break() {
        let reason = format!(
            "there are more than {} initial states; give more fluents an initial value",
            grouped(MOST_INITIAL_STATES)
        );
        return Err(Refusal { reason, source_statement: None });
    }
    let initial = registry.len() as u32;
    let (length, layers) = match question.length {
        Length::Exactly(length) => (length, Vec::new()),
        Length::Shortest(bound) => match breadth_first::search(space, &mut registry, bound, observer) {
            Ok(found) if question.limit == 1 => return Ok(Answer::Plans(vec![found.plan])),
            Ok(found) => (found.plan.actions.len() as u32, found.layers),
            Err(answer) => return Ok(answer),
        },
    };
    let paths = depth_first::Paths { initial, length, layers: &layers, limit: question.limit };
    let plans = paths.find(space, &mut registry, observer);
    Ok(if plans.is_empty() { Answer::NoneWithinBound } else { Answer::Plans(plans) })
}
