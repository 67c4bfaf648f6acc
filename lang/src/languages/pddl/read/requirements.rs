//! What a file uses without declaring it under `:requirements`. actlang reads it anyway; other planners may not.

use itertools::Itertools;

use super::{Reader, word};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextEdit;
use crate::syntax::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Requirement {
    Typing,
    Negation,
    Disjunction,
    Equality,
    Existential,
    Universal,
    ConditionalEffects,
    DerivedPredicates,
    ActionCosts,
}

impl Requirement {
    /// Its own keyword, and then those that include it.
    fn keywords(self) -> &'static [&'static str] {
        match self {
            Self::Typing => &[":typing", ":adl", ":ucpop"],
            Self::Negation => &[":negative-preconditions", ":disjunctive-preconditions", ":adl", ":ucpop"],
            Self::Disjunction => &[":disjunctive-preconditions", ":adl", ":ucpop"],
            Self::Equality => &[":equality", ":adl", ":ucpop"],
            Self::Existential => &[":existential-preconditions", ":quantified-preconditions", ":adl", ":ucpop"],
            Self::Universal => &[":universal-preconditions", ":quantified-preconditions", ":adl", ":ucpop"],
            Self::ConditionalEffects => &[":conditional-effects", ":adl", ":ucpop"],
            Self::DerivedPredicates => &[":derived-predicates"],
            Self::ActionCosts => &[":action-costs", ":fluents", ":numeric-fluents"],
        }
    }
}

impl Reader<'_> {
    pub(super) fn needs(&mut self, requirement: Requirement, term: &Term) {
        if self.needed.iter().all(|(known, _)| *known != requirement) {
            let keyword = super::list(term).and_then(<[Term]>::first).unwrap_or(term);
            self.needed.push((requirement, self.span(keyword)));
        }
    }

    pub(super) fn check_requirements(&mut self) {
        let sections = self.sections(Some(":requirements")).collect_vec();
        let declared = sections.iter().flat_map(|section| section.items).filter_map(word).collect_vec();
        let is_missing = |requirement: Requirement| !requirement.keywords().iter().any(|keyword| declared.contains(keyword));
        for &(requirement, span) in self.needed.iter().filter(|&&(requirement, _)| is_missing(requirement) && !self.lacks_declarations) {
            let keyword = requirement.keywords()[0];
            let diagnostic = Diagnostic::new(Code::MissingRequirement, span, format!("this needs the requirement `{keyword}`"));
            // Each file is mended in itself. In a problem the section follows `:domain`.
            let in_file = |keyword| self.sections(Some(keyword)).find(|section| self.program.span(section.id).file == span.file);
            let edit = match (in_file(":requirements"), in_file(":domain").or(in_file("define"))) {
                (Some(section), _) => Some(TextEdit::insert(section.items.last().unwrap_or(section.keyword).range.end, format!(" {keyword}"))),
                (None, Some(before)) => {
                    let end = if word(before.keyword) == Some("define") { before.items.first().map(|name| name.range.end) } else { Some(self.program.head_span(before.id).range.end) };
                    let line_end = self.program.file(span.file).source.line_end();
                    end.map(|end| TextEdit::insert(end, format!("{line_end}  (:requirements :strips {keyword})")))
                }
                (None, None) => None,
            };
            self.diagnostics.push(edit.into_iter().fold(diagnostic, |diagnostic, edit| diagnostic.fix(format!("Add `{keyword}`"), [edit])));
        }
    }
}
