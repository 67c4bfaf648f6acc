//! Imports run one way, as docs/architecture.md says.

use std::path::Path;

use walkdir::WalkDir;

use crate::repository;

/// The top-level modules that a source names after `crate::`.
fn imported_modules(source: &str) -> impl Iterator<Item = &str> {
    source.split("crate::").skip(1).flat_map(|path| {
        let paths =
            path.strip_prefix('{').map_or(vec![path], |group| group.split(';').next().unwrap().split(',').collect());
        paths
            .into_iter()
            .filter_map(|path| path.trim().split(|next: char| !next.is_alphanumeric() && next != '_').next())
    })
}

/// `layers` are all modules in `folder`, lowest first.
fn assert_layered(folder: &Path, layers: &[&str]) {
    let files = WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    for file in files.filter(|file| file.is_file() && !file.ends_with("main.rs")) {
        let module = Path::new(file.strip_prefix(folder).unwrap().iter().next().unwrap()).file_stem().unwrap();
        let level =
            layers.iter().position(|layer| module == *layer).unwrap_or_else(|| panic!("{file:?} is in no layer"));
        for imported in imported_modules(&std::fs::read_to_string(&file).unwrap()) {
            assert!(!layers[level + 1..].contains(&imported), "{file:?} imports `{imported}`, which is built on it");
        }
    }
}

#[test]
fn the_program_is_layered() {
    let layers = ["files", "report", "job", "protocol", "project", "features", "server", "cli"];
    assert_layered(&repository().join("lsp/src"), &layers);
}
