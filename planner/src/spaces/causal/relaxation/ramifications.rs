//! Static laws as rules by which literals come to hold without an action.

use actlang_lang::theories::causal::Description;
use actlang_lang::theories::formulas::Slot;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::AtomTable;
use super::formulas::{Condition, Translator};
use super::laws::LawIndex;
use crate::search::heuristics::{Literal, Rule};
use crate::spaces::causal::Atom;

/// With more values than this, a constant may cease to have one at any time, as the rules for that are quadratic.
const MOST_EXCLUDING: usize = 64;

/// The laws on a cycle may support each other, so a rule asks nothing of the constants on a cycle with its head.
pub fn rules(description: &Description, laws: &LawIndex, table: &AtomTable, translator: &mut Translator) -> Vec<Rule> {
    let components = components(description, laws);
    let mut rules = Vec::new();
    for &(head, law) in &laws.ramifications {
        let view = |Slot { variable: constant, .. }, value| match components[constant] == components[head.constant] {
            true => Condition::Unknown,
            false => Condition::Literal(table.literal(Atom { constant, value })),
        };
        let conditions = translator.known_conjuncts(&law.body(), &view);
        rules.extend(conditions.map(|conditions| Rule { conditions, head: table.literal(head) }));
    }
    for constant in laws.ramifications.iter().map(|(head, _)| head.constant).unique() {
        let atoms = table.atoms_of(constant);
        let ceasing = |conditions, atom| Rule { conditions, head: Literal::new(atom, false) };
        if atoms.len() > MOST_EXCLUDING {
            rules.extend(atoms.map(|atom| ceasing(Vec::new(), atom)));
        } else if translator.spend(atoms.len().pow(2)).is_some() {
            let pairs = atoms.clone().cartesian_product(atoms).filter(|(new, old)| new != old);
            rules.extend(pairs.map(|(new, old)| ceasing(vec![Literal::new(new, true)], old)));
        }
    }
    rules
}

/// For each constant, the number of its strongly connected component under the static laws.
fn components(description: &Description, laws: &LawIndex) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    description.constants.iter().for_each(|_| _ = graph.add_node(()));
    for (head, law) in &laws.ramifications {
        for slot in law.body().into_iter().flat_map(|part| description.nodes.slots(part)) {
            graph.add_edge(NodeIndex::new(head.constant), NodeIndex::new(slot.variable), ());
        }
    }
    let mut components = vec![0; description.constants.len()];
    for (number, members) in kosaraju_scc(&graph).iter().enumerate() {
        members.iter().for_each(|member| components[member.index()] = number);
    }
    components
}
