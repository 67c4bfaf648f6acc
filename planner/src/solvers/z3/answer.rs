//! Reads what Z3 prints.

/// The brackets and the words of an answer. A quoted symbol or a string is one word.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let length = match text.chars().next()? {
            '(' | ')' => 1,
            quote @ ('|' | '"') => text[1..].find(quote).map_or(text.len(), |end| end + 2),
            _ => text.find(|next: char| next.is_whitespace() || "()".contains(next)).unwrap_or(text.len()),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}

/// The values in `((name value) ...)`, with `(- 2.5)` as `-2.5`.
pub fn values(answer: &str) -> Option<Vec<String>> {
    let tokens: Vec<_> = tokens(answer).collect();
    let mut rest = tokens.strip_prefix(&["("])?;
    let mut values = Vec::new();
    loop {
        rest = match rest {
            [")"] => return Some(values),
            ["(", _, "(", "-", size, ")", ")", later @ ..] => {
                values.push(format!("-{size}"));
                later
            }
            ["(", _, value, ")", later @ ..] => {
                values.push((*value).to_owned());
                later
            }
            _ => return None,
        };
    }
}
