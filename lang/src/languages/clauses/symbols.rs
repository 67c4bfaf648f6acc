//! Tells the predicates, fluents, actions, objects and variables of a program apart.
//!
//! Data is matched by name and arity wherever it stands, as unification does, since a fluent may
//! reach its law through any helper.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::vocabulary::argument;
use super::{Argument, Signature, Vocabulary, defined_by, query};
use crate::base::source::{FileId, StatementId};
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::prolog;
use crate::syntax::{Program, StatementKind, Term, TermKind};

/// What its position says of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Goal,
    /// With the kind that its position asks for, if any.
    Data(Option<SymbolKind>),
    Connective,
    Variable,
}

/// All that is known of a name with an arity. This runs on every keystroke, so a mention looks it up only once.
#[derive(Default)]
struct Functor {
    is_law: bool,
    is_connective: bool,
    /// Filled when it is first met as a predicate.
    arguments: Vec<Argument>,
    kinds: Vec<SymbolKind>,
    /// Whether it is data where its position tells nothing.
    is_loose: bool,
    has_clause: bool,
    /// The symbol that it last stood for, and in which use.
    latest: Option<(Use, Option<StatementId>, usize)>,
}

struct Mention<'a> {
    name: &'a Arc<str>,
    functor: usize,
    usage: Use,
}

struct Walker<'a> {
    vocabulary: &'a dyn Vocabulary,
    /// The one being walked, with its file and the text of that.
    statement: StatementId,
    file: FileId,
    text: &'a str,
    functors: IndexMap<Signature<'a>, Functor, FxBuildHasher>,
    mentions: Vec<Mention<'a>>,
    /// One for each mention. Their symbols are known only after the walk.
    occurrences: Vec<Occurrence>,
    calls_variables: bool,
}

/// `known` are the fluents and actions that the language has found by other means than their positions.
pub fn symbols<'a>(
    program: &'a Program,
    vocabulary: &'a dyn Vocabulary,
    known: impl IntoIterator<Item = (Signature<'a>, SymbolKind)>,
) -> Symbols {
    let mut walker = Walker {
        vocabulary,
        statement: StatementId(0),
        file: FileId(0),
        text: "",
        functors: IndexMap::default(),
        mentions: Vec::new(),
        occurrences: Vec::new(),
        calls_variables: false,
    };
    for (signature, kind) in known {
        let functor = walker.functor(signature);
        walker.functors[functor].add(kind);
    }
    // The arguments of a program's own `catch/3` are no goals.
    let defined = program.statements().filter_map(|(.., statement)| defined_by(statement));
    for (name, arity) in defined.filter(|&(name, arity)| !prolog::goal_arguments(name, arity).0.is_empty()) {
        let functor = walker.functor((name, arity));
        walker.functors[functor].arguments = vec![Argument::Other; arity];
    }
    for (id, file, statement) in program.statements() {
        let text = program.file(file).text();
        walker.statement = id;
        walker.file = file;
        walker.text = text;
        match (&statement.kind, query(statement, text)) {
            (StatementKind::Clause { head, body, is_keyword_law, .. }, _) => {
                if let Some(functor) = head.signature().map(|signature| walker.functor(signature)) {
                    walker.functors[functor].has_clause = true;
                    // A keyword stands for its law, also between the arguments.
                    if *is_keyword_law && head.name_range().start != head.range.start {
                        walker.record(head, functor, Use::Goal, true);
                    }
                }
                walker.atom(head, 0, true);
                if let Some(body) = body {
                    walker.goal(body, 0);
                }
            }
            (_, Some(goal)) if vocabulary.has_queries() => walker.goal(goal, 0),
            (StatementKind::Directive(directive), _) => directive.descendants().for_each(|term| walker.indicator(term)),
            (StatementKind::Broken, _) => {}
        }
    }
    for (id, file, annotation) in program.annotations() {
        (walker.statement, walker.file, walker.text) = (id, file, program.file(file).text());
        annotation.term().into_iter().for_each(|formula| walker.formula(formula));
    }
    walker.classify()
}

impl Functor {
    fn add(&mut self, kind: SymbolKind) {
        if !self.kinds.contains(&kind) {
            self.kinds.push(kind);
        }
    }
}

impl<'a> Walker<'a> {
    fn functor(&mut self, signature: Signature<'a>) -> usize {
        let entry = self.functors.entry(signature);
        let index = entry.index();
        entry.or_insert_with(|| Functor {
            is_law: self.vocabulary.is_law(signature),
            is_connective: self.vocabulary.is_connective(signature),
            ..Functor::default()
        });
        index
    }

    fn record(&mut self, term: &'a Term, functor: usize, usage: Use, is_definition: bool) {
        let (TermKind::Apply { name, .. } | TermKind::Variable(name)) = &term.kind else { return };
        let statement = self.statement;
        let span = term.name_range().in_file(self.file);
        self.mentions.push(Mention { name, functor, usage });
        self.occurrences.push(Occurrence { symbol: 0, span, term: term.range, statement, is_definition });
    }

    /// Operators are no symbols.
    fn mention(&mut self, term: &'a Term, functor: usize, usage: Use, is_definition: bool) -> bool {
        let name = term.name_range();
        let is_word =
            || name.of(self.text).starts_with(|first: char| first.is_alphabetic() || matches!(first, '\'' | '"'));
        let is_named = usage == Use::Variable || (name.start == term.range.start && is_word());
        if is_named {
            self.record(term, functor, usage, is_definition);
        }
        is_named
    }

    fn indicator(&mut self, term: &'a Term) {
        if let Some((signature, name)) = prolog::indicator(term).zip(term.children().next()) {
            let functor = self.functor(signature);
            self.mention(name, functor, Use::Goal, false);
        }
    }

    fn goal(&mut self, goal: &'a Term, added: usize) {
        self.calls_variables |= goal.as_variable().is_some();
        match prolog::lambda_body(goal, added).zip(goal.children().next()) {
            Some(((body, further), parameters)) => {
                self.data(parameters, Argument::Other);
                self.goal(body, further);
            }
            None => self.atom(goal, added, false),
        }
    }

    /// A head, or a goal that will get `added` more arguments.
    fn atom(&mut self, atom: &'a Term, added: usize, is_head: bool) {
        let Some((name, arguments)) = atom.as_apply() else { return self.data(atom, Argument::Other) };
        let predicate = (name, arguments.len() + added);
        let functor = self.functor(predicate);
        self.mention(atom, functor, Use::Goal, is_head);
        let known = &mut self.functors[functor];
        let unknown = known.arguments.len()..arguments.len();
        known.arguments.extend(unknown.map(|position| argument(self.vocabulary, predicate, position)));
        let is_call = added == 0 && (!is_head || known.is_law);
        for (position, term) in arguments.iter().enumerate() {
            match (self.functors[functor].arguments[position], term.as_apply()) {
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

    /// That of an annotation, in which fluents and calls of helpers stand side by side.
    fn formula(&mut self, formula: &'a Term) {
        let fluents = Argument::Named { kind: SymbolKind::Fluent, introduces: false, declares: false };
        let Some((name, arguments)) = formula.as_apply() else {
            return match formula.kind {
                TermKind::List { .. } => formula.children().for_each(|item| self.formula(item)),
                _ => self.data(formula, fluents),
            };
        };
        let position = self.functor((name, arguments.len()));
        let functor = &self.functors[position];
        let is_helper = functor.has_clause || prolog::is_provided(name, arguments.len());
        match (name, arguments) {
            _ if functor.kinds.contains(&SymbolKind::Fluent) => self.data(formula, fluents),
            (":-", [formula, body]) => {
                self.formula(formula);
                self.goal(body, 0);
            }
            _ if functor.is_connective || name == "if" => {
                self.mention(formula, position, Use::Connective, false);
                // An operand of a comparison is data, even if a helper has its name.
                let compares = matches!(name, "=" | "\\=" | "eq" | "neq");
                for operand in arguments {
                    if compares { self.data(operand, fluents) } else { self.formula(operand) }
                }
            }
            _ if is_helper => self.goal(formula, 0),
            _ => self.data(formula, fluents),
        }
    }

    fn data(&mut self, term: &'a Term, mut place: Argument) {
        if let Some(name) = term.as_variable().filter(|&name| name != "_") {
            let functor = self.functor((name, 0));
            self.mention(term, functor, Use::Variable, false);
        } else if let Some(functor) = term.signature().map(|signature| self.functor(signature)) {
            match place {
                _ if self.functors[functor].is_connective => _ = self.mention(term, functor, Use::Connective, false),
                Argument::Named { kind, introduces, declares } => {
                    if self.mention(term, functor, Use::Data(Some(kind)), declares) {
                        if introduces || declares {
                            self.functors[functor].add(kind);
                        }
                        place = Argument::Other;
                    }
                }
                _ => {
                    self.mention(term, functor, Use::Data(None), false);
                    self.functors[functor].is_loose = true;
                }
            }
        }
        if let Argument::Named { declares, .. } = &mut place {
            *declares &= term.signature() == Some((",", 2));
        }
        term.children().for_each(|child| self.data(child, place));
    }

    fn symbol(&self, mention: &Mention, scope: Option<StatementId>) -> Symbol {
        let (&(name, arity), functor) = self.functors.get_index(mention.functor).expect("it was added on the walk");
        let is = |kind| functor.kinds.contains(&kind);
        let is_provided = || prolog::is_provided(name, arity) || self.vocabulary.provides((name, arity));
        let kind = match mention.usage {
            Use::Variable => SymbolKind::Variable,
            Use::Connective => SymbolKind::Connective,
            Use::Goal if functor.is_law => SymbolKind::Law,
            Use::Goal if !functor.has_clause && is_provided() => SymbolKind::Library,
            Use::Goal => SymbolKind::Predicate,
            // An action may share its name with a fluent, if every position tells which is meant.
            Use::Data(Some(kind)) if is(kind) && !functor.is_loose => kind,
            Use::Data(_) if is(SymbolKind::Fluent) => SymbolKind::Fluent,
            Use::Data(_) if is(SymbolKind::Rule) => SymbolKind::Rule,
            Use::Data(_) if is(SymbolKind::Action) => SymbolKind::Action,
            Use::Data(None) if self.calls_variables && functor.has_clause => SymbolKind::Predicate,
            Use::Data(_) => SymbolKind::Object,
        };
        Symbol { kind, name: mention.name.clone(), arity, scope, binder: 0 }
    }

    fn classify(mut self) -> Symbols {
        let mut symbols = Symbols { occurrences: std::mem::take(&mut self.occurrences), ..Symbols::default() };
        symbols.all.reserve(self.functors.len() + self.statement.0 as usize);
        // For each symbol its first occurrence, until one declares it.
        let mut undeclared = Vec::new();
        for (index, (mention, occurrence)) in self.mentions.iter().zip(&mut symbols.occurrences).enumerate() {
            let scope = (mention.usage == Use::Variable).then_some(occurrence.statement);
            occurrence.symbol = match self.functors[mention.functor].latest {
                Some((usage, its_scope, symbol)) if (usage, its_scope) == (mention.usage, scope) => symbol,
                _ => {
                    let symbol = self.symbol(mention, scope);
                    let is_introduced = symbol.kind.is_user_defined() && symbol.kind != SymbolKind::Predicate;
                    let (symbol, is_first) = symbols.all.insert_full(symbol);
                    if is_first {
                        undeclared.push(is_introduced.then_some(index));
                    }
                    symbol
                }
            };
            self.functors[mention.functor].latest = Some((mention.usage, scope, occurrence.symbol));
            if occurrence.is_definition {
                undeclared[occurrence.symbol] = None;
            }
        }
        // A name that nothing declares in so many words is introduced where it first occurs.
        for first in undeclared.into_iter().flatten() {
            symbols.occurrences[first].is_definition = true;
        }
        symbols
    }
}
