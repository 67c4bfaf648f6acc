//! `actlang fmt`

use super::files::variants;
use super::run;
use crate::Folder;

const UNTIDY: &str = "% café\np(X):-\nq(X,1).\n";
const TIDY: &str = "% café\np(X) :-\n    q(X, 1).\n";

#[test]
fn files_keep_their_encoding_and_line_ends() {
    let folder = Folder::new(&[]);
    for (untidy, tidy) in variants(UNTIDY).into_iter().zip(variants(TIDY)) {
        folder.write("a.act", &untidy);
        assert_eq!(folder.run("fmt --check a.act").transcript(), "a.act is not formatted\n[exit status 1]");
        assert_eq!(std::fs::read(folder.path("a.act")).unwrap(), untidy);
        assert_eq!(folder.run("fmt a.act").transcript(), "[exit status 0]");
        assert_eq!(std::fs::read(folder.path("a.act")).unwrap(), tidy);
        assert_eq!(folder.run("fmt --check a.act").status, 0);
    }
}

#[test]
fn a_broken_statement_is_reported_and_left_alone() {
    let run = run("fmt -", "p( 1 ).\nq( [ ).\nr( 2 ).");
    assert_eq!((run.output.as_str(), run.status), ("p(1).\nq( [ ).\nr(2).\n", 2));
    assert!(run.errors.contains("this `[` is never closed"));
}

#[test]
fn each_file_is_read_in_its_own_language() {
    let run = run("fmt --check examples/b/river.act examples/functional/blocks.fal", "");
    assert_eq!(run.transcript(), "[exit status 0]");
}

#[test]
fn operators_from_an_included_file_are_known() {
    let text = ":- include(operators).\nfluent(a on b).\nvalue(X) :- X = (the -1).\n";
    let folder = Folder::new(&[("operators.pl", ":- op(700, xfx, on), op(200, fy, the)."), ("main.act", text)]);
    assert_eq!(folder.run("fmt --check main.act").transcript(), "[exit status 0]");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new(&[("real.act", UNTIDY)]);
    symlink("real.act", folder.path("link.act")).unwrap();
    std::fs::set_permissions(folder.path("real.act"), PermissionsExt::from_mode(0o640)).unwrap();
    assert_eq!(folder.run("fmt link.act --json").json()["changed"][0], "link.act");
    assert!(folder.path("link.act").is_symlink());
    assert_eq!(std::fs::read_to_string(folder.path("real.act")).unwrap(), TIDY);
    assert_eq!(folder.path("real.act").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
