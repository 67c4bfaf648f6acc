//! The initial states and the transitions of finite causal laws, from clingo on their completion.

use std::cell::RefCell;
use std::rc::Rc;

use actlang_lang::theories::causal::{Completion, Description, Head, Law, LawKind, Origin};
use actlang_lang::theories::formulas::{Life, NodeId, Reading, System, Valuation};
use itertools::Itertools;

use super::Atom;
use super::window::{Assumption, Window};
use crate::base::Failure;

/// For each constant, the position of its value in a state. That of an action is for the step to the state.
pub type Snapshot = Rc<[u32]>;

/// Which state is solved for. Its number is that of the steps before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Initial = 0,
    Successor = 1,
}

/// A part of what a stage must satisfy, which the solver can be told to leave out.
#[derive(Clone, Copy)]
pub struct Conjunct {
    pub source: Source,
    pub role: Role,
    pub formula: NodeId,
}

#[derive(Clone, Copy)]
pub enum Source {
    Completion(Origin),
    /// The initial condition at this position.
    Condition(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Rules out some states that a step would lead to.
    Constraint,
    Effect,
    /// Says what can be done, without reading the next state.
    Permission,
}

impl Role {
    pub const ALL: &[Self] = &[Self::Constraint, Self::Effect, Self::Permission];

    fn of_law(law: &Law) -> Self {
        let reads_next_state = [law.derived, law.condition] != [NodeId::TRUE; 2];
        match (law.kind, law.head) {
            (LawKind::ActionDynamic, _) => Self::Permission,
            (LawKind::FluentDynamic, Head::False) if !reads_next_state => Self::Permission,
            (_, Head::False | Head::Equals(..)) => Self::Constraint,
            (_, Head::Is(..)) => Self::Effect,
        }
    }
}

pub struct TransitionSolver {
    /// The completion. Its nodes grow as goals are ground.
    pub system: RefCell<System>,
    /// For each constant.
    lives: Vec<Life>,
    /// By [`Stage`].
    problems: [Problem; 2],
}

/// One stage. Each window is built when it is first needed.
struct Problem {
    conjuncts: Vec<Conjunct>,
    switched_by_role: RefCell<Option<Window>>,
    switched_by_conjunct: RefCell<Option<Window>>,
}

impl TransitionSolver {
    /// The `conditions` on state 0 are among the nodes of the `completion`.
    pub fn new(description: &Description, mut completion: Completion, conditions: &[NodeId]) -> Self {
        let mut initial = conjuncts(description, &mut completion, Stage::Initial);
        initial.extend(conditions.iter().enumerate().map(|(position, &formula)| Conjunct {
            source: Source::Condition(position),
            role: Role::Permission,
            formula,
        }));
        let successor = conjuncts(description, &mut completion, Stage::Successor);
        let problem = |conjuncts| Problem {
            conjuncts,
            switched_by_role: RefCell::default(),
            switched_by_conjunct: RefCell::default(),
        };
        Self {
            lives: completion.system.variables.iter().map(|variable| variable.life).collect(),
            system: RefCell::new(completion.system),
            problems: [initial, successor].map(problem),
        }
    }

    pub fn conjuncts(&self, stage: Stage) -> &[Conjunct] {
        &self.problems[stage as usize].conjuncts
    }

    /// Up to `limit` states that satisfy the conjuncts with these `roles`. If a role is left out, a state may come
    /// twice: once with the conjuncts of that role switched on, and once with them off.
    pub fn states(
        &self,
        stage: Stage,
        roles: &[Role],
        assumptions: &[Assumption],
        limit: usize,
    ) -> Result<Vec<Snapshot>, Failure> {
        let problem = &self.problems[stage as usize];
        let mut built = problem.switched_by_role.borrow_mut();
        let formulas = problem.conjuncts.iter().map(|conjunct| (conjunct.role as usize, conjunct.formula));
        let window = self.window(&mut built, stage, formulas, Role::ALL.len())?;
        let models = window.models(&roles.iter().map(|&role| role as usize).collect_vec(), assumptions, limit)?;
        Ok(models.iter().map(|model| self.snapshot(model, stage as usize)).collect())
    }

    pub fn has_state(&self, stage: Stage, assumptions: &[Assumption]) -> Result<bool, Failure> {
        Ok(!self.states(stage, Role::ALL, assumptions, 1)?.is_empty())
    }

    /// Whether no state satisfies the conjuncts at these `positions`.
    pub fn is_clash(&self, stage: Stage, positions: &[usize], assumptions: &[Assumption]) -> Result<bool, Failure> {
        let problem = &self.problems[stage as usize];
        let mut built = problem.switched_by_conjunct.borrow_mut();
        let formulas = problem.conjuncts.iter().map(|conjunct| conjunct.formula).enumerate();
        let window = self.window(&mut built, stage, formulas, problem.conjuncts.len())?;
        Ok(window.models(positions, assumptions, 1)?.is_empty())
    }

    fn window<'w>(
        &self,
        built: &'w mut Option<Window>,
        stage: Stage,
        formulas: impl Iterator<Item = (usize, NodeId)>,
        selectors: usize,
    ) -> Result<&'w mut Window, Failure> {
        Ok(match built {
            Some(window) => window,
            None => built.insert(Window::new(&self.system.borrow(), stage as u32, formulas, selectors)?),
        })
    }

    /// Which of a constant's values in a model belongs to a state. No action does to state 0.
    fn time(&self, constant: usize, state: usize) -> Option<usize> {
        match self.lives[constant] {
            Life::Rigid => Some(0),
            Life::State => Some(state),
            Life::Step => state.checked_sub(1),
        }
    }

    pub fn snapshot(&self, model: &Valuation, state: usize) -> Snapshot {
        let position = |constant: usize| match self.time(constant, state).map(|time| model[constant][time]) {
            Some(Reading::Position(position)) => position as u32,
            _ => 0,
        };
        (0..model.len()).map(position).collect()
    }

    /// That `atom` holds in the state with this number, or on the step to it.
    pub fn assume(&self, atom: Atom, state: usize) -> Option<Assumption> {
        Some(Assumption { atom, time: self.time(atom.constant, state)?, holds: true })
    }

    /// Likewise for every constant, with the value at the `position` that is given for it.
    pub fn assume_state(&self, position: impl Fn(usize) -> usize, state: usize) -> Vec<Assumption> {
        let timed = (0..self.lives.len()).filter(|&constant| self.time(constant, state).is_some());
        timed.filter_map(|constant| self.assume(Atom { constant, value: position(constant) }, state)).collect()
    }
}

/// One for each law that is read at `stage`, and one for the causes of each constant.
fn conjuncts(description: &Description, completion: &mut Completion, stage: Stage) -> Vec<Conjunct> {
    let Completion { system: System { assertions, nodes, .. }, origins } = completion;
    let state = stage as u32;
    let read = assertions.iter().zip(&*origins).filter(|(assertion, _)| assertion.when.states(state).contains(&state));
    let groups = read.chunk_by(|&(_, &origin)| origin);
    let conjuncts = groups.into_iter().map(|(origin, group)| {
        let role = match origin {
            Origin::Law(law) => Role::of_law(&description.laws[law]),
            Origin::Cause(constant) if description.constants[constant].kind.is_action() => Role::Permission,
            Origin::Cause(_) => Role::Effect,
        };
        let formula = nodes.all(group.map(|(assertion, _)| assertion.formula));
        Conjunct { source: Source::Completion(origin), role, formula }
    });
    conjuncts.collect()
}
