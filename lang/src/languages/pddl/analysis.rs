//! The checks and the grounding of PDDL.

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::StatementId;
use crate::ide::{Analysis, Meaning, Paragraph, Symbol};
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};

pub fn check_names(_: &Program) -> Vec<Diagnostic> {
    Vec::new()
}

pub fn analyse(program: &Program, _: &Budget) -> Result<Analysis, Cancelled> {
    Ok(Analysis { diagnostics: check_names(program), meaning: Box::new(Unground), instances: Default::default() })
}

#[derive(Debug)]
struct Unground;

impl Meaning for Unground {
    fn size(&self) -> usize {
        0
    }

    fn encode(&self, _: &Program, _: Target, _: &Scope, _: Selection) -> Result<Encoding, Refusal> {
        Err(Refusal::new("PDDL is not grounded"))
    }

    fn explain(&self, _: &Program, _: StatementId, _: usize) -> Vec<Paragraph> {
        Vec::new()
    }

    fn describe(&self, _: &Program, _: &Symbol) -> Vec<Paragraph> {
        Vec::new()
    }
}
