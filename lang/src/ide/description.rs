//! What there is to say of a name.

use itertools::Itertools;

use super::{Symbol, SymbolKind};
use crate::program::{Program, StatementId};
use crate::source::TextRange;
use crate::theory::{Dialect, FluentId, Laws, Theory};

#[derive(Debug, Default)]
pub struct Description {
    /// The distinct domains of a fluent's instances.
    pub domains: Vec<String>,
    /// The first few instances, and how many there are.
    pub examples: Vec<String>,
    pub instances: usize,
    /// The laws that change a fluent, or that speak of an action.
    pub laws: Vec<StatementId>,
}

impl Description {
    const EXAMPLES: usize = 6;

    pub fn of(theory: &Theory, symbol: &Symbol) -> Option<Self> {
        let is_own = |term| theory.terms.signature(term) == Some((&symbol.name, symbol.arity));
        let fluents: Vec<_> =
            theory.fluents.iter().map(|fluent| symbol.kind == SymbolKind::Fluent && is_own(fluent.term)).collect();
        let actions: Vec<_> =
            theory.actions.iter().map(|action| symbol.kind == SymbolKind::Action && is_own(action.term)).collect();
        let own_fluents =
            || theory.fluents.iter().zip(&fluents).filter(|&(_, &is_own)| is_own).map(|(fluent, _)| fluent);
        let own_actions =
            theory.actions.iter().zip(&actions).filter(|&(_, &is_own)| is_own).map(|(action, _)| action.term);
        let terms: Vec<_> = own_fluents().map(|fluent| fluent.term).chain(own_actions).collect();
        let is_ours = |fluent: FluentId| fluents[fluent.index()];
        let (domains, laws) = match &theory.dialect {
            Dialect::Boolean(boolean) => {
                let domain = |fluent: &crate::theory::Fluent| match fluent.default {
                    Some(default) => format!("Boolean, {} by default", default.what),
                    None => "Boolean".to_owned(),
                };
                (
                    own_fluents().map(domain).unique().collect(),
                    laws(&boolean.laws, &actions, |literal| is_ours(literal.fluent())),
                )
            }
            Dialect::MultiValued(multivalued) => (
                own_fluents().map(|fluent| &fluent.domain).dedup().map(ToString::to_string).unique().collect(),
                laws(&multivalued.laws, &actions, |constraint| constraint.released().into_iter().any(is_ours)),
            ),
        };
        let examples = terms.iter().take(Self::EXAMPLES).map(|&term| theory.terms.brief(term)).collect();
        (!terms.is_empty()).then_some(Self { domains, examples, instances: terms.len(), laws })
    }
}

fn laws<C>(laws: &Laws<C>, actions: &[bool], changes: impl Fn(&C) -> bool) -> Vec<StatementId> {
    let executability = laws.executability.iter().filter(|law| actions[law.action.index()]).map(|law| law.source);
    let dynamic =
        laws.dynamic.iter().filter(|law| actions[law.action.index()] || changes(&law.effect)).map(|law| law.source);
    let statics = laws.statics.iter().filter(|law| changes(&law.head)).map(|law| law.source);
    executability.chain(dynamic).chain(statics).dedup().collect()
}

/// The text of the comments directly above a statement and after it on its line.
pub fn comment_on(program: &Program, statement: StatementId) -> Option<String> {
    let span = program.span(statement);
    let (file, text) = (program.file(span.file), &**program.file(span.file).text());
    let line_of = |offset| file.source.line_of(offset);
    let starts_line =
        |comment: &TextRange| text[file.source.line(line_of(comment.start)).start..comment.start].trim().is_empty();
    let (before, after) =
        file.comments.split_at(file.comments.partition_point(|comment| comment.start < span.range.start));
    let mut line = line_of(span.range.start);
    let is_attached = |comment: &&TextRange| {
        starts_line(comment) && line_of(comment.end) + 1 >= std::mem::replace(&mut line, line_of(comment.start))
    };
    let above = before.iter().rev().take_while(is_attached).count();
    let beside = after
        .iter()
        .find(|comment| comment.start >= span.range.end)
        .filter(|comment| line_of(comment.start) == line_of(span.range.end));
    let lines =
        before[before.len() - above..].iter().chain(beside).flat_map(|comment| comment.of(text).split(['\r', '\n']));
    let words =
        lines.map(|line| line.trim_matches(|character: char| character.is_whitespace() || "%/*".contains(character)));
    Some(words.filter(|line| line.contains(char::is_alphanumeric)).join("\n")).filter(|text| !text.is_empty())
}
