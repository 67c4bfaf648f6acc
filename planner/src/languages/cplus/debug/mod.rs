//! Finite C+, for the debugger.

mod cause;
mod chain;
mod formula;
mod laws;
mod obstacles;
mod query;
mod states;
mod window;

use std::cell::{Cell, OnceCell, RefCell};
use std::time::{Duration, Instant};

use actlang_lang::Language;
use actlang_lang::cplus::{CausalTheory, Head, Kind, Law};
use actlang_lang::encoding::Refusal;
use actlang_lang::smt::{self, Life, Node, NodeId, System};
use actlang_lang::source::Span;
use itertools::Itertools;

use super::answers;
use super::lengths::Lengths;
use crate::base::{Answer, Failure, Found, Length, Observer, Plans, Remark, Solution, Task, Valuation, Value};
use crate::debug::{
    Debugging, Exploration, Item, Memory, Move, Omission, Run, Survey, TransitionSystem, beyond, in_lengths_asked,
    spaceless,
};
use formula::{Truths, slots};
use query::{Conditions, Goal};
use states::State;
use window::{Origin, Piece, ROLES, Role, Window};

/// The time after which `step` lists the actions that cannot be done without saying why.
const STEP_SECONDS: f64 = 5.0;
/// The part of the time for reasons in which actions are tried for dead ends.
const DEAD_END_SHARE: f64 = 0.25;

/// Positions in [`TransitionSystem::actions`], in order.
type Step = Vec<usize>;

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory = task.theory::<CausalTheory>();
    let obstacle = match theory.numeric_constant() {
        _ if task.program.language == Language::Aspmt => Refusal::new("an ASPMT program has no steps"),
        _ if !theory.lacking.is_empty() => Refusal::new("this file leaves declarations to another"),
        _ if !theory.has_time() => Refusal::new("the description has no fluents or actions"),
        Some(own) => {
            Refusal::at(own.source, format!("the values of `{}`, `{}`, cannot be listed", own.name, own.domain))
        }
        None => return crate::debug::answer(&Debugger::new(task, debugging)?, task, debugging, observer),
    };
    match (debugging, theory.lacking.first()) {
        (Debugging::Survey(_), _) => {
            let nothing = Found::Survey(Survey::default());
            Ok(Solution::from(nothing).saying(format!("the deep checks do not apply: {}", obstacle.reason)))
        }
        (_, Some(first)) => Err(Failure::Invalid(Box::new(first.clone()))),
        _ => {
            Err(Refusal { reason: format!("the debugger takes only finite C+: {}", obstacle.reason), ..obstacle }
                .into())
        }
    }
}

/// Whether all states that can be reached are found in the time, and none meets the goal.
pub fn is_unsolvable(task: Task, time: Duration) -> Result<bool, Failure> {
    let debugger = Debugger::new(task, &Debugging::Survey(time.as_secs_f64()))?;
    debugger.keep_reachable(&Exploration::new(&debugger, time, &mut ())?);
    Ok(debugger.is_out_of_reach(&(0..debugger.goals.len()).collect_vec()))
}

struct Debugger<'a> {
    task: Task<'a>,
    theory: &'a CausalTheory,
    lengths: Lengths,
    /// The completion. Its nodes grow as the query is ground for more lengths.
    system: RefCell<System>,
    conditions: RefCell<Conditions<'a>>,
    initial: Vec<(NodeId, Span)>,
    /// Their conjunction.
    start: NodeId,
    parts_of_goal: Vec<Goal>,
    goals: Vec<Item>,
    fluents: Vec<Item>,
    fluent_constants: Vec<usize>,
    actions: Vec<(Item, Step)>,
    /// The constant and the value of each action, in order.
    atoms: Vec<(usize, usize)>,
    /// The actions that are done only in a step that names them.
    listed: Vec<usize>,
    /// Those of them that make a constant `false`, which is not how it is left undone as it has `none` too.
    falsities: Vec<usize>,
    omission: Cell<Omission>,
    /// For each constant, its value in a step that does not name it, if that is certain.
    idle: Vec<Option<usize>>,
    /// For each constant, the laws that cause its values.
    laws_of: Vec<Vec<usize>>,
    /// For each action constant, the laws with the head `false` that read it.
    denials: Vec<Vec<usize>>,
    /// These three are for state 0, and for a step.
    pieces: [Vec<Piece>; 2],
    by_role: [RefCell<Option<Window>>; 2],
    by_piece: [RefCell<Option<Window>>; 2],
    /// Every state that can be reached, once an exploration has shown them.
    reachable: OnceCell<Vec<State>>,
    /// Whether it follows a written plan, which may leave out hidden actions, rather than explores.
    is_following: bool,
    /// The least length of a plan that is asked for.
    shortest: u32,
    began: Instant,
    seconds: f64,
}

impl<'a> Debugger<'a> {
    fn new(task: Task<'a>, debugging: &Debugging) -> Result<Self, Failure> {
        let (theory, began) = (task.theory::<CausalTheory>(), Instant::now());
        let (query, mut system) = (theory.query(task.request.query.as_deref())?, theory.completion());
        let (conditions, parts) = Conditions::new(task, query, &mut system.nodes)?;
        let (parts_of_goal, goals) = parts.goals.into_iter().unzip();
        let [mut laws_of, mut denials] = [(); 2].map(|()| vec![Vec::new(); theory.constants.len()]);
        for (number, law) in theory.laws.iter().enumerate() {
            match law.constant() {
                Some(constant) => laws_of[constant].push(number),
                None => {
                    let read = [law.after, law.condition].into_iter().flat_map(|part| slots(&theory.nodes, part));
                    let actions = read.map(|slot| slot.variable).filter(|&own| theory.constants[own].kind.is_action());
                    actions.unique().for_each(|action| denials[action].push(number));
                }
            }
        }
        let mut pieces = window::pieces(theory, &laws_of, &mut system.nodes);
        let stated = |(part, &(formula, _))| Piece { origin: Origin::Initial(part), role: Role::Permission, formula };
        pieces[0].extend(parts.initial.iter().enumerate().map(stated));
        let fluent_constants = theory.constants.iter().positions(|own| !own.kind.is_action()).collect_vec();
        let declared =
            |&own: &usize| Item { name: theory.constants[own].name.to_string(), span: theory.declaration(own) };
        let (is_following, seconds) = match *debugging {
            Debugging::NoPlan { .. } => (false, task.request.explanation_seconds * DEAD_END_SHARE),
            Debugging::Survey(seconds) => (false, seconds),
            Debugging::Step(_) => (true, STEP_SECONDS),
            _ => (true, f64::INFINITY),
        };
        let lengths = Lengths::asked(task.request, query);
        let mut this = Self {
            start: system.nodes.all(parts.initial.iter().map(|part| part.0)),
            system: RefCell::new(system),
            conditions: RefCell::new(conditions),
            initial: parts.initial,
            fluents: fluent_constants.iter().map(declared).collect(),
            actions: Vec::new(),
            atoms: Vec::new(),
            listed: Vec::new(),
            falsities: Vec::new(),
            omission: Cell::default(),
            idle: vec![None; theory.constants.len()],
            by_role: Default::default(),
            by_piece: Default::default(),
            reachable: OnceCell::new(),
            shortest: if matches!(debugging, Debugging::Continue(_)) { lengths.shortest } else { 0 },
            task,
            theory,
            lengths,
            parts_of_goal,
            goals,
            fluent_constants,
            laws_of,
            denials,
            pieces,
            is_following,
            began,
            seconds,
        };
        let actions = theory.constants.iter().positions(|own| own.kind.is_action() && own.kind != Kind::Contribution);
        actions.for_each(|constant| this.add_actions(constant));
        Ok(this)
    }

    /// One for each value of an action constant, but that which means that it is not done.
    fn add_actions(&mut self, constant: usize) {
        let (theory, own) = (self.theory, &self.theory.constants[constant]);
        let (idle, falsity) = (answers::idle_value(own), own.domain.position(&smt::Value::Boolean(false)));
        let is_listed = idle.is_some() && (!self.is_following || theory.is_shown(own));
        // A plan file may lack a `false` beside `none`.
        self.idle[constant] = idle.filter(|_| is_listed && (falsity.is_none() || falsity == idle));
        for value in (0..own.domain.iter().count()).filter(|&value| Some(value) != idle) {
            let (action, span) = (self.atoms.len(), theory.declaration(constant));
            self.listed.extend(is_listed.then_some(action));
            self.falsities.extend((is_listed && Some(value) == falsity).then_some(action));
            self.atoms.push((constant, value));
            self.actions.push((Item { name: theory.atom_text(constant, value), span }, vec![action]));
        }
    }

    fn is_late(&self) -> bool {
        self.began.elapsed().as_secs_f64() > self.seconds
    }

    fn goal_at(&self, goal: usize, length: u32) -> Result<(NodeId, u32), Failure> {
        self.conditions.borrow_mut().formula(self.parts_of_goal[goal], length, &mut self.system.borrow_mut().nodes)
    }

    fn stamp(&self, goal: usize) -> Option<u32> {
        self.conditions.borrow().stamp(self.parts_of_goal[goal])
    }

    fn is_last(&self, goal: usize) -> bool {
        matches!(self.parts_of_goal[goal], Goal::Last(_))
    }

    /// Whether it is known that no state that can be reached meets those of the goals that are about the last state.
    fn is_out_of_reach(&self, goals: &[usize]) -> bool {
        let nodes = &self.system.borrow().nodes;
        let misses = |state: &State| {
            let mut truths = Truths::new(nodes, |slot| Some(state.of(slot.variable)));
            goals.iter().any(|&goal| matches!(self.parts_of_goal[goal], Goal::Last(formula) if !truths.holds(formula)))
        };
        self.reachable.get().is_some_and(|states| states.iter().all(misses))
    }

    fn keep_reachable(&self, exploration: &Exploration<Self>) {
        if exploration.is_complete {
            self.reachable.get_or_init(|| exploration.states().cloned().collect());
        }
    }

    /// The laws that the user wrote to cause something.
    fn written_laws(&self) -> impl Iterator<Item = &Law> {
        self.theory.laws.iter().filter(|law| law.head != Head::False && !self.is_implicit(law))
    }
}

impl TransitionSystem for Debugger<'_> {
    type State = State;
    type Step = Step;

    const BREADTH: usize = 500;

    fn fluents(&self) -> &[Item] {
        &self.fluents
    }

    fn actions(&self) -> &[(Item, Step)] {
        &self.actions
    }

    fn goals(&self) -> &[Item] {
        &self.goals
    }

    fn laws(&self) -> Vec<Span> {
        self.written_laws().map(|law| self.place(law)).dedup().collect()
    }

    fn actions_of(&self, law: Span) -> Vec<usize> {
        let action = |part: NodeId| match self.theory.nodes[part] {
            Node::Is(slot, value) => self.atoms.binary_search(&(slot.variable, value)).ok(),
            _ => None,
        };
        let instances = self.written_laws().filter(|own| self.place(own) == law);
        let actions: Option<_> = instances.map(|own| self.premises(own).into_iter().find_map(action)).collect();
        actions.unwrap_or_default()
    }

    fn memory(&self) -> Memory {
        let reads_past = self.is_following && !(0..self.goals.len()).all(|goal| self.is_last(goal));
        Memory { states: if reads_past { usize::MAX } else { 1 }, steps: 0 }
    }

    fn is_rigid(&self, fluent: usize) -> bool {
        self.life(self.fluent_constants[fluent]) == Life::Rigid
    }

    fn value(&self, state: &State, fluent: usize) -> Option<Value> {
        let constant = self.fluent_constants[fluent];
        Some(self.named(constant, state.of(constant)))
    }

    fn step(&self, actions: &[usize]) -> Result<Step, String> {
        let step = actions.iter().copied().sorted().dedup().collect_vec();
        match step.iter().map(|&action| self.atoms[action].0).duplicates().next() {
            Some(constant) => Err(format!("`{}` has two values", self.theory.constants[constant].name)),
            None => Ok(step),
        }
    }

    fn leaving_undone(&self, step: &Step, subject: &str, value: &str) -> Option<Result<Step, String>> {
        let mut constants = self.theory.constants.iter().enumerate();
        let (constant, action) =
            constants.find(|(_, constant)| constant.kind.is_action() && spaceless(&constant.name) == subject)?;
        let is_idle = answers::idle_value(action).is_some_and(|idle| self.named(constant, idle).to_string() == value);
        Some(if !is_idle {
            Err(matches!(value, "false" | "none").then(|| format!("`{value}` is no value of `{}`", action.name))?)
        } else if step.iter().any(|&other| self.atoms[other].0 == constant) {
            Err(format!("`{}` has two values", action.name))
        } else if !self.theory.is_shown(action) {
            Err(format!("`{}` is hidden, so a plan can only do it or leave it free", action.name))
        } else {
            Ok(step.clone())
        })
    }

    fn omission(&self) -> Option<&Cell<Omission>> {
        (!self.falsities.is_empty()).then_some(&self.omission)
    }

    fn parts(&self, step: &Step) -> Vec<usize> {
        step.clone()
    }

    fn written(&self, step: &Step) -> Valuation {
        let atoms = step.iter().map(|&action| self.atoms[action]);
        atoms.map(|(own, value)| (self.theory.constants[own].name.to_string(), self.named(own, value))).collect()
    }

    fn show(&self, runs: &[Run<Self>]) -> Plans {
        let models = runs.iter().map(|run| self.valuation(run)).collect_vec();
        answers::plans(self.task, &self.system.borrow(), self.start, &models, runs[0].steps.len() as u32, false)
    }

    fn starts(&self, values: &[(usize, Value)], limit: usize) -> Result<Vec<State>, Failure> {
        self.solve(0, &ROLES, &self.pins_of_values(values, 0), limit)
    }

    fn successors(
        &self,
        run: &Run<Self>,
        step: &Step,
        values: &[(usize, Value)],
        limit: usize,
    ) -> Result<Vec<State>, Failure> {
        let pins =
            [self.pins_of_state(run.last(), 0), self.pins_of_step(step, 0, true), self.pins_of_values(values, 1)];
        self.solve(1, &ROLES, &pins.concat(), limit)
    }

    fn moves(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        self.transitions(run.last(), limit)
    }

    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure> {
        if self.is_out_of_reach(goals) {
            return Ok(Answer::Unsolvable);
        }
        let least = if let Length::Exactly(length) = length { length } else { self.shortest };
        let lengths = least.max(start.steps.len() as u32)..=length.bound().unwrap_or(u32::MAX);
        Ok(self.trajectory(start, goals, lengths)?.map_or(Answer::NoneWithinBound, |run| Answer::Plans(vec![run])))
    }

    fn length(&self) -> Length {
        self.lengths.length()
    }

    fn lengths_asked(&self) -> String {
        self.lengths.to_string()
    }

    fn extent_of_conflict(&self, goals: &[usize], horizon: u32) -> String {
        // The horizon is past every numbered state, and a longer plan would start with one that was tried.
        let is_for_every_length = goals.iter().all(|&goal| self.stamp(goal).is_some());
        if is_for_every_length { String::new() } else { in_lengths_asked(self, horizon) }
    }

    fn horizon(&self, bound: u32) -> Option<u32> {
        let is_decided = self.reachable.get().is_some() && (0..self.goals.len()).all(|goal| self.is_last(goal));
        let stamps = (0..self.goals.len()).filter_map(|goal| self.stamp(goal));
        (!is_decided).then(|| beyond(stamps.fold(bound.max(self.lengths.shortest), u32::max)))
    }

    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure> {
        let formulas: Vec<_> =
            (0..self.goals.len()).map(|goal| self.goal_at(goal, run.steps.len() as u32)).try_collect()?;
        let nodes = &self.system.borrow().nodes;
        let is_unmet = |(formula, state): (NodeId, u32)| {
            !Truths::new(nodes, |slot| self.read(&run.states, state as usize, slot)).holds(formula)
        };
        Ok(formulas.into_iter().positions(is_unmet).collect())
    }

    fn fired(&self, run: &Run<Self>) -> Vec<Span> {
        self.applying(self.written_laws(), &run.states).map(|law| self.place(law)).dedup().collect()
    }

    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        let mut clash = self.clash(0, &[], |_| None)?;
        if let Some(first) = clash.first_mut() {
            first.message = format!("no state can be the first: {}", first.message);
        }
        Ok(clash)
    }

    fn obstacles(&self, run: &Run<Self>, step: &Step) -> Result<Vec<Remark>, Failure> {
        if self.is_following && self.is_late() { Ok(Vec::new()) } else { self.hindrances(run.last(), step) }
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        Ok(self.trace(&run.states, self.fluent_constants[fluent]))
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        self.keep_reachable(exploration);
        let Goal::Last(formula) = self.parts_of_goal[goal] else { return Ok(Vec::new()) };
        let Node::Is(slot, value) = self.system.borrow().nodes[formula] else { return Ok(Vec::new()) };
        chain::why_never(self, (slot.variable, value), exploration)
    }
}
