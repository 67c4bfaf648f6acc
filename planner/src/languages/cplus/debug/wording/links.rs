//! Why a goal never holds.

use actlang_lang::theories::causal::Law;
use actlang_lang::theories::formulas::Life;
use actlang_lang::wording::abridged;
use itertools::Itertools;

use crate::base::{Failure, Remark};
use crate::debug::explainer::causal::{Condition, Explainer, Manner};
use crate::debug::explainer::{Hindrance, Lack, Laws, Link};
use crate::debug::{Run, TransitionSystem};
use crate::languages::cplus::debug::Debugger;
use crate::spaces::causal::Atom;

const PREVENTED: &str = ", but other laws or the query always prevent it";

impl Debugger<'_> {
    pub fn word_link(&self, link: Link<Explainer<Self>>) -> Result<Vec<Remark>, Failure> {
        Ok(match link {
            Link::Uncaused(Condition::Atom(atom)) => vec![self.uncaused(atom)],
            // Each law that is followed says whether it is the only one.
            Link::Uncaused(Condition::Formula { .. }) | Link::Causes { .. } => Vec::new(),
            Link::Blocked { condition, law, is_only, undone, hindrance } => {
                let message = self.can_cause(condition, is_only) + &self.shortfall(law, undone, &hindrance);
                [vec![Remark::at(self.place(law), message)], self.behind(law, hindrance)?].concat()
            }
            Link::DefaultOverridden { condition, default, is_only } => {
                vec![Remark::at(self.place(default), self.can_cause(condition, is_only) + PREVENTED)]
            }
            Link::Overrides { opposite, law, always_applies } => {
                let is_conditional = !Explainer::new(self).needs(law).is_empty();
                let always = if always_applies && is_conditional { ", and its conditions always hold" } else { "" };
                let message = format!("this law causes `{}`{}{always}", self.text(opposite), self.body_after(" ", law));
                vec![Remark::at(self.place(law), message)]
            }
            Link::Excluded { condition, constraint } => {
                let others = Explainer::new(self).needs(constraint).into_iter().filter(|&need| need != condition);
                let others = others.map(|need| self.text(need)).join("` and `");
                let when =
                    if others.is_empty() { others } else { format!(" if `{}`, which is always so", abridged(&others)) };
                vec![Remark::at(self.place(constraint), format!("this law forbids `{}`{when}", self.text(condition)))]
            }
            // A step of C+ need not do any action, so none is needed to let a default apply.
            Link::WouldRestore { .. } => Vec::new(),
        })
    }

    fn text(&self, condition: Condition) -> String {
        match condition {
            Condition::Atom(atom) => self.atom_text(atom),
            Condition::Formula { formula, now } => self.theory.text_in(&self.theory.nodes, formula, now),
        }
    }

    fn action_name(&self, action: usize) -> &str {
        &self.items.actions[action].0.name
    }

    fn uncaused(&self, atom: Atom) -> Remark {
        let rest = if self.lawbook.life(atom.constant) == Life::State {
            ", and it does not hold initially"
        } else {
            self.in_bc(atom.constant)
        };
        Remark::at(self.theory.declaration(atom.constant), format!("nothing causes `{}`{rest}", self.atom_text(atom)))
    }

    fn can_cause(&self, condition: Condition, is_only: bool) -> String {
        format!("{} can cause `{}`", if is_only { "only this law" } else { "this law" }, self.text(condition))
    }

    fn lacking(&self, lack: &Lack<Explainer<Self>>) -> String {
        let scope = if lack.is_of_one_case { "in one case " } else { "" };
        format!("; {scope}it needs `{}`, which never holds", abridged(&self.text(lack.need)))
    }

    /// Ends the sentence that `law` can cause something.
    fn shortfall(&self, law: &Law, undone: Option<usize>, hindrance: &Hindrance<Explainer<Self>>) -> String {
        match (hindrance, undone, self.body(law)) {
            (Hindrance::Lacks(lack), ..) if lack.law == law => self.lacking(lack),
            (_, Some(action), _) => {
                format!("; it needs `{}`, which can never be done", abridged(self.action_name(action)))
            }
            (_, _, Some(body)) if self.lawbook.manner(law) == Manner::Strict => {
                format!(", {}, but that never comes about", body.text)
            }
            _ => PREVENTED.to_owned(),
        }
    }

    /// What stops the actions of `law`.
    fn behind(&self, law: &Law, hindrance: Hindrance<Explainer<Self>>) -> Result<Vec<Remark>, Failure> {
        Ok(match hindrance {
            Hindrance::Unpermitted(action) => vec![self.uncaused(self.lawbook.actions.atoms[action])],
            Hindrance::Lacks(ref lack @ Lack { law: permission, .. }) if permission != law => {
                let action = permission.constant().map_or("", |action| self.name(action));
                vec![Remark::at(self.place(permission), format!("this law can cause `{action}`{}", self.lacking(lack)))]
            }
            Hindrance::Forbidden { action, prohibition } => {
                let needs =
                    Explainer::new(self).needs(prohibition).into_iter().map(|need| self.text(need)).join("` and `");
                let message = format!(
                    "`{}` cannot be done if `{}`, which is always so",
                    self.action_name(action),
                    abridged(&needs)
                );
                vec![Remark::at(self.place(prohibition), message)]
            }
            Hindrance::NoSuccessor { run, actions } => self.instance(&run, &actions)?,
            Hindrance::Lacks(_) | Hindrance::NeverTogether { .. } | Hindrance::Ineffective => Vec::new(),
        })
    }

    /// The obstacles to `step` after `run`, which stands for all the places where it fails.
    fn instance(&self, run: &Run<Self>, step: &Vec<usize>) -> Result<Vec<Remark>, Failure> {
        let mut remarks = self.obstacles(run, step)?;
        if let Some(first) = remarks.first_mut() {
            let place = if run.steps.is_empty() { "in the initial state" } else { "in one state" };
            first.message = format!("{place}, {}", first.message);
        }
        Ok(remarks)
    }
}
