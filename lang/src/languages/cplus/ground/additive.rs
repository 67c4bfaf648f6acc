//! Additive constants as basic laws (Lee and Lifschitz, 2003; section 5 of Lee and Meng).

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::base::source::StatementId;
use crate::languages::cplus::theory::CausalTheory;
use crate::theories::causal::{Constant, Head, Kind, Law, LawKind};
use crate::theories::formulas::{Domain, Node, NodeId, Slot, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Contribution {
    pub condition: NodeId,
    pub amount: NodeId,
    pub source: StatementId,
}

/// By additive constant and contributor.
pub type Contributions = IndexMap<(usize, usize), IndexSet<Contribution, FxBuildHasher>, FxBuildHasher>;

/// Each contribution is an action constant that is 0 by default, and each additive constant is caused to be a sum.
pub fn add_laws(theory: &mut CausalTheory, contributions: &Contributions) {
    let CausalTheory { constants, nodes, laws, index, .. } = theory;
    let mut summands = vec![Vec::new(); constants.len()];
    let zero = nodes.number(0);
    for (&(target, contributor), stated) in contributions {
        let known = |amount| if let Node::Number(number) = nodes[amount] { Some(Value::Number(number)) } else { None };
        let amounts: Option<Vec<_>> =
            stated.iter().map(|contribution| contribution.amount).chain([zero]).map(known).collect();
        let domain = amounts.map_or(Domain::REAL, |amounts| Domain::listing(amounts.into_iter().sorted()));
        let variable = constants.len();
        let head = |amount| {
            known(amount)
                .and_then(|value| domain.position(&value))
                .map_or(Head::Equals(variable, amount), |at| Head::Is(variable, at))
        };
        let law = |head, condition, source| Law { condition, ..Law::fact(LawKind::ActionDynamic, head, source) };
        laws.extend(
            stated.iter().map(|&Contribution { condition, amount, source }| law(head(amount), condition, source)),
        );
        let default = law(head(zero), NodeId::TRUE, constants[target].source);
        laws.push(Law { condition: default.head_formula(nodes), ..default });
        summands[target].push(nodes.add(Node::Of(Slot { variable, time: -1 })));
        let name = format!("contribution({},{})", constants[contributor].name, constants[target].name).into();
        index.members.push(index.members[target].clone());
        constants.push(Constant {
            name,
            kind: Kind::Contribution,
            domain: Arc::new(domain),
            source: constants[target].source,
        });
    }
    for (variable, mut summands) in summands.into_iter().enumerate() {
        let kind = match constants[variable].kind {
            Kind::AdditiveFluent => LawKind::FluentDynamic,
            Kind::AdditiveAction => LawKind::ActionDynamic,
            _ => continue,
        };
        if kind == LawKind::FluentDynamic {
            summands.insert(0, nodes.add(Node::Of(Slot { variable, time: -1 })));
        }
        let head = Head::Equals(variable, nodes.add(Node::Sum(summands.into())));
        laws.push(Law::fact(kind, head, constants[variable].source));
    }
    laws.sort_by_key(|law| law.source);
}
