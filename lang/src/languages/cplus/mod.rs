//! C+ with continuous change and ASPMT rule files (Lee and Meng, 2013), and the dialects BC and BC+.

mod checks;
mod claims;
mod determined;
mod dialect;
mod display;
mod ground;
mod ide;
mod lower;
mod meaning;
mod prohibitions;
mod read;
mod self_support;
mod spellings;
mod syntax;
mod theory;

use std::path::Path;

pub use read::Query;
pub use theory::{CausalTheory, Stamp};

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Cursor, EntryPoint, Expectation, Inquiry, Meaning, Symbols, Template};
use crate::languages::Frontend;
use crate::syntax::{Program, Statement, Syntax, Term, plain};
use crate::targets::encoding::Target;
use syntax::{directive, members};

pub(crate) const FRONTEND: &dyn Frontend = &Cplus;

struct Cplus;

impl Frontend for Cplus {
    fn languages(&self) -> &'static [Language] {
        &[Language::Cplus, Language::Aspmt, Language::Bc, Language::BcPlus]
    }

    fn syntax(&self) -> &'static dyn Syntax {
        &syntax::Causal
    }

    fn likeness(&self, path: &Path, text: &str) -> u8 {
        let of_line = |line: &str| {
            let rest = line.trim_start_matches([' ', '\t', '\u{feff}']).strip_prefix(':');
            // With a pasted minus sign it is still C+, so that this is the only mistake reported.
            let rest = rest.and_then(|rest| rest.strip_prefix(|next| next == '-' || plain(next) == Some("-")));
            let rest = rest.map(str::trim_start);
            let after = |keyword| {
                rest?.strip_prefix(keyword).filter(|after: &&str| {
                    !after.starts_with(|next: char| next.is_alphanumeric() || "_(".contains(next))
                })
            };
            if read::DIRECTIVES
                .iter()
                .any(|keyword| after(keyword).is_some_and(|after| !after.trim_start().starts_with([',', '('])))
            {
                85
            } else if ["caused ", "nonexecutable "].iter().any(|keyword| line.starts_with(keyword)) {
                50
            } else {
                0
            }
        };
        if self.languages().iter().any(|language| language.is_extension_of(path)) {
            95
        } else {
            text.split(['\r', '\n']).map(of_line).max().unwrap_or(0)
        }
    }

    fn dialect(&self, program: &Program, named: Option<Language>) -> Language {
        named.unwrap_or_else(|| dialect::of(program))
    }

    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)> {
        let Some(("include", items)) = directive(statement) else { return Vec::new() };
        let names = items.iter().flat_map(|item| members(item, ","));
        names
            .map(|name| {
                (name.range, members(name, "/").iter().map(|part| path_part(part)).collect::<Vec<_>>().join("/"))
            })
            .collect()
    }

    fn takes_constants_as_facts(&self) -> bool {
        false
    }

    fn check_names(&self, program: &Program) -> Vec<Diagnostic> {
        let description = read::read(program);
        let mut diagnostics = checks::of_names(program, &description).0;
        diagnostics.extend(claims::misread(&description));
        diagnostics
    }

    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
        let description = read::read(program);
        let (mut diagnostics, lacking) = checks::of_names(program, &description);
        diagnostics.extend(claims::misread(&description));
        let read::SchematicDescription { signature, schemas, queries, patterns, claims, is_declared, .. } = description;
        let derives_conditions = dialect::derives_conditions(program.language);
        let mut theory = CausalTheory {
            signature,
            queries,
            patterns,
            claims,
            lacking,
            derives_conditions,
            ..CausalTheory::default()
        };
        let grounding =
            if is_declared { ground::ground(program, &schemas, &mut theory, budget)? } else { Default::default() };
        diagnostics.extend_from_slice(&grounding.diagnostics);
        let is_whole = is_declared
            && theory.lacking.is_empty()
            && !diagnostics.iter().any(Diagnostic::is_error)
            && program.statements().all(|(.., statement)| statement.error.is_none());
        diagnostics.extend(checks::of_ground_laws(program, &theory, &grounding, is_whole));
        if is_whole && !theory.queries.is_empty() {
            diagnostics.extend(claims::check(program, &theory, budget));
        }
        theory.cycles = self_support::cycles_of_statements(&theory);
        Ok(Analysis { diagnostics, meaning: Box::new(theory), instances: grounding.instances })
    }

    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint> {
        if program.language == Language::Aspmt {
            let range = program.file(file).statements.first().map(|first| first.range);
            return Vec::from_iter(range.map(|range| EntryPoint {
                inquiry: Inquiry::Models,
                title: "Find models",
                range,
                query: None,
            }));
        }
        let mut queries = Query::labels(program);
        queries.sort_by_key(|(_, label)| label != "0");
        let in_file =
            queries.into_iter().map(|(id, label)| (program.span(id), label)).filter(|(span, _)| span.file == file);
        in_file
            .map(|(span, label)| EntryPoint {
                inquiry: Inquiry::Plan,
                title: "Find plan",
                range: span.range,
                query: Some(label),
            })
            .collect()
    }

    fn targets(&self, program: &Program) -> Vec<Target> {
        match (self.has_reals(program), program.language) {
            (true, _) => vec![Target::Smt],
            (_, Language::Aspmt) => vec![Target::Smt, Target::Asp],
            _ => vec![Target::Asp, Target::Smt],
        }
    }

    fn has_reals(&self, program: &Program) -> bool {
        let terms = |keyword| {
            let directives = program.statements().filter_map(|(.., statement)| directive(statement));
            directives
                .filter(move |&(name, _)| name == keyword)
                .flat_map(|(_, items)| items)
                .flat_map(Term::descendants)
        };
        let is_real = |term: &Term| term.signature() == Some(("real", 0));
        let sorts = terms("constants")
            .filter(|term| term.signature() == Some(("::", 2)))
            .flat_map(|item| item.children().skip(1));
        sorts.flat_map(Term::descendants).any(is_real) && !terms("sorts").any(is_real)
    }

    fn has_goal(&self, program: &Program) -> bool {
        !Query::labels(program).is_empty()
    }

    fn has_actions(&self, program: &Program) -> bool {
        let constants =
            program.statements().filter(|(.., statement)| matches!(directive(statement), Some(("constants", _))));
        let mut names = constants.flat_map(|(.., statement)| statement.terms()).filter_map(Term::signature);
        names.any(|(name, _)| name == "action" || name.ends_with("Action"))
    }

    fn is_fragment(&self, program: &Program) -> bool {
        let description = read::read(program);
        description.queries.is_empty()
            || description.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::UndeclaredName)
    }

    fn symbols(&self, program: &Program, _: Option<&dyn Meaning>) -> Symbols {
        ide::symbols(program)
    }

    fn templates(&self, program: &Program) -> Vec<Template> {
        ide::templates(program.language)
    }

    fn expectation(&self, _: &Program, cursor: &Cursor) -> Expectation {
        ide::expectation(cursor)
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.syntax().spells_out(word) || read::DIRECTIVES.contains(&word) || ide::is_built_in(word)
    }
}

/// A file's name without quotes may have hyphens.
fn path_part(term: &Term) -> String {
    let word = |part: &&Term| match (&part.kind, part.signature()) {
        (crate::syntax::TermKind::Integer(number), _) => number.to_string(),
        (_, signature) => signature.unwrap_or_default().0.to_owned(),
    };
    members(term, "-").iter().map(word).collect::<Vec<_>>().join("-")
}
