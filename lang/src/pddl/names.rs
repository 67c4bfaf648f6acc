//! The user's terms as PDDL names, which have no arguments here and no capital letters.

use itertools::Itertools;

use crate::prolog::{Term, Terms};

const KEYWORDS: &[&str] =
    &["and", "or", "not", "when", "imply", "forall", "exists", "increase", "either", "object", "define"];

/// `on(a, 1)` is `on-a-1`. Any other kind of term gets its `number` after two hyphens, so that no two names agree.
pub fn name(terms: &Terms, term: Term, number: usize) -> String {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'))
    };
    let part = |&part: &Term| match (part, terms.view(part)) {
        (Term::Integer(number @ 0..), _) => Some(number.to_string()),
        (_, Some((word, []))) if is_word(word) => Some(word.to_owned()),
        _ => None,
    };
    let plain = terms
        .view(term)
        .filter(|&(name, arguments)| is_word(name) && !(arguments.is_empty() && KEYWORDS.contains(&name)));
    let parts = plain.and_then(|(name, arguments)| {
        std::iter::once(Some(name.to_owned())).chain(arguments.iter().map(part)).collect::<Option<Vec<_>>>()
    });
    parts.map(|parts| parts.join("-")).unwrap_or_else(|| {
        let text = terms.brief(term).to_lowercase();
        format!(
            "x{}--{number}",
            text.split(|c: char| !c.is_ascii_alphanumeric())
                .filter(|word| !word.is_empty())
                .map(|word| format!("-{word}"))
                .join("")
        )
    })
}
