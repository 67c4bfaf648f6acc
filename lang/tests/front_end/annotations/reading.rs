//! Which comments are annotations, and what they say.

use actlang_lang::Program;
use actlang_lang::source::{FileId, SourceFile};
use actlang_lang::syntax::annotations::{AnnotationKind, Claim, Pattern};
use actlang_lang::syntax::{ParsedFile, format};
use itertools::Itertools;

use super::{BLOCKS, CAUSAL, DELIVERY};

fn parsed(name: &str, text: &str) -> ParsedFile {
    ParsedFile::new(SourceFile::new(name, text))
}

fn kind(line: &str) -> AnnotationKind {
    parsed("test.act", line).annotations().iter().exactly_one().unwrap().kind.clone()
}

#[test]
fn other_comments_stay_comments() {
    for text in [
        "%! set(+Key, -Value) is det.",
        "%!  possible(?Action) is nondet.",
        "%! with_output(+Goal)",
        "%! always(-Formula, State)",
        "%! view is det.",
        "%! always//1",
        "%! Never mind.",
        "%!",
        "% never p",
        "%%! never p",
        "p. %! never p",
        "/*\n%! never p\n*/",
        "name('a\\\n%! never p').",
        ";! never p",
    ] {
        assert_eq!(parsed("test.act", text).annotations(), [], "{text}");
    }
    assert_eq!(parsed("test.cp", ":- begin_asp.\n%! never p\n:- end_asp.").annotations(), []);
}

#[test]
fn an_annotation_is_one_line_however_that_is_written() {
    for text in ["%! never p", "%!never p.", "\u{feff}%! never p\r\nq.", "q.\r\t %!\tnever p  % Why not.\rr."] {
        let claims = Program::from_text("test.act", text).claims(FileId(0));
        let claim = claims.iter().exactly_one().unwrap();
        assert!(claim.text == "never p" && matches!(claim.claim, Ok(Claim::Never(_))), "{text:?}");
    }
}

#[test]
fn expectations() {
    for (text, claim) in [
        ("plan", Claim::Plan),
        ("plan of 7 steps", Claim::PlanOfSteps(7)),
        ("plan of 1 step.", Claim::PlanOfSteps(1)),
        ("plan of cost 12", Claim::PlanOfCost(12)),
        ("no plan", Claim::NoPlan),
        ("3 models", Claim::Models(3)),
        ("no models", Claim::Models(0)),
    ] {
        assert_eq!(kind(&format!("%! expect {text}")), AnnotationKind::Expect(claim));
    }
}

#[test]
fn files_and_settings() {
    let file = parsed("test.act", "%! with ../fähre.act 'my 50 %.act', zoo-test1\n%! expect invalid a.plan");
    let paths = file.annotations().iter().flat_map(|annotation| annotation.paths());
    assert_eq!(
        paths.map(|(range, path)| (range.of(file.text()), &**path)).collect_vec(),
        [
            ("../fähre.act", "../fähre.act"),
            ("'my 50 %.act'", "my 50 %.act"),
            ("zoo-test1", "zoo-test1"),
            ("a.plan", "a.plan")
        ]
    );
    assert_eq!(kind("%! set pegs=[a, b] % Two."), AnnotationKind::Set { name: "pegs".into(), value: "[a, b]".into() });
}

#[test]
fn an_expectation_is_about_the_query_that_follows_it() {
    let text =
        format!("%! expect plan\n{CAUSAL}%! expect plan\n:- query label :: far; maxstep :: 2.\n%! expect plan\n");
    let claims = Program::from_text("test.cp", &text).claims(FileId(0));
    assert_eq!(claims.iter().map(|claim| claim.query.as_deref()).collect_vec(), [Some("0"), Some("far"), None]);
}

fn shown(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Role(role) => format!("<{}>", role.name()),
        Pattern::Ignored => "_".into(),
        Pattern::Apply(name, arguments) if arguments.is_empty() => name.clone(),
        Pattern::Apply(name, arguments) => format!("{name}({})", arguments.iter().map(shown).join(",")),
    }
}

#[test]
fn the_roles_of_views() {
    for (name, text, meant) in [
        ("a.act", "%! view grid at(Label, Row, Col)", "at(<Label>,<Row>,<Column>)"),
        ("a.act", "%! view grid at(cell(Column, Row), _, _Why)", "at(cell(<Column>,<Row>),_,_)"),
        ("a.act", "%! view grid 'Wall'(Row-Column, -1, 'red')", "'Wall'(-(<Row>,<Column>),-1,red)"),
        ("a.act", "%! view stacks under(Below, Top)", "under(<Below>,<Top>)"),
        ("a.act", "%! view stacks on(X, Y)", "on(<Top>,<Below>)"),
        ("a.act", "%! view stacks under(X, Top)", "under(<Below>,<Top>)"),
        ("a.act", "%! view places ferry(Bank)", "ferry(<Place>)"),
        ("a.act", "%! view places across(Thing)", "across(<Thing>)"),
        ("a.bmv", "%! view grid tile(Row, Column) eq Label", "tile(<Row>,<Column>) = <Label>"),
        ("a.cp", "%! view stacks loc(B) = L", "loc(<Top>) = <Below>"),
        ("a.cp", "%! view places at(Thing, Day1, _) = Place", "at(<Thing>,Day1,_) = <Place>"),
        ("a.fal", "%! view stacks loc(Top) = Below", "loc(<Top>) = <Below>"),
        ("a.pddl", ";! view stacks (ON ?Below ?TOP)", "on(<Below>,<Top>)"),
        ("a.pddl", ";! view grid (at ?_ Robot ?row ?col)", "at(_,robot,<Row>,<Column>)"),
    ] {
        let program = Program::from_text(name, text);
        let views = program.views();
        let parts = views.iter().flat_map(|view| std::iter::once(&view.fluent).chain(&view.value));
        assert_eq!(parts.map(shown).join(" = "), meant, "{text}");
    }
}

#[test]
fn the_formatter_leaves_annotations_as_they_are() {
    for (name, text, annotation) in [
        ("a.act", BLOCKS.replace("fluent idle", "@fluent idle"), "%! never  on(B,X),idle\n"),
        ("a.cp", CAUSAL.replace(" 0: loc", "\n@    0: loc"), "%! always busy++-busy\n"),
        ("a.pddl", DELIVERY.replace("  (:action", "@  (:action"), ";! never (AND (sent ?x)(sent ?x))\n"),
    ] {
        let formatted = format(&parsed(name, &text.replace('@', annotation)));
        assert!(formatted.contains(&format!("\n{annotation}")), "{formatted}");
    }
    assert_eq!(parsed("a.act", &format(&parsed("a.act", "p.   %! never p\n"))).annotations(), []);
}
