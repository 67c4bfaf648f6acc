//! clingo and Z3 on the completion of the causal laws, one length after another.

use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::causal::Founding;
use actlang_lang::theories::formulas::{Reading, System, Valuation};
use actlang_lang::theories::operators::GroundTask;
use actlang_lang::theories::transitions::{ActionId, Trajectory};
use clingo::{Backend, SolverLiteral};
use itertools::Itertools;

use super::plans::{Planner, Steps};
use crate::base::costs::{Cheapest, Costs};
use crate::base::{Answer, Engine, Failure, Observer, Question, Task};
use crate::bounded::{
    BoundedSolver, CostQuestion, Ending, Past, SystemSolver, Unrolled, ValueAtoms, cheapest_plans, first_plans,
};
use crate::solvers::unrolling::Unrolling;

pub fn plan(
    task: Task,
    engine: Engine,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer<Steps>, Failure> {
    let theory: &PddlTheory = task.theory();
    let solver = SystemSolver::new(&theory.lowered()?.description, engine, task.request, observer)?;
    first_plans(
        &mut LengthSolver { task: theory.ground()?, solver, limit: question.limit },
        question.length.into(),
        observer,
    )
}

/// A cheapest plan by clingo, as Z3 is not asked for one.
pub fn cheapest(
    theory: &PddlTheory,
    planner: Planner,
    costs: &Costs,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Cheapest<Steps>, Failure> {
    let start = |_| {
        let system = theory.lowered()?.description.completion(Founding::Definitions).system;
        Ok(CostSolver { task: theory.ground()?, system, unrolling: Unrolling::new()?, length: 0 })
    };
    let operators = |plan: &Trajectory| plan.actions.iter().map(|action| action.index()).collect_vec();
    let on_plan = &mut |observer: &mut dyn Observer, plan: &Trajectory| {
        if question.limit == 1
            && let Ok(plans) = planner.checked(&[operators(plan)])
        {
            observer.provisional(&|| plans.clone());
        }
    };
    let question = CostQuestion { question, costs, past: Past::LAST_STATE };
    let Cheapest { answer, doubt } = cheapest_plans(start, question, observer, on_plan)?;
    Ok(Cheapest { answer: answer.map(|plan| operators(&plan)), doubt })
}

/// The variables of a history are the atoms, and then the operators.
pub fn steps(task: &GroundTask, history: &Valuation, length: u32) -> Result<Steps, Failure> {
    let operators = &history[task.atoms.len()..][..task.operators.len()];
    let done = |time: usize| operators.iter().position(|operator| operator[time] == Reading::Position(1));
    (0..length as usize).map(done).collect::<Option<_>>().ok_or_else(|| Failure::Unsound("a step has no action".into()))
}

struct LengthSolver<'a> {
    task: &'a GroundTask,
    solver: SystemSolver,
    limit: usize,
}

impl BoundedSolver for LengthSolver<'_> {
    type Plan = Steps;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.solver.extend_to(length)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Steps>, Failure> {
        let goal = self.task.goal_at(&mut self.solver.system.nodes, length);
        let histories = self.solver.histories(goal, length, self.limit)?;
        histories.iter().map(|history| steps(self.task, history, length)).collect()
    }
}

struct CostSolver<'a> {
    task: &'a GroundTask,
    system: System,
    unrolling: Unrolling,
    /// The number of steps that have been unrolled.
    length: u32,
}

impl CostSolver<'_> {
    fn trajectory(&self, history: &Valuation) -> Result<Trajectory, Failure> {
        let atoms = &history[..self.task.atoms.len()];
        let state = |time: usize| atoms.iter().map(|atom| i64::from(atom[time] == Reading::Position(1))).collect();
        let operators = steps(self.task, history, self.length)?;
        Ok(Trajectory {
            states: (0..=self.length as usize).map(state).collect(),
            actions: operators.into_iter().map(|operator| ActionId(operator as u32)).collect(),
        })
    }
}

impl Unrolled for CostSolver<'_> {
    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.length = length;
        self.unrolling.extend_to(&self.system, length)
    }

    fn backend(&mut self) -> Result<Backend<'_>, Failure> {
        Ok(self.unrolling.rules(&self.system)?.backend)
    }

    fn occurrences(&mut self, step: u32) -> Result<Vec<(usize, SolverLiteral)>, Failure> {
        let is_done = |operator| self.unrolling.atom(self.task.atoms.len() + operator, step as usize, 1);
        Ok((0..self.task.operators.len()).map(is_done).enumerate().collect())
    }

    fn values(&mut self, state: u32) -> Result<ValueAtoms, Failure> {
        let values = (0..self.task.atoms.len()).cartesian_product(0..2);
        Ok(values
            .map(|(atom, value)| ((atom, value as i64), self.unrolling.atom(atom, state as usize, value)))
            .collect())
    }

    fn trajectories(
        &mut self,
        ending: Ending,
        assumptions: &[SolverLiteral],
        limit: usize,
    ) -> Result<Vec<Trajectory>, Failure> {
        let mut assumptions = assumptions.to_vec();
        if ending == Ending::AtGoal {
            let goal = self.task.goal_at(&mut self.system.nodes, self.length);
            assumptions.push(self.unrolling.rules(&self.system)?.literal(goal, 0)?);
        }
        self.unrolling.assuming(&assumptions, limit)?.iter().map(|history| self.trajectory(history)).collect()
    }
}
