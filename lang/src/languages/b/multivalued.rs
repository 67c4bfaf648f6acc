//! Reads the constraints and the statements of B^MV.

use super::connectives::Connective;
use super::flaws::Flaw;
use super::reader::{Consequence, Dialect, Reader};
use super::vocabulary::{self, Law};
use crate::base::arithmetic::Relation;
use crate::prolog::{Symbol, Term, constant_integer};
use crate::theories::transitions::{
    self, Comparison, Constraint, Expression, FluentId, Formula, IntegerSet, Interval, Laws, MultiValued, Operator,
    Stated,
};

/// The highest number of a state, and the furthest look back.
const LONGEST_TIME: i64 = 100_000;

#[derive(Default)]
pub struct MultiValuedDialect {
    theory: MultiValued,
    state_cost: Option<Stated<Expression>>,
}

/// How the time of a fluent's value is given.
#[derive(Clone, Copy)]
enum Time {
    /// So many states back.
    Relative(u32),
    /// Only by `@`; the constraint is read in the state of this number.
    Absolute(u32),
}

/// What a constraint is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// An effect or the head of a static law, which may have `:=`.
    Caused,
    Tested,
    /// Its negation is wanted.
    Negated,
}

impl Reading {
    fn negated(self) -> Self {
        if self == Self::Negated { Self::Tested } else { Self::Negated }
    }
}

impl Dialect for MultiValuedDialect {
    type Part = Constraint;

    fn laws(&mut self) -> &mut Laws<Constraint> {
        &mut self.theory.laws
    }

    fn consequences(
        reader: &mut Reader,
        term: Term,
        role: Consequence,
    ) -> Option<impl IntoIterator<Item = Constraint> + use<>> {
        let written = conjuncts(reader, term)?;
        let reading = if role == Consequence::Initially { Reading::Tested } else { Reading::Caused };
        let mut kept = Vec::new();
        for &conjunct in &written {
            let earlier = reader.flaws.len();
            let Some(constraint) = constraint(reader, conjunct, reading, Time::Relative(0)) else { continue };
            if reader.flaws[earlier..].iter().any(|&(_, flaw, _)| flaw == Flaw::UndeclaredFluent) {
                continue;
            }
            if let Formula::Atom(Comparison { left, right, .. }) = &constraint {
                if let [(_, Flaw::OutOfDomain { is_fatal, .. }, culprit)] = &mut reader.flaws[earlier..] {
                    // One inside `rei` is just 0.
                    *is_fatal = role == Consequence::Initially && *culprit == conjunct;
                }
                let on_right = right.current_fluents();
                let on_both = left.current_fluents().into_iter().find(|fluent| on_right.contains(fluent));
                if let Some(fluent) = on_both.filter(|_| role == Consequence::Effect) {
                    reader.note(Flaw::MissingTimeShift(fluent), conjunct);
                }
            }
            kept.push(constraint);
        }
        (written.is_empty() || !kept.is_empty()).then_some(kept)
    }

    fn conditions(reader: &mut Reader, term: Term) -> Option<Vec<Box<[Constraint]>>> {
        let conditions =
            each(reader, term, |reader, part| constraint(reader, part, Reading::Tested, Time::Relative(0)))?;
        (!conditions.contains(&Formula::FALSE)).then(|| vec![conditions.into()])
    }

    fn read_unshared(&mut self, reader: &mut Reader, law: Law) -> Option<()> {
        let term = reader.argument(0);
        let whole = |reader: &mut Reader, time| constraint(reader, term, Reading::Tested, time);
        match law {
            Law::Fluent => {
                let domain = domain(reader)?;
                reader.declare_fluent(domain)?;
            }
            Law::Goal | Law::Always => {
                let constraint = whole(reader, Time::Relative(0))?;
                let list = if law == Law::Goal { &mut self.theory.goals } else { &mut self.theory.always };
                list.push(reader.stated(constraint));
            }
            Law::Holds => {
                let constraint = whole(reader, Time::Relative(0));
                let state = reader.argument(1);
                let timed = (state_number(reader, state)?, constraint?);
                self.theory.timed.push(reader.stated(timed));
            }
            Law::TimeConstraint => {
                let state = latest_state(reader, term);
                let timed = (state, whole(reader, Time::Absolute(state))?);
                self.theory.timed.push(reader.stated(timed));
            }
            Law::StateCost => {
                let cost = expression(reader, term, Time::Relative(0))?;
                let first = self.state_cost.get_or_insert_with(|| reader.stated(cost.clone()));
                if first.what != cost {
                    return reader.reject(Flaw::ConflictingCosts(first.source), term);
                }
            }
            Law::CostConstraint => drop(each(reader, term, |reader, bound| self.cost_bound(reader, bound))?),
            _ => unreachable!("B^MV has no other statement"),
        }
        Some(())
    }

    fn finish(self) -> transitions::Dialect {
        transitions::Dialect::MultiValued(self.theory)
    }
}

impl MultiValuedDialect {
    /// Bounds on the cost of a state become constraints on that state.
    fn cost_bound(&mut self, reader: &mut Reader, term: Term) -> Option<()> {
        let ill_formed = Flaw::IllFormed("a bound on `plan`, `goal` or `state(I)`, such as `plan leq 20`");
        let Some((relation, left, right)) = as_comparison(reader, term) else { return reader.reject(ill_formed, term) };
        let is_mirrored = constant_integer(reader.terms, left).is_some();
        let (cost, relation, bound) =
            if is_mirrored { (right, relation.mirrored(), left) } else { (left, relation, right) };
        let bound = reader.integer(bound, "an integer")?;
        let state_cost = self.state_cost.as_ref().map_or(Expression::Constant(1), |cost| cost.what.clone());
        let on_state = |reader: &mut Reader| {
            in_range(reader, Constraint::compare(state_cost, relation, Expression::Constant(bound)), term)
        };
        match reader.terms.view(cost) {
            Some(("plan", [])) => self.theory.cost_bounds.push(reader.stated((relation, bound))),
            Some(("goal", [])) => self.theory.goals.push(Stated { what: on_state(reader)?, source: reader.source }),
            Some(("state", &[state])) => {
                let timed = (state_number(reader, state)?, on_state(reader)?);
                self.theory.timed.push(reader.stated(timed));
            }
            _ => return reader.reject(ill_formed, term),
        }
        Some(())
    }
}

fn state_number(reader: &mut Reader, term: Term) -> Option<u32> {
    match constant_integer(reader.terms, term) {
        Some(state @ 0..=LONGEST_TIME) => Some(state as u32),
        _ => reader.reject(Flaw::IllFormed("the number of a state, from 0 to 100,000"), term),
    }
}

/// The highest `I` of the `F@I` in `term`.
fn latest_state(reader: &Reader, term: Term) -> u32 {
    let mut pending = vec![term];
    let mut latest = 0;
    while let Some(term) = pending.pop() {
        match reader.terms.view(term) {
            Some(("@", &[_, state])) => latest = constant_integer(reader.terms, state).unwrap_or(0).max(latest),
            Some((_, arguments)) => pending.extend(arguments),
            None => {}
        }
    }
    latest.min(LONGEST_TIME) as u32
}

fn domain(reader: &mut Reader) -> Option<IntegerSet> {
    let second = reader.argument(1);
    if reader.arguments.len() == 3 {
        let low = reader.integer(second, "an integer");
        let third = reader.argument(2);
        let domain = IntegerSet::range(low?, reader.integer(third, "an integer")?);
        return domain.or_else(|| reader.reject(Flaw::IllFormed("a maximum that is not below the minimum"), third));
    }
    let ill_formed = Flaw::IllFormed("a set of integers, such as `{1, 3, 7}`");
    let values = match reader.terms.as_apply(second) {
        Some((Symbol::BRACES, &[values])) => values,
        Some((Symbol::CONS, _)) => second,
        _ => return reader.reject(ill_formed, second),
    };
    let values = each(reader, values, |reader, value| reader.integer(value, "an integer"))?;
    IntegerSet::of_values(values).or_else(|| reader.reject(ill_formed, second))
}

/// The members of lists and of chains of `and` and `,`.
fn conjuncts(reader: &mut Reader, term: Term) -> Option<Vec<Term>> {
    let mut pending = vec![term];
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        match reader.terms.view(term) {
            Some(("and" | ",", &[left, right])) => pending.extend([right, left]),
            Some(("[]" | "[|]", _)) => match reader.terms.items(term) {
                (items, Term::Atom(Symbol::NIL)) => pending.extend(items.into_iter().rev()),
                _ => return reader.reject(Flaw::IllFormed("a list that ends"), term),
            },
            _ => found.push(term),
        }
    }
    Some(found)
}

/// Reads every conjunct, also after one has failed, so that all their flaws are found.
fn each<T>(reader: &mut Reader, term: Term, mut read: impl FnMut(&mut Reader, Term) -> Option<T>) -> Option<Vec<T>> {
    let results: Vec<_> = conjuncts(reader, term)?.into_iter().map(|part| read(reader, part)).collect();
    results.into_iter().collect()
}

fn as_comparison(reader: &Reader, term: Term) -> Option<(Relation, Term, Term)> {
    match reader.terms.view(term)? {
        (name, &[left, right]) => Some((vocabulary::relation(name)?, left, right)),
        _ => None,
    }
}

fn constraint(reader: &mut Reader, term: Term, reading: Reading, time: Time) -> Option<Constraint> {
    let wanted = reading != Reading::Negated;
    let combined = |parts, is_conjunction| if is_conjunction { Formula::All(parts) } else { Formula::Any(parts) };
    let conjunction = |reader: &mut Reader| {
        Some(combined(each(reader, term, |reader, part| constraint(reader, part, reading, time))?, wanted))
    };
    let disjunction = |reader: &mut Reader, left, reading_of_left, right| {
        let left = constraint(reader, left, reading_of_left, time);
        let right = constraint(reader, right, reading, time);
        Some(combined(vec![left?, right?], !wanted))
    };
    match reader.connective(term) {
        Some(Connective::Truth(value)) => Some(combined(Vec::new(), value == wanted)),
        Some(Connective::Not(operand)) => constraint(reader, operand, reading.negated(), time),
        Some(Connective::And(..)) => conjunction(reader),
        Some(Connective::Or(left, right)) => disjunction(reader, left, reading, right),
        Some(Connective::Implies(left, right)) => disjunction(reader, left, reading.negated(), right),
        None if matches!(reader.terms.signature(term), Some(("[|]", 2) | ("[]", 0))) => conjunction(reader),
        None => primitive(reader, term, reading, time),
    }
}

/// As in B, a condition on an undeclared fluent is false, negated or not.
fn primitive(reader: &mut Reader, term: Term, reading: Reading, time: Time) -> Option<Constraint> {
    let is_assignment = reader.terms.signature(term) == Some((":=", 2));
    let (relation, written_left, written_right) = match (as_comparison(reader, term), reader.terms.view(term)) {
        (Some(comparison), _) => comparison,
        (_, Some((":=", &[left, right]))) if reading == Reading::Caused => (Relation::Equal, left, right),
        _ if is_assignment => return reader.reject(Flaw::MisplacedAssignment, term),
        _ => return reader.reject(Flaw::IllFormed("a constraint, such as `level eq 1`"), term),
    };
    let earlier = reader.flaws.len();
    let Some((left, right)) = expression(reader, written_left, time).zip(expression(reader, written_right, time))
    else {
        return reader.flaws[earlier..].iter().all(|(_, flaw, _)| !flaw.is_error()).then_some(Formula::FALSE);
    };
    if let Some(fluent) = never_related(reader, &left, relation, &right).filter(|_| reading != Reading::Negated) {
        reader.note(Flaw::OutOfDomain { fluent, is_fatal: false }, term);
    }
    let comparison = match left {
        _ if !is_assignment => Constraint::compare(left, relation, right),
        Expression::Fluent(fluent, 0) => Constraint::assign(fluent, right),
        _ => return reader.reject(Flaw::IllFormed("a fluent with no time shift before `:=`"), written_left),
    };
    let comparison = in_range(reader, comparison, term)?;
    Some(if reading == Reading::Negated { comparison.negated() } else { comparison })
}

fn in_range(reader: &mut Reader, constraint: Constraint, term: Term) -> Option<Constraint> {
    if constraint.largest_value(&reader.signature.fluents) > Interval::LARGEST {
        return reader.reject(Flaw::Overflow, term);
    }
    Some(constraint)
}

/// The fluent that is compared with a number in a way that none of its values satisfies.
fn never_related(reader: &Reader, left: &Expression, relation: Relation, right: &Expression) -> Option<FluentId> {
    match (left, right) {
        (&Expression::Fluent(fluent, _), &Expression::Constant(value)) => {
            let ranges = reader.signature.fluents[fluent.index()].domain.ranges();
            (!ranges.iter().any(|&range| relation.can_hold(range, Interval::point(value)))).then_some(fluent)
        }
        (Expression::Constant(_), Expression::Fluent(..)) => never_related(reader, right, relation.mirrored(), left),
        _ => None,
    }
}

fn expression(reader: &mut Reader, term: Term, time: Time) -> Option<Expression> {
    if let Some(fluent) = reader.known_fluent(term) {
        return match time {
            Time::Relative(back) => Some(Expression::Fluent(fluent, back)),
            Time::Absolute(_) => reader.reject(Flaw::IllFormed("a fluent with its state, such as `level@2`"), term),
        };
    }
    let binary = |reader: &mut Reader, operator, left, right| {
        let left = expression(reader, left, time);
        let right = expression(reader, right, time);
        Some(Expression::binary(operator, left?, right?))
    };
    let expected = "an expression over integers and fluents";
    match (reader.terms.view(term), time) {
        (None, _) => reader.integer(term, expected).map(Expression::Constant),
        (Some(("+", &[left, right])), _) => binary(reader, Operator::Add, left, right),
        (Some(("-", &[left, right])), _) => binary(reader, Operator::Subtract, left, right),
        (Some(("*", &[left, right])), _) => binary(reader, Operator::Multiply, left, right),
        (Some(("/" | "//", &[left, right])), _) => binary(reader, Operator::Divide, left, right),
        (Some(("mod", &[left, right])), _) => binary(reader, Operator::Modulo, left, right),
        (Some(("-", &[operand])), _) => binary(reader, Operator::Subtract, Term::Integer(0), operand),
        (Some(("+", &[operand])), _) => expression(reader, operand, time),
        (Some(("abs", &[operand])), _) => Some(match expression(reader, operand, time)? {
            Expression::Constant(value) => Expression::Constant(value.abs()),
            operand => Expression::Abs(Box::new(operand)),
        }),
        (Some(("rei", &[inner])), _) => {
            Some(Expression::Rei(Box::new(constraint(reader, inner, Reading::Tested, time)?)))
        }
        (Some(("^", &[base, shift])), Time::Relative(back)) if constant_integer(reader.terms, base).is_none() => {
            match constant_integer(reader.terms, shift).map(|shift| i64::from(back).saturating_sub(shift.min(1))) {
                Some(further) if (back.into()..=LONGEST_TIME).contains(&further) => {
                    expression(reader, base, Time::Relative(further as u32))
                }
                _ => reader.reject(Flaw::IllFormed("a shift into the past, such as `(-1)`"), shift),
            }
        }
        (Some(("@", &[base, state])), Time::Absolute(latest)) => {
            let back = latest.saturating_sub(state_number(reader, state)?);
            expression(reader, base, Time::Relative(back))
        }
        (Some(("@", [_, _])), _) => {
            reader.reject(Flaw::IllFormed("an expression without `@`, which only `time_constraint` takes"), term)
        }
        (Some((name, _)), _) if !name.starts_with(char::is_alphabetic) && matches!(term, Term::Compound(_)) => {
            reader.reject(Flaw::IllFormed(expected), term)
        }
        _ => reader.fluent(term, expected).map(|fluent| Expression::Fluent(fluent, 0)),
    }
}
