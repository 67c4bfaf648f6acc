//! Pairs the files of a language in which a problem names its domain, and not a path.

use std::path::{Path, PathBuf};

use actlang_lang::PartnerSearch;
use actlang_lang::source::FileId;
use itertools::Itertools;

use super::overlay::Files;
use super::text::Text;
use super::{Project, includers, paths};
use crate::files;

/// A search that a program was loaded with, and what it found.
pub struct Searched {
    search: PartnerSearch,
    /// The best first.
    pub found: Vec<PathBuf>,
    /// What the command line would take, if an open document has been put before it.
    pub passed_over: Option<PathBuf>,
}

impl Searched {
    pub fn new(files: &Files, search: &PartnerSearch) -> Self {
        let in_folder = |folder: &PathBuf| {
            let names = files::partner_names(search, folder).map(|name| paths::directory_entry(&name));
            names.filter(|name| fits(files, search, name)).collect_vec()
        };
        // A document that is no file has no folder.
        let folders = search.folders().into_iter().filter(|folder| folder.is_absolute());
        let mut near = folders.map(|folder| in_folder(&folder)).find(|found| !found.is_empty()).unwrap_or_default();
        search.sort(&mut near, |_| false);
        let nearest = near.first().cloned();
        // A closed problem keeps the domain that the command line gives it, whatever else happens to be open.
        // Otherwise a rename in a namesake of that domain would change it.
        let is_open = |name: &Path| files.open.contains_key(&files.identity(name));
        let favours_open = is_open(&search.seeker);
        let open = if favours_open || near.is_empty() { open_partners(files, search) } else { Vec::new() };
        let mut found = near.into_iter().chain(open).unique_by(|name| files.identity(name)).collect_vec();
        search.sort(&mut found, |name| favours_open && is_open(name));
        let passed_over = nearest.filter(|nearest| found.first() != Some(nearest));
        Self { search: search.clone(), found, passed_over }
    }

    /// Whether it would find the same again.
    pub fn is_current(&self, files: &Files) -> bool {
        Self::new(files, &self.search).found == self.found
    }

    /// Whether it may find something else, now that the file with this `identity` has been opened, edited or closed.
    pub fn is_affected_by(&self, files: &Files, identity: &Path) -> bool {
        self.found.iter().any(|name| files.identity(name) == identity)
            || files.open.get(identity).is_some_and(|text| starts_as_partner(&self.search, text))
    }
}

/// The programs of all the problems whose domain is `file` of `project`, those of open documents first.
/// Each is loaded when it is asked for.
pub fn dependants(files: &Files, project: &Project, file: FileId) -> impl Iterator<Item = Project> {
    let names = search_for_dependants(project, file).into_iter().flat_map(move |search| {
        let on_disk = includers::around(files, &search.seeker).filter(|name| search.may_be_at(name));
        let on_disk = on_disk.map(|name| paths::directory_entry(&name)).sorted();
        let names = open_partners(files, &search).into_iter().chain(on_disk).unique_by(|name| files.identity(name));
        names.filter(move |name| fits(files, &search, name))
    });
    names.filter_map(move |name| Project::load(files, &name, project.identity(file)))
}

/// An open problem whose domain is the document of `project`. A closed one would bring warnings that nobody asked for.
pub fn open_dependant(files: &Files, project: &Project) -> Option<PathBuf> {
    let names = open_partners(files, &search_for_dependants(project, project.file)?);
    names.into_iter().find(|name| Project::load(files, name, project.identity(project.file)).is_some())
}

fn search_for_dependants(project: &Project, file: FileId) -> Option<PartnerSearch> {
    PartnerSearch::of(project.program.language, project.program.file(file)).filter(PartnerSearch::is_for_dependants)
}

fn open_partners(files: &Files, search: &PartnerSearch) -> Vec<PathBuf> {
    let fitting = files.open.values().filter(|text| starts_as_partner(search, text));
    // An editor also opens the old side of a diff, under a URI that is no file's.
    let documents = fitting.filter(|text| matches!(text.uri.scheme(), "file" | "untitled"));
    documents.map(|text| text.name.clone()).sorted().collect()
}

fn fits(files: &Files, search: &PartnerSearch, name: &Path) -> bool {
    match files.open.get(&files.identity(name)) {
        Some(text) => starts_as_partner(search, text),
        None => files::is_partner(search, name),
    }
}

fn starts_as_partner(search: &PartnerSearch, text: &Text) -> bool {
    /// In characters. This runs on every keystroke, so a large document is not copied.
    const LONGEST_START: usize = 1 << 16;
    search.fits(&text.rope.slice(..text.rope.len_chars().min(LONGEST_START)).to_string()) == Some(true)
}
