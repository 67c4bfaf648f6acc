//! Sorts, functions and declared variables. Names come first, so that order does not matter.

use super::{Resolver, all, name_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::ide::SymbolKind;
use crate::languages::functional::syntax::HEADINGS;
use crate::syntax::{StatementKind, Term as Written};
use crate::theories::functional::bounds::Bounds;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Function, FunctionId, Kind, Set, Sort, SortId};

/// In terms and sets. Each use of the variable has a copy, in the set of another `var` too.
const LARGEST_SET_OF_VAR: usize = 10_000;
use crate::base::wording::nearest;

/// The kind of function that a statement defines, if it defines one.
fn kind_of(keyword: &str, heading: &str) -> Option<Kind> {
    match (keyword, heading) {
        ("fluent", _) | ("function", "fluents") => Some(Kind::Fluent),
        ("event", _) | ("function", "events") => Some(Kind::Event),
        ("action", _) | ("function", "actions") => Some(Kind::Action),
        ("static" | "function", _) => Some(Kind::Static),
        _ => None,
    }
}

/// The names that a set is the union of, among other things.
fn united(set: &Written) -> Vec<&str> {
    match set.as_apply() {
        Some(("∪" | "∀", parts)) => parts.iter().flat_map(united).collect(),
        Some((name, [])) => vec![name],
        _ => Vec::new(),
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_names(&mut self) {
        let mut heading = "";
        let mut defined = rustc_hash::FxHashSet::default();
        for (statement, keyword, parts) in self.directives() {
            self.enter(statement);
            match (keyword, parts, kind_of(keyword, heading)) {
                _ if HEADINGS.contains(&keyword) => heading = keyword,
                ("sort" | "instance", [name, ..], _) => {
                    if keyword == "instance" && heading != "instances" {
                        self.misplaced_instance(name);
                    }
                    self.declare_sort(name, keyword == "sort" && !defined.insert(name_of(name)));
                }
                ("const", [name, value], _) if self.is_new(name) => {
                    self.occurs(name, SymbolKind::Macro, 0, true);
                    self.declare_constant(name, value);
                }
                (_, [name, domain, _, default @ ..], Some(kind)) if self.is_new(name) => {
                    self.declare_function(name, kind, domain.children().count(), default.first());
                }
                _ => {}
            }
        }
        self.declare_objects();
        self.find_infinite_sets();
    }

    /// Two names side by side are read as `sort member.`
    fn misplaced_instance(&mut self, name: &Written) {
        let word = name_of(name);
        let span = self.span(name);
        self.diagnostics.push(match nearest(word, ["goal", "initially"], |keyword| keyword) {
            Some(meant) => Diagnostic::new(Code::Syntax, span, format!("`{word}` is no keyword")).suggesting(
                meant,
                meant,
                [span.range],
            ),
            None => {
                Diagnostic::new(Code::Syntax, span, "a comma, an operator or a full stop is missing after this name")
                    .help("`sort member.` stands only under the heading `instances`")
            }
        });
    }

    /// Whether a constant or a function may take the name.
    fn is_new(&mut self, name: &Written) -> bool {
        let function = self.functions.get(name_of(name)).map(|&id| self.theory.function(id).span);
        match function.or(self.constants.get(name_of(name)).map(|constant| constant.span)) {
            Some(first) => self.declared_twice(name, first),
            None if ["true", "false", "unknown"].contains(&name_of(name)) => self.reject_built_in(name),
            None => return true,
        }
        false
    }

    fn reject_built_in(&mut self, name: &Written) {
        self.ill_formed::<()>(name, format!("`{}` belongs to the language, so it cannot be defined", name_of(name)));
    }

    fn declare_sort(&mut self, name: &'a Written, is_repeated: bool) {
        if ["boolean", "integer"].contains(&name_of(name)) {
            return self.reject_built_in(name);
        }
        self.occurs(name, SymbolKind::Sort, 0, true);
        match self.sorts.get(name_of(name)) {
            Some(sort) if is_repeated => self.declared_twice(name, self.theory.sorts[sort.0].span),
            Some(_) => {}
            None => {
                self.sorts.insert(name_of(name), SortId(self.theory.sorts.len()));
                self.theory.sorts.push(Sort {
                    name: name_of(name).into(),
                    span: self.span(name),
                    parts: Vec::new(),
                    is_infinite: false,
                    members: None,
                    bounds: Bounds::ANY,
                });
            }
        }
    }

    fn declare_function(&mut self, name: &'a Written, kind: Kind, arity: usize, default: Option<&Written>) {
        let id = FunctionId(self.theory.functions.len());
        self.functions.insert(name_of(name), id);
        self.theory.functions.push(Function {
            name: name_of(name).into(),
            span: self.span(name),
            statement: self.statement,
            kind,
            domain: vec![Set::Union(Vec::new()); arity],
            range: Set::Union(Vec::new()),
            default: None,
            significant_values: Vec::new(),
            is_infinite: false,
            bounds: Bounds::ANY,
            domain_bounds: Vec::new(),
        });
        if arity == 1 && default.and_then(Written::signature) == Some(("false", 0)) {
            self.serve_as_sorts.insert(id);
        }
        self.function_occurs(name, id, true);
    }

    /// A name is a constant value if a declaration or a binding lists it.
    fn declare_objects(&mut self) {
        let mut listed: Vec<&Written> = Vec::new();
        let mut sets: Vec<&Written> = Vec::new();
        for (_, keyword, parts) in self.directives() {
            if keyword == "instance" {
                listed.extend(&parts[1..]);
            }
            if !["initially", "goal", "constraint"].contains(&keyword) {
                sets.extend(parts);
            }
        }
        let terms = self.program.statements().flat_map(|(.., statement)| statement.terms());
        sets.extend(terms.filter(|term| name_of(term) == ":"));
        let enumerations = sets.into_iter().flat_map(Written::descendants).filter(|set| name_of(set) == "{}");
        listed.extend(enumerations.flat_map(Written::children));
        for (name, _) in listed.into_iter().filter_map(Written::signature).filter(|&(_, arity)| arity == 0) {
            let is_function = self.functions.get(name).is_some_and(|&id| self.theory.function(id).domain.is_empty());
            if !is_function && !self.constants.contains_key(name) && !name.ends_with('\'') {
                self.objects.insert(name);
            }
        }
    }

    fn find_infinite_sets(&mut self) {
        let mut includers = rustc_hash::FxHashMap::<&str, Vec<&str>>::default();
        for (_, _, parts) in self.directives().filter(|(_, keyword, _)| ["sort", "instance"].contains(keyword)) {
            for part in parts[1..].iter().flat_map(united) {
                includers.entry(part).or_default().push(name_of(&parts[0]));
            }
        }
        let mut pending = vec!["integer"];
        while let Some(infinite) = pending.pop() {
            for name in includers.remove(infinite).unwrap_or_default() {
                self.sorts.get(name).into_iter().for_each(|sort| self.theory.sorts[sort.0].is_infinite = true);
                pending.push(name);
            }
        }
        for (_, keyword, parts) in self.directives() {
            if let Some(id) = self.function_defined_by(keyword, parts) {
                self.theory.functions[id.0].is_infinite = united(&parts[2]).iter().any(|name| self.is_infinite(name));
            }
        }
    }

    pub(super) fn is_infinite(&self, sort: &str) -> bool {
        sort == "integer" || self.sorts.get(sort).is_some_and(|sort| self.theory.sorts[sort.0].is_infinite)
    }

    fn function_defined_by(&self, keyword: &str, parts: &[Written]) -> Option<FunctionId> {
        let id = *kind_of(keyword, "").and_then(|_| self.functions.get(name_of(&parts[0])))?;
        let (_, first) = self.program.statement(self.theory.function(id).statement);
        first.terms().any(|term| std::ptr::eq(term, &parts[0])).then_some(id)
    }

    pub(super) fn define(&mut self) {
        for (statement, _, parts) in self.directives().filter(|&(_, keyword, _)| keyword == "var") {
            self.enter(statement);
            self.declare_variables(parts);
        }
        for (statement, keyword, parts) in self.directives() {
            self.enter(statement);
            if let Some(id) = self.function_defined_by(keyword, parts) {
                self.define_function(id, parts);
            } else if let ("sort" | "instance", [name, members @ ..]) = (keyword, parts) {
                let sets = members.iter().map(|member| match (keyword, member.as_apply()) {
                    ("sort", _) => self.static_set(member, true),
                    (_, Some(("∀", [set]))) => self.static_set(set, true),
                    _ => self.member(member).map(|term| Set::Enumeration(vec![term])),
                });
                match all(sets).zip(self.sorts.get(name_of(name))) {
                    Some((sets, sort)) => {
                        self.theory.sorts[sort.0].parts.extend(sets.into_iter().map(|set| (statement, set)))
                    }
                    None => self.has_all_definitions = false,
                }
            }
        }
        // A broken statement that starts with a sort may be one of its `instances`.
        for (id, ..) in self.program.statements().filter(|(.., statement)| statement.kind == StatementKind::Broken) {
            let first = self.program.text(self.program.span(id)).split_whitespace().next();
            self.has_all_definitions &= first.is_none_or(|first| !self.sorts.contains_key(first));
        }
    }

    fn declare_variables(&mut self, parts: &'a [Written]) {
        let Some((written, variables)) = parts.split_last() else { return };
        let mut set = self.set(written, false);
        if set.as_ref().is_some_and(|set| Node::Set(set).descendants().count() > LARGEST_SET_OF_VAR) {
            set = self.ill_formed(written, "this set is too long for a `var`; give it a name with `sort`");
        }
        for variable in variables {
            let name = variable.as_variable().unwrap_or_default();
            self.occurs(variable, SymbolKind::Variable, 0, true);
            match self.declared_variables.get(name) {
                Some(&(first, _)) => self.declared_twice(variable, first),
                None => _ = self.declared_variables.insert(name, (self.span(variable), set.clone())),
            }
        }
    }

    fn define_function(&mut self, id: FunctionId, parts: &'a [Written]) {
        let kind = self.theory.function(id).kind;
        let domain = all(parts[1].children().map(|set| self.static_set(set, false)));
        let range = self.static_set(&parts[2], kind != Kind::Action);
        let default = parts.get(3).and_then(|written| {
            let term = self.term(written)?;
            let changes = |(function, is_primed)| {
                is_primed || kind == Kind::Static && self.theory.function(function).kind != Kind::Static
            };
            if Node::Term(&term).functions().any(changes) {
                return self.ill_formed(written, "a default cannot look at another state than that of its function");
            }
            if kind == Kind::Action && term.as_value().is_none() {
                return self.ill_formed(written, "the default of an action must be a value: it means not acting");
            }
            Some(term)
        });
        let function = &mut self.theory.functions[id.0];
        match domain.zip(range) {
            Some((domain, range)) => (function.domain, function.range, function.default) = (domain, range, default),
            None => self.has_all_definitions = false,
        }
    }

    fn static_set(&mut self, written: &'a Written, may_be_infinite: bool) -> Option<Set> {
        let set = self.set(written, may_be_infinite)?;
        let changing = Node::Set(&set).functions().find(|&(id, _)| self.theory.function(id).kind != Kind::Static);
        let Some((id, _)) = changing else { return Some(set) };
        let Function { name, kind, .. } = self.theory.function(id);
        let message = format!("sorts, domains and ranges are the same in every state, but `{name}` is {}", kind.noun());
        self.ill_formed(written, message)
    }
}
