//! `catch/3`. It leaves a choice point, to which a fault unwinds as long as its goal is running.

use super::{Alternative, Machine};
use crate::prolog::fault::{Evaluation, Fault};

impl Machine<'_> {
    /// Goes on at the recovery of the innermost `catch/3` whose catcher matches. If none does, gives the fault back.
    #[cold]
    pub(super) fn recover(&mut self, fault: Box<Fault>) -> Evaluation<()> {
        let place = self.innermost_goal();
        let mut caller = self.at;
        self.heap.constraints.abandon_work();
        let Some(ball) = self.heap.ball_of(&fault) else { return Err(fault) };
        while let Some(choice) = self.choices.pop() {
            let Alternative::Catch { catcher, collections } = choice.alternative else { continue };
            // A goal that has succeeded may have left its choice points, but its frame is no caller any more.
            while caller.frame > choice.at.frame {
                caller = self.frames[caller.frame].caller;
            }
            if caller.frame != choice.at.frame {
                continue;
            }
            self.restore(choice);
            for solutions in self.collections.drain(collections..) {
                self.heap.other_memory -= size_of_val(&solutions[..]);
            }
            let ball = self.heap.load(ball);
            let matches = self.heap.unify_template(catcher, self.frames[choice.at.frame].environment, ball)?;
            if self.heap.settle(matches)? {
                return Ok(());
            }
        }
        self.uncaught_at = place;
        Err(fault)
    }
}
