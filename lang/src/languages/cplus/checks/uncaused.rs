//! Constants that no law can cause.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::some_of;
use crate::languages::cplus::CausalTheory;
use crate::theories::formulas::Life;

pub fn check(theory: &CausalTheory) -> Vec<Diagnostic> {
    let mut is_caused = vec![false; theory.constants.len()];
    theory.laws.iter().filter_map(|law| law.constant()).for_each(|constant| is_caused[constant] = true);
    let uncaused = theory
        .constants
        .iter()
        .zip(is_caused)
        .filter(|(_, is_caused)| !is_caused)
        .map(|(constant, _)| constant)
        .collect_vec();
    let of_family = |constants: &[&crate::languages::cplus::Constant]| {
        let (family, names) = (
            &theory.signature.families[constants[0].family],
            some_of(constants.iter().map(|one| one.name.to_string())),
        );
        let (consequence, help) = match family.kind.life() {
            Life::Step => ("no step is possible", "declare it an `exogenousAction`, or give it a `default`"),
            _ if family.kind.is_simple() => {
                ("no step is possible", "declare it an `inertialFluent`, or give it a `default`")
            }
            _ => ("there is no model", "state its value, or give it a default"),
        };
        Diagnostic::new(
            Code::UncausedConstant,
            family.span,
            format!("no law can cause a value of {names}, so {consequence}"),
        )
        .help(help)
    };
    uncaused.chunk_by(|one, other| one.family == other.family).map(of_family).collect()
}
