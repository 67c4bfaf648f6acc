//! Finds the programs to test among files and folders.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::FileId;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::syntax::annotations::{Claim, Keyword, StatedClaim};
use actlang_lang::{Options, Program};
use itertools::{Either, Itertools};
use walkdir::WalkDir;

use crate::cli::arguments::Test;
use crate::cli::{read, unreadable};
use crate::files::{self, Disk};
use crate::job::Sources;

type Mistake = Box<Diagnostic>;

/// A program, and the expectations to decide of it.
pub struct Suite {
    /// The path of the file that was named or found.
    pub name: String,
    /// Whether the expectations are those of `--expectations`.
    is_marked: bool,
    /// If so, the other files that the domain reads.
    pub parts: Vec<String>,
    pub program: Program,
    pub sources: Sources,
    pub claims: Vec<StatedClaim>,
}

struct Candidate {
    path: PathBuf,
    /// If not, it was found in a folder, and so need not be a domain at all.
    is_named: bool,
}

/// In the order of the paths, and within a folder in that of the names. Each is loaded only when its turn comes.
pub fn find(arguments: &Test) -> impl Iterator<Item = Result<Suite, Mistake>> {
    let input = &arguments.input;
    let options = Options { language: input.language, constants: input.constants.clone(), goal: None };
    let (candidates, mistakes) = candidates(&input.files);
    let suites = match &arguments.expectations {
        Some(path) => Either::Left(marked(candidates, path, options)),
        None => Either::Right(candidates.into_iter().filter_map(move |file| file.own_suite(&options).transpose())),
    };
    mistakes.into_iter().map(Err).chain(suites)
}

pub fn nothing_found(arguments: &Test) -> Diagnostic {
    let paths = arguments.input.files.iter().map(|path| format!("`{}`", path.display())).join(", ");
    match arguments.expectations {
        Some(_) => Diagnostic::unlocated(Code::InvalidOption, format!("there is no domain to test in {paths}")),
        None => Diagnostic::unlocated(Code::InvalidOption, format!("there is no expectation in {paths}"))
            .help("write one on a line of its own, such as `%! expect plan` or `%! never FORMULA`; PDDL has `;!`"),
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Each file once. Hidden files and folders are passed over unless they are named.
fn candidates(paths: &[PathBuf]) -> (Vec<Candidate>, Vec<Mistake>) {
    let mut files = Vec::new();
    let mut mistakes = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(Candidate { path: path.clone(), is_named: true });
            continue;
        }
        let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        for entry in
            walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
        {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                    files.push(Candidate { path: path.to_owned(), is_named: false });
                }
                // A link that leads nowhere or round in a circle hides no file.
                Err(ref error)
                    if let Some(cause) = error.io_error()
                        && cause.kind() == io::ErrorKind::PermissionDenied =>
                {
                    mistakes.push(unreadable(error.path().unwrap_or(path), cause));
                }
                _ => {}
            }
        }
    }
    (files.into_iter().unique_by(|file| identity(&file.path)).collect(), mistakes)
}

/// Each of the `domains` with the file of expectations at `path`.
fn marked(domains: Vec<Candidate>, path: &Path, options: Options) -> impl Iterator<Item = Result<Suite, Mistake>> {
    let mut disk = Disk::default();
    let expectations = match disk.open(path, |path| Ok(read(path)?.text)) {
        Ok(file) => file,
        Err(error) => return Either::Left(std::iter::once(Err(unreadable(path, &error)))),
    };
    let shared = Program::load(std::slice::from_ref(&expectations), &options, &mut disk);
    let plans = shared.annotations().flat_map(|(_, file, annotation)| {
        let source = &shared.file(file).source;
        annotation.paths().iter().map(|(_, written)| source.path.with_file_name(written))
    });
    let teachers: HashSet<_> = plans.chain([path.to_owned()]).map(|path| identity(&path)).collect();
    let is_domain = |file: &Candidate| {
        let is_plan = file.path.extension().is_some_and(|extension| extension == "plan");
        !teachers.contains(&identity(&file.path)) && (file.is_named || !is_plan)
    };
    let domains = without_parts(domains.into_iter().filter(is_domain).collect(), &options);
    Either::Right(domains.into_iter().filter_map(move |file| file.marked_suite(&expectations, &options).transpose()))
}

/// Leaves out each file that was found in a folder and that another reads, unless it reads that one too.
fn without_parts(files: Vec<Candidate>, options: &Options) -> Vec<Candidate> {
    let files_read_by = |file: &Candidate| -> Option<HashSet<_>> {
        let mut disk = Disk::default();
        let root = disk.open(&file.path, files::read).ok()?;
        let program = Program::load(std::slice::from_ref(&root), options, &mut disk);
        // One that only names another adds nothing to it.
        let named = root.annotations().iter().filter(|annotation| annotation.keyword == Keyword::With);
        if root.statements.is_empty() && named.flat_map(|annotation| annotation.paths()).count() == 1 {
            return None;
        }
        Some(program.files.iter().map(|file| identity(&file.source.path)).collect())
    };
    let programs =
        files.iter().map(|file| (identity(&file.path), files_read_by(file).unwrap_or_default())).collect_vec();
    let is_part = |(path, own): &(PathBuf, HashSet<_>)| {
        programs.iter().any(|(other, read)| read.contains(path) && !own.contains(other))
    };
    let kept = files.into_iter().zip(&programs).filter(|(file, program)| file.is_named || !is_part(program));
    kept.map(|(file, _)| file).collect()
}

impl Candidate {
    /// Gives nothing for a file in a folder that is no text.
    fn open(&self, disk: &mut Disk) -> Result<Option<Arc<ParsedFile>>, Mistake> {
        match disk.open(&self.path, |path| Ok(read(path)?.text)) {
            Ok(file) => Ok(Some(file)),
            Err(error) if !self.is_named && error.kind() == io::ErrorKind::Other => Ok(None),
            Err(error) => Err(unreadable(&self.path, &error)),
        }
    }

    /// Gives nothing if it has no expectations.
    fn own_suite(&self, options: &Options) -> Result<Option<Suite>, Mistake> {
        // A folder may hold large files of any kind, which are not worth parsing.
        if !self.is_named && files::read(&self.path).is_ok_and(|text| !(text.contains("%!") || text.contains(";!"))) {
            return Ok(None);
        }
        let mut disk = Disk::default();
        let Some(file) = self.open(&mut disk)? else { return Ok(None) };
        Ok(Some(self.suite(&[file], options, &mut disk)).filter(|suite| !suite.claims.is_empty()))
    }

    fn marked_suite(&self, expectations: &Arc<ParsedFile>, options: &Options) -> Result<Option<Suite>, Mistake> {
        let mut disk = Disk::default();
        let Some(file) = self.open(&mut disk)? else { return Ok(None) };
        // A problem finds its domain only while it is read alone.
        let alone = Program::load(std::slice::from_ref(&file), options, &mut disk);
        let partners = alone.files[1..].iter().filter(|other| file.is_half_of_pair() && other.is_half_of_pair());
        let partners = partners.filter_map(|other| disk.open(&other.source.path, files::read).ok());
        let roots = partners.chain([file.clone(), expectations.clone()]).collect_vec();
        let parts = alone.files[1..].iter().map(|part| &part.source.path).filter(|path| path.exists());
        let parts = parts.map(|path| path.display().to_string()).collect();
        let suite = Suite { is_marked: true, parts, ..self.suite(&roots, options, &mut disk) };
        if suite.claims.is_empty() {
            let (path, language) = (expectations.source.path.display(), suite.program.language.title());
            let message = format!("`{path}` has no expectation for `{}`, which is read as {language}", suite.name);
            return Err(Box::new(Diagnostic::unlocated(Code::InvalidOption, message)));
        }
        Ok(Some(suite))
    }

    /// With the expectations of the last of the `roots`.
    fn suite(&self, roots: &[Arc<ParsedFile>], options: &Options, disk: &mut Disk) -> Suite {
        let (program, sources) = Sources::record(roots, options.clone(), disk);
        let is_last = |file: &Arc<ParsedFile>| roots.last().is_some_and(|last| last.source.path == file.source.path);
        let claims = program.files.iter().position(is_last).map(|file| program.claims(FileId(file as u32)));
        let name = self.path.display().to_string();
        Suite { name, is_marked: false, parts: Vec::new(), claims: claims.unwrap_or_default(), program, sources }
    }
}

impl Suite {
    /// Under `--expectations`, the file that is tested.
    pub fn domain(&self) -> Option<&str> {
        self.is_marked.then_some(&self.name)
    }

    /// Of all its files, and of the plans that it validates.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let plans = self.claims.iter().filter_map(|stated| match &stated.claim {
            Ok(Claim::Valid((_, written)) | Claim::Invalid((_, written))) => {
                Some(self.program.file(stated.span.file).source.path.with_file_name(written))
            }
            _ => None,
        });
        self.program.files.iter().map(|file| file.source.path.clone()).chain(plans)
    }

    /// The path of the file of a `test`, and its line from 1.
    pub fn place_of(&self, test: &crate::report::Test) -> (String, usize) {
        let source = &self.program.file(test.span.file).source;
        (source.path.display().to_string(), source.line_of(test.span.range.start) + 1)
    }
}
