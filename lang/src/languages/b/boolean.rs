//! Reads the literals and the statements of B, with or without defaults, and of AL.

use super::connectives::Connective;
use super::flaws::Flaw;
use super::reader::{Consequence, Dialect, Reader};
use super::vocabulary::Law;
use crate::base::negation::Negation;
use crate::prolog::{Symbol, Term, constant_integer};
use crate::theories::transitions::{self, Boolean, Formula, IntegerSet, Laws, Literal, Preference, Query};

/// A law has one ground instance for each alternative of its conditions.
pub const MOST_CASES: usize = 4_096;

impl Dialect for Boolean {
    type Part = Literal;

    fn laws(&mut self) -> &mut Laws<Literal> {
        &mut self.laws
    }

    fn consequences(
        reader: &mut Reader,
        term: Term,
        role: Consequence,
    ) -> Option<impl IntoIterator<Item = Literal> + use<>> {
        let mut pending = vec![term];
        let mut literals = Vec::new();
        while let Some(term) = pending.pop() {
            match reader.terms.view(term) {
                Some(("and" | ",", &[left, right])) => pending.extend([right, left]),
                _ => literals.extend(consequence(reader, term, role)),
            }
        }
        Some(literals).filter(|literals| !literals.is_empty())
    }

    fn conditions(reader: &mut Reader, term: Term) -> Option<Vec<Box<[Literal]>>> {
        let (items, Term::Atom(Symbol::NIL)) = reader.terms.items(term) else {
            return reader.reject(Flaw::NotAList, term);
        };
        let all = Formula::All(items.into_iter().map(|item| formula(reader, item, true)).collect());
        let cases = disjunctive_normal_form(&all).or_else(|| reader.reject(Flaw::TooManyCases, term))?;
        (!cases.is_empty()).then(|| cases.into_iter().map(Vec::into_boxed_slice).collect())
    }

    fn read_unshared(&mut self, reader: &mut Reader, law: Law) -> Option<()> {
        let term = reader.argument(0);
        match law {
            Law::Fluent => reader.declare_fluent(IntegerSet::boolean())?,
            Law::Defined => reader.declare_defined_fluent()?,
            Law::NonInertial | Law::ByDefault => {
                let default = match law {
                    Law::ByDefault => literal(reader, term)?,
                    _ => Literal::new(reader.fluent(term, "a fluent")?, false),
                };
                let stated = reader.stated(default.value());
                let first = *reader.signature.fluents[default.fluent().index()].default.get_or_insert(stated);
                if first.what != stated.what {
                    return reader.reject(Flaw::ConflictingDefaults(first.source), term);
                }
            }
            Law::Goal => {
                let goal = formula(reader, term, true);
                self.goals.push(reader.stated(goal));
            }
            Law::Prefer => {
                let better = reader.action();
                let worse = reader.argument(1);
                let worse = reader.named_action(worse);
                let cases = preference_conditions(reader);
                let better = better?;
                let worse = worse?;
                let source = reader.source;
                let preference = |conditions| Preference { better, worse, conditions, source };
                self.preferences.actions.extend(cases?.into_iter().map(preference));
            }
            Law::PreferFinal => {
                let better = formula(reader, term, true).normalised();
                let worse = reader.argument(1);
                let worse = formula(reader, worse, true).normalised();
                let cases = preference_conditions(reader)?;
                self.preferences.finals.extend(cases.into_iter().map(|conditions| Preference {
                    better: better.clone(),
                    worse: worse.clone(),
                    conditions,
                    source: reader.source,
                }));
            }
            Law::Query => {
                let formula = formula(reader, term, true);
                let list = reader.argument(1);
                let (items, Term::Atom(Symbol::NIL)) = reader.terms.items(list) else {
                    return reader.reject(Flaw::IllFormed("a list of actions"), list);
                };
                let actions = items.into_iter().map(|item| reader.named_action(item).ok_or(item)).collect();
                let text = format!("{} after {}", reader.terms.spaced(term), reader.terms.spaced(list));
                self.queries.push(reader.stated(Query { text, formula, actions }));
            }
            Law::MaxLength => {
                let length = constant_integer(reader.terms, term).and_then(|length| length.try_into().ok());
                let length: u32 = length.or_else(|| reader.reject(Flaw::IllFormed("a number of steps"), term))?;
                reader.check_setting(law, Term::Integer(i64::from(length)));
                reader.signature.max_length.get_or_insert(length);
            }
            _ => unreachable!("B has no other statement"),
        }
        Some(())
    }

    fn finish(self) -> transitions::Dialect {
        transitions::Dialect::Boolean(self)
    }
}

/// A literal that a law gives. Only static laws give a defined fluent, and only as true.
fn consequence(reader: &mut Reader, term: Term, role: Consequence) -> Option<Literal> {
    let literal = literal(reader, term)?;
    let fluent = literal.fluent();
    match role {
        _ if !reader.signature.fluents[fluent.index()].is_defined => Some(literal),
        Consequence::Effect => reader.reject(Flaw::CausedDefined(fluent), term),
        Consequence::Head if !literal.value() => reader.reject(Flaw::NegatedDefined(fluent), term),
        Consequence::Head | Consequence::Initially => Some(literal),
    }
}

fn literal(reader: &mut Reader, term: Term) -> Option<Literal> {
    if let Some(fluent) = reader.known_fluent(term) {
        return Some(Literal::new(fluent, true));
    }
    match reader.connective(term) {
        Some(Connective::Not(operand)) => literal(reader, operand).map(Literal::complement),
        _ => {
            let expected = match reader.negation {
                Negation::Neg => "a literal: a fluent or `neg(Fluent)`",
                Negation::Minus => "a literal: a fluent or `-Fluent`",
            };
            Some(Literal::new(reader.fluent(term, expected)?, true))
        }
    }
}

/// `term` if `wanted`, else its negation, with negation only in literals.
fn formula(reader: &mut Reader, term: Term, wanted: bool) -> Formula<Literal> {
    if let Some(fluent) = reader.known_fluent(term) {
        return Formula::Atom(Literal::new(fluent, wanted));
    }
    let combined = |parts, is_conjunction| if is_conjunction { Formula::All(parts) } else { Formula::Any(parts) };
    match reader.connective(term) {
        Some(Connective::Truth(value)) => combined(Vec::new(), value == wanted),
        Some(Connective::Not(operand)) => formula(reader, operand, !wanted),
        Some(Connective::And(left, right)) => {
            combined(vec![formula(reader, left, wanted), formula(reader, right, wanted)], wanted)
        }
        Some(Connective::Or(left, right)) => {
            combined(vec![formula(reader, left, wanted), formula(reader, right, wanted)], !wanted)
        }
        Some(Connective::Implies(left, right)) => {
            combined(vec![formula(reader, left, !wanted), formula(reader, right, wanted)], !wanted)
        }
        None => match negated_conjuncts(reader, term) {
            Some(parts) => combined(parts.iter().map(|&part| formula(reader, part, !wanted)).collect(), !wanted),
            None => literal(reader, term)
                .map_or(Formula::FALSE, |literal| Formula::Atom(if wanted { literal } else { literal.complement() })),
        },
    }
}

/// Prolog reads `-(f, g)` as a term with two arguments.
fn negated_conjuncts<'a>(reader: &Reader<'a>, term: Term) -> Option<&'a [Term]> {
    let is_formula = |&part: &Term| {
        reader.known_fluent(part).is_some()
            || matches!(reader.terms.signature(part), Some(("-" | "neg", 1) | ("and" | "or" | ";" | "->", 2)))
    };
    match reader.terms.view(term)? {
        ("-", parts @ [_, _, ..]) if parts.iter().any(is_formula) => Some(parts),
        _ => None,
    }
}

/// The conjunctions of which one must hold, unless there are too many. `formula` has negation only in literals.
fn disjunctive_normal_form(formula: &Formula<Literal>) -> Option<Vec<Vec<Literal>>> {
    match formula {
        Formula::Atom(literal) => Some(vec![vec![*literal]]),
        Formula::Not(_) => unreachable!("reading moves negation into the literals"),
        Formula::Any(parts) => parts.iter().try_fold(Vec::new(), |mut cases, part| {
            cases.extend(disjunctive_normal_form(part)?);
            (cases.len() <= MOST_CASES).then_some(cases)
        }),
        Formula::All(parts) => parts.iter().try_fold(vec![Vec::new()], |mut cases, part| {
            // Nearly all conditions are literals, which need no copies.
            if let Formula::Atom(literal) = part {
                cases.iter_mut().for_each(|case| case.push(*literal));
                return Some(cases);
            }
            let alternatives = disjunctive_normal_form(part)?;
            let extended = itertools::iproduct!(&cases, &alternatives).map(|(case, more)| [&case[..], more].concat());
            (cases.len() * alternatives.len() <= MOST_CASES).then(|| extended.collect())
        }),
    }
}

fn preference_conditions(reader: &mut Reader) -> Option<Vec<Box<[Literal]>>> {
    if reader.arguments.len() < 3 {
        return Some(vec![Box::default()]);
    }
    let term = reader.argument(2);
    Boolean::conditions(reader, term)
}
