//! What an engine has found, checked against the laws and the query.

use actlang_lang::Budget;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::theories::causal::{Fault, Violation};
use actlang_lang::theories::formulas::{Evaluation, NodeId, System, Valuation};

use super::answers;
use crate::base::{Failure, Plans, Task};

pub struct Histories {
    /// One at least.
    pub all: Vec<Valuation>,
    pub length: u32,
    /// What the query says of that length, to be read at state 0.
    goal: NodeId,
    /// The theory's constants and formulas, and the goal. It asserts nothing.
    pub system: System,
}

impl Histories {
    pub fn replayed(task: Task, query: Option<&Query>, all: Vec<Valuation>, length: u32) -> Result<Self, Failure> {
        let theory: &CausalTheory = task.theory();
        let mut system = theory.description().signature();
        let budget = Budget::of_steps(task.request.evaluation_steps);
        let goal = query.map(|query| theory.goal(task.program, query, length, &mut system.nodes, &budget));
        let goal = goal.transpose().map_err(Failure::Invalid)?.unwrap_or(NodeId::TRUE);
        for history in &all {
            replay(task, history, length)?;
            if Evaluation::new(&system, history).truth(goal, 0) == Some(false) {
                return Err(Failure::Unsound("the query does not hold".to_owned()));
            }
        }
        Ok(Self { all, length, goal, system })
    }

    pub fn plans(&self, task: Task, shortest: bool) -> Plans {
        answers::plans(task, &self.system, self.goal, &self.all, self.length, shortest)
    }
}

/// Checks what a solver found against the laws themselves.
pub fn replay(task: Task, history: &Valuation, length: u32) -> Result<(), Failure> {
    let theory: &CausalTheory = task.theory();
    theory.description().replay(history, length).map_err(|Violation { state, fault }| {
        let what = match fault {
            Fault::Broken(law) => format!("{} fails", task.program.place(task.program.span(law))),
            Fault::Uncaused(constant) => format!("the value of `{}` has no cause", theory.constants[constant].name),
        };
        Failure::Unsound(format!("in state {state}, {what}"))
    })
}
