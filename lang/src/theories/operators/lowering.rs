//! A ground task as causal laws, with the same trajectories.
//!
//! | In PDDL | As a causal law |
//! |---|---|
//! | an operator `a` with the precondition P | `a ifcons a & P`, and `-a ifcons -a` |
//! | its effect `l` under the condition C | `l after a & C` |
//! | an axiom | `d if Body`, and for each derived atom `-d ifcons -d` |
//! | any other atom | `l ifcons l after l` for both its literals, and its value in state 0 |
//! | one operator a step | `false after` not exactly one operator |

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;

use super::ground::BEFORE;
use super::{GroundTask, LiftedTask, Role};
use crate::base::source::StatementId;
use crate::theories::causal::{Constant, Description, Head, Kind, Law, LawKind};
use crate::theories::formulas::{Domain, Node, NodeId, Nodes, Slot};

#[derive(Debug)]
pub struct Lowered {
    /// Its first constants are the atoms, and the rest the operators. Its nodes extend the task's.
    pub description: Description<'static>,
    /// For each law.
    pub parts: Vec<Part>,
}

/// What a law came from. The numbers are positions in the ground task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Precondition { operator: usize },
    Effect { operator: usize, effect: usize },
    Axiom(usize),
    /// What `:init` says of an atom, or leaves out.
    Init { atom: usize },
    /// What PDDL takes for granted: inertia, that what is not derived is false, and one action a step.
    Frame,
}

struct Lowering<'a> {
    lifted: &'a LiftedTask,
    task: &'a GroundTask,
    nodes: Nodes,
    laws: Vec<(Law, Part)>,
}

impl GroundTask {
    pub fn lowered(&self, lifted: &LiftedTask) -> Lowered {
        let mut lowering = Lowering { lifted, task: self, nodes: self.nodes.clone(), laws: Vec::new() };
        let problem = lifted.init.map_or(StatementId(0), |(source, _)| source);
        (0..self.atoms.len()).for_each(|atom| lowering.add_atom(atom, problem));
        (0..self.operators.len()).for_each(|operator| lowering.add_operator(operator));
        (0..self.axioms.len()).for_each(|axiom| lowering.add_axiom(axiom));
        lowering.add_one_operator_a_step();
        // An encoding lists the laws of a statement together.
        let (laws, parts): (Vec<_>, _) = lowering.laws.into_iter().sorted_by_key(|(law, _)| law.source).unzip();
        let description = Description { constants: self.constants(lifted).into(), nodes: Cow::Owned(lowering.nodes), laws: laws.into() };
        Lowered { description, parts }
    }

    fn constants(&self, lifted: &LiftedTask) -> Vec<Constant> {
        let domain = Arc::new(Domain::boolean());
        let constant = |name: String, kind, source| Constant { name: name.into(), kind, domain: domain.clone(), source };
        let atoms = self.atoms.iter().map(|atom| {
            let predicate = &lifted.predicates[atom.predicate];
            let kind = if let Role::Derived { .. } = predicate.role { Kind::SdFluent } else { Kind::InertialFluent };
            constant(lifted.term(&predicate.name, &atom.arguments), kind, predicate.source)
        });
        let operators = self.operators.iter().map(|operator| {
            let action = &lifted.actions[operator.schema];
            // Encodings know a constant by its name, and an action may have that of a predicate.
            let is_taken = lifted.predicates.iter().any(|predicate| predicate.name == action.name);
            let name = lifted.term(&action.name, &operator.arguments);
            constant(if is_taken { format!("do'({name})") } else { name }, Kind::Action, action.source)
        });
        atoms.chain(operators).collect()
    }
}

impl Lowering<'_> {
    fn is(&mut self, variable: usize, value: bool, time: i32) -> NodeId {
        self.nodes.add(Node::Is(Slot { variable, time }, value.into()))
    }

    fn add_atom(&mut self, atom: usize, problem: StatementId) {
        let predicate = &self.lifted.predicates[self.task.atoms[atom].predicate];
        let fact = |kind, value: bool, source| Law::fact(kind, Head::Is(atom, value.into()), source);
        if let Role::Derived { .. } = predicate.role {
            let condition = self.is(atom, false, 0);
            return self.laws.push((Law { condition, ..fact(LawKind::Static, false, predicate.source) }, Part::Frame));
        }
        let is_true = self.task.initial_fact(self.lifted, atom).is_some();
        self.laws.push((fact(LawKind::Initial, is_true, problem), Part::Init { atom }));
        for value in [true, false] {
            let condition = self.is(atom, value, 0);
            let after = self.is(atom, value, BEFORE);
            self.laws.push((Law { condition, after, ..fact(LawKind::FluentDynamic, value, predicate.source) }, Part::Frame));
        }
    }

    fn add_operator(&mut self, operator: usize) {
        let instance = &self.task.operators[operator];
        let source = self.lifted.actions[instance.schema].source;
        let constant = self.task.atoms.len() + operator;
        let is_done = self.is(constant, true, BEFORE);
        let condition = self.nodes.all(instance.preconditions.iter().copied().chain([is_done]));
        let permission = Law { condition, ..Law::fact(LawKind::ActionDynamic, Head::Is(constant, 1), source) };
        self.laws.push((permission, Part::Precondition { operator }));
        for (position, effect) in instance.effects.iter().enumerate() {
            let after = self.nodes.all([is_done, effect.condition]);
            let law = Law::fact(LawKind::FluentDynamic, Head::Is(effect.atom, effect.value.into()), source);
            self.laws.push((Law { after, ..law }, Part::Effect { operator, effect: position }));
        }
        let condition = self.is(constant, false, BEFORE);
        self.laws.push((Law { condition, head: Head::Is(constant, 0), ..permission }, Part::Frame));
    }

    fn add_axiom(&mut self, axiom: usize) {
        let instance = &self.task.axioms[axiom];
        let derived = self.nodes.all(instance.preconditions.iter().copied());
        let law = Law::fact(LawKind::Static, Head::Is(instance.effects[0].atom, 1), self.lifted.axioms[instance.schema].source);
        self.laws.push((Law { derived, ..law }, Part::Axiom(axiom)));
    }

    fn add_one_operator_a_step(&mut self) {
        let first = self.task.atoms.len();
        let operators = (first..first + self.task.operators.len()).map(|constant| self.is(constant, true, BEFORE)).collect_vec();
        let is_one = if operators.len() < 2 { self.nodes.any(operators) } else { self.nodes.add(Node::ExactlyOne(operators.into())) };
        let after = self.nodes.not(is_one);
        self.laws.push((Law { after, ..Law::fact(LawKind::FluentDynamic, Head::False, StatementId(0)) }, Part::Frame));
    }
}
