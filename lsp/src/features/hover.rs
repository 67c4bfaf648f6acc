//! Hover: what a name is, and what a law comes to.

use actlang_lang::ide::{Occurrence, Paragraph, Symbol, SymbolKind, Symbols, Template, comment_at, comment_on};
use actlang_lang::source::{TextEdit, TextRange};
use actlang_lang::syntax::annotations::Annotation;
use actlang_lang::wording::{abridged, and_more, count, grouped};
use actlang_lang::{Program, StatementId};
use itertools::Itertools;
use tower_lsp::lsp_types::{Hover, HoverContents};

use super::View;
use crate::project::{Analysed, Project};
use crate::protocol::markup::Markup;

const STATEMENTS_SHOWN: usize = 8;

pub fn at(view: &View, offset: usize) -> Option<Hover> {
    let project = view.project();
    let latest = view.latest.as_deref();
    let markup = view.client.markup;
    let hover =
        |(text, range)| Hover { contents: HoverContents::Markup(markup.content(text)), range: Some(view.range(range)) };
    if let Some(annotation) = project.parsed().annotation_at(offset) {
        return in_annotation(view, annotation, offset).map(hover);
    }
    let statement = project.program.statement_at(project.file, offset)?;
    Some(hover(match (view.analysed(), latest) {
        (Some(analysed), _) => of_analysed(markup, analysed, offset)?,
        (_, Some(earlier)) if let Some(carried) = of_earlier(markup, earlier, project, statement, offset) => carried,
        _ => described(markup, project, view.symbols(), latest, offset, waiting(markup, view.symbols(), statement))?,
    }))
}

/// The name at `offset`, or else what the annotation or its role means.
fn in_annotation(view: &View, annotation: &Annotation, offset: usize) -> Option<(String, TextRange)> {
    let (project, symbols, markup) = (view.project(), view.symbols(), view.client.markup);
    let of_name = symbols.at(project.file, offset).and_then(|occurrence| {
        Some((name(markup, &project.program, symbols, view.latest.as_deref(), occurrence)?, occurrence.span.range))
    });
    of_name.or_else(|| {
        let (range, form, meaning) = annotation.explanation(offset)?;
        Some((format!("{}: {}", markup.code(form), markup.text(meaning)), range))
    })
}

fn of_analysed(markup: Markup, analysed: &Analysed, offset: usize) -> Option<(String, TextRange)> {
    let statement = analysed.project.program.statement_at(analysed.project.file, offset)?;
    let law = translation(markup, analysed, statement, offset);
    described(markup, &analysed.project, &analysed.symbols, Some(analysed), offset, law)
}

/// What the last analysis says of a statement that has not changed since.
fn of_earlier(
    markup: Markup,
    earlier: &Analysed,
    project: &Project,
    statement: StatementId,
    offset: usize,
) -> Option<(String, TextRange)> {
    let now = project.program.span(statement).range;
    let then = TextEdit::between(&project.source().text, &earlier.project.source().text).carry(now)?;
    let same = earlier.project.program.statement_at(earlier.project.file, then.start);
    same.filter(|&same| earlier.project.program.span(same).range == then)?;
    let (text, range) = of_analysed(markup, earlier, then.start + offset - now.start)?;
    let text = format!("{text}\n\n{}", markup.aside("As of before the last edit."));
    Some((text, range.shifted(now.start as isize - then.start as isize)))
}

/// The name at `offset`, and then the `law` that it is in.
fn described(
    markup: Markup,
    project: &Project,
    symbols: &Symbols,
    latest: Option<&Analysed>,
    offset: usize,
    law: Option<String>,
) -> Option<(String, TextRange)> {
    let statement = project.program.span(project.program.statement_at(project.file, offset)?);
    let occurrence = symbols.at(project.file, offset);
    let name = occurrence.and_then(|occurrence| name(markup, &project.program, symbols, latest, occurrence));
    let users_name =
        occurrence.filter(|occurrence| name.is_some() && symbols.all[occurrence.symbol].kind.is_user_defined());
    let text = Some(name.into_iter().chain(law).join(markup.rule())).filter(|text| !text.is_empty())?;
    Some((text, users_name.map_or(statement.range, |occurrence| occurrence.span.range)))
}

fn name(
    markup: Markup,
    program: &Program,
    symbols: &Symbols,
    latest: Option<&Analysed>,
    occurrence: &Occurrence,
) -> Option<String> {
    let symbol = &symbols.all[occurrence.symbol];
    if !symbol.kind.is_user_defined() {
        return provided_name(markup, program, symbol);
    }
    let facts = latest.iter().flat_map(|latest| {
        let facts = latest.analysis.meaning.describe(&latest.project.program, symbol);
        facts.into_iter().map(|paragraph| written(markup, &latest.project, paragraph))
    });
    let facts = facts.collect_vec();
    let definitions = symbols.of(occurrence.symbol).filter(|occurrence| occurrence.is_definition).collect_vec();
    let declaration =
        program.assistant().and_then(|assistant| assistant.declaration(program, symbol, definitions.first()?));
    if facts.is_empty() && declaration.is_none() && matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Object) {
        return None;
    }
    let label = declaration.unwrap_or_else(|| program.language.label(symbol));
    let mut title = format!("{} {}", program.language.noun(symbol.kind), markup.code(&label));
    if symbol.kind == SymbolKind::Predicate {
        title += &format!(", with {}", count(definitions.len(), "clause"));
    }
    let mut paragraphs = vec![title];
    // A section declares many names, each on a line of its own.
    let comment_of = |definition: &&Occurrence| match program.language.statements_are_sections() {
        true => comment_at(program, definition.term.in_file(definition.span.file)),
        false => comment_on(program, definition.statement),
    };
    if let Some(comment) = definitions.iter().take(STATEMENTS_SHOWN).find_map(comment_of) {
        paragraphs.push(markup.text(&comment));
    }
    Some(paragraphs.into_iter().chain(facts).join("\n\n"))
}

/// A name that the language provides.
fn provided_name(markup: Markup, program: &Program, symbol: &Symbol) -> Option<String> {
    let is_meant = |template: &Template| {
        template.kind == symbol.kind && *template.name == *symbol.name && template.parameters.len() == symbol.arity
    };
    let template = program.templates().into_iter().find(is_meant)?;
    let pattern = match symbol.arity {
        0 => template.name.to_owned(),
        _ => format!("{}({})", template.name, template.parameters.join(", ")),
    };
    let words = if template.documentation.is_empty() { symbol.kind.noun() } else { template.documentation };
    Some(format!("{}: {}", markup.code(&pattern), markup.text(words)))
}

fn written(markup: Markup, project: &Project, paragraph: Paragraph) -> String {
    let link = |&statement: &StatementId| {
        let span = project.program.head_span(statement);
        let link = markup.link_to_line(project.uri(span.file), project.location(span).range.start.line + 1);
        format!("\n- {} {link}", markup.code(&abridged(project.program.text(span))))
    };
    match paragraph {
        Paragraph::Text(text) => markup.with_code(&text),
        Paragraph::Code { language, text } => markup.block(language, &text),
        Paragraph::Statements(title, all) => {
            let more = and_more(all.len(), STATEMENTS_SHOWN).map(|more| format!("\n- {more}"));
            format!("{title}:{}", all.iter().take(STATEMENTS_SHOWN).map(link).chain(more).join(""))
        }
    }
}

fn waiting(markup: Markup, symbols: &Symbols, statement: StatementId) -> Option<String> {
    let is_law = |occurrence: &Occurrence| {
        occurrence.statement == statement
            && occurrence.is_definition
            && symbols.all[occurrence.symbol].kind == SymbolKind::Law
    };
    symbols.occurrences.iter().any(is_law).then(|| markup.aside("The laws are being expanded…"))
}

fn translation(markup: Markup, analysed: &Analysed, statement: StatementId, offset: usize) -> Option<String> {
    let instances = analysed.analysis.instances.get(&statement).map(|instances| {
        let dropped = if instances.dropped > 0 {
            format!(", {} without effect", grouped(instances.dropped))
        } else {
            String::new()
        };
        format!("This statement has {}{dropped}.", markup.strong(&count(instances.total, "instance")))
    });
    let paragraphs = analysed.analysis.meaning.explain(&analysed.project.program, statement, offset);
    let paragraphs = paragraphs.into_iter().map(|paragraph| written(markup, &analysed.project, paragraph));
    Some(instances.into_iter().chain(paragraphs).join("\n\n")).filter(|text| !text.is_empty())
}
