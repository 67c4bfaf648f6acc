//! The examples and links in README.md and docs/.
//!
//! Each page has a folder with a copy of `examples/`. A fenced block whose info string ends in a file name is
//! written there. In a `console` block, each `$ actlang` line is followed by its output, where `...` is any lines.

use std::path::{Path, PathBuf};

use crate::{Folder, repository};

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(repository().join(folder)).sort_by_file_name().into_iter();
    entries.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).collect()
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in("docs");
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    pages
}

/// The text outside fenced blocks, and each block's info string and text.
fn read(page: &Path) -> (String, Vec<(String, String)>) {
    let mut prose = String::new();
    let mut blocks = Vec::new();
    for (number, part) in std::fs::read_to_string(page).unwrap().split("\n```").enumerate() {
        if number % 2 == 0 {
            prose.push_str(part);
        } else {
            let (info, text) = part.split_once('\n').unwrap_or((part, ""));
            blocks.push((info.to_owned(), format!("{text}\n")));
        }
    }
    (prose, blocks)
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected.first().copied() {
        None => actual.is_empty(),
        Some("...") => (0..=actual.len()).any(|skipped| fits(&expected[1..], &actual[skipped..])),
        line => actual.first().copied() == line && fits(&expected[1..], &actual[1..]),
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn run_session(page: &Path, folder: &Folder, session: &str) {
    for command in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, expected) = command.split_once('\n').unwrap_or((command, ""));
        let arguments = line.strip_prefix("actlang ").unwrap_or_else(|| panic!("{page:?} runs `{line}`"));
        // Enough time for every reason, on any machine.
        let needs_time = arguments.starts_with("plan ") && !arguments.contains("--explain");
        let run = folder.run(&format!("{arguments}{}", if needs_time { " --explain 100" } else { "" }));
        let actual = format!("{}{}", run.errors, run.output);
        assert!(fits(&lines(expected), &lines(&actual)), "in {page:?}, `{line}` prints\n{actual}");
    }
}

#[test]
fn examples_print_what_the_manual_says() {
    for page in pages() {
        let folder = Folder::new(&[]);
        for example in files_in("examples") {
            let name = example.strip_prefix(repository()).unwrap().to_str().unwrap();
            folder.write(name, std::fs::read(&example).unwrap());
        }
        for (info, text) in read(&page).1 {
            match info.rsplit_once(' ') {
                Some((_, name)) if name.contains('.') => folder.write(name, &text),
                _ if info == "console" => run_session(&page, &folder, &text),
                _ => {}
            }
        }
    }
}

/// As GitHub makes it from a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || letter == '-' || letter == '_').collect()
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let outside_code: String = read(&page).0.split('`').step_by(2).collect();
        for rest in outside_code.split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            if link.contains("://") {
                continue;
            }
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(target.exists(), "{page:?} links to the missing {link}");
            let is_section = |line: &str| line.starts_with('#') && anchor(line) == section;
            assert!(section.is_empty() || read(&target).0.lines().any(is_section), "{page:?}: no section {link}");
        }
    }
}
