//! The models of a prioritized default theory, and what became of each default in them.

use actlang_lang::encoding::{Refusal, Scope, Selection, Target};
use actlang_lang::ide::Inquiry;
use actlang_lang::targets::asp::write_term;
use actlang_lang::theories::defaults::{Conditional, DefaultTheory, Literal};
use actlang_lang::wording::{and_more, grouped};
use actlang_lang::{Meaning, Program};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Backend;
use crate::base::{Engine, Failure, Found, Models, Observer, Remark, Solution, Task, Valuation, Value};
use crate::solvers::clingo::{Clingo, Symbol};

const INSTANCES_NOTED: usize = 4;

pub(crate) const BACKEND: &dyn Backend = &Prioritized;

struct Prioritized;

/// The shown atoms of an answer set, as clingo prints their arguments.
#[derive(Default)]
struct Model {
    holds: FxHashSet<String>,
    /// Defaults, each with the literal that it concluded.
    applied: FxHashSet<(String, String)>,
    /// For a default, one that is preferred to it and defeats it.
    defeated_by: FxHashMap<String, String>,
}

impl Backend for Prioritized {
    fn engines(&self, _: Task) -> Vec<Engine> {
        vec![Engine::Asp]
    }

    fn solve(&self, task: Task, engine: Engine, _: &mut dyn Observer) -> Result<Solution, Failure> {
        if task.request.inquiry != Inquiry::Models {
            return Err(Refusal::new("a default theory has no actions; use `actlang models`").into());
        } else if engine != Engine::Asp {
            return Err(Refusal::new("only the engine `asp` takes a default theory").into());
        }
        let theory = task.theory::<DefaultTheory>();
        let text = theory.encode(task.program, Target::Asp, &Scope::default(), Selection::default())?.text;
        let models = Clingo::grounded(&text, &["--project=project"])?.models(task.request.limit, Model::read)?;
        if models.is_empty() {
            return Ok(
                Solution::from(Found::NoModels).saying("there is no model: what the theory concludes is inconsistent")
            );
        }
        let are_all = models.len() < task.request.limit;
        let in_all = match are_all {
            true => models.iter().map(|model| model.holds.clone()).reduce(|shared, holds| &shared & &holds),
            false => Clingo::grounded(&text, &["--enum-mode=cautious"])?
                .models(usize::MAX, Model::read)?
                .pop()
                .map(|last| last.holds),
        };
        let literals =
            theory.conclusions().unique().map(|literal| (theory.asp_literal(literal), literal)).collect_vec();
        let named = |holds: &FxHashSet<String>| -> Valuation {
            let concluded = literals.iter().filter(|(text, _)| holds.contains(text));
            concluded.map(|(_, literal)| (theory.terms.compact(literal.atom), Value::Boolean(literal.value))).collect()
        };
        let found = Found::Models(Models {
            models: models.iter().map(|model| named(&model.holds)).collect(),
            consequences: in_all.as_ref().map(named),
            ..Models::default()
        });
        Ok(Solution { notes: notes(task.program, theory, &models, are_all), ..found.into() })
    }
}

impl Model {
    fn read(symbols: &[Symbol]) -> Result<Self, Failure> {
        let mut model = Self::default();
        for symbol in symbols {
            let mut arguments = symbol.arguments()?.into_iter().map(|argument| argument.to_string());
            let first = arguments.next().unwrap_or_default();
            let second = arguments.next().unwrap_or_default();
            match symbol.name()? {
                "holds" => _ = model.holds.insert(first),
                "applied" => _ = model.applied.insert((first, second)),
                _ => _ = model.defeated_by.insert(first, second),
            }
        }
        Ok(model)
    }
}

/// For each statement of defaults, what became of its first instances. `are_all` tells that there are no more models.
fn notes(program: &Program, theory: &DefaultTheory, models: &[Model], are_all: bool) -> Vec<Remark> {
    let total = if are_all { grouped(models.len()) } else { format!("the first {}", grouped(models.len())) };
    let names: FxHashMap<_, _> =
        theory.defaults.iter().map(|default| (write_term(&theory.terms, default.name), default.name)).collect();
    let fate = |default: &Conditional, model: &Model| {
        let name = write_term(&theory.terms, default.name);
        let holds = |literal| model.holds.contains(&theory.asp_literal(literal));
        if let Some(&missing) = default.body.iter().find(|&&literal| !holds(literal)) {
            return format!("lacks {}", written(theory, missing));
        }
        let complement = Literal { value: !default.head.value, ..default.head };
        match model.defeated_by.get(&name) {
            Some(winner) => format!("defeated by {}", theory.terms.compact(names[winner])),
            None if model.applied.contains(&(name, theory.asp_literal(default.head))) => "applied".to_owned(),
            None if holds(complement) => format!("defeated, as {} holds", written(theory, complement)),
            None => "defeated, as its contrary holds".to_owned(),
        }
    };
    let summary = |default: &Conditional| {
        let fates = models.iter().map(|model| fate(default, model)).sorted().dedup_with_count().collect_vec();
        match &fates[..] {
            [(_, only)] => only.clone(),
            _ => fates.iter().map(|(number, fate)| format!("{fate} in {} of {total}", grouped(*number))).join(", "),
        }
    };
    let note = |instances: &[Conditional]| {
        let named = instances
            .iter()
            .take(INSTANCES_NOTED)
            .map(|default| format!("{}: {}", theory.terms.compact(default.name), summary(default)));
        let more = and_more(instances.len(), INSTANCES_NOTED);
        Remark::at(program.span(instances[0].source), named.chain(more).join("; "))
    };
    theory.defaults.chunk_by(|default, next| default.source == next.source).map(note).collect()
}

fn written(theory: &DefaultTheory, literal: Literal) -> String {
    format!("{}{}", if literal.value { "" } else { "-" }, theory.terms.compact(literal.atom))
}
