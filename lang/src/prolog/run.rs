//! Runs one goal of an agent program, with constraints and side effects, from a fresh start.

use itertools::Itertools;

use super::constraints::Knowledge;
use super::database::{Database, Target, Written};
use super::effects::Step;
use super::fault::{Evaluation, Fault};
use super::heap::{Cell, Heap};
use super::machine::{Machine, Stop};
use super::quoted;
use super::terms::Terms;
use crate::base::budget::Budget;
use crate::base::source::{FileId, Span};
use crate::syntax::{self, Program};

const QUERY: &str = "$query";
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
    pub fn run(&self, goal: &syntax::Term, file: Option<FileId>, budget: &Budget) -> Run {
        let is_shown = |term: &&syntax::Term| term.as_variable().is_some_and(|name| !name.starts_with('_'));
        let variables = goal.descendants().filter(is_shown).unique_by(|term| term.as_variable()).collect_vec();
        let head = syntax::Term::apply(QUERY, variables.iter().copied().cloned().collect(), goal.range);
        let query = Written { head: &head, body: Some(goal), tag: 0, file, is_users: true };
        let clauses =
            self.program.statements().filter_map(|(id, file, clause)| Written::of(clause, id.0 as usize, Some(file)));
        let mut terms = Terms::default();
        let mut database = Database::for_agent(&mut terms, std::iter::once(query).chain(clauses), &self.dynamic);
        database.operators = self.program.operators.clone();
        let mut machine = Machine::new(&database, &mut terms, budget);
        let Heap { effects, terms, shown, .. } = &mut machine.heap;
        shown.query = variables.iter().filter_map(|variable| variable.as_variable()).map(str::to_owned).collect();
        for (&predicate, target) in &database.user {
            match target {
                Target::Dynamic(_) => effects.clauses.declare(predicate),
                _ => _ = effects.fixed.insert(predicate),
            }
        }
        database.dynamic_clauses.iter().for_each(|&clause| effects.clauses.add(terms, clause, true));
        let result = match machine.solve_once(QUERY, variables.len()) {
            Ok(Some(values)) => {
                let named = variables.iter().filter_map(|variable| variable.as_variable()).zip(values).collect_vec();
                self.answer(&mut machine.heap, &named).map(Some).map_err(|fault| Stop {
                    fault: *fault,
                    tag: 0,
                    goal: None,
                })
            }
            Ok(None) => Ok(None),
            Err(Stop { fault: Fault::Halted, .. }) => Ok(Some(Answer::default())),
            Err(stop) => Err(stop),
        };
        let Heap { effects, terms, .. } = machine.heap;
        let undefined = effects.undefined.iter();
        Run {
            result,
            refused: effects.refused.clone(),
            undefined: undefined
                .map(|(&(name, arity), &at)| (format!("{}/{arity}", quoted(terms.name(name))), at))
                .collect(),
            output: effects.output.text,
            output_is_cut_short: effects.output.is_cut_short,
            steps: effects.steps,
            has_drawn_random_numbers: effects.has_drawn,
        }
    }

    fn answer(&self, heap: &mut Heap, values: &[(&str, Cell)]) -> Evaluation<Answer> {
        let (mut names, mut bindings) = (heap.query_names(), Vec::new());
        for &(name, value) in values {
            let (listed, end) = heap.items(value)?;
            let is_fluent = |&item: &Cell| heap.signature(item).is_some_and(|own| self.fluents.contains(&own));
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
        for (address, name) in heap.shown.in_actions().into_iter().rev().take(MOST_CONSTRAINTS_SHOWN).rev() {
            let value = heap.text(Cell::Reference(address), true, &mut names)?;
            constraints.extend((value != name).then(|| format!("{name} = {value}")));
        }
        constraints.extend(heap.residue(&mut names, MOST_CONSTRAINTS_SHOWN)?);
        Ok(Answer { bindings, constraints })
    }
}
