//! Constants that no law can cause.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::some_of;
use crate::languages::cplus::CausalTheory;
use crate::theories::causal::Kind;
use crate::theories::formulas::Life;

pub fn check(theory: &CausalTheory) -> Vec<Diagnostic> {
    let mut is_caused = vec![false; theory.constants.len()];
    for constant in theory.laws.iter().filter_map(|law| law.constant()) {
        is_caused[constant] = true;
    }
    let uncaused = is_caused.iter().positions(|is_caused| !is_caused).collect_vec();
    let of_family = |constants: &[usize]| {
        let family = theory.family(constants[0]);
        let names = some_of(constants.iter().map(|&constant| theory.constants[constant].name.to_string()));
        let (consequence, help) = match family.kind.life() {
            _ if family.kind == Kind::Action => (
                "no step is possible",
                "declare it an `exogenousAction`, or give it a `default`. BC would read this differently: there every `action` is exogenous",
            ),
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
    uncaused
        .chunk_by(|&left, &right| theory.index.members[left].family == theory.index.members[right].family)
        .map(of_family)
        .collect()
}
