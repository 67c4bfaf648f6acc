//! A document and all around it, between two changes. All here is immutable or computed once, so
//! features read it on any thread while edits go on.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use actlang_lang::Budget;
use actlang_lang::ide::Symbols;
use actlang_lang::source::FileId;
use tokio::sync::watch;

use super::overlay::Files;
use super::text::Text;
use super::{Analysed, Project, includers, partners};

/// The file to read in a document's place if that makes no sense alone. Looking for one is slow, so revisions share it.
pub type Includer = Arc<OnceLock<Option<PathBuf>>>;

pub struct Revision {
    pub text: Arc<Text>,
    /// Only those that the program depends on are kept up to date.
    files: Files,
    pub includer: Includer,
    /// Cancelled when the revision is outdated.
    pub budget: Budget,
    /// Set when grounding ends: to nothing if it was cancelled.
    pub analysed: watch::Sender<Option<Option<Arc<Analysed>>>>,
    project: OnceLock<Arc<Project>>,
    symbols: OnceLock<Symbols>,
}

impl Revision {
    pub fn new(text: Arc<Text>, files: &Files, includer: Includer, steps: u64) -> Self {
        Self {
            files: files.with(&text),
            text,
            includer,
            budget: Budget::of_steps(steps),
            analysed: watch::Sender::new(None),
            project: OnceLock::new(),
            symbols: OnceLock::new(),
        }
    }

    pub fn loaded_project(&self) -> Option<&Arc<Project>> {
        self.project.get()
    }

    pub fn project(&self) -> &Arc<Project> {
        self.project.get_or_init(|| {
            let Text { name, identity, .. } = &*self.text;
            let alone = Project::load(&self.files, name, identity).expect("an open document is among the files");
            if self.lacks_includer() || !alone.program.is_fragment() {
                return Arc::new(alone);
            }
            let includer = self.includer.get_or_init(|| self.find_includer(&self.files));
            Arc::new(includer.as_ref().and_then(|root| Project::load(&self.files, root, identity)).unwrap_or(alone))
        })
    }

    /// Whether it needs one, and none was found.
    pub fn lacks_includer(&self) -> bool {
        self.includer.get() == Some(&None)
    }

    pub fn find_includer(&self, files: &Files) -> Option<PathBuf> {
        if self.text.parsed().is_half_of_pair() {
            return partners::open_dependant(files, &Project::load(files, &self.text.name, &self.text.identity)?);
        }
        let includer = includers::of(files, &self.text.name).into_iter().find(|project| project.file != FileId(0))?;
        Some(includer.root().to_owned())
    }

    /// Whether the closed files of its program are still as they were read.
    pub fn is_current(&self) -> bool {
        self.project().is_current(&self.files)
    }

    /// For as long as it is not analysed. `earlier` tells what is declared only by evaluation.
    pub fn symbols(&self, earlier: Option<&Analysed>) -> &Symbols {
        self.symbols.get_or_init(|| self.project().program.symbols(earlier.map(|earlier| &*earlier.analysis.meaning)))
    }

    /// Waits for grounding, and gives nothing if an edit cuts it short.
    pub async fn analysis(&self) -> Option<Arc<Analysed>> {
        self.analysed.subscribe().wait_for(Option::is_some).await.ok()?.clone().flatten()
    }

    pub fn finished_analysis(&self) -> Option<Arc<Analysed>> {
        self.analysed.borrow().clone().flatten()
    }

    pub fn outdate(&self) {
        self.budget.cancel();
        self.analysed.send_modify(|analysed| _ = analysed.get_or_insert(None));
    }
}
