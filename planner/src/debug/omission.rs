//! What a plan file means by leaving an action out of a step.
//!
//! Where the laws tell `false` or `none` from not doing an action, `plan` prints that value. A plan file may still lack
//! it, so such a value is supplied if the plan gets further with it.

use super::following::Following;
use super::{Debugging, TransitionSystem};
use crate::base::Failure;
pub(crate) use crate::base::Omission;

/// Leaves `system` with the meaning under which `progress` is greater, or else with [`Omission::NotDone`].
pub(crate) fn choose_omission<D: TransitionSystem, P: Ord>(
    system: &D,
    progress: impl Fn() -> Result<P, Failure>,
) -> Result<(), Failure> {
    let Some(omission) = system.omission() else { return Ok(()) };
    let strictly = progress()?;
    omission.set(Omission::AnyFalsity);
    if progress()? <= strictly {
        omission.set(Omission::NotDone);
    }
    Ok(())
}

/// Chooses by the steps that can be done, then by the saved states, then by the goal, as far as `debugging` reads those.
pub(super) fn choose_for<D: TransitionSystem>(system: &D, debugging: &Debugging) -> Result<(), Failure> {
    let (script, states, wants_goal) = match debugging {
        Debugging::Validate(script) => (script, &[][..], true),
        Debugging::Why { script, .. } => (script, &script.states[..], true),
        Debugging::Step(script)
        | Debugging::Executable(script)
        | Debugging::Continue(script)
        | Debugging::RemainingGoals(script) => (script, &script.states[..], script.is_printed),
        Debugging::NoPlan { .. } | Debugging::Survey(_) | Debugging::Diagram(_) => return Ok(()),
    };
    choose_omission(system, || {
        let following = Following::new(system, script, states)?;
        let steps_done = following.runs.first().map(|run| run.steps.len());
        Ok((steps_done, following.keeps_to_states, wants_goal && following.success(system)?.is_some()))
    })
}
