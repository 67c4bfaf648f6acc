//! The editors' files and the manual repeat the lists of languages and of encodings. Each copy must be whole.

use std::collections::BTreeSet;

use actlang_lang::Language;
use actlang_lang::encoding::Target;

use crate::repository;

type Names = BTreeSet<String>;

fn read(file: &str) -> String {
    // In a regular expression, the `+` of a name is escaped.
    std::fs::read_to_string(repository().join(file)).unwrap().replace(r"\\+", "+")
}

fn words(text: &str) -> Names {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '+');
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The words after each `start` in a file, up to the next `end`.
fn lists(file: &str, start: &str, end: &str) -> Vec<Names> {
    let text = read(file);
    let lists: Vec<_> = text.split(start).skip(1).map(|rest| words(rest.split(end).next().unwrap())).collect();
    assert!(!lists.is_empty(), "{file} has no `{start}`");
    lists
}

/// Of the first such list. One in a sentence has an "and".
fn assert_lists(expected: &Names, file: &str, start: &str, end: &str) {
    let mut listed = lists(file, start, end).swap_remove(0);
    listed.retain(|word| word != "and" && word != "or");
    assert_eq!(&listed, expected, "in {file}, after `{start}`");
}

fn names(names: impl IntoIterator<Item = &'static str>) -> Names {
    names.into_iter().map(str::to_owned).collect()
}

#[test]
fn every_editor_claims_the_extensions_of_the_languages() {
    let extensions = names(Language::source_extensions());
    let in_vscode = lists("vscode-extension/package.json", "\"extensions\": [", "]");
    let with_plan_files = &extensions | &names(["plan"]);
    assert_eq!(in_vscode.into_iter().flatten().collect::<Names>(), with_plan_files);
    let in_helix = lists("docs/other-editors.md", "file-types = [", "]");
    assert_eq!(in_helix.into_iter().flatten().collect::<Names>(), extensions);
    for (file, start, end) in [
        ("neovim/lua/actlang/init.lua", "local EXTENSIONS = {", "}"),
        ("neovim/doc/actlang.txt", "Files named", "get the filetype"),
        ("docs/other-editors.md", "auto-mode-alist", ". actlang-mode"),
        ("docs/vscode.md", "The extension claims", "files"),
        ("docs/neovim.md", "Open a file named", "use"),
        ("docs/lsp.md", "The workspace is its", "files"),
    ] {
        assert_lists(&extensions, file, start, end);
    }
}

#[test]
fn the_names_of_the_languages_are_known_and_documented() {
    let languages = names(Language::ALL.iter().map(|language| language.name()));
    assert_lists(&languages, "vscode-extension/package.json", r"language:\\s*(", ")");
    assert_lists(&languages, "docs/command-line.md", "The names are", ".");
}

#[test]
fn neovim_has_one_grammar_for_each_language_and_its_extensions() {
    let grammars = lists("neovim/lua/actlang/grammars.lua", "names = {", "}");
    let mut known = Names::new();
    for language in Language::ALL {
        let spellings = names(language.extensions().iter().copied().chain([language.name()]));
        let choosers: Vec<_> = grammars.iter().filter(|grammar| !grammar.is_disjoint(&spellings)).collect();
        assert!(matches!(choosers[..], [grammar] if grammar.is_superset(&spellings)), "{language:?}: {choosers:?}");
        known.extend(spellings);
    }
    assert_eq!(grammars.into_iter().flatten().collect::<Names>(), known);
}

#[test]
fn the_prolog_grammar_claims_the_extensions_that_neovim_gives_it() {
    let prolog = lists("neovim/lua/actlang/grammars.lua", "names = {", "}").swap_remove(0);
    let is_prolog = |extension: &&str| *extension == Language::GENERAL_EXTENSION || prolog.contains(*extension);
    let extensions = names(Language::source_extensions().filter(is_prolog));
    assert_lists(&extensions, "tree-sitter-actlang/tree-sitter.json", "\"file-types\": [", "]");
}

/// VS Code's list is checked by `tsc`, against the generated type `Target`.
#[test]
fn every_encoding_is_offered_and_documented() {
    let targets = names(Target::ALL.iter().map(|target| target.name()));
    assert_lists(&targets, "neovim/lua/actlang/preview.lua", "local ALL_TARGETS = {", "}");
    assert_lists(&targets, "docs/command-line.md", "for another tool:", "|");
}
