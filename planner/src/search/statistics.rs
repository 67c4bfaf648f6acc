//! Keeps the statistics of one question.

use std::time::Instant;

use crate::base::{Activity, Observer};

#[derive(Default)]
pub struct Statistics(Vec<Activity>);

impl Statistics {
    pub fn entry(&mut self, name: &str) -> &mut Activity {
        let position = self.0.iter().position(|activity| activity.name == name).unwrap_or_else(|| {
            self.0.push(Activity { name: name.to_owned(), ..Activity::default() });
            self.0.len() - 1
        });
        &mut self.0[position]
    }

    /// Adds the time since `start`, and replaces the counts.
    pub fn record(&mut self, name: &str, start: Instant, counts: &[(&str, u64)]) {
        let entry = self.entry(name);
        entry.seconds += start.elapsed().as_secs_f64();
        entry.counts = counts.iter().map(|&(what, count)| (what.to_owned(), count)).collect();
    }

    pub fn switch_off(&mut self, name: &str, limit: String) {
        let entry = self.entry(name);
        (entry.is_running, entry.limit) = (false, Some(limit));
    }

    pub fn publish(&self, observer: &mut dyn Observer) {
        observer.activities(&self.0);
    }

    pub fn close(&mut self, observer: &mut dyn Observer) {
        self.0.iter_mut().for_each(|activity| activity.is_running = false);
        self.publish(observer);
    }
}
