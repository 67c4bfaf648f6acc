//! `unused-parameter` and `unused-fluent`

use crate::base::diagnostic::{Code, Diagnostic};
use crate::theories::operators::{Argument, AtomSchema, Cost, Form, LiftedTask, Role, Schema};

pub fn check(task: &LiftedTask, has_problem: bool) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut is_used = vec![false; task.predicates.len()];
    for schema in task.actions.iter().chain(&task.axioms).chain(&task.goal) {
        let (atoms, arguments) = mentions(schema);
        atoms.into_iter().for_each(|atom| is_used[atom.predicate] = true);
        let unused = (0..schema.arity).filter(|&parameter| !arguments.contains(&Argument::Variable(parameter)));
        diagnostics.extend(unused.map(|parameter| &schema.variables[parameter]).map(|parameter| {
            Diagnostic::new(Code::UnusedParameter, parameter.span, format!("`{}` does not use `{}`", schema.name, parameter.name))
                .help("each of its values gives one more copy of the action")
        }));
    }
    let unused = task.predicates.iter().zip(is_used).filter(|(predicate, is_used)| !is_used && predicate.role != Role::Function);
    let users = if has_problem { "no action, axiom or goal" } else { "no action or axiom" };
    diagnostics.extend(unused.map(|(predicate, _)| {
        Diagnostic::new(Code::UnusedFluent, predicate.span, format!("{users} uses `{}`", predicate.name))
    }));
    diagnostics
}

/// Its atoms, and all arguments of those and of its equalities.
fn mentions(schema: &Schema) -> (Vec<&AtomSchema>, Vec<Argument>) {
    let costs = schema.costs.iter().filter_map(|cost| if let Cost::Function(term) = cost { Some(term) } else { None });
    let mut atoms: Vec<_> = schema.effects.iter().map(|effect| &effect.atom).chain(costs).collect();
    let mut arguments = Vec::new();
    for condition in schema.preconditions.iter().chain(schema.effects.iter().flat_map(|effect| &effect.conditions)) {
        condition.for_each_leaf(true, &mut |leaf, _| match &leaf.form {
            Form::Atom(atom) => atoms.push(atom),
            _ => arguments.extend(leaf.arguments()),
        });
    }
    arguments.extend(atoms.iter().flat_map(|atom| &atom.arguments));
    (atoms, arguments)
}
