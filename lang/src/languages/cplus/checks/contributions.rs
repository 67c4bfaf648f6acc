//! Two laws for the one contribution of an action to an additive constant.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::cplus::CausalTheory;
use crate::languages::cplus::ground::{Contribution, Contributions};
use crate::syntax::Program;
use crate::theories::formulas::{Node, NodeId};

/// Every pair is compared.
const MOST_COMPARED: usize = 100;

pub fn check(program: &Program, theory: &CausalTheory, contributions: &Contributions) -> Vec<Diagnostic> {
    let nodes = &theory.nodes;
    let implies = |stronger: &NodeId, weaker: &NodeId| {
        nodes.conjuncts(weaker).iter().all(|part| nodes.conjuncts(stronger).contains(part))
    };
    let atoms = |condition: &NodeId| {
        let atom = |&part: &NodeId| if let Node::Is(slot, value) = nodes[part] { Some((slot, value)) } else { None };
        nodes.conjuncts(condition).iter().map(atom).collect::<Option<Vec<_>>>()
    };
    // Laws of two statements are often kept apart by a third, so these count only if one implies the other.
    let overlap = |(first, second): &(&Contribution, &Contribution)| {
        let are_compatible = || {
            atoms(&first.condition).zip(atoms(&second.condition)).is_some_and(|(left, right)| {
                left.iter().cartesian_product(&right).all(|(left, right)| left.0 != right.0 || left.1 == right.1)
            })
        };
        implies(&first.condition, &second.condition)
            || implies(&second.condition, &first.condition)
            || first.source == second.source && are_compatible()
    };
    let pairs = contributions
        .iter()
        .filter_map(|(key, all)| Some((key, all.iter().take(MOST_COMPARED).tuple_combinations().find(overlap)?)));
    let report = |(&(constant, contributor), (first, second)): (&(usize, usize), (&Contribution, &Contribution))| {
        let constant = &theory.constants[constant].name;
        let contributor = &theory.constants[contributor].name;
        let [first_amount, second_amount] = [first, second].map(|contribution| theory.text(contribution.amount));
        let message = if first_amount == second_amount {
            format!("`{contributor}` is said twice to add {first_amount} to `{constant}`, which counts once")
        } else {
            format!(
                "`{contributor}` is said to add both {first_amount} and {second_amount} to `{constant}`, which makes it impossible where both apply"
            )
        };
        let diagnostic = Diagnostic::new(Code::RepeatedContribution, program.span(second.source), message)
            .help("an action makes one contribution to a constant; state the total in one law");
        if first.source == second.source {
            diagnostic
        } else {
            diagnostic.related(program.span(first.source), "the other law")
        }
    };
    pairs.unique_by(|(_, (_, second))| second.source).map(report).collect()
}
