//! A law that is written as a clause needs a body to give its variables values, as `:- action(sail(A, B))` does.

use actlang_lang::Program;
use actlang_lang::ide::{Cursor, Occurrence, SymbolKind, Template};
use actlang_lang::source::{TextEdit, TextRange};
use actlang_lang::syntax::{ParsedFile, Token, TokenKind};

/// The first place in the snippet of a law about an action.
const ACTION_PLACE: &str = "(${1:action},";

/// A goal that goes through the instances of an action or a fluent: the head of its declaration.
pub struct Guard {
    kind: SymbolKind,
    /// Of the declaration.
    arity: usize,
}

impl Guard {
    pub fn of(program: &Program, kind: SymbolKind, declaration: &Occurrence) -> Option<Self> {
        let (name, arity) = program.statement(declaration.statement).1.head()?.signature()?;
        (matches!(kind, SymbolKind::Action | SymbolKind::Fluent) && name == kind.noun()).then_some(Self { kind, arity })
    }

    fn goal(&self, term: &str) -> String {
        format!("{}({term}{})", self.kind.noun(), ", _".repeat(self.arity - 1))
    }

    /// The snippet of a whole `law` for the action whose snippet is `call`, if that law is about an action.
    pub fn whole_law(&self, law: &Template, call: &str) -> Option<String> {
        let rest = law.statement?.strip_prefix(law.name)?.strip_prefix(ACTION_PLACE)?.strip_suffix('.')?;
        (self.kind == SymbolKind::Action)
            .then(|| format!("{}({call},{} :- {}.", law.name, later(rest), self.goal(call)))
    }
}

/// With its places after those of any call.
fn later(snippet: &str) -> String {
    let mut parts = snippet.split('$');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| match part.strip_prefix('{') {
        Some(numbered) => format!("{text}${{10{numbered}"),
        None => format!("{text}$10{part}"),
    })
}

/// The law in whose head the cursor is.
pub struct OpenLaw<'a> {
    template: Template,
    ending: Ending,
    head_variables: Vec<&'a str>,
    body_variables: Vec<&'a str>,
}

/// What follows the cursor in its statement.
enum Ending {
    /// The law's first argument is being written, and what is left up to this offset only closes its bracket.
    Unwritten(usize),
    /// The head ends at this offset.
    NoBody { end_of_head: usize, has_full_stop: bool },
    Body {
        end_of_neck: usize,
        /// The body, if it needs brackets for a guard to hold in all its cases.
        disjunction: Option<TextRange>,
    },
}

/// How a name is completed together with its guard.
pub enum Guarded {
    /// This snippet replaces the text up to `end`, and finishes the statement.
    Finishing { snippet: String, end: usize },
    /// The name comes with its variables, and these edits add the guard.
    Apart(Vec<TextEdit>),
}

impl<'a> OpenLaw<'a> {
    pub fn at(file: &'a ParsedFile, cursor: &Cursor, templates: &[Template]) -> Option<Self> {
        let outermost = cursor.brackets.first().filter(|_| !cursor.in_body)?;
        let name = outermost.functor.filter(|&name| cursor.tokens[0].text == name)?;
        let template = templates.iter().find(|law| law.kind == SymbolKind::Law && law.name == name)?.clone();
        let rest = file.tokens(TextRange::new(cursor.word.end, cursor.statement.end.max(cursor.word.end)));
        let line_end = file.source.line(file.source.line_of(cursor.word.end)).end;
        let on_line = &rest[..rest.partition_point(|token| token.range.start < line_end)];
        let is_first_argument = cursor.brackets.len() == 1 && outermost.argument == 0;
        let ending = match on_line {
            [] if is_first_argument && rest.first().is_none_or(|next| next.kind != TokenKind::Comma) => {
                Ending::Unwritten(cursor.word.end)
            }
            [closing] if is_first_argument && closing.text == ")" => Ending::Unwritten(closing.range.end),
            _ => Ending::of(&rest, cursor.brackets.len())?,
        };
        let end = if let Ending::Unwritten(end) = ending { end } else { cursor.statement.end };
        let tokens = file.tokens(TextRange::new(cursor.tokens[0].range.start, end));
        let neck = tokens.iter().position(|token| token.kind == TokenKind::Neck).unwrap_or(tokens.len());
        let variables = |tokens: &[Token<'a>]| {
            let others = tokens.iter().filter(|token| token.kind == TokenKind::Variable && token.range != cursor.word);
            others.map(|token| token.text).filter(|&name| name != "_").collect()
        };
        let (head_variables, body_variables) = (variables(&tokens[..neck]), variables(&tokens[neck..]));
        Some(Self { template, ending, head_variables, body_variables })
    }

    /// Whether the body was written for these `variables`: it has them all, and the head has none yet.
    fn awaits(&self, variables: &[String]) -> bool {
        variables.iter().all(|name| self.body_variables.contains(&&**name) && !self.head_variables.contains(&&**name))
    }

    /// Numbers those that the law has already, as they would get a second meaning. An action keeps those
    /// that only the head has, as they are waiting for its guard.
    pub fn rename_apart(&self, guard: &Guard, variables: &mut [String]) {
        if self.awaits(variables) {
            return;
        }
        let is_taken = |name: &str| self.head_variables.contains(&name) || self.body_variables.contains(&name);
        for index in 0..variables.len() {
            let name = variables[index].clone();
            if self.body_variables.contains(&&*name) || guard.kind == SymbolKind::Fluent && is_taken(&name) {
                let mut numbered = (1..usize::MAX).map(|number| format!("{name}{number}"));
                let Some(fresh) = numbered.find(|new| !is_taken(new) && !variables.contains(new)) else { continue };
                variables.iter_mut().filter(|old| **old == name).for_each(|old| old.clone_from(&fresh));
            }
        }
    }

    /// `pattern` is a name with these `variables`, and `call` its snippet. Nothing if the law needs no guard for it.
    pub fn guarded(&self, guard: &Guard, variables: &[String], pattern: &str, call: Option<&str>) -> Option<Guarded> {
        // A goal or an initial fact is mostly about one instance, and a fluent in a guarded law takes that law's variables.
        let has_conditions = self.template.parameters.iter().any(|parameter| parameter == "Conditions");
        if guard.kind == SymbolKind::Fluent && (!has_conditions || matches!(self.ending, Ending::Body { .. })) {
            return None;
        }
        if self.awaits(variables) {
            return None;
        }
        let goal = guard.goal(pattern);
        Some(match self.ending {
            Ending::Unwritten(end) => {
                let law = guard.whole_law(&self.template, call?)?;
                Guarded::Finishing { snippet: law[self.template.name.len() + 1..].to_owned(), end }
            }
            Ending::NoBody { end_of_head, has_full_stop } => Guarded::Apart(vec![TextEdit::insert(
                end_of_head,
                format!(" :- {goal}{}", if has_full_stop { "" } else { "." }),
            )]),
            Ending::Body { disjunction: Some(body), .. } => Guarded::Apart(vec![
                TextEdit::insert(body.start, format!("{goal}, (")),
                TextEdit::insert(body.end, ")".to_owned()),
            ]),
            Ending::Body { end_of_neck, .. } => {
                Guarded::Apart(vec![TextEdit::insert(end_of_neck, format!(" {goal},"))])
            }
        })
    }
}

impl Ending {
    /// `rest` are the tokens after the cursor, where so many brackets are `open`. Nothing unless they close the head.
    fn of(rest: &[Token], mut open: usize) -> Option<Self> {
        let closing = rest.iter().position(|token| {
            open = open + usize::from(token.kind == TokenKind::Open) - usize::from(token.kind == TokenKind::Close);
            open == 0
        })?;
        let end_of_head = rest[closing].range.end;
        match &rest[closing + 1..] {
            [] => Some(Self::NoBody { end_of_head, has_full_stop: false }),
            [next, ..] if next.kind == TokenKind::FullStop => Some(Self::NoBody { end_of_head, has_full_stop: true }),
            [neck, body @ ..] if neck.kind == TokenKind::Neck && !body.is_empty() => {
                let has_cases = body.iter().any(|token| matches!(token.text, ";" | "|" | "->" | "*->"));
                let disjunction = match body {
                    _ if !has_cases => None,
                    [.., last, stop] if stop.kind == TokenKind::FullStop => {
                        Some(TextRange::new(body[0].range.start, last.range.end))
                    }
                    // Where an unfinished body ends is not known.
                    _ => return None,
                };
                Some(Self::Body { end_of_neck: neck.range.end, disjunction })
            }
            _ => None,
        }
    }
}
