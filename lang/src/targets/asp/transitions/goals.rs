//! The goals of a Boolean theory, as constraints on the last state.

use super::boolean::negated;
use super::names::Negation;
use super::writer::{Part, Writer};
use crate::theories::transitions::{Boolean, Formula, Literal};

/// Writes one goal.
struct Encoder<'a, 'w> {
    out: &'a mut Writer<'w>,
    negation: Negation,
    auxiliaries: usize,
}

pub fn encode(out: &mut Writer, boolean: &Boolean, negation: Negation) {
    let now = out.time(Part::Last, 0);
    for goal in &boolean.goals {
        if out.begin(goal.source) {
            let fails = negated(Encoder { out, negation, auxiliaries: 0 }.formula(&goal.what, &now));
            out.rule(Part::Last, "", &[fails]);
        }
    }
}

impl Encoder<'_, '_> {
    /// A body literal that says that the formula holds in the last state.
    fn formula(&mut self, formula: &Formula<Literal>, time: &str) -> String {
        let parts = match formula {
            Formula::Atom(literal) => return self.out.names.holds(*literal, time, self.negation),
            Formula::Not(inner) => return negated(self.formula(inner, time)),
            Formula::Any(parts) if parts.is_empty() => return "#false".to_owned(),
            Formula::All(parts) | Formula::Any(parts) => parts,
        };
        let body: Vec<_> = parts.iter().map(|part| self.formula(part, time)).collect();
        self.auxiliaries += 1;
        let atom = format!("sat(({},{}),{time})", self.out.instance(), self.auxiliaries);
        match formula {
            Formula::All(_) => self.out.rule(Part::Last, &atom, &body),
            _ => body.chunks(1).for_each(|alternative| self.out.rule(Part::Last, &atom, alternative)),
        }
        atom
    }
}
