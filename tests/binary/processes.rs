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
    processes.filter(|process| status(process).is_some_and(|(_, own)| own == parent)).collect()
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

#[test]
fn no_worker_outlives_a_cancel_a_close_an_exit_or_a_killed_server() {
    let endings: [fn(&mut Editor); 4] = [
        |editor| editor.command("actlang.cancel", "endless.act", json!({})),
        |editor| editor.close("endless.act"),
        |editor| editor.notify("exit", Value::Null),
        |editor| signal("KILL", &editor.process_id().to_string()),
    ];
    for end in endings {
        let (mut editor, both) = searching();
        end(&mut editor);
        wait_for_the_end_of(&both);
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
