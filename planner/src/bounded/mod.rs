//! Bounded planning: a solver such as clingo or Z3 is asked for plans of one length after another.

mod cheapest;
mod system_solver;
pub mod verification;

pub use cheapest::{CostQuestion, Ending, Past, Unrolled, ValueAtoms, cheapest_plans, define};
pub use system_solver::SystemSolver;

use crate::base::{Answer, Failure, Length, Observer, Progress};

/// The numbers of steps that a plan may have. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub shortest: u32,
    pub longest: Option<u32>,
}

impl From<Length> for Lengths {
    fn from(length: Length) -> Self {
        match length {
            Length::Exactly(steps) => Self { shortest: steps, longest: Some(steps) },
            Length::Shortest(longest) => Self { shortest: 0, longest },
        }
    }
}

impl Lengths {
    /// Those that are `steps` or more.
    pub fn at_least(self, steps: u32) -> Self {
        Self { shortest: self.shortest.max(steps), ..self }
    }
}

/// A solver that can be asked for the plans of one length. For each length, in ascending order, [`first_plans`] calls
/// these methods in the order in which they stand here.
pub trait BoundedSolver {
    type Plan;

    /// Gives some other method a turn before `length` is tried, as no number of lengths shows that there is no plan.
    fn side_proof(&mut self, _length: u32) -> Result<SideProof<Self::Plan>, Failure> {
        Ok(SideProof::Nothing)
    }

    /// Lets an incremental solver grow to `length`, even if it will not be asked for plans of that length.
    /// False if that shows that there is no plan of this or any greater length.
    fn extend_to(&mut self, _length: u32) -> Result<bool, Failure> {
        Ok(true)
    }

    /// As many plans of exactly `length` steps as are wanted; none only if there is none.
    fn plans(&mut self, length: u32) -> Result<Vec<Self::Plan>, Failure>;
}

/// A solver that starts afresh for each length is just a function.
impl<Plan, F: FnMut(u32) -> Result<Vec<Plan>, Failure>> BoundedSolver for F {
    type Plan = Plan;

    fn plans(&mut self, length: u32) -> Result<Vec<Plan>, Failure> {
        self(length)
    }
}

/// What another method has found out in its turn.
pub enum SideProof<Plan> {
    Nothing,
    /// No plan is shorter than this, so the lengths below it are left out.
    LowerBound(u32),
    Answer(Answer<Plan>),
}

/// The plans of the least of `lengths` that has any.
///
/// `observer` hears of each length that is ruled out, and tells which ones another engine has ruled out.
pub fn first_plans<S: BoundedSolver>(
    solver: &mut S,
    lengths: Lengths,
    observer: &mut dyn Observer,
) -> Result<Answer<S::Plan>, Failure> {
    // Otherwise there may be plans below the range, and failures within it prove nothing about all plans.
    let starts_at_zero = lengths.shortest == 0;
    let mut untried = lengths.shortest..=lengths.longest.unwrap_or(u32::MAX);
    while let Some(mut length) = untried.next() {
        match solver.side_proof(length)? {
            SideProof::Answer(answer) => return Ok(answer),
            SideProof::LowerBound(bound) if bound > length => match untried.find(|&later| later == bound) {
                Some(later) => length = later,
                None => break,
            },
            SideProof::LowerBound(_) | SideProof::Nothing => {}
        }
        if starts_at_zero {
            observer.progress(Progress { lower_bound: length, states: 0 });
        }
        if !solver.extend_to(length)? {
            return Ok(if starts_at_zero { Answer::Unsolvable } else { Answer::NoneWithinBound });
        }
        if length < observer.lower_bound() {
            continue;
        }
        let plans = solver.plans(length)?;
        if !plans.is_empty() {
            return Ok(Answer::Plans(plans));
        }
    }
    Ok(Answer::NoneWithinBound)
}

#[cfg(test)]
mod tests;
