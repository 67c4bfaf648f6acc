//! How a FLUX file is known, and the directives that load its kernel.

use std::path::Path;

use crate::clauses::{self, path_of};
use crate::source::TextRange;
use crate::syntax::{Statement, StatementKind, Term, TermKind, boundaries};

const KERNEL_FILES: &[&str] = &["flux", "flux_swi", "flux_sicstus", "flux_eclipse", "special_flux"];
const CONSTRAINTS: &[&str] =
    &["not_holds(", "not_holds_all(", "or_holds(", "duplicate_free(", "knows_not(", "knows_val("];
const LOADING: &[&str] = &["[", "include(", "consult(", "ensure_loaded(", "use_module("];
/// How the statements of the other Prolog-style languages start.
const LAWS: &[&str] = &["fluent", "causes", "caused", "executable", "initially", "rule", "default"];

pub fn likeness(text: &str) -> u8 {
    if !["state_update(", "flux", "?-"].iter().chain(CONSTRAINTS).any(|sign| text.contains(sign)) {
        return 0;
    }
    let layout = boundaries::scan(text);
    let sentences = || layout.sentences.iter().map(|sentence| sentence.of(text));
    let is_code = |offset: usize| {
        let before = layout.comments.partition_point(|comment| comment.start <= offset);
        layout.comments[..before].last().is_none_or(|comment| comment.end <= offset)
    };
    let mentions = |sign: &&str| text.match_indices(sign).any(|(offset, _)| is_code(offset));
    let loads_kernel = |sentence: &str| {
        let goal = sentence.strip_prefix(":-").unwrap_or_default().trim_start();
        LOADING.iter().any(|start| goal.starts_with(start))
            && clauses::words(goal).any(|word| KERNEL_FILES.contains(&word))
    };
    let states = |laws: &[&str]| {
        sentences().any(|sentence| {
            laws.iter().any(|law| sentence.strip_prefix(law).is_some_and(|rest| rest.starts_with(['(', ' '])))
        })
    };
    if states(&["state_update"]) || sentences().any(loads_kernel) {
        70
    } else if states(LAWS) {
        0
    } else if CONSTRAINTS.iter().any(mentions) {
        50
    } else {
        // Of the languages, only FLUX asks Prolog queries.
        u8::from(!states(&["action", "goal"]) && sentences().any(|sentence| sentence.starts_with("?-")))
    }
}

/// The file names in a goal such as `consult(world)`.
fn consulted(goal: &Term) -> &[Term] {
    match goal.as_apply() {
        Some(("consult" | "ensure_loaded", [Term { kind: TermKind::List { items, .. }, .. }])) => items,
        Some(("consult" | "ensure_loaded", name @ [_])) => name,
        _ => &[],
    }
}

pub fn includes(statement: &Statement) -> Vec<(TextRange, String)> {
    let StatementKind::Directive(directive) = &statement.kind else { return Vec::new() };
    let further = directive.chain(",").flat_map(consulted).filter_map(|name| Some((name.range, path_of(name)?)));
    let is_kernel =
        |path: &str| Path::new(path).file_stem().is_some_and(|stem| KERNEL_FILES.iter().any(|own| stem == *own));
    clauses::includes(statement).into_iter().chain(further).filter(|(_, path)| !is_kernel(path)).collect()
}

/// Whether a goal of a directive loads something or sets up a Prolog system, and needs nothing done.
pub fn is_accepted(goal: &Term) -> bool {
    !consulted(goal).is_empty()
        || matches!(goal.signature(), Some(("use_module", 1 | 2) | ("lib" | "discontiguous" | "style_check", 1)))
}
