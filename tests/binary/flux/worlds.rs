//! The kernel and the finite domains against enumeration, on seeded random programs.

use itertools::{Itertools, iproduct};
use serde_json::Value;

use super::answers;

const CASES: usize = 600;
const FLUENTS: [&str; 6] = ["f(1)", "f(2)", "f(3)", "g(1)", "g(2)", "g(3)"];

struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn fluent(&mut self) -> Fluent {
        Fluent { name: self.below(2), argument: self.below(5) }
    }

    fn fluents(&mut self, least: usize, most: usize) -> Vec<Fluent> {
        (0..least + self.below(most - least + 1)).map(|_| self.fluent()).collect()
    }
}

/// `f` or `g`, of 1, 2, 3, `X` or `Y`.
#[derive(Clone, Copy)]
struct Fluent {
    name: usize,
    argument: usize,
}

impl std::fmt::Display for Fluent {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}({})", ["f", "g"][self.name], ["1", "2", "3", "X", "Y"][self.argument])
    }
}

/// The values of `X` and `Y`, from 0, and the states so far, each a set of bits.
struct World {
    values: [usize; 2],
    states: Vec<u8>,
}

impl World {
    fn bits(&self, fluents: &[Fluent]) -> u8 {
        let value =
            |fluent: &Fluent| fluent.argument.checked_sub(3).map_or(fluent.argument, |index| self.values[index]);
        fluents.iter().fold(0, |bits, fluent| bits | 1 << (3 * fluent.name + value(fluent)))
    }
}

const LITTER: &str = "litter(N) :- N = 0 -> true ; functor(_, junk, 9999), M is N - 1, litter(M).";

/// A goal, and the worlds that it leaves. It ends in what `ending` makes of the names of its states.
fn scenario(dice: &mut Dice, ending: fn(Vec<String>) -> String) -> (String, Vec<World>) {
    let listed = dice.fluents(1, 2);
    let is_closed = dice.below(5) == 0;
    let all = iproduct!(0..3, 0..3, 0..64).map(|(x, y, state)| World { values: [x, y], states: vec![state] });
    let mut worlds = all.collect_vec();
    worlds.retain(|world| {
        let bits = world.bits(&listed);
        let state = world.states[0];
        bits.count_ones() as usize == listed.len() && bits == if is_closed { state } else { state & bits }
    });
    let tail = if is_closed { "[]" } else { "_T" };
    let mut goals = vec![format!("[X, Y] :: 1..3, _Z0 = [{} | {tail}], duplicate_free(_Z0)", listed.iter().join(", "))];
    let mut last = 0;
    for _ in 0..2 + dice.below(7) {
        // Now and then, news of an earlier state.
        let at = if dice.below(5) == 0 { dice.below(last + 1) } else { last };
        goals.push(match dice.below(12) {
            0..2 => {
                let fluent = dice.fluent();
                worlds.retain(|world| world.states[at] & world.bits(&[fluent]) == 0);
                format!("not_holds({fluent}, _Z{at})")
            }
            2 => {
                let name = dice.below(2);
                let argument = dice.below(4);
                let all = if argument == 3 { 0b111 } else { 1 << argument } << (3 * name);
                worlds.retain(|world| world.states[0] & !world.bits(&listed) & all == 0);
                format!("not_holds_all({}({}), {tail})", ["f", "g"][name], ["1", "2", "3", "_"][argument])
            }
            3 if dice.below(2) == 0 => {
                let fluent = dice.fluent();
                let variable = dice.below(2);
                let value = dice.below(3);
                worlds.retain(|world| world.values[variable] == value || world.states[at] & world.bits(&[fluent]) != 0);
                format!("or([eq([{}], [{}]), {fluent}], _Z{at})", ["X", "Y"][variable], value + 1)
            }
            3..6 => {
                let fluents = dice.fluents(1, 3);
                worlds.retain(|world| world.states[at] & world.bits(&fluents) != 0);
                format!("or_holds([{}], _Z{at})", fluents.iter().join(", "))
            }
            6 => {
                let variable = dice.below(2);
                let value = dice.below(3);
                worlds.retain(|world| world.values[variable] != value);
                format!("{} #\\= {}", ["X", "Y"][variable], value + 1)
            }
            7 if dice.below(2) == 0 => {
                worlds.retain(|world| world.values[0] == world.values[1]);
                "X #= Y".to_owned()
            }
            7 => {
                worlds.retain(|world| world.values[0] == world.values[1] + 1 || world.values[1] == 2);
                "(X #= Y + 1 #\\/ Y #= 3)".to_owned()
            }
            _ => {
                let plus = dice.fluents(0, 2);
                let minus = dice.fluents(0, 2);
                worlds
                    .iter_mut()
                    .for_each(|world| world.states.push(world.states[last] & !world.bits(&minus) | world.bits(&plus)));
                last += 1;
                format!("update(_Z{}, [{}], [{}], _Z{last})", last - 1, plus.iter().join(", "), minus.iter().join(", "))
            }
        });
    }
    // Some runs collect garbage on the way, and backtrack over that.
    if dice.below(10) == 0 {
        goals
            .insert(1 + dice.below(goals.len()), "( or_holds([f(X)], _Z0), litter(30), fail ; litter(30) )".to_owned());
    }
    goals.push(ending((0..=last).map(|at| format!("_Z{at}")).collect()));
    (goals.join(", "), worlds)
}

#[test]
fn what_is_known_holds_in_every_possible_world() {
    let program = format!(
        "verdicts(Z, Vs) :- findall(V, (member(F, [{}]), verdict(F, Z, V)), Vs).
         {LITTER}
         verdict(F, Z, V) :- knows(F, Z) -> ( knows_not(F, Z) -> V = b ; V = t ) ; knows_not(F, Z) -> V = f ; V = u.",
        FLUENTS.join(", ")
    );
    let mut dice = Dice(9);
    let ending = |states: Vec<String>| format!("maplist(verdicts, [{}], R)", states.join(", "));
    let scenarios = (0..CASES).map(|_| scenario(&mut dice, ending)).collect_vec();
    let mut known = 0;
    let mut knowable = 0;
    for ((goal, worlds), answer) in scenarios.iter().zip_eq(answers(&program, scenarios.iter().map(|(goal, _)| goal))) {
        if worlds.is_empty() {
            continue;
        }
        let verdicts = answer["bindings"]["R"].as_str().unwrap_or_else(|| panic!("{goal} fails, but has a world"));
        for (index, verdict) in verdicts.chars().filter(char::is_ascii_alphabetic).enumerate() {
            let at = index / FLUENTS.len();
            let fluent = index % FLUENTS.len();
            let truth = worlds.iter().map(|world| world.states[at] >> fluent & 1).all_equal_value();
            let truth = truth.map_or('u', |bit| ['f', 't'][usize::from(bit)]);
            assert!(
                verdict == 'u' || verdict == truth,
                "{} in _Z{at} is {truth}, not {verdict}: {goal}",
                FLUENTS[fluent]
            );
            (known, knowable) = (known + usize::from(verdict != 'u'), knowable + usize::from(truth != 'u'));
        }
    }
    // A kernel that knew nothing would never be wrong.
    assert!(known * 10 > knowable * 8, "only {known} of {knowable} are known");
}

impl World {
    /// With the values of `X` and `Y` in their places.
    fn ground(&self, shown: &str) -> String {
        shown.replace('X', &(self.values[0] + 1).to_string()).replace('Y', &(self.values[1] + 1).to_string())
    }

    /// The instances of a fluent as it is shown.
    fn instances(&self, shown: &str) -> u8 {
        let bit = |fluent: String| 1 << FLUENTS.iter().position(|known| *known == fluent).expect(shown);
        ["1", "2", "3"].iter().fold(0, |bits, value| bits | bit(self.ground(shown).replace('_', value)))
    }

    /// Whether all that is `shown` of a state is true.
    fn bears_out(&self, state: u8, shown: &Value) -> bool {
        let texts = |list: &Value| {
            list.as_array().into_iter().flatten().map(|text| text.as_str().unwrap().to_owned()).collect_vec()
        };
        let bits = |key: &str| texts(&shown[key]).iter().fold(0, |bits, fluent| bits | self.instances(fluent));
        let holds = |part: &String| match part.split_once(" = ") {
            Some((left, right)) => self.ground(left) == self.ground(right),
            None => state & self.instances(part) != 0,
        };
        state & bits("true") == bits("true")
            && state & bits("false") == 0
            && state & bits("noOther") & !bits("true") == 0
            && (shown["closed"] != true || state == bits("true"))
            && shown["disjunctions"].as_array().into_iter().flatten().all(|parts| texts(parts).iter().any(holds))
    }
}

#[test]
fn what_is_shown_of_a_state_holds_in_every_possible_world() {
    let mut dice = Dice(5);
    let ending = |states: Vec<String>| states.iter().map(|state| format!("{} = {state}", &state[1..])).join(", ");
    let scenarios = (0..CASES / 2).map(|_| scenario(&mut dice, ending)).collect_vec();
    let mut disjunctions = 0;
    for ((goal, worlds), answer) in scenarios.iter().zip_eq(answers(LITTER, scenarios.iter().map(|(goal, _)| goal))) {
        for (name, shown) in answer["states"].as_object().unwrap() {
            let at: usize = name[1..].parse().unwrap();
            assert!(worlds.iter().all(|world| world.bears_out(world.states[at], shown)), "{name} is {shown}: {goal}");
            disjunctions += usize::from(shown.get("disjunctions").is_some());
        }
    }
    assert!(disjunctions > CASES / 20, "only {disjunctions} states show a disjunction");
}

type Operation = fn(i64, i64) -> Option<i64>;

/// A term over `X` and `Y`, and its value for each pair of values; none where it divides by zero.
fn expression(dice: &mut Dice, depth: usize) -> (String, Vec<Option<i64>>) {
    let pairs = iproduct!(-3..=3, -3..=3);
    let operation = dice.below(if depth == 0 { 3 } else { 10 });
    if operation < 3 {
        let constant = dice.below(7) as i64 - 3;
        return (
            ["X".into(), "Y".into(), format!("({constant})")][operation].clone(),
            pairs.map(|(x, y)| Some([x, y, constant][operation])).collect(),
        );
    }
    let (left, lefts) = expression(dice, depth - 1);
    let (right, rights) = expression(dice, depth - 1);
    let (pattern, apply): (&str, Operation) = match operation {
        3 => ("(L + R)", i64::checked_add),
        4 => ("(L - R)", i64::checked_sub),
        5 => ("(L * R)", i64::checked_mul),
        6 => ("(L // R)", i64::checked_div),
        7 => ("(L mod R)", |left, right| (left.checked_rem(right)? + right).checked_rem(right)),
        8 => ("abs(L - R)", |left, right| Some((left - right).abs())),
        _ => ("max(L, R)", |left, right| Some(left.max(right))),
    };
    let values = lefts.into_iter().zip(rights).map(|(left, right)| apply(left?, right?));
    (pattern.replace('L', &left).replace('R', &right), values.collect())
}

fn constraint(dice: &mut Dice, depth: usize) -> (String, Vec<bool>) {
    if depth > 0 && dice.below(3) > 0 {
        let (left, lefts) = constraint(dice, depth - 1);
        let (right, rights) = constraint(dice, depth - 1);
        let is_all = dice.below(2) == 0;
        let truths =
            lefts.into_iter().zip(rights).map(|(left, right)| if is_all { left && right } else { left || right });
        return (format!("({left} {} {right})", if is_all { "#/\\" } else { "#\\/" }), truths.collect());
    }
    let (left, lefts) = expression(dice, 2);
    let (right, rights) = expression(dice, 1);
    let relation = dice.below(6);
    let holds = |(left, right): (i64, i64)| {
        [left == right, left != right, left < right, left > right, left <= right, left >= right][relation]
    };
    let truths = lefts.into_iter().zip(rights).map(|(left, right)| left.zip(right).is_some_and(holds));
    (format!("{left} {} {right}", ["#=", "#\\=", "#<", "#>", "#=<", "#>="][relation]), truths.collect())
}

#[test]
fn labeling_gives_exactly_the_solutions() {
    let mut dice = Dice(4);
    let cases = (0..CASES / 2).map(|_| constraint(&mut dice, 2)).collect_vec();
    let goals = cases.iter().map(|(text, _)| format!("findall([X,Y], ([X,Y] :: -3..3, {text}, labeling([X,Y])), R)"));
    for ((text, truths), answer) in cases.iter().zip_eq(answers("", goals)) {
        let solutions = iproduct!(-3..=3, -3..=3).zip(truths).filter(|(_, holds)| **holds);
        let expected = solutions.map(|((x, y), _)| format!("[{x},{y}]")).join(",");
        assert_eq!(answer["bindings"]["R"], format!("[{expected}]"), "{text}");
    }
}
