//! Where a program depends on how its names are spelt, so that a rename may change what it says.

use crate::base::source::Span;
use crate::syntax::Program;

/// The predicates that take a name apart or put one together.
const BUILDERS: &[(&str, usize)] = &[
    ("=..", 2),
    ("functor", 3),
    ("name", 2),
    ("atom_chars", 2),
    ("atom_codes", 2),
    ("atom_concat", 3),
    ("atomic_list_concat", 2),
    ("atomic_list_concat", 3),
    ("sub_atom", 5),
    ("term_to_atom", 2),
];
const ORDERINGS: &[(&str, usize)] = &[("@<", 2), ("@>", 2), ("@=<", 2), ("@>=", 2), ("compare", 3)];

impl Program {
    /// The first goal that takes a name apart or puts one together.
    pub fn name_builder(&self) -> Option<Span> {
        self.first_use_of(BUILDERS)
    }

    /// The first comparison of terms by their names.
    pub fn name_ordering(&self) -> Option<Span> {
        self.first_use_of(ORDERINGS)
    }

    fn first_use_of(&self, signatures: &[(&str, usize)]) -> Option<Span> {
        self.statements().find_map(|(_, file, statement)| {
            let term =
                statement.terms().find(|term| term.signature().is_some_and(|used| signatures.contains(&used)))?;
            Some(term.name_range().in_file(file))
        })
    }
}
