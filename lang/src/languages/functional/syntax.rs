//! The concrete syntax, and how a file in it is recognised.

use tree_sitter::{Node, Tree};

use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::syntax::repairs::Repairs;
use crate::syntax::{
    Layout, Mistake, Operators, Statement, Syntax, SyntaxError, Token, TokenKind, errors, foreign_comments, respelling,
    tokens,
};

pub const HEADINGS: &[&str] = &["instances", "fluents", "events", "actions", "vars", "rules"];

const DEFINERS: &[&str] = &["const", "sort", "static", "fluent", "event", "action"];
const LITERAL_OPERATORS: &[&str] = &["=", "!=", "<", ">", "<=", ">=", "≠", "≤", "≥", "in", "∈", "|", ":"];

#[derive(Debug)]
pub struct Notation;

impl Syntax for Notation {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::functional::LANGUAGE.into()
    }

    fn operators(&self) -> &Operators {
        &Operators {
            infix_words: &["in", "mod", "union", "inter"],
            prefix_words: &[
                "const",
                "sort",
                "var",
                "static",
                "fluent",
                "event",
                "action",
                "initially",
                "goal",
                "not",
                "any",
            ],
            postfix_words: &[],
            prefix_symbols: &["-", "¬"],
            foreign: &[],
        }
    }

    fn statements(&self, tree: &Tree, text: &str, offset: usize) -> Option<Vec<Statement>> {
        // The grammar reads the head of `p <- q` as `p < -q`.
        let has_arrow = |statement: Node| {
            let operator = statement.child(0).and_then(|head| head.child_by_field_name("operator"));
            statement.kind() == "rule"
                && operator.is_some_and(|operator| text[operator.start_byte()..].starts_with("<- "))
        };
        let is_misread = text.contains("<- ") && tree.root_node().children(&mut tree.walk()).any(has_arrow);
        if is_misread { None } else { super::lower::statements(tree, text, offset) }
    }

    fn layout(&self, text: &str) -> Layout {
        // Here a quote opens nothing, and the dots of an interval end nothing.
        let mut layout =
            foreign_comments::scan(&text.replace(['\'', '"'], "_").replace("...", "___").replace("..", "__"), &[]);
        for mut sentence in std::mem::take(&mut layout.sentences) {
            while let Some(heading) = heading(sentence, text) {
                layout.sentences.push(heading);
                sentence.start = next_token(text, heading.end, &layout.comments).min(sentence.end);
            }
            layout.sentences.extend(Some(sentence).filter(|rest| rest.start < rest.end));
        }
        layout
    }

    fn token_kind(&self, node: &str, text: &str) -> TokenKind {
        match node {
            "←" => TokenKind::Neck,
            "|" => TokenKind::Symbol,
            "falsity" | "ellipsis" => TokenKind::Constant,
            _ => tokens::kind_of(node, text),
        }
    }

    fn first_mistake(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        let operators = self.operators();
        let repairs = Repairs { syntax: self, source, tokens };
        let keywords = [operators.prefix_words, operators.infix_words, HEADINGS].concat();
        let ends_arguments = |token: &Token| token.kind == TokenKind::Neck || LITERAL_OPERATORS.contains(&token.text);
        let other = repairs.improve(self.first_misplaced_token(source, tokens), &keywords, ends_arguments);
        respelling::first_mistake(&repairs, &super::spellings::find(operators, source, tokens), other)
    }
}

impl Notation {
    fn first_misplaced_token(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        if let [keyword, name, next, ..] = tokens
            && DEFINERS.contains(&keyword.text)
            && matches!(next.text, "=" | ":")
            && name.text.starts_with(|first: char| first.is_ascii_uppercase())
        {
            let message = format!("`{}` is a variable; the name of what is defined starts in lower case", name.text);
            return Some(SyntaxError::new(name.range, message).into());
        }
        // A heading, and the sort of `block a.`, stand before a term with nothing between.
        let skipped = tokens.iter().take_while(|token| HEADINGS.contains(&token.text)).count();
        if let [sort, member, ..] = tokens[skipped..]
            && sort.kind == TokenKind::Name
            && matches!(member.kind, TokenKind::Name | TokenKind::Constant)
            && source.line_of(sort.range.start) == source.line_of(member.range.start)
            && ![self.operators().prefix_words, self.operators().infix_words]
                .iter()
                .any(|words| words.contains(&sort.text) || member.text != "any" && words.contains(&member.text))
        {
            return self.first_mistake_of_instances(source, tokens, skipped);
        }
        let mut mistake = errors::first_mistake(self.operators(), source, &tokens[skipped..])?;
        // These take a list, which may well go on over several lines.
        if matches!(tokens[0].text, "initially" | "goal") && mistake.error.message.starts_with("missing `:-`") {
            let last = mistake.error.range;
            mistake.error = SyntaxError::new(last, "missing comma, `:-` or full stop after this")
                .fix("Add a comma", TextEdit::insert(last.end, ","));
        }
        after(skipped, Some(mistake))
    }

    /// Reads the sort at `sort` as one more word that may start a statement.
    fn first_mistake_of_instances(&self, source: &SourceFile, tokens: &[Token], sort: usize) -> Option<Mistake> {
        let mut tokens = tokens[sort..].to_vec();
        tokens[0].text = "sort";
        after(sort, errors::first_mistake(self.operators(), source, &tokens))
    }
}

fn after(skipped: usize, mistake: Option<Mistake>) -> Option<Mistake> {
    mistake.map(|mistake| Mistake { next_statement: mistake.next_statement.map(|next| next + skipped), ..mistake })
}

/// A heading has no full stop, so it is found at the start of the sentence that follows it.
fn heading(sentence: TextRange, text: &str) -> Option<TextRange> {
    let (word, rest) = first_word(sentence.of(text));
    let stands_alone = rest.chars().next().is_none_or(|next| next.is_alphabetic() || "\r\n%/".contains(next));
    (stands_alone && HEADINGS.contains(&word)).then(|| TextRange::new(sentence.start, sentence.start + word.len()))
}

fn next_token(text: &str, mut offset: usize, comments: &[TextRange]) -> usize {
    loop {
        offset = text.len() - text[offset..].trim_start().len();
        match comments.binary_search_by_key(&offset, |comment| comment.start) {
            Ok(comment) => offset = comments[comment].end,
            Err(_) => return offset,
        }
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    (word, rest.trim_start_matches([' ', '\t']))
}

/// Only a definition tells: rules alone could be those of several languages.
pub fn likeness(text: &str) -> u8 {
    let after_colon = |text: &'_ str| text.starts_with(':') && !text[1..].starts_with(['-', ':', '=']);
    let of_sentence = |sentence: &TextRange| {
        let (first, rest) = first_word(sentence.of(text));
        let (second, later) = first_word(rest);
        match first {
            "const" | "sort" if !second.is_empty() && later.starts_with('=') => 80,
            "var" if !second.is_empty() && (after_colon(later) || later.starts_with(',')) => 80,
            "static" | "event" if !second.is_empty() && after_colon(later) => 80,
            // These could be Prolog's `module:goal`, so a law of B outweighs them.
            "fluent" | "action" if !second.is_empty() && after_colon(later) => 55,
            _ if first.starts_with(char::is_lowercase) && after_colon(rest) => {
                let (set, later) = first_word(rest[1..].trim_start());
                let is_goal = !set.is_empty() && later.starts_with(['(', '/']) || rest.contains(":-");
                if is_goal || rest.contains(['\'', '"', ';']) { 0 } else { 40 }
            }
            _ => 0,
        }
    };
    let has_colon = text.match_indices(':').any(|(offset, _)| after_colon(&text[offset..]));
    if !has_colon && !["const", "sort", "var"].iter().any(|word| text.contains(word)) {
        return 0;
    }
    Notation.layout(text).sentences.iter().map(of_sentence).max().unwrap_or(0)
}
