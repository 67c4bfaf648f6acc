//! The built program, driven as its users drive it.

mod al;
mod annotations;
mod b;
mod cli;
mod client_lists;
mod costs;
mod cplus;
mod debugger;
mod defaults;
mod drawing;
mod expectations;
mod flux;
mod functional;
mod layers;
mod lsp;
mod manual;
mod pddl;
mod pddl_editing;
mod printed_plans;
#[cfg(target_os = "linux")]
mod processes;
mod projects;
mod provisional;
mod solver_input;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const ACTLANG: &str = env!("CARGO_BIN_EXE_actlang");
/// Only so that a test that would hang fails instead.
const PATIENCE: Duration = Duration::from_secs(120);

/// No engine ends on this: the counter has a trillion values, and no odd one is reached.
const ENDLESS: &str = "fluent(n, 0, 1000000000). fluent(laps, 0, 1000).
action(up). executable(up, []).
causes(up, n eq (n^(-1) + 2) mod 1000000000, []).
causes(up, laps eq laps^(-1) + rei(n^(-1) eq 2), []).
initially(n eq 0). initially(laps eq 0).
goal(n mod 2 eq 1).
";

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The Z3 that the program under test runs.
fn z3() -> String {
    std::env::var("ACTLANG_Z3").unwrap_or("z3".into())
}

fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join("examples").join(name)).unwrap()
}

/// A temporary folder with these files in it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }
}

fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(start.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}
