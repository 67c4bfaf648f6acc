//! The user's terms as PDDL names, which have no arguments here and no capital letters.

use itertools::Itertools;

use crate::prolog::{Term, Terms};

/// The words that PDDL 3.1 and its nondeterministic extension reserve. `at`, `over`, `start`, `end` and `all` are
/// keywords only in durative actions, and domains commonly use them as names.
const RESERVED: &str = "always always-within and assign at-most-once decrease define domain either exists forall \
    hold-after hold-during imply increase is-violated maximize minimize not number object oneof or preference problem \
    scale-down scale-up sometime sometime-after sometime-before total-cost total-time undefined when within";

/// `on(a, 1)` is `on-a-1`. Any other kind of term, and one that would be a reserved word, gets its `number` after two
/// hyphens, so that no two names agree.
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
    let plain = terms.view(term).filter(|&(name, _)| is_word(name));
    let parts = plain.and_then(|(name, arguments)| {
        std::iter::once(Some(name.to_owned())).chain(arguments.iter().map(part)).collect::<Option<Vec<_>>>()
    });
    let is_free = |name: &String| RESERVED.split(' ').all(|word| word != name);
    parts.map(|parts| parts.join("-")).filter(is_free).unwrap_or_else(|| {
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
