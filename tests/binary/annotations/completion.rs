//! Completion in annotations. `‸` is the cursor.

use itertools::Itertools;
use serde_json::json;

use super::{CAUSAL, FERRY, FUNCTIONAL, PDDL};
use crate::lsp::Editor;
use crate::lsp::editor::apply;

/// The `line`, which stands above the `domain`, as each item would leave it.
fn completed(name: &str, line: &str, domain: &str) -> Vec<String> {
    let mut editor = Editor::new(&[("ferry.act", FERRY), ("plans/first try.plan", "")]);
    editor.folder.write(name, "");
    let marked = format!("{line}\n{domain}");
    let at = editor.open(name, &marked);
    let items = editor.ask("completion", name, at)["items"].take();
    let items = items.as_array().into_iter().flatten().sorted_by_key(|item| item["sortText"].to_string());
    let texts = items.map(|item| apply(&marked.replace('‸', ""), &json!([item["textEdit"]])));
    texts.map(|text| text.lines().next().unwrap().to_owned()).collect()
}

#[test]
fn of_forms() {
    let all = completed("a.act", "%! ‸", FERRY);
    assert!(
        all.contains(&"%! expect plan of ${1:1} steps".into()) && all.contains(&"%! set $1 = $2".into()),
        "{all:?}"
    );
    assert_eq!(
        completed("a.act", "%! expect plan of ‸", FERRY),
        ["%! expect plan of ${1:1} steps", "%! expect plan of cost ${1:1}"]
    );
    assert_eq!(completed("a.act", "%! expect 3 ‸", FERRY), ["%! expect 3 models"]);
    assert_eq!(completed("a.pddl", ";! view st‸", PDDL), [";! view grid $1", ";! view stacks $1", ";! view places $1"]);
    for plain in ["% never ‸", "%! append(‸", "car(c3). %! never ‸"] {
        assert_eq!(completed("a.act", plain, FERRY), [""; 0], "{plain}");
    }
}

#[test]
fn of_files() {
    assert_eq!(completed("a.act", "%! with ‸", ""), ["%! with ferry.act", "%! with plans/"]);
    assert_eq!(completed("plans/a.act", "%! with x.act ../fe‸r.pl", "")[0], "%! with x.act ../ferry.act");
    assert_eq!(completed("a.pddl", ";! expect valid plans/‸", PDDL), [";! expect valid 'plans/first try.plan'"]);
}

#[test]
fn of_names_in_formulas() {
    assert_eq!(completed("a.act", "%! with ferry.act\n%! never ‸", "").len(), 5);
    assert_eq!(completed("a.act", "%! never ‸", FERRY)[..2], ["%! never at(${1:C}, ${2:B})", "%! never on(${1:C})"]);
    assert_eq!(
        completed("a.act", "%! never on(X), on(‸)", FERRY)[..2],
        ["%! never on(X), on(X)", "%! never on(X), on(c1)"]
    );
    assert_eq!(
        completed("a.cp", "%! always at(c1) = ‸", CAUSAL)[..3],
        ["%! always at(c1) = C", "%! always at(c1) = B", "%! always at(c1) = c1"]
    );
    assert_eq!(completed("a.fal", "%! possible a‸", FUNCTIONAL)[0], "%! possible at(${1:Arg1})");
    assert_eq!(
        completed("a.pddl", ";! never (‸)", PDDL)[..2],
        [";! never (at ${1:?c} ${2:?b})", ";! never (and ${1:})"]
    );
    assert_eq!(completed("a.pddl", ";! never (at ?x ‸)", PDDL)[..2], [";! never (at ?x ?x)", ";! never (at ?x c1)"]);
}

#[test]
fn of_roles_and_constants() {
    assert_eq!(
        completed("a.act", "%! view places ‸", FERRY),
        ["%! view places at(${1:Thing}, ${2:Place})", "%! view places on(${1:Place})"]
    );
    assert_eq!(completed("a.cp", "%! view places at(Thing) = ‸", CAUSAL)[0], "%! view places at(Thing) = Place");
    assert_eq!(completed("a.pddl", ";! view stacks ‸", PDDL), [";! view stacks (at ${1:?top} ${2:?below})"]);
    assert!(completed("a.act", "%! set ‸", FERRY).contains(&"%! set seats".into()));
    assert_eq!(completed("a.cp", "%! set ‸", CAUSAL), ["%! set longest"]);
}
