//! Reduced ordered binary decision diagrams (Bryant).
//!
//! The libraries for these can neither give up an operation when it has had its share of work, which is how the search
//! chooses its direction, nor compute an image and rename its variables in one pass.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

/// Work between two looks at the limits.
const STRIDE: u64 = 1 << 12;
const FIRST_CAPACITY: usize = 1 << 14;
const LARGEST_CACHE: usize = 1 << 22;
/// A node, its bucket and its part of the cache.
pub const BYTES_PER_NODE: u64 = 32;

/// A set of assignments. It is valid until a collection that does not keep it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

/// Bit *n* of a state has the level 2*n*, and the level 2*n* + 1 in the next state.
pub type Level = u32;

#[derive(Clone, Copy)]
struct Node {
    level: Level,
    low: Bdd,
    high: Bdd,
    /// In its bucket, or 0.
    next: u32,
}

#[derive(Clone, Copy, Default)]
struct Memo {
    operation: u32,
    left: u32,
    right: u32,
    result: u32,
}

const AND: u32 = 1;
const OR: u32 = 2;
const WITHOUT: u32 = 3;
/// Those of images follow.
const FIRST_IMAGE: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Pairs of a state and its successor.
pub struct Relation {
    pub pairs: Bdd,
    /// By bit, up to the last that may change. `pairs` says nothing of the next values of the others, which stay.
    pub changes: Vec<bool>,
    /// No other relation has it.
    pub number: u32,
}

/// From another thread.
#[derive(Default)]
pub struct Signals {
    pub is_cancelled: AtomicBool,
    /// In milliseconds, the rest after each stride of work. It leaves the processor and its cache to others.
    pub rest: AtomicU64,
}

pub struct Diagrams {
    /// Children come before their parents.
    nodes: Vec<Node>,
    buckets: Vec<u32>,
    cache: Vec<Memo>,
    pub work: u64,
    work_limit: u64,
    most_nodes: usize,
    /// While it is set, every operation gives nonsense at once.
    has_given_up: bool,
    signals: Arc<Signals>,
}

#[inline]
fn hash(first: u32, second: u32, third: u32, size: usize) -> usize {
    let mixed =
        (u64::from(second) << 32 | u64::from(third)).wrapping_add(u64::from(first).wrapping_mul(0xD6E8_FEB8_6659_FD93));
    ((mixed ^ mixed >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & (size - 1)
}

impl Diagrams {
    pub fn new(most_nodes: usize, signals: Arc<Signals>) -> Self {
        let leaf = |bdd| Node { level: Level::MAX, low: bdd, high: bdd, next: 0 };
        Self {
            nodes: vec![leaf(Bdd::FALSE), leaf(Bdd::TRUE)],
            buckets: vec![0; FIRST_CAPACITY],
            cache: vec![Memo::default(); FIRST_CAPACITY],
            work: 0,
            work_limit: u64::MAX,
            most_nodes,
            has_given_up: false,
            signals,
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_full(&self) -> bool {
        self.nodes.len() > self.most_nodes
    }

    pub fn is_cancelled(&self) -> bool {
        self.signals.is_cancelled.load(Ordering::Relaxed)
    }

    /// All operations are done in here. Nothing if they take more than this `work`, or too many nodes.
    pub fn attempt<T>(&mut self, work: u64, operations: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.work_limit = self.work.saturating_add(work);
        let result = operations(self);
        (!std::mem::take(&mut self.has_given_up)).then_some(result)
    }

    pub fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    #[inline]
    pub fn node(&mut self, level: Level, low: Bdd, high: Bdd) -> Bdd {
        if low == high || self.has_given_up {
            return low;
        }
        let bucket = hash(level, low.0, high.0, self.buckets.len());
        let mut known = self.buckets[bucket];
        while known != 0 {
            let node = &self.nodes[known as usize];
            if node.low == low && node.high == high && node.level == level {
                return Bdd(known);
            }
            known = node.next;
        }
        let new = self.nodes.len() as u32;
        self.nodes.push(Node { level, low, high, next: std::mem::replace(&mut self.buckets[bucket], new) });
        if self.nodes.len() > self.buckets.len() {
            self.grow();
        }
        Bdd(new)
    }

    #[cold]
    fn grow(&mut self) {
        self.rehash(2 * self.buckets.len());
        if self.cache.len() < LARGEST_CACHE.min(self.buckets.len() / 2) {
            let larger = vec![Memo::default(); 2 * self.cache.len()];
            for memo in std::mem::replace(&mut self.cache, larger) {
                let place = hash(memo.operation, memo.left, memo.right, self.cache.len());
                self.cache[place] = memo;
            }
        }
    }

    fn rehash(&mut self, buckets: usize) {
        self.buckets.clear();
        self.buckets.resize(buckets, 0);
        for (position, node) in (0..).zip(&mut self.nodes).skip(2) {
            node.next =
                std::mem::replace(&mut self.buckets[hash(node.level, node.low.0, node.high.0, buckets)], position);
        }
    }

    /// Frees the nodes that no root needs. `for_each_root` is called twice, and changes the roots the second time.
    pub fn collect(&mut self, mut for_each_root: impl FnMut(&mut dyn FnMut(&mut Bdd))) {
        // At first 1 marks a node that is kept. Then each gets its new position.
        let mut places = vec![0; self.nodes.len()];
        for_each_root(&mut |root| places[root.0 as usize] = 1);
        for (position, node) in self.nodes.iter().enumerate().rev() {
            if places[position] == 1 {
                (places[node.low.0 as usize], places[node.high.0 as usize]) = (1, 1);
            }
        }
        (places[0], places[1]) = (0, 1);
        let mut kept = 2;
        for position in 2..self.nodes.len() {
            if places[position] == 1 {
                let node = self.nodes[position];
                self.nodes[kept] =
                    Node { low: Bdd(places[node.low.0 as usize]), high: Bdd(places[node.high.0 as usize]), ..node };
                places[position] = kept as u32;
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        for_each_root(&mut |root| root.0 = places[root.0 as usize]);
        self.rehash(self.buckets.len());
        self.cache.fill(Memo::default());
    }

    /// In nodes, counted up to `most`.
    pub fn size(&self, bdd: Bdd, most: usize) -> usize {
        let mut is_seen = vec![0u64; bdd.0 as usize / 64 + 1];
        let mut pending = vec![bdd];
        let mut size = 0;
        while let Some(Bdd(position)) = pending.pop().filter(|_| size < most) {
            let (word, bit) = (&mut is_seen[position as usize / 64], 1 << (position % 64));
            if *word & bit == 0 {
                *word |= bit;
                size += 1;
                let node = &self.nodes[position as usize];
                pending.extend([node.low, node.high]);
            }
        }
        size
    }

    /// By bit, one of the states of a set that is not empty.
    pub fn pick(&self, mut states: Bdd, bits: usize) -> Vec<bool> {
        let mut state = vec![false; bits];
        while states != Bdd::TRUE {
            let node = self.nodes[states.0 as usize];
            state[node.level as usize / 2] = node.low == Bdd::FALSE;
            states = if node.low == Bdd::FALSE { node.high } else { node.low };
        }
        state
    }

    /// The `values` come in the order of their levels.
    pub fn cube(&mut self, values: impl DoubleEndedIterator<Item = (Level, bool)>) -> Bdd {
        values.rfold(Bdd::TRUE, |rest, (level, value)| match value {
            true => self.node(level, Bdd::FALSE, rest),
            false => self.node(level, rest, Bdd::FALSE),
        })
    }

    pub fn and(&mut self, left: Bdd, right: Bdd) -> Bdd {
        self.apply::<AND>(left, right)
    }

    pub fn or(&mut self, left: Bdd, right: Bdd) -> Bdd {
        self.apply::<OR>(left, right)
    }

    pub fn without(&mut self, left: Bdd, right: Bdd) -> Bdd {
        self.apply::<WITHOUT>(left, right)
    }

    pub fn not(&mut self, bdd: Bdd) -> Bdd {
        self.without(Bdd::TRUE, bdd)
    }

    pub fn if_then_else(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Bdd {
        let cases = (self.and(then, condition), self.without(otherwise, condition));
        self.or(cases.0, cases.1)
    }

    fn apply<const OPERATION: u32>(&mut self, left: Bdd, right: Bdd) -> Bdd {
        let (left, right) = if OPERATION != WITHOUT && left.0 > right.0 { (right, left) } else { (left, right) };
        match OPERATION {
            AND if left == Bdd::FALSE => return left,
            AND if left == Bdd::TRUE || left == right => return right,
            OR if left == Bdd::TRUE => return left,
            OR if left == Bdd::FALSE || left == right => return right,
            WITHOUT if left == Bdd::FALSE || right == Bdd::TRUE || left == right => return Bdd::FALSE,
            WITHOUT if right == Bdd::FALSE => return left,
            _ => {}
        }
        if let Some(known) = self.recall(OPERATION, left, right) {
            return known;
        }
        let level = self.level(left).min(self.level(right));
        let (lefts, rights) = (self.cofactors(left, level), self.cofactors(right, level));
        let low = self.apply::<OPERATION>(lefts[0], rights[0]);
        let high = self.apply::<OPERATION>(lefts[1], rights[1]);
        let result = self.node(level, low, high);
        self.remember(OPERATION, left, right, result)
    }

    /// The successors of some states, or their predecessors.
    pub fn image(&mut self, states: Bdd, relation: &Relation, direction: Direction) -> Bdd {
        self.image_under(states, relation.pairs, relation, direction)
    }

    fn image_under(&mut self, states: Bdd, pairs: Bdd, relation: &Relation, direction: Direction) -> Bdd {
        if states == Bdd::FALSE || pairs == Bdd::FALSE {
            return Bdd::FALSE;
        }
        let level = self.level(states).min(self.level(pairs) & !1);
        let Some(&is_changed) = relation.changes.get(level as usize / 2) else { return self.and(states, pairs) };
        let operation = FIRST_IMAGE + 2 * relation.number + direction as u32;
        if let Some(known) = self.recall(operation, states, pairs) {
            return known;
        }
        let (parts, by_before) = (self.cofactors(states, level), self.cofactors(pairs, level));
        let [low, high] = if is_changed {
            let table = by_before.map(|pairs| self.cofactors(pairs, level + 1));
            [0, 1].map(|new| {
                let [from_low, from_high] = [0, 1].map(|old| {
                    let pairs = if direction == Direction::Forward { table[old][new] } else { table[new][old] };
                    self.image_under(parts[old], pairs, relation, direction)
                });
                self.or(from_low, from_high)
            })
        } else {
            [0, 1].map(|value| self.image_under(parts[value], by_before[value], relation, direction))
        };
        let result = self.node(level, low, high);
        self.remember(operation, states, pairs, result)
    }

    #[inline]
    fn level(&self, bdd: Bdd) -> Level {
        self.nodes[bdd.0 as usize].level
    }

    #[inline]
    fn cofactors(&self, bdd: Bdd, level: Level) -> [Bdd; 2] {
        let node = &self.nodes[bdd.0 as usize];
        if node.level == level { [node.low, node.high] } else { [bdd, bdd] }
    }

    /// What is not known counts as work.
    #[inline]
    fn recall(&mut self, operation: u32, left: Bdd, right: Bdd) -> Option<Bdd> {
        let memo = &self.cache[hash(operation, left.0, right.0, self.cache.len())];
        if (memo.left, memo.right, memo.operation) == (left.0, right.0, operation) {
            return Some(Bdd(memo.result));
        }
        self.work += 1;
        if self.work.is_multiple_of(STRIDE) {
            self.look_at_limits();
        }
        self.has_given_up.then_some(Bdd::FALSE)
    }

    #[cold]
    fn look_at_limits(&mut self) {
        self.has_given_up |= self.work > self.work_limit || self.is_full() || self.is_cancelled();
        let rest = self.signals.rest.load(Ordering::Relaxed);
        if !self.has_given_up && rest > 0 {
            std::thread::sleep(Duration::from_millis(rest));
        }
    }

    #[inline]
    fn remember(&mut self, operation: u32, left: Bdd, right: Bdd, result: Bdd) -> Bdd {
        if !self.has_given_up {
            let place = hash(operation, left.0, right.0, self.cache.len());
            self.cache[place] = Memo { operation, left: left.0, right: right.0, result: result.0 };
        }
        result
    }
}
