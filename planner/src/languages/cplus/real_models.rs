//! Z3 lists models by their other values, so those that differ only in real ones come as one.

use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::theories::causal::Founding;
use actlang_lang::theories::formulas::{Life, Node, Slot, When};
use actlang_lang::theories::transitions::Relation;

use crate::base::{Failure, Observer, Task};
use crate::solvers::z3::Z3;

/// Whether a theory without time has two such models. They are sought as the two states of one step, in which the
/// other values are rigid.
pub fn may_differ(task: Task, observer: &mut dyn Observer) -> Result<bool, Failure> {
    let mut system = task.theory::<CausalTheory>().description().completion(Founding::Ranks).system;
    system.assertions.iter_mut().for_each(|assertion| assertion.when = When::Always);
    let mut differences = Vec::new();
    for (variable, declared) in system.variables.iter_mut().enumerate() {
        if declared.is_real() || declared.is_auxiliary {
            declared.life = Life::State;
        }
        if declared.is_real() && !declared.is_auxiliary {
            let [one, other] = [0, -1].map(|time| system.nodes.add(Node::Of(Slot { variable, time })));
            differences.push(system.nodes.compare(one, Relation::Different, other));
        }
    }
    let differ = system.nodes.any(differences);
    system.assert(When::Later, differ, None);
    Ok(!Z3::start(task.request, observer)?.models(&system, 1, 1)?.is_empty())
}
