//! What hovers say of state update axioms, fluents, actions and the initial state.

use itertools::Itertools;

use super::Knowledge;
use super::names::{action_of, actions, listed, predicates};
use crate::base::source::StatementId;
use crate::base::wording::abridged;
use crate::ide::{Meaning, Paragraph, Symbol, SymbolKind};
use crate::languages::clauses::Predicates;
use crate::prolog;
use crate::syntax::{Program, Term};
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};

const LINES_SHOWN: usize = 20;

/// A FLUX program is not ground; all that analysis finds is its initial state.
#[derive(Debug)]
pub struct AgentProgram {
    pub initial: Option<InitialState>,
}

#[derive(Debug)]
pub struct InitialState {
    pub knowledge: Knowledge,
    /// On the variables in it.
    pub constraints: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Positive,
    Negative,
    Cancelled,
}

/// A fluent that an update names, or a term that stands for a list of them.
struct Effect<'a> {
    sign: Sign,
    term: &'a Term,
    clause: StatementId,
}

/// Those of a state update axiom and of the helpers that it calls.
fn effects<'a>(predicates: &Predicates<'a>, axiom: StatementId) -> Vec<Effect<'a>> {
    let mut effects = Vec::new();
    for clause in predicates.used_by(axiom) {
        let statement = predicates.program.statement(clause).1;
        // An axiom that calls others would otherwise get the effects of every action.
        if clause != axiom && action_of(statement, &["state_update"]).is_some() {
            continue;
        }
        for call in statement.body().into_iter().flat_map(prolog::calls) {
            let lists = match call.term.as_apply() {
                Some(("update", [_, plus, minus, _])) => vec![(Sign::Positive, plus), (Sign::Negative, minus)],
                Some(("plus", [_, plus, _])) => vec![(Sign::Positive, plus)],
                Some(("minus", [_, minus, _])) => vec![(Sign::Negative, minus)],
                Some(("cancel", [fluent, _, _])) => vec![(Sign::Cancelled, fluent)],
                _ => continue,
            };
            for (sign, list) in lists {
                let terms = listed(statement, list).unwrap_or(std::slice::from_ref(list));
                effects.extend(terms.iter().map(|term| Effect { sign, term, clause }));
            }
        }
    }
    effects
}

fn code(program: &Program, clause: StatementId, term: &Term) -> String {
    let text = program.text(term.range.in_file(program.span(clause).file));
    format!("`{}`", abridged(&text.split_whitespace().join(" ")))
}

fn explain_axiom(program: &Program, axiom: StatementId, action: &Term) -> Vec<Paragraph> {
    let statement = program.statement(axiom).1;
    let effects = effects(&predicates(program), axiom);
    let or_none = |text: String| if text.is_empty() { "none".to_owned() } else { text };
    let of_sign = |sign| {
        let text = |effect: &Effect| {
            let prefix =
                if effect.term.as_variable().is_some() && sign != Sign::Cancelled { "what is in " } else { "" };
            let helper =
                program.statement(effect.clause).1.head().and_then(Term::signature).filter(|_| effect.clause != axiom);
            let through = helper.map(|(name, arity)| format!(" (in `{name}/{arity}`)")).unwrap_or_default();
            format!("{prefix}{}{through}", code(program, effect.clause, effect.term))
        };
        effects.iter().filter(|effect| effect.sign == sign).map(text).unique().join(", ")
    };
    let sensed = statement.head().and_then(|head| head.children().nth(3));
    let percepts = sensed.map_or(&[][..], |sensed| listed(statement, sensed).unwrap_or(std::slice::from_ref(sensed)));
    let mut lines = vec![
        format!("State update axiom of {}", code(program, axiom, action)),
        format!("Positive effects: {}", or_none(of_sign(Sign::Positive))),
        format!("Negative effects: {}", or_none(of_sign(Sign::Negative))),
    ];
    lines.extend(Some(of_sign(Sign::Cancelled)).filter(|all| !all.is_empty()).map(|all| format!("Cancels: {all}")));
    lines.push(format!(
        "Percepts: {}",
        or_none(percepts.iter().map(|percept| code(program, axiom, percept)).join(", "))
    ));
    lines.into_iter().map(Paragraph::Text).collect()
}

impl Meaning for AgentProgram {
    fn size(&self) -> usize {
        0
    }

    fn encode(&self, _: &Program, _: Target, _: &Scope, _: Selection) -> Result<Encoding, Refusal> {
        Err(Refusal::new("FLUX has no translations"))
    }

    fn explain(&self, program: &Program, id: StatementId, _: usize) -> Vec<Paragraph> {
        let statement = program.statement(id).1;
        match (action_of(statement, &["state_update"]), &self.initial) {
            (Some(action), _) => explain_axiom(program, id, action),
            (_, Some(initial)) if statement.head().and_then(Term::signature) == Some(("init", 1)) => {
                let mut lines = initial.knowledge.lines();
                lines.extend(initial.constraints.iter().map(|constraint| format!("where {constraint}")));
                let more = (lines.len() > LINES_SHOWN).then(|| "…".to_owned());
                let text = lines.into_iter().take(LINES_SHOWN).chain(more).join("\n");
                vec![Paragraph::Text("The initial state:".to_owned()), Paragraph::Code { language: "text", text }]
            }
            _ => Vec::new(),
        }
    }

    fn describe(&self, program: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let has_symbol = |term: &Term| term.signature() == Some((&symbol.name, symbol.arity));
        let groups = match symbol.kind {
            SymbolKind::Action => {
                [("Possible by", ["poss"]), ("Updates the state by", ["state_update"]), ("Performed by", ["perform"])]
                    .map(|(title, predicate)| {
                        (
                            title,
                            actions(program, &predicate)
                                .filter(|(_, action)| has_symbol(action))
                                .map(|(id, _)| id)
                                .collect_vec(),
                        )
                    })
            }
            SymbolKind::Fluent => {
                let predicates = predicates(program);
                let axioms =
                    actions(program, &["state_update"]).map(|(id, _)| (id, effects(&predicates, id))).collect_vec();
                [("Made true by", Sign::Positive), ("Made false by", Sign::Negative), ("Cancelled by", Sign::Cancelled)]
                    .map(|(title, sign)| {
                        let has = |effects: &[Effect]| {
                            effects.iter().any(|effect| effect.sign == sign && has_symbol(effect.term))
                        };
                        (title, axioms.iter().filter(|(_, effects)| has(effects)).map(|&(id, _)| id).collect_vec())
                    })
            }
            _ => return Vec::new(),
        };
        groups
            .into_iter()
            .filter(|(_, all)| !all.is_empty())
            .map(|(title, all)| Paragraph::Statements(title, all))
            .collect()
    }
}
