//! How a FLUX file is known, and the directives that load its kernel.

use std::path::Path;

use crate::base::source::TextRange;
use crate::languages::clauses::{self, path_of};
use crate::syntax::{ParsedFile, Statement, StatementKind, Term, TermKind, boundaries};

/// These are the kernel, whatever they hold. See [`is_kernel`] for its other names.
const KERNEL_FILES: &[&str] = &["flux", "flux_swi", "flux_sicstus", "flux_eclipse", "special_flux"];
/// What may follow `flux` or `fluent` in the name of a file of the kernel, besides the number of a version.
const SYSTEMS: &[&str] = &["", "swi", "swipl", "ecl", "eclipse", "sicstus", "yap", "chr"];
/// The predicates that load a file, or a list of them.
const CONSULTS: &[&str] = &["consult", "reconsult", "ensure_loaded", "compile"];
const CONSTRAINTS: &[&str] =
    &["not_holds(", "not_holds_all(", "or_holds(", "duplicate_free(", "knows_not(", "knows_val("];
const LOADING: &[&str] = &["[", "include(", "consult(", "reconsult(", "ensure_loaded(", "compile(", "use_module("];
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
    let loads_one = |sentence: &str, is_name: fn(&str) -> bool| {
        let goal = sentence.strip_prefix(":-").unwrap_or_default().trim_start();
        LOADING.iter().any(|start| goal.starts_with(start)) && clauses::words(goal).any(is_name)
    };
    let loads = |is_name: fn(&str) -> bool| sentences().any(|sentence| loads_one(sentence, is_name));
    let states = |laws: &[&str]| {
        sentences().any(|sentence| {
            laws.iter().any(|law| sentence.strip_prefix(law).is_some_and(|rest| rest.starts_with(['(', ' '])))
        })
    };
    if states(&["state_update"]) || loads(|name| KERNEL_FILES.contains(&name)) {
        70
    } else if states(LAWS) {
        0
    } else if CONSTRAINTS.iter().any(mentions) || loads(|name| is_version_of("flux", name)) {
        50
    } else {
        // Of the languages, only FLUX asks Prolog queries.
        u8::from(!states(&["action", "goal"]) && sentences().any(|sentence| sentence.starts_with("?-")))
    }
}

/// As `flux2`, `flux_ecl` and `flux3_1_swi` are of `flux`.
fn is_version_of(family: &str, name: &str) -> bool {
    let is_in_number = |character: char| character.is_ascii_digit() || "_-.".contains(character);
    name.strip_prefix(family).is_some_and(|rest| SYSTEMS.contains(&rest.trim_matches(is_in_number)))
}

fn stem(path: &str) -> &str {
    Path::new(path).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

/// The kernel is two files, `flux` and `fluent`, in several versions. A file of the user's may have such a name too, so
/// one that is `found` must look like the kernel: it has rules of CHR, or defines both `holds` and `update`.
pub fn is_kernel(path: &str, found: Option<&ParsedFile>) -> bool {
    let defines = |file: &ParsedFile, predicate| {
        file.statements.iter().any(|statement| statement.head().and_then(Term::signature) == Some(predicate))
    };
    let has_rules = |file: &ParsedFile| {
        let mut broken = file.statements.iter().filter(|statement| statement.error.is_some());
        broken.any(|statement| statement.range.of(file.text()).contains("<=>"))
    };
    ["flux", "fluent"].iter().any(|family| is_version_of(family, stem(path)))
        && found.is_none_or(|file| has_rules(file) || (defines(file, ("holds", 2)) && defines(file, ("update", 4))))
}

/// The file names in a goal such as `consult(world)`.
fn consulted(goal: &Term) -> &[Term] {
    match goal.as_apply() {
        Some((name, files @ [only])) if CONSULTS.contains(&name) => match &only.kind {
            TermKind::List { items, .. } => items,
            _ => files,
        },
        _ => &[],
    }
}

pub fn includes(statement: &Statement) -> Vec<(TextRange, String)> {
    let StatementKind::Directive(directive) = &statement.kind else { return Vec::new() };
    let further = directive.chain(",").flat_map(consulted).filter_map(|name| Some((name.range, path_of(name)?)));
    let all = clauses::includes(statement).into_iter().chain(further);
    all.filter(|(_, path)| !KERNEL_FILES.contains(&stem(path))).collect()
}

/// Whether a goal of a directive loads something or sets up a Prolog system, and needs nothing done.
pub fn is_accepted(goal: &Term) -> bool {
    match goal.as_apply() {
        Some(("use_module", [_] | [_, _]) | ("lib" | "discontiguous" | "style_check", [_])) => true,
        // How ECLiPSe loads the rules of the kernel.
        Some(("chr" | "chr2pl", [name])) => path_of(name).is_some_and(|path| is_kernel(&path, None)),
        _ => !consulted(goal).is_empty() || clauses::declares_operators(goal),
    }
}
