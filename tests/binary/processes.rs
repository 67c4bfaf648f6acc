//! Workers die when they should, and their deaths are reported.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::lsp::Editor;
use crate::{ACTLANG, ENDLESS, Folder, eventually, example};

/// The state and the parent of a process.
fn status(process: &str) -> Option<(char, u32)> {
    let status = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = status.rsplit_once(") ")?.1.split(' ');
    Some((fields.next()?.chars().next()?, fields.next()?.parse().ok()?))
}

fn workers(parent: u32) -> Vec<String> {
    let processes = std::fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.file_name().into_string().unwrap());
    processes.filter(|process| status(process).is_some_and(|(_, its_parent)| its_parent == parent)).collect()
}

fn both_workers(parent: u32) -> Vec<String> {
    let has_started = |worker: &String| {
        std::fs::read(format!("/proc/{worker}/cmdline")).is_ok_and(|line| line.ends_with(b"worker\0"))
    };
    eventually(|| Some(workers(parent)).filter(|workers| workers.len() == 2 && workers.iter().all(has_started)))
}

fn wait_for_the_end_of(workers: &[String]) {
    eventually(|| workers.iter().all(|worker| status(worker).is_none_or(|(state, _)| state == 'Z')).then_some(()));
}

fn signal(name: &str, process: &str) {
    assert!(Command::new("sh").args(["-c", "kill -s \"$0\" \"$1\"", name, process]).status().unwrap().success());
}

fn searching() -> (Editor, Vec<String>) {
    let mut editor = Editor::new(&[]);
    editor.open("endless.act", ENDLESS);
    editor.command("actlang.findPlan", "endless.act", json!({}));
    let workers = both_workers(editor.process_id());
    (editor, workers)
}

#[test]
fn a_killed_solver_gives_one_message_and_the_server_lives_on() {
    let (mut editor, both) = searching();
    signal("KILL", &both[0]);
    assert_eq!(editor.result()["result"]["outcome"], "solver-failure");
    assert!(
        editor.notification("window/showMessage")["message"].as_str().unwrap().starts_with("The solver was killed")
    );
    assert_eq!(workers(editor.process_id()), [""; 0]);
    editor.open("hanoi.act", &example("b/hanoi.act"));
    assert_eq!(editor.plan("hanoi.act")["result"]["length"], 7);
}

#[test]
fn a_crashed_solver_is_never_taken_for_no_plan() {
    let (mut editor, both) = searching();
    both.iter().for_each(|worker| signal("ABRT", worker));
    let result = &editor.result()["result"];
    assert_eq!(result["outcome"], "solver-failure");
    assert!(result["message"].as_str().unwrap().contains(" stopped unexpectedly (signal: 6"), "{result}");
}

const ENDINGS: [fn(&mut Editor); 4] = [
    |editor| editor.command("actlang.cancel", "endless.act", json!({})),
    |editor| editor.close("endless.act"),
    |editor| editor.notify("exit", Value::Null),
    |editor| signal("KILL", &editor.process_id().to_string()),
];

#[test]
fn no_worker_outlives_a_cancel_a_close_an_exit_or_a_killed_server() {
    for end in ENDINGS {
        let (mut editor, both) = searching();
        end(&mut editor);
        wait_for_the_end_of(&both);
    }
}

/// With a theory that needs Z3, and a shell script in the place of Z3.
fn with_z3(script: &str) -> Editor {
    let mut editor = Editor::new(&[("z3", &format!("#!/bin/sh\n{script}\n"))]);
    assert!(Command::new("chmod").arg("+x").arg(editor.folder.path("z3")).status().unwrap().success());
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"z3": editor.folder.path("z3")}}));
    editor.open("endless.act", &example("cplus/car.cp"));
    editor
}

/// Like Z3 at work, it does not notice that its input has ended.
const BUSY_Z3: &str = "exec sleep 200";

/// The worker that has started a solver, and that solver.
fn with_solver(server: u32) -> [String; 2] {
    let both = |worker: String| Some([workers(worker.parse().ok()?).pop()?, worker]);
    eventually(|| workers(server).into_iter().find_map(both))
}

#[test]
fn z3_does_not_outlive_them_either() {
    for end in ENDINGS {
        let mut editor = with_z3(BUSY_Z3);
        editor.command("actlang.findPlan", "endless.act", json!({}));
        let both = with_solver(editor.process_id());
        end(&mut editor);
        wait_for_the_end_of(&both);
    }
}

#[test]
fn nothing_outlives_a_request_of_the_debugger() {
    let cancel: fn(&mut Editor) = |editor| {
        editor.notify("$/cancelRequest", json!({"id": "step"}));
        assert_eq!(editor.receive(|message| message["id"] == "step")["error"]["code"], -32800);
    };
    for end in [cancel, ENDINGS[2], ENDINGS[3]] {
        let mut editor = Editor::new(&[]);
        editor.notify("workspace/didChangeConfiguration", json!({"settings": {"evaluationLimit": u64::MAX}}));
        editor.open_only("slow.act", "action(wait(N)) :- between(1, inf, N), N < 0.");
        let params = json!({"uri": editor.uri("slow.act")});
        editor
            .send_raw(&json!({"jsonrpc": "2.0", "id": "step", "method": "actlang/step", "params": params}).to_string());
        let worker = eventually(|| workers(editor.process_id()).pop());
        end(&mut editor);
        wait_for_the_end_of(&[worker]);
    }
}

#[test]
fn a_solver_that_prints_garbage_fails_and_the_server_lives_on() {
    for garbage in ["echo Segmentation fault", r"printf '\377\376\n'", "echo sat; echo '((x 1) (y'"] {
        let mut editor = with_z3(garbage);
        let result = &editor.plan("endless.act")["result"];
        assert_eq!(result["outcome"], "solver-failure", "{garbage}: {result}");
        editor.open("hanoi.act", &example("b/hanoi.act"));
        assert_eq!(editor.plan("hanoi.act")["result"]["length"], 7);
    }
}

#[test]
fn ctrl_c_says_what_was_ruled_out() {
    let folder = Folder::new(&[("endless.act", ENDLESS)]);
    let child = Command::new(ACTLANG)
        .args(["plan", "--json"])
        .arg(folder.path("endless.act"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let both = both_workers(child.id());
    signal("INT", &child.id().to_string());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["outcome"], "cancelled");
    wait_for_the_end_of(&both);
}

/// `actlang` with 1 GB of address space.
fn capped() -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 1000000 && exec \"$0\" \"$@\"", ACTLANG]);
    command
}

#[test]
fn the_server_plans_under_a_cap_on_memory_and_refuses_what_does_not_fit() {
    let mut editor = Editor::started_by(capped(), &[]);
    editor.open("large.act", "action(a) :- functor(_, f, 10000000).");
    editor.diagnostics("large.act", &["evaluation-limit"]);
    let examples = ["b/hanoi.act", "bmv/barrels.act", "defaults/airport.act", "functional/hanoi.act", "cplus/car.cp"];
    for name in examples {
        editor.open_only(name, &example(name));
    }
    for name in examples {
        let result = &editor.plan(name)["result"];
        assert_eq!(result["outcome"], "plan", "{name}: {result}");
    }
}

#[test]
fn a_statement_that_does_not_fit_under_the_cap_is_refused() {
    let folder = Folder::new(&[("large.act", &format!("sizes([{}1]).", "1,".repeat(1_500_000)))]);
    let output = capped().args(["check", "--json"]).arg(folder.path("large.act")).output().unwrap();
    let message = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["diagnostics"][0]["message"];
    assert_eq!(message, "reading this statement takes more memory than the system gives");
}
