//! `no-initial-value`: rules read a fluent that starts unknown, so that they, and constraints too, do not apply.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::{Code, Diagnostic, Fix};
use crate::base::source::{StatementId, TextEdit};
use crate::base::wording::{MAKE_THE_REST_FALSE, some_of};
use crate::syntax::Program;
use crate::theories::functional::measure::Allowance;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{FunctionId, Kind, Literal, Reference, Relation, Rule, Set, Theory, Value, When};

/// A larger domain is not searched for the arguments that have no value.
const MOST_TUPLES: usize = 10_000;

/// What the rules do with one function.
#[derive(Default)]
struct Uses<'a> {
    /// The heads that may give it a value in state 0.
    initial: Vec<&'a Reference>,
    /// Where its value in state 0 is needed.
    readings: Vec<&'a Reference>,
    /// Whether `unknown` is asked of it, which shows that it is meant to be partial.
    is_tested: bool,
}

pub fn check(theory: &Theory) -> Vec<Diagnostic> {
    // Without either, it is a domain whose problem is in another file.
    if !theory.rules.iter().any(|rule| matches!(rule.when, When::Initially | When::Finally)) {
        return Vec::new();
    }
    let uses = uses(theory);
    let allowance = Allowance::new();
    let warning = |id: FunctionId| {
        let function = theory.function(id);
        let uses = uses.get(&id).filter(|uses| !uses.is_tested)?;
        if function.kind != Kind::Fluent || function.default.is_some() {
            return None;
        }
        let (names, reading) = match uses.initial[..] {
            [] => (vec![function.name.to_string()], *uses.readings.first()?),
            _ => forgotten(theory, &allowance, id, uses)?,
        };
        let verb = if names.len() == 1 { "has" } else { "have" };
        let message = format!("{} {verb} no initial value", some_of(names.into_iter()));
        let help = "give it one with `initially` or a default; if it is meant to start unknown, test it with `unknown`";
        let skipped = "until it has one, this statement does not apply";
        Some(Diagnostic::new(Code::NoInitialValue, function.span, message).help(help).related(reading.span, skipped))
    };
    theory.function_ids().filter_map(warning).collect()
}

/// Gives the default `false` to the Boolean fluents that are warned of: at the declaration of one, or at an `initially`.
pub fn make_the_rest_false(program: &Program, theory: &Theory, statement: StatementId) -> Option<Fix> {
    let warned = check(theory).into_iter().filter_map(|warning| warning.span).collect_vec();
    let file = program.span(statement).file;
    let can_be_closed = |&id: &FunctionId| {
        let function = theory.function(id);
        warned.contains(&function.span)
            && matches!(function.range, Set::Boolean)
            && function.span.file == file
            && program.text(program.span(function.statement)).ends_with('.')
            && theory.functions.iter().filter(|other| other.statement == function.statement).count() == 1
            && theory.rules.iter().all(|rule| is_unmoved_by_falsity(rule, id))
    };
    let declarations =
        theory.function_ids().filter(can_be_closed).map(|id| theory.function(id).statement).collect_vec();
    let is_initial = |rule: &Rule| rule.statement == statement && rule.when == When::Initially;
    let is_here = declarations.contains(&statement) || !declarations.is_empty() && theory.rules.iter().any(is_initial);
    let edits =
        declarations.iter().map(|&declaration| TextEdit::insert(program.span(declaration).range.end - 1, " = false"));
    is_here.then(|| Fix { title: MAKE_THE_REST_FALSE.to_owned(), file, edits: edits.collect() })
}

/// Whether `rule` does the same in state 0 if a fluent is false there as if it is unknown, so that no clash can come of it.
fn is_unmoved_by_falsity(rule: &Rule, fluent: FunctionId) -> bool {
    let is_it = |reference: &Reference| reference.function == fluent;
    let asks_for_truth = |literal: &&Literal| match literal {
        Literal::Compare(Relation::Equal, left, right) => {
            left.as_reference().is_some_and(is_it) && right.as_value() == Some(&Value::boolean(true))
        }
        _ => false,
    };
    let harmless = rule.body.literals.iter().filter(asks_for_truth).count()
        + rule.head.reference().into_iter().filter(|head| is_it(head)).count();
    !matches!(rule.when, When::Initially | When::Always)
        || Node::Rule(rule).functions().filter(|&(id, _)| id == fluent).count() == harmless
}

fn uses(theory: &Theory) -> FxHashMap<FunctionId, Uses<'_>> {
    let mut uses = FxHashMap::<_, Uses>::default();
    for rule in &theory.rules {
        let subject = rule.head.reference();
        for node in Node::Rule(rule).descendants() {
            match node {
                Node::Literal(Literal::Unknown(tested) | Literal::Known(tested)) => {
                    uses.entry(tested.function).or_default().is_tested = true;
                }
                Node::Reference(reference) if !reference.is_primed && rule.when != When::Finally => {
                    let uses = uses.entry(reference.function).or_default();
                    let is_subject = subject.is_some_and(|subject| std::ptr::eq(subject, reference));
                    if is_subject { &mut uses.initial } else { &mut uses.readings }.push(reference);
                }
                _ => {}
            }
        }
    }
    uses
}

/// Where the initial values are listed one by one, those that the list lacks and a rule reads, and the first such place.
fn forgotten<'a>(
    theory: &Theory,
    allowance: &Allowance,
    id: FunctionId,
    uses: &Uses<'a>,
) -> Option<(Vec<String>, &'a Reference)> {
    let arguments = |head: &&Reference| head.arguments.iter().map(|term| term.as_value().cloned()).collect();
    let given: FxHashSet<Vec<Value>> = uses.initial.iter().map(arguments).collect::<Option<_>>()?;
    let members = |position| allowance.evaluate(theory, |evaluator| evaluator.members(&Set::Domain(id, position)));
    let domains: Vec<_> = (0..theory.function(id).domain.len()).map(members).collect::<Option<_>>()?;
    let tuples = domains.iter().map(|domain| domain.iter().cloned()).multi_cartesian_product().take(MOST_TUPLES + 1);
    let tuples = Some(tuples.collect_vec()).filter(|tuples| tuples.len() <= MOST_TUPLES)?;
    let reading_of = |tuple: &[Value]| {
        let may_read = |reading: &&Reference| {
            reading.arguments.iter().zip(tuple).all(|(term, value)| term.as_value().is_none_or(|read| read == value))
        };
        uses.readings.iter().copied().find(may_read)
    };
    let lacking = tuples.iter().filter(|&tuple| !given.contains(tuple));
    let (names, readings): (Vec<_>, Vec<_>) =
        lacking.filter_map(|tuple| Some((theory.name_of(id, tuple), reading_of(tuple)?))).unzip();
    Some((names, readings.first()?))
}
