//! Finds the laws whose conditions hold, without looking at all of them.

use actlang_lang::theories::transitions::Literal;

/// The nodes in preorder. A node's subtree is skipped when its literal is false.
pub struct ConditionTrie<T> {
    nodes: Vec<Node<T>>,
}

enum Node<T> {
    Test { literal: Literal, skip_to: u32 },
    Value(T),
}

impl<T: Copy + Ord> ConditionTrie<T> {
    /// Each law is its conditions and the value that stands for it.
    pub fn new<'a>(laws: impl Iterator<Item = (&'a [Literal], T)>) -> Self {
        let mut laws: Vec<_> = laws.collect();
        laws.sort_unstable();
        laws.dedup();
        let mut nodes = Vec::new();
        // The tests on the way to the last value, each with its position. Their subtrees may still grow.
        let mut open: Vec<(Literal, usize)> = Vec::new();
        let close = |nodes: &mut Vec<Node<T>>, (literal, at): (Literal, usize)| {
            nodes[at] = Node::Test { literal, skip_to: nodes.len() as u32 }
        };
        for (conditions, value) in laws {
            let shared =
                open.iter().zip(conditions).take_while(|((tested, _), condition)| tested == *condition).count();
            open.drain(shared..).for_each(|test| close(&mut nodes, test));
            for &literal in &conditions[shared..] {
                open.push((literal, nodes.len()));
                nodes.push(Node::Test { literal, skip_to: 0 });
            }
            nodes.push(Node::Value(value));
        }
        open.into_iter().for_each(|test| close(&mut nodes, test));
        Self { nodes }
    }

    /// The values of the laws whose conditions hold in `state`.
    #[inline]
    pub fn matches<'a>(&'a self, state: &'a [u64]) -> impl Iterator<Item = T> + 'a {
        let mut at = 0;
        std::iter::from_fn(move || {
            loop {
                at += 1;
                match *self.nodes.get(at - 1)? {
                    Node::Test { literal, skip_to } if !literal.holds_in(state) => at = skip_to as usize,
                    Node::Test { .. } => {}
                    Node::Value(value) => return Some(value),
                }
            }
        })
    }
}
