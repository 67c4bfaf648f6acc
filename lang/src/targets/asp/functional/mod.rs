//! The translation into non-ground ASP: Definitions 1 to 7 and section 5, improved as in section 4.
//!
//! `holds(f,X…,V)` says that `f(X…) = V`; a function that is not static has its state as one more argument.
//! Heads are guarded, so such an atom is always within the domain and the range of its function.

mod axioms;
mod layout;
mod overflow;
mod rules;
mod sets;
mod terms;
mod window;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

pub use layout::Timeline;

use crate::base::source::{Span, StatementId};
use crate::theories::functional::measure::Allowance;
use crate::theories::functional::{Binding, FunctionId, Kind, Theory, VariableId, When};

/// What the answer sets are to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Models or plans, in one call of the solver.
    Whole,
    /// Plans, in the parts of clingo's incremental mode.
    Incremental,
    /// Also what would be a model but for faults, which these atoms tell. `K` is the position of a rule
    /// in [`Theory::rules`], `F` a function with its arguments, and `T` a state.
    ///
    /// - `clash(K,F,V,T)`: `K` gives `F` the value `V`, and `F` has another one too.
    /// - `outside(K,F,V,T)`: `K` gives `F` the value `V`, which is not in its range.
    /// - `empty(K,F,T)`: `K` chooses the value of `F` from an empty set.
    /// - `broken(K,T)`: the constraint `K` is violated.
    Faults,
}

/// A nested term, as a rule has it.
pub struct Flattened {
    pub span: Span,
    pub value: String,
    pub literals: Vec<String>,
}

/// A rule of the translation.
struct Line {
    statement: StatementId,
    when: When,
    text: String,
}

pub struct Translation<'a> {
    theory: &'a Theory,
    mode: Mode,
    lines: Vec<Line>,
    /// The rules of each set term, with `$` for its name. Equal sets are shared.
    sets: IndexMap<(usize, String), Vec<StatementId>>,
    pub flattened: Vec<Flattened>,
    allowance: Allowance,
    statement: StatementId,
    when: When,
    /// The variables in scope, with their names in ASP.
    scope: Vec<(&'a Binding, String)>,
    /// Present in the translation for a window.
    attributes: Option<FxHashSet<FunctionId>>,
    /// Whether the current rule or definition has one of them.
    has_attribute: bool,
    has_large_values: bool,
}

impl<'a> Translation<'a> {
    /// `theory` is well-formed.
    pub fn new(theory: &'a Theory, mode: Mode) -> Self {
        Self::build(theory, mode, None)
    }

    fn build(theory: &'a Theory, mode: Mode, attributes: Option<FxHashSet<FunctionId>>) -> Self {
        let mut translation = Self {
            theory,
            mode,
            lines: Vec::new(),
            sets: IndexMap::new(),
            flattened: Vec::new(),
            allowance: Allowance::new(),
            statement: StatementId(0),
            when: When::Once,
            scope: Vec::new(),
            attributes,
            has_attribute: false,
            has_large_values: overflow::has_large_values(theory),
        };
        theory.sorts.iter().for_each(|sort| translation.sort(sort));
        theory.function_ids().for_each(|function| translation.definition(function));
        theory.rules.iter().enumerate().for_each(|(index, rule)| translation.rule(index, rule));
        translation
    }

    /// The latest state that the current rule speaks of.
    fn now(&self) -> &'static str {
        match (self.when, self.mode) {
            (When::Once | When::Initially, _) => "0",
            // No constant of the user's starts with `_`.
            (_, Mode::Incremental) => "_t",
            _ => "T",
        }
    }

    fn state(&self, function: FunctionId, is_primed: bool) -> Option<String> {
        let is_earlier = self.when == When::Transition && !is_primed;
        (self.theory.function(function).kind != Kind::Static)
            .then(|| format!("{}{}", self.now(), if is_earlier { "-1" } else { "" }))
    }

    /// The literals that give the current rule its states.
    fn timing(&self) -> Vec<String> {
        let now = self.now();
        let is_whole = self.mode != Mode::Incremental;
        let each = |predicate: &str| is_whole.then(|| format!("{predicate}({now})"));
        let states = match self.when {
            When::Once | When::Initially => Vec::new(),
            When::Always => Vec::from_iter(each("time")),
            When::Acting => each("time").into_iter().chain([format!("not query({now})")]).collect(),
            When::Transition => Vec::from_iter(each("step")),
            When::Finally => vec![format!("query({now})")],
        };
        [states, self.window_timing()].concat()
    }

    /// `holds` or `known`, of a function in a state.
    fn atom(&self, predicate: &str, function: FunctionId, terms: &[String], is_primed: bool) -> String {
        let name = self.theory.function(function).name.to_string();
        let parts: Vec<_> = [name].into_iter().chain(terms.to_vec()).chain(self.state(function, is_primed)).collect();
        format!("{predicate}({})", parts.join(","))
    }

    fn holds(&self, function: FunctionId, arguments: &[String], value: &str, is_primed: bool) -> String {
        self.atom("holds", function, &[arguments, &[value.to_owned()]].concat(), is_primed)
    }

    /// The `F` and the `T` of [`Mode::Faults`].
    fn subject(&self, function: FunctionId, arguments: &[String], is_primed: bool) -> (String, String) {
        let name = &self.theory.function(function).name;
        let subject = if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.join(",")) };
        (subject, self.state(function, is_primed).unwrap_or("0".into()))
    }

    /// Adds a rule for each of the current states.
    fn emit(&mut self, head: &str, body: &[String]) {
        self.push(rule(head, &[body, &self.timing()].concat()));
    }

    fn push(&mut self, text: String) {
        self.lines.push(Line { statement: self.statement, when: self.when, text });
    }

    fn bind(&mut self, binding: &'a Binding) {
        let written = &self.theory.variables[binding.variable.0];
        let mut name = if written.starts_with('_') { format!("Any{written}") } else { written.to_string() };
        let is_reserved = |name: &str| name == "T" || name.trim_end_matches(|c: char| c.is_ascii_digit()) == "V";
        while is_reserved(&name) || self.scope.iter().any(|(_, other)| *other == name) {
            name.push('\'');
        }
        self.scope.push((binding, name));
    }

    fn variable(&self, variable: VariableId) -> String {
        let found = self.scope.iter().rfind(|(binding, _)| binding.variable == variable);
        found.expect("every variable has a binding").1.clone()
    }
}

/// With an empty `head`, a constraint.
fn rule(head: &str, body: &[String]) -> String {
    match (head, body.join(", ")) {
        ("", body) if body.is_empty() => ":- #true.\n".to_owned(),
        ("", body) => format!(":- {body}.\n"),
        (_, body) if body.is_empty() => format!("{head}.\n"),
        (_, body) => format!("{head} :- {body}.\n"),
    }
}
