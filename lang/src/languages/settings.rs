//! The constants that `-c NAME=VALUE` and `%! set NAME = VALUE` replace.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::syntax::Program;
use crate::syntax::annotations::AnnotationKind;

impl Program {
    /// The annotation that gives one of [`Self::constants`] its value. Nothing if only the command line does.
    pub(crate) fn setting(&self, name: &str, value: &str) -> Option<Span> {
        self.annotations().find_map(|(_, file, annotation)| match &annotation.kind {
            AnnotationKind::Set { name: set, value: given } if set == name && given == value => {
                Some(annotation.content.in_file(file))
            }
            _ => None,
        })
    }

    /// Says why one of [`Self::constants`] cannot have its value.
    pub(crate) fn invalid_constant(&self, name: &str, value: &str, reason: String) -> Diagnostic {
        match self.setting(name, value) {
            // Only a warning, as the comment may be prose that is older than annotations.
            Some(span) => Diagnostic::new(Code::InvalidAnnotation, span, format!("cannot set `{name}`: {reason}")),
            None => Diagnostic::unlocated(Code::InvalidOption, format!("`-c {name}={value}`: {reason}")),
        }
    }
}
