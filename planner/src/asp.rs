//! The engine that runs clingo on the ASP encoding.

use actlang_lang::Program;
use actlang_lang::asp::{self, Horizon, Names};
use actlang_lang::encoding::Selection;
use actlang_lang::theory::{ActionId, Theory, Trajectory};
use clingo::{ClingoError, Control, Part, ShowType, SolveMode, Symbol, TruthValue};
use rustc_hash::FxHashMap;

use crate::{Answer, Failure, Length, Progress, Question};

impl From<ClingoError> for Failure {
    fn from(error: ClingoError) -> Self {
        Self::Clingo(match error {
            ClingoError::InternalError { last, .. } => last.to_owned(),
            other => other.to_string(),
        })
    }
}

pub fn plan(
    program: &Program,
    theory: &Theory,
    question: Question,
    progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Failure> {
    let horizon =
        if let Length::Exactly(length) = question.length { Horizon::Exactly(length) } else { Horizon::Incremental };
    let encoding = asp::encode(program, theory, horizon, Selection::default())?;
    let mut control = clingo::control(vec!["--warn=none".into(), "--models=0".into()])?;
    control.add("base", &[], &encoding.text)?;
    drop(encoding);
    let mut decoder = Decoder::new(theory);
    let base = || Part::new("base", Vec::new());
    let bound = match question.length {
        Length::Exactly(length) => {
            control.ground(&[base()?])?;
            let (_, plans) = solve(control, &mut decoder, length, question.limit)?;
            return Ok(if plans.is_empty() { Answer::NoneWithinBound } else { Answer::Plans(plans) });
        }
        Length::Shortest(bound) => bound.unwrap_or(u32::MAX),
    };
    // As clingo's own incremental mode does.
    for length in 0..=bound {
        progress(Progress { lower_bound: length, states: 0 });
        let time = Symbol::create_number(length as i32);
        let first = if length == 0 { base()? } else { Part::new("step", vec![time])? };
        control.ground(&[first, Part::new("check", vec![time])?])?;
        let query = Symbol::create_function("query", &[time], true)?;
        let atoms = control.symbolic_atoms()?.iter_with_signature(clingo::Signature::new("query", 1, true)?)?;
        let query =
            atoms.into_iter().find(|atom| atom.symbol().is_ok_and(|symbol| symbol == query)).map(|atom| atom.literal());
        // clingo grounds nothing more once the program is contradictory, and then so is every longer one.
        let Some(query) = query.transpose()?.filter(|_| !control.is_conflicting()) else {
            return Ok(Answer::Unsolvable);
        };
        control.assign_external(query, TruthValue::True)?;
        let plans;
        (control, plans) = solve(control, &mut decoder, length, question.limit)?;
        if !plans.is_empty() {
            return Ok(Answer::Plans(plans));
        }
        control.release_external(query)?;
    }
    Ok(Answer::NoneWithinBound)
}

fn solve(
    control: Control,
    decoder: &mut Decoder,
    length: u32,
    limit: usize,
) -> Result<(Control, Vec<Trajectory>), Failure> {
    let mut handle = control.solve(SolveMode::YIELD, &[])?;
    let mut plans = Vec::new();
    while plans.len() < limit {
        handle.resume()?;
        let Some(model) = handle.model()? else { break };
        plans.push(decoder.trajectory(&model.symbols(ShowType::SHOWN)?, length as usize)?);
    }
    Ok((handle.close()?, plans))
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
    /// A negative literal, which says what is assumed anyway.
    False,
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
                    .ok_or_else(|| Failure::Clingo(format!("its answer has the unknown atom {symbol}")))?,
            };
            self.known.insert(symbol, atom);
            match atom {
                Atom::Occurs { step, action } => plan.actions[step] = action,
                Atom::Value { state, fluent, value } => plan.states[state][fluent] = value,
                Atom::False => {}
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
            ("holds", None) if subject.starts_with("neg(") => Atom::False,
            ("val", Some(&fluent)) => {
                Atom::Value { state: time, fluent, value: arguments.get(1)?.number().ok()?.into() }
            }
            _ => return None,
        })
    }
}
