//! Reads the literals and the statements of B, with or without defaults.

use super::flaws::Flaw;
use super::reader::{Consequence, Dialect, Reader};
use super::vocabulary::Law;
use crate::prolog::{Symbol, Term, constant_integer};
use crate::theory::{self, Boolean, Domain, Formula, Laws, Literal, Preference, Query};

impl Dialect for Boolean {
    type Part = Literal;

    fn laws(&mut self) -> &mut Laws<Literal> {
        &mut self.laws
    }

    fn consequences(
        reader: &mut Reader,
        term: Term,
        _: Consequence,
    ) -> Option<impl IntoIterator<Item = Literal> + use<>> {
        Some([literal(reader, term)?])
    }

    fn conditions(reader: &mut Reader, term: Term) -> Option<Box<[Literal]>> {
        let (items, Term::Atom(Symbol::NIL)) = reader.terms.items(term) else {
            return reader.reject(Flaw::NotAList, term);
        };
        let literals: Box<[_]> = items.iter().filter_map(|&item| literal(reader, item)).collect();
        (literals.len() == items.len()).then_some(literals)
    }

    fn read_own(&mut self, reader: &mut Reader, law: Law) -> Option<()> {
        let term = reader.argument(0);
        match law {
            Law::Fluent => reader.declare_fluent(Domain::boolean())?,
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
                let (better, worse) = (reader.action(), reader.argument(1));
                let (worse, conditions) = (reader.named_action(worse), preference_conditions(reader));
                self.preferences.actions.push(Preference {
                    better: better?,
                    worse: worse?,
                    conditions: conditions?,
                    source: reader.source,
                });
            }
            Law::PreferFinal => {
                let (better, worse) = (formula(reader, term, true), reader.argument(1));
                let (worse, conditions) = (formula(reader, worse, true), preference_conditions(reader)?);
                self.preferences.finals.push(Preference {
                    better: better.normalised(),
                    worse: worse.normalised(),
                    conditions,
                    source: reader.source,
                });
            }
            Law::Query => {
                let (formula, list) = (formula(reader, term, true), reader.argument(1));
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

    fn finish(self) -> theory::Dialect {
        theory::Dialect::Boolean(self)
    }
}

fn literal(reader: &mut Reader, term: Term) -> Option<Literal> {
    match reader.terms.as_apply(term) {
        Some((Symbol::NEG | Symbol::MNEG | Symbol::MINUS, &[inner])) if reader.known_fluent(term).is_none() => {
            literal(reader, inner).map(Literal::complement)
        }
        _ => Some(Literal::new(reader.fluent(term, "a literal: a fluent or `neg(Fluent)`")?, true)),
    }
}

/// `term` if `wanted`, else its negation, with negation only in literals.
fn formula(reader: &mut Reader, term: Term, wanted: bool) -> Formula<Literal> {
    let combined = |parts, is_conjunction| if is_conjunction { Formula::All(parts) } else { Formula::Any(parts) };
    match reader.terms.view(term).filter(|_| reader.known_fluent(term).is_none()) {
        Some((name @ ("true" | "false"), [])) => combined(Vec::new(), (name == "true") == wanted),
        Some(("-" | "neg" | "mneg", &[inner])) => formula(reader, inner, !wanted),
        // Prolog reads `-(f, g)` as a term with two arguments.
        Some(("-", parts @ [_, _, ..])) if parts.iter().any(|&part| is_formula(reader, part)) => {
            combined(parts.iter().map(|&part| formula(reader, part, !wanted)).collect(), !wanted)
        }
        Some((name @ ("," | "and" | "or"), &[left, right])) => {
            combined(vec![formula(reader, left, wanted), formula(reader, right, wanted)], (name != "or") == wanted)
        }
        _ => literal(reader, term)
            .map_or(Formula::FALSE, |literal| Formula::Atom(if wanted { literal } else { literal.complement() })),
    }
}

fn is_formula(reader: &Reader, term: Term) -> bool {
    reader.known_fluent(term).is_some()
        || matches!(reader.terms.signature(term), Some(("-" | "neg", 1) | ("and" | "or", 2)))
}

fn preference_conditions(reader: &mut Reader) -> Option<Box<[Literal]>> {
    if reader.arguments.len() < 3 {
        return Some(Box::default());
    }
    let term = reader.argument(2);
    Boolean::conditions(reader, term)
}
