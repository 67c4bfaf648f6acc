//! From text to diagnostics and theories.

mod annotations;
mod checks;
mod deleted_tokens;
mod evaluator;
mod fixes;
mod foreign_spellings;
mod formatter;
mod limits;
mod manual;
mod operators;
mod pasting;
mod pddl;
mod slips;
mod swi_prolog;
mod syntax_errors;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::TextEdit;
use actlang_lang::{Analysis, Budget, Program, STACK_SIZE};

/// Runs `work` with the stack that the crate asks for.
fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn analyse(text: &str) -> Analysis {
    analyse_file(std::path::Path::new("test.act"), text)
}

fn analyse_file(path: &std::path::Path, text: &str) -> Analysis {
    with_stack(|| Program::from_text(path, text).analyse(&Budget::of_steps(5_000_000)).unwrap())
}

fn theory(analysis: &Analysis) -> &actlang_lang::theories::transitions::Theory {
    analysis.meaning.get().unwrap()
}

fn fixed(text: &str, diagnostic: &Diagnostic, fix: usize) -> String {
    TextEdit::apply_all(text, &diagnostic.fixes[fix].edits)
}

/// Each case with its diagnostics, the places they mark, and the lines that their fixes give.
fn report(cases: &[&str]) -> String {
    let mut report = String::new();
    for text in cases {
        report += &format!("{}\n", text.trim().replace('\r', "␍"));
        for diagnostic in analyse(text).diagnostics {
            let range = diagnostic.span.unwrap().range;
            let words: Vec<_> = [Some(&diagnostic.message), diagnostic.label.as_ref(), diagnostic.help.as_ref()]
                .into_iter()
                .flatten()
                .cloned()
                .collect();
            report += &format!(
                "  ▸ {:?} {} at «{}»: {}\n",
                diagnostic.severity,
                diagnostic.code.name(),
                range.of(text),
                words.join(" / ")
            );
            for related in &diagnostic.related {
                report += &format!("    also «{}»: {}\n", related.span.range.of(text), related.message);
            }
            for (index, fix) in diagnostic.fixes.iter().enumerate() {
                let new = fixed(text, &diagnostic, index);
                let lines: Vec<_> = new.lines().filter(|line| !text.lines().any(|old| old == *line)).collect();
                report += &format!("    {}: {}\n", fix.title, lines.join(" ⏎ "));
            }
        }
        report += "\n";
    }
    report
}

/// Those whose statements end in full stops, which leaves out PDDL.
fn examples() -> Vec<(std::path::PathBuf, String)> {
    let folders = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples")).unwrap();
    let mut paths: Vec<_> = folders
        .flat_map(|folder| folder.unwrap().path().read_dir().unwrap())
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension != "pddl"))
        .collect();
    paths.sort();
    assert!(paths.len() > 5);
    #[allow(clippy::disallowed_methods, reason = "the ban on I/O is for the crate, not its tests")]
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}
