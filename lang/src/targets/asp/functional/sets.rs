//! Set terms and sorts: Definitions 3 and 4.

use super::terms::{Conjunction, is_integer};
use super::{Line, Translation, rule};
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Binding, FunctionId, Kind, LARGEST, Set, Sort, When};

/// The unary predicates of the translation itself.
const RESERVED: &[&str] = &["time", "step", "query", "known", "overflow", "met"];

/// A′ with its arguments, but for the member.
pub struct Predicate {
    before: String,
    after: String,
}

impl Predicate {
    fn new(name: &str, parameters: &[String], state: Option<&str>) -> Self {
        let parameters: String = parameters.iter().map(|parameter| format!("{parameter},")).collect();
        Self { before: format!("{name}({parameters}"), after: state.map_or(")".into(), |state| format!(",{state})")) }
    }

    pub fn of(&self, member: &str) -> String {
        format!("{}{member}{}", self.before, self.after)
    }
}

/// What the rules of a set have in place of body(B): the sets of its free variables, and its states.
#[derive(Default)]
struct Context {
    body: Conjunction,
    timing: Vec<String>,
    /// The atom that tells of an overflow, if the rule that uses the set decides whether that matters.
    overflow: Option<String>,
}

fn sort_predicate(sort: &Sort) -> Predicate {
    let is_taken = RESERVED.contains(&&*sort.name) || sort.name.starts_with("set_");
    Predicate::new(&format!("{}{}", sort.name, if is_taken { "'" } else { "" }), &[], None)
}

fn has_name(set: &Set) -> bool {
    matches!(set, Set::Boolean | Set::Sort(_) | Set::Extension(_) | Set::Domain(..) | Set::Range(_))
}

impl<'a> Translation<'a> {
    pub(super) fn sort(&mut self, sort: &'a Sort) {
        for (statement, part) in &sort.parts {
            self.statement = *statement;
            let text = self.set_rules(part, &sort_predicate(sort), &Context::default());
            self.push(text);
        }
    }

    /// The rules for those of a function's domains and range that have no name.
    pub(super) fn signature(&mut self, id: FunctionId) {
        let function = self.theory.function(id);
        let domains = function.domain.iter().zip(0..).map(|(set, position)| (set, Set::Domain(id, position)));
        for (set, place) in domains.chain([(&function.range, Set::Range(id))]).filter(|(set, _)| !has_name(set)) {
            let text = self.set_rules(set, &self.named(&place), &Context::default());
            self.push(text);
        }
    }

    /// For a set that [`has_name`]. That of an infinite one has the members other than those of `integer`.
    pub(super) fn named(&self, set: &Set) -> Predicate {
        let function = |id| self.theory.function(id);
        match *set {
            Set::Sort(sort) => sort_predicate(&self.theory.sorts[sort.0]),
            Set::Extension(id) => {
                let state = self.state(id, false).map_or("true".into(), |state| format!("true,{state}"));
                Predicate::new("holds", &[function(id).name.to_string()], Some(&state))
            }
            Set::Domain(id, position) if has_name(&function(id).domain[position]) => {
                self.named(&function(id).domain[position])
            }
            Set::Range(id) if has_name(&function(id).range) => self.named(&function(id).range),
            Set::Domain(id, position) => {
                Predicate::new("domain", &[function(id).name.to_string(), (position + 1).to_string()], None)
            }
            Set::Range(id) => Predicate::new("range", &[function(id).name.to_string()], None),
            _ => Predicate::new("boolean", &[], None),
        }
    }

    /// The literals of which one holds if `value` is in the range, and those that all hold if it is not.
    pub(super) fn range_tests(&self, id: FunctionId, value: &str) -> (Vec<String>, Vec<String>) {
        let function = self.theory.function(id);
        let mut inside = Vec::new();
        let mut outside = Vec::new();
        if function.is_infinite {
            inside.push(is_integer(value));
            outside.push(format!("{value} > {LARGEST}"));
        }
        if !function.is_infinite || function.bounds.may_be_name {
            inside.push(self.named(&Set::Range(id)).of(value));
            outside.push(format!("not {}", self.named(&Set::Range(id)).of(value)));
        }
        (inside, outside)
    }

    /// Definition 3: gives A′, and adds rules(A) unless an equal set has them.
    pub(super) fn predicate(&mut self, set: &'a Set) -> Predicate {
        self.shared_predicate(set, None)
    }

    /// Likewise, but a member may overflow where the rest of `body` does not hold.
    pub(super) fn guarded_predicate(&mut self, set: &'a Set, body: &mut Conjunction) -> Predicate {
        self.shared_predicate(set, Some(body))
    }

    fn shared_predicate(&mut self, set: &'a Set, guard: Option<&mut Conjunction>) -> Predicate {
        if has_name(set) {
            return self.named(set);
        }
        let mut free = Node::Set(set).free_variables();
        let mut bindings: Vec<&'a Binding> = Vec::new();
        for &(binding, _) in self.scope.iter().rev() {
            if free.contains(&binding.variable) {
                free.extend(binding.sets.iter().flat_map(|set| Node::Set(set).free_variables()));
                bindings.insert(0, binding);
            }
        }
        let mut functions =
            bindings.iter().flat_map(|binding| &binding.sets).chain([set]).flat_map(|set| Node::Set(set).functions());
        let is_timed = functions.any(|(function, _)| self.theory.function(function).kind != Kind::Static);
        let (when, timing) = if is_timed { (self.when, self.timing()) } else { (When::Once, Vec::new()) };
        let mut context = Context { body: Conjunction::default(), timing, overflow: None };
        bindings.iter().for_each(|binding| self.restrict(binding, &mut context.body));
        let parameters: Vec<_> = bindings.iter().map(|binding| self.variable(binding.variable)).collect();
        let state = is_timed.then(|| self.now());
        let overflow = Predicate::new("$_overflow", &parameters, state).of("true");
        context.overflow = guard.is_some().then(|| overflow.clone());

        let rules = self.set_rules(set, &Predicate::new("$", &parameters, state), &context);
        let entry = self.sets.entry((when as usize, rules.clone()));
        let name = format!("set_{}", entry.index());
        if let Some(body) = guard.filter(|_| rules.contains(&overflow)) {
            body.risk(format!("{name}("), overflow.replace('$', &name));
        }
        let users = entry.or_default();
        if users.is_empty() {
            self.lines.push(Line { statement: self.statement, when, text: rules.replace('$', &name) });
        }
        users.extend(Some(self.statement).filter(|statement| users.last() != Some(statement)));
        Predicate::new(&name, &parameters, state)
    }

    fn set_rules(&mut self, set: &'a Set, head: &Predicate, context: &Context) -> String {
        let mut body = context.body.clone();
        let outer = self.scope.len();
        let member = match set {
            Set::Integer => return String::new(),
            Set::Union(sets) => return sets.iter().map(|set| self.set_rules(set, head, context)).collect(),
            Set::Enumeration(terms) => {
                let of_term = |term| {
                    let mut body = context.body.clone();
                    let member = self.term(term, &mut body);
                    self.member_rule(&head.of(&member), &body, context)
                };
                return terms.iter().map(of_term).collect();
            }
            // clingo's counter would wrap after the largest integer, and never end.
            Set::Interval(low, high) if self.bounds(high).magnitude == LARGEST => {
                format!("(({})-1..({})-1)+1", self.term(low, &mut body), self.term(high, &mut body))
            }
            Set::Interval(low, high) => format!("{}..{}", self.term(low, &mut body), self.term(high, &mut body)),
            Set::Intensional(term, conditions) => {
                self.body(conditions, &mut body);
                self.term(term, &mut body)
            }
            Set::Intersection(left, right) | Set::Difference(left, right) => {
                let sign = if matches!(set, Set::Difference(..)) { "not " } else { "" };
                let [left, right] = [left, right].map(|operand| self.guarded_predicate(operand, &mut body).of("V"));
                body.add(left);
                body.add(format!("{sign}{right}"));
                "V".to_owned()
            }
            _ => {
                body.add(self.named(set).of("V"));
                "V".to_owned()
            }
        };
        self.scope.truncate(outer);
        self.member_rule(&head.of(&member), &body, context)
    }

    fn member_rule(&self, head: &str, body: &Conjunction, context: &Context) -> String {
        rule(head, &body.with(context.timing.clone()))
            + &self.overflow_rules(context.overflow.as_deref(), body, &context.timing)
    }
}
