//! A tree without errors to statements.
//!
//! A rule with a head is a clause, whose body is one `,` of all its parts. Every other statement is a
//! directive under its keyword. Operators are named by symbols, so that no name of the user's is one,
//! and a primed name keeps its `'`.

use tree_sitter::{Node, Tree};

use crate::base::source::TextRange;
use crate::base::wording::abridged;
use crate::syntax::excerpt::{self, Excerpt};
use crate::syntax::{Statement, StatementKind, SyntaxError, Term, TermKind};

/// Bounds the recursion of everything that walks terms. A chain of operators nests too.
const DEEPEST_NESTING: usize = 1_000;

pub fn statements(tree: &Tree, text: &str, offset: usize) -> Option<Vec<Statement>> {
    let lowering = Lowering { excerpt: Excerpt { text, offset } };
    let nodes = operands(tree.root_node());
    // `p` and `q.` on two lines lack a full stop; they do not put `q` in the sort `p`.
    let is_misread = |node: &Node| {
        node.kind() == "instances" && {
            let parts = operands(*node);
            parts.len() == 2 && parts[1].start_position().column <= parts[0].start_position().column
        }
    };
    let statement = |&node: &Node| lowering.excerpt.statement(node, lowering.statement(node));
    (!nodes.iter().any(is_misread)).then(|| nodes.iter().map(statement).collect())
}

fn operands(node: Node<'_>) -> Vec<Node<'_>> {
    excerpt::operands(node).into_iter().filter(|child| child.kind() != "falsity").collect()
}

struct Lowering<'a> {
    excerpt: Excerpt<'a>,
}

impl Lowering<'_> {
    fn statement(&self, node: Node) -> Result<StatementKind, SyntaxError> {
        let mut parts = self.terms(&operands(node), 0)?;
        let keyword = match node.kind() {
            "rule" => {
                let head = parts.remove(0);
                return Ok(StatementKind::Clause { head, body: parts.pop(), is_keyword_law: false });
            }
            "heading" => self.excerpt.text(node),
            "constant_definition" => "const",
            "sort_definition" => "sort",
            "instances" => "instance",
            "variable_declaration" => "var",
            "function_definition" => {
                if parts[1].as_apply().is_none_or(|(name, _)| name != "×") {
                    parts.insert(1, Term::apply("×", Vec::new(), TextRange::empty(parts[0].range.end)));
                }
                node.child_by_field_name("tag").map_or("function", |tag| self.excerpt.text(tag))
            }
            other => other,
        };
        Ok(StatementKind::Directive(Term::apply(keyword, parts, self.excerpt.range(node))))
    }

    fn terms(&self, nodes: &[Node], depth: usize) -> Result<Vec<Term>, SyntaxError> {
        nodes.iter().map(|&node| self.term(node, depth + 1)).collect()
    }

    fn term(&self, node: Node, depth: usize) -> Result<Term, SyntaxError> {
        let range = self.excerpt.range(node);
        let text = self.excerpt.text(node);
        let parts = operands(node);
        let error = |message: String| Err(SyntaxError::new(range, message));
        if depth > DEEPEST_NESTING {
            return error(format!("terms may nest {DEEPEST_NESTING} deep, and this one is deeper"));
        }
        let name = match node.kind() {
            "variable" => return Ok(Term { range, kind: TermKind::Variable(text.into()) }),
            "integer" => match text.parse() {
                Ok(number) => return Ok(Term { range, kind: TermKind::Integer(number) }),
                Err(_) => return error(format!("`{}` is too large", abridged(text))),
            },
            "name" | "primed_name" | "sort" => return self.named(node, Vec::new(), range),
            "reference" => return self.named(parts[0], self.terms(&parts[1..], depth)?, range),
            "parenthesized" | "parenthesized_set" => return self.term(parts[0], depth + 1),
            "enumeration" if parts.len() == 3 && parts[1].kind() == "ellipsis" => {
                return Ok(Term::apply("..", self.terms(&[parts[0], parts[2]], depth)?, range));
            }
            "ellipsis" => return error("`...` stands only between two bounds, as in `{1, ..., n}`".into()),
            "enumeration" => "{}",
            "span" | "interval" => "..",
            "intensional_set" => "|",
            "domain" => "×",
            "body" => ",",
            "binding" => ":",
            "any" => "∀",
            _ => match node.child_by_field_name("operator").map_or("", |operator| operator.kind()) {
                "in" => "∈",
                "not" => "¬",
                "union" => "∪",
                "inter" => "∩",
                "∖" => "\\",
                "mod" => "%",
                "×" => "*",
                "≠" => "!=",
                "≤" => "<=",
                "≥" => ">=",
                other => other,
            },
        };
        Ok(Term::apply(name, self.terms(&parts, depth)?, range))
    }

    fn named(&self, name: Node, arguments: Vec<Term>, range: TextRange) -> Result<Term, SyntaxError> {
        let written = self.excerpt.text(name);
        let start = self.excerpt.range(name).start;
        let plain = written.trim_end_matches(['\'', '′']);
        let name_range = TextRange::new(start, start + plain.len());
        if plain == "not" {
            return Err(SyntaxError::new(name_range, "`not` stands only before a literal"));
        }
        let name = if plain == written { plain.into() } else { format!("{plain}'").into() };
        Ok(Term { range, kind: TermKind::Apply { name, name_range, arguments } })
    }
}
