//! Why a fluent has its value.

use actlang_lang::StatementId;

use super::Citation;
use crate::base::Remark;
use crate::debug::explainer::Reason;
use crate::debug::{Run, by_inertia};
use crate::languages::transitions::debug::lawbook::Kind;
use crate::languages::transitions::debug::{Debugger, Dialect};
use crate::languages::transitions::value_of;

const MOST_STATEMENTS_NAMED: usize = 4;

/// Why a fluent has its value in a state where inertia does not give it.
pub enum Cause {
    /// This initial fact, dynamic law or static law gives just that value.
    Law(Citation),
    Default(StatementId),
    /// Other values fit too. The law is one that releases the fluent or restricts it.
    Choice(Option<Citation>),
    /// No one law gives the value, but these statements together leave no other.
    Elimination(Vec<StatementId>),
}

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    pub fn word_reason(&self, run: &Run<Self>, &Reason { asked, since, ref cause }: &Reason<Cause>) -> Vec<Remark> {
        let item = &self.fluents[asked.fluent];
        let fact = format!("`{}` is {}", item.name, value_of(self.theory, run.states[asked.state][asked.fluent]));
        let when = if since == 0 { "initially".to_owned() } else { format!("after step {since}") };
        let states_just_that = |law: &Citation| {
            law.kind == Kind::InitialFact && law.head.as_ref().is_some_and(|head| head.fluents.len() == 1)
        };
        let mut remarks = Vec::new();
        if since < asked.state {
            remarks.push(Remark::at(item.span, by_inertia(&fact, since, asked.state)));
        }
        remarks.push(match cause {
            Cause::Law(law) if states_just_that(law) => {
                self.remark(law.source, format!("{fact} initially, as stated here"))
            }
            Cause::Law(law) => self.remark(law.source, format!("{fact} {when}: {}", self.what_it_says(law))),
            Cause::Default(source) if self.theory.fluents[asked.fluent].is_defined => {
                self.remark(*source, format!("{fact} {when}: it is a defined fluent, and no law derives it"))
            }
            Cause::Default(source) => {
                self.remark(*source, format!("{fact} {when} by default: no law gives it another value"))
            }
            Cause::Choice(None) => {
                Remark::at(item.span, format!("{fact} initially by choice: the initial facts do not state it"))
            }
            Cause::Choice(Some(law)) => {
                let how = if since == 0 { " by choice" } else { ", in one of several outcomes" };
                let says = self.what_it_says(law);
                self.remark(law.source, format!("{fact} {when}{how}: {says}, which allows other values too"))
            }
            Cause::Elimination(_) => Remark::at(item.span, format!("{fact} {when}, as no other value fits the laws")),
        });
        if let Cause::Elimination(statements) = cause {
            let named = statements.iter().take(MOST_STATEMENTS_NAMED);
            remarks.extend(named.map(|&source| self.remark(source, "this is one of those laws")));
        }
        remarks
    }
}
