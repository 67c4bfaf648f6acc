//! What the editors, `translate` and the engines get from a domain and its problem.

use std::sync::OnceLock;

use itertools::Itertools;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::StatementId;
use crate::base::wording::count;
use crate::ide::annotations::unmatched;
use crate::ide::{FluentShape, Meaning, Paragraph, Symbol, SymbolKind, translations};
use crate::syntax::Program;
use crate::targets::asp;
use crate::targets::costs::noting_unminimised_cost;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::targets::smt::Script;
use crate::theories::causal::Founding;
use crate::theories::formulas::When;
use crate::theories::operators::{GroundTask, Instance, LiftedTask, Lowered, Role, Schema};

const INSTANCES_SHOWN: usize = 6;

#[derive(Debug)]
pub struct PddlTheory {
    pub lifted: LiftedTask,
    /// Absent for a domain alone, and if there are errors.
    ground: Option<GroundTask>,
    /// The search does not need it.
    lowered: OnceLock<Lowered>,
}

impl PddlTheory {
    pub(super) fn new(lifted: LiftedTask, ground: Option<GroundTask>) -> Self {
        Self { lifted, ground, lowered: OnceLock::new() }
    }

    pub fn ground(&self) -> Result<&GroundTask, Refusal> {
        self.ground
            .as_ref()
            .ok_or_else(|| Refusal::new("a domain has no plans or ground laws without a problem; name or open one"))
    }

    pub fn lowered(&self) -> Result<&Lowered, Refusal> {
        let ground = self.ground()?;
        Ok(self.lowered.get_or_init(|| ground.lowered(&self.lifted)))
    }

    /// A goal that holds in the states that decide the expectation at `source`: those that break `always` or `never`,
    /// or show `possible`.
    pub fn sought_states(&self, program: &Program, source: StatementId) -> Result<Schema, Box<Diagnostic>> {
        super::read::sought_states(program, source).unwrap_or_else(|| Err(unmatched::unreadable(program, source)))
    }

    fn instances_of(
        &self,
        schemas: &[Schema],
        instances: &[Instance],
        is_meant: impl Fn(&Schema) -> bool,
    ) -> Vec<String> {
        let meant = instances.iter().filter(|instance| is_meant(&schemas[instance.schema]));
        let text = |instance: &Instance| self.lifted.list(&schemas[instance.schema].name, &instance.arguments);
        meant.take(INSTANCES_SHOWN + 1).map(text).collect()
    }

    fn describe_predicate(&self, predicate: usize) -> Vec<Paragraph> {
        let declared = &self.lifted.predicates[predicate];
        let facts = count(declared.facts.len(), if declared.role == Role::Function { "value" } else { "atom" });
        let role = match declared.role {
            Role::Static | Role::Function => "Static: no action changes it.",
            Role::Fluent => "Actions change it.",
            Role::Derived { .. } => "Derived: true just where an axiom gives it.",
        };
        let is_stated = self.ground.is_some() && !matches!(declared.role, Role::Derived { .. });
        let mut paragraphs =
            vec![Paragraph::Text(if is_stated { format!("{role} `:init` has {facts}.") } else { role.to_owned() })];
        if let Some(ground) = self.ground.as_ref().filter(|_| !declared.role.is_static()) {
            let atoms = ground.atoms[..ground.reached].iter().filter(|atom| atom.predicate == predicate);
            let shown = atoms.clone().take(INSTANCES_SHOWN + 1).map(|atom| self.lifted.atom_text(atom)).collect();
            paragraphs.extend(listing(&format!("{} can be reached", count(atoms.count(), "atom")), shown));
        }
        let kinds = [
            ("Added by", &self.lifted.actions, true),
            ("Deleted by", &self.lifted.actions, false),
            ("Derived by", &self.lifted.axioms, true),
        ];
        for (title, schemas, value) in kinds {
            let changes = |schema: &&Schema| {
                schema.effects.iter().any(|effect| (effect.atom.predicate, effect.value) == (predicate, value))
            };
            let sources = schemas.iter().filter(changes).map(|schema| schema.source).collect_vec();
            paragraphs.extend((!sources.is_empty()).then_some(Paragraph::Statements(title, sources)));
        }
        paragraphs
    }
}

/// `texts` has one more than is shown, if there are more.
fn listing(title: &str, texts: Vec<String>) -> Option<Paragraph> {
    let shown = texts.iter().take(INSTANCES_SHOWN).map(|text| format!("`{text}`"));
    let shown = shown.chain((texts.len() > INSTANCES_SHOWN).then(|| "…".to_owned())).join(", ");
    (!texts.is_empty()).then(|| Paragraph::Text(format!("{title}: {shown}")))
}

impl Meaning for PddlTheory {
    fn shape(&self, fluent: &Symbol) -> Option<FluentShape> {
        let ground = self.ground.as_ref()?;
        let names = ground
            .atoms
            .iter()
            .map(|atom| (self.lifted.term(&self.lifted.predicates[atom.predicate].name, &atom.arguments), ()));
        FluentShape::of_instances(fluent, names, |()| None)
    }

    fn size(&self) -> usize {
        let of_task = |ground: &GroundTask| {
            let instances = ground.operators.iter().chain(&ground.axioms);
            3 * ground.atoms.len() + instances.map(|instance| 2 + instance.effects.len()).sum::<usize>()
        };
        self.ground.as_ref().map_or(0, of_task)
    }

    fn encode(
        &self,
        program: &Program,
        target: Target,
        scope: &Scope,
        selection: Selection,
    ) -> Result<Encoding, Refusal> {
        if scope.incremental {
            return Err(Refusal::new(
                "a PDDL task is translated for one length; give `--length` and not `--incremental`",
            ));
        }
        let description = &self.lowered()?.description;
        let length = scope.exact_length();
        let is_selected = |source| selection.statement.is_none_or(|only| only == source);
        let founding = (target == Target::Smt && selection.statement.is_none()).then_some(Founding::Ranks);
        let mut system =
            description.partial_completion(|law| target == Target::Smt && is_selected(law.source), founding).system;
        let source = self.lifted.goal.as_ref().map(|goal| goal.source);
        let goal = source.zip(Some(self.ground()?.goal_at(&mut system.nodes, length)));
        let encoding = if target == Target::Asp {
            asp::causal::encode(program, description, &system.nodes, goal, length, selection)?
        } else {
            goal.into_iter().for_each(|(source, goal)| system.assert(When::At(0), goal, Some(source)));
            Script::export(program, &system, length, selection)?
        };
        let has_metric = self.lifted.initial_cost.is_some();
        Ok(if has_metric { noting_unminimised_cost(encoding, target, selection) } else { encoding })
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        let Some(ground) = &self.ground else { return Vec::new() };
        let is_meant = |schema: &Schema| schema.source == statement;
        let instances = [
            self.instances_of(&self.lifted.actions, &ground.operators, is_meant),
            self.instances_of(&self.lifted.axioms, &ground.axioms, is_meant),
        ]
        .concat();
        let is_translated = !instances.is_empty()
            || self.lifted.goal.iter().any(is_meant)
            || self.lifted.init.is_some_and(|(init, _)| init == statement);
        let translated =
            if is_translated { translations(self, program, statement, &[Target::Asp]) } else { Vec::new() };
        listing("Ground instances", instances).into_iter().chain(translated).collect()
    }

    fn describe(&self, _: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let lifted = &self.lifted;
        match symbol.kind {
            SymbolKind::Fluent | SymbolKind::Function => {
                let predicate = lifted.predicates.iter().position(|predicate| predicate.name == symbol.name);
                predicate.map_or(Vec::new(), |predicate| self.describe_predicate(predicate))
            }
            SymbolKind::Sort => {
                let objects = lifted.types.iter().find(|objects| *objects.name == *symbol.name);
                let names = objects.into_iter().flat_map(|objects| {
                    let shown = objects
                        .members
                        .iter()
                        .take(INSTANCES_SHOWN + 1)
                        .map(|&object| lifted.objects[object as usize].to_string());
                    listing(&count(objects.members.len(), "object"), shown.collect())
                });
                names.collect()
            }
            _ => Vec::new(),
        }
    }
}
