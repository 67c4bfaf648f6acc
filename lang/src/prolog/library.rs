//! The predicates that a program may call without defining them.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::builtins::{BUILTINS, Builtin};
use super::{constraints, effects};
use crate::language::Language;
use crate::source::SourceFile;
use crate::syntax::ParsedFile;

pub static LIBRARY: LazyLock<ParsedFile> =
    LazyLock::new(|| ParsedFile::in_language(Language::B, SourceFile::new("library.pl", include_str!("library.pl"))));

/// What an agent has besides [`LIBRARY`], or in place of its predicates.
pub static AGENT_LIBRARY: LazyLock<ParsedFile> = LazyLock::new(|| {
    let text = concat!(include_str!("constraints/kernel.pl"), include_str!("effects/library.pl"));
    ParsedFile::in_language(Language::B, SourceFile::new("agent.pl", text))
});

pub fn agent_builtins() -> impl Iterator<Item = &'static (&'static str, usize, Builtin)> {
    constraints::BUILTINS.iter().chain(effects::BUILTINS)
}

type Signatures = BTreeSet<(&'static str, usize)>;

fn visible(
    file: &'static ParsedFile,
    builtins: impl Iterator<Item = &'static (&'static str, usize, Builtin)>,
) -> Signatures {
    let written = file.statements.iter().filter_map(|statement| statement.head()?.signature());
    written.chain(builtins.map(|&(name, arity, _)| (name, arity))).filter(|(name, _)| !name.starts_with('$')).collect()
}

static FOR_AGENTS: LazyLock<Signatures> = LazyLock::new(|| visible(&AGENT_LIBRARY, agent_builtins()));
static PROVIDED: LazyLock<Signatures> = LazyLock::new(|| visible(&LIBRARY, BUILTINS.iter()));

/// The predicates that only an agent has, or that do more for an agent.
pub fn agent_predicates() -> &'static BTreeSet<(&'static str, usize)> {
    &FOR_AGENTS
}

pub fn provided_predicates() -> impl Iterator<Item = (&'static str, usize)> {
    PROVIDED.iter().copied()
}

pub fn is_provided(name: &str, arity: usize) -> bool {
    (name == "call" && arity > 0) || PROVIDED.contains(&(name, arity))
}

/// Whether a program may not define this predicate. It may define any other that is provided.
pub fn is_reserved(name: &str, arity: usize) -> bool {
    let is_word = name.starts_with(char::is_alphabetic) && !matches!(name, "is" | "true" | "fail" | "call");
    !is_word && is_provided(name, arity)
}

/// Names for the arguments of a provided predicate.
pub fn parameter_names(name: &str, arity: usize) -> Vec<String> {
    let known: &[&str] = match (name, arity) {
        ("member" | "memberchk" | "nonmember", 2) => &["Item", "List"],
        ("append", 3) => &["Front", "Back", "List"],
        ("length", 2) => &["List", "Length"],
        ("nth0" | "nth1" | "nth", 3) => &["Index", "List", "Item"],
        ("between", 3) => &["Low", "High", "X"],
        ("interval", 3) => &["X", "Low", "High"],
        ("findall" | "bagof" | "setof", 3) => &["Template", "Goal", "List"],
        ("findall", 4) => &["Template", "Goal", "List", "Tail"],
        ("forall", 2) => &["Goal", "Test"],
        ("sort" | "msort" | "keysort", 2) => &["List", "Sorted"],
        ("select", 3) => &["Item", "List", "Rest"],
        ("diffpair", 4) => &["X1", "Y1", "X2", "Y2"],
        _ => &["X", "Y", "Z", "V", "W"],
    };
    known.iter().take(arity).map(|&name| name.to_owned()).collect()
}
