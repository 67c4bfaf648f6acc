//! The steps of a plan file, which is the root of its problem's program.

use std::collections::HashMap;

use actlang_lang::Program;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::ide::{Occurrence, SymbolKind, Symbols};
use actlang_lang::source::{FileId, SourceFile, Span, TextRange};
use actlang_lang::syntax::annotations::Keyword;
use actlang_planner::Notation;
use actlang_planner::debug::{Script, WrittenStep};

const PLAN: FileId = FileId(0);
/// The file is read again after each.
const MOST_MISTAKES: usize = 20;
/// A step without an action.
const EMPTY_STEP: &str = "(nothing)";

pub struct PlanFile {
    /// Without the lines that cannot be read.
    script: Script,
    /// The line that names the problem.
    pub header: Span,
    /// Where each step is written.
    pub steps: Vec<Span>,
    pub mistakes: Vec<Diagnostic>,
}

impl PlanFile {
    /// Nothing unless the program's root is a plan file that names its problem.
    pub fn of(program: &Program) -> Option<Self> {
        let file = program.files.first().filter(|file| file.is_plan())?;
        let with = file.annotations().iter().find(|annotation| annotation.keyword == Keyword::With)?;
        let mut text = file.text().replacen('\u{feff}', "   ", 1);
        let mut mistakes = Vec::new();
        let script = loop {
            let mistake = match Script::read_in(Notation::of(program.language), &text, PLAN) {
                Ok(script) => break script,
                Err(mistake) => mistake,
            };
            let line = file.source.line(file.source.line_of(mistake.span?.range.start));
            let end = if mistakes.len() < MOST_MISTAKES { line.end } else { text.len() };
            text.replace_range(line.start..end, &" ".repeat(end - line.start));
            mistakes.push(*mistake);
        };
        Some(Self { header: with.range.in_file(PLAN), steps: places(&file.source, &script.steps), script, mistakes })
    }

    /// How many steps end before `offset`.
    pub fn steps_before(&self, offset: usize) -> usize {
        self.steps.partition_point(|step| step.range.end <= offset)
    }

    pub fn is_readable_until(&self, offset: usize) -> bool {
        self.mistakes.iter().filter_map(|mistake| mistake.span).all(|span| offset <= span.range.start)
    }

    /// How many steps come before the first line that cannot be read.
    pub fn readable_steps(&self) -> usize {
        let first = self.mistakes.first().and_then(|mistake| mistake.span);
        first.map_or(self.steps.len(), |span| self.steps_before(span.range.start))
    }

    pub fn first_steps(&self, count: usize) -> Script {
        Script { steps: self.script.steps[..count].to_vec(), ..Script::default() }
    }

    /// Adds an occurrence for each name in a step that stands for just one of the program's actions or objects.
    pub fn add_names(&self, program: &Program, symbols: &mut Symbols) {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for &known in symbols.representatives() {
            by_name.entry(symbols.all[known.symbol].name.clone()).or_default().push(known);
        }
        let names = self.script.steps.iter().flatten().flat_map(|&(_, span)| names(program, span));
        let occurrences = names.filter_map(|name| {
            let fits = |known: &&Occurrence| {
                let symbol = &symbols.all[known.symbol];
                let is_data = matches!(symbol.kind, SymbolKind::Object | SymbolKind::Fluent | SymbolKind::Action);
                is_data && symbol.arity == name.arity
            };
            let expected = if name.is_first { SymbolKind::Action } else { SymbolKind::Object };
            let fitting = by_name.get(&*name.text)?.iter().filter(fits);
            let known = fitting.min_by_key(|known| symbols.all[known.symbol].kind != expected)?;
            Some(Occurrence { span: name.range.in_file(PLAN), term: name.range, is_definition: false, ..*known })
        });
        let occurrences: Vec<_> = occurrences.collect();
        symbols.occurrences.extend(occurrences);
    }
}

fn places(source: &SourceFile, steps: &[WrittenStep]) -> Vec<Span> {
    let mut done = 0;
    let place = |step: &WrittenStep| {
        let range = match step.first().zip(step.last()) {
            Some(((_, first), (_, last))) => TextRange::new(first.range.start, last.range.end),
            None => empty_step(source, done),
        };
        done = range.end;
        range.in_file(PLAN)
    };
    steps.iter().map(place).collect()
}

/// The first after `offset` that is not in a comment.
fn empty_step(source: &SourceFile, offset: usize) -> TextRange {
    let mut starts = source.text[offset..].match_indices(EMPTY_STEP).map(|(start, _)| offset + start);
    let start = starts.find(|&start| !source.text[source.line(source.line_of(start)).start..start].contains('%'));
    start.map_or(TextRange::empty(offset), |start| TextRange::new(start, start + EMPTY_STEP.len()))
}

struct Name {
    text: String,
    range: TextRange,
    arity: usize,
    /// Whether it starts its action.
    is_first: bool,
}

/// Those of the action at `span`.
fn names(program: &Program, span: Span) -> Vec<Name> {
    let text = &program.file(PLAN).text()[..span.range.end];
    let has_lists = program.language.has_s_expressions();
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_' || has_lists && character == '-';
    let mut names = Vec::<Name>::new();
    // For each open bracket, the position of the name that it follows.
    let mut open = Vec::new();
    let mut start = span.range.start;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let length = match first {
            '\'' => rest[1..].find('\'').map_or(rest.len(), |close| close + 2),
            _ if is_in_word(first) => rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        match first {
            '(' | '[' | '{' => {
                let owner = names.len().checked_sub(1).filter(|&last| names[last].range.end == start);
                open.push(owner.inspect(|&owner| names[owner].arity = 1));
            }
            ')' | ']' | '}' => drop(open.pop()),
            ',' => open.last().into_iter().flatten().for_each(|&owner| names[owner].arity += 1),
            _ if first == '\'' || is_in_word(first) => {
                let name = rest[..length].trim_matches('\'');
                let text = if program.language.ignores_case() { name.to_lowercase() } else { name.to_owned() };
                names.push(Name {
                    text,
                    range: TextRange::new(start, start + length),
                    arity: 0,
                    is_first: names.is_empty(),
                });
            }
            _ => {}
        }
        start += length;
    }
    if let [action, objects @ ..] = &mut names[..]
        && has_lists
    {
        action.arity = objects.len();
    }
    names
}
