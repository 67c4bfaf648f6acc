//! The syntax of the Prolog-style languages.

use tree_sitter::{Node, Tree};

use super::{Mistake, Operators, Statement, StatementKind, Syntax, Term, Token, errors, lower};
use crate::base::source::{SourceFile, TextRange};

/// The words that start a keyword law.
pub const OPENING_KEYWORDS: &[&str] = &["fluent", "action", "initially", "goal", "query"];

/// These start a keyword law only in a statement that has no other reading. So in `defined - x if p` the word is a name.
pub const SOFT_KEYWORDS: &[&str] = &["impossible", "defined"];

/// The soft keywords come first.
const PREFIX_WORDS: &[&str] = &[
    "impossible",
    "defined",
    "not",
    "dynamic",
    "discontiguous",
    "multifile",
    "initialization",
    "table",
    "fluent",
    "action",
    "initially",
    "goal",
    "query",
];

#[derive(Debug)]
pub struct Prolog;

impl Syntax for Prolog {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::LANGUAGE.into()
    }

    fn operators(&self) -> &Operators {
        &const {
            Operators {
                infix_words: &[
                    "is",
                    "mod",
                    "rem",
                    "div",
                    "xor",
                    "and",
                    "or",
                    "eq",
                    "neq",
                    "leq",
                    "geq",
                    "lt",
                    "gt",
                    "causes",
                    "if",
                    "executable_if",
                    "after",
                    "in",
                    "ins",
                ],
                prefix_words: PREFIX_WORDS.split_at(SOFT_KEYWORDS.len()).1,
                postfix_words: &["by_default"],
                prefix_symbols: &["-", "¬", "+", "\\", "\\+", "#\\"],
                foreign: &[("<=", "=<"), ("=>", ">="), ("!=", "\\="), ("<>", "\\=")],
            }
        }
    }

    fn first_mistake(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        let operators = self.operators();
        let prefix_words = if starts_with_soft_keyword(tokens) { PREFIX_WORDS } else { operators.prefix_words };
        errors::first_mistake(&Operators { prefix_words, ..*operators }, source, tokens)
    }

    fn formula_openings(&self) -> &'static [&'static str] {
        &[":- ", ""]
    }

    /// `F if C` becomes `if(F, [C])`, and `F :- Guard` becomes `:-(F, Guard)`.
    fn formula_in(&self, statement: &Statement) -> Option<Term> {
        let (head, body, is_keyword_law) = match &statement.kind {
            StatementKind::Directive(formula) => return Some(formula.clone()),
            StatementKind::Clause { head, body, is_keyword_law } => (head, body, *is_keyword_law),
            StatementKind::Broken => return None,
        };
        let formula = match head.as_apply() {
            _ if !is_keyword_law => head.clone(),
            Some(("caused", [conditions, consequence])) => {
                Term::apply("if", vec![consequence.clone(), conditions.clone()], head.range)
            }
            _ => return None,
        };
        Some(match body {
            Some(guard) => {
                Term::apply(":-", vec![formula, guard.clone()], TextRange::new(head.range.start, guard.range.end))
            }
            None => formula,
        })
    }

    fn has_operator_table(&self) -> bool {
        true
    }

    fn has_slips_of_prolog(&self) -> bool {
        true
    }

    fn statements(&self, tree: &Tree, text: &str, offset: usize) -> Option<Vec<Statement>> {
        // After a forgotten full stop, the grammar reads `:-` as `:` and `-`, and `causes(` and `in(` as keywords.
        let is_misread = |written: &str, token: &str| {
            let token_at = |start| tree.root_node().descendant_for_byte_range(start, start + 1);
            text.match_indices(written).any(|(start, _)| token_at(start).is_some_and(|found| found.kind() == token))
        };
        let is_sound = !is_misread(":-", ":") && !is_misread("causes(", "causes") && !is_misread("in(", "in");
        // `++(a, b)` is a term with the name `++`.
        let splits_name =
            ["++(", "--(", "+-(", "-+("].into_iter().flat_map(|name| text.match_indices(name)).any(|(start, _)| {
                let sign = tree.root_node().descendant_for_byte_range(start, start + 1);
                sign.and_then(|sign| sign.parent()).is_some_and(|parent| parent.kind() == "prefix")
            });
        let takes_name_for_keyword = SOFT_KEYWORDS.iter().any(|keyword| text.contains(keyword))
            && tree.root_node().children(&mut tree.walk()).any(|clause| may_start_with_operand(clause, text));
        (is_sound && !splits_name && !takes_name_for_keyword).then(|| lower::statements(tree, text, offset))
    }
}

/// Whether the first word of a statement, which may have a mistake further on, is used as a soft keyword.
pub fn starts_with_soft_keyword(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else { return false };
    let Operators { infix_words, postfix_words, .. } = Prolog.operators();
    SOFT_KEYWORDS.contains(&first.text)
        && first.range.end < second.range.start
        && second.text.starts_with(|start: char| start.is_alphabetic() || "_'(".contains(start))
        && !infix_words.contains(&second.text)
        && !postfix_words.contains(&second.text)
}

/// Whether the grammar found a soft keyword that may as well be the left operand of what follows it.
fn may_start_with_operand(clause: Node, text: &str) -> bool {
    let keyword = clause.child_by_field_name("head").and_then(|head| head.child_by_field_name("keyword"));
    let operand = keyword
        .filter(|word| SOFT_KEYWORDS.contains(&word.kind()))
        .and_then(|word| std::iter::successors(word.next_sibling(), Node::next_sibling).find(|next| !next.is_extra()));
    operand.is_some_and(|operand| {
        let written = &text[operand.byte_range()];
        let mut parts = written.split(|next: char| !next.is_alphanumeric() && !"_'(".contains(next));
        // It starts with a symbol, or with an operator that is a name too.
        matches!(parts.next(), Some("" | "in" | "ins"))
    })
}
