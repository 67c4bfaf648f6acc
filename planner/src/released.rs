//! The paths of earlier releases, which must go on compiling, and the fields that are filled only for their sake.

use crate::base::{Found, Solution};
#[doc(hidden)]
pub use crate::languages::transitions;

/// Copies the typed details of a solution into the `extra` maps, where earlier releases had them.
pub(crate) fn with_extra(mut solution: Solution) -> Solution {
    if let Some(ranking) = solution.ranking {
        solution.extra.insert("preferred".into(), ranking.is_preferred.into());
        solution.extra.insert("bound".into(), ranking.bound.into());
    }
    if let Found::Queries(answers) = &mut solution.found {
        for answer in answers {
            if let Some(step) = answer.failing_step {
                answer.extra.insert("step".into(), step.into());
            }
            if let serde_json::Value::Object(fields) = serde_json::json!(answer.run) {
                answer.extra.extend(fields);
            }
        }
    }
    solution
}
