//! Runs one goal of an agent program, from a fresh start.

use super::kernel::{Knowledge, LIBRARY, Step, Store};
use crate::base::budget::Budget;
use crate::base::source::{FileId, Span};
use crate::prolog::extension::{Cell, Evaluation, Heap, ImpureProgram};
use crate::prolog::{Fault, Stop};
use crate::syntax::{Program, Term};

const MOST_CONSTRAINTS_SHOWN: usize = 20;

pub struct Agent<'a> {
    pub program: &'a Program,
    /// The predicates whose clauses may change.
    pub dynamic: Vec<(&'a str, usize)>,
    /// By these a list is known for a state, even if nothing constrains it.
    pub fluents: Vec<(&'a str, usize)>,
}

#[derive(Debug)]
pub struct Run {
    /// The first solution, if there is one.
    pub result: Result<Option<Answer>, Stop>,
    pub output: String,
    pub output_is_cut_short: bool,
    /// The actions performed, also on branches that failed later.
    pub steps: Vec<Step>,
    /// The predicates, as `name/arity`, whose calls failed as nothing defines them.
    pub undefined: Vec<(String, Option<Span>)>,
    /// The last action that `perform` did not take.
    pub refused: Option<String>,
    pub has_drawn_random_numbers: bool,
}

#[derive(Debug, Default)]
pub struct Answer {
    /// Of the goal's variables that have a value and do not start with `_`.
    pub bindings: Vec<(String, Binding)>,
    /// The values and domains of the variables in them and in the actions, and the constraints that are still undecided.
    pub constraints: Vec<String>,
}

#[derive(Debug)]
pub struct Binding {
    pub text: String,
    /// If the value is a state.
    pub knowledge: Option<Knowledge>,
}

impl Agent<'_> {
    /// `file` is the one that `goal` is written in, if any.
    pub fn run(&self, goal: &Term, file: Option<FileId>, budget: &Budget) -> Run {
        let program = ImpureProgram { program: self.program, dynamic: &self.dynamic, library: &LIBRARY };
        let outcome = program.run::<Store, _>(goal, file, budget, |heap, values| self.answer(heap, values));
        Run {
            result: match outcome.result {
                Err(Stop { fault: Fault::Halted, .. }) => Ok(Some(Answer::default())),
                result => result,
            },
            output: outcome.output,
            output_is_cut_short: outcome.output_is_cut_short,
            steps: outcome.solver.steps,
            undefined: outcome.undefined,
            refused: outcome.solver.refused,
            has_drawn_random_numbers: outcome.has_drawn_random_numbers,
        }
    }

    fn answer(&self, heap: &mut Heap, values: &[(&str, Cell)]) -> Evaluation<Answer> {
        let mut names = heap.query_names();
        let mut bindings = Vec::new();
        for &(name, value) in values {
            let (listed, end) = heap.items(value)?;
            let is_fluent =
                |&item: &Cell| heap.signature(item).is_some_and(|signature| self.fluents.contains(&signature));
            let is_list = matches!(end, Cell::NIL | Cell::Reference(_));
            let is_state = heap.is_tail(end) || (is_list && !listed.is_empty() && listed.iter().all(is_fluent));
            let knowledge = is_state.then(|| heap.knowledge(value, &mut names)).transpose()?;
            let text = heap.text(value, true, &mut names)?;
            if is_state || text != name {
                bindings.push((name.to_owned(), Binding { text, knowledge }));
            }
        }
        // The actions were written down as they happened, and their variables may have got values since.
        let mut constraints = Vec::new();
        for (address, name) in heap.kept_names().into_iter().rev().take(MOST_CONSTRAINTS_SHOWN).rev() {
            let value = heap.text(Cell::Reference(address), true, &mut names)?;
            constraints.extend((value != name).then(|| format!("{name} = {value}")));
        }
        constraints.extend(heap.residue(&mut names, MOST_CONSTRAINTS_SHOWN)?);
        Ok(Answer { bindings, constraints })
    }
}
