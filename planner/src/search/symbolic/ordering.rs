//! Orders the variables so that those which one action reads and changes are near each other, by random swaps that
//! lower the sum of the squares of their distances (Kissmann and Edelkamp).

use itertools::Itertools;

const RESTARTS: usize = 8;
const SWAPS_PER_VARIABLE: usize = 300;
/// In pairs of neighbours looked at.
const WORK: usize = 10_000_000;

/// `neighbours` has, for each variable, those that it is linked with.
pub fn order(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let count = neighbours.len();
    let links: usize = neighbours.iter().map(Vec::len).sum();
    let swaps = (SWAPS_PER_VARIABLE * count).min(WORK / RESTARTS * count / (4 * links + 1));
    let strain = |variable: usize, places: &[usize]| -> usize {
        neighbours[variable].iter().map(|&other| places[variable].abs_diff(places[other]).pow(2)).sum()
    };
    let mut random = fastrand::Rng::with_seed(0);
    let descend = |restart: usize| {
        let mut places = (0..count).collect_vec();
        if restart > 0 {
            random.shuffle(&mut places);
        }
        for _ in 0..swaps {
            let (one, other) = (random.usize(..count), random.usize(..count));
            let before = strain(one, &places) + strain(other, &places);
            places.swap(one, other);
            if strain(one, &places) + strain(other, &places) >= before {
                places.swap(one, other);
            }
        }
        places
    };
    let total = |places: &Vec<usize>| (0..count).map(|variable| strain(variable, places)).sum::<usize>();
    let places = (0..RESTARTS).map(descend).min_by_key(total).unwrap_or_default();
    (0..count).sorted_by_key(|&variable| places[variable]).collect()
}
