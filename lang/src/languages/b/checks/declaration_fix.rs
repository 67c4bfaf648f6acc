//! The statements that declare a fluent or an action that a law names, with what it needs to be of use.

use itertools::Itertools;

use super::Context;
use crate::base::language::Language;
use crate::base::source::StatementId;
use crate::languages::b::flaws::Flaw;
use crate::languages::b::vocabulary::Law;
use crate::prolog;
use crate::syntax::Term;

pub struct Undeclared<'a> {
    /// The kind of declaration that it lacks.
    pub law: Law,
    pub statement: StatementId,
    pub written: &'a Term,
    /// The declared name that it may be a slip for.
    pub intended: Option<&'a str>,
}

/// Gives nothing if a declaration would be a guess, or would only bring another diagnostic.
pub fn statements(context: &Context, undeclared: &Undeclared) -> Option<Vec<String>> {
    let Undeclared { law, statement, written, .. } = *undeclared;
    let (name, _) = written.signature()?;
    let is_plain_name = name.starts_with(char::is_alphabetic) && written.name_range().start == written.range.start;
    // Only the user knows the values of a fluent of B^MV.
    let needs_domain = law == Law::Fluent && context.program.language == Language::Bmv;
    if !is_plain_name || needs_domain || context.has_cut(law) || intended_needs_the_law(context, undeclared) {
        return None;
    }
    let text = context.program.text(written.range.in_file(context.program.span(statement).file));
    let body = body(context, undeclared)?;
    let named_in = kinds_of_law_with(context, undeclared);
    if law == Law::Action {
        // A family of actions has laws that new members need not fit.
        let mut actions = context.theory.actions.iter();
        if !body.is_empty() && actions.any(|action| context.theory.terms.signature(action.term) == written.signature())
        {
            return None;
        }
        let needs_law = context.program.language != Language::Al && !named_in.contains(&Law::Executable);
        let executability = needs_law.then(|| format!("executable({text}, []){body}."));
        return Some([format!("action({text}){body}.")].into_iter().chain(executability).collect());
    }

    let declaration = format!("fluent({text}){body}.");
    let gives_first_value = |law: &Law| matches!(law, Law::Initially | Law::NonInertial | Law::ByDefault);
    let covers_all_fluents = context.stating(Law::Initially).any(|(_, fact)| {
        let mut calls = fact.body().into_iter().flat_map(prolog::calls);
        calls.any(|call| call.name == "fluent" && call.term.children().all(|fluent| fluent.as_variable().is_some()))
    });
    if named_in.iter().all(gives_first_value) {
        None
    } else if !has_initial_state(context) || covers_all_fluents {
        Some(vec![declaration])
    } else if named_in.iter().any(gives_first_value) {
        // With arguments, those statements may be about other instances.
        written.children().next().is_none().then(|| vec![declaration])
    } else if named_in.contains(&Law::Caused) {
        // A static law may or may not derive it in state 0.
        None
    } else {
        Some(vec![declaration, format!("initially({}){body}.", context.program.language.negation().of(text))])
    }
}

/// A domain with neither initial facts nor a goal is not asked to give its fluents first values.
fn has_initial_state(context: &Context) -> bool {
    context.stating(Law::Initially).chain(context.stating(Law::Goal)).next().is_some()
}

/// Whether the name that was probably intended would be left unused, open or never executable.
fn intended_needs_the_law(context: &Context, undeclared: &Undeclared) -> bool {
    let Some(intended) = undeclared.intended else { return false };
    let program = context.program;
    let arity = undeclared.written.children().count();
    let law_of = |id| Law::stated_by(program.statement(id).1, program.language);
    let uses_intended = |&(id, _, statement): &(StatementId, _, &crate::syntax::Statement)| {
        let mut parts = statement.head().into_iter().flat_map(Term::descendants);
        let is_use = !matches!(
            law_of(id),
            None | Some(Law::Fluent | Law::Defined | Law::Initially | Law::NonInertial | Law::ByDefault)
        );
        is_use && id != undeclared.statement && parts.any(|part| part.signature() == Some((intended, arity)))
    };
    match (undeclared.law, law_of(undeclared.statement)) {
        (Law::Action, _) => {
            let mut actions = context.theory.actions.iter().zip(&context.grounding.has_executability);
            actions.any(|(action, has_law)| {
                !has_law && context.theory.terms.signature(action.term) == Some((intended, arity))
            })
        }
        (_, Some(Law::Initially | Law::NonInertial | Law::ByDefault | Law::Caused) | None) => true,
        // A draft may well have fluents that no law uses yet.
        _ if !has_initial_state(context) => false,
        _ => !program.statements().any(|statement| uses_intended(&statement)),
    }
}

/// The kinds of law that name it.
fn kinds_of_law_with(context: &Context, undeclared: &Undeclared) -> Vec<Law> {
    let flaw = if undeclared.law == Law::Action { Flaw::UndeclaredAction } else { Flaw::UndeclaredFluent };
    let findings = context.grounding.findings.iter().filter(|finding| {
        finding.flaw == flaw && context.theory.terms.signature(finding.culprit) == undeclared.written.signature()
    });
    let statements = findings.map(|finding| context.program.statement(finding.statement).1);
    statements.filter_map(|statement| Law::stated_by(statement, context.program.language)).unique().collect()
}

/// ` :- Body` with the law's own body if that is needed for the variables, and gives them values on its own.
fn body(context: &Context, undeclared: &Undeclared) -> Option<String> {
    fn variables(term: &Term) -> impl Iterator<Item = &str> {
        term.descendants().filter_map(Term::as_variable)
    }
    if variables(undeclared.written).next().is_none() {
        return Some(String::new());
    }
    let (file, statement) = context.program.statement(undeclared.statement);
    let body = statement.body()?;
    let is_bound = |name| name != "_" && variables(body).contains(&name);
    let occurrences = variables(undeclared.written).chain(variables(body)).counts();
    let has_singleton = occurrences.iter().any(|(name, &count)| count == 1 && !name.starts_with('_'));

    let declaring = if undeclared.law == Law::Action { "action" } else { "fluent" };
    let used = context.predicates.used_by(undeclared.statement);
    let bodies = used.into_iter().filter_map(|id| context.program.statement(id).1.body());
    let is_circular = bodies.flat_map(prolog::calls).any(|call| call.name == declaring);
    let has_cut = prolog::calls(body).any(|call| call.name == "!");
    (variables(undeclared.written).all(is_bound) && !has_singleton && !is_circular && !has_cut)
        .then(|| format!(" :- {}", context.program.text(body.range.in_file(file))))
}
