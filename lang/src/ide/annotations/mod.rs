//! What the front ends and the editors need for the annotations of any language.

pub(crate) mod unmatched;
