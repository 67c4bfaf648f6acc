//! The engine that searches the space of states.

use actlang_lang::theories::transitions::{Dialect, Theory, Trajectory};

use crate::base::{Answer, Failure, Observer, Question};
use crate::search::{self, Strategy};
use crate::spaces::boolean::{BooleanSpace, Reduction};
use crate::spaces::multivalued::MultiValuedSpace;
use crate::spaces::{ActionCosts, TransitionSpace};

/// A heuristic takes longer to build for a large theory, so for each so many laws the blind start gets its effort again.
const LAWS_PER_WARM_UP: usize = 100_000;

/// `on_plan` hears of plans that may not be the best.
pub fn plan(
    theory: &Theory,
    costs: &ActionCosts,
    question: Question,
    strategy: Strategy,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Trajectory),
) -> Result<Answer, Failure> {
    let warm_up = strategy.warm_up.saturating_mul(1 + theory.law_count() / LAWS_PER_WARM_UP);
    let strategy = Strategy { warm_up, ..strategy };
    let laws = match &theory.dialect {
        Dialect::Boolean(laws) => laws,
        Dialect::MultiValued(laws) => {
            let space = MultiValuedSpace::new(theory, laws, costs);
            return Ok(search::plans(space, question, strategy, observer, TransitionSpace::trajectory, on_plan)?);
        }
    };
    // Fluents that nothing depends on tell trajectories apart, so they matter only if several are wanted.
    let reduction = Reduction::of(theory, laws, question.length).filter(|_| question.limit == 1);
    let space = BooleanSpace::new(theory, reduction.as_ref().map_or(laws, |reduction| &reduction.reduced), costs);
    let read = |space: &BooleanSpace, nodes: &[&[u64]], actions: &[_]| {
        reduction.iter().fold(space.trajectory(nodes, actions), |plan, reduction| reduction.restore(plan))
    };
    Ok(search::plans(space, question, strategy, observer, read, on_plan)?)
}
