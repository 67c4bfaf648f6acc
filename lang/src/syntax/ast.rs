//! Statements and terms as written.

use std::sync::Arc;

use super::excerpt::shared;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, TextEdit, TextRange};

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub range: TextRange,
    pub kind: StatementKind,
    /// A statement that only lacks its full stop has an error and is still usable.
    pub error: Option<Box<SyntaxError>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// A keyword law has the head of the predicate that it is another spelling of.
    Clause {
        head: Term,
        body: Option<Term>,
        is_keyword_law: bool,
    },
    Directive(Term),
    Broken,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub range: TextRange,
    pub kind: TermKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    Variable(Arc<str>),
    Integer(i64),
    Float(f64),
    /// An atom, a compound term or an operator with its operands.
    Apply {
        name: Arc<str>,
        name_range: TextRange,
        arguments: Vec<Term>,
    },
    List {
        items: Vec<Term>,
        tail: Option<Box<Term>>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub fix: Option<(String, TextEdit)>,
}

impl Statement {
    pub(crate) fn broken(range: TextRange, error: Option<SyntaxError>) -> Self {
        Self { range, kind: StatementKind::Broken, error: error.map(Box::new) }
    }

    pub fn head(&self) -> Option<&Term> {
        match &self.kind {
            StatementKind::Clause { head, .. } => Some(head),
            _ => None,
        }
    }

    /// The body of a clause.
    pub fn body(&self) -> Option<&Term> {
        match &self.kind {
            StatementKind::Clause { body, .. } => body.as_ref(),
            _ => None,
        }
    }

    /// Every term of the statement, in the order of the text, outer terms first.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let directive = match &self.kind {
            StatementKind::Directive(term) => Some(term),
            _ => None,
        };
        self.head().into_iter().chain(self.body()).chain(directive).flat_map(Term::descendants)
    }

    pub(super) fn is_broken(&self) -> bool {
        matches!(self.kind, StatementKind::Broken)
    }

    /// Of a statement without an error.
    pub(super) fn shift(&mut self, by: isize) {
        self.range = self.range.shifted(by);
        match &mut self.kind {
            _ if by == 0 => {}
            StatementKind::Clause { head, body, .. } => {
                std::iter::once(head).chain(body).for_each(|term| term.shift(by))
            }
            StatementKind::Directive(term) => term.shift(by),
            StatementKind::Broken => {}
        }
    }
}

impl Term {
    /// A term that is not written so, but stands for what is written at `range`.
    pub fn apply(name: &str, arguments: Vec<Term>, range: TextRange) -> Self {
        Self { range, kind: TermKind::Apply { name: shared(name), name_range: range, arguments } }
    }

    /// The name and arguments of an atom or compound term.
    pub fn as_apply(&self) -> Option<(&str, &[Term])> {
        match &self.kind {
            TermKind::Apply { name, arguments, .. } => Some((name, arguments)),
            _ => None,
        }
    }

    /// The name and arity of an atom or compound term.
    pub fn signature(&self) -> Option<(&str, usize)> {
        self.as_apply().map(|(name, arguments)| (name, arguments.len()))
    }

    pub fn as_variable(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// Where the name stands, or the whole term if it has none.
    pub fn name_range(&self) -> TextRange {
        match self.kind {
            TermKind::Apply { name_range, .. } => name_range,
            _ => self.range,
        }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        let (items, tail) = match &self.kind {
            TermKind::Apply { arguments, .. } => (&arguments[..], None),
            TermKind::List { items, tail } => (&items[..], tail.as_deref()),
            _ => (&[][..], None),
        };
        items.iter().chain(tail)
    }

    /// This term and all terms in it, outer terms first.
    pub fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children().rev());
            Some(term)
        })
    }

    /// The operands of a chain of one right-associative operator, such as the goals of `a, b, c`.
    pub fn chain<'a>(&'a self, operator: &'a str) -> impl Iterator<Item = &'a Term> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let term = rest.take()?;
            match term.as_apply() {
                Some((name, [first, second])) if name == operator => {
                    rest = Some(second);
                    Some(first)
                }
                _ => Some(term),
            }
        })
    }

    fn shift(&mut self, by: isize) {
        self.range = self.range.shifted(by);
        match &mut self.kind {
            TermKind::Apply { name_range, arguments, .. } => {
                *name_range = name_range.shifted(by);
                arguments.iter_mut().for_each(|argument| argument.shift(by));
            }
            TermKind::List { items, tail } => {
                items.iter_mut().chain(tail.as_deref_mut()).for_each(|item| item.shift(by))
            }
            _ => {}
        }
    }
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> Self {
        Self { range, message: message.into(), fix: None }
    }

    pub(crate) fn fix(self, title: impl Into<String>, edit: TextEdit) -> Self {
        Self { fix: Some((title.into(), edit)), ..self }
    }

    pub fn to_diagnostic(&self, file: FileId) -> Diagnostic {
        let diagnostic = Diagnostic::new(Code::Syntax, self.range.in_file(file), &self.message);
        match &self.fix {
            Some((title, edit)) => diagnostic.fix(title, [edit.clone()]),
            None => diagnostic,
        }
    }
}
