//! The program that an open document belongs to, as of one moment. All here is immutable or
//! computed once, so features read it on any thread while edits go on.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};
use std::time::{Duration, SystemTime};

use actlang_lang::ide::Symbols;
use actlang_lang::source::{FileId, SourceFile, Span};
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Analysis, Budget, Loader, Options, Program};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp::lsp_types::{Location, Url};

use super::{convert, includers};
use crate::files;
use crate::job::Sources;

/// One version of an open document.
pub struct Text {
    pub uri: Url,
    pub path: PathBuf,
    pub version: i32,
    pub rope: Rope,
    parsed: OnceLock<Arc<ParsedFile>>,
    /// The latest parses of any version, oldest first.
    recent: Arc<Mutex<Vec<Arc<ParsedFile>>>>,
}

impl Text {
    pub fn new(uri: Url, version: i32, text: &str) -> Self {
        let (parsed, recent) = Default::default();
        Self { path: path_of(&uri), uri, version, rope: Rope::from_str(text), parsed, recent }
    }

    pub fn edited(&self, version: i32, rope: Rope) -> Self {
        let (uri, path, recent) = (self.uri.clone(), self.path.clone(), self.recent.clone());
        Self { uri, path, version, rope, parsed: OnceLock::new(), recent }
    }

    pub fn parsed(&self) -> &Arc<ParsedFile> {
        // The last analysis or a request may still hold one, and the other is then free to be recycled.
        const KEPT: usize = 2;
        self.parsed.get_or_init(|| {
            let source = SourceFile::new(&self.path, self.rope.to_string());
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

/// The same path for every way of naming a file.
pub fn identity(path: &Path) -> PathBuf {
    let of_missing = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(of_missing).unwrap_or_else(|| path.to_owned())
}

pub fn path_of(uri: &Url) -> PathBuf {
    uri.to_file_path()
        .ok()
        .filter(|_| uri.scheme() == "file")
        .map_or_else(|| uri.as_str().into(), |path| identity(&path))
}

/// A parse of a file on disk is reused while the file is unchanged and some project holds it.
type Parses = HashMap<PathBuf, (Option<(SystemTime, u64)>, Weak<ParsedFile>)>;

/// The open documents, over the files on disk.
#[derive(Clone, Default)]
pub struct Files {
    pub open: HashMap<PathBuf, Arc<Text>>,
    pub folders: Arc<[PathBuf]>,
    parses: Arc<Mutex<Parses>>,
}

impl Files {
    pub fn forget(&self, path: &Path) {
        self.parses.lock().unwrap_or_else(PoisonError::into_inner).remove(path);
    }

    fn uri(&self, path: &Path) -> Option<Url> {
        self.open.get(path).map(|text| text.uri.clone()).or_else(|| Url::from_file_path(path).ok())
    }
}

impl Loader for &Files {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let path = identity(path);
        if let Some(text) = self.open.get(&path) {
            return Some(Ok(text.parsed().clone()));
        }
        let stamp = path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
        let mut parses = self.parses.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(file) = parses.get(&path).filter(|(known, _)| *known == stamp).and_then(|(_, file)| file.upgrade())
        {
            return Some(Ok(file));
        }
        parses.retain(|_, (_, file)| file.strong_count() > 0);
        let file =
            files::loaded(files::read(&path))?.map(|text| Arc::new(ParsedFile::new(SourceFile::new(&path, text))));
        Some(file.inspect(|file| _ = parses.insert(path, (stamp, Arc::downgrade(file)))))
    }
}

pub struct Project {
    pub program: Program,
    pub sources: Sources,
    /// The document that the project was made for.
    pub file: FileId,
    /// Each path whose change may change the program.
    pub dependencies: Vec<PathBuf>,
    uris: Vec<Url>,
}

impl Project {
    /// Gives nothing unless `root` is or includes the file at `path`.
    pub fn load(mut files: &Files, root: &Path, path: &Path) -> Option<Self> {
        let (program, sources) = Sources::record(&[files.load(root)?.ok()?], Options::default(), &mut files);
        let paths = || program.files.iter().map(|file| &file.source.path);
        let file = FileId(paths().position(|own| own == path)? as u32);
        let uris = paths().map(|path| files.uri(path)).collect::<Option<_>>()?;
        let dependencies = paths().cloned().chain(program.included_paths.iter().map(|path| identity(path))).collect();
        Some(Self { program, sources, file, dependencies, uris })
    }

    pub fn parsed(&self) -> &ParsedFile {
        self.program.file(self.file)
    }

    pub fn source(&self) -> &SourceFile {
        &self.parsed().source
    }

    pub fn uri(&self, file: FileId) -> &Url {
        &self.uris[file.0 as usize]
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri(span.file).clone(), convert::range(&self.program.file(span.file).source, span.range))
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        self.program.files.iter().map(|file| file.text()).eq(other.program.files.iter().map(|file| file.text()))
    }
}

pub struct Analysed {
    pub project: Arc<Project>,
    pub analysis: Analysis,
    /// What the checks that need no grounding find.
    pub quick: Vec<actlang_lang::diagnostic::Diagnostic>,
    pub symbols: Symbols,
    pub took: Duration,
}

/// A document and all around it, between two changes.
pub struct Revision {
    pub text: Arc<Text>,
    pub files: Files,
    /// The file to read in its place if it makes no sense alone. Looking for one is slow, so revisions share it.
    pub includer: Arc<OnceLock<Option<PathBuf>>>,
    /// Cancelled when the revision is outdated.
    pub budget: Budget,
    /// Set when grounding ends: to nothing if it was cancelled.
    pub analysed: watch::Sender<Option<Option<Arc<Analysed>>>>,
    project: OnceLock<Arc<Project>>,
    symbols: OnceLock<Symbols>,
}

impl Revision {
    pub fn new(text: Arc<Text>, files: Files, includer: Arc<OnceLock<Option<PathBuf>>>, steps: u64) -> Self {
        let (project, symbols) = Default::default();
        Self {
            text,
            files,
            includer,
            budget: Budget::of_steps(steps),
            analysed: watch::Sender::new(None),
            project,
            symbols,
        }
    }

    pub fn loaded_project(&self) -> Option<&Arc<Project>> {
        self.project.get()
    }

    pub fn project(&self) -> &Arc<Project> {
        self.project.get_or_init(|| {
            let path = &self.text.path;
            let alone = Project::load(&self.files, path, path).expect("an open document is among the files");
            if self.includer.get() == Some(&None) || !alone.program.is_fragment() {
                return Arc::new(alone);
            }
            let includer = self.includer.get_or_init(|| includers::roots(&self.files, path).into_iter().next());
            Arc::new(includer.as_ref().and_then(|root| Project::load(&self.files, root, path)).unwrap_or(alone))
        })
    }

    /// The other programs that include the file at `path`.
    pub fn other_projects(&self, path: &Path) -> Vec<Arc<Project>> {
        let own_root = &self.project().program.files[0].source.path;
        let roots = includers::roots(&self.files, path).into_iter().filter(|root| root != own_root);
        roots.filter_map(|root| Project::load(&self.files, &root, path)).map(Arc::new).collect()
    }

    /// For as long as it is not analysed. `earlier` tells what is declared only by evaluation.
    pub fn symbols(&self, earlier: Option<&Analysed>) -> &Symbols {
        self.symbols.get_or_init(|| self.project().program.symbols(earlier.map(|earlier| &*earlier.analysis.meaning)))
    }

    /// Waits for grounding, and gives nothing if an edit cuts it short.
    pub async fn analysis(&self) -> Option<Arc<Analysed>> {
        self.analysed.subscribe().wait_for(Option::is_some).await.ok()?.clone().flatten()
    }

    pub fn outdate(&self) {
        self.budget.cancel();
        self.analysed.send_modify(|analysed| _ = analysed.get_or_insert(None));
    }
}
