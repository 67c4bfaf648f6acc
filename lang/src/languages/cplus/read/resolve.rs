//! Looks up the names in terms and formulas, and tells the two apart.

use std::sync::Arc;

use itertools::Itertools;

use super::counts::Braces;
use super::macros::in_force;
use super::names::Place;
use super::{Expression, Kind, Operator, Range, Read, Reader, Schematic, fail};
use crate::base::arithmetic::Relation;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::abridged;
use crate::syntax::{Term, TermKind};
use crate::theories::formulas::{Domain, Operation, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Truth,
    Number,
    Object,
    /// Of a sort without objects.
    Unknown,
}

pub fn operation(name: &str) -> Option<Operation> {
    use Operation::{Add, Divide, Max, Min, Modulo, Multiply, Quotient, Subtract};
    [Add, Subtract, Multiply, Divide, Quotient, Modulo, Min, Max]
        .into_iter()
        .find(|operation| operation.symbol() == name)
}

pub fn relation(name: &str) -> Option<Relation> {
    Some(match name.trim_start_matches('@') {
        "=" | "==" | "=:=" | "is" => Relation::Equal,
        "\\=" | "\\==" | "=\\=" | "!=" => Relation::Different,
        "<" => Relation::Less,
        "=<" | "<=" => Relation::AtMost,
        ">" => Relation::Greater,
        ">=" => Relation::AtLeast,
        _ => return None,
    })
}

impl Reader<'_> {
    pub(super) fn formula(&mut self, term: &Term) -> Read<Expression> {
        let formula = self.term(term, Place::Other)?;
        self.as_formula(term, formula)
    }

    fn as_formula(&self, term: &Term, formula: Expression) -> Read<Expression> {
        if matches!(self.type_of(&formula), Type::Truth | Type::Unknown) {
            return Ok(formula);
        }
        let message = format!("`{}` is not a formula, as it is neither true nor false", self.quote(term));
        fail(self.ill_formed(term, message).help("compare it with a value, using `=`"))
    }

    /// `~c` is the atom `c = false`. Before any other formula `~` is a negation.
    fn falsity(&mut self, inner: &Term) -> Read<Expression> {
        let operand = self.formula(inner)?;
        let is_constant = operand.kind(&self.found.signature).is_some();
        Ok(if is_constant { operand.equals(Expression::truth(false)) } else { operand.negated() })
    }

    /// Negation or minus, by the type of its operand.
    fn minus(&mut self, inner: &Term, place: Place) -> Read<Expression> {
        let operand = self.term(inner, place)?;
        Ok(match (self.type_of(&operand), place) {
            (Type::Number, _) | (Type::Unknown, Place::Arithmetic) => {
                Operator::Arithmetic(Operation::Subtract).of([Expression::value(Value::integer(0)), operand])
            }
            (Type::Truth, _) if self.is_rule_file() && matches!(operand.operator, Operator::Constant(_)) => {
                operand.equals(Expression::truth(false))
            }
            _ => self.as_formula(inner, operand)?.negated(),
        })
    }

    pub(super) fn quantity(&mut self, term: &Term) -> Read<Expression> {
        let quantity = self.term(term, Place::Arithmetic)?;
        match self.type_of(&quantity) {
            Type::Number | Type::Unknown => Ok(quantity),
            _ if !self.found.is_declared => Ok(quantity),
            _ => fail(self.ill_formed(term, format!("`{}` is not a number", self.quote(term)))),
        }
    }

    fn type_of(&self, expression: &Expression) -> Type {
        let of_value = |value: &Value| match value {
            Value::Boolean(_) => Type::Truth,
            Value::Number(_) => Type::Number,
            Value::Name(_) => Type::Object,
        };
        let of_domain = |domain: &Domain| match domain.values() {
            None => Type::Number,
            Some(_) if domain.iter().all(|value| *value == Value::none()) => Type::Unknown,
            Some(_) => domain.iter().map(of_value).find(|found| *found != Type::Object).unwrap_or(Type::Object),
        };
        match &expression.operator {
            Operator::Value(value) => of_value(value),
            &Operator::Variable(variable) => match &self.variables[variable].range {
                Range::Values(domain) => of_domain(domain),
                Range::Constants(_) => Type::Object,
                Range::Steps => Type::Number,
            },
            &Operator::Constant(family) => of_domain(&self.found.signature.families[family].domain),
            Operator::Named(_) => Type::Unknown,
            Operator::Compound(_) => Type::Object,
            Operator::Length | Operator::Abs | Operator::Arithmetic(_) => Type::Number,
            Operator::At => self.type_of(&expression.operands[1]),
            _ => Type::Truth,
        }
    }

    pub(super) fn term(&mut self, term: &Term, place: Place) -> Read<Expression> {
        let (name, arguments) = match (&term.kind, term.as_apply()) {
            (&TermKind::Integer(value), _) => return Ok(Expression::value(Value::integer(value))),
            (_, parts) => parts.unwrap_or_default(),
        };
        let is_constant = self.found.signature.family(name, arguments.len()).is_some();
        Ok(match (name, arguments) {
            _ if is_constant => self.constant(term)?,
            _ if let Some(braces) = Braces::of(term) => self.count(&braces)?,
            ("&" | "&&" | ",", [left, right]) => Operator::All.of([self.formula(left)?, self.formula(right)?]),
            ("++" | "|", [left, right]) => Operator::Any.of([self.formula(left)?, self.formula(right)?]),
            ("->>" | "->", [left, right]) if self.derives_conditions() => {
                Operator::Implies.of([self.formula(left)?, self.formula(right)?])
            }
            ("->>" | "->", [left, right]) => Operator::Any.of([self.formula(left)?.negated(), self.formula(right)?]),
            ("<->", [left, right]) => Operator::Iff.of([self.formula(left)?, self.formula(right)?]),
            ("~", [inner]) if self.derives_conditions() => self.falsity(inner)?,
            ("not" | "~", [inner]) => self.formula(inner)?.negated(),
            ("-", [inner]) => self.minus(inner, place)?,
            ("/\\" | "\\/", [variable, body]) => self.quantified(name == "/\\", variable, body)?,
            (":", [stamp, body]) => self.stamped(term, stamp, body)?,
            ("abs", [inner]) => Operator::Abs.of([self.quantity(inner)?]),
            (_, [left, right]) if let Some(operation) = operation(name) => {
                Operator::Arithmetic(operation).of([self.quantity(left)?, self.quantity(right)?])
            }
            (_, [left, right]) if let Some(relation) = relation(name) => {
                self.comparison(name, left, relation, right)?
            }
            (";" | ".." | ">>" | "<<" | "[]" | "*" | "::" | "of" | "where", [_, ..]) => {
                return fail(self.ill_formed(term, format!("`{}` is neither a term nor a formula", self.quote(term))));
            }
            _ => self.name(term, place)?,
        })
    }

    fn name(&mut self, term: &Term, place: Place) -> Read<Expression> {
        let (name, arguments) = term.as_apply().unwrap_or_default();
        if let Some(variable) = self.variable(term)? {
            let expression = Operator::Variable(variable).of([]);
            return Ok(if let Range::Constants(kind) = self.variables[variable].range {
                Operator::Named(kind).of([expression])
            } else {
                expression
            });
        }
        let is_object = self.found.signature.objects.contains(&(Arc::from(name), arguments.len()));
        Ok(match (name, arguments) {
            ("true" | "false", []) => Expression::truth(name == "true"),
            ("maxstep", []) if self.in_query => Operator::Length.of([]),
            (_, []) if is_object || name == "none" => Expression::value(Value::Name(name.into())),
            _ if is_object => Operator::Compound(name.into()).of(self.arguments(arguments)?),
            _ => return Err(self.undeclared(term, place)),
        })
    }

    fn arguments(&mut self, arguments: &[Term]) -> Read<Vec<Expression>> {
        arguments.iter().map(|argument| self.term(argument, Place::Other)).try_collect()
    }

    fn constant(&mut self, term: &Term) -> Read<Expression> {
        let (name, written) = term.as_apply().unwrap_or_default();
        let family = self.found.signature.family(name, written.len()).ok_or(None)?;
        let arguments = self.arguments(written)?;
        for (position, (argument, sort)) in
            arguments.iter().zip(&self.found.signature.families[family].arguments).enumerate()
        {
            let is_misplaced = match (&argument.operator, &argument.operands[..]) {
                (Operator::Value(value), _) => !sort.contains(value) && sort.iter().next().is_some(),
                (&Operator::Variable(variable), _) => {
                    matches!(&self.variables[variable].range, Range::Values(values) if values.is_foreign_to(sort))
                }
                (&Operator::Constant(inner), _) => self.found.signature.families[inner].domain.is_foreign_to(sort),
                _ => false,
            };
            if is_misplaced && self.found.is_declared {
                let text = self.quote(&written[position]);
                let sort = abridged(&sort.to_string());
                let message = format!("`{text}` is not of the sort of argument {} of `{name}`", position + 1);
                let diagnostic = Diagnostic::new(Code::UndeclaredName, self.span(&written[position]), message);
                return fail(diagnostic.help(format!("that sort has {sort}")));
            }
        }
        Ok(Operator::Constant(family).of(arguments))
    }

    /// The name and the range of the variable that `term` is.
    pub(super) fn declared_variable(&self, term: &Term) -> Read<Option<(Arc<str>, Range)>> {
        let signature = &self.found.signature;
        Ok(match term.as_apply() {
            Some((name, [])) if let Some(all) = signature.variables.get(name) => {
                in_force(all.iter(), self.statement).map(|range| (name.into(), range.clone()))
            }
            Some((name, [])) if self.is_rule_file() && name.starts_with(char::is_uppercase) => {
                let is_other = self.spoiled.contains(name) || signature.objects.contains(&(Arc::from(name), 0));
                (!is_other).then(|| (name.into(), Range::Values(Arc::new(Domain::REAL))))
            }
            Some(("var", [sort, _])) => Some((self.quote(term).replace(' ', "").into(), self.range(sort)?)),
            _ => None,
        })
    }

    pub(super) fn new_variable(&mut self, name: Arc<str>, range: Range, term: &Term) -> Read<usize> {
        if matches!(range, Range::Steps) && !self.in_query {
            return fail(self.ill_formed(term, format!("`{name}` ranges over steps, so it can stand only in a query")));
        }
        self.variables.push(Schematic { name, range, place: term.range, definition: None });
        Ok(self.variables.len() - 1)
    }

    fn variable(&mut self, term: &Term) -> Read<Option<usize>> {
        let Some((name, range)) = self.declared_variable(term)? else { return Ok(None) };
        if let Some(&known) = self.scope.iter().rfind(|&&known| self.variables[known].name == name) {
            return Ok(Some(known));
        }
        let free = self.new_variable(name, range, term)?;
        self.scope.insert(0, free);
        Ok(Some(free))
    }

    fn quantified(&mut self, is_universal: bool, variable: &Term, body: &Term) -> Read<Expression> {
        let Some((name, range)) = self.declared_variable(variable)? else {
            self.name(variable, Place::Other)?;
            return fail(self.ill_formed(variable, format!("`{}` is not a variable", self.quote(variable))));
        };
        let bound = self.new_variable(name, range, variable)?;
        self.scope.push(bound);
        let body = self.formula(body)?;
        self.scope.pop();
        if self.variables[bound].is_numeric() {
            self.define(&[bound], &[if is_universal { body.clone().negated() } else { body.clone() }])?;
        }
        Ok(if is_universal { Operator::Forall(bound) } else { Operator::Exists(bound) }.of([body]))
    }

    fn stamped(&mut self, whole: &Term, stamp: &Term, body: &Term) -> Read<Expression> {
        if !self.in_query {
            // The grammar reads `p :- q` as the stamp `p` on `-q`.
            let is_neck = self.program.file(self.file).text()[whole.name_range().start..].starts_with(":-");
            let message = match (is_neck, self.is_rule_file()) {
                (true, true) => "`:-` starts a directive; a rule is written `HEAD <- BODY`",
                (true, false) => "`:-` starts a directive; a law is written `caused HEAD if BODY`",
                (false, _) => "a time stamp can stand only in a query",
            };
            return fail(self.ill_formed(whole, message));
        }
        match stamp.as_apply() {
            // In `0: a, 1: b` the second stamp is 1, not `a, 1`.
            Some(("," | "&" | "&&", [earlier, stamp])) => {
                Ok(Operator::All.of([self.formula(earlier)?, self.stamped(whole, stamp, body)?]))
            }
            _ => Ok(Operator::At.of([self.quantity(stamp)?, self.term(body, Place::Other)?])),
        }
    }

    /// `-c = v` negates the equality where `c` is no truth value, and not just a number to take from zero.
    fn negates_equality(&self, family: usize, value: &Term) -> bool {
        let has_object = self.found.signature.families[family]
            .domain
            .iter()
            .any(|value| matches!(value, Value::Name(_)) && *value != Value::none());
        match self.type_of(&Operator::Constant(family).of([])) {
            Type::Number => has_object || value.signature() == Some(("none", 0)),
            its_type => its_type == Type::Object,
        }
    }

    fn comparison(&mut self, name: &str, left: &Term, relation: Relation, right: &Term) -> Read<Expression> {
        if let Some(("-", [inner])) = left.as_apply()
            && let Some(family) = inner.signature().and_then(|(name, arity)| self.found.signature.family(name, arity))
            && self.negates_equality(family, right)
        {
            return Ok(self.comparison(name, inner, relation, right)?.negated());
        }
        let is_equality = matches!(relation, Relation::Equal | Relation::Different);
        let first = self.term(left, if is_equality { Place::Other } else { Place::Arithmetic })?;
        let second =
            self.term(right, if self.type_of(&first) == Type::Number { Place::Arithmetic } else { Place::Other })?;
        let mut sides = [first, second];
        let signature = &self.found.signature;
        let is_syntactic = name.starts_with('@') || name.ends_with("==");
        let names_constants = sides.iter().all(|side| side.kind(signature).is_some())
            && (sides.iter().any(|side| matches!(side.operator, Operator::Named(_)))
                || is_syntactic && sides.iter().all(|side| side.kind(signature).is_some_and(Kind::is_action)));
        if names_constants {
            sides = sides.map(|mut side| match side.operator {
                Operator::Constant(family) => {
                    Operator::Compound(signature.families[family].name.clone()).of(side.operands)
                }
                _ => side.operands.swap_remove(0),
            });
        }
        Ok(if name.starts_with('@') { Operator::Order(relation) } else { Operator::Compare(relation) }.of(sides))
    }
}
