//! A written formula as the cases in which a state is sought: its disjunctive normal form, or that of its negation.
//!
//! Each case is ground on its own. So in `never on(B, X) or held(X)`, an `X` that cannot be held still counts for `on`.

use itertools::Itertools;

use super::fluents::Fluents;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::FileId;
use crate::base::wording::grouped;
use crate::ide::annotations::unmatched;
use crate::languages::b::boolean::MOST_CASES;
use crate::languages::b::keywords::{filter, name_anonymous};
use crate::languages::b::qualified_names::without_sign;
use crate::languages::b::vocabulary::{is_connective, relation};
use crate::languages::clauses::Predicates;
use crate::prolog;
use crate::syntax::annotations::Modality;
use crate::syntax::{Term, TermKind};

/// A conjunction.
#[derive(Clone, Default)]
pub struct Case {
    /// What stands after `:-`. It runs first, as the body of a law does.
    pub body: Option<Term>,
    /// Formulas about the state.
    pub conditions: Vec<Term>,
    /// The fluents in those, which give variables their values.
    pub fluents: Vec<Term>,
    /// In B^MV, each fluent that is said to equal a variable, with that variable.
    pub values: Vec<(Term, Term)>,
    pub tests: Vec<Test>,
}

/// A goal of Prolog, about the values of variables.
#[derive(Clone)]
pub struct Test {
    pub goal: Term,
    pub must_succeed: bool,
    /// Whether it can give its variables values, and does not only compare them.
    pub binds: bool,
}

impl Case {
    fn and(mut self, other: &Self) -> Self {
        self.conditions.extend_from_slice(&other.conditions);
        self.fluents.extend_from_slice(&other.fluents);
        self.values.extend_from_slice(&other.values);
        self.tests.extend_from_slice(&other.tests);
        self
    }

    fn is_ground(&self) -> bool {
        self.tests.is_empty() && self.conditions.iter().flat_map(variables).next().is_none()
    }

    /// One that nothing gives a value. Testing it would quietly fail, or quietly succeed.
    fn unbound_variable(&self) -> Option<&Term> {
        let binders = self.tests.iter().filter(|test| test.binds).map(|test| &test.goal);
        let values = self.values.iter().map(|(_, variable)| variable);
        let bound = self.body.iter().chain(&self.fluents).chain(values).chain(binders).flat_map(variables);
        let bound = bound.filter_map(Term::as_variable).collect_vec();
        // In `\+ owner(_, C)`, the `_` is for the goal alone.
        let is_local = |variable: &&Term| variable.as_variable().is_some_and(|name| name.starts_with('_'));
        let tested = self.tests.iter().flat_map(|test| variables(&test.goal)).filter(|variable| !is_local(variable));
        let mut needed = self.conditions.iter().flat_map(variables).chain(tested);
        needed.find(|variable| variable.as_variable().is_some_and(|name| !bound.contains(&name)))
    }
}

pub fn variables(term: &Term) -> impl Iterator<Item = &Term> {
    term.descendants().filter(|part| part.as_variable().is_some())
}

pub fn of(
    predicates: &Predicates,
    fluents: &Fluents,
    file: FileId,
    modality: Modality,
    written: &Term,
) -> Result<Vec<Case>, Box<Diagnostic>> {
    let (mut formula, body) = match written.as_apply() {
        Some((":-", [formula, body])) => (formula.clone(), Some(body)),
        _ => (written.clone(), None),
    };
    name_anonymous(&mut formula);
    let splitter = Splitter { predicates, fluents, file };
    body.into_iter().try_for_each(|body| splitter.check_calls(body))?;
    let mut cases = match modality {
        Modality::Always => splitter.violations(&formula)?,
        Modality::Never | Modality::Possible => splitter.cases(&formula, true)?,
    };
    for case in &mut cases {
        case.body = body.cloned();
        if let Some(variable) = case.unbound_variable() {
            let span = variable.range.in_file(file);
            let message = format!("nothing gives `{}` its values", predicates.program.text(span));
            let help = "a variable needs a fluent or a helper predicate that it is an argument of";
            return Err(Box::new(Diagnostic::new(Code::InvalidAnnotation, span, message).help(help)));
        }
    }
    Ok(cases)
}

type Cases = Result<Vec<Case>, Box<Diagnostic>>;

struct Splitter<'a> {
    predicates: &'a Predicates<'a>,
    fluents: &'a Fluents<'a>,
    file: FileId,
}

impl Splitter<'_> {
    /// Where `always formula` is broken. A test after a comma picks the instances that are meant, as it does in a law.
    fn violations(&self, formula: &Term) -> Cases {
        let (mut guards, mut violations) = (Vec::new(), Vec::new());
        for conjunct in formula.chain(",") {
            let broken = self.cases(conjunct, false)?;
            match broken.iter().all(|case| case.conditions.is_empty()) {
                true => guards.push(self.cases(conjunct, true)?),
                false => violations.push(broken),
            }
        }
        if violations.is_empty() {
            return self.cases(formula, false);
        }
        let violations = self.join(formula, violations, false)?;
        self.join(formula, std::iter::once(violations).chain(guards).collect(), true)
    }

    /// Those in which `formula` holds, or in which it does not.
    fn cases(&self, formula: &Term, holds: bool) -> Cases {
        let join = |parts: Vec<(&Term, bool)>, is_conjunction| {
            let parts = parts.into_iter().map(|(part, holds)| self.cases(part, holds)).try_collect()?;
            self.join(formula, parts, is_conjunction)
        };
        let is_prefix = formula.name_range().start == formula.range.start;
        let unsigned = without_sign(formula);
        match (&formula.kind, formula.as_apply().unwrap_or_default()) {
            _ if unsigned != *formula => self.cases(&unsigned, !holds),
            _ if self.fluents.matching(formula).next().is_some() => self.condition(formula, holds),
            (TermKind::List { items, tail: None }, _) => join(items.iter().map(|item| (item, holds)).collect(), holds),
            (_, ("-" | "neg" | "mneg" | "not" | "\\+", [operand])) => self.cases(operand, !holds),
            // Prolog reads `-(f, g)` as a term with two arguments.
            (_, ("-" | "neg" | "not" | "\\+", parts @ [_, _, ..])) if is_prefix => {
                join(parts.iter().map(|part| (part, !holds)).collect(), !holds)
            }
            (_, ("," | "and", [left, right])) => join(vec![(left, holds), (right, holds)], holds),
            (_, (";" | "or", [left, right])) => join(vec![(left, holds), (right, holds)], !holds),
            (_, ("->", [condition, consequence]) | ("if", [consequence, condition])) => {
                join(vec![(condition, !holds), (consequence, holds)], !holds)
            }
            _ => match self.test(formula, holds)? {
                Some(test) => Ok(vec![Case { tests: vec![test], ..Case::default() }]),
                None => self.condition(formula, holds),
            },
        }
    }

    fn join(&self, whole: &Term, parts: Vec<Vec<Case>>, is_conjunction: bool) -> Cases {
        let sizes = parts.iter().map(Vec::len);
        if MOST_CASES < if is_conjunction { sizes.fold(1, usize::saturating_mul) } else { sizes.sum() } {
            let message = format!("this formula comes to more than {} alternatives", grouped(MOST_CASES));
            return Err(Box::new(Diagnostic::new(Code::InvalidAnnotation, whole.range.in_file(self.file), message)));
        }
        if is_conjunction {
            let extend = |cases: Vec<Case>, part: &Vec<Case>| {
                cases.into_iter().cartesian_product(part).map(|(case, more)| case.and(more)).collect()
            };
            return Ok(parts.iter().fold(vec![Case::default()], extend));
        }
        // Alternatives without variables stay one formula, so that they do not multiply.
        let (ground, mut cases): (Vec<_>, Vec<_>) = parts.into_iter().flatten().partition(Case::is_ground);
        let apply = |name, left, right| Term::apply(name, vec![left, right], whole.range);
        let conjunctions = ground.into_iter().map(|case| {
            let conjunction = case.conditions.into_iter().reduce(|left, right| apply("and", left, right));
            conjunction.unwrap_or_else(|| Term::apply("true", Vec::new(), whole.range))
        });
        let any = conjunctions.reduce(|left, right| apply("or", left, right));
        cases.extend(any.map(|any| Case { conditions: vec![any], ..Case::default() }));
        Ok(cases)
    }

    /// A fluent, a truth value, or a comparison of B^MV.
    fn condition(&self, atom: &Term, holds: bool) -> Cases {
        let is_truth = matches!(atom.signature(), Some(("true" | "false", 0)));
        let fluents = if is_truth { Vec::new() } else { self.operands(atom) };
        fluents.iter().try_for_each(|fluent| self.check_fluent(fluent))?;
        let mut case = Case { fluents: fluents.into_iter().cloned().collect(), ..Case::default() };
        if let Some((name, [left, right])) = atom.as_apply()
            && matches!((name, holds), ("eq" | "=", true) | ("neq" | "\\=", false))
        {
            let is_value =
                |&(fluent, value): &(&Term, &Term)| self.fluents.has_like(fluent) && value.as_variable().is_some();
            let values = [(left, right), (right, left)].into_iter().filter(is_value);
            case.values.extend(values.map(|(fluent, value)| (fluent.clone(), value.clone())));
        }
        case.conditions.push(if holds { atom.clone() } else { Term::apply("neg", vec![atom.clone()], atom.range) });
        Ok(vec![case])
    }

    /// A name that is like no fluent's may be a slip for a helper's.
    fn check_fluent(&self, written: &Term) -> Result<(), Box<Diagnostic>> {
        let Err(mistake) = self.fluents.check(self.file, written) else { return Ok(()) };
        let as_helper = self.check_calls(written).err().filter(|other| mistake.help.is_none() && other.help.is_some());
        Err(as_helper.unwrap_or(mistake))
    }

    /// The names that the operators of `term` combine.
    fn operands<'t>(&self, term: &'t Term) -> Vec<&'t Term> {
        match term.signature() {
            Some((name, arity)) if is_connective(name, arity) && self.fluents.matching(term).next().is_none() => {
                term.children().flat_map(|operand| self.operands(operand)).collect()
            }
            Some(_) => vec![term],
            None => Vec::new(),
        }
    }

    /// Nothing for an atom that is about the state.
    fn test(&self, atom: &Term, must_succeed: bool) -> Result<Option<Test>, Box<Diagnostic>> {
        let Some((name, arguments)) = atom.as_apply().filter(|_| !self.fluents.has_like(atom)) else { return Ok(None) };
        if let Some(goal) = filter(atom) {
            let operands = arguments.iter().flat_map(|side| self.operands(side)).collect_vec();
            let is_function =
                |term: &&Term| term.signature().is_some_and(|(name, arity)| prolog::is_function(name, arity));
            let has_values = self.predicates.program.language == Language::Bmv;
            // In `X \= table` the name is an object, but in `levle eq 3` it is meant as a fluent.
            let compares_variable = arguments.iter().any(|side| side.as_variable().is_some());
            let is_about_state = match operands.iter().find(|operand| self.fluents.has_like(operand)) {
                Some(fluent) if has_values && relation(name).is_none() => {
                    let message = format!("`{name}` cannot compare the value of a fluent");
                    let diagnostic = Diagnostic::new(Code::InvalidAnnotation, fluent.range.in_file(self.file), message);
                    return Err(Box::new(diagnostic.help("write `eq`, `neq`, `lt`, `leq`, `gt` or `geq`")));
                }
                Some(_) => has_values || !compares_variable,
                // Prolog's `=` would not work it out, and its `/` is not that of B^MV.
                None if has_values && operands.is_empty() && relation(name).is_some() => {
                    arguments.iter().any(|side| side.as_apply().is_some())
                }
                None if compares_variable || relation(name).is_none() => false,
                None => !operands.iter().all(is_function) && (has_values || variables(atom).next().is_none()),
            };
            let binds = must_succeed && matches!(name, "=" | "is");
            return Ok((!is_about_state).then_some(Test { goal, must_succeed, binds }));
        }
        if matches!(name, "true" | "false") || self.predicates.is_undefined((name, arguments.len())) {
            return Ok(None);
        }
        self.check_calls(atom)?;
        Ok(Some(Test { goal: atom.clone(), must_succeed, binds: must_succeed }))
    }

    /// A call of what nothing defines would quietly fail.
    fn check_calls(&self, goal: &Term) -> Result<(), Box<Diagnostic>> {
        let mut calls = prolog::calls_unless_defined(goal, |called| self.predicates.clauses.contains_key(&called));
        let Some(call) = calls.find(|call| self.predicates.is_undefined((call.name, call.arity))) else {
            return Ok(());
        };
        let diagnostic = unmatched::unknown_fluent(self.file, call.term, self.predicates.clauses.keys().copied());
        let message = format!("`{}/{}` is not a helper predicate", call.name, call.arity);
        Err(Box::new(Diagnostic { message, ..diagnostic }))
    }
}
