//! B: its states come from the closure under static laws, and its explanations from its causal laws.

use std::cell::{OnceCell, RefCell};

use actlang_lang::theories::causal::{self, Head, LawKind};
use actlang_lang::theories::transitions::{
    self, ActionId, Boolean, Closure, FluentId, Formula, Literal, Stated, Theory,
};
use itertools::Itertools;

use super::goals::Goal;
use super::lawbook::{Kind, Law, State};
use super::redundancy::without_redundant_effects;
use super::wording::{Cause, Citation, MOST_OBSTACLES, Quote, Quoting};
use super::{Collector, Debugger, Dialect};
use crate::base::{Failure, Remark};
use crate::debug::explainer::causal::{
    self as explained, Actions, CausalSystem, Condition, Explainer, Lawbook, Manner, Obstacles, Premise,
};
use crate::debug::explainer::{Laws, Reason, chain};
use crate::debug::{Blockage, Exploration, Run};
use crate::spaces::causal::Atom;

type BooleanDebugger<'a> = Debugger<'a, BooleanDialect<'a>>;

pub struct BooleanDialect<'a> {
    theory: &'a Theory,
    boolean: &'a Boolean,
    closure: RefCell<Closure>,
    /// Made when something is first to be explained.
    causal_laws: OnceCell<Lawbook<'static>>,
}

impl<'a> BooleanDialect<'a> {
    pub fn new(theory: &'a Theory, boolean: &'a Boolean) -> Self {
        let closure = RefCell::new(Closure::new(&theory.fluents, boolean.laws.statics.iter()));
        Self { theory, boolean, closure, causal_laws: OnceCell::new() }
    }
}

impl<'a> Dialect<'a> for BooleanDialect<'a> {
    type Condition = Literal;

    /// A static law that denies one of its own conditions is how B writes a constraint.
    fn is_constraint(law: &Law<Literal>) -> bool {
        law.head.is_some_and(|head| law.conditions.contains(&head.complement()))
    }

    fn initial_states(&self, collector: &mut Collector) {
        // A fact would cause the value of a non-inertial fluent, not only pick the states that have it.
        let wanted = collector.wanted.iter().filter(|&&(fluent, _)| self.theory.fluents[fluent].default.is_none());
        let wanted = wanted.map(|&(fluent, value)| Literal::new(FluentId(fluent as u32), value == 1)).collect_vec();
        let facts = self.boolean.laws.initially.iter().map(|fact| fact.what).chain(wanted);
        let _ = self.closure.borrow_mut().initial_states(facts, &mut |bits| collector.offer(&self.theory.unpack(bits)));
    }

    fn successors(&self, past: &[State], effects: &[&Law<Literal>], collector: &mut Collector) {
        let pack = |values: &[i64]| values.iter().rev().fold(0, |word, &value| word << 1 | value as u64);
        let bits = past[past.len() - 1].chunks(64).map(pack).pad_using(1, |_| 0).collect_vec();
        let effects = effects.iter().filter_map(|law| law.head.copied());
        let _ = self
            .closure
            .borrow_mut()
            .successors(&bits, effects, &mut |bits| collector.offer(&self.theory.unpack(bits)));
    }

    fn deny_initially(theory: &mut Theory, fluent: FluentId, value: i64) {
        let source = theory.fluents[fluent.index()].source;
        if let transitions::Dialect::Boolean(boolean) = &mut theory.dialect {
            boolean.laws.initially.push(Stated { what: Literal::new(fluent, value == 0), source });
        }
    }

    fn reasons(debugger: &BooleanDebugger<'a>, run: &Run<BooleanDebugger<'a>>, fluent: usize) -> Vec<Reason<Cause>> {
        let explainer = Explainer::new(debugger);
        let reasons = explainer.reasons(run, fluent).into_iter().map(|Reason { asked, since, cause }| {
            let cause = match cause {
                explained::Cause::Law(law, Manner::Strict) => Cause::Law(explainer.cite(law)),
                explained::Cause::Law(default, _) => Cause::Default(default.source),
                explained::Cause::Unstated => {
                    debugger.cause_of_unstated(FluentId(asked.fluent as u32), run.states[since][asked.fluent], None)
                }
                explained::Cause::Contributions(_) => unreachable!("B has no additive fluents"),
            };
            Reason { asked, since, cause }
        });
        reasons.collect()
    }

    fn blockage(
        debugger: &BooleanDebugger<'a>,
        run: &Run<BooleanDebugger<'a>>,
        action: ActionId,
    ) -> Result<Blockage, Failure> {
        let explainer = Explainer::new(debugger);
        Ok(match explainer.obstacles(run, &[action.index()])? {
            Obstacles::Unpermitted { action, misses } => debugger.word_misses(&explainer, run, action, &misses),
            Obstacles::Clash(premises) => Blockage::whole(debugger.word_clash(&premises)),
            Obstacles::Unexplained(effects) => {
                let item = &debugger.actions[action.index()].0;
                let message =
                    format!("no state follows from the effects of `{}`, the static laws and inertia", item.name);
                let effects = effects.into_iter().map(|law| debugger.consequence(&explainer.cite(law)));
                Blockage::whole(
                    [Remark::at(item.span, message)].into_iter().chain(effects).take(MOST_OBSTACLES).collect(),
                )
            }
            Obstacles::Prohibited(prohibitions) => {
                let laws = prohibitions.iter().map(|prohibition| prohibition.law).unique_by(|law| law.source);
                debugger.word_prohibitions(&explainer, action, &laws.take(MOST_OBSTACLES).collect_vec())
            }
        })
    }

    fn why_never(
        debugger: &BooleanDebugger<'a>,
        goal: Goal<'a>,
        exploration: &Exploration<BooleanDebugger<'a>>,
    ) -> Result<Vec<Remark>, Failure> {
        let Goal::Formula(formula) = goal else { return Ok(Vec::new()) };
        let Some(alternatives) = disjuncts(formula) else { return Ok(Vec::new()) };
        let explainer = Explainer::new(debugger);
        debugger.word_chain(&explainer, chain(&explainer, &alternatives, exploration)?, exploration)
    }
}

/// If the formula is a disjunction of literals.
fn disjuncts(formula: &Formula<Literal>) -> Option<Vec<Condition>> {
    match formula {
        Formula::Atom(literal) => {
            Some(vec![Condition::Atom(Atom { constant: literal.fluent().index(), value: literal.value().into() })])
        }
        Formula::Any(parts) => Some(parts.iter().map(disjuncts).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

fn literal(constant: usize, value: usize) -> Literal {
    Literal::new(FluentId(constant as u32), value == 1)
}

impl CausalSystem for BooleanDebugger<'_> {
    fn lawbook(&self) -> &Lawbook<'_> {
        self.dialect.causal_laws.get_or_init(|| {
            let description = without_redundant_effects(self.dialect.boolean).description(self.theory);
            let actions = Actions::new(&description.constants, |_| false);
            Lawbook::new(description, actions)
        })
    }

    fn position(&self, run: &Run<Self>, state: usize, constant: usize) -> usize {
        match constant.checked_sub(self.fluents.len()) {
            Some(action) => usize::from(run.steps[state - 1].index() == action),
            None => run.states[state][constant] as usize,
        }
    }
}

impl BooleanDebugger<'_> {
    /// The last premise gives the complement of a literal that an earlier one gives.
    fn word_clash(&self, premises: &[Premise]) -> Vec<Remark> {
        let shown = &premises[premises.len().saturating_sub(MOST_OBSTACLES)..];
        let mut remarks = shown.iter().map(|&premise| self.word_premise(premise)).collect_vec();
        if let (Some(remark), Some(&last)) = (remarks.last_mut(), shown.last()) {
            let opposite = self.spelling.literal(self.given_by(last).complement());
            remark.message += &format!(", which clashes with `{opposite}`");
        }
        remarks
    }

    fn word_premise(&self, premise: Premise) -> Remark {
        let given = self.given_by(premise);
        let text = self.spelling.literal(given);
        match (premise, self.theory.fluents[given.fluent().index()].default) {
            (Premise::Law(law), _) => self.consequence(&Explainer::new(self).cite(law)),
            (_, Some(default)) => self.remark(default.source, format!("`{text}` holds by default after the step")),
            (_, None) => {
                Remark::at(self.fluents[given.fluent().index()].span, format!("`{text}` holds, as nothing changes it"))
            }
        }
    }

    fn given_by(&self, premise: Premise) -> Literal {
        match premise {
            Premise::Law(&causal::Law { head: Head::Is(constant, value), .. }) => literal(constant, value),
            Premise::Law(_) => unreachable!("in B only laws for literals clash"),
            Premise::Cause { constant, known } => {
                let default = self.theory.fluents[constant].default.map(|default| default.what.into());
                literal(constant, default.or(known).unwrap_or_default())
            }
        }
    }
}

impl Quoting for Explainer<'_, BooleanDebugger<'_>> {
    fn quote(&self, condition: Condition) -> Quote {
        let Condition::Atom(Atom { constant, value }) = condition else {
            unreachable!("the conditions of B are literals")
        };
        Quote::of(&literal(constant, value), self.system().spelling)
    }

    fn cite(&self, law: &causal::Law) -> Citation {
        let action = |action: usize| ActionId(action as u32);
        let head = match law.head {
            Head::Is(constant, value) => Atom { constant, value },
            _ => unreachable!("no law of B that is cited has another head"),
        };
        let kind = match (self.lawbook.actions.find(head), self.actions(law).first()) {
            (Some(permitted), _) => Kind::Executability(action(permitted)),
            (None, Some(&cause)) => Kind::Dynamic(action(cause)),
            (None, None) if law.kind == LawKind::Initial => Kind::InitialFact,
            (None, None) => Kind::Static,
        };
        Citation {
            kind,
            head: (!matches!(kind, Kind::Executability(_))).then(|| self.quote(Condition::Atom(head))),
            conditions: self.needs(law).into_iter().map(|need| self.quote(need)).collect(),
            source: law.source,
        }
    }
}
