//! The predicates that a program may call without defining them.

mod impure;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::builtins::{self, Builtin};
use super::{constraints, text};
use crate::base::source::SourceFile;
use crate::syntax::{ParsedFile, Prolog};
pub use impure::ImpureLibrary;

/// The predicates that are written in Prolog. Their calls never reach a user's definition of the same name, except
/// through `call/N`. Names that start with `$` are hidden from users.
pub static LIBRARY: LazyLock<ParsedFile> = LazyLock::new(|| {
    let text = concat!(
        include_str!("control.pl"),
        include_str!("terms.pl"),
        include_str!("text.pl"),
        include_str!("lists.pl"),
        include_str!("order.pl"),
        include_str!("higher_order.pl"),
        include_str!("solutions.pl"),
        include_str!("output.pl"),
    );
    ParsedFile::in_syntax(&Prolog, SourceFile::new("library.pl", text))
});

pub fn builtins() -> impl Iterator<Item = &'static (&'static str, usize, Builtin)> {
    builtins::BUILTINS.iter().chain(text::BUILTINS).chain([&constraints::DIF])
}

pub type Signatures = BTreeSet<(&'static str, usize)>;

fn visible(
    file: &'static ParsedFile,
    builtins: impl Iterator<Item = &'static (&'static str, usize, Builtin)>,
) -> Signatures {
    let written = file.statements.iter().filter_map(|statement| statement.head()?.signature());
    written.chain(builtins.map(|&(name, arity, _)| (name, arity))).filter(|(name, _)| !name.starts_with('$')).collect()
}

static PROVIDED: LazyLock<Signatures> = LazyLock::new(|| visible(&LIBRARY, builtins()));

static LACKING: LazyLock<Signatures> = LazyLock::new(|| {
    let lines = include_str!("lacking.txt").lines().filter(|line| !line.starts_with('%'));
    let entries = lines.flat_map(str::split_whitespace).filter_map(|entry| entry.rsplit_once('/'));
    let signatures = |(name, arities): (&'static str, &'static str)| {
        arities.split(',').map(move |arity| (name, arity.parse().expect("an entry is `name/arity,arity`")))
    };
    entries.flat_map(signatures).collect()
});

pub fn provided_predicates() -> impl Iterator<Item = (&'static str, usize)> {
    PROVIDED.iter().copied()
}

pub fn is_provided(name: &str, arity: usize) -> bool {
    (name == "call" && arity > 0) || PROVIDED.contains(&(name, arity))
}

/// Whether other Prolog systems have this predicate, so that to let an undefined call of it fail would be wrong.
pub(crate) fn is_lacking(name: &str, arity: usize) -> bool {
    LACKING.contains(&(name, arity))
}

/// Whether a program may not define this predicate. It may define any other that is provided.
pub fn is_reserved(name: &str, arity: usize) -> bool {
    let is_word = name.starts_with(char::is_alphabetic) && !matches!(name, "is" | "true" | "fail" | "call");
    // Programs use these symbols for facts of their own, as in `lamp:on.`
    let is_free = matches!(name, ":" | ">>" | "=@=" | "\\=@=");
    !is_word && !is_free && is_provided(name, arity)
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
        ("catch", 3) => &["Goal", "Catcher", "Recovery"],
        ("predsort", 3) => &["Compare", "List", "Sorted"],
        ("sub_atom" | "sub_string", 5) => &["Text", "Before", "Length", "After", "Part"],
        ("split_string", 4) => &["Text", "Separators", "Padding", "Parts"],
        ("atomic_list_concat", 3) => &["Parts", "Separator", "Atom"],
        _ => &["X", "Y", "Z", "V", "W", "U", "T", "S"],
    };
    known.iter().take(arity).map(|&name| name.to_owned()).collect()
}
