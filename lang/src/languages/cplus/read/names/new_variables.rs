//! The fix that declares a variable, with the sort that its places need.

use itertools::Itertools;

use super::Place;
use crate::base::diagnostic::Fix;
use crate::base::source::{FileId, TextEdit};
use crate::base::wording::some_of;
use crate::languages::cplus::read::declarations::parts;
use crate::languages::cplus::read::resolve::{operation, relation};
use crate::languages::cplus::read::{Kind, Reader};
use crate::languages::cplus::syntax::directive;
use crate::syntax::{Statement, Term};
use crate::theories::formulas::Domain;

/// For all the mistakes of a file together.
const MOST_STATEMENTS_READ: usize = 20_000;

/// A sort as a declaration writes it.
#[derive(Clone, Copy)]
struct WrittenSort<'a> {
    /// Nothing for `boolean`, which a declaration may leave out.
    term: Option<&'a Term>,
    file: FileId,
}

impl<'a> Reader<'a> {
    /// Only the first mistake of a statement is reported, so it also declares the new variables that would show next.
    /// Each must have a place that tells its sort.
    pub(super) fn declaration_of(&self, variable: &str) -> Option<Fix> {
        let statements = self.statements_sharing_new_variables()?;
        let new = statements.iter().flat_map(|statement| self.new_variables(statement)).unique();
        let sorted = |name| Some((name, statements.iter().find_map(|statement| self.sort_needed(statement, name))?));
        let sorted = new.map(sorted).collect::<Option<Vec<_>>>()?;
        let title = match &sorted[..] {
            _ if sorted.iter().all(|(name, _)| *name != variable) => return None,
            [(name, sort)] => format!("Declare the variable `{name}` as `{sort}`"),
            _ => format!("Declare the variables {}", some_of(sorted.iter().map(|(name, _)| name.to_string()))),
        };
        let items = sorted.iter().map(|(name, sort)| format!("{name} :: {sort}")).collect_vec();
        Some(Fix { title, file: self.file, edits: vec![self.declaring(&items)] })
    }

    /// The one being read comes first. Nothing if the file is too long to go through for each of its mistakes.
    fn statements_sharing_new_variables(&self) -> Option<Vec<&'a Statement>> {
        let mut sharing = vec![self.program.statement(self.statement).1];
        let mut variables = self.new_variables(sharing[0]).collect_vec();
        let all = &self.program.file(self.file).statements;
        if all.len().saturating_mul(self.found.diagnostics.len()) > MOST_STATEMENTS_READ {
            return None;
        }
        let mut next = 0;
        while let Some(&variable) = variables.get(next) {
            for statement in all {
                let has_it = statement.terms().any(|term| term.signature() == Some((variable, 0)));
                if has_it && sharing.iter().all(|known| known.range != statement.range) {
                    sharing.push(statement);
                    variables = variables.into_iter().chain(self.new_variables(statement)).unique().collect();
                }
            }
            next += 1;
        }
        Some(sharing)
    }

    fn new_variables(&self, statement: &'a Statement) -> impl Iterator<Item = &'a str> {
        let names = statement.terms().filter_map(|term| term.signature().filter(|&(_, arity)| arity == 0));
        names.map(|(name, _)| name).unique().filter(|name| self.is_new_variable(name))
    }

    fn is_new_variable(&self, name: &str) -> bool {
        name.starts_with(char::is_uppercase)
            && !self.spoiled.contains(name)
            && self.names_for(Place::Other, 0).iter().all(|&(known, _)| known != name)
    }

    /// Of several, the smallest.
    fn sort_needed(&self, statement: &Statement, variable: &str) -> Option<String> {
        let sorts = statement.terms().flat_map(|term| self.sorts_at(term, variable));
        let sorts = sorts.filter_map(|sort| {
            let Some(term) = sort.term else { return Some(("boolean".to_owned(), None)) };
            let text = self.program.text(term.range.in_file(sort.file)).split_whitespace().join(" ");
            let domain = self.sort(&self.expanded(term).ok()?).ok()?;
            // The bounds of one quantity need not be those of all that is computed with it.
            let text = match domain {
                Domain::Numeric { is_integer: true, .. } => "integer".to_owned(),
                Domain::Numeric { .. } => "real".to_owned(),
                Domain::Listed(_) => text,
            };
            Some((text, Some(domain)))
        });
        let size = |domain: &Option<Domain>| {
            domain.as_ref().map_or(2, |domain| domain.values().map_or(usize::MAX, |values| values.len()))
        };
        Some(sorts.min_by_key(|(_, domain)| size(domain))?.0)
    }

    /// Those that `term` asks of `variable`, as one of its arguments or as a side of its comparison.
    fn sorts_at(&self, term: &Term, variable: &str) -> Vec<WrittenSort<'a>> {
        let is_it = |part: &Term| part.signature() == Some((variable, 0));
        match term.as_apply() {
            Some((name, [left, right])) if relation(name).is_some() => {
                let sides = [(left, right), (right, left)].into_iter();
                sides
                    .filter(|(side, _)| is_operand(side, &is_it))
                    .filter_map(|(_, other)| self.sort_of_values(other))
                    .collect()
            }
            Some((_, arguments)) if arguments.iter().any(is_it) => {
                let Some((declared, _, file)) = self.declared(term) else { return Vec::new() };
                let sorts = arguments.iter().zip(declared.children()).filter(|(argument, _)| is_it(argument));
                sorts.map(|(_, sort)| WrittenSort { term: Some(sort), file }).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name of `term` as it is declared, and what follows the `::` there.
    fn declared(&self, term: &Term) -> Option<(&'a Term, &'a Term, FileId)> {
        let mut items = ["constants", "variables", "objects"].into_iter().flat_map(|keyword| self.items(keyword));
        items.find_map(|(statement, item)| {
            let (names, sort, _) = parts(item);
            let name =
                names.into_iter().find(|name| name.signature().is_some_and(|name| Some(name) == term.signature()))?;
            Some((name, sort?, self.program.statement(statement).0))
        })
    }

    fn sort_of_values(&self, term: &Term) -> Option<WrittenSort<'a>> {
        let (_, sort, file) = self.declared(term)?;
        let term = match sort.as_apply() {
            Some((kind, inner)) if Kind::named(kind).is_some() && !self.found.signature.sorts.contains_key(kind) => {
                inner.first()
            }
            _ => Some(sort),
        };
        Some(WrittenSort { term, file })
    }

    /// Adds the `items` to the last `:- variables` before the statement, or else in a directive of their own.
    fn declaring(&self, items: &[String]) -> TextEdit {
        let source = &self.program.file(self.file).source;
        let start = self.program.span(self.statement).range.start;
        let last = |wanted: &str| {
            let mut earlier =
                self.program.file(self.file).statements.iter().filter(|earlier| earlier.range.end <= start);
            earlier.rfind(|earlier| {
                earlier.range.of(&source.text).ends_with('.')
                    && directive(earlier).is_some_and(|(keyword, _)| keyword == wanted)
            })
        };
        let line_end = source.line_end();
        if let Some(variables) = last("variables")
            && let Some((_, [.., item])) = directive(variables)
        {
            let before = &source.text[source.line(source.line_of(item.range.start)).start..item.range.start];
            let gap = if before.trim().is_empty() { format!(";{line_end}{before}") } else { "; ".to_owned() };
            return TextEdit::insert(variables.range.end - 1, items.iter().map(|item| format!("{gap}{item}")).join(""));
        }
        let whole = format!(":- variables {}.", items.join("; "));
        match last("constants") {
            Some(constants) => TextEdit::insert(constants.range.start, format!("{whole}{line_end}")),
            None => TextEdit::insert(start, format!("{whole}{line_end}")),
        }
    }
}

/// Whether `term` is the wanted one, or computes with it.
fn is_operand(term: &Term, is_wanted: &impl Fn(&Term) -> bool) -> bool {
    match term.as_apply() {
        Some((name, operands @ [_, _])) if operation(name).is_some() => {
            operands.iter().any(|part| is_operand(part, is_wanted))
        }
        _ => is_wanted(term),
    }
}
