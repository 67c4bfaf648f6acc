//! Why a goal never holds: the values that its functions take, and what is amiss among the rules behind them.

use std::cell::Cell;
use std::cmp::Reverse;

use actlang_lang::theories::functional::evaluate::{Evaluator, Interpretation, Point};
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{Function, FunctionId, Head, Kind, Rule, Value, When};
use actlang_lang::wording::some_of;
use itertools::Itertools;

use super::cause::reads;
use super::goals::Goal;
use super::{Debugger, origin};
use crate::base::{Failure, Remark};
use crate::debug::{Exploration, Run, TransitionSystem};
use crate::languages::functional::answers::REPLAY_STEPS;
use crate::spaces::functional::{Window, interpretation};

const MOST_REMARKS: usize = 10;
const MOST_POINTS: usize = 3;
/// The states in which to look for an action's nearest miss.
const MOST_MISSES: usize = 4;

/// What is known while one goal is explained.
struct Evidence<'a, D: TransitionSystem> {
    exploration: &'a Exploration<D>,
    starts: Vec<Run<D>>,
    /// The values that the goal names.
    goal_values: Vec<Value>,
}

fn functions_of(rule: &Rule) -> impl Iterator<Item = FunctionId> {
    Node::Rule(rule).functions().map(|(id, _)| id)
}

/// Those of the terms in `head` that are not references to functions.
fn values_named(evaluator: &mut Evaluator, head: &Head) -> Vec<Value> {
    let nodes = Node::Head(head).descendants();
    let terms = nodes.filter_map(|node| if let Node::Term(term) = node { Some(term) } else { None });
    terms.filter(|term| term.as_reference().is_none()).filter_map(|term| evaluator.term(term).ok()?).collect()
}

impl Debugger<'_> {
    /// Those that may give a function a value after state 0.
    fn changing_rules(&self, id: FunctionId) -> impl Iterator<Item = (usize, &Rule)> {
        let changes = move |rule: &Rule| {
            self.theory.defined_by(rule) == Some(id) && !matches!(rule.when, When::Initially | When::Once)
        };
        self.theory.rules.iter().enumerate().filter(move |(_, rule)| changes(rule))
    }

    /// It is empty unless the exploration shows that the goal never holds.
    pub(super) fn chain(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        let (rule, variables) = match &self.parts_of_goal[goal] {
            Goal::Instance(rule, variables) => (&self.theory.rules[*rule], &variables[..]),
            Goal::Rule(rule) => (&self.theory.rules[*rule], &[][..]),
            Goal::Ending => return self.why_no_ending(goal, exploration),
        };
        let functions = functions_of(rule).unique().collect_vec();
        let is_fixed =
            |&id: &FunctionId| self.theory.function(id).kind != Kind::Event && self.changing_rules(id).next().is_none();
        let starts = exploration.runs().take_while(|run| run.steps.is_empty()).collect_vec();
        let is_sure = exploration.is_complete || starts.len() <= Self::BREADTH && functions.iter().all(is_fixed);
        if !is_sure || exploration.states().any(|state| !self.parts_of_goal[goal].is_among(&state.notes.unmet)) {
            return Ok(Vec::new());
        }

        let first_state = interpretation(&starts[0].states, &Interpretation::new());
        let steps = Cell::new(REPLAY_STEPS);
        let mut evaluator =
            Evaluator::rigid(self.theory, &steps).within(&first_state, &first_state, 0).binding(variables);
        let points = reads(&mut evaluator, Node::Head(&rule.head));
        let mut remarks =
            points.iter().take(MOST_POINTS).map(|point| self.values_taken(point, exploration)).collect_vec();
        let evidence = Evidence { exploration, starts, goal_values: values_named(&mut evaluator, &rule.head) };
        self.follow_functions(functions, &evidence, &mut remarks)?;
        if remarks.is_empty() {
            remarks
                .push(Remark::at(self.goals[goal].span, "it is false or undefined in every state that can be reached"));
        }
        Ok(remarks)
    }

    /// Remarks on the `functions` of the goal, then on those that their rules read, and so on.
    fn follow_functions(
        &self,
        mut functions: Vec<FunctionId>,
        evidence: &Evidence<Self>,
        remarks: &mut Vec<Remark>,
    ) -> Result<(), Failure> {
        let count_in_goal = functions.len();
        let mut position = 0;
        while position < functions.len() && remarks.len() < MOST_REMARKS {
            let id = functions[position];
            remarks.extend(self.missing_initial_values(id, &evidence.starts));
            remarks.extend(self.never_changed(id, evidence)?);
            let name = &self.theory.function(id).name;
            for (index, rule) in self.changing_rules(id) {
                let span = self.span_of(index);
                if !evidence.exploration.fired.contains(&span) {
                    remarks.push(Remark::at(span, format!("this rule for `{name}` never fires")));
                } else if position < count_in_goal {
                    remarks
                        .push(Remark::at(span, format!("this rule sets `{name}`, but never so that the goal holds")));
                }
                functions = functions.into_iter().chain(functions_of(rule)).unique().collect();
            }
            position += 1;
        }
        Ok(())
    }

    fn missing_initial_values(&self, id: FunctionId, starts: &[Run<Self>]) -> Option<Remark> {
        let function = self.theory.function(id);
        let is_missing =
            |point: &&Point| point.function == id && starts.iter().all(|run| run.last().value(point).is_none());
        let missing = self.points.iter().filter(is_missing).map(|point| self.name(point)).collect_vec();
        (function.kind == Kind::Fluent && !missing.is_empty()).then(|| {
            Remark::at(function.span, format!("nothing gives {} an initial value", some_of(missing.into_iter())))
        })
    }

    /// That an action is never done, or that no rule changes another function, if that is so.
    fn never_changed(&self, id: FunctionId, evidence: &Evidence<Self>) -> Result<Vec<Remark>, Failure> {
        let Function { kind, name, span, .. } = self.theory.function(id);
        let has_no_rule = self.changing_rules(id).next().is_none();
        Ok(match kind {
            Kind::Action if evidence.exploration.is_complete => self.dead_action(id, evidence)?,
            Kind::Fluent if has_no_rule => vec![Remark::at(*span, format!("no rule changes `{name}`"))],
            Kind::Event if has_no_rule => vec![Remark::at(*span, format!("no rule makes `{name}` happen"))],
            _ => Vec::new(),
        })
    }

    fn values_taken(&self, point: &Point, exploration: &Exploration<Self>) -> Remark {
        let values =
            exploration.states().filter_map(|state| state.value(point).cloned()).sorted().dedup().collect_vec();
        let taken = match values.len() {
            0 if self.points.binary_search(point).is_err() => "is outside the domain of its function".to_owned(),
            0 => "never has a value".to_owned(),
            1 => format!("takes only the value `{}`", values[0]),
            _ => format!("takes only the values {}", some_of(values.iter().map(Value::to_string))),
        };
        Remark::at(self.theory.function(point.function).span, format!("`{}` {taken}", self.name(point)))
    }

    /// Of the instances of an action that are never done, the one that has most of the values that the goal names.
    fn dead_action(&self, id: FunctionId, evidence: &Evidence<Self>) -> Result<Vec<Remark>, Failure> {
        let Evidence { exploration, goal_values, .. } = evidence;
        let instances = self.actions.iter().zip(&exploration.is_done).filter(|((_, step), _)| step[0].0.function == id);
        let dead = instances.clone().filter(|(_, is_done)| !**is_done).map(|(action, _)| action).collect_vec();
        let are_all_dead = dead.len() == instances.count();
        let likeness = |(point, value): &(Point, Value)| {
            point.arguments.iter().chain([value]).zip(goal_values).filter(|(has, wanted)| has == wanted).count()
        };
        // A declaration is often wider than what is needed of it, so some dead instances say nothing.
        let is_telling = |likeness: usize| are_all_dead || dead.len() == 1 || likeness == goal_values.len();
        let best = dead.iter().min_by_key(|(_, step)| Reverse(likeness(&step[0])));
        let Some(best) = best.filter(|(_, step)| is_telling(likeness(&step[0]))) else { return Ok(Vec::new()) };
        let tried = if are_all_dead { &dead[..dead.len().min(MOST_MISSES)] } else { &[] };
        let mut remarks = Vec::new();
        for (item, step) in [best].into_iter().chain(tried) {
            let misses: Vec<_> =
                exploration.runs().take(MOST_MISSES).map(|run| self.obstacles(&run, step)).try_collect()?;
            let nearest = misses.into_iter().min_by_key(Vec::len).unwrap_or_default();
            if remarks.is_empty() || nearest.iter().any(|new| remarks.iter().all(|old: &Remark| old.span != new.span)) {
                remarks.push(Remark::at(item.span, format!("`{}` can never be done", item.name)));
                remarks.extend(nearest);
            }
        }
        Ok(remarks)
    }

    fn why_no_ending(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        let Some(first) = exploration.runs().next().filter(|_| exploration.is_complete) else { return Ok(Vec::new()) };
        for run in exploration.runs() {
            if self.meets(origin(&run), goal)? {
                return Ok(Vec::new());
            }
        }
        self.faults(Window::of_ending(origin(&first)), 0)
    }
}
