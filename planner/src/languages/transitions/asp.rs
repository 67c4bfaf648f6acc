//! The engine that runs clingo on the ASP encoding.

use actlang_lang::Program;
use actlang_lang::encoding::Selection;
use actlang_lang::targets::asp::Horizon;
use actlang_lang::targets::asp::transitions::{self as asp, Names};
use actlang_lang::theories::transitions::{ActionId, Theory, Trajectory};
use rustc_hash::FxHashMap;

use crate::base::{Answer, Failure, Length, Observer, Question};
use crate::bounded::{BoundedSolver, first_plans};
use crate::solvers::clingo::{Clingo, Symbol};

pub fn plan(
    program: &Program,
    theory: &Theory,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer, Failure> {
    let encode = |horizon| asp::encode(program, theory, horizon, Selection::default()).map(|encoding| encoding.text);
    let clingo = match question.length {
        Length::Exactly(length) => Clingo::grounded(&encode(Horizon::Exactly(length))?, &[])?,
        Length::Shortest(_) => Clingo::new(&encode(Horizon::Incremental)?, &[])?,
    };
    let mut solver = AspSolver { clingo, decoder: Decoder::new(theory), question };
    first_plans(&mut solver, question.length.into(), observer)
}

struct AspSolver {
    clingo: Clingo,
    decoder: Decoder,
    question: Question,
}

impl BoundedSolver for AspSolver {
    type Plan = Trajectory;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        match self.question.length {
            // That encoding is ground whole from the start.
            Length::Exactly(_) => Ok(true),
            Length::Shortest(_) => self.clingo.extend_to(length),
        }
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Trajectory>, Failure> {
        self.clingo.models(self.question.limit, |symbols| self.decoder.trajectory(symbols, length as usize))
    }
}

/// What an atom of an answer set says of the trajectory.
#[derive(Clone, Copy)]
enum Atom {
    Occurs {
        step: usize,
        action: ActionId,
    },
    Value {
        state: usize,
        fluent: usize,
        value: i64,
    },
    /// It says nothing new of the trajectory.
    Other,
}

/// Reads answer sets as trajectories.
struct Decoder {
    fluents: FxHashMap<String, usize>,
    actions: FxHashMap<String, ActionId>,
    /// Plans share most of their atoms, and reading one goes through its text.
    known: FxHashMap<Symbol, Atom>,
}

impl Decoder {
    fn new(theory: &Theory) -> Self {
        let Names { fluents, actions, .. } = Names::new(theory);
        Self {
            fluents: fluents.into_iter().zip(0..).collect(),
            actions: actions.into_iter().zip(theory.action_ids()).collect(),
            known: FxHashMap::default(),
        }
    }

    fn trajectory(&mut self, symbols: &[Symbol], length: usize) -> Result<Trajectory, Failure> {
        let mut plan =
            Trajectory { states: vec![vec![0; self.fluents.len()]; length + 1], actions: vec![ActionId(0); length] };
        for &symbol in symbols {
            let atom = match self.known.get(&symbol) {
                Some(&atom) => atom,
                None => self
                    .atom(symbol)
                    .ok_or_else(|| Failure::Solver(format!("clingo's answer has the unknown atom {symbol}")))?,
            };
            self.known.insert(symbol, atom);
            match atom {
                Atom::Occurs { step, action } => plan.actions[step] = action,
                Atom::Value { state, fluent, value } => plan.states[state][fluent] = value,
                Atom::Other => {}
            }
        }
        Ok(plan)
    }

    fn atom(&self, symbol: Symbol) -> Option<Atom> {
        let arguments = symbol.arguments().ok()?;
        let subject = arguments.first()?.to_string();
        let time = usize::try_from(arguments.last()?.number().ok()?).ok()?;
        Some(match (symbol.name().ok()?, self.fluents.get(&subject)) {
            ("occ" | "occurs", _) => Atom::Occurs { step: time, action: *self.actions.get(&subject)? },
            ("holds", Some(&fluent)) => Atom::Value { state: time, fluent, value: 1 },
            ("holds", None) if subject.starts_with("neg(") || subject.starts_with("possible'(") => Atom::Other,
            ("val", Some(&fluent)) => {
                Atom::Value { state: time, fluent, value: arguments.get(1)?.number().ok()?.into() }
            }
            _ => return None,
        })
    }
}
