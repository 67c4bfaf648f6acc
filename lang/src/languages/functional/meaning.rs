//! What the editors and `translate` see of a theory.

use std::cell::Cell;
use std::collections::BTreeSet;

use itertools::Itertools;

use super::checks::no_initial_value;
use crate::base::diagnostic::Fix;
use crate::base::source::StatementId;
use crate::base::wording::{abridged, count, some_of};
use crate::ide::fitting_views::MOST_MEMBERS;
use crate::ide::{FluentShape, Meaning, Paragraph, Symbol, SymbolKind};
use crate::syntax::Program;
use crate::targets::asp::Horizon;
use crate::targets::asp::functional::{Mode, Timeline, Translation};
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::theories::functional::Set;
use crate::theories::functional::evaluate::Evaluator;
use crate::theories::functional::{Kind, Theory, Value};

const MEMBERS_SHOWN: usize = 20;
const LINES_SHOWN: usize = 30;

impl Meaning for Theory {
    fn shape(&self, fluent: &Symbol) -> Option<FluentShape> {
        let function = self.functions.iter().find(|function| function.name == fluent.name)?;
        let steps = Cell::new(100 * MOST_MEMBERS as u64);
        let members = |set: &Set| {
            let members = Evaluator::rigid(self, &steps).members(set).ok()?;
            Some(members.iter().take(MOST_MEMBERS).map(ToString::to_string).collect())
        };
        let values = if let Set::Boolean = function.range { None } else { Some(members(&function.range)?) };
        Some(FluentShape { arguments: function.domain.iter().map(members).collect::<Option<_>>()?, values })
    }

    fn size(&self) -> usize {
        self.sorts.len() + self.functions.len() + self.rules.len()
    }

    fn encode(&self, program: &Program, _: Target, scope: &Scope, selection: Selection) -> Result<Encoding, Refusal> {
        if !self.is_well_formed {
            return Err(Refusal::new("a program that is not well-formed has no translation"));
        }
        let (mode, timeline) = match Horizon::of(scope) {
            Horizon::Exactly(length) => (Mode::Whole, Timeline::Exactly(length)),
            Horizon::AtMost(length) => (Mode::Whole, Timeline::AtMost(length)),
            Horizon::Incremental => {
                (if self.has_time() { Mode::Incremental } else { Mode::Whole }, Timeline::Exactly(0))
            }
        };
        if let Some(rule) = self.backward_rule().filter(|_| mode == Mode::Incremental) {
            let reason = "by this rule a later state decides an earlier one, so steps cannot be added one by one";
            return Err(Refusal::at(rule.statement, reason));
        }
        let translation = Translation::new(self, mode);
        Ok(match selection.statement {
            Some(statement) => Encoding { text: translation.of_statement(statement), mappings: Vec::new() },
            None => translation.encoding(program, timeline),
        })
    }

    fn explain(&self, program: &Program, statement: StatementId, offset: usize) -> Vec<Paragraph> {
        if !self.is_well_formed {
            return Vec::new();
        }
        let translation = Translation::new(self, Mode::Whole);
        let file = program.span(statement).file;
        let mut paragraphs = Vec::new();
        let around =
            translation.flattened.iter().filter(|term| term.span.file == file && term.span.range.touches(offset));
        if let Some(term) = around.min_by_key(|term| term.span.range.end - term.span.range.start) {
            let written = abridged(program.text(term.span));
            paragraphs.push(Paragraph::Text(format!("`{written}` becomes `{}`, with:", term.value)));
            paragraphs.push(Paragraph::Code { language: "asp", text: term.literals.join(", ") });
        }
        let rules = translation.of_statement(statement);
        if !rules.is_empty() {
            let is_definition = self.functions.iter().any(|function| function.statement == statement);
            let text = rules.lines().take(LINES_SHOWN).chain(rules.lines().nth(LINES_SHOWN).map(|_| "% …")).join("\n");
            paragraphs.push(Paragraph::Text(if is_definition { "Its axioms in ASP:" } else { "As ASP:" }.into()));
            paragraphs.push(Paragraph::Code { language: "asp", text });
        }
        paragraphs
    }

    fn offers(&self, program: &Program, statement: StatementId) -> Vec<Fix> {
        Vec::from_iter(no_initial_value::make_the_rest_false(program, self, statement))
    }

    fn describe(&self, program: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let text = match symbol.kind {
            SymbolKind::Function | SymbolKind::Fluent | SymbolKind::Action => {
                return self.describe_function(program, &symbol.name).unwrap_or_default();
            }
            SymbolKind::Sort => {
                self.sorts.iter().find(|sort| sort.name == symbol.name).map(|sort| match &sort.members {
                    Some(members) => format!("It has {}: `{}`", count(members.len(), "member"), listed(members)),
                    None if sort.is_infinite => "It has every integer.".to_owned(),
                    None => {
                        "Its members are left to the solver: functions decide them, or they are very many.".to_owned()
                    }
                })
            }
            SymbolKind::Macro => self
                .constants
                .iter()
                .find(|(name, _)| *name == symbol.name)
                .map(|(_, value)| format!("Its value is `{value}`.")),
            SymbolKind::Object => {
                let value = Value::Name(symbol.name.clone());
                let sorts =
                    self.sorts.iter().filter(|sort| sort.members.as_ref().is_some_and(|all| all.contains(&value)));
                let names = sorts.map(|sort| sort.name.to_string()).collect_vec();
                (!names.is_empty()).then(|| format!("A member of {}.", some_of(names.into_iter())))
            }
            _ => None,
        };
        Vec::from_iter(text.map(Paragraph::Text))
    }
}

impl Theory {
    fn describe_function(&self, program: &Program, name: &str) -> Option<Vec<Paragraph>> {
        let id = self.function_ids().find(|&id| *self.function(id).name == *name)?;
        let function = self.function(id);
        let otherwise = match (function.kind, function.default.is_some()) {
            (Kind::Static, true) => "It is static. Where no rule gives it a value, it has its default.",
            (Kind::Static, false) => "It is static. Where no rule gives it a value, it is unknown.",
            (Kind::Fluent, true) => "It keeps its value until a rule gives another. Its default holds only initially.",
            (Kind::Fluent, false) => "It keeps its value until a rule gives another.",
            (Kind::Event, true) => "It is an event: in a state where no rule gives it a value, it has its default.",
            (Kind::Event, false) => "It is an event: in a state where no rule gives it a value, it is unknown.",
            (Kind::Action, true) => "At each step it takes any one value, or else its default.",
            (Kind::Action, false) => "At each step it takes any one value, or none.",
        };
        let definition = abridged(program.text(program.span(function.statement)));
        let mut paragraphs =
            vec![Paragraph::Code { language: "actlang", text: definition }, Paragraph::Text(otherwise.into())];
        let rules = self.rules.iter().filter(|rule| rule.head.reference().is_some_and(|head| head.function == id));
        let statements = rules.map(|rule| rule.statement).dedup().collect_vec();
        paragraphs.extend((!statements.is_empty()).then_some(Paragraph::Statements("Its rules", statements)));
        Some(paragraphs)
    }
}

/// As in `{1..8, empty}`.
pub fn listed(members: &BTreeSet<Value>) -> String {
    let runs = members.iter().map(|value| (value, value)).coalesce(|run, following| match (run.1, following.0) {
        (Value::Integer(last), Value::Integer(next)) if last + 1 == *next => Ok((run.0, following.1)),
        _ => Err((run, following)),
    });
    let mut items =
        runs.map(|(first, last)| if first == last { first.to_string() } else { format!("{first}..{last}") });
    let shown = items.by_ref().take(MEMBERS_SHOWN).join(", ");
    format!("{{{shown}{}}}", if items.next().is_some() { ", …" } else { "" })
}
