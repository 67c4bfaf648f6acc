//! Plans for ground theories, by a search over states or by clingo.
//!
//! Nothing here stops by itself on a hard problem, and clingo can abort: callers that need limits
//! run this in a process of its own.

mod asp;
mod provenance;
mod replay;
mod search;

use actlang_lang::Program;
use actlang_lang::encoding::Refusal;
use actlang_lang::theory::{Theory, Trajectory};
use serde::{Deserialize, Serialize};

pub use provenance::laws_of_step;
pub use replay::{Violation, replay};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Search,
    Asp,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Asp => "asp",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Length {
    /// States may repeat.
    Exactly(u32),
    /// The shortest, up to a bound if one is given.
    Shortest(Option<u32>),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Question {
    pub length: Length,
    /// How many trajectories are wanted, at most.
    pub limit: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Distinct, of one length, and at least one.
    Plans(Vec<Trajectory>),
    /// There is no plan of any length.
    Unsolvable,
    NoneWithinBound,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("clingo failed: {0}")]
    Clingo(String),
    #[error("internal error: the plan that was found does not follow the laws ({0}); please report this")]
    Replay(#[from] Violation),
}

/// How far an engine has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    /// No plan is shorter than this.
    pub lower_bound: u32,
    pub states: usize,
}

/// Every plan in the answer has been replayed against the definition of its language.
pub fn plan(
    program: &Program,
    theory: &Theory,
    engine: Engine,
    question: Question,
    progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Failure> {
    let answer = match engine {
        Engine::Search => search::plan(theory, question, progress)?,
        Engine::Asp => asp::plan(program, theory, question, progress)?,
    };
    if let Answer::Plans(plans) = &answer {
        plans.iter().try_for_each(|plan| replay(theory, plan))?;
    }
    Ok(answer)
}
