//! The open documents and all else that changes. It is locked only briefly, and never across an `await`.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;
use tokio::sync::watch;
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest};

use super::expectations::{self, Verdicts};
use super::outbox::Outbox;
use super::plan_files::PlanFileState;
use super::plans::PlanState;
use super::publishing::{self, Findings, Published};
use super::settings::Configuration;
use crate::project::Analysed;
use crate::project::overlay::Files;
use crate::project::paths::{self, Folder};
use crate::project::problems::Choice;
use crate::project::revision::Revision;
use crate::project::text::Text;
use crate::protocol::client::ClientFlags;

#[derive(Clone)]
pub struct State(Arc<Mutex<Workspace>>);

pub struct Workspace {
    pub outbox: Outbox,
    pub client: ClientFlags,
    pub configuration: Configuration,
    pub files: Files,
    pub documents: HashMap<Url, Document>,
    pub published: Published,
    pub test_runs: Vec<expectations::Run>,
    /// Holds the previews for clients that have no view of their own.
    pub previews: Option<tempfile::TempDir>,
}

pub struct Document {
    pub revision: watch::Sender<Arc<Revision>>,
    /// The last analysis that ended, perhaps of an earlier revision.
    pub latest: Option<Arc<Analysed>>,
    /// What the last check of its program found.
    pub findings: Option<Findings>,
    pub plan: PlanState,
    pub verdicts: Verdicts,
    pub plan_file: PlanFileState,
    /// The identities of the files, its own or not, that the user has changed since it was last checked to the end.
    pub edited_files: HashSet<PathBuf>,
}

impl State {
    pub fn new(outbox: Outbox) -> Self {
        Self(Arc::new(Mutex::new(Workspace {
            outbox,
            client: ClientFlags::default(),
            configuration: Configuration::default(),
            files: Files::default(),
            documents: HashMap::new(),
            published: Published::default(),
            test_runs: Vec::new(),
            previews: None,
        })))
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
        self.files.open.insert(text.identity.clone(), text.clone());
        self.changed(&text.identity, true);
        let (revision, revisions) = watch::channel(self.revision(text.clone(), Arc::default()));
        let document = Document {
            revision,
            latest: None,
            findings: None,
            plan: PlanState::default(),
            verdicts: Verdicts::default(),
            plan_file: PlanFileState::default(),
            edited_files: HashSet::new(),
        };
        self.documents.insert(text.uri.clone(), document);
        revisions
    }

    pub fn edit(&mut self, text: Text) {
        let text = Arc::new(text);
        self.files.open.insert(text.identity.clone(), text.clone());
        self.note_edit(&text.identity);
        self.changed(&text.identity, false);
    }

    fn note_edit(&mut self, identity: &Path) {
        self.documents.values_mut().for_each(|document| _ = document.edited_files.insert(identity.to_owned()));
    }

    pub fn close(&mut self, uri: &Url) {
        let Some(document) = self.documents.remove(uri) else { return };
        expectations::cancel(self, |running, _| running == uri);
        let revision = document.current();
        let identity = &revision.text.identity;
        revision.outdate();
        // One file may be open under two names.
        let mut texts = self.documents.values().map(|document| document.current().text.clone());
        match texts.find(|text| text.identity == *identity) {
            Some(twin) => self.files.open.insert(identity.clone(), twin),
            None => self.files.open.remove(identity),
        };
        self.changed(identity, true);
        publishing::withdraw(self, &revision.text, document.findings);
    }

    pub fn change_folders<'a>(&mut self, added: impl Iterator<Item = &'a Url>, removed: impl Iterator<Item = &'a Url>) {
        let removed = removed.map(paths::path_of).collect_vec();
        let kept = self.files.folders.iter().map(|folder| folder.spelling.clone());
        let folders = kept.filter(|folder| !removed.contains(folder)).chain(added.map(paths::path_of));
        self.files.folders = folders.unique().map(Folder::new).collect();
        self.renew(true, |_| true);
    }

    /// Renews the documents that depend on the file with this `identity`. If `may_include` it may have come to
    /// include other files, or ceased to, so each document that looked for an includer does so again.
    pub fn changed(&mut self, identity: &Path, may_include: bool) {
        let files = self.files.clone();
        let testing = self.documents.iter().filter(|(_, document)| document.verdicts.rest_on_plan(identity));
        let testing = testing.map(|(uri, _)| uri.clone()).collect_vec();
        self.renew(may_include, |revision| {
            let project = revision.loaded_project();
            let depends =
                project.is_none_or(|project| project.depends_on(identity) || project.may_pair_with(&files, identity));
            depends || testing.contains(&revision.text.uri) || (may_include && revision.has_sought_includer())
        });
    }

    /// A revision of the same text that reads the files around it afresh.
    pub fn reload(&mut self, old: &Revision) -> Arc<Revision> {
        self.renew(true, |revision| revision.text.uri == old.text.uri);
        let renewed = self.documents.get(&old.text.uri).map(Document::current);
        renewed.filter(|revision| Arc::ptr_eq(&revision.text, &old.text)).unwrap_or_else(|| {
            // The document has been edited or closed since, so nothing will ground this one.
            let revision = self.revision(old.text.clone(), Arc::default());
            revision.outdate();
            revision
        })
    }

    pub fn choose_problem(&mut self, domain: &Path, root: PathBuf) {
        self.files.chosen_problems.insert(domain.to_owned(), root);
        self.note_edit(domain);
        self.renew(true, |revision| revision.text.identity == domain);
    }

    pub fn renew(&mut self, forgets_includers: bool, is_affected: impl Fn(&Revision) -> bool) {
        let mut may_change_problem = false;
        for document in self.documents.values() {
            let old = document.current();
            if is_affected(&old) {
                old.outdate();
                may_change_problem |= forgets_includers && old.has_sought_includer();
                let edited = self.files.open.get(&old.text.identity).filter(|text| text.uri == old.text.uri);
                let choice = if forgets_includers { Arc::default() } else { old.choice.clone() };
                document.revision.send_replace(self.revision(edited.unwrap_or(&old.text).clone(), choice));
            }
        }
        if may_change_problem {
            self.refresh_lenses();
        }
    }

    pub fn refresh_hints(&self) {
        if self.client.refreshes_hints {
            self.outbox.ask::<InlayHintRefreshRequest>(());
        }
    }

    pub fn refresh_lenses(&self) {
        if self.client.refreshes_lenses {
            self.outbox.ask::<CodeLensRefresh>(());
        }
    }

    fn revision(&self, text: Arc<Text>, choice: Arc<Choice>) -> Arc<Revision> {
        Arc::new(Revision::new(text, &self.files, choice, self.configuration.settings.evaluation_limit))
    }
}
