//! How far all the workers of a job have come.

use actlang_lang::wording::{count, grouped_signed};
use actlang_planner::Progress;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Status {
    /// Nothing while the theory is being grounded.
    pub progress: Option<Progress>,
    /// The length of the best plan so far, and its cost if that is what counts.
    pub upper_bound: Option<(usize, Option<i64>)>,
    /// The searches that run, and the heuristics that a limit has switched off.
    pub remarks: Vec<String>,
}

impl Status {
    pub fn lower_bound(&self) -> u32 {
        self.progress.map_or(0, |progress| progress.lower_bound)
    }

    pub fn add(&mut self, Progress { lower_bound, states }: Progress) {
        let known = self.progress.unwrap_or_default();
        self.progress =
            Some(Progress { lower_bound: lower_bound.max(known.lower_bound), states: states.max(known.states) });
    }

    /// `sought` is a noun, such as "plan".
    pub fn ruled_out(&self, sought: &str) -> Option<String> {
        match self.progress {
            None => Some("the laws were still being expanded".to_owned()),
            Some(Progress { lower_bound: 0, .. }) => None,
            Some(Progress { lower_bound, .. }) => {
                Some(format!("no {sought} has fewer than {}", count(lower_bound as usize, "step")))
            }
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some(Progress { lower_bound, states }) = self.progress else {
            return formatter.write_str("expanding the laws");
        };
        match self.upper_bound {
            Some((_, Some(cost))) => write!(formatter, "found a plan of cost {}, ", grouped_signed(cost))?,
            Some((steps, None)) => write!(formatter, "found a plan of {}, ", count(steps, "step"))?,
            None => {}
        }
        match lower_bound {
            _ if matches!(self.upper_bound, Some((_, Some(_)))) => formatter.write_str("looking for a cheaper one")?,
            0 => formatter.write_str("searching")?,
            _ => write!(formatter, "trying {}", count(lower_bound as usize, "step"))?,
        }
        if states > 0 {
            write!(formatter, ", {} seen", count(states, "state"))?;
        }
        if self.remarks.is_empty() { Ok(()) } else { write!(formatter, " ({})", self.remarks.join("; ")) }
    }
}
