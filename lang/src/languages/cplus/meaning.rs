//! What the editors and `translate` get from a causal theory.

use itertools::Itertools;

use super::CausalTheory;
use super::read::Range;
use crate::base::budget::Budget;
use crate::base::diagnostic::Fix;
use crate::base::language::Language;
use crate::base::source::StatementId;
use crate::base::wording::{abridged, count};
use crate::ide::fitting_views::MOST_MEMBERS;
use crate::ide::{FluentShape, Meaning, Paragraph, Symbol, SymbolKind, translations};
use crate::syntax::Program;
use crate::targets::asp;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::targets::smt::Script;
use crate::theories::causal::{Founding, Head, Kind, Law};
use crate::theories::formulas::{Node, NodeId, Slot, When};

const LAWS_SHOWN: usize = 5;
const INSTANCES_SHOWN: usize = 6;
const COMPLETIONS_SHOWN: usize = 2;
const VALUES_SHOWN: usize = 4;
const STEPS_OF_A_HOVER: u64 = 1_000_000;

impl Meaning for CausalTheory {
    fn shape(&self, fluent: &Symbol) -> Option<FluentShape> {
        let names = self.constants.iter().map(|constant| (constant.name.to_string(), &constant.domain));
        FluentShape::of_instances(fluent, names, |domain| {
            (!domain.is_boolean()).then(|| domain.iter().take(MOST_MEMBERS).map(ToString::to_string).collect())
        })
    }

    fn size(&self) -> usize {
        self.laws.len()
    }

    fn encode(
        &self,
        program: &Program,
        target: Target,
        scope: &Scope,
        selection: Selection,
    ) -> Result<Encoding, Refusal> {
        if let Some(first) = self.lacking.first().filter(|_| selection.statement.is_none()) {
            return Err(Refusal::new(format!(
                "{}{}",
                first.message,
                first.help.iter().map(|help| format!("; {help}")).join("")
            )));
        }
        if scope.incremental {
            let language = program.language.title();
            return Err(Refusal::new(format!(
                "a {language} query is translated for one length; give `--length` and not `--incremental`"
            )));
        }
        let query = match selection.statement {
            Some(statement) => self.queries.iter().find(|query| query.source == statement),
            None => self.query(scope.query.as_deref())?,
        };
        let stated = query.map(|query| query.longest.unwrap_or(query.shortest.max(Scope::DEFAULT_LENGTH)));
        let length = scope.length.or(scope.max_length).or(stated).unwrap_or(if self.has_time() {
            Scope::DEFAULT_LENGTH
        } else {
            0
        });
        let is_selected = |source| selection.statement.is_none_or(|only| only == source);
        let description = self.description();
        let founding = selection.statement.is_none().then_some(Founding::Ranks);
        let completion = match target {
            Target::Smt => description.partial_completion(|law| is_selected(law.source), founding),
            _ => description.partial_completion(|_| false, None),
        };
        let mut system = completion.system;
        let budget = if selection.statement.is_some() { Budget::of_steps(STEPS_OF_A_HOVER) } else { Budget::default() };
        let goal = query.map(|query| match self.goal(program, query, length, &mut system.nodes, &budget) {
            Ok(goal) => Ok((query.source, goal)),
            Err(diagnostic) => Err(Refusal::at(query.source, diagnostic.message)),
        });
        let goal = goal.transpose()?;
        if target == Target::Asp {
            return asp::causal::encode(program, &description, &system.nodes, goal, length, selection);
        }
        if let Some((source, goal)) = goal {
            system.assert(When::At(0), goal, Some(source));
        }
        Script::export(program, &system, length, selection)
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        let laws = self.laws.iter().filter(|law| law.source == statement).take(LAWS_SHOWN + 1).collect_vec();
        let mut paragraphs = Vec::new();
        if !laws.is_empty() && program.language != Language::Aspmt {
            let more = (laws.len() > LAWS_SHOWN).then(|| "% …".to_owned());
            let text = laws.iter().take(LAWS_SHOWN).map(|law| self.law_text(law)).chain(more).join("\n");
            paragraphs.extend([
                Paragraph::Text("As basic causal laws:".into()),
                Paragraph::Code { language: "actlang", text },
            ]);
            paragraphs.extend(self.cycles.get(&statement).into_iter().flatten().map(|cycle| cycle.paragraph(self)));
        }
        let is_numeric = self.numeric_constant().is_some() || program.language == Language::Aspmt;
        paragraphs.extend(translations(
            self,
            program,
            statement,
            &[if is_numeric { Target::Smt } else { Target::Asp }],
        ));
        paragraphs
    }

    fn offers(&self, program: &Program, statement: StatementId) -> Vec<Fix> {
        let query = self.queries.iter().find(|query| query.source == statement);
        Vec::from_iter(query.and_then(|query| self.make_the_rest_false(program, query)))
    }

    fn describe(&self, program: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let signature = &self.signature;
        let values =
            |values: &dyn std::fmt::Display| Paragraph::Text(format!("Values: `{}`", abridged(&values.to_string())));
        match symbol.kind {
            SymbolKind::Sort => Vec::from_iter(
                signature.sorts.get_index_of(&symbol.name).map(|sort| values(&signature.objects_of(sort))),
            ),
            SymbolKind::Variable => {
                Vec::from_iter(signature.variables.get(&symbol.name).and_then(|all| all.last()).map(|(_, range)| {
                    match range {
                        Range::Values(domain) => values(domain),
                        Range::Constants(kind) => Paragraph::Text(format!("Ranges over each `{}`", kind.name())),
                        Range::Steps => values(&"0..maxstep"),
                    }
                }))
            }
            _ => signature
                .family(&symbol.name, symbol.arity)
                .map_or(Vec::new(), |family| self.describe_family(program, family)),
        }
    }
}

impl CausalTheory {
    fn describe_family(&self, program: &Program, index: usize) -> Vec<Paragraph> {
        let family = &self.signature.families[index];
        let kind =
            if program.language != Language::Aspmt { format!("`{}`. ", family.kind.name()) } else { String::new() };
        let mut paragraphs = vec![Paragraph::Text(format!("{kind}Values: `{}`", abridged(&family.domain.to_string())))];
        let is_member = |constant: usize| self.index.members[constant].family == index;
        let is_declared = |constant: usize| self.constants[constant].kind != Kind::Contribution;
        let members =
            (0..self.constants.len()).filter(|&constant| is_member(constant) && is_declared(constant)).collect_vec();
        if !family.arguments.is_empty() && !members.is_empty() {
            let names =
                members.iter().take(INSTANCES_SHOWN).map(|&member| format!("`{}`", self.constants[member].name));
            let names = names.chain((members.len() > INSTANCES_SHOWN).then(|| "…".into())).join(", ");
            paragraphs.push(Paragraph::Text(format!("{}: {names}", count(members.len(), "instance"))));
        }
        let causes = self.laws.iter().filter(|law| law.constant().is_some_and(is_member));
        let causes = causes.map(|law| law.source).filter(|&source| source != family.source).unique().collect_vec();
        paragraphs.extend((!causes.is_empty()).then_some(Paragraph::Statements("Caused by", causes)));
        if program.language == Language::Aspmt && !members.is_empty() {
            let more = (members.len() > COMPLETIONS_SHOWN).then(|| "% …".to_owned());
            let text = members
                .iter()
                .take(COMPLETIONS_SHOWN)
                .flat_map(|&constant| self.completed(constant))
                .chain(more)
                .join("\n");
            paragraphs
                .extend([Paragraph::Text("Its completion:".into()), Paragraph::Code { language: "actlang", text }]);
        }
        paragraphs
    }

    /// The Clark normal form of a constant with `<->` in place of `<-`, as formula (4) of Lee and Meng.
    fn completed(&self, constant: usize) -> Vec<String> {
        let declared = &self.constants[constant];
        let mut nodes = self.nodes.clone();
        let laws = self.laws.iter().filter(|law| law.constant() == Some(constant));
        let equivalence = |left: String, cases: Vec<String>| match cases.len() {
            0 => format!("{left} <-> false."),
            1 => format!("{left} <-> {}.", cases[0]),
            _ => format!("{left} <->\n    ({}).", cases.join(") ++\n    (")),
        };
        let Some(values) = declared.domain.values() else {
            let itself = nodes.add(Node::Of(Slot { variable: constant, time: 0 }));
            let case = |law: &Law| {
                let value = if let Head::Equals(_, term) = law.head { term } else { itself };
                let condition =
                    (law.condition != NodeId::TRUE).then(|| format!(" & {}", self.text_in(&nodes, law.condition, 0)));
                format!("Y = {}{}", self.text_in(&nodes, value, 0), condition.unwrap_or_default())
            };
            return vec![equivalence(format!("{} = Y", declared.name), laws.map(case).collect())];
        };
        let of_value = |value| {
            let bodies =
                laws.clone().filter(|law| law.head == Head::Is(constant, value)).map(|law| law.condition).collect_vec();
            let body = nodes.any(bodies);
            equivalence(self.atom_text(constant, value), vec![self.text_in(&nodes, body, 0)])
        };
        (0..values.len().min(VALUES_SHOWN))
            .map(of_value)
            .chain((values.len() > VALUES_SHOWN).then(|| "% …".into()))
            .collect()
    }
}
