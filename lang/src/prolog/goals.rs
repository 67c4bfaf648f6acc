//! Which written terms are goals.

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
            match (name, arguments) {
                _ if added > 0 => {}
                ("," | ";" | "->" | "*->" | "forall", [first, second]) => pending.extend([(second, 0), (first, 0)]),
                ("\\+" | "not" | "once" | "ignore", [goal])
                | ("^", [_, goal])
                | ("findall" | "bagof" | "setof" | "aggregate_all", [_, goal, _])
                | ("findall", [_, goal, _, _]) => pending.push((goal, 0)),
                ("call" | "maplist", [goal, rest @ ..]) | ("foldl", [goal, rest @ ..]) => {
                    pending.push((goal, rest.len()))
                }
                ("include" | "exclude", [goal, _, _]) | ("partition", [goal, _, _, _]) => pending.push((goal, 1)),
                _ => {}
            }
            return Some(Call { term, name, arity: arguments.len() + added });
        }
    })
}
