//! What the encodings of a theory that asks for a cheapest plan have in common.

use super::encoding::{Encoding, Refusal, Selection, Target};
use crate::theories::transitions::Theory;

/// The cost of each action, for a tool that minimises their sum.
pub fn costs_to_minimise(theory: &Theory) -> Result<Vec<u32>, Refusal> {
    theory.costs_to_minimise().map_err(|fault| Refusal::at(fault.source, fault.what))
}

/// Starts the encoding with a line which says that its solutions may cost anything.
pub fn noting_unminimised_cost(mut encoding: Encoding, target: Target, selection: Selection) -> Encoding {
    if selection.statement.is_none() {
        let note = "The files ask for a cheapest plan, but this encoding does not minimise the cost.";
        encoding.text.insert_str(0, &format!("{} {note}\n", target.comment()));
        encoding.mappings.iter_mut().for_each(|(_, lines)| *lines = lines.start + 1..lines.end + 1);
    }
    encoding
}
