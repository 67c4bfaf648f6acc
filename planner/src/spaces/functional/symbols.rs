//! Reads clingo's symbols for a functional program.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::theories::functional::evaluate::Point;
use actlang_lang::theories::functional::{FunctionId, LARGEST, Theory, Value};
use actlang_lang::wording::grouped;
use actlang_lang::{Program, StatementId};
use rustc_hash::FxHashMap;

use crate::base::Failure;
use crate::solvers::clingo::{Clingo, Symbol};

pub struct Decoder<'a> {
    theory: &'a Theory,
    functions: FxHashMap<&'a str, FunctionId>,
}

impl<'a> Decoder<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let names = theory.functions.iter().map(|function| &*function.name);
        Self { theory, functions: names.zip(theory.function_ids()).collect() }
    }

    /// Of a term such as `board(1,2)`, in state 0.
    pub fn point(&self, term: &Symbol) -> Option<Point> {
        let arguments = term.arguments().ok()?.iter().map(value_of).collect();
        Some(Point { state: 0, function: *self.functions.get(term.name().ok()?)?, arguments })
    }

    /// Of `holds(Function, Arguments..., Value, State)`, where a static function has no state.
    pub fn holds(&self, atom: &Symbol) -> Option<(Point, Value)> {
        let parts = atom.arguments().ok()?;
        let function = *self.functions.get(parts.first()?.name().ok()?)?;
        let (arguments, rest) = parts[1..].split_at_checked(self.theory.function(function).domain.len())?;
        let state = rest.get(1).map_or(Some(0), |state| state.number().ok()?.try_into().ok())?;
        Some((Point { state, function, arguments: arguments.iter().map(value_of).collect() }, value_of(rest.first()?)))
    }
}

pub fn value_of(symbol: &Symbol) -> Value {
    match symbol.symbol_type() {
        Ok(clingo::SymbolType::Number) => Value::Integer(symbol.number().unwrap_or_default().into()),
        _ => Value::Name(symbol.name().unwrap_or_default().into()),
    }
}

/// The first statement in which, by what is ground so far, an integer may wrap.
pub fn overflow(clingo: &mut Clingo) -> Result<Option<StatementId>, Failure> {
    let atoms = clingo.ground_atoms("overflow", 1)?;
    let statements = atoms.iter().filter_map(|arguments| arguments[0].number().ok());
    Ok(statements.min().map(|statement| StatementId(statement as u32)))
}

pub fn reject_overflow(program: &Program, clingo: &mut Clingo) -> Result<(), Failure> {
    let Some(statement) = overflow(clingo)? else { return Ok(()) };
    let message = format!("the arithmetic here can pass ±{}, the largest integer", grouped(LARGEST as usize));
    Err(Failure::Invalid(Box::new(Diagnostic::new(Code::IntegerOverflow, program.span(statement), message))))
}
