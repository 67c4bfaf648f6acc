//! The precondition of an action as cases, each a conjunction of values.
//!
//! `nonexecutable load if in \= at` is one large disjunction, of which the heuristics can make little. For each value
//! of `at` it is a single value of `in`.

use actlang_lang::theories::causal::Law;
use itertools::Itertools;

use super::AtomTable;
use super::formulas::{Condition, Translator, View};
use crate::search::heuristics::Literal;
use crate::spaces::causal::Atom;

pub struct Precondition<'a> {
    pub table: &'a AtomTable,
    /// By constant, the values that it may have.
    pub values: &'a [Vec<usize>],
    /// What holds in every case.
    pub known: Vec<Literal>,
    /// None of their bodies may hold.
    pub prohibitions: Vec<&'a Law>,
    pub view: View<'a>,
}

impl Precondition<'_> {
    /// It holds just where all literals of some case do, as far as the view tells.
    pub fn cases(&self, translator: &mut Translator) -> Vec<Vec<Literal>> {
        let start = translator.mark();
        let Some(whole) = self.case(None, translator) else { return Vec::new() };
        let disjunctions = self.disjunctions(&whole).collect_vec();
        let Some(constant) = self.most_read(&disjunctions, translator) else { return vec![whole] };
        if !translator.can_repeat(start, self.values[constant].len()) {
            return vec![whole];
        }
        translator.forget_since(start);
        let atoms = self.values[constant].iter().map(|&value| Atom { constant, value });
        let cases = atoms.filter_map(|atom| self.case(Some(atom), translator)).collect_vec();
        let most_left = cases.iter().map(|case| self.disjunctions(case).count()).max().unwrap_or(0);
        if 2 * most_left > disjunctions.len() {
            translator.forget_since(start);
            return Vec::from_iter(self.case(None, translator));
        }
        if most_left == 0 {
            translator.forget_since(start);
        }
        cases
    }

    /// Of the states that have the `assumed` value. Nothing if it holds in none.
    fn case(&self, assumed: Option<Atom>, translator: &mut Translator) -> Option<Vec<Literal>> {
        let table = self.table;
        let view = |slot, value| match ((self.view)(slot, value), assumed) {
            (Condition::Literal(literal), Some(atom)) if table.atoms_of(atom.constant).contains(&literal.atom()) => {
                Condition::Decided(table.entails(atom, literal))
            }
            (condition, _) => condition,
        };
        let mut literals = self.known.clone();
        literals.extend(assumed.map(|atom| table.literal(atom)));
        for law in &self.prohibitions {
            match translator.conjunction(&law.body(), &view) {
                Condition::Decided(true) => return None,
                Condition::Literal(body) => translator.add_unfolded(body.complement(), &mut literals),
                Condition::Decided(false) | Condition::Unknown => {}
            }
        }
        self.with_last_values(literals.into_iter().sorted().dedup().collect())
    }

    /// Where the sorted `literals` leave a constant one value, that takes their place. Nothing if they leave none.
    fn with_last_values(&self, literals: Vec<Literal>) -> Option<Vec<Literal>> {
        let table = self.table;
        let mut simpler = Vec::new();
        for alike in literals.chunk_by(|one, other| table.constant_of(*one) == table.constant_of(*other)) {
            let Some(constant) = table.constant_of(alike[0]) else {
                simpler.extend(alike);
                continue;
            };
            let atoms = self.values[constant].iter().map(|&value| Atom { constant, value });
            match atoms.filter(|&atom| alike.iter().all(|&literal| table.entails(atom, literal))).at_most_one() {
                Ok(last) => simpler.push(table.literal(last?)),
                Err(_) => simpler.extend(alike),
            }
        }
        Some(simpler)
    }

    /// Conjunctions have been unfolded, so they are all the literals about defined atoms.
    fn disjunctions(&self, literals: &[Literal]) -> impl Iterator<Item = Literal> {
        literals.iter().copied().filter(|&literal| self.table.constant_of(literal).is_none())
    }

    /// The constant that most of the `disjunctions` read, and of those the one with fewest values.
    fn most_read(&self, disjunctions: &[Literal], translator: &Translator) -> Option<usize> {
        let constants = |&disjunction: &Literal| {
            let read = translator.stored_literals(disjunction).into_iter();
            read.filter_map(|literal| self.table.constant_of(literal)).unique()
        };
        let counts = disjunctions.iter().flat_map(constants).counts();
        let rank =
            |&(constant, count): &(usize, usize)| (disjunctions.len() - count, self.values[constant].len(), constant);
        counts.into_iter().min_by_key(rank).map(|(constant, _)| constant)
    }
}
