//! Runs one goal of an impure program, with constraints and side effects, from a fresh start.

use itertools::Itertools;

use super::constraints::Solver;
use super::database::{Database, Target, Written};
use super::fault::Evaluation;
use super::heap::{Cell, Heap};
use super::library::ImpureLibrary;
use super::machine::{Machine, Stop};
use super::quoted;
use super::terms::Terms;
use crate::base::budget::Budget;
use crate::base::source::{FileId, Span};
use crate::syntax::{self, Program};

const QUERY: &str = "$query";

pub struct ImpureProgram<'a> {
    pub program: &'a Program,
    /// The predicates whose clauses may change.
    pub dynamic: &'a [(&'a str, usize)],
    pub library: &'static ImpureLibrary,
}

pub struct Outcome<S, A> {
    /// The first solution, if there is one.
    pub result: Result<Option<A>, Stop>,
    /// As the run has left it.
    pub solver: S,
    pub output: String,
    pub output_is_cut_short: bool,
    /// The predicates, as `name/arity`, whose calls failed as nothing defines them.
    pub undefined: Vec<(String, Option<Span>)>,
    pub has_drawn_random_numbers: bool,
}

impl ImpureProgram<'_> {
    /// `file` is the one that `goal` is written in, if any, and `S` is the solver that the library's predicates use.
    /// `read_answer` gets the names and values of the goal's variables, but for those that start with `_`.
    pub fn run<S: Solver + Default, A>(
        &self,
        goal: &syntax::Term,
        file: Option<FileId>,
        budget: &Budget,
        read_answer: impl FnOnce(&mut Heap, &[(&str, Cell)]) -> Evaluation<A>,
    ) -> Outcome<S, A> {
        let is_shown = |term: &&syntax::Term| term.as_variable().is_some_and(|name| !name.starts_with('_'));
        let variables = goal.descendants().filter(is_shown).unique_by(|term| term.as_variable()).collect_vec();
        let names = variables.iter().filter_map(|variable| variable.as_variable()).collect_vec();
        let head = syntax::Term::apply(QUERY, variables.into_iter().cloned().collect(), goal.range);
        let mut terms = Terms::default();
        let database =
            self.compile(&mut terms, Written { head: &head, body: Some(goal), tag: 0, file, is_users: true });

        let mut machine = Machine::new(&database, &mut terms, budget);
        machine.heap.constraints.attach(S::default());
        machine.heap.shown.query = names.iter().map(|&name| name.to_owned()).collect();
        self.declare_predicates(&database, &mut machine.heap);
        let result = machine.solve_once(QUERY, names.len()).and_then(|solution| {
            let answer =
                solution.map(|values| read_answer(&mut machine.heap, &names.into_iter().zip(values).collect_vec()));
            answer.transpose().map_err(|fault| Stop { fault: *fault, tag: 0, goal: None })
        });

        let calls = machine.undefined_calls().into_iter();
        let undefined = calls.map(|call| (format!("{}/{}", quoted(&call.name), call.arity), call.goal)).collect();
        let Heap { effects, constraints, .. } = machine.heap;
        Outcome {
            result,
            solver: constraints.into_solver(),
            output: effects.output.text,
            output_is_cut_short: effects.output.is_cut_short,
            undefined,
            has_drawn_random_numbers: effects.has_drawn,
        }
    }

    fn compile(&self, terms: &mut Terms, query: Written) -> Database {
        let clauses =
            self.program.statements().filter_map(|(id, file, clause)| Written::of(clause, id.0 as usize, Some(file)));
        let mut database = Database::impure(terms, self.library, std::iter::once(query).chain(clauses), self.dynamic);
        database.operators = self.program.operators.clone();
        database
    }

    /// Tells `assert/1` and its like which predicates they may change, and gives those their first clauses.
    fn declare_predicates(&self, database: &Database, heap: &mut Heap) {
        let Heap { effects, terms, .. } = heap;
        effects.provided = Some(self.library.predicates());
        for (&predicate, target) in &database.user {
            match target {
                Target::Dynamic(_) => effects.clauses.declare(predicate),
                _ => _ = effects.fixed.insert(predicate),
            }
        }
        database.dynamic_clauses.iter().for_each(|&clause| effects.clauses.add(terms, clause, true));
    }
}
