//! A theory of actions as a prioritized default theory, by sections 4 and 6.1 of Son and Pontelli.
//! Its models are the plans of one length.

use itertools::Itertools;

use crate::prolog::quoted;
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Listing, Refusal, Selection};
use crate::theories::transitions::{ActionId, Dialect, FluentId, Formula, Literal, Theory};

/// With a time added, a fluent of one of these names and arities would read as something else.
const RESERVED: &[(&str, usize)] = &[
    ("occ", 1),
    ("possible", 1),
    ("prefer", 1),
    ("fluent", 1),
    ("[|]", 1),
    (",", 1),
    ("neg", 0),
    ("mneg", 0),
    ("-", 0),
    ("goal", 0),
    ("acted", 0),
];

const FRAME: &str = "
% Inertia is a default (33). An inertial fluent that the initial state leaves open takes either value.
inertial(F, T, Atom) :- timed(F, T, Atom), \\+ has_default(F).
literal(F, T, F, Atom) :- inertial(F, T, Atom).
literal(F, T, -F, -Atom) :- inertial(F, T, Atom).
default(inertial(L, T), New, [Old]) :- step(T, U), literal(F, T, L, Old), literal(F, U, L, New).
default(open(L), First, []) :- literal(_, 0, L, First).

% One possible action at each step, as (35) and (39) have it.
default(does(A, T), occ(A, T), []) :- act(A), step(T, _).
default(cannot(A, T), -possible(A, T), []) :- act(A), step(T, _).
rule(needs(A, T), -occ(A, T), [-possible(A, T)]) :- act(A), step(T, _).
rule(excludes(A, B, T), -occ(B, T), [occ(A, T)]) :- act(A), act(B), A \\== B, step(T, _).
rule(acts(A, T), acted(T), [occ(A, T)]) :- act(A), step(T, _).
required(acted(T)) :- step(T, _).

% A model that lacks what is required would be inconsistent.
default(lacks(Atom), -Atom, []) :- required(Atom).
rule(fails(Atom), failed, [-Atom]) :- required(Atom).
holds(-failed).
";

pub fn encode(program: &Program, theory: &Theory, length: u32, selection: Selection) -> Result<Encoding, Refusal> {
    let Dialect::Boolean(boolean) = &theory.dialect else {
        return Err(Refusal::new("a default theory has only Boolean fluents"));
    };
    let defined = theory.fluents.iter().filter(|fluent| fluent.is_defined).map(|fluent| fluent.source);
    if let Some(source) = defined.chain(boolean.laws.impossibility.iter().map(|law| law.source)).next() {
        return Err(Refusal::at(source, "the default theory of actions has no counterpart of this statement"));
    }
    let mut out = Listing::new(program, selection);
    let writer = Writer(theory);
    let action = |action: ActionId| theory.terms.spaced(theory.actions[action.index()].term);
    out.general(&format!(
        "% language: defaults\n\
         % A theory of actions as a default theory. Each model is a plan of the length below, whatever the preferences.\n\
         % A fluent's last argument is the number of its state; occ(A, T) leads from state T to the next.\n\
         :- dynamic act/1, timed/3, has_default/1.\n\
         axioms(son_pontelli).\n\
         steps({length}).\n\
         time(T) :- steps(N), between(0, N, T).\n\
         step(T, U) :- time(U), U > 0, T is U - 1.\n"
    ));
    for id in theory.action_ids() {
        out.instance(theory.actions[id.index()].source, || format!("act({}).\n", action(id)));
    }
    for id in theory.fluent_ids() {
        out.instance(theory.fluents[id.index()].source, || {
            format!("timed({}, T, {}).\n", writer.name(id), writer.atom(id, "T"))
        });
    }
    for id in theory.fluent_ids() {
        if let Some(default) = theory.fluents[id.index()].default {
            let literal = Literal::new(id, default.what);
            let name = theory.literal_name(literal);
            let head = writer.literal(literal, "T");
            out.instance(default.source, || {
                format!("has_default({}).\ndefault(def({name}, T), {head}, []) :- time(T).\n", writer.name(id))
            });
        }
    }
    for fact in &boolean.laws.initially {
        out.instance(fact.source, || format!("holds({}).\n", writer.literal(fact.what, "0")));
    }
    for law in &boolean.laws.executability {
        let action = || action(law.action);
        let body = || writer.body(&law.conditions, None);
        out.instance(law.source, || {
            format!("rule(executable({0}, T), possible({0}, T), {1}) :- step(T, _).\n", action(), body())
        });
    }
    for law in &boolean.laws.dynamic {
        out.instance(law.source, || {
            let action = action(law.action);
            let name = theory.literal_name(law.effect);
            let head = writer.literal(law.effect, "U");
            let body = writer.body(&law.conditions, Some(format!("occ({action}, T)")));
            format!("rule(dynamic({name}, {action}, T), {head}, {body}) :- step(T, U).\n")
        });
    }
    for law in &boolean.laws.statics {
        out.instance(law.source, || {
            let name = theory.literal_name(law.head);
            let head = writer.literal(law.head, "T");
            let body = writer.body(&law.conditions, None);
            format!("rule(causal({name}, T), {head}, {body}) :- time(T).\n")
        });
    }
    let mut parts = 0;
    for goal in &boolean.goals {
        let mut rules = String::new();
        let atom = writer.goal(&goal.what, true, &mut parts, &mut rules);
        out.instance(goal.source, || format!("{rules}required({atom}).\n"));
    }
    out.general(FRAME);
    Ok(out.finish())
}

struct Writer<'a>(&'a Theory);

impl Writer<'_> {
    fn name(&self, fluent: FluentId) -> String {
        self.0.terms.spaced(self.0.fluents[fluent.index()].term)
    }

    fn atom(&self, fluent: FluentId, time: &str) -> String {
        let terms = &self.0.terms;
        match terms.view(self.0.fluents[fluent.index()].term) {
            Some((name, arguments)) if !RESERVED.contains(&(name, arguments.len())) && name != "{}" => {
                format!(
                    "{}({}{time})",
                    quoted(name),
                    arguments.iter().map(|&argument| terms.spaced(argument) + ", ").join("")
                )
            }
            _ => format!("fluent({}, {time})", self.name(fluent)),
        }
    }

    fn literal(&self, literal: Literal, time: &str) -> String {
        format!("{}{}", if literal.value() { "" } else { "-" }, self.atom(literal.fluent(), time))
    }

    fn body(&self, conditions: &[Literal], more: Option<String>) -> String {
        format!("[{}]", conditions.iter().map(|&condition| self.literal(condition, "T")).chain(more).join(", "))
    }

    /// An atom that holds if the formula has the value `wanted` in the last state, as in (22).
    fn goal(&self, formula: &Formula<Literal>, wanted: bool, parts: &mut usize, rules: &mut String) -> String {
        let mut inner =
            |all: &[Formula<Literal>]| all.iter().map(|part| self.goal(part, wanted, parts, rules)).collect_vec();
        let bodies = match (formula, wanted) {
            (Formula::Not(inner), _) => return self.goal(inner, !wanted, parts, rules),
            (Formula::Atom(literal), _) => {
                vec![self.literal(if wanted { *literal } else { literal.complement() }, "T")]
            }
            (Formula::All(all), true) | (Formula::Any(all), false) => vec![inner(all).join(", ")],
            (Formula::All(all) | Formula::Any(all), _) => inner(all),
        };
        *parts += 1;
        let when = if matches!(formula, Formula::Atom(_)) { " :- steps(T)" } else { "" };
        rules.extend(bodies.iter().map(|body| format!("rule(goal({parts}), goal({parts}), [{body}]){when}.\n")));
        format!("goal({parts})")
    }
}
