//! B as a PDDL domain and problem, without parameters.
//!
//! A static law with one condition acts only when that condition has just become true, so it goes
//! into the effects. Where B has no successor, because effects clash or a static law would fail,
//! the precondition forbids the action.

mod names;

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;

use crate::base::source::StatementId;
use crate::base::wording::some_of;
use crate::syntax::Program;
use crate::targets::costs::costs_to_minimise;
use crate::targets::encoding::{Encoding, Lines, Refusal};
use crate::theories::transitions::{
    ActionId, Boolean, Dialect, DynamicLaw, Executability, FluentId, Formula, Implications, Literal, Stated, Theory,
};

/// Each pair of an action's effects is checked for a clash.
const MOST_EFFECTS_OF_AN_ACTION: usize = 3_000;
const REQUIREMENTS: &str = ":strips :negative-preconditions :disjunctive-preconditions :conditional-effects";

struct Effect<'a> {
    conditions: &'a [Literal],
    /// The conditions with all that they imply.
    known: BTreeSet<Literal>,
    literals: BTreeSet<Literal>,
    source: StatementId,
}

struct Encoder<'a> {
    theory: &'a Theory,
    boolean: &'a Boolean,
    implications: Implications,
    fluents: Vec<String>,
    dynamic: HashMap<ActionId, Vec<&'a DynamicLaw<Literal>>>,
    executability: HashMap<ActionId, Vec<&'a Executability<Literal>>>,
    impossibility: HashMap<ActionId, Vec<&'a Executability<Literal>>>,
    /// The positions of the static laws, by their heads.
    statics: HashMap<Literal, Vec<usize>>,
    defaults: Vec<(FluentId, Stated<bool>)>,
    /// By action, if the theory has costs.
    costs: Option<Vec<u32>>,
}

pub fn encode(program: &Program, theory: &Theory) -> Result<Encoding, Refusal> {
    let Dialect::Boolean(boolean) = &theory.dialect else {
        return Err(Refusal::new("this PDDL has only Boolean fluents"));
    };
    let initial = expressible(theory, boolean)?;
    let fluents = theory
        .fluents
        .iter()
        .enumerate()
        .map(|(number, fluent)| names::name(&theory.terms, fluent.term, number))
        .collect();
    let laws = &boolean.laws;
    let encoder = Encoder {
        theory,
        boolean,
        implications: Implications::new(&laws.statics),
        fluents,
        dynamic: laws.dynamic.iter().into_group_map_by(|law| law.action),
        executability: laws.executability.iter().into_group_map_by(|law| law.action),
        impossibility: laws.impossibility.iter().into_group_map_by(|law| law.action),
        statics: laws.statics.iter().map(|law| law.head).zip(0..).into_group_map(),
        defaults: theory
            .fluent_ids()
            .filter_map(|fluent| Some((fluent, theory.fluents[fluent.index()].default?)))
            .collect(),
        costs: theory.has_costs().then(|| costs_to_minimise(theory)).transpose()?,
    };
    let has_costs = encoder.costs.is_some();
    let mut out = Lines::default();
    out.push(None, "(define (domain actlang)\n  ; This is for PDDL planners; no engine of actlang reads it.\n");
    out.push(None, &format!("  (:requirements {REQUIREMENTS}{})\n", if has_costs { " :action-costs" } else { "" }));
    // The list cannot be empty.
    if !theory.fluents.is_empty() {
        out.push(None, "  (:predicates\n");
        for (fluent, name) in theory.fluents.iter().zip(&encoder.fluents) {
            out.push(Some(fluent.source), &format!("    ({name})\n"));
        }
        out.push(None, "  )\n");
    }
    if has_costs {
        out.push(None, "  (:functions (total-cost) - number)\n");
    }
    theory.action_ids().try_for_each(|action| encoder.action(action, &mut out))?;
    out.push(None, ")\n(define (problem actlang-problem)\n  (:domain actlang)\n  (:init\n");
    encoder
        .fluents
        .iter()
        .zip(initial)
        .filter(|&(_, value)| value == 1)
        .for_each(|(name, _)| out.push(None, &format!("    ({name})\n")));
    if has_costs {
        out.push(None, "    (= (total-cost) 0)\n");
    }
    out.push(None, "  )\n  (:goal (and\n");
    for goal in &boolean.goals {
        out.push(
            Some(goal.source),
            &format!(
                "    {} ; {}\n",
                encoder.formula(&goal.what),
                program.place(program.span(goal.source)).replace(char::is_control, " ")
            ),
        );
    }
    out.push(None, "  ))\n");
    if theory.minimize_cost.is_some() {
        out.push(theory.minimize_cost, "  (:metric minimize (total-cost))\n");
    }
    out.push(None, ")\n");
    Ok(out.finish())
}

/// The one initial state.
fn expressible(theory: &Theory, boolean: &Boolean) -> Result<Vec<i64>, Refusal> {
    let has_default = |literal: &Literal| theory.fluents[literal.fluent().index()].default.is_some();
    for law in &boolean.laws.statics {
        if law.conditions.len() > 1 {
            return Err(Refusal::at(
                law.source,
                "PDDL cannot express a static law with several conditions, which may give an action several outcomes",
            ));
        } else if law.conditions.iter().chain([&law.head]).any(has_default) {
            return Err(Refusal::at(law.source, "PDDL cannot express a static law on a fluent that is not inertial"));
        }
    }
    let mut preferences = boolean
        .preferences
        .actions
        .iter()
        .map(|preference| preference.source)
        .chain(boolean.preferences.finals.iter().map(|preference| preference.source));
    if let Some(source) = preferences.next() {
        return Err(Refusal::at(source, "PDDL cannot express this preference between plans"));
    }
    let open = theory.open_fluents();
    if let Some(first) = open.first() {
        let names = some_of(open.iter().map(|&fluent| theory.fluent_name(fluent)));
        return Err(Refusal::at(
            theory.fluents[first.index()].source,
            format!("PDDL has one initial state, and this theory leaves {names} open"),
        ));
    }
    theory.initial_states(&|_| true, 1).0.pop().ok_or_else(|| Refusal::new("there is no initial state"))
}

fn joined(word: &str, parts: impl IntoIterator<Item = String>) -> String {
    parts
        .into_iter()
        .exactly_one()
        .unwrap_or_else(|parts| format!("({word}{})", parts.map(|part| format!(" {part}")).join("")))
}

impl Encoder<'_> {
    fn literal(&self, literal: Literal) -> String {
        let name = &self.fluents[literal.fluent().index()];
        if literal.value() { format!("({name})") } else { format!("(not ({name}))") }
    }

    fn all<'a>(&self, literals: impl IntoIterator<Item = &'a Literal>) -> String {
        joined("and", literals.into_iter().unique().map(|&literal| self.literal(literal)))
    }

    fn formula(&self, formula: &Formula<Literal>) -> String {
        match formula {
            Formula::Atom(literal) => self.literal(*literal),
            Formula::Not(inner) => format!("(not {})", self.formula(inner)),
            Formula::All(parts) => joined("and", parts.iter().map(|part| self.formula(part))),
            // The `pddl` parser for Python refuses `or` in a problem, whatever the requirements.
            Formula::Any(parts) => {
                format!("(not {})", joined("and", parts.iter().map(|part| format!("(not {})", self.formula(part)))))
            }
        }
    }

    fn action(&self, action: ActionId, out: &mut Lines) -> Result<(), Refusal> {
        let declared = &self.theory.actions[action.index()];
        let effect = |law: &DynamicLaw<Literal>| {
            (self.implications.closure(law.conditions.to_vec()), self.implications.closure(vec![law.effect]))
        };
        let laws = self.dynamic.get(&action).map_or(&[][..], Vec::as_slice);
        if laws.len() > MOST_EFFECTS_OF_AN_ACTION {
            return Err(Refusal::at(
                declared.source,
                format!("`{}` has too many effects for PDDL", self.theory.action_name(action)),
            ));
        }
        let effects = laws.iter().map(|&law| (law, effect(law))).map(|(law, (known, literals))| Effect {
            conditions: &law.conditions,
            known,
            literals,
            source: law.source,
        });
        let effects = effects.collect_vec();
        let alternatives = self.executability.get(&action).map_or(&[][..], Vec::as_slice);
        let obstacles = self.obstacles(&effects);
        let prohibitions = self.impossibility.get(&action).map_or(&[][..], Vec::as_slice);
        let is_forbidden = prohibitions.iter().any(|law| law.conditions.is_empty());
        if alternatives.is_empty() || is_forbidden || obstacles.iter().any(|obstacle| obstacle == "(and)") {
            return Ok(());
        }
        let name = names::name(&self.theory.terms, declared.term, action.index());
        out.push(Some(declared.source), &format!("  (:action {name}\n    :parameters ()\n    :precondition (and\n"));
        out.push(
            Some(alternatives[0].source),
            &format!("      {}\n", joined("or", alternatives.iter().map(|law| self.all(&law.conditions)))),
        );
        for law in prohibitions {
            let unmet = law.conditions.iter().unique().map(|condition| self.literal(condition.complement()));
            out.push(Some(law.source), &format!("      {}\n", joined("or", unmet)));
        }
        obstacles.iter().for_each(|obstacle| out.push(None, &format!("      (not {obstacle})\n")));
        out.push(None, "    )\n    :effect (and\n");
        for effect in &effects {
            let changes = effect.literals.iter().filter(|literal| {
                !effect.known.contains(literal) || self.theory.fluents[literal.fluent().index()].default.is_some()
            });
            if let changes @ [_, ..] = &changes.copied().collect_vec()[..] {
                out.push(Some(effect.source), &self.effect(&self.all(effect.conditions), changes));
            }
        }
        for &(fluent, default) in &self.defaults {
            let literal = Literal::new(fluent, default.what);
            let overriding = effects.iter().filter(|effect| effect.literals.contains(&literal.complement()));
            let condition = joined("and", overriding.map(|effect| format!("(not {})", self.all(effect.conditions))));
            out.push(Some(default.source), &self.effect(&condition, &[literal]));
        }
        if let Some(costs) = &self.costs {
            let source = declared.stated_cost.map(|cost| cost.source);
            out.push(source, &format!("      (increase (total-cost) {})\n", costs[action.index()]));
        }
        out.push(None, "    )\n  )\n");
        Ok(())
    }

    /// A line of an action's `:effect (and`, in which PDDL allows another `and` only under `when`.
    fn effect(&self, condition: &str, changes: &[Literal]) -> String {
        if condition == "(and)" {
            format!("      {}\n", changes.iter().map(|&change| self.literal(change)).join(" "))
        } else {
            format!("      (when {condition} {})\n", self.all(changes))
        }
    }

    /// The conditions under which an action with these effects has no successor.
    fn obstacles(&self, effects: &[Effect]) -> Vec<String> {
        let contradicts = |one: &BTreeSet<Literal>, other: &BTreeSet<Literal>| {
            one.iter().any(|literal| other.contains(&literal.complement()))
        };
        let pairs = effects
            .iter()
            .enumerate()
            .flat_map(|(index, first)| effects[index..].iter().map(move |second| (first, second)));
        let clashes = pairs.filter(|(first, second)| {
            !contradicts(&first.known, &second.known) && contradicts(&first.literals, &second.literals)
        });
        let mut obstacles =
            clashes.map(|(first, second)| self.all(first.conditions.iter().chain(second.conditions))).collect_vec();
        let threatened = effects.iter().enumerate().flat_map(|(number, effect)| {
            let laws = effect.literals.iter().filter_map(|literal| self.statics.get(&literal.complement()));
            laws.flatten().map(move |&law| (law, number))
        });
        for (law, effect) in
            threatened.sorted().map(|(law, number)| (&self.boolean.laws.statics[law], &effects[number]))
        {
            // The law's condition, if it has one, stays true unless some effect undoes it.
            let undoes = |literals: &BTreeSet<Literal>| {
                law.conditions.iter().any(|condition| literals.contains(&condition.complement()))
            };
            if !undoes(&effect.literals) && !undoes(&effect.known) {
                let stays = effects
                    .iter()
                    .filter(|other| undoes(&other.literals))
                    .map(|other| format!("(not {})", self.all(other.conditions)));
                obstacles.push(joined(
                    "and",
                    effect.conditions.iter().chain(&law.conditions).map(|&literal| self.literal(literal)).chain(stays),
                ));
            }
        }
        obstacles.into_iter().unique().collect()
    }
}
