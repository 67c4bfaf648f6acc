//! Places the states by fCoSE (Balci and Dogrusoz, 2022): a spectral layout that springs then refine.
//!
//! Most actions can be undone, so a transition diagram has no direction for a layered layout to follow. Its symmetries,
//! such as the triangles of the towers of Hanoi, show only in a layout by distances.

use itertools::Itertools;
use manatee::algo::fcose::{self, IndexedEdge, IndexedFcoseOptions, IndexedGraph, IndexedNode};
use manatee::{BoundsExtras, FcoseRandomPolicy, FcoseRandomSource, WorkControl, WorkFailure};

use super::geometry::{Point, Size};
use super::rings;

/// Springs can settle in a tangle, so a graph of up to so many edges is laid out several times.
const MOST_EDGES_FOR_RETRIES: usize = 200;
const TRIES: u64 = 12;
/// In the library's units, which are the same on every machine. They take about a third of a second.
const MOST_WORK: usize = 12_000_000;
const NODE_SIDE: f64 = 30.0;
const EDGE_LENGTH: f64 = 50.0;
/// The least room between two nodes.
const CLEARANCE: f64 = 26.0;
const MOST_SEPARATING_PASSES: usize = 300;

/// Two nodes to keep near each other.
pub struct Edge {
    pub ends: (usize, usize),
    /// What its label needs between their borders; 0 if it has none.
    pub room: f64,
}

/// The centres of nodes of these `sizes`, with the first on the left.
pub fn of(sizes: &[Size], edges: &[Edge]) -> Vec<Point> {
    let layouts = (1..=TRIES).map_while(|seed| by_springs(sizes.len(), edges, seed));
    let best = match edges.len() {
        ..=MOST_EDGES_FOR_RETRIES => layouts.min_by_key(|centres| crossings(centres, edges)),
        _ => layouts.take(1).last(),
    };
    let fitted = best.map(|mut centres| {
        turn_to_landscape(&mut centres);
        let scale = scale_for_labels(&centres, sizes, edges);
        spread(&mut centres, scale);
        centres
    });
    let longest_side = sizes.iter().map(|size| size.width.max(size.height)).fold(0.0, f64::max);
    let mut centres = fitted.unwrap_or_else(|| rings::of(sizes.len(), edges, longest_side + CLEARANCE));
    separate(&mut centres, sizes);
    centres
}

/// The forces are balanced for nodes and edges of one size, so the true sizes are left to the steps that follow.
/// Nothing if they do not settle in time.
fn by_springs(nodes: usize, edges: &[Edge], seed: u64) -> Option<Vec<Point>> {
    let node = IndexedNode {
        parent: None,
        width: NODE_SIDE,
        height: NODE_SIDE,
        x: 0.0,
        y: 0.0,
        bounds_extras: BoundsExtras::default(),
    };
    let edge = |&Edge { ends: (source, target), .. }: &Edge| IndexedEdge {
        source,
        target,
        label_width: None,
        label_height: None,
        source_anchor: None,
        target_anchor: None,
        curve_style_segments: false,
        ideal_length: EDGE_LENGTH,
        elasticity: 0.45,
    };
    let graph =
        IndexedGraph { nodes: vec![node; nodes], edges: edges.iter().map(edge).collect(), compounds: Vec::new() };
    let options = IndexedFcoseOptions { default_edge_length: Some(EDGE_LENGTH), ..IndexedFcoseOptions::default() };
    let mut work = Work(MOST_WORK);
    let random = FcoseRandomPolicy::seeded(FcoseRandomSource::default(), seed);
    let layout = fcose::layout_indexed_with_random_policy_and_work_control(&graph, &options, random, &mut work);
    let centres =
        layout.ok()?.node_positions.iter().map(|position| Point { x: position.x, y: position.y }).collect_vec();
    centres.iter().all(|centre| centre.x.is_finite() && centre.y.is_finite()).then_some(centres)
}

/// What is left for the springs. Their own limit on iterations grows with the graph.
struct Work(usize);

impl WorkControl for Work {
    fn charge(&mut self, units: usize) -> Result<(), WorkFailure> {
        self.0 = self.0.checked_sub(units).ok_or(WorkFailure::Interrupted)?;
        Ok(())
    }
}

fn crossings(centres: &[Point], edges: &[Edge]) -> usize {
    let side = |(from, to): (usize, usize), node: usize| {
        let (from, to, point) = (centres[from], centres[to], centres[node]);
        (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)
    };
    let separates = |one: &Edge, other: &Edge| side(one.ends, other.ends.0) * side(one.ends, other.ends.1) < 0.0;
    edges.iter().tuple_combinations().filter(|&(one, other)| separates(one, other) && separates(other, one)).count()
}

/// At which most edges have their room. The very shortest would blow up the whole.
fn scale_for_labels(centres: &[Point], sizes: &[Size], edges: &[Edge]) -> f64 {
    let needed = |&Edge { ends: (one, other), room }: &Edge| {
        let (x, y) = (centres[other].x - centres[one].x, centres[other].y - centres[one].y);
        let distance = x.hypot(y).max(NODE_SIDE);
        let inside = |size: Size| (size.width / x.abs()).min(size.height / y.abs()).min(size.width / NODE_SIDE) / 2.0;
        inside(sizes[one]) + inside(sizes[other]) + room / distance
    };
    let scales = edges.iter().filter(|edge| edge.room > 0.0).map(needed).sorted_by(f64::total_cmp).collect_vec();
    scales.get(scales.len() * 17 / 20).copied().unwrap_or(1.0)
}

fn spread(centres: &mut [Point], scale: f64) {
    centres.iter_mut().for_each(|point| *point = Point { x: point.x * scale, y: point.y * scale });
}

/// Makes the principal axis level, with the first node in the left half.
fn turn_to_landscape(centres: &mut [Point]) {
    let mean = |part: &dyn Fn(&Point) -> f64| centres.iter().map(part).sum::<f64>() / centres.len() as f64;
    let middle = Point { x: mean(&|point| point.x), y: mean(&|point| point.y) };
    let covariance = mean(&|point| (point.x - middle.x) * (point.y - middle.y));
    let excess = mean(&|point| (point.x - middle.x).powi(2) - (point.y - middle.y).powi(2));
    let (sine, cosine) = (0.5 * (2.0 * covariance).atan2(excess)).sin_cos();
    for point in centres.iter_mut() {
        let (x, y) = (point.x - middle.x, point.y - middle.y);
        *point = Point { x: x * cosine + y * sine, y: y * cosine - x * sine };
    }
    if centres.first().is_some_and(|first| first.x > 0.0) {
        centres.iter_mut().for_each(|point| point.x = -point.x);
    }
}

/// Springs leave some nodes on top of each other. This pushes those apart, and spreads all if that takes long.
fn separate(centres: &mut [Point], sizes: &[Size]) {
    let reach = sizes.iter().map(|size| size.width).fold(0.0, f64::max) + CLEARANCE;
    for pass in 1..=MOST_SEPARATING_PASSES {
        let order =
            (0..centres.len()).sorted_by(|&one, &other| centres[one].x.total_cmp(&centres[other].x)).collect_vec();
        let mut has_moved = false;
        for (rank, &one) in order.iter().enumerate() {
            for &other in &order[rank + 1..] {
                if centres[other].x - centres[one].x > reach {
                    break;
                }
                if let Some(push) = push_apart((centres[one], sizes[one]), (centres[other], sizes[other])) {
                    centres[one] = Point { x: centres[one].x - push.x, y: centres[one].y - push.y };
                    centres[other] = Point { x: centres[other].x + push.x, y: centres[other].y + push.y };
                    has_moved = true;
                }
            }
        }
        if !has_moved {
            return;
        }
        if pass % 10 == 0 {
            spread(centres, 1.1);
        }
    }
}

/// How far the second must move, if the first moves as far the other way.
fn push_apart((one, one_size): (Point, Size), (other, other_size): (Point, Size)) -> Option<Point> {
    let (x, y) = (other.x - one.x, other.y - one.y);
    let across = one_size.width.midpoint(other_size.width) + CLEARANCE - x.abs();
    let down = one_size.height.midpoint(other_size.height) + CLEARANCE - y.abs();
    match across.min(down) {
        ..=0.0 => None,
        _ if across < down => Some(Point { x: (across / 2.0 + 1.0).copysign(x), y: 0.0 }),
        _ => Some(Point { x: 0.0, y: (down / 2.0 + 1.0).copysign(y) }),
    }
}
