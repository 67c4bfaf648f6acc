//! The classical part of PDDL 2.2, with the action costs of 3.1.

mod analysis;
mod syntax;

use std::path::Path;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Cursor, EntryPoint, Expectation, Inquiry, Meaning, Symbols, Template};
use crate::languages::{CERTAIN, Frontend};
use crate::syntax::{Program, Statement, Syntax};
use crate::targets::encoding::Target;

pub(crate) const FRONTEND: &dyn Frontend = &Pddl;

struct Pddl;

impl Frontend for Pddl {
    fn languages(&self) -> &'static [Language] {
        &[Language::Pddl]
    }

    fn syntax(&self) -> &'static dyn Syntax {
        &syntax::SExpressions
    }

    fn likeness(&self, path: &Path, text: &str) -> u8 {
        if Language::Pddl.is_extension_of(path) || syntax::starts_as_pddl(text) { CERTAIN } else { 0 }
    }

    fn dialect(&self, _: &Program, _: Option<Language>) -> Language {
        Language::Pddl
    }

    fn includes(&self, _: &Statement) -> Vec<(TextRange, String)> {
        Vec::new()
    }

    fn takes_constants_as_facts(&self) -> bool {
        false
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        analysis::check_names(program)
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        analysis::analyse(program, budget)
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        let keyword = |statement: &Statement| Some(statement.head()?.children().next()?.as_apply()?.0 == ":goal");
        let goals = program.file(file).statements.iter().filter(|statement| keyword(statement) == Some(true));
        let entry_point = |goal: &Statement| EntryPoint {
            inquiry: Inquiry::Plan,
            title: "Find plan",
            range: goal.range,
            query: None,
        };
        goals.take(1).map(entry_point).collect()
    }

    fn targets(&self, _: &Program) -> Vec<Target> {
        vec![Target::Asp, Target::Smt]
    }

    fn is_fragment(&self, _: &Program) -> bool {
        false
    }

    fn symbols(&self, _: &Program, _: Option<&dyn Meaning>) -> Symbols {
        Symbols::default()
    }

    fn templates(&self, _: &Program) -> Vec<Template> {
        Vec::new()
    }

    fn expectation(&self, _: &Program, _: &Cursor) -> Expectation {
        Expectation::default()
    }

    fn is_keyword(&self, _: &str) -> bool {
        false
    }
}
