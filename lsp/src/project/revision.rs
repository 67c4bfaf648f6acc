//! A document and all around it, between two changes. All here is immutable or computed once, so
//! features read it on any thread while edits go on.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use actlang_lang::Budget;
use actlang_lang::ide::Symbols;
use actlang_lang::source::FileId;
use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::overlay::Files;
use super::problems::{self, Choice};
use super::text::Text;
use super::{Analysed, Project};

pub struct Revision {
    pub text: Arc<Text>,
    /// Only those that the program depends on are kept up to date.
    files: Files,
    pub choice: Arc<Choice>,
    /// Cancelled when the revision is outdated.
    pub budget: Budget,
    /// Set when grounding ends: to nothing if it was cancelled.
    pub analysed: watch::Sender<Option<Option<Arc<Analysed>>>>,
    project: OnceLock<Arc<Project>>,
    symbols: OnceLock<Symbols>,
}

impl Revision {
    pub fn new(text: Arc<Text>, files: &Files, choice: Arc<Choice>, steps: u64) -> Self {
        Self {
            files: files.with(&text),
            text,
            choice,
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
            let as_whole = || Project::load_as_whole(&self.files, name).expect("an open document is among the files");
            if self.lacks_includer() {
                return Arc::new(as_whole());
            }
            let alone = Project::load(&self.files, name, identity).expect("an open document is among the files");
            if alone.parsed().is_plan() || !alone.program.is_fragment() {
                return Arc::new(alone);
            }
            let root = self.choice.root.get_or_init(|| problems::current(&self.files, &alone));
            Arc::new(root.as_ref().and_then(|root| Project::load(&self.files, root, identity)).unwrap_or_else(as_whole))
        })
    }

    /// Whether it has needed one, and so depends on the files around it.
    pub fn has_sought_includer(&self) -> bool {
        self.choice.root.get().is_some()
    }

    /// Whether it needs one, and none was found.
    pub fn lacks_includer(&self) -> bool {
        self.choice.root.get() == Some(&None)
    }

    pub fn find_includer(&self, files: &Files) -> Option<PathBuf> {
        problems::current(files, &Project::load(files, &self.text.name, &self.text.identity)?)
    }

    /// Whether the document makes no sense alone.
    pub fn needs_problem(&self) -> bool {
        self.problem().is_some() || self.lacks_includer() && self.project().program.is_fragment()
    }

    /// The file as a part of which the document is read.
    pub fn problem(&self) -> Option<&Url> {
        let project = self.project();
        (project.file != FileId(0)).then(|| project.uri(FileId(0)))
    }

    pub fn has_other_problems(&self) -> bool {
        let project = self.project();
        let look = || match self.problem() {
            Some(_) => problems::all(&self.files, project).any(|root| root != project.root()),
            // Only the problems that find their domain by its name are passed over while they are closed.
            None => project.parsed().is_half_of_pair() && problems::all(&self.files, project).next().is_some(),
        };
        self.needs_problem() && *self.choice.has_others.get_or_init(look)
    }

    /// The name of its problem, where there are several.
    pub fn problem_name(&self) -> Option<String> {
        self.problem().filter(|_| self.has_other_problems())?;
        Some(problems::name(self.project().root(), &self.text.name))
    }

    /// Whether the closed files of its program are still as they were read.
    pub fn is_current(&self) -> bool {
        self.project().is_current(&self.files)
    }

    /// For as long as it is not analysed. `earlier` tells what is declared only by evaluation.
    pub fn symbols(&self, earlier: Option<&Analysed>) -> &Symbols {
        self.symbols.get_or_init(|| self.project().symbols(earlier.map(|earlier| &*earlier.analysis.meaning)))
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
