//! clingo and Z3 on the completion of the causal laws, one length after another.

use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::formulas::Reading;
use actlang_lang::theories::operators::GroundTask;

use super::plans::Steps;
use crate::base::{Answer, Engine, Failure, Observer, Question, Task};
use crate::bounded::{BoundedSolver, SystemSolver, first_plans};

struct Planner<'a> {
    task: &'a GroundTask,
    solver: SystemSolver,
    limit: usize,
}

pub fn plan(task: Task, engine: Engine, question: Question, observer: &mut dyn Observer) -> Result<Answer<Steps>, Failure> {
    let theory: &PddlTheory = task.theory();
    let solver = SystemSolver::new(&theory.lowered()?.description, engine, task.request, observer)?;
    first_plans(&mut Planner { task: theory.ground()?, solver, limit: question.limit }, question.length.into(), observer)
}

impl BoundedSolver for Planner<'_> {
    type Plan = Steps;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.solver.extend_to(length)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Steps>, Failure> {
        let goal = self.task.goal_at(&mut self.solver.system.nodes, length);
        let histories = self.solver.histories(goal, length, self.limit)?;
        let first = self.task.atoms.len();
        let steps = |history: &Vec<Vec<Reading>>| {
            let done = |time: usize| (0..self.task.operators.len()).find(|operator| history[first + operator][time] == Reading::Position(1));
            (0..length as usize).map(done).collect::<Option<Steps>>().ok_or_else(|| Failure::Unsound("a step has no action".into()))
        };
        histories.iter().map(steps).collect()
    }
}
