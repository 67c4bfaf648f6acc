//! Instances of schemas. What never changes is replaced by its value.

use rustc_hash::FxHashMap;

use super::ground::Meter;
use super::{AtomSchema, Effect, Form, Formula, GroundTask, Instance, LiftedTask, Object, Schema, Stop};
use crate::base::budget::Budget;
use crate::theories::formulas::{Node, NodeId, Slot};

/// What becomes of a literal that is false in every state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unreached {
    Dropped,
    /// So that an explanation can name it. A static one in a disjunction only picks the cases, and is still dropped.
    Kept,
}

pub struct Instantiator<'a> {
    lifted: &'a LiftedTask,
    task: &'a mut GroundTask,
    meter: Meter<'a>,
    unreached: Unreached,
    time: i32,
    /// Only so that it is allocated once.
    tuple: Vec<Object>,
}

/// Where in a condition a formula stands.
#[derive(Clone, Copy)]
struct Position {
    /// False under an odd number of negations.
    sign: bool,
    /// Whether the whole condition is false if it is.
    is_conjunct: bool,
}

const TOP: Position = Position { sign: true, is_conjunct: true };

impl<'a> Instantiator<'a> {
    pub fn new(lifted: &'a LiftedTask, task: &'a mut GroundTask, budget: &'a Budget, unreached: Unreached) -> Self {
        Self { lifted, task, meter: Meter::new(budget), unreached, time: 0, tuple: Vec::new() }
    }

    /// Nothing if a precondition comes out false, and unreached literals are dropped.
    pub fn possible_instance(
        &mut self,
        schema: &Schema,
        position: usize,
        arguments: Box<[Object]>,
        time: i32,
    ) -> Result<Option<Instance>, Stop> {
        self.time = time;
        self.meter.source = schema.source;
        let mut binding = schema.binding(&arguments);
        let preconditions = schema.preconditions.iter().map(|part| self.formula(schema, part, TOP, &mut binding));
        let preconditions: Box<[_]> = preconditions.collect::<Result<_, _>>()?;
        if self.unreached == Unreached::Dropped && preconditions.contains(&NodeId::FALSE) {
            return Ok(None);
        }
        let cost = self.lifted.cost(schema, &binding);
        let effects = self.effects(schema, &mut binding)?;
        Ok(Some(Instance { schema: position, arguments, preconditions, effects, cost }))
    }

    pub fn goals(&mut self) -> Result<Vec<(NodeId, usize)>, Stop> {
        let Some(goal) = &self.lifted.goal else { return Ok(Vec::new()) };
        self.meter.source = goal.source;
        let mut goals = Vec::new();
        for (position, part) in goal.preconditions.iter().enumerate() {
            let formula = self.formula(goal, part, TOP, &mut goal.binding(&[]))?;
            goals.extend(self.task.nodes.conjuncts(&formula).iter().map(|&conjunct| (conjunct, position)));
        }
        Ok(goals)
    }

    fn effects(&mut self, schema: &Schema, binding: &mut [Object]) -> Result<Vec<Effect>, Stop> {
        let mut effects = Vec::with_capacity(schema.effects.len());
        for (origin, effect) in schema.effects.iter().enumerate() {
            self.each_value(schema, &effect.variables, binding, &mut |this, binding| {
                let parts = effect.conditions.iter().map(|part| (part, TOP));
                let condition = this.junction(schema, true, parts, binding)?;
                effect.atom.write_under(binding, &mut this.tuple);
                // An atom that is never true need not be deleted.
                let is_idle = !effect.value && this.task.position(effect.atom.predicate, &this.tuple).is_none();
                if condition != NodeId::FALSE && !is_idle {
                    let atom = this.task.add_atom(effect.atom.predicate, &this.tuple);
                    effects.push(Effect { condition, atom, value: effect.value, origin });
                    if effect.variables.is_empty() { this.meter.step()? } else { this.meter.instance()? }
                }
                Ok(true)
            })?;
        }
        self.let_adds_win(&mut effects);
        Ok(effects)
    }

    /// An atom that is both added and deleted is true afterwards.
    fn let_adds_win(&mut self, effects: &mut Vec<Effect>) {
        let nodes = &mut self.task.nodes;
        let mut is_added = FxHashMap::with_capacity_and_hasher(effects.len(), Default::default());
        for add in effects.iter().filter(|effect| effect.value) {
            is_added
                .entry(add.atom)
                .and_modify(|known| *known = nodes.any([*known, add.condition]))
                .or_insert(add.condition);
        }
        effects.retain_mut(|effect| {
            if let Some(&is_added) = is_added.get(&effect.atom).filter(|_| !effect.value) {
                let is_not_added = nodes.not(is_added);
                effect.condition = nodes.all([effect.condition, is_not_added]);
            }
            effect.condition != NodeId::FALSE
        });
    }

    /// Calls `visit` with each tuple of values of the `variables`, while it gives true.
    fn each_value(
        &mut self,
        schema: &Schema,
        variables: &[usize],
        binding: &mut [Object],
        visit: &mut impl FnMut(&mut Self, &mut [Object]) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let mut outcome = Ok(true);
        schema.for_all(variables, binding, &mut |binding| {
            outcome = self.meter.step().and_then(|()| visit(self, binding));
            matches!(outcome, Ok(true))
        });
        outcome.map(drop)
    }

    fn formula(
        &mut self,
        schema: &Schema,
        formula: &Formula,
        at: Position,
        binding: &mut [Object],
    ) -> Result<NodeId, Stop> {
        let within = |is_all: bool| Position { is_conjunct: at.is_conjunct && is_all, ..at };
        let form = formula.form_to_evaluate();
        match form {
            Form::Atom(atom) => Ok(self.literal(atom, at, binding)),
            Form::Equal(left, right) => Ok(NodeId::of((left.under(binding) == right.under(binding)) == at.sign)),
            Form::Not(inner) => self.formula(schema, inner, Position { sign: !at.sign, ..at }, binding),
            Form::And(parts) | Form::Or(parts) => {
                let is_all = matches!(form, Form::And(_)) == at.sign;
                self.junction(schema, is_all, parts.iter().map(|part| (part, within(is_all))), binding)
            }
            Form::Imply(parts) => {
                let consequent = within(!at.sign);
                let antecedent = Position { sign: !at.sign, ..consequent };
                self.junction(schema, !at.sign, parts.iter().zip([antecedent, consequent]), binding)
            }
            Form::Forall(variables, body) | Form::Exists(variables, body) => {
                let is_all = matches!(form, Form::Forall(..)) == at.sign;
                let mut parts = Vec::new();
                self.each_value(schema, variables, binding, &mut |this, binding| {
                    let part = this.formula(schema, body, within(is_all), binding)?;
                    parts.extend((part != NodeId::of(is_all)).then_some(part));
                    Ok(part != NodeId::of(!is_all))
                })?;
                Ok(self.task.nodes.junction(is_all, parts))
            }
        }
    }

    fn junction<'f>(
        &mut self,
        schema: &Schema,
        is_all: bool,
        parts: impl Iterator<Item = (&'f Formula, Position)>,
        binding: &mut [Object],
    ) -> Result<NodeId, Stop> {
        let mut ground = Vec::new();
        for (part, at) in parts {
            match self.formula(schema, part, at, binding)? {
                decisive if decisive == NodeId::of(!is_all) => return Ok(decisive),
                neutral if neutral == NodeId::of(is_all) => {}
                other => ground.push(other),
            }
        }
        Ok(self.task.nodes.junction(is_all, ground))
    }

    fn literal(&mut self, atom: &AtomSchema, at: Position, binding: &[Object]) -> NodeId {
        atom.write_under(binding, &mut self.tuple);
        let is_static = self.lifted.predicates[atom.predicate].role.is_static();
        let reached = self.task.position(atom.predicate, &self.tuple).filter(|&position| position < self.task.reached);
        let variable = match reached {
            Some(position) => position,
            None if (is_static && self.lifted.is_in_init(atom.predicate, &self.tuple)) == at.sign => {
                return NodeId::TRUE;
            }
            None if self.unreached == Unreached::Dropped || is_static && !at.is_conjunct => return NodeId::FALSE,
            None => self.task.add_atom(atom.predicate, &self.tuple),
        };
        self.task.nodes.add(Node::Is(Slot { variable, time: self.time }, at.sign.into()))
    }
}
