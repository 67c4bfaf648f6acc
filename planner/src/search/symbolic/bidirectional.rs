//! Dijkstra's algorithm from both ends, on sets of states (Torralba, Alcázar, Kissmann and Edelkamp). Each step is made
//! at the end where it is expected to take less work.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::diagrams::{Bdd, Diagrams, Direction};
use super::system::SymbolicSystem;
use crate::search::Cost;

/// A step may take so many times the work that is expected of one at the other end, and this much in any case.
const PATIENCE: u64 = 3;
const LEAST_WORK: u64 = 300_000;
/// There is no collection with fewer nodes.
const FIRST_COLLECTION: usize = 500_000;

pub struct Bidirectional {
    pub diagrams: Diagrams,
    system: SymbolicSystem,
    /// By [`Direction`].
    ends: [End; 2],
    /// Of the cheapest path so far.
    meeting: Option<Meeting>,
    next_collection: usize,
}

struct End {
    /// Disjoint sets of states, each with its cost, in ascending order. All but the last have been expanded.
    layers: Vec<(Cost, Bdd)>,
    /// Their union.
    closed: Bdd,
    open: BTreeMap<Cost, Bdd>,
    is_exhausted: bool,
    /// The size of the last layer, and the work that its expansion is expected to take.
    size: u64,
    expected_work: u64,
}

#[derive(Clone, Copy)]
struct Meeting {
    states: Bdd,
    /// From each end.
    costs: [Cost; 2],
}

/// What a step has worked out. Nothing changes unless it gets this far.
struct Advance {
    open: BTreeMap<Cost, Bdd>,
    layer: Option<(Cost, Bdd)>,
    closed: Bdd,
    meeting: Option<Meeting>,
}

pub enum Status {
    /// No path costs less.
    AtLeast(Cost),
    Solved(Cost),
    Unsolvable,
    OutOfNodes,
}

impl End {
    fn new(states: Bdd) -> Self {
        Self {
            layers: vec![(0, states)],
            closed: states,
            open: BTreeMap::new(),
            is_exhausted: false,
            size: 1,
            expected_work: 0,
        }
    }

    fn frontier(&self) -> (Cost, Bdd) {
        self.layers[self.layers.len() - 1]
    }
}

impl Meeting {
    fn cost(self) -> Cost {
        self.costs[0] + self.costs[1]
    }
}

impl Bidirectional {
    pub fn new(system: SymbolicSystem, mut diagrams: Diagrams) -> Option<Self> {
        let goal = diagrams
            .attempt(10 * LEAST_WORK, |diagrams| system.constrained(system.goal, diagrams))
            .unwrap_or(system.goal);
        let states = diagrams.attempt(u64::MAX, |diagrams| diagrams.and(system.initial, goal))?;
        let meeting = (states != Bdd::FALSE).then_some(Meeting { states, costs: [0, 0] });
        Some(Self {
            ends: [system.initial, goal].map(End::new),
            diagrams,
            system,
            meeting,
            next_collection: FIRST_COLLECTION,
        })
    }

    /// From each end.
    pub fn layers(&self) -> [usize; 2] {
        self.ends.each_ref().map(|end| end.layers.len())
    }

    pub fn step(&mut self) -> Status {
        let lower_bound = self.ends[0].frontier().0 + self.ends[1].frontier().0;
        let is_exhausted = self.ends.iter().any(|end| end.is_exhausted);
        match self.meeting {
            Some(meeting) if is_exhausted || meeting.cost() <= lower_bound => return Status::Solved(meeting.cost()),
            None if is_exhausted => return Status::Unsolvable,
            _ if self.ends.iter().all(|end| end.expected_work == u64::MAX) => return Status::OutOfNodes,
            _ => {}
        }
        let is_collected = self.diagrams.len() > self.next_collection || self.diagrams.is_full();
        if is_collected {
            self.collect();
        }
        let [forward, backward] = self.ends.each_ref().map(|end| end.expected_work);
        let direction = if forward <= backward { Direction::Forward } else { Direction::Backward };
        let allowance = forward.max(backward).saturating_mul(PATIENCE).max(LEAST_WORK);
        let before = self.diagrams.work;
        let Self { diagrams, system, ends, meeting, .. } = self;
        let advance = diagrams.attempt(allowance, |diagrams| advance(system, ends, direction, *meeting, diagrams));
        let work = diagrams.work - before;
        let end = &mut ends[direction as usize];
        match advance {
            // From now on only the other end is tried.
            None if diagrams.is_full() && is_collected => end.expected_work = u64::MAX,
            None => end.expected_work = end.expected_work.max(2 * work),
            Some(advance) => {
                (end.open, end.closed, *meeting) = (advance.open, advance.closed, advance.meeting);
                end.is_exhausted = advance.layer.is_none();
                end.layers.extend(advance.layer);
                let size = diagrams.size(end.frontier().1, usize::MAX) as u64;
                end.expected_work = (work * size / std::mem::replace(&mut end.size, size)).clamp(work / 4, 4 * work);
            }
        }
        Status::AtLeast(lower_bound)
    }

    fn collect(&mut self) {
        self.diagrams.collect(|visit| {
            self.system.for_each_root(visit);
            self.meeting.iter_mut().for_each(|meeting| visit(&mut meeting.states));
            for End { layers, closed, open, .. } in &mut self.ends {
                layers
                    .iter_mut()
                    .map(|(_, states)| states)
                    .chain([closed])
                    .chain(open.values_mut())
                    .for_each(&mut *visit);
            }
        });
        self.next_collection = FIRST_COLLECTION.max(3 * self.diagrams.len());
    }

    /// The states of a cheapest path, each by its bits.
    pub fn path(&mut self, bits: usize) -> Option<Vec<Vec<bool>>> {
        let Self { diagrams, system, ends, meeting, .. } = self;
        let Meeting { states, costs } = (*meeting)?;
        let middle = diagrams.pick(states, bits);
        let mut half = |end: usize, back| {
            diagrams.attempt(u64::MAX, |diagrams| retrace(system, &ends[end], back, &middle, costs[end], diagrams))?
        };
        let (first, second) = (half(0, Direction::Backward)?, half(1, Direction::Forward)?);
        Some(first.into_iter().rev().chain([middle]).chain(second).collect())
    }
}

/// Expands the last layer of one end, and closes the next.
fn advance(
    system: &SymbolicSystem,
    ends: &[End; 2],
    direction: Direction,
    mut meeting: Option<Meeting>,
    diagrams: &mut Diagrams,
) -> Advance {
    let (end, opposite) = (&ends[direction as usize], &ends[1 - direction as usize]);
    let (cost, frontier) = end.frontier();
    let mut open = end.open.clone();
    let mut meet = |states: Bdd, cost: Cost, diagrams: &mut Diagrams| {
        let shared = diagrams.and(states, opposite.closed);
        let layers = opposite.layers.iter().take_while(|_| shared != Bdd::FALSE);
        let mut meetings = layers.map(|&(rest, layer)| {
            let costs = if direction == Direction::Forward { [cost, rest] } else { [rest, cost] };
            Meeting { states: diagrams.and(shared, layer), costs }
        });
        let cheapest = meetings.find(|meeting| meeting.states != Bdd::FALSE);
        meeting = meeting.into_iter().chain(cheapest).min_by_key(|meeting| meeting.cost());
    };
    let mut generated = Vec::new();
    for (step_cost, relations) in &system.relations.iter().chunk_by(|(step_cost, _)| *step_cost) {
        let images = relations.map(|(_, relation)| diagrams.image(frontier, relation, direction)).collect_vec();
        let image = images.into_iter().tree_reduce(|one, other| diagrams.or(one, other)).unwrap_or(Bdd::FALSE);
        if image != Bdd::FALSE {
            generated.push((cost + Cost::from(step_cost), image));
            let waiting = open.entry(cost + Cost::from(step_cost)).or_insert(Bdd::FALSE);
            *waiting = diagrams.or(*waiting, image);
        }
    }
    let mut layer = None;
    while let Some((cost, states)) = open.pop_first() {
        let mut states = diagrams.without(states, end.closed);
        if direction == Direction::Backward {
            states = system.constrained(states, diagrams);
        }
        if states != Bdd::FALSE {
            meet(states, cost, diagrams);
            layer = Some((cost, states));
            break;
        }
    }
    // A cheapest path may have no state that both ends close, but then it has a step between two that they do.
    generated
        .into_iter()
        .filter(|(cost, _)| open.contains_key(cost))
        .for_each(|(cost, image)| meet(image, cost, diagrams));
    let closed = layer.map_or(end.closed, |(_, states)| diagrams.or(end.closed, states));
    Advance { open, layer, closed, meeting }
}

/// The states from `state`, which `end` has reached at this `cost`, to where that end began. `back` leads there.
fn retrace(
    system: &SymbolicSystem,
    end: &End,
    back: Direction,
    state: &[bool],
    mut cost: Cost,
    diagrams: &mut Diagrams,
) -> Option<Vec<Vec<bool>>> {
    let mut path: Vec<Vec<bool>> = Vec::new();
    loop {
        let bits = path.last().map_or(state, Vec::as_slice);
        let here = diagrams.cube(bits.iter().enumerate().map(|(bit, &value)| (2 * bit as u32, value)));
        if diagrams.and(here, end.layers[0].1) != Bdd::FALSE {
            return Some(path);
        }
        // The earliest layer is taken, as steps that cost nothing could otherwise lead in a circle.
        let earlier = system.relations.iter().filter_map(|(step_cost, relation)| {
            let wanted = cost.checked_sub((*step_cost).into())?;
            let neighbours = diagrams.image(here, relation, back);
            let first = end.layers.partition_point(|&(cost, _)| cost < wanted);
            let layers = (first..end.layers.len()).take_while(|&layer| end.layers[layer].0 == wanted);
            layers
                .map(|layer| (layer, diagrams.and(neighbours, end.layers[layer].1)))
                .find(|&(_, states)| states != Bdd::FALSE)
        });
        let (layer, states) = earlier.min_by_key(|&(layer, _)| layer)?;
        if diagrams.has_given_up() {
            return None;
        }
        cost = end.layers[layer].0;
        path.push(diagrams.pick(states, state.len()));
    }
}
