//! `write/1` and `format/2`, into a buffer.

use crate::prolog::builtins::{natural, proper_list};
use crate::prolog::fault::{Evaluation, Fault};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::naming::Names;
use crate::prolog::terms::Term;
use crate::prolog::text::{character as character_of, spelt};

const MOST_BYTES: usize = 1 << 20;
/// Of a repetition, a column or a number of digits in a format.
const LARGEST_COUNT: usize = 1_000;

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub is_cut_short: bool,
}

impl Output {
    fn push(&mut self, text: &str) {
        let room = if self.is_cut_short { 0 } else { MOST_BYTES - self.text.len() };
        self.text += &text[..text.floor_char_boundary(room)];
        self.is_cut_short |= text.len() > room;
    }
}

fn text(heap: &mut Heap, term: Cell, has_quotes: bool) -> Evaluation<String> {
    heap.text(term, has_quotes, &mut Names::new())
}

pub fn write(heap: &mut Heap, term: Cell, has_quotes: bool) -> Evaluation<bool> {
    if !heap.effects.output.is_cut_short {
        let text = text(heap, term, has_quotes)?;
        heap.effects.output.push(&text);
    }
    Ok(true)
}

pub fn format(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    if !heap.effects.output.is_cut_short {
        let line = heap.effects.output.text.chars().rev().take_while(|&character| character != '\n');
        let text = formatted(heap, a[0], a[1], line.take(LARGEST_COUNT).count())?;
        heap.effects.output.push(&text);
    }
    Ok(true)
}

/// What `format(Pattern, Arguments)` writes, if it starts in `first_column`.
pub fn formatted(heap: &mut Heap, pattern: Cell, arguments: Cell, first_column: usize) -> Evaluation<String> {
    let pattern = spelt(heap, pattern).map_err(|_| heap.expected("a format in quotes", pattern))?;
    let mut arguments = proper_list(heap, arguments).unwrap_or_else(|_| vec![arguments]).into_iter();
    let misfit = |reason: &str| Fault::Argument(format!("the format {reason}"));
    let mut characters = pattern.chars().peekable();
    let mut result = String::new();
    // The column of the last stop, and where and with what to fill up to the next.
    let mut stop = 0;
    let mut fill = None;
    while let Some(character) = characters.next().filter(|_| result.len() <= MOST_BYTES) {
        if character != '~' {
            result.push(character);
            continue;
        }
        let filler = characters.next_if_eq(&'`').and_then(|_| characters.next());
        let digits: String = std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
        let mut argument = || arguments.next().ok_or_else(|| misfit("needs more arguments"));
        let count =
            if characters.next_if_eq(&'*').is_some() { Some(natural(heap, argument()?)?) } else { digits.parse().ok() };
        let count = count.map(|count| count.min(LARGEST_COUNT));
        match characters.next() {
            Some('s') => {
                let argument = argument()?;
                result += &spelt(heap, argument).or_else(|_| text(heap, argument, false))?;
            }
            Some('c') => result.extend(std::iter::repeat_n(character_of(heap, argument()?)?, count.unwrap_or(1))),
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
                let column = match result.rsplit_once('\n') {
                    Some((_, line)) => line.chars().count(),
                    None => first_column + result.chars().count(),
                };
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
    Ok(result)
}
