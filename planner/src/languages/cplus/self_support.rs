//! An answer of C+ that rests on static laws which support themselves. Its author may have meant BC.

use actlang_lang::diagnostic::Code;
use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::theories::causal::{Fault, Violation};
use actlang_lang::theories::formulas::Valuation;
use actlang_lang::{Budget, Language};

use crate::base::Task;

/// Reads the program again as BC+, and says so if a value of the `history` then has no cause.
pub fn caveat(task: Task, history: &Valuation, length: u32) -> Option<String> {
    task.analysis.diagnostics.iter().find(|diagnostic| diagnostic.code == Code::SelfSupport)?;
    let mut program = task.program.clone();
    program.language = Language::BcPlus;
    let analysis = program.analyse(&Budget::of_steps(task.request.evaluation_steps)).ok()?;
    let theory = analysis.meaning.get::<CausalTheory>().filter(|_| !analysis.has_errors())?;
    let in_cplus = &task.theory::<CausalTheory>().constants;
    // A history gives values by position, and contributions could come out differently.
    if !theory
        .constants
        .iter()
        .map(|constant| (&constant.name, &constant.domain))
        .eq(in_cplus.iter().map(|constant| (&constant.name, &constant.domain)))
    {
        return None;
    }
    let Err(Violation { state, fault: Fault::Uncaused(constant) }) = theory.description().replay(history, length)
    else {
        return None;
    };
    let name = &theory.constants[constant].name;
    Some(format!(
        "this answer rests on static laws that support themselves; BC would read them differently, and leave the value \
         of `{name}` in state {state} without a cause"
    ))
}
