//! A tree without errors to statements.
//!
//! A directive becomes its keyword applied to its items. A law becomes its main keyword applied to its parts, each
//! of which is a keyword, or the empty name, applied to a term.

use tree_sitter::{Node, Tree};

use crate::base::source::TextRange;
use crate::base::wording::{abridged, grouped};
use crate::syntax::excerpt::{Excerpt, operands, shared};
use crate::syntax::lower::DEEPEST_NESTING;
use crate::syntax::{Statement, StatementKind, SyntaxError, Term, TermKind};

/// The names of the terms for `L {F}`, `{F} U` and `L {F} U`. Their arguments are in that order.
pub const AT_LEAST: &str = "=<{";
pub const AT_MOST: &str = "{=<";
pub const BETWEEN: &str = "=<{=<";

pub fn statements(tree: &Tree, text: &str, offset: usize) -> Vec<Statement> {
    let lowering = Lowering { excerpt: Excerpt { text, offset } };
    let statement = |node: Node| lowering.excerpt.statement(node, lowering.statement(node));
    operands(tree.root_node()).into_iter().map(statement).collect()
}

struct Lowering<'a> {
    excerpt: Excerpt<'a>,
}

impl Lowering<'_> {
    fn named(&self, name: Node, arguments: Vec<Term>, range: TextRange) -> Term {
        let kind =
            TermKind::Apply { name: shared(self.excerpt.text(name)), name_range: self.excerpt.range(name), arguments };
        Term { range, kind }
    }

    fn statement(&self, node: Node) -> Result<StatementKind, SyntaxError> {
        let range = self.excerpt.range(node);
        let children = operands(node);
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
        let name = main.signature().unwrap_or_default().0.into();
        let name_range = main.name_range();
        let range = TextRange::new(range.start, range.end - 1);
        let head = Term { range, kind: TermKind::Apply { name, name_range, arguments: parts } };
        Ok(StatementKind::Clause { head, body: None, is_keyword_law: true })
    }

    fn terms(&self, nodes: &[Node], depth: usize) -> Result<Vec<Term>, SyntaxError> {
        nodes.iter().map(|&node| self.term(node, depth + 1)).collect()
    }

    fn term(&self, node: Node, depth: usize) -> Result<Term, SyntaxError> {
        let range = self.excerpt.range(node);
        let children = operands(node);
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
            ("quoted", _) => {
                Term::apply(&self.excerpt.text[node.start_byte() + 1..node.end_byte() - 1], Vec::new(), range)
            }
            ("parameter", _) => Term { range, kind: TermKind::Variable(self.excerpt.text(node).into()) },
            ("number", _) => self.number(node)?,
            ("application", [name, arguments @ ..]) => self.named(*name, self.terms(arguments, depth)?, range),
            ("parenthesized", [only]) => self.term(*only, depth + 1)?,
            ("parenthesized", _) => Term::apply(";", self.terms(&children, depth)?, range),
            ("bounded", _) => Term::apply("[]", self.terms(&children, depth)?, range),
            ("count", _) => {
                let side = |name| node.child_by_field_name(name).is_some();
                let name = if side("lower") && side("upper") {
                    BETWEEN
                } else if side("lower") {
                    AT_LEAST
                } else {
                    AT_MOST
                };
                Term::apply(name, self.terms(&children, depth)?, range)
            }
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
        let range = self.excerpt.range(node);
        let text = self.excerpt.text(node);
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
