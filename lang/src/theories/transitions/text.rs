//! The parts of a ground theory, as a law writes them.

use std::cmp::Reverse;

use itertools::Itertools;

use super::{Comparison, Constraint, Expression, FluentId, Formula, Literal, Operator, Relation, Theory};
use crate::base::negation::Negation;
use crate::syntax::{Program, TermKind};

/// One of the ways to write the parts of a theory.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    theory: &'a Theory,
    /// What makes a literal negative: `neg`, `mneg`, `-` or `¬`.
    sign: &'a str,
    /// Whether comparisons are written as in `=<`, and not as in `leq`.
    has_symbols: bool,
    is_spaced: bool,
}

impl Theory {
    pub fn literal_name(&self, literal: Literal) -> String {
        self.usual_spelling().literal(literal)
    }

    pub fn formula_text(&self, formula: &Formula<Literal>) -> String {
        self.usual_spelling().formula(formula)
    }

    pub fn constraint_text(&self, constraint: &Constraint) -> String {
        self.usual_spelling().constraint(constraint)
    }

    fn usual_spelling(&self) -> Spelling<'_> {
        Spelling { theory: self, sign: self.negation.sign(), has_symbols: false, is_spaced: true }
    }

    /// With the signs that `program` uses most, and with fluents as results name them.
    pub fn spelling_in<'a>(&'a self, program: &'a Program) -> Spelling<'a> {
        let (mut signs, mut words, mut symbols) = (Vec::new(), 0, 0);
        for (_, file, statement) in program.statements() {
            for term in statement.head().into_iter().flat_map(|head| head.descendants()) {
                match term.as_apply() {
                    Some((_, [operand])) if matches!(operand.kind, TermKind::Integer(_)) => {}
                    Some(("neg" | "mneg" | "-", [_])) => signs.push(program.text(term.name_range().in_file(file))),
                    Some(("eq" | "neq" | "lt" | "leq" | "gt" | "geq", [_, _])) => words += 1,
                    Some(("=" | "\\=" | "<" | "=<" | ">" | ">=", [_, _])) => symbols += 1,
                    _ => {}
                }
            }
        }
        let uses = |sign: &&str| Reverse(signs.iter().filter(|used| *used == sign).count());
        let sign = [self.negation.sign(), "-", "neg", "mneg", "¬"].into_iter().min_by_key(uses).unwrap_or_default();
        Spelling { theory: self, sign, has_symbols: symbols > words, is_spaced: false }
    }
}

impl Spelling<'_> {
    /// With a space after each comma of a fluent.
    pub(crate) fn spaced(self) -> Self {
        Self { is_spaced: true, ..self }
    }

    pub fn literal(self, literal: Literal) -> String {
        let name = self.fluent(literal.fluent());
        match self.sign {
            _ if literal.value() => name,
            "-" | "¬" => Negation::Minus.of(&name).replacen('-', self.sign, 1),
            word => format!("{word}({name})"),
        }
    }

    pub fn formula(self, formula: &Formula<Literal>) -> String {
        text(formula, &|literal| self.literal(*literal))
    }

    pub fn constraint(self, constraint: &Constraint) -> String {
        text(constraint, &|Comparison { left, relation, right, releases_only_left }| {
            let relation = if *releases_only_left { ":=" } else { self.relation(*relation) };
            format!("{} {relation} {}", self.expression(left), self.expression(right))
        })
    }

    pub fn relation(self, relation: Relation) -> &'static str {
        match relation {
            _ if !self.has_symbols => relation.word(),
            Relation::Equal => "=",
            Relation::Different => "\\=",
            Relation::Less => "<",
            Relation::AtMost => "=<",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }

    fn fluent(self, fluent: FluentId) -> String {
        let (terms, term) = (&self.theory.terms, self.theory.fluents[fluent.index()].term);
        if self.is_spaced { terms.spaced(term) } else { terms.compact(term) }
    }

    fn expression(self, expression: &Expression) -> String {
        let operand = |operand: &Expression| match operand {
            Expression::Binary(..) => format!("({})", self.expression(operand)),
            _ => self.expression(operand),
        };
        match expression {
            Expression::Constant(value) => value.to_string(),
            Expression::Fluent(fluent, 0) => self.fluent(*fluent),
            Expression::Fluent(fluent, back) => format!("{}^(-{back})", self.fluent(*fluent)),
            Expression::Abs(inner) => format!("abs({})", self.expression(inner)),
            Expression::Rei(constraint) => format!("rei({})", self.constraint(constraint)),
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
