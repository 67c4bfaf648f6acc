//! Which statements decide something about state 0. Whole statements are left out in turn, to see which matter.

use std::convert::Infallible;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{FluentId, Theory};
use itertools::Itertools;

use super::wording::{Cause, Citation};
use super::{Debugger, Dialect};
use crate::base::Remark;
use crate::debug::minimal;

const MOST_STATEMENTS_NAMED: usize = 10;

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    /// For an initial `value` that no one law gives. The `restricting` law is named if the value is a choice.
    pub(super) fn cause_of_unstated(&self, fluent: FluentId, value: i64, restricting: Option<Citation>) -> Cause {
        if self.theory.open_fluents().contains(&fluent) {
            return Cause::Choice(restricting);
        }
        let mut denying = self.theory.clone();
        D::deny_initially(&mut denying, fluent, value);
        Cause::Elimination(self.clashing_statements(&denying, Some(self.theory.fluents[fluent.index()].source)))
    }

    pub(super) fn initial_clash(&self) -> Vec<Remark> {
        let first =
            Remark { message: "no state satisfies the initial facts and the static laws".to_owned(), span: None };
        let statements = self.clashing_statements(self.theory, None).into_iter().take(MOST_STATEMENTS_NAMED);
        [first].into_iter().chain(statements.map(|source| self.remark(source, "this is part of the clash"))).collect()
    }

    /// A minimal set of statements that, with the `given` one, leave `theory` no initial state. None if it takes all.
    fn clashing_statements(&self, theory: &Theory, given: Option<StatementId>) -> Vec<StatementId> {
        let leaves_none = |some: &[StatementId]| {
            let is_included = |statement| Some(statement) == given || some.binary_search(&statement).is_ok();
            let (states, are_all) = theory.initial_states(&is_included, 1);
            Ok::<_, Infallible>(states.is_empty() && are_all)
        };
        let all = self.task.program.statements().map(|(id, ..)| id).collect_vec();
        let Ok(needed) = minimal(all.clone(), leaves_none);
        if needed.len() < all.len() { needed } else { Vec::new() }
    }
}
