//! Reads source files, in whatever encoding they were saved.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{DomainSearch, Language, Loader, PartnerSearch};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;

const LARGEST_FILE_MIB: u64 = 32;

/// Reads a regular file. A device or a pipe might never end.
pub fn read(path: &Path) -> io::Result<String> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is not a regular file"));
    }
    Ok(read_from(std::fs::File::open(path)?)?.text)
}

/// A text, and how its file held it.
pub struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    pub has_mark: bool,
}

impl Decoded {
    pub fn encode(&self) -> Vec<u8> {
        let text = format!("{}{}", if self.has_mark { "\u{feff}" } else { "" }, self.text);
        // encoding_rs does not write UTF-16.
        match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }
}

pub fn read_from(reader: impl Read) -> io::Result<Decoded> {
    let mut bytes = Vec::new();
    if reader.take((LARGEST_FILE_MIB << 20) + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE_MIB << 20 {
        return Err(io::Error::other(format!("it is larger than {LARGEST_FILE_MIB} MiB")));
    }
    let encoding = encoding_of(&bytes);
    match encoding.decode_with_bom_removal(&bytes) {
        (text, _) if text.contains('\0') => Err(io::Error::other("it is not a text file")),
        (_, true) => Err(io::Error::other(format!("it starts as {} but does not go on so", encoding.name()))),
        (text, false) => {
            Ok(Decoded { text: text.into_owned(), encoding, has_mark: Encoding::for_bom(&bytes).is_some() })
        }
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        // A source file starts with an ASCII character.
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// An error without the "(os error 2)".
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    }
}

/// What a [`Loader`] answers for the result of [`read`].
pub fn loaded<T>(result: io::Result<T>) -> Option<Result<T, String>> {
    use io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
    match result {
        Err(error) if matches!(error.kind(), NotFound | IsADirectory | NotADirectory) => None,
        result => Some(result.map_err(|error| reason(&error))),
    }
}

/// As [`Loader::link_target`].
pub fn link_target(path: &Path) -> Option<PathBuf> {
    path.is_symlink().then(|| path.canonicalize().ok())?
}

/// As [`Loader::entries`].
pub fn entries(folder: &Path) -> Vec<String> {
    const MOST_ENTRIES: usize = 2_000;
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let name_of = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
        Some(if entry.path().is_dir() { name + "/" } else { name })
    };
    folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES).filter_map(name_of).sorted().collect()
}

/// The files in `folder` that `search` should look into.
pub fn partner_names(search: &PartnerSearch, folder: &Path) -> impl Iterator<Item = PathBuf> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = listed.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| folder.join(entry.file_name())).filter(|path| search.may_be_at(path))
}

/// Reads as little of the file as it can, since a folder may hold many large problems.
pub fn is_partner(search: &PartnerSearch, path: &Path) -> bool {
    const START: u64 = 4096;
    let by_start = || search.fits(&read_from(std::fs::File::open(path).ok()?.take(START)).ok()?.text);
    path.is_file() && by_start().or_else(|| search.fits(&read(path).ok()?)) == Some(true)
}

/// Whether its extension, or the lack of one, is usual for a source file.
pub fn is_named_as_source(path: &Path) -> bool {
    let mut known = Language::source_extensions().chain(Language::shared_extensions());
    path.extension().is_none_or(|extension| known.any(|known| extension == known))
}

/// As [`Loader::domains`], among the source files in the problem's folder or, failing those, in the one above.
/// `loader` must seek no domains itself.
pub fn domains(search: &DomainSearch, loader: &mut dyn Loader) -> Vec<Vec<String>> {
    /// Each is parsed, and in an editor on every keystroke.
    const MOST_FILES: usize = 200;
    const LARGEST_FILE: u64 = 1 << 17;
    // Standard input and a document that is no file have no folder.
    let is_file = search.seeker().is_absolute() || search.seeker().is_file();
    let Some(folder) = search.seeker().parent().filter(|_| is_file) else { return Vec::new() };
    let is_small = |path: &Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_FILE);
    let mut found = ["", "../"].into_iter().map(|way| {
        let paths = entries(&folder.join(way)).into_iter().map(|name| format!("{way}{name}"));
        let sources = paths.filter(|path| is_named_as_source(Path::new(path)) && is_small(&folder.join(path)));
        search.among(sources.take(MOST_FILES), loader)
    });
    found.find(|found| !found.is_empty()).unwrap_or_default()
}

/// Reads each file once.
#[derive(Default)]
pub struct Disk {
    files: HashMap<PathBuf, Arc<ParsedFile>>,
    /// Whether it serves a search for a domain, whose candidates start no search of their own.
    is_searching: bool,
}

impl Disk {
    /// `read` gives the text of a file that is new.
    pub fn open(&mut self, path: &Path, read: fn(&Path) -> io::Result<String>) -> io::Result<Arc<ParsedFile>> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(known) = self.files.get(&identity) {
            return Ok(known.clone());
        }
        let file = Arc::new(ParsedFile::new(SourceFile::new(path, read(path)?)));
        self.files.insert(identity, file.clone());
        Ok(file)
    }
}

impl Loader for Disk {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        loaded(self.open(path, read))
    }

    fn link_target(&mut self, path: &Path) -> Option<PathBuf> {
        link_target(path)
    }

    fn entries(&mut self, folder: &Path) -> Vec<String> {
        entries(folder)
    }

    fn partners(&mut self, search: &PartnerSearch) -> Vec<PathBuf> {
        let in_folder =
            |folder: &PathBuf| partner_names(search, folder).filter(|path| is_partner(search, path)).collect_vec();
        let mut found = search.folders().iter().map(in_folder).find(|found| !found.is_empty()).unwrap_or_default();
        search.sort(&mut found, |_| false);
        found.into_iter().unique_by(|path| path.canonicalize().ok()).collect()
    }

    fn seeks_domains(&self) -> bool {
        !self.is_searching
    }

    fn domains(&mut self, search: &DomainSearch) -> Vec<Vec<String>> {
        domains(search, &mut Self { is_searching: true, ..Self::default() })
    }
}
