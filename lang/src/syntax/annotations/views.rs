//! Which fluents a picture of a state is made of, and what their arguments stand for in it.

use itertools::Itertools;

use super::line::Line;
use crate::base::source::{TextEdit, TextRange};
use crate::base::wording::{abridged, nearest};
use crate::syntax::{ParsedFile, SyntaxError, Term, TermKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    pub kind: ViewKind,
    pub fluent: Pattern,
    /// Without one, the fluent is drawn where it is true.
    pub value: Option<Pattern>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ViewKind {
    Grid,
    Stacks,
    Places,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Role(Role),
    Ignored,
    /// The name is spelt as in results. A constant or a number has no arguments, an operator has its operands, and
    /// a list is `[]` with its items.
    Apply(String, Vec<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Label,
    Row,
    Column,
    Top,
    Below,
    Thing,
    Place,
}

impl ViewKind {
    pub const ALL: [Self; 3] = [Self::Grid, Self::Stacks, Self::Places];

    pub fn word(self) -> &'static str {
        match self {
            Self::Grid => "grid",
            Self::Stacks => "stacks",
            Self::Places => "places",
        }
    }

    pub fn roles(self) -> &'static [Role] {
        match self {
            Self::Grid => &[Role::Label, Role::Row, Role::Column],
            Self::Stacks => &[Role::Top, Role::Below],
            Self::Places => &[Role::Thing, Role::Place],
        }
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Label => "Label",
            Self::Row => "Row",
            Self::Column => "Column",
            Self::Top => "Top",
            Self::Below => "Below",
            Self::Thing => "Thing",
            Self::Place => "Place",
        }
    }

    /// As the variable that has it in this file.
    pub fn written_in(self, file: &ParsedFile) -> String {
        file.syntax.variable_named(self.name())
    }

    fn is_named(self, variable: &str, file: &ParsedFile) -> bool {
        variable == self.written_in(file) || self == Self::Column && variable == file.syntax.variable_named("Col")
    }
}

impl View {
    /// The fluent of a view as it is `written`, and the value if it has one.
    pub(crate) fn parts(written: &Term) -> (&Term, Option<&Term>) {
        match (&written.kind, written.as_apply()) {
            (_, Some((",", [only]))) => Self::parts(only),
            (_, Some(("=" | "eq", [fluent, value]))) => (fluent, Some(value)),
            (TermKind::List { items, .. }, _) if items.len() == 3 && items[0].signature() == Some(("=", 0)) => {
                (&items[1], Some(&items[2]))
            }
            _ => (written, None),
        }
    }
}

pub(super) fn kind(line: &mut Line) -> Result<ViewKind, SyntaxError> {
    let word = line.one_of(&ViewKind::ALL.map(ViewKind::word), "a kind of view: `grid`, `stacks` or `places`")?;
    Ok(ViewKind::ALL.into_iter().find(|kind| kind.word() == word).expect("the word is that of a kind"))
}

pub(super) fn read(
    file: &ParsedFile,
    kind: ViewKind,
    written: &Term,
    roles: &[(TextRange, Role)],
) -> Result<View, SyntaxError> {
    let (fluent, value) = View::parts(written);
    let reader = PatternReader { file, roles };
    let view =
        View { kind, fluent: reader.pattern(fluent)?, value: value.map(|value| reader.pattern(value)).transpose()? };
    match &view.fluent {
        Pattern::Apply(name, _) if name == "," => Err(SyntaxError::new(
            fluent.range,
            "a view has one fluent; write a view for each, and they share a picture",
        )),
        Pattern::Apply(..) => Ok(view),
        _ => Err(SyntaxError::new(fluent.range, "a view starts with the name of a fluent")),
    }
}

/// Makes the variable `_` of each role and of all that is ignored, so that the front ends take none for a name.
pub(super) fn blank_roles(file: &ParsedFile, term: &mut Term, roles: &[(TextRange, Role)]) {
    if roles.iter().any(|role| role.0 == term.range) || variable(file, term).is_some_and(is_ignored) {
        term.kind = TermKind::Variable("_".into());
    } else if let TermKind::Apply { arguments: parts, .. } | TermKind::List { items: parts, .. } = &mut term.kind {
        parts.iter_mut().for_each(|part| blank_roles(file, part, roles));
    }
}

/// The name of a variable. Where variables are declared, any word with a capital or `_` at its start may be one.
fn variable<'a>(file: &ParsedFile, term: &'a Term) -> Option<&'a str> {
    let written = term.range.of(file.text());
    let may_be = || file.syntax.has_declared_variables() && written.starts_with(char::is_uppercase);
    match term.signature() {
        Some((name, 0)) if may_be() || written == "_" => Some(name),
        _ => term.as_variable(),
    }
}

fn is_ignored(variable: &str) -> bool {
    variable.trim_start_matches('?').starts_with('_')
}

/// The variables that have roles, by where they stand.
pub(super) fn roles(file: &ParsedFile, kind: ViewKind, written: &Term) -> Result<Vec<(TextRange, Role)>, SyntaxError> {
    let mut roles: Vec<(TextRange, Role)> = Vec::new();
    let mut others: Vec<(&Term, &str)> = Vec::new();
    let mut seen = Vec::new();
    let variables = written.descendants().filter_map(|term| Some((term, variable(file, term)?)));
    for (term, name) in variables.filter(|(_, name)| !is_ignored(name)) {
        let role = kind.roles().iter().copied().find(|role| role.is_named(name, file));
        let is_certain = role.is_some() || term.as_variable().is_some();
        if is_certain && seen.contains(&name) || roles.iter().any(|&(_, taken)| Some(taken) == role) {
            let message = format!("`{}` stands twice in this view, but a role has one place", abridged(name));
            return Err(SyntaxError::new(term.range, message));
        }
        seen.push(name);
        match role {
            Some(role) => roles.push((term.range, role)),
            None => others.push((term, name)),
        }
    }
    let mut free = kind.roles().iter().copied().filter(|&role| roles.iter().all(|own| own.1 != role)).collect_vec();
    // A lone variable is the place, as in `ferry(Bank)`.
    if kind == ViewKind::Places && roles.is_empty() && others.len() == 1 {
        free.retain(|&role| role == Role::Place);
    }
    if kind != ViewKind::Grid && others.len() == free.len() {
        roles.extend(others.drain(..).map(|(term, _)| term.range).zip(free.drain(..)));
    }
    // The fluent's name stands in for these.
    let is_top_alone = matches!(roles[..], [(_, Role::Top)])
        && written.descendants().filter_map(|term| variable(file, term)).count() == 1;
    let is_optional = |role| {
        role == Role::Label || role == Role::Below && is_top_alone || kind == ViewKind::Places && !roles.is_empty()
    };
    let missing = free.iter().find(|&&role| !is_optional(role));
    // Once no role is missing, a word that only may be a variable is taken for a constant.
    let stray = others.iter().find(|(term, _)| missing.is_some() || term.as_variable().is_some());
    let all = kind.roles().iter().map(|role| format!("`{}`", role.written_in(file))).join(", ");
    let view = kind.word();
    match (stray, missing) {
        (Some(&(term, name)), _) => {
            let ignored = file.syntax.variable_named("_");
            let message = format!(
                "`{}` is no role in a `{view}` view: those are {all}, and `{ignored}` ignores an argument",
                abridged(name)
            );
            let free = free.iter().filter(|&role| missing.is_none_or(|_| !is_optional(*role)));
            let free = free.map(|role| role.written_in(file)).collect_vec();
            let only = free.iter().exactly_one().ok().filter(|_| others.len() == 1);
            let error = SyntaxError::new(term.range, message);
            Err(match nearest(name, &free, |role| role).or(only) {
                Some(meant) => error.fix(format!("Change to `{meant}`"), TextEdit::replace(term.range, meant)),
                None => error,
            })
        }
        (None, Some(role)) => {
            let message = format!("this `{view}` view lacks `{}`; its roles are {all}", role.written_in(file));
            Err(SyntaxError::new(written.range, message))
        }
        (None, None) => Ok(roles),
    }
}

struct PatternReader<'a> {
    file: &'a ParsedFile,
    roles: &'a [(TextRange, Role)],
}

impl PatternReader<'_> {
    fn pattern(&self, term: &Term) -> Result<Pattern, SyntaxError> {
        if let Some(&(_, role)) = self.roles.iter().find(|(range, _)| *range == term.range) {
            return Ok(Pattern::Role(role));
        }
        if variable(self.file, term).is_some_and(is_ignored) {
            return Ok(Pattern::Ignored);
        }
        let apply = |name: String, arguments: &[Term]| {
            Ok(Pattern::Apply(name, arguments.iter().map(|argument| self.pattern(argument)).try_collect()?))
        };
        let has_lists_for_terms = self.file.syntax.of_whole_files().is_some();
        match (&term.kind, term.as_apply()) {
            (TermKind::Integer(number), _) => apply(number.to_string(), &[]),
            (TermKind::Float(number), _) => apply(format!("{number:?}"), &[]),
            (_, Some(("-", [Term { kind: TermKind::Integer(number @ 1..), .. }]))) => apply(format!("-{number}"), &[]),
            (_, Some((name, arguments))) => apply(self.spelling(term, name), arguments),
            (TermKind::List { items, tail: None }, _) if !has_lists_for_terms => apply("[]".into(), items),
            (TermKind::List { items, tail: None }, _)
                if items.first().is_some_and(|first| first.as_apply().is_some()) =>
            {
                apply(items[0].signature().unwrap_or_default().0.into(), &items[1..])
            }
            _ => Err(SyntaxError::new(term.range, "this is no name, number, role or term of those")),
        }
    }

    /// Results keep the quotes of a Prolog atom that needs them.
    fn spelling(&self, term: &Term, name: &str) -> String {
        let written = term.name_range().of(self.file.text());
        let is_word =
            name.starts_with(char::is_lowercase) && name.chars().all(|next| next.is_alphanumeric() || next == '_');
        if self.file.syntax.has_operator_table() && written.starts_with(['\'', '"']) && !is_word {
            format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
        } else {
            name.into()
        }
    }
}
