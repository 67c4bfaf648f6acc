//! The sorts and numbers that declarations are written with.

use std::sync::Arc;

use super::names::Place;
use super::resolve::operation;
use super::{Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::grouped;
use crate::syntax::{Term, TermKind};
use crate::theories::formulas::{Domain, Number, Value};

pub const LARGEST_SORT: usize = 100_000;
/// `integer[a..b]` with more values than this is left to Z3.
const MOST_LISTED_INTEGERS: i128 = 256;

impl Reader<'_> {
    pub(super) fn number(&self, term: &Term) -> Read<Number> {
        match (&term.kind, term.as_apply()) {
            (&TermKind::Integer(value), _) => Ok(value.into()),
            (_, Some(("-", [inner]))) => Ok(-self.number(inner)?),
            (_, Some(("abs", [inner]))) => self.number(inner).map(|number| number.max(-number)),
            (_, Some((name, [left, right]))) if let Some(operation) = operation(name) => {
                operation.apply(self.number(left)?, self.number(right)?).map_or_else(
                    || {
                        fail(Diagnostic::new(
                            Code::IntegerOverflow,
                            self.span(term),
                            "this divides by zero or does not fit in 64 bits",
                        ))
                    },
                    Ok,
                )
            }
            (_, Some((_, []))) => Err(self.undeclared(term, Place::Bound)),
            _ => fail(self.ill_formed(term, format!("expected a number, not `{}`", self.quote(term)))),
        }
    }

    pub(super) fn integer(&self, term: &Term) -> Read<i64> {
        let number = self.number(term)?;
        if number.is_integer() {
            Ok(number.to_integer())
        } else {
            fail(self.ill_formed(term, format!("expected an integer, not {number}")))
        }
    }

    pub(super) fn too_large(&self, term: &Term) -> Diagnostic {
        Diagnostic::new(
            Code::EvaluationLimit,
            self.span(term),
            format!("a sort may have {} objects", grouped(LARGEST_SORT)),
        )
    }

    pub(super) fn interval(&self, whole: &Term, low: &Term, high: &Term) -> Read<Vec<Value>> {
        let low = self.integer(low)?;
        let high = self.integer(high)?;
        if i128::from(high) - i128::from(low) >= LARGEST_SORT as i128 {
            return fail(
                self.too_large(whole).help(format!("the values of a constant may be `integer[{low}..{high}]`")),
            );
        }
        Ok((low..=high).map(Value::integer).collect())
    }

    pub(super) fn sort(&self, term: &Term) -> Read<Domain> {
        let signature = &self.found.signature;
        let extended =
            |sort: &Term, object: Value| Ok(Domain::listing(self.listed_sort(sort)?.iter().cloned().chain([object])));
        match term.as_apply() {
            Some(("boolean", [])) => Ok(Domain::boolean()),
            Some((name, [])) if let Some(sort) = signature.sorts.get_index_of(name) => Ok(signature.objects_of(sort)),
            Some(("afValue", [])) => self.additive_values(term),
            Some(("real", [])) => Ok(Domain::REAL),
            Some(("integer" | "int", [])) => Ok(Domain::INTEGER),
            Some(("..", [low, high])) if let Some((high, object)) = self.without_suffix(high) => {
                extended(&Term::apply("..", vec![low.clone(), high], term.range), object)
            }
            Some(("..", [low, high])) => Ok(Domain::listing(self.interval(term, low, high)?)),
            Some(("*", [sort])) => extended(sort, Value::none()),
            Some(("+", [sort, object])) => match object.signature() {
                Some((name, 0)) => extended(sort, Value::Name(name.into())),
                _ => extended(sort, Value::Number(self.number(object)?)),
            },
            Some(("[]", [name, bounds])) => match (name.signature(), bounds.as_apply()) {
                (Some(("real", 0)), Some(("..", [low, high]))) => {
                    Ok(Domain::Numeric { is_integer: false, bounds: Some((self.number(low)?, self.number(high)?)) })
                }
                (Some(("integer" | "int", 0)), Some(("..", [low, high]))) => {
                    let low = self.integer(low)?;
                    let high = self.integer(high)?;
                    Ok(match i128::from(high) - i128::from(low) {
                        ..MOST_LISTED_INTEGERS => Domain::listing((low..=high).map(Value::integer)),
                        _ => Domain::Numeric { is_integer: true, bounds: Some((low.into(), high.into())) },
                    })
                }
                _ => fail(self.ill_formed(term, "a sort with bounds is written `real[a..b]` or `integer[a..b]`")),
            },
            Some((name @ ("continuousFluent" | "differentiableFluent" | "externalFluent" | "externalAction"), _)) => {
                let what = if name.starts_with("external") { "online theories" } else { "differential equations" };
                fail(Diagnostic::new(
                    Code::Unsupported,
                    self.span(term),
                    format!("`{name}` is for {what}, which are not supported"),
                ))
            }
            Some((name, _)) if name.starts_with(char::is_alphabetic) && !signature.sorts.contains_key(name) => {
                Err(self.undeclared(term, Place::Sort))
            }
            _ => fail(self.ill_formed(term, format!("expected a sort, not `{}`", self.quote(term)))),
        }
    }

    /// The sort `afValue`, which is `0..maxAdditive`.
    fn additive_values(&self, term: &Term) -> Read<Domain> {
        let name = Term::apply("maxAdditive", Vec::new(), term.range);
        let bound = self.expanded(&name)?;
        if bound.signature() != name.signature() {
            let zero = Term { range: term.range, kind: TermKind::Integer(0) };
            return Ok(Domain::listing(self.interval(term, &zero, &bound)?));
        }
        if ["afValue", "maxAdditive", "maxAFValue"].iter().any(|name| self.spoiled.contains(*name)) {
            return Err(None);
        }
        self.misses_context.set(true);
        let message = "`afValue` is `0..maxAdditive`, and `maxAdditive` is not set";
        fail(
            Diagnostic::new(Code::UndeclaredName, self.span(term), message)
                .help("set it, as in `:- maxAdditive :: 10.`"),
        )
    }

    /// In `1..n*` and `1..n + table` the suffix is parsed as a part of the bound, and belongs to the sort.
    /// An undeclared name is more likely a missing macro than an object.
    fn without_suffix(&self, bound: &Term) -> Option<(Term, Value)> {
        let is_object = |name: &str| name == "none" || self.found.signature.objects.contains(&(Arc::from(name), 0));
        match bound.as_apply()? {
            ("*", [rest]) => Some((rest.clone(), Value::none())),
            ("+", [rest, object]) if let Some((name, 0)) = object.signature().filter(|&(name, _)| is_object(name)) => {
                Some((rest.clone(), Value::Name(name.into())))
            }
            (operator, [others @ .., last]) => {
                let (last, object) = self.without_suffix(last)?;
                Some((Term::apply(operator, [others, &[last]].concat(), bound.range), object))
            }
            _ => None,
        }
    }

    pub(super) fn listed_sort(&self, term: &Term) -> Read<Arc<Domain>> {
        match self.sort(term)? {
            listed @ Domain::Listed(_) => Ok(Arc::new(listed)),
            _ => fail(self.ill_formed(term, format!("`{}` has too many values to stand here", self.quote(term))).help(
                "arguments and attributes need a finite sort; a real quantity of an action is an `exogenousAction(real)`",
            )),
        }
    }
}
