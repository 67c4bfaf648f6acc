//! `always`, `never` and `possible`: the plans of the theory that has the sought states for its goal.

use actlang_lang::encoding::Refusal;
use actlang_lang::targets::smt::system_of_transitions;
use actlang_lang::theories::Sought;
use actlang_lang::theories::formulas::{Node, NodeId, Nodes, Slot, When};
use actlang_lang::theories::transitions::{Dialect, Formula, Literal, Stated, Theory, Trajectory};
use actlang_lang::{Budget, StatementId};
use itertools::Itertools;

use super::{Solver, named, replay, smt};
use crate::base::{Engine, Failure, Length, Observer, Plans, Question, Task};
use crate::bounded::SystemSolver;
use crate::bounded::verification::{Reachability, Verifier};
use crate::search::exclusions;
use crate::spaces::ActionCosts;
use crate::spaces::boolean::BooleanSpace;

pub fn verify(
    task: Task,
    source: StatementId,
    verifier: Verifier,
    observer: &mut dyn Observer,
) -> Result<Reachability, Failure> {
    let Task { program, request, .. } = task;
    let theory = &seeking(task, source)?;
    let reachability = match verifier.engine {
        Engine::Search => {
            let question = Question { length: Length::Shortest(None), limit: 1 };
            let solver = Solver { program, request, engine: Engine::Search };
            Reachability::searched(solver.plan(theory, question, observer)?)?
        }
        Engine::Asp | Engine::Smt => unroll(task, theory, verifier, observer)?,
    };
    reachability.try_map(|witness| {
        replay(theory, &witness).map_err(|violation| Failure::Unsound(violation.to_string()))?;
        Ok(Plans { shortest: true, ..named(program, theory, &[witness]) })
    })
}

fn seeking(task: Task, source: StatementId) -> Result<Theory, Failure> {
    let stated: &Theory = task.theory();
    let budget = Budget::of_steps(task.request.evaluation_steps);
    let sought = stated.sought_states(task.program, source, &budget).map_err(Failure::Invalid)?;
    let mut theory = stated.without_goal();
    match (&mut theory.dialect, sought) {
        (Dialect::Boolean(laws), Sought::Boolean(what)) => laws.goals.push(Stated { what, source }),
        (Dialect::MultiValued(laws), Sought::MultiValued(what)) => laws.goals.push(Stated { what, source }),
        _ => unreachable!("a formula is in the dialect of its theory"),
    }
    Ok(theory)
}

fn unroll(
    task: Task,
    theory: &Theory,
    verifier: Verifier,
    observer: &mut dyn Observer,
) -> Result<Reachability<Trajectory>, Failure> {
    let (solver, goals) = match (&theory.dialect, verifier.engine) {
        (Dialect::Boolean(laws), engine) => {
            let mut solver = SystemSolver::new(&laws.description(theory), engine, task.request, observer)?;
            let goals = laws.goals.iter().map(|goal| node_of(&goal.what, &mut solver.system.nodes)).collect_vec();
            (solver, goals)
        }
        (Dialect::MultiValued(_), Engine::Smt) => {
            let mut system = system_of_transitions(theory);
            let goals = system.assertions.extract_if(.., |assertion| assertion.when == When::Last);
            let goals = goals.map(|goal| goal.formula).collect();
            (SystemSolver::of_system(system, Engine::Smt, task.request, observer)?, goals)
        }
        (Dialect::MultiValued(_), _) => {
            return Err(Refusal::new("the engine `asp` does not verify B^MV; use `search` or `smt`").into());
        }
    };
    let mutexes = || {
        let Dialect::Boolean(laws) = &theory.dialect else { return Vec::new() };
        let pairs = exclusions(&mut BooleanSpace::new(theory, laws, &ActionCosts::unit(theory)));
        pairs.into_iter().map(|pair| pair.map(|fluent| (fluent, 1))).collect()
    };
    let reachability = verifier.unroll(solver, &goals, &mutexes, task.request, observer)?;
    reachability.try_map(|(history, length)| smt::trajectory(theory, &history, length as usize))
}

fn node_of(formula: &Formula<Literal>, nodes: &mut Nodes) -> NodeId {
    match formula {
        Formula::Atom(literal) => {
            nodes.add(Node::Is(Slot { variable: literal.fluent().index(), time: 0 }, literal.value().into()))
        }
        Formula::Not(inner) => {
            let inner = node_of(inner, nodes);
            nodes.not(inner)
        }
        Formula::All(parts) | Formula::Any(parts) => {
            let parts = parts.iter().map(|part| node_of(part, nodes)).collect_vec();
            nodes.junction(matches!(formula, Formula::All(_)), parts)
        }
    }
}
