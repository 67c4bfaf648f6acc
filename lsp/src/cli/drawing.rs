//! `graph --to` and `plan --view`.

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::Inquiry;
use actlang_lang::wording::grouped;
use actlang_planner::debug::{Debugging, DiagramExtent};
use actlang_planner::{Found, Request};

use super::arguments::{Graph, GraphFormat};
use super::run_job;
use crate::display::diagram::{LabelledDiagram, MOST_STATES_DRAWN};
use crate::display::sheets::Sheet;
use crate::job::Task;
use crate::report::{Payload, Report};

pub fn graph(Graph { input, to, max_states, query }: Graph) -> (Report, Option<Program>) {
    let most_states = max_states as usize;
    if matches!(to, Some(GraphFormat::Svg)) && most_states > MOST_STATES_DRAWN {
        let message = format!("`--to svg` draws at most {} states", grouped(MOST_STATES_DRAWN));
        let error = Diagnostic::unlocated(Code::InvalidOption, message).help("lower `--max-states`, or use `--to dot`");
        return (Report::invalid(error), None);
    }
    let request = Request { query: query.label, ..input.limits().request(Inquiry::Plan) };
    let extent = DiagramExtent { most_states, ..DiagramExtent::default() };
    let (mut report, program) = run_job(input, Task::Debug(Debugging::Diagram(extent), request));
    if let (Some(format), Some(diagram)) = (to, report.diagram().filter(|diagram| !diagram.states.is_empty())) {
        let labelled = LabelledDiagram::new(diagram);
        if !diagram.is_complete {
            eprintln!("note: the diagram is cut short; `--max-states` says where");
        }
        report.payload = Payload::Text(match format {
            GraphFormat::Dot => labelled.dot(),
            GraphFormat::Svg => labelled.drawing(&program.as_ref().map(Program::views).unwrap_or_default()).svg(),
        });
    }
    (report, program)
}

/// The states of the first plan, to follow the plan itself.
pub fn states(report: &Report, program: &Program) -> Vec<String> {
    match report.solution().map(|solution| &solution.found) {
        Some(Found::Plans(plans)) => Sheet::new(plans, &plans.plans[0], &program.views()).lines(),
        _ => Vec::new(),
    }
}
