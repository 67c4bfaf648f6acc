//! A shortest plan among those that no other beats: find a candidate, look for a plan that beats
//! it, exclude all that this witness beats, and repeat.

use actlang_lang::theories::transitions::{Preferences, Theory, Trajectory};
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::ranking::{Ranking, Standing};
use super::{Answer, Length, Question, Solver};
use crate::base::{Failure, Found, RankingOutcome, Remark, Solution};

/// The search for plans that no other beats.
struct UnbeatenSearch<'a> {
    solver: Solver<'a>,
    theory: &'a Theory,
    ranking: Ranking,
    /// Of the plans that are ranked.
    lengths: Length,
    /// Plans that have beaten some candidate.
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
    // Plans of any length could get better without end, so there is always a bound.
    let bound = question.length.bound().unwrap_or(2 * shortest as u32);
    let lengths = match question.length {
        Length::Exactly(_) => question.length,
        Length::Shortest(_) => Length::Shortest(Some(bound)),
    };
    let ranking = Ranking::new(preferences);
    let mut search = UnbeatenSearch { solver, theory, ranking, lengths, witnesses: Vec::new() };
    let unbeaten = search.unbeaten_plans(&first, question.limit)?;
    let is_preferred = !unbeaten.is_empty();
    let is_longer = unbeaten.first().is_some_and(|plan| plan.actions.len() > shortest);
    let reasons = if is_longer { search.reasons_against(&first, &unbeaten) } else { Vec::new() };
    let (answer, message) = if is_preferred {
        (Answer::Plans(unbeaten), format!("no other among the plans of {lengths} is preferred to it"))
    } else {
        let message =
            format!("each of the plans of {lengths} is beaten by another, so this is just one of the shortest");
        (solver.plan(theory, question, &mut ())?, message)
    };
    let mut solution =
        Solution { reasons, ..super::solution(solver.program, theory, question.length, answer).saying(message) };
    if let Found::Plans(plans) = &mut solution.found {
        plans.shortest &= plans.length() == shortest;
    }
    solution.ranking = Some(RankingOutcome { is_preferred, bound });
    Ok(solution)
}

impl UnbeatenSearch<'_> {
    /// Up to `limit` unbeaten plans of the least length that one has. `first` is some shortest plan.
    fn unbeaten_plans(&mut self, first: &Trajectory, limit: usize) -> Result<Vec<Trajectory>, Failure> {
        let mut candidates = vec![first.clone()];
        let mut unbeaten = Vec::new();
        // The first candidate was asked for alone.
        let mut are_enough = limit == 1;
        loop {
            let old_witnesses = self.witnesses.len();
            for candidate in &candidates {
                let mut new_witnesses = self.witnesses[old_witnesses..].iter();
                if unbeaten.contains(candidate) || new_witnesses.any(|witness| self.beats(witness, candidate)) {
                    continue;
                }
                match self.find(Standing::Beats, std::slice::from_ref(candidate), 1)?.pop() {
                    Some(witness) if self.beats(&witness, candidate) => self.witnesses.push(witness),
                    Some(_) => return Err(Failure::Unsound("a plan does not beat the one that it should".into())),
                    None => unbeaten.push(candidate.clone()),
                }
            }
            if self.witnesses.len() == old_witnesses && are_enough {
                return Ok(candidates);
            }
            candidates = self.find(Standing::IsNotBeatenBy, &self.witnesses, limit)?;
            are_enough = true;
        }
    }

    fn beats(&self, plan: &Trajectory, candidate: &Trajectory) -> bool {
        self.ranking.dominance(self.theory, plan, candidate).is_some()
    }

    /// Plans with this standing to each of the `known` ones.
    fn find(&self, standing: Standing, known: &[Trajectory], limit: usize) -> Result<Vec<Trajectory>, Failure> {
        let derived = self.ranking.against(self.theory, standing, known);
        self.solver.derived_plans(self.theory, &derived, Question { length: self.lengths, limit })
    }

    /// The preferences by which one of the `unbeaten` plans, or else a witness, beats a `shorter` plan.
    fn reasons_against(&self, shorter: &Trajectory, unbeaten: &[Trajectory]) -> Vec<Remark> {
        let mut better = unbeaten.iter().chain(&self.witnesses);
        let Some(dominance) = better.find_map(|plan| self.ranking.dominance(self.theory, plan, shorter)) else {
            return Vec::new();
        };
        let plan = abridged(&shorter.actions.iter().map(|&action| self.theory.action_name(action)).join(", "));
        let message = format!("this preference rules out the shorter plan [{plan}]: {}", dominance.wording);
        let spans = dominance.sources.iter().unique().map(|&source| self.solver.program.head_span(source));
        spans.map(|span| Remark::at(span, &message)).collect()
    }
}
