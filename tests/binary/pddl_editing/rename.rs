//! A rename reaches a domain and all its problems, or is refused.

use itertools::Itertools;

use super::{DOMAIN, PROBLEM, editor, mark};
use crate::lsp::Editor;
use crate::lsp::editor::apply;

fn in_domain(marked: &str, new_name: &str) -> Result<String, String> {
    let mut editor = editor();
    let at = editor.open("domain.pddl", marked);
    Ok(apply(&marked.replace('‸', ""), &editor.rename("domain.pddl", &at, new_name)?[editor.uri("domain.pddl")]))
}

#[test]
fn every_problem_of_the_domain_is_changed_and_no_other() {
    let shouting = PROBLEM.to_uppercase();
    let large = format!("{}{PROBLEM}", "; A long comment before the header.\n".repeat(40_000));
    let mut editor = Editor::new(&[
        ("a/domain.pddl", DOMAIN),
        ("a/one.pddl", PROBLEM),
        ("a/large.pddl", &large),
        ("a/more/two.pddl", &shouting),
        ("a/other.pddl", &PROBLEM.replace("(:domain post)", "(:domain freight)")),
        ("b/domain.pddl", DOMAIN),
        ("b/one.pddl", PROBLEM),
    ]);
    editor.open("a/domain.pddl", DOMAIN);
    let at = editor.open("a/one.pddl", &mark(PROBLEM, "(r‸oad"));
    let changes = editor.rename("a/one.pddl", &at, "Lane-to").unwrap();
    let changed = changes.as_object().unwrap().keys().map(|uri| editor.shown(uri)).sorted().collect_vec();
    assert_eq!(changed, ["/a/domain.pddl", "/a/large.pddl", "/a/more/two.pddl", "/a/one.pddl"]);
    assert_eq!(apply(DOMAIN, &changes[editor.uri("a/domain.pddl")]), DOMAIN.replace("(road", "(Lane-to"));
    assert_eq!(apply(&shouting, &changes[editor.uri("a/more/two.pddl")]), shouting.replace("(ROAD", "(Lane-to"));
}

#[test]
fn an_object_belongs_to_its_problem() {
    let mut editor = Editor::new(&[("domain.pddl", DOMAIN), ("two.pddl", PROBLEM)]);
    let at = editor.open("one.pddl", &mark(PROBLEM, "y‸ork"));
    let changes = editor.rename("one.pddl", &at, "leeds").unwrap();
    assert_eq!(changes.as_object().unwrap().len(), 1);
    assert_eq!(apply(PROBLEM, &changes[editor.uri("one.pddl")]), PROBLEM.replace("york", "leeds"));
}

#[test]
fn a_variable_is_renamed_where_it_is_bound() {
    assert_eq!(in_domain(&mark(DOMAIN, "(at ?‸x"), "?p"), Ok(DOMAIN.replace("(at ?x", "(at ?p")));
}

#[test]
fn what_would_change_the_meaning_is_refused() {
    for (marked, new_name, reason) in [
        ("(r‸oad", "IN", "there already is the predicate `in`"),
        ("(r‸oad", "when", "`when` is a word of PDDL"),
        ("(r‸oad", "a b", "a name starts with a letter"),
        ("(r‸oad", "?road", "a name starts with a letter"),
        ("d‸epot", "york", "in the program of problem.pddl, there already is the object `york`"),
        ("(t‸otal-cost", "price", "`total-cost` belongs to the language"),
        ("(at ?‸x", "x", "a variable starts with `?`"),
        ("(forall (?‸p", "?t", "will not do"),
    ] {
        let refusal = in_domain(&mark(DOMAIN, marked), new_name).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn a_broken_section_that_has_the_name_must_be_mended_first() {
    let mut editor = Editor::new(&[("problem.pddl", &PROBLEM.replace("(road depot york)", "(ROAD depot, york)"))]);
    let at = editor.open("domain.pddl", &mark(DOMAIN, "(r‸oad"));
    let refusal = editor.rename("domain.pddl", &at, "lane").unwrap_err();
    assert!(refusal.contains("syntax error, at problem.pddl:6"), "{refusal}");
}

#[test]
fn a_problem_is_not_parted_from_its_domain_on_disk_by_an_open_namesake() {
    let mut editor = Editor::new(&[("b/domain.pddl", DOMAIN)]);
    editor.open("a/domain.pddl", DOMAIN);
    let at = editor.open("b/problem.pddl", &mark(PROBLEM, "(r‸oad"));
    let refusal = editor.rename("b/problem.pddl", &at, "lane").unwrap_err();
    assert!(refusal.contains("the problem is read with an open domain"), "{refusal}");
    editor.close("a/domain.pddl");
    assert!(editor.rename("b/problem.pddl", &at, "lane").unwrap()[editor.uri("b/domain.pddl")].is_array());
}
