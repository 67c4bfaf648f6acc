//! One file has many names: through links, through `..`, and as URIs that clients escape in their own ways.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::Url;

/// The same path for every way of naming a file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| directory_entry(path))
}

/// The path with its folder resolved, but not its last part. A link and its target stay apart, since the
/// language and the includes of a file depend on the name under which it is read.
pub fn directory_entry(path: &Path) -> PathBuf {
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or_else(|| path.to_owned())
}

/// The path as the client has it. A document that is no file has its URI as a path.
pub fn path_of(uri: &Url) -> PathBuf {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").unwrap_or_else(|| uri.as_str().into())
}

/// Whether a client takes the two for one document, as it does `C++/` and `C%2B%2B/`.
pub fn is_same_document(first: &Url, second: &Url) -> bool {
    first == second || path_of(first) == path_of(second)
}

/// A folder that the client knows, perhaps through a link.
#[derive(Clone, PartialEq, Eq)]
pub struct Folder {
    pub spelling: PathBuf,
    pub identity: PathBuf,
}

impl Folder {
    pub fn new(spelling: PathBuf) -> Self {
        Self { identity: identity(&spelling), spelling }
    }

    /// The client's name for a file in this folder. Under another name it would open the file a second time.
    pub fn spell(&self, file: &Path) -> Option<PathBuf> {
        Some(self.spelling.join(file.strip_prefix(&self.identity).ok()?))
    }
}
