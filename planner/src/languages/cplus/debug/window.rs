//! One state, or one transition, in clingo. Assumptions switch the pieces of the completion on.

use actlang_lang::cplus::{CausalTheory, Head, LawKind};
use actlang_lang::smt::{Life, Node, NodeId, Nodes, Slot, System, Valuation};
use itertools::Itertools;

use crate::base::Failure;
use crate::solvers::unrolling::Unrolling;
use crate::solvers::unrolling::rules::Literal;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Law(usize),
    /// That the value of this constant has a cause.
    Cause(usize),
    /// One of the query's initial conditions.
    Initial(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Rules out some states that a step would lead to.
    Constraint,
    Effect,
    /// Says what can be done, without reading the next state.
    Permission,
}

pub const ROLES: [Role; 3] = [Role::Constraint, Role::Effect, Role::Permission];

#[derive(Clone, Copy)]
pub struct Piece {
    pub origin: Origin,
    pub role: Role,
    pub formula: NodeId,
}

/// The completion of state 0, and that of the step to state 1. `laws_of` has the laws for each constant.
pub fn pieces(theory: &CausalTheory, laws_of: &[Vec<usize>], nodes: &mut Nodes) -> [Vec<Piece>; 2] {
    let (mut first, mut later, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
    for (number, law) in theory.laws.iter().enumerate() {
        let (head, body) = (law.head_formula(nodes), nodes.all([law.condition, law.after]));
        bodies.push(body);
        if nodes.conjuncts(&body).contains(&head) {
            continue;
        }
        let role = match (law.kind, law.head) {
            (LawKind::ActionDynamic, _) => Role::Permission,
            (LawKind::FluentDynamic, Head::False) if law.condition == NodeId::TRUE => Role::Permission,
            (_, Head::False | Head::Equals(..)) => Role::Constraint,
            (_, Head::Is(..)) => Role::Effect,
        };
        let piece = Piece { origin: Origin::Law(number), role, formula: nodes.implies(body, head) };
        first.extend(matches!(law.kind, LawKind::Rigid | LawKind::Static).then_some(piece));
        later.extend((law.kind != LawKind::Rigid).then_some(piece));
    }
    for (variable, constant) in theory.constants.iter().enumerate().filter(|(_, own)| !own.kind.is_additive()) {
        let (role, time) = if constant.kind.is_action() { (Role::Permission, -1) } else { (Role::Effect, 0) };
        let mut causes = vec![Vec::new(); constant.domain.iter().count()];
        for &law in &laws_of[variable] {
            if let Head::Is(_, value) = theory.laws[law].head {
                causes[value].push(bodies[law]);
            }
        }
        let explained = causes.into_iter().enumerate().map(|(value, bodies)| {
            let (atom, cause) = (nodes.add(Node::Is(Slot { variable, time }, value)), nodes.any(bodies));
            if atom == cause { NodeId::TRUE } else { nodes.implies(atom, cause) }
        });
        let explained = explained.collect_vec();
        let piece = Piece { origin: Origin::Cause(variable), role, formula: nodes.all(explained) };
        first.extend((!constant.kind.is_action() && !constant.kind.is_simple()).then_some(piece));
        later.extend((constant.kind.life() != Life::Rigid).then_some(piece));
    }
    [first, later]
}

/// That a constant has a value, or has not, at one of its times.
#[derive(Clone, Copy)]
pub struct Pin {
    pub constant: usize,
    pub time: usize,
    pub value: usize,
    pub holds: bool,
}

impl Pin {
    pub fn literal(&self, unrolling: &Unrolling) -> Literal {
        let atom = unrolling.atom(self.constant, self.time, self.value);
        if self.holds { atom } else { atom.negate() }
    }
}

pub struct Window {
    unrolling: Unrolling,
    selectors: Vec<Literal>,
}

impl Window {
    /// Each formula is read in the last state, under the selector with its number.
    pub fn new(system: &System, length: u32, formulas: &[(usize, NodeId)], selectors: usize) -> Result<Self, Failure> {
        let mut unrolling = Unrolling::new()?;
        unrolling.extend_with(system, &[], length)?;
        let mut rules = unrolling.rules(system)?;
        let atoms: Vec<_> = (0..selectors).map(|_| rules.backend.add_atom(None)).try_collect()?;
        rules.backend.rule(true, &atoms, &[])?;
        let selectors = atoms.into_iter().map(Literal::from).collect_vec();
        formulas.iter().try_for_each(|&(own, formula)| rules.require(formula, length, &[selectors[own]]))?;
        drop(rules);
        Ok(Self { unrolling, selectors })
    }

    /// They are distinct if all selectors are on.
    pub fn models(&mut self, selectors: &[usize], pins: &[Pin], limit: usize) -> Result<Vec<Valuation>, Failure> {
        let pins = pins.iter().map(|pin| pin.literal(&self.unrolling));
        let literals = pins.chain(selectors.iter().map(|&own| self.selectors[own])).collect_vec();
        self.unrolling.assuming(&literals, limit)
    }
}
