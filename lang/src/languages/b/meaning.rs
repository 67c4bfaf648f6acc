//! What the editors and `translate` get from a transition theory.

use itertools::Itertools;

use super::{FRONTEND, static_cycles};
use crate::base::source::StatementId;
use crate::base::wording::{abridged, count};
use crate::ide::fitting_views::MOST_MEMBERS;
use crate::ide::{FluentShape, Meaning, Paragraph, Symbol, SymbolKind, translations};
use crate::syntax::Program;
use crate::targets::asp::{self, Horizon};
use crate::targets::costs::noting_unminimised_cost;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::targets::{clpfd, defaults, pddl, smt};
use crate::theories::transitions::{Dialect, Fluent, FluentId, Laws, Theory};

const INSTANCES_SHOWN: usize = 6;
const DOMAINS_SHOWN: usize = 4;

impl Meaning for Theory {
    fn shape(&self, fluent: &Symbol) -> Option<FluentShape> {
        let names = self.fluent_ids().map(|id| (self.fluent_name(id), &self.fluents[id.index()].domain));
        FluentShape::of_instances(fluent, names, |domain| {
            let values = domain.ranges().iter().flat_map(|range| range.low..=range.high).take(MOST_MEMBERS);
            (matches!(self.dialect, Dialect::MultiValued(_))).then(|| values.map(|value| value.to_string()).collect())
        })
    }

    fn size(&self) -> usize {
        self.law_count()
    }

    fn encode(
        &self,
        program: &Program,
        target: Target,
        scope: &Scope,
        selection: Selection,
    ) -> Result<Encoding, Refusal> {
        let scope = &Scope { max_length: scope.max_length.or(self.max_length), ..scope.clone() };
        let encoding = match target {
            Target::Asp => asp::transitions::encode(program, self, Horizon::of(scope), selection),
            Target::Smt => smt::encode_transitions(program, self, scope.exact_length(), selection),
            Target::Clpfd => clpfd::transitions::encode(program, self, scope, selection),
            Target::Defaults => defaults::transitions::encode(program, self, scope.exact_length(), selection),
            Target::Pddl => pddl::transitions::encode(program, self),
        }?;
        let can_minimise =
            target == Target::Pddl || target == Target::Asp && matches!(Horizon::of(scope), Horizon::AtMost(_));
        Ok(match self.minimize_cost {
            Some(_) if !can_minimise => noting_unminimised_cost(encoding, target, selection),
            _ => encoding,
        })
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        let shown: Vec<_> = FRONTEND
            .targets(program)
            .into_iter()
            .filter(|target| !matches!(target, Target::Clpfd | Target::Pddl))
            .take(2)
            .collect();
        let on_cycle = static_cycles::through(self, statement).map(|cycle| {
            let cycle = cycle.written("→", |&literal| abridged(&self.literal_name(literal)));
            Paragraph::Text(format!(
                "This law is on a cycle of static laws: {cycle}. A cycle cannot support itself, so it derives \
                 nothing unless one of its literals holds for a reason outside it."
            ))
        });
        on_cycle.into_iter().chain(translations(self, program, statement, &shown)).collect()
    }

    fn describe(&self, _: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let is_named =
            |kind, term| symbol.kind == kind && self.terms.signature(term) == Some((&symbol.name, symbol.arity));
        let instances = Instances {
            theory: self,
            has_fluent: self.fluents.iter().map(|fluent| is_named(SymbolKind::Fluent, fluent.term)).collect(),
            has_action: self.actions.iter().map(|action| is_named(SymbolKind::Action, action.term)).collect(),
        };
        let Some(examples) = instances.examples() else { return Vec::new() };
        let laws = instances.laws();
        let listed = |title, if_none: &str| match laws.is_empty() {
            true => Paragraph::Text(if_none.into()),
            false => Paragraph::Statements(title, laws),
        };
        match symbol.kind {
            SymbolKind::Fluent => vec![instances.values(), examples, listed("Changed by", "No law changes it.")],
            _ => [examples]
                .into_iter()
                .chain(instances.costs())
                .chain([listed("Laws", "No law speaks of it.")])
                .collect(),
        }
    }
}

/// The fluents or the actions that have one name.
struct Instances<'a> {
    theory: &'a Theory,
    /// For each fluent of the theory, whether it is among them. Likewise for the actions.
    has_fluent: Vec<bool>,
    has_action: Vec<bool>,
}

impl Instances<'_> {
    fn fluents(&self) -> impl Iterator<Item = &Fluent> {
        self.theory.fluents.iter().zip(&self.has_fluent).filter_map(|(fluent, &is_among)| is_among.then_some(fluent))
    }

    /// How many there are, and the first few. Nothing if there are none.
    fn examples(&self) -> Option<Paragraph> {
        let actions = self.theory.actions.iter().zip(&self.has_action);
        let actions = actions.filter_map(|(action, &is_among)| is_among.then_some(action.term));
        let terms = self.fluents().map(|fluent| fluent.term).chain(actions).collect_vec();
        let examples = first_few(&terms, INSTANCES_SHOWN, |&term| format!("`{}`", self.theory.terms.brief(term)));
        (!terms.is_empty()).then(|| Paragraph::Text(format!("{}: {examples}", count(terms.len(), "instance"))))
    }

    fn values(&self) -> Paragraph {
        let domains = match &self.theory.dialect {
            Dialect::Boolean(_) => {
                let domain = |fluent: &Fluent| match fluent.default {
                    Some(_) if fluent.is_defined => "Boolean, defined: false unless static laws derive it".to_owned(),
                    Some(default) => format!("Boolean, {} by default", default.what),
                    None => "Boolean".to_owned(),
                };
                self.fluents().map(domain).unique().collect_vec()
            }
            Dialect::MultiValued(_) => {
                let domains = self.fluents().map(|fluent| &fluent.domain).dedup();
                domains.map(|domain| abridged(&domain.to_string())).unique().collect_vec()
            }
        };
        Paragraph::Text(format!("Values: {}", first_few(&domains, DOMAINS_SHOWN, String::clone)))
    }

    /// What the actions cost, if the theory has costs.
    fn costs(&self) -> Option<Paragraph> {
        let actions = self.theory.actions.iter().zip(&self.has_action).filter(|(_, is_among)| **is_among);
        let costs = actions.map(|(action, _)| action.cost()).sorted().dedup().collect_vec();
        let title = if costs.len() == 1 { "Cost" } else { "Costs" };
        let listed = first_few(&costs, INSTANCES_SHOWN, i64::to_string);
        self.theory.has_costs().then(|| Paragraph::Text(format!("{title}: {listed}")))
    }

    /// Those that change one of the fluents, or are about one of the actions.
    fn laws(&self) -> Vec<StatementId> {
        let is_among = |fluent: FluentId| self.has_fluent[fluent.index()];
        match &self.theory.dialect {
            Dialect::Boolean(boolean) => {
                let mut changing = self.among(&boolean.laws, |literal| is_among(literal.fluent()));
                let defaults = self.fluents().filter(|fluent| !fluent.is_defined).filter_map(|fluent| fluent.default);
                changing.extend(defaults.map(|default| default.source).unique());
                changing
            }
            Dialect::MultiValued(multivalued) => {
                self.among(&multivalued.laws, |constraint| constraint.released().into_iter().any(is_among))
            }
        }
    }

    /// The laws of the actions, and those with a consequence that `changes` a fluent.
    fn among<C>(&self, laws: &Laws<C>, changes: impl Fn(&C) -> bool) -> Vec<StatementId> {
        let actions = &self.has_action;
        let written = laws.executability.iter().filter(|law| !self.theory.is_implicit(law.action, law.source));
        let executability =
            written.chain(&laws.impossibility).filter(|law| actions[law.action.index()]).map(|law| law.source);
        let dynamic =
            laws.dynamic.iter().filter(|law| actions[law.action.index()] || changes(&law.effect)).map(|law| law.source);
        let statics = laws.statics.iter().filter(|law| changes(&law.head)).map(|law| law.source);
        executability.chain(dynamic).chain(statics).dedup().collect()
    }
}

fn first_few<T>(all: &[T], most: usize, text: impl Fn(&T) -> String) -> String {
    let shown = all.iter().take(most).map(text).join(", ");
    if all.len() > most { shown + ", …" } else { shown }
}
