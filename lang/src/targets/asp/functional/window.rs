//! The rules for a window: some states in a row, which need not be the first or the last of a trajectory.
//!
//! Beside `time`, `step` and `query`, these facts say what to ground:
//!
//! - `_first`: state 0 is the initial one.
//! - `_settled(T)`: the actions of state `T`, and their attributes, have their values.
//! - `_list`: derive `_point(F)` for each function with its arguments, `_action(F,V)` for each way to act, and
//!   `_idle(F,V)` for each value with which an action is not done.
//! - `_unsaid(F,V,T)`: this value of an action is not to count as done.
//!
//! A goal is no constraint here. `_unmet(K,at(X…))` says that the rule `K` of the goal fails for these variables,
//! `_fires(K)` that the rule `K` gives a value, and `_done(F,V,T)` that an action is done.

use super::{Mode, Translation, rule};
use crate::theories::functional::{FunctionId, Kind, Set, Theory, When};

impl<'a> Translation<'a> {
    /// `mode` is not the incremental one.
    pub fn for_window(theory: &'a Theory, mode: Mode) -> String {
        let lines = Self::build(theory, mode, Some(theory.attributes())).lines;
        ["boolean(true; false).\n".to_owned()].into_iter().chain(lines.into_iter().map(|line| line.text)).collect()
    }

    pub(super) fn is_attribute(&self, function: FunctionId) -> bool {
        self.attributes.as_ref().is_some_and(|attributes| attributes.contains(&function))
    }

    pub(super) fn window_timing(&self) -> Vec<String> {
        let first = (self.attributes.is_some() && self.when == When::Initially).then(|| "_first".to_owned());
        let waits = self.has_attribute && matches!(self.when, When::Initially | When::Always | When::Acting);
        first.into_iter().chain(waits.then(|| format!("_settled({})", self.now()))).collect()
    }

    pub(super) fn list(&mut self, id: FunctionId, arguments: &[String], domains: &[String]) {
        if self.attributes.is_none() {
            return;
        }
        let (function, (subject, _)) = (self.theory.function(id), self.subject(id, arguments, false));
        let listed = [&["_list".to_owned()], domains].concat();
        if function.kind != Kind::Action {
            return self.push(rule(&format!("_point({subject})"), &listed));
        }
        let idle = function.idle_values();
        let is_done: Vec<_> = idle.iter().map(|value| format!("V != {value}")).collect();
        let in_range = [listed, vec![self.named(&Set::Range(id)).of("V")]].concat();
        self.push(rule(&format!("_action({subject},V)"), &[&in_range[..], &is_done].concat()));
        for value in idle {
            self.push(rule(&format!("_idle({subject},V)"), &[&in_range[..], &[format!("V = {value}")]].concat()));
        }
        self.when = When::Acting;
        let is_said = [self.holds(id, arguments, "V", false), format!("not _unsaid({subject},V,T)")];
        self.emit(&format!("_done({subject},V,T)"), &[&is_said[..], &is_done].concat());
    }
}
