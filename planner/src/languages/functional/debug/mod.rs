//! The functional language, for the debugger.

mod cause;
mod chain;
mod entangled;
mod goals;
mod no_plan;
mod obstacles;
mod planning;
mod questions;
mod waivers;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use actlang_lang::source::Span;
use actlang_lang::targets::asp::functional::Mode;
use actlang_lang::targets::asp::is_identifier;
use actlang_lang::theories::functional::evaluate::{Interpretation, Point};
use actlang_lang::theories::functional::{self, Kind, LARGEST, Theory};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use questions::{answer, keep_chosen};

use super::Solver;
use super::answers::{self, Model, REPLAY_STEPS, Reader, entry, shown};
use super::replay::support;
use crate::base::{Answer, Failure, Length, Plans, Remark, Request, Task, Valuation, Value};
use crate::debug::{
    Exploration, Item, Memory, Move, Omission, Run, TransitionSystem, Waiver, beyond, in_lengths_asked,
};
use crate::solvers::clingo::{Clingo, Symbol};
use crate::spaces::functional::{Moves, Origin, State, Step, Window, Windows, interpretation, value_of};
use goals::Goal;

struct Debugger<'a> {
    request: &'a Request,
    solver: Solver<'a>,
    theory: &'a Theory,
    windows: Windows<'a>,
    reader: Reader<'a>,
    /// What a state has, which the attributes are not. In order, as are the actions.
    points: Vec<Point>,
    fluents: Vec<Item>,
    actions: Vec<(Item, Step)>,
    /// The values with which actions are not done.
    idle: Vec<(Point, functional::Value)>,
    parts_of_goal: Vec<Goal>,
    /// The names and places of the same.
    goals: Vec<Item>,
    /// By state, and by whether it is that of time 0.
    known_moves: RefCell<FxHashMap<(State, bool), Rc<Moves>>>,
    /// The length of the last plan that was found for the whole goal.
    plan_found: Cell<Option<usize>>,
    /// Whether its moves include the steps that are allowed and have no successor, which doubles their time.
    seeks_dead_ends: bool,
}

fn origin<'a>(run: &'a Run<Debugger>) -> Origin<'a> {
    Origin { state: run.last(), is_first: run.steps.is_empty() }
}

/// Nothing for what no function can have, so the text of a plan file never reaches clingo as a rule.
fn written_value(value: &Value) -> Option<functional::Value> {
    match value {
        &Value::Boolean(truth) => Some(functional::Value::boolean(truth)),
        &Value::Integer(number) => (-LARGEST..=LARGEST).contains(&number).then_some(functional::Value::Integer(number)),
        Value::Name(name) => is_identifier(name).then(|| functional::Value::Name(name.as_str().into())),
        Value::Real(_) => None,
    }
}

impl<'a> Debugger<'a> {
    fn new(task: Task<'a>) -> Result<Self, Failure> {
        let solver = Solver { program: task.program, theory: task.theory() };
        let theory = solver.theory;
        let windows = Windows::new(task.program, theory);
        // With faults allowed, the sorts are ground even if there is no initial state.
        let listing = Window { extra_rules: "_list.\n", ..Window::default() };
        let mut clingo = Clingo::grounded(&windows.text(listing, Mode::Faults), &[])?;
        let points = clingo.ground_atoms("_point", 1)?.into_iter().filter_map(|parts| windows.decoder.point(&parts[0]));
        let points = points.filter(|point| !windows.attributes.contains(&point.function)).sorted().collect_vec();
        let item = |point: &Point| Item {
            name: theory.name_of(point.function, &point.arguments),
            span: theory.function(point.function).span,
        };
        let action = |(point, value): (Point, functional::Value)| {
            let Item { name, span } = item(&point);
            let name = if value.as_boolean() == Some(true) { name } else { format!("{name} = {value}") };
            (Item { name, span }, vec![(point, value)])
        };
        let valued = |parts: Vec<Symbol>| Some((windows.decoder.point(&parts[0])?, value_of(&parts[1])));
        let actions = clingo.ground_atoms("_action", 2)?.into_iter().filter_map(valued);
        let idle = clingo.ground_atoms("_idle", 2)?.into_iter().filter_map(valued).collect();
        let (parts_of_goal, goals) = goals::all(solver, &windows).into_iter().unzip();
        Ok(Self {
            request: task.request,
            fluents: points.iter().map(item).collect(),
            actions: actions.sorted().map(action).collect(),
            known_moves: RefCell::default(),
            seeks_dead_ends: true,
            plan_found: Cell::default(),
            solver,
            theory,
            windows,
            reader: Reader::new(theory),
            points,
            idle,
            parts_of_goal,
            goals,
        })
    }

    /// The last states of `window` that have these `values`.
    fn states(&self, window: Window, values: &[(usize, Value)], limit: usize) -> Result<Vec<State>, Failure> {
        let constraint = |(fluent, value): &(usize, Value)| {
            Some(format!(
                ":- not {}.\n",
                self.windows.holds(&self.points[*fluent], &written_value(value)?, window.length)
            ))
        };
        let Some(constraints) = values.iter().map(constraint).collect::<Option<String>>() else {
            return Ok(Vec::new());
        };
        self.windows.last_states(Window { extra_rules: &constraints, ..window }, limit)
    }

    fn moves_from(&self, from: Origin) -> Result<Rc<Moves>, Failure> {
        let key = (from.state.clone(), from.is_first);
        if let Some(known) = self.known_moves.borrow().get(&key) {
            return Ok(known.clone());
        }
        let moves = Rc::new(self.windows.moves(from, Self::BREADTH)?);
        self.known_moves.borrow_mut().insert(key, moves.clone());
        Ok(moves)
    }

    /// As if the trajectory ended there, where it can.
    fn values(&self, run: &Run<Self>) -> Interpretation {
        interpretation(&run.states, &self.windows.ending(origin(run)).ok().flatten().unwrap_or_default())
    }

    fn span_of(&self, rule: usize) -> Span {
        self.solver.program.head_span(self.theory.rules[rule].statement)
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
        let laws = self.theory.rules.iter().positions(|rule| self.theory.defined_by(rule).is_some());
        laws.map(|rule| self.span_of(rule)).dedup().collect()
    }

    fn memory(&self) -> Memory {
        Memory { states: 1, steps: self.windows.is_first_special.into() }
    }

    fn is_rigid(&self, fluent: usize) -> bool {
        self.theory.function(self.points[fluent].function).kind == Kind::Static
    }

    fn value(&self, state: &State, fluent: usize) -> Option<Value> {
        state.value(&self.points[fluent]).map(shown)
    }

    fn step(&self, actions: &[usize]) -> Result<Step, String> {
        let step = actions.iter().sorted().dedup().map(|&action| self.actions[action].1[0].clone()).collect_vec();
        match step.iter().tuple_windows().find(|((point, _), (next, _))| point == next) {
            Some(((point, first), (_, second))) => Err(format!(
                "`{}` cannot be both `{first}` and `{second}`",
                self.theory.name_of(point.function, &point.arguments)
            )),
            None => Ok(step),
        }
    }

    fn leaving_undone(&self, step: &Step, subject: &str, value: &str) -> Option<Result<Step, String>> {
        let (point, idle) = self.idle.iter().find(|(point, idle)| {
            self.theory.name_of(point.function, &point.arguments) == subject && idle.to_string() == value
        })?;
        Some(match step.iter().find(|(action, _)| action == point) {
            Some((_, given)) if given != idle => Err(format!("`{subject}` cannot be both `{given}` and `{idle}`")),
            // An action that is left out has its default.
            None if self.theory.function(point.function).default.is_none() => {
                Ok(step.iter().cloned().chain([(point.clone(), idle.clone())]).sorted().collect())
            }
            _ => Ok(step.clone()),
        })
    }

    fn omission(&self) -> Option<&Cell<Omission>> {
        let matters = self.theory.functions.iter().any(|function| !function.significant_values.is_empty());
        matters.then_some(&self.windows.omission)
    }

    fn parts(&self, step: &Step) -> Vec<usize> {
        step.iter().filter_map(|part| self.actions.binary_search_by(|(_, action)| action[0].cmp(part)).ok()).collect()
    }

    fn written(&self, step: &Step) -> Valuation {
        step.iter().map(|(point, value)| entry(self.theory, point, value)).collect()
    }

    fn show(&self, runs: &[Run<Self>]) -> Plans {
        let length = runs[0].steps.len() as u32;
        let steps = Cell::new(REPLAY_STEPS);
        let model = |values| Model { support: support(self.theory, &values, length, &steps).ok(), values, length };
        let models = runs.iter().map(|run| model(self.values(run))).collect_vec();
        answers::plans(self.solver.program, self.theory, &models)
    }

    fn starts(&self, values: &[(usize, Value)], limit: usize) -> Result<Vec<State>, Failure> {
        self.states(Window::default(), values, limit)
    }

    fn successors(
        &self,
        run: &Run<Self>,
        step: &Step,
        values: &[(usize, Value)],
        limit: usize,
    ) -> Result<Vec<State>, Failure> {
        self.states(Window::of_step(origin(run), step), values, limit)
    }

    fn moves(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        let moves = self.moves_from(origin(run))?;
        let mut all = moves.all.iter().take(limit).cloned().collect_vec();
        let are_all = moves.is_complete && moves.all.len() <= limit;
        if are_all && self.seeks_dead_ends {
            all.extend(self.dead_ends(run, &moves)?.into_iter().map(|step| (step, Vec::new())));
        }
        Ok((all, are_all))
    }

    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure> {
        let answer = self.planned(start, goals, length)?;
        if let Answer::Plans(runs) = &answer
            && goals.len() == self.goals.len()
        {
            self.plan_found.set(Some(runs[0].steps.len()));
        }
        Ok(answer)
    }

    fn length(&self) -> Length {
        Length::asked(self.request, None)
    }

    fn extent_of_conflict(&self, _: &[usize], horizon: u32) -> String {
        in_lengths_asked(self, horizon)
    }

    fn horizon(&self, bound: u32) -> Option<u32> {
        // With no bound it is asked only once it is proved that there is no plan.
        self.length().bound().map(|_| beyond(bound))
    }

    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure> {
        let is_unmet = |goal: usize| Ok((!self.meets(origin(run), goal)?).then_some(goal));
        (0..self.goals.len()).map(is_unmet).flatten_ok().collect()
    }

    fn fired(&self, run: &Run<Self>) -> Vec<Span> {
        let ending = Window { extra_rules: "#project _fires/1.\n", ..Window::of_ending(origin(run)) };
        let endings = (!self.windows.may_end_anywhere).then(|| self.windows.last_states(ending, Self::BREADTH));
        let states = endings.iter().flatten().flatten().chain([run.last()]);
        states.flat_map(|state| &state.notes.fired).map(|&rule| self.span_of(rule)).collect()
    }

    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        self.initial_faults()
    }

    fn obstacles(&self, run: &Run<Self>, step: &Step) -> Result<Vec<Remark>, Failure> {
        self.faults(Window::of_step(origin(run), step), run.steps.len())
    }

    fn can_join(&self, run: &Run<Self>, action: usize) -> Result<bool, Failure> {
        let (point, value) = &self.actions[action].1[0];
        let is_done = format!(":- not {}.\n", self.windows.holds(point, value, 0));
        let window = Window { from: Some(origin(run)), length: 1, extra_rules: &is_done, ..Window::default() };
        Ok(!self.windows.last_states(window, 1)?.is_empty())
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        self.trace(run, &self.points[fluent])
    }

    fn waivers(&self) -> Vec<Waiver<'_>> {
        self.waivers_of_rules()
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        self.chain(goal, exploration)
    }
}
