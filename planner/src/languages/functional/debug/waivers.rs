//! Copies of a program in which a rule asks for less.

use std::time::Instant;

use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{Head, Kind, Theory, When};
use itertools::Itertools;

use super::Debugger;
use super::goals::literal_as_written;
use crate::debug::{Waived, Waiver, steps_of_some_plan};
use crate::spaces::functional::{CompiledSpace, WIDEST, Window, Windows};

impl Debugger<'_> {
    /// One for each constraint on fluents, and for each condition on fluents of another rule.
    pub(super) fn waivers_of_rules(&self) -> Vec<Waiver<'_>> {
        let mut waivers = Vec::new();
        for (index, rule) in self.theory.rules.iter().enumerate() {
            let mut add = |node, waived, literal: Option<usize>| {
                let predicates = self.fluents_in(node);
                let steps_of_plan =
                    Box::new(move |deadline| self.steps_of_plan(&self.without(index, literal), deadline));
                waivers.extend((!predicates.is_empty()).then(|| Waiver {
                    span: self.span_of(index),
                    waived,
                    predicates,
                    steps_of_plan,
                }));
            };
            match rule.head {
                _ if matches!(rule.when, When::Once | When::Initially | When::Finally) => {}
                Head::Falsity => add(Node::Rule(rule), Waived::Law, None),
                _ => {
                    for (position, literal) in rule.body.literals.iter().enumerate() {
                        let text = literal_as_written(self.theory, literal);
                        add(Node::Literal(literal), Waived::Condition(text), Some(position));
                    }
                }
            }
        }
        waivers
    }

    fn fluents_in(&self, node: Node) -> Vec<String> {
        let functions = node.functions().map(|(id, _)| id).unique().map(|id| self.theory.function(id));
        let fluents = functions.filter(|function| matches!(function.kind, Kind::Fluent | Kind::Event));
        fluents.map(|function| function.name.to_string()).collect()
    }

    /// Without a `literal` of a rule, or without all the rule.
    fn without(&self, rule: usize, literal: Option<usize>) -> Theory {
        let mut theory = self.theory.clone();
        match literal {
            Some(position) => drop(theory.rules[rule].body.literals.remove(position)),
            None => drop(theory.rules.remove(rule)),
        }
        theory
    }

    fn steps_of_plan(&self, theory: &Theory, deadline: Instant) -> Option<usize> {
        if theory.entanglement().is_some() {
            return None;
        }
        let windows = Windows::new(self.solver.program, theory);
        let starts = windows.last_states(Window::default(), WIDEST).ok().filter(|starts| !starts.is_empty())?;
        steps_of_some_plan(CompiledSpace::new(&windows, &starts), deadline)
    }
}
