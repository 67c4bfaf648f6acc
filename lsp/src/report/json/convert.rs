//! Puts a report into its JSON form.

use actlang_lang::source::Span;
use actlang_lang::{Program, diagnostic};
use actlang_planner::{self as planner, Found, Plans, Solution, Valuation, debug};
use serde::{Serialize, Serializer};
use serde_json::json;

use super::diagram::Graph;
use super::{
    Activity, Answer, Assignment, Body, Check, Diagnostic, Edit, EngineStatistics, Fix, Notation, Place, Plan,
    QueryAnswer, Remark, Validation,
};
use crate::display::Display;
use crate::report::{Outcome, Payload, Report, full_message, statistics};

impl Answer {
    /// `program` is what the report's spans refer to; absent if the files could not be read.
    pub fn new(report: &Report, program: Option<&Program>) -> Self {
        let converter = Converter { program, adds_displays: true };
        converter.answer(report, |plans| converter.plans(plans).collect(), |models| assignments(models).collect())
    }
}

impl Assignment {
    pub fn new(valuation: &Valuation) -> Self {
        Self(valuation.iter().map(|(name, value)| (name.clone(), json!(value))).collect())
    }
}

impl Place {
    pub fn new(span: Span, program: &Program) -> Self {
        Converter { program: Some(program), adds_displays: false }.place(Some(span))
    }
}

/// Serialises as [`Answer::new`] does, but converts one plan or model at a time, as there may be very many.
/// It is for the command line, which alone gives statistics.
pub fn streamed<'a>(report: &'a Report, program: Option<&'a Program>) -> impl Serialize {
    let converter = Converter { program, adds_displays: false };
    let answer =
        converter.answer(report, move |plans| Streamed(converter.plans(plans)), |models| Streamed(assignments(models)));
    Answer {
        statistics: report.statistics.as_ref().map(|engines| engines.iter().map(engine_statistics).collect()),
        ..answer
    }
}

struct Streamed<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Converter<'a> {
    pub program: Option<&'a Program>,
    pub adds_displays: bool,
}

impl<'a> Converter<'a> {
    fn answer<P, M>(
        self,
        report: &'a Report,
        list_plans: impl FnOnce(&'a Plans) -> P,
        list_models: impl FnOnce(&'a [Valuation]) -> M,
    ) -> Answer<P, M> {
        let body = match &report.payload {
            Payload::None | Payload::Proof(_) => Body::Nothing,
            Payload::Tests(tests) => Body::Tests { tests: tests.iter().map(|test| self.test(test)).collect() },
            Payload::Solution(solution) => self.found(&solution.found, list_plans, list_models),
            Payload::Translation(target, text) => Body::Translation { language: *target, text: text.clone() },
            Payload::Changed { files, .. } => Body::Formatting { changed: files.clone() },
            Payload::Text(text) => Body::Text { text: text.clone() },
        };
        let solution = report.solution();
        // A negative answer lists its reasons even if none were found.
        let lists_reasons = |solution: &&Solution| !solution.reasons.is_empty() || report.outcome.is_negative();
        let ranking = solution.and_then(|solution| solution.ranking);
        let plans = solution.and_then(|solution| match &solution.found {
            Found::Plans(plans) => Some(plans),
            Found::Validation(validation) => validation.trajectory.as_ref().filter(|_| validation.is_valid),
            _ => None,
        });
        Answer {
            outcome: report.outcome,
            message: report.message.clone(),
            engine: report.engine,
            body,
            reasons: solution.filter(lists_reasons).map(|solution| self.remarks(&solution.reasons)),
            notes: solution.map(|solution| self.remarks(&solution.notes)).filter(|notes| !notes.is_empty()),
            preferred: ranking.map(|ranking| ranking.is_preferred),
            bound: ranking.map(|ranking| ranking.bound),
            cost: plans.and_then(|plans| plans.cost),
            cheapest: plans
                .filter(|plans| plans.cost.is_some() && report.outcome == Outcome::Plan)
                .map(|plans| plans.is_cheapest),
            notation: self.program.filter(|program| program.language.has_s_expressions()).map(|_| Notation::Pddl),
            statistics: None,
            diagnostics: self.diagnostics(report),
        }
    }

    fn found<P, M>(
        self,
        found: &'a Found,
        list_plans: impl FnOnce(&'a Plans) -> P,
        list_models: impl FnOnce(&'a [Valuation]) -> M,
    ) -> Body<P, M> {
        match found {
            Found::Plans(plans) => Body::Plans {
                length: plans.length(),
                shortest: plans.shortest,
                open: plans.open.iter().map(|&fluent| plans.fluents[fluent].clone()).collect(),
                plans: list_plans(plans),
            },
            Found::Models(models) => Body::Models {
                models: list_models(&models.models),
                consequences: models.consequences.as_ref().map(Assignment::new),
                hidden: Some(models.hidden.clone()).filter(|hidden| self.adds_displays && !hidden.is_empty()),
            },
            Found::Queries(answers) => {
                Body::Queries { queries: answers.iter().map(|answer| self.query(answer)).collect() }
            }
            Found::Validation(validation) => Body::Validation(self.validation(validation)),
            Found::Situation(situation) => Body::Situation(self.situation(situation)),
            Found::Survey(survey) => Body::Survey { checks: survey.checks.iter().map(check).collect() },
            Found::Diagram(diagram) => Body::Graph(Graph::new(diagram)),
            Found::Unsolvable | Found::NoneWithinBound | Found::NoModels | Found::Cause | Found::RemainingGoals(_) => {
                Body::Nothing
            }
        }
    }

    fn query(self, answer: &planner::QueryAnswer) -> QueryAnswer {
        QueryAnswer {
            place: self.place(answer.span),
            query: answer.query.clone(),
            verdict: answer.verdict,
            counterexample: answer.counterexample.as_ref().and_then(|plans| self.first_plan(plans)),
            step: answer.failing_step,
            run: answer.run.clone(),
        }
    }

    fn validation(self, validation: &'a debug::Validation) -> Validation {
        Validation {
            valid: validation.is_valid,
            step: validation.step,
            always: validation.always,
            plans: validation.trajectory.iter().flat_map(|plans| self.plans(plans)).collect(),
            counterexample: validation.counterexample.as_ref().and_then(|plans| self.first_plan(plans)),
        }
    }

    pub(super) fn plans(self, plans: &'a Plans) -> impl Iterator<Item = Plan> + Clone {
        plans.plans.iter().map(move |plan| self.plan(plans, plan))
    }

    pub(super) fn first_plan(self, plans: &Plans) -> Option<Plan> {
        plans.plans.first().map(|plan| self.plan(plans, plan))
    }

    fn plan(self, plans: &Plans, plan: &planner::Plan) -> Plan {
        let places = |laws: &Vec<Span>| laws.iter().map(|&law| self.place(Some(law))).collect();
        let are_laws_traced = plan.laws.len() == plan.steps.len();
        Plan {
            steps: assignments(&plan.steps).collect(),
            states: plan.states.iter().map(|values| state(&plans.fluents, values)).collect(),
            laws: are_laws_traced.then(|| plan.laws.iter().map(places).collect()),
            display: self
                .adds_displays
                .then(|| Display::new(plans, plan, &self.program.map(Program::views).unwrap_or_default())),
        }
    }

    fn diagnostics(self, report: &Report) -> Vec<Diagnostic> {
        let findings = report.findings().iter().map(|finding| Diagnostic {
            witness: self.first_plan(&finding.witness),
            ..self.diagnostic(&finding.diagnostic)
        });
        report.diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic)).chain(findings).collect()
    }

    fn diagnostic(self, diagnostic: &diagnostic::Diagnostic) -> Diagnostic {
        let related = diagnostic.related.iter().map(|related| self.remark(Some(related.span), &related.message));
        Diagnostic {
            place: self.place(diagnostic.span),
            message: full_message(diagnostic),
            severity: diagnostic.severity,
            code: diagnostic.code,
            related: related.collect(),
            fixes: diagnostic.fixes.iter().map(|fix| self.fix(fix)).collect(),
            witness: None,
        }
    }

    fn fix(self, fix: &diagnostic::Fix) -> Fix {
        let edits = fix
            .edits
            .iter()
            .map(|edit| Edit { place: self.place(Some(edit.range.in_file(fix.file))), text: edit.text.clone() });
        Fix { title: fix.title.clone(), edits: edits.collect() }
    }

    pub(super) fn remarks(self, remarks: &[planner::Remark]) -> Vec<Remark> {
        remarks.iter().map(|remark| self.remark(remark.span, &remark.message)).collect()
    }

    fn remark(self, span: Option<Span>, message: &str) -> Remark {
        Remark { place: self.place(span), message: message.to_owned() }
    }

    pub(super) fn place(self, span: Option<Span>) -> Place {
        let Some((span, program)) = span.zip(self.program) else { return Place::default() };
        let source = &program.file(span.file).source;
        let (line, column) = source.line_and_column(span.range.start);
        let (end_line, end_column) = source.line_and_column(span.range.end);
        Place {
            file: Some(source.path.to_string_lossy().into_owned()),
            line: Some(line),
            column: Some(column),
            end_line: Some(end_line),
            end_column: Some(end_column),
        }
    }
}

fn check(check: &debug::Check) -> Check {
    Check { check: check.check, title: check.title.clone(), verdict: check.verdict }
}

fn assignments(valuations: &[Valuation]) -> impl Iterator<Item = Assignment> + Clone {
    valuations.iter().map(Assignment::new)
}

pub(super) fn state(fluents: &[String], values: &[Option<planner::Value>]) -> Assignment {
    let valued = fluents.iter().zip(values).filter(|(_, value)| value.is_some());
    Assignment(valued.map(|(fluent, value)| (fluent.clone(), json!(value))).collect())
}

fn engine_statistics(statistics: &statistics::EngineStatistics) -> EngineStatistics {
    let activity = |activity: &planner::Activity| Activity {
        name: activity.name.clone(),
        seconds: activity.seconds,
        counts: activity.counts.iter().map(|(what, count)| (what.clone(), json!(count))).collect(),
        limit: activity.limit.clone(),
    };
    EngineStatistics {
        engine: statistics.engine,
        seconds: statistics.seconds,
        activities: statistics.activities.iter().map(activity).collect(),
    }
}
