//! B^MV: its states come from releasing fluents, and its conditions are constraints.

mod clash;
mod constraints;
mod settling;

use std::cell::RefCell;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{
    self, ActionId, Constraint, FluentId, History, MultiValued, Release, Stated, Theory, has_value, lacks_value,
};
use itertools::Itertools;

use super::goals::Goal;
use super::lawbook::{Law, State};
use super::wording::Cause;
use super::{Collector, Debugger, Dialect};
use crate::base::{Failure, Remark};
use crate::debug::explainer::{Reason, Timed, chain, misses, trace};
use crate::debug::{Blockage, Exploration, Memory, Run};
use crate::languages::transitions::past::memory;
use constraints::ConstraintLaws;

type MultiValuedDebugger<'a> = Debugger<'a, MultiValuedDialect<'a>>;

pub struct MultiValuedDialect<'a> {
    theory: &'a Theory,
    multivalued: &'a MultiValued,
    release: RefCell<Release<'a>>,
    memory: Memory,
}

impl<'a> MultiValuedDialect<'a> {
    pub fn new(theory: &'a Theory, multivalued: &'a MultiValued) -> Self {
        let release = RefCell::new(Release::new(&theory.fluents, multivalued, &|_| true));
        Self { theory, multivalued, release, memory: memory(multivalued) }
    }

    /// The states after `past` that satisfy the `required` constraints and those that `release` has.
    fn release_after(
        &self,
        release: &mut Release,
        past: &[State],
        required: &[&Constraint],
        released: &[FluentId],
        collector: &mut Collector,
    ) {
        let values = past.iter().rev().take(self.memory.states).flat_map(|state| state.iter().copied()).collect_vec();
        let history = History { values: &values, fluents: self.theory.fluents.len() };
        let _ = release.successors(required, released, history, past.len() as u32, &mut |state| collector.offer(state));
    }

    /// Whether there is such a state, under the `included` static laws and constraints.
    fn has_successor(
        &self,
        included: &dyn Fn(StatementId) -> bool,
        past: &[State],
        required: &[&Constraint],
        released: &[FluentId],
    ) -> bool {
        let mut release = Release::new(&self.theory.fluents, self.multivalued, included);
        let mut collector = Collector::new(Vec::new(), 1);
        self.release_after(&mut release, past, required, released, &mut collector);
        !collector.states.is_empty()
    }
}

fn heads<'a>(laws: &[&Law<'a, Constraint>]) -> Vec<&'a Constraint> {
    laws.iter().filter_map(|law| law.head).collect()
}

/// The fluents that these effects let change.
fn released(effects: &[&Constraint]) -> Vec<FluentId> {
    effects.iter().flat_map(|effect| effect.released()).collect()
}

impl<'a> Dialect<'a> for MultiValuedDialect<'a> {
    type Condition = Constraint;

    fn memory(&self) -> Memory {
        self.memory
    }

    fn is_constraint(law: &Law<Constraint>) -> bool {
        law.head.is_some_and(|head| head.fluents().is_empty())
    }

    fn initial_states(&self, collector: &mut Collector) {
        let mut laws = self.multivalued.clone();
        let fact = |&(fluent, value): &(usize, i64)| Stated {
            what: has_value(FluentId(fluent as u32), value),
            source: StatementId(0),
        };
        laws.laws.initially.extend(collector.wanted.iter().map(fact));
        let _ =
            Release::new(&self.theory.fluents, &laws, &|_| true).initial_states(&mut |state| collector.offer(state));
    }

    fn successors(&self, past: &[State], effects: &[&Law<Constraint>], collector: &mut Collector) {
        let effects = heads(effects);
        self.release_after(&mut self.release.borrow_mut(), past, &effects, &released(&effects), collector);
    }

    fn deny_initially(theory: &mut Theory, fluent: FluentId, value: i64) {
        let source = theory.fluents[fluent.index()].source;
        if let transitions::Dialect::MultiValued(multivalued) = &mut theory.dialect {
            multivalued.laws.initially.push(Stated { what: lacks_value(fluent, value), source });
        }
    }

    fn reasons(
        debugger: &MultiValuedDebugger<'a>,
        run: &Run<MultiValuedDebugger<'a>>,
        fluent: usize,
    ) -> Vec<Reason<Cause>> {
        let first = Timed { fluent, state: run.steps.len() };
        trace(first, |timed| debugger.is_inertial(run, timed), |timed| debugger.cause_of_value(run, timed))
    }

    fn blockage(
        debugger: &MultiValuedDebugger<'a>,
        run: &Run<MultiValuedDebugger<'a>>,
        action: ActionId,
    ) -> Result<Blockage, Failure> {
        if debugger.laws.allows(&run.states, action) {
            return Ok(Blockage::whole(debugger.clash(run, action)));
        }
        let laws = ConstraintLaws::new(debugger);
        Ok(debugger.word_misses(&laws, run, action.index(), &misses(&laws, run, action.index())))
    }

    fn why_never(
        debugger: &MultiValuedDebugger<'a>,
        goal: Goal<'a>,
        exploration: &Exploration<MultiValuedDebugger<'a>>,
    ) -> Result<Vec<Remark>, Failure> {
        let Goal::Constraint(constraint) = goal else { return Ok(Vec::new()) };
        let laws = ConstraintLaws::new(debugger);
        debugger.word_chain(&laws, chain(&laws, &[constraint], exploration)?, exploration)
    }
}
