//! B and B^MV in SMT-LIB 2.

use super::Script;
use crate::syntax::Program;
use crate::targets::constraints::transitions::Transitions;
use crate::targets::encoding::{Encoding, Refusal, Selection, Target};
use crate::targets::preferences::note_on_preferences;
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
