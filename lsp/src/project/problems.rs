//! The problems of a domain: the programs as a part of which a file that makes no sense alone can be read.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use actlang_lang::source::FileId;
use itertools::Itertools;

use super::includers::{Neighbourhood, without_parts};
use super::overlay::Files;
use super::{Project, partners};

/// Which problem a document is read with. Finding out is slow, so its revisions share this.
#[derive(Default)]
pub struct Choice {
    /// Its root, or nothing if there is none. Unset for a document that is whole.
    pub root: OnceLock<Option<PathBuf>>,
    /// Whether there is another that the user could take.
    pub has_others: OnceLock<bool>,
}

/// The roots of the problems of the document of `project`, open ones first. They are loaded as they are asked for.
pub fn all<'a>(files: &'a Files, project: &'a Project) -> Box<dyn Iterator<Item = PathBuf> + 'a> {
    let root = |problem: Project| problem.root().to_owned();
    if project.parsed().is_half_of_pair() {
        return Box::new(partners::dependants(files, project, project.file).map(root));
    }
    Box::new(includers(files, &project.source().path).into_iter().map(root))
}

/// The root of the one that the user has chosen, or else of the first. `alone` is the document's own program.
pub fn current(files: &Files, alone: &Project) -> Option<PathBuf> {
    let identity = alone.identity(alone.file);
    let chosen = files.chosen_problems.get(identity).filter(|root| Project::load(files, root, identity).is_some());
    match chosen {
        Some(root) => Some(root.clone()),
        None if alone.parsed().is_half_of_pair() => partners::open_dependant(files, alone),
        None => all(files, alone).next(),
    }
}

/// A plan is no problem. Nor is a file of annotations alone, unless it sets a constant or is all that joins some files.
fn includers(files: &Files, name: &Path) -> Vec<Project> {
    let found = Neighbourhood::of(files, name).includers_and_parts([name.to_owned()], name);
    let others = found.into_iter().filter(|project| project.file != FileId(0) && !project.program.files[0].is_plan());
    let (annotated, stated): (Vec<_>, Vec<_>) =
        others.partition(|project| project.program.files[0].statements.is_empty());
    let mut problems = without_parts(stated);
    let alone = Project::load(files, name, &files.identity(name));
    for candidate in annotated.into_iter().sorted_by_key(|project| project.program.files.len()) {
        if !alone.iter().chain(&problems).any(|known| adds_nothing(&candidate, known)) {
            problems.push(candidate);
        }
    }
    problems
}

fn adds_nothing(candidate: &Project, known: &Project) -> bool {
    let mut stating = candidate.files().filter(|&file| !candidate.program.file(file).statements.is_empty());
    stating.all(|file| known.file_with(candidate.identity(file)).is_some())
        && candidate.program.constants.iter().all(|constant| known.program.constants.contains(constant))
}

/// The way to a problem from the folder of its domain, if it is near.
pub fn name(root: &Path, domain: &Path) -> String {
    let below = domain.parent().and_then(|folder| root.strip_prefix(folder).ok());
    let beside = || Some(Path::new("..").join(root.strip_prefix(domain.parent()?.parent()?).ok()?));
    below.map(Path::to_owned).or_else(beside).as_deref().unwrap_or(root).display().to_string()
}
