//! Why a fluent has its value.

use actlang_lang::cplus::{Head, Law, LawKind};
use actlang_lang::smt::{Life, Node};
use itertools::Itertools;

use super::Debugger;
use super::formula::slots;
use super::laws::Manner;
use super::states::State;
use crate::base::Remark;
use crate::debug::by_inertia;

const MOST_REMARKS: usize = 10;

impl Debugger<'_> {
    /// Goes back through inertia and the conditions of static laws, as far as an action or state 0.
    pub(super) fn trace(&self, states: &[State], constant: usize) -> Vec<Remark> {
        let (mut remarks, mut seen) = (Vec::new(), Vec::new());
        let mut pending = vec![(constant, states.len() - 1)];
        while let Some((constant, state)) = pending.pop().filter(|_| remarks.len() < MOST_REMARKS) {
            let state = if self.life(constant) == Life::Rigid { 0 } else { state };
            if !seen.contains(&(constant, state)) {
                seen.push((constant, state));
                let next = self.explain(&states[..=state], constant, &mut remarks);
                pending.extend(next.into_iter().rev());
            }
        }
        remarks
    }

    fn reason<'b>(&'b self, states: &'b [State], constant: usize) -> Option<(Manner, &'b Law)> {
        let laws = self.applying(self.laws_for(constant, states[states.len() - 1].of(constant)), states);
        let reasons = laws.map(|law| (self.manner(law), law));
        // A simple fluent is free in state 0, so a default does not give it its value there.
        let is_free = states.len() == 1 && self.theory.constants[constant].kind.is_simple();
        let reasons = reasons.filter(|&(manner, _)| !is_free || manner == Manner::Strict);
        reasons.min_by_key(|&(manner, law)| (manner, law.kind != LawKind::FluentDynamic))
    }

    /// The laws that add to an additive fluent on the last step, with the amounts.
    fn contributions(&self, states: &[State], constant: usize) -> Vec<Remark> {
        let sums = self.laws_of[constant].iter().filter_map(|&law| match self.theory.laws[law].head {
            Head::Equals(_, sum) => Some(slots(&self.theory.nodes, sum)),
            _ => None,
        });
        let (step, name) = (states.len() - 1, &self.theory.constants[constant].name);
        let remark = |summand: usize| {
            let law = self.reason(states, summand).filter(|reason| reason.0 == Manner::Strict)?.1;
            let (amount, body) = (self.named(summand, states[step].of(summand)), self.body_text(law)?);
            Some(Remark::at(
                self.place(law),
                format!("step {step} adds {amount} to `{name}`, by this law, which applies {body}"),
            ))
        };
        sums.flatten().filter(|slot| slot.variable != constant).filter_map(|slot| remark(slot.variable)).collect()
    }

    /// Gives the constants, each with a state, that the value in the last of `states` rests on.
    fn explain(&self, states: &[State], constant: usize, remarks: &mut Vec<Remark>) -> Vec<(usize, usize)> {
        let (state, own) = (states.len() - 1, &self.theory.constants[constant]);
        let fact = format!("`{}` is {}", own.name, self.named(constant, states[state].of(constant)));
        let since = |is_kept: &dyn Fn(&[State]) -> bool| (1..=state).rfind(|&at| !is_kept(&states[..=at])).unwrap_or(0);
        if own.kind.is_additive() && state > 0 {
            let since = since(&|states| self.contributions(states, constant).is_empty());
            if since == state {
                remarks.extend(self.contributions(states, constant));
                return vec![(constant, state - 1)];
            }
            remarks.push(Remark::at(self.theory.declaration(constant), by_inertia(&fact, since, state)));
            return vec![(constant, since)];
        }
        let Some((manner, law)) = self.reason(states, constant) else {
            remarks.push(self.initially(constant, &fact));
            return Vec::new();
        };
        let when = match state {
            _ if self.life(constant) == Life::Rigid => String::new(),
            0 => " initially".to_owned(),
            _ => format!(" after step {state}"),
        };
        let body = self.body_text(law).map_or(String::new(), |body| format!(", which applies {body}"));
        let message = match manner {
            Manner::Inertia => {
                let since = since(&|states| self.reason(states, constant).is_some_and(|own| own.0 == Manner::Inertia));
                remarks.push(Remark::at(self.place(law), by_inertia(&fact, since, state)));
                return vec![(constant, since)];
            }
            Manner::Strict => format!("{fact}{when} by this law{body}"),
            Manner::Default => format!("{fact}{when} by default{body}"),
            Manner::Exogenous => format!("{fact}{when} by choice: it is exogenous"),
        };
        remarks.push(Remark::at(self.place(law), message));
        let nodes = &self.theory.nodes;
        let atoms = nodes.conjuncts(&law.condition).iter().filter(|&&part| !matches!(nodes[part], Node::Any(_)));
        atoms.flat_map(|&part| slots(nodes, part)).map(|slot| (slot.variable, state)).unique().collect()
    }

    fn initially(&self, constant: usize, fact: &str) -> Remark {
        let nodes = &self.system.borrow().nodes;
        let is_stated = |part| matches!(nodes[part], Node::Is(slot, _) if slot.variable == constant);
        let is_read = |part| slots(nodes, part).iter().any(|slot| slot.variable == constant);
        match (self.initial.iter().find(|part| is_stated(part.0)), self.initial.iter().find(|part| is_read(part.0))) {
            (Some(&(_, span)), _) => Remark::at(span, format!("{fact} initially, as stated here")),
            (_, Some(&(_, span))) => Remark::at(span, format!("{fact} initially, which fits this condition")),
            _ => Remark::at(
                self.theory.declaration(constant),
                format!("{fact} initially by choice: the query does not give its value"),
            ),
        }
    }
}
