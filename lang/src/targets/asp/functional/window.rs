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
        Self::build(theory, mode, Some(theory.attributes())).window_text()
    }

    /// Likewise, for a window that starts in any state but the first of a trajectory, and so without `_first`. Gives
    /// nothing if the values that such a state may have cannot be listed.
    pub fn for_later_window(theory: &'a Theory) -> Option<String> {
        let mut translation = Self::build(theory, Mode::Whole, Some(theory.attributes()));
        let by_the_past = theory.rules.iter().filter(|rule| matches!(rule.when, When::Initially | When::Transition));
        let given: Vec<_> = by_the_past.filter_map(|rule| theory.defined_by(rule)).collect();
        for id in theory.function_ids() {
            if (theory.function(id).kind == Kind::Fluent || given.contains(&id)) && !translation.is_attribute(id) {
                translation.leave_open(id)?;
            }
        }
        Some(translation.window_text())
    }

    fn window_text(self) -> String {
        let lines = self.lines.into_iter().map(|line| line.text);
        ["boolean(true; false).\n".to_owned()].into_iter().chain(lines).collect()
    }

    /// Lets a function have any value in state 0. One with a value for its default always has some.
    fn leave_open(&mut self, id: FunctionId) -> Option<()> {
        let function = Some(self.theory.function(id)).filter(|function| !function.is_infinite)?;
        self.when = When::Once;
        let arguments: Vec<_> = (1..=function.domain.len()).map(|position| format!("X{position}")).collect();
        let domains: Vec<_> =
            arguments.iter().zip(0..).map(|(name, at)| self.named(&Set::Domain(id, at)).of(name)).collect();
        let least = usize::from(function.default.as_ref().is_some_and(|default| default.as_value().is_some()));
        let (holds, in_range) = (self.holds(id, &arguments, "V", false), self.named(&Set::Range(id)).of("V"));
        self.push(rule(&format!("{least} {{ {holds} : {in_range} }} 1"), &domains));
        Some(())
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
