//! Copies of a description in which a statement asks for less.

use std::time::Instant;

use actlang_lang::StatementId;
use actlang_lang::theories::causal::{Description, Founding, Head, Law};
use actlang_lang::theories::formulas::{Life, Node, NodeId};
use itertools::Itertools;

use super::Debugger;
use crate::debug::{Waived, Waiver, predicate, steps_of_some_plan};
use crate::languages::cplus::conditions::StepwiseQuery;
use crate::spaces::causal::{CausalSpace, without_inapplicable_laws};

/// What the instances of one written condition have in common.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Shape<'a> {
    /// Those of its fluents.
    predicates: Vec<&'a str>,
    is_negative: bool,
}

impl Debugger<'_> {
    /// One for each law that forbids something for the sake of a fluent, and for each condition on fluents of another law.
    pub(super) fn waivers_of_laws(&self) -> Vec<Waiver<'_>> {
        let conditions = self.theory.laws.iter().filter(|law| !self.is_implicit(law)).flat_map(|law| {
            let shaped =
                self.lawbook.premises(law).into_iter().filter_map(|premise| Some((self.shape(premise)?, premise)));
            shaped
                .map(move |(shape, premise)| ((law.source, (law.head != Head::False).then_some(shape)), (law, premise)))
        });
        let written = conditions.into_group_map().into_iter().sorted_by(|(one, _), (other, _)| one.cmp(other));
        let waivers = written.map(|((source, shape), instances)| {
            let texts = instances.iter().map(|&(law, premise)| {
                let now = if self.theory.nodes.conjuncts(&law.after).contains(&premise) { -1 } else { law.kind.time() };
                self.theory.text_in(&self.theory.nodes, premise, now)
            });
            let shapes = instances.iter().filter_map(|&(_, premise)| self.shape(premise));
            Waiver {
                span: self.task.program.head_span(source),
                waived: if shape.is_some() { Waived::of(texts) } else { Waived::Law },
                predicates: shapes.flat_map(|shape| shape.predicates).unique().map(str::to_owned).collect(),
                steps_of_plan: Box::new(move |deadline| {
                    self.steps_of_plan(self.without(source, shape.as_ref()), deadline)
                }),
            }
        });
        waivers.collect()
    }

    /// Nothing if it is about no fluent.
    fn shape(&self, premise: NodeId) -> Option<Shape<'_>> {
        let constants = self.theory.nodes.slots(premise).into_iter().map(|slot| &self.theory.constants[slot.variable]);
        let fluents = constants.filter(|constant| constant.kind.life() == Life::State);
        let predicates = fluents.map(|fluent| predicate(&fluent.name)).sorted().dedup().collect_vec();
        let is_negative = match self.theory.nodes[premise] {
            Node::Is(slot, 0) => self.theory.constants[slot.variable].domain.is_boolean(),
            ref node => matches!(node, Node::Not(_)),
        };
        (!predicates.is_empty()).then_some(Shape { predicates, is_negative })
    }

    /// Without the conditions of this `shape` in a statement, or with no shape, without what the statement forbids.
    fn without(&self, source: StatementId, shape: Option<&Shape>) -> Description<'_> {
        let mut description = self.theory.description();
        let (laws, nodes) = (description.laws.to_mut(), description.nodes.to_mut());
        if shape.is_none() {
            laws.retain(|law| law.source != source || law.head != Head::False);
        }
        for law in laws.iter_mut().filter(|law| law.source == source && law.head != Head::False && shape.is_some()) {
            let premises = self.lawbook.premises(law);
            let is_kept = |part: &NodeId| !premises.contains(part) || self.shape(*part).as_ref() != shape;
            let [after, derived, condition] =
                law.body().map(|part| nodes.all(self.theory.nodes.conjuncts(&part).iter().copied().filter(is_kept)));
            *law = Law { after, derived, condition, ..*law };
        }
        description
    }

    fn steps_of_plan(&self, description: Description, deadline: Instant) -> Option<usize> {
        let description = without_inapplicable_laws(description);
        let mut completion = description.completion(Founding::Definitions).system;
        let query = self.theory.query(self.task.request.query.as_deref()).ok()?;
        let StepwiseQuery { conditions, left_out: None } =
            StepwiseQuery::new(self.task, query, self.lengths.shortest, &mut completion.nodes).ok()?
        else {
            return None;
        };
        steps_of_some_plan(CausalSpace::new(&description, completion, conditions).ok()?, deadline)
    }
}
