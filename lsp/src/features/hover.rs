//! Hover: what a name is, and what a law comes to.

use actlang_lang::StatementId;
use actlang_lang::asp::{self, Horizon};
use actlang_lang::encoding::Selection;
use actlang_lang::ide::{Description, Occurrence, SymbolKind, comment_on};
use actlang_lang::source::TextEdit;
use actlang_lang::wording::{abridged, count, grouped};
use itertools::Itertools;
use tower_lsp::lsp_types::{Hover, HoverContents};

use super::{View, markdown};
use crate::server::project::Analysed;

const INSTANCES_SHOWN: usize = 5;
const RULES_SHOWN: usize = 20;
const LAWS_SHOWN: usize = 8;
const DOMAINS_SHOWN: usize = 4;

pub fn at(view: &View, offset: usize) -> Option<Hover> {
    let project = view.project();
    let statement = project.program.statement_at(project.file, offset)?;
    let occurrence = view.symbols().at(project.file, offset);
    let name = occurrence.and_then(|occurrence| name(view, occurrence));
    let range = occurrence.filter(|occurrence| name.is_some() && view.symbols().all[occurrence.symbol].kind.is_own());
    let range = range.map_or(project.program.span(statement).range, |occurrence| occurrence.span.range);
    let text =
        Some(name.into_iter().chain(law(view, statement)).join("\n\n---\n\n")).filter(|text| !text.is_empty())?;
    Some(Hover { contents: HoverContents::Markup(markdown::content(text)), range: Some(view.range(range)) })
}

fn name(view: &View, occurrence: &Occurrence) -> Option<String> {
    let (program, symbols) = (&view.project().program, view.symbols());
    let symbol = &symbols.all[occurrence.symbol];
    if !symbol.kind.is_own() {
        let mut templates = program.templates().into_iter();
        let template = templates
            .find(|one| (one.kind, one.name, one.parameters.len()) == (symbol.kind, &symbol.name, symbol.arity))?;
        let pattern = if symbol.arity == 0 {
            template.name.to_owned()
        } else {
            format!("{}({})", template.name, template.parameters.join(", "))
        };
        let words = if template.documentation.is_empty() { symbol.kind.noun() } else { template.documentation };
        return Some(format!("{}: {}", markdown::code(&pattern), markdown::text(words)));
    }
    if matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Object) {
        return None;
    }
    let definitions = symbols.of(occurrence.symbol).filter(|one| one.is_definition).collect_vec();
    let mut title = format!("{} {}", symbol.kind.noun(), markdown::code(&symbol.label()));
    if symbol.kind == SymbolKind::Predicate {
        title += &format!(", with {}", count(definitions.len(), "clause"));
    }
    let mut paragraphs = vec![title];
    paragraphs.extend(
        definitions
            .iter()
            .take(LAWS_SHOWN)
            .find_map(|one| comment_on(program, one.statement))
            .as_deref()
            .map(markdown::text),
    );
    if let Some(latest) = &view.latest
        && let Some(description) = Description::of(&latest.analysis.theory, symbol)
    {
        paragraphs.extend(facts(latest, symbol.kind, &description));
    }
    Some(paragraphs.join("\n\n"))
}

fn facts(analysed: &Analysed, kind: SymbolKind, description: &Description) -> Vec<String> {
    let listed =
        |shown: Vec<String>, all: usize| format!("{}{}", shown.join(", "), if all > shown.len() { ", …" } else { "" });
    let mut paragraphs = Vec::new();
    if !description.domains.is_empty() {
        let shown =
            description.domains.iter().take(DOMAINS_SHOWN).map(|domain| markdown::text(&abridged(domain))).collect();
        paragraphs.push(format!("**Values:** {}", listed(shown, description.domains.len())));
    }
    let examples = description.examples.iter().map(|example| markdown::code(example)).collect();
    paragraphs.push(format!(
        "**{}:** {}",
        count(description.instances, "instance"),
        listed(examples, description.instances)
    ));
    let project = &analysed.project;
    let link = |&law: &StatementId| {
        let span = project.program.head_span(law);
        let uri = project.uri(span.file).as_str().replace('(', "%28").replace(')', "%29");
        let line = project.location(span).range.start.line + 1;
        format!("\n- {} [line {line}]({uri}#L{line})", markdown::code(&abridged(project.program.text(span))))
    };
    let mut laws = description.laws.iter().take(LAWS_SHOWN).map(link).join("");
    if description.laws.len() > LAWS_SHOWN {
        laws += &format!("\n- and {} more", grouped(description.laws.len() - LAWS_SHOWN));
    }
    paragraphs.push(match (kind, laws.is_empty()) {
        (SymbolKind::Fluent, true) => "No law changes it.".to_owned(),
        (SymbolKind::Fluent, false) => format!("**Changed by:**{laws}"),
        (_, true) => "No law speaks of it.".to_owned(),
        (_, false) => format!("**Laws:**{laws}"),
    });
    paragraphs
}

fn law(view: &View, statement: StatementId) -> Option<String> {
    let (project, symbols) = (view.project(), view.symbols());
    let is_law = |one: &Occurrence| {
        one.statement == statement && one.is_definition && symbols.all[one.symbol].kind == SymbolKind::Law
    };
    symbols.occurrences.iter().find(|one| is_law(one))?;
    if let Some(analysed) = view.analysed() {
        return translation(analysed, statement);
    }
    let earlier = view.latest.as_deref().and_then(|earlier| {
        let edit = TextEdit::between(&project.source().text, &earlier.project.source().text);
        let range = edit.carry(project.program.span(statement).range)?;
        let same = earlier.project.program.statement_at(earlier.project.file, range.start)?;
        translation(earlier, Some(same).filter(|&same| earlier.project.program.span(same).range == range)?)
    });
    Some(earlier.map_or_else(
        || "*The laws are being expanded…*".to_owned(),
        |text| format!("{text}\n\n*As of before the last edit.*"),
    ))
}

fn translation(analysed: &Analysed, statement: StatementId) -> Option<String> {
    let instances = analysed.analysis.instances.get(&statement)?;
    let mut text = format!("**{}**", count(instances.total, "instance"));
    if instances.dropped > 0 {
        text += &format!(", {} without effect", grouped(instances.dropped));
    }
    let selection = Selection { statement: Some(statement), instances: Some(INSTANCES_SHOWN) };
    match asp::encode(&analysed.project.program, &analysed.analysis.theory, Horizon::new(None, None), selection) {
        Ok(encoding) if encoding.text.is_empty() => {}
        Ok(encoding) => {
            let is_cut =
                instances.total - instances.dropped > INSTANCES_SHOWN || encoding.text.lines().count() > RULES_SHOWN;
            let rules = encoding.text.lines().take(RULES_SHOWN).chain(is_cut.then_some("% …")).join("\n");
            text += &format!(". In ASP:\n\n{}", markdown::block("asp", &rules));
        }
        Err(refusal) => text += &format!("\n\nThe theory has no ASP encoding: {}.", markdown::text(&refusal.reason)),
    }
    Some(text)
}
