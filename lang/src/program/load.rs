//! Reads files, what they include, and what the options add.

use std::sync::{Arc, OnceLock};

use super::{GOAL_OPTION, Loader, Options, Program};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, SourceFile};
use crate::base::wording::nearest;
use crate::language::Language;
use crate::syntax::{OperatorTable, ParsedFile, Statement, StatementKind, Term};

impl Program {
    pub fn load(roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let language = match (options.language, roots) {
            (Some(language), _) => language,
            (None, [only]) => only.language,
            (None, _) => Language::of_text(&roots.iter().map(|root| &root.source).collect::<Vec<_>>()),
        };
        let mut program = Self::read_all(language, roots, options, loader);
        // What a file includes may be the first to show its language.
        if options.language.is_none()
            && program.files.len() > roots.len()
            && let language = Language::of_text(&program.loaded.iter().map(|file| &file.source).collect::<Vec<_>>())
            && language != program.language
        {
            program = Self::read_all(language, roots, options, loader);
        }
        let frontend = program.language.frontend();
        if frontend.takes_constants_as_facts() {
            program.replace_constants(&options.constants);
        }
        if let Some(query) = options.goal.as_deref().and_then(|goal| frontend.query_statement(goal)) {
            program.read(
                &Arc::new(ParsedFile::in_language(program.language, SourceFile::new(GOAL_OPTION, query))),
                &mut (),
            );
        }
        let named = options.language.or_else(|| program.declared_language());
        program.language = frontend.dialect(&program, named);
        program
    }

    fn read_all(language: Language, roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let mut read_with = |operators| {
            let mut program = Self {
                language,
                files: Vec::new(),
                constants: options.constants.clone(),
                included_paths: Vec::new(),
                includes: Vec::new(),
                loaded: Vec::new(),
                order: Vec::new(),
                diagnostics: Vec::new(),
                syntax_errors: OnceLock::new(),
                operators,
            };
            roots.iter().for_each(|root| _ = program.read(root, loader));
            program
        };
        let mut program = read_with(OperatorTable::default());
        let mut declared = OperatorTable::default();
        program.files.iter().for_each(|file| declared.extend(&file.operator_table));
        // An operator that one file declares holds in the others too, so they are read again.
        if declared.has_declarations() && program.files.len() > 1 {
            return read_with(declared);
        }
        program.operators = declared;
        program
    }

    fn declared_language(&mut self) -> Option<Language> {
        let span = (0..)
            .zip(&self.files)
            .find_map(|(id, file)| Some(Language::declaration(&file.source)?.in_file(FileId(id))))?;
        let language = self.text(span).parse::<Language>();
        language.map_err(|message| self.diagnostics.push(Diagnostic::new(Code::UnknownLanguage, span, message))).ok()
    }

    /// A file is read once, so includes may form a cycle.
    pub(super) fn read(&mut self, file: &Arc<ParsedFile>, loader: &mut dyn Loader) -> FileId {
        if let Some(known) = self.loaded.iter().position(|known| Arc::ptr_eq(known, file)) {
            return FileId(known as u32);
        }
        let id = FileId(self.files.len() as u32);
        self.loaded.push(file.clone());
        let reread =
            || Arc::new(ParsedFile::with_operators(self.language, file.source.clone(), self.operators.clone()));
        let file =
            if file.is_read_as(self.language) && !self.operators.has_declarations() { file.clone() } else { reread() };
        self.files.push(file.clone());
        for (index, statement) in file.statements.iter().enumerate() {
            self.order.push((id, index));
            for (range, written) in self.language.frontend().includes(statement) {
                self.include(range.in_file(id), &written, loader);
            }
        }
        id
    }

    /// Puts the fact `NAME(VALUE)` in place of the clauses of `NAME/1`.
    fn replace_constants(&mut self, constants: &[(String, String)]) {
        if constants.is_empty() {
            return;
        }
        let terms = self.statements().flat_map(|(.., statement)| {
            let goals =
                if let StatementKind::Directive(goal) = &statement.kind { Some(goal) } else { statement.body() };
            statement.head().into_iter().chain(goals.into_iter().flat_map(crate::prolog::calls).map(|call| call.term))
        });
        let known: Vec<String> =
            terms.filter_map(Term::signature).filter(|&(_, arity)| arity == 1).map(|(name, _)| name.into()).collect();
        let is_kept = |&(file, index): &(FileId, usize)| {
            let head = self.files[file.0 as usize].statements[index].head().and_then(Term::signature);
            !constants.iter().any(|(name, _)| head == Some((name, 1)))
        };
        self.order.retain(is_kept);
        for (name, value) in constants {
            let option = format!("-c {name}={value}");
            let fact = ParsedFile::in_language(
                self.language,
                SourceFile::new(&option, format!("{}({value}).", crate::prolog::quoted(name))),
            );
            let is_fact = |only: &Statement| {
                only.error.is_none()
                    && only.body().is_none()
                    && only.head().and_then(Term::signature) == Some((name, 1))
            };
            let invalid = |reason: String| Diagnostic::unlocated(Code::InvalidOption, format!("`{option}`: {reason}"));
            if !matches!(&fact.statements[..], [only] if is_fact(only)) {
                self.diagnostics.push(invalid(format!("`{value}` is not a term")));
            } else if known.contains(name) {
                self.read(&Arc::new(fact), &mut ());
            } else {
                let mut diagnostic = invalid(format!("the files neither define nor call `{name}/1`"));
                diagnostic.help =
                    nearest(name, &known, |name| name).map(|nearest| format!("did you mean `{nearest}`?"));
                self.diagnostics.push(diagnostic);
            }
        }
    }
}
