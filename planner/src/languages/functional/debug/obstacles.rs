//! Why steps cannot be done: the faults of the candidate that does them with the fewest.

use std::cell::Cell;

use actlang_lang::targets::asp::functional::Mode;
use actlang_lang::theories::functional::When;
use actlang_lang::theories::functional::evaluate::{Evaluator, Interpretation};
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::cause::reads;
use super::{Debugger, origin};
use crate::base::{Failure, Remark};
use crate::debug::Run;
use crate::languages::functional::answers::REPLAY_STEPS;
use crate::languages::functional::faults::{CIRCULAR, Fault, FaultKind, OF_STATE_0};
use crate::solvers::clingo::{Clingo, Symbol};
use crate::spaces::functional::{Moves, Step, Window, interpretation, reject_overflow, value_of};

/// A step may differ from the one that is wanted only where a rule decides an action.
const STEPS_OR_FORCED: &str = "forced(K,F,V,T) :- gives(K,F,V,T), _fixed(T), _done(F,V,T), not _wanted(F,V,T).
forced(K,F,V,T) :- gives(K,F,V,T), _wanted(F,W,T), V != W, K != default.
:- _done(F,V,T), _fixed(T), not _wanted(F,V,T), not forced(_,F,V,T).
:- _wanted(F,V,T), not _done(F,V,T), not forced(_,F,_,T).
#minimize { 1@3,F,T : forced(_,F,_,T) }.
#show clash/4. #show outside/4. #show empty/3. #show broken/2. #show forced/4.
";

/// To leave a range is how a program says that an action cannot be done, so it counts as a constraint.
const ALLOWED_ACTIONS: &str = ":- not 1 { _done(F,V,0) } 1. :- broken(_,_). :- outside(_,_,_,_).
#show _done/3. #project _done/3.
";

impl Debugger<'_> {
    /// So many steps are done before the window.
    pub(super) fn faults(&self, window: Window, before: usize) -> Result<Vec<Remark>, Failure> {
        Ok(self.fewest_faults(window, before)?.map_or_else(circular, |faults| self.solver.each_told(&faults)))
    }

    pub(super) fn initial_faults(&self) -> Result<Vec<Remark>, Failure> {
        Ok(self
            .fewest_faults(Window::default(), 0)?
            .map_or_else(circular, |faults| self.solver.remarks(&faults, OF_STATE_0)))
    }

    /// Gives nothing if there is surely no candidate.
    fn fewest_faults(&self, window: Window, before: usize) -> Result<Option<Vec<Fault>>, Failure> {
        let text = self.windows.text(window, Mode::Faults) + &self.windows.show_directives(window) + STEPS_OR_FORCED;
        let Some(symbols) = self.solver.best_candidate(text)? else { return Ok(None) };
        let (atoms, faults): (Vec<_>, Vec<_>) =
            symbols.iter().partition(|symbol| symbol.name().is_ok_and(|name| name == "holds"));
        let given = window.from.map(|from| interpretation(std::slice::from_ref(from.state), &Interpretation::new()));
        let mut values = given.unwrap_or_default();
        values.extend(atoms.into_iter().filter_map(|atom| self.windows.decoder.holds(atom)));
        let fault = |symbol: &Symbol| {
            let mut fault = self.solver.fault(symbol)?;
            if fault.kind == FaultKind::Broken {
                let words = self.solver.program.text(fault.span).split_whitespace().join(" ");
                fault.subject = abridged(words.trim_end_matches('.'));
                fault.value = self.violation(symbol, &values).unwrap_or_default();
            }
            Some(Fault { state: fault.state + before as i32, ..fault })
        };
        let mut faults = faults.into_iter().filter_map(fault).sorted().collect_vec();
        // The other faults are then those of another step.
        if faults.iter().any(|fault| fault.kind == FaultKind::Forced) {
            faults.retain(|fault| fault.kind == FaultKind::Forced);
        }
        Ok(Some(faults))
    }

    /// The values that make a constraint apply.
    fn violation(&self, broken: &Symbol, values: &Interpretation) -> Option<String> {
        let (rule, state) = broken.arguments().ok()?.iter().filter_map(|part| part.number().ok()).collect_tuple()?;
        let rule = &self.theory.rules[rule as usize];
        // A rule that narrows an action has instances that are not violated.
        if rule.head.reference().is_some() {
            return None;
        }
        let state = state as u32 - u32::from(rule.when == When::Transition);
        let steps = Cell::new(REPLAY_STEPS);
        let mut evaluator = Evaluator::rigid(self.theory, &steps).within(values, values, state);
        let mut points = None;
        let found = evaluator.each_instance(&rule.body, &mut |evaluator| {
            points.get_or_insert_with(|| reads(evaluator, Node::Body(&rule.body)));
            Ok(())
        });
        found.ok().and(points).map(|points| self.given(&points, values, state))
    }

    /// The single actions that no constraint rules out, but that give a function two values or an empty choice.
    pub(super) fn dead_ends(&self, run: &Run<Self>, moves: &Moves) -> Result<Vec<Step>, Failure> {
        let window = Window { from: Some(origin(run)), length: 1, extra_rules: ALLOWED_ACTIONS, ..Window::default() };
        let mut clingo = Clingo::grounded(&self.windows.text(window, Mode::Faults), &["--project"])?;
        reject_overflow(self.solver.program, &mut clingo)?;
        let action = |symbol: &Symbol| {
            let parts = symbol.arguments().ok()?;
            Some((self.windows.decoder.point(&parts[0])?, value_of(&parts[1])))
        };
        let allowed = clingo.models(usize::MAX, |symbols| Ok(symbols.iter().filter_map(action).collect::<Step>()))?;
        Ok(allowed.into_iter().filter(|step| moves.all.iter().all(|(possible, _)| possible != step)).sorted().collect())
    }
}

fn circular() -> Vec<Remark> {
    vec![Remark { message: CIRCULAR.to_owned(), span: None }]
}
