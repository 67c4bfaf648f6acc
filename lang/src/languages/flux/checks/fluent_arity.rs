//! `fluent-arity`

use std::cmp::Reverse;

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::count;
use crate::ide::SymbolKind;
use crate::languages::flux::names::Names;

pub fn check(names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    let symbols = &names.symbols;
    let fluents = (0..symbols.all.len()).filter(|&symbol| symbols.all[symbol].kind == SymbolKind::Fluent);
    for mut namesakes in
        fluents.into_group_map_by(|&symbol| &symbols.all[symbol].name).into_values().filter(|all| all.len() > 1)
    {
        // The most frequent is taken to be meant.
        namesakes.sort_by_cached_key(|&symbol| Reverse(symbols.of(symbol).count()));
        let Some(usual) = symbols.of(namesakes[0]).next() else { continue };
        let meant = &symbols.all[usual.symbol];
        for odd in namesakes[1..].iter().filter_map(|&symbol| symbols.of(symbol).next()) {
            let arguments = count(symbols.all[odd.symbol].arity, "argument");
            let message = format!("the fluent `{}` has {arguments} here, and {} elsewhere", meant.name, meant.arity);
            let diagnostic = Diagnostic::new(Code::FluentArity, odd.term.in_file(odd.span.file), message)
                .label("so these are two different fluents")
                .related(usual.term.in_file(usual.span.file), format!("with {}", count(meant.arity, "argument")));
            diagnostics.push(diagnostic);
        }
    }
}
