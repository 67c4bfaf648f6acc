//! Clauses, keyword laws and directives.

use super::lexemes::{Kind, Lexeme};
use super::terms::{Comma, Reader, Reading};
use crate::syntax::ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
use crate::syntax::lower::keyword_law;
use crate::syntax::operator_table::{ARGUMENT_PRIORITY, HIGHEST_PRIORITY};
use crate::syntax::prolog::{OPENING_KEYWORDS, SOFT_KEYWORDS};

/// Of what stands on one side of `:-`.
const SIDE_PRIORITY: u16 = HIGHEST_PRIORITY - 1;

/// The keywords that follow a term. In a keyword law they are no operators, even if the program declares them so.
const INNER_KEYWORDS: &[&str] = &["causes", "if", "executable_if", "by_default", "after"];

/// A directive may start with one of these and no parentheses.
const DECLARATIONS: &[&str] = &[
    "dynamic",
    "discontiguous",
    "multifile",
    "initialization",
    "table",
    "meta_predicate",
    "module_transparent",
    "public",
    "thread_initialization",
    "thread_local",
    "volatile",
];

impl<'a> Reader<'a> {
    pub fn statement(&mut self) -> Reading<Statement> {
        let start = self.next_start();
        let kind = match self.take_if(|first| first.kind == Kind::Symbol && matches!(first.text, ":-" | "?-")) {
            Some(_) => StatementKind::Directive(self.directive()?),
            None => self.clause()?,
        };
        self.expect(".")?;
        let range = self.range_from(start);
        if let StatementKind::Clause { head, .. } = &kind
            && head.signature() == Some(("-->", 2))
        {
            let message = "actlang has no grammar rules; write a clause with two more arguments, the list and its rest";
            return Ok(Statement::broken(range, Some(SyntaxError::new(head.name_range(), message))));
        }
        Ok(Statement { range, kind, error: None })
    }

    fn directive(&mut self) -> Reading<Term> {
        let has_operand = self.peek(1).is_some_and(|second| !second.ends_term());
        let Some(word) = has_operand.then(|| self.take_keyword(DECLARATIONS)).flatten() else { return self.side() };
        let arguments = vec![self.side()?];
        let kind = TermKind::Apply { name: word.text.into(), name_range: word.range, arguments };
        Ok(Term { range: self.range_from(word.range.start), kind })
    }

    fn clause(&mut self) -> Reading<StatementKind> {
        let start = self.position;
        let starts_with_soft_keyword =
            self.peek(0).is_some_and(|first| SOFT_KEYWORDS.contains(&first.text) && !self.is_declared(first));
        match self.clause_opened_by(OPENING_KEYWORDS) {
            Err(as_name) if starts_with_soft_keyword => {
                self.position = start;
                let further =
                    |error: SyntaxError| if error.range.start > as_name.range.start { error } else { as_name };
                self.clause_opened_by(SOFT_KEYWORDS).map_err(further)
            }
            reading => reading,
        }
    }

    /// A plain clause, or a keyword law that may start with one of the `openers`.
    fn clause_opened_by(&mut self, openers: &[&str]) -> Reading<StatementKind> {
        let start = self.position;
        self.keywords = INNER_KEYWORDS;
        let law = self.keyword_law(openers);
        self.keywords = &[];
        if let Ok(Some(head)) = law {
            let body = self.take_if(|next| next.text == ":-").map(|_| self.side()).transpose()?;
            return Ok(StatementKind::Clause { head, body, is_keyword_law: true });
        }
        self.position = start;
        let plain = self.plain_clause();
        match (law, plain) {
            // The reading that came further is the one that was meant.
            (Err(of_law), Err(of_plain)) if of_law.range.start > of_plain.range.start => Err(of_law),
            (_, plain) => plain,
        }
    }

    fn plain_clause(&mut self) -> Reading<StatementKind> {
        // Prolog would take `goal: lit.` for a clause of a module, and the goal would be lost in silence.
        if let (Some(first), Some(second)) = (self.peek(0), self.peek(1))
            && OPENING_KEYWORDS.contains(&first.text)
            && second.text.starts_with(':')
            && second.text != ":-"
        {
            return Err(SyntaxError::new(second.range, format!("no colon follows `{}`", first.text)));
        }
        let mut head = self.term(HIGHEST_PRIORITY, Comma::Joins)?.term;
        self.require(".")?;
        let mut body = None;
        if let TermKind::Apply { name, arguments, .. } = &mut head.kind
            && (&**name, arguments.len()) == (":-", 2)
        {
            body = arguments.pop();
            head = arguments.remove(0);
        }
        Ok(StatementKind::Clause { head, body, is_keyword_law: false })
    }

    /// The head of a keyword law, if the statement is one.
    fn keyword_law(&mut self, openers: &[&str]) -> Reading<Option<Term>> {
        let start = self.next_start();
        let first_keyword = self.take_keyword(openers);
        let mut parts = vec![self.side()?];
        let Some(keyword) =
            first_keyword.or_else(|| self.take_keyword(&["causes", "if", "executable_if", "by_default"]))
        else {
            return Ok(None);
        };
        match keyword.text {
            "query" if self.take_if(|next| next.text == "after").is_none() => return Ok(None),
            "query" => parts.push(self.term(ARGUMENT_PRIORITY, Comma::Separates)?.term),
            "causes" | "if" | "executable_if" => parts.push(self.side()?),
            _ => {}
        }
        if matches!(keyword.text, "causes" | "impossible") && self.take_keyword(&["if"]).is_some() {
            parts.push(self.side()?);
        }
        let range = self.range_from(start);
        if self.peek(0).is_none_or(|next| next.text != ":-") {
            self.require(".")?;
        }
        Ok(Some(Term { range, kind: keyword_law(keyword.text, keyword.range, parts) }))
    }

    /// In `causes(a, f, [])` the word is no keyword, but in `f if(g)` it is.
    fn take_keyword(&mut self, words: &[&str]) -> Option<Lexeme<'a>> {
        let is_functor = self.is_functor(0);
        self.take_if(|next| words.contains(&next.text) && (!is_functor || matches!(next.text, "if" | "executable_if")))
    }

    fn side(&mut self) -> Reading<Term> {
        Ok(self.term(SIDE_PRIORITY, Comma::Joins)?.term)
    }
}
