//! The instances of schematic laws.

use indexmap::IndexSet;
use itertools::{Either, Itertools};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::additive::{self, Contributions};
use super::{Ground, Grounder, Implication, MOST_CONSTANTS, MOST_LAWS, Stop};
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::memory;
use crate::base::source::StatementId;
use crate::ide::Instances;
use crate::languages::cplus::read::{Conclusion, Expression, Schema};
use crate::languages::cplus::theory::CausalTheory;
use crate::syntax::Program;
use crate::theories::causal::{Constant, Head, Kind, Law, LawKind, ValueAtom};
use crate::theories::formulas::{Node, NodeId, Slot, Value};

/// What grounding finds out beside the laws.
#[derive(Default)]
pub struct Grounding {
    pub instances: FxHashMap<StatementId, Instances>,
    /// For rules, and in BC and BC+ if there are numeric constants, the edges of the t-dependency graph: from a head to a constant that is strictly positive in its body.
    pub dependencies: IndexSet<(usize, usize, StatementId), FxBuildHasher>,
    pub contributions: Contributions,
    /// Each with the head and the statement of its law.
    pub implications: IndexSet<(ValueAtom, Implication, StatementId), FxBuildHasher>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Fills `theory`, which has its signature.
pub fn ground(
    program: &Program,
    schemas: &[Schema],
    theory: &mut CausalTheory,
    budget: &Budget,
) -> Result<Grounding, Cancelled> {
    let mut found = Grounding::default();
    match super::constants(&theory.signature) {
        Ok(constants) => (theory.constants, theory.index) = constants,
        Err(family) => {
            found
                .diagnostics
                .push(Stop::Limit("constants", MOST_CONSTANTS).diagnostic(theory.signature.families[family].span));
            return Ok(found);
        }
    }
    let mut grounder = Grounder::new(&theory.signature, &theory.constants, &theory.index, &mut theory.nodes, budget);
    grounder.derives_conditions = theory.derives_conditions;
    let is_rule_file = program.language == Language::Aspmt;
    let has_dependencies = is_rule_file || theory.constants.iter().any(Constant::is_numeric);
    let mut laws = IndexSet::default();
    for schema in schemas.iter().sorted_by_key(|schema| schema.source) {
        let mut instantiation = Instantiation::new(schema, &mut laws, &mut found);
        instantiation.is_positive =
            is_rule_file || theory.derives_conditions && matches!(schema.conclusion, Conclusion::Value { .. });
        instantiation.has_dependencies = has_dependencies;
        grounder.begin(&schema.variables);
        let result = instantiation.bind(&mut grounder, 0);
        let total = instantiation.count;
        match result {
            Ok(()) if program.statement(schema.source).1.head().is_some() => {
                found.instances.entry(schema.source).or_default().total += total
            }
            Ok(()) => {}
            Err(Stop::Cancelled) => return Err(Cancelled),
            Err(stop) => {
                found.diagnostics.push(stop.diagnostic(program.span(schema.source)));
                break;
            }
        }
    }
    theory.laws = laws.into_iter().collect();
    additive::add_laws(theory, &found.contributions);
    Ok(found)
}

struct Instantiation<'a> {
    schema: &'a Schema,
    /// The variables to try the values of, in that order.
    order: Vec<usize>,
    /// For each number of bound variables, the conjuncts that can then be read, and whether they stand after `after`.
    stages: Vec<Vec<(&'a Expression, bool)>>,
    /// The ground conjuncts so far.
    body: Vec<(NodeId, bool)>,
    laws: &'a mut IndexSet<Law, FxBuildHasher>,
    found: &'a mut Grounding,
    count: usize,
    /// Whether the head depends on what stands before `after`, and does not only assume it.
    is_positive: bool,
    /// Whether [`Grounding::dependencies`] is wanted.
    has_dependencies: bool,
}

impl<'a> Instantiation<'a> {
    fn new(schema: &'a Schema, laws: &'a mut IndexSet<Law, FxBuildHasher>, found: &'a mut Grounding) -> Self {
        let listed = |part: &Expression| {
            part.free_variables(&schema.variables)
                .into_iter()
                .filter(|&variable| !schema.variables[variable].is_numeric())
                .collect_vec()
        };
        let conjuncts =
            schema.conditions.iter().map(|part| (part, false)).chain(schema.after.iter().map(|part| (part, true)));
        let parts = conjuncts.clone().map(|conjunct| conjunct.0).chain(schema.conclusion.parts());
        let order = parts.flat_map(listed).unique().collect_vec();
        let mut stages = vec![Vec::new(); order.len() + 1];
        for conjunct in conjuncts {
            let needed = listed(conjunct.0);
            stages[order.iter().rposition(|variable| needed.contains(variable)).map_or(0, |last| last + 1)]
                .push(conjunct);
        }
        Self {
            schema,
            order,
            stages,
            body: Vec::new(),
            laws,
            found,
            count: 0,
            is_positive: false,
            has_dependencies: false,
        }
    }

    /// A conjunct that is false spares the values of the variables that are still to come.
    fn bind(&mut self, grounder: &mut Grounder, depth: usize) -> Ground<()> {
        let kept = self.body.len();
        let reads = grounder.reads.len();
        let implications = grounder.implications.len();
        let mut is_possible = true;
        for &(conjunct, is_after) in &self.stages[depth] {
            grounder.time = if is_after { -1 } else { self.schema.kind.time() };
            grounder.is_positive = self.is_positive && !is_after;
            let formula = grounder.formula(conjunct)?;
            self.body.push((formula, is_after));
            if formula == NodeId::FALSE {
                is_possible = false;
                break;
            }
        }
        match self.order.get(depth) {
            _ if !is_possible => {}
            Some(&variable) => {
                grounder.each_value(variable, |grounder| self.bind(grounder, depth + 1).map(|()| true))?
            }
            None => self.conclude(grounder)?,
        }
        self.body.truncate(kept);
        grounder.reads.truncate(reads);
        grounder.implications.truncate(implications);
        Ok(())
    }

    fn conclude(&mut self, grounder: &mut Grounder) -> Ground<()> {
        let [condition, after] = [false, true]
            .map(|is_after| grounder.nodes.all(self.body.iter().filter(|part| part.1 == is_after).map(|part| part.0)));
        let law = Law { condition, after, ..Law::fact(self.schema.kind, Head::False, self.schema.source) };
        grounder.time = law.kind.time();
        grounder.is_positive = self.is_positive;
        let before = self.laws.len();
        match &self.schema.conclusion {
            Conclusion::False => _ = self.laws.insert(law),
            Conclusion::Value { constant, value } => self.value(grounder, law, constant, value)?,
            Conclusion::Contribution { contributor, constant, amount } => {
                let contributors = grounder.constants_in(contributor)?;
                let constants = grounder.constants_in(constant)?;
                let amounts = grounder.cases(amount)?;
                for (contributor, constant, amount) in itertools::iproduct!(contributors, constants, &amounts) {
                    grounder.spend(1)?;
                    let condition = grounder.nodes.all([condition, contributor.0, constant.0, amount.0]);
                    if let Some(amount) = grounder.numeric(&amount.1) {
                        let stated = self.found.contributions.entry((constant.1, contributor.1)).or_default();
                        self.count += usize::from(stated.insert(additive::Contribution {
                            condition,
                            amount,
                            source: law.source,
                        }));
                    }
                }
            }
            &Conclusion::NoConcurrency { is_strong } => {
                let atoms = (0..grounder.constants.len())
                    .filter_map(|action| grounder.is_done(action, is_strong))
                    .collect_vec();
                self.exclude(grounder, law, &atoms);
            }
        }
        self.count += self.laws.len() - before;
        // Laws that share their formulas take memory that the count of nodes does not show.
        let bytes = |laws: usize| laws * size_of::<Law>();
        if bytes(before) / memory::SMALL < bytes(self.laws.len()) / memory::SMALL
            && !memory::can_grow(bytes(self.laws.len()))
        {
            return Err(Stop::Memory);
        }
        if self.laws.len().max(self.count) > MOST_LAWS { Err(Stop::Limit("laws", MOST_LAWS)) } else { Ok(()) }
    }

    /// Halving takes far fewer laws than one for each pair.
    fn exclude(&mut self, grounder: &mut Grounder, law: Law, atoms: &[NodeId]) {
        if atoms.len() > 1 {
            let halves: [_; 2] = atoms.split_at(atoms.len() / 2).into();
            let [left, right] = halves.map(|half| grounder.nodes.any(half.iter().copied()));
            self.laws.insert(Law {
                kind: LawKind::FluentDynamic,
                after: grounder.nodes.all([law.after, left, right]),
                ..law
            });
            halves.into_iter().for_each(|half| self.exclude(grounder, law, half));
        }
    }

    fn value(&mut self, grounder: &mut Grounder, law: Law, constant: &Expression, value: &Expression) -> Ground<()> {
        let constants = grounder.constants_in(constant)?;
        let values = grounder.cases(value)?;
        for ((outer, constant), (inner, value)) in constants.into_iter().cartesian_product(&values) {
            grounder.spend(1)?;
            let domain = &*grounder.constants[constant].domain;
            let mut heads = match domain.values() {
                Some(_) => grounder
                    .positions_of(value, domain)?
                    .into_iter()
                    .map(|(guard, position)| (guard, Head::Is(constant, position)))
                    .collect(),
                None => {
                    Vec::from_iter(grounder.numeric(value).map(|term| (NodeId::TRUE, Head::Equals(constant, term))))
                }
            };
            // A head outside the domain is false.
            let is_within = grounder.nodes.any(heads.iter().map(|head| head.0));
            heads.push((grounder.nodes.not(is_within), Head::False));
            for (guard, head) in heads {
                let condition = grounder.nodes.all([law.condition, outer, *inner, guard]);
                if condition == NodeId::FALSE {
                    continue;
                }
                let law = Law { head, condition, ..law };
                self.laws.insert(if grounder.derives_conditions { grounder.with_derived_part(law) } else { law });
                for (atom, &implication) in law.head_atom().into_iter().cartesian_product(&grounder.implications) {
                    self.found.implications.insert((atom, implication, law.source));
                }
            }
            if is_within != NodeId::FALSE && self.has_dependencies {
                self.found.dependencies.extend(grounder.reads.iter().map(|&read| (constant, read, law.source)));
            }
        }
        Ok(())
    }
}

impl Grounder<'_> {
    /// That an action which `noconcurrency` covers is done. Nothing for any other constant.
    fn is_done(&mut self, constant: usize, is_strong: bool) -> Option<NodeId> {
        let action = &self.constants[constant];
        let slot = Slot { variable: constant, time: -1 };
        match action.kind {
            Kind::Action | Kind::ExogenousAction if action.domain.is_boolean() => {
                Some(self.nodes.add(Node::Is(slot, 1)))
            }
            Kind::Action | Kind::ExogenousAction if is_strong => {
                let is_idle = self.nodes.add(Node::Is(slot, action.domain.position(&Value::none())?));
                Some(self.nodes.not(is_idle))
            }
            _ => None,
        }
    }

    /// Of the conjuncts of the condition, the negations stay assumed and the rest become the derived part.
    fn with_derived_part(&mut self, law: Law) -> Law {
        let (negated, derived): (Vec<_>, Vec<_>) = self.nodes.conjuncts(&law.condition).iter().partition_map(|&part| {
            if let Node::Not(inner) = self.nodes[part] { Either::Left(inner) } else { Either::Right(part) }
        });
        let assumed = negated.into_iter().map(|inner| self.complement(inner)).collect_vec();
        Law { derived: self.nodes.all(derived), condition: self.nodes.all(assumed), ..law }
    }
}
