//! B^MV as a system of constraints (section 5 of Dovier, Formisano and Pontelli).

use itertools::Itertools;

use super::Transitions;
use crate::base::arithmetic::Relation;
use crate::theories::formulas::{Node, NodeId, Operation, Slot, When};
use crate::theories::transitions::{Comparison, Constraint, Expression, MultiValued, Operator};

impl Transitions<'_> {
    fn constraint(&mut self, constraint: &Constraint, time: i32) -> NodeId {
        self.formula(constraint, &|this, Comparison { left, relation, right, .. }| {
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

    pub(super) fn multivalued(&mut self, theory: &MultiValued) {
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
            let new = self.value(index, 0);
            let old = self.value(index, -1);
            let nodes = &mut self.system.nodes;
            let persists = nodes.compare(new, Relation::Equal, old);
            let frame = nodes.any(releases.into_iter().chain([persists]));
            let gaps = fluent.domain.ranges().iter().tuple_windows().map(|(below, above)| {
                let below = nodes.number(below.high);
                let above = nodes.number(above.low);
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
        let total = self.value(cost, 0);
        let mut parts = vec![self.value(cost, -1)];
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
