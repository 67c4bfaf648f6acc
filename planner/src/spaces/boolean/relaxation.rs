//! Relaxes a B theory to a STRIPS task, which has at least the same transitions.
//!
//! A static law with one condition changes something only when that condition has just become true, so it can be
//! added to the direct effects. Fluents that other static laws or defaults change become derived atoms, and those laws
//! their definitions or their rules. An `impossible` law with several conditions is a further derived atom, which its
//! action needs to be false.

use std::ops::RangeFrom;

use actlang_lang::theories::transitions::{Boolean, FluentId, Formula, Implications, Literal, Theory};
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::StepCost;
use crate::search::heuristics::{self, Action, Bits, Definition, Derivations, Effect, Rule, StripsTask, Work};

/// For adding what static laws imply to the effects.
const WORK: usize = 40_000_000;

/// Gives nothing if the theory is too large. `costs` are by action.
pub fn relax(theory: &Theory, boolean: &Boolean, costs: &[StepCost]) -> Option<StripsTask> {
    let laws = &boolean.laws;
    let implications = Implications::new(&laws.statics);
    let basic = basic_fluents(theory, boolean, &implications);
    let mut derivations = derivations(theory, boolean, &basic);

    let mut actions =
        costs.iter().map(|&cost| Action { preconditions: Vec::new(), effects: Vec::new(), cost }).collect_vec();
    for law in &laws.executability {
        actions[law.action.index()].preconditions.push(strips_literals(&law.conditions));
    }
    for (law, atom) in laws.impossibility.iter().zip(theory.fluents.len()..) {
        let head = heuristics::Literal::new(atom, true);
        derivations.definitions.push(Definition { head, bodies: vec![strips_literals(&law.conditions)] });
        actions[law.action.index()].preconditions.iter_mut().for_each(|needed| needed.push(head.complement()));
    }
    let mut work = Work(WORK);
    let mut consequences_of = FxHashMap::default();
    // The laws of an action that have the same conditions make one effect.
    let mut effect_positions = FxHashMap::default();
    for law in &laws.dynamic {
        let consequences = consequences_of.entry(law.effect).or_insert_with(|| {
            let implied = implications.closure(vec![law.effect]).into_iter();
            implied
                .filter(|&literal| literal == law.effect || basic.has(literal.fluent().index()))
                .map(strips_literal)
                .collect_vec()
        });
        work.spend(8 + 4 * consequences.len())?;
        let effects = &mut actions[law.action.index()].effects;
        let position = *effect_positions.entry((law.action, &law.conditions)).or_insert_with(|| {
            effects.push(Effect { conditions: strips_literals(&law.conditions), literals: Vec::new() });
            effects.len() - 1
        });
        effects[position].literals.extend_from_slice(consequences);
    }

    let mut definer = GoalDefiner {
        definitions: &mut derivations.definitions,
        free_atoms: theory.fluents.len() + laws.impossibility.len()..,
    };
    let conjuncts = boolean.goals.iter().flat_map(|goal| goal.what.nested_conjuncts());
    let goal = conjuncts.map(|part| definer.literal(part)).unique().collect();
    let is_exact = basic.iter().count() == theory.fluents.len() && has_only_ramifications(boolean);
    let task = StripsTask::new(theory.fluents.len(), basic, actions, goal, derivations);
    Some(if is_exact { task.exact() } else { task })
}

/// Gives each compound part of the goal a further derived atom.
struct GoalDefiner<'a> {
    definitions: &'a mut Vec<Definition>,
    free_atoms: RangeFrom<usize>,
}

impl GoalDefiner<'_> {
    fn literal(&mut self, formula: &Formula<Literal>) -> heuristics::Literal {
        let bodies = match formula {
            &Formula::Atom(literal) => return strips_literal(literal),
            Formula::Not(inner) => return self.literal(inner).complement(),
            Formula::All(parts) => vec![parts.iter().map(|part| self.literal(part)).collect()],
            Formula::Any(parts) => parts.iter().map(|part| vec![self.literal(part)]).collect(),
        };
        let head = heuristics::Literal::new(self.free_atoms.next().unwrap_or_default(), true);
        self.definitions.push(Definition { head, bodies });
        head
    }
}

/// Whether no static law can block an action. One does if an effect undoes its head while its condition stays, unless
/// another law then undoes the condition.
fn has_only_ramifications(boolean: &Boolean) -> bool {
    let laws = boolean.laws.statics.iter().map(|law| Some((*law.conditions.iter().exactly_one().ok()?, law.head)));
    let is_reversible = |laws: FxHashSet<(Literal, Literal)>| {
        laws.iter().all(|(condition, head)| laws.contains(&(head.complement(), condition.complement())))
    };
    laws.collect::<Option<_>>().is_some_and(is_reversible)
}

/// Those that change only as direct effects do, or as follows from these by static laws with one condition.
fn basic_fluents(theory: &Theory, boolean: &Boolean, implications: &Implications) -> Bits {
    let heads = boolean.laws.statics.iter().filter(|law| law.conditions.len() > 1).map(|law| law.head);
    let mut basic = Bits::full(theory.fluents.len());
    for derived in implications.closure(heads.chain(defaults(theory)).collect()) {
        basic.remove(derived.fluent().index());
    }
    basic
}

fn defaults(theory: &Theory) -> impl Iterator<Item = Literal> {
    theory.fluent_ids().filter_map(|fluent| Some(Literal::new(fluent, theory.fluents[fluent.index()].default?.what)))
}

/// The static laws define a fluent that has its default unless they say otherwise.
fn derivations(theory: &Theory, boolean: &Boolean, basic: &Bits) -> Derivations {
    let laws = &boolean.laws;
    let stated =
        laws.initially.iter().map(|fact| fact.what).filter(|fact| !theory.fluents[fact.fluent().index()].is_defined);
    let caused: FxHashSet<_> = laws.dynamic.iter().map(|law| law.effect).chain(stated).collect();
    let of_derived = laws.statics.iter().filter(|law| !basic.has(law.head.fluent().index()));
    let mut bodies = of_derived.map(|law| (law.head, strips_literals(&law.conditions))).into_group_map();
    let uncaused = defaults(theory).filter(|default| !caused.contains(&default.complement()));
    let defined = definable(uncaused.map(Literal::fluent).collect(), boolean, basic);
    let mut derivations = Derivations::default();
    for default in defaults(theory) {
        let head = default.complement();
        if !defined.contains(&default.fluent()) {
            derivations.rules.push(Rule { conditions: Vec::new(), head: strips_literal(default) });
        } else {
            bodies.remove(&default);
            derivations
                .definitions
                .push(Definition { head: strips_literal(head), bodies: bodies.remove(&head).unwrap_or_default() });
        }
    }
    for (head, bodies) in bodies.into_iter().sorted_by_key(|&(head, _)| head) {
        derivations.rules.extend(bodies.into_iter().map(|conditions| Rule { conditions, head: strips_literal(head) }));
    }
    derivations
}

/// Those of the `candidates` that share no cycle of static laws with another derived fluent. On such a cycle a default
/// may be assumed and then derive what keeps it, while a definition would give it only after that.
fn definable(mut candidates: FxHashSet<FluentId>, boolean: &Boolean, basic: &Bits) -> FxHashSet<FluentId> {
    let of_derived = boolean.laws.statics.iter().filter(|law| !basic.has(law.head.fluent().index()));
    let edges = of_derived.flat_map(|law| law.conditions.iter().map(|used| (law.head.fluent().0, used.fluent().0)));
    for component in kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)) {
        let fluents = component.iter().map(|node| FluentId(node.index() as u32));
        if !fluents.clone().all(|fluent| candidates.contains(&fluent)) {
            fluents.for_each(|fluent| _ = candidates.remove(&fluent));
        }
    }
    candidates
}

fn strips_literals(literals: &[Literal]) -> Vec<heuristics::Literal> {
    literals.iter().copied().map(strips_literal).collect()
}

fn strips_literal(literal: Literal) -> heuristics::Literal {
    heuristics::Literal::new(literal.fluent().index(), literal.value())
}
