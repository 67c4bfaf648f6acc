//! Z3 as a child process. Only its `unsat` means that there is no model.

use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Sender, channel};

use actlang_lang::wording::abridged;

use super::answer;
use crate::base::{Failure, Observer, Request};

/// The caller's limit is to strike first; Z3's own is for a caller that has none.
const GRACE_SECONDS: f64 = 2.0;
const LONGEST_SECONDS: f64 = 1e6;
const OPTIONS: &str = "(set-option :pp.decimal true)\n(set-option :pp.decimal_precision 40)\n";

pub struct Z3 {
    process: Child,
    input: Sender<String>,
    output: BufReader<ChildStdout>,
    /// Whether it has been given a problem, and so must be reset before the next.
    is_used: bool,
}

impl Z3 {
    pub fn start(request: &Request, observer: &mut dyn Observer) -> Result<Self, Failure> {
        let path = request.z3.as_deref().unwrap_or(Path::new("z3"));
        let seconds = (request.seconds + GRACE_SECONDS).min(LONGEST_SECONDS).ceil();
        let mut command = Command::new(path);
        command.args([
            "-in",
            "-smt2",
            &format!("-T:{seconds}"),
            &format!("-memory:{}", request.memory_mib.saturating_mul(2).min(1 << 30)),
        ]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().map_err(|error| not_started(path, &error))?;
        observer.started(process.id());
        let (mut pipe, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        // Z3 may write while it is being written to. If it has ended, reading tells.
        let (input, texts) = channel::<String>();
        std::thread::spawn(move || texts.iter().try_for_each(|text| pipe.write_all(text.as_bytes())));
        Ok(Self { process, input, output: BufReader::new(output), is_used: false })
    }

    /// Starts afresh, as Z3 is weaker at nonlinear arithmetic in its incremental mode.
    pub(super) fn begin(&mut self, problem: String) {
        if std::mem::replace(&mut self.is_used, true) {
            self.send("(reset)\n".into());
        }
        self.send(OPTIONS.into());
        self.send(problem);
    }

    pub(super) fn send(&mut self, text: String) {
        _ = self.input.send(text);
    }

    /// Reads lines until the brackets of the answer are closed.
    fn ask(&mut self, command: String) -> Result<String, Failure> {
        self.send(command);
        let mut answer = String::new();
        let mut depth = 0;
        while depth > 0 || answer.trim().is_empty() {
            let start = answer.len();
            let unreadable = |error| Failure::Solver(format!("Z3's answer cannot be read: {error}"));
            if self.output.read_line(&mut answer).map_err(unreadable)? == 0 {
                _ = self.process.kill();
                let status = self.process.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
                return Err(Failure::Solver(format!("Z3 ended without an answer ({status})")));
            }
            if answer.starts_with("(error") {
                return Err(unexpected(&answer));
            }
            depth += answer::tokens(&answer[start..])
                .map(|token| i32::from(token == "(") - i32::from(token == ")"))
                .sum::<i32>();
        }
        Ok(answer)
    }

    pub(super) fn is_satisfiable(&mut self) -> Result<bool, Failure> {
        match self.ask("(check-sat)\n".into())?.trim() {
            "sat" => Ok(true),
            "unsat" => Ok(false),
            "unknown" => {
                let reason = self.ask("(get-info :reason-unknown)\n".into()).unwrap_or_default();
                let reason =
                    answer::tokens(&reason).nth(2).map_or("no reason given", |reason| reason.trim_matches('"'));
                Err(Failure::Solver(format!("Z3 could not decide whether there is an answer ({})", abridged(reason))))
            }
            answer => Err(unexpected(answer)),
        }
    }

    pub(super) fn values(&mut self, names: &[String]) -> Result<Vec<String>, Failure> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let answer = self.ask(format!("(get-value ({}))\n", names.join(" ")))?;
        answer::values(&answer).filter(|values| values.len() == names.len()).ok_or_else(|| unexpected(&answer))
    }
}

fn not_started(path: &Path, error: &std::io::Error) -> Failure {
    let reason = match error.kind() {
        ErrorKind::NotFound => "was not found".into(),
        _ => format!("cannot be run ({error})"),
    };
    Failure::Solver(format!(
        "this needs Z3, and `{}` {reason}; install it with `apt install z3`, `brew install z3` or \
         `pip install z3-solver`, or give its path with `--z3`",
        path.display()
    ))
}

fn unexpected(answer: &str) -> Failure {
    Failure::Solver(format!("Z3 gave up, and said `{}`", abridged(answer.trim())))
}

impl Drop for Z3 {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
