//! Checks a model or a trajectory against the definition, with no solver: it satisfies every rule and
//! axiom, and each of its values can be derived without circularity.

use std::cell::Cell;
use std::collections::BTreeMap;

use actlang_lang::StatementId;
use actlang_lang::theories::functional::evaluate::{Evaluator, Interpretation, Point, Undecided};
use actlang_lang::theories::functional::{Function, FunctionId, Head, Kind, Rule, Set, Term, Theory, Value, When};

/// For each value, the statement that first gave it: a rule, or else its function's definition.
pub type Support = BTreeMap<Point, StatementId>;

/// Why a replay does not confirm a model.
pub enum Rejection {
    /// The steps ran out.
    Undecided,
    Violated(String),
}

impl From<Undecided> for Rejection {
    fn from(_: Undecided) -> Self {
        Self::Undecided
    }
}

/// `last` is the last state, and 0 for a model.
pub fn replay(theory: &Theory, model: &Interpretation, last: u32, steps: &Cell<u64>) -> Result<Support, Rejection> {
    let mut replay = Replay::new(theory, model, last, steps);
    for state in 0..=last {
        replay.check_axioms(state)?;
        for rule in &theory.rules {
            replay.check_rule(rule, state)?;
        }
    }
    // One round is enough unless a later state decides an earlier one.
    let mut before = None;
    while let Some(point) = model.keys().find(|point| !replay.derived.contains_key(point)) {
        if before.replace(replay.derived.len()) == Some(replay.derived.len()) {
            return replay.violated(point, "has a value that nothing gives it");
        }
        for state in 0..=last {
            while replay.derive(state)? {}
        }
    }
    Ok(replay.support)
}

/// For the start of a trajectory that is known to follow the rules, none of which is backward.
pub fn support(theory: &Theory, model: &Interpretation, last: u32, steps: &Cell<u64>) -> Result<Support, Rejection> {
    let mut replay = Replay::new(theory, model, last, steps);
    for state in 0..=last {
        while replay.derive(state)? {}
    }
    Ok(replay.support)
}

struct Replay<'a> {
    theory: &'a Theory,
    model: &'a Interpretation,
    last: u32,
    /// What is left of the evaluator's budget.
    steps: &'a Cell<u64>,
    /// The part of the model that has been given a support so far.
    derived: Interpretation,
    support: Support,
}

impl<'a> Replay<'a> {
    fn new(theory: &'a Theory, model: &'a Interpretation, last: u32, steps: &'a Cell<u64>) -> Self {
        Self { theory, model, last, steps, derived: Interpretation::new(), support: Support::new() }
    }

    fn violated<T>(&self, point: &Point, how: &str) -> Result<T, Rejection> {
        let name = self.theory.name_of(point.function, &point.arguments);
        Err(Rejection::Violated(format!("in state {}, `{name}` {how}", point.state)))
    }

    fn evaluator<'b>(&'b self, derived: &'b Interpretation, state: u32) -> Evaluator<'b> {
        Evaluator::rigid(self.theory, self.steps).within(derived, self.model, state)
    }

    fn values_in(&self, state: u32) -> impl Iterator<Item = (&'a Point, &'a Value)> + Clone + use<'a> {
        let start = |state| Point { state, function: FunctionId(0), arguments: Vec::new() };
        self.model.range(start(state)..start(state + 1))
    }

    /// The state of the rule's unprimed functions, if it has an instance whose latest state is `state`.
    fn instance(&self, rule: &Rule, state: u32) -> Option<u32> {
        let is_action = |function| self.theory.function(function).kind == Kind::Action;
        let applies = match rule.when {
            When::Once => state == 0,
            When::Initially => state == 0 && (self.last > 0 || !self.theory.defined_by(rule).is_some_and(is_action)),
            When::Always => true,
            When::Acting => state < self.last,
            When::Transition => return state.checked_sub(1),
            When::Finally => state == self.last,
        };
        applies.then_some(state)
    }

    fn default_in(&self, function: &'a Function, state: u32) -> Option<&'a Term> {
        function.default.as_ref().filter(|_| state == 0 || matches!(function.kind, Kind::Event | Kind::Action))
    }

    fn check_axioms(&self, state: u32) -> Result<(), Rejection> {
        let mut evaluator = self.evaluator(self.model, state);
        let mut counts = vec![0; self.theory.functions.len()];
        for (point, value) in self.values_in(state) {
            counts[point.function.0] += 1;
            if !evaluator.is_in_domain(point)? || !evaluator.contains(&Set::Range(point.function), value)? {
                return self.violated(point, "is outside its domain or its range");
            }
            let is_inertial = self.theory.function(point.function).kind == Kind::Fluent && state < self.last;
            if is_inertial && !self.model.contains_key(&Point { state: state + 1, ..point.clone() }) {
                return self.violated(point, "has a value that it then loses");
            }
        }
        for (function, count) in self.theory.functions.iter().zip(counts) {
            if let Some(default) = self.default_in(function, state)
                && evaluator.term(default)?.is_some()
                && count != domain_size(&mut evaluator, function)?
            {
                return Err(Rejection::Violated(format!("in state {state}, `{}` lacks its default", function.name)));
            }
        }
        Ok(())
    }

    fn check_rule(&self, rule: &Rule, state: u32) -> Result<(), Rejection> {
        let Some(state) = self.instance(rule, state) else { return Ok(()) };
        let mut is_satisfied = true;
        self.evaluator(self.model, state).each_instance(&rule.body, &mut |evaluator| {
            is_satisfied &= self.satisfies(evaluator, &rule.head)?;
            Ok(())
        })?;
        let number = rule.statement.0 + 1;
        is_satisfied
            .then_some(())
            .ok_or_else(|| Rejection::Violated(format!("statement {number} fails in state {state}")))
    }

    fn satisfies(&self, evaluator: &mut Evaluator, head: &Head) -> Result<bool, Undecided> {
        let point = head_point(evaluator, head)?;
        let value = point.as_ref().and_then(|point| self.model.get(point));
        Ok(match head {
            Head::Falsity => false,
            Head::Goal(literal) => evaluator.holds(literal)?,
            _ if point.is_none() => true,
            Head::Value(_, term) => evaluator.term(term)?.is_none_or(|wanted| value == Some(&wanted)),
            Head::Choice(reference, set) => {
                let function = self.theory.function(reference.function);
                let is_undone = value.is_none() || value == function.default.as_ref().and_then(Term::as_value);
                function.kind == Kind::Action && is_undone
                    || value.map_or(Ok(false), |value| evaluator.contains(set, value))?
            }
        })
    }

    /// Adds the values that follow from those derived so far, and tells whether there were any.
    fn derive(&mut self, state: u32) -> Result<bool, Rejection> {
        let before = self.derived.len();
        for rule in self.theory.rules.iter().filter(|rule| self.theory.defined_by(rule).is_some()) {
            let Some(state) = self.instance(rule, state) else { continue };
            let mut given = Vec::new();
            self.evaluator(&self.derived, state).each_instance(&rule.body, &mut |evaluator| {
                let point = head_point(evaluator, &rule.head)?;
                if let Some((point, value)) = point.and_then(|point| self.model.get_key_value(&point)) {
                    let is_given = match &rule.head {
                        Head::Value(_, term) => evaluator.term(term)?.as_ref() == Some(value),
                        Head::Choice(_, set) => evaluator.contains(set, value)?,
                        Head::Falsity | Head::Goal(_) => false,
                    };
                    given.extend(is_given.then_some(point));
                }
                Ok(())
            })?;
            given.into_iter().for_each(|point| self.add(point, rule.statement));
        }
        for (point, value) in self.values_in(state) {
            if !self.derived.contains_key(point) && self.follows_from_axioms(point, value)? {
                self.add(point, self.theory.function(point.function).statement);
            }
        }
        Ok(self.derived.len() > before)
    }

    fn follows_from_axioms(&self, point: &Point, value: &Value) -> Result<bool, Undecided> {
        let function = self.theory.function(point.function);
        let state = point.state;
        Ok(match (function.kind, self.default_in(function, state)) {
            (Kind::Action, _) if state < self.last => true,
            (Kind::Fluent, _) if state > 0 => {
                self.derived.get(&Point { state: state - 1, ..point.clone() }) == Some(value)
            }
            (_, Some(default)) => self.evaluator(&self.derived, state).term(default)?.as_ref() == Some(value),
            (_, None) => false,
        })
    }

    fn add(&mut self, point: &Point, statement: StatementId) {
        if !self.derived.contains_key(point) {
            self.derived.insert(point.clone(), self.model[point].clone());
            self.support.insert(point.clone(), statement);
        }
    }
}

fn domain_size(evaluator: &mut Evaluator, function: &Function) -> Result<usize, Undecided> {
    function.domain.iter().map(|set| Ok(evaluator.members(set)?.len())).product()
}

/// What a head gives a value to, unless that is undefined or outside the domain.
pub fn head_point(evaluator: &mut Evaluator, head: &Head) -> Result<Option<Point>, Undecided> {
    let Some(point) = head.reference().map_or(Ok(None), |reference| evaluator.point(reference))? else {
        return Ok(None);
    };
    Ok(evaluator.is_in_domain(&point)?.then_some(point))
}
