//! PDDL. The search takes the ground task, and clingo and Z3 the causal laws that it lowers to.

mod bounded;
mod debug;
mod plans;

use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::languages::pddl::PddlTheory;

use super::Backend;
use crate::base::{Answer, Engine, Failure, Found, Length, Observer, Plans, Question, Solution, Task};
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
        let is_by_cost =
            engine == Engine::Search && theory.lifted.initial_cost.is_some() && task.request.minimises_cost(true);
        let is_cheapest = is_by_cost && question.length == Length::Shortest(None);
        let answer = match engine {
            _ if ground.goals.iter().any(|&(goal, _)| ground.is_never(&theory.lifted, goal)) => Answer::Unsolvable,
            Engine::Search => {
                let goals = ground.goals.iter().map(|&(goal, _)| goal).collect();
                let route = Route { start: planner.transitions.initial.clone(), goals, is_by_cost };
                planner.search(route, question, Strategy::of(task.request), observer)?
            }
            Engine::Asp | Engine::Smt => bounded::plan(task, engine, question, observer)?,
        };
        Ok(match (answer, question.length) {
            (Answer::Plans(plans), length) => {
                let shortest = !is_by_cost && matches!(length, Length::Shortest(_));
                let named = Plans { shortest, is_cheapest, ..planner.checked(&plans)? };
                Found::Plans(named).into()
            }
            (Answer::Unsolvable, _) => Solution::from(Found::Unsolvable).saying("there is no plan of any length"),
            (Answer::NoneWithinBound, length) => {
                Solution::from(Found::NoneWithinBound).saying(format!("there is no plan of {length}"))
            }
        })
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }
}
