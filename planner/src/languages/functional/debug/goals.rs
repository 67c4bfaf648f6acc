//! A goal in parts, each of which can be asked for alone.

use std::cell::Cell;

use actlang_lang::theories::functional::evaluate::Evaluator;
use actlang_lang::theories::functional::{
    Head, Literal, Reference, Relation, Term, TermKind, Theory, Value, VariableId,
};
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::Debugger;
use crate::base::Failure;
use crate::debug::Item;
use crate::languages::functional::Solver;
use crate::spaces::functional::{Origin, Windows};

/// For finding the instances of one rule. If they take more, it stays whole.
const STEPS_OF_A_RULE: u64 = 100_000;

pub enum Goal {
    /// One instance of the rule at this position.
    Instance(usize, Vec<(VariableId, Value)>),
    /// A rule whose instances depend on functions.
    Rule(usize),
    /// The rules hold in the last state, where no action is done.
    Ending,
}

pub fn all(Solver { program, theory }: Solver, windows: &Windows) -> Vec<(Goal, Item)> {
    let mut goals = Vec::new();
    for (index, rule) in theory.rules.iter().enumerate() {
        let Head::Goal(literal) = &rule.head else { continue };
        let span = program.span(rule.statement);
        let steps = Cell::new(STEPS_OF_A_RULE);
        let mut instances = Vec::new();
        let listed = Evaluator::rigid(theory, &steps).each_instance(&rule.body, &mut |evaluator| {
            let name = literal_text(theory, evaluator, literal);
            instances.push((Goal::Instance(index, evaluator.variables().to_vec()), Item { name, span }));
            Ok(())
        });
        if listed.is_ok() {
            goals.extend(instances);
        } else {
            let name = literal_as_written(theory, literal);
            goals.push((Goal::Rule(index), Item { name, span }));
        }
    }
    if !windows.may_end_anywhere {
        let span = goals.first().map_or_else(|| theory.functions[0].span, |(_, item)| item.span);
        goals.push((Goal::Ending, Item { name: "a last state that needs no action".to_owned(), span }));
    }
    goals
}

impl Goal {
    /// In ASP, for a window whose last state must meet it.
    pub fn constraint(&self) -> String {
        match self {
            Self::Instance(rule, variables) => {
                format!(":- _unmet({rule},at({})).\n", variables.iter().map(|(_, value)| value).join(","))
            }
            Self::Rule(rule) => format!(":- _unmet({rule},_).\n"),
            Self::Ending => String::new(),
        }
    }

    pub fn is_among(&self, unmet: &[(usize, Vec<Value>)]) -> bool {
        unmet.iter().any(|(failing, values)| match self {
            Self::Instance(rule, variables) => rule == failing && variables.iter().map(|(_, value)| value).eq(values),
            Self::Rule(rule) => rule == failing,
            Self::Ending => false,
        })
    }
}

impl Debugger<'_> {
    pub(super) fn meets(&self, at: Origin, goal: usize) -> Result<bool, Failure> {
        match &self.parts_of_goal[goal] {
            Goal::Ending => self.windows.may_end(at),
            goal => Ok(!goal.is_among(&at.state.notes.unmet)),
        }
    }
}

/// With its variables.
pub fn literal_as_written(theory: &Theory, literal: &Literal) -> String {
    literal_text(theory, &mut Evaluator::rigid(theory, &Cell::new(STEPS_OF_A_RULE)), literal)
}

/// With the value of each part that `evaluator` can work out.
fn literal_text(theory: &Theory, evaluator: &mut Evaluator, literal: &Literal) -> String {
    abridged(&match literal {
        Literal::Compare(relation, left, right) => {
            let [left, right] = [left, right].map(|term| term_text(theory, evaluator, term));
            match (relation, &*right) {
                (Relation::Equal, "true") => left,
                (Relation::Equal, "false") => format!("not {left}"),
                _ => format!("{left} {} {right}", relation.symbol()),
            }
        }
        Literal::Member(term, set) => {
            let members = evaluator.members(set).map_or("…".to_owned(), |members| members.iter().join(", "));
            format!("{} in {{{members}}}", term_text(theory, evaluator, term))
        }
        Literal::Unknown(reference) => format!("unknown({})", reference_text(theory, evaluator, reference)),
        Literal::Known(reference) => format!("not unknown({})", reference_text(theory, evaluator, reference)),
    })
}

fn term_text(theory: &Theory, evaluator: &mut Evaluator, term: &Term) -> String {
    match (evaluator.term(term), &term.kind) {
        (Ok(Some(value)), _) => value.to_string(),
        (_, TermKind::Value(value)) => value.to_string(),
        (_, TermKind::Variable(variable)) => theory.variables[variable.0].to_string(),
        (_, TermKind::Reference(reference)) => reference_text(theory, evaluator, reference),
        (_, TermKind::Arithmetic(operator, left, right)) => {
            let [left, right] = [left, right].map(|operand| match term_text(theory, evaluator, operand) {
                text if matches!(operand.kind, TermKind::Arithmetic(..)) && text.contains(' ') => format!("({text})"),
                text => text,
            });
            format!("{left} {} {right}", ["+", "-", "*", "/", "mod", "^"][*operator as usize])
        }
    }
}

fn reference_text(theory: &Theory, evaluator: &mut Evaluator, reference: &Reference) -> String {
    let name = &theory.function(reference.function).name;
    let arguments = reference.arguments.iter().map(|argument| term_text(theory, evaluator, argument)).join(",");
    if arguments.is_empty() { name.to_string() } else { format!("{name}({arguments})") }
}
