//! The open documents and all else that changes. It is locked only briefly, and never across an `await`.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::capabilities::ClientFlags;
use super::outbox::Outbox;
use super::plans::PlanState;
use super::project::{Analysed, Files, Revision, Text};
use super::settings::Settings;

#[derive(Clone)]
pub struct State(Arc<Mutex<Workspace>>);

pub struct Workspace {
    pub outbox: Outbox,
    pub client: ClientFlags,
    pub settings: Settings,
    pub files: Files,
    pub documents: HashMap<Url, Document>,
    /// Holds the previews for clients that have no view of their own.
    pub previews: Option<tempfile::TempDir>,
}

pub struct Document {
    pub revision: watch::Sender<Arc<Revision>>,
    /// The last analysis that ended, perhaps of an earlier revision.
    pub latest: Option<Arc<Analysed>>,
    /// The closed files that have diagnostics because this document includes them.
    pub marked: Vec<Url>,
    pub plan: PlanState,
}

impl State {
    pub fn new(outbox: Outbox) -> Self {
        let (client, settings, files, documents) = Default::default();
        Self(Arc::new(Mutex::new(Workspace { outbox, client, settings, files, documents, previews: None })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Workspace> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Document {
    pub fn current(&self) -> Arc<Revision> {
        self.revision.borrow().clone()
    }
}

impl Workspace {
    /// Gives the document's revisions as they come, until it is closed.
    pub fn open(&mut self, text: Text) -> watch::Receiver<Arc<Revision>> {
        self.close(&text.uri);
        let text = Arc::new(text);
        self.files.open.insert(text.path.clone(), text.clone());
        self.changed(&text.path, true);
        let revision = Revision::new(text.clone(), self.files.clone(), Arc::default(), self.settings.evaluation_limit);
        let (revision, revisions) = watch::channel(Arc::new(revision));
        self.documents.insert(
            text.uri.clone(),
            Document { revision, latest: None, marked: Vec::new(), plan: PlanState::default() },
        );
        revisions
    }

    pub fn edit(&mut self, text: Text) {
        let text = Arc::new(text);
        self.files.open.insert(text.path.clone(), text.clone());
        self.changed(&text.path, false);
    }

    pub fn close(&mut self, uri: &Url) {
        let Some(document) = self.documents.remove(uri) else { return };
        let revision = document.current();
        revision.outdate();
        super::diagnostics::clear(self, document.marked.iter().chain([uri]));
        // One file may be open under two names.
        let twin = self
            .documents
            .values()
            .map(|other| other.current().text.clone())
            .find(|other| other.path == revision.text.path);
        match twin {
            Some(twin) => self.files.open.insert(twin.path.clone(), twin),
            None => self.files.open.remove(&revision.text.path),
        };
        self.changed(&revision.text.path, true);
    }

    /// Renews the documents that depend on `path`. If `may_include` it may have come to include
    /// other files, or ceased to, so each document that looked for an includer does so again.
    pub fn changed(&mut self, path: &Path, may_include: bool) {
        self.renew(may_include, |revision| {
            let depends =
                revision.loaded_project().is_none_or(|project| project.dependencies.iter().any(|own| own == path));
            depends || (may_include && revision.includer.get().is_some())
        });
    }

    pub fn renew(&mut self, forgets_includers: bool, is_affected: impl Fn(&Revision) -> bool) {
        for document in self.documents.values() {
            let old = document.current();
            if is_affected(&old) {
                old.outdate();
                let text =
                    self.files.open.get(&old.text.path).filter(|text| text.uri == old.text.uri).unwrap_or(&old.text);
                let mut files = self.files.clone();
                files.open.insert(text.path.clone(), text.clone());
                let includer = if forgets_includers { Arc::default() } else { old.includer.clone() };
                document.revision.send_replace(Arc::new(Revision::new(
                    text.clone(),
                    files,
                    includer,
                    self.settings.evaluation_limit,
                )));
            }
        }
    }
}
