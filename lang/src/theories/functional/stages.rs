//! The classes of functions and rules that tell a solver what it may build state by state.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dependence::Vertex;
use super::walk::Node;
use super::{FunctionId, Head, Kind, Literal, Rule, Theory, When};
use crate::base::source::StatementId;

impl Theory {
    /// The function that a rule gives values to.
    pub fn defined_by(&self, rule: &Rule) -> Option<FunctionId> {
        let function = rule.head.reference()?.function;
        let narrows = matches!(rule.head, Head::Choice(..)) && self.function(function).kind == Kind::Action;
        (!narrows).then_some(function)
    }

    /// A rule by which a later state decides an earlier one, or a static function. Without any, a
    /// trajectory can be built one state after another.
    pub fn backward_rule(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| {
            self.defined_by(rule).is_some_and(|function| match rule.when {
                When::Transition => rule.head.reference().is_some_and(|head| !head.is_primed),
                When::Always => self.function(function).kind == Kind::Static,
                _ => false,
            })
        })
    }

    /// The actions, and the functions that the actions of the same state decide.
    pub fn attributes(&self) -> FxHashSet<FunctionId> {
        let mut dependents = FxHashMap::<_, Vec<_>>::default();
        let rules = self.rules.iter().filter(|rule| rule.when != When::Transition);
        let by_rules = rules.filter_map(|rule| Some((self.defined_by(rule)?, Node::Rule(rule))));
        for (dependent, node) in by_rules.chain(self.function_ids().zip(self.functions.iter().map(Node::Definition))) {
            node.functions().for_each(|(used, _)| dependents.entry(used).or_default().push(dependent));
        }
        let mut pending: Vec<_> = self.function_ids().filter(|&id| self.function(id).kind == Kind::Action).collect();
        let mut found = FxHashSet::default();
        while let Some(function) = pending.pop() {
            found.insert(function);
            pending.extend(dependents.remove(&function).unwrap_or_default());
        }
        found
    }

    /// A statement that keeps the attributes of a state from being settled after the rest of it, and how.
    pub fn entanglement(&self) -> Option<(StatementId, String)> {
        if let Some(rule) = self.backward_rule() {
            return Some((rule.statement, "by this rule a later state decides an earlier one".to_owned()));
        }
        let attributes = self.attributes();
        let lasting =
            |id: &FunctionId| attributes.contains(id) && matches!(self.function(*id).kind, Kind::Fluent | Kind::Static);
        if let Some(id) = self.function_ids().find(lasting) {
            let decides = |rule: &&Rule| {
                rule.when != When::Transition
                    && self.defined_by(rule) == Some(id)
                    && Node::Rule(rule).functions().any(|(used, _)| used != id && attributes.contains(&used))
            };
            let function = self.function(id);
            let statement = self.rules.iter().find(decides).map_or(function.statement, |rule| rule.statement);
            return Some((
                statement,
                format!("`{}` has no prime here, so an action decides it in its own state", function.name),
            ));
        }
        self.rules.iter().find_map(|rule| {
            let is_ahead =
                |&(id, is_primed): &(_, bool)| attributes.contains(&id) && (is_primed || rule.when == When::Finally);
            let name = &self.function(Node::Rule(rule).functions().find(is_ahead)?.0).name;
            let state = if rule.when == When::Finally { "last state, in which none is done" } else { "next state" };
            Some((rule.statement, format!("here `{name}` depends on the actions of the {state}")))
        })
    }

    /// Whether it is sure that no rule with an attribute applies in a state in which no action is done.
    pub fn may_end_anywhere(&self) -> bool {
        let attributes = self.attributes();
        let is_plain = |id: &FunctionId| match (self.function(*id).kind, &self.function(*id).default) {
            (Kind::Action, _) | (_, None) => true,
            (_, Some(default)) => default.as_value().is_some(),
        };
        // If each rule needs the value of one that has no default, none is the first to get a value.
        let is_unknown = |id| attributes.contains(&id) && self.function(id).default.is_none();
        let needs_value = |rule: &Rule| {
            let subject = rule.head.reference();
            let is_strict = |node: Node| !matches!(node, Node::Set(_) | Node::Literal(Literal::Unknown(_)));
            Node::Rule(rule).walk(is_strict).any(|node| {
                matches!(node, Node::Reference(used)
                    if is_unknown(used.function) && !subject.is_some_and(|subject| std::ptr::eq(subject, used)))
            })
        };
        let has_attribute = |rule: &&Rule| Node::Rule(rule).functions().any(|(id, _)| attributes.contains(&id));
        let in_last = self.rules.iter().filter(|rule| matches!(rule.when, When::Always | When::Initially));
        attributes.iter().all(is_plain) && in_last.filter(has_attribute).all(needs_value)
    }

    /// The functions whose first values a rule with `in` chooses, and the static ones that depend on a choice.
    pub fn chosen_functions(&self) -> FxHashSet<FunctionId> {
        let choices = self.rules.iter().filter(|rule| matches!(rule.head, Head::Choice(..)));
        let at_first = choices.filter(|rule| rule.when != When::Transition);
        let mut chosen: FxHashSet<_> = at_first.filter_map(|rule| self.defined_by(rule)).collect();
        for vertex in self.dependence_graph().reachable(chosen.iter().copied().map(Vertex::Function)) {
            if let Vertex::Function(function) = vertex
                && self.function(function).kind == Kind::Static
            {
                chosen.insert(function);
            }
        }
        chosen
    }
}
