//! Sections to a lifted task. Nothing is ground yet, so it is quick.

mod actions;
mod claims;
mod declarations;
mod formulas;
mod problem;
mod requirements;
mod strata;
mod types;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, Span, StatementId};
use crate::base::wording::{abridged, nearest};
use crate::syntax::{Program, StatementKind, Term, TermKind};
use crate::theories::operators::LiftedTask;
use claims::SoughtStates;
use requirements::Requirement;
use types::{Type, Types};

/// Why something cannot be read; nothing if that follows from a mistake that is reported elsewhere.
type Flaw = Option<Box<Diagnostic>>;
type Read<T> = Result<T, Flaw>;

fn fail<T>(diagnostic: Diagnostic) -> Read<T> {
    Err(Some(Box::new(diagnostic)))
}

const SECTIONS: &[&str] = &[
    ":requirements",
    ":types",
    ":constants",
    ":predicates",
    ":functions",
    ":derived",
    ":action",
    ":domain",
    ":objects",
    ":init",
    ":goal",
    ":metric",
    ":length",
];

/// Each with what it is for.
const REFUSED_SECTIONS: &[(&str, &str)] = &[
    (":durative-action", "durative actions"),
    (":process", "processes"),
    (":event", "events"),
    (":constraints", "trajectory constraints"),
    (":task", "the hierarchical tasks of HDDL"),
    (":method", "the hierarchical tasks of HDDL"),
    (":htn", "the hierarchical tasks of HDDL"),
    (":axiom", "the axioms of PDDL 1.2"),
];

pub struct Reading {
    pub task: LiftedTask,
    pub diagnostics: Vec<Diagnostic>,
    /// The name in the header of the problem, if there is one.
    pub problem: Option<Span>,
}

/// A statement `(:keyword item ...)`.
#[derive(Clone, Copy)]
struct Section<'a> {
    id: StatementId,
    keyword: &'a Term,
    items: &'a [Term],
}

struct Reader<'a> {
    program: &'a Program,
    task: LiftedTask,
    diagnostics: Vec<Diagnostic>,
    types: Types,
    /// For each predicate or function, its position and the types of its parameters.
    signatures: FxHashMap<Arc<str>, (usize, Vec<Type>)>,
    /// By name and arity, where each action is defined.
    action_places: FxHashMap<(Arc<str>, usize), Span>,
    /// So many of the first objects are constants of the domain.
    constants: usize,
    has_problem: bool,
    /// Whether a broken statement may have declared something.
    lacks_declarations: bool,
    /// The first place that needs each.
    needed: Vec<(Requirement, Span)>,
    /// The statement being read.
    statement: StatementId,
    file: FileId,
}

fn list(term: &Term) -> Option<&[Term]> {
    if let TermKind::List { items, .. } = &term.kind { Some(items) } else { None }
}

fn word(term: &Term) -> Option<&str> {
    term.as_apply().map(|(name, _)| name)
}

/// The word that a list starts with, and the rest of it.
fn call(term: &Term) -> Option<(&str, &[Term])> {
    let (first, rest) = list(term)?.split_first()?;
    Some((word(first)?, rest))
}

pub fn read(program: &Program) -> Reading {
    with_claims(program).0
}

/// For the expectation at `source`. Nothing if a mistake elsewhere keeps it from being read.
pub fn sought_states(program: &Program, source: StatementId) -> Option<SoughtStates> {
    with_claims(program).1.into_iter().find(|claim| claim.0 == source).map(|claim| claim.1)
}

fn with_claims(program: &Program) -> (Reading, Vec<(StatementId, SoughtStates)>) {
    let holds_no_declaration = |text: &str| {
        let keyword = text.trim_start_matches(['(', ' ']).split(char::is_whitespace).next().unwrap_or_default();
        [":action", ":init", ":goal", ":metric"].iter().any(|known| known.eq_ignore_ascii_case(keyword))
    };
    let mut broken = program.statements().filter(|(.., statement)| statement.kind == StatementKind::Broken);
    let mut reader = Reader {
        program,
        task: LiftedTask::default(),
        diagnostics: Vec::new(),
        types: Types::default(),
        signatures: FxHashMap::default(),
        action_places: FxHashMap::default(),
        constants: 0,
        has_problem: false,
        lacks_declarations: broken.any(|(id, ..)| !holds_no_declaration(program.text(program.span(id)))),
        needed: Vec::new(),
        statement: StatementId(0),
        file: FileId(0),
    };
    let problem = reader.headers();
    reader.sections_in_order();
    reader.check_requirements();
    // Other planners skip annotations, so they need no requirements.
    let claims = reader.annotations();
    let Reader { task, mut diagnostics, .. } = reader;
    // What is not read would make errors of much else.
    if let Some(refusal) =
        diagnostics.iter().filter(|found| found.code == Code::Unsupported).min_by_key(|found| found.span)
    {
        diagnostics = vec![refusal.clone()];
    }
    (Reading { task, diagnostics, problem }, claims)
}

impl<'a> Reader<'a> {
    fn sections_in_order(&mut self) {
        self.each_section(None, Self::check_keyword);
        self.each_section(Some(":types"), Self::declare_types);
        self.check_type_cycles();
        self.each_section(Some(":constants"), Self::declare_objects);
        self.constants = self.task.objects.len();
        self.each_section(Some(":objects"), Self::declare_objects);
        self.task.types = self.types.objects_of_each();
        self.each_section(Some(":predicates"), Self::declare_predicates);
        self.each_section(Some(":functions"), Self::declare_functions);
        self.each_section(Some(":metric"), Self::metric);
        self.each_section(Some(":derived"), Self::axiom);
        self.stratify();
        self.each_section(Some(":action"), Self::action);
        self.each_section(Some(":init"), Self::init);
        self.each_section(Some(":goal"), Self::goal);
    }

    /// Those with this keyword, or all.
    fn sections(&self, wanted: Option<&'a str>) -> impl Iterator<Item = Section<'a>> + use<'a> {
        let sections = self.program.statements().filter_map(|(id, _, statement)| {
            let (keyword, items) = list(statement.head()?)?.split_first()?;
            Some(Section { id, keyword, items })
        });
        sections.filter(move |section| wanted.is_none() || word(section.keyword) == wanted)
    }

    fn each_section(&mut self, keyword: Option<&'a str>, read: fn(&mut Self, Section<'a>) -> Read<()>) {
        for section in self.sections(keyword) {
            self.enter(section.id);
            let result = read(self, section);
            self.report(result);
        }
    }

    fn enter(&mut self, statement: StatementId) {
        self.statement = statement;
        self.file = self.program.statement(statement).0;
    }

    /// Keeps what is wrong, so that reading can go on with the next part.
    fn report<T>(&mut self, result: Read<T>) -> Option<T> {
        result.map_err(|flaw| self.diagnostics.extend(flaw.map(|diagnostic| *diagnostic))).ok()
    }

    fn check_keyword(&mut self, section: Section) -> Read<()> {
        let keyword = word(section.keyword).unwrap_or_default();
        if keyword == "define" || SECTIONS.contains(&keyword) {
            return Ok(());
        }
        if let Some((_, what)) = REFUSED_SECTIONS.iter().find(|refused| refused.0 == keyword) {
            return fail(self.refusal(section.keyword, what));
        }
        self.lacks_declarations = true;
        let message = format!("there is no section `{}`", self.quote(section.keyword));
        fail(self.with_nearest(
            Diagnostic::new(Code::Syntax, self.span(section.keyword), message),
            keyword,
            SECTIONS.iter().copied(),
        ))
    }

    fn span(&self, term: &Term) -> Span {
        term.range.in_file(self.file)
    }

    /// As written, for a message.
    fn quote(&self, term: &Term) -> String {
        abridged(&self.program.text(self.span(term)).split_whitespace().join(" "))
    }

    fn expected(&self, term: &Term, what: &str) -> Diagnostic {
        Diagnostic::new(Code::IllFormedLaw, self.span(term), format!("expected {what}, not `{}`", self.quote(term)))
    }

    fn refusal(&self, term: &Term, what: &str) -> Diagnostic {
        Diagnostic::new(Code::Unsupported, self.span(term), format!("actlang does not read {what}"))
            .help("it reads classical PDDL, with derived predicates and action costs")
    }

    /// Offers the one of `known` that `name`, which is all that the diagnostic marks, is most likely a slip for.
    fn with_nearest<'k>(&self, diagnostic: Diagnostic, name: &str, known: impl Iterator<Item = &'k str>) -> Diagnostic {
        match nearest(name, known, |known| known).zip(diagnostic.span) {
            Some((meant, span)) => diagnostic.suggesting(meant, meant, [span.range]),
            None => diagnostic,
        }
    }

    /// `section` is where such a name is declared.
    fn undeclared<'k>(&self, term: &Term, noun: &str, section: &str, known: impl Iterator<Item = &'k str>) -> Flaw {
        let message = format!("the {noun} `{}` is not declared", self.quote(term));
        let diagnostic = Diagnostic::new(Code::UndeclaredName, self.span(term), message)
            .help(format!("declare it under `{section}`"));
        (!self.lacks_declarations)
            .then(|| Box::new(self.with_nearest(diagnostic, word(term).unwrap_or_default(), known)))
    }

    /// A name that is no keyword and no sign.
    fn name(&self, term: &Term, what: &str) -> Read<Arc<str>> {
        match &term.kind {
            TermKind::Apply { name, .. } if name.starts_with(|first: char| first.is_alphanumeric() || first == '_') => {
                Ok(name.clone())
            }
            // Some generators number their objects.
            TermKind::Integer(_) => Ok(self.program.text(self.span(term)).into()),
            _ => fail(self.expected(term, what)),
        }
    }
}
