//! Finds the files that declare what a problem uses, if it names none.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::include::{folder_of, with_spelling};
use super::{Loader, Options};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::source::{FileId, Span, TextEdit};
use crate::base::wording::some_of;
use crate::ide::{Analysis, SymbolKind};
use crate::syntax::{ParsedFile, Program, Term};

/// Of a domain and of the files that add objects to it.
const MOST_FILES: usize = 3;
const MOST_FIXES: usize = 3;
const MOST_ADDITIONS_TRIED: usize = 10;

/// A name with its arity.
type Signature = (String, usize);

/// What a problem without a domain looks for.
pub struct DomainSearch<'a> {
    problem: &'a Program,
    /// The file with the goal.
    file: FileId,
    /// What the problem uses and does not define. Words of the language are among them, and no file defines those.
    wanted: FxHashSet<Signature>,
}

/// A file that defines some of what is wanted.
struct Candidate {
    /// From the folder of the problem.
    path: String,
    defined: FxHashSet<Signature>,
    has_actions: bool,
    /// Whether it has actions, and a fluent or an action that is wanted.
    is_domain: bool,
    files: usize,
}

impl<'a> DomainSearch<'a> {
    /// Nothing unless the program has a goal, and no actions with which to reach it.
    fn of(problem: &'a Program) -> Option<Self> {
        let frontend = problem.language.frontend();
        let is_lost = frontend.has_goal(problem) && !frontend.has_actions(problem) && !problem.lacks_text();
        if !is_lost || !problem.is_fragment() {
            return None;
        }
        let mut files = (0..problem.files.len() as u32).map(FileId);
        let file = files.find(|&file| !problem.file(file).statements.is_empty())?;
        let terms = problem.statements().flat_map(|(.., statement)| statement.terms());
        let mut wanted: FxHashSet<_> =
            terms.filter_map(Term::signature).map(|(name, arity)| (name.to_owned(), arity)).collect();
        definitions(problem).for_each(|(signature, _)| _ = wanted.remove(&signature));
        Some(Self { problem, file, wanted })
    }

    pub fn seeker(&self) -> &Path {
        &self.problem.file(self.file).source.path
    }

    /// The lists of files that would make the problem whole, the best first. `paths` start at the seeker's folder.
    pub fn among(&self, paths: impl Iterator<Item = String>, loader: &mut dyn Loader) -> Vec<Vec<String>> {
        let mut candidates = paths.filter_map(|path| self.candidate(path, loader)).collect_vec();
        // The whole of a domain comes before one of its parts.
        candidates.sort_by_key(|candidate| Reverse((candidate.defined.len(), candidate.files)));
        let domains = candidates.iter().filter(|candidate| candidate.is_domain).collect_vec();
        let best = domains.iter().take_while(|domain| domain.defined.len() == domains[0].defined.len());
        best.take(MOST_FIXES).map(|domain| self.mended(completed(domain, &candidates), &candidates, loader)).collect()
    }

    /// Adds a file if that leaves no error. It may have what only the domain needs, such as the objects of a sort.
    fn mended(&self, paths: Vec<String>, candidates: &[Candidate], loader: &mut dyn Loader) -> Vec<String> {
        let mut is_whole = |paths: &Vec<String>| {
            let files = paths.iter().filter_map(|path| self.load(path, loader));
            let roots = files.chain([self.problem.files[0].clone()]).collect_vec();
            !Program::load(&roots, &Options::default(), loader).check_names().iter().any(Diagnostic::is_error)
        };
        if is_whole(&paths) {
            return paths;
        }
        let additions = candidates.iter().filter(|candidate| !candidate.has_actions).take(MOST_ADDITIONS_TRIED);
        let mut longer = additions.map(|addition| paths.iter().chain([&addition.path]).cloned().collect());
        longer.find(is_whole).unwrap_or(paths)
    }

    fn load(&self, path: &str, loader: &mut dyn Loader) -> Option<Arc<ParsedFile>> {
        loader.load(&folder_of(self.seeker()).join(path))?.ok()
    }

    fn candidate(&self, path: String, loader: &mut dyn Loader) -> Option<Candidate> {
        let file = self.load(&path, loader)?;
        let program = Program::load(&[file], &Options::default(), loader);
        let frontend = program.language.frontend();
        let is_alike = frontend.languages() == self.problem.language.frontend().languages();
        // One with a goal is another problem, or whole by itself.
        if !is_alike || frontend.has_goal(&program) || with_spelling(&path).is_none() {
            return None;
        }
        let defined = definitions(&program).filter(|(signature, _)| self.wanted.contains(signature)).collect_vec();
        let has_actions = frontend.has_actions(&program);
        let is_domain =
            has_actions && defined.iter().any(|(_, kind)| matches!(kind, SymbolKind::Fluent | SymbolKind::Action));
        let defined = defined.into_iter().map(|(signature, _)| signature).collect();
        Some(Candidate { path, defined, has_actions, is_domain, files: program.files.len() })
    }

    /// With a fix for each of `domains`.
    fn diagnostic(&self, domains: &[Vec<String>]) -> Option<Diagnostic> {
        let file = self.problem.file(self.file);
        let annotation = |paths: &Vec<String>| {
            format!("{} with {}", file.annotation_mark(), paths.iter().filter_map(|path| with_spelling(path)).join(" "))
        };
        let best = domains.first()?;
        let declare = if best.len() == 1 { "declares" } else { "declare" };
        let message = format!(
            "this problem is read without its domain; {} {declare} what it uses",
            some_of(best.iter().cloned())
        );
        let diagnostic = Diagnostic::new(Code::MissingDomain, self.place(), message)
            .help(format!("add the line `{}`, or name the files together", annotation(best)));
        let with_fix =
            |diagnostic: Diagnostic, line: String| diagnostic.fix(format!("Add `{line}`"), [insertion(file, &line)]);
        Some(domains.iter().map(annotation).fold(diagnostic, with_fix))
    }

    /// The first line of what is asked.
    fn place(&self) -> Span {
        let file = self.problem.file(self.file);
        let asked = self.problem.entry_points(self.file).first().map(|entry| entry.range);
        let mut range = asked.unwrap_or(file.statements[0].range);
        range.end = range.end.min(file.source.line(file.source.line_of(range.start)).end);
        range.in_file(self.file)
    }
}

fn definitions(program: &Program) -> impl Iterator<Item = (Signature, SymbolKind)> + use<> {
    let symbols = program.symbols(None);
    let defined = symbols.occurrences.iter().filter(|occurrence| occurrence.is_definition);
    let defined = defined.map(|occurrence| &symbols.all[occurrence.symbol]);
    // Where the case of a name tells what it is, an object needs no declaration, and any file may mention it.
    let is_declared = |kind| kind != SymbolKind::Object || !program.case_tells_variables();
    let shared =
        defined.filter(|symbol| symbol.kind.is_user_defined() && is_declared(symbol.kind) && symbol.scope.is_none());
    shared.map(|symbol| ((symbol.name.to_string(), symbol.arity), symbol.kind)).collect_vec().into_iter()
}

/// The domain, and then the files that define most of what it leaves open.
fn completed(domain: &Candidate, candidates: &[Candidate]) -> Vec<String> {
    let mut paths = vec![domain.path.clone()];
    let mut defined = domain.defined.clone();
    while paths.len() < MOST_FILES {
        let gain = |candidate: &&Candidate| candidate.defined.difference(&defined).count();
        let additions = candidates.iter().filter(|candidate| !candidate.has_actions && gain(candidate) > 0);
        let Some(addition) = additions.min_by_key(|candidate| Reverse(gain(candidate))) else { break };
        paths.push(addition.path.clone());
        defined.extend(addition.defined.iter().cloned());
    }
    paths
}

/// As the first line, unless that must stay first.
fn insertion(file: &ParsedFile, line: &str) -> TextEdit {
    let text = file.text();
    let start = if text.starts_with("#!") {
        file.source.line(1).start
    } else {
        text.len() - text.trim_start_matches('\u{feff}').len()
    };
    TextEdit::insert(start, format!("{line}{}", file.source.line_end()))
}

impl Program {
    pub(super) fn look_for_domain(&mut self, loader: &mut dyn Loader) {
        let search = loader.seeks_domains().then(|| DomainSearch::of(self)).flatten();
        let diagnostic = search.and_then(|search| search.diagnostic(&loader.domains(&search)));
        self.loading_errors.extend(diagnostic);
    }

    /// Leaves out all that only follows from a forgotten domain.
    pub(crate) fn blame_forgotten_domain(&self, diagnostics: &mut Vec<Diagnostic>) {
        let Some(index) = diagnostics.iter().position(|found| found.code == Code::MissingDomain) else { return };
        let missing = diagnostics.remove(index);
        match diagnostics.iter_mut().find(|found| found.code == Code::Fragment) {
            // The language allows such a file and has said so.
            Some(note) => (note.help, note.fixes) = (missing.help, missing.fixes),
            None => {
                let has_errors = diagnostics.iter().any(Diagnostic::is_error);
                diagnostics.retain(|found| matches!(found.code, Code::Syntax | Code::InvalidOption));
                diagnostics.push(if has_errors { missing.severity(Severity::Error) } else { missing });
            }
        }
    }
}

impl Analysis {
    /// Makes an error of a forgotten domain. A problem may be checked alone, but nothing can be asked of it.
    pub fn require_domain(&mut self) {
        for diagnostic in &mut self.diagnostics {
            let has_taken_its_fix = diagnostic.code == Code::Fragment && !diagnostic.fixes.is_empty();
            if diagnostic.code == Code::MissingDomain || has_taken_its_fix {
                diagnostic.severity = Severity::Error;
            }
        }
    }
}
