//! Takes the head of a law or a rule apart into definite ones.

use itertools::Itertools;

use super::counts::Braces;
use super::schema::{Body, conjuncts};
use super::{Conclusion, Expression, Operator, Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::cplus::syntax::members;
use crate::syntax::Term;
use crate::theories::formulas::{Life, Value};

impl Reader<'_> {
    /// A rule of ASPMT. Its braces are a default, and what is neither is a constraint.
    pub(super) fn rule(&mut self, law: &Term, head: &Term, mut body: Body) -> Read<()> {
        match head.as_apply() {
            Some(("{", [inner])) => self.caused(law, inner, true, body),
            Some(("&" | ",", parts)) => parts.iter().try_for_each(|part| self.rule(law, part, body.clone())),
            Some(("->", [condition, head])) => {
                body.conditions.push(self.formula(condition)?);
                self.rule(law, head, body)
            }
            Some(("not" | "!=", _)) => {
                body.conditions.push(self.formula(head)?.negated());
                self.basic(law, Conclusion::False, body)
            }
            _ => self.caused(law, head, false, body),
        }
    }

    pub(super) fn caused(&mut self, law: &Term, head: &Term, is_default: bool, body: Body) -> Read<()> {
        let has_braces = || self.derives_conditions() && head.descendants().any(|part| Braces::of(part).is_some());
        match head.as_apply() {
            _ if let Some(braces) = Braces::of(head) => self.choice(law, &braces, body),
            Some(("&" | "&&" | ",", parts)) if has_braces() => {
                parts.iter().try_for_each(|part| self.caused(law, part, is_default, body.clone()))
            }
            _ => {
                let formula = self.formula(head)?;
                self.caused_formula(law, head, formula, is_default, body)
            }
        }
    }

    pub(super) fn is_about_actions(&self, formula: &Expression) -> bool {
        formula.mentions(&self.found.signature, Life::Step).is_some()
    }

    /// `formula` is what `head` says.
    pub(super) fn caused_formula(
        &mut self,
        law: &Term,
        head: &Term,
        formula: Expression,
        is_default: bool,
        mut body: Body,
    ) -> Read<()> {
        let is_default_negation = |part: &&&Term| part.signature() == Some(("not", 1)) && self.derives_conditions();
        if let Some(negation) = members(head, "&").iter().find(is_default_negation) {
            let diagnostic = Diagnostic::new(Code::NotDefinite, self.span(negation), "`not` cannot stand in a head");
            return fail(
                diagnostic.help("write `~c` to derive that c is false, or `impossible` to rule a formula out"),
            );
        }
        let parts = self.parts_of_head(formula, is_default);
        if is_default {
            // Under two negations the head does not depend on itself. Each part is read at its own time.
            let has_constant =
                |part: &&Expression| part.descendants().any(|inner| inner.kind(&self.found.signature).is_some());
            if parts.iter().filter(has_constant).map(|part| self.is_about_actions(part)).all_equal() {
                body.conditions.push(Operator::All.of(parts.clone()).negated().negated());
            } else {
                return fail(self.ill_formed(head, "a default is about fluents or about actions, not both"));
            }
        }
        for part in parts {
            let mut body = body.clone();
            let is_constant = |side: &Expression| side.kind(&self.found.signature).is_some();
            let (constant, value) = match (&part.operator, &part.operands[..]) {
                _ if is_constant(&part) => (part, Expression::truth(true)),
                (Operator::Compare(crate::base::arithmetic::Relation::Equal), [left, right])
                    if is_constant(left) || is_constant(right) =>
                {
                    if is_constant(left) {
                        (left.clone(), right.clone())
                    } else {
                        (right.clone(), left.clone())
                    }
                }
                // A default has its head among its conditions, so there this part only picks instances.
                _ if !part.descendants().any(is_constant) && is_default && self.derives_conditions() => continue,
                _ if !part.descendants().any(is_constant) => {
                    body.conditions.push(part.negated());
                    self.basic(law, Conclusion::False, body)?;
                    continue;
                }
                _ => return fail(self.not_definite(head)),
            };
            self.check_value(head, &constant, &value);
            self.basic(law, Conclusion::Value { constant, value }, body)?;
        }
        Ok(())
    }

    /// The conjuncts, each of which becomes the head of a basic law.
    pub(super) fn parts_of_head(&self, formula: Expression, is_default: bool) -> Vec<Expression> {
        let mut parts = conjuncts(vec![formula]);
        // The variable of a big conjunction becomes one of the law.
        let is_big = |part: &Expression| match part.operator {
            Operator::Forall(bound) => !is_default && !self.variables[bound].is_numeric(),
            _ => false,
        };
        while let Some(position) = parts.iter().position(is_big) {
            let inner = conjuncts(parts.remove(position).operands);
            parts.extend(inner);
        }
        // Where there is also `none`, `-c` in a head says more than that `c` is not true.
        for part in &mut parts {
            if let (Operator::Not, [inner]) = (&part.operator, &part.operands[..])
                && inner.kind(&self.found.signature).is_some()
            {
                *part = inner.clone().equals(Expression::truth(false));
            }
        }
        parts
    }

    fn not_definite(&self, head: &Term) -> Diagnostic {
        let help = if self.is_rule_file() {
            "to only require it, write `not not` before it"
        } else if self.derives_conditions() {
            "to only require it, write a `constraint`; for a choice, write `1 {X | c(X)} 1`"
        } else {
            "to only require it, write a `constraint`"
        };
        let message = "a head must be `false`, a constant with its value, or a conjunction of these";
        Diagnostic::new(Code::NotDefinite, self.span(head), message).help(help)
    }

    fn check_value(&mut self, head: &Term, constant: &Expression, value: &Expression) {
        if !self.is_rule_file() && value != constant && value.descendants().any(|part| part == constant) {
            let diagnostic = Diagnostic::new(
                Code::MissingTimeShift,
                self.span(head),
                "both sides of this head are read in the same state",
            );
            self.found
                .diagnostics
                .push(diagnostic.help("name the old value in the body, as in `a causes c = V + 1 if c = V`"));
        }
        let Operator::Constant(family) = constant.operator else { return };
        let family = &self.found.signature.families[family];
        let lists_no_number =
            family.domain.values().is_some_and(|all| all.iter().all(|value| value.as_number().is_none()));
        let message = match value.operator {
            Operator::Variable(variable) if self.variables[variable].is_numeric() && lists_no_number => {
                Some(format!("`{}` is a number, and `{}` never is", self.variables[variable].name, family.name))
            }
            _ => fixed(value)
                .filter(|value| !family.domain.contains(value))
                .map(|value| format!("`{value}` is no value of `{}`, so this head is false", family.name)),
        };
        if let Some(message) = message.filter(|_| self.found.is_declared) {
            let help = format!("its values are {}", crate::base::wording::abridged(&family.domain.to_string()));
            self.found.diagnostics.push(Diagnostic::new(Code::OutOfDomain, self.span(head), message).help(help));
        }
    }
}

/// The value of an expression without constants and variables.
fn fixed(expression: &Expression) -> Option<Value> {
    match (&expression.operator, &expression.operands[..]) {
        (Operator::Value(value), _) => Some(value.clone()),
        (Operator::Arithmetic(operation), [left, right]) => {
            operation.apply(fixed(left)?.as_number()?, fixed(right)?.as_number()?).map(Value::Number)
        }
        _ => None,
    }
}
