//! The values of terms, sets and literals in a given interpretation, with no solver.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::walk::Node;
use super::{
    Body, FunctionId, Kind, Literal, Members, Overflow, Reference, Set, Term, TermKind, Theory, Value, VariableId,
};

/// Sorts and bindings may form chains of any length.
const DEEPEST: usize = 2_000;

/// A function with its arguments, in a state. That of a static function is 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    pub state: u32,
    pub function: FunctionId,
    pub arguments: Vec<Value>,
}

/// A model, or all the states of a trajectory.
pub type Interpretation = BTreeMap<Point, Value>;

/// The value needs a function that is not given, more steps than are left, or too large an integer.
#[derive(Debug)]
pub struct Undecided;

impl From<Overflow> for Undecided {
    fn from(_: Overflow) -> Self {
        Self
    }
}

type Outcome<T> = Result<T, Undecided>;

pub struct Evaluator<'a> {
    theory: &'a Theory,
    /// The values that are read, and those that `unknown` and `\` look at. They differ in a reduct.
    worlds: Option<(&'a Interpretation, &'a Interpretation)>,
    state: u32,
    variables: Vec<(VariableId, Value)>,
    steps: &'a Cell<u64>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    /// For what no function decides.
    pub fn rigid(theory: &'a Theory, steps: &'a Cell<u64>) -> Self {
        Self { theory, worlds: None, state: 0, variables: Vec::new(), steps, depth: 0 }
    }

    /// In the reduct by `model`, of which `derived` is a part. Both are the same for plain truth.
    pub fn within(self, derived: &'a Interpretation, model: &'a Interpretation, state: u32) -> Self {
        Self { worlds: Some((derived, model)), state, ..self }
    }

    pub fn binding(self, variables: &[(VariableId, Value)]) -> Self {
        Self { variables: variables.to_vec(), ..self }
    }

    /// The variables that have values, outer ones first.
    pub fn variables(&self) -> &[(VariableId, Value)] {
        &self.variables
    }

    fn spend(&self, steps: usize) -> Outcome<()> {
        self.steps.set(self.steps.get().checked_sub(steps as u64).ok_or(Undecided)?);
        Ok(())
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        self.depth += 1;
        let result = if self.depth > DEEPEST { Err(Undecided) } else { work(self) };
        self.depth -= 1;
        result
    }

    fn negatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let worlds = self.worlds;
        self.worlds = worlds.map(|(_, model)| (model, model));
        let result = work(self);
        self.worlds = worlds;
        result
    }

    fn point_of(&self, function: FunctionId, arguments: Vec<Value>, is_primed: bool) -> Point {
        let is_static = self.theory.function(function).kind == Kind::Static;
        Point { state: if is_static { 0 } else { self.state + u32::from(is_primed) }, function, arguments }
    }

    fn read(&self, point: &Point) -> Outcome<Option<Value>> {
        Ok(self.worlds.ok_or(Undecided)?.0.get(point).cloned())
    }

    /// Gives nothing if an argument is undefined.
    pub fn point(&mut self, reference: &Reference) -> Outcome<Option<Point>> {
        let arguments: Option<_> = reference.arguments.iter().map(|term| self.term(term)).collect::<Outcome<_>>()?;
        Ok(arguments.map(|arguments| self.point_of(reference.function, arguments, reference.is_primed)))
    }

    pub fn is_in_domain(&mut self, point: &Point) -> Outcome<bool> {
        for (set, argument) in self.theory.function(point.function).domain.iter().zip(&point.arguments) {
            if !self.contains(set, argument)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives nothing if it is undefined.
    pub fn term(&mut self, term: &Term) -> Outcome<Option<Value>> {
        self.deeper(|this| match &term.kind {
            TermKind::Value(value) => Ok(Some(value.clone())),
            TermKind::Variable(variable) => {
                Ok(Some(this.variables.iter().rfind(|(bound, _)| bound == variable).ok_or(Undecided)?.1.clone()))
            }
            TermKind::Reference(reference) => this.point(reference)?.map_or(Ok(None), |point| this.read(&point)),
            TermKind::Arithmetic(operator, left, right) => match this.term(left)?.zip(this.term(right)?) {
                Some((left, right)) => Ok(operator.apply(&left, &right)?),
                None => Ok(None),
            },
        })
    }

    pub fn holds(&mut self, literal: &Literal) -> Outcome<bool> {
        Ok(match literal {
            Literal::Compare(relation, left, right) => {
                self.term(left)?.zip(self.term(right)?).is_some_and(|(left, right)| relation.holds(&left, &right))
            }
            Literal::Member(term, set) => self.term(term)?.map_or(Ok(false), |value| self.contains(set, &value))?,
            Literal::Unknown(reference) => match self.point(reference)? {
                Some(point) => self.negatively(|this| this.read(&point))?.is_none(),
                None => false,
            },
            Literal::Known(reference) => self.point(reference)?.map_or(Ok(None), |point| self.read(&point))?.is_some(),
        })
    }

    fn ends(&mut self, low: &Term, high: &Term) -> Outcome<Option<(i64, i64)>> {
        Ok(match (self.term(low)?, self.term(high)?) {
            (Some(Value::Integer(low)), Some(Value::Integer(high))) => Some((low, high)),
            _ => None,
        })
    }

    pub fn contains(&mut self, set: &Set, value: &Value) -> Outcome<bool> {
        let theory = self.theory;
        self.deeper(|this| {
            Ok(match set {
                Set::Boolean => value.as_boolean().is_some(),
                Set::Integer => matches!(value, Value::Integer(_)),
                Set::Sort(sort) => match &theory.sorts[sort.0].members {
                    Some(members) => members.contains(value),
                    None => this.any_contains(theory.sorts[sort.0].parts.iter().map(|(_, part)| part), value)?,
                },
                &Set::Extension(function) => {
                    let truth = this.read(&this.point_of(function, vec![value.clone()], false))?;
                    truth.and_then(|truth| truth.as_boolean()) == Some(true)
                }
                &Set::Domain(function, position) => {
                    this.contains(&theory.function(function).domain[position], value)?
                }
                &Set::Range(function) => this.contains(&theory.function(function).range, value)?,
                Set::Interval(low, high) => this
                    .ends(low, high)?
                    .is_some_and(|(low, high)| (Value::Integer(low)..=Value::Integer(high)).contains(value)),
                Set::Union(sets) => this.any_contains(sets.iter(), value)?,
                Set::Intersection(left, right) => this.contains(left, value)? && this.contains(right, value)?,
                Set::Difference(left, right) => {
                    this.contains(left, value)? && !this.negatively(|this| this.contains(right, value))?
                }
                Set::Enumeration(_) | Set::Intensional(..) => this.members(set)?.contains(value),
            })
        })
    }

    fn any_contains<'b>(&mut self, sets: impl Iterator<Item = &'b Set>, value: &Value) -> Outcome<bool> {
        for set in sets {
            if self.contains(set, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn members(&mut self, set: &Set) -> Outcome<Members> {
        let theory = self.theory;
        self.deeper(|this| {
            Ok(Arc::new(match set {
                Set::Boolean => [false, true].map(Value::boolean).into(),
                Set::Integer => return Err(Undecided),
                Set::Sort(sort) => match &theory.sorts[sort.0].members {
                    Some(members) => return Ok(members.clone()),
                    None => this.union(theory.sorts[sort.0].parts.iter().map(|(_, part)| part))?,
                },
                &Set::Extension(function) => this.common(&Set::Domain(function, 0), set)?,
                &Set::Domain(function, position) => return this.members(&theory.function(function).domain[position]),
                &Set::Range(function) => return this.members(&theory.function(function).range),
                Set::Enumeration(terms) => {
                    terms.iter().filter_map(|term| this.term(term).transpose()).collect::<Outcome<_>>()?
                }
                Set::Interval(low, high) => {
                    let (low, high) = this.ends(low, high)?.unwrap_or((1, 0));
                    this.spend((high - low).max(0) as usize)?;
                    (low..=high).map(Value::Integer).collect()
                }
                Set::Union(sets) => this.union(sets.iter())?,
                Set::Intersection(left, right) => this.common(left, right)?,
                Set::Difference(left, right) => {
                    let (left, right) = (this.members(left)?, this.negatively(|this| this.members(right))?);
                    this.spend(left.len())?;
                    &*left - &*right
                }
                Set::Intensional(term, body) => {
                    let mut members = BTreeSet::new();
                    this.each_instance(body, &mut |this| this.term(term).map(|value| members.extend(value)))?;
                    members
                }
            }))
        })
    }

    fn union<'b>(&mut self, sets: impl Iterator<Item = &'b Set>) -> Outcome<BTreeSet<Value>> {
        let mut all = BTreeSet::new();
        for set in sets {
            let members = self.members(set)?;
            self.spend(members.len())?;
            all.extend(members.iter().cloned());
        }
        Ok(all)
    }

    fn common(&mut self, left: &Set, right: &Set) -> Outcome<BTreeSet<Value>> {
        let members = self.members(left)?;
        let kept = |value: &Value| self.contains(right, value).map(|is_in| is_in.then(|| value.clone())).transpose();
        members.iter().filter_map(kept).collect()
    }

    /// Calls `visit` under each binding of the body's variables that satisfies it.
    pub fn each_instance(&mut self, body: &Body, visit: &mut dyn FnMut(&mut Self) -> Outcome<()>) -> Outcome<()> {
        // Each literal is tested as soon as its variables have values.
        let mut tests = vec![Vec::new(); body.bindings.len() + 1];
        for literal in &body.literals {
            let variables = Node::Literal(literal).free_variables();
            let last = body.bindings.iter().rposition(|binding| variables.contains(&binding.variable));
            tests[last.map_or(0, |last| last + 1)].push(literal);
        }
        self.bind_from(0, body, &tests, visit)
    }

    fn bind_from(
        &mut self,
        position: usize,
        body: &Body,
        tests: &[Vec<&Literal>],
        visit: &mut dyn FnMut(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        for literal in &tests[position] {
            if !self.holds(literal)? {
                return Ok(());
            }
        }
        let Some(binding) = body.bindings.get(position) else { return visit(self) };
        'values: for value in self.members(&binding.sets[0])?.iter() {
            for set in &binding.sets[1..] {
                if !self.contains(set, value)? {
                    continue 'values;
                }
            }
            self.variables.push((binding.variable, value.clone()));
            let result = self.deeper(|this| this.bind_from(position + 1, body, tests, visit));
            self.variables.pop();
            result?;
        }
        Ok(())
    }
}
