//! What an engine tells while it works.

use serde::{Deserialize, Serialize};

use super::{Activity, Plans, Remark};

/// How far an engine has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    /// No plan is shorter than this.
    pub lower_bound: u32,
    pub states: usize,
}

/// Hears from an engine while it works.
pub trait Observer {
    fn progress(&mut self, _: Progress) {}

    /// What has run so far. Each call replaces the last.
    fn activities(&mut self, _: &[Activity]) {}

    /// A plan that may not be the best, and is better than those before it.
    fn provisional(&mut self, _: &dyn Fn() -> Plans) {}

    /// Why there is no plan, as far as is known. Each call replaces the last.
    fn reasons(&mut self, _: &[Remark]) {}

    /// What another engine has proved: no plan is shorter than this.
    fn lower_bound(&self) -> u32 {
        0
    }

    /// A solver has started as this process, whose memory now counts too.
    fn started(&mut self, _process: u32) {}
}

impl Observer for () {}
