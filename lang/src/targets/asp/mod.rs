//! Theories as answer set programs. The planner solves the rules that the user is shown, under one [`Horizon`] or another.

mod boolean;
mod defaults;
mod multivalued;
mod names;
mod writer;

pub use names::{Names, is_identifier, write_term};

use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target, note_on_preferences};
use crate::theories::transitions::{Dialect, Theory};
use writer::{Part, Writer};

/// The plans that a program's answer sets are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Horizon {
    Exactly(u32),
    /// The optimal answer sets are the shortest plans.
    AtMost(u32),
    /// For solving one length after another, in the parts `base`, `step(t)` and `check(t)`.
    Incremental,
}

impl Horizon {
    const DEFAULT_BOUND: u32 = 30;

    pub fn of(scope: &Scope) -> Self {
        match scope.length {
            Some(length) => Self::Exactly(length),
            None if scope.incremental => Self::Incremental,
            None => Self::AtMost(scope.max_length.unwrap_or(Self::DEFAULT_BOUND)),
        }
    }

    /// A comment on how a program with this horizon differs from what the planner solves.
    pub(crate) fn relation_to_engine(self) -> &'static str {
        match self {
            Self::Exactly(_) => "% This is the program that actlang's engine `asp` solves for this length.\n",
            Self::AtMost(_) => {
                "% actlang's engine `asp` solves these rules for one length after another, with no #minimize, and has no\n\
                 % bound unless you give one. `translate --incremental` or `--length N` prints its program.\n"
            }
            Self::Incremental => "% This is the program that actlang's engine `asp` solves for a shortest plan.\n",
        }
    }
}

pub fn encode(program: &Program, theory: &Theory, horizon: Horizon, selection: Selection) -> Result<Encoding, Refusal> {
    let names = theory.asp_names.get(|| Names::new(theory));
    let mut writer = Writer::new(program, names, horizon, selection);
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
    writer.note = note_on_preferences(theory, Target::Asp);
    match &theory.dialect {
        Dialect::Boolean(boolean) if program.language.laws_are_prioritized_defaults() => {
            defaults::encode(&mut writer, theory, boolean)
        }
        Dialect::Boolean(boolean) => boolean::encode(&mut writer, theory, boolean),
        Dialect::MultiValued(multivalued) => multivalued::encode(&mut writer, theory, multivalued)?,
    }
    Ok(writer.finish())
}
