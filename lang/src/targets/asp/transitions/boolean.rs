//! B: the general encoding of section 3.1 of the paper and, without static laws, the optimised one of section 3.2.

use super::goals;
use super::names::Negation;
use super::writer::{Part, Writer};
use crate::theories::transitions::{Boolean, Literal, Theory};

struct Encoder<'a, 'w> {
    out: &'a mut Writer<'w>,
    /// A false fluent has no atom of its own.
    is_optimised: bool,
}

pub fn encode(out: &mut Writer, theory: &Theory, boolean: &Boolean) {
    let names = out.names;
    let mut encoder = Encoder { out, is_optimised: boolean.laws.statics.is_empty() };
    for (fluent, name) in theory.fluents.iter().zip(&names.fluents) {
        if encoder.out.begin(fluent.source) {
            encoder.out.fact(format!("fluent({name})"));
        }
    }
    for (fluent, name) in theory.fluents.iter().zip(&names.fluents) {
        if fluent.default.is_some_and(|default| encoder.out.begin(default.source)) {
            encoder.out.fact(format!("non_inertial({name})"));
        }
    }
    encoder.frame();
    encoder.laws(boolean);
    let negation = encoder.negation();
    goals::encode(out, boolean, negation);
}

impl Encoder<'_, '_> {
    fn frame(&mut self) {
        let out = &mut *self.out;
        out.section(
            Part::Initial,
            "The other fluents are inertial.",
            &["inertial(F) :- fluent(F), not non_inertial(F)."],
        );
        let open = "Fluents that the initial state leaves open take any value.";
        if self.is_optimised {
            out.describe(
                "B without static laws: section 3.2 of Dovier, Formisano and Pontelli. holds(F,T): F is true in state T.",
                "#defined fluent/1. #defined action/1. #defined non_inertial/1. #defined possible/2. #defined cancelled/2.\n\
                 #show occ/2. #show holds/2.\n",
            );
            out.section(Part::Initial, open, &["{ holds(F,0) } :- inertial(F)."]);
            out.section(
                Part::Step,
                "A fluent stays true unless the action cancels it.",
                &["holds(F,$t) :- holds(F,$p), inertial(F), not cancelled(F,$t).", ":- holds(F,$t), cancelled(F,$t)."],
            );
        } else {
            out.describe(
                "B: section 3.1 of Dovier, Formisano and Pontelli. holds(L,T): the literal L holds in state T.",
                "#defined fluent/1. #defined action/1. #defined non_inertial/1. #defined possible/2.\n#show occ/2. #show holds/2.\n",
            );
            out.section(Part::Initial, open, &["1 { holds(F,0); holds(neg(F),0) } 1 :- inertial(F)."]);
            out.section(
                Part::Step,
                "Inertia.",
                &[
                    "holds(F,$t) :- inertial(F), holds(F,$p), not holds(neg(F),$t).",
                    "holds(neg(F),$t) :- inertial(F), holds(neg(F),$p), not holds(F,$t).",
                ],
            );
            out.section(
                Part::Always,
                "States are consistent, and a non-inertial fluent is false unless derived.",
                &[
                    ":- fluent(F), holds(F,$t), holds(neg(F),$t).",
                    "holds(neg(F),$t) :- non_inertial(F), not holds(F,$t).",
                ],
            );
        }
    }

    fn laws(&mut self, theory: &Boolean) {
        let names = self.out.names;
        let now = self.out.time(Part::Step, 0);
        let before = self.out.time(Part::Step, 1);
        for fact in &theory.laws.initially {
            if !self.out.begin(fact.source) {
                continue;
            }
            if self.is_optimised && !fact.what.value() {
                self.out.rule(Part::Initial, "", &[self.holds(fact.what.complement(), "0")]);
            } else {
                self.out.fact(self.holds(fact.what, "0"));
            }
        }
        for law in &theory.laws.executability {
            if self.out.begin(law.source) {
                let head = format!("possible({},{before})", names.actions[law.action.index()]);
                self.out.rule(Part::Step, &head, &self.all(&law.conditions, &before));
            }
        }
        for law in &theory.laws.dynamic {
            if self.out.begin(law.source) {
                let head = match self.is_optimised && !law.effect.value() {
                    true => format!("cancelled({},{now})", names.fluents[law.effect.fluent().index()]),
                    false => self.holds(law.effect, &now),
                };
                let mut body = self.all(&law.conditions, &before);
                body.insert(0, format!("occ({},{before})", names.actions[law.action.index()]));
                self.out.rule(Part::Step, &head, &body);
            }
        }
        for law in &theory.laws.statics {
            if self.out.begin(law.source) {
                self.out.rule(Part::Always, &self.holds(law.head, &now), &self.all(&law.conditions, &now));
            }
        }
    }

    fn negation(&self) -> Negation {
        if self.is_optimised { Negation::Default } else { Negation::Term }
    }

    fn holds(&self, literal: Literal, time: &str) -> String {
        self.out.names.holds(literal, time, self.negation())
    }

    fn all(&self, literals: &[Literal], time: &str) -> Vec<String> {
        literals.iter().map(|&literal| self.holds(literal, time)).collect()
    }
}

/// For a body literal that nothing depends on in a cycle.
pub(super) fn negated(literal: String) -> String {
    literal.strip_prefix("not ").map_or_else(|| format!("not {literal}"), str::to_owned)
}
