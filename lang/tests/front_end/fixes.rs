//! Every fix makes its diagnostic go, and brings no new one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic, Fix};
use actlang_lang::source::{SourceFile, TextEdit};
use actlang_lang::syntax::{ParsedFile, Token, TokenKind};
use actlang_lang::{Budget, Language, Loader, Options, Program};

use crate::{examples, manual, slips, with_stack};

/// Some files, of which the first is checked and may include the others.
#[derive(Clone)]
struct Project(Vec<(PathBuf, String)>);

struct Files(BTreeMap<PathBuf, Arc<ParsedFile>>);

impl Loader for Files {
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        self.0.get(path).cloned().map(Ok)
    }
}

/// What tells one diagnostic from another across an edit. Messages have counts and names that a fix may change.
#[derive(Clone, Debug, PartialEq)]
struct Place {
    code: Code,
    path: PathBuf,
    offset: usize,
}

impl Project {
    fn of(files: &[(&str, &str)]) -> Self {
        Self(files.iter().map(|&(path, text)| (path.into(), text.to_owned())).collect())
    }

    fn check(&self) -> (Program, Vec<Diagnostic>) {
        let parse = |(path, text): &(PathBuf, String)| {
            (path.clone(), Arc::new(ParsedFile::new(SourceFile::new(path, text.as_str()))))
        };
        let mut files = Files(self.0.iter().map(parse).collect());
        let program = Program::load(&[files.0[&self.0[0].0].clone()], &Options::default(), &mut files);
        let diagnostics = program.analyse(&Budget::of_steps(200_000)).unwrap().diagnostics;
        (program, diagnostics)
    }

    fn with(&self, program: &Program, fix: &Fix) -> Self {
        let mut project = self.clone();
        let file = project.0.iter_mut().find(|(path, _)| *path == program.file(fix.file).source.path).unwrap();
        file.1 = TextEdit::apply_all(&file.1, &fix.edits);
        project
    }

    /// The number of fixes that were tried, and what is wrong with them.
    fn try_fixes(&self) -> (usize, Vec<String>) {
        let (program, before) = self.check();
        let fixes = before.iter().flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)));
        let harm = |(diagnostic, fix): (&Diagnostic, &Fix)| {
            let fixed = self.with(&program, fix);
            let (new_program, after) = fixed.check();
            let others = before.iter().filter(|known| !std::ptr::eq(*known, diagnostic));
            let allowed: Vec<_> = others.map(|known| place(&program, known).after(&program, fix)).collect();
            // This note is about rules that were there all along, but could not be read.
            let mut found = after.iter().filter(|found| found.code != Code::NotTight || found.is_error());
            // In a draft, the fluent that a name might have been a slip for was unused all along.
            let was_unused = |found: &Diagnostic| found.code == Code::UnusedFluent && fix.title.starts_with("Declare");
            let unwanted = found.find(|found| !was_unused(found) && !allowed.contains(&place(&new_program, found)))?;
            let changed = |text: &str, project: &Self| -> Vec<String> {
                let is_shared =
                    |line: &&str| project.0.iter().any(|(_, text)| text.lines().any(|its_line| its_line == *line));
                text.lines().filter(|line| !is_shared(line)).map(str::to_owned).collect()
            };
            let path = &program.file(fix.file).source.path;
            let text_in = |project: &Self| project.0.iter().find(|(known, _)| known == path).unwrap().1.clone();
            Some(format!(
                "{}: \"{}\" for \"{}\"\n  turns {:?}\n  into {:?}\n  and leaves \"{}\"",
                path.file_name().unwrap().display(),
                fix.title,
                diagnostic.message,
                changed(&text_in(self), &fixed),
                changed(&text_in(&fixed), self),
                unwanted.message
            ))
        };
        (fixes.clone().count(), fixes.filter_map(harm).collect())
    }
}

fn place(program: &Program, diagnostic: &Diagnostic) -> Place {
    let span = diagnostic.span.unwrap();
    Place { code: diagnostic.code, path: program.file(span.file).source.path.clone(), offset: span.range.start }
}

impl Place {
    fn after(mut self, program: &Program, fix: &Fix) -> Self {
        if self.path == program.file(fix.file).source.path {
            let earlier = fix.edits.iter().filter(|edit| edit.range.end <= self.offset);
            let growth: isize =
                earlier.map(|edit| edit.text.len() as isize - (edit.range.end - edit.range.start) as isize).sum();
            self.offset = self.offset.wrapping_add_signed(growth);
        }
        self
    }
}

/// Each project must have only one mistake, since mending one may rightly uncover another.
fn assert_harmless(projects: impl IntoIterator<Item = Project> + Send, fewest_fixes: usize) {
    let results: Vec<_> = with_stack(|| projects.into_iter().map(|project| project.try_fixes()).collect());
    let tried: usize = results.iter().map(|(tried, _)| tried).sum();
    let harms: Vec<_> = results.into_iter().flat_map(|(_, harms)| harms).collect();
    assert!(harms.is_empty(), "{} of {tried} fixes do harm:\n{}", harms.len(), harms.join("\n"));
    assert!(tried >= fewest_fixes, "only {tried} fixes were offered");
}

#[test]
fn the_fixes_of_the_manuals_examples_are_harmless() {
    let examples = Code::ALL.iter().flat_map(|&code| manual::blocks(code, "bad"));
    assert_harmless(examples.map(|text| Project::of(&[("example.act", text)])).collect::<Vec<_>>(), 12);
}

#[test]
fn the_fixes_of_common_slips_are_harmless() {
    assert_harmless(slips::all().iter().map(|text| Project::of(&[("slip.act", text)])).collect::<Vec<_>>(), 60);
}

#[test]
fn fixes_are_harmless_across_files() {
    let domain = "room(hall). room(yard).\nfluent(in(R)) :- room(R).\nfluent(lit).\naction(go(R)) :- room(R).
executable(go(R), []) :- room(R).\ncauses(go(R), in(R), [lit]) :- room(R).\n";
    let task = ":- include(domain).\ninitially(lit).\ninitially(neg(in(R))) :- room(R).\ngoal(in(yard)).\n";
    let slips = [
        // In the domain, and in the task.
        (("in(R), [lit]", "in(R), [lit, open]"), ("", "")),
        (("", ""), ("goal(in(yard))", "goal(in(yard) and open)")),
        (("", ""), ("initially(lit).\ninitially(neg(in(R))) :- room(R).\n", "")),
        (("fluent(lit).", "fluent(lit). action(nap)."), ("", "")),
        (("[lit]) :- room(R)", "[lit]) :- rooom(R)"), ("R))) :- room(R)", "R))) :- rooom(R)")),
        (("fluent(lit).", "fluent(lit). intially(lit)."), ("initially(lit)", "intially(lit)")),
        (("", ""), ("goal(in(yard))", "goal(in(Yard))")),
    ];
    let projects = slips.map(|((old, new), (old_task, new_task))| {
        let domain = domain.replacen(old, new, 1);
        let task = task.replacen(old_task, new_task, 1);
        Project::of(&[("task.act", &task), ("domain.act", &domain)])
    });
    assert_harmless(projects, slips.len());
}

/// The slips that a hand can make at one token, with the text that each leaves in its place.
fn mistypings(token: Token) -> Vec<String> {
    let text = token.text;
    match token.kind {
        TokenKind::Comma => vec![" ".into(), ",,".into()],
        TokenKind::Close => vec![String::new(), text.repeat(2)],
        TokenKind::FullStop => vec![String::new()],
        TokenKind::Name if text.len() > 3 && text.is_ascii() && !text.starts_with('\'') => {
            vec![format!("{text}{}", &text[text.len() - 1..]), text[..1].to_uppercase() + &text[1..]]
        }
        _ => Vec::new(),
    }
}

/// Each example in one of the `languages`, without one statement or with one mistyped token.
fn mutations(languages: &[Language]) -> Vec<Project> {
    let mut projects = Vec::new();
    for (path, text) in examples() {
        let program = Program::from_text(&path, &text);
        if !languages.contains(&program.language) {
            continue;
        }
        let file = &program.files[0];
        let deletions = file.statements.iter().map(|statement| TextEdit::replace(statement.range, ""));
        let tokens = file.statements.iter().flat_map(|statement| file.tokens(statement.range));
        let typos = tokens
            .flat_map(|token| mistypings(token).into_iter().map(move |typed| TextEdit::replace(token.range, typed)));
        let mutated = deletions.chain(typos).map(|edit| TextEdit::apply_all(&text, &[edit]));
        projects.extend(mutated.map(|text| Project(vec![(path.clone(), text)])));
    }
    projects
}

/// Checking an example takes a while, so only every so many mutations are tried. `MUTATION_STRIDE=1` tries all.
#[allow(clippy::disallowed_methods, reason = "the ban on I/O is for the crate, not its tests")]
fn sample(projects: Vec<Project>, stride: usize) -> Vec<Project> {
    let stride = std::env::var("MUTATION_STRIDE").map_or(stride, |stride| stride.parse().unwrap());
    projects.into_iter().step_by(stride).collect()
}

#[test]
fn the_fixes_of_mistyped_examples_of_b_are_harmless() {
    let languages = [Language::B, Language::Bmv, Language::Defaults, Language::Prioritized];
    assert_harmless(sample(mutations(&languages), 11), 150);
}

#[test]
fn the_fixes_of_mistyped_examples_of_flux_are_harmless() {
    assert_harmless(sample(mutations(&[Language::Flux]), 47), 30);
}

#[test]
fn the_fixes_of_mistyped_examples_of_cplus_are_harmless() {
    assert_harmless(sample(mutations(&[Language::Cplus, Language::Aspmt]), 5), 150);
}

#[test]
fn the_fixes_of_mistyped_examples_of_bc_are_harmless() {
    assert_harmless(sample(mutations(&[Language::Bc, Language::BcPlus]), 5), 40);
}

#[test]
fn the_fixes_of_mistyped_functional_examples_are_harmless() {
    assert_harmless(sample(mutations(&[Language::Functional]), 3), 100);
}

#[test]
fn the_fix_of_a_syntax_error_restores_the_example() {
    let letters = |text: &str| text.split_whitespace().collect::<String>();
    let originals: BTreeMap<_, _> = examples().into_iter().collect();
    let languages = [Language::B, Language::Bmv, Language::Defaults, Language::Prioritized, Language::Flux];
    let mut restored = 0;
    let mut others = Vec::new();
    for Project(files) in sample(mutations(&languages), 15) {
        let (path, text) = &files[0];
        let diagnostics = Program::from_text(path, text).check_names();
        for fix in diagnostics.iter().filter(|found| found.code == Code::Syntax).flat_map(|found| &found.fixes) {
            let fixed = TextEdit::apply_all(text, &fix.edits);
            if letters(&fixed) == letters(&originals[path]) {
                restored += 1;
            } else {
                let is_new = |line: &&str| !originals[path].lines().any(|old| old == *line);
                others.push(format!("{}: {:?}", fix.title, fixed.lines().filter(is_new).collect::<Vec<_>>()));
            }
        }
    }
    assert!(others.is_empty() && restored > 250, "{restored} restore it, but not:\n{}", others.join("\n"));
}
