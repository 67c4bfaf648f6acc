//! Generates the VS Code extension's types and names of commands, and checks that they are up to date.

use std::collections::BTreeMap;

use actlang_lang::diagnostic::Severity;
use actlang_lang::encoding::Target;
use actlang_planner::debug::CheckVerdict;
use actlang_planner::{Engine, Verdict};
use itertools::Itertools;
use serde::de::{self, DeserializeOwned, value::StrDeserializer};
use ts_rs::{Config, TS, TypeVisitor};

use super::*;
use crate::report::json::Place;

const FILE: &str = "vscode-extension/src/generated.ts";

const HEADER: &str = "\
// Generated from lsp/src/protocol, lsp/src/report/json and lsp/src/display. To write it again:
//   INSTA_UPDATE=always cargo test --workspace --bin actlang typescript
/* eslint-disable @typescript-eslint/array-type, @typescript-eslint/consistent-type-definitions */

// These are LSP's. They are not imported, as the plan view's page must not need the client library.
type Range = Record<\"start\" | \"end\", { line: number, character: number }>;
type ProgressToken = number | string;
";

/// By name, those of the types that were visited and of all that they use.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + ?Sized + 'static>(&mut self) {
        let config = Config::new();
        let is_built_in = T::output_path().is_none();
        if is_built_in || self.0.contains_key(&T::ident(&config)) {
            return;
        }
        let declaration = format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&config));
        self.0.insert(T::ident(&config), declaration.lines().map(str::trim_end).join("\n"));
        T::visit_dependencies(self);
    }
}

impl Declarations {
    /// For an enum of the libraries, which do not depend on ts-rs.
    fn add_enum<T: DeserializeOwned>(&mut self, name: &str) {
        let Err(Variants(variants)) = T::deserialize(StrDeserializer::new("")) else { panic!("{name} takes any text") };
        let union = variants.iter().map(|variant| format!("{variant:?}")).join(" | ");
        self.0.insert(name.to_owned(), format!("export type {name} = {union};"));
    }
}

/// The names that serde lists when it is given an unknown variant.
#[derive(Debug)]
struct Variants(&'static [&'static str]);

impl de::Error for Variants {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        panic!("not an enum: {message}")
    }

    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self(expected)
    }
}

impl std::error::Error for Variants {}

impl std::fmt::Display for Variants {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().format(", ").fmt(formatter)
    }
}

fn declarations() -> Declarations {
    let mut declarations = Declarations::default();
    declarations.visit::<Question>();
    declarations.visit::<CommandArguments>();
    declarations.visit::<EncodingParams>();
    declarations.visit::<EncodingResult>();
    declarations.visit::<WalkParams>();
    declarations.visit::<WalkResult>();
    declarations.visit::<WhyParams>();
    declarations.visit::<ResultParams>();
    declarations.visit::<StatusParams>();
    declarations.visit::<FilesParams>();
    declarations.visit::<projects::ProblemArguments>();
    declarations.visit::<projects::ProblemsResult>();
    declarations.visit::<drawing::GraphParams>();
    declarations.visit::<drawing::GraphResult>();
    declarations.visit::<drawing::GoalsResult>();
    declarations.visit::<drawing::ExportParams>();
    declarations.visit::<drawing::ExportResult>();
    declarations.visit::<projects::StepThroughArguments>();
    declarations.visit::<projects::TestArguments>();
    declarations.visit::<projects::TestsResult>();
    declarations.visit::<projects::VerdictParams>();
    declarations.visit::<Place>();
    declarations.add_enum::<CheckVerdict>("CheckVerdict");
    declarations.add_enum::<Engine>("Engine");
    declarations.add_enum::<Severity>("Severity");
    declarations.add_enum::<Target>("Target");
    declarations.add_enum::<Verdict>("Verdict");
    declarations
}

/// `actlang.findPlan` is named `FIND_PLAN`.
fn constant(command: &str) -> String {
    let mut name = String::new();
    for letter in command.trim_start_matches("actlang.").chars() {
        if letter.is_ascii_uppercase() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    format!("export const {name} = {command:?};")
}

#[test]
fn the_generated_file_is_up_to_date() {
    let constants = COMMANDS.iter().copied().chain([STEP_THROUGH]).map(constant).join("\n");
    let expected = format!("{HEADER}\n{constants}\n\n{}\n", declarations().0.values().join("\n\n"));
    let path = format!("{}/../{FILE}", env!("CARGO_MANIFEST_DIR"));
    match std::env::var("INSTA_UPDATE").as_deref() {
        Ok("always") => std::fs::write(path, expected).unwrap(),
        _ => assert!(
            std::fs::read_to_string(path).unwrap() == expected,
            "{FILE} is out of date; run this test with INSTA_UPDATE=always"
        ),
    }
}
