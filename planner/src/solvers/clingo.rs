//! The embedded clingo. Its own messages reach the user only when it fails.

use actlang_lang::encoding::Refusal;
pub use clingo::Symbol;
use clingo::{ClingoError, Control, Model, Part, ShowType, Signature, SolveMode, SolverLiteral, TruthValue};

use crate::base::Failure;

impl From<ClingoError> for Failure {
    fn from(error: ClingoError) -> Self {
        if matches!(&error, ClingoError::InternalError { last, .. } if last.contains("Integer overflow")) {
            return Refusal::new(
                "a sum of the theory, such as that of its costs, is too large for clingo's 32-bit integers",
            )
            .into();
        }
        Self::Solver(match error {
            ClingoError::InternalError { last, .. } => format!("clingo failed: {last}"),
            error => format!("clingo failed: {error}"),
        })
    }
}

pub struct Clingo {
    /// Solving takes it, and gives it back unless it fails.
    control: Option<Control>,
    /// The external `query(t)` of the latest length.
    query: Option<SolverLiteral>,
}

impl Clingo {
    /// `options` are those of clingo's command line.
    pub fn new(program: &str, options: &[&str]) -> Result<Self, Failure> {
        let mut clingo = Self::without_program(options)?;
        clingo.control().add("base", &[], program)?;
        Ok(clingo)
    }

    pub fn without_program(options: &[&str]) -> Result<Self, Failure> {
        let options = ["--warn=none", "--models=0"].iter().chain(options).map(|&option| option.into());
        Ok(Self { control: Some(clingo::control(options.collect())?), query: None })
    }

    /// For a program of one part.
    pub fn grounded(program: &str, options: &[&str]) -> Result<Self, Failure> {
        let mut clingo = Self::new(program, options)?;
        clingo.control().ground(&[Part::new("base", Vec::new())?])?;
        Ok(clingo)
    }

    pub fn control(&mut self) -> &mut Control {
        self.control.as_mut().expect("a solver is not used after it has failed")
    }

    /// Grounds one more length as clingo's incremental mode does: `base` or `step(t)`, and `check(t)`,
    /// with the external `query(t)` true. False if the program is contradictory at this and every later length.
    pub fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        if let Some(earlier) = self.query.take() {
            self.control().release_external(earlier)?;
        }
        let control = self.control();
        let time = Symbol::create_number(length as i32);
        let first = if length == 0 { Part::new("base", Vec::new())? } else { Part::new("step", vec![time])? };
        control.ground(&[first, Part::new("check", vec![time])?])?;
        let wanted = Symbol::create_function("query", &[time], true)?;
        let mut atoms = control.symbolic_atoms()?.iter_with_signature(Signature::new("query", 1, true)?)?;
        let query = atoms.find(|atom| atom.symbol().is_ok_and(|symbol| symbol == wanted)).map(|atom| atom.literal());
        // clingo grounds nothing more once the program is contradictory.
        let Some(query) = query.transpose()?.filter(|_| !control.is_conflicting()) else { return Ok(false) };
        control.assign_external(query, TruthValue::True)?;
        self.query = Some(query);
        Ok(true)
    }

    /// The arguments of each atom of a predicate that has been ground, whether or not it can hold.
    pub fn ground_atoms(&mut self, name: &str, arity: u32) -> Result<Vec<Vec<Symbol>>, Failure> {
        let atoms = self.control().symbolic_atoms()?.iter_with_signature(Signature::new(name, arity, true)?)?;
        atoms.map(|atom| Ok(atom.symbol()?.arguments()?)).collect()
    }

    /// Whether the last search came to its end, and did not stop at a limit.
    pub fn is_exhausted(&mut self) -> Result<bool, Failure> {
        let statistics = self.control().statistics()?;
        let summary = statistics.map_at(statistics.root()?, "summary")?;
        Ok(statistics.value_get(statistics.map_at(summary, "exhausted")?)? > 0.0)
    }

    /// What `read` makes of the shown atoms of up to `limit` answer sets.
    pub fn models<T>(
        &mut self,
        limit: usize,
        mut read: impl FnMut(&[Symbol]) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Failure> {
        self.assuming(&[], limit, |model| read(&model.symbols(ShowType::SHOWN)?))
    }

    /// What `read` makes of up to `limit` answer sets in which the `literals` hold.
    pub fn assuming<T>(
        &mut self,
        literals: &[SolverLiteral],
        limit: usize,
        mut read: impl FnMut(&Model) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Failure> {
        let mut handle =
            self.control.take().expect("a solver is not used after it has failed").solve(SolveMode::YIELD, literals)?;
        let mut models = Vec::new();
        while models.len() < limit {
            handle.resume()?;
            let Some(model) = handle.model()? else { break };
            models.push(read(model)?);
        }
        self.control = Some(handle.close()?);
        Ok(models)
    }
}
