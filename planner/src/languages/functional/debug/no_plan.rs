//! Why there is no plan: the common reasons, and then the faults of a near miss that they do not tell already.

use actlang_lang::targets::asp::functional::Timeline;

use super::Debugger;
use crate::base::{Failure, Found, Length, Observer, Remark, Solution, Task};
use crate::debug::{self, Debugging, TransitionSystem};
use crate::languages::functional::faults::tells;

/// How long a near miss may be, when the request has no bound.
const LONGEST_MISS: u32 = 8;

/// An observer that adds the faults to the reasons that it hears.
struct WithFaults<'a, 'b> {
    debugger: &'a Debugger<'b>,
    observer: &'a mut dyn Observer,
    /// Those of the near miss, once they have been looked for.
    faults: Option<Vec<Remark>>,
}

impl WithFaults<'_, '_> {
    fn merged(&mut self, reasons: &[Remark]) -> Vec<Remark> {
        let faults = self.faults.get_or_insert_with(|| {
            // The search for them may outlast the budget.
            self.observer.reasons(reasons);
            let timeline = match self.debugger.length() {
                Length::Exactly(length) => Timeline::Exactly(length),
                Length::Shortest(bound) => Timeline::AtMost(bound.unwrap_or(LONGEST_MISS)),
            };
            self.debugger.solver.faults_of_plan(timeline).unwrap_or_default()
        });
        let is_told = |fault: &Remark| reasons.iter().any(|reason| tells(reason, fault));
        // The first of several only introduces the rest.
        let is_new = faults.iter().skip(usize::from(faults.len() > 1)).any(|fault| !is_told(fault));
        reasons
            .iter()
            .chain(faults.iter().filter(|fault| is_new && (fault.span.is_none() || !is_told(fault))))
            .cloned()
            .collect()
    }
}

impl Observer for WithFaults<'_, '_> {
    fn reasons(&mut self, reasons: &[Remark]) {
        let merged = self.merged(reasons);
        self.observer.reasons(&merged);
    }
}

impl Debugger<'_> {
    pub(super) fn why_no_plan(
        &self,
        task: Task,
        is_unsolvable: bool,
        observer: &mut dyn Observer,
    ) -> Result<Solution, Failure> {
        let mut with_faults = WithFaults { debugger: self, observer, faults: None };
        let reasons = match self.theory.entanglement() {
            Some((statement, how)) => {
                vec![Remark::at(
                    self.solver.program.head_span(statement),
                    format!("the states cannot be searched for reasons, as {how}"),
                )]
            }
            None if self.starts(&[], 1)?.is_empty() => {
                return Ok(Solution { reasons: self.why_no_start()?, ..Found::Cause.into() });
            }
            None => debug::answer(self, task, &Debugging::NoPlan { is_unsolvable }, &mut with_faults)?.reasons,
        };
        // Where a longer plan exists, a short cut that breaks the rules explains nothing.
        let is_too_short =
            self.plan_found.get().zip(self.length().bound()).is_some_and(|(found, bound)| found > bound as usize);
        Ok(Solution {
            reasons: if is_too_short { reasons } else { with_faults.merged(&reasons) },
            ..Found::Cause.into()
        })
    }
}
