//! PDDL. The search takes the ground task, and clingo and Z3 the causal laws that it lowers to.

mod bounded;
mod debug;
mod plans;
mod verification;

use actlang_lang::StatementId;
use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::operators::{GroundTask, LiftedTask};

use super::Backend;
use crate::base::costs::{Cheapest, CostObserver, Costs, refusal_of_smt};
use crate::base::{Answer, Engine, Failure, Found, Length, Observer, Plans, Question, Request, Solution, Task};
use crate::bounded::verification::{Reachability, Verifier};
use crate::debug::Debugging;
use crate::search::Strategy;
use crate::spaces::operators::Transitions;
use plans::{Planner, Route};

pub(crate) const BACKEND: &dyn Backend = &Pddl;

struct Pddl;

impl Backend for Pddl {
    fn engines(&self, _: Task) -> Vec<Engine> {
        vec![Engine::Search]
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        if task.request.inquiry != Inquiry::Plan {
            return Err(Refusal::new("a PDDL task has plans, not models or queries; use `actlang plan`").into());
        }
        let theory: &PddlTheory = task.theory();
        let ground = theory.ground()?;
        let planner = Planner { lifted: &theory.lifted, transitions: &Transitions::new(&theory.lifted, ground) };
        let question = Question { length: Length::asked(task.request, None), limit: task.request.limit };
        let costs = minimised_costs(task.request, &theory.lifted, ground)?;
        let observer: &mut dyn Observer =
            if costs.is_some() { &mut CostObserver { observer, length: question.length } } else { observer };
        let unequal_costs = costs.as_ref().filter(|costs| !costs.are_equal());
        let Cheapest { answer, doubt } = match (engine, unequal_costs) {
            _ if ground.goals.iter().any(|&(goal, _)| ground.is_never(&theory.lifted, goal)) => {
                Answer::Unsolvable.into()
            }
            (Engine::Search, _) => {
                let goals = ground.goals.iter().map(|&(goal, _)| goal).collect();
                let start = planner.transitions.initial.clone();
                let route = Route { start, goals, is_by_cost: unequal_costs.is_some() };
                planner.search(route, question, Strategy::of(task.request), observer)?.into()
            }
            (Engine::Asp | Engine::Smt, None) => bounded::plan(task, engine, question, observer)?.into(),
            (Engine::Asp, Some(costs)) => bounded::cheapest(theory, planner, costs, question, observer)?,
            (Engine::Smt, Some(_)) => return Err(refusal_of_smt().into()),
        };
        Ok(match (answer, question.length) {
            (Answer::Plans(plans), length) if let Some(costs) = costs => {
                costs.solution(planner.checked(&plans)?, costs.of(plans[0].iter().copied()), length, doubt)
            }
            (Answer::Plans(plans), length) => {
                let shortest = matches!(length, Length::Shortest(_));
                Found::Plans(Plans { shortest, ..planner.checked(&plans)? }).into()
            }
            (Answer::Unsolvable, _) => Solution::unsolvable(),
            (Answer::NoneWithinBound, length) => Solution::none_within(length),
        })
    }

    fn verify(
        &self,
        task: Task,
        source: StatementId,
        verifier: Verifier,
        observer: &mut dyn Observer,
    ) -> Result<Reachability, Failure> {
        verification::verify(task, source, verifier, observer)
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }
}

/// Nothing if the plan wanted is a shortest one.
fn minimised_costs(request: &Request, lifted: &LiftedTask, ground: &GroundTask) -> Result<Option<Costs>, Failure> {
    let has_metric = lifted.initial_cost.is_some();
    if !request.minimises_cost(has_metric) {
        return Ok(None);
    }
    // To count steps would pass over costs that the user can see in the domain.
    if !has_metric && lifted.actions.iter().any(|action| !action.costs.is_empty()) {
        return Err(Failure::invalid_option(
            "the costs of the actions count only in a problem with a metric; add `(:metric minimize (total-cost))`",
        ));
    }
    Ok(has_metric.then(|| Costs { by_action: ground.operators.iter().map(|operator| operator.cost).collect() }))
}
