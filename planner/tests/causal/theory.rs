//! Random theories, their text, and their models by the definition.

use std::collections::BTreeSet;
use std::ops::Range;

use itertools::Itertools;
use proptest::prelude::*;

/// A simple fluent, a statically determined one, an inertial one, an additive one, an exogenous action and an `abAction`.
pub const NAMES: [&str; 6] = ["p", "s", "c", "n", "a", "b"];
const SIZES: [i64; 6] = [2, 2, 3, 3, 2, 2];
pub const FLUENTS: Range<usize> = 0..4;
pub const ACTIONS: Range<usize> = 4..6;
const DECLARATIONS: &str = ":- constants p :: simpleFluent; s :: sdFluent; c :: inertialFluent(0..2);
    n :: additiveFluent(0..2); a :: exogenousAction; b :: abAction.\n";

/// A state, and the step after it; in the last state all actions are 0.
pub type Moment = [i64; 6];
pub type History = Vec<Moment>;
type Atom = (usize, i64);

#[derive(Clone, Debug)]
pub enum Formula {
    True,
    Is(Atom),
    /// `(c - n) // 2 + (c - n) mod 2 < bound`.
    Below(i64),
    Not(Box<Formula>),
    Join(&'static str, Box<[Formula; 2]>),
}

#[derive(Clone, Debug)]
pub struct Law {
    head: Option<Atom>,
    is_default: bool,
    condition: Formula,
    after: Option<Formula>,
}

#[derive(Clone, Debug)]
pub struct Theory {
    laws: Vec<Law>,
    /// The action, the amount and the condition.
    contributions: Vec<(usize, i64, Formula)>,
    start: Formula,
    goal: Formula,
    /// A condition of the query on a numbered state and the step after it.
    numbered: Option<(usize, Formula)>,
}

fn atom(constants: impl Strategy<Value = usize>) -> impl Strategy<Value = Atom> {
    (constants, 0..6i64).prop_map(|(constant, value)| (constant, value % SIZES[constant]))
}

fn formula(constants: Range<usize>) -> BoxedStrategy<Formula> {
    let leaf = prop_oneof![1 => Just(Formula::True), 8 => atom(constants).prop_map(Formula::Is), 1 => (-1..2i64).prop_map(Formula::Below)];
    let join = |inner: BoxedStrategy<Formula>| {
        let connective = prop::sample::select(vec!["&", "&", "++", "->>", "<->"]);
        let binary = (connective, inner.clone(), inner.clone())
            .prop_map(|(name, left, right)| Formula::Join(name, Box::new([left, right])));
        prop_oneof![1 => inner.prop_map(|inner| Formula::Not(Box::new(inner))), 3 => binary]
    };
    leaf.prop_recursive(2, 4, 2, join).boxed()
}

pub fn any() -> impl Strategy<Value = Theory> {
    let all = || formula(0..ACTIONS.end);
    let head = |constants| prop::option::weighted(0.85, atom(prop::sample::select(constants)));
    let parts = prop_oneof![
        (head(vec![0, 1, 1, 2]), formula(FLUENTS), Just(None)),
        (atom(ACTIONS).prop_map(Some), all(), Just(None)),
        (head(vec![0, 2]), formula(FLUENTS), all().prop_map(Some)),
    ];
    let law = (parts, prop::bool::weighted(0.4)).prop_map(|((head, condition, after), is_default)| Law {
        head,
        is_default,
        condition,
        after,
    });
    let default = |head| Law { head: Some(head), is_default: true, condition: Formula::True, after: None };
    let contributions = prop::collection::vec((ACTIONS, -2..3i64, all()), 0..4);
    let defaults = (atom(Just(0)), atom(Just(1)));
    let query = (formula(FLUENTS), formula(FLUENTS), prop::option::weighted(0.4, (0..3usize, all())));
    (prop::collection::vec(law, 0..6), defaults, contributions, query).prop_map(
        // Without some defaults, few theories would have a model.
        move |(mut laws, (p, s), contributions, (start, goal, numbered))| {
            laws.extend([default(p), default(s)]);
            Theory { laws, contributions, start, goal, numbered }
        },
    )
}

pub fn atom_text((constant, value): Atom) -> String {
    match (SIZES[constant], value) {
        (2, 0) => format!("-{}", NAMES[constant]),
        (2, _) => NAMES[constant].into(),
        _ => format!("{} = {value}", NAMES[constant]),
    }
}

impl Formula {
    fn text(&self) -> String {
        match self {
            Self::True => "true".into(),
            Self::Is(atom) => atom_text(*atom),
            Self::Below(bound) => format!("(c - n) // 2 + (c - n) mod 2 < {bound}"),
            Self::Not(inner) => format!("-({})", inner.text()),
            Self::Join(name, parts) => format!("({} {name} {})", parts[0].text(), parts[1].text()),
        }
    }

    fn holds(&self, moment: &Moment) -> bool {
        match self {
            Self::True => true,
            Self::Is((constant, value)) => moment[*constant] == *value,
            Self::Below(bound) => (moment[2] - moment[3]) / 2 + (moment[2] - moment[3]).rem_euclid(2) < *bound,
            Self::Not(inner) => !inner.holds(moment),
            Self::Join(name, parts) => match (*name, parts[0].holds(moment), parts[1].holds(moment)) {
                ("&", left, right) => left && right,
                ("++", left, right) => left || right,
                ("->>", left, right) => !left || right,
                (_, left, right) => left == right,
            },
        }
    }
}

impl Law {
    fn is_of_action(&self) -> bool {
        self.head.is_some_and(|head| ACTIONS.contains(&head.0))
    }

    fn applies(&self, moment: &Moment) -> bool {
        self.condition.holds(moment) && (!self.is_default || self.head.is_some_and(|head| moment[head.0] == head.1))
    }
}

/// Whether all that is `caused` holds, and each of the `needy` constants is caused.
fn is_explained(moment: &Moment, caused: &[Option<Atom>], needy: &[usize]) -> bool {
    caused.iter().all(|head| head.is_some_and(|head| moment[head.0] == head.1))
        && needy.iter().all(|&constant| caused.contains(&Some((constant, moment[constant]))))
}

pub fn all_states() -> Vec<Moment> {
    let values = FLUENTS.map(|fluent| 0..SIZES[fluent]).multi_cartesian_product();
    values.map(|values| [values[0], values[1], values[2], values[3], 0, 0]).collect()
}

impl Theory {
    pub fn without_contributions(self) -> Self {
        Self { contributions: Vec::new(), ..self }
    }

    pub fn without_numbered_condition(self) -> Self {
        Self { numbered: None, ..self }
    }

    pub fn is_start(&self, state: &Moment) -> bool {
        self.start.holds(state) && self.allows_state(None, state)
    }

    pub fn is_goal(&self, state: &Moment) -> bool {
        self.goal.holds(state)
    }

    /// Whether it has a plan of some length, apart from a numbered condition.
    pub fn is_solvable(&self) -> bool {
        self.layers().iter().flatten().any(|state| self.goal.holds(state))
    }

    /// The reachable states, by the fewest steps that lead to them.
    pub fn layers(&self) -> Vec<Vec<Moment>> {
        let mut unseen = all_states();
        let is_start = |state: &mut Moment| self.start.holds(state) && self.allows_state(None, state);
        let mut layer = unseen.extract_if(.., is_start).collect_vec();
        let mut layers = Vec::new();
        while !layer.is_empty() {
            let mut next = Vec::new();
            for (mut moment, step) in layer.iter().copied().cartesian_product([[0, 0], [0, 1], [1, 0], [1, 1]]) {
                moment[ACTIONS].copy_from_slice(&step);
                let follows = |state: &mut Moment| self.allows_step(&moment) && self.allows_state(Some(&moment), state);
                next.extend(unseen.extract_if(.., follows));
            }
            layers.push(std::mem::replace(&mut layer, next));
        }
        layers
    }

    pub fn text(&self) -> String {
        let law = |law: &Law| {
            let keyword = if law.is_default { "default" } else { "caused" };
            let head = law.head.map_or("false".into(), atom_text);
            let after = law.after.iter().map(|after| format!(" after {}", after.text())).join("");
            format!("{keyword} {head} if {}{after}.\n", law.condition.text())
        };
        let contribution = |(action, amount, condition): &(usize, i64, Formula)| {
            format!("{} increments n by {amount} if {}.\n", NAMES[*action], condition.text())
        };
        let laws = self.laws.iter().map(law).chain(self.contributions.iter().map(contribution)).join("");
        let numbered = self.numbered.iter().map(|(time, formula)| format!("; {time}: {}", formula.text())).join("");
        format!(
            "{DECLARATIONS}{laws}:- query maxstep :: 0..2; 0: {}; maxstep: {}{numbered}.",
            self.start.text(),
            self.goal.text()
        )
    }

    pub fn allows_state(&self, before: Option<&Moment>, state: &Moment) -> bool {
        let follows =
            |law: &&Law| law.after.as_ref().is_none_or(|after| before.is_some_and(|before| after.holds(before)));
        let mut caused = self
            .laws
            .iter()
            .filter(follows)
            .filter(|law| !law.is_of_action() && law.applies(state))
            .map(|law| law.head)
            .collect_vec();
        let Some(before) = before else { return is_explained(state, &caused, &[1]) };
        caused.extend((before[2] == state[2]).then_some(Some((2, state[2]))));
        let amounts = |action| {
            self.contributions
                .iter()
                .filter(move |(its_action, _, condition)| {
                    *its_action == action && before[action] == 1 && condition.holds(before)
                })
                .map(|&(_, amount, _)| amount)
        };
        let sum: i64 = ACTIONS.filter_map(|action| amounts(action).next()).sum();
        ACTIONS.into_iter().all(|action| amounts(action).all_equal())
            && state[3] == before[3] + sum
            && is_explained(state, &caused, &[0, 1, 2])
    }

    pub fn allows_step(&self, moment: &Moment) -> bool {
        let caused =
            self.laws.iter().filter(|law| law.is_of_action() && law.applies(moment)).map(|law| law.head).collect_vec();
        is_explained(moment, &caused, if moment[5] == 1 { &[5] } else { &[] })
    }

    pub fn plans(&self, length: usize) -> BTreeSet<History> {
        let states = all_states();
        let starts = states.iter().filter(|state| self.start.holds(state) && self.allows_state(None, state));
        let mut histories = starts.map(|&state| vec![state]).collect_vec();
        for time in 0..length {
            let longer = itertools::iproduct!(&histories, 0..2, 0..2, &states).filter_map(|(history, a, b, state)| {
                let mut moment = history[time];
                moment[ACTIONS].copy_from_slice(&[a, b]);
                (self.allows_step(&moment) && self.allows_state(Some(&moment), state))
                    .then(|| [&history[..time], &[moment, *state]].concat())
            });
            histories = longer.collect();
        }
        let fits = |history: &History| {
            self.numbered.iter().all(|(time, formula)| history.get(*time).is_some_and(|moment| formula.holds(moment)))
        };
        histories.into_iter().filter(|history| self.goal.holds(&history[length]) && fits(history)).collect()
    }
}
