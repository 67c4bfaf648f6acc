//! `always`, `never` and `possible`: the plans of the task that has the sought states for its goal.

use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::operators::{GroundTask, LiftedTask};
use actlang_lang::{Budget, StatementId};
use itertools::Itertools;

use super::bounded;
use super::plans::{Planner, Route};
use crate::base::{Engine, Failure, Length, Observer, Plans, Question, Task};
use crate::bounded::SystemSolver;
use crate::bounded::verification::{Reachability, Verifier};
use crate::search::{Strategy, exclusions};
use crate::spaces::operators::{OperatorSpace, Transitions};

pub fn verify(
    task: Task,
    source: StatementId,
    verifier: Verifier,
    observer: &mut dyn Observer,
) -> Result<Reachability, Failure> {
    let theory: &PddlTheory = task.theory();
    // It refuses a domain without a problem.
    theory.ground()?;
    let sought = theory.sought_states(task.program, source).map_err(Failure::Invalid)?;
    let lifted = &LiftedTask { goal: Some(sought), ..theory.lifted.clone() };
    let ground = &GroundTask::new(lifted, &Budget::of_steps(task.request.evaluation_steps))
        .map_err(|_| Failure::Solver("the formula has too many instances to ground".into()))?;
    let planner = Planner { lifted, transitions: &Transitions::new(lifted, ground) };
    let goals = ground.goals.iter().map(|&(goal, _)| goal).collect_vec();
    let start = planner.transitions.initial.clone();

    let reachability = if verifier.engine == Engine::Search {
        let question = Question { length: Length::Shortest(None), limit: 1 };
        let route = Route { start, goals, is_by_cost: false };
        Reachability::searched(planner.search(route, question, Strategy::of(task.request), observer)?)?
    } else {
        let solver = SystemSolver::new(&ground.lowered(lifted).description, verifier.engine, task.request, observer)?;
        let mutexes = || {
            let pairs = exclusions(&mut OperatorSpace::new(planner.transitions, start.clone(), Vec::new(), false));
            pairs.into_iter().map(|pair| pair.map(|atom| (atom, 1))).collect()
        };
        let reachability = verifier.unroll(solver, &goals, &mutexes, task.request, observer)?;
        reachability.try_map(|(history, length)| bounded::steps(ground, &history, length))?
    };
    reachability.try_map(|steps| Ok(Plans { shortest: true, ..planner.checked(&[steps])? }))
}
