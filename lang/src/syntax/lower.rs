//! A tree without errors to statements, for the grammar of the Prolog-style languages.

use tree_sitter::{Node, Tree};

use super::ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
use super::excerpt::{Excerpt, operands, shared};
use crate::source::TextRange;
use crate::wording::{abridged, grouped};

/// Bounds the recursion of everything that walks written terms. A chain of operators nests too.
pub const DEEPEST_NESTING: usize = 5_000;

const COMPARISONS: &[&str] = &[
    "=", "\\=", "==", "\\==", "is", "=:=", "=\\=", "<", ">", "=<", ">=", "eq", "neq", "leq", "geq", "lt", "gt", "#=",
    "#\\=", "#<", "#>", "#=<", "#>=",
];

pub fn statements(tree: &Tree, text: &str, offset: usize) -> Vec<Statement> {
    let lowering = Lowering { excerpt: Excerpt { text, offset } };
    let statement = |node: Node| lowering.excerpt.statement(node, lowering.statement(node));
    operands(tree.root_node()).into_iter().map(statement).collect()
}

struct Lowering<'a> {
    excerpt: Excerpt<'a>,
}

impl Lowering<'_> {
    fn statement(&self, node: Node) -> Result<StatementKind, SyntaxError> {
        let mut terms = self.terms(&operands(node), 0)?.into_iter();
        let is_keyword_law = node.child_by_field_name("head").is_some_and(|head| head.kind() == "keyword_law");
        let first = terms.next().expect("the grammar gives every statement a term");
        Ok(match node.kind() {
            "clause" => StatementKind::Clause { head: first, body: terms.next(), is_keyword_law },
            _ => StatementKind::Directive(first),
        })
    }

    fn terms(&self, nodes: &[Node], depth: usize) -> Result<Vec<Term>, SyntaxError> {
        let mut terms = Vec::with_capacity(nodes.len());
        for &node in nodes {
            terms.push(self.term(node, depth + 1)?);
        }
        Ok(terms)
    }

    fn term(&self, node: Node, depth: usize) -> Result<Term, SyntaxError> {
        let range = self.excerpt.range(node);
        if depth > DEEPEST_NESTING {
            let message = format!("terms may nest {} deep, and this one is deeper", grouped(DEEPEST_NESTING));
            return Err(SyntaxError::new(range, message));
        }
        let apply = |name: Node, arguments: &[Node]| {
            let (name, name_range) = (shared(&self.name(name)), self.excerpt.range(name));
            Ok(TermKind::Apply { name, name_range, arguments: self.terms(arguments, depth)? })
        };
        let too_large =
            || SyntaxError::new(range, format!("`{}` does not fit in 64 bits", abridged(self.excerpt.text(node))));
        let kind = match node.kind() {
            "variable" => TermKind::Variable(shared(self.excerpt.text(node))),
            "integer" => TermKind::Integer(integer(self.excerpt.text(node)).ok_or_else(too_large)?),
            "float" => TermKind::Float(
                self.excerpt.text(node).parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(too_large)?,
            ),
            "parenthesized" => return self.term(operands(node)[0], depth + 1),
            "compound" => {
                let parts = operands(node);
                apply(parts[0], &parts[1..])?
            }
            "prefix" | "binary" => {
                let operator = node.child_by_field_name("operator").expect("the grammar gives an operator");
                let operands = operands(node);
                self.reject_chained_comparison(operator, operands[0])?;
                apply(operator, &operands)?
            }
            "keyword_law" => {
                let keyword = node.child_by_field_name("keyword").expect("the grammar gives a keyword");
                keyword_law(
                    self.excerpt.text(keyword),
                    self.excerpt.range(keyword),
                    self.terms(&operands(node), depth)?,
                )
            }
            "list" => {
                let mut items = self.terms(&operands(node), depth)?;
                let tail = node.child_by_field_name("tail").and_then(|_| items.pop()).map(Box::new);
                TermKind::List { items, tail }
            }
            "braces" => {
                let name_range = TextRange::new(range.start, range.start + 1);
                TermKind::Apply { name: "{}".into(), name_range, arguments: self.terms(&operands(node), depth)? }
            }
            _ => apply(node, &[])?,
        };
        Ok(Term { range, kind })
    }

    fn reject_chained_comparison(&self, operator: Node, left: Node) -> Result<(), SyntaxError> {
        let class = |operator: Node| {
            let name = self.excerpt.text(operator);
            // The words bind tighter than the symbols, so `C = a eq b` is no chain.
            COMPARISONS.contains(&name).then(|| name != "is" && name.starts_with(char::is_alphabetic))
        };
        if class(operator).is_some() && left.child_by_field_name("operator").and_then(class) == class(operator) {
            let message = "comparisons cannot be chained; write two, with a comma between them";
            return Err(SyntaxError::new(self.excerpt.range(operator), message));
        }
        Ok(())
    }

    fn name(&self, node: Node) -> std::borrow::Cow<'_, str> {
        let text = self.excerpt.text(node);
        match text.chars().next() {
            Some(quote @ ('\'' | '"')) => unescape(&text[1..text.len() - 1], quote).into(),
            Some('¬') => "-".into(),
            _ => text.into(),
        }
    }
}

/// The head that says the same as a keyword law with these `parts`.
fn keyword_law(keyword: &str, keyword_range: TextRange, mut parts: Vec<Term>) -> TermKind {
    let list = |conditions: Option<Term>| {
        let range = conditions.as_ref().map_or(TextRange::empty(keyword_range.end), |conditions| conditions.range);
        let items = conditions
            .iter()
            .flat_map(|conditions| conditions.chain(","))
            .filter(|item| item.signature() != Some(("true", 0)));
        Term { range, kind: TermKind::List { items: items.cloned().collect(), tail: None } }
    };
    let mut name = keyword;
    if matches!(keyword, "causes" | "executable_if" | "if") {
        let conditions = list(if keyword == "causes" && parts.len() == 2 { None } else { parts.pop() });
        match (keyword, &parts[0].kind) {
            ("if", TermKind::Apply { name, name_range, arguments })
                if matches!(&**name, "prefer" | "prefer_final") && arguments.len() == 2 =>
            {
                return TermKind::Apply {
                    name: name.clone(),
                    name_range: *name_range,
                    arguments: [arguments, &[conditions][..]].concat(),
                };
            }
            ("if", _) => (name, parts) = ("caused", [vec![conditions], parts].concat()),
            _ => {
                name = keyword.trim_end_matches("_if");
                parts.push(conditions);
            }
        }
    }
    TermKind::Apply { name: name.into(), name_range: keyword_range, arguments: parts }
}

fn integer(text: &str) -> Option<i64> {
    if let Some(character) = text.strip_prefix("0'") {
        unescape(character, '\'').chars().next().map(|character| u32::from(character).into())
    } else if let Some(digits) = text.strip_prefix("0x") {
        i64::from_str_radix(digits, 16).ok()
    } else {
        text.parse().ok()
    }
}

fn unescape(text: &str, quote: char) -> String {
    let mut characters = text.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' if let Some((character, rest)) = by_number(characters.as_str()) => {
            characters = rest.chars();
            Some(character)
        }
        '\\' => characters.next().map(|escaped| {
            let named =
                "abefnrstv".chars().zip("\x07\x08\x1b\x0c\n\r \t\x0b".chars()).find(|&(letter, _)| letter == escaped);
            named.map_or(escaped, |(_, character)| character)
        }),
        doubled if doubled == quote => characters.next(),
        other => Some(other),
    })
    .collect()
}

/// Reads what follows the backslash in `\u00e9`, `\xe9\` or `\351\`, and gives the rest.
fn by_number(text: &str) -> Option<(char, &str)> {
    let open = |text: &'_ str, radix| text.find(|digit: char| !digit.is_digit(radix)).unwrap_or(text.len());
    let (start, length, radix) = match text.chars().next()? {
        'u' => (1, 4, 16),
        'U' => (1, 8, 16),
        'x' => (1, open(&text[1..], 16), 16),
        _ => (0, open(text, 8), 8),
    };
    let (digits, rest) = text[start..].split_at_checked(length)?;
    digits.starts_with(|first: char| first.is_digit(radix)).then_some(())?;
    let character = char::from_u32(u32::from_str_radix(digits, radix).ok()?)?;
    Some((character, if text.starts_with(['u', 'U']) { rest } else { rest.strip_prefix('\\').unwrap_or(rest) }))
}
