//! Narrows the fluents that a result calls open to those in which the initial states really differ.
//!
//! Reading the laws tells only which fluents are plainly determined. Static laws and constraints can settle others.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::TransitionSystem;
use super::following::fluents_by_name;
use super::script::spaceless;
use crate::base::{Failure, Found, Plans, Value};

/// So many initial states are listed, before the fluents that are the same in all are tried one by one.
const MOST_STARTS: usize = 100;
/// After this, a fluent that is still in doubt stays open.
const TIME: Duration = Duration::from_millis(300);

pub fn keep_chosen<D: TransitionSystem>(system: &D, found: &mut Found) -> Result<(), Failure> {
    let trajectories = match found {
        Found::Plans(plans) => vec![plans],
        Found::Situation(situation) => vec![&mut situation.trajectories],
        Found::Validation(validation) => {
            validation.trajectory.iter_mut().chain(&mut validation.counterexample).collect()
        }
        _ => Vec::new(),
    };
    trajectories.into_iter().filter(|plans| !plans.open.is_empty()).try_for_each(|plans| narrow(system, plans))
}

fn narrow<D: TransitionSystem>(system: &D, plans: &mut Plans) -> Result<(), Failure> {
    let began = Instant::now();
    let mut limit = 2;
    let mut starts = system.starts(&[], limit)?;
    if starts.len() == limit && began.elapsed() * MOST_STARTS as u32 <= 10 * TIME {
        limit = MOST_STARTS;
        starts = system.starts(&[], limit)?;
    }
    let has_all = starts.len() < limit;
    let fluents = fluents_by_name(system);
    let mut may_vary = |fluent: usize| {
        let value = starts.iter().map(|start| system.value(start, fluent)).all_equal_value();
        Ok::<_, Failure>(match value {
            Err(_) => true,
            Ok(_) if has_all => false,
            Ok(Some(Value::Boolean(value))) if began.elapsed() < TIME => {
                let other = system.starts(&[(fluent, Value::Boolean(!value))], 1)?;
                starts.extend_from_slice(&other);
                !other.is_empty()
            }
            Ok(_) => true,
        })
    };
    let mut open = Vec::new();
    for &position in &plans.open {
        if fluents.get(&spaceless(&plans.fluents[position])).map_or(Ok(true), |&fluent| may_vary(fluent))? {
            open.push(position);
        }
    }
    plans.open = open;
    Ok(())
}
