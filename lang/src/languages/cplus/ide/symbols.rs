//! Where each name occurs. It reads the text as written, so it works whatever mistakes there are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::source::{FileId, StatementId};
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::languages::cplus::prohibitions::DeclaredWords;
use crate::languages::cplus::syntax::{directive, members};
use crate::syntax::{Program, Term, TermKind};
use crate::theories::causal::Kind;
use crate::theories::formulas::Life;

const BUILT_IN: &[&str] = &[
    "true",
    "false",
    "none",
    "maxstep",
    "infinity",
    "label",
    "not",
    "mod",
    "is",
    "abs",
    "min",
    "max",
    "all",
    "noconcurrency",
    "strong_noconcurrency",
    "maxAdditive",
    "maxAFValue",
];
const BUILT_IN_SORTS: &[&str] = &["boolean", "real", "integer", "int", "step", "afValue"];

pub fn is_built_in(word: &str) -> bool {
    BUILT_IN.contains(&word) || BUILT_IN_SORTS.contains(&word) || Kind::named(word).is_some() || word == "var"
}

struct Collector<'a> {
    program: &'a Program,
    /// By name, arity, and whether it is a sort.
    declared: FxHashMap<(&'a str, usize, bool), SymbolKind>,
    abnormalities: FxHashSet<(&'a str, usize)>,
    symbols: Symbols,
    statement: StatementId,
    file: FileId,
}

pub fn symbols(program: &Program) -> Symbols {
    let declared_words = DeclaredWords::of(program);
    let corrected = program.statements().filter_map(|(id, ..)| Some((id, declared_words.corrected(program, id)?)));
    let corrected: FxHashMap<_, _> = corrected.collect();
    let mut collector = Collector {
        program,
        declared: FxHashMap::default(),
        abnormalities: FxHashSet::default(),
        symbols: Symbols::default(),
        statement: StatementId(0),
        file: FileId(0),
    };
    // The first round learns the declarations, which may follow their uses.
    for _ in 0..2 {
        collector.symbols = Symbols::default();
        for (id, file, statement) in program.statements() {
            (collector.statement, collector.file) = (id, file);
            match (statement.head(), directive(statement)) {
                (Some(law), _) => collector.law(corrected.get(&id).unwrap_or(law)),
                (_, Some((keyword, items))) => items.iter().for_each(|item| collector.item(keyword, item)),
                _ => {}
            }
        }
    }
    for (id, file, annotation) in program.annotations() {
        (collector.statement, collector.file) = (id, file);
        annotation.term().into_iter().for_each(|term| collector.term(term));
    }
    introduce_implied_sorts(&mut collector.symbols);
    collector.symbols
}

/// A sort that only `:- objects` names is defined where it first occurs.
fn introduce_implied_sorts(symbols: &mut Symbols) {
    let mut defined: FxHashSet<_> = symbols
        .occurrences
        .iter()
        .filter(|occurrence| occurrence.is_definition)
        .map(|occurrence| occurrence.symbol)
        .collect();
    for occurrence in &mut symbols.occurrences {
        occurrence.is_definition |=
            symbols.all[occurrence.symbol].kind == SymbolKind::Sort && defined.insert(occurrence.symbol);
    }
}

fn name_of(term: &Term) -> Option<(&str, usize)> {
    term.signature().filter(|(name, _)| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !matches!(*name, "of" | "where" | "mod")
    })
}

impl<'a> Collector<'a> {
    fn note(&mut self, term: &Term, kind: SymbolKind, arity: usize, scope: Option<StatementId>, is_definition: bool) {
        let name = term.signature().unwrap_or_default().0.into();
        let symbol = self.symbols.all.insert_full(Symbol { kind, name, arity, scope, binder: 0 }).0;
        let span = term.name_range().in_file(self.file);
        let statement = self.statement;
        self.symbols.occurrences.push(Occurrence { symbol, span, term: term.range, statement, is_definition });
    }

    fn define(&mut self, term: &'a Term, kind: SymbolKind) {
        let Some((name, arity)) = name_of(term) else { return self.term(term) };
        let known = self.declared.entry((name, arity, kind == SymbolKind::Sort)).or_insert(kind);
        if kind == SymbolKind::Macro {
            *known = kind;
        }
        // A macro may stand for an object that is being declared.
        let known = *known;
        self.note(term, known, arity, None, known == kind);
        term.children().for_each(|argument| self.sort(argument));
    }

    fn item(&mut self, keyword: &str, item: &'a Term) {
        match (keyword, item.as_apply().unwrap_or_default()) {
            ("include", _) => {}
            ("sorts", (">>" | "<<" | ";" | ",", parts)) => parts.iter().for_each(|part| self.item(keyword, part)),
            ("sorts", _) => self.define(item, SymbolKind::Sort),
            ("macros", (_, [head, body])) => {
                self.define(head, SymbolKind::Macro);
                self.term(body);
            }
            ("constants", ("of", [declaration, owner])) => {
                self.item(keyword, declaration);
                self.usage(owner);
                owner.children().for_each(|argument| self.sort(argument));
            }
            ("objects" | "variables" | "constants", ("::", [names, sort])) => {
                let kind = match (keyword, sort.signature().and_then(|(name, _)| Kind::named(name)).map(Kind::life)) {
                    ("objects", _) => SymbolKind::Object,
                    ("variables", _) => SymbolKind::Variable,
                    (_, Some(Life::State)) => SymbolKind::Fluent,
                    (_, Some(Life::Step)) => SymbolKind::Action,
                    _ => SymbolKind::Function,
                };
                members(names, ",").into_iter().for_each(|name| self.define(name, kind));
                self.sort(sort);
            }
            ("variables", _) => members(item, ",").into_iter().for_each(|name| self.define(name, SymbolKind::Variable)),
            ("show" | "hide", (",", parts)) => parts.iter().for_each(|part| self.item(keyword, part)),
            ("show" | "hide", ("/", [name, Term { kind: TermKind::Integer(arity), .. }])) => {
                let arity = usize::try_from(*arity).unwrap_or_default();
                match name_of(name).and_then(|(name, _)| self.declared.get(&(name, arity, false))) {
                    Some(&kind) => self.note(name, kind, arity, None, false),
                    None => self.term(name),
                }
            }
            ("query", ("::", [key, _])) if key.signature() == Some(("label", 0)) => {}
            _ => self.term(item),
        }
    }

    fn sort(&mut self, term: &'a Term) {
        match term.as_apply().unwrap_or_default() {
            ("+" | "[]", [sort, other]) => {
                self.sort(sort);
                self.term(other);
            }
            ("*", [sort]) => self.sort(sort),
            (name, []) if self.declared.contains_key(&(name, 0, true)) => {
                self.note(term, SymbolKind::Sort, 0, None, false)
            }
            (name, inner) if Kind::named(name).is_some() || BUILT_IN_SORTS.contains(&name) => {
                self.note(term, SymbolKind::Library, 0, None, false);
                inner.iter().for_each(|sort| self.sort(sort));
            }
            (name, [])
                if name_of(term).is_some() && self.declared.get(&(name, 0, false)) != Some(&SymbolKind::Macro) =>
            {
                self.note(term, SymbolKind::Sort, 0, None, false);
            }
            _ => self.term(term),
        }
    }

    fn law(&mut self, law: &'a Term) {
        if name_of(law).is_some_and(|(name, _)| !matches!(name, "if" | "ifcons" | "after" | "unless")) {
            self.note(law, SymbolKind::Law, 0, None, true);
        }
        for (part, term) in law.children().filter_map(|part| Some((part, part.children().next()?))) {
            // With no declaration, `unless` is one.
            match name_of(term).filter(|_| part.signature() == Some(("unless", 1))) {
                Some((name, arity)) if !self.declared.contains_key(&(name, arity, false)) => {
                    self.abnormalities.insert((name, arity));
                    self.note(term, SymbolKind::Function, arity, None, true);
                    term.children().for_each(|argument| self.term(argument));
                }
                _ => self.term(term),
            }
        }
    }

    fn usage(&mut self, term: &Term) {
        let Some((name, arity)) = name_of(term) else { return };
        match self.declared.get(&(name, arity, false)) {
            Some(&kind) => self.note(term, kind, arity, None, false),
            None if self.abnormalities.contains(&(name, arity)) => {
                self.note(term, SymbolKind::Function, arity, None, false)
            }
            None if BUILT_IN.contains(&name) => {}
            None if self.program.language == crate::base::language::Language::Aspmt
                && name.starts_with(char::is_uppercase) =>
            {
                self.note(term, SymbolKind::Variable, arity, Some(self.statement), false);
            }
            None => {
                // `show` names constants without their arguments.
                let constants = self.declared.iter().filter_map(|(&(declared, its_arity, is_sort), &kind)| {
                    (declared == name && !is_sort && arity == 0).then_some((its_arity, kind))
                });
                let (arity, kind) = constants.min_by_key(|&(arity, _)| arity).unwrap_or((arity, SymbolKind::Object));
                self.note(term, kind, arity, None, false);
            }
        }
    }

    fn term(&mut self, term: &'a Term) {
        match term.as_apply() {
            Some(("var", [sort, _])) => self.sort(sort),
            _ => {
                self.usage(term);
                term.children().for_each(|part| self.term(part));
            }
        }
    }
}
