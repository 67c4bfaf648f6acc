//! Stored terms. Each is kept once, so equal terms have equal ids.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(usize);

/// A name with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor(u64);

impl Functor {
    pub fn new(name: Symbol, arity: usize) -> Self {
        Self((name.0 as u64) << 32 | arity as u64)
    }

    pub fn parts(self) -> (Symbol, usize) {
        (Symbol((self.0 >> 32) as usize), self.0 as u32 as usize)
    }
}

macro_rules! known_symbols {
    ($($constant:ident $name:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "named like the constants that they number")]
        enum Known { $($constant),* }

        impl Symbol {
            $(pub const $constant: Self = Self(Known::$constant as usize);)*
        }

        const KNOWN_NAMES: &[&str] = &[$($name),*];
    };
}

known_symbols! {
    NIL "[]" CONS "[|]" BRACES "{}" COMMA "," NEG "neg" MNEG "mneg" LESS "<" EQUAL "=" GREATER ">"
    NECK ":-" TRUE "true"
    PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" QUOTIENT "//" MOD "mod" REM "rem" DIV "div" MIN "min" MAX "max"
    ABS "abs" SIGN "sign" GCD "gcd" POWER "**" CARET "^" SHIFT_LEFT "<<" SHIFT_RIGHT ">>"
    BIT_AND "/\\" BIT_OR "\\/" XOR "xor" BIT_NOT "\\" INTEGER "integer" ROUND "round" TRUNCATE "truncate"
    FLOOR "floor" CEILING "ceiling" FLOAT "float" SQRT "sqrt" LOG "log" LOG2 "log2" EXP "exp" SIN "sin" COS "cos"
    TAN "tan" ASIN "asin" ACOS "acos" ATAN "atan" ATAN2 "atan2" PI "pi" E "e"
}

/// Every variant holds one machine word, so that a term travels in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Integer(i64),
    /// The bits of a finite number.
    Float(u64),
    Atom(Symbol),
    /// Numbered from 0 within its clause or answer.
    Variable(usize),
    Compound(usize),
}

#[derive(Clone, Copy, Debug)]
struct Header {
    name: Symbol,
    start: u32,
    arity: u32,
    /// How many terms its text has; shared parts make this far more than is stored.
    size: u32,
    /// How deep it nests. A list's tail counts as no deeper than the list.
    depth: u16,
    is_ground: bool,
}

#[derive(Clone, Debug)]
pub struct Terms {
    names: IndexSet<Box<str>, FxBuildHasher>,
    name_bytes: usize,
    headers: Vec<Header>,
    arguments: Vec<Term>,
    table: HashTable<u32>,
}

impl Default for Terms {
    fn default() -> Self {
        let names = KNOWN_NAMES.iter().map(|&name| name.into()).collect();
        Self { names, name_bytes: 0, headers: Vec::new(), arguments: Vec::new(), table: HashTable::new() }
    }
}

impl Terms {
    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.find_symbol(name).unwrap_or_else(|| {
            self.name_bytes += name.len() + size_of::<Box<str>>() * 3;
            Symbol(self.names.insert_full(name.into()).0)
        })
    }

    fn find_symbol(&self, name: &str) -> Option<Symbol> {
        self.names.get_index_of(name).map(Symbol)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.0]
    }

    /// `name(arguments)`, which is an atom if there are none.
    pub fn apply(&mut self, name: Symbol, arguments: &[Term]) -> Term {
        if arguments.is_empty() {
            return Term::Atom(name);
        }
        let hash = FxBuildHasher.hash_one((name, arguments));
        if let Some(&id) = self.table.find(hash, |&id| self.parts(id as usize) == (name, arguments)) {
            return Term::Compound(id as usize);
        }
        let depth_at = |(index, &argument): (usize, &Term)| {
            self.depth(argument).saturating_add(u16::from(!(name == Symbol::CONS && index == 1)))
        };
        let header = Header {
            name,
            start: self.arguments.len() as u32,
            arity: arguments.len() as u32,
            size: arguments.iter().fold(1, |size: u32, &argument| size.saturating_add(self.size(argument))),
            depth: arguments.iter().enumerate().map(depth_at).max().unwrap_or(0),
            is_ground: arguments.iter().all(|&argument| self.is_ground(argument)),
        };
        let id = self.headers.len() as u32;
        self.headers.push(header);
        self.arguments.extend_from_slice(arguments);
        let Self { table, headers, arguments, .. } = self;
        table.insert_unique(hash, id, |&id| {
            let header = headers[id as usize];
            FxBuildHasher.hash_one((header.name, &arguments[header.start as usize..][..header.arity as usize]))
        });
        Term::Compound(id as usize)
    }

    pub fn list(&mut self, items: &[Term], tail: Term) -> Term {
        items.iter().rev().fold(tail, |rest, &item| self.apply(Symbol::CONS, &[item, rest]))
    }

    #[inline]
    pub fn parts(&self, compound: usize) -> (Symbol, &[Term]) {
        let header = &self.headers[compound];
        (header.name, &self.arguments[header.start as usize..][..header.arity as usize])
    }

    /// The name and arguments of an atom or compound term.
    #[inline]
    pub fn as_apply(&self, term: Term) -> Option<(Symbol, &[Term])> {
        match term {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(id) => Some(self.parts(id)),
            _ => None,
        }
    }

    /// Like [`Self::as_apply`], with the name as text.
    pub fn view(&self, term: Term) -> Option<(&str, &[Term])> {
        self.as_apply(term).map(|(name, arguments)| (self.name(name), arguments))
    }

    pub fn signature(&self, term: Term) -> Option<(&str, usize)> {
        self.view(term).map(|(name, arguments)| (name, arguments.len()))
    }

    /// The items of a list, and its tail: `[]` if the list is proper.
    pub fn items(&self, mut term: Term) -> (Vec<Term>, Term) {
        let mut items = Vec::new();
        while let Some((Symbol::CONS, &[item, rest])) = self.as_apply(term) {
            items.push(item);
            term = rest;
        }
        (items, term)
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        match term {
            Term::Variable(_) => false,
            Term::Compound(id) => self.headers[id].is_ground,
            _ => true,
        }
    }

    pub fn size(&self, term: Term) -> u32 {
        if let Term::Compound(id) = term { self.headers[id].size } else { 1 }
    }

    pub fn depth(&self, term: Term) -> u16 {
        if let Term::Compound(id) = term { self.headers[id].depth } else { 0 }
    }

    /// Roughly the bytes in use.
    pub fn memory(&self) -> usize {
        self.name_bytes + size_of_val(&self.headers[..]) + size_of_val(&self.arguments[..])
    }
}
