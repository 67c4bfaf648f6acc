//! What grounding a program finds out.

use std::any::Any;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Fix};
use crate::base::source::StatementId;
use crate::ide::{FluentShape, Paragraph, Symbol};
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};

#[derive(Debug)]
pub struct Analysis {
    /// All that is wrong with the program, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// What could be read. With errors it is only part of what the user meant.
    pub meaning: Box<dyn Meaning>,
    /// For each statement that states laws and was expanded to its end.
    pub instances: FxHashMap<StatementId, Instances>,
}

/// A theory of any language, as the editors and `translate` see it. Engines take the theory itself, with [`Meaning::get`].
pub trait Meaning: Any + Send + Sync + std::fmt::Debug {
    /// Roughly how many rules its encodings have.
    fn size(&self) -> usize;

    /// `target` is one of the program's targets.
    fn encode(
        &self,
        program: &Program,
        target: Target,
        scope: &Scope,
        selection: Selection,
    ) -> Result<Encoding, Refusal>;

    /// What a statement comes to, for a hover at `offset` in its file.
    fn explain(&self, program: &Program, statement: StatementId, offset: usize) -> Vec<Paragraph>;

    /// The edits that it offers at a statement, although nothing is wrong with that.
    fn offers(&self, _program: &Program, _statement: StatementId) -> Vec<Fix> {
        Vec::new()
    }

    /// What grounding found out about a name.
    fn describe(&self, program: &Program, symbol: &Symbol) -> Vec<Paragraph>;

    /// What can stand in the arguments of a fluent, and be its value.
    fn shape(&self, _fluent: &Symbol) -> Option<FluentShape> {
        None
    }
}

impl dyn Meaning {
    pub fn get<T: Meaning>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

impl Analysis {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instances {
    /// The distinct solutions of the statement.
    pub total: usize,
    /// Those among them that are left out, as they name something undeclared or are ill-formed.
    pub dropped: usize,
}
