//! What `show` and `hide` pick.

use std::sync::Arc;

use super::names::Place;
use super::{Read, Reader, fail};
use crate::languages::cplus::syntax::{directive, members};
use crate::syntax::{Term, TermKind};
use crate::theories::formulas::Value;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub shows: bool,
    /// Absent for all constants.
    pub name: Option<Arc<str>>,
    /// Absent for any arguments; each absent for any value.
    pub arguments: Option<Vec<Option<Value>>>,
}

impl Reader<'_> {
    pub(super) fn patterns(&mut self) {
        for (id, _, statement) in self.program.statements() {
            if let Some((keyword @ ("show" | "hide"), items)) = directive(statement) {
                self.within(id, |reader| {
                    if items.is_empty() {
                        reader.found.patterns.push(Pattern { shows: keyword == "show", name: None, arguments: None });
                    }
                    items.iter().try_for_each(|item| {
                        members(&reader.expanded(item)?, ",")
                            .into_iter()
                            .try_for_each(|pattern| reader.pattern(keyword == "show", pattern))
                    })
                });
            }
        }
    }

    fn pattern(&mut self, shows: bool, term: &Term) -> Read<()> {
        let (name, arguments) = match term.as_apply().unwrap_or_default() {
            ("=", [constant, _]) | ("-", [constant]) => return self.pattern(shows, constant),
            ("/", [name, arity]) => return self.pattern_of_arity(shows, name, arity),
            parts => parts,
        };
        let signature = &self.found.signature;
        let argument = |term: &Term| match (&term.kind, term.signature()) {
            (&TermKind::Integer(value), _) => Some(Value::integer(value)),
            (_, Some((name, 0))) if signature.objects.contains(&(Arc::from(name), 0)) => Some(Value::Name(name.into())),
            _ => None,
        };
        let is_family = signature.families.values().any(|family| *family.name == *name);
        let pattern = match (name, arguments) {
            (_, []) if is_family => Pattern { shows, name: Some(name.into()), arguments: None },
            ("all" | "positive" | "negative" | "ab", []) => {
                Pattern { shows, name: (name == "ab").then(|| name.into()), arguments: None }
            }
            ("none", []) => Pattern { shows: !shows, name: None, arguments: None },
            _ if signature.family(name, arguments.len()).is_some() => {
                Pattern { shows, name: Some(name.into()), arguments: Some(arguments.iter().map(argument).collect()) }
            }
            _ if self.declared_variable(term)?.is_some() => Pattern { shows, name: None, arguments: None },
            _ if term
                .signature()
                .is_some_and(|(name, arity)| !signature.objects.contains(&(Arc::from(name), arity))) =>
            {
                return Err(self.undeclared(term, Place::Other));
            }
            _ => return fail(self.ill_formed(term, "expected a constant")),
        };
        self.found.patterns.push(pattern);
        Ok(())
    }

    /// For `name/arity`.
    fn pattern_of_arity(&mut self, shows: bool, term: &Term, arity: &Term) -> Read<()> {
        let (Some((name, 0)), Ok(arity)) = (term.signature(), usize::try_from(self.integer(arity)?)) else {
            return fail(self.ill_formed(term, "expected a name and its number of arguments, as in `on/2`"));
        };
        if self.found.signature.family(name, arity).is_none() {
            return Err(self.undeclared_with_arity(term, arity, Place::Constant));
        }
        self.found.patterns.push(Pattern { shows, name: Some(name.into()), arguments: Some(vec![None; arity]) });
        Ok(())
    }
}
