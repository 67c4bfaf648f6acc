//! The list of front ends, and how a file finds the one that reads it.

mod claims;
mod dispatch;

use std::sync::LazyLock;

use itertools::Itertools;

use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::ide::advice::LibraryPredicates;
use crate::languages::{CERTAIN, Frontend, b, cplus, flux, functional, pddl};
use crate::prolog::provided_predicates;
use crate::syntax::ParsedFile;
use crate::syntax::pasted::with_plain_spaces;

/// Of two that are equally sure of a file, the earlier gets it. So the first gets what none claims.
const FRONTENDS: &[&dyn Frontend] =
    &[b::FRONTEND, cplus::FRONTEND, functional::FRONTEND, flux::FRONTEND, pddl::FRONTEND];

/// The predicates that any language provides. A file with syntax errors may not yet show which language it is in.
static LIBRARY_PREDICATES: LibraryPredicates = LazyLock::new(|| {
    let further = FRONTENDS.iter().flat_map(|frontend| frontend.further_predicates());
    provided_predicates().chain(further).collect()
});

impl Language {
    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        let mut frontends = FRONTENDS.iter().copied();
        frontends.find(|frontend| frontend.languages().contains(&self)).expect("each language has a front end")
    }

    /// A language with the front end for these files; the front end tells the dialect.
    pub(crate) fn of_text(sources: &[&SourceFile]) -> Self {
        let declared = sources.iter().find_map(|source| Self::declaration(source)?.of(&source.text).parse().ok());
        declared.unwrap_or_else(|| surest_frontend(sources).languages()[0])
    }
}

fn surest_frontend(sources: &[&SourceFile]) -> &'static dyn Frontend {
    let texts = sources.iter().map(|source| (&source.path, with_plain_spaces(&source.text))).collect_vec();
    let likeness = |frontend: &&dyn Frontend| texts.iter().map(|(path, text)| frontend.likeness(path, text)).max();
    let mut surest = (None, FRONTENDS[0]);
    // The last ones tell by a file's start, and spare the others a pass over all of it.
    for frontend in FRONTENDS.iter().rev() {
        match likeness(frontend) {
            Some(CERTAIN) => return *frontend,
            likeness if likeness >= surest.0 => surest = (likeness, *frontend),
            _ => {}
        }
    }
    surest.1
}

impl ParsedFile {
    /// Finds the syntax from the file's name and content.
    pub fn new(source: SourceFile) -> Self {
        Self::reparse(source, None)
    }

    /// Gives the same result as [`Self::new`], reusing the statements that `previous` shares.
    pub fn reparse(source: SourceFile, previous: Option<&Self>) -> Self {
        if let Some(plan) = Self::of_plan_with_problem(&source) {
            return plan;
        }
        let language = Language::of_text(&[&source]);
        let syntax = language.frontend().syntax();
        let mut file = match previous {
            Some(previous) => previous.copy_into(syntax, source),
            None => Self::in_syntax(syntax, source),
        };
        file.language = Some(language);
        file
    }

    /// Like [`Self::reparse`], but moves the statements, which is several times faster than copying and freeing them.
    pub fn recycle(self, source: SourceFile) -> Self {
        if let Some(plan) = Self::of_plan_with_problem(&source) {
            return plan;
        }
        let language = Language::of_text(&[&source]);
        let mut file = self.move_into(language.frontend().syntax(), source);
        file.language = Some(language);
        file
    }
}
