//! Static laws as definitions of derived atoms, or else as rules by which literals come to hold without an action.

use actlang_lang::theories::causal::{Description, Kind, Law};
use actlang_lang::theories::formulas::{NodeId, Slot};
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::AtomTable;
use super::formulas::{Condition, Translator};
use super::laws::LawIndex;
use crate::search::heuristics::{Definition, Derivations, Literal, Rule};
use crate::spaces::causal::Atom;

/// With more values than this, a constant may cease to have one at any time, as the rules for that are quadratic.
const MOST_EXCLUDING: usize = 64;

struct StaticLaws<'a> {
    description: &'a Description<'a>,
    table: &'a AtomTable,
    /// For each constant, the number of its strongly connected component under the static laws.
    components: Vec<usize>,
}

pub fn derivations(
    description: &Description,
    laws: &LawIndex,
    table: &AtomTable,
    translator: &mut Translator,
) -> Derivations {
    let statics = StaticLaws { description, table, components: components(description, laws) };
    let component_of = |&(head, _): &(Atom, &Law)| statics.components[head.constant];
    let sorted = laws.ramifications.iter().copied().sorted_by_key(component_of).collect_vec();
    let mut derivations = Derivations::default();
    for laws in sorted.chunk_by(|one, other| component_of(one) == component_of(other)) {
        match statics.definitions(laws, translator) {
            Some(definitions) => derivations.definitions.extend(definitions),
            None => derivations.rules.extend(statics.rules(laws, translator)),
        }
    }
    derivations
}

impl StaticLaws<'_> {
    /// For the `laws` of one component, if all its constants are statically determined and have two values, one of
    /// which holds just where it is derived. The laws for the other value, such as a default, then add nothing.
    fn definitions(&self, laws: &[(Atom, &Law)], translator: &mut Translator) -> Option<Vec<Definition>> {
        let Description { constants, nodes, .. } = self.description;
        let component = self.components[laws[0].0.constant];
        let is_recursive =
            |formula: NodeId| nodes.slots(formula).iter().any(|slot| self.components[slot.variable] == component);
        let by_head = laws.iter().copied().into_group_map();
        let laws_for = |head: &Atom| by_head.get(head).into_iter().flatten();
        let derived_value = |constant: usize| {
            let declared = &constants[constant];
            (declared.kind == Kind::SdFluent && declared.domain.iter().count() == 2).then_some(())?;
            let mut heads = [1, 0].into_iter().map(|value| Atom { constant, value });
            heads.find(|head| !laws_for(head).any(|law| is_recursive(law.condition)))
        };
        let heads: Vec<_> =
            laws.iter().map(|(head, _)| head.constant).sorted().dedup().map(derived_value).collect::<Option<_>>()?;

        let view =
            |Slot { variable: constant, .. }, value| Condition::Literal(self.table.literal(Atom { constant, value }));
        let mut definitions = Vec::new();
        for head in &heads {
            let mut bodies = Vec::new();
            for law in laws_for(head) {
                let body = law.body();
                let mut literals = Some(Vec::new());
                for &part in body.iter().flat_map(|part| nodes.conjuncts(part)) {
                    if is_recursive(part) {
                        heads.binary_search(&Atom::of(nodes, part)?).ok()?;
                    }
                    match translator.conjunction(&[part], &view) {
                        Condition::Unknown => return None,
                        Condition::Decided(true) => {}
                        Condition::Decided(false) => literals = None,
                        Condition::Literal(literal) => literals.iter_mut().for_each(|literals| literals.push(literal)),
                    }
                }
                bodies.extend(literals);
            }
            definitions.push(Definition { head: self.table.literal(*head), bodies });
        }
        Some(definitions)
    }

    /// The `laws` of one component may support each other, so a rule asks nothing of the constants in it.
    fn rules(&self, laws: &[(Atom, &Law)], translator: &mut Translator) -> Vec<Rule> {
        let Self { table, components, .. } = self;
        let mut rules = Vec::new();
        for &(head, law) in laws {
            let view = |Slot { variable: constant, .. }, value| match components[constant] == components[head.constant]
            {
                true => Condition::Unknown,
                false => Condition::Literal(table.literal(Atom { constant, value })),
            };
            let conditions = translator.known_conjuncts(&law.body(), &view);
            rules.extend(conditions.map(|conditions| Rule { conditions, head: table.literal(head) }));
        }
        for constant in laws.iter().map(|(head, _)| head.constant).unique() {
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
}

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
