//! How the sound statements of a file use their names, as evidence for what a broken one means.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::LibraryPredicates;
use crate::prolog;
use crate::syntax::{ParsedFile, Statement, StatementKind, Term, TermKind};

type Signature<'a> = (&'a str, usize);

/// Of a long file, so many statements are looked at from its start, and as many around its first error.
const SAMPLE: usize = 1_000;

/// The arities of the laws, for a file that does not show them.
const GIVEN: &[Signature] = &[
    ("fluent", 1),
    ("fluent", 2),
    ("fluent", 3),
    ("action", 1),
    ("causes", 3),
    ("caused", 2),
    ("executable", 2),
    ("initially", 1),
    ("goal", 1),
    ("neg", 1),
    ("mneg", 1),
    ("non_inertial", 1),
    ("always", 1),
    ("rei", 1),
    ("abs", 1),
    ("rule", 3),
    ("default", 3),
];

pub struct Usage<'a> {
    library: &'a LibraryPredicates,
    arities: FxHashMap<&'a str, FxHashSet<usize>>,
    /// A term, the position of an argument, and the compound term or list that stands there.
    nestings: FxHashSet<(Signature<'a>, usize, Signature<'a>)>,
    /// The first words of the statements that declare each name.
    declarations: FxHashSet<(&'a str, &'a str)>,
}

impl<'a> Usage<'a> {
    pub fn new(file: &'a ParsedFile, library: &'a LibraryPredicates) -> Self {
        let first_error = file.statements.iter().position(|statement| statement.error.is_some()).unwrap_or(0);
        let around_error = file.statements.iter().skip(first_error.saturating_sub(SAMPLE / 2).max(SAMPLE)).take(SAMPLE);
        let sample = file.statements.iter().take(SAMPLE).chain(around_error);
        let sound = || sample.clone().filter(|statement| statement.error.is_none());
        let terms = || sound().flat_map(Statement::terms);
        let mut arities = FxHashMap::<_, FxHashSet<_>>::default();
        for (name, arity) in terms().filter_map(Term::signature) {
            arities.entry(name).or_default().insert(arity);
        }
        let unused = GIVEN.iter().filter(|(name, _)| !arities.contains_key(name)).collect_vec();
        for &(name, arity) in unused {
            arities.entry(name).or_default().insert(arity);
        }
        let declarations =
            sound().filter_map(|statement| statement.head()?.as_apply()).flat_map(|(kind, arguments)| {
                let names = arguments.first().into_iter().flat_map(|names| names.chain(","));
                names.filter_map(move |name| Some((kind, name.signature()?.0)))
            });
        Self { library, arities, nestings: terms().flat_map(nestings).collect(), declarations: declarations.collect() }
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.arities.contains_key(name)
    }

    /// Whether a statement such as `action` or `fluent` has the name in its first argument.
    pub fn declares(&self, kind: &'a str, name: &'a str) -> bool {
        self.declarations.contains(&(kind, name))
    }

    /// The terms whose name is known, but never with as many arguments. For goals, Prolog's library counts too.
    pub fn with_other_arity<'t>(&self, statement: &'t Statement) -> Vec<&'t Term> {
        let directive = if let StatementKind::Directive(goal) = &statement.kind { Some(goal) } else { None };
        let calls = statement.body().or(directive).into_iter().flat_map(prolog::calls);
        let goals: FxHashMap<_, _> = calls.map(|goal| (goal.term.range, goal)).collect();
        let is_misfit = |term: &&Term| {
            let Some((name, arity)) = term.signature().filter(|(name, _)| name.starts_with(char::is_alphabetic)) else {
                return false;
            };
            let mut known = self.arities.get(name).into_iter().flatten().copied().collect_vec();
            if let Some(goal) = goals.get(&term.range) {
                known.extend(self.library.iter().filter(|provided| provided.0 == name).map(|&(_, arity)| arity));
                if known.contains(&goal.arity) {
                    return false;
                }
            }
            !known.is_empty() && !known.contains(&arity)
        };
        statement.terms().filter(is_misfit).collect()
    }

    /// How many arguments of `term` are of a kind that it has nowhere else.
    pub fn unusual_arguments<'t>(&self, term: &'t Term) -> usize
    where
        'a: 't,
    {
        let known: &FxHashSet<(Signature<'t>, usize, Signature<'t>)> = &self.nestings;
        nestings(term).filter(|nesting| !known.contains(nesting)).count()
    }
}

/// Operators and laws take all kinds of arguments, so only those of the user's own names tell something.
fn nestings(term: &Term) -> impl Iterator<Item = (Signature<'_>, usize, Signature<'_>)> {
    let outer = term.signature().filter(|outer| term.name_range().start == term.range.start && !GIVEN.contains(outer));
    term.children().enumerate().filter_map(move |(position, argument)| {
        let inner = match argument.kind {
            TermKind::List { .. } => ("[]", 0),
            _ => argument.signature().filter(|&(_, arity)| arity > 0)?,
        };
        Some((outer?, position, inner))
    })
}
