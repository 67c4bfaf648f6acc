//! Z3, on the SMT encoding of a system.

mod answer;
mod process;

use actlang_lang::targets::smt::Script;
use actlang_lang::theories::formulas::{System, Valuation};
use itertools::Itertools;

pub use process::Z3;

use crate::base::Failure;

impl Z3 {
    /// Up to `limit` models of a system with `length` steps. They differ in variables that are neither auxiliary nor real.
    pub fn models(&mut self, system: &System, length: u32, limit: usize) -> Result<Vec<Valuation>, Failure> {
        let mut script = Script::new(system, length)?;
        self.begin(script.problem());
        let times = |variable: usize| system.variables[variable].life.times(length);
        let slots = (0..system.variables.len())
            .flat_map(|variable| times(variable).map(move |time| (variable, time)))
            .collect_vec();
        let names = slots.iter().map(|&(variable, time)| script.name(variable, time)).collect_vec();
        let mut models = Vec::new();
        while models.len() < limit && self.is_satisfiable()? {
            let mut model = vec![Vec::new(); system.variables.len()];
            // What the next model must differ from.
            let mut facts = String::new();
            for (&(variable, time), text) in slots.iter().zip(self.values(&names)?) {
                let unreadable = || {
                    Failure::Solver(format!(
                        "Z3 gave `{}` a value that cannot be read: {text}",
                        system.variables[variable].name
                    ))
                };
                let reading = script.reading(variable, &text).ok_or_else(unreadable)?;
                model[variable].push(reading);
                let fact = script.has(variable, time, reading).filter(|_| !system.variables[variable].is_auxiliary);
                facts.extend(fact.map(|fact| fact + " "));
            }
            models.push(model);
            self.send(format!("(assert (not (and {facts}true)))\n"));
        }
        Ok(models)
    }
}
