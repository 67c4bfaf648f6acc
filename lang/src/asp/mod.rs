//! Theories as answer set programs. The planner solves exactly what is shown to the user.

mod boolean;
mod multivalued;
mod names;
mod writer;

pub use names::Names;

use crate::encoding::{Encoding, Refusal, Selection};
use crate::program::Program;
use crate::theory::{Dialect, Theory};
use writer::{Part, Writer};

/// With a `length`, a program whose answer sets are the trajectories of that length. Without, one
/// for clingo's incremental mode, with the parts `base`, `step(t)` and `check(t)`.
pub fn encode(
    program: &Program,
    theory: &Theory,
    length: Option<u32>,
    selection: Selection,
) -> Result<Encoding, Refusal> {
    let names = Names::new(theory);
    let mut writer = Writer::new(program, &names, length, selection);
    for (action, name) in theory.actions.iter().zip(&names.actions) {
        if writer.begin(action.source) {
            writer.fact(format!("action({name})"));
        }
    }
    writer.section(
        Part::Step,
        "One action at each step.",
        &["1 { occ(A,$p) : action(A) } 1.", ":- occ(A,$p), not possible(A,$p)."],
    );
    match &theory.dialect {
        Dialect::Boolean(boolean) => boolean::encode(&mut writer, theory, boolean),
        Dialect::MultiValued(multivalued) => multivalued::encode(&mut writer, theory, multivalued)?,
    }
    Ok(writer.finish())
}
