//! Ground formulas from expressions.

use itertools::Itertools;

use super::terms::{Cases, Term};
use super::{Ground, Grounder, Stop};
use crate::base::arithmetic::Relation;
use crate::languages::cplus::read::{Expression, Operator};
use crate::theories::formulas::{Node, NodeId, Value};

/// An implication in the derived part of a law.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Implication {
    pub antecedent: NodeId,
    pub consequent: NodeId,
}

impl Grounder<'_> {
    pub(super) fn formula(&mut self, formula: &Expression) -> Ground<NodeId> {
        self.spend(1)?;
        let operands = &formula.operands[..];
        let reads = self.reads.len();
        let ground = match formula.operator {
            Operator::Not => {
                let inner = self.negatively(|this| this.formula(&operands[0]))?;
                self.not(inner)
            }
            Operator::All | Operator::Any => {
                let is_all = formula.operator == Operator::All;
                let mut parts = Vec::new();
                for operand in operands {
                    parts.push(self.formula(operand)?);
                    if parts.last() == Some(&NodeId::of(!is_all)) {
                        break;
                    }
                }
                self.nodes.junction(is_all, parts)
            }
            Operator::Forall(variable) | Operator::Exists(variable) => {
                let is_all = matches!(formula.operator, Operator::Forall(_));
                let mut parts = Vec::new();
                self.bound_at[variable] = Some(self.time);
                self.each_value(variable, |this| {
                    parts.push(this.formula(&operands[0])?);
                    Ok(parts.last() != Some(&NodeId::of(!is_all)))
                })?;
                self.nodes.junction(is_all, parts)
            }
            Operator::Iff => {
                let (left, right) = (self.formula(&operands[0])?, self.formula(&operands[1])?);
                self.equivalence(left, right)
            }
            Operator::Implies => match self.formula(&operands[0])? {
                NodeId::FALSE => NodeId::TRUE,
                antecedent => {
                    let consequent = self.formula(&operands[1])?;
                    self.implication(antecedent, consequent)
                }
            },
            Operator::Count { ref variables, is_strict, is_distinct } => {
                let instances = self.instances(variables, &operands[1..], is_distinct)?;
                self.count(&instances, &operands[0], is_strict)?
            }
            Operator::At => {
                let parts = self.stamped(&operands[0], |this| Ok(vec![(this.formula(&operands[1])?, ())]))?;
                self.nodes.any(parts.into_iter().map(|part| part.0))
            }
            Operator::Compare(relation) => self.comparison(&operands[0], relation, &operands[1], false)?,
            Operator::Order(relation) => self.comparison(&operands[0], relation, &operands[1], true)?,
            _ => self.comparison(formula, Relation::Equal, &Expression::truth(true), false)?,
        };
        if ground == NodeId::FALSE {
            self.reads.truncate(reads);
        }
        Ok(ground)
    }

    pub(super) fn negatively<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_positive = std::mem::replace(&mut self.is_positive, false);
        let result = read(self);
        self.is_positive = was_positive;
        result
    }

    fn is_deriving(&self) -> bool {
        self.derives_conditions && self.is_positive
    }

    fn equivalence(&mut self, left: NodeId, right: NodeId) -> NodeId {
        match (left, right) {
            _ if self.is_deriving() => {
                let directions = [self.implication(left, right), self.implication(right, left)];
                self.nodes.all(directions)
            }
            (NodeId::FALSE, other) | (other, NodeId::FALSE) => self.complement(other),
            _ => self.nodes.iff(left, right),
        }
    }

    /// As `not antecedent | consequent`. A check finds the rare laws in which it means more than that.
    fn implication(&mut self, antecedent: NodeId, consequent: NodeId) -> NodeId {
        if self.is_deriving() {
            self.implications.push(Implication { antecedent, consequent });
        }
        let negated = self.not(antecedent);
        self.nodes.any([negated, consequent])
    }

    pub(super) fn not(&mut self, formula: NodeId) -> NodeId {
        if self.is_deriving() { self.nodes.default_negation(formula) } else { self.complement(formula) }
    }

    /// The simplest formula that holds just where `formula` does not.
    pub(super) fn complement(&mut self, formula: NodeId) -> NodeId {
        match self.nodes[formula] {
            Node::Is(slot, value) if self.constants[slot.variable].domain.is_boolean() => {
                self.nodes.add(Node::Is(slot, 1 - value))
            }
            _ => self.nodes.not(formula),
        }
    }

    pub(super) fn both(&mut self, left: NodeId, right: NodeId) -> NodeId {
        if left == NodeId::TRUE {
            right
        } else if right == NodeId::TRUE {
            left
        } else {
            self.nodes.all([left, right])
        }
    }

    /// What `read` gives at the time of a stamp; nothing at a time that the plan does not reach.
    pub(super) fn stamped<T>(
        &mut self,
        stamp: &Expression,
        mut read: impl FnMut(&mut Self) -> Ground<Cases<T>>,
    ) -> Ground<Cases<T>> {
        let outer = self.time;
        let mut cases = Vec::new();
        for (condition, time) in self.cases(stamp)? {
            let Term::Known(time) = time else { return Err(Stop::Unlisted) };
            let is_reached =
                |time: &i32| self.length.is_none_or(|length| u32::try_from(*time).is_ok_and(|time| time <= length));
            if let Some(time) = time.as_integer().and_then(|time| i32::try_from(time).ok()).filter(is_reached) {
                self.time = time;
                cases.extend(read(self)?.into_iter().map(|(inner, what)| (self.both(condition, inner), what)));
            }
        }
        self.time = outer;
        Ok(cases)
    }

    fn comparison(
        &mut self,
        left: &Expression,
        relation: Relation,
        right: &Expression,
        is_order: bool,
    ) -> Ground<NodeId> {
        // In a rule, `c != v` is `not c = v`.
        if relation == Relation::Different && self.is_positive {
            let differs = self.negatively(|this| this.comparison(left, relation, right, is_order))?;
            if !self.derives_conditions {
                return Ok(differs);
            }
            let does_not_differ = self.complement(differs);
            return Ok(self.not(does_not_differ));
        }
        let is_listed = |side: &Expression| matches!(side.operator, Operator::Constant(family) if self.signature.families[family].domain.values().is_some());
        let is_equality = matches!(relation, Relation::Equal | Relation::Different);
        let mut parts = Vec::new();
        let (left, right) =
            if is_equality && is_listed(right) && !is_listed(left) { (right, left) } else { (left, right) };
        let is_atom = is_equality && is_listed(left);
        let others = self.cases(right)?;
        if is_atom && others.iter().all(|(_, other)| matches!(other, Term::Known(_))) {
            for ((outer, constant), (inner, other)) in self.constants_in(left)?.into_iter().cartesian_product(&others) {
                self.spend(1)?;
                self.reads.extend(self.is_positive.then_some(constant));
                let declared = &self.constants[constant];
                let position = if let Term::Known(value) = other { declared.domain.position(value) } else { None };
                let atom = position
                    .map_or(NodeId::FALSE, |value| self.nodes.add(Node::Is(declared.slot(constant, self.time), value)));
                let atom = if relation == Relation::Equal { atom } else { self.not(atom) };
                parts.push(self.nodes.all([outer, *inner, atom]));
            }
            return Ok(self.nodes.any(parts));
        }
        for (outer, term) in self.cases(left)? {
            self.spend(others.len())?;
            let fitting = others.iter().map(|(inner, other)| {
                let holds = self.relate(&term, relation, other, is_order)?;
                Ok(if holds == NodeId::FALSE { holds } else { self.both(*inner, holds) })
            });
            let fitting: Vec<_> = fitting.try_collect()?;
            let some = self.nodes.any(fitting);
            parts.push(self.both(outer, some));
        }
        Ok(self.nodes.any(parts))
    }

    pub(super) fn relate(&mut self, left: &Term, relation: Relation, right: &Term, is_order: bool) -> Ground<NodeId> {
        if let (Term::Known(left), Term::Known(right)) = (left, right) {
            let is_comparable = match (left, right) {
                _ if is_order || matches!(relation, Relation::Equal | Relation::Different) => true,
                (Value::Number(_), Value::Number(_)) => true,
                (Value::Name(left), Value::Name(right)) => **left != *"none" && **right != *"none",
                _ => false,
            };
            return Ok(NodeId::of(is_comparable && relation.holds(left, right)));
        }
        match (self.numeric(left), self.numeric(right)) {
            _ if is_order => Err(Stop::Unlisted),
            (Some(left), Some(right)) => Ok(self.nodes.compare(left, relation, right)),
            _ => Ok(NodeId::of(relation == Relation::Different)),
        }
    }
}
