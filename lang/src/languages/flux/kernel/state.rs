//! Negation and `duplicate_free` (rules 1 to 8). A constraint passes over the fluents that a state
//! lists, and then waits on its open tail.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::disjunction::Disjunction;
use super::store::Change;
use crate::prolog::Term;
use crate::prolog::extension::{Cell, Evaluation, Formula, Heap, Match};

/// Something that is said of a state.
#[derive(Clone)]
pub enum Fact {
    /// The fluent may be schematic.
    Absent(Cell),
    OneOf(Rc<Disjunction>),
}

#[derive(Clone)]
pub enum Rule {
    /// Of a fluent with variables, existential or universal.
    Absent(Cell),
    DuplicateFree,
    /// The tail has no fluents but these, if any: it is what cancellation left of a closed state.
    Within(Rc<[Cell]>),
    /// The tail of a later state has the same fluents, `except` for instances of these schemas.
    Persists {
        except: Rc<[Cell]>,
        later: Cell,
    },
}

impl Rule {
    /// The rule for the tail that follows `listed`.
    fn after(&self, listed: &[Cell]) -> Self {
        let Self::Persists { except, later } = self else { return self.clone() };
        Self::Persists { except: except.iter().chain(listed).copied().collect(), later: *later }
    }
}

/// All that is known of an open tail.
#[derive(Default)]
pub struct Tail {
    /// Absent once its constraints have gone elsewhere.
    pub variable: Option<usize>,
    /// The ground fluents that it lacks.
    pub absent: IndexSet<Term, FxBuildHasher>,
    pub rules: Vec<Rule>,
    pub disjunctions: Vec<Rc<Disjunction>>,
}

impl Tail {
    pub fn is_duplicate_free(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule, Rule::DuplicateFree))
    }

    pub fn all_absent(&self) -> Vec<Cell> {
        let open =
            self.rules.iter().filter_map(|rule| if let Rule::Absent(fluent) = rule { Some(*fluent) } else { None });
        open.chain(self.absent.iter().copied().map(Cell::Ground)).collect()
    }
}

impl Heap<'_> {
    /// The fluents that a state lists, and its end: a variable or `[]`.
    pub(super) fn state(&mut self, state: Cell) -> Evaluation<(Vec<Cell>, Cell)> {
        match self.items(state)? {
            found @ (_, Cell::Reference(_) | Cell::NIL) => Ok(found),
            _ => Err(self.expected("a state", self.resolve(state))),
        }
    }

    pub(super) fn tail_of(&self, end: Cell) -> Option<usize> {
        if let Cell::Reference(address) = end { self.kernel().tail_of.get(&address).copied() } else { None }
    }

    /// The tail whose variable is at `address`, which is a new one if there was none.
    pub(super) fn tail_at(&mut self, address: usize) -> usize {
        self.tail_of(Cell::Reference(address)).unwrap_or_else(|| {
            let tail = self.kernel().tails.len();
            self.change(|store| {
                store.tails.push(Tail::default());
                Change::NewTail
            });
            self.move_tail(tail, Some(address));
            tail
        })
    }

    fn move_tail(&mut self, tail: usize, variable: Option<usize>) {
        self.change(|store| Change::Moved { tail, from: std::mem::replace(&mut store.tails[tail].variable, variable) });
        if let Some(address) = variable {
            self.report_binding(address);
            self.change(|store| {
                store.tail_of.insert(address, tail);
                Change::BecameTail { address }
            });
        }
    }

    pub(super) fn add_rule(&mut self, tail: usize, rule: Rule) {
        self.change(|store| {
            store.tails[tail].rules.push(rule);
            Change::NewRule { tail }
        });
    }

    /// Imposes a fact, and notes it as a lesson if it is news.
    pub(super) fn learn(&mut self, fact: Fact, state: Cell) -> Evaluation<bool> {
        let changes = self.change_count();
        let alive = self.impose(fact.clone(), state)?;
        if self.change_count() > changes {
            self.note(fact);
        }
        Ok(alive)
    }

    fn note(&mut self, lesson: Fact) {
        self.change(|store| {
            store.lessons.push(lesson);
            Change::NewLesson
        });
    }

    pub(super) fn impose(&mut self, fact: Fact, state: Cell) -> Evaluation<bool> {
        let (listed, end) = self.state(state)?;
        match fact {
            Fact::Absent(fluent) => self.not_holds(fluent, &listed, end),
            Fact::OneOf(disjunction) => self.or_holds(&disjunction, &listed, end),
        }
    }

    /// Proposition 3.
    fn not_holds(&mut self, fluent: Cell, listed: &[Cell], end: Cell) -> Evaluation<bool> {
        if !self.for_all(listed, |heap, &other| heap.post(Formula::Distinct(fluent, other)))? {
            return Ok(false);
        }
        let Cell::Reference(address) = end else { return Ok(true) };
        let tail = self.tail_at(address);
        if self.add_absent(tail, fluent)? {
            self.revise_later(tail);
            self.carry(tail, &Fact::Absent(fluent))?;
        }
        Ok(true)
    }

    /// Tells whether it was not already known (rules 5 and 6).
    pub(super) fn add_absent(&mut self, tail: usize, fluent: Cell) -> Evaluation<bool> {
        if self.lacks(tail, fluent)? {
            return Ok(false);
        }
        if let Some(ground) = self.as_ground(fluent)? {
            self.change(|store| {
                store.tails[tail].absent.insert(ground);
                Change::NewAbsent { tail }
            });
        } else {
            self.add_rule(tail, Rule::Absent(fluent));
            self.revise_on_change(fluent, tail)?;
        }
        Ok(true)
    }

    /// Whether one negative constraint says that the tail lacks `fluent`.
    pub(super) fn lacks(&mut self, tail: usize, fluent: Cell) -> Evaluation<bool> {
        for index in 0..self.kernel().tails[tail].rules.len() {
            if let Rule::Absent(schema) = self.kernel().tails[tail].rules[index]
                && self.matches(schema, fluent)? == Match::Always
            {
                return Ok(true);
            }
        }
        Ok(self.as_ground(fluent)?.is_some_and(|ground| self.kernel().tails[tail].absent.contains(&ground)))
    }

    pub(super) fn impose_rule(&mut self, rule: Rule, listed: &[Cell], end: Cell) -> Evaluation<bool> {
        let alive = match &rule {
            Rule::Absent(fluent) => return self.not_holds(*fluent, listed, end),
            _ => self.apply_rule(&rule, listed, end)?,
        };
        if let Cell::Reference(address) = end {
            let tail = self.tail_at(address);
            let rule = rule.after(listed);
            if !(matches!(rule, Rule::DuplicateFree) && self.kernel().tails[tail].is_duplicate_free()) {
                self.add_rule(tail, rule);
            }
        }
        Ok(alive)
    }

    /// What a rule says of the fluents that stand before `end`.
    fn apply_rule(&mut self, rule: &Rule, listed: &[Cell], end: Cell) -> Evaluation<bool> {
        self.for_all(listed.iter().enumerate(), |heap, (index, &fluent)| match rule {
            Rule::Absent(schema) => heap.post(Formula::Distinct(*schema, fluent)),
            Rule::DuplicateFree => {
                heap.spend(listed.len())?;
                heap.not_holds(fluent, &listed[index + 1..], end)
            }
            Rule::Within(all) => {
                heap.post(Formula::Any(all.iter().map(|&allowed| Formula::Same(allowed, fluent)).collect()))
            }
            Rule::Persists { except, later } => {
                heap.carry_to(except, *later, &Fact::OneOf(Disjunction::of(vec![fluent])))?;
                Ok(true)
            }
        })
    }

    /// The tail's variable has got `value`.
    pub(super) fn follow_tail(&mut self, tail: usize, value: Cell) -> Evaluation<bool> {
        let (listed, end) = self.items(value)?;
        if !matches!(end, Cell::Reference(_) | Cell::NIL) {
            return Ok(false);
        }
        listed.iter().for_each(|&fluent| self.note(Fact::OneOf(Disjunction::of(vec![fluent]))));
        let rules = self.kernel().tails[tail].rules.clone();
        let disjunctions = self.kernel().tails[tail].disjunctions.clone();
        let (Cell::Reference(address), None) = (end, self.tail_of(end)) else {
            self.move_tail(tail, None);
            let absent = self.kernel().tails[tail].absent.clone();
            return Ok(self.for_all(absent, |heap, fluent| heap.not_holds(Cell::Ground(fluent), &listed, end))?
                && self.for_all(rules, |heap, rule| heap.impose_rule(rule, &listed, end))?
                && self.for_all(disjunctions, |heap, disjunction| heap.or_holds(&disjunction, &listed, end))?);
        };
        // The usual case: the new tail takes over the constraints whole, so they are not copied.
        self.move_tail(tail, Some(address));
        for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| matches!(rule, Rule::Persists { .. })) {
            self.change(|store| {
                let old = std::mem::replace(&mut store.tails[tail].rules[index], rule.after(&listed));
                Change::ReplacedRule { tail, index, old }
            });
        }
        Ok(self.for_all(&listed, |heap, &fluent| heap.differs_from_absent(tail, fluent))?
            && self.for_all(&rules, |heap, rule| heap.apply_rule(rule, &listed, end))?
            && self.pass_disjunctions(tail, &listed)?)
    }

    fn differs_from_absent(&mut self, tail: usize, fluent: Cell) -> Evaluation<bool> {
        if let Some(ground) = self.as_ground(fluent)? {
            return Ok(!self.kernel().tails[tail].absent.contains(&ground));
        }
        let absent: Vec<_> = self.kernel().tails[tail].absent.iter().copied().collect();
        self.for_all(absent, |heap, absent| heap.post(Formula::Distinct(Cell::Ground(absent), fluent)))
    }
}
