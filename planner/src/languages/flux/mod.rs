//! Runs the queries of a FLUX program.

mod answer;
mod lines;

use actlang_lang::Budget;
use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::languages::flux::Query;

use super::Backend;
use crate::base::{Engine, Failure, Found, Observer, Solution, Task};

pub(crate) const BACKEND: &dyn Backend = &Flux;

struct Flux;

impl Backend for Flux {
    fn engines(&self, _: Task) -> Vec<Engine> {
        vec![Engine::Search]
    }

    fn solve(&self, task: Task, engine: Engine, _: &mut dyn Observer) -> Result<Solution, Failure> {
        if task.request.inquiry != Inquiry::Query {
            return Err(
                Refusal::new("a FLUX program is run with `actlang query`; to plan, call `plan/3` in a query").into()
            );
        }
        if engine != Engine::Search {
            return Err(Refusal::new("only the engine `search` runs a FLUX program").into());
        }
        let queries = queries(task)?;
        // An agent may run for as long as the limit on time lets it.
        let budget = Budget::of_steps(u64::MAX);
        let runs = Query::run_all(&queries, task.program, &budget);
        let answers = queries.iter().zip(runs).map(|(query, run)| answer::of(task.program, query, &run));
        Ok(Found::Queries(answers.collect::<Result<_, _>>()?).into())
    }
}

fn queries(task: Task) -> Result<Vec<Query>, Failure> {
    if let Some(goal) = &task.request.goal {
        return Ok(vec![Query::parse_for(task.program, goal).map_err(Failure::Invalid)?]);
    }
    let all: Vec<_> = Query::all(task.program).collect();
    if all.is_empty() {
        return Err(Failure::invalid_option(
            "the files have no query; write `?- Goal.`, or give one as in `--goal main`",
        ));
    }
    task.request.chosen(all)
}
