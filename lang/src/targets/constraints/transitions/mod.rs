//! B and B^MV as a system of constraints (section 4 and 5 of Dovier, Formisano and Pontelli).

mod multivalued;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::arithmetic::Relation;
use crate::base::graph::Graph;
use crate::base::source::StatementId;
use crate::targets::encoding::{Refusal, Selection};
use crate::theories::formulas::{Domain, Life, Node, NodeId, Slot, System, Variable, When};
use crate::theories::transitions::{ActionId, Boolean, Dialect, FluentId, Formula, Laws, Literal, Theory};

pub struct Transitions<'a> {
    theory: &'a Theory,
    system: System,
    /// If only this statement's assertions are wanted.
    only: Option<StatementId>,
}

/// Those of a theory's fluents and actions, as its memo keeps them.
struct Variables(Vec<Variable>);

/// The bodies of the dynamic and of the static laws, in their order.
type Bodies = (Vec<NodeId>, Vec<NodeId>);

/// For each literal on a cycle of static laws, the number of its component.
fn cycles(boolean: &Boolean) -> FxHashMap<Literal, usize> {
    let mut graph = Graph::new();
    for law in &boolean.laws.statics {
        law.conditions.iter().for_each(|&condition| graph.add_edge(law.head, condition, ()));
    }
    graph.cyclic_parts()
}

/// The fluents, then the actions.
fn variables(theory: &Theory) -> Vec<Variable> {
    let boolean = Arc::new(Domain::boolean());
    let variable = |name: String, life, domain| Variable { name: name.into(), life, domain, is_auxiliary: false };
    let fluents = theory.fluent_ids().map(|fluent| {
        let hull = theory.fluents[fluent.index()].domain.hull();
        let domain = match theory.dialect {
            Dialect::Boolean(_) => boolean.clone(),
            _ => Arc::new(Domain::Numeric { is_integer: true, bounds: Some((hull.low.into(), hull.high.into())) }),
        };
        variable(theory.fluent_name(fluent), Life::State, domain)
    });
    let mut variables = fluents.collect_vec();
    // One term may name a fluent and an action.
    let taken: rustc_hash::FxHashSet<_> = variables.iter().map(|fluent| fluent.name.clone()).collect();
    let names = theory.action_ids().map(|action| theory.action_name(action));
    let names = names.map(|name| if taken.contains(&*name) { name + "!" } else { name });
    variables.extend(names.map(|name| variable(name, Life::Step, boolean.clone())));
    variables
}

impl<'a> Transitions<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Self::selected(theory, Selection::default())
    }

    pub fn selected(theory: &'a Theory, selection: Selection) -> Self {
        let variables = theory.memo.get(|| Variables(variables(theory))).0.clone();
        Self { theory, system: System { variables, ..System::default() }, only: selection.statement }
    }

    /// The completion. A law on a cycle supports its head only from literals of a lower rank (Niemelä, 2008).
    pub fn with_level_rankings(mut self) -> System {
        match &self.theory.dialect {
            Dialect::Boolean(boolean) => {
                let bodies = self.boolean_laws(boolean, true);
                self.supports(boolean, bodies, false);
            }
            Dialect::MultiValued(multivalued) => self.multivalued(multivalued),
        }
        self.system
    }

    /// Figure 1, or its B^MV form.
    pub fn into_figure_1(mut self) -> Result<System, Refusal> {
        let Dialect::Boolean(boolean) = &self.theory.dialect else { return Ok(self.with_level_rankings()) };
        let cycles = cycles(boolean);
        let on_cycle = boolean.laws.statics.iter().find(|law| {
            cycles
                .get(&law.head)
                .is_some_and(|cycle| law.conditions.iter().any(|condition| cycles.get(condition) == Some(cycle)))
        });
        if let Some(law) = on_cycle {
            let literal = self.theory.literal_name(law.head);
            let reason = format!(
                "`{literal}` depends on itself through static laws, and the CLP(FD) model is right only if they are tight; \
                 use `asp` or `smt`"
            );
            return Err(Refusal::at(law.source, reason));
        }
        let bodies = self.boolean_laws(boolean, self.only.is_some());
        self.supports(boolean, bodies, true);
        Ok(self.system)
    }

    fn auxiliary(&mut self, name: String) -> usize {
        let domain = Arc::new(Domain::INTEGER);
        self.system.variables.push(Variable { name: name.into(), life: Life::State, domain, is_auxiliary: true });
        self.system.variables.len() - 1
    }

    fn literal(&mut self, literal: Literal, time: i32) -> NodeId {
        self.system.nodes.add(Node::Is(Slot { variable: literal.fluent().index(), time }, literal.value().into()))
    }

    fn occurs(&mut self, action: ActionId) -> NodeId {
        self.system.nodes.add(Node::Is(Slot { variable: self.theory.fluents.len() + action.index(), time: -1 }, 1))
    }

    fn value(&mut self, variable: usize, time: i32) -> NodeId {
        self.system.nodes.add(Node::Of(Slot { variable, time }))
    }

    fn formula<A>(&mut self, formula: &Formula<A>, atom: &impl Fn(&mut Self, &A) -> NodeId) -> NodeId {
        match formula {
            Formula::Atom(content) => atom(self, content),
            Formula::Not(inner) => {
                let inner = self.formula(inner, atom);
                self.system.nodes.not(inner)
            }
            Formula::All(parts) | Formula::Any(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, atom)).collect_vec();
                self.system.nodes.junction(matches!(formula, Formula::All(_)), parts)
            }
        }
    }

    /// What both dialects say of laws. `read` gives a part of a law at a time.
    fn laws<C>(&mut self, laws: &Laws<C>, states_effects: bool, read: impl Fn(&mut Self, &C, i32) -> NodeId) -> Bodies {
        let only = self.only;
        let is_wanted = |source| only.is_none_or(|only| only == source);
        let all = |this: &mut Self, parts: &[C], time| {
            let parts = parts.iter().map(|part| read(this, part, time)).collect_vec();
            this.system.nodes.all(parts)
        };
        let (mut dynamic, mut statics) = Bodies::default();
        for law in laws.dynamic.iter().filter(|law| is_wanted(law.source)) {
            let parts = [self.occurs(law.action), all(self, &law.conditions, -1)];
            let body = self.system.nodes.all(parts);
            let effect = read(self, &law.effect, 0);
            let formula = self.system.nodes.implies(body, effect);
            self.system.assert(When::Later, if states_effects { formula } else { NodeId::TRUE }, Some(law.source));
            dynamic.push(body);
        }
        for law in laws.statics.iter().filter(|law| is_wanted(law.source)) {
            let body = all(self, &law.conditions, 0);
            let head = read(self, &law.head, 0);
            let formula = self.system.nodes.implies(body, head);
            self.system.assert(if states_effects { When::Always } else { When::At(0) }, formula, Some(law.source));
            statics.push(body);
        }
        for fact in laws.initially.iter().filter(|fact| is_wanted(fact.source)) {
            let formula = read(self, &fact.what, 0);
            self.system.assert(When::At(0), formula, Some(fact.source));
        }
        for law in laws.impossibility.iter().filter(|law| is_wanted(law.source)) {
            let parts = [self.occurs(law.action), all(self, &law.conditions, -1)];
            let applies = self.system.nodes.all(parts);
            let formula = self.system.nodes.not(applies);
            self.system.assert(When::Later, formula, Some(law.source));
        }
        // Constraints (11) and (12).
        let alternatives = laws.executability.iter().into_group_map_by(|law| law.action);
        let occurrences = self.theory.action_ids().map(|action| self.occurs(action)).collect_vec();
        for (action, &occurs) in self.theory.action_ids().zip(&occurrences) {
            let of_action = alternatives.get(&action).map_or(&[][..], Vec::as_slice);
            let source = of_action.iter().map(|law| law.source).find(|&source| is_wanted(source));
            if source.is_some() || only.is_none() {
                let conditions = of_action.iter().map(|law| all(self, &law.conditions, -1)).collect_vec();
                let is_executable = self.system.nodes.any(conditions);
                let formula = self.system.nodes.implies(occurs, is_executable);
                self.system.assert(When::Later, formula, source);
            }
        }
        let one_action = self.system.nodes.add(Node::ExactlyOne(occurrences.into()));
        self.system.assert(When::Later, one_action, None);
        (dynamic, statics)
    }

    fn boolean_laws(&mut self, boolean: &Boolean, states_effects: bool) -> Bodies {
        for goal in &boolean.goals {
            let formula = self.formula(&goal.what, &|this, &literal| this.literal(literal, 0));
            self.system.assert(When::Last, formula, Some(goal.source));
        }
        self.laws(&boolean.laws, states_effects, |this, &literal, time| this.literal(literal, time))
    }

    /// That each literal has a cause: as constraints (3) and (4), or else as one implication a literal.
    fn supports(&mut self, boolean: &Boolean, (dynamic, statics): Bodies, as_figure: bool) {
        if self.only.is_some() {
            return;
        }
        let cycles = cycles(boolean);
        let mut ranks = FxHashMap::default();
        let mut rank = |this: &mut Self, fluent: FluentId| {
            let name = || format!("rank({})", this.theory.fluent_name(fluent));
            let variable = ranks.get(&fluent).copied().ok_or_else(name).unwrap_or_else(|name| this.auxiliary(name));
            ranks.insert(fluent, variable);
            this.value(variable, 0)
        };
        let effects = boolean.laws.dynamic.iter().map(|law| law.effect).zip(dynamic).into_group_map();
        let mut derivations: FxHashMap<Literal, Vec<NodeId>> = FxHashMap::default();
        for (law, body) in boolean.laws.statics.iter().zip(statics) {
            let mut parts = vec![body];
            for condition in law
                .conditions
                .iter()
                .filter(|condition| cycles.get(condition).is_some_and(|cycle| cycles.get(&law.head) == Some(cycle)))
            {
                let lower = rank(self, condition.fluent());
                let higher = rank(self, law.head.fluent());
                parts.push(self.system.nodes.compare(lower, Relation::Less, higher));
            }
            derivations.entry(law.head).or_default().push(self.system.nodes.all(parts));
        }
        let facts: rustc_hash::FxHashSet<_> = boolean.laws.initially.iter().map(|fact| fact.what).collect();
        for (id, fluent) in self.theory.fluent_ids().zip(&self.theory.fluents) {
            let [negative, positive] = [false, true].map(|value| {
                let literal = Literal::new(id, value);
                let holds = self.literal(literal, 0);
                let held = self.literal(literal, -1);
                let nodes = &mut self.system.nodes;
                let derived = nodes.any(derivations.get(&literal).into_iter().flatten().copied());
                let fired = nodes.any(effects.get(&literal).into_iter().flatten().copied().chain([derived]));
                let persists = fluent.default.map_or(held, |default| NodeId::of(default.what == value));
                if persists == NodeId::FALSE && (fluent.is_defined || !facts.contains(&literal)) {
                    let formula = nodes.implies(holds, derived);
                    self.system.assert(When::At(0), formula, None);
                }
                (holds, fired, persists)
            });
            let nodes = &mut self.system.nodes;
            let formulas = if as_figure {
                let ((holds, fired, persists), opposed) = (positive, negative.1);
                let unopposed = nodes.not(opposed);
                let kept = nodes.all([unopposed, persists]);
                let caused = nodes.any([fired, kept]);
                [nodes.iff(holds, caused), nodes.implies(fired, unopposed)]
            } else {
                [positive, negative].map(|(holds, fired, persists)| {
                    let caused = nodes.any([fired, persists]);
                    nodes.implies(holds, caused)
                })
            };
            formulas.into_iter().for_each(|formula| self.system.assert(When::Later, formula, None));
        }
    }
}
