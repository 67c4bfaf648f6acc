//! A program's text, so that a worker reads what its parent read: unsaved buffers too.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{DomainSearch, Loader, Options, PartnerSearch, Program};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sources {
    /// Paths and texts.
    files: Vec<(String, Arc<str>)>,
    roots: Vec<usize>,
    answers: Answers,
    options: Options,
}

/// What a loader said of each path that it was asked about.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Answers {
    /// The number of the file.
    includes: Vec<(String, Result<usize, String>)>,
    link_targets: Vec<(String, String)>,
    entries: Vec<(String, Vec<String>)>,
    partners: Vec<(String, Vec<String>)>,
    domains: Vec<Vec<String>>,
}

fn answer_for<'a, T>(answers: &'a [(String, T)], path: &Path) -> Option<&'a T> {
    let asked = path.to_string_lossy();
    answers.iter().find(|(known, _)| *known == asked).map(|(_, answer)| answer)
}

struct Recorder<'a> {
    loader: &'a mut dyn Loader,
    files: Vec<Arc<ParsedFile>>,
    answers: Answers,
}

impl Recorder<'_> {
    fn number(&mut self, file: &Arc<ParsedFile>) -> usize {
        self.files.iter().position(|known| Arc::ptr_eq(known, file)).unwrap_or_else(|| {
            self.files.push(file.clone());
            self.files.len() - 1
        })
    }
}

impl Loader for Recorder<'_> {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let result = self.loader.load(path)?;
        let recorded = result.clone().map(|file| self.number(&file));
        self.answers.includes.push((path.to_string_lossy().into(), recorded));
        Some(result)
    }

    fn link_target(&mut self, path: &Path) -> Option<PathBuf> {
        let target = self.loader.link_target(path)?;
        self.answers.link_targets.push((path.to_string_lossy().into(), target.to_string_lossy().into()));
        Some(target)
    }

    fn entries(&mut self, folder: &Path) -> Vec<String> {
        let entries = self.loader.entries(folder);
        self.answers.entries.push((folder.to_string_lossy().into(), entries.clone()));
        entries
    }

    fn partners(&mut self, search: &PartnerSearch) -> Vec<PathBuf> {
        let paths = self.loader.partners(search);
        let recorded = paths.iter().map(|path| path.to_string_lossy().into()).collect();
        self.answers.partners.push((search.seeker.to_string_lossy().into(), recorded));
        paths
    }

    fn seeks_domains(&self) -> bool {
        self.loader.seeks_domains()
    }

    fn domains(&mut self, search: &DomainSearch) -> Vec<Vec<String>> {
        self.answers.domains = self.loader.domains(search);
        self.answers.domains.clone()
    }
}

struct Replayer<'a> {
    answers: &'a Answers,
    files: &'a [Arc<ParsedFile>],
}

impl Loader for Replayer<'_> {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        Some(answer_for(&self.answers.includes, path)?.clone().map(|number| self.files[number].clone()))
    }

    fn link_target(&mut self, path: &Path) -> Option<PathBuf> {
        answer_for(&self.answers.link_targets, path).map(PathBuf::from)
    }

    fn entries(&mut self, folder: &Path) -> Vec<String> {
        answer_for(&self.answers.entries, folder).cloned().unwrap_or_default()
    }

    fn partners(&mut self, search: &PartnerSearch) -> Vec<PathBuf> {
        answer_for(&self.answers.partners, &search.seeker).into_iter().flatten().map(PathBuf::from).collect()
    }

    fn seeks_domains(&self) -> bool {
        !self.answers.domains.is_empty()
    }

    fn domains(&mut self, _: &DomainSearch) -> Vec<Vec<String>> {
        self.answers.domains.clone()
    }
}

impl Sources {
    /// Loads a program and notes all that it was made from.
    pub fn record(roots: &[Arc<ParsedFile>], options: Options, loader: &mut dyn Loader) -> (Program, Self) {
        let mut recorder = Recorder { loader, files: Vec::new(), answers: Answers::default() };
        let program = Program::load(roots, &options, &mut recorder);
        let roots = roots.iter().map(|root| recorder.number(root)).collect();
        let files = recorder
            .files
            .iter()
            .map(|file| (file.source.path.to_string_lossy().into(), file.text().clone()))
            .collect();
        (program, Self { files, roots, answers: recorder.answers, options })
    }

    /// Puts `text` in place of that of the file at `path`.
    pub fn replace_text(&mut self, path: &Path, text: Arc<str>) {
        let path = path.to_string_lossy();
        for (_, old) in self.files.iter_mut().filter(|(known, _)| *known == path) {
            *old = text.clone();
        }
    }

    /// The same program again, with the same numbers for its files.
    pub fn program(&self) -> Program {
        let parse = |(path, text): &(String, Arc<str>)| Arc::new(ParsedFile::new(SourceFile::new(path, text.clone())));
        let files: Vec<_> = self.files.iter().map(parse).collect();
        let roots: Vec<_> = self.roots.iter().map(|&root| files[root].clone()).collect();
        Program::load(&roots, &self.options, &mut Replayer { answers: &self.answers, files: &files })
    }
}
