//! Finds the source files around a document, and those that include it or name it with `with`.

use std::path::{Path, PathBuf};

use actlang_lang::Language;
use actlang_lang::source::FileId;
use actlang_lang::syntax::ParsedFile;
use itertools::Itertools;
use walkdir::{DirEntry, WalkDir};

use super::overlay::Files;
use super::{Project, partners, paths};
use crate::files::{self, is_named_as_source};

const BACKUP_EXTENSIONS: &[&str] = &["bak", "old", "orig", "rej", "save", "tmp"];
const MOST_ENTRIES: usize = 10_000;
const DEEPEST_FOLDER: usize = 8;
const LARGEST_FILE: u64 = 1 << 20;

/// The names of the open documents, and of the files in the workspace whose extension shows them to be sources.
pub fn workspace_sources(files: &Files) -> Vec<PathBuf> {
    let on_disk = in_workspace(files).filter(|path| has_extension(path, Language::source_extensions()));
    after_open_documents(files, on_disk).unique_by(|name| files.identity(name)).collect()
}

/// The source files below `folder` that may have annotations, open or not.
pub fn annotated_below(files: &Files, folder: &Path) -> Vec<PathBuf> {
    let folder = paths::identity(folder);
    let on_disk = walk(&folder, DEEPEST_FOLDER).filter(|path| is_named_as_source(path) && !is_backup(path));
    let is_below = |name: &PathBuf| files.open.values().all(|text| text.name != *name) || name.starts_with(&folder);
    // To parse a large file that is no program would take seconds.
    let has_mark = |name: &PathBuf| text_of(files, name).lines().any(|line| after_mark(line).is_some());
    let names = after_open_documents(files, on_disk).filter(is_below).unique_by(|name| files.identity(name));
    names.filter(has_mark).sorted().collect()
}

/// All that is in the workspace, and in the folders above and below the file `name`.
pub fn around(files: &Files, name: &Path) -> impl Iterator<Item = PathBuf> {
    let mut folders = name.ancestors().skip(1).filter(|folder| folder.is_absolute());
    let below = folders.next().map(|folder| walk(folder, 2));
    let above = folders.next().map(|parent| walk(parent, 1));
    below.into_iter().chain(above).flatten().chain(in_workspace(files))
}

/// The files that may include others near them.
pub struct Neighbourhood<'a> {
    files: &'a Files,
    /// Each link among them: its name and its identity.
    links: Vec<(PathBuf, PathBuf)>,
    /// The names of those that have directives, and the text of these.
    with_directives: Vec<(PathBuf, String)>,
}

impl<'a> Neighbourhood<'a> {
    /// The workspace, the folders above and below the file `name`, and files of any extension beside it but backups.
    pub fn of(files: &'a Files, name: &Path) -> Self {
        let folder = name.parent();
        let is_known = |path: &Path| is_named_as_source(path) || ParsedFile::is_named_as_plan(path);
        let may_be_source = |path: &PathBuf| !is_backup(path) && (path.parent() == folder || is_known(path));
        let on_disk = around(files, name).filter(may_be_source);
        let mut neighbourhood = Self { files, links: Vec::new(), with_directives: Vec::new() };
        for name in after_open_documents(files, on_disk) {
            let identity = files.identity(&name);
            if identity != name {
                neighbourhood.links.push((name.clone(), identity));
            }
            let directives = directives_of(&text_of(files, &name));
            if !directives.is_empty() {
                neighbourhood.with_directives.push((name, directives));
            }
        }
        neighbourhood
    }

    /// The programs that `file` of `project` is a part of, under any of its names. None is a part of another.
    pub fn programs_with(&self, project: &Project, file: FileId) -> Vec<Project> {
        let name = &project.program.file(file).source.path;
        let mut programs = partners::dependants(self.files, project, file).collect_vec();
        let named = programs.iter().map(|problem| problem.root().to_owned()).chain([name.clone()]);
        programs.extend(without_parts(self.includers_and_parts(named, name)));
        programs
    }

    /// The programs that reach the file `name` by way of one of the files `named`, those of open documents first.
    pub(super) fn includers_and_parts(&self, named: impl IntoIterator<Item = PathBuf>, name: &Path) -> Vec<Project> {
        let identity = self.files.identity(name);
        let mut unvisited = self.with_directives.iter().collect_vec();
        let mut pending = Vec::from_iter(named);
        let mut includers = Vec::new();
        while let Some(included) = pending.pop() {
            // Only a file that has one of its names in a directive is worth parsing.
            let stems = self.stems(&included);
            let included = self.files.identity(&included);
            let may_include = |(name, text): &mut &(PathBuf, String)| {
                stems.iter().any(|stem| text.contains(stem)) || self.links.contains(&(name.clone(), included.clone()))
            };
            for (root, _) in unvisited.extract_if(.., may_include) {
                if let Some(project) =
                    Project::load(self.files, root, &identity).filter(|project| self.is_program(project))
                {
                    pending.push(root.clone());
                    includers.push(project);
                }
            }
        }
        includers.sort_by_key(|project| (!self.is_open(project), !is_named_as_source(project.root())));
        includers
    }

    /// A closed file of any other name, such as a README that quotes an include, must be without a syntax error.
    fn is_program(&self, project: &Project) -> bool {
        is_named_as_source(project.root())
            || self.is_open(project)
            || project.program.files[0].statements.iter().all(|statement| statement.error.is_none())
    }

    /// Whether the root of the project is an open document.
    fn is_open(&self, project: &Project) -> bool {
        self.files.open.contains_key(project.identity(FileId(0)))
    }

    /// What an include may call the file, without an extension.
    fn stems(&self, name: &Path) -> Vec<String> {
        let identity = self.files.identity(name);
        let links = self.links.iter().filter(|(_, target)| *target == identity).map(|(link, _)| &**link);
        let stems = [name, &identity].into_iter().chain(links).filter_map(Path::file_stem);
        stems.map(|stem| stem.to_string_lossy().into_owned()).unique().collect()
    }
}

/// Leaves out each program that is a proper part of another.
pub(super) fn without_parts(projects: Vec<Project>) -> Vec<Project> {
    let contains = |whole: &Project, part: &Project| part.files().all(|file| whole.depends_on(part.identity(file)));
    let is_part = |part: &Project| projects.iter().any(|whole| contains(whole, part) && !contains(part, whole));
    let are_parts = projects.iter().map(is_part).collect_vec();
    projects.into_iter().zip(are_parts).filter(|(_, is_part)| !is_part).map(|(project, _)| project).collect()
}

/// The lines that may belong to a directive or be a `with`. To parse a large file that is no program would take seconds.
fn directives_of(text: &str) -> String {
    let starts_directive = |line: &str| {
        let mut necks = line.match_indices(":-").chain(line.match_indices("?-"));
        necks.any(|(at, _)| {
            line[..at].trim_end().chars().last().is_none_or(|last| matches!(last, '.' | '/' | '\u{feff}'))
        })
    };
    let mut directives = String::new();
    let mut is_in_directive = false;
    for line in text.split(['\r', '\n']) {
        if is_in_directive || starts_directive(line) {
            directives.extend([line, "\n"]);
            is_in_directive = line.contains('%') || !line.trim_end().ends_with('.');
        } else if after_mark(line).is_some_and(|annotation| annotation.starts_with("with")) {
            directives.extend([line, "\n"]);
        }
    }
    directives
}

/// What follows the mark, if the line starts as an annotation does in some language.
fn after_mark(line: &str) -> Option<&str> {
    let line = line.trim_start_matches('\u{feff}').trim_start();
    Some(line.strip_prefix(['%', ';'])?.strip_prefix('!')?.trim_start())
}

/// Empty if it cannot be read.
fn text_of(files: &Files, name: &Path) -> String {
    let open = files.open.get(&files.identity(name));
    open.map(|text| text.rope.to_string()).or_else(|| files::read(name).ok()).unwrap_or_default()
}

fn has_extension(path: &Path, mut extensions: impl Iterator<Item = &'static str>) -> bool {
    path.extension().is_some_and(|extension| extensions.any(|known| extension == known))
}

/// As editors and version control leave them: `a.act~`, `#a.act#`, `a.act.1`, `a.bak`.
fn is_backup(path: &Path) -> bool {
    let is_copy = has_extension(&path.with_extension(""), Language::source_extensions()) && !is_named_as_source(path);
    is_copy || path.to_string_lossy().ends_with(['~', '#']) || has_extension(path, BACKUP_EXTENSIONS.iter().copied())
}

fn after_open_documents(files: &Files, on_disk: impl Iterator<Item = PathBuf>) -> impl Iterator<Item = PathBuf> {
    let is_small = |path: &PathBuf| path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_FILE);
    let on_disk = on_disk.filter(is_small).map(|path| paths::directory_entry(&path)).sorted();
    files.open.values().map(|text| text.name.clone()).sorted().chain(on_disk).unique()
}

fn in_workspace(files: &Files) -> impl Iterator<Item = PathBuf> {
    files.folders.iter().flat_map(|folder| walk(&folder.identity, DEEPEST_FOLDER))
}

/// Follows links, and stops at one that leads back.
fn walk(folder: &Path, depth: usize) -> impl Iterator<Item = PathBuf> + use<> {
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || matches!(&*name, "node_modules" | "target"))
    };
    let entries = WalkDir::new(folder).follow_links(true).max_depth(depth).into_iter().filter_entry(is_searched);
    entries.take(MOST_ENTRIES).flatten().map(DirEntry::into_path)
}
