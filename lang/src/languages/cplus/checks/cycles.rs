//! Cycles of positive dependencies: an error where no engine can take them, and in C+ a warning.

use itertools::Itertools;

use crate::base::cycles::{Cycle, cycles};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::graph::Graph;
use crate::base::source::Span;
use crate::languages::cplus::CausalTheory;
use crate::languages::cplus::ground::Grounding;
use crate::syntax::Program;
use crate::theories::causal::{Head, LawKind, Loops};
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

/// Atoms can be ranked, but the values of a numeric constant are no atoms.
pub fn through_numbers(program: &Program, theory: &CausalTheory, grounding: &Grounding) -> Vec<Diagnostic> {
    let mut graph = Graph::new();
    grounding.dependencies.iter().for_each(|&(head, read, source)| graph.add_edge(head, read, source));
    let on_cycles = graph.cyclic_components().filter_map(|component| {
        let numeric = component.into_iter().find(|&constant| theory.constants[constant].is_numeric())?;
        let edges = graph.shortest_cycle(numeric)?.into_iter().tuple_windows();
        Some(Cycle(edges.filter_map(|(head, read)| Some((head, graph.label(head, read)?))).collect()))
    });
    let make = |span, path| {
        Diagnostic::new(
            Code::NotTight,
            span,
            format!("a constant whose values are not listed depends on itself: {path}"),
        )
        .severity(Severity::Error)
        .help("a sort such as `0..1000` lists its values, and what follows `ifcons` makes no dependency")
    };
    let name = |constant: usize| theory.constants[constant].name.to_string();
    let cycles = on_cycles.unique_by(|cycle| cycle.0[0].1);
    cycles.map(|cycle| report(program, &cycle, name, make)).collect()
}

/// `F -> G` is `not F | G` unless both sides depend on the head (Ferraris, Lee, Lifschitz and Palla, 2009). If they do,
/// the law is as hard as a disjunctive rule.
pub fn through_implications(program: &Program, theory: &CausalTheory, grounding: &Grounding) -> Vec<Diagnostic> {
    if grounding.implications.is_empty() {
        return Vec::new();
    }
    let atoms = |formula| theory.nodes.positive_atoms(formula).into_iter().map(|(slot, value)| (slot.variable, value));
    let of_antecedents = grounding.implications.iter();
    let of_antecedents =
        of_antecedents.flat_map(|&(head, implication, _)| atoms(implication.antecedent).map(move |atom| (head, atom)));
    let of_laws = theory.laws.iter().flat_map(|law| law.edges(&theory.nodes, law.derived));
    let of_consequents = grounding
        .implications
        .iter()
        .flat_map(|&(head, implication, _)| atoms(implication.consequent).map(move |atom| (head, atom)));
    let loops = Loops::of_edges(of_laws.chain(of_antecedents).chain(of_consequents));
    let by_law = grounding.implications.iter().into_group_map_by(|&&(head, _, source)| (source, head));
    let offending = by_law.into_iter().filter(|((_, head), implications)| {
        let is_recursive = |formula| atoms(formula).any(|atom| loops.join(*head, atom));
        implications.iter().any(|(_, implication, _)| is_recursive(implication.antecedent))
            && implications.iter().any(|(_, implication, _)| is_recursive(implication.consequent))
    });
    let diagnostic = |(source, (constant, value))| {
        let head = theory.atom_text(constant, value);
        let message = format!("`{head}` depends on itself through both sides of an implication, which no engine takes");
        Diagnostic::new(Code::NotTight, program.span(source), message)
            .severity(Severity::Error)
            .help("write `not F | G` for `F -> G`, if F need not be derived")
    };
    offending.map(|(key, _)| key).sorted().unique_by(|&(source, _)| source).map(diagnostic).collect()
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
            .help("in C+ these may hold together with no other cause; a `constraint` can rule that out. BC and BC+ would read these laws differently: there no cycle supports itself")
    };
    let name = |(constant, value)| theory.atom_text(constant, value);
    cycles(edges).iter().map(|cycle| report(program, cycle, name, make)).collect()
}
