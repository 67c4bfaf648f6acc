//! The cycle that a static law lies on, for hover.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::cycles::Cycle;
use crate::base::graph::Graph;
use crate::base::source::StatementId;
use crate::theories::transitions::{Dialect, Literal, StaticLaw, Theory};

/// Worked out once for a theory, so that a hover costs one search for a path.
struct StaticCycles {
    /// From the conditions of static laws to their heads.
    graph: Graph<Literal, StatementId>,
    /// For each statement with an edge on a cycle, the first such edge.
    edges: FxHashMap<StatementId, (Literal, Literal)>,
}

impl StaticCycles {
    fn new(laws: &[StaticLaw<Literal>]) -> Self {
        // Most laws, such as those that give a fluent one value, are left out here and cost no edge.
        let heads: FxHashSet<_> = laws.iter().map(|law| law.head).collect();
        let edges = || {
            laws.iter().flat_map(|law| {
                let derivable = law.conditions.iter().filter(|condition| heads.contains(condition));
                derivable.map(|&condition| (condition, law.head, law.source))
            })
        };
        let mut graph = Graph::new();
        edges().for_each(|(condition, head, source)| graph.add_edge(condition, head, source));
        let parts = graph.cyclic_parts();
        let mut on_cycles = FxHashMap::default();
        for (condition, head, source) in edges() {
            if parts.get(&condition).is_some_and(|part| parts.get(&head) == Some(part)) {
                on_cycles.entry(source).or_insert((condition, head));
            }
        }
        Self { graph, edges: on_cycles }
    }
}

/// A shortest cycle through the first instance of `statement` that is on one.
pub fn through(theory: &Theory, statement: StatementId) -> Option<Cycle<Literal>> {
    let Dialect::Boolean(boolean) = &theory.dialect else { return None };
    let laws = &boolean.laws.statics;
    laws.iter().find(|law| law.source == statement)?;
    let cycles = theory.memo.get(|| StaticCycles::new(laws));
    let &(condition, head) = cycles.edges.get(&statement)?;
    Cycle::through(&cycles.graph, (condition, head, statement))
}
