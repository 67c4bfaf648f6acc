//! `freed-fluent`: a law of B^MV releases a fluent that it seems only to read, and no other law gives that a value.

mod advice;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::base::arithmetic::Relation;
use crate::base::source::StatementId;
use crate::languages::b::flaws::Flaw;
use crate::languages::b::vocabulary::Law;
use crate::theories::transitions::{
    ActionId, Comparison, Constraint, Dialect, DynamicLaw, Expression, FluentId, Formula, MultiValued, StaticLaw,
    Theory,
};

/// These bound the search for what settles a fluent, which runs for every action.
const LONGEST_CHAIN: usize = 2;
const MOST_EQUATIONS: usize = 4;

/// A ground law that lets the planner choose the values of some fluents.
struct Freeing<'a> {
    source: StatementId,
    consequence: &'a Constraint,
    freed: Vec<FluentId>,
    /// An action after which they are free.
    action: ActionId,
    remedy: Remedy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Remedy {
    /// An effect can read the value with `:=`, or with a time shift.
    ReadInEffect,
    /// The head of a static law can read it with `:=`.
    DeriveSubject,
    /// The static law only restricts states, which is the job of `always`.
    Always,
    /// The laws change these fluents in more than one direction, so only the user knows what was meant.
    Unknown,
    /// Two assignments read each other's new values, as in a swap without time shifts.
    Swap,
}

/// The laws that give each fluent a value.
struct Setters<'a> {
    theory: &'a Theory,
    executability: FxHashMap<ActionId, Vec<&'a [Constraint]>>,
    effects: FxHashMap<(ActionId, FluentId), Vec<&'a DynamicLaw<Constraint>>>,
    set_by_effects: FxHashSet<FluentId>,
    /// The static laws whose head is an equation with the fluent as its subject.
    definitions: FxHashMap<FluentId, Vec<&'a StaticLaw<Constraint>>>,
    /// The heads of the static laws without conditions that are equations, by each fluent that they release.
    equations: FxHashMap<FluentId, Vec<&'a Constraint>>,
    /// By an equation in `always`.
    pinned: FxHashSet<FluentId>,
}

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let Dialect::MultiValued(laws) = &theory.dialect else { return };
    if context.doubt.may_lack_any(Law::Causes) || context.doubt.may_lack_any(Law::Caused) {
        return;
    }
    // What is missing from a flawed law may be what gives the value, and a missing shift has its own message.
    let findings = || context.grounding.findings.iter();
    if findings().any(|finding| matches!(finding.flaw, Flaw::UndeclaredFluent | Flaw::UndeclaredAction)) {
        return;
    }
    let unshifted = findings().filter(|finding| matches!(finding.flaw, Flaw::MissingTimeShift(_)));
    let reported: FxHashSet<_> = unshifted.map(|finding| finding.statement).collect();

    let setters = Setters::new(theory, laws);
    let actions = theory.action_ids().collect_vec();
    let of_effects = laws.laws.dynamic.iter().filter_map(|law| setters.freed_by_effect(law));
    let of_heads = laws.laws.statics.iter().filter_map(|law| setters.freed_by_head(law, &actions));
    let freeings = of_effects.chain(of_heads).filter(|freeing| !reported.contains(&freeing.source)).collect_vec();
    let mut places = FxHashSet::default();
    for freeing in freeings {
        let diagnostic = advice::describe(context, &freeing);
        if places.insert(diagnostic.span) {
            context.report(diagnostic);
        }
    }
}

/// The fluents that a consequence is about, as opposed to those from which it computes their values.
fn subjects(consequence: &Constraint) -> Vec<FluentId> {
    let of_comparison = |Comparison { left, right, .. }: &Comparison| match (
        &left.current_fluents().into_iter().unique().collect_vec()[..],
        right,
    ) {
        (&[only], _) => vec![only],
        ([_, _, ..], &Expression::Fluent(only, 0)) => vec![only],
        (several, _) => [several, &right.current_fluents()].concat(),
    };
    match consequence {
        Formula::Atom(comparison) => of_comparison(comparison),
        Formula::Not(inner) => subjects(inner),
        Formula::All(parts) => parts.iter().flat_map(subjects).collect(),
        Formula::Any(parts) => {
            // A negated part next to others is the premise of an implication.
            let is_premise = |part: &&Constraint| matches!(part, Formula::Not(_));
            let has_conclusion = !parts.iter().all(|part| is_premise(&part));
            parts.iter().filter(|part| !(has_conclusion && is_premise(part))).flat_map(subjects).collect()
        }
    }
}

fn is_equation(consequence: &Constraint) -> bool {
    matches!(consequence, Formula::Atom(Comparison { relation: Relation::Equal, .. }))
}

/// The one fluent that an equation gives a value.
fn defined(consequence: &Constraint) -> Option<FluentId> {
    subjects(consequence).into_iter().unique().exactly_one().ok().filter(|_| is_equation(consequence))
}

impl<'a> Setters<'a> {
    fn new(theory: &'a Theory, laws: &'a MultiValued) -> Self {
        let mut effects = FxHashMap::<_, Vec<_>>::default();
        for law in &laws.laws.dynamic {
            for fluent in subjects(&law.effect).into_iter().unique() {
                effects.entry((law.action, fluent)).or_default().push(law);
            }
        }
        let mut definitions = FxHashMap::<_, Vec<_>>::default();
        for law in &laws.laws.statics {
            if let Some(fluent) = defined(&law.head) {
                definitions.entry(fluent).or_default().push(law);
            }
        }
        let mut equations = FxHashMap::<_, Vec<_>>::default();
        for law in laws.laws.statics.iter().filter(|law| law.conditions.is_empty() && is_equation(&law.head)) {
            law.head.released().into_iter().for_each(|fluent| equations.entry(fluent).or_default().push(&law.head));
        }
        let always = laws.always.iter().flat_map(|always| always.what.nested_conjuncts());
        let set_by_effects = effects.keys().map(|&(_, fluent)| fluent).collect();
        let mut executability = FxHashMap::<_, Vec<_>>::default();
        for law in &laws.laws.executability {
            executability.entry(law.action).or_default().push(&*law.conditions);
        }
        Self {
            theory,
            executability,
            effects,
            set_by_effects,
            definitions,
            equations,
            pinned: always.filter_map(defined).collect(),
        }
    }

    fn effects_on(&self, action: ActionId, fluent: FluentId) -> &[&'a DynamicLaw<Constraint>] {
        self.effects.get(&(action, fluent)).map_or(&[], Vec::as_slice)
    }

    /// Whether the fluent has one value in the states where `conditions` hold, by other laws than `consequence`.
    fn is_determined(&self, fluent: FluentId, consequence: &Constraint, conditions: &[Constraint]) -> bool {
        let definitions = self.definitions.get(&fluent).map_or(&[][..], Vec::as_slice);
        let others = || definitions.iter().filter(|law| !std::ptr::eq(&law.head, consequence));
        // Several conditional laws are taken to cover all cases, unless `consequence` is one of the cases.
        let covers_cases = definitions.len() > 1 && defined(consequence) != Some(fluent);
        covers_cases
            || others().any(|law| law.conditions.iter().all(|condition| conditions.contains(condition)))
            || self.pinned.contains(&fluent)
            || self.theory.fluents[fluent.index()].domain.hull().as_point().is_some()
    }

    /// Whether one of `effects` applies whenever their action is done and `conditions` hold.
    fn one_applies(&self, effects: &[&DynamicLaw<Constraint>], conditions: &[Constraint]) -> bool {
        let [only] = effects else { return !effects.is_empty() };
        let is_needed_anyway = |condition: &Constraint| {
            self.executability.get(&only.action).into_iter().flatten().all(|needed| needed.contains(condition))
        };
        only.conditions.iter().all(|condition| conditions.contains(condition) || is_needed_anyway(condition))
    }

    /// Whether the action gives the fluent a value, itself or through a chain of equations that are not among `used`.
    fn is_settled(&self, action: ActionId, fluent: FluentId, used: &[&Constraint]) -> bool {
        let settles = |equation: &&Constraint| {
            let mut also_released = equation.released().into_iter().filter(|&released| released != fluent);
            !used.iter().any(|&earlier| std::ptr::eq(earlier, *equation))
                && also_released.all(|released| self.is_settled(action, released, &[used, &[*equation]].concat()))
        };
        let equations = self.equations.get(&fluent).into_iter().flatten().take(MOST_EQUATIONS);
        self.one_applies(self.effects_on(action, fluent), &[])
            || used.len() <= LONGEST_CHAIN && equations.into_iter().any(settles)
    }

    /// The fluent that `law` assigns from, if another effect of the action assigns that from this one.
    fn swapped_by(&self, law: &DynamicLaw<Constraint>) -> Option<FluentId> {
        let (subject, source) = assigned_copy(&law.effect)?;
        let mut effects = self.effects_on(law.action, source).iter();
        effects.any(|reverse| assigned_copy(&reverse.effect) == Some((source, subject))).then_some(source)
    }

    fn freed_by_effect(&self, law: &'a DynamicLaw<Constraint>) -> Option<Freeing<'a>> {
        if let Some(source) = self.swapped_by(law) {
            let consequence = &law.effect;
            let freed = vec![source];
            return Some(Freeing { source: law.source, consequence, freed, action: law.action, remedy: Remedy::Swap });
        }
        let subjects = subjects(&law.effect);
        let mut freed = law.effect.released();
        freed.retain(|fluent| !subjects.contains(fluent) && !self.is_determined(*fluent, &law.effect, &[]));
        let mut remedy = Remedy::ReadInEffect;
        freed.retain(|&fluent| {
            // In `x eq y` with `y eq x`, neither gives the other a value.
            let is_circular = |sibling: &&DynamicLaw<Constraint>| {
                defined(&sibling.effect).is_some()
                    && is_equation(&law.effect)
                    && sibling.effect.released() == law.effect.released()
                    && is_plain_copy(&sibling.effect)
                    && is_plain_copy(&law.effect)
            };
            let (circular, others): (Vec<_>, Vec<_>) =
                self.effects_on(law.action, fluent).iter().copied().partition(is_circular);
            if !circular.is_empty() {
                remedy = Remedy::Unknown;
            }
            !self.one_applies(&others, &law.conditions)
        });
        let freeing = Freeing { source: law.source, consequence: &law.effect, freed, action: law.action, remedy };
        Some(freeing).filter(|freeing| !freeing.freed.is_empty())
    }

    fn freed_by_head(&self, law: &'a StaticLaw<Constraint>, actions: &[ActionId]) -> Option<Freeing<'a>> {
        let subjects = subjects(&law.head);
        let mut released = law.head.released();
        // An equation leaves no choice for one fluent.
        let fewest = if is_equation(&law.head) { 2 } else { 1 };
        if released.len() < fewest || !law.conditions.is_empty() && released.len() == 1 {
            return None;
        }
        released.retain(|&fluent| !self.is_determined(fluent, &law.head, &law.conditions));
        let only_restricts = law.conditions.is_empty() && !has_equation(&law.head);
        let is_only_read = |fluent: &FluentId| match defined(&law.head) {
            _ if only_restricts => self.set_by_effects.contains(fluent),
            Some(subject) => *fluent != subject,
            None => is_equation(&law.head) || !subjects.contains(fluent),
        };
        if released.len() < fewest || !released.iter().any(is_only_read) {
            return None;
        }
        let remedy = match defined(&law.head) {
            _ if only_restricts && law.head.released().iter().all(|fluent| self.set_by_effects.contains(fluent)) => {
                Remedy::Always
            }
            Some(subject) if !self.set_by_effects.contains(&subject) => Remedy::DeriveSubject,
            _ => Remedy::Unknown,
        };
        actions.iter().find_map(|&action| {
            let is_loose = |fluent: &FluentId| !self.is_settled(action, *fluent, &[&law.head]);
            let loose = released.iter().copied().filter(is_loose).collect_vec();
            let freed = loose.iter().copied().filter(is_only_read).collect_vec();
            let freeing = Freeing { source: law.source, consequence: &law.head, freed, action, remedy };
            (loose.len() >= fewest && !freeing.freed.is_empty()).then_some(freeing)
        })
    }
}

/// The two fluents of `f := g`, without time shifts.
fn assigned_copy(consequence: &Constraint) -> Option<(FluentId, FluentId)> {
    match *consequence {
        Formula::Atom(Comparison {
            left: Expression::Fluent(subject, 0),
            right: Expression::Fluent(source, 0),
            releases_only_left: true,
            ..
        }) if subject != source => Some((subject, source)),
        _ => None,
    }
}

fn has_equation(consequence: &Constraint) -> bool {
    let mut has_equation = false;
    consequence.for_each_atom(&mut |comparison| has_equation |= comparison.relation == Relation::Equal);
    has_equation
}

/// Whether it has one fluent on either side, and nothing else.
fn is_plain_copy(consequence: &Constraint) -> bool {
    matches!(consequence, Formula::Atom(Comparison { left: Expression::Fluent(..), right: Expression::Fluent(..), .. }))
}
