//! Random BC+ theories, their text, and their stable models by the reduct of Ferraris (2005).

use std::collections::BTreeSet;
use std::ops::Range;

use itertools::Itertools;
use proptest::prelude::*;

pub const NAMES: [&str; 9] = ["r(1)", "r(2)", "p", "c", "s(1)", "s(2)", "a", "b(1)", "b(2)"];
const SIZES: [i64; 9] = [2, 2, 2, 3, 2, 2, 2, 2, 2];
const RIGID: Range<usize> = 0..2;
const FLUENTS: Range<usize> = 2..6;
const SIMPLE_FLUENTS: Range<usize> = 2..4;
pub const ACTIONS: Range<usize> = 6..9;
const EXOGENOUS_ACTION: usize = 6;
const DECLARATIONS: &str = ":- variables I :: 1..2; N :: 1..3.
:- constants r(1..2) :: boolean; p :: inertialFluent; c :: inertialFluent(0..2); s(1..2) :: sdFluent;
    a :: exogenousAction; b(1..2) :: abAction.
{~r(I)}. {~s(I)}.\n";

/// The rigid constants, a state, and the step after it; in the last state all actions are 0.
type Moment = [i64; 9];
pub type History = Vec<Moment>;
type Atom = (usize, i64);

#[derive(Clone, Debug)]
enum Formula {
    True,
    Is(Atom),
    Not(Box<Formula>),
    Join(&'static str, Box<[Formula; 2]>),
    Count(Bounds, Box<[Formula; 3]>),
}

#[derive(Clone, Copy, Debug)]
struct Bounds(Option<usize>, Option<usize>);

#[derive(Clone, Debug)]
enum Head {
    False,
    Is(Atom),
    Default(Atom),
    /// Among the two members of the family that starts at this constant.
    Choice(Bounds, usize),
}

#[derive(Clone, Debug)]
struct Law {
    /// Those that it may derive.
    constants: Range<usize>,
    head: Head,
    derived: Formula,
    assumed: Formula,
    after: Option<Formula>,
}

#[derive(Clone, Debug)]
pub struct Theory {
    laws: Vec<Law>,
    start: Formula,
    goal: Formula,
}

/// Most are true, as cycles of those are what matters.
fn atom(constants: Range<usize>) -> impl Strategy<Value = Atom> + Clone {
    (constants, prop::sample::select(vec![0, 1, 1, 1, 2]))
        .prop_map(|(constant, value)| (constant, value % SIZES[constant]))
}

fn bounds() -> impl Strategy<Value = Bounds> + Clone {
    (prop::option::weighted(0.8, 0..3usize), prop::option::weighted(0.4, 1..3usize))
        .prop_map(|(low, high)| Bounds(low, high))
}

/// Mostly about the `near` constants.
fn formula(near: Range<usize>) -> BoxedStrategy<Formula> {
    let leaf = prop_oneof![1 => Just(Formula::True), 2 => atom(0..near.end).prop_map(Formula::Is), 6 => atom(near).prop_map(Formula::Is)];
    let join = |inner: BoxedStrategy<Formula>| {
        let connective = prop::sample::select(vec!["&", "&", "|", "|", "|", "->", "<->"]);
        let parts = || inner.clone();
        prop_oneof![
            2 => parts().prop_map(|inner| Formula::Not(Box::new(inner))),
            3 => (connective, [parts(), parts()]).prop_map(|(name, parts)| Formula::Join(name, Box::new(parts))),
            2 => (bounds(), [parts(), parts(), parts()]).prop_map(|(bounds, parts)| Formula::Count(bounds, Box::new(parts))),
        ]
    };
    prop_oneof![leaf.clone(), leaf.prop_recursive(2, 5, 2, join)].boxed()
}

fn law(constants: Range<usize>, heads: Range<usize>, after: BoxedStrategy<Option<Formula>>) -> BoxedStrategy<Law> {
    let family = heads.end - 2;
    let choice = match heads == SIMPLE_FLUENTS {
        true => atom(heads.clone()).prop_map(Head::Default).boxed(),
        false => bounds().prop_map(move |bounds| Head::Choice(bounds, family)).boxed(),
    };
    let head = prop_oneof![
        1 => Just(Head::False),
        12 => atom(heads.clone()).prop_map(Head::Is),
        2 => atom(heads).prop_map(Head::Default),
        2 => choice,
    ];
    let assumed = prop_oneof![4 => Just(Formula::True), 1 => formula(constants.clone())];
    let law =
        move |(head, derived, assumed, after)| Law { constants: constants.clone(), head, derived, assumed, after };
    let derived = formula(if family < FLUENTS.start {
        RIGID
    } else if family < ACTIONS.start {
        FLUENTS
    } else {
        ACTIONS
    });
    (head, derived, assumed, after).prop_map(law).boxed()
}

pub fn any() -> impl Strategy<Value = Theory> {
    let none = || Just(None).boxed();
    // A constraint is read at each step only if it names an action.
    let of_actions = law(ACTIONS, ACTIONS, none()).prop_filter("it has a head", |law| !matches!(law.head, Head::False));
    let law = prop_oneof![
        1 => law(RIGID, RIGID, none()),
        5 => law(FLUENTS, FLUENTS, none()),
        2 => of_actions,
        2 => law(FLUENTS, SIMPLE_FLUENTS, formula(ACTIONS).prop_map(Some).boxed()),
    ];
    let condition = || prop_oneof![Just(Formula::True), formula(FLUENTS)];
    (prop::collection::vec(law, 2..8), condition(), condition()).prop_map(|(laws, start, goal)| Theory {
        laws,
        start,
        goal,
    })
}

fn atom_text((constant, value): Atom) -> String {
    match (SIZES[constant], value) {
        (2, 0) => format!("~{}", NAMES[constant]),
        (2, _) => NAMES[constant].into(),
        _ => format!("{} = {value}", NAMES[constant]),
    }
}

impl Bounds {
    fn around(self, content: &str) -> String {
        format!("{} {{{content}}} {}", self.0.iter().join(""), self.1.iter().join(""))
    }

    fn allow(self, count: usize) -> bool {
        self.0.is_none_or(|low| low <= count) && self.1.is_none_or(|high| count <= high)
    }
}

/// A candidate for a stable model, and the subset of its atoms in which its reduct is read.
#[derive(Clone, Copy)]
struct Reduct<'a> {
    model: &'a Moment,
    /// One bit for each constant whose atom the subset lacks.
    lacking: usize,
}

impl Reduct<'_> {
    fn has(self, (constant, value): Atom) -> bool {
        self.model[constant] == value && self.lacking >> constant & 1 == 0
    }
}

impl Formula {
    fn text(&self) -> String {
        match self {
            Self::True => "true".into(),
            Self::Is(atom) => format!("({})", atom_text(*atom)),
            Self::Not(inner) => format!("(not {})", inner.text()),
            Self::Join(name, parts) => format!("({} {name} {})", parts[0].text(), parts[1].text()),
            Self::Count(bounds, parts) => {
                let cases =
                    (1..).zip(&**parts).map(|(number, part)| format!("N = {number} & {}", part.text())).join(" | ");
                format!("({})", bounds.around(&format!("N | {cases}")))
            }
        }
    }

    fn holds(&self, model: &Moment) -> bool {
        self.holds_in(Reduct { model, lacking: 0 })
    }

    /// The reduct has `false` for each subformula that the model does not satisfy.
    fn holds_in(&self, reduct: Reduct) -> bool {
        let is_kept = reduct.lacking == 0 || self.holds(reduct.model);
        is_kept
            && match self {
                Self::True => true,
                Self::Is(atom) => reduct.has(*atom),
                Self::Not(inner) => !inner.holds_in(reduct),
                Self::Count(bounds, parts) => bounds.allow(parts.iter().filter(|part| part.holds_in(reduct)).count()),
                Self::Join(name, parts) => match (*name, parts[0].holds_in(reduct), parts[1].holds_in(reduct)) {
                    ("&", left, right) => left && right,
                    ("|", left, right) => left || right,
                    ("->", left, right) => !left || right,
                    (_, left, right) => left == right,
                },
            }
    }
}

impl Law {
    fn text(&self) -> String {
        let head = match self.head {
            Head::False => "false".into(),
            Head::Is(atom) => atom_text(atom),
            Head::Default(atom) => format!("{{{}}}", atom_text(atom)),
            Head::Choice(bounds, family) => bounds.around(&format!("I | {}", NAMES[family].replace('1', "I"))),
        };
        let after = self.after.iter().map(|after| format!(" after {}", after.text())).join("");
        format!("{head} if {} ifcons {}{after}.\n", self.derived.text(), self.assumed.text())
    }

    fn holds_in(&self, reduct: Reduct) -> bool {
        let is_chosen = |atom: Atom| reduct.model[atom.0] != atom.1 || reduct.has(atom);
        let head = match self.head {
            Head::False => false,
            Head::Is(atom) => reduct.has(atom),
            Head::Default(atom) => is_chosen(atom),
            Head::Choice(bounds, family) => {
                let count = reduct.model[family..family + 2].iter().filter(|&&value| value == 1).count();
                bounds.allow(count) && is_chosen((family, 1)) && is_chosen((family + 1, 1))
            }
        };
        head || !self.derived.holds_in(reduct) || !self.assumed.holds(reduct.model)
    }
}

fn with_any_values(moment: Moment, constants: Range<usize>) -> impl Iterator<Item = Moment> {
    constants.clone().map(|constant| 0..SIZES[constant]).multi_cartesian_product().map(move |values| {
        let mut moment = moment;
        moment[constants.clone()].copy_from_slice(&values);
        moment
    })
}

impl Theory {
    pub fn text(&self) -> String {
        let laws = self.laws.iter().map(Law::text).join("");
        format!(
            "{DECLARATIONS}{laws}:- query maxstep :: 0..1; 0: {}; maxstep: {}.",
            self.start.text(),
            self.goal.text()
        )
    }

    /// Whether the values of the `constants` are a stable model of their laws, given the rest. Later times derive
    /// nothing about earlier ones, so by the splitting theorem a history is one if each of its parts is.
    fn is_stable(&self, model: &Moment, constants: Range<usize>, before: Option<&Moment>) -> bool {
        let follows = |after: &Formula| before.is_some_and(|before| after.holds(before));
        let laws = self.laws.iter().filter(|law| law.constants == constants && law.after.as_ref().is_none_or(follows));
        let is_model = |lacking| laws.clone().all(|law| law.holds_in(Reduct { model, lacking }));
        // The laws that declarations stand for are facts of the reduct.
        let is_fact = |constant: usize| match constant {
            EXOGENOUS_ACTION => true,
            _ if SIMPLE_FLUENTS.contains(&constant) => before.is_none_or(|before| before[constant] == model[constant]),
            _ => model[constant] == 0,
        };
        let mut subsets = constants.clone().filter(|&constant| !is_fact(constant)).powerset().skip(1);
        is_model(0) && !subsets.any(|lacking| is_model(lacking.iter().map(|constant| 1 << constant).sum()))
    }

    pub fn plans(&self, length: usize) -> BTreeSet<History> {
        let rigid = with_any_values([0; 9], RIGID).filter(|moment| self.is_stable(moment, RIGID, None));
        let states = rigid.flat_map(|moment| with_any_values(moment, FLUENTS));
        let starts = states.filter(|state| self.start.holds(state) && self.is_stable(state, FLUENTS, None));
        let mut histories = starts.map(|state| vec![state]).collect_vec();
        for time in 0..length {
            let mut longer = Vec::new();
            for history in &histories {
                for step in with_any_values(history[time], ACTIONS).filter(|step| self.is_stable(step, ACTIONS, None)) {
                    let next = with_any_values(history[time], FLUENTS)
                        .filter(|next| self.is_stable(next, FLUENTS, Some(&step)));
                    longer.extend(next.map(|next| [&history[..time], &[step, next]].concat()));
                }
            }
            histories = longer;
        }
        histories.into_iter().filter(|history| self.goal.holds(&history[length])).collect()
    }
}
