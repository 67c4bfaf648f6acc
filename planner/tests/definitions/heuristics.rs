//! No pruning and no heuristic changes a shortest length or the number of plans. The theories are
//! too large for brute force, so the blind search, which is checked against that, is the reference.

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::transitions::Solver;
use actlang_planner::{Answer, Engine, Length, Question, Request};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::config;

const TOKENS: usize = 4;
const PLACES: usize = 4;
const MOST_PLANS: usize = 2_000;

/// A token, a place, and whether it is there.
type Fact = (usize, usize, bool);

/// The token, from, to; the other conditions; and side effects, each perhaps with a condition.
type Move = ((usize, usize, usize), Vec<Fact>, Vec<(Fact, Option<Fact>)>);

/// Tokens move between places, so the theory has groups of exclusive fluents for the heuristics to find.
#[derive(Clone, Debug)]
struct World {
    moves: Vec<Move>,
    /// Whether a static law, not an effect, takes a token from its old place.
    has_exclusion: bool,
    statics: Vec<(Vec<Fact>, Fact)>,
    /// Each perhaps with another that will do as well.
    goals: Vec<(Fact, Option<Fact>)>,
}

fn fact() -> impl Strategy<Value = Fact> {
    (0..TOKENS, 0..PLACES, prop::bool::weighted(0.6))
}

prop_compose! {
    fn world()(
        moves in vec(((0..TOKENS, 0..PLACES, 0..PLACES), vec(fact(), 0..2), vec((fact(), prop::option::of(fact())), 0..2)), 20..45),
        side_effects in 0..8usize,
        has_exclusion: bool,
        statics in prop::option::weighted(0.3, (vec(fact(), 1..3), fact())),
        goals in vec((fact(), prop::option::weighted(0.25, fact())), 1..5),
    ) -> World {
        let moves = moves.into_iter().enumerate().map(|(number, (way, conditions, effects))| (way, conditions, if number < side_effects { effects } else { Vec::new() }));
        World { moves: moves.collect(), has_exclusion, statics: Vec::from_iter(statics), goals: goals.into_iter().unique_by(|(goal, _)| goal.0).collect() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spelling {
    B,
    Bmv,
    Al,
}

impl World {
    fn text(&self, spelling: Spelling) -> String {
        let is_boolean = spelling != Spelling::Bmv;
        let fact = |&(token, place, value): &Fact| match (is_boolean, value) {
            (true, true) => format!("at({token}, {place})"),
            (true, false) => format!("neg(at({token}, {place}))"),
            (false, _) => format!("at({token}) {} {place}", if value { "eq" } else { "neq" }),
        };
        let list = |facts: &[Fact]| format!("[{}]", facts.iter().map(fact).join(", "));
        let mut text = match is_boolean {
            true => "fluent(at(T, P)) :- between(0, 3, T), between(0, 3, P).\nfluent(trace(A)) :- action(A).\ninitially(neg(trace(A))) :- action(A).
                     causes(A, trace(A), []) :- member(A, [m0, m1]).\ninitially(neg(at(T, P))) :- fluent(at(T, P)), P > 0.\n".to_owned(),
            false => "fluent(at(T), 0, 3) :- between(0, 3, T).\n".to_owned(),
        };
        if is_boolean && self.has_exclusion {
            text += "caused([at(T, P)], neg(at(T, Q))) :- fluent(at(T, P)), fluent(at(T, Q)), P \\== Q.\n";
        }
        for (number, &((token, from, to), ref conditions, ref effects)) in self.moves.iter().enumerate() {
            let needs = [&[(token, from, true)], &conditions[..]].concat();
            text += &format!("action(m{number}).\n");
            if spelling == Spelling::Al {
                // Each law forbids only what those before it leave, so the later ones have several conditions.
                for (position, &(token, place, value)) in needs.iter().enumerate() {
                    let first_unmet = [&needs[..position], &[(token, place, !value)]].concat();
                    text += &format!("impossible m{number} if {}.\n", first_unmet.iter().map(fact).join(", "));
                }
            } else {
                text += &format!("executable(m{number}, {}).\n", list(&needs));
            }
            let leaves = (is_boolean && !self.has_exclusion && from != to).then_some(((token, from, false), None));
            for (effect, condition) in [((token, to, true), None)].iter().chain(&leaves).chain(effects) {
                text += &format!("causes(m{number}, {}, {}).\n", fact(effect), list(condition.as_slice()));
            }
        }
        text.extend(
            self.statics.iter().map(|(conditions, head)| format!("caused({}, {}).\n", list(conditions), fact(head))),
        );
        text.extend((0..TOKENS).map(|token| format!("initially({}).\n", fact(&(token, 0, true)))));
        for (goal, alternative) in &self.goals {
            text += &format!("goal {}.\n", std::iter::once(goal).chain(alternative).map(fact).join(" or "));
        }
        text
    }
}

proptest! {
    #![proptest_config(config(90))]

    #[test]
    fn lengths_and_counts_are_those_of_a_blind_search(world in world(), spelling in prop_oneof![3 => Just(Spelling::B), 1 => Just(Spelling::Bmv), 2 => Just(Spelling::Al)]) {
        let text = world.text(spelling);
        let program = Program::from_text("random.act", &text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        let find = |warm_up, length, limit| {
            let solver = Solver { program: &program, request: &Request { warm_up, ..Request::new(Inquiry::Plan) }, engine: Engine::Search };
            match solver.plan(analysis.meaning.get().unwrap(), Question { length, limit }, &mut ()).unwrap() {
                Answer::Plans(plans) => Some((plans[0].actions.len() as u32, plans.len())),
                _ => None,
            }
        };
        let shortest = find(usize::MAX, Length::Shortest(None), MOST_PLANS);
        let longer = Length::Exactly(shortest.map_or(3, |(length, _)| length + 1));
        for (length, expected) in [(Length::Shortest(None), shortest), (longer, find(usize::MAX, longer, MOST_PLANS))] {
            for (warm_up, limit) in [(0, 1), (0, MOST_PLANS), (20, 1)] {
                prop_assert_eq!(find(warm_up, length, limit), expected.map(|(length, count)| (length, count.min(limit))), "{}", text);
            }
        }
    }
}
