//! `write/1` and `format/2`, into a buffer.

use super::plain;
use crate::prolog::builtins::proper_list;
use crate::prolog::constraints::Names;
use crate::prolog::fault::{Evaluation, Fault};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::terms::Term;

const MOST_BYTES: usize = 1 << 20;
/// Of a repetition, a column or a number of digits in a format.
const LARGEST_COUNT: usize = 1_000;

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub is_cut_short: bool,
    pub names: Names,
}

impl Output {
    fn push(&mut self, text: &str) {
        let room = if self.is_cut_short { 0 } else { MOST_BYTES - self.text.len() };
        self.text += &text[..text.floor_char_boundary(room)];
        self.is_cut_short |= text.len() > room;
    }
}

fn text(heap: &mut Heap, term: Cell, has_quotes: bool) -> Evaluation<String> {
    if heap.effects.output.is_cut_short {
        return Ok(String::new());
    }
    let mut names = std::mem::take(&mut heap.effects.output.names);
    let text = heap.text(term, has_quotes, &mut names);
    heap.effects.output.names = names;
    text
}

pub fn write(heap: &mut Heap, term: Cell, has_quotes: bool) -> Evaluation<bool> {
    let text = text(heap, term, has_quotes)?;
    heap.effects.output.push(&text);
    Ok(true)
}

pub fn format(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let Cell::Ground(Term::Atom(_)) = a[0] else { return Err(heap.expected("a format in quotes", a[0])) };
    let pattern = plain(heap, a[0])?;
    heap.spend(pattern.len())?;
    let mut arguments = proper_list(heap, a[1]).unwrap_or_else(|_| vec![a[1]]).into_iter();
    let misfit = |reason: &str| Fault::Argument(format!("the format {reason}"));
    let (mut characters, mut result) = (pattern.chars().peekable(), String::new());
    // The column of the last stop, and where and with what to fill up to the next.
    let (mut stop, mut fill) = (0, None);
    while let Some(character) = characters.next().filter(|_| result.len() <= MOST_BYTES) {
        if character != '~' {
            result.push(character);
            continue;
        }
        let filler = characters.next_if_eq(&'`').and_then(|_| characters.next());
        let digits: String = std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
        let count = digits.parse().ok().map(|count: usize| count.min(LARGEST_COUNT));
        let mut argument = || arguments.next().ok_or_else(|| misfit("needs more arguments"));
        match characters.next() {
            Some('s') => {
                let argument = argument()?;
                let character = |code: &Cell| match *code {
                    Cell::Ground(Term::Integer(code)) => char::from_u32(code.try_into().ok()?),
                    _ => None,
                };
                let codes = proper_list(heap, argument).ok();
                match codes.and_then(|codes| codes.iter().map(character).collect::<Option<String>>()) {
                    Some(spelt) => result += &spelt,
                    None => result += &text(heap, argument, false)?,
                }
            }
            Some('w' | 'a') => result += &text(heap, argument()?, false)?,
            Some('q' | 'p') => result += &text(heap, argument()?, true)?,
            Some('d') if count.is_none() => match argument()? {
                Cell::Ground(Term::Integer(number)) => result += &number.to_string(),
                other => return Err(heap.expected("an integer", other)),
            },
            Some('f') => match argument()? {
                Cell::Ground(Term::Integer(number)) => result += &format!("{:.*}", count.unwrap_or(6), number as f64),
                Cell::Ground(Term::Float(bits)) => {
                    result += &format!("{:.*}", count.unwrap_or(6), f64::from_bits(bits))
                }
                other => return Err(heap.expected("a number", other)),
            },
            Some('i') => _ = argument()?,
            Some('n') => result += &"\n".repeat(count.unwrap_or(1)),
            Some('~') => result.push('~'),
            Some('t') => fill = Some((result.len(), filler.unwrap_or(' '))),
            Some(kind @ ('|' | '+')) => {
                let written = heap.effects.output.text.chars().chain(result.chars());
                let column = written.rev().take_while(|&character| character != '\n').count();
                heap.spend(column)?;
                stop = if kind == '+' { stop + count.unwrap_or(8) } else { count.unwrap_or(column) }.max(column);
                let (place, filler) = fill.take().unwrap_or((result.len(), ' '));
                result.insert_str(place, &filler.to_string().repeat(stop - column));
            }
            other => {
                return Err(misfit(&format!("has `~{digits}{}`, which actlang lacks", other.unwrap_or(' '))).into());
            }
        }
    }
    if arguments.next().is_some() && result.len() <= MOST_BYTES {
        return Err(misfit("has too many arguments").into());
    }
    heap.effects.output.push(&result);
    Ok(true)
}
