//! What views say of states: the fluents that fit their patterns, and what stands in each role.

use std::collections::HashMap;

use actlang_lang::syntax::annotations::{Pattern, Role, View};
use actlang_planner::Value;
use indexmap::IndexSet;

use crate::display::States;
use actlang_lang::names::{GroundName, natural_order};

#[derive(Clone)]
pub struct Fact {
    pub fluent: usize,
    /// What stands in a role that the view does not have: the fluent's name, or its value if that is not Boolean.
    unnamed: String,
    roles: Vec<(Role, String)>,
}

pub struct Facts {
    /// Those that hold in some state, and those that a Boolean fluent would give if it were true.
    pub all: Vec<Fact>,
    /// For each state, the positions of those that hold.
    pub holding: Vec<Vec<usize>>,
}

impl Fact {
    pub fn get(&self, role: Role) -> &str {
        self.roles.iter().find(|(known, _)| *known == role).map_or(&self.unnamed, |(_, text)| text)
    }

    /// Whether `text` fits. If so, it has gained the roles of `pattern`.
    fn bind(&mut self, pattern: &Pattern, text: &str) -> bool {
        match pattern {
            Pattern::Ignored => true,
            Pattern::Role(role) => {
                self.roles.push((*role, text.to_owned()));
                true
            }
            Pattern::Apply(name, arguments) if arguments.is_empty() => **name == *text,
            Pattern::Apply(name, arguments) => {
                let term = GroundName::read_as(name, text);
                **name == *term.name
                    && arguments.len() == term.arguments.len()
                    && arguments.iter().zip(term.arguments).all(|(pattern, argument)| self.bind(pattern, argument))
            }
        }
    }

    /// What it comes to if its fluent has `value`.
    fn with_value(&self, view: &View, value: &Value) -> Option<Self> {
        let mut fact = self.clone();
        match (&view.value, value) {
            (Some(pattern), _) => fact.bind(pattern, &value.to_string()).then_some(fact),
            (None, Value::Boolean(is_true)) => is_true.then_some(fact),
            (None, _) => Some(Self { unnamed: value.to_string(), ..fact }),
        }
    }
}

impl Facts {
    /// Nothing if no fluent fits.
    pub fn new<'a>(states: States, views: impl Iterator<Item = &'a View>) -> Option<Self> {
        let mut facts = Self { all: Vec::new(), holding: vec![Vec::new(); states.values.len()] };
        for view in views {
            for (fluent, name) in states.fluents.iter().enumerate() {
                let mut fact = Fact { fluent, unnamed: GroundName::read(name).name.to_owned(), roles: Vec::new() };
                if fact.bind(&view.fluent, name) {
                    facts.add_values(states, view, &fact);
                }
            }
        }
        (!facts.all.is_empty()).then_some(facts)
    }

    fn add_values(&mut self, states: States, view: &View, fact: &Fact) {
        let mut by_value = HashMap::new();
        let mut position = |value: &Value| {
            *by_value.entry(value.to_string()).or_insert_with(|| {
                self.all.push(fact.with_value(view, value)?);
                Some(self.all.len() - 1)
            })
        };
        let mut last = (&None, None);
        for (state, holding) in states.values.iter().zip(&mut self.holding) {
            let value = &state[fact.fluent];
            if value != last.0 {
                last = (value, value.as_ref().and_then(&mut position));
            }
            holding.extend(last.1);
        }
        if let Some(Value::Boolean(_)) = last.0 {
            position(&Value::Boolean(true));
        }
    }

    pub fn in_state(&self, state: usize) -> impl Iterator<Item = &Fact> + Clone {
        self.holding[state].iter().map(|&position| &self.all[position])
    }

    /// All that can stand in a role, in the order of the fluents.
    pub fn fillers(&self, role: Role) -> IndexSet<String> {
        self.all.iter().map(|fact| fact.get(role).to_owned()).collect()
    }

    pub fn sorted_fillers(&self, role: Role) -> IndexSet<String> {
        let mut fillers = self.fillers(role);
        fillers.sort_by(|one, other| natural_order(one, other));
        fillers
    }

    /// For each of `fillers`, the first fluent that puts it in `role`, or else one that would.
    pub fn fluents_of(&self, fillers: &IndexSet<String>, role: Role) -> Vec<usize> {
        let mut fluents = vec![0; fillers.len()];
        let holding = self.holding.iter().flatten().map(|&fact| &self.all[fact]);
        for fact in holding.chain(&self.all).rev() {
            fillers.get_index_of(fact.get(role)).into_iter().for_each(|filler| fluents[filler] = fact.fluent);
        }
        fluents
    }
}
