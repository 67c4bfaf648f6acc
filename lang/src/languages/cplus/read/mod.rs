//! Statements to a signature, schematic basic laws and queries. Nothing is ground yet, so it is quick.

mod claims;
mod counts;
mod declarations;
mod definitions;
mod expression;
mod heads;
mod hierarchy;
mod implicit;
mod laws;
mod macros;
mod names;
mod patterns;
mod queries;
mod resolve;
mod schema;
mod signature;
mod sorts;

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use claims::SoughtStates;
pub use expression::{Expression, Operator, Range, Schematic};
pub use patterns::Pattern;
pub use queries::Query;
pub use schema::{Conclusion, Schema};
pub use signature::{Family, Signature, compound};

use crate::theories::causal::Kind;

use super::dialect;
use super::prohibitions::DeclaredWords;
use super::syntax::directive;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, Span, StatementId, TextRange};
use crate::base::wording::{abridged, nearest};
use crate::syntax::{Program, StatementKind, Term};
use macros::Macros;

pub const DIRECTIVES: &[&str] = &[
    "sorts",
    "objects",
    "variables",
    "constants",
    "macros",
    "include",
    "show",
    "hide",
    "query",
    "maxAdditive",
    "maxAFValue",
];

#[derive(Debug, Default)]
pub struct SchematicDescription {
    pub signature: Signature,
    pub schemas: Vec<Schema>,
    pub queries: Vec<Query>,
    pub patterns: Vec<Pattern>,
    /// The formulas of the expectations, and the mistakes in those and in the views.
    pub claims: Vec<(StatementId, SoughtStates)>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether every declaration could be read.
    pub is_declared: bool,
    /// Whether it lacks what an includer or `-c` would give: a sort, a number, or objects.
    pub awaits_context: bool,
}

/// Why a statement cannot be read; nothing if that follows from a mistake that is reported elsewhere.
type Flaw = Option<Box<Diagnostic>>;
type Read<T> = Result<T, Flaw>;

fn fail<T>(diagnostic: Diagnostic) -> Read<T> {
    Err(Some(Box::new(diagnostic)))
}

struct Reader<'a> {
    program: &'a Program,
    macros: Macros,
    found: SchematicDescription,
    /// The statement being read.
    statement: StatementId,
    file: FileId,
    /// Its variables.
    variables: Vec<Schematic>,
    /// Those that can be named here, by their position in `variables`; the innermost last.
    scope: Vec<usize>,
    in_query: bool,
    /// Names whose declarations are broken.
    spoiled: FxHashSet<String>,
    /// The sorts that only `:- objects` names, each with its first place.
    implied_sorts: Vec<(Arc<str>, Span)>,
    misses_context: Cell<bool>,
}

pub fn read(program: &Program) -> SchematicDescription {
    let mut found = SchematicDescription::default();
    let macros = Macros::new(program, &mut found.diagnostics);
    let broken = program.statements().filter(|(.., statement)| statement.kind == StatementKind::Broken);
    let broken = broken
        .map(|(id, ..)| program.text(program.span(id)))
        .filter(|text| text.starts_with(":-") || text.contains("unless"));
    let words = broken.flat_map(|text| text.split(|character: char| !character.is_alphanumeric() && character != '_'));
    let mut reader = Reader {
        program,
        macros,
        found,
        statement: StatementId(0),
        file: FileId(0),
        variables: Vec::new(),
        scope: Vec::new(),
        in_query: false,
        spoiled: words.map(str::to_owned).collect(),
        implied_sorts: Vec::new(),
        misses_context: Cell::new(false),
    };
    reader.declarations();
    reader.found.is_declared =
        reader.found.diagnostics.is_empty() && reader.spoiled.is_empty() && !program.lacks_text();
    let mut laws = Vec::new();
    let declared_words = DeclaredWords::of(program);
    for (id, _, statement) in program.statements() {
        match (&statement.kind, directive(statement)) {
            (StatementKind::Clause { head, .. }, _) => reader.within(id, |reader| {
                let law = reader.expanded(declared_words.corrected(program, id).as_ref().unwrap_or(head))?;
                reader.declare_abnormality(&law)?;
                laws.push((id, law));
                Ok(())
            }),
            (StatementKind::Directive(term), Some((keyword, _))) if !DIRECTIVES.contains(&keyword) => {
                reader.within(id, |reader| fail(reader.unknown_directive(term, keyword)));
            }
            _ => {}
        }
    }
    reader.implicit_laws();
    laws.iter().for_each(|(id, law)| reader.within(*id, |reader| reader.law(law)));
    reader.queries();
    reader.patterns();
    reader.annotations();
    reader.check_values();
    reader.check_implied_sorts();
    reader.found.awaits_context = reader.misses_context.get();
    reader.found
}

impl<'a> Reader<'a> {
    /// Reads a statement, or an item of one, and keeps what is wrong with it.
    fn within(&mut self, statement: StatementId, read: impl FnOnce(&mut Self) -> Read<()>) {
        (self.statement, self.file) = (statement, self.program.statement(statement).0);
        self.variables.clear();
        self.scope.clear();
        if let Err(Some(diagnostic)) = read(self) {
            self.found.diagnostics.push(*diagnostic);
        }
    }

    /// The items of the directives with this keyword.
    fn items(&self, keyword: &'a str) -> impl Iterator<Item = (StatementId, &'a Term)> + use<'a> {
        let directives = self.program.statements().filter_map(move |(id, _, statement)| {
            directive(statement).filter(|(name, _)| *name == keyword).map(|(_, items)| (id, items))
        });
        directives.flat_map(|(id, items)| items.iter().map(move |item| (id, item)))
    }

    fn is_rule_file(&self) -> bool {
        self.program.language == Language::Aspmt
    }

    fn derives_conditions(&self) -> bool {
        dialect::derives_conditions(self.program.language)
    }

    /// For a form that a program cannot have because it was said to be in C+.
    fn only_in_bc(&self, range: TextRange, form: &str) -> Diagnostic {
        let message = format!("{form} BC and BC+, and this is read as {}", self.program.language.title());
        Diagnostic::new(Code::Unsupported, range.in_file(self.file), message).help("name the language `bc+`")
    }

    fn expanded(&self, term: &Term) -> Read<Term> {
        let expanded = self.macros.expand(term, self.statement).map_err(|(range, message)| {
            Some(Box::new(Diagnostic::new(Code::IllFormedLaw, range.in_file(self.file), message)))
        })?;
        if let Some(call) = expanded.descendants().find(|part| part.signature() == Some(("@", 1))) {
            let name = call.children().find_map(Term::signature).unwrap_or_default().0;
            let message = format!("`@{}` calls Lua, which is not supported", abridged(name));
            let help = "use arithmetic, a macro, or a rigid constant whose values laws give";
            return fail(Diagnostic::new(Code::Unsupported, self.span(call), message).help(help));
        }
        Ok(expanded)
    }

    fn span(&self, term: &Term) -> Span {
        term.range.in_file(self.file)
    }

    /// As written, for a message.
    fn quote(&self, term: &Term) -> String {
        abridged(&self.program.text(self.span(term)).split_whitespace().collect::<Vec<_>>().join(" "))
    }

    fn ill_formed(&self, term: &Term, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::IllFormedLaw, self.span(term), message)
    }

    fn unknown_directive(&self, term: &Term, keyword: &str) -> Diagnostic {
        let range = term.name_range();
        let message = format!("there is no directive `{keyword}`");
        match nearest(keyword, DIRECTIVES, |name| name) {
            Some(meant) => {
                Diagnostic::new(Code::Syntax, range.in_file(self.file), message).suggesting(meant, meant, [range])
            }
            None => Diagnostic::new(Code::SkippedDirective, range.in_file(self.file), message + ", so it is skipped"),
        }
    }
}
