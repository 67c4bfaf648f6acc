//! A diagnostic belongs to a file and to a program, and a file may be in the programs of several open
//! documents. A client keeps one list for a file, so it gets the union.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::{FileId, SourceFile, TextEdit, TextRange};
use itertools::Itertools;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{self as lsp, Location, PublishDiagnosticsParams, Url};

use super::workspace::{Document, Workspace};
use crate::features;
use crate::project::Project;
use crate::project::overlay::Files;
use crate::project::paths;
use crate::project::text::Text;
use crate::protocol::FilesParams;
use crate::protocol::client::ClientFlags;
use crate::protocol::convert;

/// What a check of one document's program found, in each of its files.
pub struct Findings {
    /// Of the document.
    version: i32,
    /// The start of the file that includes all others.
    root: Location,
    /// By identity.
    files: BTreeMap<PathBuf, FileFindings>,
}

struct FileFindings {
    uri: Url,
    text: Arc<str>,
    diagnostics: Vec<(TextRange, lsp::Diagnostic)>,
}

/// What the client shows for each file, by its identity and then by URI.
#[derive(Default)]
pub struct Published(HashMap<PathBuf, HashMap<Url, Vec<lsp::Diagnostic>>>);

impl Findings {
    pub fn new(text: &Text, project: &Project, diagnostics: &[Diagnostic], client: &ClientFlags) -> Self {
        let of_file = |file| {
            let findings = FileFindings {
                uri: project.uri(file).clone(),
                text: project.program.file(file).text().clone(),
                diagnostics: features::diagnostics::of_file(project, file, diagnostics, client),
            };
            (project.identity(file).to_owned(), findings)
        };
        let root = project.location(TextRange::default().in_file(FileId(0)));
        Self { version: text.version, root, files: project.files().map(of_file).collect() }
    }

    /// Whether both have the same files, and the same text in those that are not open.
    fn has_same_files(&self, other: &Self, files: &Files) -> bool {
        let is_same = |((identity, before), now): ((&PathBuf, &FileFindings), &FileFindings)| {
            files.open.contains_key(identity) || before.text == now.text
        };
        self.files.keys().eq(other.files.keys()) && self.files.iter().zip(other.files.values()).all(is_same)
    }
}

impl FileFindings {
    /// At their places in `source`. The program may not have been checked since that was edited.
    fn placed_in(&self, source: Option<&SourceFile>) -> Vec<lsp::Diagnostic> {
        let Some(source) = source.filter(|source| !self.diagnostics.is_empty() && source.text != self.text) else {
            return self.diagnostics.iter().map(|(_, diagnostic)| diagnostic.clone()).collect();
        };
        let edit = TextEdit::between(&self.text, &source.text);
        let carry = |(range, diagnostic): &(TextRange, lsp::Diagnostic)| {
            Some(lsp::Diagnostic { range: convert::range(source, edit.carry(*range)?), ..diagnostic.clone() })
        };
        self.diagnostics.iter().filter_map(carry).collect()
    }
}

/// Puts `findings` in place of the earlier ones of the document with this `text`.
pub fn replace(workspace: &mut Workspace, text: &Text, findings: Findings) {
    let Some(document) = workspace.documents.get_mut(&text.uri) else { return };
    let has_news = match &document.findings {
        Some(earlier) => !earlier.has_same_files(&findings, &workspace.files),
        None => findings.files.len() > 1,
    };
    if has_news {
        let files = findings.files.values().map(|file| file.uri.clone()).collect();
        workspace.outbox.notify::<FilesParams>(FilesParams { uri: text.uri.clone(), files });
    }
    let mut identities: BTreeSet<_> = findings.files.keys().cloned().collect();
    let earlier = document.findings.replace(findings);
    identities.extend(earlier.into_iter().flat_map(|earlier| earlier.files.into_keys()));
    identities.iter().for_each(|identity| publish(workspace, identity, Some(&text.uri)));
}

/// For a document that has been closed.
pub fn withdraw(workspace: &mut Workspace, text: &Text, findings: Option<Findings>) {
    let mut identities = BTreeSet::from([text.identity.clone()]);
    identities.extend(findings.into_iter().flat_map(|findings| findings.files.into_keys()));
    identities.iter().for_each(|identity| publish(workspace, identity, None));
}

/// Sends what has changed for one file. The document that has just been `checked` is told in any case.
fn publish(workspace: &mut Workspace, identity: &Path, checked: Option<&Url>) {
    let mut before = workspace.published.0.remove(identity).unwrap_or_default();
    let mut now = HashMap::new();
    let mut updates = Vec::new();
    let is_this_file = |document: &&Document| document.current().text.identity == identity;
    for document in workspace.documents.values().filter(is_this_file) {
        let text = document.current().text.clone();
        let shown = before.remove(&text.uri);
        // One that is still being checked will get the whole union in a moment.
        if document.findings.as_ref().is_none_or(|findings| findings.version != text.version) {
            now.insert(text.uri.clone(), shown.unwrap_or_default());
            continue;
        }
        let diagnostics = union(workspace, identity, Some(&text.parsed().source));
        if checked == Some(&text.uri) || shown.as_ref() != Some(&diagnostics) {
            updates.push(PublishDiagnosticsParams::new(text.uri.clone(), diagnostics.clone(), Some(text.version)));
        }
        now.insert(text.uri.clone(), diagnostics);
    }
    if now.is_empty()
        && let Some(uri) = workspace.files.uri(identity)
        && let diagnostics = union(workspace, identity, None)
        && !diagnostics.is_empty()
    {
        if before.remove(&uri).as_ref() != Some(&diagnostics) {
            updates.push(PublishDiagnosticsParams::new(uri.clone(), diagnostics.clone(), None));
        }
        now.insert(uri, diagnostics);
    }
    // To empty another spelling of a URI that is in use would wipe the list of that one.
    let abandoned = before.into_keys().filter(|old| !now.keys().any(|uri| paths::is_same_document(old, uri)));
    let emptied = abandoned.map(|uri| PublishDiagnosticsParams::new(uri, Vec::new(), None));
    emptied.chain(updates).for_each(|update| workspace.outbox.notify::<PublishDiagnostics>(update));
    if !now.is_empty() {
        workspace.published.0.insert(identity.to_owned(), now);
    }
}

/// Each diagnostic once. One that only some programs have says which, as does one from programs that are all closed.
fn union(workspace: &Workspace, identity: &Path, source: Option<&SourceFile>) -> Vec<lsp::Diagnostic> {
    let documents = workspace.documents.iter().sorted_by_key(|(uri, _)| *uri);
    let mut programs = documents
        .filter_map(|(_, document)| document.findings.as_ref())
        .filter_map(|findings| Some((&findings.root, findings.files.get(identity)?.placed_in(source))))
        .collect_vec();
    let this_file = workspace.files.uri(identity);
    let is_in_view =
        |root: &Location| workspace.documents.contains_key(&root.uri) || this_file.as_ref() == Some(&root.uri);
    if matches!(&programs[..], [(root, _)] if is_in_view(root)) {
        return programs.remove(0).1;
    }
    let all_roots = programs.iter().map(|(root, _)| &root.uri).unique().count();
    let mut merged = BTreeMap::new();
    for (root, diagnostics) in programs {
        for diagnostic in diagnostics {
            let key = (diagnostic.range.start, diagnostic.range.end, diagnostic.message.clone());
            let (_, roots) = merged.entry(key).or_insert((diagnostic, Vec::new()));
            if !roots.contains(&root) {
                roots.push(root);
            }
        }
    }
    let attributed = merged.into_values().map(|(diagnostic, roots)| {
        match roots.len() < all_roots || !roots.iter().any(|root| is_in_view(root)) {
            true => features::diagnostics::in_programs(diagnostic, &roots, &workspace.client),
            false => diagnostic,
        }
    });
    attributed.collect()
}
