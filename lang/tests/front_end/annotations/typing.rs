//! An annotation is read at every keystroke, so each of its beginnings must be safe to ask about.

use actlang_lang::source::FileId;
use actlang_lang::{Budget, Program};

use super::{BLOCKS, CAUSAL, DELIVERY, FUNCTIONAL, ROBOTS};
use crate::with_stack;

#[test]
fn no_beginning_of_an_annotation_is_an_error_or_is_reported_elsewhere() {
    let lines = [
        (BLOCKS, "%! always -on(B, 'tä ble') or [held(B)], \\+ heavy(B) if idle :- block(B) /* é */ % é"),
        (BLOCKS, "%!\u{a0}view\u{a0}grid on(Row-0'a, [Col|_]) = \"é\""),
        (BLOCKS, "%! expect valid 'é.plan', é"),
        (ROBOTS, "%! never abs(at(R)@1 - fuel^(-1)) eq rei(at(_) = P) / 0"),
        (CAUSAL, "%! never [\\/B | loc(B) = ground] ->> 1{busy; -busy}#1 where X = 1.5"),
        (CAUSAL, "%! view places loc(Thing) = -Place"),
        (FUNCTIONAL, "%! possible loc'(B) ∈ {L | L : block}, not unknown(loc(_)), B : block"),
        (DELIVERY, ";! always (forall (?t - (either truck)) (imply (at ?t ?_) (= ?t \"é\" 1))) ; é"),
    ];
    with_stack(|| {
        for (domain, line) in lines {
            for end in line.char_indices().map(|(start, character)| start + character.len_utf8()) {
                let typed = &line[..end];
                let program = Program::from_text("test.act", &format!("{typed}\n{domain}"));
                for found in program.analyse(&Budget::default()).unwrap().diagnostics {
                    assert!(!found.is_error() && found.span.unwrap().range.end <= end, "{typed}: {found:?}");
                }
                let symbols = program.symbols(None);
                program.wanted_in_annotation(FileId(0), end, || &symbols);
                let file = program.file(FileId(0));
                let words = file.annotations().iter().flat_map(|annotation| annotation.words(file));
                assert!(words.map(|word| word.range.of(typed)).all(|word| !word.is_empty()), "{typed}");
            }
        }
    });
}
