//! The one list of languages: what each is called, how its files are named, and the properties that shared code may ask for.
//!
//! Code outside a language's folder never asks which language a program is in. It asks for a property of this table, or
//! calls the language's front end.

use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::negation::Negation;
use super::source::{SourceFile, TextRange};

/// How far down a `% language:` comment may stand.
const FIRST_LINES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    B,
    Bmv,
    /// B with defaults and preferences.
    Defaults,
    /// A prioritized default theory on its own. It goes by the name `defaults` too.
    Prioritized,
    Functional,
    Cplus,
    Aspmt,
    Flux,
    Bc,
    BcPlus,
    Al,
    Pddl,
}

/// A row of the table. The methods of [`Language`] with the same names say what the fields mean.
struct Row {
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
    implied: Implied,
    case_tells_variables: bool,
    laws_are_prioritized_defaults: bool,
    ignores_case: bool,
    comment_marks: &'static str,
    has_s_expressions: bool,
    statements_are_sections: bool,
    is_encoded_with_classical_negation: bool,
    has_impossibility_laws: bool,
    negation: Negation,
}

/// When a language's extensions are tried for an include that has none. An include that finds a file must go on
/// finding that file, so the extensions of a new language come last.
#[derive(PartialEq, Eq)]
enum Implied {
    BeforeBorrowed,
    Last,
    Never,
}

/// What a row has unless it says otherwise.
const USUAL: Row = Row {
    name: "",
    title: "",
    extensions: &[],
    implied: Implied::Last,
    case_tells_variables: true,
    laws_are_prioritized_defaults: false,
    ignores_case: false,
    comment_marks: "%/*",
    has_s_expressions: false,
    statements_are_sections: false,
    is_encoded_with_classical_negation: false,
    has_impossibility_laws: false,
    negation: Negation::Neg,
};

impl Language {
    /// Those that a user can name.
    pub const ALL: &[Self] = &[
        Self::B,
        Self::Bmv,
        Self::Defaults,
        Self::Functional,
        Self::Cplus,
        Self::Aspmt,
        Self::Flux,
        Self::Bc,
        Self::BcPlus,
        Self::Al,
        Self::Pddl,
    ];

    fn row(self) -> Row {
        match self {
            Self::B => Row { name: "b", title: "B", ..USUAL },
            Self::Bmv => {
                Row { name: "bmv", title: "B^MV", extensions: &["bmv"], implied: Implied::BeforeBorrowed, ..USUAL }
            }
            Self::Defaults => {
                Row { name: "defaults", title: "B with defaults", laws_are_prioritized_defaults: true, ..USUAL }
            }
            Self::Prioritized => Row { name: "defaults", title: "a default theory", ..USUAL },
            Self::Functional => Row {
                name: "functional",
                title: "the functional language",
                extensions: &["fal"],
                implied: Implied::BeforeBorrowed,
                ..USUAL
            },
            Self::Cplus => Row {
                name: "cplus",
                title: "C+",
                extensions: &["cp"],
                implied: Implied::BeforeBorrowed,
                case_tells_variables: false,
                ..USUAL
            },
            Self::Aspmt => Row {
                name: "aspmt",
                title: "ASPMT",
                extensions: &["aspmt"],
                implied: Implied::Never,
                case_tells_variables: false,
                ..USUAL
            },
            Self::Flux => Row { name: "flux", title: "FLUX", ..USUAL },
            Self::Bc => Row { name: "bc", title: "BC", extensions: &["bc"], case_tells_variables: false, ..USUAL },
            Self::BcPlus => {
                Row { name: "bc+", title: "BC+", extensions: &["bc+", "bcp"], case_tells_variables: false, ..USUAL }
            }
            Self::Pddl => Row {
                name: "pddl",
                title: "PDDL",
                extensions: &["pddl"],
                implied: Implied::Never,
                case_tells_variables: false,
                ignores_case: true,
                comment_marks: ";",
                has_s_expressions: true,
                statements_are_sections: true,
                ..USUAL
            },
            Self::Al => Row {
                name: "al",
                title: "AL",
                extensions: &["al"],
                is_encoded_with_classical_negation: true,
                has_impossibility_laws: true,
                negation: Negation::Minus,
                ..USUAL
            },
        }
    }

    /// A file with this extension may be in any language. Its text tells which.
    pub const GENERAL_EXTENSION: &str = "act";
    /// Files for the original solvers have these, as do many files that are something else.
    const BORROWED_EXTENSIONS: &[&str] = &["pl", "txt"];
    /// Likewise, but an include must spell it out.
    const QUERY_EXTENSION: &str = "query";

    /// As in `--language`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// As in a sentence.
    pub fn title(self) -> &'static str {
        self.row().title
    }

    /// The extensions, without a dot, that speak for this language and no other.
    pub fn extensions(self) -> &'static [&'static str] {
        self.row().extensions
    }

    /// Whether a variable is known by its capital letter, so that any other name with one needs quotes.
    pub fn case_tells_variables(self) -> bool {
        self.row().case_tells_variables
    }

    /// Whether its laws are defined by the prioritized default theory that they stand for, as in Son and Pontelli.
    pub(crate) fn laws_are_prioritized_defaults(self) -> bool {
        self.row().laws_are_prioritized_defaults
    }

    /// Whether `On` and `on` are one name.
    pub fn ignores_case(self) -> bool {
        self.row().ignores_case
    }

    /// The characters that open, close or decorate a comment.
    pub(crate) fn comment_marks(self) -> &'static str {
        self.row().comment_marks
    }

    /// Whether a statement is a whole section of a file, which may declare many names on many lines.
    pub fn statements_are_sections(self) -> bool {
        self.row().statements_are_sections
    }

    /// Whether it writes `(on a b)` for `on(a,b)`, as Lisp does.
    pub fn has_s_expressions(self) -> bool {
        self.row().has_s_expressions
    }

    /// Whether it has the statement `impossible Action if Conditions`.
    pub(crate) fn has_impossibility_laws(self) -> bool {
        self.row().has_impossibility_laws
    }

    /// How messages write a negative literal, if its laws are Prolog terms.
    pub(crate) fn negation(self) -> Negation {
        self.row().negation
    }

    /// Whether its answer set program has `-holds` and `-occurs`, as in Gelfond and Kahl.
    pub(crate) fn is_encoded_with_classical_negation(self) -> bool {
        self.row().is_encoded_with_classical_negation
    }

    /// Whether `path` ends in one of [`Self::extensions`].
    pub(crate) fn is_extension_of(self, path: &Path) -> bool {
        path.extension().is_some_and(|extension| self.extensions().iter().any(|known| extension == *known))
    }

    /// The extensions that only files in these languages have.
    pub fn source_extensions() -> impl Iterator<Item = &'static str> {
        let of_languages = Self::ALL.iter().flat_map(|language| language.extensions()).copied();
        std::iter::once(Self::GENERAL_EXTENSION).chain(of_languages)
    }

    /// The extensions that such files share with files of other kinds.
    pub fn shared_extensions() -> impl Iterator<Item = &'static str> {
        Self::BORROWED_EXTENSIONS.iter().copied().chain([Self::QUERY_EXTENSION])
    }

    /// The extensions that an include may leave out, in the order in which they are tried.
    pub(crate) fn implied_extensions() -> impl Iterator<Item = &'static str> {
        let implied = |when: Implied| {
            let rows = Self::ALL.iter().map(|language| language.row());
            rows.filter(move |row| row.implied == when).flat_map(|row| row.extensions)
        };
        let others = implied(Implied::BeforeBorrowed).chain(Self::BORROWED_EXTENSIONS).chain(implied(Implied::Last));
        std::iter::once(Self::GENERAL_EXTENSION).chain(others.copied())
    }

    /// Where a comment in the first lines names a language.
    pub(crate) fn declaration(source: &SourceFile) -> Option<TextRange> {
        (0..FIRST_LINES).map(|line| source.line(line)).find_map(|line| {
            let text = line.of(&source.text).trim_end();
            let comment = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('%')?;
            let name = comment.trim_start_matches('%').trim_start().strip_prefix("language:")?.trim_start();
            // A sentence that happens to start with the word is no declaration.
            let is_word = !name.is_empty() && name.chars().all(|character| character.is_ascii_lowercase());
            let is_name = is_word || name.parse::<Self>().is_ok();
            is_name.then(|| TextRange::new(line.start + text.len() - name.len(), line.start + text.len()))
        })
    }
}

impl std::str::FromStr for Language {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|language| language.name() == name).ok_or_else(|| {
            let known = Self::ALL.iter().map(|language| format!("`{}`", language.name())).join(", ");
            format!("actlang does not read the language `{name}`; it reads {known}")
        })
    }
}
