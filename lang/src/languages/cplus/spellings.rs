//! What to write for the operators of other languages.

use super::syntax::opens_law;
use crate::base::source::{SourceFile, TextRange};
use crate::syntax::respelling::Fixity::{Infix, Prefix};
use crate::syntax::respelling::{self, Foreign, Respelling};
use crate::syntax::{Mistake, Operators, Token, TokenKind};

enum Meaning {
    /// It is written so.
    Spelled(&'static str),
    /// It has no one spelling, and these words follow it in the message.
    Explained(&'static str),
    /// It is written so, except where it binds a variable.
    Connective(&'static str),
    /// It is written so, but may not stand in the head of a law.
    OnlyInBody(&'static str),
    /// `not`, which is foreign only before `in`.
    NotIn,
    /// `//`, which divides, but may be meant to start a comment.
    Slashes,
}

const ARROW: &str = "is written `>=` between numbers, or `->>` between formulas";
const MEMBERSHIP: &str = "does not exist here; write `c = a ++ c = b`, or `c >= 1 & c =< 2`";
const NO_NOT_IN: &str = "`not in` does not exist here; write `c \\= a & c \\= b`";

const TABLE: &[Foreign<Meaning>] = &[
    Foreign { spellings: &["and"], fixity: Infix, meaning: Meaning::Spelled("&") },
    Foreign { spellings: &["or", "||"], fixity: Infix, meaning: Meaning::OnlyInBody("++") },
    Foreign { spellings: &["/\\"], fixity: Infix, meaning: Meaning::Connective("&") },
    Foreign { spellings: &["\\/"], fixity: Infix, meaning: Meaning::Connective("++") },
    Foreign { spellings: &["implies", "==>"], fixity: Infix, meaning: Meaning::OnlyInBody("->>") },
    Foreign { spellings: &["iff", "<=>"], fixity: Infix, meaning: Meaning::OnlyInBody("<->") },
    Foreign { spellings: &["<>", "/=", "~="], fixity: Infix, meaning: Meaning::Spelled("\\=") },
    Foreign { spellings: &[":="], fixity: Infix, meaning: Meaning::Spelled("=") },
    Foreign { spellings: &["when"], fixity: Infix, meaning: Meaning::Spelled("if") },
    Foreign { spellings: &["=>"], fixity: Infix, meaning: Meaning::Explained(ARROW) },
    Foreign { spellings: &["in"], fixity: Infix, meaning: Meaning::Explained(MEMBERSHIP) },
    Foreign { spellings: &["not"], fixity: Infix, meaning: Meaning::NotIn },
    Foreign { spellings: &["//"], fixity: Infix, meaning: Meaning::Slashes },
    Foreign { spellings: &["!", "\\+"], fixity: Prefix, meaning: Meaning::Spelled("~") },
];

/// `other` is what else is wrong with the statement.
pub fn find(operators: &Operators, source: &SourceFile, tokens: &[Token], other: Option<&Mistake>) -> Vec<Respelling> {
    let is_keyword = |index: usize| match (index, tokens[0].text) {
        (0, _) => opens_law(tokens),
        (1, ":-" | "possibly") => true,
        _ => [operators.prefix_words, operators.infix_words].iter().any(|words| words.contains(&tokens[index].text)),
    };
    let judge = |meaning: &Meaning, index: usize, range: TextRange| match meaning {
        Meaning::Spelled(right) => Some(Respelling::replacement(source, index, range, right)),
        Meaning::OnlyInBody(right) => {
            let keyword = tokens[..index]
                .iter()
                .rfind(|token| matches!(token.text, "causes" | "caused" | "if" | "when" | "after"));
            let is_number = tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Constant)
                && tokens.get(index + 2).is_some_and(|next| next.kind == TokenKind::FullStop);
            let advice = |words| Respelling::advice(index, range, format!("`{}` {words}", range.of(&source.text)));
            Some(match keyword.map(|keyword| keyword.text) {
                Some("causes" | "caused") => {
                    advice("cannot stand in a head; for a choice, write a law with `may cause` for each")
                }
                _ if is_number => advice("joins formulas, not values; write `c = 1 ++ c = 2`"),
                _ => Respelling::replacement(source, index, range, right),
            })
        }
        Meaning::Explained(words) => {
            Some(Respelling::advice(index, range, format!("`{}` {words}", range.of(&source.text))))
        }
        Meaning::Connective(right) => {
            let bracket = tokens[..index].iter().rfind(|token| matches!(token.text, "[" | "|" | "]"));
            bracket
                .is_none_or(|bracket| bracket.text != "[")
                .then(|| Respelling::replacement(source, index, range, right))
        }
        Meaning::NotIn => (tokens.get(index + 1)?.text == "in").then(|| Respelling::advice(index, range, NO_NOT_IN)),
        Meaning::Slashes => {
            // Two words side by side are prose, and no divisor.
            let rest_of_line = range.start..source.line(source.line_of(range.start)).end;
            let is_prose = other.is_some_and(|other| {
                rest_of_line.contains(&other.error.range.start) && other.error.message.starts_with("missing comma")
            });
            is_prose.then(|| Respelling::advice(index, range, "`//` divides; a comment starts with `%`"))
        }
    };
    respelling::find(source, tokens, TABLE, is_keyword, judge)
}
