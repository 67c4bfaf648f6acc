//! What the editors and `translate` get from a transition theory.

use itertools::Itertools;

use super::FRONTEND;
use crate::base::source::StatementId;
use crate::base::wording::{abridged, count};
use crate::ide::{Meaning, Paragraph, Symbol, SymbolKind, translations};
use crate::syntax::Program;
use crate::targets::asp::{self, Horizon};
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::targets::{clpfd, defaults, pddl, smt};
use crate::theories::transitions::{Dialect, Fluent, FluentId, Laws, Theory};

const INSTANCES_SHOWN: usize = 6;
const DOMAINS_SHOWN: usize = 4;

impl Meaning for Theory {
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
        match target {
            Target::Asp => asp::transitions::encode(program, self, Horizon::of(scope), selection),
            Target::Smt => smt::encode_transitions(program, self, scope.exact_length(), selection),
            Target::Clpfd => clpfd::transitions::encode(program, self, scope, selection),
            Target::Defaults => defaults::transitions::encode(program, self, scope.exact_length(), selection),
            Target::Pddl => pddl::transitions::encode(program, self),
        }
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        let shown: Vec<_> = FRONTEND
            .targets(program)
            .into_iter()
            .filter(|target| !matches!(target, Target::Clpfd | Target::Pddl))
            .take(2)
            .collect();
        translations(self, program, statement, &shown)
    }

    fn describe(&self, _: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let is_own =
            |kind, term| symbol.kind == kind && self.terms.signature(term) == Some((&symbol.name, symbol.arity));
        let fluents = self.fluents.iter().map(|fluent| is_own(SymbolKind::Fluent, fluent.term)).collect_vec();
        let actions = self.actions.iter().map(|action| is_own(SymbolKind::Action, action.term)).collect_vec();
        let own_fluents = || self.fluents.iter().zip(&fluents).filter(|&(_, &is_own)| is_own).map(|(fluent, _)| fluent);
        let own_actions =
            self.actions.iter().zip(&actions).filter(|&(_, &is_own)| is_own).map(|(action, _)| action.term);
        let terms = own_fluents().map(|fluent| fluent.term).chain(own_actions).collect_vec();
        let is_ours = |fluent: FluentId| fluents[fluent.index()];
        let (domains, laws): (Vec<_>, _) = match &self.dialect {
            _ if terms.is_empty() => return Vec::new(),
            Dialect::Boolean(boolean) => {
                let domain = |fluent: &Fluent| {
                    fluent
                        .default
                        .map_or("Boolean".to_owned(), |default| format!("Boolean, {} by default", default.what))
                };
                let mut changing = laws(&boolean.laws, &actions, |literal| is_ours(literal.fluent()));
                changing.extend(own_fluents().filter_map(|fluent| Some(fluent.default?.source)).unique());
                (own_fluents().map(domain).unique().collect(), changing)
            }
            Dialect::MultiValued(multivalued) => (
                own_fluents()
                    .map(|fluent| &fluent.domain)
                    .dedup()
                    .map(|domain| abridged(&domain.to_string()))
                    .unique()
                    .collect(),
                laws(&multivalued.laws, &actions, |constraint| constraint.released().into_iter().any(is_ours)),
            ),
        };
        let listed = |shown: String, all: usize, most: usize| if all > most { shown + ", …" } else { shown };
        let values = listed(domains.iter().take(DOMAINS_SHOWN).join(", "), domains.len(), DOMAINS_SHOWN);
        let examples =
            terms.iter().take(INSTANCES_SHOWN).map(|&term| format!("`{}`", self.terms.brief(term))).join(", ");
        let instances = Paragraph::Text(format!(
            "{}: {}",
            count(terms.len(), "instance"),
            listed(examples, terms.len(), INSTANCES_SHOWN)
        ));
        match (symbol.kind, laws.is_empty()) {
            (SymbolKind::Fluent, true) => vec![
                Paragraph::Text(format!("Values: {values}")),
                instances,
                Paragraph::Text("No law changes it.".into()),
            ],
            (SymbolKind::Fluent, false) => {
                vec![Paragraph::Text(format!("Values: {values}")), instances, Paragraph::Statements("Changed by", laws)]
            }
            (_, true) => vec![instances, Paragraph::Text("No law speaks of it.".into())],
            (_, false) => vec![instances, Paragraph::Statements("Laws", laws)],
        }
    }
}

/// The laws of some of the `actions`, and those with a consequence that `changes` a fluent.
fn laws<C>(laws: &Laws<C>, actions: &[bool], changes: impl Fn(&C) -> bool) -> Vec<StatementId> {
    let executability = laws.executability.iter().filter(|law| actions[law.action.index()]).map(|law| law.source);
    let dynamic =
        laws.dynamic.iter().filter(|law| actions[law.action.index()] || changes(&law.effect)).map(|law| law.source);
    let statics = laws.statics.iter().filter(|law| changes(&law.head)).map(|law| law.source);
    executability.chain(dynamic).chain(statics).dedup().collect()
}
