//! A shortest plan among those that no other beats: find a candidate, look for a plan that beats
//! it, exclude all that this witness beats, and repeat.

use actlang_lang::theory::{Preferences, Theory, Trajectory};
use actlang_lang::wording::{abridged, count};
use itertools::Itertools;

use super::ranking::{Ranking, Standing};
use super::{Answer, Length, Question, Solver};
use crate::base::{Failure, Found, RankingOutcome, Remark, Solution};

struct Contest<'a> {
    solver: Solver<'a>,
    theory: &'a Theory,
    ranking: Ranking,
    /// The plans that are ranked.
    field: Length,
    witnesses: Vec<Trajectory>,
}

pub fn plan(
    solver: Solver,
    theory: &Theory,
    preferences: &Preferences,
    question: Question,
) -> Result<Solution, Failure> {
    let first = match solver.plan(theory, Question { limit: 1, ..question }, &mut ())? {
        Answer::Plans(mut plans) => plans.remove(0),
        none => return Ok(super::solution(solver.program, theory, question.length, none)),
    };
    let shortest = first.actions.len();
    let (field, bound, ranked) = match question.length {
        Length::Exactly(length) => (question.length, length, "exactly"),
        Length::Shortest(bound) => {
            (Length::Shortest(bound.or(Some(2 * shortest as u32))), bound.unwrap_or(2 * shortest as u32), "at most")
        }
    };
    let mut contest = Contest { solver, theory, ranking: Ranking::new(preferences), field, witnesses: Vec::new() };
    let winners = contest.winners(&first, question.limit)?;
    let ranked = format!("the plans of {ranked} {}", count(bound as usize, "step"));
    let (is_preferred, rivals) = (!winners.is_empty(), winners.iter().chain(&contest.witnesses));
    let victory = rivals
        .filter(|_| winners.first().is_some_and(|winner| winner.actions.len() > shortest))
        .find_map(|rival| contest.ranking.victory(theory, rival, &first));
    let reasons = victory.into_iter().flat_map(|(sources, how)| {
        let plan = abridged(&first.actions.iter().map(|&action| theory.action_name(action)).join(", "));
        let message = format!("this preference rules out the shorter plan [{plan}]: {how}");
        sources.iter().unique().map(move |&source| Remark::at(solver.program.head_span(source), &message))
    });
    let reasons = reasons.collect();
    let (answer, message) = match is_preferred {
        true => (Answer::Plans(winners), format!("no other among {ranked} is preferred to it")),
        false => (
            solver.plan(theory, question, &mut ())?,
            format!("each of {ranked} is beaten by another, so this is just one of the shortest"),
        ),
    };
    let mut solution =
        Solution { reasons, ..super::solution(solver.program, theory, question.length, answer).saying(message) };
    if let Found::Plans(plans) = &mut solution.found {
        plans.shortest &= plans.length() == shortest;
    }
    solution.ranking = Some(RankingOutcome { is_preferred, bound });
    Ok(solution)
}

impl Contest<'_> {
    /// Up to `limit` unbeaten plans of the least length that one has.
    fn winners(&mut self, first: &Trajectory, limit: usize) -> Result<Vec<Trajectory>, Failure> {
        let (mut candidates, mut unbeaten) = (vec![first.clone()], Vec::new());
        // The first candidate was asked for alone.
        let mut are_all = limit == 1;
        loop {
            let known = self.witnesses.len();
            for candidate in &candidates {
                if !unbeaten.contains(candidate)
                    && self.witnesses[known..]
                        .iter()
                        .all(|witness| self.ranking.victory(self.theory, witness, candidate).is_none())
                {
                    match self.find(Standing::Beats, std::slice::from_ref(candidate), 1)?.pop() {
                        Some(witness) if self.ranking.victory(self.theory, &witness, candidate).is_some() => {
                            self.witnesses.push(witness)
                        }
                        Some(_) => return Err(Failure::Unsound("a plan does not beat the one that it should".into())),
                        None => unbeaten.push(candidate.clone()),
                    }
                }
            }
            if self.witnesses.len() == known && are_all {
                return Ok(candidates);
            }
            (candidates, are_all) = (self.find(Standing::IsNotBeatenBy, &self.witnesses, limit)?, true);
        }
    }

    fn find(&self, standing: Standing, rivals: &[Trajectory], limit: usize) -> Result<Vec<Trajectory>, Failure> {
        let derived = self.ranking.against(self.theory, standing, rivals);
        self.solver.derived_plans(self.theory, &derived, Question { length: self.field, limit })
    }
}
