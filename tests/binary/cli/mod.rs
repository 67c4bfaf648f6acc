//! The command line.

mod files;
mod foreign_dialects;
mod format;
mod helper_code;
pub mod pddl;
mod plan;
mod qualified_names;
mod statistics;
pub mod stock_clingo;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{ACTLANG, Folder, repository};

pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

pub fn run_in(folder: &Path, arguments: &str, input: &str) -> Run {
    let mut command = Command::new(ACTLANG);
    command.args(arguments.split_whitespace()).current_dir(folder).env("NO_COLOR", "1");
    // How many reasons are found in the default time would depend on the machine.
    if arguments.starts_with("plan ") && !arguments.contains("--explain") {
        command.args(["--explain", "0"]);
    }
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its options never reads this.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        output: String::from_utf8(output.stdout).unwrap(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

/// In the repository, with `input` as the file `-`.
pub fn run(arguments: &str, input: &str) -> Run {
    run_in(repository(), arguments, input)
}

pub fn json(arguments: &str, input: &str) -> Value {
    run(&format!("{arguments} --json"), input).json()
}

impl Run {
    /// Checks that the exit status fits the outcome.
    pub fn json(&self) -> Value {
        let result: Value =
            serde_json::from_str(&self.output).unwrap_or_else(|_| panic!("{}{}", self.output, self.errors));
        let status = match result["outcome"].as_str().unwrap() {
            "ok" | "plan" | "models" | "valid" | "passed" => 0,
            "unsolvable" | "none-within-bound" | "no-models" | "unformatted" | "invalid-plan" | "failed" => 1,
            "invalid-input" => 2,
            _ => 3,
        };
        assert_eq!((self.status, self.errors.as_str()), (status, ""), "{result}");
        result
    }

    pub fn transcript(&self) -> String {
        format!("{}{}[exit status {}]", self.errors, self.output, self.status)
    }
}

impl Folder {
    pub fn run(&self, arguments: &str) -> Run {
        run_in(&self.path(""), arguments, "")
    }
}

#[test]
fn diagnostics_for_people() {
    let folder = Folder::new(&[
        (
            "lamp.act",
            ":- include(room).\naction(press).\nexecutable(press, [])\ncauses(press, lti, []).\ninitially(neg(lit)).\ngoal(lit).\n",
        ),
        ("room.act", "fluent(lit).\ninitially(lit).\n"),
    ]);
    insta::assert_snapshot!(folder.run("check lamp.act").transcript());
    assert_eq!(run("check examples/b/river.act", "").transcript(), "No problems found.\n[exit status 0]");
}

#[test]
fn diagnostics_as_json() {
    let result = json("check -", "/* é😀 */ action(kick).\n");
    insta::assert_snapshot!(serde_json::to_string_pretty(&result).unwrap());
}

#[test]
fn explain_prints_a_page_or_the_nearest_code() {
    assert!(run("explain never-executable", "").output.starts_with("# never-executable\n\nWarning."));
    assert!(json("explain syntax", "")["text"].as_str().unwrap().starts_with("# syntax"));
    assert_eq!(
        json("explain not-tigt", "")["diagnostics"][0]["message"],
        "there is no diagnostic `not-tigt`; did you mean `not-tight`?"
    );
}

#[test]
fn an_option_that_a_target_would_ignore_is_refused() {
    for options in ["pddl --length 3", "smt --max-length 3", "defaults --incremental", "asp --part domain"] {
        let result = json(&format!("translate examples/b/hanoi.act --to {options}"), "");
        assert!(result["diagnostics"][0]["message"].as_str().unwrap().contains("has no meaning"), "{result}");
    }
}

#[test]
fn bash_completes_commands() {
    let script = run("completions bash", "").output
        + "COMP_WORDS=(actlang val); COMP_CWORD=1; _actlang actlang val actlang; echo $COMPREPLY";
    assert_eq!(Command::new("bash").args(["-c", &script]).output().unwrap().stdout, b"validate\n");
}

#[test]
fn bad_options_give_json_too() {
    for (options, cause) in [
        ("--length many", "invalid value 'many'"),
        ("--length 1 --max-length 2", "cannot be used with"),
        ("--timeout 0", "above 0"),
        ("--language strips", "does not read the language `strips`"),
        ("-c disks", "NAME=VALUE"),
        ("-c diks=3", "did you mean `disks`?"),
        ("-c disks=3).goal(x", "is not a term"),
    ] {
        let result = json(&format!("plan examples/b/hanoi.act {options}"), "");
        assert_eq!(
            (&result["outcome"], &result["diagnostics"][0]["code"]),
            (&"invalid-input".into(), &"invalid-option".into())
        );
        assert!(result["diagnostics"][0]["message"].as_str().unwrap().contains(cause), "{result}");
    }
}
