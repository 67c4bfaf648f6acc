//! Names for the variables that a run shows. One variable has one name in all its texts.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::fault::{Evaluation, Limit};
use super::heap::{Cell, Heap};
use super::write::Style;

/// The variables that one text or report has shown so far, by address.
pub type Names = IndexMap<usize, String>;

#[derive(Clone, Copy)]
struct Numbered {
    number: usize,
    /// Whether it is in a text that was kept, so that the answer should tell the value that it has got since.
    is_in_kept_text: bool,
}

/// The numbers in `_1`, `_2` and so on. None is given twice.
#[derive(Default)]
pub struct ShownVariables {
    by_address: BTreeMap<usize, Numbered>,
    /// No variable from this address on has a number.
    end: usize,
    count: usize,
    /// The names of the query's variables, which are the first cells of the heap.
    pub query: Vec<String>,
}

impl ShownVariables {
    fn name(&mut self, address: usize) -> String {
        let numbered = self.by_address.entry(address).or_insert_with(|| {
            self.count += 1;
            Numbered { number: self.count, is_in_kept_text: false }
        });
        self.end = self.end.max(address + 1);
        format!("_{}", numbered.number)
    }

    /// Backtracking has dropped the cells from `end` on, and other variables will take their addresses.
    #[inline(always)]
    pub fn forget_from(&mut self, end: usize) {
        if end < self.end {
            self.cut_off(end);
        }
    }

    #[cold]
    fn cut_off(&mut self, end: usize) {
        self.by_address.split_off(&end);
        self.end = end;
    }

    /// For the garbage collector.
    pub fn map_addresses(&mut self, mut map: impl FnMut(usize) -> usize) {
        let all = std::mem::take(&mut self.by_address).into_iter();
        self.by_address = all.map(|(address, numbered)| (map(address), numbered)).collect();
    }
}

impl Heap<'_> {
    /// Notes that a text with these variables is kept to the end of the run.
    pub fn keep_names(&mut self, names: &Names) {
        for address in names.keys() {
            self.shown.by_address.entry(*address).and_modify(|numbered| numbered.is_in_kept_text = true);
        }
    }

    /// The numbered variables among those of [`Self::keep_names`], oldest first.
    pub fn kept_names(&self) -> Names {
        let mut kept: Vec<_> = self.shown.by_address.iter().filter(|(_, numbered)| numbered.is_in_kept_text).collect();
        kept.sort_by_key(|(_, numbered)| numbered.number);
        kept.into_iter().map(|(&address, numbered)| (address, format!("_{}", numbered.number))).collect()
    }

    /// Of the query's variables that have no value. Of two that are one variable, the first gives the name.
    pub fn query_names(&self) -> Names {
        let mut names = Names::new();
        for (position, name) in self.shown.query.iter().enumerate() {
            if let Cell::Reference(address) = self.at(position) {
                names.entry(address).or_insert_with(|| name.clone());
            }
        }
        names
    }

    pub fn number_variables(&mut self, cell: Cell) -> Evaluation<()> {
        for address in self.variables_in(cell)? {
            if address >= self.shown.query.len() {
                self.shown.name(address);
            }
        }
        Ok(())
    }

    /// Variables without a name get one.
    pub fn text(&mut self, cell: Cell, has_quotes: bool, names: &mut Names) -> Evaluation<String> {
        let (term, _) = self.store(self.resolve(cell))?;
        if self.terms.size(term) as usize > Limit::TERM_SIZE {
            return Err(Limit::TermSize.into());
        }
        let addresses = self.stored_variables().into_iter();
        let name = |address| names.entry(address).or_insert_with(|| self.shown.name(address)).clone();
        let variables: Vec<_> = addresses.map(name).collect();
        Ok(self.terms.styled(term, Style { has_quotes, variables: &variables, operators: self.operators }))
    }
}
