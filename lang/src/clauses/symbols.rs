//! Tells the predicates, fluents, actions, objects and variables of a program apart.
//!
//! Data is matched by name and arity wherever it stands, as unification does, since a fluent may
//! reach its law through any helper.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::argument;
use super::{Argument, Signature, Vocabulary, indicator, query};
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::program::{Program, StatementId};
use crate::prolog;
use crate::source::FileId;
use crate::syntax::{StatementKind, Term, TermKind};

/// What its position says of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// With its arity.
    Goal(usize),
    /// With the kind that its position asks for, if any.
    Data(Option<SymbolKind>),
    Connective,
    Variable,
}

struct Mention<'a> {
    term: &'a Term,
    statement: StatementId,
    file: FileId,
    usage: Use,
    is_definition: bool,
}

struct Walker<'a> {
    program: &'a Program,
    vocabulary: &'a dyn Vocabulary,
    place: (StatementId, FileId),
    mentions: Vec<Mention<'a>>,
    kinds: FxHashSet<(Signature<'a>, SymbolKind)>,
    /// The data that occurs where its position tells nothing.
    loose: FxHashSet<Signature<'a>>,
    calls_variables: bool,
}

/// `known` are the fluents and actions that the language has found by other means than their positions.
pub fn symbols<'a>(
    program: &'a Program,
    vocabulary: &'a dyn Vocabulary,
    known: impl IntoIterator<Item = (Signature<'a>, SymbolKind)>,
) -> Symbols {
    let (place, kinds) = ((StatementId(0), FileId(0)), known.into_iter().collect());
    let (mentions, loose) = Default::default();
    let mut walker = Walker { program, vocabulary, place, mentions, kinds, loose, calls_variables: false };
    for (id, file, statement) in program.statements() {
        walker.place = (id, file);
        match (&statement.kind, query(statement, program.file(file).text())) {
            (StatementKind::Clause { head, body, is_keyword_law, .. }, _) => {
                // A keyword stands for its law, also between the arguments.
                if *is_keyword_law && head.name_range().start != head.range.start {
                    let usage = Use::Goal(head.children().count());
                    walker.mentions.push(Mention { term: head, statement: id, file, usage, is_definition: true });
                }
                walker.atom(head, 0, true);
                body.iter().for_each(|body| walker.goal(body, 0));
            }
            (_, Some(goal)) if vocabulary.has_queries() => walker.goal(goal, 0),
            (StatementKind::Directive(directive), _) => directive.descendants().for_each(|term| walker.indicator(term)),
            (StatementKind::Broken, _) => {}
        }
    }
    walker.classify()
}

impl<'a> Walker<'a> {
    /// Operators are no symbols.
    fn mention(&mut self, term: &'a Term, usage: Use, is_definition: bool) -> bool {
        let ((statement, file), name) = (self.place, term.name_range());
        let is_word =
            || self.program.text(name.in_file(file)).starts_with(|first: char| first.is_alphabetic() || first == '\'');
        let is_named = usage == Use::Variable || (name.start == term.range.start && is_word());
        self.mentions.extend(is_named.then_some(Mention { term, statement, file, usage, is_definition }));
        is_named
    }

    fn indicator(&mut self, term: &'a Term) {
        if let Some(((_, arity), name)) = indicator(term).zip(term.children().next()) {
            self.mention(name, Use::Goal(arity), false);
        }
    }

    fn goal(&mut self, goal: &'a Term, added: usize) {
        self.calls_variables |= goal.as_variable().is_some();
        self.atom(goal, added, false);
    }

    /// A head, or a goal that will get `added` more arguments.
    fn atom(&mut self, atom: &'a Term, added: usize, is_head: bool) {
        let Some((name, arguments)) = atom.as_apply() else { return self.data(atom, Argument::Other) };
        let predicate = (name, arguments.len() + added);
        self.mention(atom, Use::Goal(predicate.1), is_head);
        let is_call = added == 0 && (!is_head || self.vocabulary.is_law(predicate));
        for (position, term) in arguments.iter().enumerate() {
            match (argument(self.vocabulary, predicate, position), term.as_apply()) {
                (Argument::Goal(further), _) if is_call => self.goal(term, further),
                (Argument::Clause, Some((":-", [head, body]))) if is_call => {
                    self.atom(head, 0, false);
                    self.goal(body, 0);
                }
                (Argument::Clause, _) if is_call => self.atom(term, 0, false),
                (Argument::Expression, _) if is_call => {
                    let variables = term.descendants().filter(|inner| inner.as_variable().is_some());
                    variables.for_each(|variable| self.data(variable, Argument::Other));
                }
                (Argument::Named { kind, introduces, declares }, _) => {
                    self.data(term, Argument::Named { kind, introduces, declares: declares && is_head });
                }
                _ => self.data(term, Argument::Other),
            }
        }
    }

    fn data(&mut self, term: &'a Term, mut place: Argument) {
        match (term.as_variable(), term.signature()) {
            (Some("_"), _) | (None, None) => {}
            (Some(_), _) => _ = self.mention(term, Use::Variable, false),
            (_, Some(functor)) if self.vocabulary.is_connective(functor) => {
                _ = self.mention(term, Use::Connective, false)
            }
            (_, Some(functor)) => match place {
                Argument::Named { kind, introduces, declares }
                    if self.mention(term, Use::Data(Some(kind)), declares) =>
                {
                    self.kinds.extend((introduces || declares).then_some((functor, kind)));
                    place = Argument::Other;
                }
                Argument::Named { .. } => {}
                _ => {
                    self.mention(term, Use::Data(None), false);
                    self.loose.insert(functor);
                }
            },
        }
        if let Argument::Named { declares, .. } = &mut place {
            *declares &= term.signature() == Some((",", 2));
        }
        term.children().for_each(|child| self.data(child, place));
    }

    fn kind(&self, signature: Signature<'a>, usage: Use, defined: &FxHashSet<Signature>) -> SymbolKind {
        let is = |kind| self.kinds.contains(&(signature, kind));
        let is_provided = || prolog::is_provided(signature.0, signature.1) || self.vocabulary.provides(signature);
        match usage {
            Use::Variable => SymbolKind::Variable,
            Use::Connective => SymbolKind::Connective,
            Use::Goal(_) if self.vocabulary.is_law(signature) => SymbolKind::Law,
            Use::Goal(_) if !defined.contains(&signature) && is_provided() => SymbolKind::Library,
            Use::Goal(_) => SymbolKind::Predicate,
            // An action may share its name with a fluent, if every position tells which is meant.
            Use::Data(Some(kind)) if is(kind) && !self.loose.contains(&signature) => kind,
            Use::Data(_) if is(SymbolKind::Fluent) => SymbolKind::Fluent,
            Use::Data(_) if is(SymbolKind::Rule) => SymbolKind::Rule,
            Use::Data(_) if is(SymbolKind::Action) => SymbolKind::Action,
            Use::Data(None) if self.calls_variables && defined.contains(&signature) => SymbolKind::Predicate,
            Use::Data(_) => SymbolKind::Object,
        }
    }

    fn classify(self) -> Symbols {
        let defined = self.program.statements().filter_map(|(.., statement)| statement.head()?.signature()).collect();
        let mut symbols = Symbols::default();
        // For each symbol its first occurrence, until one declares it.
        let mut undeclared = FxHashMap::default();
        for mention in &self.mentions {
            let (name, written) = match &mention.term.kind {
                TermKind::Apply { name, arguments, .. } => (name, arguments.len()),
                TermKind::Variable(name) => (name, 0),
                _ => continue,
            };
            let arity = if let Use::Goal(arity) = mention.usage { arity } else { written };
            let kind = self.kind((name, arity), mention.usage, &defined);
            let scope = (kind == SymbolKind::Variable).then_some(mention.statement);
            let (symbol, is_first) = symbols.all.insert_full(Symbol { kind, name: name.clone(), arity, scope });
            if mention.is_definition {
                undeclared.remove(&symbol);
            } else if is_first && kind.is_own() && kind != SymbolKind::Predicate {
                undeclared.insert(symbol, symbols.occurrences.len());
            }
            symbols.occurrences.push(Occurrence {
                symbol,
                span: mention.term.name_range().in_file(mention.file),
                term: mention.term.range,
                statement: mention.statement,
                is_definition: mention.is_definition,
            });
        }
        // A name that nothing declares in so many words is introduced where it first occurs.
        undeclared.into_values().for_each(|first| symbols.occurrences[first].is_definition = true);
        symbols
    }
}
