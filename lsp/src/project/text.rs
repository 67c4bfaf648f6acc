//! One version of an open document.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use ropey::Rope;
use tower_lsp::lsp_types::Url;

use super::paths::{self, Folder};

pub struct Text {
    pub uri: Url,
    /// The name under which it is read. See [`paths::directory_entry`].
    pub name: PathBuf,
    /// See [`paths::identity`].
    pub identity: PathBuf,
    pub folder: Option<Folder>,
    pub version: i32,
    pub rope: Rope,
    parsed: OnceLock<Arc<ParsedFile>>,
    /// The latest parses of any version, oldest first.
    recent: Arc<Mutex<Vec<Arc<ParsedFile>>>>,
}

impl Text {
    pub fn new(uri: Url, version: i32, text: &str) -> Self {
        let path = paths::path_of(&uri);
        Self {
            uri,
            name: paths::directory_entry(&path),
            identity: paths::identity(&path),
            folder: path.parent().filter(|folder| folder.is_absolute()).map(Path::to_owned).map(Folder::new),
            version,
            rope: Rope::from_str(text),
            parsed: OnceLock::new(),
            recent: Arc::default(),
        }
    }

    pub fn edited(&self, version: i32, rope: Rope) -> Self {
        Self {
            uri: self.uri.clone(),
            name: self.name.clone(),
            identity: self.identity.clone(),
            folder: self.folder.clone(),
            version,
            rope,
            parsed: OnceLock::new(),
            recent: self.recent.clone(),
        }
    }

    pub fn is_plan(&self) -> bool {
        ParsedFile::is_named_as_plan(&self.name)
    }

    pub fn parsed(&self) -> &Arc<ParsedFile> {
        // The last analysis or a request may still hold one, and the other is then free to be recycled.
        const KEPT: usize = 2;
        self.parsed.get_or_init(|| {
            let source = SourceFile::new(&self.name, self.rope.to_string());
            if self.is_plan() {
                return Arc::new(ParsedFile::of_plan(source));
            }
            let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
            let unused = recent.iter().rposition(|file| Arc::strong_count(file) == 1);
            let parsed = Arc::new(match unused.and_then(|index| Arc::into_inner(recent.remove(index))) {
                Some(unused) => unused.recycle(source),
                None => ParsedFile::reparse(source, recent.last().map(Arc::as_ref)),
            });
            if recent.len() == KEPT {
                recent.remove(0);
            }
            recent.push(parsed.clone());
            parsed
        })
    }
}
