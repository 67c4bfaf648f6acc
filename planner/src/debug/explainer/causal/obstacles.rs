//! Why a step cannot be done, or there is no initial state: a prohibition, a missing permission, or laws that clash.

use actlang_lang::theories::causal::{Kind, Law, LawKind, Origin};
use actlang_lang::theories::formulas::{Life, NodeId, Slot};
use itertools::Itertools;

use super::derivation::Derivation;
use super::{CausalSystem, Explainer, Extent, Manner};
use crate::base::Failure;
use crate::debug::explainer::{Laws, Miss, misses};
use crate::debug::{Run, minimal};
use crate::spaces::causal::{Assumption, Atom, Source, Stage, TransitionSolver, Truths};

pub enum Obstacles<'a, S: CausalSystem> {
    Prohibited(Vec<Prohibition<'a>>),
    /// No law that would cause the action applies. There may be none at all.
    Unpermitted {
        action: usize,
        misses: Vec<Miss<Explainer<'a, S>>>,
    },
    /// No successor satisfies all of these.
    Clash(Vec<Premise<'a>>),
    /// It would take a case analysis to show that no state has these direct effects.
    Unexplained(Vec<&'a Law>),
}

/// A law with the head `false` that applies.
pub struct Prohibition<'a> {
    pub law: &'a Law,
    /// The atoms that make it apply: actions that the step names, and others.
    pub actions: Vec<Atom>,
    pub facts: Vec<Atom>,
}

#[derive(Clone, Copy)]
pub enum Premise<'a> {
    Law(&'a Law),
    /// The value of `constant` needs a cause, so that only inertia or a default may be left to give it one.
    Cause {
        constant: usize,
        /// Its value before the step, or for an action in the step, if that is known.
        known: Option<usize>,
    },
}

/// No initial state satisfies all of these.
pub struct InitialClash<'a> {
    pub premises: Vec<Premise<'a>>,
    /// Positions among the conditions on state 0.
    pub conditions: Vec<usize>,
}

impl<'a, S: CausalSystem> Explainer<'a, S> {
    /// Of a `step` that has no successor after `run`.
    pub fn obstacles(&self, run: &Run<S>, step: &[usize]) -> Result<Obstacles<'a, S>, Failure> {
        // What stands in the way whatever else is done says more than what a further action would mend.
        let in_any_step = self.obstacles_to(run, step, Extent::AtLeast)?;
        if let Some(obstacles) = in_any_step.filter(|obstacles| self.suit_the_step_alone(obstacles, run, step)) {
            return Ok(obstacles);
        }
        Ok(self.obstacles_to(run, step, Extent::Exactly)?.unwrap_or_else(|| match self.system.solver() {
            Some(_) => Obstacles::Unexplained(Vec::new()),
            None => self.contradiction(run, step),
        }))
    }

    /// Nothing if there are none, or if they are a clash and there is no solver to find it.
    pub fn obstacles_to(
        &self,
        run: &Run<S>,
        step: &[usize],
        extent: Extent,
    ) -> Result<Option<Obstacles<'a, S>>, Failure> {
        let known = |slot| self.known(run, step, extent, slot);
        let prohibitions = self.applying_prohibitions(run, step, extent);
        if !prohibitions.is_empty() {
            return Ok(Some(Obstacles::Prohibited(prohibitions)));
        }
        let mut truths = Truths::new(self.lawbook.nodes(), known);
        let mut may_apply = |law: &Law| law.body().into_iter().all(|part| truths.of(part) != Some(false));
        if let Some(&action) = step.iter().find(|&&action| !self.permissions(action).into_iter().any(&mut may_apply)) {
            return Ok(Some(Obstacles::Unpermitted { action, misses: misses(self, run, action) }));
        }
        let Some(solver) = self.system.solver() else { return Ok(None) };
        let assumptions = self.assume(solver, run, step, extent);
        if solver.has_state(Stage::Successor, &assumptions)? {
            return Ok(None);
        }
        let sources = minimal_clash(solver, Stage::Successor, &assumptions, known)?;
        Ok(Some(Obstacles::Clash(self.premises(&sources, known))))
    }

    /// Whether the `obstacles` to every step with these actions also explain the step that has no others.
    pub fn suit_the_step_alone(&self, obstacles: &Obstacles<S>, run: &Run<S>, step: &[usize]) -> bool {
        let known = |slot| self.known(run, step, Extent::AtLeast, slot);
        !matches!(obstacles, Obstacles::Clash(premises) if self.tries_other_actions(premises, known))
    }

    /// Whether a clash goes through the cases of an action that the step neither names nor causes. Its laws would then
    /// be blamed although it is not done.
    fn tries_other_actions(&self, premises: &[Premise], known: impl Fn(Slot) -> Option<usize>) -> bool {
        let laws = premises.iter().filter_map(|premise| if let Premise::Law(law) = premise { Some(law) } else { None });
        let is_open = |constant: usize| {
            let kind = self.lawbook.constant(constant).kind;
            matches!(kind, Kind::Action | Kind::ExogenousAction | Kind::AbAction | Kind::Contribution)
                && known(Slot { variable: constant, time: -1 }).is_none()
                && laws.clone().all(|law| law.constant() != Some(constant))
        };
        premises.iter().any(|premise| match *premise {
            Premise::Law(law) => law
                .body()
                .into_iter()
                .flat_map(|part| self.lawbook.nodes().slots(part))
                .any(|slot| is_open(slot.variable)),
            Premise::Cause { constant, .. } => is_open(constant),
        })
    }

    /// Of a system whose `solver` finds no initial state.
    pub fn initial_clash(&self, solver: &TransitionSolver) -> Result<InitialClash<'a>, Failure> {
        let sources = minimal_clash(solver, Stage::Initial, &[], |_| None)?;
        let condition = |source: &Source| if let Source::Condition(position) = *source { Some(position) } else { None };
        Ok(InitialClash {
            premises: self.premises(&sources, |_| None),
            conditions: sources.iter().filter_map(condition).collect(),
        })
    }

    /// The value of a slot of a formula that is read at the state after `step`, if it is known before the step.
    fn known(&self, run: &Run<S>, step: &[usize], extent: Extent, slot: Slot) -> Option<usize> {
        match self.lawbook.life(slot.variable) {
            Life::State if slot.time == 0 => None,
            Life::Rigid | Life::State => Some(self.system.position(run, run.steps.len(), slot.variable)),
            Life::Step => self.lawbook.actions.value(step, extent, slot.variable),
        }
    }

    /// That `step` is done in the last state of `run`.
    pub(super) fn assume(
        &self,
        solver: &TransitionSolver,
        run: &Run<S>,
        step: &[usize],
        extent: Extent,
    ) -> Vec<Assumption> {
        let state = solver.assume_state(|constant| self.system.position(run, run.steps.len(), constant), 0);
        [state, self.lawbook.actions.assume(step, extent, 0)].concat()
    }

    /// Those that are known to apply without looking at the next state.
    pub fn applying_prohibitions(&self, run: &Run<S>, step: &[usize], extent: Extent) -> Vec<Prohibition<'a>> {
        let lawbook = self.lawbook;
        let known = |slot| self.known(run, step, extent, slot);
        let mut truths = Truths::new(lawbook.nodes(), known);
        let mut prohibitions = Vec::new();
        for law in step.iter().flat_map(|&action| lawbook.prohibitions(action)) {
            if law.body().into_iter().all(|part| truths.holds(part)) {
                let witnesses = law.body().into_iter().flat_map(|part| truths.witnesses(part)).unique();
                let atoms = witnesses.filter_map(|slot| Some(Atom { constant: slot.variable, value: known(slot)? }));
                let (actions, facts) =
                    atoms.partition(|atom| lawbook.actions.named_value(step, atom.constant).is_some());
                prohibitions.push(Prohibition { law, actions, facts });
            }
        }
        prohibitions
    }

    fn premises(&self, sources: &[Source], known: impl Fn(Slot) -> Option<usize>) -> Vec<Premise<'a>> {
        let premise = |source: &Source| match *source {
            Source::Completion(Origin::Law(position)) => Some(Premise::Law(self.lawbook.law(position))),
            Source::Completion(Origin::Cause(constant)) => {
                Some(Premise::Cause { constant, known: known(Slot { variable: constant, time: -1 }) })
            }
            Source::Condition(_) => None,
        };
        // The laws by which further actions are done explain why the others apply.
        let causes_action =
            |premise: &Premise| matches!(premise, Premise::Law(law) if law.kind == LawKind::ActionDynamic);
        sources.iter().filter_map(premise).sorted_by_key(|premise| !causes_action(premise)).collect()
    }

    /// The alternating fixpoint of the well-founded semantics, which needs no tightness: it narrows what may hold and
    /// what must hold in a successor in turn, until what must hold is contradictory. The clash ends with the law
    /// that contradicts an earlier one. The step must name every action that is done.
    fn contradiction(&self, run: &Run<S>, step: &[usize]) -> Obstacles<'a, S> {
        let lawbook = self.lawbook;
        let known = |slot| self.known(run, step, Extent::Exactly, slot);
        let mut before = Truths::new(lawbook.nodes(), known);
        let laws = lawbook.fluent_laws(step).filter(|law| law.kind != LawKind::Initial && before.holds(law.after));
        let laws = laws.collect_vec();
        let derive = |bound: &Derivation, accepts: fn(Option<bool>) -> bool| {
            let mut truths =
                Truths::new(lawbook.nodes(), |slot| known(slot).or_else(|| bound.only_value(slot.variable)));
            Derivation::new(lawbook, &laws, &[], &mut |formula| accepts(truths.of(formula)))
        };

        let mut certain = Derivation::new(lawbook, &laws, &[], &mut |formula| formula == NodeId::TRUE);
        let conflict = loop {
            if let Some(conflict) = certain.conflict {
                break conflict;
            }
            let possible = derive(&certain, |truth| truth != Some(false));
            let more = derive(&possible, |truth| truth == Some(true));
            if more.size() <= certain.size() {
                return Obstacles::Unexplained(laws.into_iter().filter(|law| !self.actions(law).is_empty()).collect());
            }
            certain = more;
        };
        let premise = |law: &'a Law| match law.constant() {
            Some(constant) if lawbook.manner(law) != Manner::Strict => {
                Premise::Cause { constant, known: known(Slot { variable: constant, time: -1 }) }
            }
            _ => Premise::Law(law),
        };
        Obstacles::Clash(certain.support(&conflict).into_iter().map(premise).collect())
    }
}

/// Conjuncts that no state satisfies under the `assumptions`, none of which can be dropped. All together must clash.
fn minimal_clash(
    solver: &TransitionSolver,
    stage: Stage,
    assumptions: &[Assumption],
    known: impl Fn(Slot) -> Option<usize>,
) -> Result<Vec<Source>, Failure> {
    let conjuncts = solver.conjuncts(stage);
    let system = solver.system.borrow();
    let mut truths = Truths::new(&system.nodes, known);
    let open = (0..conjuncts.len()).filter(|&position| !truths.holds(conjuncts[position].formula));
    // The first are dropped first, so a clash of effects is preferred to one with a constraint.
    let is_law = |position: usize| matches!(conjuncts[position].source, Source::Completion(Origin::Law(_)));
    let open = open.sorted_by_key(|&position| (conjuncts[position].role, is_law(position)));
    let clash = minimal(open.collect(), |some| solver.is_clash(stage, some, assumptions))?;
    let ordered = clash.into_iter().sorted_by_key(|&position| (conjuncts[position].role, position));
    Ok(ordered.map(|position| conjuncts[position].source).collect())
}
