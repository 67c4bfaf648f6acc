//! What to write for the operators of other languages.

use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::syntax::respelling::Fixity::{Infix, Prefix};
use crate::syntax::respelling::{self, Foreign, Respelling};
use crate::syntax::{Operators, Token, TokenKind};

enum Meaning {
    /// It is written so.
    Spelled(&'static str),
    /// It has no one spelling, and these words follow it in the message.
    Explained(&'static str),
    Conjunction,
    Disjunction,
    Neck,
    /// It may also be the bar of a set.
    Bar,
    /// `//`, after an operand.
    Slashes,
    NotIn,
    /// `not`, which is foreign only before a comparison in parentheses.
    Negation,
}

const NO_DISJUNCTION: &str = "does not exist here; write one rule for each alternative, or `t in {a, b}`";
const NO_ALTERNATIVE_GOALS: &str = "does not exist here; give an event one rule for each alternative and make that the \
    goal, or write `t in {a, b}`";
const NO_ALTERNATIVE_HEADS: &str = "cannot join heads; a head chooses a value with `t in {a, b}`";
const NO_NOT_IN: &str =
    "does not exist here; write `t != a, t != b`, or take a difference, as in `t in SORT \\ {a, b}`";
const TWO_NEGATIONS: &str = "is written `not p` if `p` is to be false, or `unknown(p)` if it is to have no value";
const ARROW: &str = "is written `>=` between numbers; an implication is a rule, `HEAD :- BODY`";
const SEMICOLON: &str = "does not exist here; a statement ends with `.`, conditions are joined with `,`, and each \
    alternative needs a rule of its own";

const TABLE: &[Foreign<Meaning>] = &[
    Foreign { spellings: &["==", "=:=", ":="], fixity: Infix, meaning: Meaning::Spelled("=") },
    Foreign { spellings: &["\\=", "\\==", "=\\=", "<>", "/=", "~="], fixity: Infix, meaning: Meaning::Spelled("!=") },
    Foreign { spellings: &["=<"], fixity: Infix, meaning: Meaning::Spelled("<=") },
    Foreign { spellings: &["**"], fixity: Infix, meaning: Meaning::Spelled("^") },
    Foreign { spellings: &["=>"], fixity: Infix, meaning: Meaning::Explained(ARROW) },
    Foreign { spellings: &["and", "&", "&&", "∧", "/\\"], fixity: Infix, meaning: Meaning::Conjunction },
    Foreign { spellings: &["or", "||", "∨", "\\/"], fixity: Infix, meaning: Meaning::Disjunction },
    Foreign { spellings: &["|"], fixity: Infix, meaning: Meaning::Bar },
    Foreign { spellings: &[";"], fixity: Infix, meaning: Meaning::Explained(SEMICOLON) },
    Foreign { spellings: &["if", "when", "<- "], fixity: Infix, meaning: Meaning::Neck },
    Foreign { spellings: &["//"], fixity: Infix, meaning: Meaning::Slashes },
    Foreign { spellings: &["not", "notin", "∉"], fixity: Infix, meaning: Meaning::NotIn },
    Foreign { spellings: &["\\+", "~", "!"], fixity: Prefix, meaning: Meaning::Explained(TWO_NEGATIONS) },
    Foreign { spellings: &["not", "¬"], fixity: Prefix, meaning: Meaning::Negation },
];

/// Each comparison, and its opposite.
const OPPOSITES: &[(&str, &str)] =
    &[("=", "!="), ("!=", "="), ("≠", "="), ("<", ">="), (">", "<="), ("<=", ">"), ("≤", ">"), (">=", "<"), ("≥", "<")];

pub fn find(operators: &Operators, source: &SourceFile, tokens: &[Token]) -> Vec<Respelling> {
    let is_keyword = |index: usize| {
        [operators.prefix_words, operators.infix_words].iter().any(|words| words.contains(&tokens[index].text))
    };
    let mut context = Context { source, tokens, read: 0, open: Vec::new(), has_neck: false };
    respelling::find(source, tokens, TABLE, is_keyword, |meaning, index, range| context.judge(meaning, index, range))
}

/// What is known of a statement from its tokens so far.
struct Context<'a> {
    source: &'a SourceFile,
    tokens: &'a [Token<'a>],
    /// How many tokens that is.
    read: usize,
    /// The brackets that are open, with `|` for a brace whose bar has come.
    open: Vec<&'a str>,
    has_neck: bool,
}

impl Context<'_> {
    fn read_up_to(&mut self, end: usize) {
        for token in &self.tokens[self.read..end] {
            match (token.kind, self.open.last_mut()) {
                (TokenKind::Open, _) => self.open.push(token.text),
                (TokenKind::Close, _) => _ = self.open.pop(),
                (TokenKind::Neck, _) => self.has_neck = true,
                (_, Some(bracket @ &mut "{")) if token.text == "|" => *bracket = "|",
                _ => {}
            }
        }
        self.read = end;
    }

    fn judge(&mut self, meaning: &Meaning, index: usize, range: TextRange) -> Option<Respelling> {
        self.read_up_to(index);
        let source = self.source;
        let tokens = self.tokens;
        let explained =
            |range: TextRange, words| Respelling::advice(index, range, format!("`{}` {words}", range.of(&source.text)));
        let follows_on_line = || source.line_of(tokens[index - 1].range.end) == source.line_of(range.start);
        let is_in_head = || {
            let starts_body = |token: &Token| token.kind == TokenKind::Neck || token.text == "if";
            self.open.is_empty()
                && !matches!(tokens[0].text, "initially" | "goal")
                && !self.has_neck
                && tokens[index..].iter().any(starts_body)
        };
        Some(match meaning {
            Meaning::Spelled(right) => Respelling::replacement(source, index, range, right),
            Meaning::Explained(words) => explained(range, *words),
            Meaning::Conjunction if is_in_head() => explained(range, "cannot join heads; write one rule for each"),
            Meaning::Conjunction => {
                // Anywhere else a comma would part arguments or members.
                let is_between_literals = self.open.last().is_none_or(|&bracket| bracket == "|");
                let start = if follows_on_line() { tokens[index - 1].range.end } else { range.start };
                let is_spaced = source.text[start..range.start].trim().is_empty();
                let edit =
                    TextEdit::replace(TextRange::new(if is_spaced { start } else { range.start }, range.end), ",");
                Respelling {
                    edit: is_between_literals.then_some(edit),
                    ..Respelling::replacement(source, index, range, ",")
                }
            }
            Meaning::Neck if tokens[index..].iter().any(|token| token.text == "else") => {
                explained(range, "and `else` do not exist here; write one rule for each case, as `HEAD :- BODY`")
            }
            Meaning::Neck if !self.open.is_empty() => {
                explained(range, "cannot stand in a term; write one rule for each case, or a set as `{t | CONDITIONS}`")
            }
            Meaning::Neck if self.has_neck => {
                explained(range, "cannot stand in a body, whose conditions are joined with `,`")
            }
            Meaning::Neck => {
                self.has_neck = true;
                Respelling::replacement(source, index, range, ":-")
            }
            Meaning::Bar if self.open.last() == Some(&"{") => return None,
            // Several goals or rules would all hold.
            Meaning::Bar | Meaning::Disjunction if tokens[0].text == "goal" && !self.has_neck => {
                explained(range, NO_ALTERNATIVE_GOALS)
            }
            Meaning::Bar | Meaning::Disjunction if !self.has_neck && self.open.is_empty() => {
                explained(range, NO_ALTERNATIVE_HEADS)
            }
            Meaning::Bar | Meaning::Disjunction => explained(range, NO_DISJUNCTION),
            Meaning::Slashes if follows_on_line() => {
                explained(range, "is written `/` to divide, or `%` to start a comment")
            }
            Meaning::Slashes => explained(range, "starts no comment; `%` does"),
            Meaning::NotIn if tokens[index].text != "not" => explained(range, NO_NOT_IN),
            Meaning::NotIn => {
                let member = tokens.get(index + 1).filter(|next| matches!(next.text, "in" | "∈"))?;
                Respelling::advice(
                    index,
                    TextRange::new(range.start, member.range.end),
                    format!("`not in` {NO_NOT_IN}"),
                )
            }
            Meaning::Negation => self.negated_comparison(index)?,
        })
    }

    /// For `not (a = b)`, and the like with several literals.
    fn negated_comparison(&self, index: usize) -> Option<Respelling> {
        let text = &self.source.text;
        let rest = &self.tokens[index + 1..];
        let open = rest.first().filter(|open| open.text == "(")?;
        let mut depth = 0;
        let mut outer = Vec::<&Token>::new();
        let close = rest.iter().find(|&token| {
            depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
            outer.extend((depth == 1).then_some(token));
            depth == 0
        })?;
        let opposite = |token: &Token| OPPOSITES.iter().find(|pair| pair.0 == token.text).map(|pair| pair.1);
        let joins =
            |token: &Token| matches!(token.text, "," | "in" | "∈" | "and" | "or") || token.kind == TokenKind::Unknown;
        outer.retain(|token| opposite(token).is_some() || joins(token));
        let range = TextRange::new(self.tokens[index].range.start, close.range.end);
        let start = format!("`{}` stands only before a Boolean function or `unknown`", self.tokens[index].text);
        match outer[..] {
            [] => None,
            [relation] if let Some(opposite) = opposite(relation) => {
                let (left, right) =
                    (&text[open.range.end..relation.range.start], &text[relation.range.end..close.range.start]);
                let is_condition = self.has_neck || self.tokens[0].text == "goal" || self.open.last() == Some(&"|");
                let edit = is_condition.then(|| TextEdit::replace(range, format!("{left}{opposite}{right}")));
                Some(Respelling {
                    edit,
                    ..Respelling::advice(index, range, format!("{start}; compare with `{opposite}`"))
                })
            }
            _ => Some(Respelling::advice(
                index,
                range,
                format!("{start}; write one rule for each way in which this fails"),
            )),
        }
    }
}
