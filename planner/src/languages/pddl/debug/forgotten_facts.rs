//! Finds the facts that `:init` may have forgotten: those with which there would be a plan.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use actlang_lang::theories::operators::{Expectation, Fact, Givers, GroundAtom, GroundTask, LiftedTask, Role};
use actlang_lang::wording::count;
use itertools::Itertools;

use super::suspects::{ground_hopefully, space_of};
use crate::base::{Remark, Request};
use crate::search::{Graph, some_path};
use crate::spaces::operators::Transitions;

const MOST_TRIED: usize = 300;
const MOST_NAMED: usize = 3;
/// The part of the time for reasons that goes to this.
const SHARE: f64 = 0.3;

/// A fact with which the problem has a plan.
pub struct ForgottenFact {
    atom: GroundAtom,
    pub expectation: Expectation,
    steps: usize,
    /// The steps of that plan, by the literals that each is the first to give.
    pub givers: Givers,
}

/// The likeliest come first, and all are expected alike.
pub fn forgotten_facts(lifted: &LiftedTask, ground: &GroundTask, request: &Request) -> Vec<ForgottenFact> {
    let seconds = request.explanation_seconds * SHARE;
    let deadline = Instant::now() + Duration::from_secs_f64(seconds);
    let goals = ground.goals.iter().filter_map(|&(goal, _)| ground.literal(goal));
    let goals = goals.map(|(atom, _)| &ground.atoms[atom]).collect_vec();
    let candidates = ground.absent_facts(lifted).into_iter().filter(|(atom, _)| !goals.contains(&atom));
    let mut found = Vec::<ForgottenFact>::new();
    for (atom, expectation) in candidates.take(MOST_TRIED) {
        if Instant::now() >= deadline || found.first().is_some_and(|first| expectation < first.expectation) {
            break;
        }
        found.extend(ForgottenFact::tried(lifted, atom, expectation, request, deadline));
    }
    // A fact that saves many steps is a short cut, not what was meant.
    found.sort_by_key(|fact| Reverse(fact.steps));
    found.truncate(MOST_NAMED);
    found
}

impl ForgottenFact {
    /// Nothing unless a plan is found soon for the problem with `atom` in `:init`.
    fn tried(
        lifted: &LiftedTask,
        atom: GroundAtom,
        expectation: Expectation,
        request: &Request,
        deadline: Instant,
    ) -> Option<Self> {
        let mut mended = lifted.clone();
        let fact = Fact { span: lifted.init?.1, value: 0 };
        mended.predicates[atom.predicate].facts.insert(atom.arguments.clone(), fact);
        let ground = ground_hopefully(&mended, request, deadline)?;
        let transitions = Transitions::new(&mended, &ground);
        let mut graph = Graph::new(space_of(&transitions)).ok()?;
        let path = some_path(&mut graph, deadline).ok()??;
        let mut givers = Givers::default();
        for operator in path.steps.iter().map(|&step| &ground.operators[step as usize]) {
            for effect in &operator.effects {
                let literal = (ground.atoms[effect.atom].clone(), effect.value);
                givers.entry(literal).or_insert_with(|| (operator.schema, operator.arguments.clone()));
            }
        }
        Some(Self { atom, expectation, steps: path.steps.len(), givers })
    }

    pub fn remark(&self, lifted: &LiftedTask) -> Remark {
        let is_function = lifted.predicates[self.atom.predicate].role == Role::Function;
        let message = format!(
            "a possible cause: `:init` lacks {}`{}`, with which there is a plan of {}",
            if is_function { "a value for " } else { "" },
            lifted.atom_text(&self.atom),
            count(self.steps, "step"),
        );
        Remark { message, span: lifted.init.map(|(_, span)| span) }
    }
}
