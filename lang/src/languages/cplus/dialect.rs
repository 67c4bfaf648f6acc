//! Tells C+, BC, BC+ and ASPMT apart, by the names of a program's files and by the forms that it uses.

use super::prohibitions::DeclaredWords;
use super::syntax::{PROHIBITIONS, directive};
use crate::base::language::Language;
use crate::syntax::{Program, Term};
use crate::theories::causal::Kind;

/// Whether the `if` of a law must be derived, as in BC and BC+, and is not only assumed.
pub fn derives_conditions(language: Language) -> bool {
    matches!(language, Language::Bc | Language::BcPlus)
}

pub fn of(program: &Program) -> Language {
    let has_file_of = |language: Language| program.files.iter().any(|file| language.is_extension_of(&file.source.path));
    // BC reads all of BC+, so a domain in BC stays in it whatever stands beside it.
    let by_name = [Language::Aspmt, Language::Bc, Language::BcPlus].into_iter().find(|&language| has_file_of(language));
    let Counts { rules, laws } = Counts::of(program);
    match by_name {
        Some(language) => language,
        None if rules > laws || laws == 0 && !has_file_of(Language::Cplus) => Language::Aspmt,
        None if has_form_of_bc_plus(program) => Language::BcPlus,
        None => Language::Cplus,
    }
}

/// How much speaks for a file of ASPMT rules, and how much for an action description.
struct Counts {
    rules: usize,
    laws: usize,
}

impl Counts {
    fn of(program: &Program) -> Self {
        let mut rules = 0;
        let mut laws = 0;
        for (.., statement) in program.statements() {
            let is_timed = |term: &Term| term.signature().and_then(|(name, _)| Kind::named(name)).is_some();
            match (statement.head().and_then(Term::as_apply), directive(statement)) {
                (Some(("<-", _)), _) => rules += 1,
                (Some(("", [part])), _) => {
                    rules +=
                        usize::from(part.children().any(|head| matches!(head.signature(), Some(("{" | "not", 1)))));
                }
                (Some(_), _) | (_, Some(("query", _))) => laws += 1,
                (_, Some(("constants", items))) => {
                    laws += 100
                        * items.iter().filter_map(|item| item.children().nth(1)).filter(|kind| is_timed(kind)).count()
                }
                _ => {}
            }
        }
        Self { rules, laws }
    }
}

/// A law without `caused` is no such form: C+ reads it too.
fn has_form_of_bc_plus(program: &Program) -> bool {
    let declared = DeclaredWords::of(program);
    program.statements().any(|(id, _, statement)| {
        let has_keyword = |law: &Term| {
            let mut keywords = law.children().filter_map(Term::signature).map(|(keyword, _)| keyword);
            keywords.any(|keyword| matches!(keyword, "ifcons" | "<-") || PROHIBITIONS.contains(&keyword))
        };
        declared.corrected(program, id).as_ref().or(statement.head()).is_some_and(has_keyword)
            || statement.terms().any(|term| matches!(term.signature(), Some(("{", 1..))))
    })
}
