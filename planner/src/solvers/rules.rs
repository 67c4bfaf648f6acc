//! Formulas over finite constants as ground rules.

use actlang_lang::theories::formulas::{Assertion, Life, Node, NodeId, Number, Operation, Slot, System, When};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::rule_sink::{Negate, RuleSink};
use crate::base::Failure;

pub struct Atoms<L> {
    /// By variable, time and position in the domain.
    pub values: Vec<Vec<Vec<L>>>,
    formulas: FxHashMap<(NodeId, u32), L>,
    /// The atoms of one cycle, while they get their rules.
    being_defined: Vec<(NodeId, L)>,
}

pub struct Rules<'a, B: RuleSink> {
    pub backend: B,
    pub system: &'a System,
    pub atoms: &'a mut Atoms<B::Literal>,
}

/// A number in the order encoding: its possible values in ascending order, each with whether it is at least that.
type Ladder<L> = Vec<(Number, L)>;

impl<L> Default for Atoms<L> {
    fn default() -> Self {
        Self { values: Vec::new(), formulas: FxHashMap::default(), being_defined: Vec::new() }
    }
}

impl<L: Negate, B: RuleSink<Literal = L>> Rules<'_, B> {
    /// Gives a value to each variable that gets one with `state`: a rigid one with state 0, and one of a step with the
    /// state after the step.
    pub fn choose_values(&mut self, state: u32) -> Result<(), Failure> {
        self.atoms.values.resize(self.system.variables.len(), Vec::new());
        for (index, variable) in self.system.variables.iter().enumerate() {
            if variable.life == Life::State || (variable.life == Life::Rigid) == (state == 0) {
                self.choose(index)?;
            }
        }
        Ok(())
    }

    /// Requires those of the `assertions` that are read at `state`, whatever the length.
    pub fn require_all(&mut self, assertions: &[Assertion], state: u32) -> Result<(), Failure> {
        let applies = |when: When| when != When::Last && when.states(state).contains(&state);
        let mut read = assertions.iter().filter(|assertion| applies(assertion.when));
        read.try_for_each(|assertion| self.require(assertion.formula, state, &[]))
    }

    /// Gives a variable one value at its next time.
    fn choose(&mut self, variable: usize) -> Result<(), Failure> {
        let count = self.system.variables[variable].domain.iter().count();
        let mut literals = self.backend.free_atoms(if count == 2 { 1 } else { count })?;
        if count == 2 {
            literals.insert(0, literals[0].negate());
        } else {
            self.backend.forbid(&literals.iter().map(|literal| literal.negate()).collect_vec())?;
            self.backend.at_most_one(&literals)?;
        }
        self.atoms.values[variable].push(literals);
        Ok(())
    }

    fn values(&self, slot: Slot, state: u32) -> &[L] {
        &self.atoms.values[slot.variable][self.system.variables[slot.variable].life.index(slot.at(state)) as usize]
    }

    /// Forbids that the formula fails where all of `guard` holds.
    pub fn require(&mut self, formula: NodeId, state: u32, guard: &[L]) -> Result<(), Failure> {
        let system = self.system;
        match &system.nodes[formula] {
            Node::All(parts) => parts.iter().try_for_each(|&part| self.require(part, state, guard)),
            &Node::Compare(_, left, right) => self.require_sum(left, right, state, guard),
            _ => {
                let mut body = guard.to_vec();
                self.gather(formula, false, state, &mut body)?;
                self.backend.forbid(&body)
            }
        }
    }

    /// Adds to `body` literals that together say that the formula has this truth.
    fn gather(&mut self, formula: NodeId, truth: bool, state: u32, body: &mut Vec<L>) -> Result<(), Failure> {
        match (&self.system.nodes[formula], truth) {
            (Node::All(parts), true) | (Node::Any(parts), false) => {
                parts.iter().try_for_each(|&part| self.gather(part, truth, state, body))
            }
            (&Node::Not(inner), _) => self.gather(inner, !truth, state, body),
            _ => self.literal(formula, state).map(|literal| body.push(if truth { literal } else { literal.negate() })),
        }
    }

    pub fn literal(&mut self, formula: NodeId, state: u32) -> Result<L, Failure> {
        let bodies = match &self.system.nodes[formula] {
            &Node::Is(slot, position) => return Ok(self.values(slot, state)[position]),
            &Node::Not(inner) => return Ok(self.literal(inner, state)?.negate()),
            _ if let Some(&known) = self.atoms.formulas.get(&(formula, state)) => return Ok(known),
            &Node::Iff(left, right) => {
                let sides = [self.literal(left, state)?, self.literal(right, state)?];
                vec![sides.into(), sides.map(L::negate).into()]
            }
            Node::Any(parts) => parts.iter().map(|&part| self.body(part, state)).try_collect()?,
            Node::All(_) => vec![self.body(formula, state)?],
            Node::AtLeast(least, parts) => vec![vec![self.at_least(*least, parts, state)?]],
            Node::ExactlyOne(parts) => {
                vec![vec![self.at_least(1, parts, state)?, self.at_least(2, parts, state)?.negate()]]
            }
            Node::Founded(..) => return self.founded(formula, state),
            _ => unreachable!("grounding leaves no arithmetic over finite constants but the sums of additive ones"),
        };
        let literal = self.backend.define(bodies)?;
        self.atoms.formulas.insert((formula, state), literal);
        Ok(literal)
    }

    fn at_least(&mut self, least: usize, parts: &[NodeId], state: u32) -> Result<L, Failure> {
        let literals: Vec<_> = parts.iter().map(|&part| self.literal(part, state)).try_collect()?;
        self.backend.at_least(least, &literals)
    }

    /// An atom with the rules of its definitions. Those of the atoms that it needs are added in a loop, as a cycle may
    /// be too long for the stack.
    fn founded(&mut self, formula: NodeId, state: u32) -> Result<L, Failure> {
        let atom = self.backend.atom()?;
        self.atoms.formulas.insert((formula, state), atom);
        self.atoms.being_defined.push((formula, atom));
        // A call further up is in the loop already.
        if self.atoms.being_defined.len() > 1 {
            return Ok(atom);
        }
        let mut next = 0;
        while let Some(&(founded, head)) = self.atoms.being_defined.get(next) {
            let definitions = self.system.definitions.get(&founded).into_iter().flatten();
            for &(_, definition) in definitions.filter(|(when, _)| when.states(state).contains(&state)) {
                let body = self.body(definition, state)?;
                self.backend.derive(Some(head), &body)?;
            }
            next += 1;
        }
        self.atoms.being_defined.clear();
        Ok(atom)
    }

    fn body(&mut self, formula: NodeId, state: u32) -> Result<Vec<L>, Failure> {
        let mut body = Vec::new();
        self.gather(formula, true, state, &mut body).map(|()| body)
    }

    /// From the literals that each give a lower bound.
    fn ladder(&mut self, bounds: impl Iterator<Item = (Number, Vec<L>)>) -> Result<Ladder<L>, Failure> {
        let mut ladder = Ladder::new();
        for (value, bodies) in bounds.into_group_map().into_iter().sorted_by_key(|(value, _)| std::cmp::Reverse(*value))
        {
            let above = ladder.last().map(|&(_, above)| vec![above]);
            ladder.push((value, self.backend.define(bodies.into_iter().chain(above))?));
        }
        ladder.reverse();
        if let Some(&(_, least)) = ladder.first() {
            self.backend.forbid(&[least.negate()])?;
        }
        Ok(ladder)
    }

    fn ladder_of(&mut self, term: NodeId, state: u32) -> Result<Ladder<L>, Failure> {
        match &self.system.nodes[term] {
            &Node::Of(slot) => {
                let numbers = self.system.variables[slot.variable].domain.iter().filter_map(|value| value.as_number());
                let bounds = numbers.zip(self.values(slot, state).iter().map(|&literal| vec![literal])).collect_vec();
                self.ladder(bounds.into_iter())
            }
            Node::Sum(parts) if parts.is_empty() => self.ladder([(0.into(), Vec::new())].into_iter()),
            Node::Sum(parts) => self.ladder_of_sum(parts, state),
            _ => unreachable!("a finite sum has only constants"),
        }
    }

    /// A totalizer (Bailleux and Boufkhad, 2003), which propagates bounds in both directions.
    fn ladder_of_sum(&mut self, parts: &[NodeId], state: u32) -> Result<Ladder<L>, Failure> {
        if let [only] = *parts {
            return self.ladder_of(only, state);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let left = self.ladder_of_sum(left, state)?;
        let right = self.ladder_of_sum(right, state)?;
        let add = |(left, right): (&(Number, L), &(Number, L))| {
            Some((Operation::Add.apply(left.0, right.0)?, vec![left.1, right.1]))
        };
        let bounds: Option<Vec<_>> = left.iter().cartesian_product(&right).map(add).collect();
        self.ladder(
            bounds.ok_or_else(|| Failure::Solver("a sum of contributions does not fit in 64 bits".into()))?.into_iter(),
        )
    }

    /// Two numbers are equal if each reaches every value that the other reaches.
    fn require_sum(&mut self, total: NodeId, sum: NodeId, state: u32, guard: &[L]) -> Result<(), Failure> {
        let total = self.ladder_of(total, state)?;
        let sum = self.ladder_of(sum, state)?;
        self.require_at_most(&total, &sum, guard)?;
        self.require_at_most(&sum, &total, guard)
    }

    /// Where all of `guard` holds, `upper` reaches every value that `lower` reaches.
    fn require_at_most(&mut self, lower: &Ladder<L>, upper: &Ladder<L>, guard: &[L]) -> Result<(), Failure> {
        for &(value, is_reached) in lower {
            let rung = upper.get(upper.partition_point(|&(height, _)| height < value));
            let falls_short = rung.map(|&(_, is_at_least)| is_at_least.negate());
            self.backend
                .forbid(&falls_short.into_iter().chain([is_reached]).chain(guard.iter().copied()).collect_vec())?;
        }
        Ok(())
    }
}
