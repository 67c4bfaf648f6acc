//! Models of the completion, in the user's names.

use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::theories::causal::{Constant, Head, Kind, Law, LawKind};
use actlang_lang::theories::formulas::{self, Evaluation, Node, NodeId, Nodes, Reading, System, Valuation};
use actlang_lang::theories::transitions::Relation;
use itertools::Itertools;

use crate::base::{Models, Plan, Plans, Task, Value};
use crate::spaces::causal::idle_value;

/// Finding a step's laws reads the whole theory.
const MOST_TRACED_PLANS: usize = 20;

pub fn value(constant: &Constant, reading: Reading) -> Value {
    match reading {
        Reading::Integer(value) => Value::Integer(value),
        Reading::Real(value) => Value::Real(value),
        Reading::Position(position) => {
            match &constant.domain.values().expect("only a listed domain has positions")[position] {
                formulas::Value::Boolean(value) => Value::Boolean(*value),
                formulas::Value::Number(number) if number.is_integer() => Value::Integer(number.to_integer()),
                formulas::Value::Number(number) => Value::Real(formulas::approximately(*number)),
                formulas::Value::Name(name) => Value::Name(name.to_string()),
            }
        }
    }
}

fn hidden(theory: &CausalTheory) -> Vec<String> {
    let declared = theory.constants.iter().filter(|constant| constant.kind != Kind::Contribution);
    declared.filter(|constant| !theory.is_shown(constant)).map(|constant| constant.name.to_string()).collect()
}

pub fn models(theory: &CausalTheory, models: &[Valuation]) -> Models {
    let named = |model: &Valuation| {
        theory
            .constants
            .iter()
            .zip(model)
            .map(|(constant, readings)| (constant.name.to_string(), value(constant, readings[0])))
            .collect()
    };
    Models { models: models.iter().map(named).collect(), hidden: hidden(theory), ..Models::default() }
}

pub fn plans(task: Task, system: &System, goal: NodeId, models: &[Valuation], length: u32, shortest: bool) -> Plans {
    let theory = task.theory::<CausalTheory>();
    let declared = theory.constants.iter().enumerate().filter(|(_, constant)| constant.kind != Kind::Contribution);
    let (actions, fluents): (Vec<_>, Vec<_>) = declared.partition(|(_, constant)| constant.kind.is_action());
    let plan = |(number, model): (usize, &Valuation)| {
        let read = |&(index, constant): &(usize, &Constant), time| {
            value(constant, model[index][constant.kind.life().index(time) as usize])
        };
        let step = |time| {
            let is_done = |&&(index, action): &&(usize, &Constant)| {
                idle_value(action).is_none_or(|idle| model[index][time as usize] != Reading::Position(idle))
            };
            actions.iter().filter(is_done).map(|action| (action.1.name.to_string(), read(action, time))).collect()
        };
        let traced = if number < MOST_TRACED_PLANS { length } else { 0 };
        Plan {
            steps: (0..length).map(step).collect(),
            states: (0..=length).map(|time| fluents.iter().map(|fluent| Some(read(fluent, time))).collect()).collect(),
            laws: (1..=traced).map(|state| laws_of_step(task, system, model, state)).collect(),
        }
    };
    let mut fixed = theory.determined_initially();
    stated(&system.nodes, goal).into_iter().for_each(|constant| fixed[constant] = true);
    Plans {
        fluents: fluents.iter().map(|(_, constant)| constant.name.to_string()).collect(),
        open: fluents.iter().positions(|&(index, _)| !fixed[index]).collect(),
        hidden: hidden(theory),
        shortest,
        plans: models.iter().enumerate().map(plan).collect(),
        ..Plans::default()
    }
}

/// The constants whose values in state 0 are conjuncts of the `goal`.
fn stated(nodes: &Nodes, goal: NodeId) -> Vec<usize> {
    let slot = |&part: &NodeId| match nodes[part] {
        Node::Is(slot, _) => Some(slot),
        Node::Compare(Relation::Equal, left, right) => match (&nodes[left], &nodes[right]) {
            (&Node::Of(slot), Node::Number(_)) => Some(slot),
            _ => None,
        },
        _ => None,
    };
    nodes.conjuncts(&goal).iter().filter_map(slot).filter(|slot| slot.time == 0).map(|slot| slot.variable).collect()
}

/// The written laws that cause a change, or make a contribution, on the way to `state`.
fn laws_of_step(task: Task, system: &System, model: &Valuation, state: u32) -> Vec<actlang_lang::source::Span> {
    let theory: &CausalTheory = task.theory();
    let mut evaluation = Evaluation::new(system, model);
    let is_cause = |law: &&Law| {
        let (Head::Is(constant, _) | Head::Equals(constant, _)) = law.head else { return false };
        let is_news = match law.kind {
            LawKind::Rigid => false,
            LawKind::ActionDynamic => true,
            _ => model[constant][state as usize] != model[constant][state as usize - 1],
        };
        is_news
            && law.source != theory.constants[constant].source
            && law.body().iter().all(|&part| evaluation.truth(part, state) != Some(false))
    };
    theory.laws.iter().filter(is_cause).map(|law| law.source).dedup().map(|law| task.program.span(law)).collect()
}
