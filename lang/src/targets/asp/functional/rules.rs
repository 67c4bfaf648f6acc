//! Rules: Definition 6, and the goal.

use itertools::Itertools;

use super::terms::Conjunction;
use super::{Mode, Translation};
use crate::theories::functional::walk::Node;
use crate::theories::functional::{FunctionId, Head, Kind, Literal, Reference, Rule, Set, Term, When};

impl<'a> Translation<'a> {
    pub(super) fn rule(&mut self, index: usize, rule: &'a Rule) {
        (self.statement, self.when) = (rule.statement, rule.when);
        self.has_attribute = Node::Rule(rule).functions().any(|(function, _)| self.is_attribute(function));
        let mut body = Conjunction::default();
        self.body(&rule.body, &mut body);
        match &rule.head {
            Head::Falsity => self.constraint(index, &body.literals),
            Head::Value(reference, term) => self.value(index, reference, term, &mut body),
            Head::Choice(reference, set) if self.theory.defined_by(rule).is_none() => {
                self.narrowing(index, reference, set, &mut body);
            }
            Head::Choice(reference, set) => self.choice(index, reference, set, &mut body),
            Head::Goal(literal) => self.goal(index, literal, &mut body),
        }
        if self.attributes.is_some() && self.theory.defined_by(rule).is_some() {
            self.emit(&format!("_fires({index})"), &body.literals);
        }
        self.push(self.overflow_rules(None, &body, &self.timing()));
        self.scope.clear();
    }

    fn constraint(&mut self, index: usize, body: &[String]) {
        let head = if self.mode == Mode::Faults { format!("broken({index},{})", self.now()) } else { String::new() };
        self.emit(&head, body);
    }

    fn is_surely_in(&self, term: &Term, set: &Set) -> bool {
        let contains = |value| self.allowance.evaluate(self.theory, |evaluator| evaluator.contains(set, value));
        term.as_value().and_then(contains) == Some(true)
    }

    /// Outside its domain a function is undefined, so the rule does not apply.
    fn head_arguments(&mut self, head: &Reference, body: &mut Conjunction) -> Vec<String> {
        let arguments = self.arguments(head, body);
        for (position, (term, argument)) in head.arguments.iter().zip(&arguments).enumerate() {
            let domain = Set::Domain(head.function, position);
            if !self.is_surely_in(term, &domain) {
                body.add(self.named(&domain).of(argument));
            }
        }
        if self.when == When::Initially && self.theory.function(head.function).kind == Kind::Action {
            body.add("not query(0)".to_owned());
        }
        arguments
    }

    fn value(&mut self, index: usize, head: &Reference, term: &Term, body: &mut Conjunction) {
        let arguments = self.head_arguments(head, body);
        let value = self.term(term, body);
        if self.mode == Mode::Faults {
            let (subject, state) = self.subject(head.function, &arguments, head.is_primed);
            return self.emit(&format!("gives({index},{subject},{value},{state})"), &body.literals);
        }
        self.derive(&self.holds(head.function, &arguments, &value, head.is_primed), head.function, term, &value, body);
    }

    /// Derives `atom`, or rejects the model if its `value` is outside the range.
    pub(super) fn derive(&mut self, atom: &str, function: FunctionId, term: &Term, value: &str, body: &Conjunction) {
        let (inside, outside) = self.range_tests(function, value);
        if inside.iter().any(|test| body.implied.contains(test))
            || self.theory.function(function).is_infinite && !self.bounds(term).may_be_name
            || self.is_surely_in(term, &Set::Range(function))
        {
            return self.emit(atom, &body.literals);
        }
        inside.into_iter().for_each(|test| self.emit(atom, &body.with([test])));
        self.emit("", &body.with(outside));
    }

    fn choice(&mut self, index: usize, head: &Reference, set: &'a Set, body: &mut Conjunction) {
        let arguments = self.head_arguments(head, body);
        let set = self.guarded_predicate(set, body);
        if self.mode == Mode::Faults {
            let (subject, state) = self.subject(head.function, &arguments, head.is_primed);
            let choice = format!("1 {{ gives({index},{subject},V,{state}) : {} }} 1", set.of("V"));
            self.emit(&choice, &body.with([set.of("_")]));
            return self
                .emit(&format!("empty({index},{subject},{state})"), &body.with([format!("not {}", set.of("_"))]));
        }
        let atom = self.holds(head.function, &arguments, "V", head.is_primed);
        let element = |test| format!("{atom} : {}", [set.of("V"), test].iter().dedup().join(", "));
        let elements = self.range_tests(head.function, "V").0.into_iter().map(element).join("; ");
        self.emit(&format!("1 {{ {elements} }} 1"), &body.literals);
    }

    /// The action may still be left undone.
    fn narrowing(&mut self, index: usize, head: &Reference, set: &'a Set, body: &mut Conjunction) {
        let arguments = self.arguments(head, body);
        let set = self.guarded_predicate(set, body);
        let default = self.theory.function(head.function).default.as_ref().and_then(Term::as_value);
        let is_done = default.map(|default| format!("V != {default}"));
        let outside = [self.holds(head.function, &arguments, "V", false), format!("not {}", set.of("V"))];
        self.constraint(index, &body.with(outside.into_iter().chain(is_done)));
    }

    /// The literal must hold, and so be defined, under every binding that satisfies the body.
    fn goal(&mut self, index: usize, literal: &'a Literal, body: &mut Conjunction) {
        let variables = self.scope.iter().map(|(_, name)| name.clone());
        let head = match self.attributes {
            Some(_) => format!("_unmet({index},at({}))", variables.clone().join(",")),
            None => String::new(),
        };
        let met =
            format!("met({})", [index.to_string()].into_iter().chain(variables).chain([self.now().into()]).join(","));
        let unmet = body.with([format!("not {met}")]);
        self.literal(literal, body);
        self.emit(&met, &body.literals);
        self.emit(&head, &unmet);
    }
}
