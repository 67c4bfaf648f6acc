//! Tells the predicates, fluents, actions, objects and variables of a program apart.
//!
//! Data is matched by name and arity wherever it stands, as unification does, since a fluent may
//! reach its law through any helper.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::{Law, LawPredicate, Role, is_connective};
use crate::clauses::{Signature, indicator};
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::language::Language;
use crate::program::{Program, StatementId};
use crate::prolog;
use crate::source::FileId;
use crate::syntax::{StatementKind, Term, TermKind};
use crate::theory::Theory;

/// What its position says of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// With its arity.
    Goal(usize),
    Data(Role),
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

#[derive(Default)]
struct Data {
    is_fluent: bool,
    is_action: bool,
    is_rule: bool,
    is_declared: bool,
    /// Whether it occurs where its position tells nothing.
    is_loose: bool,
}

struct Walker<'a> {
    program: &'a Program,
    place: (StatementId, FileId),
    mentions: Vec<Mention<'a>>,
    defined: FxHashSet<Signature<'a>>,
    calls_variables: bool,
}

pub fn collect(program: &Program, theory: Option<&Theory>) -> Symbols {
    let defined = program.statements().filter_map(|(.., statement)| statement.head()?.signature()).collect();
    let mut walker =
        Walker { program, place: (StatementId(0), FileId(0)), mentions: Vec::new(), defined, calls_variables: false };
    for (id, file, statement) in program.statements() {
        walker.place = (id, file);
        if let StatementKind::Clause { head, is_keyword_law, .. } = &statement.kind {
            if *is_keyword_law && !walker.is_named(head) {
                walker.mention(head, Use::Goal(head.children().count()), true);
            }
            walker.atom(head, 0, true);
        }
        statement.body().into_iter().for_each(|body| walker.goal(body, 0));
        if let StatementKind::Directive(directive) = &statement.kind {
            for term in directive.descendants() {
                indicator(term)
                    .zip(term.children().next())
                    .into_iter()
                    .for_each(|((_, arity), name)| walker.mention(name, Use::Goal(arity), false));
            }
        }
    }
    walker.classify(theory)
}

impl<'a> Walker<'a> {
    fn mention(&mut self, term: &'a Term, usage: Use, is_definition: bool) {
        let (statement, file) = self.place;
        self.mentions.push(Mention { term, statement, file, usage, is_definition });
    }

    /// Operators are no symbols.
    fn is_named(&self, term: &Term) -> bool {
        let name = term.name_range();
        name.start == term.range.start
            && self
                .program
                .text(name.in_file(self.place.1))
                .starts_with(|first: char| first.is_alphabetic() || first == '\'')
    }

    fn goal(&mut self, goal: &'a Term, added: usize) {
        self.calls_variables |= goal.as_variable().is_some();
        self.atom(goal, added, false);
    }

    /// A head, or a goal that will get `added` more arguments.
    fn atom(&mut self, atom: &'a Term, added: usize, is_head: bool) {
        let Some((name, arguments)) = atom.as_apply() else { return self.data(atom, Role::Other, false) };
        let signature = (name, arguments.len() + added);
        if self.is_named(atom) {
            self.mention(atom, Use::Goal(signature.1), is_head);
        }
        let law = LawPredicate::find(signature, self.program.language);
        let (goals, further) =
            if is_head || added > 0 { (0..0, 0) } else { prolog::goal_arguments(name, arguments.len()) };
        for (position, argument) in arguments.iter().enumerate() {
            if goals.contains(&position) {
                self.goal(argument, further);
            } else if !is_head && matches!(name, "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=") {
                argument
                    .descendants()
                    .filter(|term| term.as_variable().is_some())
                    .for_each(|term| self.data(term, Role::Other, false));
            } else {
                let declares = is_head
                    && law.is_some_and(|law| matches!(law.law, Law::Fluent | Law::Action | Law::Rule | Law::Default));
                self.data(
                    argument,
                    law.map_or(Role::Other, |law| law.parameters[position].1),
                    declares && position == 0,
                );
            }
        }
    }

    fn data(&mut self, term: &'a Term, role: Role, is_definition: bool) {
        let mut inner = role;
        match &term.kind {
            TermKind::Variable(name) if &**name != "_" => self.mention(term, Use::Variable, false),
            TermKind::Apply { name, arguments, .. }
                if (is_connective(name, arguments.len())
                    || (&**name == "prefer" && self.program.language == Language::Prioritized))
                    && self.is_named(term) =>
            {
                self.mention(term, Use::Connective, false);
            }
            TermKind::Apply { .. } if self.is_named(term) => {
                self.mention(term, Use::Data(role), is_definition);
                inner = Role::Other;
            }
            _ => {}
        }
        term.children().for_each(|child| self.data(child, inner, is_definition && term.signature() == Some((",", 2))));
    }

    fn classify(self, theory: Option<&'a Theory>) -> Symbols {
        let mut data = FxHashMap::<Signature, Data>::default();
        for mention in &self.mentions {
            let (Use::Data(role), Some(signature)) = (mention.usage, mention.term.signature()) else { continue };
            let known = data.entry(signature).or_default();
            known.is_fluent |= mention.is_definition && role == Role::Fluents;
            known.is_action |= mention.is_definition && role == Role::Action;
            known.is_rule |= mention.is_definition && role == Role::Name;
            known.is_declared |= mention.is_definition;
            known.is_loose |= role == Role::Other;
        }
        if let Some(theory) = theory {
            let fluents = theory.fluents.iter().map(|fluent| (fluent.term, true));
            for (term, is_fluent) in fluents.chain(theory.actions.iter().map(|action| (action.term, false))) {
                if let Some(known) = theory.terms.signature(term).and_then(|signature| data.get_mut(&signature)) {
                    *(if is_fluent { &mut known.is_fluent } else { &mut known.is_action }) = true;
                }
            }
        }
        let mut symbols = Symbols::default();
        for mention in &self.mentions {
            let (name, written) = match &mention.term.kind {
                TermKind::Apply { name, arguments, .. } => (name, arguments.len()),
                TermKind::Variable(name) => (name, 0),
                _ => continue,
            };
            let arity = if let Use::Goal(arity) = mention.usage { arity } else { written };
            let signature = (&**name, arity);
            let (kind, is_declared) = match mention.usage {
                Use::Variable => (SymbolKind::Variable, false),
                Use::Connective => (SymbolKind::Connective, true),
                Use::Goal(_) if LawPredicate::find(signature, self.program.language).is_some() => {
                    (SymbolKind::Law, true)
                }
                Use::Goal(_) if !self.defined.contains(&signature) && prolog::is_provided(name, arity) => {
                    (SymbolKind::Library, true)
                }
                Use::Goal(_) => (SymbolKind::Predicate, true),
                Use::Data(role) => match &data[&signature] {
                    Data { is_fluent: true, is_action: true, is_loose: false, is_declared, .. }
                        if role == Role::Action =>
                    {
                        (SymbolKind::Action, *is_declared)
                    }
                    Data { is_fluent: true, is_declared, .. } => (SymbolKind::Fluent, *is_declared),
                    Data { is_rule: true, .. } => (SymbolKind::Rule, true),
                    Data { is_action: true, is_declared, .. } => (SymbolKind::Action, *is_declared),
                    _ if self.calls_variables && role == Role::Other && self.defined.contains(&signature) => {
                        (SymbolKind::Predicate, true)
                    }
                    _ => (SymbolKind::Object, false),
                },
            };
            let scope = (kind == SymbolKind::Variable).then_some(mention.statement);
            let (symbol, is_first) = symbols.all.insert_full(Symbol { kind, name: name.clone(), arity, scope });
            symbols.occurrences.push(Occurrence {
                symbol,
                span: mention.term.name_range().in_file(mention.file),
                term: mention.term.range,
                statement: mention.statement,
                // A name that nothing declares in so many words is introduced where it first occurs.
                is_definition: if is_declared { mention.is_definition } else { is_first },
            });
        }
        symbols
    }
}
