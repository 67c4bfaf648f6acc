//! What the machine still needs of the heap.

use super::{ANSWER, Alternative, Machine};
use crate::prolog::collector::Marks;
use crate::prolog::heap::CONSTRAINT_CHANGE;

/// The heap grows by at least this much between two collections.
pub const LEAST_GROWTH: usize = 1 << 18;

impl Machine<'_> {
    /// Between two instructions of an impure program, with no constraint waiting to be woken.
    #[cold]
    pub(super) fn collect_garbage(&mut self) {
        let mut marks = Marks::new(self.heap.cells.len());
        let mut is_reached = vec![false; self.frames.len()];
        for mut at in self.choices.iter().map(|choice| choice.at).chain([self.at]) {
            while at.address != ANSWER && !std::mem::replace(&mut is_reached[at.frame], true) {
                let frame = self.frames[at.frame];
                marks.keep(frame.environment..frame.environment + self.database.environment_sizes[at.address]);
                at = frame.caller;
            }
        }
        for choice in &self.choices {
            match choice.alternative {
                Alternative::Clauses { arguments, .. } => marks.keep(arguments..choice.cells),
                Alternative::Integers { variable, .. } => marks.keep([variable]),
                _ => {}
            }
        }
        // The query's own frame stays to the end, so its arguments stay at the bottom.
        let moved = self.heap.compact(marks);
        for (frame, _) in self.frames.iter_mut().zip(is_reached).filter(|(_, is_reached)| *is_reached) {
            frame.environment = moved.address(frame.environment);
        }
        let old = std::mem::take(&mut self.heap.trail);
        let ends: Vec<_> = self.choices.iter().skip(1).map(|choice| choice.trail).chain([old.len()]).collect();
        for (choice, end) in self.choices.iter_mut().zip(ends) {
            let entries = &old[std::mem::replace(&mut choice.trail, self.heap.trail.len())..end];
            self.heap.trail.extend(entries.iter().filter_map(|&address| match address {
                CONSTRAINT_CHANGE => Some(address),
                _ => (address < choice.cells && moved.is_kept(address)).then(|| moved.address(address)),
            }));
            choice.cells = moved.address(choice.cells);
            if let Alternative::Clauses { arguments: address, .. } | Alternative::Integers { variable: address, .. } =
                &mut choice.alternative
            {
                *address = moved.address(*address);
            }
        }
        self.cut(self.choices.len());
        if self.choices.is_empty() {
            self.heap.effects.clauses.forget_erased();
        }
        let in_use = self.heap.cells.len() + self.heap.constraints.memory() / size_of::<usize>();
        self.next_collection = self.heap.cells.len() + in_use.max(LEAST_GROWTH);
    }
}
