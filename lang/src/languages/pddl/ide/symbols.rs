//! The names in a domain and its problem. Types, objects, predicates and actions may share a name, so each is known by
//! where it stands. A use with the wrong number of arguments still belongs to its declaration.

use std::sync::Arc;

use itertools::Itertools;

use super::declarations::Declarations;
use super::lists::{self, binds_parameters, head, is_keyword, is_list, items, type_names, typed_runs, word};
use super::vocabulary;
use crate::base::source::{FileId, StatementId, TextRange};
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::syntax::{Program, Term, TermKind};

pub fn of(program: &Program) -> Symbols {
    let sections = lists::sections(program).collect_vec();
    let mut declarations = Declarations::default();
    sections.iter().for_each(|(_, file, section)| declarations.add(program, *file, section));
    let mut symbols = Symbols::default();
    for &(statement, file, ref section) in &sections {
        let text = program.file(file).text();
        let declarations = &declarations;
        let mut walker =
            Walker { declarations, symbols: &mut symbols, text, file, statement, bound: Vec::new(), binders: 0 };
        walker.section(section);
    }
    for (statement, file, annotation) in program.annotations() {
        let text = program.file(file).text();
        let declarations = &declarations;
        let mut walker =
            Walker { declarations, symbols: &mut symbols, text, file, statement, bound: Vec::new(), binders: 0 };
        annotation.term().into_iter().for_each(|term| walker.term(term, Value::Truth));
    }
    symbols
}

/// Of one section.
struct Walker<'a> {
    declarations: &'a Declarations,
    symbols: &'a mut Symbols,
    text: &'a str,
    file: FileId,
    statement: StatementId,
    /// The variables in scope, innermost last, each with the number of the list that binds it.
    bound: Vec<(Arc<str>, usize)>,
    /// How many such lists there have been.
    binders: usize,
}

/// Whether a list stands for a truth value or for a number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Truth,
    Number,
}

impl Walker<'_> {
    fn section(&mut self, section: &Term) {
        let [keyword, rest @ ..] = items(section) else { return };
        if !is_keyword(keyword) {
            return;
        }
        self.keyword(keyword);
        match (word(keyword).unwrap_or_default(), rest) {
            (":domain", _) => {}
            (":types", _) => self.typed_list(rest, SymbolKind::Sort),
            (":constants" | ":objects", _) => self.typed_list(rest, SymbolKind::Object),
            (":predicates", _) => self.skeletons(rest, SymbolKind::Fluent),
            (":functions", _) => self.skeletons(rest, SymbolKind::Function),
            (":derived", [atom, body @ ..]) => {
                self.skeleton(atom, SymbolKind::Fluent, section.range);
                self.terms(body, Value::Truth);
            }
            (":metric", [direction, expression @ ..]) if !is_list(direction) => self.terms(expression, Value::Number),
            (":action" | ":durative-action" | ":process" | ":event" | ":task" | ":method", [name, properties @ ..])
                if !is_list(name) && !is_keyword(name) =>
            {
                self.name(name, SymbolKind::Action, section.range, true);
                self.properties(properties);
            }
            _ => self.properties(rest),
        }
    }

    fn properties(&mut self, properties: &[Term]) {
        let is_parameters = |index: usize| index > 0 && binds_parameters(&properties[index - 1]);
        // The parameters hold in the whole action, even if they come last.
        let (parameters, others): (Vec<_>, Vec<_>) = (0..properties.len()).partition(|&index| is_parameters(index));
        parameters.into_iter().for_each(|index| self.variables(items(&properties[index])));
        others.into_iter().for_each(|index| self.term(&properties[index], Value::Truth));
    }

    fn skeletons(&mut self, list: &[Term], kind: SymbolKind) {
        for (skeletons, of_type) in typed_runs(list) {
            for skeleton in skeletons {
                self.skeleton(skeleton, kind, skeleton.range);
                self.bound.clear();
            }
            self.of_type(of_type, false);
        }
    }

    /// As `(on ?x ?y - block)`. Its variables stay in scope.
    fn skeleton(&mut self, skeleton: &Term, kind: SymbolKind, declaration: TextRange) {
        if let [name, parameters @ ..] = items(skeleton) {
            self.name(name, kind, declaration, true);
            self.variables(parameters);
        }
    }

    fn variables(&mut self, list: &[Term]) {
        self.binders += 1;
        self.typed_list(list, SymbolKind::Variable);
    }

    fn typed_list(&mut self, list: &[Term], kind: SymbolKind) {
        for (names, of_type) in typed_runs(list) {
            for name in names {
                match &name.kind {
                    TermKind::Variable(variable) => {
                        self.bound.push((variable.clone(), self.binders));
                        self.variable(variable, name.range, true);
                    }
                    // The head of a `:derived` rule may have a constant.
                    _ if kind == SymbolKind::Variable => self.term(name, Value::Truth),
                    _ => self.name(name, kind, name.range, true),
                }
            }
            self.of_type(of_type, kind == SymbolKind::Sort);
        }
    }

    /// In `:types`, to name a type above another declares it too.
    fn of_type(&mut self, of_type: Option<&Term>, may_declare: bool) {
        let Some(of_type) = of_type else { return };
        if let Some(either) = items(of_type).first() {
            self.name(either, SymbolKind::Connective, either.range, false);
        }
        for name in type_names(of_type) {
            let is_new = word(name).is_some_and(|name| name != "object" && !self.declarations.types.contains_key(name));
            self.name(name, SymbolKind::Sort, name.range, may_declare && is_new);
        }
    }

    fn terms(&mut self, terms: &[Term], value: Value) {
        terms.iter().for_each(|term| self.term(term, value));
    }

    fn term(&mut self, term: &Term, value: Value) {
        match &term.kind {
            TermKind::List { items, .. } => self.list(term.range, items, value),
            // A role of a view, which names nothing.
            TermKind::Variable(name) if &**name == "_" => {}
            TermKind::Variable(name) => self.variable(name, term.range, false),
            TermKind::Apply { .. } if is_keyword(term) => self.keyword(term),
            TermKind::Apply { name, .. } => {
                // A function without arguments may go without brackets.
                let is_function = value == Value::Number
                    && self.declarations.functions.contains_key(name)
                    && !self.declarations.has_object(name);
                self.name(term, if is_function { SymbolKind::Function } else { SymbolKind::Object }, term.range, false);
            }
            _ if value == Value::Truth && self.declarations.has_object(term.range.of(self.text)) => {
                self.name(term, SymbolKind::Object, term.range, false)
            }
            _ => {}
        }
    }

    fn list(&mut self, range: TextRange, list: &[Term], value: Value) {
        let (Some(name), [first, arguments @ ..]) = (head(list), list) else { return self.terms(list, value) };
        let Declarations { predicates, functions, actions, .. } = self.declarations;
        let is_predicate = predicates.contains_key(name);
        let has_list = arguments.iter().any(is_list);
        match (name, arguments) {
            ("forall" | "exists", [variables, body @ ..]) if is_list(variables) => {
                self.name(first, SymbolKind::Connective, first.range, false);
                let outer = self.bound.len();
                self.variables(items(variables));
                self.terms(body, value);
                self.bound.truncate(outer);
            }
            // The second word is a time or a label.
            ("at" | "over" | "preference", [label, formula]) if !is_list(label) && has_list => {
                self.term(formula, value)
            }
            _ if is_keyword(first) => self.terms(list, value),
            _ if vocabulary::is_operator(name) && (has_list || !is_predicate) => {
                self.name(first, SymbolKind::Connective, first.range, false);
                self.terms(arguments, if vocabulary::takes_numbers(name) { Value::Number } else { Value::Truth });
            }
            _ => {
                let kind = match value {
                    Value::Truth if is_predicate => SymbolKind::Fluent,
                    _ if functions.contains_key(name) => SymbolKind::Function,
                    _ if is_predicate => SymbolKind::Fluent,
                    Value::Number => SymbolKind::Function,
                    Value::Truth if actions.contains_key(name) => SymbolKind::Action,
                    Value::Truth => SymbolKind::Fluent,
                };
                self.name(first, kind, range, false);
                self.terms(arguments, Value::Truth);
            }
        }
    }

    fn keyword(&mut self, keyword: &Term) {
        if let TermKind::Apply { name, .. } = &keyword.kind {
            self.add(Symbol::new(SymbolKind::Law, name.clone(), 0), keyword.range, keyword.range, false);
        }
    }

    fn name(&mut self, term: &Term, kind: SymbolKind, whole: TextRange, is_definition: bool) {
        let Some(name) = lists::name(term, self.text).filter(|_| term.as_variable().is_none()) else { return };
        let signature = match kind {
            SymbolKind::Fluent => self.declarations.predicates.get(&name),
            SymbolKind::Function => self.declarations.functions.get(&name),
            SymbolKind::Action => self.declarations.actions.get(&name),
            _ => None,
        };
        let arity = signature.map_or(0, |signature| signature.parameters.len());
        self.add(Symbol::new(kind, name, arity), term.range, whole, is_definition);
    }

    fn variable(&mut self, name: &Arc<str>, range: TextRange, is_definition: bool) {
        let binder = self.bound.iter().rfind(|(bound, _)| bound == name).map_or(0, |&(_, binder)| binder);
        let symbol =
            Symbol { scope: Some(self.statement), binder, ..Symbol::new(SymbolKind::Variable, name.clone(), 0) };
        self.add(symbol, range, range, is_definition);
    }

    fn add(&mut self, symbol: Symbol, name: TextRange, term: TextRange, is_definition: bool) {
        let (symbol, _) = self.symbols.all.insert_full(symbol);
        let span = name.in_file(self.file);
        self.symbols.occurrences.push(Occurrence { symbol, span, term, statement: self.statement, is_definition });
    }
}
