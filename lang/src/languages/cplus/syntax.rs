//! The syntax that C+, BC, BC+ and ASPMT rule files share.

use tree_sitter::{Node, Tree};

use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::syntax::excerpt::operands;
use crate::syntax::repairs::Repairs;
use crate::syntax::{
    Layout, Mistake, Operators, Role, Statement, StatementKind, Syntax, SyntaxError, Term, Token, TokenKind, errors,
    foreign_comments, format, respelling, tokens,
};

pub const OPENERS: &[&str] =
    &["caused", "possibly", "default", "constraint", "always", "nonexecutable", "exogenous", "inertial", "rigid"];
/// These open a law only where a formula follows. Elsewhere they are names, as they are in C+.
pub const PROHIBITIONS: &[&str] = &["impossible", "never"];
const TERM_OPERATORS: &[&str] = &["+", "-", "*", "/", "//", ".."];
/// The first words of laws that only other languages have.
const FOREIGN_LAWS: &[(&str, &str)] =
    &[("derivative", "differential equations are"), ("always_t", "invariants of differential equations are")];

#[derive(Debug)]
pub struct Causal;

/// The length of the block of ASP, Lua or Python at the start of `text`.
fn embedded_block(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(":-").or(text.strip_prefix('#'))?.trim_start_matches([' ', '\t']);
    let blocks =
        [("begin_asp", "end_asp"), ("begin_lua", "end_lua"), ("begin_python", "end_python"), ("script", "#end")];
    let (_, closer) = blocks.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
    let end = text.find(closer)? + closer.len();
    Some(end + usize::from(text[end..].starts_with('.')))
}

/// The operands of a chain of one operator, however it is bracketed.
pub fn members<'a>(term: &'a Term, operator: &str) -> Vec<&'a Term> {
    let mut pending = vec![term];
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        match term.as_apply() {
            Some((name, parts @ [_, _, ..])) if name == operator => pending.extend(parts.iter().rev()),
            _ => found.push(term),
        }
    }
    found
}

/// The keyword and the items of a directive.
pub fn directive(statement: &Statement) -> Option<(&str, &[Term])> {
    if let StatementKind::Directive(term) = &statement.kind { term.as_apply() } else { None }
}

/// After a forgotten full stop, the grammar takes what stands beside a brace for a bound.
fn joins_two_laws(tree: &Tree, text: &str) -> bool {
    let braces = text.match_indices('{').filter_map(|(start, _)| {
        tree.root_node().named_descendant_for_byte_range(start, start + 1).filter(|node| node.kind() == "braces")
    });
    let mut counts = braces.filter_map(|braces| braces.parent()).filter(|parent| parent.kind() == "count");
    let starts_line = |part: &Node| text[..part.start_byte()].ends_with(['\r', '\n']);
    counts.any(|count| operands(count)[1..].iter().any(starts_line))
}

/// Whether the first of the `tokens` opens a law.
pub fn opens_law(tokens: &[Token]) -> bool {
    let starts_formula = |token: &Token| match token.kind {
        TokenKind::Name => !Causal.operators().infix_words.contains(&token.text) && token.text != "may",
        TokenKind::Symbol => matches!(token.text, "-" | "~"),
        kind => matches!(kind, TokenKind::Constant | TokenKind::Open),
    };
    match tokens {
        [first, next, ..] if PROHIBITIONS.contains(&first.text) => starts_formula(next),
        _ => tokens.first().is_some_and(|first| OPENERS.contains(&first.text)),
    }
}

impl Syntax for Causal {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::cplus::LANGUAGE.into()
    }

    fn has_declared_variables(&self) -> bool {
        true
    }

    fn formula_openings(&self) -> &'static [&'static str] {
        &[":- query "]
    }

    fn operators(&self) -> &Operators {
        &Operators {
            infix_words: &[
                "causes",
                "increments",
                "decrements",
                "by",
                "if",
                "ifcons",
                "after",
                "unless",
                "where",
                "of",
                "mod",
                "is",
                "cause",
            ],
            prefix_words: &["not"],
            postfix_words: &["*", "may"],
            prefix_symbols: &["-", "~", "/\\", "\\/", "<-", "@"],
            foreign: &[
                ("←", "<-"),
                ("→", "->>"),
                ("⊃", "->>"),
                ("↔", "<->"),
                ("¬", "~"),
                ("∧", "&"),
                ("∨", "|"),
                ("⊥", "false"),
                ("⊤", "true"),
            ],
        }
    }

    fn statements(&self, tree: &Tree, text: &str, offset: usize) -> Option<Vec<Statement>> {
        // After a forgotten full stop, the grammar reads `:- query` as a stamp and a minus.
        let is_misread = text.match_indices("\n:-").any(|(start, _)| {
            tree.root_node().descendant_for_byte_range(start + 1, start + 2).is_some_and(|token| token.kind() == ":")
        });
        (!is_misread && !joins_two_laws(tree, text)).then(|| super::lower::statements(tree, text, offset))
    }

    /// An embedded block counts as a comment.
    fn layout(&self, text: &str) -> Layout {
        let mut visible = text.replace("..", "__");
        let mut blocks = Vec::<TextRange>::new();
        let mut start = 0;
        for line in text.split_inclusive(['\r', '\n']) {
            let first = start + line.len() - line.trim_start().len();
            if blocks.last().is_none_or(|last| last.end <= first)
                && let Some(length) = embedded_block(&text[first..])
            {
                visible.replace_range(first..first + length, &" ".repeat(length));
                blocks.push(TextRange::new(first, first + length));
            }
            start += line.len();
        }
        let mut layout = foreign_comments::scan(&visible, super::read::DIRECTIVES);
        blocks.retain(|block| !layout.comments.iter().any(|comment| comment.covers(*block)));
        layout.comments.extend(blocks);
        layout.comments.sort();
        layout
    }

    fn token_kind(&self, node: &str, text: &str) -> TokenKind {
        match node {
            "identifier" => TokenKind::Name,
            "number" | "parameter" | "quoted" => TokenKind::Constant,
            "|" => TokenKind::Symbol,
            _ => tokens::kind_of(node, text),
        }
    }

    fn first_mistake(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        let operators = self.operators();
        let repairs = Repairs { syntax: self, source, tokens };
        let keywords =
            [OPENERS, PROHIBITIONS, operators.prefix_words, operators.infix_words, &["may", "macros"]].concat();
        let ends_arguments = |token: &Token| match token.kind {
            TokenKind::Name => token.text != "mod" && operators.infix_words.contains(&token.text),
            TokenKind::Symbol => !TERM_OPERATORS.contains(&token.text),
            kind => kind == TokenKind::Neck,
        };
        let other = repairs.improve(self.first_misplaced_token(source, tokens), &keywords, ends_arguments);
        respelling::first_mistake(&repairs, &super::spellings::find(operators, source, tokens, other.as_ref()), other)
    }

    fn role(&self, leaf: Node, parent: Node) -> Role {
        match (leaf.kind(), parent.kind()) {
            (";" | ":", _) => Role::Comma,
            ("*", "starred") => Role::Comma,
            ("identifier" | "macros", "directive") => Role::Prefix,
            ("::" | "=", "directive") => Role::Infix,
            (_, "part") if !leaf.is_named() => Role::Infix,
            _ => format::role_of(leaf, parent),
        }
    }
}

impl Causal {
    /// Gives the tokens the roles that they would have in Prolog, and asks what is wrong there.
    fn first_misplaced_token(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        if let [first, Token { kind: TokenKind::Name, .. }, ..] = tokens
            && let Some((_, what)) = FOREIGN_LAWS.iter().find(|(word, _)| *word == first.text)
        {
            return Some(SyntaxError::new(first.range, format!("{what} not supported")).into());
        }
        let line_of = |index: usize| source.line_of(tokens[index].range.start);
        let starts_line = |index: usize| index > 0 && line_of(index) > line_of(index - 1);
        let starts_statement = |&index: &usize| {
            let follows_term =
                matches!(tokens[index - 1].kind, TokenKind::Name | TokenKind::Constant | TokenKind::Close);
            let is_opener = opens_law(&tokens[index..]) && !matches!(tokens[index - 1].text, "possibly" | "constants");
            starts_line(index) && follows_term && (tokens[index].kind == TokenKind::Neck || is_opener)
        };
        let end = (1..tokens.len()).find(starts_statement).unwrap_or(tokens.len());
        let recast = |(index, &token): (usize, &Token<'_>)| -> Option<(TokenKind, &'static str)> {
            let next = tokens.get(index + 1).map_or(".", |next| next.text);
            let is_keyword = match (index, tokens[0].text) {
                (0, _) => opens_law(tokens),
                (1, ":-") => !matches!(next, "::" | "=" | "."),
                (1, "possibly") => true,
                _ => false,
            };
            let is_bound = |index: usize| {
                let is_word = |token: &Token| token.kind == TokenKind::Name && !self.spells_out(token.text);
                tokens.get(index).is_some_and(|token| token.kind == TokenKind::Constant || is_word(token))
            };
            let follows_brace = index > 0 && tokens[index - 1].text == "}" && !starts_line(index);
            match token.kind {
                // The bounds of a count become a prefix and a postfix operator.
                _ if is_bound(index) && next == "{" && !starts_line(index + 1) => Some((TokenKind::Symbol, "-")),
                _ if is_bound(index) && follows_brace => Some((TokenKind::Name, "*")),
                TokenKind::Name if is_keyword || next == "[" && !self.operators().infix_words.contains(&token.text) => {
                    Some((TokenKind::Symbol, "-"))
                }
                TokenKind::Symbol if token.text == "*" && matches!(next, ")" | ";" | "." | "," | "+") => {
                    Some((TokenKind::Name, "*"))
                }
                TokenKind::Neck if index > 0 => Some((TokenKind::Symbol, ":")),
                _ => None,
            }
        };
        let recast = tokens[..end].iter().enumerate().map(|(index, token)| {
            recast((index, token)).map_or(*token, |(kind, text)| Token { kind, text, range: token.range })
        });
        let recast: Vec<_> = recast.collect();
        let mistake = errors::first_mistake(self.operators(), source, &recast)?;
        // The items of a directive start lines too.
        let unexpected = tokens[..end]
            .iter()
            .position(|token| token.range == mistake.error.range && mistake.error.message.starts_with("missing comma"));
        if let Some(next) = mistake
            .next_statement
            .or(unexpected)
            .filter(|&next| next < end && starts_line(next) && tokens[0].text == ":-")
            && tokens[next..end].iter().any(|token| matches!(token.text, "::" | ":" | "->"))
        {
            let last = tokens[next - 1].range;
            let error = SyntaxError::new(last, "missing `;` before the next item");
            return Some(error.fix("Add `;`", TextEdit::insert(last.end, ";")).into());
        }
        Some(mistake)
    }
}
