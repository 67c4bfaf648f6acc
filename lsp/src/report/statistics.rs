//! What each engine of a job has spent its time on.

use actlang_lang::wording::grouped;
use actlang_planner::{Activity, Engine};
use itertools::Itertools;

#[derive(Clone, Debug)]
pub struct EngineStatistics {
    pub engine: Engine,
    /// Since it began, which is after the laws were expanded.
    pub seconds: f64,
    pub activities: Vec<Activity>,
}

pub fn lines(engines: &[EngineStatistics]) -> Vec<String> {
    let names = engines.iter().flat_map(|engine| &engine.activities).map(|activity| activity.name.len());
    let width = names.max().unwrap_or(0);
    let line = |activity: &Activity| {
        let counts = activity.counts.iter().map(|(what, count)| format!("{what}: {}", grouped(*count as usize)));
        let details = counts.chain(activity.limit.iter().map(|limit| format!("switched off, as {limit}"))).join(", ");
        format!("  {:width$}  {:.3} s  {details}", activity.name, activity.seconds).trim_end().to_owned()
    };
    let of_engine = |EngineStatistics { engine, seconds, activities }: &EngineStatistics| {
        let heading = format!("The engine `{}` ran for {seconds:.3} s", engine.name());
        [String::new(), heading].into_iter().chain(activities.iter().map(line)).collect_vec()
    };
    engines.iter().flat_map(of_engine).collect()
}
