//! What is asked and what is answered, in terms that every language and engine shares.

mod agent_run;
pub mod costs;
mod diagram;
mod failure;
mod findings;
mod notation;
mod observer;
pub mod question;
mod request;
mod solution;
mod statistics;

pub use agent_run::{AgentRun, ExecutedAction, KnowledgeState};
pub use diagram::{Diagram, DiagramState, Transition};
pub use failure::Failure;
pub use findings::{BlockedGroup, Check, CheckVerdict, Choice, Finding, Situation, Survey, Validation};
pub use notation::Notation;
pub use observer::{Observer, Progress};
pub(crate) use question::Omission;
pub use question::{Answer, Length, Question};
pub use request::{Engine, Objective, Request, Task};
pub use solution::{
    Found, Models, Plan, Plans, QueryAnswer, RankingOutcome, RemainingGoals, Remark, Solution, Valuation, Value,
    Verdict,
};
pub use statistics::Activity;
