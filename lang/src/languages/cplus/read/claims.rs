//! The formulas of `always`, `never` and `possible`, and the constants of views.

use std::sync::Arc;

use super::{Operator, Query, Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, StatementId};
use crate::base::wording::abridged;
use crate::ide::annotations::unmatched;
use crate::syntax::Term;
use crate::syntax::annotations::{Annotation, AnnotationKind, Modality, View};
use crate::theories::formulas::Life;

/// For an expectation, a query of no steps whose condition holds in the states that decide it. Or why there is none.
pub type SoughtStates = Result<Query, Box<Diagnostic>>;

impl Reader<'_> {
    pub(super) fn annotations(&mut self) {
        let program = self.program;
        for (source, file, annotation) in program.annotations() {
            let Some(written) = annotation.term() else { continue };
            (self.statement, self.file) = (self.statement_beside(file, annotation).unwrap_or(source), file);
            self.variables.clear();
            self.scope.clear();
            let misses_context = self.misses_context.get();
            let read = match &annotation.kind {
                AnnotationKind::View(_) => self.view(written).map(|()| None),
                AnnotationKind::Expect(claim) if let Some((modality, _)) = claim.formula() => {
                    self.sought_states(source, modality, written).map(Some)
                }
                _ => continue,
            };
            self.misses_context.set(misses_context);
            match read {
                Ok(query) => self.found.claims.extend(query.map(|query| (source, Ok(query)))),
                Err(flaw) => self.found.claims.extend(flaw.map(|mut flaw| {
                    for fix in &mut flaw.fixes {
                        fix.edits.retain(|edit| annotation.range.covers(edit.range));
                    }
                    (source, Err(Box::new(unmatched::as_warning(*flaw))))
                })),
            }
        }
    }

    /// Macros and variables can be declared anew, so an annotation has those of the statement next to it.
    fn statement_beside(&self, file: FileId, annotation: &Annotation) -> Option<StatementId> {
        let statements = &self.program.file(file).statements;
        let earlier = statements.partition_point(|statement| statement.range.start < annotation.range.start);
        let beside = statements.get(earlier).or(statements.last())?;
        self.program.statement_at(file, beside.range.start)
    }

    fn sought_states(&mut self, source: StatementId, modality: Modality, written: &Term) -> Read<Query> {
        let written = self.expanded(written)?;
        let (formula, filter) = match written.as_apply() {
            Some(("where", [formula, filter])) => (formula, Some(filter)),
            _ => (&written, None),
        };
        let formula = self.formula(formula)?;
        let mut conjuncts = Vec::from_iter(filter.map(|filter| self.formula(filter)).transpose()?);
        conjuncts.push(if modality == Modality::Always { formula.negated() } else { formula });
        let sought = Operator::All.of(conjuncts);
        if sought.mentions(&self.found.signature, Life::Step).is_some() {
            let action = written.descendants().find(|term| self.is_action(term)).unwrap_or(&written);
            return fail(self.action_in_state(action));
        }
        let free = self.scope.clone();
        self.define(&free, std::slice::from_ref(&sought))?;
        let listed = free.into_iter().filter(|&variable| !self.variables[variable].is_numeric());
        let closed = listed.fold(sought, |formula, variable| Operator::Exists(variable).of([formula]));
        let variables = std::mem::take(&mut self.variables);
        Ok(Query { label: String::new(), shortest: 0, longest: Some(0), source, conditions: vec![closed], variables })
    }

    fn is_action(&self, term: &Term) -> bool {
        let signature = &self.found.signature;
        let family = term.signature().and_then(|(name, arity)| signature.family(name, arity));
        family.is_some_and(|family| signature.families[family].kind.life() == Life::Step)
    }

    fn action_in_state(&self, action: &Term) -> Diagnostic {
        self.ill_formed(action, format!("`{}` is about an action, and a state has only fluents", self.quote(action)))
    }

    fn view(&self, written: &Term) -> Read<()> {
        let (constant, value) = View::parts(written);
        let signature = &self.found.signature;
        let (name, arity) = constant.signature().unwrap_or_default();
        if self.is_action(constant) {
            return fail(self.action_in_state(constant));
        } else if signature.family(name, arity).is_none() {
            let of_states = signature.families.iter().filter(|(_, family)| family.kind.life() != Life::Step);
            let fluents = of_states.map(|((name, arity), _)| (&**name, *arity));
            return fail(unmatched::unknown_fluent(self.file, constant, fluents));
        }
        let is_unknown = |term: &&Term| {
            term.signature().is_some_and(|(name, arity)| {
                !matches!(name, "true" | "false" | "none" | "-")
                    && !signature.objects.contains(&(Arc::from(name), arity))
            })
        };
        match constant.children().chain(value).flat_map(Term::descendants).find(is_unknown) {
            Some(unknown) => {
                let span = unknown.name_range().in_file(self.file);
                let message = format!("`{}` is neither a role nor an object", abridged(self.program.text(span)));
                fail(Diagnostic::new(Code::UndeclaredName, span, message).help("`_` ignores an argument"))
            }
            None => Ok(()),
        }
    }
}
