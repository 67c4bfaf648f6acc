//! Finds the facts that `:init` may have forgotten: those with which there would be a plan.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use actlang_lang::Budget;
use actlang_lang::theories::operators::{Fact, GroundAtom, GroundLiteral, GroundTask, Role};
use actlang_lang::wording::count;
use itertools::Itertools;

use super::Debugger;
use crate::base::Remark;
use crate::search::{AStar, Effort, Graph, Outcome, TieBreaking};
use crate::spaces::operators::{OperatorSpace, Transitions};

const MOST_FOR_A_CONDITION: usize = 50;
const MOST_TRIED: usize = 300;
const MOST_NAMED: usize = 3;
const EFFORT_FOR_EACH: usize = 100_000;
/// Any plan will do, so the search is greedy.
const WEIGHT: u64 = 5;
/// The part of the time for reasons that goes to this.
const SHARE: f64 = 0.3;

impl Debugger<'_> {
    /// It tries what is needed to give a literal that the goal lacks, or one of the `lost` ones.
    pub fn forgotten_facts(&self, lost: &[GroundLiteral]) -> Vec<Remark> {
        let lifted = self.lifted;
        let Some((_, init)) = lifted.init else { return Vec::new() };
        let deadline = Instant::now() + Duration::from_secs_f64(self.task.request.explanation_seconds * SHARE);
        let wanted = lost.iter().chain(&self.lacking);
        let needs = wanted.flat_map(|literal| lifted.unstated_needs(literal, MOST_FOR_A_CONDITION));
        let (fixed, changing): (Vec<_>, Vec<_>) = needs
            .unique()
            .filter(|atom| self.is_plausible(atom))
            .partition(|atom| lifted.predicates[atom.predicate].role == Role::Static);
        // A fact that actions change often helps only by putting a thing in two places.
        let mended = [fixed, changing].into_iter().find_map(|atoms| {
            let tried = atoms.into_iter().take(MOST_TRIED).take_while(|_| Instant::now() < deadline);
            let mended =
                tried.filter_map(|atom| Some((self.steps_with(&atom, Fact { span: init, value: 0 }, deadline)?, atom)));
            Some(mended.collect_vec()).filter(|mended| !mended.is_empty())
        });
        // A fact that saves many steps is a short cut, not what was meant.
        let likeliest = mended.into_iter().flatten().sorted_by_key(|&(steps, _)| Reverse(steps)).take(MOST_NAMED);
        let remark = |(steps, atom)| {
            let plan = count(steps, "step");
            Remark::at(
                init,
                format!(
                    "a possible cause: `:init` lacks `{}`, with which there is a plan of {plan}",
                    lifted.atom_text(&atom)
                ),
            )
        };
        likeliest.map(remark).collect()
    }

    /// Not a goal, nor like `(road a a)`, nor like `(holding a)` where nothing is held at first.
    fn is_plausible(&self, atom: &GroundAtom) -> bool {
        let is_goal = |&(goal, _): &(_, usize)| {
            self.ground.literal(goal).is_some_and(|(wanted, _)| self.ground.atoms[wanted] == *atom)
        };
        let predicate = &self.lifted.predicates[atom.predicate];
        let is_of_its_kind = predicate.role == Role::Static || predicate.arity == 0 || !predicate.facts.is_empty();
        is_of_its_kind && atom.arguments.iter().all_unique() && !self.ground.goals.iter().any(is_goal)
    }

    /// The steps of some plan for the problem with one more fact, if one is found soon.
    fn steps_with(&self, atom: &GroundAtom, fact: Fact, deadline: Instant) -> Option<usize> {
        let mut lifted = self.lifted.clone();
        lifted.predicates[atom.predicate].facts.insert(atom.arguments.clone(), fact);
        let ground = GroundTask::new(&lifted, &Budget::of_steps(self.task.request.evaluation_steps)).ok()?;
        let goals = ground.goals.iter().map(|&(goal, _)| goal).collect_vec();
        if goals.iter().any(|&goal| ground.is_never(&lifted, goal)) {
            return None;
        }
        let transitions = Transitions::new(&lifted, &ground);
        let mut graph = Graph::new(OperatorSpace::new(&transitions, transitions.initial.clone(), goals, false)).ok()?;
        let mut search = AStar::weighted(&mut graph, WEIGHT, None, TieBreaking::FirstInFirstOut).ok()?;
        match search.run(&mut graph, Effort { units: EFFORT_FOR_EACH, deadline: Some(deadline) }, &mut ()).ok()? {
            Outcome::Found(path) => Some(path.steps.len()),
            _ => None,
        }
    }
}
