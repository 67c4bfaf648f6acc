//! Constraints over variables that change with time, and their SMT-LIB 2. C+, ASPMT, B and B^MV all come to a [`System`].

mod evaluation;
mod nodes;
mod propagation;
mod script;
mod system;
mod transitions;
mod value;

pub use evaluation::{Evaluation, Reading, Valuation};
pub use nodes::{Node, NodeId, Nodes, Operation, Slot};
pub use script::Script;
pub use system::{Assertion, Life, System, Variable, When};
pub(crate) use transitions::Transitions;
pub use value::{Domain, Number, Value, approximately};

use crate::encoding::{Encoding, Refusal, Selection, Target, note_on_preferences};
use crate::program::Program;
use crate::theory::Theory;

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
