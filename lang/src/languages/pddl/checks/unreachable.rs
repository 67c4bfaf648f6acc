//! `unreachable-action` and `unreachable-goal`

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::theories::operators::{GroundTask, LiftedTask, Role, Schema};

pub fn check(lifted: &LiftedTask, task: &GroundTask) -> Vec<Diagnostic> {
    let mut has_instance = vec![false; lifted.actions.len()];
    task.operators.iter().for_each(|operator| has_instance[operator.schema] = true);
    let actions = lifted.actions.iter().zip(has_instance).filter(|(_, has_instance)| !has_instance);
    actions.map(|(action, _)| of_action(lifted, task, action)).chain(of_goals(lifted, task)).collect()
}

fn of_action(lifted: &LiftedTask, task: &GroundTask, action: &Schema) -> Diagnostic {
    let diagnostic = |why: String| {
        Diagnostic::new(Code::UnreachableAction, action.span, format!("`{}` can never be done in this problem{why}", action.name))
    };
    let Some(miss) = task.near_miss(lifted, action) else {
        let empty = action.variables.iter().find(|variable| variable.objects.members.is_empty());
        // A problem need not use all of its domain.
        let why = empty.map(|variable| format!(", as no object has the type `{}`", variable.objects.name));
        return diagnostic(why.unwrap_or_default()).severity(Severity::Information);
    };
    let Some(&lack) = miss.lacks.first() else { return diagnostic(", as its precondition never holds".into()) };
    let need = lifted.formula_text(action, lack, &miss.binding);
    let why = lack.as_literal().map_or("which is false", |(atom, sign)| lifted.never_holding(atom.predicate, sign));
    let instance = lifted.list(&action.name, &miss.binding[..action.arity]);
    let nearest = if action.arity == 0 { "it".to_owned() } else { format!("the nearest instance, `{instance}`,") };
    diagnostic(format!(": {nearest} needs `{need}`, {why}")).related(lack.span, "this precondition")
}

fn of_goals<'a>(lifted: &'a LiftedTask, task: &'a GroundTask) -> impl Iterator<Item = Diagnostic> {
    let unreachable = task.goals.iter().enumerate().filter(|(_, goal)| task.is_never(lifted, goal.0));
    unreachable.unique_by(|(_, goal)| goal.1).filter_map(|(position, &(formula, origin))| {
        let is_basic = |atom: usize| !matches!(lifted.predicates[task.atoms[atom].predicate].role, Role::Derived { .. });
        let why = match task.literal(formula) {
            Some((atom, true)) if is_basic(atom) => format!(": it {}", lifted.lack_of_adders(&task.atoms[atom])),
            _ => String::new(),
        };
        let message = format!("the goal `{}` can never hold{why}", task.goal_text(lifted, position));
        Some(Diagnostic::new(Code::UnreachableGoal, lifted.goal.as_ref()?.preconditions[origin].span, message))
    })
}
