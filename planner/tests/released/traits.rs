//! The released traits, which users implement. A method that is added to one needs a default.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::encoding::{Encoding, Refusal, Scope, Selection, Target};
use actlang_lang::ide::{Paragraph, Symbol};
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Loader, Meaning, Program, StatementId};
use actlang_planner::{Observer, Plans, Progress, Remark};

#[derive(Debug)]
struct UsersType;

impl Loader for UsersType {
    fn load(&mut self, _: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        None
    }

    fn link_target(&mut self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn entries(&mut self, _: &Path) -> Vec<String> {
        Vec::new()
    }
}

impl Meaning for UsersType {
    fn size(&self) -> usize {
        0
    }

    fn encode(&self, _: &Program, _: Target, _: &Scope, _: Selection) -> Result<Encoding, Refusal> {
        Err(Refusal::new("it has no encoding"))
    }

    fn explain(&self, _: &Program, _: StatementId, _: usize) -> Vec<Paragraph> {
        Vec::new()
    }

    fn describe(&self, _: &Program, _: &Symbol) -> Vec<Paragraph> {
        Vec::new()
    }
}

impl Observer for UsersType {
    fn progress(&mut self, _: Progress) {}

    fn provisional(&mut self, _: &dyn Fn() -> Plans) {}

    fn reasons(&mut self, _: &[Remark]) {}

    fn lower_bound(&self) -> u32 {
        0
    }

    fn started(&mut self, _: u32) {}
}

fn downcast(meaning: &dyn Meaning) -> Option<&UsersType> {
    meaning.get()
}

released! {
    impl (): [Loader, Observer];
}
