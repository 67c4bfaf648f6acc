//! Ground causal laws, the form that C+, BC, BC+, ASPMT, B, AL and PDDL all come to. Every law knows its statement.
//!
//! The histories of m steps are the stable models of these rules, with `i:` as the time:
//!
//! | For | Rule |
//! |---|---|
//! | a law without `after` | `i:F ← i:G ∧ not not i:K` |
//! | a law with `after` | `i+1:F ← i+1:G ∧ not not i+1:K ∧ i:H` |
//! | a simple fluent | `{0:c = v}` for each value |
//! | every constant | exactly one value at each time |

mod completion;
mod constant;
mod founding;
mod law;
mod loops;
mod replay;

use std::borrow::Cow;

pub use completion::{Completion, Origin};
pub use constant::{Constant, Kind};
pub use founding::Founding;
pub use law::{Head, Law, LawKind};
pub use loops::{Loops, ValueAtom};
pub use replay::{Fault, Violation};

use crate::theories::formulas::Nodes;

/// An action description: laws without a question. A language whose theory has these parts already lends them.
#[derive(Clone, Debug)]
pub struct Description<'a> {
    /// The variable of a slot is a position here.
    pub constants: Cow<'a, [Constant]>,
    pub nodes: Cow<'a, Nodes>,
    pub laws: Cow<'a, [Law]>,
}
