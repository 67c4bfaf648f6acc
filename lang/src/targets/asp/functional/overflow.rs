//! clingo's integers wrap in silence, so the translation has rules that tell where one does.

use itertools::Itertools;

use super::Translation;
use super::terms::Conjunction;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{LARGEST, Operator, Term, Theory, Value};

/// An operation that may overflow.
#[derive(Clone)]
pub struct Risk {
    operation: String,
    /// The literals that say that it does.
    condition: String,
    /// How many of each the body had before it.
    literals: usize,
    variables: usize,
}

impl Conjunction {
    /// Notes that `operation`, which later literals may have in them, overflows on this `condition`.
    pub fn risk(&mut self, operation: String, condition: String) {
        self.risks.push(Risk { operation, condition, literals: self.literals.len(), variables: self.variables });
    }
}

impl Translation<'_> {
    /// These derive `head`, or else `overflow(S)`, where an operation of statement `S` may overflow.
    pub(super) fn overflow_rules(&self, head: Option<&str>, body: &Conjunction, timing: &[String]) -> String {
        let usual_head = format!("overflow({})", self.statement.0);
        let rule = |risk: &Risk| {
            // A later literal may rule the operation out, unless it rests on a result or on a later variable.
            let is_safe = |literal: &&String| {
                !body.risks.iter().any(|other| literal.contains(&other.operation))
                    && words(literal).all(|word| {
                        let is_later = |index: &str| {
                            index.is_empty() || index.parse().is_ok_and(|index: usize| index >= risk.variables)
                        };
                        !word.strip_prefix('V').is_some_and(is_later)
                    })
            };
            let later = body.literals[risk.literals..].iter().filter(is_safe);
            let literals = body.literals[..risk.literals].iter().chain(later).chain([&risk.condition]).chain(timing);
            super::rule(head.unwrap_or(&usual_head), &literals.cloned().collect_vec())
        };
        body.risks.iter().unique_by(|risk| &risk.operation).map(rule).collect()
    }
}

/// Whether two of its integers may add up to more than the largest.
pub fn has_large_values(theory: &Theory) -> bool {
    let of_functions =
        theory.functions.iter().flat_map(|function| function.domain_bounds.iter().chain([&function.bounds]));
    let is_large = |term: &Term| matches!(term.as_value(), Some(Value::Integer(value)) if value.abs() > LARGEST / 2);
    let mut parts = theory.rules.iter().flat_map(|rule| Node::Rule(rule).descendants());
    of_functions.chain(theory.sorts.iter().map(|sort| &sort.bounds)).any(|bounds| bounds.is_large())
        || parts.any(|part| matches!(part, Node::Term(term) if is_large(term)))
}

pub fn words(literal: &str) -> impl Iterator<Item = &str> {
    literal.split(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
}

/// A condition that itself stays within 32 bits.
pub fn overflows(operator: Operator, one: &str, other: &str) -> String {
    // A division by zero would make clingo print a note, so no divisor here can be zero.
    let size = format!("|{one}|");
    let other_size = format!("|{other}|");
    let positive = |size: &str| format!("({size}+0**{size})");
    let signs = format!("({one}/{})*({other}/{})", positive(&size), positive(&other_size));
    let exceeds = |sign| format!("{size} > {LARGEST}-{other_size}, {signs} = {sign}");
    match operator {
        Operator::Add => exceeds(1),
        Operator::Subtract => exceeds(-1),
        Operator::Power => format!("V = 1..31, V <= {other}, {size} > {LARGEST}/({}**(V-1))", positive(&size)),
        _ => format!("{size} > {LARGEST}/{}", positive(&other_size)),
    }
}
