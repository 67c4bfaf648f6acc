//! Objects, predicates and functions.

use itertools::Itertools;

use super::requirements::Requirement;
use super::types::Type;
use super::{Read, Reader, Section, fail, list, word};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::syntax::Term;
use crate::theories::operators::{Predicate, Role};

pub const TOTAL_COST: &str = "total-cost";

impl Reader<'_> {
    pub(super) fn report_repetition(&mut self, name: &Term, first: Span) {
        let message = format!("`{}` is declared already", self.quote(name));
        self.diagnostics.push(Diagnostic::new(Code::RepeatedDeclaration, self.span(name), message).related(first, "here"));
    }

    /// An object that is listed twice has both types.
    pub(super) fn declare_objects(&mut self, section: Section) -> Read<()> {
        for (names, written_type) in self.typed_list(section.items)? {
            let types = self.type_of(written_type);
            for term in names {
                let Some(name) = self.report(self.name(term, "the name of an object")) else { continue };
                match self.task.objects.insert_full(name) {
                    (_, true) => self.types.of_objects.push((types.to_vec(), self.span(term))),
                    (object, false) => {
                        let (known, first) = &mut self.types.of_objects[object];
                        known.extend_from_slice(&types);
                        let first = *first;
                        self.report_repetition(term, first);
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn declare_predicates(&mut self, section: Section) -> Read<()> {
        for item in section.items {
            let declared = self.declare(item, Role::Static);
            self.lacks_declarations |= self.report(declared).is_none();
        }
        Ok(())
    }

    pub(super) fn declare_functions(&mut self, section: Section) -> Read<()> {
        self.needs(Requirement::ActionCosts, section.keyword);
        for (items, written_type) in self.typed_list(section.items)? {
            if let Some(written) = written_type.filter(|written| word(written) != Some("number")) {
                return fail(self.refusal(written, "functions whose values are objects"));
            }
            for item in items {
                let declared = self.declare(item, Role::Function);
                self.lacks_declarations |= self.report(declared).is_none();
            }
        }
        Ok(())
    }

    fn declare(&mut self, item: &Term, role: Role) -> Read<()> {
        let Some((head, parameters)) = list(item).and_then(<[Term]>::split_first) else {
            return fail(self.expected(item, "a name and its parameters, as in `(on ?x ?y)`"));
        };
        let name = self.name(head, "a name")?;
        let types = self.parameters(parameters)?.into_iter().map(|(_, types)| types).collect_vec();
        match self.signatures.get(&name) {
            Some((known, known_types)) => {
                let first = &self.task.predicates[*known];
                if (known_types.len(), first.role) != (types.len(), role) {
                    let message = format!("`{name}` is declared already, and differently");
                    return fail(Diagnostic::new(Code::IllFormedLaw, self.span(head), message).related(first.span, "here"));
                }
                self.report_repetition(head, first.span);
            }
            None => {
                let predicate = Predicate {
                    name: name.clone(),
                    arity: types.len(),
                    role,
                    facts: Default::default(),
                    source: self.statement,
                    span: self.span(head),
                };
                self.signatures.insert(name, (self.task.predicates.len(), types));
                self.task.predicates.push(predicate);
            }
        }
        Ok(())
    }

    /// A typed list of variables.
    pub(super) fn parameters<'t>(&mut self, items: &'t [Term]) -> Read<Vec<(&'t Term, Type)>> {
        let mut parameters = Vec::new();
        for (names, written_type) in self.typed_list(items)? {
            if let Some(misfit) = names.iter().find(|name| name.as_variable().is_none()) {
                return fail(self.expected(misfit, "a variable such as `?x`").help("a type needs a `-` before it, with spaces"));
            }
            let types = self.type_of(written_type);
            parameters.extend(names.iter().map(|name| (name, types.clone())));
        }
        Ok(parameters)
    }
}
