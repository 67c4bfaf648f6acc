//! The engine that runs clingo on the ASP encoding.

use actlang_lang::Program;
use actlang_lang::asp::{self, Horizon, Names};
use actlang_lang::encoding::Selection;
use actlang_lang::theory::{ActionId, Theory, Trajectory};
use rustc_hash::FxHashMap;

use super::{Answer, Length, Question};
use crate::base::{Failure, Observer, Progress};
use crate::solvers::clingo::{Clingo, Symbol};

pub fn plan(
    program: &Program,
    theory: &Theory,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer, Failure> {
    let encode = |horizon| asp::encode(program, theory, horizon, Selection::default()).map(|encoding| encoding.text);
    let mut decoder = Decoder::new(theory);
    let mut solve = |clingo: &mut Clingo, length: u32| {
        let plans = clingo.models(question.limit, |symbols| decoder.trajectory(symbols, length as usize))?;
        Ok::<_, Failure>((!plans.is_empty()).then_some(Answer::Plans(plans)))
    };
    let bound = match question.length {
        Length::Exactly(length) => {
            let mut clingo = Clingo::grounded(&encode(Horizon::Exactly(length))?, &[])?;
            return Ok(solve(&mut clingo, length)?.unwrap_or(Answer::NoneWithinBound));
        }
        Length::Shortest(bound) => bound.unwrap_or(u32::MAX),
    };
    let mut clingo = Clingo::new(&encode(Horizon::Incremental)?, &[])?;
    for length in 0..=bound {
        observer.progress(Progress { lower_bound: length, states: 0 });
        if !clingo.extend_to(length)? {
            return Ok(Answer::Unsolvable);
        }
        if length >= observer.lower_bound()
            && let Some(answer) = solve(&mut clingo, length)?
        {
            return Ok(answer);
        }
    }
    Ok(Answer::NoneWithinBound)
}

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

struct Decoder {
    fluents: FxHashMap<String, usize>,
    actions: FxHashMap<String, ActionId>,
    known: FxHashMap<Symbol, Atom>,
}

impl Decoder {
    fn new(theory: &Theory) -> Self {
        let Names { fluents, actions, .. } = Names::new(theory);
        let (fluents, actions) =
            (fluents.into_iter().zip(0..).collect(), actions.into_iter().zip(theory.action_ids()).collect());
        Self { fluents, actions, known: FxHashMap::default() }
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
        let (subject, time) = (arguments.first()?.to_string(), usize::try_from(arguments.last()?.number().ok()?).ok()?);
        Some(match (symbol.name().ok()?, self.fluents.get(&subject)) {
            ("occ", _) => Atom::Occurs { step: time, action: *self.actions.get(&subject)? },
            ("holds", Some(&fluent)) => Atom::Value { state: time, fluent, value: 1 },
            ("holds", None) if subject.starts_with("neg(") || subject.starts_with("possible'(") => Atom::Other,
            ("val", Some(&fluent)) => {
                Atom::Value { state: time, fluent, value: arguments.get(1)?.number().ok()?.into() }
            }
            _ => return None,
        })
    }
}
