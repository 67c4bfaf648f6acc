//! `initial-inconsistent` and `missing-duplicate-free`. They run `init/1`, and nothing else is run unasked.

use super::evaluation::diagnostic_of;
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{StatementId, TextEdit};
use crate::languages::flux::Run;
use crate::languages::flux::hover::InitialState;
use crate::languages::flux::names::Names;
use crate::prolog::{self, Fault, Stop};
use crate::syntax::{Term, TermKind};

const INIT: (&str, usize) = ("init", 1);

/// Gives what is known of the first initial state.
pub fn check(
    names: &Names,
    budget: &Budget,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<InitialState>, Cancelled> {
    let program = names.program;
    let Some(clauses) = names.predicates.clauses.get(&INIT).filter(|clauses| stands_alone(names, clauses)) else {
        return Ok(None);
    };
    let head = program.head_span(clauses[0]);
    let state = Term { range: head.range, kind: TermKind::Variable("Z0".into()) };
    let run = names.agent().run(&Term::apply(INIT.0, vec![state], head.range), None, budget);
    budget.check()?;
    // What failed for these reasons may succeed in a real run.
    let is_decisive = run.undefined.is_empty() && !run.has_drawn_random_numbers;
    match run.result {
        Ok(Some(mut answer)) => {
            let knowledge = answer.bindings.pop().and_then(|(_, binding)| binding.knowledge);
            if knowledge.as_ref().is_some_and(|known| !known.is_closed && !known.is_duplicate_free) {
                diagnostics.push(missing_duplicate_free(names, clauses));
            }
            return Ok(knowledge.map(|knowledge| InitialState { knowledge, constraints: answer.constraints }));
        }
        Ok(None) if is_decisive => diagnostics.push(inconsistent(names, clauses, budget)),
        // A caller that writes the state out may give a value to what lacks one here.
        Err(stop) if is_decisive && arguments(names).all(|argument| argument.as_variable().is_some()) => {
            diagnostics.push(diagnostic_of(&stop, Some(head)))
        }
        _ => {}
    }
    budget.check().map(|()| None)
}

/// Whether `init/1` is complete, does not act, and does not depend on its caller or on what was asserted before.
fn stands_alone(names: &Names, clauses: &[StatementId]) -> bool {
    let program = names.program;
    let predicates = &names.predicates;
    let used = clauses.iter().flat_map(|&clause| predicates.used_by(clause));
    let mut calls = used.filter_map(|clause| program.statement(clause).1.body()).flat_map(prolog::calls);
    let is_doubtful = |name: &str, arity| {
        matches!(name, "execute" | "retract" | "clause" | "getval" | "nb_getval" | "current_predicate")
            || predicates.dynamic.contains(&(name, arity))
            || predicates.is_undefined((name, arity))
            || predicates.broken.contains_key(name)
    };
    !program.lacks_text()
        && !is_doubtful(INIT.0, INIT.1)
        && !calls.any(|call| is_doubtful(call.name, call.arity))
        && arguments(names)
            .all(|argument| argument.as_variable().is_some() || matches!(argument.kind, TermKind::List { .. }))
}

/// What `init/1` is called with.
fn arguments<'a>(names: &'a Names) -> impl Iterator<Item = &'a Term> {
    names.predicates.callers.get(&INIT).into_iter().flatten().flat_map(|(_, call)| call.term.children())
}

fn inconsistent(names: &Names, clauses: &[StatementId], budget: &Budget) -> Diagnostic {
    let (file, clause) = names.program.statement(clauses[0]);
    let head = names.program.head_span(clauses[0]);
    let diagnostic =
        |span| Diagnostic::new(Code::InitialInconsistent, span, "there is no initial state: `init/1` has no solution");
    let Some(body) = clause.body().filter(|_| clauses.len() == 1) else { return diagnostic(head) };
    let goals: Vec<_> = body.chain(",").collect();
    let agent = names.agent();
    let succeeds = |last: &usize| {
        let prefix = goals[..*last]
            .iter()
            .rfold(goals[*last].clone(), |rest, &goal| Term::apply(",", vec![goal.clone(), rest], body.range));
        matches!(
            agent.run(&prefix, None, budget),
            Run { result: Ok(Some(_)) | Err(Stop { fault: Fault::Limit(_), .. }), .. }
        )
    };
    let clash = (0..goals.len() - 1).collect::<Vec<_>>().partition_point(succeeds);
    let label = if clash == 0 { "this goal fails" } else { "this goal cannot hold together with those before it" };
    diagnostic(goals[clash].range.in_file(file)).label(label)
}

fn missing_duplicate_free(names: &Names, clauses: &[StatementId]) -> Diagnostic {
    let clause = names.program.statement(clauses[0]).1;
    let message = "the initial state is open, and lacks `duplicate_free`";
    let diagnostic = Diagnostic::new(Code::MissingDuplicateFree, names.program.head_span(clauses[0]), message)
        .label("so a fluent that an action removes may still hold in its tail");
    let state = clause.head().and_then(|head| head.children().next()?.as_variable());
    let is_plain = |body: &&Term| clauses.len() == 1 && !matches!(body.signature(), Some((";" | "->" | "*->", 2)));
    match state.zip(clause.body().filter(is_plain)).filter(|_| clause.error.is_none()) {
        Some((state, _)) => {
            let goal = format!("duplicate_free({state})");
            let edit = TextEdit::insert(clause.range.end - 1, format!(", {goal}"));
            diagnostic.help(format!("end the clause with `{goal}`")).fix(format!("Add `{goal}`"), [edit])
        }
        None => diagnostic,
    }
}
