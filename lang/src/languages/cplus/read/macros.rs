//! Macros, which replace terms by terms.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{SourceFile, StatementId, TextRange};
use crate::base::wording::{grouped, nearest};
use crate::languages::cplus::syntax::Causal;
use crate::languages::cplus::syntax::directive;
use crate::syntax::lower::DEEPEST_NESTING;
use crate::syntax::{ParsedFile, Program, Term, TermKind};

const LARGEST_EXPANSION: usize = 200_000;
const LONGEST_CHAIN: usize = 100;
const ADDITIVE_BOUND: [&str; 2] = ["maxAdditive", "maxAFValue"];

struct Definition {
    parameters: Vec<Term>,
    body: Term,
}

/// For each name, its definitions in the order of the text.
#[derive(Default)]
pub struct Macros(FxHashMap<Arc<str>, Vec<(StatementId, Definition)>>);

/// The last of `all` that comes before `statement`, or else the first.
pub fn in_force<'a, T>(all: impl Iterator<Item = &'a (StatementId, T)> + Clone, statement: StatementId) -> Option<&'a T>
where
    T: 'a,
{
    all.clone().take_while(|(at, _)| *at <= statement).last().or(all.clone().next()).map(|(_, one)| one)
}

fn is_parameter(term: &Term) -> bool {
    term.as_variable().is_some()
}

impl Macros {
    pub fn new(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut macros = Self::default();
        for (id, file, statement) in program.statements() {
            match directive(statement) {
                Some(("macros", items)) => {
                    for (head, body) in
                        items.iter().filter_map(|item| item.children().next().zip(item.children().nth(1)))
                    {
                        let (name, parameters) = head.as_apply().unwrap_or_default();
                        if let Some(misfit) = parameters.iter().find(|parameter| !is_parameter(parameter)) {
                            let message = "the parameters of a macro are written `#1`, `#2` and so on";
                            diagnostics.push(Diagnostic::new(Code::Syntax, misfit.range.in_file(file), message));
                        }
                        macros.define(name, id, parameters, body);
                    }
                }
                Some((keyword, [value])) if ADDITIVE_BOUND.contains(&keyword) => macros.define(keyword, id, &[], value),
                _ => {}
            }
        }
        for (name, value) in &program.constants {
            diagnostics.extend(macros.replace(program, name, value).err().map(|diagnostic| *diagnostic));
        }
        macros
    }

    fn define(&mut self, name: &str, statement: StatementId, parameters: &[Term], body: &Term) {
        for name in if ADDITIVE_BOUND.contains(&name) { &ADDITIVE_BOUND[..] } else { std::slice::from_ref(&name) } {
            let definition = Definition { parameters: parameters.to_vec(), body: body.clone() };
            self.0.entry((*name).into()).or_default().push((statement, definition));
        }
    }

    /// For `-c NAME=VALUE`.
    fn replace(&mut self, program: &Program, name: &str, value: &str) -> Result<(), Box<Diagnostic>> {
        let invalid = |reason| Box::new(program.invalid_constant(name, value, reason));
        let file = ParsedFile::in_syntax(&Causal, SourceFile::new("", format!(":- macros m -> {value}.")));
        let item = match &file.statements[..] {
            [only] if only.error.is_none() => {
                directive(only).and_then(|(_, items)| items.first().filter(|_| items.len() == 1))
            }
            _ => None,
        };
        let body =
            item.and_then(|item| item.children().nth(1)).ok_or_else(|| invalid(format!("`{value}` is not a term")))?;
        let terms = || program.statements().flat_map(|(.., statement)| statement.terms());
        let names = || terms().filter_map(Term::signature).filter(|&(_, arity)| arity == 0).map(|(name, _)| name);
        let is_bound = |name: &str| ADDITIVE_BOUND.contains(&name);
        let stands_for_it = |used: &str| used == name || is_bound(name) && (is_bound(used) || used == "afValue");
        if !names().any(stands_for_it) && !self.0.contains_key(name) {
            let mut diagnostic = invalid(format!("the files do not use `{name}`"));
            diagnostic.help = nearest(name, names(), |name| name).map(|meant| format!("did you mean `{meant}`?"));
            return Err(diagnostic);
        }
        for (_, definitions) in
            self.0.iter_mut().filter(|(defined, _)| ***defined == *name || is_bound(defined) && is_bound(name))
        {
            definitions.retain(|(_, definition)| !definition.parameters.is_empty());
        }
        self.define(name, StatementId(0), &[], body);
        Ok(())
    }

    /// Each name, with a number of parameters that it has.
    pub fn signatures(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.iter().flat_map(|(name, all)| all.iter().map(|(_, definition)| (&**name, definition.parameters.len())))
    }

    /// What comes from the body of a macro has the place of the call.
    pub fn expand(&self, term: &Term, statement: StatementId) -> Result<Term, (TextRange, String)> {
        Expansion { macros: self, statement, size: 0, chain: 0 }.term(term, None, 0)
    }
}

struct Expansion<'a> {
    macros: &'a Macros,
    statement: StatementId,
    size: usize,
    chain: usize,
}

/// A macro that is being expanded.
struct Call<'a> {
    range: TextRange,
    parameters: &'a [Term],
    arguments: &'a [Term],
    caller: Option<&'a Call<'a>>,
}

impl Expansion<'_> {
    fn term(&mut self, term: &Term, call: Option<&Call>, depth: usize) -> Result<Term, (TextRange, String)> {
        let range = call.map_or(term.range, |call| call.range);
        self.size += 1;
        if self.size > LARGEST_EXPANSION || depth > DEEPEST_NESTING + 2 {
            let most = grouped(LARGEST_EXPANSION);
            let deepest = grouped(DEEPEST_NESTING);
            return Err((range, format!("with its macros, a statement may have {most} terms and nest {deepest} deep")));
        }
        let (name, arguments) = match &term.kind {
            TermKind::Apply { name, arguments, .. } => (name, arguments),
            TermKind::Variable(name) => {
                let position = call.and_then(|call| {
                    call.parameters.iter().position(|parameter| parameter.as_variable() == Some(name))
                });
                let (call, position) =
                    call.zip(position).ok_or((range, format!("`{name}` is no parameter of a macro here")))?;
                return self.term(&call.arguments[position], call.caller, depth + 1);
            }
            leaf => return Ok(Term { range, kind: leaf.clone() }),
        };
        let fitting = self
            .macros
            .0
            .get(name)
            .into_iter()
            .flatten()
            .filter(|(_, definition)| definition.parameters.len() == arguments.len());
        if let Some(Definition { parameters, body }) = in_force(fitting, self.statement) {
            self.chain += 1;
            if self.chain > LONGEST_CHAIN {
                return Err((range, format!("the macro `{name}` expands without end")));
            }
            let expanded = self.term(body, Some(&Call { range, parameters, arguments, caller: call }), depth + 1)?;
            self.chain -= 1;
            return Ok(expanded);
        }
        let arguments =
            arguments.iter().map(|argument| self.term(argument, call, depth + 1)).collect::<Result<_, _>>()?;
        let name_range = call.map_or(term.name_range(), |call| call.range);
        Ok(Term { range, kind: TermKind::Apply { name: name.clone(), name_range, arguments } })
    }
}
