//! Garbage collection, so that a program can loop for as long as it likes. The cells in use slide
//! down and keep their order, on which backtracking and the order of variables rest.

use rustc_hash::FxHashMap;

use super::heap::{Cell, Heap};

const WORD: usize = u64::BITS as usize;

/// Is shown each cell that something outside the heap holds, and gives the cell to hold in its place.
pub type MapCell<'a> = &'a mut dyn FnMut(Cell) -> Cell;

/// The cells that are in use.
pub struct Marks {
    bits: Vec<u64>,
    pending: Vec<usize>,
}

/// Where each cell goes.
pub struct Relocation {
    bits: Vec<u64>,
    /// For each word, the cells in use before it.
    before: Vec<usize>,
}

impl Marks {
    pub fn new(cells: usize) -> Self {
        Self { bits: vec![0; cells / WORD + 1], pending: Vec::new() }
    }

    pub fn keep(&mut self, addresses: impl IntoIterator<Item = usize>) {
        for address in addresses {
            let word = &mut self.bits[address / WORD];
            let bit = 1 << (address % WORD);
            if *word & bit == 0 {
                *word |= bit;
                self.pending.push(address);
            }
        }
    }

    fn keep_target(&mut self, cell: Cell) {
        if let Cell::Reference(address) | Cell::Structure(address) = cell {
            self.keep([address]);
        }
    }
}

impl Relocation {
    pub fn is_kept(&self, address: usize) -> bool {
        self.bits[address / WORD] >> (address % WORD) & 1 == 1
    }

    /// Also for the end of a range of cells.
    pub fn address(&self, address: usize) -> usize {
        self.before[address / WORD] + (self.bits[address / WORD] & ((1 << (address % WORD)) - 1)).count_ones() as usize
    }

    fn cell(&self, cell: Cell) -> Cell {
        match cell {
            Cell::Reference(address) => Cell::Reference(self.address(address)),
            Cell::Structure(address) => Cell::Structure(self.address(address)),
            _ => cell,
        }
    }
}

impl Heap<'_> {
    /// Keeps what is marked or has to do with a constraint, and all that those lead to. The trail is left to the caller.
    pub fn compact(&mut self, mut marks: Marks) -> Relocation {
        self.map_roots(&mut |cell| {
            marks.keep_target(cell);
            cell
        });
        while let Some(address) = marks.pending.pop() {
            match self.cells[address] {
                Cell::Functor(functor) => marks.keep(address + 1..=address + functor.parts().1),
                cell => marks.keep_target(cell),
            }
        }
        let counts = marks.bits.iter().map(|word| word.count_ones() as usize);
        let before = counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count))).collect();
        let relocation = Relocation { bits: marks.bits, before };
        let mut addresses = 0..;
        self.cells.retain(|_| addresses.next().is_some_and(|address| relocation.is_kept(address)));
        self.cells.iter_mut().for_each(|cell| *cell = relocation.cell(*cell));
        self.map_roots(&mut |cell| relocation.cell(cell));
        relocation
    }

    fn map_roots(&mut self, map: MapCell) {
        self.constraints.map_cells(map);
        self.shown.map_addresses(|address| map_address(address, map));
    }
}

pub fn map_address(address: usize, map: MapCell) -> usize {
    if let Cell::Reference(moved) = map(Cell::Reference(address)) { moved } else { address }
}

/// For a table by the addresses of variables.
pub fn map_keys<T>(table: &mut FxHashMap<usize, T>, map: MapCell) {
    *table = table.drain().map(|(address, value)| (map_address(address, map), value)).collect();
}
