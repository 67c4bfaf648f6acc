//! The SMT-LIB 2 of a [`System`]. C+, ASPMT, B and B^MV all come to one.

mod propagation;
mod script;
mod transitions;

pub use script::Script;
pub(crate) use transitions::Transitions;

use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Selection, Target, note_on_preferences};
use crate::theories::formulas::System;
use crate::theories::transitions::Theory;

/// Its first variables are the theory's fluents, and the next its actions.
pub fn system_of_transitions(theory: &Theory) -> System {
    Transitions::new(theory).with_level_rankings()
}

pub fn encode_transitions(
    program: &Program,
    theory: &Theory,
    length: u32,
    selection: Selection,
) -> Result<Encoding, Refusal> {
    let system = Transitions::selected(theory, selection).with_level_rankings();
    Script::export_with_note(program, &system, length, selection, &note_on_preferences(theory, Target::Smt))
}
