//! What a program calls the fluents and actions of a theory, and its own parameters.

use crate::targets::asp::terms::write_noting_constants;
use crate::theories::transitions::{Literal, Theory};

/// Written as clingo prints them.
#[derive(Debug)]
pub struct Names {
    pub fluents: Vec<String>,
    pub actions: Vec<String>,
    /// The parameter of the incremental parts.
    pub time: String,
    /// The constant that bounds the length.
    pub bound: String,
}

/// How a program says that the fluent `f` is false.
#[derive(Clone, Copy)]
pub(super) enum Negation {
    /// `not holds(f,T)`
    Default,
    /// `holds(neg(f),T)`
    Term,
    /// `-holds(f,T)`
    Classical,
}

impl Names {
    pub fn new(theory: &Theory) -> Self {
        let mut time = "t".to_owned();
        let mut bound = "max_length".to_owned();
        // clingo would replace a user's constant of the same name.
        let mut avoid = |constant: &str| {
            for parameter in [&mut time, &mut bound] {
                if parameter == constant {
                    parameter.push('\'');
                }
            }
        };
        let mut write = |term| write_noting_constants(&theory.terms, term, &mut avoid);
        let fluents = theory.fluents.iter().map(|fluent| write(fluent.term)).collect();
        let actions = theory.actions.iter().map(|action| write(action.term)).collect();
        Self { fluents, actions, time, bound }
    }

    pub(super) fn holds(&self, literal: Literal, time: &str, negation: Negation) -> String {
        let name = &self.fluents[literal.fluent().index()];
        match negation {
            _ if literal.value() => format!("holds({name},{time})"),
            Negation::Default => format!("not holds({name},{time})"),
            Negation::Term => format!("holds(neg({name}),{time})"),
            Negation::Classical => format!("-holds({name},{time})"),
        }
    }
}
