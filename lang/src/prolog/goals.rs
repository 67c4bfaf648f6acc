//! Which written terms are goals.

use std::ops::Range;

use crate::syntax::Term;

/// A goal as written. Its arity counts the arguments that `call/N` and the like will add.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub term: &'a Term,
    pub name: &'a str,
    pub arity: usize,
}

/// The goals in a clause's body, in the order of the text, with those inside control constructs
/// and inside `findall/3` and its like.
pub fn calls(body: &Term) -> impl Iterator<Item = Call<'_>> {
    let mut pending = vec![(body, 0)];
    std::iter::from_fn(move || {
        loop {
            let (term, added) = pending.pop()?;
            let Some((name, arguments)) = term.as_apply() else { continue };
            if added == 0 {
                let (positions, added) = goal_arguments(name, arguments.len());
                pending.extend(arguments[positions].iter().rev().map(|goal| (goal, added)));
            }
            return Some(Call { term, name, arity: arguments.len() + added });
        }
    })
}

/// The positions of a predicate's arguments that are goals, and how many arguments it adds to them.
pub fn goal_arguments(name: &str, arity: usize) -> (Range<usize>, usize) {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) => (0..2, 0),
        ("\\+" | "not" | "once" | "ignore", 1) => (0..1, 0),
        ("^", 2) | ("findall" | "bagof" | "setof" | "aggregate_all", 3) | ("findall", 4) => (1..2, 0),
        ("call" | "maplist" | "foldl", 1..) => (0..1, arity - 1),
        ("include" | "exclude", 3) | ("partition", 4) => (0..1, 1),
        _ => (0..0, 0),
    }
}
