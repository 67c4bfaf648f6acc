//! `actlang fmt`

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::SourceFile;
use actlang_lang::syntax::{self, ParsedFile};
use actlang_lang::{Options, Program};

use super::arguments::Format;
use crate::files::{self, Decoded, Disk};
use crate::report::{Outcome, Payload, Report};

/// What formatting has done so far.
#[derive(Default)]
struct Formatted {
    files: Vec<Arc<ParsedFile>>,
    /// The names of those that change.
    changed: Vec<String>,
    /// The formatted text of standard input.
    printed: Option<String>,
}

/// Broken statements are reported and left alone; the others are still formatted.
pub fn run(Format { files: paths, check }: Format) -> (Report, Option<Program>) {
    let mut formatted = Formatted::default();
    let mut failures = Vec::new();
    for path in &paths {
        if let Err(message) = formatted.add(path, check) {
            failures.push(Diagnostic::unlocated(Code::UnreadableFile, message));
        }
    }
    let Formatted { files, changed, printed } = formatted;
    // The files may be in different languages, so the program only gives their mistakes a place.
    let mut program = Program::load(&[], &Options::default(), &mut ());
    for file in files {
        let id = program.attach(file.source.clone());
        let errors = file.statements.iter().filter_map(|statement| statement.error.as_ref());
        failures.extend(errors.map(|error| error.to_diagnostic(id)));
    }
    let outcome = if !failures.is_empty() {
        Outcome::InvalidInput
    } else if check && !changed.is_empty() {
        Outcome::Unformatted
    } else {
        Outcome::Ok
    };
    let payload = printed.map_or(Payload::Changed { files: changed, were_written: !check }, Payload::Text);
    (Report { diagnostics: failures, ..Report::new(outcome).with(payload) }, Some(program))
}

impl Formatted {
    /// Formats one file, and writes it unless it is only to be checked.
    fn add(&mut self, path: &Path, only_checks: bool) -> Result<(), String> {
        let cannot = |verb, error| format!("cannot {verb} `{}`: {}", path.display(), files::reason(&error));
        let old = super::read(path).map_err(|error| cannot("read", error))?;
        // What a file includes may tell its language, or declare operators.
        let alone = Arc::new(ParsedFile::new(SourceFile::new(path, old.text.as_str())));
        if alone.is_plan() {
            return Ok(());
        }
        let file = Program::load(&[alone], &Options::default(), &mut Disk::default()).files.swap_remove(0);
        let new = Decoded { text: syntax::format(&file), ..old };
        let has_changed = new.text != **file.text();
        if has_changed {
            self.changed.push(path.to_string_lossy().into_owned());
        }
        self.files.push(file);
        match path.to_str() {
            _ if only_checks => {}
            Some("-") => self.printed = Some(new.text),
            _ if has_changed => replace(path, &new.encode()).map_err(|error| cannot("write", error))?,
            _ => {}
        }
        Ok(())
    }
}

/// The file is whole at every moment, and keeps its permissions and the symbolic links to it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is not a file that may be changed"));
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(bytes)?;
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|error| error.error)
}
