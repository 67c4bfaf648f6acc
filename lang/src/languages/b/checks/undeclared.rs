//! `undeclared-fluent` and `undeclared-action`

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Context, declaration_fix, near_statements, unevaluated};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::negation::Negation;
use crate::base::source::{StatementId, TextEdit};
use crate::base::wording::{abridged, are_opposites, grouped, nearest};
use crate::languages::b::flaws::{Finding, Flaw};
use crate::languages::b::locate::may_give;
use crate::languages::b::vocabulary::Law;
use crate::prolog::{self, Term, quoted};
use crate::syntax::{self, StatementKind};

/// Working out a declaration reads the whole program.
const MOST_DECLARATIONS_OFFERED: usize = 100;

/// The declared fluents, or the declared actions.
struct Declared<'a> {
    law: Law,
    terms: Vec<Term>,
    signatures: IndexSet<(&'a str, usize)>,
    last: Option<StatementId>,
}

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let declared = |law, all: Vec<(Term, StatementId)>| Declared {
        law,
        signatures: all.iter().filter_map(|&(term, _)| theory.terms.signature(term)).dedup().collect(),
        last: all.iter().map(|&(_, source)| source).max(),
        terms: all.into_iter().map(|(term, _)| term).collect(),
    };
    let fluents = declared(Law::Fluent, theory.fluents.iter().map(|fluent| (fluent.term, fluent.source)).collect());
    let actions = declared(Law::Action, theory.actions.iter().map(|action| (action.term, action.source)).collect());
    for finding in context.grounding.findings.iter() {
        if context.doubt.is_garbled(finding.statement) {
            continue;
        }
        let diagnostic = match finding.flaw {
            Flaw::UndeclaredFluent => describe(context, finding, &fluents, &actions),
            Flaw::UndeclaredAction => describe(context, finding, &actions, &fluents),
            _ => None,
        };
        context.diagnostics.extend(diagnostic);
    }
}

/// For what is more likely meant as a part of the language than as a fluent.
fn misused(name: &str, arity: usize, negation: Negation) -> Option<String> {
    let help = match (name, arity) {
        ("true", 0) => "an effect, a head or an initial fact must be a literal",
        ("implies" | "imp" | "iff" | "equiv" | "if" | "and" | "or" | "neg" | "not" | "pos" | "holds", 1..) => {
            let negated = negation.of("F");
            return Some(format!("formulas are made of fluents with `{negated}`, `F and G`, `F or G` and `F -> G`"));
        }
        ("false", 0) => "to rule a state out, have a static law deny one of its own conditions",
        ("min" | "max", 2) => "a constraint has no `min` or `max`; write one law for each case",
        _ => return None,
    };
    Some(help.to_owned())
}

fn describe<'a>(
    context: &mut Context<'a>,
    finding: &Finding,
    declared: &Declared<'a>,
    other_kind: &Declared,
) -> Option<Diagnostic> {
    let terms = &context.theory.terms;
    let (name, arity) = terms.signature(finding.culprit)?;
    if context.doubt.may_lack(declared.law, name) {
        return None;
    }
    let (code, noun, article) = match declared.law {
        Law::Fluent => (Code::UndeclaredFluent, "fluent", "a"),
        _ => (Code::UndeclaredAction, "action", "an"),
    };
    let is_known = declared.signatures.contains(&(name, arity));
    let (statement, written) = where_written(context, finding, is_known)?;
    let file = context.program.span(statement).file;
    let message = match (is_known, arity) {
        (true, _) => format!("`{}` is not a declared {noun}", terms.brief(finding.culprit)),
        (false, 0) => format!("`{name}` is not {article} {noun}"),
        (false, _) => format!("`{name}/{arity}` is not {article} {noun}"),
    };
    let diagnostic = Diagnostic::new(code, written.range.in_file(file), message).label(consequence(context, finding));
    if written.as_variable().is_some() {
        return Some(diagnostic);
    }
    let mention = Mention { context, statement, written, name, arity, declared };
    let advice =
        if is_known { mention.advise_on_arguments(diagnostic) } else { mention.advise_on_name(diagnostic, other_kind) };
    let Advice { mut diagnostic, intended, may_be_new } = advice;
    if let Some(intended) = intended {
        context.doubt.note_intended(intended);
    }
    if !may_be_new {
        return Some(diagnostic);
    }
    if diagnostic.help.is_none() && declared.law == Law::Fluent && context.program.language == Language::Bmv {
        diagnostic = diagnostic.help("declare it with its values, as `fluent(Name, Min, Max)`");
    }
    let undeclared = declaration_fix::Undeclared { law: declared.law, statement, written, intended };
    let is_early = context.diagnostics.len() < MOST_DECLARATIONS_OFFERED;
    Some(match is_early.then(|| declaration_fix::statements(context, &undeclared)).flatten() {
        Some(statements) => {
            let after = declared.last.filter(|&last| context.program.span(last).file == file).unwrap_or(statement);
            diagnostic.fix(
                format!("Declare `{}` as {article} {noun}", context.program.text(written.range.in_file(file))),
                [context.insert_after(after, statements)],
            )
        }
        None => diagnostic,
    })
}

/// An undeclared fluent or action, as a statement has it.
struct Mention<'c, 'a> {
    context: &'c Context<'a>,
    statement: StatementId,
    written: &'a syntax::Term,
    name: &'a str,
    arity: usize,
    /// Those of the kind that is expected here.
    declared: &'c Declared<'a>,
}

/// A diagnostic with a guess at what was meant.
struct Advice<'a> {
    diagnostic: Diagnostic,
    /// The declared name that the user may have had in mind.
    intended: Option<&'a str>,
    /// Whether the user may just have left out the declaration.
    may_be_new: bool,
}

impl<'a> Advice<'a> {
    fn sure(diagnostic: Diagnostic, intended: Option<&'a str>) -> Self {
        Self { diagnostic, intended, may_be_new: false }
    }

    fn tentative(diagnostic: Diagnostic, intended: Option<&'a str>) -> Self {
        Self { diagnostic, intended, may_be_new: true }
    }
}

impl<'a> Mention<'_, 'a> {
    /// For a name that is declared, but not with these arguments.
    fn advise_on_arguments(&self, diagnostic: Diagnostic) -> Advice<'a> {
        let expressions = unevaluated::expressions(self.context, self.written);
        if !expressions.is_empty() {
            return Advice::sure(
                unevaluated::advise(self.context, self.statement, &expressions, diagnostic),
                Some(self.name),
            );
        }
        let Some((position, meant)) = misspelt_argument(self.context, self.written, self.declared) else {
            return Advice::tentative(diagnostic, None);
        };
        let arguments = self.copies().filter_map(|copy| Some(copy.children().nth(position)?.range));
        Advice::tentative(diagnostic.suggesting(meant, &quoted(meant), arguments), Some(self.name))
    }

    fn advise_on_name(&self, diagnostic: Diagnostic, other_kind: &Declared) -> Advice<'a> {
        let Self { written, name, arity, declared, .. } = *self;
        let is_fluent = declared.law == Law::Fluent;
        let negation = self.context.program.language.negation();
        if let Some((message, help)) = self.misread_action() {
            return Advice::sure(Diagnostic { message: message.to_owned(), ..diagnostic }.help(help), None);
        }
        if let Some(("-", [left, right])) = written.as_apply() {
            return Advice::sure(self.explain_minus(diagnostic, left, right), None);
        }
        if let Some(operand) = meant_as_negated(written, declared) {
            let negated = negation.of(self.text(operand));
            let help = format!("the negation of a fluent is written `{}`", negation.of(&abridged(self.text(operand))));
            let edits = self.copies().map(|copy| match negation {
                Negation::Neg => TextEdit::replace(copy.name_range(), "neg"),
                Negation::Minus => TextEdit::replace(copy.range, &negated),
            });
            return Advice::sure(diagnostic.help(help).fix(format!("Change to `{}`", negation.sign()), edits), None);
        }
        if let Some(help) = misused(name, arity, negation).filter(|_| is_fluent) {
            return Advice::sure(diagnostic.help(help), None);
        }
        if other_kind.signatures.contains(&(name, arity)) {
            let kind = if is_fluent { "an action" } else { "a fluent" };
            return Advice::sure(diagnostic.help(format!("it is {kind}")), None);
        }
        // To go on without such a law would give plans that it was clearly meant to forbid.
        if let Some(help) = self.misplaced_in_al().filter(|_| is_fluent) {
            return Advice::sure(diagnostic.severity(Severity::Error).help(help), None);
        }
        if let Some((_, declared_arity)) = declared.signatures.iter().find(|signature| signature.0 == name) {
            let help = format!("there is `{name}/{declared_arity}`, with another number of arguments");
            return Advice::sure(diagnostic.help(help), Some(name));
        }
        let same_arity = declared.signatures.iter().filter(|signature| signature.1 == arity);
        if let Some(&(opposite, _)) = same_arity.clone().find(|signature| are_opposites(name, signature.0)) {
            if !is_fluent {
                return Advice::tentative(diagnostic, None);
            }
            let help = match negation {
                Negation::Neg => format!("for the opposite of `{opposite}`, put `neg(...)` around that"),
                Negation::Minus => format!("for the opposite of `{opposite}`, put `-` before that"),
            };
            return Advice::sure(diagnostic.help(help), Some(opposite));
        }
        let Some(&(meant, _)) = nearest(name, same_arity, |signature| signature.0) else {
            return Advice::tentative(diagnostic, None);
        };
        let shown = if arity == 0 { meant.to_owned() } else { format!("{meant}/{arity}") };
        let names = self.copies().map(syntax::Term::name_range);
        Advice::tentative(diagnostic.suggesting(&shown, &quoted(meant), names), Some(meant))
    }

    /// A message and its help, where an action is in braces or has a sign.
    fn misread_action(&self) -> Option<(&'static str, &'static str)> {
        let is_action = self.declared.law == Law::Action;
        match self.written.as_apply()? {
            ("{}", [set]) if is_action && set.signature() == Some((",", 2)) => Some((
                "this is a set of actions, but a step has only one action",
                "write a law for each action, without braces",
            )),
            ("{}", [_]) if is_action => {
                Some(("this is a set, where a law has an action", "write the action without braces"))
            }
            ("-", [_]) if is_action => Some(("an action has no negation", "write the action without `-`")),
            _ => near_statements::signed_keyword(self.written, self.context.program.language),
        }
    }

    /// For what the textbook writes, or nearly so, where AL has a fluent here.
    fn misplaced_in_al(&self) -> Option<&'static str> {
        let Context { program, predicates, .. } = self.context;
        let law = Law::stated_by(program.statement(self.statement).1, program.language);
        match (self.name, self.arity) {
            _ if program.language != Language::Al => None,
            ("impossible", 1..) if program.operators.is_declared("impossible") => {
                Some("`impossible` is no keyword where it is declared an operator; remove that declaration")
            }
            ("impossible", 1..) => {
                Some("to forbid an action, write `impossible Action if Conditions`, without brackets")
            }
            signature if predicates.clauses.contains_key(&signature) && law != Some(Law::Initially) => {
                Some("it is a helper predicate; a law asks for a static in its body, after `:-`")
            }
            _ => None,
        }
    }

    /// For `left -right`, where a comma may be missing.
    fn explain_minus(&self, diagnostic: Diagnostic, left: &syntax::Term, right: &syntax::Term) -> Diagnostic {
        let diagnostic =
            diagnostic.help(format!("this `-` joins two terms, and does not negate `{}`", abridged(self.text(right))));
        let is_declared =
            |part: &syntax::Term| part.signature().is_some_and(|name| self.declared.signatures.contains(&name));
        let (_, statement) = self.context.program.statement(self.statement);
        let is_conjunct = matches!(statement.kind, StatementKind::Clause { is_keyword_law: true, .. });
        let is_bare = left.range.start == self.written.range.start;
        match is_declared(left) && is_declared(right) && is_conjunct && is_bare {
            true => diagnostic.fix("Add a comma", [TextEdit::insert(left.range.end, ",")]),
            false => diagnostic,
        }
    }

    /// The term, and those in the head that are written the same. A finding has only the first in one argument.
    fn copies(&self) -> impl Iterator<Item = &'a syntax::Term> {
        let is_copy = |term: &&syntax::Term| {
            term.signature() == self.written.signature() && self.text(term) == self.text(self.written)
        };
        let (_, statement) = self.context.program.statement(self.statement);
        let in_head = statement.head().into_iter().flat_map(syntax::Term::descendants);
        [self.written].into_iter().chain(in_head.filter(is_copy)).unique_by(|term| term.range)
    }

    fn text(&self, term: &syntax::Term) -> &'a str {
        let program = self.context.program;
        program.text(term.range.in_file(program.span(self.statement).file))
    }
}

/// The fluent in a term such as `non(lit)` or `nge(lit)`.
fn meant_as_negated<'a>(written: &'a syntax::Term, declared: &Declared) -> Option<&'a syntax::Term> {
    let (name, [operand]) = written.as_apply()? else { return None };
    let is_negation = matches!(name, "no" | "non" | "not_" | "nto" | "nge" | "ng" | "negg" | "false" | "isnt")
        || name.starts_with("negat");
    (is_negation && declared.law == Law::Fluent && declared.signatures.contains(&operand.signature()?))
        .then_some(operand)
}

/// Where the name stands. If it reaches the law through a variable, that may be in a helper.
fn where_written<'a>(
    context: &Context<'a>,
    finding: &Finding,
    is_known: bool,
) -> Option<(StatementId, &'a syntax::Term)> {
    let program = context.program;
    let terms = &context.theory.terms;
    let in_law = program.statement(finding.statement).1.terms().filter(|term| term.range == finding.range).last()?;
    if in_law.as_variable().is_none() {
        return Some((finding.statement, in_law));
    }
    let in_helper = context.predicates.used_by(finding.statement).into_iter().find_map(|id| {
        let statement = program.statement(id).1;
        let goals = statement
            .head()
            .into_iter()
            .chain(statement.body().into_iter().flat_map(prolog::calls).map(|call| call.term));
        let goals: Vec<_> = goals.map(|goal| goal.range).collect();
        // A pattern with variables may be right for other values, unless its very name is unknown.
        let is_sure = |term: &syntax::Term| !is_known || term.descendants().all(|part| part.as_variable().is_none());
        let gives = |term: &&syntax::Term| term.as_apply().is_some() && may_give(terms, term, finding.culprit);
        statement
            .terms()
            .filter(gives)
            .find(|term| !goals.contains(&term.range) && is_sure(term))
            .map(|term| (id, term))
    });
    Some(in_helper.unwrap_or((finding.statement, in_law)))
}

fn consequence(context: &Context, finding: &Finding) -> String {
    let all = context.grounding.instances.get(&finding.statement).copied().unwrap_or_default();
    match Law::stated_by(context.program.statement(finding.statement).1, context.program.language) {
        _ if all.total == 0 => "so this law has no instances".into(),
        Some(Law::Goal) if context.program.language != Language::Bmv => {
            "so this part of the goal can never hold".into()
        }
        Some(Law::Query) if finding.flaw == Flaw::UndeclaredAction => "so the actions cannot be done".into(),
        _ if all.dropped < finding.instances => "so what is said of it is false, or is dropped".into(),
        _ if all.total == 1 => "so this law has no effect".into(),
        _ if all.total == finding.instances => format!("so these {} laws have no effect", grouped(all.total)),
        _ if finding.instances == 1 => format!("so 1 of these {} laws has no effect", grouped(all.total)),
        _ => format!("so {} of these {} laws have no effect", grouped(finding.instances), grouped(all.total)),
    }
}

/// The position of a written argument that no declared instance has there, with the nearest that one has.
fn misspelt_argument<'a>(
    context: &Context<'a>,
    written: &syntax::Term,
    declared: &Declared,
) -> Option<(usize, &'a str)> {
    let terms = &context.theory.terms;
    written.children().enumerate().find_map(|(position, argument)| {
        let (name, 0) = argument.signature()? else { return None };
        let instances = declared.terms.iter().filter(|&&term| terms.signature(term) == written.signature());
        let values = instances.filter_map(|&term| terms.view(terms.view(term)?.1[position]));
        let atoms: IndexSet<_> = values.filter(|(_, arguments)| arguments.is_empty()).map(|(name, _)| name).collect();
        Some((position, nearest(name, atoms, |atom| atom).filter(|&meant| meant != name)?))
    })
}
