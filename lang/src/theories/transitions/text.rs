//! The parts of a ground theory, as a law writes them.

use itertools::Itertools;

use super::{Comparison, Constraint, Expression, Formula, Literal, Operator, Relation, Theory};

impl Theory {
    pub fn literal_name(&self, literal: Literal) -> String {
        let name = self.terms.spaced(self.fluents[literal.fluent().index()].term);
        if literal.value() { name } else { self.negation.of(&name) }
    }

    pub fn formula_text(&self, formula: &Formula<Literal>) -> String {
        text(formula, &|literal| self.literal_name(*literal))
    }

    pub fn constraint_text(&self, constraint: &Constraint) -> String {
        text(constraint, &|Comparison { left, relation, right, releases_only_left }| {
            let relation = if *releases_only_left { ":=" } else { relation.word() };
            format!("{} {relation} {}", self.expression_text(left), self.expression_text(right))
        })
    }

    fn expression_text(&self, expression: &Expression) -> String {
        let operand = |operand: &Expression| match operand {
            Expression::Binary(..) => format!("({})", self.expression_text(operand)),
            _ => self.expression_text(operand),
        };
        match expression {
            Expression::Constant(value) => value.to_string(),
            Expression::Fluent(fluent, 0) => self.terms.spaced(self.fluents[fluent.index()].term),
            Expression::Fluent(fluent, back) => format!("{}^(-{back})", operand(&Expression::Fluent(*fluent, 0))),
            Expression::Abs(inner) => format!("abs({})", self.expression_text(inner)),
            Expression::Rei(constraint) => format!("rei({})", self.constraint_text(constraint)),
            Expression::Binary(operator, operands) => operands.iter().map(operand).join(match operator {
                Operator::Add => " + ",
                Operator::Subtract => " - ",
                Operator::Multiply => " * ",
                Operator::Divide => " / ",
                Operator::Modulo => " mod ",
            }),
        }
    }
}

impl Relation {
    pub fn word(self) -> &'static str {
        match self {
            Self::Equal => "eq",
            Self::Different => "neq",
            Self::Less => "lt",
            Self::AtMost => "leq",
            Self::Greater => "gt",
            Self::AtLeast => "geq",
        }
    }
}

fn text<A>(formula: &Formula<A>, atom: &dyn Fn(&A) -> String) -> String {
    let part = |part: &Formula<A>| match part {
        Formula::Atom(one) => atom(one),
        _ => format!("({})", text(part, atom)),
    };
    match formula {
        Formula::Atom(one) => atom(one),
        Formula::Not(inner) => format!("neg({})", text(inner, atom)),
        Formula::All(parts) | Formula::Any(parts) if parts.is_empty() => matches!(formula, Formula::All(_)).to_string(),
        Formula::All(parts) => parts.iter().map(part).join(" and "),
        Formula::Any(parts) => parts.iter().map(part).join(" or "),
    }
}
