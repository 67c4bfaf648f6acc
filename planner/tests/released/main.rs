//! Every path that a release made public, with its type. If one is lost or changed, this does not compile.
//!
//! The lists were derived from rustdoc's JSON of the release. Only add to them: when an item moves or changes, keep its
//! old path working in the crate's `released.rs`. A type parameter is listed as `u8`.
#![recursion_limit = "512"]
#![allow(dead_code, reason = "the listed items are compiled, and never run")]
#![allow(clippy::type_complexity, clippy::too_many_arguments, reason = "the signatures are given")]

#[macro_use]
mod notation;

mod lang;
mod planner;
mod results;
mod traits;

trait Shared: Send + Sync {}
impl<T: Send + Sync> Shared for T {}

trait Serde: serde::Serialize + serde::de::DeserializeOwned {}
impl<T: serde::Serialize + serde::de::DeserializeOwned> Serde for T {}
