//! Unit propagation on clauses and on groups of exclusive literals.

use super::assignment::{Assignment, Conflict};
use super::program::Literal;

#[derive(Clone)]
pub struct Propagator {
    pub assignment: Assignment,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// Whether the clauses contradict each other, whatever is assumed.
    is_refuted: bool,
    /// By literal, what to look at when it becomes true.
    occurrences: Vec<Occurrences>,
    /// Those of more than three literals. The first two of each are watched (Moskewicz et al., 2001).
    long_clauses: Vec<Box<[Literal]>>,
    groups: Vec<Box<[Literal]>>,
    /// A clause that is being added.
    buffer: Vec<Literal>,
}

#[derive(Clone, Default)]
struct Occurrences {
    /// The other literals of each clause of two or three that has its negation, padded with [`Literal::FALSE`].
    short_clauses: Vec<[Literal; 2]>,
    /// The long clauses that watch its negation.
    watches: Vec<Watch>,
    groups: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// A literal of the clause. While it is true, the clause need not be read.
    blocker: Literal,
}

/// Building. Nothing may be assumed meanwhile, as what is assigned counts as a fact.
impl Propagator {
    pub fn new(variables: usize) -> Self {
        Self {
            assignment: Assignment::new(variables),
            propagated: 0,
            is_refuted: false,
            occurrences: vec![Occurrences::default(); 2 * variables],
            long_clauses: Vec::new(),
            groups: Vec::new(),
            buffer: Vec::new(),
        }
    }

    pub fn add_variable(&mut self) -> Literal {
        self.occurrences.extend([Occurrences::default(), Occurrences::default()]);
        self.assignment.add_variable()
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let mut clause = std::mem::take(&mut self.buffer);
        clause.clear();
        clause.extend(literals.into_iter().filter(|&literal| !self.assignment.is_false(literal)));
        clause.sort_unstable();
        clause.dedup();
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if !is_tautology && !clause.iter().any(|&literal| self.assignment.is_true(literal)) {
            self.add_open_clause(&clause);
        }
        self.buffer = clause;
    }

    fn add_open_clause(&mut self, clause: &[Literal]) {
        match *clause {
            [] => self.is_refuted = true,
            [fact] => self.is_refuted |= self.assignment.assign(fact).is_err(),
            [first, second] => {
                self.on_false(first).short_clauses.push([second, Literal::FALSE]);
                self.on_false(second).short_clauses.push([first, Literal::FALSE]);
            }
            [first, second, third] => {
                self.on_false(first).short_clauses.push([second, third]);
                self.on_false(second).short_clauses.push([first, third]);
                self.on_false(third).short_clauses.push([first, second]);
            }
            [first, second, ..] => {
                let number = self.long_clauses.len() as u32;
                self.on_false(first).watches.push(Watch { clause: number, blocker: second });
                self.on_false(second).watches.push(Watch { clause: number, blocker: first });
                self.long_clauses.push(clause.into());
            }
        }
    }

    /// At most one of these distinct literals holds. It must come before the first propagation.
    pub fn add_exclusive(&mut self, group: &[Literal]) {
        for literal in group {
            self.occurrences[literal.index()].groups.push(self.groups.len() as u32);
        }
        self.groups.push(group.into());
    }

    /// Propagates the facts, and takes what they settle out of the clauses.
    pub fn settle(&mut self) {
        self.is_refuted = self.propagate().is_err();
        let assignment = &self.assignment;
        for occurrences in &mut self.occurrences {
            occurrences.short_clauses.retain(|others| !others.iter().any(|&other| assignment.is_true(other)));
            occurrences.watches.clear();
        }
        for group in &mut self.groups {
            *group = group.iter().copied().filter(|&literal| assignment.is_open(literal)).collect();
        }
        for clause in std::mem::take(&mut self.long_clauses) {
            self.add_clause(clause);
        }
    }

    #[inline]
    fn on_false(&mut self, literal: Literal) -> &mut Occurrences {
        &mut self.occurrences[(!literal).index()]
    }
}

/// Solving.
impl Propagator {
    /// Keeps the first `length` literals of the trail, which have been propagated.
    #[inline]
    pub fn backtrack(&mut self, length: usize) {
        self.assignment.truncate(length);
        self.propagated = length;
    }

    pub fn propagate(&mut self) -> Result<(), Conflict> {
        if self.is_refuted {
            return Err(Conflict);
        }
        while let Some(&literal) = self.assignment.trail().get(self.propagated) {
            self.propagated += 1;
            let Occurrences { short_clauses, watches, groups } = &self.occurrences[literal.index()];
            for &group in groups {
                for &other in self.groups[group as usize].iter().filter(|&&other| other != literal) {
                    self.assignment.assign(!other)?;
                }
            }
            for &[first, second] in short_clauses {
                // One of the two is false, and the other is not true.
                if self.assignment.sign(first) + self.assignment.sign(second) < 0 {
                    self.assignment.assign(if self.assignment.is_false(first) { second } else { first })?;
                }
            }
            if !watches.is_empty() {
                let mut watches = std::mem::take(&mut self.occurrences[literal.index()].watches);
                let outcome = self.move_watches(!literal, &mut watches);
                self.occurrences[literal.index()].watches = watches;
                outcome?;
            }
        }
        Ok(())
    }

    /// Each clause that watches the `falsified` literal watches another instead, or has just one left that can hold.
    fn move_watches(&mut self, falsified: Literal, watches: &mut Vec<Watch>) -> Result<(), Conflict> {
        let mut next = 0;
        while let Some(watch) = watches.get_mut(next) {
            if self.assignment.is_true(watch.blocker) {
                next += 1;
                continue;
            }
            let clause = &mut self.long_clauses[watch.clause as usize];
            if clause[0] == falsified {
                clause.swap(0, 1);
            }
            watch.blocker = clause[0];
            if !self.assignment.is_true(clause[0])
                && let Some(other) = (2..clause.len()).find(|&other| !self.assignment.is_false(clause[other]))
            {
                clause.swap(1, other);
                self.occurrences[(!clause[1]).index()].watches.push(watches.swap_remove(next));
            } else {
                self.assignment.assign(clause[0])?;
                next += 1;
            }
        }
        Ok(())
    }
}
