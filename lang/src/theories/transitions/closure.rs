//! The states of B: the solutions of equation (2) of the paper,
//! `Lit(s') = Clo(E ∪ (Lit(s) ∩ Lit(s')))`, where a non-inertial fluent has its default in place
//! of its value in `s`.
//!
//! A state is one bit for each fluent. A set of literals is twice as long: the true ones, then the false ones.

use std::ops::ControlFlow;

use super::{Fluent, Literal, StaticLaw};

type Emit<'a> = &'a mut dyn FnMut(&[u64]) -> ControlFlow<()>;

pub struct Closure {
    rules: Rules,
    /// One bit for each fluent that there is.
    all: Vec<u64>,
    inertial: Vec<u64>,
    defined: Vec<u64>,
    /// The default literals of the non-inertial fluents.
    defaults: Vec<u64>,
    /// The literals that hold unless something derives their complement.
    assumed: Vec<u64>,
    branch: Branch,
    possible: Vec<u64>,
    added: Vec<u64>,
    /// How much more work may be done. At zero, enumeration breaks off.
    pub allowance: u64,
}

#[derive(Clone)]
struct Branch {
    /// Derived from the effects and from assumptions already made.
    certain: Vec<u64>,
    /// Assumptions that this branch has ruled out.
    refused: Vec<u64>,
}

/// The static laws, by the bits of their literals.
struct Rules {
    words: usize,
    unconditional: Vec<u64>,
    /// The literals that are a condition of some law.
    conditions: Vec<u64>,
    has_conditions: bool,
    /// For each literal, the heads of the laws whose only condition it is, as masks of words.
    implied: Vec<Vec<(u32, u64)>>,
    /// For each literal, the longer laws that have it as a condition.
    watching: Vec<Vec<Watch>>,
    /// The conditions of the laws that have more than two.
    longer: Vec<Box<[u32]>>,
    pending: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Watch {
    /// Another of the law's conditions.
    other: u32,
    head: u32,
    /// Where its conditions are, if there are more.
    longer: Option<u32>,
}

impl Closure {
    pub fn new<'a>(fluents: &[Fluent], laws: impl Iterator<Item = &'a StaticLaw<Literal>>) -> Self {
        let words = Self::words(fluents);
        let rules = Rules::new(words, laws);
        let mut all = vec![0; words];
        let mut inertial = vec![0; words];
        let mut defined = vec![0; words];
        let mut defaults = vec![0; 2 * words];
        for (index, fluent) in (0..).zip(fluents) {
            insert(&mut all, index);
            if fluent.is_defined {
                insert(&mut defined, index);
            }
            match fluent.default {
                Some(default) => insert(&mut defaults, rules.bit(Literal::new(super::FluentId(index), default.what))),
                None => insert(&mut inertial, index),
            }
        }
        let empty = vec![0; 2 * words];
        let branch = Branch { certain: empty.clone(), refused: empty.clone() };
        let assumed = empty.clone();
        let possible = empty.clone();
        let added = empty;
        Self { rules, all, inertial, defined, defaults, assumed, branch, possible, added, allowance: u64::MAX }
    }

    /// The length of a state.
    pub fn words(fluents: &[Fluent]) -> usize {
        fluents.len().div_ceil(64).max(1)
    }

    /// Tells the literals in the closure of `literals` and of the defaults that nothing can override.
    pub fn derived(mut self, literals: impl Iterator<Item = Literal>) -> impl Fn(Literal) -> bool {
        let _ = self.start_initial(literals) && self.settle();
        move |literal| contains(&self.branch.certain, self.rules.bit(literal))
    }

    /// Open inertial fluents take any values that make a state.
    pub fn initial_states(&mut self, initially: impl Iterator<Item = Literal>, emit: Emit) -> ControlFlow<()> {
        let is_consistent = self.start_initial(initially);
        self.enumerate(is_consistent, emit)
    }

    pub fn successors(&mut self, state: &[u64], effects: impl Iterator<Item = Literal>, emit: Emit) -> ControlFlow<()> {
        let words = self.rules.words;
        for (word, (&values, &inertial)) in state.iter().zip(&self.inertial).enumerate() {
            self.assumed[word] = values & inertial | self.defaults[word];
            self.assumed[word + words] = !values & inertial | self.defaults[word + words];
        }
        if self.rules.has_conditions {
            let is_consistent = self.start(effects);
            return self.enumerate(is_consistent, emit);
        }
        // Section 3.2 of the paper: the effects replace what they contradict.
        self.added.copy_from_slice(&self.rules.unconditional);
        effects.for_each(|literal| insert(&mut self.added, self.rules.bit(literal)));
        let (positive, negative) = self.added.split_at(words);
        for word in 0..words {
            self.possible[word] = self.assumed[word] & !negative[word] | positive[word];
        }
        if disjoint(positive, negative) { emit(&self.possible[..words]) } else { ControlFlow::Continue(()) }
    }

    fn start(&mut self, literals: impl Iterator<Item = Literal>) -> bool {
        self.branch.certain.fill(0);
        self.branch.refused.fill(0);
        self.added.copy_from_slice(&self.rules.unconditional);
        literals.for_each(|literal| insert(&mut self.added, self.rules.bit(literal)));
        self.extend()
    }

    /// A fact cannot make a defined fluent true. It only refuses the default, so that the laws have to derive it.
    fn start_initial(&mut self, facts: impl Iterator<Item = Literal>) -> bool {
        for (word, assumed) in self.assumed.iter_mut().enumerate() {
            *assumed = self.inertial[word % self.rules.words] | self.defaults[word];
        }
        let (required, given): (Vec<_>, Vec<_>) =
            facts.partition(|fact| fact.value() && contains(&self.defined, fact.fluent().0));
        let is_consistent = self.start(given.into_iter());
        let Branch { certain, refused } = &mut self.branch;
        required.iter().for_each(|fact| insert(refused, self.rules.bit(fact.complement())));
        is_consistent && disjoint(certain, refused)
    }

    /// Goes on from the branch that has been started, if that is `consistent`.
    fn enumerate(&mut self, mut consistent: bool, emit: Emit) -> ControlFlow<()> {
        let words = self.rules.words;
        let mut alternatives = Vec::new();
        while self.allowance > 0 {
            self.allowance = self.allowance.saturating_sub((words + self.rules.longer.len() / 16 + 16) as u64);
            if consistent && self.settle() {
                let Branch { certain, refused } = &self.branch;
                let open = |word: usize| self.all[word] & !(certain[word] | certain[word + words]);
                // False comes first, so that a plan leaves open fluents false where it can.
                let choices = (words..2 * words)
                    .chain(0..words)
                    .map(|word| (word, open(word % words) & self.assumed[word] & !refused[word]));
                if let Some((word, bits)) = choices.into_iter().find(|&(_, bits)| bits != 0) {
                    let lowest = bits & bits.wrapping_neg();
                    let mut alternative = self.branch.clone();
                    alternative.refused[word] |= lowest;
                    alternatives.push(alternative);
                    self.added.fill(0);
                    self.added[word] = lowest;
                    consistent = self.extend();
                    continue;
                }
                if (0..words).all(|word| open(word) == 0) {
                    emit(&certain[..words])?;
                }
            }
            let Some(alternative) = alternatives.pop() else { return ControlFlow::Continue(()) };
            (self.branch, consistent) = (alternative, true);
        }
        ControlFlow::Break(())
    }

    /// Makes the `added` literals certain, with their closure. False if that is a contradiction.
    fn extend(&mut self) -> bool {
        let Branch { certain, refused } = &mut self.branch;
        self.rules.close(certain, &self.added, |_| 0);
        let (positive, negative) = certain.split_at(self.rules.words);
        disjoint(positive, negative) && disjoint(certain, refused)
    }

    /// Makes every assumption whose complement cannot be derived. False if no state is left.
    fn settle(&mut self) -> bool {
        let words = self.rules.words;
        let complement = |word: usize| if word < words { word + words } else { word - words };
        loop {
            let Branch { certain, refused } = &self.branch;
            let excluded = |word: usize| certain[complement(word)] | refused[word];
            self.possible.copy_from_slice(certain);
            for (word, added) in self.added.iter_mut().enumerate() {
                *added = self.assumed[word] & !excluded(word);
            }
            let is_closed = self.rules.close(&mut self.possible, &self.added, excluded);
            let (positive, negative) = self.possible.split_at(words);
            if (0..words).any(|word| positive[word] | negative[word] != self.all[word]) {
                return false;
            }
            if disjoint(positive, negative) {
                // Only one state is possible, and all of it was derived.
                self.branch.certain.copy_from_slice(&self.possible);
                return is_closed;
            }
            for (word, added) in self.added.iter_mut().enumerate() {
                *added = self.assumed[word] & !certain[word] & !self.possible[complement(word)];
            }
            if self.added.iter().all(|&bits| bits == 0) {
                return true;
            }
            if !self.extend() {
                return false;
            }
        }
    }
}

impl Rules {
    fn new<'a>(words: usize, laws: impl Iterator<Item = &'a StaticLaw<Literal>>) -> Self {
        let mut rules = Self {
            words,
            unconditional: vec![0; 2 * words],
            conditions: vec![0; 2 * words],
            has_conditions: false,
            implied: vec![Vec::new(); 128 * words],
            watching: vec![Vec::new(); 128 * words],
            longer: Vec::new(),
            pending: Vec::new(),
        };
        for law in laws {
            let head = rules.bit(law.head);
            let conditions: Box<[_]> = law.conditions.iter().map(|&condition| rules.bit(condition)).collect();
            conditions.iter().for_each(|&condition| insert(&mut rules.conditions, condition));
            rules.has_conditions |= !conditions.is_empty();
            match *conditions {
                [] => insert(&mut rules.unconditional, head),
                [only] => match rules.implied[only as usize].last_mut() {
                    Some((word, mask)) if *word == head / 64 => *mask |= 1 << (head % 64),
                    _ => rules.implied[only as usize].push((head / 64, 1 << (head % 64))),
                },
                _ => {
                    let longer = (conditions.len() > 2).then_some(rules.longer.len() as u32);
                    for (&bit, &other) in conditions.iter().zip(conditions.iter().cycle().skip(1)) {
                        rules.watching[bit as usize].push(Watch { other, head, longer });
                    }
                    rules.longer.extend(longer.map(|_| conditions));
                }
            }
        }
        rules
    }

    #[inline]
    fn bit(&self, literal: Literal) -> u32 {
        literal.fluent().0 + if literal.value() { 0 } else { 64 * self.words as u32 }
    }

    /// Adds `added` and all that follows to the closed `set`, but for `excluded` literals.
    /// False if one of those follows.
    fn close(&mut self, set: &mut [u64], added: &[u64], excluded: impl Fn(usize) -> u64) -> bool {
        let Self { conditions, implied, watching, longer, pending, .. } = self;
        let mut is_closed = true;
        let mut add = |set: &mut [u64], pending: &mut Vec<u32>, word: usize, mask: u64| {
            let wanted = mask & !set[word];
            if wanted != 0 {
                is_closed &= wanted & excluded(word) == 0;
                let new = wanted & !excluded(word);
                set[word] |= new;
                let mut triggers = new & conditions[word];
                while triggers != 0 {
                    pending.push(64 * word as u32 + triggers.trailing_zeros());
                    triggers &= triggers - 1;
                }
            }
        };
        added.iter().enumerate().for_each(|(word, &mask)| add(set, pending, word, mask));
        while let Some(literal) = pending.pop() {
            for &(word, mask) in &implied[literal as usize] {
                add(set, pending, word as usize, mask);
            }
            for &Watch { other, head, longer: rest } in &watching[literal as usize] {
                let all_hold = |rest: u32| longer[rest as usize].iter().all(|&condition| contains(set, condition));
                if contains(set, other) && !contains(set, head) && rest.is_none_or(all_hold) {
                    add(set, pending, head as usize / 64, 1 << (head % 64));
                }
            }
        }
        is_closed
    }
}

#[inline]
fn insert(set: &mut [u64], bit: u32) {
    set[bit as usize / 64] |= 1 << (bit % 64);
}

#[inline]
fn contains(set: &[u64], bit: u32) -> bool {
    set[bit as usize / 64] >> (bit % 64) & 1 == 1
}

#[inline]
fn disjoint(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one & other == 0)
}
