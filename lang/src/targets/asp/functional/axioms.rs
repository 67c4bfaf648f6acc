//! Function definitions: Definition 7, and the axioms of section 5.
//!
//! The paper derives `-holds` for every other value of the range, which is quadratic, and endless for
//! `integer`. Here it is derived only for the default, and uniqueness and inertia do without it.

use super::terms::Conjunction;
use super::{Mode, Translation};
use crate::theories::functional::{FunctionId, Kind, Set, Term, When};

impl Translation<'_> {
    pub(super) fn definition(&mut self, id: FunctionId) {
        let function = self.theory.function(id);
        (self.statement, self.when) = (function.statement, When::Once);
        self.has_attribute = self.is_attribute(id);
        self.signature(id);
        let arguments: Vec<_> = (1..=function.domain.len()).map(|position| format!("X{position}")).collect();
        let domains: Vec<_> =
            arguments.iter().zip(0..).map(|(name, at)| self.named(&Set::Domain(id, at)).of(name)).collect();

        self.list(id, &arguments, &domains);

        let always = if function.kind == Kind::Static { When::Once } else { When::Always };
        self.when = always;
        let holds = self.holds(id, &arguments, "V", false);
        let known = self.atom("known", id, &arguments, false);
        self.emit(&known, std::slice::from_ref(&holds));
        let has_two = [known, format!("2 {{ {} }}", self.holds(id, &arguments, "W", false))];
        if self.mode == Mode::Faults {
            self.faults(id, &arguments, &has_two);
        } else {
            self.emit("", &has_two);
        }
        if let Some(default) = &function.default {
            self.when = if function.kind == Kind::Fluent { When::Initially } else { always };
            self.default(id, &arguments, &domains, default);
        }
        match function.kind {
            Kind::Fluent => self.inertia(id, &arguments),
            Kind::Action => {
                self.when = When::Acting;
                self.emit(&format!("{{ {holds} : {} }} 1", self.named(&Set::Range(id)).of("V")), &domains);
            }
            Kind::Static | Kind::Event => {}
        }
    }

    fn default(&mut self, id: FunctionId, arguments: &[String], domains: &[String], default: &Term) {
        let mut body = Conjunction::default();
        let value = self.term(default, &mut body);
        self.push(self.overflow_rules(None, &body, &self.timing()));
        let atom = self.holds(id, arguments, &value, false);
        // With two values the rules are stratified, and clingo settles them as it grounds.
        match default.as_value().and_then(|value| value.as_boolean()) {
            Some(truth) if matches!(self.theory.function(id).range, Set::Boolean) => {
                body.add(format!("not {}", self.holds(id, arguments, &(!truth).to_string(), false)));
            }
            _ => {
                self.emit(
                    &format!("-{atom}"),
                    &body.with([self.holds(id, arguments, "V", false), format!("V != {value}")]),
                );
                body.add(format!("not -{atom}"));
            }
        }
        body.literals.extend_from_slice(domains);
        if self.mode == Mode::Faults {
            let (subject, state) = self.subject(id, arguments, false);
            return self.emit(&format!("gives(default,{subject},{value},{state})"), &body.literals);
        }
        self.derive(&atom, id, default, &value, &body);
    }

    /// A value may stay, and must if no rule gives another.
    fn inertia(&mut self, id: FunctionId, arguments: &[String]) {
        self.when = When::Transition;
        self.emit(&format!("{{ {} }}", self.holds(id, arguments, "V", true)), &[self.holds(id, arguments, "V", false)]);
        let [before, after] = [false, true].map(|is_primed| self.atom("known", id, arguments, is_primed));
        self.emit("", &[before, format!("not {after}")]);
    }

    fn faults(&mut self, id: FunctionId, arguments: &[String], has_two: &[String]) {
        let ((subject, state), holds) = (self.subject(id, arguments, false), self.holds(id, arguments, "V", false));
        let of = |predicate: &str, rule: &str| format!("{predicate}({rule},{subject},V,{state})");
        let (inside, outside) = self.range_tests(id, "V");
        inside.into_iter().for_each(|test| self.emit(&holds, &[of("gives", "K"), test]));
        self.emit(&of("outside", "K"), &[&[of("gives", "K")], &outside[..]].concat());
        self.emit(&of("clash", "K"), &[&[of("gives", "K"), holds.clone()], has_two].concat());
        // A second value comes from a rule, never from inertia or the choice of an action.
        self.emit("", &[&[holds, format!("not {}", of("gives", "_"))], has_two].concat());
    }
}
