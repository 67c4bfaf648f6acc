//! Past a limit, every language gives one error that names it.

use crate::analyse;

const CPLUS: &str = ":- constants p :: inertialFluent; n :: inertialFluent(0..3).\n:- query maxstep :: 1.\n";
const FUNCTIONAL: &str = "sort s = {1..3}. fluent f : s. initially f = 1.\n";
const FLUX: &str = "state_update(Z, wait, Z, []).\n";

fn assert_refused(text: &str, reason: &str) {
    let errors: Vec<_> = analyse(text).diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error()).collect();
    assert!(matches!(&errors[..], [only] if only.message.contains(reason)), "{reason}: {errors:?}");
}

#[test]
fn nesting() {
    let nested = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    for start in [format!("{CPLUS}caused p if n"), format!("{FUNCTIONAL}goal f"), format!("{FLUX}?- _")] {
        assert_refused(&format!("{start} = {nested}."), "this one is deeper");
    }
}

#[test]
fn integers() {
    let most = i64::MAX;
    for sum in [format!("{most} + 1"), format!("abs(-{most} - 1)"), "3 << 62".into(), "truncate(1.0e30)".into()] {
        assert_refused(&format!("action(a(X)) :- X is {sum}."), "64 bits");
    }
    assert_refused(&format!("fluent(n, 0, 3). initially(n eq 0). goal(n * {} * 4 eq 0).", 1i64 << 60), "2^61");
    assert_refused(&format!("{CPLUS}caused p if n = {most} + {most} + 3."), "64 bits");
    assert_refused(&format!("{CPLUS}caused p if n = abs(-{most} - 1)."), "64 bits");
    assert_refused(&format!("{FUNCTIONAL}goal f = 65536 * 65536 + 2."), "the largest integer");
}

#[test]
fn ground_size() {
    let sort = ":- sorts s. :- objects 1..1000 :: s.\n";
    assert_refused(&format!("{sort}:- constants q(s, s, s, s, s, s, s) :: inertialFluent."), "500,000 constants");
    assert_refused(":- sorts s. :- objects 1..1000000000 :: s.", "100,000 objects");
    assert_refused("action(a) :- functor(_, f, 2000000000).", "512 MiB");
}
