//! Finds the file that an include or a `with` names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::{Loader, Reader};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{Span, TextRange};
use crate::base::wording::nearest;
use crate::prolog::quoted;
use crate::syntax::ParsedFile;
use crate::syntax::annotations::{Annotation, Keyword};

const MOST_FILES: usize = 1_000;

/// How a file is named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Include,
    With,
}

impl Reader {
    /// Reads the file that is called `written` at `span`.
    pub(super) fn include(&mut self, naming: Naming, span: Span, written: &str, loader: &mut dyn Loader) {
        let includer = self.program.file(span.file).source.path.clone();
        let found = find(&includer, written, loader, &mut self.program.included_paths);
        let file = found.as_ref().and_then(|file| file.as_deref().ok());
        if naming == Naming::Include && self.frontend.is_built_in(written, file) {
            return;
        }
        let failure = |message| Diagnostic::new(Code::MissingInclude, span, message);
        let diagnostic = match found {
            Some(Ok(_)) if self.program.files.len() >= MOST_FILES => {
                failure(format!("a program may have {MOST_FILES} files, and this is one more"))
            }
            Some(Ok(file)) => {
                let id = self.read(&file, loader);
                return self.program.includes.push((span, id));
            }
            Some(Err(reason)) => failure(format!("cannot read `{written}`: {reason}")),
            None => {
                let missing = failure(format!("there is no file `{}`", folder_of(&includer).join(written).display()));
                let spelling = |meant: &str| match naming {
                    _ if self.program.text(span).starts_with(['\'', '"']) => Some(format!("'{meant}'")),
                    Naming::Include => Some(quoted(meant).into()),
                    Naming::With => with_spelling(meant),
                };
                match path_meant(&includer, written, loader).and_then(|meant| Some((spelling(&meant)?, meant))) {
                    Some((spelling, meant)) => missing.suggesting(&meant, &spelling, [span.range]),
                    // It may be prose, as in `%! with care`, and the file is then as good as it ever was.
                    None if naming == Naming::With && !written.contains(['.', '/']) => {
                        Diagnostic::new(Code::InvalidAnnotation, span, missing.message)
                            .help("if this comment is prose, take the `!` away")
                    }
                    None => missing,
                }
            }
        };
        self.report(diagnostic);
    }
}

/// The files that the `with` annotations of `file` name.
pub(super) fn named_files(file: &ParsedFile) -> impl Iterator<Item = &(TextRange, String)> {
    file.annotations().iter().filter(|annotation| annotation.keyword == Keyword::With).flat_map(Annotation::paths)
}

/// `roots` and all that they name with `with`, at any depth. Unlike includes, these are known before the language is.
pub(super) fn with_named_files(roots: &[Arc<ParsedFile>], loader: &mut dyn Loader) -> Vec<Arc<ParsedFile>> {
    let mut files = roots.to_vec();
    let mut done = 0;
    while let Some(file) = files.get(done).filter(|_| files.len() < MOST_FILES).cloned() {
        for (_, written) in named_files(&file) {
            let found = find(&file.source.path, written, loader, &mut Vec::new()).and_then(Result::ok);
            files.extend(found.filter(|found| !files.iter().any(|known| Arc::ptr_eq(known, found))));
        }
        done += 1;
    }
    files
}

/// As [`Loader::load`], for the name `written` in the file `includer`. Adds each path that it tries to `tried`.
fn find(
    includer: &Path,
    written: &str,
    loader: &mut dyn Loader,
    tried: &mut Vec<PathBuf>,
) -> Option<Result<Arc<ParsedFile>, String>> {
    let mut load_beside = |file: &Path, loader: &mut dyn Loader| {
        endings().find_map(|ending| {
            let path = folder_of(file).join(format!("{written}{ending}"));
            tried.push(path.clone());
            loader.load(&path)
        })
    };
    load_beside(includer, loader).or_else(|| load_beside(&loader.link_target(includer)?, loader))
}

/// A path as a `with` has it. Nothing for one that cannot be written there.
pub fn with_spelling(path: &str) -> Option<String> {
    let is_plain = |character: char| character.is_alphanumeric() || "_-+./".contains(character);
    if path.chars().all(is_plain) && !path.ends_with('.') {
        return Some(path.to_owned());
    }
    let quote = ['\'', '"'].into_iter().find(|&quote| !path.contains([quote, '\r', '\n']))?;
    Some(format!("{quote}{path}{quote}"))
}

/// What is tried in turn after an included name.
fn endings() -> impl Iterator<Item = String> {
    std::iter::once(String::new()).chain(Language::implied_extensions().map(|extension| format!(".{extension}")))
}

pub(super) fn folder_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}

/// `written` with each part that is not there changed to the nearest that is.
fn path_meant(includer: &Path, written: &str, loader: &mut dyn Loader) -> Option<String> {
    let here = folder_of(includer);
    let mut meant = String::new();
    for part in written.split_inclusive(['/', '\\']) {
        let folder = here.join(&meant);
        let name = part.trim_end_matches(['/', '\\']);
        if matches!(name, "" | "." | "..") {
            meant += &format!("{name}/");
            continue;
        }
        let mut entries = loader.entries(&folder);
        // The languages differ in how these are escaped.
        entries.retain(|entry| !entry.contains(['\'', '"', '\\']) && folder.join(entry) != includer);
        meant += &if name == part { nearest_file(name, &entries)? } else { nearest_folder(name, &entries)? };
    }
    (meant != written && !meant.ends_with('/')).then_some(meant)
}

fn nearest_folder(name: &str, entries: &[String]) -> Option<String> {
    let folders = || entries.iter().filter_map(|entry| entry.strip_suffix('/'));
    let found = folders().find(|&folder| folder == name).or_else(|| nearest(name, folders(), |folder| folder));
    Some(format!("{}/", found?))
}

/// Names are compared without their extensions, which would make any two short ones alike.
fn nearest_file(name: &str, entries: &[String]) -> Option<String> {
    fn stem(name: &str) -> &str {
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }
    let extension = |name: &str| name[stem(name).len()..].to_owned();
    let is_tried = |entry: &str| endings().contains(&extension(entry));
    let is_source = |entry: &&String| {
        !entry.ends_with('/') && (is_tried(entry) || extension(entry) == extension(name) || stem(entry) == name)
    };
    let mut files: Vec<_> = entries.iter().filter(is_source).collect();
    files.sort_by_key(|file| (*file != name, extension(file) != extension(name), !is_tried(file)));
    let file = nearest(stem(name), files, |file| stem(file))?;
    Some(if extension(name).is_empty() && is_tried(file) { stem(file) } else { file }.to_owned())
}
