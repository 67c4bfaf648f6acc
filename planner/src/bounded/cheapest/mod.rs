//! A cheapest plan from clingo: a shortest one first, and then at each length a cheaper one, until no longer plan can be.

mod dominance;
mod sums;
mod unrolled;

use actlang_lang::theories::transitions::Trajectory;
use actlang_lang::wording::count;
use clingo::SolverLiteral;

use dominance::Dominance;
pub use dominance::Past;
use sums::Sums;
pub use unrolled::{Ending, Unrolled, ValueAtoms, define};

use super::{BoundedSolver, first_plans};
use crate::base::costs::{Cheapest, Costs};
use crate::base::{Answer, Failure, Length, Observer, Question};

#[derive(Clone, Copy)]
pub struct CostQuestion<'a> {
    pub question: Question,
    pub costs: &'a Costs,
    pub past: Past,
}

/// The cheapest plan among those of the lengths asked for. Several plans have its length and its cost.
///
/// `start` makes a solver for some lengths, and `on_plan` hears of each plan that is cheaper than those before it.
/// `observer` hears only of the lengths below the first plan, since the later ones have plans that are just too dear.
pub fn cheapest_plans<S: Unrolled>(
    mut start: impl FnMut(Length) -> Result<S, Failure>,
    CostQuestion { question, costs, past }: CostQuestion,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, &Trajectory),
) -> Result<Cheapest<Trajectory>, Failure> {
    let mut solver = start(question.length)?;
    let best = match first_plans(&mut AnyPlan(&mut solver), question.length.into(), observer)? {
        Answer::Plans(mut plans) => plans.remove(0),
        none => return Ok(none.into()),
    };
    on_plan(observer, &best);
    let sums = Sums::new(&mut solver, costs)?;
    let mut descent = Descent { solver, costs, sums, dominance: Dominance::new(costs, past), best };
    let doubt = descent.run(question.length.bound(), &mut |plan| on_plan(observer, plan))?;
    let cost = descent.cost();
    let Descent { best, solver, .. } = descent;
    drop(solver);
    if question.limit == 1 {
        return Ok(Cheapest { answer: Answer::Plans(vec![best]), doubt });
    }
    // The first solver has grown past that length, and cannot shrink.
    let length = best.actions.len() as u32;
    let mut solver = start(Length::Exactly(length))?;
    solver.extend_to(length)?;
    let is_dearer = Sums::new(&mut solver, costs)?.at_least(&mut solver, length, cost + 1)?;
    let plans = solver.trajectories(Ending::AtGoal, &[is_dearer.negate()], question.limit)?;
    if plans.is_empty() {
        return Err(Failure::Unsound("a plan is not found a second time".into()));
    }
    Ok(Cheapest { answer: Answer::Plans(plans), doubt })
}

struct AnyPlan<'a, S>(&'a mut S);

impl<S: Unrolled> BoundedSolver for AnyPlan<'_, S> {
    type Plan = Trajectory;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.0.extend_to(length)
    }

    fn plans(&mut self, _: u32) -> Result<Vec<Trajectory>, Failure> {
        self.0.trajectories(Ending::AtGoal, &[], 1)
    }
}

/// The search for cheaper plans than the `best`.
struct Descent<'a, S> {
    solver: S,
    costs: &'a Costs,
    sums: Sums<'a>,
    dominance: Dominance<'a>,
    best: Trajectory,
}

impl<S: Unrolled> Descent<'_, S> {
    /// Starts at the length of the best plan, which is the solver's. Gives the reason if it gives up.
    fn run(&mut self, longest: Option<u32>, on_plan: &mut dyn FnMut(&Trajectory)) -> Result<Option<String>, Failure> {
        let mut length = self.best.actions.len() as u32;
        loop {
            while let Some(cheaper) = self.cheaper(Ending::AtGoal, length)? {
                on_plan(&cheaper);
                self.best = cheaper;
            }
            if longest == Some(length) || self.rules_out_longer(length)? {
                return Ok(None);
            }
            if longest.is_none() && self.costs.least() == 0 && self.dominance.is_hopeless() && length >= self.patience()
            {
                return Ok(Some(format!(
                    "clingo found no cheaper plan of at most {}, and cannot rule out a longer one, as some actions \
                     cost 0 and there are too many states to list",
                    count(length as usize, "step"),
                )));
            }
            length += 1;
            if !self.solver.extend_to(length)? {
                return Ok(None);
            }
        }
    }

    fn cost(&self) -> u64 {
        self.costs.of(self.best.actions.iter().map(|action| action.index()))
    }

    /// The length up to which it is worth trying each, with nothing but the cost to end that.
    fn patience(&self) -> u32 {
        (self.best.actions.len() as u32).saturating_mul(2).saturating_add(10)
    }

    fn is_cheaper(&mut self, length: u32) -> Result<SolverLiteral, Failure> {
        let cost = self.cost();
        Ok(self.sums.at_least(&mut self.solver, length, cost)?.negate())
    }

    fn cheaper(&mut self, ending: Ending, length: u32) -> Result<Option<Trajectory>, Failure> {
        let is_cheaper = self.is_cheaper(length)?;
        let found = self.solver.trajectories(ending, &[is_cheaper], 1)?.pop();
        match &found {
            Some(found) if self.costs.of(found.actions.iter().map(|action| action.index())) >= self.cost() => {
                Err(Failure::Unsound("a trajectory is not as cheap as was asked".into()))
            }
            _ => Ok(found),
        }
    }

    /// Whether no plan of more than `length` steps is cheaper, given that none of up to `length` is.
    fn rules_out_longer(&mut self, length: u32) -> Result<bool, Failure> {
        let is_too_dear = |steps: u32| self.costs.least() * u64::from(steps) >= self.cost();
        let is_end_near = is_too_dear(self.patience());
        if is_too_dear(length + 1) || self.cheaper(Ending::Anywhere, length)?.is_none() {
            return Ok(true);
        }
        // Listing states takes many calls, which a few more lengths are not worth.
        if is_end_near {
            return Ok(false);
        }
        let is_cheaper = self.is_cheaper(length)?;
        self.dominance.covers(&mut self.solver, &mut self.sums, length, is_cheaper)
    }
}
