//! Which `%! view` a fluent has the shape for, judging by what can stand in its arguments.

use rustc_hash::FxHashSet;

use super::{Meaning, Symbol};
use crate::base::names::GroundName;
use crate::base::source::FileId;
use crate::syntax::Program;
use crate::syntax::annotations::{Pattern, Role, ViewKind};

/// Of a larger domain, so many members are looked at.
pub(crate) const MOST_MEMBERS: usize = 1000;
/// A number with more values than these is a quantity, and not a place.
const MOST_NUMBERED_PLACES: usize = 12;

/// What can stand in one argument of a fluent, or be its value.
pub type Members = FxHashSet<String>;

#[derive(Debug, Default)]
pub struct FluentShape {
    pub arguments: Vec<Members>,
    /// Nothing if it is Boolean.
    pub values: Option<Members>,
}

impl FluentShape {
    /// From the names of all ground fluents, each with its domain. `values` lists a domain that is not Boolean.
    pub(crate) fn of_instances<Domain>(
        fluent: &Symbol,
        all: impl Iterator<Item = (String, Domain)>,
        values: impl Fn(Domain) -> Option<Members>,
    ) -> Option<Self> {
        let mut shape = None;
        for (name, domain) in all {
            let term = GroundName::read(&name);
            if term.name.trim_matches('\'') == &*fluent.name && term.arguments.len() == fluent.arity {
                let shape = shape.get_or_insert_with(|| Self {
                    arguments: vec![Members::default(); fluent.arity],
                    values: values(domain),
                });
                shape
                    .arguments
                    .iter_mut()
                    .zip(term.arguments)
                    .for_each(|(members, argument)| _ = members.insert(argument.to_owned()));
            }
        }
        shape
    }

    /// A kind of view, with a role for each argument and then for the value.
    fn roles(&self) -> Option<(ViewKind, Vec<Role>)> {
        use Role::{Below, Column, Label, Place, Row, Thing, Top};
        let slots: Vec<_> = self.arguments.iter().chain(&self.values).collect();
        let is_boolean = self.values.is_none();
        Some(match slots[..] {
            [first, second] if is_boolean && is_axis(first) && is_axis(second) => (ViewKind::Grid, vec![Row, Column]),
            [first, second] if is_numeric(first) && is_numeric(second) => return None,
            [first, second] if first.len() > 1 && first.intersection(second).count() * 2 >= first.len() => {
                (ViewKind::Stacks, vec![Top, Below])
            }
            [_, second] if second.len() > 1 && !(is_numeric(second) && second.len() > MOST_NUMBERED_PLACES) => {
                (ViewKind::Places, vec![Thing, Place])
            }
            [first, second, third] if is_axis(second) => {
                // If all three are numbers, there are more labels than rows.
                let is_label_first = is_boolean && is_axis(third) && (!is_axis(first) || first.len() >= third.len());
                let roles = if is_label_first { vec![Label, Row, Column] } else { vec![Row, Column, Label] };
                (is_label_first || is_axis(first)).then_some((ViewKind::Grid, roles))?
            }
            _ => return None,
        })
    }
}

fn is_numeric(members: &Members) -> bool {
    members.iter().all(|member| member.parse::<i64>().is_ok())
}

/// Numbers, or names such as `r1` and `r2`.
fn is_axis(members: &Members) -> bool {
    let stems: FxHashSet<_> =
        members.iter().map(|member| member.trim_end_matches(|last: char| last.is_ascii_digit())).collect();
    let is_numbered = stems.len() == 1
        && stems.iter().all(|stem| {
            ["r", "c", "x", "y", "p", "n", "row", "col", "pos"].contains(&stem.trim_end_matches(['-', '_']))
        });
    members.len() > 1 && (is_numeric(members) || is_numbered)
}

impl Program {
    /// The annotation that would draw `fluent`, as `file` writes it. Nothing if a view draws it already.
    pub fn fitting_view(&self, meaning: &dyn Meaning, file: FileId, fluent: &Symbol) -> Option<(ViewKind, String)> {
        let name = self.language.label(fluent);
        let name = name.strip_suffix(&format!("/{}", fluent.arity)).unwrap_or(&name);
        let draws_it = |pattern: &Pattern| matches!(pattern, Pattern::Apply(drawn, arguments) if drawn == name && arguments.len() == fluent.arity);
        if self.views().iter().any(|view| draws_it(&view.fluent)) {
            return None;
        }
        let (kind, roles) = meaning.shape(fluent)?.roles()?;
        let file = self.file(file);
        let mut roles: Vec<_> = roles.into_iter().map(|role| role.written_in(file)).collect();
        let value = roles.split_off(fluent.arity.min(roles.len())).pop().map(|role| format!(" = {role}"));
        let pattern = self.language.applied(name, &roles) + &value.unwrap_or_default();
        Some((kind, format!("{} view {} {pattern}", file.annotation_mark(), kind.word())))
    }
}
