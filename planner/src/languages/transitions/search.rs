//! The engine that searches the space of states.

use actlang_lang::theories::transitions::{Dialect, Theory, Trajectory};

use crate::base::{Answer, Failure, Observer, Question};
use crate::search::{self, Graph};
use crate::spaces::TransitionSpace;
use crate::spaces::boolean::{BooleanSpace, Reduction};
use crate::spaces::multivalued::MultiValuedSpace;

/// A heuristic takes longer to build for a large theory, so for each so many laws the blind start gets its effort again.
const LAWS_PER_WARM_UP: usize = 100_000;

/// Hears of plans that may not be the shortest.
type OnPlan<'a> = &'a mut dyn FnMut(&mut dyn Observer, Trajectory);

/// `warm_up` is how many successors the blind start may generate.
pub fn plan(
    theory: &Theory,
    question: Question,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: OnPlan,
) -> Result<Answer, Failure> {
    let warm_up = warm_up.saturating_mul(1 + theory.law_count() / LAWS_PER_WARM_UP);
    match &theory.dialect {
        Dialect::MultiValued(laws) => {
            plan_in(MultiValuedSpace::new(theory, laws), question, warm_up, observer, on_plan)
        }
        // Fluents that nothing depends on tell trajectories apart, so they matter only if several are wanted.
        Dialect::Boolean(laws) => match Reduction::of(theory, laws).filter(|_| question.limit == 1) {
            None => plan_in(BooleanSpace::new(theory, laws), question, warm_up, observer, on_plan),
            Some(reduction) => {
                let on_plan = &mut |observer: &mut dyn Observer, plan| on_plan(observer, reduction.restore(plan));
                let space = BooleanSpace::new(theory, &reduction.reduced);
                Ok(plan_in(space, question, warm_up, observer, on_plan)?.map(|plan| reduction.restore(plan)))
            }
        },
    }
}

fn plan_in<S: TransitionSpace>(
    space: S,
    question: Question,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: OnPlan,
) -> Result<Answer, Failure> {
    let mut graph = Graph::new(space)?;
    let paths = search::paths(&mut graph, question, warm_up, observer, &mut |observer, graph, path| {
        on_plan(observer, S::trajectory(graph, path))
    })?;
    Ok(paths.map(|path| S::trajectory(&graph, &path)))
}
