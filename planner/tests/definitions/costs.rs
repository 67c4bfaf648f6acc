//! Cheapest plans, against Dijkstra's algorithm on the whole transition diagram.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::{ActionId, Trajectory};
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Found, Length, Objective, Observer, Plans, Progress, Request, Task};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{ACTIONS, Definition, b, config, request};

const LENGTHS: [Length; 5] = [
    Length::Shortest(None),
    Length::Shortest(Some(2)),
    Length::Shortest(Some(4)),
    Length::Exactly(3),
    Length::Exactly(4),
];
/// No law and no length here tells greater numbers of steps apart, and no bound greater costs.
const MANY_STEPS: u32 = 6;
const HIGH_COST: i64 = 10;
const PLACES: i64 = 6;

type Node = Vec<i64>;

trait Diagram {
    fn text(&self) -> String;

    fn starts(&self) -> Vec<Node>;

    /// With the cost of each step, after so many `steps`.
    fn successors(&self, node: &Node, steps: u32) -> Vec<(Node, i64)>;

    fn is_goal(&self, node: &Node, cost: i64) -> bool;

    fn least_cost(&self, length: Length) -> Option<i64> {
        let mut open: BTreeSet<_> = self.starts().into_iter().map(|start| (0, 0, start)).collect();
        let mut closed = BTreeSet::new();
        while let Some((cost, steps, node)) = open.pop_first() {
            if self.is_goal(&node, cost) && (matches!(length, Length::Shortest(_)) || length == Length::Exactly(steps))
            {
                return Some(cost);
            }
            if length.bound() != Some(steps) && closed.insert((cost.min(HIGH_COST), steps, node.clone())) {
                let successors = self.successors(&node, steps).into_iter();
                open.extend(successors.map(|(next, price)| (cost + price, MANY_STEPS.min(steps + 1), next)));
            }
        }
        None
    }

    /// The cost of each plan of exactly `length` steps.
    fn costs_of_plans(&self, length: u32) -> Vec<i64> {
        let mut ends = self.starts().into_iter().map(|start| (start, 0)).collect_vec();
        for steps in 0..length {
            let longer = |(node, cost): (Node, i64)| {
                self.successors(&node, steps).into_iter().map(move |(next, price)| (next, cost + price))
            };
            ends = ends.into_iter().flat_map(longer).collect();
        }
        ends.into_iter().filter(|(node, cost)| self.is_goal(node, *cost)).map(|(_, cost)| cost).collect()
    }
}

/// A theory of B, with a cost for each action.
#[derive(Debug)]
struct Boolean {
    theory: b::Theory,
    costs: Vec<i64>,
}

fn alone(state: &Node) -> Trajectory {
    Trajectory { states: vec![state.clone()], actions: Vec::new() }
}

impl Diagram for Boolean {
    fn text(&self) -> String {
        let actions = (ACTIONS..self.costs.len()).map(|action| format!("action(a{action}).\n"));
        let costs = self.costs.iter().enumerate().map(|(action, cost)| format!("action_cost(a{action}, {cost}).\n"));
        self.theory.text() + &actions.chain(costs).join("")
    }

    fn starts(&self) -> Vec<Node> {
        self.theory.all_states().into_iter().filter(|state| self.theory.allows_last(&alone(state))).collect()
    }

    fn successors(&self, node: &Node, _: u32) -> Vec<(Node, i64)> {
        let is_step = |(next, action): &(Node, usize)| {
            let actions = vec![ActionId(*action as u32)];
            self.theory.allows_last(&Trajectory { states: vec![node.clone(), next.clone()], actions })
        };
        let candidates = self.theory.all_states().into_iter().cartesian_product(0..self.costs.len());
        candidates.filter(is_step).map(|(next, action)| (next, self.costs[action])).collect()
    }

    fn is_goal(&self, node: &Node, _: i64) -> bool {
        self.theory.reaches_goal(&alone(node))
    }
}

/// A theory of B^MV in which the past matters, so that a cheapest plan may have to come to a place twice.
#[derive(Debug)]
struct Roads {
    roads: Vec<Road>,
    /// A place, and the number of a state that is not there.
    closure: Option<(i64, u32)>,
    cost_bound: Option<(&'static str, i64)>,
}

#[derive(Debug)]
struct Road {
    from: i64,
    to: i64,
    cost: i64,
    /// It can be taken only after a step from this place.
    after: Option<i64>,
}

/// A node is the place, and the one before it.
impl Diagram for Roads {
    fn text(&self) -> String {
        let road = |(number, Road { from, to, cost, after }): (usize, &Road)| {
            let past = after.map(|place| format!(", place^(-1) eq {place}")).unwrap_or_default();
            format!(
                "action(a{number}). executable(a{number}, [place eq {from}{past}]). \
                 causes(a{number}, place eq {to}, []). action_cost(a{number}, {cost})."
            )
        };
        itertools::chain!(
            [format!("fluent(place, 0, {PLACES}). initially(place eq 0). goal(place eq {PLACES}).")],
            self.roads.iter().enumerate().map(road),
            self.closure.map(|(place, state)| format!("holds(place neq {place}, {state}).")),
            self.cost_bound.map(|(relation, bound)| format!("plan_cost(plan {relation} {bound}).")),
        )
        .join("\n")
    }

    fn starts(&self) -> Vec<Node> {
        vec![vec![0]]
    }

    fn successors(&self, node: &Node, steps: u32) -> Vec<(Node, i64)> {
        let is_open = |road: &&Road| {
            road.from == node[0]
                && road.after.is_none_or(|place| node.get(1) == Some(&place))
                && self.closure != Some((road.to, steps + 1))
        };
        self.roads.iter().filter(is_open).map(|road| (vec![road.to, road.from], road.cost)).collect()
    }

    fn is_goal(&self, node: &Node, cost: i64) -> bool {
        let keeps = |(relation, bound)| match relation {
            "leq" => cost <= bound,
            "geq" => cost >= bound,
            "eq" => cost == bound,
            _ => cost != bound,
        };
        node[0] == PLACES && self.cost_bound.is_none_or(keeps)
    }
}

fn boolean() -> impl Strategy<Value = Boolean> {
    let costs = vec(select(&[0, 0, 1, 2, 3, 7, 1_000_000][..]), 6);
    (b::with_distant_goal(6), costs).prop_map(|(theory, costs)| Boolean { theory, costs })
}

/// Long roads are dear, so that the cheapest plan is seldom the shortest.
fn roads() -> impl Strategy<Value = Roads> {
    let ends = (0..PLACES, select(&[-2, -1, 0, 1, 1, 1, 1, 2, 2, 3, 6][..]));
    let road = (ends, select(&[0, 0, 1, 2][..]), prop::option::weighted(0.2, 0..3i64)).prop_map(
        |((from, distance), toll, back): ((i64, i64), i64, Option<i64>)| Road {
            from,
            to: (from + distance).clamp(0, PLACES),
            cost: toll + (distance - 1).max(0) * 4,
            after: back.map(|back| (from - back).max(0)),
        },
    );
    let closure = prop::option::weighted(0.4, (0..=PLACES, 1..MANY_STEPS));
    let cost_bound = prop::option::weighted(0.4, (select(&["leq", "geq", "eq", "neq"][..]), 0..HIGH_COST));
    (vec(road, 16..24), closure, cost_bound).prop_map(|(roads, closure, cost_bound)| Roads {
        roads,
        closure,
        cost_bound,
    })
}

/// What an engine tells the other one, and the user.
#[derive(Default)]
struct Claims {
    fewest_steps: u32,
    provisional: Vec<Plans>,
}

impl Observer for Claims {
    fn progress(&mut self, progress: Progress) {
        self.fewest_steps = self.fewest_steps.max(progress.lower_bound);
    }

    fn provisional(&mut self, plans: &dyn Fn() -> Plans) {
        self.provisional.push(plans());
    }
}

fn asking(length: Length, limit: usize) -> Request {
    let (length, max_length) = match length {
        Length::Exactly(steps) => (Some(steps), None),
        Length::Shortest(bound) => (None, bound),
    };
    Request { length, max_length, limit, objective: Some(Objective::Cost), ..request() }
}

fn agree(diagram: &impl Diagram) -> Result<(), TestCaseError> {
    let text = diagram.text();
    let program = Program::from_text("random.act", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    prop_assume!(!diagram.starts().is_empty());
    prop_assert!(!analysis.has_errors(), "{text}");
    let least_of_all = diagram.least_cost(Length::Shortest(None));
    let fewest_steps = (0..MANY_STEPS).find(|&steps| diagram.least_cost(Length::Exactly(steps)).is_some());
    let engines = [(Engine::Search, request().warm_up), (Engine::Search, 0), (Engine::Asp, 0)];
    for (length, limit) in LENGTHS.into_iter().cartesian_product([1, 50]) {
        let least = diagram.least_cost(length);
        for (engine, warm_up) in engines {
            // clingo would try one length after another for ever.
            if engine == Engine::Asp && least.is_none() && length.bound().is_none() {
                continue;
            }
            let case = format!("{engine:?} with warm-up {warm_up}, {length}, limit {limit}:\n{text}");
            let request = &Request { warm_up, ..asking(length, limit) };
            let mut claims = Claims::default();
            let solved = Task { program: &program, analysis: &analysis, request }.solve(engine, &mut claims);
            let found = solved.map_err(|failure| TestCaseError::fail(format!("{failure}: {case}")))?.found;
            prop_assert!(fewest_steps.is_none_or(|steps| claims.fewest_steps <= steps), "{case}");
            prop_assert!(claims.provisional.iter().all(|plans| plans.objective == Objective::Cost), "{case}");
            let Found::Plans(plans) = found else {
                prop_assert_eq!(least, None, "{}", case);
                prop_assert!(least_of_all.is_none() || matches!(found, Found::NoneWithinBound), "{case}");
                continue;
            };
            prop_assert_eq!(plans.cost, least, "{}", case);
            prop_assert!(if plans.is_cheapest { least == least_of_all } else { length.bound().is_some() }, "{case}");
            let steps = plans.length() as u32;
            prop_assert!(!plans.shortest || steps <= fewest_steps.unwrap_or(u32::MAX), "{case}");
            if limit > 1 && steps <= 4 {
                let alike = diagram.costs_of_plans(steps).into_iter().filter(|&cost| Some(cost) == least);
                prop_assert_eq!(plans.plans.len(), alike.count().min(limit), "{}", case);
            }
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn engines_find_the_least_cost_in_b(diagram in boolean()) {
        agree(&diagram)?;
    }

    #[test]
    fn engines_find_the_least_cost_where_the_past_matters(diagram in roads()) {
        agree(&diagram)?;
    }
}
