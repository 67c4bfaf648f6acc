//! Finds the source files around a document, and those that include it.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use walkdir::{DirEntry, WalkDir};

use super::project::{Files, Project, identity};
use crate::files;

pub const EXTENSIONS: &[&str] = &["act", "bmv", "fal", "cp", "aspmt"];
/// Files for the original solvers have these, among many files that are something else.
pub const OTHER_EXTENSIONS: &[&str] = &["pl", "txt", "query"];
const MOST_ENTRIES: usize = 10_000;
const DEEPEST_FOLDER: usize = 8;
const LARGEST_FILE: u64 = 1 << 20;

/// The open documents, and the files with one of `extensions` in the workspace and in `folder`.
pub fn candidates(files: &Files, folder: Option<&Path>, extensions: &[&str]) -> Vec<PathBuf> {
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || matches!(&*name, "node_modules" | "target"))
    };
    let walks = folder
        .map(|folder| (folder, 1))
        .into_iter()
        .chain(files.folders.iter().map(|folder| (&**folder, DEEPEST_FOLDER)));
    let entries = walks.flat_map(|(folder, depth)| {
        WalkDir::new(folder).max_depth(depth).into_iter().filter_entry(is_searched).take(MOST_ENTRIES)
    });
    let is_source = |entry: &DirEntry| {
        extensions.iter().any(|extension| entry.path().extension().unwrap_or_default() == *extension)
            && entry.file_type().is_file()
            && entry.metadata().is_ok_and(|metadata| metadata.len() <= LARGEST_FILE)
    };
    let on_disk = entries.flatten().filter(is_source).map(|entry| identity(entry.path())).sorted();
    files.open.keys().cloned().sorted().chain(on_disk).unique().collect()
}

/// The files that include `path`, directly or not, and that none of the others includes. Open ones come first.
pub fn roots(files: &Files, path: &Path) -> Vec<PathBuf> {
    let text =
        |path: &PathBuf| files.open.get(path).map(|text| text.rope.to_string()).or_else(|| files::read(path).ok());
    let mut others: Vec<_> = candidates(files, path.parent(), &[EXTENSIONS, OTHER_EXTENSIONS, &[""]].concat())
        .into_iter()
        .filter(|other| other != path)
        .filter_map(|other| Some((text(&other).filter(|text| text.contains(":-"))?, other)))
        .collect();
    let (mut pending, mut includers) = (vec![path.to_owned()], Vec::new());
    while let Some(included) = pending.pop() {
        // Only a file that has the name in it is worth parsing.
        let name = included.file_stem().unwrap_or_default().to_string_lossy();
        for (_, root) in others.extract_if(.., |(text, _)| text.contains(&*name)).collect_vec() {
            if let Some(project) = Project::load(files, &root, path) {
                includers.push((root.clone(), project.dependencies));
                pending.push(root);
            }
        }
    }
    let is_included = |(root, own): &&(PathBuf, Vec<PathBuf>)| {
        includers.iter().any(|(other, paths)| paths.contains(root) && !own.contains(other))
    };
    let tops = includers.iter().filter(|includer| !is_included(includer)).map(|(root, _)| root.clone());
    tops.sorted_by_key(|root| !files.open.contains_key(root)).collect()
}
