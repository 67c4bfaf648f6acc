//! The predicates with side effects and constraints, together with those that a language adds.

use std::sync::OnceLock;

use super::{Signatures, visible};
use crate::base::source::SourceFile;
use crate::prolog::builtins::Builtin;
use crate::prolog::{constraints, effects};
use crate::syntax::{ParsedFile, Prolog};

type Builtins = &'static [(&'static str, usize, Builtin)];

/// What an impure program has besides [`LIBRARY`](super::LIBRARY), or in place of its predicates.
pub struct ImpureLibrary {
    pub(in crate::prolog) clauses: ParsedFile,
    /// The language's.
    builtins: Builtins,
    predicates: OnceLock<Signatures>,
}

impl ImpureLibrary {
    /// With the predicates that a language has written in Prolog and in Rust.
    pub fn with(clauses: &str, builtins: Builtins) -> Self {
        let text = [clauses, include_str!("../constraints/library.pl"), include_str!("../effects/library.pl")].concat();
        let clauses = ParsedFile::in_syntax(&Prolog, SourceFile::new("impure.pl", text));
        Self { clauses, builtins, predicates: OnceLock::new() }
    }

    /// Those that a program can call.
    pub fn predicates(&'static self) -> &'static Signatures {
        self.predicates.get_or_init(|| visible(&self.clauses, self.builtins()))
    }

    pub(in crate::prolog) fn builtins(&self) -> impl Iterator<Item = &'static (&'static str, usize, Builtin)> {
        self.builtins.iter().chain(constraints::BUILTINS).chain(effects::BUILTINS)
    }
}
