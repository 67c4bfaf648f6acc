//! What the explainer finds, in PDDL's notation.

use actlang_lang::source::Span;
use actlang_lang::theories::causal::Law;
use actlang_lang::theories::formulas::NodeId;
use actlang_lang::theories::operators::{Instance, Part, Role, Schema};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;

use super::Debugger;
use crate::base::Remark;
use crate::debug::explainer::causal::{Cause, Condition, Explainer};
use crate::debug::explainer::{Hindrance, Lack, Link, Reason};
use crate::debug::{Blockage, Need, Run, by_inertia};
use crate::spaces::causal::{Atom, Truths};

impl Debugger<'_> {
    fn part(&self, law: &Law) -> Part {
        self.lawbook.description.laws.element_offset(law).map_or(Part::Frame, |position| self.parts[position])
    }

    fn role(&self, atom: usize) -> Role {
        self.lifted.predicates[self.ground.atoms[atom].predicate].role
    }

    fn init(&self, atom: usize) -> Span {
        let section = self.lifted.init.map(|(_, span)| span);
        self.ground.initial_fact(self.lifted, atom).or(section).unwrap_or(self.fluents[atom].span)
    }

    fn text(&self, condition: Condition) -> String {
        match condition {
            Condition::Atom(Atom { constant, value }) => self.ground.literal_text(self.lifted, constant, value == 1),
            Condition::Formula { formula, .. } => self.ground.formula_text(self.lifted, formula),
        }
    }

    /// The instance that a law is a part of.
    fn instance(&self, law: &Law) -> Option<(&Schema, &Instance)> {
        let (schemas, instance) = match self.part(law) {
            Part::Precondition { operator } | Part::Effect { operator, .. } => {
                (&self.lifted.actions, &self.ground.operators[operator])
            }
            Part::Axiom(axiom) => (&self.lifted.axioms, &self.ground.axioms[axiom]),
            Part::Init { .. } | Part::Frame => return None,
        };
        Some((&schemas[instance.schema], instance))
    }

    /// One remark for each conjunct that is false after `run`.
    pub fn false_preconditions(&self, run: &Run<Self>, operator: usize) -> Blockage {
        let instance = &self.ground.operators[operator];
        let subject = format!("`{}`", self.actions[operator].0.name);
        let needs = self.false_conditions(run, &self.lifted.actions[instance.schema], instance);
        Blockage::unmet(needs.iter().map(|need| need.of(&subject)).collect(), &[needs])
    }

    /// What each axiom for `atom` lacks after `run`.
    fn false_bodies(&self, run: &Run<Self>, atom: usize) -> Vec<Remark> {
        let subject = format!("this axiom for `{}`", self.fluents[atom].name);
        let axioms = self.ground.axioms.iter().filter(|axiom| axiom.effects.iter().any(|effect| effect.atom == atom));
        axioms
            .flat_map(|axiom| self.false_conditions(run, &self.lifted.axioms[axiom.schema], axiom))
            .map(|need| need.of(&subject))
            .collect()
    }

    fn false_conditions(&self, run: &Run<Self>, schema: &Schema, instance: &Instance) -> Vec<Need> {
        let conditions = instance.preconditions.iter().zip(&schema.preconditions);
        let conditions = conditions.filter(|&(&formula, _)| !self.holds(formula, run.last()));
        let needs = conditions.map(|(&formula, written)| Need {
            span: written.span,
            shape: String::new(),
            text: abridged(&self.lifted.formula_text(schema, written, &instance.arguments)),
            failure: self.why_false(run, formula, written.as_literal().is_some()),
        });
        needs.collect()
    }

    fn why_false(&self, run: &Run<Self>, formula: NodeId, is_written_literal: bool) -> String {
        let Some((atom, sign)) = self.ground.literal(formula).filter(|_| is_written_literal) else {
            let mut truths = Truths::new(&self.ground.nodes, |slot| Some(run.last().has(slot.variable).into()));
            let atoms = truths.witnesses(formula).into_iter().map(|slot| slot.variable).unique();
            let facts =
                atoms.map(|atom| self.ground.literal_text(self.lifted, atom, run.last().has(atom))).collect_vec();
            return if facts.is_empty() {
                "which never holds".to_owned()
            } else {
                format!("which is false, given {}", some_of(facts.into_iter()))
            };
        };
        let changed = (1..=run.steps.len()).rfind(|&state| run.states[state - 1].has(atom) == sign);
        match (self.role(atom), changed, sign) {
            (role, ..) if role.is_static() => {
                self.lifted.never_holding(self.ground.atoms[atom].predicate, sign).to_owned()
            }
            (Role::Derived { .. }, _, true) => "which no axiom derives here".to_owned(),
            (Role::Derived { .. }, _, false) => "but an axiom derives that atom here".to_owned(),
            (_, Some(step), true) => {
                format!("which step {step}, `{}`, deleted", self.actions[run.steps[step - 1]].0.name)
            }
            (_, Some(step), false) => {
                format!("but step {step}, `{}`, added that atom", self.actions[run.steps[step - 1]].0.name)
            }
            (_, None, true) if run.steps.is_empty() => "which is not in `:init`".to_owned(),
            (_, None, true) => "which is not in `:init`, and no step has added it".to_owned(),
            (_, None, false) => "but `:init` has that atom".to_owned(),
        }
    }

    pub fn word_reason(&self, run: &Run<Self>, &Reason { asked, since, ref cause }: &Reason<Cause>) -> Vec<Remark> {
        let atom = asked.fluent;
        let is_true = run.states[since].has(atom);
        let name = &self.fluents[atom].name;
        let fact = format!("`{name}` is {is_true}");
        let inertia =
            (since < asked.state).then(|| Remark::at(self.fluents[atom].span, by_inertia(&fact, since, asked.state)));
        let part = if let Cause::Law(law, _) = cause { self.part(law) } else { Part::Init { atom } };
        let because = |formula: NodeId| match formula {
            NodeId::TRUE => String::new(),
            _ => format!(", as `{}` holds", self.ground.formula_text(self.lifted, formula)),
        };
        let origin = match (part, cause) {
            (Part::Effect { operator, effect }, _) => {
                let instance = &self.ground.operators[operator];
                let effect = &instance.effects[effect];
                let verb = if is_true { "adds" } else { "deletes" };
                let before = if effect.condition == NodeId::TRUE { "" } else { " before it" };
                let message = format!(
                    "step {since}, `{}`, {verb} `{name}`{}{before}",
                    self.actions[operator].0.name,
                    because(effect.condition)
                );
                Remark::at(self.effect_span(instance, effect), message)
            }
            (Part::Axiom(axiom), Cause::Law(law, _)) => {
                let body = self
                    .lawbook
                    .nodes()
                    .conjuncts(&law.derived)
                    .iter()
                    .map(|&part| self.ground.formula_text(self.lifted, part));
                let body = body.collect_vec();
                let from = if body.is_empty() { String::new() } else { format!(" from {}", some_of(body.into_iter())) };
                Remark::at(
                    self.lifted.axioms[self.ground.axioms[axiom].schema].span,
                    format!("this axiom derives `{name}`{from}"),
                )
            }
            (Part::Init { .. }, _) => {
                Remark::at(self.init(atom), format!("`{name}` is {}in `:init`", if is_true { "" } else { "not " }))
            }
            _ => Remark::at(self.fluents[atom].span, format!("{fact}, as no axiom derives it")),
        };
        let lacks = if is_true { Vec::new() } else { self.false_bodies(&run.up_to(asked.state), atom) };
        inertia.into_iter().chain([origin]).chain(lacks).collect()
    }

    pub fn word_link(&self, link: Link<Explainer<Self>>) -> Option<Remark> {
        match link {
            Link::Uncaused(Condition::Atom(atom)) => self.sources_of(atom, false),
            Link::Causes { condition: Condition::Atom(atom), .. } => self.sources_of(atom, true),
            Link::Blocked { condition, law, hindrance, .. } => self.blocked(condition, law, hindrance),
            Link::DefaultOverridden { condition: Condition::Atom(Atom { constant, .. }), .. } => {
                let fluent = &self.fluents[constant];
                Some(Remark::at(
                    fluent.span,
                    format!("`{}` is derived in every state that can be reached", fluent.name),
                ))
            }
            _ => None,
        }
    }

    /// What could make a literal true. `has_laws` tells whether the ground task has any that do.
    fn sources_of(&self, Atom { constant: atom, value }: Atom, has_laws: bool) -> Option<Remark> {
        let Debugger { lifted, ground, .. } = self;
        let name = &self.fluents[atom].name;
        let has_facts = !lifted.predicates[ground.atoms[atom].predicate].facts.is_empty();
        let is_goal =
            ground.goals.iter().any(|&(goal, _)| ground.literal(goal).is_some_and(|(wanted, _)| wanted == atom));
        Some(match (self.role(atom), value == 1) {
            // The remark on the action that needs it has said all, unless an effect may be what was forgotten.
            (role, _) if role.is_static() && !is_goal && (role == Role::Function || has_facts) => return None,
            (Role::Derived { .. }, _) if has_laws => return None,
            (Role::Derived { .. }, _) => Remark::at(self.fluents[atom].span, format!("no axiom can derive `{name}`")),
            (_, true) => {
                let adder = lifted.adders(&ground.atoms[atom]).next().map(|action| action.span);
                Remark::at(
                    adder.unwrap_or(self.init(atom)),
                    format!("`{name}` {}", lifted.lack_of_adders(&ground.atoms[atom])),
                )
            }
            (_, false) if has_laws => {
                Remark::at(self.init(atom), format!("`{name}` is in `:init`, so an action must delete it"))
            }
            (_, false) => Remark::at(
                self.init(atom),
                format!("`{name}` is in `:init`, and no action that can be done deletes it"),
            ),
        })
    }

    fn blocked(&self, condition: Condition, law: &Law, hindrance: Hindrance<Explainer<Self>>) -> Option<Remark> {
        let (schema, instance) = self.instance(law)?;
        let name = self.lifted.list(&schema.name, &instance.arguments);
        let subject = |law| match self.part(law) {
            Part::Axiom(_) => format!("this axiom for `{name}`"),
            Part::Effect { .. } => format!("for `{}`, `{name}`", self.text(condition)),
            _ => format!("`{name}`"),
        };
        match hindrance {
            Hindrance::Lacks(Lack { law, need, is_circular, .. }) => {
                let (span, text) = self.as_written(law, need)?;
                let why = match need {
                    Condition::Atom(atom) if !is_circular || self.role(atom.constant).is_static() => {
                        self.lifted.never_holding(self.ground.atoms[atom.constant].predicate, atom.value == 1)
                    }
                    _ if is_circular => "which leads in a circle",
                    _ => "which never holds",
                };
                Some(Remark::at(span, format!("{} needs `{text}`, {why}", subject(law))))
            }
            Hindrance::NeverTogether { law, needs } => {
                let (span, _) = self.as_written(law, *needs.first()?)?;
                let needs = some_of(needs.iter().map(|&need| self.text(need)));
                Some(Remark::at(span, format!("{} needs {needs}, which never hold together", subject(law))))
            }
            _ => None,
        }
    }

    /// The place and the text of the condition of `law` that `need` came from.
    fn as_written(&self, law: &Law, need: Condition) -> Option<(Span, String)> {
        let (schema, instance) = self.instance(law)?;
        if let Part::Effect { effect, .. } = self.part(law) {
            let written = &schema.effects[instance.effects[effect].origin];
            return Some((
                written.conditions.first().map_or(written.span, |condition| condition.span),
                self.text(need),
            ));
        }
        let nodes = &self.ground.nodes;
        let is_need = |&part: &NodeId| match need {
            Condition::Atom(atom) => Atom::of(nodes, part) == Some(atom),
            Condition::Formula { formula, .. } => part == formula,
        };
        let position = instance.preconditions.iter().position(|part| nodes.conjuncts(part).iter().any(is_need))?;
        let written = &schema.preconditions[position];
        let is_whole =
            matches!(need, Condition::Formula { formula, .. } if formula == instance.preconditions[position]);
        let text = if is_whole {
            abridged(&self.lifted.formula_text(schema, written, &instance.arguments))
        } else {
            self.text(need)
        };
        Some((written.span, text))
    }
}
