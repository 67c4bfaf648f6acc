//! Grounds the cases of a formula, by running a clause for each.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cases::{Case, variables};
use super::fluents::Fluents;
use crate::base::budget::Budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{Span, StatementId, TextRange};
use crate::base::wording::grouped;
use crate::languages::b::flaws::Flaw;
use crate::languages::b::keywords;
use crate::languages::b::multivalued::MultiValuedDialect;
use crate::languages::b::reader::{Dialect, Reader, Signature};
use crate::languages::b::vocabulary::Law;
use crate::prolog::{self, Database, Limit, Machine, Terms};
use crate::syntax::{Program, Statement, StatementKind, Term, TermKind};
use crate::theories::Sought;
use crate::theories::transitions::{self, Boolean, Constraint, Formula};

/// The predicate whose solutions are the instances. A user's names do not start so.
const INSTANCE: &str = "$instance";
/// A variable that stands for the value of a fluent takes each of them in turn.
const MOST_VALUES: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    All,
    First,
}

/// Gives nothing if there is no instance. The formula is at `span`.
pub fn ground(
    program: &Program,
    fluents: &Fluents,
    (source, span): (StatementId, Span),
    cases: &[Case],
    wanted: Wanted,
    budget: &Budget,
) -> Result<Option<Sought>, Box<Diagnostic>> {
    let mut clauses = Clauses { fluents, span, all: Vec::new(), tables: Vec::new() };
    cases.iter().try_for_each(|case| clauses.add_case(case, wanted))?;
    let has_goals = cases.iter().any(|case| case.body.is_some() || !case.tests.is_empty());
    let helpers = program.statements().filter(|_| has_goals).flat_map(|(_, file, statement)| {
        keywords::clauses(statement, program.language).into_iter().map(move |clause| (file, clause))
    });
    let clauses = helpers.chain(clauses.all.into_iter().map(|clause| (span.file, Cow::Owned(clause)))).collect_vec();
    let mut terms = fluents.theory.terms.clone();
    let database = Database::new(&mut terms, clauses.iter().map(|(file, clause)| (0, *file, &**clause)));
    let (mut instances, mut seen) = (Vec::new(), FxHashSet::default());
    let stops = Machine::new(&database, &mut terms, budget).solve(INSTANCE, 1, |_, _, instance| {
        instances.extend(seen.insert(instance).then_some(instance));
        if instances.len() > Limit::INSTANCES { Err(Limit::Instances) } else { Ok(()) }
    });
    if let Some(stop) = stops.first() {
        let goal = stop.goal.filter(|goal| goal.file == span.file && span.range.covers(goal.range));
        return Err(invalid(goal.unwrap_or(span), format!("this formula cannot be expanded: {}", stop.fault)));
    }
    if instances.is_empty() {
        return Ok(None);
    }
    let reading = Reading { program, fluents, terms: &terms, source, span };
    let read = match program.language {
        Language::Bmv => reading.goals::<MultiValuedDialect>(&instances)?,
        _ => reading.goals::<Boolean>(&instances)?,
    };
    Ok(Some(match read {
        transitions::Dialect::Boolean(read) => {
            Sought::Boolean(Formula::Any(read.goals.into_iter().map(|goal| goal.what).collect()).normalised())
        }
        transitions::Dialect::MultiValued(read) => {
            // The first instance does not show that none can hold.
            let instances = read.goals.into_iter().map(|goal| goal.what);
            let any =
                Formula::Any(instances.filter(|instance| wanted == Wanted::First || may_hold(instance)).collect());
            if any == Formula::FALSE {
                return Ok(None);
            } else if any.reads_past() {
                return Err(invalid(span, "this formula is about one state, so it cannot have a time shift".into()));
            }
            Sought::MultiValued(any)
        }
    }))
}

/// Whether its conjuncts that compare only numbers are true.
fn may_hold(instance: &Constraint) -> bool {
    instance.nested_conjuncts().iter().all(|part| !part.fluents().is_empty() || part.holds(&|_, _| None))
}

fn invalid(span: Span, message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::InvalidAnnotation, span, message))
}

/// Those of [`INSTANCE`], and tables of facts for them to call.
struct Clauses<'a> {
    fluents: &'a Fluents<'a>,
    span: Span,
    all: Vec<Statement>,
    /// The names of the tables so far. Cases share them.
    tables: Vec<String>,
}

impl Clauses<'_> {
    fn apply(&self, name: &str, arguments: Vec<Term>) -> Term {
        Term::apply(name, arguments, self.span.range)
    }

    fn add(&mut self, head: Term, body: Option<Term>) {
        let kind = StatementKind::Clause { head, body, is_keyword_law: false };
        self.all.push(Statement { range: self.span.range, kind, error: None });
    }

    fn add_case(&mut self, case: &Case, wanted: Wanted) -> Result<(), Box<Diagnostic>> {
        let mut goals = Vec::from_iter(case.body.clone().map(|body| self.apply("call", vec![body])));
        let with_variables = case.fluents.iter().filter(|fluent| variables(fluent).next().is_some());
        goals.extend(with_variables.map(|fluent| self.arguments_of(fluent)));
        for (fluent, variable) in &case.values {
            goals.push(self.values_of(fluent, variable)?);
        }
        goals.extend(case.tests.iter().sorted_by_key(|test| !test.binds).map(|test| match test.must_succeed {
            true => test.goal.clone(),
            false => Term::apply("\\+", vec![test.goal.clone()], test.goal.range),
        }));
        goals.extend((wanted == Wanted::First).then(|| self.apply("!", Vec::new())));
        let conjunction = case.conditions.iter().cloned().reduce(|left, right| self.apply("and", vec![left, right]));
        let head = self.apply(INSTANCE, vec![conjunction.unwrap_or_else(|| self.apply("true", Vec::new()))]);
        let body = goals.into_iter().rev().reduce(|rest, goal| self.apply(",", vec![goal, rest]));
        self.add(head, body);
        Ok(())
    }

    /// The name of a table about `fluent`, and whether its facts are yet to be added.
    fn table(&mut self, kind: &str, fluent: &Term) -> (String, bool) {
        let name = format!("${kind}{}", fluent.range.start);
        let is_new = !self.tables.contains(&name);
        self.tables.extend(is_new.then(|| name.clone()));
        (name, is_new)
    }

    /// A goal that gives the variables of `fluent` the values with which it is declared.
    fn arguments_of(&mut self, fluent: &Term) -> Term {
        let (name, is_new) = self.table("arguments", fluent);
        let fluents = self.fluents;
        for (_, binding) in fluents.matching(fluent).filter(|_| is_new) {
            let values = binding.into_iter().map(|(_, value)| written(&fluents.theory.terms, value, self.span.range));
            self.add(self.apply(&name, values.collect()), None);
        }
        self.apply(&name, variables(fluent).unique_by(|variable| variable.as_variable()).cloned().collect())
    }

    /// A goal that gives `variable` the values that `fluent` can have.
    fn values_of(&mut self, fluent: &Term, variable: &Term) -> Result<Term, Box<Diagnostic>> {
        let (name, is_new) = self.table("values", fluent);
        let domains = self.fluents.matching(fluent).filter(|_| is_new).map(|(fluent, _)| &fluent.domain).dedup();
        let values = domains.flat_map(|domain| domain.ranges()).flat_map(|range| range.low..=range.high);
        let values = values.unique().take(MOST_VALUES + 1).collect_vec();
        if values.len() > MOST_VALUES {
            let message = format!("this variable would take more than {} values", grouped(MOST_VALUES));
            let diagnostic = invalid(variable.range.in_file(self.span.file), message);
            return Err(Box::new(diagnostic.help("write the fluent in its place")));
        }
        for value in values {
            self.add(self.apply(&name, vec![Term { range: self.span.range, kind: TermKind::Integer(value) }]), None);
        }
        Ok(self.apply(&name, vec![variable.clone()]))
    }
}

/// A ground term as if it were written at `range`.
fn written(terms: &Terms, term: prolog::Term, range: TextRange) -> Term {
    match term {
        prolog::Term::Integer(number) => Term { range, kind: TermKind::Integer(number) },
        prolog::Term::Float(bits) => Term { range, kind: TermKind::Float(f64::from_bits(bits)) },
        _ => {
            let (name, arguments) = terms.view(term).unwrap_or_default();
            Term::apply(name, arguments.iter().map(|&argument| written(terms, argument, range)).collect(), range)
        }
    }
}

struct Reading<'a> {
    program: &'a Program,
    fluents: &'a Fluents<'a>,
    terms: &'a Terms,
    source: StatementId,
    span: Span,
}

impl Reading<'_> {
    /// A theory whose goals are the formulas of the `instances`.
    fn goals<D: Dialect>(&self, instances: &[prolog::Term]) -> Result<transitions::Dialect, Box<Diagnostic>> {
        let Self { terms, source, span, .. } = *self;
        let mut signature = Signature::of_fluents(self.fluents.theory);
        let mut dialect = D::default();
        let negation = self.program.language.negation();
        for &instance in instances {
            if !terms.is_ground(instance) {
                return Err(invalid(span, "a variable of this formula is left without a value".into()));
            }
            let arguments = terms.as_apply(instance).map_or(&[][..], |(_, arguments)| arguments);
            let signature = &mut signature;
            let mut reader = Reader { terms, signature, negation, source, arguments, flaws: Vec::new(), position: 0 };
            reader.read(&mut dialect, Law::Goal);
            if let Some(message) =
                reader.flaws.iter().find_map(|&(_, flaw, culprit)| describe(flaw, terms.brief(culprit)))
            {
                return Err(invalid(span, message));
            }
        }
        Ok(dialect.finish())
    }
}

/// Nothing for a flaw that leaves the meaning clear.
fn describe(flaw: Flaw, culprit: String) -> Option<String> {
    Some(match flaw {
        Flaw::ForeignNegation | Flaw::OutOfDomain { .. } => return None,
        Flaw::IllFormed(expected) => format!("expected {expected}, found `{culprit}`"),
        Flaw::UndeclaredFluent => format!("`{culprit}` is not a declared fluent"),
        Flaw::Overflow => format!("`{culprit}` can reach a value beyond ±2^61"),
        _ => format!("`{culprit}` cannot stand in a formula"),
    })
}
