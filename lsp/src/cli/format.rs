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

/// Broken statements are reported and left alone; the others are still formatted.
pub fn run(Format { files: paths, check }: Format) -> (Report, Option<Program>) {
    let (mut parsed, mut failures, mut changed, mut printed) = (Vec::new(), Vec::new(), Vec::new(), None);
    for path in &paths {
        let result = super::read(path).map_err(|error| ("read", error)).and_then(|old| {
            // What a file includes may tell its language, or declare operators.
            let alone = Arc::new(ParsedFile::new(SourceFile::new(path, old.text.as_str())));
            let file = Program::load(&[alone], &Options::default(), &mut Disk::default()).files.swap_remove(0);
            let new = Decoded { text: syntax::format(&file), ..old };
            let has_changed = new.text != **file.text();
            changed.extend(has_changed.then(|| path.to_string_lossy().into_owned()));
            parsed.push(file);
            match path.to_str() {
                _ if check => {}
                Some("-") => printed = Some(new.text),
                _ if has_changed => replace(path, &new.encode()).map_err(|error| ("write", error))?,
                _ => {}
            }
            Ok(())
        });
        failures.extend(result.err().map(|(verb, error)| {
            Diagnostic::unlocated(
                Code::UnreadableFile,
                format!("cannot {verb} `{}`: {}", path.display(), files::reason(&error)),
            )
        }));
    }
    // The files may be in different languages, so the program only gives their mistakes a place.
    let mut program = Program::load(&[], &Options::default(), &mut ());
    for file in parsed {
        let id = program.attach(file.source.clone());
        failures
            .extend(file.statements.iter().filter_map(|statement| Some(statement.error.as_ref()?.to_diagnostic(id))));
    }
    let outcome = match (failures.is_empty(), check && !changed.is_empty()) {
        (false, _) => Outcome::InvalidInput,
        (true, true) => Outcome::Unformatted,
        (true, false) => Outcome::Ok,
    };
    let payload = printed.map_or(Payload::Changed { files: changed, were_written: !check }, Payload::Text);
    (Report { diagnostics: failures, ..Report::new(outcome).with(payload) }, Some(program))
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
