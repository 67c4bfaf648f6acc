//! The path in an include that is still being typed. Its quote may be open, so this reads text and not tokens.

use crate::base::source::TextRange;

const KEYWORDS: &[&str] = &["include", "consult", "ensure_loaded"];

#[derive(Clone, Copy, Debug)]
pub struct IncludedPath {
    /// What stands before the last part, up to and with its `/`. Empty for a file in the same folder.
    pub folder: TextRange,
    /// The last part, which the cursor is in.
    pub name: TextRange,
    pub is_quoted: bool,
}

impl IncludedPath {
    /// `typed` runs from the start of a statement to the cursor.
    pub(crate) fn at(text: &str, typed: TextRange) -> Option<Self> {
        let directive = typed.of(text).strip_prefix(":-")?.trim_start();
        let after_keyword = KEYWORDS
            .iter()
            .find_map(|keyword| directive.strip_prefix(keyword))
            .filter(|rest| rest.starts_with(|next| !is_word(next)));
        let names = after_keyword.or(Some(directive).filter(|list| list.starts_with('[')))?;
        let names_start = typed.end - names.len();
        let mut path_start = None;
        let mut open_quote = None;
        for (index, character) in names.char_indices() {
            let next = names_start + index + character.len_utf8();
            match (open_quote, character) {
                (Some(quote), _) if character == quote => (path_start, open_quote) = (None, None),
                (Some(_), '\r' | '\n') | (None, ')' | ']') => return None,
                (None, '\'' | '"') => (path_start, open_quote) = (Some(next), Some(character)),
                (None, '(' | '[' | ',' | ';' | ' ' | '\t' | '\r' | '\n') => path_start = Some(next),
                _ => {}
            }
        }
        let path_start = path_start?;
        let is_quoted = open_quote.is_some();
        let name_start = text[path_start..typed.end].rfind('/').map_or(path_start, |slash| path_start + slash + 1);
        let after =
            text[typed.end..].trim_start_matches(|next| is_word(next) || is_quoted && matches!(next, '.' | '-'));
        let name = TextRange::new(name_start, text.len() - after.len());
        Some(Self { folder: TextRange::new(path_start, name_start), name, is_quoted })
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
