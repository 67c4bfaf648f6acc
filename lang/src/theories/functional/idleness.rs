//! Which values of an action without a default come to the same as not doing it.
//!
//! `false` and `none` do, unless a rule can tell them from no value, as `light' = switch` can. A plan leaves idle values
//! out, so where this is not sure a value is not idle.

use super::measure::Allowance;
use super::walk::Node;
use super::{Function, FunctionId, Head, Kind, Literal, Reference, Relation, Set, Term, TermKind, Theory, Value, When};

/// The values that may be idle where there is no default.
pub fn candidates() -> [Value; 2] {
    [Value::boolean(false), Value::Name("none".into())]
}

impl Function {
    /// The values with which an action is not done.
    pub fn idle_values(&self) -> Vec<Value> {
        match &self.default {
            Some(default) => Vec::from_iter(default.as_value().cloned()),
            None => candidates().into_iter().filter(|value| !self.significant_values.contains(value)).collect(),
        }
    }

    /// Whether an action that has this value is not done.
    pub fn is_idle(&self, value: &Value) -> bool {
        self.idle_values().contains(value)
    }
}

/// Sets [`Function::significant_values`]. The theory is well-formed.
pub fn find_significant_values(theory: &mut Theory) {
    let allowance = Allowance::new();
    for action in theory.function_ids() {
        if theory.function(action).kind == Kind::Action && theory.function(action).default.is_none() {
            let is_significant =
                |value: &Value| Trial { theory, allowance: &allowance, action, value }.is_significant();
            theory.functions[action.0].significant_values = candidates().into_iter().filter(is_significant).collect();
        }
    }
}

/// What would happen if an action had a value in place of none.
struct Trial<'a> {
    theory: &'a Theory,
    allowance: &'a Allowance,
    action: FunctionId,
    value: &'a Value,
}

impl<'a> Trial<'a> {
    fn is_significant(&self) -> bool {
        // The goal is read in the last state, where no action has a value.
        let rules = self.theory.rules.iter().filter(|rule| rule.when != When::Finally).map(Node::Rule);
        let mut statements = rules.chain(self.theory.functions.iter().map(Node::Definition));
        !self.is_outside(&Set::Range(self.action)) && statements.any(|statement| self.may_change(statement))
    }

    fn is_outside(&self, set: &Set) -> bool {
        self.allowance.evaluate(self.theory, |evaluator| evaluator.contains(set, self.value)) == Some(false)
    }

    /// Whether the value may make a rule or a default give something else, or spare a model that it would reject.
    fn may_change(&self, statement: Node<'a>) -> bool {
        let head = if let Node::Rule(rule) = statement { Some(&rule.head) } else { None };
        let mut readings = self.references(statement.descendants());
        readings
            .retain(|&reading| !head.and_then(Head::reference).is_some_and(|subject| std::ptr::eq(subject, reading)));
        if readings.is_empty() {
            return false;
        }
        // Without a value for one of these parts, the statement does not apply.
        let needed = || statement.walk(|node| !matches!(node, Node::Set(_) | Node::Literal(Literal::Unknown(_))));
        let mut harmless = self.unusable(statement, statement.descendants());
        match head {
            // These can only reject the value, which leaves the same models without it.
            Some(Head::Falsity) => harmless.extend(self.references(needed())),
            Some(Head::Value(subject, term)) if self.is_outside(&Set::Range(subject.function)) => {
                harmless.extend(term.as_reference());
            }
            _ => {}
        }
        let guards = self.unusable(statement, needed());
        readings.into_iter().any(|reading| {
            !harmless.iter().any(|&other| std::ptr::eq(other, reading))
                && !guards.iter().any(|guard| is_same_reference(guard, reading))
        })
    }

    fn references(&self, nodes: impl Iterator<Item = Node<'a>>) -> Vec<&'a Reference> {
        let references =
            nodes.filter_map(|node| if let Node::Reference(reference) = node { Some(reference) } else { None });
        references.filter(|reference| reference.function == self.action).collect()
    }

    /// The references to the action whose value makes one of `nodes` false or undefined, just as no value does.
    fn unusable(&self, statement: Node<'a>, nodes: impl Iterator<Item = Node<'a>>) -> Vec<&'a Reference> {
        // `unknown(f(a))` is true if `a` is outside the domain of `f`, but false if `a` has no value.
        let is_under_unknown = |reference: &Reference| {
            statement
                .descendants()
                .any(|node| matches!(node, Node::Literal(Literal::Unknown(tested)) if std::ptr::eq(tested, reference)))
        };
        let is_action = |term: &Term| term.as_reference().is_some_and(|reference| reference.function == self.action);
        let mut terms: Vec<&Term> = Vec::new();
        for node in nodes {
            match node {
                Node::Term(Term { kind: TermKind::Arithmetic(_, left, right), .. }) => {
                    terms.extend([&**left, &**right])
                }
                Node::Literal(Literal::Member(term, set)) if is_action(term) && self.is_outside(set) => {
                    terms.push(term)
                }
                Node::Literal(Literal::Compare(relation, left, right)) => {
                    for (term, other, is_first) in [(left, right, true), (right, left, false)] {
                        let fails = || match other.as_value() {
                            Some(other) if is_first => !relation.holds(self.value, other),
                            Some(other) => !relation.holds(other, self.value),
                            None => *relation == Relation::Equal && self.is_never_value_of(other, statement),
                        };
                        terms.extend((is_action(term) && fails()).then_some(term));
                    }
                }
                Node::Reference(reference) => {
                    for (position, term) in reference.arguments.iter().enumerate().filter(|(_, term)| is_action(term)) {
                        if self.is_outside(&Set::Domain(reference.function, position)) && !is_under_unknown(reference) {
                            terms.push(term);
                        }
                    }
                }
                _ => {}
            }
        }
        terms.into_iter().filter(|term| is_action(term)).filter_map(Term::as_reference).collect()
    }

    fn is_never_value_of(&self, term: &Term, statement: Node<'a>) -> bool {
        match &term.kind {
            TermKind::Value(value) => value != self.value,
            TermKind::Arithmetic(..) => true,
            TermKind::Reference(reference) => self.is_outside(&Set::Range(reference.function)),
            TermKind::Variable(variable) => {
                let bodies = statement
                    .descendants()
                    .filter_map(|node| if let Node::Body(body) = node { Some(body) } else { None });
                let bindings = bodies.flat_map(|body| &body.bindings).filter(|binding| binding.variable == *variable);
                bindings.flat_map(|binding| &binding.sets).any(|set| self.is_outside(set))
            }
        }
    }
}

fn is_same_reference(one: &Reference, other: &Reference) -> bool {
    (one.function, one.is_primed) == (other.function, other.is_primed)
        && one.arguments.iter().zip(&other.arguments).all(|(one, other)| is_same_term(one, other))
}

fn is_same_term(one: &Term, other: &Term) -> bool {
    match (&one.kind, &other.kind) {
        (TermKind::Value(one), TermKind::Value(other)) => one == other,
        (TermKind::Variable(one), TermKind::Variable(other)) => one == other,
        (TermKind::Reference(one), TermKind::Reference(other)) => is_same_reference(one, other),
        (TermKind::Arithmetic(operator, left, right), TermKind::Arithmetic(other, other_left, other_right)) => {
            operator == other && is_same_term(left, other_left) && is_same_term(right, other_right)
        }
        _ => false,
    }
}
