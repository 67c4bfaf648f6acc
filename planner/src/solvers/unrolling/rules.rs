//! Formulas over finite constants as ground rules for clingo's solver.

use actlang_lang::theories::formulas::{Node, NodeId, Number, Operation, Slot, System};
use clingo::{Atom, Backend, SolverLiteral};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::Failure;

/// Up to so many values exclude each other in pairs, and more along a ladder.
const MOST_PAIRED: usize = 24;

pub type Literal = SolverLiteral;

#[derive(Default)]
pub struct Atoms {
    /// By variable, time and position in the domain.
    pub values: Vec<Vec<Vec<Literal>>>,
    formulas: FxHashMap<(NodeId, u32), Literal>,
    /// The atoms of one cycle, while they get their rules.
    being_defined: Vec<(NodeId, Atom)>,
}

pub struct Rules<'a> {
    pub backend: Backend<'a>,
    pub system: &'a System,
    pub atoms: &'a mut Atoms,
}

/// A number in the order encoding: its possible values in ascending order, each with whether it is at least that.
type Ladder = Vec<(Number, Literal)>;

impl Rules<'_> {
    /// Gives a variable one value at its next time.
    pub fn choose(&mut self, variable: usize) -> Result<(), Failure> {
        let domain = &self.system.variables[variable].domain;
        let count = domain.iter().count();
        let atoms: Vec<_> =
            (0..if count == 2 { 1 } else { count }).map(|_| self.backend.add_atom(None)).try_collect()?;
        self.backend.rule(true, &atoms, &[])?;
        let mut literals = atoms.into_iter().map(Literal::from).collect_vec();
        if count == 2 {
            literals.insert(0, literals[0].negate());
        } else {
            self.forbid(&literals.iter().map(|literal| literal.negate()).collect_vec())?;
            self.at_most_one(&literals)?;
        }
        self.atoms.values[variable].push(literals);
        Ok(())
    }

    fn at_most_one(&mut self, literals: &[Literal]) -> Result<(), Failure> {
        if literals.len() <= MOST_PAIRED {
            return literals
                .iter()
                .tuple_combinations()
                .try_for_each(|(&first, &second)| self.forbid(&[first, second]));
        }
        let mut any_earlier = literals[0];
        for &literal in &literals[1..] {
            self.forbid(&[any_earlier, literal])?;
            any_earlier = self.define([vec![any_earlier], vec![literal]])?;
        }
        Ok(())
    }

    /// Forbids that all of `body` holds.
    pub fn forbid(&mut self, body: &[Literal]) -> Result<(), Failure> {
        Ok(self.backend.rule(false, &[], body)?)
    }

    /// An atom that holds if one of the bodies does.
    fn define(&mut self, bodies: impl IntoIterator<Item = Vec<Literal>>) -> Result<Literal, Failure> {
        let atom = self.backend.add_atom(None)?;
        bodies.into_iter().try_for_each(|body| self.backend.rule(false, &[atom], &body))?;
        Ok(atom.into())
    }

    fn values(&self, slot: Slot, state: u32) -> &[Literal] {
        &self.atoms.values[slot.variable][self.system.variables[slot.variable].life.index(slot.at(state)) as usize]
    }

    /// Forbids that the formula fails where all of `guard` holds.
    pub fn require(&mut self, formula: NodeId, state: u32, guard: &[Literal]) -> Result<(), Failure> {
        let system = self.system;
        match &system.nodes[formula] {
            Node::All(parts) => parts.iter().try_for_each(|&part| self.require(part, state, guard)),
            &Node::Compare(_, left, right) => self.require_sum(left, right, state, guard),
            _ => {
                let mut body = guard.to_vec();
                self.gather(formula, false, state, &mut body)?;
                self.forbid(&body)
            }
        }
    }

    /// Adds to `body` literals that together say that the formula has this truth.
    fn gather(&mut self, formula: NodeId, truth: bool, state: u32, body: &mut Vec<Literal>) -> Result<(), Failure> {
        match (&self.system.nodes[formula], truth) {
            (Node::All(parts), true) | (Node::Any(parts), false) => {
                parts.iter().try_for_each(|&part| self.gather(part, truth, state, body))
            }
            (&Node::Not(inner), _) => self.gather(inner, !truth, state, body),
            _ => self.literal(formula, state).map(|literal| body.push(if truth { literal } else { literal.negate() })),
        }
    }

    pub fn literal(&mut self, formula: NodeId, state: u32) -> Result<Literal, Failure> {
        let bodies = match &self.system.nodes[formula] {
            &Node::Is(slot, position) => return Ok(self.values(slot, state)[position]),
            &Node::Not(inner) => return Ok(self.literal(inner, state)?.negate()),
            _ if let Some(&known) = self.atoms.formulas.get(&(formula, state)) => return Ok(known),
            &Node::Iff(left, right) => {
                let sides = [self.literal(left, state)?, self.literal(right, state)?];
                vec![sides.into(), sides.map(Literal::negate).into()]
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
        let literal = self.define(bodies)?;
        self.atoms.formulas.insert((formula, state), literal);
        Ok(literal)
    }

    /// A sequential counter (Sinz, 2005). Its rules are positive, so they also serve a count on a cycle.
    fn at_least(&mut self, least: usize, parts: &[NodeId], state: u32) -> Result<Literal, Failure> {
        // At position k, that more than k of the parts so far hold.
        let mut exceeds: Vec<Literal> = Vec::new();
        for &part in parts {
            let holds = self.literal(part, state)?;
            let bodies = |count: usize| {
                let with_part = exceeds[..count].last().into_iter().copied().chain([holds]).collect();
                exceeds.get(count).map(|&already| vec![already]).into_iter().chain([with_part])
            };
            exceeds = (0..least.min(exceeds.len() + 1)).map(|count| self.define(bodies(count))).try_collect()?;
        }
        exceeds.get(least - 1).map_or_else(|| self.define([]), |&reaches| Ok(reaches))
    }

    /// An atom with the rules of its definitions. Those of the atoms that it needs are added in a loop, as a cycle may
    /// be too long for the stack.
    fn founded(&mut self, formula: NodeId, state: u32) -> Result<Literal, Failure> {
        let atom = self.backend.add_atom(None)?;
        self.atoms.formulas.insert((formula, state), atom.into());
        self.atoms.being_defined.push((formula, atom));
        // A call further up is in the loop already.
        if self.atoms.being_defined.len() > 1 {
            return Ok(atom.into());
        }
        let mut next = 0;
        while let Some(&(founded, head)) = self.atoms.being_defined.get(next) {
            let definitions = self.system.definitions.get(&founded).into_iter().flatten();
            for &(_, definition) in definitions.filter(|(when, _)| when.states(state).contains(&state)) {
                let body = self.body(definition, state)?;
                self.backend.rule(false, &[head], &body)?;
            }
            next += 1;
        }
        self.atoms.being_defined.clear();
        Ok(atom.into())
    }

    fn body(&mut self, formula: NodeId, state: u32) -> Result<Vec<Literal>, Failure> {
        let mut body = Vec::new();
        self.gather(formula, true, state, &mut body).map(|()| body)
    }

    /// From the literals that each give a lower bound.
    fn ladder(&mut self, bounds: impl Iterator<Item = (Number, Vec<Literal>)>) -> Result<Ladder, Failure> {
        let mut ladder = Ladder::new();
        for (value, bodies) in bounds.into_group_map().into_iter().sorted_by_key(|(value, _)| std::cmp::Reverse(*value))
        {
            let above = ladder.last().map(|&(_, above)| vec![above]);
            ladder.push((value, self.define(bodies.into_iter().chain(above))?));
        }
        ladder.reverse();
        if let Some(&(_, least)) = ladder.first() {
            self.forbid(&[least.negate()])?;
        }
        Ok(ladder)
    }

    fn ladder_of(&mut self, term: NodeId, state: u32) -> Result<Ladder, Failure> {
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
    fn ladder_of_sum(&mut self, parts: &[NodeId], state: u32) -> Result<Ladder, Failure> {
        if let [only] = *parts {
            return self.ladder_of(only, state);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let left = self.ladder_of_sum(left, state)?;
        let right = self.ladder_of_sum(right, state)?;
        let add = |(left, right): (&(Number, Literal), &(Number, Literal))| {
            Some((Operation::Add.apply(left.0, right.0)?, vec![left.1, right.1]))
        };
        let bounds: Option<Vec<_>> = left.iter().cartesian_product(&right).map(add).collect();
        self.ladder(
            bounds.ok_or_else(|| Failure::Solver("a sum of contributions does not fit in 64 bits".into()))?.into_iter(),
        )
    }

    /// Two numbers are equal if each reaches every value that the other reaches.
    fn require_sum(&mut self, total: NodeId, sum: NodeId, state: u32, guard: &[Literal]) -> Result<(), Failure> {
        let total = self.ladder_of(total, state)?;
        let sum = self.ladder_of(sum, state)?;
        self.require_at_most(&total, &sum, guard)?;
        self.require_at_most(&sum, &total, guard)
    }

    /// Where all of `guard` holds, `upper` reaches every value that `lower` reaches.
    fn require_at_most(&mut self, lower: &Ladder, upper: &Ladder, guard: &[Literal]) -> Result<(), Failure> {
        for &(value, is_reached) in lower {
            let rung = upper.get(upper.partition_point(|&(height, _)| height < value));
            let falls_short = rung.map(|&(_, is_at_least)| is_at_least.negate());
            self.forbid(&falls_short.into_iter().chain([is_reached]).chain(guard.iter().copied()).collect_vec())?;
        }
        Ok(())
    }
}
