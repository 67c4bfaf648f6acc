//! Which lengths the loop asks for, and what it concludes.

use super::{BoundedSolver, Lengths, SideProof, first_plans};
use crate::base::{Answer, Failure, Observer, Progress};

const ANY_LENGTH: Lengths = Lengths { shortest: 0, longest: None };

/// A plan is its length.
#[derive(Default)]
struct ScriptedSolver {
    lengths_with_plans: Vec<u32>,
    contradictory_from: Option<u32>,
    side_bound: u32,
    proved_unsolvable_at: Option<u32>,
    extended: Vec<u32>,
    asked: Vec<u32>,
}

impl BoundedSolver for ScriptedSolver {
    type Plan = u32;

    fn side_proof(&mut self, length: u32) -> Result<SideProof<u32>, Failure> {
        let is_proved = self.proved_unsolvable_at == Some(length);
        Ok(if is_proved { SideProof::Answer(Answer::Unsolvable) } else { SideProof::LowerBound(self.side_bound) })
    }

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.extended.push(length);
        Ok(self.contradictory_from.is_none_or(|first| length < first))
    }

    fn plans(&mut self, length: u32) -> Result<Vec<u32>, Failure> {
        self.asked.push(length);
        Ok(self.lengths_with_plans.iter().copied().filter(|&plan| plan == length).collect())
    }
}

#[derive(Default)]
struct OtherEngine {
    proved: u32,
    heard: Vec<u32>,
}

impl Observer for OtherEngine {
    fn progress(&mut self, progress: Progress) {
        self.heard.push(progress.lower_bound);
    }

    fn lower_bound(&self) -> u32 {
        self.proved
    }
}

#[test]
fn lengths_that_another_engine_ruled_out_are_grounded_but_not_solved() {
    let mut solver = ScriptedSolver { lengths_with_plans: vec![3, 4], ..Default::default() };
    let mut other = OtherEngine { proved: 2, ..Default::default() };
    assert_eq!(first_plans(&mut solver, ANY_LENGTH, &mut other).unwrap(), Answer::Plans(vec![3]));
    assert_eq!(solver.extended, [0, 1, 2, 3]);
    assert_eq!(solver.asked, [2, 3]);
    assert_eq!(other.heard, [0, 1, 2, 3]);
}

#[test]
fn a_range_with_a_lower_end_proves_nothing_about_shorter_plans() {
    let solver = || ScriptedSolver { lengths_with_plans: vec![1], contradictory_from: Some(4), ..Default::default() };
    let mut other = OtherEngine::default();
    assert_eq!(first_plans(&mut solver(), ANY_LENGTH.at_least(2), &mut other).unwrap(), Answer::NoneWithinBound);
    assert!(other.heard.is_empty());
}

#[test]
fn a_contradiction_or_a_side_proof_ends_an_endless_range() {
    let mut contradictory = ScriptedSolver { contradictory_from: Some(2), ..Default::default() };
    assert_eq!(first_plans(&mut contradictory, ANY_LENGTH, &mut ()).unwrap(), Answer::Unsolvable);
    let mut proved = ScriptedSolver { proved_unsolvable_at: Some(2), ..Default::default() };
    assert_eq!(first_plans(&mut proved, ANY_LENGTH, &mut ()).unwrap(), Answer::Unsolvable);
    assert_eq!(proved.asked, [0, 1]);
}

#[test]
fn a_lower_bound_from_a_side_proof_leaps_but_not_out_of_the_range() {
    let solver = || ScriptedSolver { lengths_with_plans: vec![6], side_bound: 5, ..Default::default() };
    let mut unbounded = solver();
    assert_eq!(first_plans(&mut unbounded, ANY_LENGTH, &mut ()).unwrap(), Answer::Plans(vec![6]));
    assert_eq!(unbounded.asked, [5, 6]);
    let mut bounded = solver();
    let lengths = Lengths { shortest: 0, longest: Some(4) };
    assert_eq!(first_plans(&mut bounded, lengths, &mut ()).unwrap(), Answer::NoneWithinBound);
    assert!(bounded.asked.is_empty());
}
