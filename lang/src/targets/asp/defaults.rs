//! A default theory as an answer set program: its statements as facts, and a set of axioms.

use itertools::Itertools;

use super::write_term;
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Listing, Selection};
use crate::theories::defaults::{Axioms, DefaultTheory, Literal};

const GELFOND_SON: &str = "
% The axioms of Gelfond and Son. What is certain rests on no default.
certain(L) :- fact(L).
certain(L) :- rule(R,L,Body), sure(Body), not blocked(R).
holds(L) :- certain(L).
holds(L) :- rule(R,L,Body), hold(Body), not blocked(R).
applied(D,L) :- default(D,L,Body), hold(Body), not defeated(D), not contradicted(L).
in_conflict(D,E; E,D) :- conflict(D,E).
in_conflict(D,E) :- default(D,L,_), contrary(L,M), default(E,M,_).
defeated(D) :- default(D,L,_), contrary(L,M), certain(M).
defeated_by(D,E) :- in_conflict(D,E), holds(prefer(E,D)), default(E,_,Body), hold(Body), not defeated(E).
";

const SON_PONTELLI: &str = "
% The axioms (24), (11), (14) and (15) of Son and Pontelli.
holds(L) :- fact(L).
holds(L) :- rule(R,L,Body), hold(Body), not blocked(R).
applied(D,L) :- default(D,L,Body), hold(Body), not defeated(D).
defeated(D) :- default(D,L,_), contradicted(L).
defeated_by(D,E) :- default(D,_,_), holds(prefer(E,D)), default(E,_,Body), hold(Body), not defeated(E).
";

const COMMON: &str = "holds(L) :- applied(_,L).
defeated(D) :- defeated_by(D,_).
blocked(R) :- block(R,Body), hold(Body).

% Contrary literals never both hold.
conclusion(L) :- fact(L).
conclusion(L) :- rule(_,L,_).
conclusion(L) :- default(_,L,_).
contrary(A,neg(A); neg(A),A) :- conclusion(neg(A)).
contrary(prefer(D,E),prefer(E,D)) :- conclusion(prefer(D,E)).
contradicted(L) :- contrary(L,M), holds(M).
:- holds(L), contradicted(L).

#defined fact/1. #defined rule/3. #defined default/3. #defined conflict/2. #defined block/2. #defined hold/1. #defined sure/1.
#project holds/1.
#show holds/1. #show applied/2. #show defeated_by/2.
";

impl DefaultTheory {
    /// As clingo prints it.
    pub fn asp_literal(&self, literal: Literal) -> String {
        let atom = write_term(&self.terms, literal.atom);
        if literal.value { atom } else { format!("neg({atom})") }
    }
}

pub fn encode(program: &Program, theory: &DefaultTheory, selection: Selection) -> Encoding {
    let mut out = Listing::new(program, selection);
    let term = |term| write_term(&theory.terms, term);
    // A body is named by the tuple of its literals.
    let body = |body: &[Literal], levels: &[(&str, &str)]| {
        let literals = body.iter().map(|&literal| theory.asp_literal(literal)).collect_vec();
        let name = format!("({}{})", literals.join(","), if literals.len() == 1 { "," } else { "" });
        let neck = if literals.is_empty() { "" } else { " :- " };
        let rules = levels.iter().map(|(all, each)| {
            format!("{all}({name}){neck}{}.\n", literals.iter().map(|literal| format!("{each}({literal})")).join(", "))
        });
        (rules.collect::<String>(), name)
    };
    let levels = [("hold", "holds"), ("sure", "certain")];
    out.general("% A prioritized default theory. holds(L): the literal L is believed.\n");
    for fact in &theory.facts {
        out.instance(fact.source, || format!("fact({}).\n", theory.asp_literal(fact.what)));
    }
    let of_rules = if theory.axioms == Axioms::GelfondSon { &levels[..] } else { &levels[..1] };
    for (kind, conditionals, levels) in [("rule", &theory.rules, of_rules), ("default", &theory.defaults, &levels[..1])]
    {
        for conditional in conditionals {
            out.instance(conditional.source, || {
                let (rules, body) = body(&conditional.body, levels);
                format!("{kind}({},{},{body}).\n{rules}", term(conditional.name), theory.asp_literal(conditional.head))
            });
        }
    }
    for conflict in &theory.conflicts {
        out.instance(conflict.source, || format!("conflict({},{}).\n", term(conflict.what.0), term(conflict.what.1)));
    }
    for block in &theory.blocks {
        out.instance(block.source, || {
            let (rules, body) = body(&block.what.1, &levels[..1]);
            format!("block({},{body}).\n{rules}", term(block.what.0))
        });
    }
    out.general(if theory.axioms == Axioms::GelfondSon { GELFOND_SON } else { SON_PONTELLI });
    out.general(COMMON);
    out.finish()
}
