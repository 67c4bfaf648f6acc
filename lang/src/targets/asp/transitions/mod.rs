//! B, B with defaults, B^MV and AL as answer set programs.

mod boolean;
mod classical;
mod costs;
mod goals;
mod multivalued;
mod names;
mod with_defaults;
mod writer;

pub use names::Names;

use super::Horizon;
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Selection, Target};
use crate::targets::preferences::note_on_preferences;
use crate::theories::transitions::{Dialect, Theory};
use writer::{Part, Writer};

pub fn encode(program: &Program, theory: &Theory, horizon: Horizon, selection: Selection) -> Result<Encoding, Refusal> {
    let names = theory.memo.get(|| Names::new(theory));
    let mut writer = Writer::new(program, &names, horizon, selection);
    for (action, name) in theory.actions.iter().zip(&names.actions) {
        if writer.begin(action.source) {
            writer.fact(format!("action({name})"));
        }
    }
    if theory.minimize_cost.is_some() && matches!(horizon, Horizon::AtMost(_)) {
        costs::minimise(&mut writer, theory)?;
    }
    writer.note = note_on_preferences(theory, Target::Asp);
    if let Dialect::Boolean(boolean) = &theory.dialect
        && program.language.is_encoded_with_classical_negation()
    {
        classical::encode(&mut writer, theory, boolean);
        return Ok(writer.finish());
    }
    writer.section(
        Part::Step,
        "One action at each step.",
        &["1 { occ(A,$p) : action(A) } 1.", ":- occ(A,$p), not possible(A,$p)."],
    );
    match &theory.dialect {
        Dialect::Boolean(boolean) if program.language.laws_are_prioritized_defaults() => {
            with_defaults::encode(&mut writer, theory, boolean)
        }
        Dialect::Boolean(boolean) => boolean::encode(&mut writer, theory, boolean),
        Dialect::MultiValued(multivalued) => multivalued::encode(&mut writer, theory, multivalued)?,
    }
    Ok(writer.finish())
}
