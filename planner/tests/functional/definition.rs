//! An interpretation is a model if it satisfies the rules and is the least one that satisfies their reduct.

use itertools::Itertools;

use crate::programs::{Head, LARGEST, Literal, Reference, Rule, Set, Term, Theory};

/// In the order of `NAMES`.
pub type State = [Option<i64>; 4];

pub const ACTION: usize = 3;

/// Values are read from `here`, and their absence from `there`.
#[derive(Clone, Copy)]
struct World<'a> {
    here: &'a [State],
    there: &'a [State],
    time: usize,
    x: i64,
}

impl World<'_> {
    /// The state and the position in it. An argument outside the domain gives `Some(None)`.
    fn place(self, reference: &Reference) -> Option<Option<(usize, usize)>> {
        Some(match reference {
            Reference::F(is_primed) => Some((self.time + usize::from(*is_primed), 0)),
            Reference::G(is_primed, argument) => {
                let argument = self.term(argument)?;
                (0..2).contains(&argument).then(|| (self.time + usize::from(*is_primed), 1 + argument as usize))
            }
            Reference::H => Some((self.time, ACTION)),
        })
    }

    fn value(self, reference: &Reference) -> Option<i64> {
        let (time, position) = self.place(reference)??;
        self.here[time][position]
    }

    fn term(self, term: &Term) -> Option<i64> {
        match term {
            Term::Number(number) => Some(*number),
            Term::Variable => Some(self.x),
            Term::Reference(reference) => self.value(reference),
            Term::Arithmetic(operator, left, right) => {
                let left = self.term(left)?;
                let right = self.term(right)?;
                match operator {
                    '+' => Some(left + right),
                    '-' => Some(left - right),
                    '*' => Some(left * right),
                    _ => left.checked_div(right),
                }
            }
        }
    }

    fn contains(self, set: &Set, value: i64) -> bool {
        let lists = |world: Self, terms: &[Term]| terms.iter().any(|term| world.term(term) == Some(value));
        match set {
            Set::Listed(terms) => lists(self, terms),
            Set::Union(left, right) => lists(self, left) || lists(self, right),
            Set::Difference(left, right) => lists(self, left) && !lists(Self { here: self.there, ..self }, right),
            Set::Preimage(term) => self
                .term(term)
                .is_some_and(|wanted| self.value(&Reference::G(false, Term::Number(value))) == Some(wanted)),
        }
    }

    fn holds(self, literal: &Literal) -> bool {
        match literal {
            Literal::Compare(relation, left, right) => {
                self.term(left).zip(self.term(right)).is_some_and(|(left, right)| match *relation {
                    "=" => left == right,
                    "!=" => left != right,
                    _ => left < right,
                })
            }
            Literal::Member(term, set) => self.term(term).is_some_and(|value| self.contains(set, value)),
            Literal::Unknown(reference) => {
                self.place(reference).is_some_and(|place| place.is_none_or(|(time, at)| self.there[time][at].is_none()))
            }
            Literal::Known(reference) => self.value(reference).is_some(),
        }
    }
}

struct Definition<'a> {
    theory: &'a Theory,
    /// Each rule, with whether it lacks an instance in the last state.
    rules: Vec<(&'a Rule, bool)>,
}

impl<'a> Definition<'a> {
    fn new(theory: &'a Theory) -> Self {
        let needs_step = |rule: &Rule| {
            let words = rule.to_string();
            let is_about_action = match &rule.head {
                Head::Falsity => words.contains('h'),
                Head::Value(reference, _) | Head::Choice(reference, _) => matches!(reference, Reference::H),
            };
            theory.goal.is_some() && (words.contains('\'') || is_about_action)
        };
        Self { theory, rules: theory.rules.iter().map(|rule| (rule, needs_step(rule))).collect() }
    }

    fn default(&self, position: usize) -> Option<i64> {
        self.theory.defaults[[0, 1, 1, 2][position]]
    }

    /// What a function has if no rule gives it a value.
    fn otherwise(&self, states: &[State], time: usize, position: usize) -> Option<i64> {
        if position == 0 && time > 0 { states[time - 1][0] } else { self.default(position) }
    }

    fn narrows(&self, head: &Head) -> bool {
        self.theory.goal.is_some() && matches!(head, Head::Choice(Reference::H, _))
    }

    /// The heads of the instances whose bodies hold.
    fn firing<'b>(&'b self, here: &'b [State], there: &'b [State]) -> impl Iterator<Item = (World<'b>, &'a Head)> {
        self.rules.iter().flat_map(move |&(rule, needs_step)| {
            let instances = (0..there.len() - usize::from(needs_step)).cartesian_product(0..2);
            let worlds = instances.map(move |(time, x)| World { here, there, time, x });
            worlds.filter(|world| rule.body.iter().all(|literal| world.holds(literal))).map(|world| (world, &rule.head))
        })
    }

    fn satisfies_rules(&self, states: &[State]) -> bool {
        self.firing(states, states).all(|(world, head)| match head {
            Head::Falsity => false,
            Head::Value(reference, _) | Head::Choice(reference, _) if world.place(reference).flatten().is_none() => {
                true
            }
            Head::Value(reference, term) => world.term(term).is_none_or(|value| world.value(reference) == Some(value)),
            Head::Choice(reference, set) => {
                let value = world.value(reference);
                value.is_some_and(|value| world.contains(set, value))
                    || self.narrows(head) && value == self.default(ACTION)
            }
        })
    }

    /// Whether the last state has a value wherever a default or inertia would give one.
    fn lacks_no_value(&self, states: &[State]) -> bool {
        let time = states.len() - 1;
        (0..4).all(|at| states[time][at].is_some() || self.otherwise(states, time, at).is_none())
    }

    fn is_stable(&self, states: &[State]) -> bool {
        let places = || (0..states.len()).cartesian_product(0..4);
        let mut here = vec![State::default(); states.len()];
        loop {
            let mut next = here.clone();
            for (time, at) in places() {
                if states[time][at] == self.otherwise(&here, time, at) || at == ACTION && time + 1 < states.len() {
                    next[time][at] = states[time][at];
                }
            }
            for (world, head) in self.firing(&here, states).filter(|(_, head)| !self.narrows(head)) {
                let (Head::Value(reference, _) | Head::Choice(reference, _)) = head else { continue };
                let Some((time, at)) = world.place(reference).flatten() else { continue };
                let is_given = match head {
                    Head::Choice(_, set) => states[time][at].is_some_and(|value| world.contains(set, value)),
                    _ => matches!(head, Head::Value(_, term) if world.term(term).is_some()),
                };
                if is_given {
                    next[time][at] = states[time][at];
                }
            }
            if next == here {
                return here == states;
            }
            here = next;
        }
    }
}

fn all_states() -> Vec<State> {
    let values = LARGEST.map(|largest| [None].into_iter().chain((0..=largest).map(Some)));
    values.into_iter().multi_cartesian_product().map(|values| values.try_into().unwrap()).collect()
}

pub fn models(theory: &Theory) -> Vec<State> {
    let definition = Definition::new(theory);
    all_states()
        .into_iter()
        .filter(|&state| {
            definition.lacks_no_value(&[state])
                && definition.satisfies_rules(&[state])
                && definition.is_stable(&[state])
        })
        .collect()
}

/// Those that reach the goal, without the actions that have their default.
pub fn trajectories(theory: &Theory, length: usize) -> Vec<Vec<State>> {
    let definition = Definition::new(theory);
    // A value that no rule, default or choice could give need not be tried.
    let has_rule = |at: usize| {
        theory.rules.iter().any(|rule| match &rule.head {
            Head::Value(reference, _) | Head::Choice(reference, _) => {
                matches!((reference, at), (Reference::F(_), 0) | (Reference::G(..), 1 | 2))
            }
            Head::Falsity => false,
        })
    };
    let mut states = all_states();
    states.retain(|state| {
        (0..ACTION).all(|at| has_rule(at) || state[at].is_none() || state[at] == definition.default(at))
    });
    let mut all = vec![Vec::new()];
    // The instances of a part of a trajectory are among those of the whole, so most are ruled out early.
    for time in 0..=length {
        let is_idle = |state: &State| time < length || state[ACTION] == definition.default(ACTION);
        let longer = all.into_iter().cartesian_product(states.iter().copied().filter(is_idle));
        all = longer
            .map(|(start, state)| [start, vec![state]].concat())
            .filter(|states| definition.lacks_no_value(states) && definition.satisfies_rules(states))
            .collect();
    }
    let reaches_goal = |states: &[State]| {
        (0..2)
            .all(|x| theory.goal.iter().all(|goal| World { here: states, there: states, time: length, x }.holds(goal)))
    };
    all.retain(|states| reaches_goal(states) && definition.is_stable(states));
    for state in all.iter_mut().flatten() {
        state[ACTION] = state[ACTION].filter(|&value| Some(value) != definition.default(ACTION));
    }
    all.into_iter().sorted().collect()
}
