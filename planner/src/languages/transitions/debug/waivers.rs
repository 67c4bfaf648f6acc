//! Copies of a theory of B or B^MV in which a statement asks for less.

use std::time::Instant;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{self, Laws, Theory};
use itertools::Itertools;

use super::lawbook::{Condition, Shape};
use super::{Debugger, Dialect};
use crate::debug::{Waived, Waiver, predicate, steps_of_some_plan};
use crate::spaces::ActionCosts;
use crate::spaces::boolean::BooleanSpace;
use crate::spaces::multivalued::MultiValuedSpace;

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    /// One for each `impossible` law, and for each condition of another law.
    pub(super) fn waivers_of_laws(&self) -> Vec<Waiver<'_>> {
        let (theory, laws) = (self.theory, &self.laws);
        let predicates = |conditions: &[&D::Condition]| {
            let fluents = conditions.iter().flat_map(|condition| condition.fluents_read());
            fluents.map(|fluent| predicate(&self.fluents[fluent.index()].name)).unique().map(str::to_owned).collect()
        };
        let waiver = |((source, shape), conditions): ((StatementId, Option<Shape<'a>>), Vec<&D::Condition>)| Waiver {
            span: self.task.program.head_span(source),
            waived: match shape {
                Some(_) => Waived::of(conditions.iter().map(|condition| condition.text(self.spelling))),
                None => Waived::Law,
            },
            predicates: predicates(&conditions),
            steps_of_plan: Box::new(move |deadline| steps_of_plan(&without(theory, source, shape.as_ref()), deadline)),
        };
        let conditional = laws.executability.iter().chain(&laws.dynamic).flatten().chain(&laws.statics);
        let conditions = conditional.flat_map(|law| {
            law.conditions.iter().map(|condition| ((law.source, Some(condition.shape(theory))), condition))
        });
        let prohibitions = laws.impossibility.iter().flatten();
        let prohibitions = prohibitions.flat_map(|law| law.conditions.iter().map(|part| ((law.source, None), part)));
        let written = conditions.chain(prohibitions).into_group_map();
        written.into_iter().sorted_by(|(one, _), (other, _)| one.cmp(other)).map(waiver).collect()
    }
}

/// Without the conditions of this `shape` in a statement, or with no shape, without that `impossible` law.
fn without(theory: &Theory, source: StatementId, shape: Option<&Shape>) -> Theory {
    fn waive<C: Condition + Clone>(laws: &mut Laws<C>, source: StatementId, is_waived: impl Fn(&C) -> bool) {
        laws.impossibility.retain(|law| law.source != source);
        let all = (laws.executability.iter_mut().map(|law| (law.source, &mut law.conditions)))
            .chain(laws.dynamic.iter_mut().map(|law| (law.source, &mut law.conditions)))
            .chain(laws.statics.iter_mut().map(|law| (law.source, &mut law.conditions)));
        for (_, conditions) in all.filter(|&(statement, _)| statement == source) {
            *conditions = conditions.iter().filter(|condition| !is_waived(condition)).cloned().collect();
        }
    }
    let mut copy = theory.clone();
    match &mut copy.dialect {
        transitions::Dialect::Boolean(copy) => waive(&mut copy.laws, source, |part| Some(&part.shape(theory)) == shape),
        transitions::Dialect::MultiValued(copy) => {
            waive(&mut copy.laws, source, |part| Some(&part.shape(theory)) == shape)
        }
    }
    copy
}

fn steps_of_plan(theory: &Theory, deadline: Instant) -> Option<usize> {
    let costs = &ActionCosts::unit(theory);
    match &theory.dialect {
        transitions::Dialect::Boolean(laws) => steps_of_some_plan(BooleanSpace::new(theory, laws, costs), deadline),
        transitions::Dialect::MultiValued(laws) => {
            steps_of_some_plan(MultiValuedSpace::new(theory, laws, costs), deadline)
        }
    }
}
