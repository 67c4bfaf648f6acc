//! The open documents, over the files on disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{DomainSearch, Loader, PartnerSearch};
use tower_lsp::lsp_types::Url;

use super::closed_files::ClosedFiles;
use super::partners::Searched;
use super::paths::{self, Folder};
use super::text::Text;
use crate::files;

#[derive(Clone, Default)]
pub struct Files {
    /// By identity. Of a file that is open under two names, the one that was edited last.
    pub open: HashMap<PathBuf, Arc<Text>>,
    /// Those of the workspace.
    pub folders: Arc<[Folder]>,
    /// For the identity of a domain, the root of the problem that the user wants it read with.
    pub chosen_problems: HashMap<PathBuf, PathBuf>,
    closed: Arc<ClosedFiles>,
}

impl Files {
    /// The same files, in which `text` stands for its file, even if that is open under another name too.
    pub fn with(&self, text: &Arc<Text>) -> Self {
        let mut files = self.clone();
        files.open.insert(text.identity.clone(), text.clone());
        files
    }

    /// An open document keeps the identity that it was opened with, whatever happens on disk.
    pub fn identity(&self, name: &Path) -> PathBuf {
        let open = self.open.values().find(|text| text.name == name);
        open.map_or_else(|| paths::identity(name), |text| text.identity.clone())
    }

    /// The URI by which the client knows the file, or would know it.
    pub fn uri(&self, identity: &Path) -> Option<Url> {
        if let Some(text) = self.open.get(identity) {
            return Some(text.uri.clone());
        }
        let in_workspace = self.folders.iter().find_map(|folder| folder.spell(identity));
        let near_document = || self.open.values().filter_map(|text| text.folder.as_ref()?.spell(identity)).min();
        Url::from_file_path(in_workspace.or_else(near_document).as_deref().unwrap_or(identity)).ok()
    }

    /// Nothing if it cannot be read.
    pub fn parsed(&self, name: &Path) -> Option<Arc<ParsedFile>> {
        self.read(name, &self.identity(name))?.ok()
    }

    fn read(&self, name: &Path, identity: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let Some(text) = self.open.get(identity) else { return self.closed.read(&paths::directory_entry(name)) };
        let parsed = text.parsed();
        if text.name == name {
            return Some(Ok(parsed.clone()));
        }
        Some(Ok(match paths::directory_entry(name) {
            name if name == text.name => parsed.clone(),
            name => Arc::new(ParsedFile::reparse(SourceFile::new(name, parsed.text().clone()), Some(parsed))),
        }))
    }
}

/// What one name led to when a program was loaded.
pub struct Reading {
    name: PathBuf,
    pub identity: PathBuf,
    /// Nothing if there was no such file, and the reason if it could not be read.
    text: Option<Result<Arc<str>, String>>,
}

impl Reading {
    /// Whether the name still leads to the same.
    pub fn is_current(&self, files: &Files) -> bool {
        files.identity(&self.name) == self.identity
            && (files.open.contains_key(&self.identity)
                || text_of(&files.read(&self.name, &self.identity)) == self.text)
    }
}

fn text_of(file: &Option<Result<Arc<ParsedFile>, String>>) -> Option<Result<Arc<str>, String>> {
    Some(file.as_ref()?.as_ref().map(|file| file.text().clone()).map_err(String::clone))
}

/// Loads the files of one program.
pub struct Reader<'a> {
    files: &'a Files,
    by_identity: HashMap<PathBuf, Arc<ParsedFile>>,
    pub readings: Vec<Reading>,
    pub searched: Option<Searched>,
    seeks_domains: bool,
}

impl<'a> Reader<'a> {
    pub fn new(files: &'a Files) -> Self {
        Self { files, by_identity: HashMap::new(), readings: Vec::new(), searched: None, seeks_domains: false }
    }

    pub fn seeking_domains(files: &'a Files) -> Self {
        Self { seeks_domains: true, ..Self::new(files) }
    }
}

impl Loader for Reader<'_> {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let identity = self.files.identity(path);
        let file = self.by_identity.get(&identity).cloned().map(Ok).or_else(|| self.files.read(path, &identity));
        if let Some(Ok(file)) = &file {
            self.by_identity.insert(identity.clone(), file.clone());
        }
        self.readings.push(Reading { name: path.to_owned(), identity, text: text_of(&file) });
        file
    }

    fn link_target(&mut self, path: &Path) -> Option<PathBuf> {
        files::link_target(path)
    }

    fn entries(&mut self, folder: &Path) -> Vec<String> {
        files::entries(folder)
    }

    fn partners(&mut self, search: &PartnerSearch) -> Vec<PathBuf> {
        self.searched.insert(Searched::new(self.files, search)).found.clone()
    }

    fn seeks_domains(&self) -> bool {
        self.seeks_domains
    }

    fn domains(&mut self, search: &DomainSearch) -> Vec<Vec<String>> {
        files::domains(search, &mut Self::new(self.files))
    }
}
