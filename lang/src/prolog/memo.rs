//! Remembers the answers of costly calls. Without side effects, a call that was run to its end
//! once has the same answers, in the same order, every time. Nothing is remembered for an impure program.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::compile::Instruction;
use super::database::{Database, Target};
use super::heap::{Cell, Heap};
use super::terms::Term;

/// A call of fewer instructions is done sooner than looked up.
const LEAST_WEIGHT: usize = 24;
/// The weight of a goal that loops.
const LOOP_WEIGHT: usize = 8;
const MOST_TERMS_PER_CALL: usize = 1 << 14;
const MOST_TERMS: usize = 1 << 21;

pub struct Memo {
    is_costly: Vec<bool>,
    /// The calls and their answers, each as a row of arguments.
    terms: Vec<Term>,
    calls: HashTable<Known>,
    /// The calls that are running, oldest first, among some that a cut has abandoned.
    recordings: Vec<Recording>,
    call: Vec<Term>,
}

struct Known {
    predicate: usize,
    call: Range<usize>,
    end: usize,
}

struct Recording {
    predicate: usize,
    /// The position of the choice point that is reached when the call has no more answers.
    choice: usize,
    arity: usize,
    /// The call and its answers so far; nothing if one of them cannot be kept.
    terms: Option<Vec<Term>>,
}

pub enum Lookup {
    NotWorthIt,
    Answers(Range<usize>),
    /// The number under which to record the answers.
    New(usize),
}

impl Memo {
    pub fn new(database: &Database) -> Self {
        let mut weights = Weights {
            database,
            weights: vec![None; database.predicates.len()],
            is_recursive: vec![false; database.predicates.len()],
        };
        let is_costly = (0..database.predicates.len()).map(|predicate| {
            database.is_pure() && weights.of(predicate) >= LEAST_WEIGHT && !weights.is_recursive[predicate]
        });
        Self {
            is_costly: is_costly.collect(),
            terms: Vec::new(),
            calls: HashTable::new(),
            recordings: Vec::new(),
            call: Vec::new(),
        }
    }

    #[inline]
    pub fn is_costly(&self, predicate: usize) -> bool {
        self.is_costly[predicate]
    }

    /// For a call whose arguments are the last cells of the heap, with `choices` choice points before it.
    pub fn look_up(&mut self, heap: &Heap, predicate: usize, arguments: usize, choices: usize) -> Lookup {
        let cells = &heap.cells[arguments..];
        self.call.clear();
        for (position, cell) in cells.iter().enumerate() {
            self.call.push(match *cell {
                Cell::Ground(term) => term,
                // With `dif/2` on a variable, the call would give only some of its answers.
                Cell::Reference(address) if heap.constraints.is_watched(address) => return Lookup::NotWorthIt,
                Cell::Reference(_) if !cells[..position].contains(cell) => Term::Variable(0),
                _ => return Lookup::NotWorthIt,
            });
        }
        let is_same = |known: &Known| known.predicate == predicate && self.terms[known.call.clone()] == self.call;
        if let Some(known) = self.calls.find(FxBuildHasher.hash_one((predicate, &self.call)), is_same) {
            return Lookup::Answers(known.call.end..known.end);
        }
        if self.call.is_empty() || self.terms.len() > MOST_TERMS {
            return Lookup::NotWorthIt;
        }
        while self.recordings.pop_if(|abandoned| abandoned.choice >= choices).is_some() {}
        let mut terms = Vec::with_capacity(2 * cells.len());
        terms.extend_from_slice(&self.call);
        self.recordings.push(Recording { predicate, choice: choices, arity: cells.len(), terms: Some(terms) });
        Lookup::New(self.recordings.len() - 1)
    }

    pub fn term(&self, index: usize) -> Term {
        self.terms[index]
    }

    /// Notes an answer, and gives the position of the call's choice point.
    pub fn record(&mut self, heap: &Heap, recording: usize, arguments: usize) -> usize {
        let recording = &mut self.recordings[recording];
        for address in arguments..arguments + recording.arity {
            match (heap.at(address), &mut recording.terms) {
                (Cell::Ground(term), Some(terms)) if terms.len() < MOST_TERMS_PER_CALL => terms.push(term),
                _ => recording.terms = None,
            }
        }
        recording.choice
    }

    pub fn finish(&mut self, recording: usize) {
        self.recordings.truncate(recording + 1);
        if let Some(Recording { predicate, arity, terms: Some(terms), .. }) = self.recordings.pop() {
            let call = self.terms.len()..self.terms.len() + arity;
            self.terms.extend(terms);
            let hash = |known: &Known| FxBuildHasher.hash_one((known.predicate, &self.terms[known.call.clone()]));
            let known = Known { predicate, call, end: self.terms.len() };
            self.calls.insert_unique(hash(&known), known, hash);
        }
    }
}

/// Roughly how many instructions a call of each predicate runs.
struct Weights<'a> {
    database: &'a Database,
    /// `Some(None)` while being worked out.
    weights: Vec<Option<Option<usize>>>,
    is_recursive: Vec<bool>,
}

impl Weights<'_> {
    fn of(&mut self, predicate: usize) -> usize {
        if let Some(known) = self.weights[predicate] {
            self.is_recursive[predicate] |= known.is_none();
            return known.unwrap_or(LOOP_WEIGHT);
        }
        self.weights[predicate] = Some(None);
        let database = self.database;
        let bodies = database.predicates[predicate].clauses.iter().filter_map(|clause| clause.body);
        let instructions = bodies.flat_map(|start| {
            database.code[start..].iter().take_while(|instruction| !matches!(instruction, Instruction::Proceed))
        });
        let weight = instructions.fold(1, |weight: usize, instruction| {
            weight.saturating_add(match instruction {
                Instruction::Call(Target::Predicate(callee), _) => self.of(*callee),
                Instruction::Between(..) | Instruction::Collect(_) => LOOP_WEIGHT,
                _ => 1,
            })
        });
        self.weights[predicate] = Some(Some(weight));
        weight
    }
}
