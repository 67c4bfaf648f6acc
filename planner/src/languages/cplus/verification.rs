//! `always`, `never` and `possible`. Of a query, only what it says about the initial state counts.

use std::ops::ControlFlow;

use actlang_lang::languages::cplus::{CausalTheory, Query, Stamp};
use actlang_lang::theories::causal::{Description, Founding};
use actlang_lang::theories::formulas::{Evaluation, Life, NodeId, Nodes, Slot, When};
use actlang_lang::{Budget, StatementId};

use super::{answers, replay, search};
use crate::base::{Engine, Failure, Length, Observer, Plans, Question, Task};
use crate::bounded::SystemSolver;
use crate::bounded::verification::{History, Proof, Reachability, Verifier};
use crate::search::{Space, Strategy, plans};
use crate::spaces::causal::{CausalSpace, Conditions, without_inapplicable_laws};

/// A condition about several times is ground for no longer a plan than this, to see what it says of state 0.
const LONGEST_SAMPLE: u32 = 100;

/// The laws, and among their nodes the two ends of a witness.
struct Seeking<'a> {
    task: Task<'a>,
    description: Description<'a>,
    initial: NodeId,
    sought: NodeId,
}

pub fn verify(
    task: Task,
    source: StatementId,
    verifier: Verifier,
    observer: &mut dyn Observer,
) -> Result<Reachability, Failure> {
    let theory: &CausalTheory = task.theory();
    if let Some(first) = theory.lacking.first() {
        return Err(Failure::Invalid(Box::new(first.clone())));
    }
    let mut description = without_inapplicable_laws(theory.description());
    let nodes = description.nodes.to_mut();
    let budget = Budget::of_steps(task.request.evaluation_steps);
    let sought = theory.sought_states(task.program, source, nodes, &budget).map_err(Failure::Invalid)?;
    let query = theory.query(task.request.query.as_deref())?;
    let initial = query.map_or(Ok(NodeId::TRUE), |query| initial_conditions(task, query, nodes))?;
    let seeking = Seeking { task, description, initial, sought };
    let reachability = match verifier.engine {
        Engine::Search => seeking.search(observer)?,
        Engine::Asp | Engine::Smt => seeking.unroll(verifier, observer)?,
    };
    reachability.try_map(|history| Ok(Plans { shortest: true, ..seeking.witness(history)? }))
}

/// The conjuncts of a `query` that are about the initial state alone, whatever the length.
fn initial_conditions(task: Task, query: &Query, nodes: &mut Nodes) -> Result<NodeId, Failure> {
    let theory: &CausalTheory = task.theory();
    let life = |slot: Slot| theory.constants[slot.variable].kind.life();
    let is_initial = |slot: Slot| life(slot) == Life::Rigid || life(slot) == Life::State && slot.time == 0;
    let mut initial = Vec::new();
    for (condition, stamp, _) in query.split(task.program) {
        let mut conjuncts = |length| {
            let budget = Budget::of_steps(task.request.evaluation_steps);
            let whole = theory.goal(task.program, &condition, length, nodes, &budget).map_err(Failure::Invalid)?;
            let parts = nodes.conjuncts(&whole).iter().copied();
            Ok::<Vec<_>, Failure>(parts.filter(|&part| nodes.all_slots(part).all(is_initial)).collect())
        };
        match stamp {
            Stamp::Number(0) => initial.extend(conjuncts(1)?),
            Stamp::Number(_) | Stamp::Last => {}
            Stamp::Other => {
                let length = query.longest.unwrap_or(LONGEST_SAMPLE).clamp(1, LONGEST_SAMPLE);
                let [shorter, longer] = [conjuncts(length)?, conjuncts(length + 1)?];
                // One that reads no fluent may stem from any time, or from a time that such a plan lacks.
                let reads_state = |&part: &NodeId| nodes.all_slots(part).any(|slot| life(slot) == Life::State);
                initial.extend(shorter.into_iter().filter(|part| longer.contains(part)).filter(reads_state));
            }
        }
    }
    Ok(nodes.all(initial))
}

impl Seeking<'_> {
    fn space(&self, goal: NodeId) -> Result<CausalSpace<'_>, Failure> {
        search::refuse_numeric(self.task.theory())?;
        let completion = self.description.completion(Founding::Definitions).system;
        CausalSpace::new(&self.description, completion, Conditions { initial: self.initial, goal, ..Conditions::NONE })
    }

    fn search(&self, observer: &mut dyn Observer) -> Result<Reachability<History>, Failure> {
        let mut space = self.space(self.sought)?;
        let mut has_start = false;
        space.initial_nodes(&mut |_| {
            has_start = true;
            ControlFlow::Break(())
        })?;
        if !has_start {
            return Ok(Reachability::Unreachable(Proof::NoInitialState));
        }
        let question = Question { length: Length::Shortest(None), limit: 1 };
        let read =
            |space: &CausalSpace, nodes: &[&[u64]], steps: &[_]| (space.history(nodes, steps), steps.len() as u32);
        let on_plan = &mut |observer: &mut dyn Observer, history| {
            if let Ok(witness) = self.witness(history) {
                observer.provisional(&|| witness.clone());
            }
        };
        let strategy = Strategy::of(self.task.request);
        Reachability::searched(plans(space, question, strategy, observer, read, on_plan)?)
    }

    fn unroll(&self, verifier: Verifier, observer: &mut dyn Observer) -> Result<Reachability<History>, Failure> {
        if verifier.engine == Engine::Asp {
            self.task.theory::<CausalTheory>().refuse_numeric()?;
        }
        let mut solver = SystemSolver::new(&self.description, verifier.engine, self.task.request, observer)?;
        // One by one, so that the step case can keep those about rigid constants.
        for &condition in self.description.nodes.conjuncts(&self.initial) {
            solver.system.assert(When::At(0), condition, None);
        }
        let mutexes = || {
            let pairs = self.space(NodeId::TRUE).map(CausalSpace::exclusions).unwrap_or_default();
            pairs.into_iter().map(|pair| pair.map(|atom| (atom.constant, atom.value))).collect()
        };
        verifier.unroll(solver, &[self.sought], &mutexes, self.task.request, observer)
    }

    /// Checks a history against the laws themselves and its two ends, and then names it.
    fn witness(&self, (history, length): History) -> Result<Plans, Failure> {
        replay(self.task, &history, length)?;
        let system = self.description.signature();
        let mut evaluation = Evaluation::new(&system, &history);
        if [evaluation.truth(self.initial, 0), evaluation.truth(self.sought, length)].contains(&Some(false)) {
            return Err(Failure::Unsound("the witness does not lead from an initial state to a sought one".into()));
        }
        Ok(answers::plans(self.task, &system, self.initial, &[history], length, false))
    }
}
