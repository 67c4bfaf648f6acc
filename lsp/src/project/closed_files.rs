//! The parses of files on disk, which are reused only while the files are unchanged.

use std::collections::HashMap;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, SystemTime};

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;

use crate::files;

/// The coarsest clock of a common file system. Two writes within it may leave the same time.
const CLOCK_TICK: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct ClosedFiles {
    parses: Mutex<HashMap<PathBuf, Parse>>,
}

struct Parse {
    stamp: Option<Stamp>,
    /// It lives as long as some project holds it.
    file: Weak<ParsedFile>,
}

/// What tells, without reading a file, that it is unchanged.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    changed: SystemTime,
    length: u64,
    inode: u64,
}

impl Stamp {
    /// Nothing for a file that is so new that the next write might get the same stamp.
    fn of(path: &Path) -> Option<Self> {
        let stamp = Self::from_metadata(&path.metadata().ok()?)?;
        stamp.changed.elapsed().is_ok_and(|age| age > CLOCK_TICK).then_some(stamp)
    }

    /// Tools such as `cp -p` set the time of modification back, but cannot set that of the last change.
    #[cfg(unix)]
    fn from_metadata(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let since_epoch = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
        Some(Self { changed: SystemTime::UNIX_EPOCH + since_epoch, length: metadata.len(), inode: metadata.ino() })
    }

    #[cfg(not(unix))]
    fn from_metadata(metadata: &Metadata) -> Option<Self> {
        Some(Self { changed: metadata.modified().ok()?, length: metadata.len(), inode: 0 })
    }
}

impl ClosedFiles {
    /// As [`actlang_lang::Loader::load`].
    pub fn read(&self, name: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        let stamp = Stamp::of(name);
        let known = self.parses().get(name).and_then(|parse| Some((parse.stamp, parse.file.upgrade()?)));
        let file = match known {
            Some((known_stamp, file)) if stamp.is_some() && known_stamp == stamp => return Some(Ok(file)),
            _ => files::loaded(files::read(name))?.map(|text| match known {
                Some((_, file)) if **file.text() == text => file,
                _ => Arc::new(ParsedFile::new(SourceFile::new(name, text))),
            }),
        };
        Some(file.inspect(|file| {
            let mut parses = self.parses();
            parses.retain(|_, parse| parse.file.strong_count() > 0);
            parses.insert(name.to_owned(), Parse { stamp, file: Arc::downgrade(file) });
        }))
    }

    fn parses(&self) -> MutexGuard<'_, HashMap<PathBuf, Parse>> {
        self.parses.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
