//! Terms, by the priorities of their operators.

use super::lexemes::{Kind, Lexeme};
use crate::base::source::TextRange;
use crate::base::wording::abridged;
use crate::syntax::ast::{SyntaxError, Term, TermKind};
use crate::syntax::excerpt::{Excerpt, shared};
use crate::syntax::literals;
use crate::syntax::lower::{DEEPEST_NESTING, too_deep};
use crate::syntax::operator_table::{Fixity, HIGHEST_PRIORITY, Operator, OperatorTable};

pub type Reading<T> = Result<T, SyntaxError>;

/// What a comma does where a term is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comma {
    Joins,
    /// Between arguments and items.
    Separates,
}

/// A term that has been read.
pub struct Operand {
    pub term: Term,
    /// Of its outermost operator; 0 if it has none or stands in parentheses.
    priority: u16,
    /// How deep it nests.
    height: usize,
}

pub struct Reader<'a> {
    excerpt: Excerpt<'a>,
    table: &'a OperatorTable,
    lexemes: Vec<Lexeme<'a>>,
    pub position: usize,
    /// The words that end a term.
    pub keywords: &'static [&'static str],
    /// How many terms are being read.
    depth: usize,
}

impl<'a> Reader<'a> {
    pub fn new(excerpt: Excerpt<'a>, lexemes: Vec<Lexeme<'a>>, table: &'a OperatorTable) -> Self {
        Self { excerpt, table, lexemes, position: 0, keywords: &[], depth: 0 }
    }

    /// The longest term from here with at most the priority `highest`.
    pub fn term(&mut self, highest: u16, comma: Comma) -> Reading<Operand> {
        if self.depth > DEEPEST_NESTING {
            return Err(too_deep(self.next_range()));
        }
        self.depth += 1;
        let term = self.operation(highest, comma);
        self.depth -= 1;
        term
    }

    fn operation(&mut self, highest: u16, comma: Comma) -> Reading<Operand> {
        let start = self.next_start();
        let mut left = self.operand(highest, comma)?;
        while let Some(operator) = self.operator_after_operand(comma)
            && operator.priority <= highest
            && left.priority <= operator.left
        {
            let name = self.take()?;
            let mut operands = vec![left];
            if operator.fixity == Fixity::Infix {
                operands.push(self.term(operator.right, comma)?);
            }
            left = Operand { priority: operator.priority, ..self.apply(start, name, operands)? };
        }
        Ok(left)
    }

    fn operator_after_operand(&mut self, comma: Comma) -> Option<Operator> {
        self.split_symbol(Fixity::Infix);
        let next = self.peek(0)?;
        // After a forgotten full stop, the next statement may start with the name of an operator.
        let gap = TextRange::new(self.previous_end(), next.range.start).shifted(-(self.excerpt.offset as isize));
        let starts_fact = next.kind == Kind::Word
            && self.is_functor(0)
            && (next.text == "in" || gap.of(self.excerpt.text).contains(['\r', '\n']));
        if starts_fact || (next.is(",") && comma == Comma::Separates) {
            return None;
        }
        let infix = self.operator(next, Fixity::Infix);
        let postfix = self.operator(next, Fixity::Postfix);
        if self.starts_term(1) { infix.or(postfix) } else { postfix.or(infix) }
    }

    fn operator(&self, lexeme: Lexeme, fixity: Fixity) -> Option<Operator> {
        match lexeme.kind {
            Kind::Word if self.keywords.contains(&lexeme.text) => None,
            Kind::Word | Kind::Symbol | Kind::Punctuation => {
                self.table.find(lexeme.text, fixity).or_else(|| self.table.find(&literals::name(lexeme.text), fixity))
            }
            Kind::Quoted if fixity != Fixity::Prefix && self.table.is_declared(&literals::name(lexeme.text)) => {
                self.table.find(&literals::name(lexeme.text), fixity)
            }
            _ => None,
        }
    }

    /// Prolog has no operator `^-`, but the action languages write `f^-1`. So a symbol that is no operator is cut
    /// into one of this fixity and a prefix one, if it can be.
    fn split_symbol(&mut self, fixity: Fixity) {
        let is_candidate = |next: &Lexeme| next.kind == Kind::Symbol && next.text.is_ascii();
        let Some(symbol) = self.peek(0).filter(is_candidate).filter(|next| !self.table.is_operator(next.text)) else {
            return;
        };
        let fits = |[first, second]: &[Lexeme; 2]| {
            self.operator(*first, fixity).is_some() && self.operator(*second, Fixity::Prefix).is_some()
        };
        let has_operand = self.peek(1).is_some_and(|after| !after.ends_term());
        if has_operand && let Some(parts) = (1..symbol.text.len()).rev().map(|length| symbol.split(length)).find(fits) {
            self.lexemes.splice(self.position..=self.position, parts);
        }
    }

    /// Whether the lexeme so far `ahead` starts a term, rather than ending one or being its operator.
    fn starts_term(&self, ahead: usize) -> bool {
        let Some(lexeme) = self.peek(ahead).filter(|lexeme| !lexeme.ends_term()) else { return false };
        let is_last = self.peek(ahead + 1).is_none_or(|after| after.ends_term());
        self.operator(lexeme, Fixity::Infix).is_none()
            || self.operator(lexeme, Fixity::Prefix).is_some()
            || self.is_functor(ahead)
            || is_last
    }

    fn operand(&mut self, highest: u16, comma: Comma) -> Reading<Operand> {
        if !self.is_functor(0) {
            self.split_symbol(Fixity::Prefix);
        }
        let is_functor = self.is_functor(0);
        let first = self.take()?;
        let start = first.range.start;
        let kind = match (first.kind, first.text) {
            (Kind::Variable, name) => TermKind::Variable(shared(name)),
            (Kind::Number, digits) => literals::number(digits, first.range)?,
            (Kind::Symbol, "-")
                if let Some(digits) =
                    self.take_if(|next| next.kind == Kind::Number && next.range.start == first.range.end) =>
            {
                literals::number(&format!("-{}", digits.text), self.range_from(start))?
            }
            (Kind::Punctuation, "(") => return Ok(Operand { priority: 0, ..self.enclosed(")")? }),
            (Kind::Punctuation, "[") => return self.list(start),
            (Kind::Punctuation, "{") => {
                let is_empty = self.take_if(|next| next.is("}")).is_some();
                let content = if is_empty { Vec::new() } else { vec![self.enclosed("}")?] };
                return self.apply(start, Lexeme { text: "{}", ..first }, content);
            }
            (Kind::Punctuation, _) => return Err(missing_term(first)),
            _ if !self.is_name(first) => {
                return Err(SyntaxError::new(first.range, format!("`{}` does not fit here", abridged(first.text))));
            }
            _ if is_functor => {
                self.expect("(")?;
                let arguments = self.arguments()?;
                self.expect(")")?;
                return self.apply(start, first, arguments);
            }
            _ => return self.after_name(first, highest, comma),
        };
        Ok(Operand { term: Term { range: self.range_from(start), kind }, priority: 0, height: 0 })
    }

    /// A symbol beyond ASCII was most likely pasted from a paper, unless it is declared or being declared.
    fn is_name(&self, lexeme: Lexeme) -> bool {
        match lexeme.kind {
            Kind::Symbol if !lexeme.text.is_ascii() => {
                self.table.is_operator(&literals::name(lexeme.text))
                    || self.lexemes.get(1).is_some_and(|second| second.text == "op")
            }
            kind => kind != Kind::Unknown,
        }
    }

    /// A prefix operator with its operand, or an atom.
    fn after_name(&mut self, name: Lexeme, highest: u16, comma: Comma) -> Reading<Operand> {
        let start = name.range.start;
        if let Some(operator) = self.operator(name, Fixity::Prefix).filter(|_| self.starts_term(0)) {
            let operand = self.term(operator.right.min(highest), comma)?;
            return Ok(Operand { priority: operator.priority.min(highest), ..self.apply(start, name, vec![operand])? });
        }
        // `X = < -3` is a slip, and no subtraction from the atom `<`.
        if name.kind == Kind::Symbol && self.table.is_operator(name.text) && self.starts_term(0) {
            return Err(missing_term(name));
        }
        self.apply(start, name, Vec::new())
    }

    fn enclosed(&mut self, closer: &str) -> Reading<Operand> {
        let keywords = std::mem::take(&mut self.keywords);
        let content = self.term(HIGHEST_PRIORITY, Comma::Joins)?;
        self.keywords = keywords;
        self.expect(closer)?;
        Ok(content)
    }

    /// As in SWI-Prolog, an argument may have any priority.
    fn argument(&mut self) -> Reading<Operand> {
        let keywords = std::mem::take(&mut self.keywords);
        let argument = self.term(HIGHEST_PRIORITY, Comma::Separates)?;
        self.keywords = keywords;
        Ok(argument)
    }

    fn arguments(&mut self) -> Reading<Vec<Operand>> {
        let mut arguments = vec![self.argument()?];
        while self.take_if(|next| next.is(",")).is_some() {
            arguments.push(self.argument()?);
        }
        Ok(arguments)
    }

    fn list(&mut self, start: usize) -> Reading<Operand> {
        let is_empty = self.peek(0).is_some_and(|next| next.is("]"));
        let mut parts = if is_empty { Vec::new() } else { self.arguments()? };
        let has_tail = self.take_if(|next| next.is("|")).is_some();
        if has_tail {
            parts.push(self.argument()?);
        }
        self.expect("]")?;
        self.nest(start, parts, |mut items| {
            let tail = items.pop_if(|_| has_tail).map(Box::new);
            TermKind::List { items, tail }
        })
    }

    fn apply(&self, start: usize, name: Lexeme, arguments: Vec<Operand>) -> Reading<Operand> {
        let text = if self.table.is_declared(name.text) { name.text.into() } else { literals::name(name.text) };
        self.nest(start, arguments, |arguments| TermKind::Apply {
            name: shared(&text),
            name_range: name.range,
            arguments,
        })
    }

    /// The term that stands from `start` to here, around these `parts`.
    fn nest(&self, start: usize, parts: Vec<Operand>, kind: impl FnOnce(Vec<Term>) -> TermKind) -> Reading<Operand> {
        let range = self.range_from(start);
        let height = parts.iter().map(|part| part.height + 1).max().unwrap_or(0);
        if height > DEEPEST_NESTING {
            return Err(too_deep(range));
        }
        let kind = kind(parts.into_iter().map(|part| part.term).collect());
        Ok(Operand { term: Term { range, kind }, priority: 0, height })
    }

    pub fn peek(&self, ahead: usize) -> Option<Lexeme<'a>> {
        self.lexemes.get(self.position + ahead).copied()
    }

    /// Whether the program declares it an operator.
    pub fn is_declared(&self, lexeme: Lexeme) -> bool {
        self.table.is_declared(lexeme.text)
    }

    /// Whether a parenthesis touches the end of the lexeme so far `ahead`.
    pub fn is_functor(&self, ahead: usize) -> bool {
        let pair = self.peek(ahead).zip(self.peek(ahead + 1));
        pair.is_some_and(|(name, next)| next.is("(") && next.range.start == name.range.end)
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(&Lexeme) -> bool) -> Option<Lexeme<'a>> {
        self.peek(0).filter(is_wanted).inspect(|_| self.position += 1)
    }

    fn take(&mut self) -> Reading<Lexeme<'a>> {
        self.take_if(|_| true).ok_or_else(|| SyntaxError::new(self.next_range(), "expected a term at the end"))
    }

    pub fn expect(&mut self, punctuation: &str) -> Reading<()> {
        self.require(punctuation).map(|()| self.position += 1)
    }

    /// Fails unless `punctuation` follows the term that has been read.
    pub fn require(&self, punctuation: &str) -> Reading<()> {
        let wanted = if punctuation == "." { "full stop".to_owned() } else { format!("`{punctuation}`") };
        let message = match self.peek(0) {
            Some(next) if next.is(punctuation) => return Ok(()),
            None => format!("missing {wanted}"),
            Some(next) if next.ends_term() => format!("expected {wanted}, found `{}`", next.text),
            Some(next) if self.operator(next, Fixity::Infix).or(self.operator(next, Fixity::Postfix)).is_some() => {
                format!("the priority of `{}` clashes with that of the operator before it; add parentheses", next.text)
            }
            Some(next) => format!("missing comma, operator or {wanted} before `{}`", abridged(next.text)),
        };
        Err(SyntaxError::new(self.next_range(), message))
    }

    /// Of the next lexeme, or at the end of the last.
    fn next_range(&self) -> TextRange {
        let lexeme = self.peek(0).or(self.lexemes.last().copied());
        lexeme.map_or(TextRange::empty(self.excerpt.offset), |lexeme| lexeme.range)
    }

    pub fn next_start(&self) -> usize {
        self.next_range().start
    }

    fn previous_end(&self) -> usize {
        self.lexemes[self.position - 1].range.end
    }

    pub fn range_from(&self, start: usize) -> TextRange {
        TextRange::new(start, self.previous_end())
    }
}

fn missing_term(found: Lexeme) -> SyntaxError {
    SyntaxError::new(found.range, format!("expected a term before `{}`", found.text))
}
