//! The formulas of `always`, `never` and `possible`, and the atoms of views.

use std::sync::Arc;

use itertools::Itertools;

use super::formulas::Scope;
use super::{Reader, call, list};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::StatementId;
use crate::ide::annotations::unmatched;
use crate::syntax::annotations::{AnnotationKind, Modality};
use crate::syntax::{Term, TermKind};
use crate::theories::operators::{Argument, Form, Formula, Object, ObjectSet, Schema};

/// A goal that holds in the states that decide an expectation, or why there is none.
pub type SoughtStates = Result<Schema, Box<Diagnostic>>;

impl Reader<'_> {
    /// Leaves a warning for each that cannot be read.
    pub(super) fn annotations(&mut self) -> Vec<(StatementId, SoughtStates)> {
        let program = self.program;
        // Without its domain, a file of annotations would be wrong in every name.
        let can_be_read = !self.signatures.is_empty() && !self.diagnostics.iter().any(Diagnostic::is_error);
        let mut claims = Vec::new();
        for (source, _, annotation) in program.annotations().filter(|_| can_be_read) {
            let (modality, mut written) = match (&annotation.kind, annotation.term()) {
                (AnnotationKind::View(_), Some(written)) => (Modality::Possible, written.clone()),
                (AnnotationKind::Expect(claim), _) if let Some((modality, written)) = claim.formula() => {
                    (modality, written.clone())
                }
                _ => continue,
            };
            name_anonymous(&mut written);
            self.enter(source);
            let others = std::mem::take(&mut self.diagnostics);
            let goal = self.sought_states(modality, &written);
            let mistakes = std::mem::replace(&mut self.diagnostics, others);
            // An object that a domain does not know is no error, as its problem may declare it.
            let counts = |mistake: &Diagnostic| mistake.is_error() || mistake.code == Code::WrongType;
            let first = mistakes.into_iter().find(counts).map(unmatched::as_warning);
            self.diagnostics.extend(first.clone());
            claims.extend(first.map(|mistake| Err(Box::new(mistake))).or(goal.map(Ok)).map(|read| (source, read)));
        }
        claims
    }

    fn sought_states(&mut self, modality: Modality, written: &Term) -> Option<Schema> {
        let mut scope = Scope::of_problem();
        let cases = alternatives(written, modality != Modality::Always).into_iter();
        let cases: Vec<_> = cases.map(|(case, holds)| self.closed(&mut scope, case, holds)).collect::<Option<_>>()?;
        let any = cases
            .into_iter()
            .exactly_one()
            .unwrap_or_else(|all| Formula::new(Form::Or(all.collect()), self.span(written)));
        Some(Schema { variables: scope.variables, preconditions: vec![any], ..self.schema(written) })
    }

    /// That `written` holds, or does not, for some values of its free variables.
    fn closed(&mut self, scope: &mut Scope, written: &Term, holds: bool) -> Option<Formula> {
        let span = self.span(written);
        let free =
            free_variables(written).into_iter().unique_by(|variable| variable.as_variable()).cloned().collect_vec();
        let bound = self.bind(scope, &free);
        let bound = self.report(bound)?;
        let formula = self.formula(scope, written);
        scope.unbind(&bound);
        let formula = self.report(formula)?;
        let body = if holds { formula } else { Formula::new(Form::Not(Box::new(formula)), span) };
        for &variable in &bound {
            let Some(has) = self.range(&body, variable, true) else { continue };
            let members = has.iter().positions(|&has| has).map(|object| object as Object).collect_vec();
            let variable = &mut scope.variables[variable];
            if members.is_empty() && self.has_problem {
                let name = self.program.text(variable.span);
                let message = format!("no object has the type of every argument that `{name}` stands for");
                self.diagnostics.push(Diagnostic::new(Code::WrongType, variable.span, message));
            }
            variable.objects = Arc::new(ObjectSet { name: variable.objects.name.clone(), members, has });
        }
        Some(if bound.is_empty() { body } else { Formula::new(Form::Exists(bound, Box::new(body)), span) })
    }

    /// For each object, whether it has the types that the predicates ask of a free variable, in a way in which
    /// `formula` can have the truth `holds`. Nothing if no predicate has the variable.
    fn range(&mut self, formula: &Formula, variable: usize, holds: bool) -> Option<Vec<bool>> {
        let (ranges, is_conjunction): (Vec<_>, _) = match &formula.form {
            Form::Equal(..) => return None,
            Form::Not(inner) => return self.range(inner, variable, !holds),
            Form::Forall(_, body) | Form::Exists(_, body) => return self.range(body, variable, holds),
            Form::Atom(atom) => {
                let types = self.signatures[&self.task.predicates[atom.predicate].name].1.clone();
                let places = atom.arguments.iter().positions(|&argument| argument == Argument::Variable(variable));
                (places.map(|place| self.types.objects(&types[place]).has.clone()).collect(), true)
            }
            Form::And(parts) | Form::Or(parts) => {
                let ranges = parts.iter().filter_map(|part| self.range(part, variable, holds)).collect();
                (ranges, holds == matches!(formula.form, Form::And(_)))
            }
            Form::Imply(parts) => {
                let sides = [self.range(&parts[0], variable, !holds), self.range(&parts[1], variable, holds)];
                (sides.into_iter().flatten().collect(), !holds)
            }
        };
        let join = |(one, other)| if is_conjunction { one && other } else { one || other };
        ranges.into_iter().reduce(|one, other| one.into_iter().zip(other).map(join).collect())
    }
}

/// The parts of which one must hold, or fail, for `formula` to have the truth `holds`. Each has its own variables, so
/// that their types do not limit each other.
fn alternatives(formula: &Term, holds: bool) -> Vec<(&Term, bool)> {
    match (call(formula).unwrap_or_default(), holds) {
        (("not", [inner]), _) => alternatives(inner, !holds),
        (("or", parts @ [_, ..]), true) | (("and", parts @ [_, ..]), false) => {
            parts.iter().flat_map(|part| alternatives(part, holds)).collect()
        }
        _ => vec![(formula, holds)],
    }
}

fn free_variables(term: &Term) -> Vec<&Term> {
    match call(term) {
        Some(("forall" | "exists", [variables, body])) => {
            let bound = list(variables).unwrap_or_default().iter().filter_map(Term::as_variable).collect_vec();
            let is_free = |variable: &&Term| variable.as_variable().is_some_and(|name| !bound.contains(&name));
            free_variables(body).into_iter().filter(is_free).collect()
        }
        _ if term.as_variable().is_some() => vec![term],
        _ => term.children().flat_map(free_variables).collect(),
    }
}

/// Each `?_`, and each role of a view, is a variable of its own.
fn name_anonymous(term: &mut Term) {
    match &mut term.kind {
        TermKind::Variable(name) if matches!(&**name, "_" | "?_") => *name = format!("?_{}", term.range.start).into(),
        TermKind::List { items, .. } => items.iter_mut().for_each(name_anonymous),
        _ => {}
    }
}
