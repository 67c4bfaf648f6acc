//! The syntax of the Prolog-style languages.

use tree_sitter::Tree;

use super::{Operators, Statement, Syntax, lower};

/// The words that start a keyword law.
pub const OPENING_KEYWORDS: &[&str] = &["fluent", "action", "initially", "goal", "query"];

#[derive(Debug)]
pub struct Prolog;

impl Syntax for Prolog {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::LANGUAGE.into()
    }

    fn operators(&self) -> &Operators {
        &Operators {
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
            prefix_words: &[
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
            ],
            postfix_words: &["by_default"],
            prefix_symbols: &["-", "¬", "+", "\\", "\\+", "#\\"],
            foreign: &[("<=", "=<"), ("=>", ">="), ("!=", "\\="), ("<>", "\\=")],
        }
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
        (is_sound && !splits_name).then(|| lower::statements(tree, text, offset))
    }
}
