//! What may be missing from the theory because of a mistake that is reported already.
//! Checks that complain of something absent ask here first, so that one mistake gives one message.

use rustc_hash::FxHashSet;

use super::argument_order::Swap;
use super::near_statements;
use crate::base::source::StatementId;
use crate::languages::b::ground::Grounding;
use crate::languages::b::vocabulary::{LAW_PREDICATES, Law};
use crate::languages::clauses::{Predicates, defined_by, words};
use crate::syntax::Term;

pub struct Doubt<'a> {
    everything: bool,
    /// Statements that may lack instances because a predicate that they use lacks solutions.
    starved: FxHashSet<StatementId>,
    /// Statements whose arguments are in the wrong order, so that what reading them finds is beside the point.
    garbled: FxHashSet<StatementId>,
    /// Kinds of law that may lack instances about a name, or about anything.
    lacking: FxHashSet<(Law, Option<&'a str>)>,
    /// Names that a misspelt one was probably meant to be.
    intended: FxHashSet<String>,
}

impl<'a> Doubt<'a> {
    pub fn new(predicates: &Predicates<'a>, grounding: &Grounding) -> Self {
        let program = predicates.program;
        let law_of = |id| Law::stated_by(program.statement(id).1, program.language);
        let stopped = grounding.stops.iter().map(|stop| StatementId(stop.tag as u32));
        let flawed =
            grounding.findings.iter().filter(|finding| finding.flaw.is_error()).map(|finding| finding.statement);
        let is_declaration = |&id: &StatementId| law_of(id).is_some_and(Law::is_declaration);
        let empty = grounding.instances.iter().filter(|(_, instances)| instances.total == 0).map(|(&id, _)| id);
        let is_garbled = |(id, _, statement)| Swap::find(statement, program.language).map(|_| id);
        let garbled: FxHashSet<_> = program.statements().filter_map(is_garbled).collect();
        let failed: Vec<_> =
            stopped.chain(flawed).chain(empty.filter(is_declaration)).chain(garbled.iter().copied()).collect();
        let misnamed: Vec<_> =
            near_statements::all(predicates).filter_map(|(signature, near)| Some((signature, near.law()?))).collect();

        let is_suspect = |&(name, arity): &(&'a str, usize)| {
            predicates.is_undefined((name, arity))
                || predicates.broken.contains_key(name)
                || misnamed.iter().any(|(_, meant)| meant.name == name)
        };
        let suspects = predicates.callers.keys().copied().filter(is_suspect);
        let starved =
            predicates.dependents(suspects.chain(failed.iter().filter_map(|&id| defined_by(program.statement(id).1))));

        let written = starved.iter().chain(&failed).filter_map(|&id| Some((law_of(id)?, id)));
        let keywords = [("executable_if", Law::Executable), ("if", Law::Caused)];
        let spellings = LAW_PREDICATES.iter().map(|law| (law.name, law.law)).chain(keywords);
        let broken = spellings
            .flat_map(|(name, law)| predicates.broken.get(name).into_iter().flatten().map(move |&id| (law, id)));
        let misnamed = misnamed
            .iter()
            .flat_map(|(signature, meant)| predicates.clauses[signature].iter().map(|&id| (meant.law, id)));
        let mut lacking = FxHashSet::default();
        for (law, id) in written.chain(broken).chain(misnamed) {
            let law = if law.declares_fluent() { Law::Fluent } else { law };
            let head = program.statement(id).1.head();
            let is_general = |argument: &Term| match argument.as_apply() {
                Some(("neg" | "mneg" | "eq" | "=", [inner, ..])) => inner.as_variable().is_some(),
                _ => argument.as_variable().is_some(),
            };
            let subject = usize::from(law == Law::Caused);
            if head.is_none_or(|head| head.children().nth(subject).is_some_and(is_general)) {
                lacking.insert((law, None));
            }
            lacking.extend(words(program.text(program.head_span(id))).map(|word| (law, Some(word))));
            lacking.insert((law, Some("")));
        }
        Self { everything: program.lacks_text(), starved, garbled, lacking, intended: FxHashSet::default() }
    }

    pub fn is_starved(&self, statement: StatementId) -> bool {
        self.everything || self.starved.contains(&statement)
    }

    pub fn is_garbled(&self, statement: StatementId) -> bool {
        self.garbled.contains(&statement)
    }

    /// Whether a law of this kind about `name` may be missing.
    pub fn may_lack(&self, law: Law, name: &str) -> bool {
        self.everything || self.lacking.contains(&(law, None)) || self.lacking.contains(&(law, Some(name)))
    }

    /// Whether any law of this kind may be missing.
    pub fn may_lack_any(&self, law: Law) -> bool {
        self.may_lack(law, "")
    }

    pub fn note_intended(&mut self, name: &str) {
        self.intended.insert(name.to_owned());
    }

    pub fn was_intended(&self, name: &str) -> bool {
        self.intended.contains(name)
    }
}
