//! Why a condition never holds: what would cause it, what that needs, and so on.

use std::cell::RefCell;
use std::convert::Infallible;

use actlang_lang::StatementId;
use actlang_lang::theory::{Expression, FluentId, Literal};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::condition::{Condition, Law};
use super::{Debugger, derivation, states};
use crate::base::Remark;
use crate::debug::{Exploration, Run, TransitionSystem, minimal};

const MOST_REMARKS: usize = 16;
const MOST_WAYS: usize = 3;
const MOST_INSTANCES: usize = 200;
const MOST_VALUES_LISTED: usize = 12;

/// What is known of the states that can be reached.
enum Reach<'a> {
    /// The end of the way to each.
    Runs(Vec<Run<Debugger<'a>>>),
    /// The initial states, if they are few, and the heads of the laws that may fire if nothing is ever undone.
    Relaxed(Option<Vec<super::State>>, FxHashSet<(FluentId, bool)>),
}

struct Chain<'d, 'a> {
    debugger: &'d Debugger<'a>,
    reach: Reach<'a>,
    known: RefCell<FxHashMap<Condition<'a>, bool>>,
    visited: Vec<Condition<'a>>,
    remarks: Vec<Remark>,
}

/// Nothing unless it is certain that none of the `alternatives` ever holds.
pub fn why_never<'a>(
    debugger: &Debugger<'a>,
    alternatives: &[Condition<'a>],
    exploration: &Exploration<Debugger<'a>>,
) -> Vec<Remark> {
    if exploration.tails().rev().any(|run| alternatives.iter().any(|one| one.holds(&run.states))) {
        return Vec::new();
    }
    let reach = if exploration.is_complete { Reach::Runs(exploration.tails().collect()) } else { relaxed(debugger) };
    let mut chain = Chain { debugger, reach, known: RefCell::default(), visited: Vec::new(), remarks: Vec::new() };
    if alternatives.iter().all(|&one| chain.is_never(one)) {
        alternatives.iter().for_each(|&one| chain.follow(one));
    }
    chain.remarks
}

/// What a head changes, or what must change for a condition to come to hold.
fn keys(condition: Condition, fluents: Vec<FluentId>) -> impl Iterator<Item = (FluentId, bool)> {
    fluents
        .into_iter()
        .map(move |fluent| (fluent, !matches!(condition, Condition::Literal(literal) if !literal.value())))
}

fn relaxed<'a>(debugger: &Debugger<'a>) -> Reach<'a> {
    let starts = states::initial(debugger.theory, &[], Debugger::BREADTH);
    let fluents = debugger.theory.fluent_ids().zip(&debugger.theory.fluents);
    let defaults = fluents.filter_map(|(id, fluent)| Some((id, fluent.default?.what)));
    let mut reach = Reach::Relaxed(Some(starts).filter(|starts| starts.len() < Debugger::BREADTH), defaults.collect());
    loop {
        let may_apply = |law: &Law| law.conditions.iter().all(|&condition| reach.allows(condition));
        let may_be_done = debugger.laws.executability.iter().map(|laws| laws.iter().any(may_apply)).collect_vec();
        let firing = debugger
            .laws
            .causal()
            .filter(|law| law.action.is_none_or(|action| may_be_done[action.index()]) && may_apply(law));
        let heads = firing.filter_map(|law| law.head).flat_map(|head| keys(head, head.released())).collect_vec();
        let Reach::Relaxed(_, changed) = &mut reach else { return reach };
        let before = changed.len();
        changed.extend(heads);
        if changed.len() == before {
            return reach;
        }
    }
}

impl Reach<'_> {
    /// False only if it never holds.
    fn allows(&self, condition: Condition) -> bool {
        match self {
            Self::Runs(runs) => runs.iter().any(|run| condition.holds(&run.states)),
            Self::Relaxed(None, _) => true,
            Self::Relaxed(Some(starts), changed) => {
                condition.reads_past()
                    || starts.iter().any(|start| condition.holds(std::slice::from_ref(start)))
                    || keys(condition, condition.fluents()).any(|key| changed.contains(&key))
            }
        }
    }
}

/// Whether `head` might make `condition` true.
fn gives(head: Condition, condition: Condition) -> bool {
    let (Condition::Constraint(effect), Condition::Constraint(constraint)) = (head, condition) else {
        return head == condition;
    };
    match effect.as_assignment() {
        Some((fluent, &Expression::Constant(value))) if condition.fluents() == [fluent] && !condition.reads_past() => {
            constraint.holds(&|_, _| Some(value))
        }
        _ => effect.released().iter().any(|fluent| condition.fluents().contains(fluent)),
    }
}

/// A law that would give a condition, with one of the executability laws of its action.
type Way<'d, 'a> = (&'d Law<'a>, Option<&'d Law<'a>>);

impl<'d, 'a> Chain<'d, 'a> {
    fn is_never(&self, condition: Condition<'a>) -> bool {
        *self.known.borrow_mut().entry(condition).or_insert_with(|| !self.reach.allows(condition))
    }

    fn needs((law, allowing): Way<'d, 'a>) -> impl Iterator<Item = (&'d Law<'a>, Condition<'a>)> {
        allowing.into_iter().chain([law]).flat_map(|law| law.conditions.iter().map(move |&condition| (law, condition)))
    }

    fn follow(&mut self, condition: Condition<'a>) {
        if self.visited.contains(&condition) || self.remarks.len() >= MOST_REMARKS {
            return;
        }
        self.visited.push(condition);
        let debugger = self.debugger;
        let givers =
            debugger.laws.causal().filter(|law| law.head.is_some_and(|head| gives(head, condition))).collect_vec();
        let default = self.default_giving(condition);
        if let Some((literal, source)) = default {
            self.overridden(literal, source);
        }
        if givers.is_empty() {
            if default.is_none() {
                self.uncaused(condition);
            }
            return;
        }
        let subject = |law: &Law| law.action.map(|action| debugger.actions[action.index()].0.name.clone());
        let (text, actions) =
            (condition.text(debugger.theory), givers.iter().filter_map(|law| subject(law)).unique().collect_vec());
        let causes = match (actions.len(), givers.iter().any(|law| law.action.is_none())) {
            (0, _) => "a static law".to_owned(),
            (_, true) => format!("a static law and {}", some_of(actions.into_iter())),
            (_, false) => some_of(actions.into_iter()),
        };
        let besides = if default.is_some() { "besides the default, " } else { "" };
        self.remarks.push(debugger.remark(givers[0].source, format!("{besides}only {causes} can cause `{text}`")));
        let ways = givers.into_iter().flat_map(|law| {
            let allowing = law.action.map_or(&[][..], |action| &debugger.laws.executability[action.index()]);
            allowing.iter().map(Some).pad_using(1, |_| None).map(move |allowing| (law, allowing))
        });
        // The most promising instance of each statement stands for the rest.
        let lacks = |way: &Way<'d, 'a>| {
            let missing = Self::needs(*way).map(|(_, need)| need).filter(|&need| self.is_never(need)).collect_vec();
            (missing.iter().any(|need| self.visited.contains(need)), missing.len())
        };
        let ways = ways
            .take(MOST_INSTANCES)
            .sorted_by_cached_key(lacks)
            .unique_by(|(law, _)| law.source)
            .take(MOST_WAYS)
            .collect_vec();
        for way in ways {
            let name = subject(way.0).map_or(format!("this static law for `{text}`"), |name| format!("`{name}`"));
            self.block(condition, way, &name);
        }
    }

    /// The literal that `condition` is, if that is the default of its fluent, with the statement that says so.
    fn default_giving(&self, condition: Condition) -> Option<(Literal, StatementId)> {
        let Condition::Literal(literal) = condition else { return None };
        let default = self.debugger.theory.fluents[literal.fluent().index()].default?;
        (default.what == literal.value()).then_some((literal, default.source))
    }

    /// Says why the default `literal` never applies: in state 0 and after every step, a law gives its complement.
    fn overridden(&mut self, literal: Literal, default: StatementId) {
        let debugger = self.debugger;
        let complement = Condition::Literal(literal.complement());
        let (text, opposite) = (debugger.theory.literal_name(literal), complement.text(debugger.theory));
        let message = format!("`{text}` holds by default, but every state that can be reached is given `{opposite}`");
        self.remarks.push(debugger.remark(default, message));
        if let Some(fact) = debugger.laws.initially.iter().find(|fact| fact.head == Some(complement)) {
            self.remarks.push(debugger.remark(fact.source, format!("initially `{opposite}`")));
        }

        let Reach::Runs(runs) = &self.reach else { return };
        let can_be_done =
            |run: &Run<_>, action| debugger.successors(run, &action, &[], 1).is_ok_and(|all| !all.is_empty());
        let fires = |law: &&Law| {
            runs.iter().any(|run| law.applies(&run.states) && law.action.is_none_or(|action| can_be_done(run, action)))
        };
        let overriding = debugger.laws.causal().filter(|law| law.head == Some(complement)).take(MOST_INSTANCES);
        let overriding = overriding.filter(fires).unique_by(|law| law.source).take(MOST_WAYS).collect_vec();
        let idle = debugger.theory.action_ids().filter(|&action| {
            let overrides = |law: &Law| law.head == Some(complement);
            !debugger.laws.dynamic[action.index()].iter().any(overrides)
                && !runs.iter().any(|run| can_be_done(run, action))
        });
        let idle = idle.take(1).collect_vec();
        let is_static = overriding.iter().any(|law| law.action.is_none());
        for law in overriding {
            self.overriding(law, &opposite);
        }
        // Any action that leaves the fluent alone would let the default apply.
        for action in idle.into_iter().filter(|_| !is_static) {
            let item = &debugger.actions[action.index()].0;
            let message = format!("`{}` does not cause `{opposite}`, but it can never be done", item.name);
            self.remarks.push(Remark::at(item.span, message));
            let allowing = debugger.laws.executability[action.index()].first();
            let needs = allowing.into_iter().flat_map(|law| law.conditions.iter().map(move |&need| (law, need)));
            if let Some((law, need)) = { needs }.find(|&(_, need)| self.is_never(need)) {
                self.lacking(law, need, &format!("`{}`", item.name));
            }
        }
    }

    /// Names a `law` that gives the `opposite` of a default, and follows a condition of it that cannot be undone.
    fn overriding(&mut self, law: &Law<'a>, opposite: &str) {
        let debugger = self.debugger;
        let mut message = match law.action {
            Some(action) => format!("`{}` causes `{opposite}`", debugger.actions[action.index()].0.name),
            None => format!("this static law gives `{opposite}`"),
        };
        let escapes = law.conditions.iter().filter_map(|&condition| derivation::literal(condition));
        let escapes = escapes.map(|literal| Condition::Literal(literal.complement())).collect_vec();
        let always_applies = escapes.iter().all(|&escape| self.is_never(escape));
        if !law.conditions.is_empty() {
            message += &format!(", given {}", debugger.quoted(&law.conditions));
            message += if always_applies { ", which is always so" } else { "" };
        }
        self.remarks.push(debugger.remark(law.source, message));
        if let Some(&escape) = escapes.first().filter(|_| always_applies) {
            self.follow(escape);
        }
    }

    /// Says that `name` has a `need`, by `law`, that never holds, and why not.
    fn lacking(&mut self, law: &Law, need: Condition<'a>, name: &str) {
        let again = if self.visited.contains(&need) { " again" } else { ", which never holds" };
        let message = format!("{name} needs `{}`{again}", need.text(self.debugger.theory));
        self.remarks.push(self.debugger.remark(law.source, message));
        self.follow(need);
    }

    fn uncaused(&mut self, condition: Condition) {
        let (debugger, fluents) = (self.debugger, condition.fluents());
        let text = condition.text(debugger.theory);
        let stated =
            debugger.laws.initially.iter().find(|fact| fact.head.is_some_and(|head| head.fluents() == fluents));
        let otherwise = |literal: Literal| debugger.theory.literal_name(literal.complement());
        self.remarks.push(match (stated, condition) {
            (Some(fact), _) => debugger.remark(
                fact.source,
                format!("nothing causes `{text}`, and initially {}", debugger.quoted(fact.head.as_slice())),
            ),
            (None, condition) => Remark {
                message: match condition {
                    Condition::Literal(literal) => {
                        format!("nothing causes `{text}`, and initially `{}`", otherwise(literal))
                    }
                    Condition::Constraint(_) => format!("nothing causes `{text}`, and it does not hold initially"),
                },
                span: fluents.first().map(|fluent| debugger.fluents[fluent.index()].span),
            },
        });
    }

    /// Says what keeps `way` from giving `condition`.
    fn block(&mut self, condition: Condition, way: Way<'d, 'a>, name: &str) {
        let (debugger, (law, allowing)) = (self.debugger, way);
        if let (Some(action), None) = (law.action, allowing) {
            return self
                .remarks
                .push(Remark::at(debugger.actions[action.index()].0.span, format!("{name} has no `executable` law")));
        }
        let missing = Self::needs(way)
            .filter(|&(_, need)| self.is_never(need))
            .min_by_key(|(_, need)| self.visited.contains(need));
        if let Some((needing, need)) = missing {
            return self.lacking(needing, need, name);
        }
        let Reach::Runs(runs) = &self.reach else { return };
        let needs = Self::needs(way).map(|(_, need)| need).collect_vec();
        let meeting =
            |needs: Vec<Condition<'a>>| runs.iter().filter(move |run| needs.iter().all(|need| need.holds(&run.states)));
        let has_successor = |run: &Run<_>| {
            law.action.is_none_or(|action| debugger.successors(run, &action, &[], 1).is_ok_and(|all| !all.is_empty()))
        };
        match (meeting(needs.clone()).next(), law.action) {
            (None, _) => {
                let Ok(apart) = minimal(needs, |some| Ok::<_, Infallible>(meeting(some.to_vec()).next().is_none()));
                let message = format!("{name} needs {}, which never hold together", debugger.quoted(&apart));
                self.remarks.push(debugger.remark(allowing.unwrap_or(law).source, message));
            }
            (Some(run), Some(action)) if !meeting(needs).any(has_successor) => {
                self.remarks.push(
                    debugger.remark(law.source, format!("{name} has no successor wherever this law applies, as here:")),
                );
                self.remarks.extend(debugger.clash(run, action));
            }
            _ => {
                for fluent in condition.fluents().into_iter().map(FluentId::index).take(MOST_WAYS) {
                    let values = runs.iter().map(|run| run.last()[fluent]).sorted().dedup().collect_vec();
                    let listed = match &values[..] {
                        [low, .., high] if values.len() > MOST_VALUES_LISTED => {
                            format!("{} values from {low} to {high}", values.len())
                        }
                        _ => format!("the values {}", abridged(&values.iter().join(", "))),
                    };
                    let item = &debugger.fluents[fluent];
                    let remark = Remark::at(item.span, format!("`{}` takes only {listed}", item.name));
                    self.remarks.extend(Some(remark).filter(|remark| !self.remarks.contains(remark)));
                }
            }
        }
    }
}
