//! `query Formula after [Actions]`.

use actlang_lang::theories::transitions::{ActionId, Dialect, Query, Stated, Theory, Trajectory};
use itertools::Itertools;

use super::{Solver, named};
use crate::base::question::longest;
use crate::base::{Failure, Found, Length, QueryAnswer, Question, Solution, Verdict};

pub fn answer(solver: Solver, theory: &Theory) -> Result<Solution, Failure> {
    let all = if let Dialect::Boolean(boolean) = &theory.dialect { &boolean.queries[..] } else { &[] };
    let statements = solver
        .program
        .statements()
        .filter(|(.., statement)| statement.head().and_then(|head| head.signature()) == Some(("query", 2)));
    let is_asked = |file| solver.request.goal.is_none() || solver.program.is_goal_option(file);
    let mut statements = statements.filter(|&(_, file, _)| is_asked(file)).map(|(id, ..)| id).collect_vec();
    if solver.request.goal.is_none() && !statements.is_empty() {
        statements = solver.request.chosen(statements)?;
    }
    let chosen = all.iter().filter(|query| statements.contains(&query.source)).collect_vec();
    if chosen.is_empty() {
        return Err(Failure::invalid_option(match solver.request.goal {
            Some(_) => "`--goal` is no query; write it as `Formula after [Actions]`",
            None => "there is no query to answer; write one as `query Formula after [Actions].`",
        }));
    }
    Ok(Found::Queries(chosen.into_iter().map(|query| answer_one(solver, theory, query)).try_collect()?).into())
}

fn answer_one(
    solver: Solver,
    theory: &Theory,
    Stated { what: query, source }: &Stated<Query>,
) -> Result<QueryAnswer, Failure> {
    let span = Some(solver.program.span(*source));
    let answer = |verdict, lines| QueryAnswer { lines, ..QueryAnswer::new(query.text.clone(), span, verdict) };
    let actions = query.actions.iter().map_while(|action| action.ok()).collect_vec();
    let reach = solver.follow(theory, &actions)?.map_or(0, |trajectory| trajectory.actions.len());
    if let Some(&stuck) = query.actions.get(reach) {
        let name = stuck.map_or_else(|term| theory.terms.compact(term), |action| theory.action_name(action));
        let mut answer = answer(Verdict::NotExecutable, vec![format!("Step {}, {name}, cannot be done.", reach + 1)]);
        answer.failing_step = Some(reach + 1);
        return Ok(answer);
    }
    let mut refuting = theory.without_goal().following(&actions);
    if let Dialect::Boolean(boolean) = &mut refuting.dialect {
        boolean.goals.push(Stated { what: query.formula.clone().negated(), source: *source });
    }
    let Some(refutation) = solver.derived_plan_of_length(theory, &refuting, actions.len())? else {
        return Ok(answer(Verdict::Yes, Vec::new()));
    };
    let line = match actions.len() {
        0 => "It does not hold initially.",
        _ => "It does not hold at the end of this trajectory:",
    };
    let counterexample = Some(named(solver.program, theory, &[refutation]));
    Ok(QueryAnswer { counterexample, ..answer(Verdict::No, vec![line.into()]) })
}

impl Solver<'_> {
    /// A trajectory of as many of `actions` as can be done in turn; nothing if there is no initial state.
    pub(super) fn follow(self, theory: &Theory, actions: &[ActionId]) -> Result<Option<Trajectory>, Failure> {
        let following = theory.without_goal().following(actions);
        longest(0..actions.len() + 1, |length| self.derived_plan_of_length(theory, &following, length))
    }

    fn derived_plan_of_length(
        self,
        theory: &Theory,
        derived: &Theory,
        length: usize,
    ) -> Result<Option<Trajectory>, Failure> {
        let question = Question { length: Length::Exactly(length as u32), limit: 1 };
        Ok(self.derived_plans(theory, derived, question)?.pop())
    }
}
