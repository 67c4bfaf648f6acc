//! Finds the operators and comments of other languages in a statement that cannot be read. A language's own table says
//! what to write for each.

use super::repairs::Repairs;
use super::{Mistake, SyntaxError, Token, TokenKind, foreign_comments};
use crate::base::source::{SourceFile, TextEdit, TextRange};

/// Where an operator stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
}

/// Some operators of other languages, and what one language says of them.
pub struct Foreign<T> {
    pub spellings: &'static [&'static str],
    pub fixity: Fixity,
    pub meaning: T,
}

pub struct Respelling {
    /// The position of its first token.
    pub token: usize,
    pub range: TextRange,
    pub message: String,
    /// Only if it is sure to say what was meant.
    pub edit: Option<TextEdit>,
}

impl Respelling {
    pub fn advice(token: usize, range: TextRange, message: impl Into<String>) -> Self {
        Self { token, range, message: message.into(), edit: None }
    }

    pub fn replacement(source: &SourceFile, token: usize, range: TextRange, right: &str) -> Self {
        let message = format!("`{}` is written `{}`", range.of(&source.text), right.trim_end());
        Self { token, range, message, edit: Some(TextEdit::replace(range, right)) }
    }

    pub fn comment(source: &SourceFile, token: usize, range: TextRange) -> Self {
        let message = format!("a comment starts with `%`, not `{}`", range.of(&source.text));
        Self { token, range, message, edit: Some(TextEdit::replace(range, "%")) }
    }
}

/// In the order of the text. `is_keyword` tells the names after which an operand follows, and `judge` what to say of an
/// operator of `table` at a token, if anything.
pub fn find<T>(
    source: &SourceFile,
    tokens: &[Token],
    table: &[Foreign<T>],
    is_keyword: impl Fn(usize) -> bool,
    mut judge: impl FnMut(&T, usize, TextRange) -> Option<Respelling>,
) -> Vec<Respelling> {
    let mut found = Vec::new();
    let mut fixity = Fixity::Prefix;
    let mut read = 0;
    for (index, token) in tokens.iter().enumerate() {
        if token.range.start < read {
            continue;
        }
        let start = token.range.start;
        let rest = &source.text[token.range.start..];
        let range_of = |spelling: &str| TextRange::new(start, start + spelling.trim_end().len());
        let marker = foreign_comments::MARKERS.into_iter().find(|marker| rest.starts_with(marker));
        if let Some(marker) = marker.filter(|_| fixity == Fixity::Prefix) {
            found.push(Respelling::comment(source, index, range_of(marker)));
            read = source.line(source.line_of(start)).end;
            continue;
        }
        let is_here = |spelling: &&&str| match token.kind {
            // As a name, the word would have no operand after it.
            TokenKind::Name => token.text == **spelling && tokens.get(index + 1).is_some_and(starts_operand),
            TokenKind::Unknown => rest.starts_with(**spelling) && !spelling.starts_with(char::is_alphabetic),
            _ => rest.starts_with(**spelling) && spelling.len() >= token.text.len(),
        };
        let fitting = table.iter().filter(|foreign| foreign.fixity == fixity);
        let spelled = fitting
            .flat_map(|foreign| foreign.spellings.iter().filter(is_here).map(move |spelling| (foreign, spelling)));
        let longest = spelled.max_by_key(|(_, spelling)| spelling.len());
        if let Some(respelling) =
            longest.and_then(|(foreign, spelling)| judge(&foreign.meaning, index, range_of(spelling)))
        {
            (read, fixity) = (respelling.range.end, Fixity::Prefix);
            if source.text[..read].ends_with(')') {
                fixity = Fixity::Infix;
            }
            found.push(respelling);
            continue;
        }
        fixity = match token.kind {
            TokenKind::Variable | TokenKind::Constant | TokenKind::Close => Fixity::Infix,
            TokenKind::Name if !is_keyword(index) => Fixity::Infix,
            _ => Fixity::Prefix,
        };
    }
    found
}

fn starts_operand(token: &Token) -> bool {
    use TokenKind::{Constant, Name, Open, Unknown, Variable};
    matches!(token.kind, Name | Variable | Constant | Open | Unknown) || matches!(token.text, "-" | "~" | "¬")
}

/// The first of `respellings`, unless the `other` mistake comes before it. Its fix makes all their edits, and is offered
/// only if the statement can then be read.
pub fn first_mistake(repairs: &Repairs, respellings: &[Respelling], other: Option<Mistake>) -> Option<Mistake> {
    let tokens = repairs.tokens;
    let Some(first) = respellings.first() else { return other };
    let operand = tokens[first.token.saturating_sub(1)].range;
    if other.as_ref().is_some_and(|other| other.error.range.start < operand.start) {
        return other;
    }
    let mut error = SyntaxError::new(first.range, first.message.clone());
    if let Some(edits) = respellings.iter().map(|respelling| respelling.edit.clone()).collect::<Option<Vec<_>>>()
        && repairs.is_readable(tokens, &edits)
    {
        let title = match &edits[..] {
            [only] => format!("Replace it with `{}`", only.text.trim_end()),
            _ => "Use this language's spellings in this statement".to_owned(),
        };
        let range = TextRange::new(edits[0].range.start, edits[edits.len() - 1].range.end);
        error = error.fix(title, TextEdit::replace(range, repairs.edited(range, &edits)));
    }
    // A word that starts a line is not to be taken for the start of another statement.
    Some(Mistake { error, next_statement: Some(tokens.len()), repair: None })
}
