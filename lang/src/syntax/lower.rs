//! A tree without errors to statements, for the grammar of the Prolog-style languages.

use tree_sitter::{Node, Tree};

use super::ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
use super::excerpt::{Excerpt, operands, shared};
use super::literals::{self, number};
use crate::base::source::TextRange;
use crate::base::wording::grouped;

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
            return Err(too_deep(range));
        }
        let apply = |name: Node, arguments: &[Node]| {
            let name_range = self.excerpt.range(name);
            let name = shared(&literals::name(self.excerpt.text(name)));
            Ok(TermKind::Apply { name, name_range, arguments: self.terms(arguments, depth)? })
        };
        let kind = match node.kind() {
            "variable" => TermKind::Variable(shared(self.excerpt.text(node))),
            "integer" | "float" => number(self.excerpt.text(node), range)?,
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
}

pub(crate) fn too_deep(range: TextRange) -> SyntaxError {
    SyntaxError::new(range, format!("terms may nest {} deep, and this one is deeper", grouped(DEEPEST_NESTING)))
}

/// The head that says the same as a keyword law with these `parts`.
pub(super) fn keyword_law(keyword: &str, keyword_range: TextRange, mut parts: Vec<Term>) -> TermKind {
    let list = |conditions: Option<Term>| {
        let range = conditions.as_ref().map_or(TextRange::empty(keyword_range.end), |conditions| conditions.range);
        let items = conditions
            .iter()
            .flat_map(|conditions| conditions.chain(","))
            .filter(|item| item.signature() != Some(("true", 0)));
        Term { range, kind: TermKind::List { items: items.cloned().collect(), tail: None } }
    };
    let mut name = keyword;
    if matches!(keyword, "causes" | "impossible" | "executable_if" | "if") {
        let is_unconditional = matches!((keyword, parts.len()), ("causes", 2) | ("impossible", 1));
        let conditions = list(if is_unconditional { None } else { parts.pop() });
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
