//! The paths of earlier releases, which must go on compiling. Nothing in the workspace uses them.

#[doc(hidden)]
pub use crate::languages::transitions;
