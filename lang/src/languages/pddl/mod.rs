//! The classical part of PDDL 2.2, with the action costs of 3.1.

mod analysis;
mod checks;
mod ide;
mod meaning;
mod pairing;
mod read;
mod syntax;

use std::path::Path;

pub use meaning::PddlTheory;
use pairing::ByDomainName;
use syntax::lexer;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Assistant, EntryPoint, Inquiry, Meaning, Symbols, Template};
use crate::languages::{CERTAIN, Frontend, Pairing, Part};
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

    fn pairing(&self) -> Option<&'static dyn Pairing> {
        Some(&ByDomainName)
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
        let file = program.file(file);
        let is_goal = |statement: &&Statement| {
            lexer::code(file.text(), statement.range).nth(1).is_some_and(|keyword| keyword.is(":goal", file.text()))
        };
        let goal = file.statements.iter().find(is_goal).map(|goal| goal.range);
        Vec::from_iter(goal.map(|range| EntryPoint { inquiry: Inquiry::Plan, title: "Find plan", range, query: None }))
    }

    fn targets(&self, _: &Program) -> Vec<Target> {
        vec![Target::Asp, Target::Smt]
    }

    /// A domain has instances only with the objects of a problem.
    fn is_fragment(&self, program: &Program) -> bool {
        program.files.iter().all(|file| matches!(ByDomainName.part(file), Part::Offers(_)))
    }

    fn symbols(&self, program: &Program, _: Option<&dyn Meaning>) -> Symbols {
        ide::symbols::of(program)
    }

    fn templates(&self, _: &Program) -> Vec<Template> {
        ide::vocabulary::templates()
    }

    fn assistant(&self) -> Option<&'static dyn Assistant> {
        Some(&ide::Editing)
    }

    fn is_keyword(&self, word: &str) -> bool {
        ide::vocabulary::is_reserved(word)
    }
}
