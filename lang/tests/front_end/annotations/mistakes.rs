//! Each mistake in an annotation gets one warning, at its place.

use super::{BLOCKS, CAUSAL, DELIVERY, FUNCTIONAL, ROBOTS};
use crate::report;

/// Each of the `lines` stands above the `domain`, which is left out of the report.
fn reported(domain: &str, lines: &[&str]) -> String {
    let texts: Vec<_> = lines.iter().map(|line| format!("{line}\n{domain}")).collect();
    let report = report(&texts.iter().map(String::as_str).collect::<Vec<_>>()).replace(domain, "");
    assert_eq!(report.matches("▸ Warning").count(), lines.len(), "{report}");
    report
}

#[test]
fn of_form() {
    let report = reported(
        BLOCKS,
        &[
            "%! expect",
            "%! expect paln",
            "%! expect plan of seven steps",
            "%! expect plan of 99999999999 steps",
            "%! expect plan of 7",
            "%! expect no plan today",
            "%! expect valid",
            "%! with 'a b",
            "%! set the flag first",
            "%! never",
            "%! never call this twice",
            "%! never held(a) held(b)",
            "%! never held(a",
            "%! never held(a),",
            "%! never held(a). held(b)",
            "%! never goal idle",
            "%! view stack on(Top, Below)",
            "%! view stacks",
            "%! view stacks on(Top, _)",
            "%! view stacks on(Top, Top)",
            "%! view grid on(Row, Colunm)",
            "%! view grid on(X, Y)",
            "%! view places Place",
            "%! view places held(Thing), on(Place, _)",
        ],
    );
    insta::assert_snapshot!(report);
}

#[test]
fn in_b() {
    let boolean = reported(
        BLOCKS,
        &[
            "%! never hled(a)",
            "%! never idle or held(a, b)",
            "%! always -on(B, tabel)",
            "%! never on(B, B)",
            "%! never put(a, b)",
            "%! never held(B), haevy(B)",
            "%! never held(B) :- haevy(B)",
            "%! never held(B), B = table",
            "%! never held(B), B \\= C",
            "%! never held(B), B > 1",
            "%! never idle eq 1",
            "%! view stacks onn(Top, Below)",
            "%! view places on(Thing, Place, _)",
        ],
    );
    let with_values = reported(
        ROBOTS,
        &[
            "%! never feul eq 3 or fuel eq 1",
            "%! never fuel",
            "%! always fuel leq fuel^(-1)",
            "%! never fuel =:= 1",
            "%! never fuel gt N",
        ],
    );
    insta::assert_snapshot!(boolean + &with_values);
}

#[test]
fn in_the_other_languages() {
    let causal = reported(
        CAUSAL,
        &[
            "%! never lco(a) = b",
            "%! never loc(a) = Z",
            "%! never move(a, b)",
            "%! always 0: busy",
            "%! always busy; busy",
            "%! always X > 0",
            "%! never busy & B \\= B",
            "%! view stacks lco(Top) = Below",
            "%! view places loc(Thing) = tabel",
        ],
    );
    let functional = reported(
        FUNCTIONAL,
        &[
            "%! never lco(a) = b",
            "%! never loc(table) = a",
            "%! never loc'(a) = b",
            "%! never move(a) = b",
            "%! never loc(B) = a, B != B",
            "%! view stacks loc(Top, Below)",
        ],
    );
    let pddl = reported(
        DELIVERY,
        &[
            ";! never (snet ?x)",
            ";! never (sent van)",
            ";! never (sent bxo)",
            ";! never (and (sent ?x) (fuelled ?x))",
            ";! never sent",
            ";! never (sent ?x) (sent ?y)",
            ";! never (not (sent ?x)",
            ";! view places (at ?thing ?place ?_)",
            ";! view grid (at ?row ?y)",
        ],
    );
    let defaults = reported("holds(bird).\ndefault(d, flies, [bird]).\n", &["%! always flies"]);
    insta::assert_snapshot!([causal, functional, pddl, defaults].concat());
}
