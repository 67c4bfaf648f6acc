//! Derived atoms whose values follow from the basic ones, as those of PDDL's axioms and AL's defined fluents do.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::{Literal, Rule};

/// A literal is replaced by at most so many others.
const LONGEST_UNFOLDING: usize = 200;

/// The head holds just where it can be derived: where all literals of some body hold.
#[derive(Clone, Debug)]
pub struct Definition {
    pub head: Literal,
    pub bodies: Vec<Vec<Literal>>,
}

pub struct Definitions {
    /// Each component has definitions that depend on each other, and comes after those that it depends on.
    pub components: Vec<Vec<Definition>>,
    /// By atom, its head and its component.
    places: FxHashMap<usize, (Literal, usize)>,
    /// What each of these literals comes to.
    unfoldings: FxHashMap<Literal, Vec<Literal>>,
}

impl Definitions {
    pub fn new(definitions: Vec<Definition>) -> Self {
        let positions: FxHashMap<_, _> = definitions.iter().map(|definition| definition.head.atom()).zip(0..).collect();
        let mut dependencies = DiGraph::<(), ()>::new();
        definitions.iter().for_each(|_| _ = dependencies.add_node(()));
        for (position, definition) in definitions.iter().enumerate() {
            let used = definition.bodies.iter().flatten().filter_map(|literal| positions.get(&literal.atom()));
            used.for_each(|&used| _ = dependencies.add_edge(NodeIndex::new(position), NodeIndex::new(used), ()));
        }
        let members = |component: Vec<NodeIndex>| {
            component.iter().map(|member| definitions[member.index()].clone()).collect_vec()
        };
        let components = kosaraju_scc(&dependencies).into_iter().map(members).collect_vec();
        let places = components.iter().enumerate().flat_map(|(number, component)| {
            component.iter().map(move |definition| (definition.head.atom(), (definition.head, number)))
        });
        let mut definitions = Self { places: places.collect(), components, unfoldings: FxHashMap::default() };
        for number in 0..definitions.components.len() {
            let unfoldings = definitions.unfoldings_of(number);
            definitions.unfoldings.extend(unfoldings);
        }
        definitions
    }

    /// One more than the last that is defined.
    pub fn atoms(&self) -> usize {
        self.places.keys().max().map_or(0, |last| last + 1)
    }

    /// Whether no head depends on the complement of one that depends on it. Only then has each atom one value.
    pub fn are_stratified(&self) -> bool {
        self.components.iter().enumerate().all(|(number, component)| {
            let mut used = component.iter().flat_map(|definition| definition.bodies.iter().flatten());
            used.all(|literal| self.places.get(&literal.atom()) != Some(&(literal.complement(), number)))
        })
    }

    fn is_in(&self, component: usize, literal: Literal) -> bool {
        self.places.get(&literal.atom()).is_some_and(|&(_, number)| number == component)
    }

    /// A head with one body is that body, and the complement of one whose bodies are literals is their complements.
    fn unfoldings_of(&self, component: usize) -> Vec<(Literal, Vec<Literal>)> {
        let [Definition { head, bodies }] = &self.components[component][..] else { return Vec::new() };
        if bodies.iter().flatten().any(|&literal| self.is_in(component, literal)) {
            return Vec::new();
        }
        let of_head = bodies.iter().exactly_one().ok().map(|body| (*head, body.clone()));
        let complements = bodies.iter().map(|body| Some(body.iter().exactly_one().ok()?.complement()));
        let of_complement = complements.collect::<Option<_>>().map(|literals| (head.complement(), literals));
        let mut unfoldings = of_head.into_iter().chain(of_complement).collect_vec();
        unfoldings.iter_mut().for_each(|(_, literals)| self.unfold(literals));
        unfoldings.retain(|(_, literals)| literals.len() <= LONGEST_UNFOLDING);
        unfoldings
    }

    /// Makes a conjunction more nearly one of basic literals, which mutexes and patterns can use.
    pub fn unfold(&self, literals: &mut Vec<Literal>) {
        if literals.iter().any(|literal| self.unfoldings.contains_key(literal)) {
            let parts = |literal| self.unfoldings.get(literal).map_or(std::slice::from_ref(literal), Vec::as_slice);
            *literals = literals.iter().flat_map(parts).copied().unique().collect();
        }
    }

    /// For the heads and for their complements. New atoms, from `first_free` on, say that a body fails. A complement
    /// asks nothing of the recursive bodies, which may fail only for each other's sake.
    pub fn rules(&self, first_free: usize) -> Vec<Rule> {
        let mut rules = Vec::new();
        let mut free = first_free..;
        for (number, component) in self.components.iter().enumerate() {
            for Definition { head, bodies } in component {
                let mut failures = Vec::new();
                for body in bodies {
                    rules.push(Rule { conditions: body.clone(), head: *head });
                    match body[..] {
                        _ if body.iter().any(|&literal| self.is_in(number, literal)) => {}
                        [only] => failures.push(only.complement()),
                        _ => {
                            let fails = Literal::new(free.next().unwrap_or_default(), true);
                            let rule = |literal: &Literal| Rule { conditions: vec![literal.complement()], head: fails };
                            rules.extend(body.iter().map(rule));
                            failures.push(fails);
                        }
                    }
                }
                rules.push(Rule { conditions: failures, head: head.complement() });
            }
        }
        rules
    }
}
