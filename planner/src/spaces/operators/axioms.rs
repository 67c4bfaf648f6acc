//! Works out the derived atoms of a state. Each conjunction and disjunction counts down the parts that it still
//! waits for, so a recursive definition takes one pass.

use actlang_lang::theories::formulas::{Node, NodeId};
use actlang_lang::theories::operators::{GroundTask, Instance, LiftedTask};
use rustc_hash::FxHashMap;

/// A conjunction, a disjunction, or a derived atom.
struct Gate {
    /// How many of its inputs make it true.
    threshold: u32,
    outputs: Vec<u32>,
    atom: Option<usize>,
}

#[derive(Default)]
struct Stratum {
    gates: Vec<Gate>,
    /// The literals about basic atoms and lower strata, each with its gate.
    inputs: Vec<(usize, bool, u32)>,
    /// The gates that need nothing.
    facts: Vec<u32>,
}

pub struct Axioms(Vec<Stratum>);

struct Builder<'a> {
    task: &'a GroundTask,
    stratum: Stratum,
    of_heads: FxHashMap<usize, u32>,
    of_formulas: FxHashMap<NodeId, u32>,
}

impl Builder<'_> {
    fn gate(&mut self, threshold: usize, atom: Option<usize>) -> u32 {
        let gate = self.stratum.gates.len() as u32;
        self.stratum.gates.push(Gate { threshold: threshold as u32, outputs: Vec::new(), atom });
        self.stratum.facts.extend((threshold == 0).then_some(gate));
        gate
    }

    fn junction(&mut self, parts: &[NodeId], threshold: usize) -> u32 {
        let gate = self.gate(threshold, None);
        for &part in parts {
            let input = self.of_formula(part);
            self.stratum.gates[input as usize].outputs.push(gate);
        }
        gate
    }

    fn of_formula(&mut self, formula: NodeId) -> u32 {
        let gate = match &self.task.nodes[formula] {
            _ if let Some(&known) = self.of_formulas.get(&formula) => known,
            Node::Is(slot, _) if let Some(&head) = self.of_heads.get(&slot.variable) => head,
            &Node::Is(slot, value) => {
                let gate = self.gate(1, None);
                self.stratum.inputs.push((slot.variable, value == 1, gate));
                gate
            }
            Node::All(parts) => self.junction(parts, parts.len()),
            Node::Any(parts) => self.junction(parts, 1),
            _ => unreachable!("an axiom has only literals, conjunctions and disjunctions"),
        };
        *self.of_formulas.entry(formula).or_insert(gate)
    }
}

impl Stratum {
    fn new(task: &GroundTask, axioms: &[Instance]) -> Self {
        let mut builder = Builder {
            task,
            stratum: Self::default(),
            of_heads: FxHashMap::default(),
            of_formulas: FxHashMap::default(),
        };
        for atom in axioms.iter().map(|axiom| axiom.effects[0].atom) {
            if !builder.of_heads.contains_key(&atom) {
                let gate = builder.gate(1, Some(atom));
                builder.of_heads.insert(atom, gate);
            }
        }
        for axiom in axioms {
            let body = builder.junction(&axiom.preconditions, axiom.preconditions.len());
            builder.stratum.gates[body as usize].outputs.push(builder.of_heads[&axiom.effects[0].atom]);
        }
        builder.stratum
    }
}

impl Axioms {
    pub fn new(lifted: &LiftedTask, task: &GroundTask) -> Self {
        let role = |axiom: &Instance| lifted.predicates[task.atoms[axiom.effects[0].atom].predicate].role;
        Self(
            task.axioms
                .chunk_by(|one, other| role(one) == role(other))
                .map(|axioms| Stratum::new(task, axioms))
                .collect(),
        )
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(|stratum| stratum.gates.len()).sum()
    }

    /// Into a state in which all derived atoms are false.
    pub fn derive(&self, state: &mut [u64]) {
        for Stratum { gates, inputs, facts } in &self.0 {
            let mut counts = vec![0; gates.len()];
            let holding =
                inputs.iter().filter(|&&(atom, value, _)| (state[atom / 64] >> (atom % 64) & 1 == 1) == value);
            let mut pending: Vec<_> = holding.map(|&(.., gate)| gate).chain(facts.iter().copied()).collect();
            while let Some(gate) = pending.pop() {
                let Gate { outputs, atom, .. } = &gates[gate as usize];
                atom.iter().for_each(|atom| state[atom / 64] |= 1 << (atom % 64));
                for &output in outputs {
                    counts[output as usize] += 1;
                    if counts[output as usize] == gates[output as usize].threshold {
                        pending.push(output);
                    }
                }
            }
        }
    }
}
