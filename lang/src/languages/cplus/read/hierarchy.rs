//! Which sorts there are, and which are subsorts of which.

use itertools::Itertools;

use super::declarations::{is_name, parts};
use super::{Kind, Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::wording::{abridged, nearest};
use crate::syntax::Term;

impl Reader<'_> {
    /// Declares the sorts in an item of `:- sorts`, and gives those at the top.
    pub(super) fn sorts(&mut self, term: &Term) -> Read<Vec<usize>> {
        match term.as_apply() {
            Some((";" | ",", parts)) => parts.iter().map(|part| self.sorts(part)).flatten_ok().collect(),
            Some((">>" | "<<", [_, _])) => self.chain_of_sorts(term),
            Some((name, [])) => Ok(vec![self.declare_sort(name)]),
            _ => fail(self.ill_formed(term, "expected the name of a sort, `sort >> subsort` or `subsort << sort`")),
        }
    }

    /// In `a >> b, c << d` each operator relates the two lists beside it.
    fn chain_of_sorts(&mut self, whole: &Term) -> Read<Vec<usize>> {
        let mut lists = Vec::new();
        let mut operators = Vec::new();
        let mut rest = whole;
        // The chain is nested to the right. A part of it that ends early is in parentheses.
        while let Some((operator @ (">>" | "<<"), [left, right])) = rest.as_apply()
            && rest.range.end == whole.range.end
        {
            lists.push(self.sorts(left)?);
            operators.push(operator);
            rest = right;
        }
        lists.push(self.sorts(rest)?);
        let mut is_at_top = vec![true; lists.len()];
        for (left, operator) in operators.into_iter().enumerate() {
            let (above, below) = if operator == ">>" { (left, left + 1) } else { (left + 1, left) };
            lists[above].iter().for_each(|&sort| self.found.signature.sorts[sort].subsorts.extend(&lists[below]));
            is_at_top[below] = false;
        }
        Ok(lists.into_iter().zip(is_at_top).filter(|&(_, is_at_top)| is_at_top).flat_map(|(list, _)| list).collect())
    }

    fn declare_sort(&mut self, name: &str) -> usize {
        let entry = self.found.signature.sorts.entry(name.into());
        let index = entry.index();
        entry.or_default();
        index
    }

    /// A sort that only `:- objects` names is declared by that.
    pub(super) fn imply_sorts(&mut self) {
        for (id, item) in self.items("objects") {
            // A mistake in a macro is reported when the objects are declared.
            let Ok(item) = self.macros.expand(item, id) else { continue };
            let Some((sort, (name, 0))) = parts(&item).1.and_then(|sort| Some((sort, sort.signature()?))) else {
                continue;
            };
            let is_built_in = matches!(name, "boolean" | "real") || Kind::named(name).is_some();
            if is_name(name) && !is_built_in && !self.found.signature.sorts.contains_key(name) {
                self.declare_sort(name);
                // In C+ this is most often the sort of an includer, which may declare other names too.
                self.misses_context.set(self.misses_context.get() || !self.is_rule_file());
                self.implied_sorts.push((name.into(), sort.range.in_file(self.program.statement(id).0)));
            }
        }
    }

    /// An implied sort that nothing uses, with a name much like another's, keeps objects from the sort that was meant.
    pub(super) fn check_implied_sorts(&mut self) {
        if self.implied_sorts.is_empty() {
            return;
        }
        let terms = self.program.statements().flat_map(|(.., statement)| statement.terms());
        let mentions = terms.filter_map(Term::signature).counts();
        for (name, span) in &self.implied_sorts {
            let others = self.found.signature.sorts.keys().filter(|&sort| sort != name);
            let used = others.filter(|sort| mentions.get(&(sort, 0)).is_some_and(|&times| times > 1));
            if mentions.get(&(name, 0)) == Some(&1)
                && self.program.text(*span) == &**name
                && let Some(meant) = nearest(name, used, |sort| sort)
            {
                let message = format!("the sort `{}` is named only here, so nothing ranges over it", abridged(name));
                let diagnostic = Diagnostic::new(Code::UndeclaredName, *span, message).severity(Severity::Warning);
                self.found.diagnostics.push(diagnostic.suggesting(meant, meant, [span.range]));
            }
        }
    }
}
