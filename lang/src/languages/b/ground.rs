//! Runs the law predicates and gathers their solutions into a theory.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flaws::{Findings, Flaw};
use super::locate::locate;
use super::multivalued::MultiValuedDialect;
use super::qualified_names::{self, Regrouping};
use super::reader::{Dialect, Reader, Signature};
use super::vocabulary::{Law, LawPredicate};
use super::{keywords, prioritized};
use crate::base::budget::{Budget, Cancelled};
use crate::base::language::Language;
use crate::base::source::StatementId;
use crate::ide::Instances;
use crate::prolog::{Database, Fault, Limit, Machine, Stop, Term, Terms, UndefinedCall};
use crate::syntax::{Program, Statement};
use crate::theories::defaults::DefaultTheory;
use crate::theories::transitions::{ActionId, Boolean, Executability, Theory};

pub struct Grounding {
    pub theory: Theory,
    /// Empty in a theory of actions. Its terms are in `theory`.
    pub default_theory: DefaultTheory,
    pub instances: FxHashMap<StatementId, Instances>,
    pub findings: Findings,
    /// Their tags are statements. After a limit, nothing more was expanded.
    pub stops: Vec<Stop>,
    pub undefined_calls: Vec<UndefinedCall>,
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
    let of_statement = |(id, file, statement)| {
        keywords::clauses(statement, program.language).into_iter().map(move |clause| (id, file, clause))
    };
    let clauses: Vec<_> = program.statements().flat_map(of_statement).collect();
    let database =
        Database::new(&mut terms, clauses.iter().enumerate().map(|(tag, (_, file, clause))| (tag, *file, &**clause)));
    let mut machine = Machine::new(&database, &mut terms, budget);
    let mut gathered = Gathered::<D>::default();
    let mut stops = Vec::new();
    let has_qualified_names = qualified_names::are_in(program);
    for predicate in LawPredicate::all(program.language) {
        let (name, arity) = predicate.signature();
        let answer = |terms: &mut Terms, tag: usize, mut instance| {
            if has_qualified_names {
                let is_fluent = &|term| gathered.signature.has_fluent(term);
                instance = Regrouping { terms, language: program.language, is_fluent }.instance(predicate, instance);
            }
            gathered.add(program.language, terms, predicate.law, (clauses[tag].0, &clauses[tag].2), instance)
        };
        stops.extend(
            machine
                .solve_and_build(name, arity, answer)
                .into_iter()
                .map(|stop| Stop { tag: clauses[stop.tag].0.0 as usize, ..stop }),
        );
        budget.check()?;
        if matches!(stops.last(), Some(Stop { fault: Fault::Limit(_), .. })) {
            break;
        }
        let clauses = program
            .statements()
            .filter(|(.., statement)| statement.head().and_then(|head| head.signature()) == Some((name, arity)));
        for (id, ..) in clauses {
            gathered.instances.entry(id).or_default();
        }
    }
    let undefined_calls = machine.undefined_calls();
    let Gathered { mut dialect, mut signature, default_theory, mut instances, mut findings, .. } = gathered;
    for stop in &stops {
        instances.remove(&StatementId(stop.tag as u32));
    }
    if program.language == Language::Al {
        allow_every_action(&mut dialect, &mut signature);
    }
    let Signature { fluents, actions, has_executability, max_length, .. } = signature;
    let mut theory = Theory {
        terms,
        fluents,
        actions,
        dialect: dialect.finish(),
        max_length,
        negation: program.language.negation(),
        memo: Default::default(),
    };
    for (id, _, statement) in
        program.statements().filter(|(id, ..)| instances.get(id).is_some_and(|instances| instances.total == 0))
    {
        find_unknown_names(&mut theory, program.language, (id, statement), &mut findings);
    }
    Ok(Grounding { theory, default_theory, instances, findings, stops, undefined_calls, has_executability })
}

/// In AL an action can be done wherever no law forbids it.
fn allow_every_action(dialect: &mut impl Dialect, signature: &mut Signature) {
    let actions = (0..).map(ActionId).zip(&signature.actions);
    let laws =
        actions.map(|(action, declared)| Executability { action, conditions: [].into(), source: declared.source });
    dialect.laws().executability.extend(laws);
    signature.has_executability.fill(true);
}

/// A keyword law with a misspelt name has no instances in which to find it.
fn find_unknown_names(
    theory: &mut Theory,
    language: Language,
    (id, statement): (StatementId, &Statement),
    findings: &mut Findings,
) {
    for (law, part) in keywords::ranging_head(statement, language)
        .into_iter()
        .flat_map(|(law, head)| keywords::named_parts(law, head, language))
    {
        let Some((name, arity)) = part.signature() else { continue };
        let (flaw, declared): (_, Vec<_>) = match law {
            Law::Action => (Flaw::UndeclaredAction, theory.actions.iter().map(|action| action.term).collect()),
            _ => (Flaw::UndeclaredFluent, theory.fluents.iter().map(|fluent| fluent.term).collect()),
        };
        if declared.iter().all(|&term| theory.terms.signature(term) != Some((name, arity))) {
            let name = theory.terms.symbol(name);
            let culprit = theory.terms.apply(name, &vec![Term::Variable(0); arity]);
            findings.add(&theory.terms, (id, culprit), part.range, flaw, culprit);
        }
    }
}

#[derive(Default)]
struct Gathered<D> {
    dialect: D,
    signature: Signature,
    default_theory: DefaultTheory,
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
        language: Language,
        terms: &Terms,
        law: Law,
        (source, clause): (StatementId, &Statement),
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
        let mut reader = Reader {
            terms,
            signature: &mut self.signature,
            negation: language.negation(),
            source,
            arguments,
            flaws: Vec::new(),
            position: 0,
        };
        let kept = match arguments.iter().position(|&argument| !terms.is_ground(argument)) {
            Some(position) => {
                reader.argument(position);
                reader.reject(Flaw::UnboundVariable, Term::Variable(0))
            }
            None if language == Language::Prioritized => {
                prioritized::read(&mut reader, law, instance, &mut self.default_theory)
            }
            None => reader.read(&mut self.dialect, law),
        };
        let instances = self.instances.entry(source).or_default();
        instances.total += 1;
        instances.dropped += usize::from(kept.is_none());
        for (position, flaw, culprit) in reader.flaws {
            let written = clause.head().and_then(|head| head.children().nth(position));
            let place = locate(terms, written.expect("the head has the argument"), arguments[position], culprit);
            self.findings.add(terms, (source, instance), place.range, flaw, culprit);
        }
        Ok(())
    }
}
