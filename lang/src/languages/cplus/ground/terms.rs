//! Ground terms from expressions. One over finite constants is split into the cases of their values.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Ground, Grounder, Stop};
use crate::base::arithmetic::Relation;
use crate::languages::cplus::read::{Expression, Operator, Range, compound};
use crate::theories::formulas::{Domain, Life, Node, NodeId, Operation, Value};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Known(Value),
    /// A number that only a solver knows.
    Open(NodeId),
}

/// What a term is under each of some conditions, which exclude each other. Under no other has it a value.
pub type Cases<T = Term> = Vec<(NodeId, T)>;

fn only(value: Value) -> Cases {
    vec![(NodeId::TRUE, Term::Known(value))]
}

impl Grounder<'_> {
    pub(super) fn numeric(&mut self, term: &Term) -> Option<NodeId> {
        match term {
            Term::Known(value) => Some(self.nodes.number(value.as_number()?)),
            Term::Open(node) => Some(*node),
        }
    }

    /// The ground constants that an expression may be.
    pub(super) fn constants_in(&mut self, constant: &Expression) -> Ground<Cases<usize>> {
        let mut cases = vec![(NodeId::TRUE, 0)];
        if let Operator::Constant(family) = constant.operator {
            for (argument, sort) in constant.operands.iter().zip(&self.signature.families[family].arguments) {
                let positions = self.positions(argument, sort)?;
                let size = sort.values().map_or(0, |values| values.len());
                self.spend(cases.len() * positions.len())?;
                let pairs = cases.iter().cartesian_product(&positions);
                cases = pairs
                    .map(|(&(outer, number), &(inner, digit))| (self.both(outer, inner), number * size + digit))
                    .collect();
            }
            cases.iter_mut().for_each(|case| case.1 += self.index.first[family]);
        } else {
            let index = self.index;
            let named = |(condition, term)| match term {
                Term::Known(Value::Name(name)) => Some((condition, *index.by_name.get(&name)?)),
                _ => None,
            };
            cases = self.cases(&constant.operands[0])?.into_iter().filter_map(named).collect();
        }
        // No action is done in the last state.
        let is_last = self.length.is_some_and(|length| i64::from(self.time) == i64::from(length));
        cases.retain(|&(_, constant)| !is_last || self.constants[constant].kind.life() != Life::Step);
        Ok(cases)
    }

    /// Where the value of a term is in a listed domain.
    fn positions(&mut self, term: &Expression, domain: &Domain) -> Ground<Cases<usize>> {
        let mut positions = Vec::new();
        for (condition, term) in self.cases(term)? {
            positions.extend(
                self.positions_of(&term, domain)?
                    .into_iter()
                    .map(|(guard, position)| (self.both(condition, guard), position)),
            );
        }
        Ok(positions)
    }

    pub(super) fn positions_of(&mut self, term: &Term, domain: &Domain) -> Ground<Cases<usize>> {
        if let Term::Known(value) = term {
            return Ok(domain.position(value).map(|position| (NodeId::TRUE, position)).into_iter().collect());
        }
        let equal = |(position, value): (usize, &Value)| {
            Ok((self.relate(term, Relation::Equal, &Term::Known(value.clone()), false)?, position))
        };
        domain.iter().enumerate().map(equal).collect()
    }

    pub(super) fn cases(&mut self, term: &Expression) -> Ground<Cases> {
        self.spend(1)?;
        let operands = &term.operands[..];
        Ok(match &term.operator {
            Operator::Value(value) => only(value.clone()),
            Operator::Length => only(Value::integer(self.length.unwrap_or(0).into())),
            &Operator::Variable(variable) => {
                match (&self.variables[variable].definition, &self.variables[variable].range) {
                    (Some(definition), Range::Values(domain)) => {
                        let now = self.time;
                        self.time = self.bound_at[variable].unwrap_or(now);
                        let cases = self.negatively(|this| this.cases(definition))?;
                        self.time = now;
                        let within = |(condition, term)| {
                            let is_within = self.is_within(&term, domain);
                            (is_within != NodeId::FALSE).then(|| (self.both(condition, is_within), term))
                        };
                        cases.into_iter().filter_map(within).collect()
                    }
                    _ => only(self.values[variable].clone()),
                }
            }
            Operator::Compound(name) => {
                let arguments: Vec<_> = operands.iter().map(|operand| self.cases(operand)).try_collect()?;
                let object = |tuple: Vec<&(NodeId, Term)>| {
                    self.spend(1)?;
                    let known = |case: &&'_ (NodeId, Term)| {
                        if let Term::Known(value) = &case.1 { Ok(value.clone()) } else { Err(Stop::Unlisted) }
                    };
                    let values: Vec<_> = tuple.iter().map(known).try_collect()?;
                    Ok((
                        self.nodes.all(tuple.iter().map(|case| case.0)),
                        Term::Known(Value::Name(compound(name, &values))),
                    ))
                };
                arguments.iter().multi_cartesian_product().map(object).try_collect()?
            }
            Operator::Constant(_) | Operator::Named(_) => self.values_of(term)?,
            Operator::At => self.stamped(&operands[0], |this| this.cases(&operands[1]))?,
            Operator::Abs => {
                let cases = self.cases(&operands[0])?;
                let abs = |(condition, term)| match term {
                    Term::Known(value) => {
                        value.as_number().map(|number| (condition, Term::Known(Value::Number(number.max(-number)))))
                    }
                    Term::Open(node) => Some((condition, Term::Open(self.nodes.add(Node::Abs(node))))),
                };
                let cases = cases.into_iter().filter_map(abs).collect();
                self.merged(cases)
            }
            &Operator::Arithmetic(operation) => {
                let left = self.cases(&operands[0])?;
                let right = self.cases(&operands[1])?;
                let mut cases = Vec::new();
                for ((outer, left), (inner, right)) in left.iter().cartesian_product(&right) {
                    if let Some((is_defined, result)) = self.arithmetic(operation, left, right)? {
                        let condition = self.both(*outer, *inner);
                        cases.push((self.both(condition, is_defined), result));
                    }
                }
                self.merged(cases)
            }
            _ => {
                let holds = self.formula(term)?;
                let cases =
                    [(holds, true), (self.not(holds), false)].into_iter().filter(|case| case.0 != NodeId::FALSE);
                cases.map(|(condition, truth)| (condition, Term::Known(Value::Boolean(truth)))).collect()
            }
        })
    }

    fn values_of(&mut self, constant: &Expression) -> Ground<Cases> {
        let mut cases = Vec::new();
        for (condition, constant) in self.constants_in(constant)? {
            self.reads.extend(self.is_positive.then_some(constant));
            let declared = &self.constants[constant];
            let slot = declared.slot(constant, self.time);
            if declared.domain.values().is_none() {
                cases.push((condition, Term::Open(self.nodes.add(Node::Of(slot)))));
            }
            for (position, value) in declared.domain.iter().enumerate() {
                self.spend(1)?;
                let atom = self.nodes.add(Node::Is(slot, position));
                cases.push((self.both(condition, atom), Term::Known(value.clone())));
            }
        }
        Ok(self.merged(cases))
    }

    fn merged(&mut self, cases: Cases) -> Cases {
        if cases.len() < 2 {
            return cases;
        }
        let mut groups = IndexMap::<Term, Vec<NodeId>, FxBuildHasher>::default();
        cases.into_iter().for_each(|(condition, term)| groups.entry(term).or_default().push(condition));
        groups.into_iter().map(|(term, conditions)| (self.nodes.any(conditions), term)).collect()
    }

    fn arithmetic(&mut self, operation: Operation, left: &Term, right: &Term) -> Ground<Option<(NodeId, Term)>> {
        self.spend(1)?;
        if operation.divides() && *right == Term::Known(Value::integer(0)) {
            return Ok(None);
        }
        if let (Term::Known(left), Term::Known(right)) = (left, right) {
            let Some((left, right)) = left.as_number().zip(right.as_number()) else { return Ok(None) };
            return Ok(Some((
                NodeId::TRUE,
                Term::Known(Value::Number(operation.apply(left, right).ok_or(Stop::Overflow)?)),
            )));
        }
        let Some((left, right)) = self.numeric(left).zip(self.numeric(right)) else { return Ok(None) };
        let zero = self.nodes.number(0);
        let is_defined =
            if operation.divides() { self.nodes.compare(right, Relation::Different, zero) } else { NodeId::TRUE };
        Ok(Some((is_defined, Term::Open(self.nodes.add(Node::Binary(operation, left, right))))))
    }

    fn is_within(&mut self, term: &Term, domain: &Domain) -> NodeId {
        let (node, is_integer, bounds) = match (term, domain) {
            (&Term::Open(node), &Domain::Numeric { is_integer, bounds }) => (node, is_integer, bounds),
            _ => return NodeId::of(matches!(term, Term::Known(value) if domain.contains(value))),
        };
        if matches!(self.nodes[node], Node::Of(slot) if *self.constants[slot.variable].domain == *domain) {
            return NodeId::TRUE;
        }
        let mut parts = Vec::from_iter(is_integer.then(|| self.nodes.add(Node::IsInteger(node))));
        for (bound, relation) in
            bounds.into_iter().flat_map(|(low, high)| [(low, Relation::AtLeast), (high, Relation::AtMost)])
        {
            let bound = self.nodes.number(bound);
            parts.push(self.nodes.compare(node, relation, bound));
        }
        self.nodes.all(parts)
    }
}
