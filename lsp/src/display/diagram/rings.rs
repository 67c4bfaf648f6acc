//! A layout in linear time, for a graph on which springs take too long: rings around the first node, by distance.

use std::f64::consts::TAU;

use super::geometry::Point;
use super::layout::Edge;

/// Each branch of a breadth-first tree gets a sector as wide as it has leaves. Rings are at least `pitch` apart.
pub fn of(nodes: usize, edges: &[Edge], pitch: f64) -> Vec<Point> {
    let (order, parents) = tree(nodes, edges);
    let mut leaves = vec![0_usize; nodes];
    for &node in order.iter().rev() {
        leaves[node] = leaves[node].max(1);
        if node > 0 {
            leaves[parents[node]] += leaves[node];
        }
    }
    let (mut depths, mut first_leaves, mut next_leaves) = (vec![0_usize; nodes], vec![0; nodes], vec![0; nodes]);
    for &node in order.iter().skip(1) {
        let parent = parents[node];
        depths[node] = depths[parent] + 1;
        first_leaves[node] = next_leaves[parent];
        next_leaves[node] = first_leaves[node];
        next_leaves[parent] += leaves[node];
    }
    let rings = depths.iter().copied().max().unwrap_or(0).max(1) as f64;
    let centre = |node: usize| {
        let all = leaves[0] as f64;
        let radius = depths[node] as f64 * pitch * (all / TAU / rings).max(1.0);
        let (sine, cosine) = ((first_leaves[node] as f64 + leaves[node] as f64 / 2.0) / all * TAU).sin_cos();
        Point { x: radius * cosine, y: radius * sine }
    };
    (0..nodes).map(centre).collect()
}

/// The nodes, each after its parent, and their parents. What has no way to the first node hangs from it all the same.
fn tree(nodes: usize, edges: &[Edge]) -> (Vec<usize>, Vec<usize>) {
    let mut neighbours = vec![Vec::new(); nodes];
    for &Edge { ends: (one, other), .. } in edges {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let (mut order, mut parents, mut is_seen) = (Vec::new(), vec![0; nodes], vec![false; nodes]);
    let mut next = 0;
    for root in 0..nodes {
        order.extend((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&node) = order.get(next) {
            for &neighbour in &neighbours[node] {
                if !std::mem::replace(&mut is_seen[neighbour], true) {
                    parents[neighbour] = node;
                    order.push(neighbour);
                }
            }
            next += 1;
        }
    }
    (order, parents)
}
