//! `not-well-formed`: a cycle through a sort or a definition (section 2).

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::syntax::Program;
use crate::theories::functional::Theory;
use crate::theories::functional::dependence::{Graph, Vertex};

/// Without these, the size of the reports would grow with the square of a cycle.
const MOST_REPORTS: usize = 20;
const MOST_EDGES: usize = 30;

pub fn check(program: &Program, theory: &Theory, graph: &Graph) -> Vec<Diagnostic> {
    let name = |vertex| match vertex {
        Vertex::Sort(sort) => format!("sort `{}`", theory.sorts[sort.0].name),
        Vertex::Extension(function) => format!("sort `{}`", theory.function(function).name),
        Vertex::Definition(function) => format!("definition of `{}`", theory.function(function).name),
        Vertex::Function(function) => format!("function `{}`", theory.function(function).name),
    };
    let declaration = |vertex| match vertex {
        Vertex::Sort(sort) => Some((theory.sorts[sort.0].span, vertex)),
        Vertex::Extension(function) | Vertex::Definition(function) => Some((theory.function(function).span, vertex)),
        Vertex::Function(_) => None,
    };
    let report = |(span, start)| {
        let mut cycle = graph.shortest_cycle(start)?;
        cycle.reverse();
        let rest = (cycle.len() > MOST_EDGES + 1).then(|| "…".to_owned());
        cycle.truncate(MOST_EDGES + 1);
        let chain = cycle.iter().map(|&vertex| name(vertex)).chain(rest).join(" → ");
        let diagnostic =
            Diagnostic::new(Code::NotWellFormed, span, format!("the {} depends on itself: {chain}", name(start)))
                .help("a sort, a domain, a range or a default must be settled before the functions that use it");
        cycle.iter().tuple_windows().try_fold(diagnostic, |diagnostic, (&dependent, &used)| {
            let message = format!("the {} depends on the {}", name(dependent), name(used));
            Some(diagnostic.related(program.span(graph.label(used, dependent)?), message))
        })
    };
    let declarations =
        graph.cyclic_components().flatten().filter_map(declaration).sorted().dedup_by(|one, other| one.0 == other.0);
    declarations.take(MOST_REPORTS).filter_map(report).collect()
}
