//! The predicates on the text of atoms that are written in Rust; `library/text.pl` has the others.

use itertools::Itertools;

use super::builtins::{Builtin, natural, proper_list};
use super::effects::formatted;
use super::exceptions::throw;
use super::fault::{Evaluation, Fault};
use super::heap::{Cell, Heap};
use super::terms::{Symbol, Term};
use super::write::float_text;
use crate::syntax::{self, TermKind};

pub const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("atom_codes", 2, atom_codes),
    ("atom_length", 2, |heap, a| {
        let length = atomic(heap, a[0])?.chars().count();
        heap.unify(Cell::integer(length as i64), a[1])
    }),
    ("upcase_atom", 2, |heap, a| atomic(heap, a[0]).and_then(|text| give(heap, &text.to_uppercase(), a[1]))),
    ("downcase_atom", 2, |heap, a| atomic(heap, a[0]).and_then(|text| give(heap, &text.to_lowercase(), a[1]))),
    ("split_string", 4, split_string),
    ("atom_to_term", 3, atom_to_term),
    ("$atom", 2, |heap, a| atomic(heap, a[0]).and_then(|text| give(heap, &text, a[1]))),
    ("$spelt", 2, |heap, a| spelt(heap, a[0]).and_then(|text| give(heap, &text, a[1]))),
    ("$number", 2, number),
    ("$join", 3, join),
    ("$split", 3, split),
    // `'$slice'(Atom, Before, Length, Part)`
    ("$slice", 4, |heap, a| {
        let before = natural(heap, a[1])?;
        let length = natural(heap, a[2])?;
        let part: String = atomic(heap, a[0])?.chars().skip(before).take(length).collect();
        give(heap, &part, a[3])
    }),
    ("$occurrences", 3, occurrences),
    ("$is_class", 2, is_class),
    ("$format", 3, |heap, a| formatted(heap, a[0], a[1], 0).and_then(|text| give(heap, &text, a[2]))),
];

/// The text of an atom or a number.
fn atomic(heap: &mut Heap, cell: Cell) -> Evaluation<String> {
    let text = match cell {
        Cell::Ground(Term::Atom(name)) => heap.terms.name(name).to_owned(),
        Cell::Ground(Term::Integer(number)) => number.to_string(),
        Cell::Ground(Term::Float(bits)) => float_text(f64::from_bits(bits)),
        _ => return Err(heap.expected("an atom or a number", cell)),
    };
    heap.spend(text.len())?;
    Ok(text)
}

/// The text of a list of codes or characters, or of a string.
pub fn spelt(heap: &mut Heap, cell: Cell) -> Evaluation<String> {
    if cell != Cell::NIL && matches!(cell, Cell::Ground(Term::Atom(_))) {
        return atomic(heap, cell);
    }
    let items = proper_list(heap, cell)?;
    items.into_iter().map(|item| character(heap, item)).collect()
}

/// Of a code, or of an atom with one character.
pub fn character(heap: &mut Heap, cell: Cell) -> Evaluation<char> {
    let found = match cell {
        Cell::Ground(Term::Integer(code)) => code.try_into().ok().and_then(char::from_u32),
        Cell::Ground(Term::Atom(name)) => heap.terms.name(name).chars().exactly_one().ok(),
        _ => None,
    };
    found.ok_or_else(|| heap.expected("a character code", cell))
}

fn give(heap: &mut Heap, text: &str, result: Cell) -> Evaluation<bool> {
    let atom = heap.atom(text);
    heap.unify(atom, result)
}

fn give_all(heap: &mut Heap, items: &[Cell], result: Cell) -> Evaluation<bool> {
    heap.check_room_for_list(items.len())?;
    let list = heap.list(items, Cell::NIL);
    heap.unify(list, result)
}

fn atom_codes(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    if let Cell::Reference(_) = a[0] {
        return spelt(heap, a[1]).and_then(|text| give(heap, &text, a[0]));
    }
    if heap.variables_in(a[1])?.is_empty() {
        return Ok(atomic(heap, a[0])? == spelt(heap, a[1])?);
    }
    let codes = atomic(heap, a[0])?.chars().map(|character| Cell::integer(u32::from(character).into())).collect_vec();
    give_all(heap, &codes, a[1])
}

/// `'$number'(Text, Number)` fails unless all the text is a number.
fn number(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let text = atomic(heap, a[0])?;
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(false);
    }
    let text = text.strip_prefix('+').unwrap_or(&text);
    let found = syntax::read_term(text, heap.operators).ok().filter(|term| term.range.end == text.len());
    let number = match found.map(|term| term.kind) {
        Some(TermKind::Integer(number)) => Term::Integer(number),
        Some(TermKind::Float(number)) => Term::Float(number.to_bits()),
        _ if unsigned.bytes().all(|digit| digit.is_ascii_digit()) => return Err(Fault::Overflow.into()),
        _ => return Ok(false),
    };
    heap.unify(Cell::Ground(number), a[1])
}

/// `'$join'(Parts, Separator, Atom)`
fn join(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let separator = atomic(heap, a[1])?;
    let mut joined = String::new();
    for (index, part) in proper_list(heap, a[0])?.into_iter().enumerate() {
        joined += if index > 0 { &separator } else { "" };
        joined += &atomic(heap, part)?;
        heap.check_room_for_list(joined.len() / size_of::<Cell>())?;
    }
    give(heap, &joined, a[2])
}

/// `'$split'(Atom, Separator, Parts)`
fn split(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let text = atomic(heap, a[0])?;
    let separator = atomic(heap, a[1])?;
    if separator.is_empty() {
        return Err(Fault::Unbound("a part to join".into()).into());
    }
    let parts = text.split(&separator).map(|part| heap.atom(part)).collect_vec();
    give_all(heap, &parts, a[2])
}

/// `split_string(Text, Separators, Padding, Parts)`. Separators that are also padding count once when they adjoin.
fn split_string(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let text = atomic(heap, a[0])?;
    let separators = spelt(heap, a[1])?;
    let padding = spelt(heap, a[2])?;
    let is_padding = |character| padding.contains(character);
    let mut rest = Some(text.trim_end_matches(is_padding));
    let mut parts = Vec::new();
    while let Some(text) = rest.map(|rest| rest.trim_start_matches(is_padding)) {
        let halves = text.split_once(|character| separators.contains(character));
        parts.push(heap.atom(halves.map_or(text, |(part, _)| part).trim_end_matches(is_padding)));
        rest = halves.map(|(_, rest)| rest);
    }
    give_all(heap, &parts, a[3])
}

/// `'$occurrences'(Atom, Part, Starts)`, also those that overlap.
fn occurrences(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let text = atomic(heap, a[0])?;
    let part = atomic(heap, a[1])?;
    let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    let starts = offsets.positions(|offset| text[offset..].starts_with(&part));
    give_all(heap, &starts.map(|start| Cell::integer(start as i64)).collect_vec(), a[2])
}

fn is_class(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let character = character(heap, a[0])?;
    Ok(match heap.signature(a[1]) {
        Some(("alnum", 0)) => character.is_alphanumeric(),
        Some(("alpha", 0)) => character.is_alphabetic(),
        Some(("csym", 0)) => character.is_alphanumeric() || character == '_',
        Some(("csymf", 0)) => character.is_alphabetic() || character == '_',
        Some(("digit", 0)) => character.is_ascii_digit(),
        Some(("upper", 0)) => character.is_uppercase(),
        Some(("lower", 0)) => character.is_lowercase(),
        Some(("punct", 0)) => character.is_ascii_punctuation(),
        Some(("space", 0)) => character.is_whitespace(),
        Some(("white", 0)) => matches!(character, ' ' | '\t'),
        _ => return Err(heap.expected("a class of characters that actlang knows", a[1])),
    })
}

/// `atom_to_term(Text, Term, Bindings)`
fn atom_to_term(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let written = match syntax::read_term(&atomic(heap, a[0])?, heap.operators) {
        Ok(written) => written,
        Err(error) => {
            let reason = heap.atom(&error.message);
            let context = Cell::Reference(heap.variables(1));
            let error = heap.compound("syntax_error", &[reason]);
            let ball = heap.compound("error", &[error, context]);
            return throw(heap, &[ball]);
        }
    };
    let mut variables = super::template::Variables::default();
    let template = variables.template(heap.terms, &written);
    let environment = heap.variables(variables.count);
    let term = heap.build(template, environment);
    let binding = |(name, number): (&str, usize)| {
        let name = heap.atom(name);
        heap.structure(Symbol::EQUAL, &[name, Cell::Reference(environment + number)])
    };
    let bindings = variables.numbers.into_iter().sorted_by_key(|&(_, number)| number).map(binding).collect_vec();
    Ok(heap.unify(term, a[1])? && give_all(heap, &bindings, heap.resolve(a[2]))?)
}
