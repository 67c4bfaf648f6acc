//! `no-goal`.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::clauses::words;
use crate::syntax::Program;
use crate::theories::functional::{Theory, When};

pub fn check(program: &Program, theory: &Theory) -> Option<Diagnostic> {
    let initial = theory.rules.iter().rfind(|rule| rule.when == When::Initially)?;
    let has_goal = program.statements().any(|(id, ..)| words(program.text(program.span(id))).next() == Some("goal"));
    let message = "there is an initial state but no `goal`, so the empty plan is an answer";
    (!has_goal).then(|| Diagnostic::new(Code::NoGoal, program.span(initial.statement), message))
}
