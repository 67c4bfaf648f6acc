//! Makes the atoms false that only a cycle of rules could support: the greatest unfounded set of Van Gelder, Ross and
//! Schlipf.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::assignment::{Assignment, Conflict};
use super::program::{GroundProgram, Literal};

/// The *members* are the atoms on cycles of positive dependencies, and those on paths between such cycles.
#[derive(Clone)]
pub struct Loops {
    members: Vec<Member>,
    /// Where in `members` an atom is.
    positions: FxHashMap<Literal, usize>,
    rules: Vec<Rule>,
    /// The rules whose bodies have no member left that is not founded.
    ready: Vec<usize>,
}

#[derive(Clone)]
struct Member {
    atom: Literal,
    /// The rules that have it in their bodies.
    readers: Vec<usize>,
    is_founded: bool,
}

#[derive(Clone)]
struct Rule {
    /// A member.
    head: usize,
    /// True if and only if the body is.
    support: Literal,
    /// How many members the body has, and how many of them are not founded yet.
    needed: usize,
    lacking: usize,
}

impl Loops {
    /// It has no rules yet.
    pub fn new(program: &GroundProgram) -> Self {
        let needy = program.definitions.iter().enumerate().filter(|(_, definition)| !definition.is_free());
        let edges = needy.flat_map(|(head, definition)| {
            let positive = definition.bodies().flatten().filter(|literal| literal.is_positive());
            positive.map(move |literal| (head, literal.atom()))
        });
        let atoms = program.definitions.len();
        let after_cycles = reachable_from_cycles(atoms, edges.collect());
        let between_cycles = reachable_from_cycles(atoms, after_cycles.iter().map(|&(from, to)| (to, from)).collect());
        let members = between_cycles.iter().map(|&(atom, _)| Literal::of_atom(atom)).dedup().collect_vec();
        Self {
            positions: members.iter().copied().zip(0..).collect(),
            members: members.into_iter().map(|atom| Member { atom, readers: Vec::new(), is_founded: false }).collect(),
            rules: Vec::new(),
            ready: Vec::new(),
        }
    }

    /// `support` stands for the `body`.
    pub fn add_rule(&mut self, head: Literal, body: &[Literal], support: Literal) {
        let Some(&head) = self.positions.get(&head) else { return };
        let needed = body.iter().filter_map(|literal| self.positions.get(literal)).collect_vec();
        needed.iter().for_each(|&&member| self.members[member].readers.push(self.rules.len()));
        self.rules.push(Rule { head, support, needed: needed.len(), lacking: 0 });
    }

    /// About the work of one call of [`Self::falsify_unfounded`].
    pub fn size(&self) -> usize {
        self.rules.len()
    }

    pub fn falsify_unfounded(&mut self, assignment: &mut Assignment) -> Result<(), Conflict> {
        self.members.iter_mut().for_each(|member| member.is_founded = false);
        self.rules.iter_mut().for_each(|rule| rule.lacking = rule.needed);
        self.ready.extend(self.rules.iter().positions(|rule| rule.needed == 0));
        while let Some(rule) = self.ready.pop() {
            let Rule { head, support, .. } = self.rules[rule];
            let member = &mut self.members[head];
            if member.is_founded || assignment.is_false(support) || assignment.is_false(member.atom) {
                continue;
            }
            member.is_founded = true;
            for &reader in &member.readers {
                self.rules[reader].lacking -= 1;
                if self.rules[reader].lacking == 0 {
                    self.ready.push(reader);
                }
            }
        }
        self.members.iter().filter(|member| !member.is_founded).try_for_each(|member| assignment.assign(!member.atom))
    }
}

/// The edges that are left, in ascending order, when vertices that no edge leads to are removed again and again.
fn reachable_from_cycles(vertices: usize, mut edges: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    edges.sort_unstable();
    let mut incoming = vec![0_usize; vertices];
    edges.iter().for_each(|&(_, to)| incoming[to] += 1);
    let mut sources = incoming.iter().positions(|&count| count == 0).collect_vec();
    while let Some(source) = sources.pop() {
        let first = edges.partition_point(|&(from, _)| from < source);
        for &(_, to) in edges[first..].iter().take_while(|&&(from, _)| from == source) {
            incoming[to] -= 1;
            if incoming[to] == 0 {
                sources.push(to);
            }
        }
    }
    edges.retain(|&(from, _)| incoming[from] > 0);
    edges
}
