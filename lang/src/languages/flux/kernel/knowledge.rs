//! What the constraints say of a state, in words.

use itertools::Itertools;

use super::disjunction::Disjunction;
use super::state::{Fact, Rule};
use crate::prolog::extension::{Cell, Evaluation, Heap, Match, Names};

/// What is known of a state, or what an action taught.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Knowledge {
    pub holds: Vec<String>,
    /// `_` stands for any value.
    pub not_holds: Vec<String>,
    /// Fluents whose instances are all false, except for those in `holds`.
    pub no_other: Vec<String>,
    pub disjunctions: Vec<Vec<String>>,
    /// Whether all that is not in `holds` is false.
    pub is_closed: bool,
    pub is_duplicate_free: bool,
}

const LINE_WIDTH: usize = 100;

impl Knowledge {
    /// For people, with long lists wrapped.
    pub fn lines(&self) -> Vec<String> {
        let others = self.no_other.iter().map(|schema| format!("any other {schema}"));
        let closed = self.is_closed.then(|| "all else".to_owned());
        let not_holds = self.not_holds.iter().cloned().chain(others).chain(closed).collect();
        let disjunctions = self.disjunctions.iter().map(|parts| ("one or more of", parts.clone()));
        let groups = [("known true", self.holds.clone()), ("known false", not_holds)].into_iter().chain(disjunctions);
        let mut lines = Vec::new();
        for (title, items) in groups {
            let wrapped = items.into_iter().coalesce(|line, item| {
                let fits = title.len() + line.len() + item.len() < LINE_WIDTH;
                if fits { Ok(format!("{line}, {item}")) } else { Err((line + ",", item)) }
            });
            let indents = std::iter::once(format!("{title}:")).chain(std::iter::repeat(" ".repeat(title.len() + 1)));
            lines.extend(indents.zip(wrapped).map(|(indent, line)| format!("{indent} {line}")));
        }
        if lines.is_empty() { vec!["nothing is known".to_owned()] } else { lines }
    }
}

impl Heap<'_> {
    fn sorted_texts(&mut self, mut fluents: Vec<Cell>, names: &mut Names) -> Evaluation<Vec<String>> {
        fluents.iter().try_for_each(|&fluent| self.store(self.resolve(fluent)).map(drop))?;
        fluents.sort_by(|&one, &other| self.compare_unbounded(self.resolve(one), self.resolve(other)));
        let texts: Evaluation<Vec<_>> = fluents.into_iter().map(|fluent| self.text(fluent, true, names)).collect();
        Ok(texts?.into_iter().unique().collect())
    }

    /// Whether a list that ends so is a state for certain.
    pub(in crate::languages::flux) fn is_tail(&self, end: Cell) -> bool {
        self.tail_of(end).is_some()
    }

    pub(in crate::languages::flux) fn knowledge(&mut self, state: Cell, names: &mut Names) -> Evaluation<Knowledge> {
        let (listed, end) = self.state(state)?;
        let holds = self.sorted_texts(listed.clone(), names)?;
        let mut knowledge = Knowledge { holds, is_closed: end == Cell::NIL, ..Knowledge::default() };
        let Some(tail) = self.tail_of(end) else { return Ok(knowledge) };
        let known = &self.kernel().tails[tail];
        let absent = known.all_absent();
        let rules = known.rules.clone();
        let disjunctions = known.disjunctions.clone();
        knowledge.is_duplicate_free = known.is_duplicate_free();
        let mut not_holds = Vec::new();
        let mut no_other = Vec::new();
        for fluent in absent {
            let is_implied = !self.for_all(&rules, |heap, rule| match *rule {
                Rule::Absent(schema) if schema != fluent => {
                    Ok(heap.matches(schema, fluent)? != Match::Always || heap.matches(fluent, schema)? == Match::Always)
                }
                _ => Ok(true),
            })?;
            // The tail lacks it, but the state may list it.
            if self.for_all(&listed, |heap, &other| Ok(!heap.may_match(fluent, other)?))? {
                not_holds.extend((!is_implied).then_some(fluent));
            } else if !is_implied && !self.is_among(fluent, &listed)? {
                no_other.push(fluent);
            }
        }
        knowledge.not_holds = self.sorted_texts(not_holds, names)?;
        knowledge.no_other = self.sorted_texts(no_other, names)?;
        for (index, disjunction) in disjunctions.iter().enumerate() {
            let says_more = self.for_all(disjunctions.iter().enumerate(), |heap, (position, other)| {
                Ok(!heap.subsumes(other, disjunction)? || (position >= index && heap.subsumes(disjunction, other)?))
            })?;
            if says_more && !self.has_stray_variable(disjunction, &listed, names)? {
                knowledge.disjunctions.push(self.disjuncts(disjunction, &listed, names)?);
            }
        }
        knowledge.disjunctions.sort();
        Ok(knowledge)
    }

    /// Whether an equation speaks of a variable that the reader meets nowhere else, such as the argument of a fluent
    /// that an update has removed. For all that the reader can tell, the disjunction is then true anyway.
    fn has_stray_variable(&mut self, disjunction: &Disjunction, listed: &[Cell], names: &Names) -> Evaluation<bool> {
        let fluents = self.list(&[listed, &disjunction.fluents].concat(), Cell::NIL);
        let sides = disjunction.equations.iter().flat_map(|&(left, right)| [left, right]).collect_vec();
        let sides = self.list(&sides, Cell::NIL);
        let known = self.variables_in(fluents)?;
        Ok(self.variables_in(sides)?.iter().any(|variable| !known.contains(variable) && !names.contains_key(variable)))
    }

    /// The parts of a disjunction on the tail of a state, as they hold of the state that lists these fluents.
    fn disjuncts(&mut self, disjunction: &Disjunction, listed: &[Cell], names: &mut Names) -> Evaluation<Vec<String>> {
        let mut parts = self.sorted_texts(disjunction.fluents.clone(), names)?;
        for &(left, right) in &disjunction.equations {
            // That a listed fluent equals one of the disjuncts is one way for the disjunct to hold. The states that
            // share the tail do not all list it.
            if !(self.is_among(left, &disjunction.fluents)? && self.is_among(right, listed)?) {
                parts.push(format!("{} = {}", self.text(left, true, names)?, self.text(right, true, names)?));
            }
        }
        Ok(parts)
    }

    pub(super) fn lesson_count(&self) -> usize {
        self.kernel().lessons.len()
    }

    /// What was found out since there were `first` lessons, together with the fluents in `holds`.
    /// The `states` are those before and after the action; a lesson may be of either.
    pub(super) fn lessons(
        &mut self,
        first: usize,
        mut holds: Vec<Cell>,
        states: [Cell; 2],
        names: &mut Names,
    ) -> Evaluation<Knowledge> {
        let mut knowledge = Knowledge::default();
        let mut not_holds = Vec::new();
        let mut no_other = Vec::new();
        for index in first..self.lesson_count() {
            match self.kernel().lessons[index].clone() {
                // It was said of a tail only.
                Fact::Absent(fluent) if self.for_all(states, |heap, state| heap.may_list(state, fluent))? => {
                    let (listed, _) = self.items(states[1])?;
                    no_other.extend((!self.is_among(fluent, &listed)?).then_some(fluent));
                }
                Fact::Absent(fluent) => not_holds.push(fluent),
                Fact::OneOf(unit) if unit.fluents.len() == 1 && unit.equations.is_empty() => {
                    holds.push(unit.fluents[0])
                }
                Fact::OneOf(disjunction) => {
                    let mut open = Disjunction { fluents: Vec::new(), equations: disjunction.equations.clone() };
                    for &fluent in &disjunction.fluents {
                        let alone = || Fact::OneOf(Disjunction::of(vec![fluent]));
                        let is_false = self.for_all(states, |heap, state| {
                            Ok(!heap.is_possible(|heap| heap.impose(alone(), state))?)
                        })?;
                        open.fluents.extend((!is_false).then_some(fluent));
                    }
                    if open.fluents.len() + open.equations.len() > 1 {
                        knowledge.disjunctions.push(self.disjuncts(&open, &[], names)?);
                    }
                }
            }
        }
        knowledge.holds = self.sorted_texts(holds, names)?;
        knowledge.not_holds = self.sorted_texts(not_holds, names)?;
        knowledge.no_other = self.sorted_texts(no_other, names)?;
        Ok(knowledge)
    }

    /// Whether one of the fluents before the tail of `state` may be an instance of `schema`.
    fn may_list(&mut self, state: Cell, schema: Cell) -> Evaluation<bool> {
        let (listed, _) = self.items(state)?;
        Ok(!self.for_all(listed, |heap, fluent| Ok(!heap.may_match(schema, fluent)?))?)
    }
}
