//! A fluent may be named with a colon, as `lamp:1` is. Prolog reads `-lamp:1` as `(-lamp):1`, and `lamp:1 + 1` as
//! `lamp:(1+1)`. Where a law has a literal or an expression, the name is put together again.

use itertools::Itertools;

use super::vocabulary::{LawPredicate, Role, is_connective, joins_formulas};
use crate::base::language::Language;
use crate::prolog::{Symbol, Term, Terms};
use crate::syntax;
use crate::syntax::Program;

pub fn are_in(program: &Program) -> bool {
    program.statements().any(|(.., statement)| statement.terms().any(|term| term.signature() == Some((":", 2))))
}

/// The fluent of a written literal such as `-lamp:N`; any other term as it is.
pub fn without_sign(literal: &syntax::Term) -> syntax::Term {
    if let Some((":", [left, right])) = literal.as_apply()
        && let Some(("-", [name])) = left.as_apply()
    {
        return syntax::Term::apply(":", vec![name.clone(), right.clone()], literal.range);
    }
    literal.clone()
}

pub struct Regrouping<'a> {
    pub terms: &'a mut Terms,
    pub language: Language,
    /// A declared fluent is never taken apart, so it may be called `x:(a-b)`.
    pub is_fluent: &'a dyn Fn(Term) -> bool,
}

impl Regrouping<'_> {
    pub fn instance(&mut self, law: &LawPredicate, instance: Term) -> Term {
        let Some((name, mut arguments)) = self.parts(instance).filter(|_| !law.law.declares_fluent()) else {
            return instance;
        };
        for (argument, &(_, role)) in arguments.iter_mut().zip(law.parameters) {
            // The literals of a default theory are no fluents.
            if role == Role::Fluents || (self.language == Language::Prioritized && role == Role::Other) {
                *argument = self.formula(*argument);
            }
        }
        self.terms.apply(name, &arguments)
    }

    fn parts(&self, term: Term) -> Option<(Symbol, Vec<Term>)> {
        self.terms.as_apply(term).map(|(name, arguments)| (name, arguments.to_vec()))
    }

    fn formula(&mut self, term: Term) -> Term {
        let Some((symbol, arguments)) = self.parts(term).filter(|_| !(self.is_fluent)(term)) else { return term };
        if symbol == Symbol::CONS {
            let (items, tail) = self.terms.items(term);
            let items = items.into_iter().map(|item| self.formula(item)).collect_vec();
            return self.terms.list(&items, tail);
        }
        let name = self.terms.name(symbol);
        let arity = arguments.len();
        let is_colon = (name, arity) == (":", 2);
        if !is_colon && !is_connective(name, arity) && !joins_formulas(name, arity) {
            return term;
        }
        let arguments = arguments.into_iter().map(|part| self.formula(part)).collect_vec();
        if is_colon { self.join(symbol, arguments[0], arguments[1]) } else { self.terms.apply(symbol, &arguments) }
    }

    /// Puts the `colon` between the last operand of `left` and the first of `right`.
    fn join(&mut self, colon: Symbol, left: Term, right: Term) -> Term {
        let whole = self.terms.apply(colon, &[left, right]);
        if (self.is_fluent)(whole) {
            return whole;
        }
        let is_infix = self.terms.signature(right).is_some_and(|(_, arity)| arity == 2);
        let left_priority = self.priority(left);
        let right_priority = self.priority(right).filter(|_| is_infix);
        // The loosest operator ends up outermost; of equals the later one, as they associate to the left.
        let is_right_outermost = right_priority.is_some() && right_priority >= left_priority;
        let outermost = if is_right_outermost { Some(right) } else { left_priority.map(|_| left) };
        let Some((operator, mut operands)) = outermost.and_then(|term| self.parts(term)) else { return whole };
        match &mut operands[..] {
            [first, ..] if is_right_outermost => *first = self.join(colon, left, *first),
            [.., last] => *last = self.join(colon, *last, right),
            [] => {}
        }
        self.terms.apply(operator, &operands)
    }

    /// Of an operator that combines fluents in this language.
    fn priority(&self, term: Term) -> Option<u16> {
        match (self.terms.signature(term)?, self.language) {
            (("-", 1), _) => Some(200),
            (("+" | "-", 2), Language::Bmv) => Some(500),
            (("@", 2), Language::Bmv) => Some(450),
            (("*" | "/" | "//" | "mod", 2), Language::Bmv) => Some(400),
            (("^", 2), Language::Bmv) => Some(100),
            _ => None,
        }
    }
}
