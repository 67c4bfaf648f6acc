//! Why an executable action of B^MV has no successor.

use std::convert::Infallible;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{ActionId, Constraint, FluentId};
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::{MultiValuedDebugger, heads, released};
use crate::base::Remark;
use crate::debug::{Run, minimal};
use crate::languages::transitions::debug::lawbook::Law;
use crate::languages::transitions::debug::wording::{Citation, MOST_OBSTACLES};

/// What a successor must satisfy.
#[derive(Clone, Copy)]
enum Demand<'l> {
    /// A dynamic law that fires.
    Effect(&'l Law<'l, Constraint>),
    /// All instances of a static law, of an `always` or of a timed constraint.
    Statement(StatementId),
}

impl MultiValuedDebugger<'_> {
    /// A minimal set of effects, static laws and constraints that no successor satisfies.
    pub(super) fn clash(&self, run: &Run<Self>, action: ActionId) -> Vec<Remark> {
        let laws = self.dialect.multivalued;
        let effects = self.laws.effects(&run.states, action);
        let timed = laws.timed.iter().filter(|timed| timed.what.0 as usize == run.states.len());
        let statements = (self.laws.statics.iter().map(|law| law.source))
            .chain(laws.always.iter().map(|always| always.source))
            .chain(timed.map(|timed| timed.source));
        let all = effects
            .iter()
            .map(|&law| Demand::Effect(law))
            .chain(statements.unique().map(Demand::Statement))
            .collect_vec();

        // A law that is left out must not hold its fluents still, or it would seem to clash by its absence.
        let by_effects = released(&heads(&effects));
        let by_any_law = [by_effects.clone(), released(&heads(&self.laws.statics.iter().collect_vec()))].concat();
        let free = if self.is_clash(run, &all, &by_any_law) { by_any_law } else { by_effects };
        let Ok(clash) = minimal(all, |some| Ok::<_, Infallible>(self.is_clash(run, some, &free)));
        clash.iter().take(MOST_OBSTACLES).map(|&demand| self.word_demand(run, demand, clash.len() == 1)).collect()
    }

    /// The `free` fluents may change without a law. Those that the effects release are among them.
    fn is_clash(&self, run: &Run<Self>, demands: &[Demand], free: &[FluentId]) -> bool {
        let is_included =
            |source| demands.iter().any(|demand| matches!(*demand, Demand::Statement(included) if included == source));
        let effects =
            demands.iter().filter_map(|demand| if let Demand::Effect(law) = demand { law.head } else { None });
        !self.dialect.has_successor(&is_included, &run.states, &effects.collect_vec(), free)
    }

    fn word_demand(&self, run: &Run<Self>, demand: Demand, is_alone: bool) -> Remark {
        let law = match demand {
            Demand::Effect(law) => law,
            Demand::Statement(source) => {
                let text = self.task.program.text(self.task.program.head_span(source)).split_whitespace().join(" ");
                return self.remark(source, format!("the next state would break `{}`", abridged(&text)));
            }
        };
        let effect = law.head.expect("a dynamic law has an effect");
        let mut remark = self.consequence(&Citation::of(law, self.spelling));
        remark.message += &format!(", from a state where {}", self.values(&effect.fluents(), run.last()));
        if is_alone {
            let domains =
                effect.released().into_iter().map(|fluent| self.theory.fluents[fluent.index()].domain.to_string());
            remark.message += &format!("; no value in {} fits", abridged(&domains.unique().join(" or ")));
        }
        remark
    }
}
