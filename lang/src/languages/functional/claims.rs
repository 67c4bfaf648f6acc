//! The conditions of `always`, `never` and `possible`, once the sets are known.

use super::checks::out_of_domain;
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::StatementId;
use crate::ide::annotations::unmatched;
use crate::syntax::Program;
use crate::theories::functional::measure::Allowance;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Set, StateCondition, Term, TermKind, Theory, Value};

impl Theory {
    /// That of the expectation at `source`, as it is written: it is not negated for `always`.
    pub fn state_condition(&self, program: &Program, source: StatementId) -> Result<&StateCondition, Box<Diagnostic>> {
        let read = self.conditions.iter().find(|condition| condition.0 == source);
        read.ok_or_else(|| unmatched::unreadable(program, source))?.1.as_ref().map_err(Clone::clone)
    }
}

/// Finds the conditions that have a value outside its set, or no instances, and keeps them from being decided.
pub fn check(program: &Program, theory: &mut Theory, budget: &Budget) -> Result<Vec<Diagnostic>, Cancelled> {
    let mut diagnostics = Vec::new();
    for position in 0..theory.conditions.len() {
        let (source, Ok(condition)) = &theory.conditions[position] else { continue };
        let roots = condition.literals.iter().map(Node::Literal).chain([Node::Body(&condition.body)]);
        let outside = out_of_domain::among(program, theory, roots, Vec::new(), budget)?.into_iter().next();
        let empty = || {
            let (file, modality, formula) = program.formula(*source)?;
            let span = formula.range.in_file(file);
            let any_value = Term { span, kind: TermKind::Value(Value::Integer(0)) };
            let instances = Set::Intensional(Box::new(any_value), condition.body.clone());
            let members = Allowance::new().evaluate(theory, |evaluator| evaluator.members(&instances))?;
            members.is_empty().then(|| unmatched::no_instances(span, modality))
        };
        if let Some(mistake) = outside.map(unmatched::as_warning).or_else(empty) {
            theory.conditions[position].1 = Err(Box::new(mistake.clone()));
            diagnostics.push(mistake);
        }
    }
    Ok(diagnostics)
}
