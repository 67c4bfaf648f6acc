//! What the completion needs beyond Clark's where the laws are not tight: an atom on a cycle must be founded, that is,
//! have a derivation that does not go round the cycle.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Law, Loops, ValueAtom};
use crate::base::arithmetic::Relation;
use crate::theories::formulas::{Domain, Node, NodeId, Slot, System, Variable};

/// How a completion says that an atom is founded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Founding {
    /// By a level ranking (Niemelä, 2008): a law supports its head only from atoms of a lower rank. It is for SMT.
    Ranks,
    /// By recursive definitions, whose unfounded sets clingo finds itself.
    Definitions,
}

pub(super) struct Founder {
    pub loops: Loops,
    pub founding: Founding,
    /// For each constant that has one so far, the variable for the rank of its value.
    ranks: FxHashMap<usize, usize>,
    rank_domain: Arc<Domain>,
}

impl Founder {
    pub fn new(loops: Loops, founding: Founding, system: &System) -> Self {
        // Z3 decides nonlinear arithmetic only if no integer is among the reals.
        let domain = if system.variables.iter().any(Variable::is_real) { Domain::REAL } else { Domain::INTEGER };
        Self { loops, founding, ranks: FxHashMap::default(), rank_domain: Arc::new(domain) }
    }

    /// The derived part of `law`, in which each atom on a cycle with the head must be founded before the head is.
    pub fn founded_part(&mut self, system: &mut System, law: &Law) -> NodeId {
        match law.head_atom().filter(|&head| self.loops.has(head)) {
            Some(head) => self.strengthened(system, law.derived, head, &mut FxHashMap::default()),
            None => NodeId::TRUE,
        }
    }

    fn strengthened(
        &mut self,
        system: &mut System,
        formula: NodeId,
        head: ValueAtom,
        known: &mut FxHashMap<NodeId, NodeId>,
    ) -> NodeId {
        if let Some(&result) = known.get(&formula) {
            return result;
        }
        let node = system.nodes[formula].clone();
        let parts = match &node {
            Node::All(parts) | Node::Any(parts) | Node::AtLeast(_, parts) => &parts[..],
            _ => &[],
        };
        let parts = parts.iter().map(|&part| self.strengthened(system, part, head, known)).collect_vec();
        let result = match node {
            Node::Is(slot, value) if self.loops.join(head, (slot.variable, value)) => {
                let is_earlier = self.is_earlier(system, slot, value, head);
                system.nodes.all([formula, is_earlier])
            }
            Node::All(_) => system.nodes.all(parts),
            Node::Any(_) => system.nodes.any(parts),
            Node::AtLeast(least, _) => system.nodes.at_least(least, parts),
            _ => formula,
        };
        known.insert(formula, result);
        result
    }

    /// The atoms of a cycle are all of one time, so that of `slot` is that of the `head` too.
    fn is_earlier(&mut self, system: &mut System, slot: Slot, value: usize, head: ValueAtom) -> NodeId {
        if self.founding == Founding::Definitions {
            return system.nodes.add(Node::Founded(slot, value));
        }
        let [lower, higher] = [slot.variable, head.0].map(|constant| {
            let variable = self.rank(system, constant);
            system.nodes.add(Node::Of(Slot { variable, ..slot }))
        });
        system.nodes.compare(lower, Relation::Less, higher)
    }

    fn rank(&mut self, system: &mut System, constant: usize) -> usize {
        *self.ranks.entry(constant).or_insert_with(|| {
            let Variable { name, life, .. } = &system.variables[constant];
            let name = format!("rank({name})").into();
            system.variables.push(Variable { name, life: *life, domain: self.rank_domain.clone(), is_auxiliary: true });
            system.variables.len() - 1
        })
    }
}
