//! The engine that runs clingo on the ASP encoding.

use actlang_lang::Program;
use actlang_lang::encoding::Selection;
use actlang_lang::targets::asp::Horizon;
use actlang_lang::targets::asp::transitions::{self as asp, Names};
use actlang_lang::theories::transitions::{ActionId, Dialect, Theory, Trajectory};
use clingo::{Backend, ShowType, Signature, SolverLiteral, TruthValue};
use rustc_hash::FxHashMap;

use super::past;
use crate::base::costs::{Cheapest, Costs};
use crate::base::{Answer, Failure, Length, Observer, Question};
use crate::bounded::{BoundedSolver, CostQuestion, Ending, Unrolled, ValueAtoms, cheapest_plans, define, first_plans};
use crate::solvers::clingo::{Clingo, Symbol};

pub fn plan(
    program: &Program,
    theory: &Theory,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer, Failure> {
    first_plans(&mut AspSolver::new(program, theory, question)?, question.length.into(), observer)
}

pub fn cheapest(
    program: &Program,
    theory: &Theory,
    costs: &Costs,
    question: Question,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, &Trajectory),
) -> Result<Cheapest<Trajectory>, Failure> {
    let start = |length| AspSolver::new(program, theory, Question { length, ..question });
    cheapest_plans(start, CostQuestion { question, costs, past: past::of(theory) }, observer, on_plan)
}

struct AspSolver {
    clingo: Clingo,
    decoder: Decoder,
    question: Question,
    is_boolean: bool,
    /// The latest.
    length: u32,
}

impl AspSolver {
    fn new(program: &Program, theory: &Theory, question: Question) -> Result<Self, Failure> {
        let encode =
            |horizon| asp::encode(program, theory, horizon, Selection::default()).map(|encoding| encoding.text);
        let clingo = match question.length {
            Length::Exactly(length) => Clingo::grounded(&encode(Horizon::Exactly(length))?, &[])?,
            Length::Shortest(_) => Clingo::new(&encode(Horizon::Incremental)?, &[])?,
        };
        let is_boolean = matches!(theory.dialect, Dialect::Boolean(_));
        Ok(Self { clingo, decoder: Decoder::new(theory), question, is_boolean, length: 0 })
    }

    /// The atoms of these predicates that may hold and whose last argument is `time`, each with its literal.
    fn atoms_at(&mut self, predicates: &[(&str, u32)], time: u32) -> Result<Vec<(Symbol, SolverLiteral)>, Failure> {
        let truth = define(&mut self.backend()?, [Vec::new()])?;
        let time = Symbol::create_number(time as i32);
        let atoms = self.clingo.control().symbolic_atoms()?;
        let mut found = Vec::new();
        for &(name, arity) in predicates {
            for atom in atoms.iter_with_signature(Signature::new(name, arity, true)?)? {
                let symbol = atom.symbol()?;
                if symbol.arguments()?.last() == Some(&time) {
                    found.push((symbol, if atom.is_fact()? { truth } else { atom.literal()? }));
                }
            }
        }
        // The grounder gives no literal to an atom that it has seen and for which it has no rule.
        found.retain(|(_, literal)| literal.get_integer() != 0);
        Ok(found)
    }

    /// The incremental encoding asks for the goal through the external atom `query(t)`.
    fn require_goal(&mut self, truth: TruthValue) -> Result<(), Failure> {
        for (_, query) in self.atoms_at(&[("query", 1)], self.length)? {
            self.clingo.control().assign_external(query, truth)?;
        }
        Ok(())
    }
}

impl BoundedSolver for AspSolver {
    type Plan = Trajectory;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        Unrolled::extend_to(self, length)
    }

    fn plans(&mut self, _: u32) -> Result<Vec<Trajectory>, Failure> {
        self.trajectories(Ending::AtGoal, &[], self.question.limit)
    }
}

impl Unrolled for AspSolver {
    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.length = length;
        match self.question.length {
            // That encoding is ground whole from the start.
            Length::Exactly(_) => Ok(true),
            Length::Shortest(_) => self.clingo.extend_to(length),
        }
    }

    fn backend(&mut self) -> Result<Backend<'_>, Failure> {
        Ok(self.clingo.control().backend()?)
    }

    fn occurrences(&mut self, step: u32) -> Result<Vec<(usize, SolverLiteral)>, Failure> {
        let mut occurrences = Vec::new();
        for (symbol, literal) in self.atoms_at(&[("occ", 2), ("occurs", 2)], step)? {
            if let Atom::Occurs { action, .. } = self.decoder.read(symbol)? {
                occurrences.push((action.index(), literal));
            }
        }
        Ok(occurrences)
    }

    fn values(&mut self, state: u32) -> Result<ValueAtoms, Failure> {
        let mut values = ValueAtoms::default();
        for (symbol, literal) in self.atoms_at(&[("holds", 2), ("val", 3)], state)? {
            if let Atom::Value { fluent, value, .. } = self.decoder.read(symbol)? {
                values.insert((fluent, value), literal);
            }
        }
        if self.is_boolean {
            let truth = define(&mut self.backend()?, [Vec::new()])?;
            for fluent in 0..self.decoder.fluents.len() {
                let is_false = values.get(&(fluent, 1)).map_or(truth, |is_true| is_true.negate());
                values.insert((fluent, 0), is_false);
            }
        }
        Ok(values)
    }

    fn trajectories(
        &mut self,
        ending: Ending,
        assumptions: &[SolverLiteral],
        limit: usize,
    ) -> Result<Vec<Trajectory>, Failure> {
        if ending == Ending::Anywhere {
            self.require_goal(TruthValue::False)?;
        }
        let found = self.clingo.assuming(assumptions, limit, |model| {
            self.decoder.trajectory(&model.symbols(ShowType::SHOWN)?, self.length as usize)
        })?;
        if ending == Ending::Anywhere {
            self.require_goal(TruthValue::True)?;
        }
        Ok(found)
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
            match self.read(symbol)? {
                Atom::Occurs { step, action } => plan.actions[step] = action,
                Atom::Value { state, fluent, value } => plan.states[state][fluent] = value,
                Atom::Other => {}
            }
        }
        Ok(plan)
    }

    fn read(&mut self, symbol: Symbol) -> Result<Atom, Failure> {
        if let Some(&atom) = self.known.get(&symbol) {
            return Ok(atom);
        }
        let unknown = || Failure::Solver(format!("clingo's answer has the unknown atom {symbol}"));
        let atom = self.atom(symbol).ok_or_else(unknown)?;
        self.known.insert(symbol, atom);
        Ok(atom)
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
