//! Cycles of positive dependencies: an error among rules, and a warning among static laws.

use itertools::Itertools;

use crate::base::cycles::{Cycle, cycles};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::source::Span;
use crate::languages::cplus::CausalTheory;
use crate::languages::cplus::ground::Grounding;
use crate::syntax::Program;
use crate::theories::causal::{Head, LawKind};
use crate::theories::formulas::{Node, NodeId};

const MOST_RELATED: usize = 8;

fn report<V: Copy>(
    program: &Program,
    cycle: &Cycle<V>,
    name: impl Fn(V) -> String,
    make: impl Fn(Span, String) -> Diagnostic,
) -> Diagnostic {
    let statements = cycle.statements();
    let diagnostic = make(program.span(statements[0]), cycle.written("→", |&vertex| name(vertex)));
    let others = statements[1..].iter().take(MOST_RELATED);
    others.fold(diagnostic, |diagnostic, &other| diagnostic.related(program.span(other), "the cycle goes through this"))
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
