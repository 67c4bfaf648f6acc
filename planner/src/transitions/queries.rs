//! `query Formula after [Actions]`.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::theory::{ActionId, Dialect, Query, Stated, Theory, Trajectory};
use itertools::Itertools;

use super::{Length, Question, Solver, named};
use crate::{Failure, Found, QueryAnswer, Solution, Verdict};

pub fn answer(solver: Solver, theory: &Theory) -> Result<Solution, Failure> {
    let invalid = |message: String| Failure::Invalid(Box::new(Diagnostic::unlocated(Code::InvalidOption, message)));
    let all = if let Dialect::Boolean(boolean) = &theory.dialect { &boolean.queries[..] } else { &[] };
    let statements = solver
        .program
        .statements()
        .filter(|(.., statement)| statement.head().and_then(|head| head.signature()) == Some(("query", 2)));
    let mut statements = statements.map(|(id, ..)| id).collect_vec();
    if solver.request.goal.is_some() {
        statements.drain(..statements.len().saturating_sub(1));
    } else if let Some(number) = &solver.request.query {
        let chosen = number.parse::<usize>().ok().and_then(|number| statements.get(number.checked_sub(1)?));
        statements = vec![
            *chosen
                .ok_or_else(|| invalid(format!("there is no query {number}; the files have {}", statements.len())))?,
        ];
    }
    let chosen = all.iter().filter(|query| statements.contains(&query.source)).collect_vec();
    if chosen.is_empty() {
        return Err(invalid("there is no query to answer; write one as `query Formula after [Actions].`".into()));
    }
    Ok(Found::Queries(chosen.into_iter().map(|query| answer_one(solver, theory, query)).try_collect()?).into())
}

fn answer_one(
    solver: Solver,
    theory: &Theory,
    Stated { what: query, source }: &Stated<Query>,
) -> Result<QueryAnswer, Failure> {
    let span = Some(solver.program.span(*source));
    let answer = |verdict, lines| QueryAnswer {
        query: query.text.clone(),
        span,
        verdict,
        lines,
        counterexample: None,
        extra: Default::default(),
    };
    let actions = query.actions.iter().map_while(|action| action.ok()).collect_vec();
    let reach = solver.follow(theory, &actions)?.map_or(0, |trajectory| trajectory.actions.len());
    if let Some(&stuck) = query.actions.get(reach) {
        let name = stuck.map_or_else(|term| theory.terms.compact(term), |action| theory.action_name(action));
        let mut answer = answer(Verdict::NotExecutable, vec![format!("Step {}, {name}, cannot be done.", reach + 1)]);
        answer.extra.insert("step".into(), (reach + 1).into());
        return Ok(answer);
    }
    let mut refuting = theory.without_goal().following(&actions);
    if let Dialect::Boolean(boolean) = &mut refuting.dialect {
        boolean.goals.push(Stated { what: query.formula.clone().negated(), source: *source });
    }
    let refutations = solver.derived_plans(
        theory,
        &refuting,
        Question { length: Length::Exactly(actions.len() as u32), limit: 1 },
    )?;
    Ok(match refutations.is_empty() {
        true => answer(Verdict::Yes, Vec::new()),
        false => QueryAnswer {
            counterexample: Some(named(solver.program, theory, &refutations)),
            ..answer(Verdict::No, vec!["It does not hold at the end of this trajectory:".into()])
        },
    })
}

impl Solver<'_> {
    /// A trajectory of as many of `actions` as can be done in turn; nothing if there is no initial state.
    pub(super) fn follow(self, theory: &Theory, actions: &[ActionId]) -> Result<Option<Trajectory>, Failure> {
        let following = theory.without_goal().following(actions);
        let find = |length: usize| {
            Ok::<_, Failure>(
                self.derived_plans(theory, &following, Question { length: Length::Exactly(length as u32), limit: 1 })?
                    .pop(),
            )
        };
        // A start of a trajectory is one too, so the longest is found by halving.
        let (mut longest, mut lengths, mut next) = (None, 0..actions.len() + 1, actions.len());
        while !lengths.is_empty() {
            match find(next)? {
                Some(trajectory) => (longest, lengths.start) = (Some(trajectory), next + 1),
                None => lengths.end = next,
            }
            next = lengths.start.midpoint(lengths.end);
        }
        Ok(longest)
    }
}
