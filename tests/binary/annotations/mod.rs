//! The `%!` comments: how they are read, checked and edited.
