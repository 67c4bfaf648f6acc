//! Runs the law predicates and gathers their solutions into a theory.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flaws::{Findings, Flaw};
use super::locate::locate;
use super::multivalued::MultiValuedDialect;
use super::reader::{Dialect, Reader, Signature};
use super::vocabulary::{Law, LawPredicate};
use crate::analysis::{Budget, Cancelled, Instances};
use crate::language::Language;
use crate::program::{Program, StatementId};
use crate::prolog::{Database, Fault, Limit, Machine, Stop, Term, Terms};
use crate::theory::{Boolean, Theory};

pub struct Grounding {
    pub theory: Theory,
    pub instances: FxHashMap<StatementId, Instances>,
    pub findings: Findings,
    /// After a limit, nothing more was expanded.
    pub stops: Vec<Stop>,
    /// For each action, whether an executability law names it.
    pub has_executability: Vec<bool>,
}

pub fn ground(program: &Program, budget: &Budget) -> Result<Grounding, Cancelled> {
    match program.language {
        Language::Bmv => ground_in::<MultiValuedDialect>(program, budget),
        _ => ground_in::<Boolean>(program, budget),
    }
}

fn ground_in<D: Dialect>(program: &Program, budget: &Budget) -> Result<Grounding, Cancelled> {
    let mut terms = Terms::default();
    let database =
        Database::new(&mut terms, program.statements().map(|(id, file, statement)| (id.0 as usize, file, statement)));
    let mut machine = Machine::new(&database, &mut terms, budget);
    let mut gathered = Gathered::<D>::default();
    let mut stops = Vec::new();
    for predicate in LawPredicate::all(program.language) {
        let (name, arity) = predicate.signature();
        let answer = |terms: &Terms, tag, instance| {
            gathered.add(program, terms, predicate.law, StatementId(tag as u32), instance)
        };
        stops.extend(machine.solve(name, arity, answer));
        budget.check()?;
        if matches!(stops.last(), Some(Stop { fault: Fault::Limit(_), .. })) {
            break;
        }
        let own = program
            .statements()
            .filter(|(.., statement)| statement.head().and_then(|head| head.signature()) == Some((name, arity)));
        own.for_each(|(id, ..)| _ = gathered.instances.entry(id).or_default());
    }
    let Gathered { dialect, signature, mut instances, findings, .. } = gathered;
    stops.iter().for_each(|stop| _ = instances.remove(&StatementId(stop.tag as u32)));
    let Signature { fluents, actions, has_executability, .. } = signature;
    Ok(Grounding {
        theory: Theory { terms, fluents, actions, dialect: dialect.finish(), max_length: None },
        instances,
        findings,
        stops,
        has_executability,
    })
}

#[derive(Default)]
struct Gathered<D> {
    dialect: D,
    signature: Signature,
    instances: FxHashMap<StatementId, Instances>,
    findings: Findings,
    /// The statement being expanded, and its solutions so far.
    current: Option<StatementId>,
    seen: FxHashSet<Term>,
    count: usize,
}

impl<D: Dialect> Gathered<D> {
    fn add(
        &mut self,
        program: &Program,
        terms: &Terms,
        law: Law,
        source: StatementId,
        instance: Term,
    ) -> Result<(), Limit> {
        if self.current.replace(source) != Some(source) {
            self.seen = FxHashSet::default();
        }
        if !self.seen.insert(instance) {
            return Ok(());
        }
        self.count += 1;
        if self.count > Limit::INSTANCES {
            return Err(Limit::Instances);
        }
        let arguments = terms.as_apply(instance).map_or(&[][..], |(_, arguments)| arguments);
        let mut reader =
            Reader { terms, signature: &mut self.signature, source, arguments, flaws: Vec::new(), position: 0 };
        let kept = match arguments.iter().position(|&argument| !terms.is_ground(argument)) {
            Some(position) => {
                reader.argument(position);
                reader.reject(Flaw::UnboundVariable, Term::Variable(0))
            }
            None => reader.read(&mut self.dialect, law),
        };
        let instances = self.instances.entry(source).or_default();
        instances.total += 1;
        instances.dropped += usize::from(kept.is_none());
        for (position, flaw, culprit) in reader.flaws {
            let written = program.statement(source).1.head().and_then(|head| head.children().nth(position));
            let place = locate(terms, written.expect("the head has the argument"), arguments[position], culprit);
            self.findings.add(terms, (source, instance), place.range, flaw, culprit);
        }
        Ok(())
    }
}
