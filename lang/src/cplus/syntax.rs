//! The syntax that C+ and ASPMT rule files share.
//!
//! A directive becomes its keyword applied to its items. A law becomes its main keyword applied to its parts, each
//! of which is a keyword, or the empty name, applied to a term.

use tree_sitter::{Node, Tree};

use crate::source::{SourceFile, TextRange};
use crate::syntax::lower::DEEPEST_NESTING;
use crate::syntax::{
    Layout, Mistake, Operators, Role, Statement, StatementKind, Syntax, SyntaxError, Term, TermKind, Token, TokenKind,
    boundaries, errors, format, tokens,
};
use crate::wording::{abridged, grouped};

const OPENERS: &[&str] =
    &["caused", "possibly", "default", "constraint", "always", "nonexecutable", "exogenous", "inertial", "rigid"];
/// The first words of laws that only other languages have.
const FOREIGN_LAWS: &[(&str, &str)] = &[
    ("derivative", "differential equations are"),
    ("always_t", "invariants of differential equations are"),
    ("impossible", "the languages BC and BC+ are"),
];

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
    let (mut pending, mut found) = (vec![term], Vec::new());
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

impl Syntax for Causal {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::cplus::LANGUAGE.into()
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
            prefix_symbols: &["-", "~", "/\\", "\\/", "<-"],
            foreign: &[("=>", ">="), ("<>", "\\=")],
        }
    }

    fn statements(&self, tree: &Tree, text: &str, offset: usize) -> Option<Vec<Statement>> {
        let lowering = Lowering { text, offset };
        let statement = |node: Node| match lowering.statement(node) {
            Ok(kind) => Statement { range: lowering.range(node), kind, error: None },
            Err(error) => Statement::broken(lowering.range(node), Some(error)),
        };
        // After a forgotten full stop, the grammar reads `:- query` as a stamp and a minus.
        let is_misread = text.match_indices("\n:-").any(|(start, _)| {
            tree.root_node().descendant_for_byte_range(start + 1, start + 2).is_some_and(|token| token.kind() == ":")
        });
        (!is_misread).then(|| operands(tree.root_node()).into_iter().map(statement).collect())
    }

    /// An embedded block counts as a comment.
    fn layout(&self, text: &str) -> Layout {
        let mut visible = text.replace("..", "__");
        let (mut blocks, mut start) = (Vec::<TextRange>::new(), 0);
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
        let mut layout = boundaries::scan(&visible);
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

    /// Gives the tokens the roles that they would have in Prolog, and asks what is wrong there.
    fn first_mistake(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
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
            let opens_law =
                OPENERS.contains(&tokens[index].text) && !matches!(tokens[index - 1].text, "possibly" | "constants");
            starts_line(index) && follows_term && (tokens[index].kind == TokenKind::Neck || opens_law)
        };
        let end = (1..tokens.len()).find(starts_statement).unwrap_or(tokens.len());
        let recast = |(index, &token): (usize, &Token<'_>)| -> Option<(TokenKind, &'static str)> {
            let next = tokens.get(index + 1).map_or(".", |next| next.text);
            let is_keyword = match (index, tokens[0].text) {
                (0, first) => OPENERS.contains(&first),
                (1, ":-") => !matches!(next, "::" | "=" | "."),
                (1, "possibly") => true,
                _ => false,
            };
            match token.kind {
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
        if let Some(next) = mistake.next_statement.filter(|&next| next < end && tokens[0].text == ":-")
            && tokens[next..end].iter().any(|token| matches!(token.text, "::" | ":" | "->"))
        {
            let last = tokens[next - 1].range;
            let error = SyntaxError::new(last, "missing `;` before the next item");
            return Some(error.fix("Add `;`", crate::source::TextEdit::insert(last.end, ";")).into());
        }
        Some(mistake)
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

fn operands(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

struct Lowering<'a> {
    text: &'a str,
    offset: usize,
}

impl Lowering<'_> {
    fn range(&self, node: Node) -> TextRange {
        TextRange::new(self.offset + node.start_byte(), self.offset + node.end_byte())
    }

    fn text(&self, node: Node) -> &str {
        &self.text[node.byte_range()]
    }

    fn named(&self, name: Node, arguments: Vec<Term>, range: TextRange) -> Term {
        let kind = TermKind::Apply { name: self.text(name).into(), name_range: self.range(name), arguments };
        Term { range, kind }
    }

    fn statement(&self, node: Node) -> Result<StatementKind, SyntaxError> {
        let (range, children) = (self.range(node), operands(node));
        if let Some(keyword) = node.child_by_field_name("keyword") {
            let items = self.terms(&children[usize::from(keyword.is_named())..], 0)?;
            return Ok(StatementKind::Directive(self.named(keyword, items, range)));
        }
        let mut parts = self.terms(&children, 0)?;
        if children[0].kind() != "part" {
            let range = parts[0].range;
            parts[0] = Term::apply("", vec![parts[0].clone()], range);
        }
        let main = parts.iter().take(2).find(|part| part.signature() != Some(("", 1))).unwrap_or(&parts[0]);
        let (name, name_range) = (main.signature().unwrap_or_default().0.into(), main.name_range());
        let range = TextRange::new(range.start, range.end - 1);
        let head = Term { range, kind: TermKind::Apply { name, name_range, arguments: parts } };
        Ok(StatementKind::Clause { head, body: None, is_keyword_law: true })
    }

    fn terms(&self, nodes: &[Node], depth: usize) -> Result<Vec<Term>, SyntaxError> {
        nodes.iter().map(|&node| self.term(node, depth + 1)).collect()
    }

    fn term(&self, node: Node, depth: usize) -> Result<Term, SyntaxError> {
        let (range, children) = (self.range(node), operands(node));
        if depth + children.len() > DEEPEST_NESTING {
            let message = format!("terms may nest {} deep, and this one is deeper", grouped(DEEPEST_NESTING));
            return Err(SyntaxError::new(range, message));
        }
        let operator = |node: Node<'_>, arguments| {
            let name = node.child_by_field_name("operator").or(node.child_by_field_name("keyword"));
            self.named(name.expect("the grammar gives an operator"), arguments, range)
        };
        Ok(match (node.kind(), &children[..]) {
            ("identifier", _) => self.named(node, Vec::new(), range),
            ("quoted", _) => Term::apply(&self.text[node.start_byte() + 1..node.end_byte() - 1], Vec::new(), range),
            ("parameter", _) => Term { range, kind: TermKind::Variable(self.text(node).into()) },
            ("number", _) => self.number(node)?,
            ("application", [name, arguments @ ..]) => self.named(*name, self.terms(arguments, depth)?, range),
            ("parenthesized", [only]) => self.term(*only, depth + 1)?,
            ("parenthesized", _) => Term::apply(";", self.terms(&children, depth)?, range),
            ("bounded", _) => Term::apply("[]", self.terms(&children, depth)?, range),
            ("macro", _) => Term::apply("->", self.terms(&children, depth)?, range),
            ("item", [first, parts @ ..]) => {
                parts.iter().try_fold(self.term(*first, depth + parts.len())?, |left, &part| {
                    Ok(operator(part, vec![left, self.term(operands(part)[0], depth + parts.len())?]))
                })?
            }
            ("quantified", [binders @ .., body]) => {
                binders.iter().try_rfold(self.term(*body, depth + binders.len())?, |body, &binder| {
                    Ok(operator(binder, vec![self.term(operands(binder)[0], depth + 1)?, body]))
                })?
            }
            _ => operator(node, self.terms(&children, depth)?),
        })
    }

    /// A decimal becomes a fraction, which is exact.
    fn number(&self, node: Node) -> Result<Term, SyntaxError> {
        let (range, text) = (self.range(node), self.text(node));
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let fraction = fraction.trim_end_matches('0');
        let parts = format!("{whole}{fraction}").parse().ok().zip(10i64.checked_pow(fraction.len() as u32));
        let integer = |value| Term { range, kind: TermKind::Integer(value) };
        match parts {
            Some((numerator, 1)) => Ok(integer(numerator)),
            Some((numerator, denominator)) => {
                Ok(Term::apply("/", vec![integer(numerator), integer(denominator)], range))
            }
            None => Err(SyntaxError::new(range, format!("`{}` does not fit in 64 bits", abridged(text)))),
        }
    }
}
