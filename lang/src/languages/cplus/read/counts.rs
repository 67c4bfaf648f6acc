//! The braces of BC+: `L {X, Y | F} U` counts instances in a body, and chooses among them in a head.

use std::sync::Arc;

use itertools::Itertools;

use super::schema::Body;
use super::{Conclusion, Expression, Operator, Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextRange;
use crate::languages::cplus::lower::{AT_LEAST, AT_MOST, BETWEEN};
use crate::languages::cplus::syntax::members;
use crate::syntax::{Term, TermKind};

pub struct Braces<'a> {
    whole: &'a Term,
    lower: Option<&'a Term>,
    content: &'a Term,
    upper: Option<&'a Term>,
}

impl<'a> Braces<'a> {
    pub fn of(whole: &'a Term) -> Option<Self> {
        let (lower, braces, upper) = match whole.as_apply()? {
            (AT_LEAST, [lower, braces]) => (Some(lower), braces, None),
            (AT_MOST, [braces, upper]) => (None, braces, Some(upper)),
            (BETWEEN, [lower, braces, upper]) => (Some(lower), braces, Some(upper)),
            _ => (None, whole, None),
        };
        let ("{", [content]) = braces.as_apply()? else { return None };
        Some(Self { whole, lower, content, upper })
    }
}

/// What stands between the braces.
struct Content {
    variables: Vec<Term>,
    formula: Term,
}

impl Reader<'_> {
    /// In a body.
    pub(super) fn count(&mut self, braces: &Braces) -> Read<Expression> {
        let lower = braces.lower.map(|bound| self.quantity(bound)).transpose();
        let upper = braces.upper.map(|bound| self.quantity(bound)).transpose();
        let (variables, formula) = self.in_braces(braces)?;
        let count =
            |bound, is_strict| Operator::Count { variables: variables.clone(), is_strict }.of([bound, formula.clone()]);
        let parts = [lower?.map(|bound| count(bound, false)), upper?.map(|bound| count(bound, true).negated())];
        Ok(Operator::All.of(parts.into_iter().flatten().collect_vec()))
    }

    /// In a head: each instance is a default, and the bounds are a constraint.
    pub(super) fn choice(&mut self, law: &Term, braces: &Braces, mut body: Body) -> Read<()> {
        let (_, head) = self.in_braces(braces)?;
        let is_about_actions = self.is_about_actions(&head);
        self.caused_formula(law, braces.content, head, true, body.clone())?;
        if braces.lower.is_none() && braces.upper.is_none() {
            return Ok(());
        }
        if is_about_actions {
            body.conditions.extend(body.causes.take().into_iter().flatten());
        }
        let (variables, head) = self.in_braces(braces)?;
        let atoms = Operator::All.of(self.parts_of_head(head, true));
        for (bound, is_upper) in [(braces.lower, false), (braces.upper, true)] {
            let Some(bound) = bound else { continue };
            let count = Operator::Count { variables: variables.clone(), is_strict: is_upper };
            let count = count.of([self.quantity(bound)?, atoms.clone()]);
            let mut body = body.clone();
            body.conditions.push(if is_upper { count } else { count.negated() });
            self.basic(law, Conclusion::False, body)?;
        }
        Ok(())
    }

    /// Reads the formula, in which the listed variables are new ones.
    fn in_braces(&mut self, braces: &Braces) -> Read<(Arc<[usize]>, Expression)> {
        if self.is_rule_file() {
            return fail(
                self.ill_formed(braces.whole, "in a rule, braces stand only around the head, and have no bounds"),
            );
        } else if !self.derives_conditions() {
            return fail(self.only_in_bc(braces.whole.range, "braces belong to"));
        }
        let Content { variables, formula } = self.content(braces.content)?;
        let mut bound = Vec::new();
        for term in variables.iter().unique_by(|term| self.quote(term)).collect_vec() {
            let (name, range) = self.declared_variable(term)?.ok_or(None)?;
            let variable = self.new_variable(name, range, term)?;
            if self.variables[variable].is_numeric() {
                let message = format!("`{}` has too many values to count", self.quote(term));
                return fail(self.ill_formed(term, message).help("declare it with a finite sort"));
            }
            bound.push(variable);
        }
        self.scope.extend(&bound);
        let formula = self.formula(&formula)?;
        self.scope.retain(|variable| !bound.contains(variable));
        Ok((bound.into(), formula))
    }

    /// To the grammar the bar is a disjunction, so `X, Y | p -> q` is `X, ((Y | p) -> q)`.
    fn content(&self, content: &Term) -> Read<Content> {
        let items = members(content, ",");
        let mut variables = Vec::new();
        for (position, &item) in items.iter().enumerate() {
            if let Some((last, first_conjunct)) = self.split_at_bar(item)? {
                variables.push(last.clone());
                let join = |left: Term, right: &&Term| {
                    let range = TextRange::new(left.range.start, right.range.end);
                    Term::apply(",", vec![left, (*right).clone()], range)
                };
                return Ok(Content { variables, formula: items[position + 1..].iter().fold(first_conjunct, join) });
            } else if let Some((":", [variable, _])) = item.as_apply()
                && !self.in_query
                && self.declared_variable(variable)?.is_some()
            {
                let message = "the variables of a count end with `|`, as in `{X | p(X)}`";
                return fail(Diagnostic::new(Code::Syntax, item.name_range().in_file(self.file), message));
            } else if self.declared_variable(item)?.is_none() {
                break;
            }
            variables.push(item.clone());
        }
        Ok(Content { variables: Vec::new(), formula: content.clone() })
    }

    /// The variable before the first bar of `term`, and the rest of it.
    fn split_at_bar<'t>(&self, term: &'t Term) -> Read<Option<(&'t Term, Term)>> {
        let TermKind::Apply { name, name_range, arguments } = &term.kind else { return Ok(None) };
        Ok(match (&**name, &arguments[..]) {
            ("|", [variable, rest]) if self.declared_variable(variable)?.is_some() => Some((variable, rest.clone())),
            ("|" | "++" | "->" | "->>" | "<->" | ":", [left, right]) => {
                self.split_at_bar(left)?.map(|(variable, left)| {
                    let range = TextRange::new(left.range.start, term.range.end);
                    let arguments = vec![left, right.clone()];
                    (
                        variable,
                        Term {
                            range,
                            kind: TermKind::Apply { name: name.clone(), name_range: *name_range, arguments },
                        },
                    )
                })
            }
            _ => None,
        })
    }
}
