//! Proves that longer plans need not be tried. A shortest plan repeats no state, so if every longer
//! trajectory does, there is none.

use actlang_lang::targets::asp::functional::{Timeline, Translation};
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{FunctionId, Kind};
use itertools::Itertools;

use super::Solver;
use crate::base::Failure;
use crate::solvers::clingo::Clingo;
use crate::spaces::functional::overflow;

/// Comparing all pairs of states takes about the length times the atoms of the program.
const LARGEST_COMPARISON: usize = 300_000;
/// The proof is a shortcut, so it gives up soon.
const EFFORT: &str = "--solve-limit=3000";

impl Solver<'_> {
    /// Whether no shortest plan is longer than `length`. The theory has no backward rule, and so many
    /// ground `atoms` at that length. It tries only at 0 and at powers of two.
    pub(super) fn rules_out_longer_plans(
        self,
        whole: &Translation,
        length: u32,
        atoms: usize,
    ) -> Result<bool, Failure> {
        if length.count_ones() > 1 || atoms.saturating_mul(length as usize) > LARGEST_COMPARISON {
            return Ok(false);
        }
        let mut text = whole.encoding(self.program, Timeline::Prefix(length)).text;
        for id in self.state_functions() {
            let function = self.theory.function(id);
            let arguments = (0..function.domain.len()).map(|position| format!("X{position},")).join("");
            let holds = |state: &str| format!("holds({},{arguments}V,{state})", function.name);
            for (has, lacks) in [("S", "T"), ("T", "S")] {
                text += &format!("differ(S,T) :- step(S), step(T), S < T, {}, not {}.\n", holds(has), holds(lacks));
            }
        }
        // State 0 has rules of its own, so it is not compared.
        text += ":- step(S), step(T), S < T, not differ(S,T).\n";
        let mut clingo = Clingo::grounded(&text, &[EFFORT])?;
        Ok(overflow(&mut clingo)?.is_none() && clingo.models(1, |_| Ok(()))?.is_empty() && clingo.is_exhausted()?)
    }

    /// The functions that decide what can follow a state. The actions and their attributes are not among
    /// them, unless the step that leads to the state has a say in those.
    fn state_functions(self) -> Vec<FunctionId> {
        let theory = self.theory;
        let attributes = theory.attributes();
        let mut used = theory.rules.iter().flat_map(|rule| Node::Rule(rule).functions());
        let are_apart = !used.any(|(function, is_primed)| is_primed && attributes.contains(&function))
            && attributes.iter().all(|&function| theory.function(function).kind != Kind::Fluent);
        let decides =
            |id: &FunctionId| theory.function(*id).kind != Kind::Static && !(are_apart && attributes.contains(id));
        theory.function_ids().filter(decides).collect()
    }
}
