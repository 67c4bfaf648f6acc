//! Relaxes causal laws to a STRIPS task, from which the searches derive their heuristics.
//!
//! If the actions can be combined in few ways, as under `noconcurrency`, each combination is one action of the task. A
//! fluent that only inertia and direct effects decide is then basic. Otherwise each value of an action constant is an
//! action of a concurrent task, which says only what may come to hold.

mod actions;
mod atom_table;
mod cases;
mod formulas;
mod laws;
mod ramifications;

use std::ops::ControlFlow::{Break, Continue};

use actlang_lang::theories::causal::{Description, Kind};
use actlang_lang::theories::formulas::{NodeId, Nodes, Slot};
use itertools::Itertools;

pub use atom_table::AtomTable;

use super::Atom;
use super::programs::StepProgram;
use crate::search::heuristics::{Action, Bits, StripsTask};
use crate::solvers::propagation::Enumerator;
use actions::{Context, Steps};
use formulas::{Condition, Translator};
use laws::LawIndex;

const WORK: usize = 30_000_000;
/// The combinations are few if they are no more than this, and so many more for each value of an action constant.
const FEW_COMBINATIONS: usize = 2_000;
const COMBINATIONS_PER_VALUE: usize = 2;

/// The `goal` is among the `nodes`, which extend the description's. Gives nothing if the theory is too large.
pub fn relax(
    description: &Description,
    step: &StepProgram,
    table: &AtomTable,
    nodes: &Nodes,
    goal: NodeId,
) -> Option<StripsTask> {
    let mut solver = step.solver.partial(&step.actions.concat());
    let facts = solver.consequences([])?;
    let values = step.before.iter().zip(&step.after).map(|(before, after)| {
        before
            .iter()
            .zip(after)
            .positions(|(&before, &after)| !facts.is_false(before) || !facts.is_false(after))
            .collect()
    });
    let values = &values.collect_vec();
    let laws = &LawIndex::new(description);
    let translator = || Translator::new(nodes, table.len(), WORK);

    if has_few_combinations(step, &mut solver) {
        let context = Context { description, laws, table, step, values, is_basic: laws.is_direct.clone() };
        let mut translator = translator();
        let actions = combined_actions(&context, &mut solver, &mut translator);
        if let Some(task) = actions.and_then(|actions| task(&context, actions, goal, translator)) {
            return Some(task);
        }
    }
    let is_basic = description.constants.iter().map(|constant| constant.kind == Kind::Rigid).collect();
    let context = Context { description, laws, table, step, values, is_basic };
    let mut translator = translator();
    let actions = single_actions(&context, &mut solver, &mut translator)?;
    Some(task(&context, actions, goal, translator)?.concurrent())
}

/// The models of the `solver` are the combinations.
fn has_few_combinations(step: &StepProgram, solver: &mut Enumerator) -> bool {
    let most = FEW_COMBINATIONS + COMBINATIONS_PER_VALUE * step.actions.iter().map(Vec::len).sum::<usize>();
    let mut count = 0;
    let listed = solver.models([], |_| {
        count += 1;
        if count > most { Break(()) } else { Continue(()) }
    });
    listed.is_ok() && count <= most
}

fn combined_actions(context: &Context, solver: &mut Enumerator, translator: &mut Translator) -> Option<Vec<Action>> {
    let LawIndex { by_action, of_any_step, .. } = context.laws;
    let mut actions = Vec::new();
    let listed = solver.models([], |known| {
        let is_done = |action: &Atom| known.is_true(context.step.actions[action.constant][action.value]);
        let of_actions = by_action.iter().filter(|(action, _)| is_done(action)).flat_map(|(_, laws)| laws);
        let laws = of_actions.chain(of_any_step).copied().collect_vec();
        actions.extend(Steps { context, known }.action(&laws, translator));
        translator.spend(by_action.len()).map_or(Break(()), Continue)
    });
    listed.ok().map(|()| actions)
}

fn single_actions(context: &Context, solver: &mut Enumerator, translator: &mut Translator) -> Option<Vec<Action>> {
    let LawIndex { by_action, of_any_step, .. } = context.laws;
    let literal = |action: &Atom| context.step.actions[action.constant][action.value];
    let mut actions = Vec::new();
    for (done, laws) in
        by_action.iter().map(|(action, laws)| (Some(literal(action)), laws)).chain([(None, of_any_step)])
    {
        actions.extend(solver.consequences(done).and_then(|known| Steps { context, known }.action(laws, translator)));
        translator.spend(solver.work())?;
    }
    Some(actions)
}

fn task(context: &Context, actions: Vec<Action>, goal: NodeId, mut translator: Translator) -> Option<StripsTask> {
    let Context { description, laws, table, is_basic, .. } = context;
    let mut basic = Bits::empty(table.len());
    let basic_constants = is_basic.iter().positions(|&is_basic| is_basic);
    basic_constants.flat_map(|constant| table.atoms_of(constant)).for_each(|atom| basic.insert(atom));
    let view = |Slot { variable: constant, .. }, value| Condition::Literal(table.literal(Atom { constant, value }));
    let goal = translator.known_conjuncts(&[goal], &view).unwrap_or_default();
    let mut derivations = ramifications::derivations(description, laws, table, &mut translator);
    derivations.definitions.extend(translator.into_definitions()?);
    Some(StripsTask::new(table.len(), basic, actions, goal, derivations))
}
