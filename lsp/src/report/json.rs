//! The JSON form of a report. Other programs rely on its names.

use actlang_lang::Program;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::Span;
use actlang_planner::debug::{Choice, Finding};
use actlang_planner::{Found, Plan, Plans, QueryAnswer, Remark, Solution, Valuation};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use super::{Payload, Report, full_message, step_text};

pub struct Json<'a> {
    pub report: &'a Report,
    /// What the report's spans refer to; absent if the files could not be read.
    pub program: Option<&'a Program>,
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let report = self.report;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("outcome", &report.outcome)?;
        report.message.iter().try_for_each(|message| map.serialize_entry("message", message))?;
        report.engine.iter().try_for_each(|engine| map.serialize_entry("engine", engine))?;
        match &report.payload {
            Payload::None => {}
            Payload::Solution(solution) => self.solution(&mut map, solution)?,
            Payload::Translation(target, text) => {
                map.serialize_entry("language", target)?;
                map.serialize_entry("text", text)?;
            }
            Payload::Changed { files, .. } => map.serialize_entry("changed", files)?,
            Payload::Text(text) => map.serialize_entry("text", text)?,
        }
        let finding = |finding: &Finding| {
            let mut object = self.diagnostic(&finding.diagnostic);
            object["witness"] = self.plan(&finding.witness, &finding.witness.plans[0]);
            object
        };
        let diagnostics = || report.diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic));
        map.serialize_entry("diagnostics", &Lazy(|| diagnostics().chain(report.findings().iter().map(finding))))?;
        map.end()
    }
}

/// A list whose items exist one at a time, as there may be very many plans.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: Iterator<Item = Value>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl Json<'_> {
    fn solution<M: SerializeMap>(&self, map: &mut M, solution: &Solution) -> Result<(), M::Error> {
        let remark = |remark: &Remark| self.placed(remark.span, "message", &remark.message);
        match &solution.found {
            Found::Plans(plans) => {
                map.serialize_entry("length", &plans.length())?;
                map.serialize_entry("shortest", &plans.shortest)?;
                map.serialize_entry(
                    "open",
                    &plans.open.iter().map(|&fluent| &plans.fluents[fluent]).collect::<Vec<_>>(),
                )?;
                map.serialize_entry("plans", &Lazy(|| self.plans(plans)))?;
            }
            Found::Models(models) => {
                map.serialize_entry("models", &Lazy(|| models.models.iter().map(object)))?;
                models.consequences.iter().try_for_each(|all| map.serialize_entry("consequences", &object(all)))?;
            }
            Found::Queries(answers) => {
                map.serialize_entry("queries", &Lazy(|| answers.iter().map(|answer| self.query(answer))))?
            }
            Found::Validation(validation) => {
                map.serialize_entry("valid", &validation.is_valid)?;
                validation.step.iter().try_for_each(|step| map.serialize_entry("step", step))?;
                validation.always.iter().try_for_each(|always| map.serialize_entry("always", always))?;
                map.serialize_entry(
                    "plans",
                    &Lazy(|| validation.trajectory.iter().flat_map(|plans| self.plans(plans))),
                )?;
                let mut failing = validation.counterexample.iter().flat_map(|plans| self.plans(plans));
                failing.try_for_each(|plan| map.serialize_entry("counterexample", &plan))?;
            }
            Found::Situation(situation) => {
                let choice = |Choice { step, is_executable, obstacles }: &Choice| {
                    let (action, reasons) =
                        (step_text(&Plans::default(), step), Value::from_iter(obstacles.iter().map(remark)));
                    json!({"action": action, "step": object(step), "executable": is_executable, "reasons": reasons})
                };
                map.serialize_entry("plans", &Lazy(|| self.plans(&situation.trajectories)))?;
                map.serialize_entry("goal", &situation.is_goal)?;
                map.serialize_entry("allListed", &situation.are_all_listed)?;
                map.serialize_entry("actions", &Lazy(|| situation.choices.iter().map(choice)))?;
            }
            Found::Survey(survey) => map.serialize_entry("checks", &survey.checks)?,
            Found::Unsolvable | Found::NoneWithinBound | Found::NoModels | Found::Cause => {}
        }
        for (key, remarks) in [("reasons", &solution.reasons), ("notes", &solution.notes)] {
            if !remarks.is_empty() || (key == "reasons" && self.report.outcome.exit_status() == 1) {
                map.serialize_entry(key, &Lazy(|| remarks.iter().map(remark)))?;
            }
        }
        solution.extra.iter().try_for_each(|(key, value)| map.serialize_entry(key, value))
    }

    fn query(&self, answer: &QueryAnswer) -> Value {
        let mut object = self.placed(answer.span, "query", &answer.query);
        object["verdict"] = json!(answer.verdict);
        if let Some(plans) = &answer.counterexample {
            object["counterexample"] = self.plan(plans, &plans.plans[0]);
        }
        answer.extra.iter().for_each(|(key, value)| object[key] = value.clone());
        object
    }

    fn plans(&self, plans: &Plans) -> impl Iterator<Item = Value> {
        plans.plans.iter().map(|plan| self.plan(plans, plan))
    }

    fn plan(&self, plans: &Plans, plan: &Plan) -> Value {
        let state = |state: &Vec<Option<_>>| {
            plans
                .fluents
                .iter()
                .zip(state)
                .filter(|(_, value)| value.is_some())
                .map(|(name, value)| (name.clone(), json!(value)))
                .collect::<Map<_, _>>()
        };
        let laws = |laws: &Vec<Span>| laws.iter().map(|&law| self.place(Some(law))).collect::<Vec<_>>();
        let mut object = Map::new();
        object.insert("steps".into(), plan.steps.iter().map(self::object).collect());
        object.insert("states".into(), plan.states.iter().map(state).collect());
        if plan.laws.len() == plan.steps.len() {
            object.insert("laws".into(), plan.laws.iter().map(laws).collect());
        }
        object.into()
    }

    fn place(&self, span: Option<Span>) -> Value {
        let Some((span, program)) = span.zip(self.program) else {
            return json!({"file": null, "line": null, "column": null});
        };
        let file = &program.file(span.file).source;
        let ((line, column), (end_line, end_column)) =
            (file.line_and_column(span.range.start), file.line_and_column(span.range.end));
        json!({"file": file.path.to_string_lossy(), "line": line, "column": column, "endLine": end_line, "endColumn": end_column})
    }

    fn placed(&self, span: Option<Span>, key: &str, text: &str) -> Value {
        let mut object = self.place(span);
        object[key] = text.into();
        object
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let mut object = self.placed(diagnostic.span, "message", &full_message(diagnostic));
        object["severity"] = json!(diagnostic.severity);
        object["code"] = json!(diagnostic.code);
        object["related"] = diagnostic
            .related
            .iter()
            .map(|related| self.placed(Some(related.span), "message", &related.message))
            .collect();
        object["fixes"] = Value::from_iter(diagnostic.fixes.iter().map(|fix| {
            let edits =
                fix.edits.iter().map(|edit| self.placed(Some(edit.range.in_file(fix.file)), "text", &edit.text));
            json!({"title": fix.title, "edits": Value::from_iter(edits)})
        }));
        object
    }
}

fn object(valuation: &Valuation) -> Value {
    valuation.iter().map(|(name, value)| (name.clone(), json!(value))).collect::<Map<_, _>>().into()
}
