//! The headers, and the sections of a problem.

use itertools::Itertools;

use super::declarations::TOTAL_COST;
use super::formulas::Scope;
use super::{Read, Reader, Section, call, fail, list, word};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::syntax::{Term, TermKind};
use crate::theories::operators::{Argument, AtomSchema, Fact, Object, Schema};

impl<'a> Reader<'a> {
    /// The name in each header `(define (kind name)`.
    fn names_of(&self, kind: &str) -> Vec<(Section<'a>, &'a Term)> {
        let named = |section: Section<'a>| match call(section.items.first()?)? {
            (written, [name]) if written == kind => Some((section, name)),
            _ => None,
        };
        self.sections(Some("define")).filter_map(named).collect()
    }

    fn place(&self, section: Section, term: &Term) -> Span {
        term.range.in_file(self.program.statement(section.id).0)
    }

    /// Checks that there is one domain, and at most one problem for it. Gives the name of that.
    pub(super) fn headers(&mut self) -> Option<Span> {
        let [domains, problems] = ["domain", "problem"].map(|kind| self.names_of(kind));
        for (kind, headers) in [("domain", &domains), ("problem", &problems)] {
            if let [(first, first_name), (second, name), ..] = headers[..] {
                let diagnostic = Diagnostic::new(Code::Unsupported, self.place(second, name), format!("this is a second {kind}"));
                let diagnostic = diagnostic.related(self.place(first, first_name), "the first").help("give one domain and one problem");
                self.diagnostics.push(diagnostic);
            }
        }
        let &(header, name) = problems.first()?;
        let problem = self.place(header, name);
        self.has_problem = true;
        self.task.init = Some((header.id, problem));
        let wanted = self.sections(Some(":domain")).find_map(|section| Some((self.place(section, section.items.first()?), word(&section.items[0])?)));
        match (domains.first(), wanted) {
            (None, _) if self.lacks_declarations => {}
            (None, wanted) => {
                self.lacks_declarations = true;
                let message = wanted.map_or("this problem names no domain".into(), |(_, name)| format!("the domain `{name}` was not found"));
                let diagnostic = Diagnostic::new(Code::MissingInclude, wanted.map_or(problem, |(span, _)| span), message);
                self.diagnostics.push(diagnostic.help("put its file beside this one or in the folder above, or name both files"));
            }
            (Some(&(header, given)), Some((span, wanted))) if let Some(name) = word(given).filter(|&name| name != wanted) => {
                let message = format!("this problem is for the domain `{wanted}`, but is read with `{name}`");
                let diagnostic = Diagnostic::new(Code::OtherDomain, span, message).related(self.place(header, given), "that domain");
                self.diagnostics.push(diagnostic.suggesting(name, name, [span.range]));
            }
            _ => {}
        }
        Some(problem)
    }

    pub(super) fn metric(&mut self, section: Section) -> Read<()> {
        let Some((direction, measure)) = section.items.iter().collect_tuple() else {
            return fail(Diagnostic::new(Code::Syntax, self.span(section.keyword), "a metric is written `(:metric minimize (total-cost))`"));
        };
        let function = word(measure).or(call(measure).filter(|(_, arguments)| arguments.is_empty()).map(|(name, _)| name));
        match (word(direction), function) {
            (Some("minimize"), Some(TOTAL_COST)) => self.task.initial_cost = Some(0),
            // The time of a plan without durations is its length.
            (Some("minimize"), Some("total-time")) => {}
            _ => return fail(self.refusal(section.keyword, "metrics other than `minimize (total-cost)`")),
        }
        Ok(())
    }

    pub(super) fn init(&mut self, section: Section) -> Read<()> {
        self.task.init = Some((section.id, self.span(section.keyword)));
        let scope = Scope::of_problem();
        let mut denied = Vec::new();
        for item in section.items.iter().flat_map(|item| if let Some(("and", parts)) = call(item) { parts } else { std::slice::from_ref(item) }) {
            let result = match call(item).unwrap_or_default() {
                ("not", [atom]) => self.atom(&scope, atom).map(|atom| denied.push((atom, item))),
                ("=", [function, value]) if list(function).is_some() => self.value(&scope, item, function, value),
                ("at", [time, literal]) if matches!(time.kind, TermKind::Integer(_) | TermKind::Float(_)) && list(literal).is_some() => {
                    fail(self.refusal(item, "timed initial literals"))
                }
                (name @ ("oneof" | "unknown" | "or" | "probabilistic"), _) if !self.signatures.contains_key(name) => {
                    fail(self.refusal(item, "uncertain initial states"))
                }
                _ => self.fact(&scope, item),
            };
            self.report(result);
        }
        for (atom, item) in denied {
            if let Some(fact) = self.task.predicates[atom.predicate].facts.get(&objects(&atom)) {
                let diagnostic = Diagnostic::new(Code::InitialInconsistent, self.span(item), "`:init` has this atom too");
                self.diagnostics.push(diagnostic.related(fact.span, "here"));
            }
        }
        Ok(())
    }

    fn fact(&mut self, scope: &Scope, item: &Term) -> Read<()> {
        let atom = self.atom(scope, item)?;
        self.refuse_derived(&atom, item, "it cannot stand in `:init`")?;
        let fact = Fact { span: self.span(item), value: 0 };
        self.task.predicates[atom.predicate].facts.entry(objects(&atom)).or_insert(fact);
        Ok(())
    }

    fn value(&mut self, scope: &Scope, item: &Term, function: &Term, value: &Term) -> Read<()> {
        if let Some((TOTAL_COST, [])) = call(function) {
            let value = self.amount(value)?;
            self.task.initial_cost = self.task.initial_cost.map(|_| value);
            return Ok(());
        }
        let term = self.application(scope, function, true)?;
        let is_cost = |action: &Schema| action.costs.iter().any(|cost| cost.function() == Some(term.predicate));
        // A function that no cost reads may have any number as its value.
        let value = if self.task.actions.iter().any(is_cost) { self.amount(value)? } else { 0 };
        let fact = Fact { span: self.span(item), value };
        match *self.task.predicates[term.predicate].facts.entry(objects(&term)).or_insert(fact) {
            first if first.value == value => Ok(()),
            first => {
                let message = format!("`{}` has another value already", self.quote(function));
                fail(Diagnostic::new(Code::InitialInconsistent, fact.span, message).related(first.span, "here"))
            }
        }
    }

    pub(super) fn goal(&mut self, section: Section) -> Read<()> {
        let mistake = |span, message| fail(Diagnostic::new(Code::Syntax, span, message).help("join the parts of a goal with `(and ...)`"));
        let formula = match section.items {
            _ if self.task.goal.is_some() => return mistake(self.span(section.keyword), "a problem has only one `:goal`"),
            [formula] => formula,
            items => return mistake(self.span(items.get(1).unwrap_or(section.keyword)), "`:goal` takes one formula"),
        };
        let mut scope = Scope::of_problem();
        let preconditions = self.conjuncts(&mut scope, formula);
        self.task.goal = Some(Schema { variables: scope.variables, preconditions, ..self.schema(section.keyword) });
        Ok(())
    }
}

/// Of an atom that was read where no variable is bound.
fn objects(atom: &AtomSchema) -> Box<[Object]> {
    atom.arguments.iter().filter_map(|&argument| if let Argument::Object(object) = argument { Some(object) } else { None }).collect()
}
