//! Why a fluent has its value.

use actlang_lang::theories::causal::{Head, Law};
use actlang_lang::theories::formulas::{Life, NodeId};

use crate::base::{Failure, Remark};
use crate::debug::explainer::Reason;
use crate::debug::explainer::causal::{Cause, Explainer, Manner};
use crate::debug::{Run, by_inertia};
use crate::languages::cplus::debug::Debugger;
use crate::spaces::causal::{Assumption, Atom, Stage};

impl Debugger<'_> {
    pub fn word_reason(
        &self,
        run: &Run<Self>,
        &Reason { asked, since, ref cause }: &Reason<Cause>,
    ) -> Result<Vec<Remark>, Failure> {
        let constant = asked.fluent;
        let fact = |state: usize| {
            format!("`{}` is {}", self.name(constant), self.named(constant, run.states[state].of(constant)))
        };
        let inertia = (since < asked.state).then(|| {
            let law = Explainer::new(self).inertia(run, asked);
            let place = law.map_or(self.theory.declaration(constant), |law| self.place(law));
            Remark::at(place, by_inertia(&fact(asked.state), since, asked.state))
        });
        let causes = match cause {
            Cause::Law(law, manner) => vec![self.caused(constant, &fact(since), since, law, *manner)],
            Cause::Contributions(laws) => {
                laws.iter().filter_map(|law| self.contribution(constant, since, law)).collect()
            }
            Cause::Unstated => {
                vec![self.initially(Atom { constant, value: run.states[0].of(constant) }, &fact(since))?]
            }
        };
        Ok(inertia.into_iter().chain(causes).collect())
    }

    fn caused(&self, constant: usize, fact: &str, state: usize, law: &Law, manner: Manner) -> Remark {
        let when = match state {
            _ if self.lawbook.life(constant) == Life::Rigid => String::new(),
            0 => " initially".to_owned(),
            _ => format!(" after step {state}"),
        };
        let body = self.body_after(", which applies ", law);
        let how = match manner {
            Manner::Strict | Manner::Inertia => format!("by this law{body}"),
            Manner::Default => format!("by default{body}"),
            Manner::Exogenous if body.is_empty() => "by choice: it is exogenous".to_owned(),
            Manner::Exogenous => format!("by choice: this law allows any value{}", self.body_after(" ", law)),
        };
        Remark::at(self.place(law), format!("{fact}{when} {how}"))
    }

    fn contribution(&self, constant: usize, step: usize, law: &Law) -> Option<Remark> {
        let Head::Is(contribution, value) = law.head else { return None };
        let amount = self.named(contribution, value);
        let body = self.body(law)?.text;
        let message =
            format!("step {step} adds {amount} to `{}`, by this law, which applies {body}", self.name(constant));
        Some(Remark::at(self.place(law), message))
    }

    /// Of a value in state 0 that no law gives.
    fn initially(&self, atom: Atom, fact: &str) -> Result<Remark, Failure> {
        let constant = atom.constant;
        let has_other_value = self.solver.has_state(Stage::Initial, &[Assumption { atom, time: 0, holds: false }])?;
        let nodes = &self.solver.system.borrow().nodes;
        let find = |fits: &dyn Fn(NodeId) -> bool| {
            self.query.initial.iter().position(|&part| fits(part)).map(|position| self.query.initial_places[position])
        };
        Ok(if let Some(place) = find(&|part| Atom::of(nodes, part).is_some_and(|atom| atom.constant == constant)) {
            Remark::at(place, format!("{fact} initially, as stated here"))
        } else if let Some(place) = find(&|part| nodes.slots(part).iter().any(|slot| slot.variable == constant)) {
            Remark::at(place, format!("{fact} initially, which fits this condition"))
        } else {
            let how = if has_other_value {
                " by choice: the query does not give its value"
            } else {
                ", as no other value fits the laws and the query"
            };
            Remark::at(self.theory.declaration(constant), format!("{fact} initially{how}"))
        })
    }
}
