//! Imports run one way, as docs/architecture.md says.

mod rules;
mod source;

use std::collections::BTreeSet;

use rules::Crate;

#[track_caller]
fn assert_breaches(found: impl IntoIterator<Item = BTreeSet<String>>, expected: &[&str]) {
    let found: Vec<_> = found.into_iter().flatten().collect();
    assert!(found == expected, "the breaches are:\n{}", found.join("\n"));
}

#[test]
fn the_languages_are_layered() {
    let lang = Crate::in_folder("lang/src", &["base", "syntax", "prolog", "theories", "targets", "ide", "languages"]);
    let breaches = [
        lang.stray_modules(&["frontends", "loading", "released"]),
        lang.upward_imports(),
        lang.upward_calls(),
        lang.imports_between_languages(),
        lang.mentions_of_languages(Some("base/language.rs")),
    ];
    // Only `prolog` itself can keep the released paths that start with its name.
    assert_breaches(breaches, &["prolog/mod.rs imports `released::of_prolog::*`"]);
}

#[test]
fn the_planner_is_layered() {
    let layers = &["base", "solvers", "search", "spaces", "bounded", "debug", "languages"];
    let planner = Crate::in_folder("planner/src", layers);
    let breaches = [
        planner.stray_modules(&["released"]),
        planner.upward_imports(),
        planner.upward_calls(),
        planner.imports_between_languages(),
        planner.mentions_of_languages(Some("languages/mod.rs")),
    ];
    assert_breaches(breaches, &[]);
}

#[test]
fn the_program_is_layered() {
    let layers = &["files", "display", "report", "job", "protocol", "project", "features", "server", "cli"];
    let program = Crate::in_folder("lsp/src", layers);
    let breaches = [
        program.stray_modules(&[]),
        program.upward_imports(),
        program.upward_calls(),
        program.mentions_of_languages(None),
    ];
    assert_breaches(breaches, &[]);
}

const LAYERS: &[&str] = &["low", "high", "languages"];

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let files = [
        ("lib.rs", "pub use high::{Exported}; pub use low::Harmless; pub struct OfRoot;"),
        ("low/mod.rs", "use crate::{Harmless, low::a, high::{nested::{Deep}, self}}; use crate::OfRoot;"),
        ("low/a.rs", "use super::super::high::Relative; fn f() { println!(\"{}\", crate::Exported::new()); }"),
        ("low/b.rs", "// crate::high::Comment\nconst TEXT: &str = \"crate::high\"; mod inner { use super::super::a; }"),
        ("high.rs", "use crate::low::Harmless;"),
        ("extra.rs", ""),
    ];
    let sample = Crate::of_texts(&files, LAYERS);
    let expected = [
        "low/a.rs imports `high::Exported::new`",
        "low/a.rs imports `high::Relative`",
        "low/mod.rs imports `OfRoot`",
        "low/mod.rs imports `high::nested::Deep`",
        "low/mod.rs imports `high`",
        "`extra` is in no layer",
    ];
    assert_breaches([sample.upward_imports(), sample.stray_modules(&[])], &expected);
}

#[test]
fn a_call_of_a_method_that_a_higher_layer_adds_is_found() {
    let files = [
        (
            "high.rs",
            "use crate::low::ParsedFile; impl ParsedFile { pub fn new() {} pub fn check(&self) {} pub fn size(&self) {} }",
        ),
        ("low/mod.rs", "pub struct ParsedFile; impl ParsedFile { pub fn twice(&self) { self.size(); } }"),
        ("low/namesake.rs", "impl List { pub fn size(&self) {} pub fn new() {} } fn f() { List::new(); list.size(); }"),
        ("low/path.rs", "fn f() { ParsedFile::new(); }"),
        ("low/receiver.rs", "fn f() { self.parsed_file.size(); }"),
        ("low/unique.rs", "fn f() { files[0].check(); }"),
        ("languages/mod.rs", "fn f() { ParsedFile::new().check(); }"),
    ];
    let expected = [
        "low/mod.rs calls `ParsedFile::size` of high.rs",
        "low/path.rs calls `ParsedFile::new` of high.rs",
        "low/receiver.rs calls `ParsedFile::size` of high.rs",
        "low/unique.rs calls `ParsedFile::check` of high.rs",
    ];
    assert_breaches([Crate::of_texts(&files, LAYERS).upward_calls()], &expected);
}

#[test]
fn a_language_is_known_only_to_its_folder_and_the_list() {
    let files = [
        ("low/list.rs", "const FIRST: Language = Language::B;"),
        ("high.rs", "fn f() { matches!(language, Language::Flux); Language::ALL; }"),
        ("languages/b/mod.rs", "use super::{Frontend, clauses, flux::Agent}; const SELF: Language = Language::B;"),
        ("languages/clauses/mod.rs", "use crate::languages::b::Law; use crate::Language::*;"),
        ("languages/flux/mod.rs", ""),
    ];
    let sample = Crate::of_texts(&files, LAYERS);
    let expected = [
        "languages/b/mod.rs imports `languages::flux::Agent`",
        "languages/clauses/mod.rs imports `languages::b::Law`",
        "high.rs names `Language::Flux`",
        "languages/clauses/mod.rs names `Language::*`",
    ];
    assert_breaches([sample.imports_between_languages(), sample.mentions_of_languages(Some("low/list.rs"))], &expected);
}
