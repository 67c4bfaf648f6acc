//! What the checks report.

use serde::{Deserialize, Serialize};

use crate::base::source::{FileId, Span, TextEdit, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Information,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $page:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Code {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The code's manual page, in Markdown. The tests run its examples.
            pub fn page(self) -> &'static str {
                match self {
                    $(Self::$variant => $page,)*
                }
            }

            fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/codes.rs"));

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// Absent for a mistake outside every file, such as in an option.
    pub span: Option<Span>,
    pub message: String,
    /// A few words to show under the span.
    pub label: Option<String>,
    pub help: Option<String>,
    pub related: Vec<Related>,
    /// The most likely fix comes first.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fix {
    pub title: String,
    pub file: FileId,
    pub edits: Vec<TextEdit>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::unlocated(code, message) }
    }

    pub fn unlocated(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            span: None,
            message: message.into(),
            label: None,
            help: None,
            related: Vec::new(),
            fixes: Vec::new(),
        }
    }

    pub fn severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    /// Adds a fix in the diagnostic's own file.
    pub fn fix(self, title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        match self.span {
            Some(span) => self.fix_in(span.file, title, edits),
            None => self,
        }
    }

    pub fn fix_in(mut self, file: FileId, title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        self.fixes.push(Fix { title: title.into(), file, edits: edits.into_iter().collect() });
        self
    }

    /// Offers `meant` in place of the names at `ranges`. The help calls it `shown`, which may have its arity.
    pub fn suggesting(self, shown: &str, meant: &str, ranges: impl IntoIterator<Item = TextRange>) -> Self {
        let edits = ranges.into_iter().map(|range| TextEdit::replace(range, meant));
        self.help(format!("did you mean `{shown}`?")).fix(format!("Change to `{meant}`"), edits)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
