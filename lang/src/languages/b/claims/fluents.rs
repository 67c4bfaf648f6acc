//! The declared fluents that a written term stands for.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::FileId;
use crate::base::wording::nearest;
use crate::ide::annotations::unmatched;
use crate::languages::clauses::Signature;
use crate::prolog::{Symbol, Term, quoted};
use crate::syntax::{self, TermKind};
use crate::theories::transitions::{Fluent, Theory};

pub struct Fluents<'a> {
    pub theory: &'a Theory,
    by_signature: IndexMap<Signature<'a>, Vec<&'a Fluent>, FxBuildHasher>,
}

/// The values of a term's variables, in the order in which those first occur.
pub type Binding<'t> = Vec<(&'t str, Term)>;

impl<'a> Fluents<'a> {
    pub fn of(theory: &'a Theory) -> Self {
        let mut by_signature = IndexMap::<_, Vec<_>, _>::default();
        for fluent in &theory.fluents {
            by_signature.entry(theory.terms.signature(fluent.term).unwrap_or_default()).or_default().push(fluent);
        }
        Self { theory, by_signature }
    }

    fn like(&self, written: &syntax::Term) -> &[&'a Fluent] {
        let position = written.signature().and_then(|signature| self.by_signature.get_index_of(&signature));
        position.map_or(&[], |position| &self.by_signature[position])
    }

    /// Whether some fluent has the name and arity of `written`.
    pub fn has_like(&self, written: &syntax::Term) -> bool {
        !self.like(written).is_empty()
    }

    pub fn matching<'t>(&self, written: &'t syntax::Term) -> impl Iterator<Item = (&'a Fluent, Binding<'t>)> {
        self.like(written).iter().filter_map(move |&fluent| {
            let mut binding = Vec::new();
            self.matches(written, fluent.term, &mut binding).then_some((fluent, binding))
        })
    }

    fn matches<'t>(&self, written: &'t syntax::Term, value: Term, binding: &mut Binding<'t>) -> bool {
        let terms = &self.theory.terms;
        match &written.kind {
            TermKind::Variable(name) => match binding.iter().find(|bound| bound.0 == &**name && bound.0 != "_") {
                Some(&(_, earlier)) => earlier == value,
                None => {
                    binding.push((name, value));
                    true
                }
            },
            TermKind::Integer(number) => value == Term::Integer(*number),
            TermKind::Float(number) => value == Term::Float(number.to_bits()),
            TermKind::Apply { name, arguments, .. } => terms.view(value).is_some_and(|(functor, values)| {
                (&**name, arguments.len()) == (functor, values.len())
                    && arguments.iter().zip(values).all(|(argument, &value)| self.matches(argument, value, binding))
            }),
            TermKind::List { items, tail } => {
                let rest = items.iter().try_fold(value, |list, item| match terms.as_apply(list)? {
                    (Symbol::CONS, &[first, rest]) => self.matches(item, first, binding).then_some(rest),
                    _ => None,
                });
                rest.is_some_and(|rest| match tail {
                    Some(tail) => self.matches(tail, rest, binding),
                    None => rest == Term::Atom(Symbol::NIL),
                })
            }
        }
    }

    /// That `written` stands for some fluent.
    pub fn check(&self, file: FileId, written: &syntax::Term) -> Result<(), Box<Diagnostic>> {
        if self.matching(written).next().is_some() {
            return Ok(());
        }
        let terms = &self.theory.terms;
        let Some(example) = self.like(written).first() else {
            let diagnostic = unmatched::unknown_fluent(file, written, self.by_signature.keys().copied());
            let is_action =
                self.theory.actions.iter().any(|action| terms.signature(action.term) == written.signature());
            return Err(Box::new(match is_action {
                true => {
                    Diagnostic { fixes: Vec::new(), ..diagnostic }.help("it is an action, and a state has only fluents")
                }
                false => diagnostic,
            }));
        };
        let span = written.range.in_file(file);
        let diagnostic = Diagnostic::new(Code::UnmatchedAnnotation, span, "no declared fluent has these arguments");
        Err(Box::new(match self.misspelt_argument(written) {
            Some((argument, meant)) => diagnostic.suggesting(meant, &quoted(meant), [argument.range]),
            None => diagnostic.help(format!("one that is declared is `{}`", terms.brief(example.term))),
        }))
    }

    /// An argument that no fluent has at its position, with the nearest that one has.
    fn misspelt_argument<'t>(&self, written: &'t syntax::Term) -> Option<(&'t syntax::Term, &'a str)> {
        let terms = &self.theory.terms;
        written.children().enumerate().find_map(|(position, argument)| {
            let (name, 0) = argument.signature()? else { return None };
            let values =
                self.like(written).iter().filter_map(|fluent| terms.signature(terms.view(fluent.term)?.1[position]));
            let atoms = values.filter(|&(_, arity)| arity == 0).map(|(atom, _)| atom).unique();
            Some((argument, nearest(name, atoms, |atom| atom).filter(|&meant| meant != name)?))
        })
    }
}
