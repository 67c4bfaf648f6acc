//! Random programs over the functions `f`, `g(0)`, `g(1)` and `h`, whose values are 0 and 1, and 2 for `f`.
//! With time, `f` is a fluent, `g` an event and `h` an action.

use std::fmt::{Display, Formatter, Result};

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

pub const NAMES: [&str; 4] = ["f", "g(0)", "g(1)", "h"];
pub const LARGEST: [i64; 4] = [2, 1, 1, 1];

#[derive(Clone, Debug)]
pub enum Term {
    Number(i64),
    /// `X`, which is 0 or 1.
    Variable,
    Reference(Box<Reference>),
    Arithmetic(char, Box<Term>, Box<Term>),
}

/// With whether it is primed.
#[derive(Clone, Debug)]
pub enum Reference {
    F(bool),
    G(bool, Term),
    H,
}

#[derive(Clone, Debug)]
pub enum Set {
    Listed(Vec<Term>),
    Union(Vec<Term>, Vec<Term>),
    Difference(Vec<Term>, Vec<Term>),
    /// The arguments at which `g` has the term's value.
    Preimage(Term),
}

#[derive(Clone, Debug)]
pub enum Literal {
    Compare(&'static str, Term, Term),
    Member(Term, Set),
    Unknown(Reference),
    Known(Reference),
}

#[derive(Clone, Debug)]
pub enum Head {
    Value(Reference, Term),
    Choice(Reference, Set),
    Falsity,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Head,
    pub body: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub struct Theory {
    /// Those of `f`, `g` and `h`.
    pub defaults: [Option<i64>; 3],
    pub rules: Vec<Rule>,
    /// Present if it has time.
    pub goal: Option<Literal>,
}

fn reference(argument: impl Strategy<Value = Term>, primes: bool) -> impl Strategy<Value = Reference> {
    (0..5, any::<bool>(), argument).prop_map(move |(kind, is_primed, argument)| match kind {
        0 | 1 => Reference::F(is_primed && primes),
        2 | 3 => Reference::G(is_primed && primes, argument),
        _ => Reference::H,
    })
}

fn term(primes: bool) -> BoxedStrategy<Term> {
    let leaf = || prop_oneof![2 => (0..2i64).prop_map(Term::Number), 1 => Just(Term::Variable)];
    let nested = |inner| reference(inner, primes).prop_map(|reference| Term::Reference(Box::new(reference)));
    let simple = prop_oneof![leaf(), nested(leaf().boxed())].boxed();
    let arithmetic = (prop::sample::select(vec!['+', '-', '*', '/']), simple.clone(), simple.clone())
        .prop_map(|(operator, left, right)| Term::Arithmetic(operator, Box::new(left), Box::new(right)));
    prop_oneof![4 => simple.clone(), 1 => nested(simple), 1 => arithmetic].boxed()
}

fn set(primes: bool) -> impl Strategy<Value = Set> {
    let terms = || vec(term(primes), 1..3);
    prop_oneof![
        3 => Just(Set::Listed(vec![Term::Number(0), Term::Number(1)])),
        1 => terms().prop_map(Set::Listed),
        1 => (terms(), terms()).prop_map(|(left, right)| Set::Union(left, right)),
        1 => (terms(), terms()).prop_map(|(left, right)| Set::Difference(left, right)),
        1 => term(primes).prop_map(Set::Preimage),
    ]
}

fn literal(primes: bool) -> impl Strategy<Value = Literal> {
    let relation = prop::sample::select(vec!["=", "!=", "<"]);
    prop_oneof![
        3 => (relation, term(primes), term(primes)).prop_map(|(relation, left, right)| Literal::Compare(relation, left, right)),
        1 => (term(primes), set(primes)).prop_map(|(term, set)| Literal::Member(term, set)),
        1 => reference(term(primes), primes).prop_map(Literal::Unknown),
        1 => reference(term(primes), primes).prop_map(Literal::Known),
    ]
}

pub fn theory(has_time: bool) -> impl Strategy<Value = Theory> {
    let subject = || reference(term(has_time), has_time);
    let head = prop_oneof![
        4 => (subject(), term(has_time)).prop_map(|(reference, term)| Head::Value(reference, term)),
        4 => (subject(), set(has_time)).prop_map(|(reference, set)| Head::Choice(reference, set)),
        1 => Just(Head::Falsity),
    ];
    let rule = (head, vec(literal(has_time), 0..3)).prop_map(|(head, body)| Rule { head, body });
    let defaults = prop::array::uniform3(prop::option::of(0..2i64));
    (defaults, vec(rule, 1..5), literal(false)).prop_map(move |(defaults, rules, goal)| Theory {
        defaults,
        rules,
        goal: has_time.then_some(goal),
    })
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Variable => write!(out, "X"),
            Self::Reference(reference) => reference.fmt(out),
            Self::Arithmetic(operator, left, right) => write!(out, "({left} {operator} {right})"),
        }
    }
}

impl Display for Reference {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let prime = |is_primed: &bool| if *is_primed { "'" } else { "" };
        match self {
            Self::F(is_primed) => write!(out, "f{}", prime(is_primed)),
            Self::G(is_primed, argument) => write!(out, "g{}({argument})", prime(is_primed)),
            Self::H => write!(out, "h"),
        }
    }
}

impl Display for Set {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let listed = |terms: &[Term]| format!("{{{}}}", terms.iter().join(", "));
        match self {
            Self::Listed(terms) => listed(terms).fmt(out),
            Self::Union(left, right) => write!(out, "{} union {}", listed(left), listed(right)),
            Self::Difference(left, right) => write!(out, "{} \\ {}", listed(left), listed(right)),
            Self::Preimage(term) => write!(out, "{{Y | g(Y) = {term}}}"),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Compare(relation, left, right) => write!(out, "{left} {relation} {right}"),
            Self::Member(term, set) => write!(out, "{term} in {set}"),
            Self::Unknown(reference) => write!(out, "unknown({reference})"),
            Self::Known(reference) => write!(out, "not unknown({reference})"),
        }
    }
}

impl Display for Rule {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match &self.head {
            Head::Value(reference, term) => write!(out, "{reference} = {term}")?,
            Head::Choice(reference, set) => write!(out, "{reference} in {set}")?,
            Head::Falsity => {}
        }
        write!(out, " :- {}X : bit.", self.body.iter().map(|literal| format!("{literal}, ")).join(""))
    }
}

impl Display for Theory {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "sort bit = {{0, 1}}.")?;
        let definitions = [("fluent", "f : [0, 2]"), ("event", "g : bit -> bit"), ("action", "h : bit")];
        for ((tag, definition), default) in definitions.into_iter().zip(self.defaults) {
            let default = default.map(|default| format!(" = {default}")).unwrap_or_default();
            writeln!(out, "{} {definition}{default}.", if self.goal.is_some() { tag } else { "static" })?;
        }
        self.rules.iter().try_for_each(|rule| writeln!(out, "{rule}"))?;
        self.goal.iter().try_for_each(|goal| writeln!(out, "goal {goal} :- X : bit."))
    }
}
