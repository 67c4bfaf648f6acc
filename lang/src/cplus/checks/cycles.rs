//! Cycles of positive dependencies: an error among rules, and a warning among static laws.

use std::collections::VecDeque;
use std::hash::Hash;

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::cplus::ground::Grounding;
use crate::cplus::{CausalTheory, Head, LawKind};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::program::{Program, StatementId};
use crate::smt::{Node, NodeId};

const LONGEST_SHOWN: usize = 8;

/// A short cycle of each component, as its vertices with the statements of the edges that leave them.
fn cycles<V: Copy + Ord + Hash>(edges: impl Iterator<Item = (V, V, StatementId)>) -> Vec<Vec<(V, StatementId)>> {
    let graph = DiGraphMap::<V, StatementId, FxBuildHasher>::from_edges(edges);
    let through = |mut component: Vec<V>| {
        component.sort_unstable();
        let (start, mut parents) = (component[0], FxHashMap::default());
        let mut pending = VecDeque::from([start]);
        while !parents.contains_key(&start) {
            let vertex = pending.pop_front()?;
            for next in graph.neighbors(vertex).filter(|next| component.binary_search(next).is_ok()) {
                parents.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    vertex
                });
            }
        }
        let backwards = std::iter::successors(Some((parents[&start], start)), |&(from, _)| {
            (from != start).then(|| (parents[&from], from))
        });
        Some(backwards.map(|edge| (edge.0, graph[edge])).collect_vec().into_iter().rev().collect_vec())
    };
    let all = kosaraju_scc(&graph).into_iter().filter_map(through).sorted();
    all.unique_by(|cycle| cycle.iter().map(|edge| edge.1).min()).collect()
}

fn report<V: Copy>(
    program: &Program,
    cycle: &[(V, StatementId)],
    name: impl Fn(V) -> String,
    make: impl Fn(crate::source::Span, String) -> Diagnostic,
) -> Diagnostic {
    let shown = cycle.iter().take(LONGEST_SHOWN).map(|edge| format!("`{}`", name(edge.0)));
    let path = shown
        .chain((cycle.len() > LONGEST_SHOWN).then(|| "…".into()))
        .chain([format!("`{}`", name(cycle[0].0))])
        .join(" → ");
    let others = cycle.iter().map(|edge| edge.1).unique().skip(1).take(LONGEST_SHOWN);
    others.fold(make(program.span(cycle[0].1), path), |diagnostic, other| {
        diagnostic.related(program.span(other), "the cycle goes through this")
    })
}

/// Theorem 1 of Lee and Meng holds only for tight programs.
pub fn not_tight(program: &Program, theory: &CausalTheory, grounding: &Grounding) -> Vec<Diagnostic> {
    let make = |span, path| {
        Diagnostic::new(Code::NotTight, span, format!("the program is not tight: {path}"))
            .severity(Severity::Error)
            .help("completion would let these support each other; an atom under `not not` makes no dependency")
    };
    let name = |constant: usize| theory.constants[constant].name.to_string();
    cycles(grounding.dependencies.iter().copied()).iter().map(|cycle| report(program, cycle, name, make)).collect()
}

pub fn self_support(program: &Program, theory: &CausalTheory) -> Vec<Diagnostic> {
    let statics = theory.laws.iter().filter(|law| matches!(law.kind, LawKind::Static | LawKind::Rigid));
    let edges = statics.flat_map(|law| {
        let atom = |&part: &NodeId| {
            if let Node::Is(slot, value) = theory.nodes[part] { Some((slot.variable, value)) } else { None }
        };
        let atoms = theory.nodes.conjuncts(&law.condition).iter().filter_map(atom);
        // A default is meant to support itself.
        let head = if let Head::Is(constant, value) = law.head { Some((constant, value)) } else { None };
        let head = head.filter(|head| !atoms.clone().contains(head));
        atoms.filter_map(move |atom| Some((head?, atom, law.source)))
    });
    let make = |span, path| {
        Diagnostic::new(Code::SelfSupport, span, format!("static laws support themselves: {path}"))
            .help("in C+ these may hold together with no other cause; a `constraint` can rule that out")
    };
    let name = |(constant, value)| theory.atom_text(constant, value);
    cycles(edges).iter().map(|cycle| report(program, cycle, name, make)).collect()
}
