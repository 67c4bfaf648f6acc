//! Finds the files that declare what a problem uses, if it names none.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::syntax::Program;

impl Program {
    /// Leaves out all that only follows from a forgotten domain.
    pub(crate) fn blame_forgotten_domain(&self, diagnostics: &mut Vec<Diagnostic>) {
        let Some(index) = diagnostics.iter().position(|found| found.code == Code::MissingDomain) else { return };
        let missing = diagnostics.remove(index);
        match diagnostics.iter_mut().find(|found| found.code == Code::Fragment) {
            // The language allows such a file, so it is no error.
            Some(note) => (note.help, note.fixes) = (missing.help, missing.fixes),
            None => {
                diagnostics.retain(|found| matches!(found.code, Code::Syntax | Code::InvalidOption));
                diagnostics.push(missing);
            }
        }
    }
}
