//! B and B^MV as a system of constraints (section 4 and 5 of Dovier, Formisano and Pontelli).

use std::sync::Arc;

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Domain, Life, Node, NodeId, Operation, Slot, System, Variable, When};
use crate::encoding::{Refusal, Selection};
use crate::program::StatementId;
use crate::theory::{
    ActionId, Boolean, Comparison, Constraint, Dialect, Expression, FluentId, Formula, Laws, Literal, MultiValued,
    Operator, Relation, Theory,
};

pub struct Transitions<'a> {
    theory: &'a Theory,
    system: System,
    /// If only this statement's assertions are wanted.
    only: Option<StatementId>,
}

/// The bodies of the dynamic and of the static laws, in their order.
type Bodies = (Vec<NodeId>, Vec<NodeId>);

/// For each literal on a cycle of static laws, the number of its component.
fn cycles(boolean: &Boolean) -> FxHashMap<Literal, usize> {
    let edges =
        boolean.laws.statics.iter().flat_map(|law| law.conditions.iter().map(|&condition| (law.head, condition)));
    let graph = DiGraphMap::<_, (), FxBuildHasher>::from_edges(edges);
    let components =
        kosaraju_scc(&graph).into_iter().filter(|all| all.len() > 1 || graph.contains_edge(all[0], all[0]));
    components.enumerate().flat_map(|(number, all)| all.into_iter().map(move |literal| (literal, number))).collect()
}

impl<'a> Transitions<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Self::selected(theory, Selection::default())
    }

    pub fn selected(theory: &'a Theory, selection: Selection) -> Self {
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
            cycles.get(&law.head).is_some_and(|own| law.conditions.iter().any(|other| cycles.get(other) == Some(own)))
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
            Formula::Atom(own) => atom(self, own),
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
            let (body, effect) = (self.system.nodes.all(parts), read(self, &law.effect, 0));
            let formula = self.system.nodes.implies(body, effect);
            self.system.assert(When::Later, if states_effects { formula } else { NodeId::TRUE }, Some(law.source));
            dynamic.push(body);
        }
        for law in laws.statics.iter().filter(|law| is_wanted(law.source)) {
            let (body, head) = (all(self, &law.conditions, 0), read(self, &law.head, 0));
            let formula = self.system.nodes.implies(body, head);
            self.system.assert(if states_effects { When::Always } else { When::At(0) }, formula, Some(law.source));
            statics.push(body);
        }
        for fact in laws.initially.iter().filter(|fact| is_wanted(fact.source)) {
            let formula = read(self, &fact.what, 0);
            self.system.assert(When::At(0), formula, Some(fact.source));
        }
        // Constraints (11) and (12).
        let alternatives = laws.executability.iter().into_group_map_by(|law| law.action);
        let occurrences = self.theory.action_ids().map(|action| self.occurs(action)).collect_vec();
        for (action, &occurs) in self.theory.action_ids().zip(&occurrences) {
            let own = alternatives.get(&action).map_or(&[][..], Vec::as_slice);
            let source = own.iter().map(|law| law.source).find(|&source| is_wanted(source));
            if source.is_some() || only.is_none() {
                let conditions = own.iter().map(|law| all(self, &law.conditions, -1)).collect_vec();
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
        let (cycles, mut ranks) = (cycles(boolean), FxHashMap::default());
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
                .filter(|one| cycles.get(one).is_some_and(|own| cycles.get(&law.head) == Some(own)))
            {
                let (lower, higher) = (rank(self, condition.fluent()), rank(self, law.head.fluent()));
                parts.push(self.system.nodes.compare(lower, Relation::Less, higher));
            }
            derivations.entry(law.head).or_default().push(self.system.nodes.all(parts));
        }
        let facts: rustc_hash::FxHashSet<_> = boolean.laws.initially.iter().map(|fact| fact.what).collect();
        for (id, fluent) in self.theory.fluent_ids().zip(&self.theory.fluents) {
            let [negative, positive] = [false, true].map(|value| {
                let literal = Literal::new(id, value);
                let (holds, held) = (self.literal(literal, 0), self.literal(literal, -1));
                let nodes = &mut self.system.nodes;
                let derived = nodes.any(derivations.get(&literal).into_iter().flatten().copied());
                let fired = nodes.any(effects.get(&literal).into_iter().flatten().copied().chain([derived]));
                let persists = fluent.default.map_or(held, |default| NodeId::of(default.what == value));
                if persists == NodeId::FALSE && !facts.contains(&literal) {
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

    fn constraint(&mut self, constraint: &Constraint, time: i32) -> NodeId {
        self.formula(constraint, &|this, Comparison { left, relation, right }| {
            let mut parts = Vec::new();
            let (left, right) = (this.expression(left, time, &mut parts), this.expression(right, time, &mut parts));
            parts.push(this.system.nodes.compare(left, *relation, right));
            this.system.nodes.all(parts)
        })
    }

    /// Adds to `needs` what must hold for the expression to have a value.
    fn expression(&mut self, expression: &Expression, time: i32, needs: &mut Vec<NodeId>) -> NodeId {
        let node = match expression {
            &Expression::Constant(value) => Node::Number(value.into()),
            &Expression::Fluent(fluent, back) => {
                let time = time.saturating_sub_unsigned(back);
                needs.extend((back > 0).then(|| self.system.nodes.add(Node::Since(time.unsigned_abs()))));
                Node::Of(Slot { variable: fluent.index(), time })
            }
            Expression::Abs(inner) => Node::Abs(self.expression(inner, time, needs)),
            Expression::Binary(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.expression(operand, time, needs));
                if operator.divides() {
                    let zero = self.system.nodes.number(0);
                    needs.push(self.system.nodes.compare(right, Relation::Different, zero));
                }
                let operation = match operator {
                    Operator::Add => Operation::Add,
                    Operator::Subtract => Operation::Subtract,
                    Operator::Multiply => Operation::Multiply,
                    Operator::Divide => Operation::Quotient,
                    Operator::Modulo => Operation::Modulo,
                };
                Node::Binary(operation, left, right)
            }
            Expression::Rei(constraint) => Node::Reified(self.constraint(constraint, time)),
        };
        self.system.nodes.add(node)
    }

    fn multivalued(&mut self, theory: &MultiValued) {
        let (dynamic, statics) = self.laws(&theory.laws, true, Self::constraint);
        let goals = theory.goals.iter().map(|goal| (When::Last, &goal.what, goal.source));
        let always = theory.always.iter().map(|always| (When::Always, &always.what, always.source));
        let timed = theory.timed.iter().map(|timed| (When::At(timed.what.0), &timed.what.1, timed.source));
        for (when, constraint, source) in goals.chain(always).chain(timed) {
            let formula = self.constraint(constraint, 0);
            self.system.assert(when, formula, Some(source));
        }
        self.costs(theory);
        if self.only.is_some() {
            return;
        }
        let heads =
            theory.laws.dynamic.iter().map(|law| &law.effect).chain(theory.laws.statics.iter().map(|law| &law.head));
        let mut releases = vec![Vec::new(); self.theory.fluents.len()];
        for (head, body) in heads.zip(dynamic.into_iter().chain(statics)) {
            head.released().into_iter().for_each(|fluent| releases[fluent.index()].push(body));
        }
        for (index, (fluent, releases)) in self.theory.fluents.iter().zip(releases).enumerate() {
            let (new, old) = (self.value(index, 0), self.value(index, -1));
            let nodes = &mut self.system.nodes;
            let persists = nodes.compare(new, Relation::Equal, old);
            let frame = nodes.any(releases.into_iter().chain([persists]));
            let gaps = fluent.domain.ranges().iter().tuple_windows().map(|(below, above)| {
                let (below, above) = (nodes.number(below.high), nodes.number(above.low));
                let sides = [nodes.compare(new, Relation::AtMost, below), nodes.compare(new, Relation::AtLeast, above)];
                nodes.any(sides)
            });
            gaps.collect_vec().into_iter().for_each(|gap| self.system.assert(When::Always, gap, None));
            self.system.assert(When::Later, frame, None);
        }
    }

    fn costs(&mut self, theory: &MultiValued) {
        if theory.cost_bounds.is_empty() {
            return;
        }
        let cost = self.auxiliary("cost".into());
        let (total, mut parts) = (self.value(cost, 0), vec![self.value(cost, -1)]);
        for (id, action) in self.theory.action_ids().zip(&self.theory.actions) {
            let occurs = Node::Reified(self.occurs(id));
            let nodes = &mut self.system.nodes;
            let product = Node::Binary(Operation::Multiply, nodes.number(action.cost()), nodes.add(occurs));
            parts.push(nodes.add(product));
        }
        let sums = [(When::At(0), Node::Number(0.into())), (When::Later, Node::Sum(parts.into()))];
        let sums = sums.map(|(when, sum)| (when, Relation::Equal, sum, None));
        let bounds = theory.cost_bounds.iter();
        let bounds =
            bounds.map(|bound| (When::Last, bound.what.0, Node::Number(bound.what.1.into()), Some(bound.source)));
        for (when, relation, other, source) in sums.into_iter().chain(bounds) {
            let other = self.system.nodes.add(other);
            let formula = self.system.nodes.compare(total, relation, other);
            self.system.assert(when, formula, source);
        }
    }
}
