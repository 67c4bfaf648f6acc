//! What SMT and CLP(FD) share: both write a theory as a [`System`] of constraints.

pub mod transitions;

use rustc_hash::FxHashMap;

use super::encoding::{Lines, Selection, Target};
use crate::syntax::Program;
use crate::theories::formulas::{Assertion, System};

/// Has `write` add each selected assertion. In a whole encoding, a comment cites each statement first.
pub fn list_assertions(
    system: &System,
    program: &Program,
    selection: Selection,
    target: Target,
    lines: &mut Lines,
    mut write: impl FnMut(&Assertion, &mut Lines),
) {
    let is_whole = selection.statement.is_none();
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    let mut previous = None;
    for assertion in system.assertions.iter().filter(|assertion| is_whole || assertion.source == selection.statement) {
        let count = counts.entry(assertion.source).or_default();
        *count += 1;
        if selection.instances.is_some_and(|most| *count > most) {
            continue;
        }
        if is_whole && previous.replace(assertion.source) != Some(assertion.source) {
            let title =
                assertion.source.map_or("What all laws say together.".into(), |source| program.citation(source));
            lines.push(None, "\n");
            lines.push(assertion.source, &format!("{} {title}\n", target.comment()));
        }
        write(assertion, lines);
    }
}
