//! A program's text, so that a worker reads what its parent read: unsaved buffers too.

use std::path::Path;
use std::sync::Arc;

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Loader, Options, Program};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sources {
    /// Paths and texts.
    files: Vec<(String, Arc<str>)>,
    roots: Vec<usize>,
    /// What each included path led to.
    includes: Vec<(String, Result<usize, String>)>,
    options: Options,
}

struct Recorder<'a> {
    loader: &'a mut dyn Loader,
    files: Vec<Arc<ParsedFile>>,
    includes: Vec<(String, Result<usize, String>)>,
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
        self.includes.push((path.to_string_lossy().into(), recorded));
        Some(result)
    }
}

struct Replayer<'a> {
    sources: &'a Sources,
    files: &'a [Arc<ParsedFile>],
}

impl Loader for Replayer<'_> {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let (_, result) = self.sources.includes.iter().find(|(included, _)| Path::new(included) == path)?;
        Some(result.clone().map(|number| self.files[number].clone()))
    }
}

impl Sources {
    /// Loads a program and notes all that it was made from.
    pub fn record(roots: &[Arc<ParsedFile>], options: Options, loader: &mut dyn Loader) -> (Program, Self) {
        let mut recorder = Recorder { loader, files: Vec::new(), includes: Vec::new() };
        let program = Program::load(roots, &options, &mut recorder);
        let roots = roots.iter().map(|root| recorder.number(root)).collect();
        let files = recorder
            .files
            .iter()
            .map(|file| (file.source.path.to_string_lossy().into(), file.text().clone()))
            .collect();
        (program, Self { files, roots, includes: recorder.includes, options })
    }

    /// The same program again, with the same numbers for its files.
    pub fn program(&self) -> Program {
        let parse = |(path, text): &(String, Arc<str>)| Arc::new(ParsedFile::new(SourceFile::new(path, text.clone())));
        let files: Vec<_> = self.files.iter().map(parse).collect();
        let roots: Vec<_> = self.roots.iter().map(|&root| files[root].clone()).collect();
        Program::load(&roots, &self.options, &mut Replayer { sources: self, files: &files })
    }
}
