//! Random theories whose plans take several steps, as text. They are too large for the brute-force definitions.

use fastrand::Rng;
use itertools::Itertools;

const DECLARATIONS: &str =
    ":- sorts bit; place. :- objects 0..2 :: bit; 0..3 :: place. :- variables B :: bit; L :: place.
:- constants p(bit) :: inertialFluent; c, d :: inertialFluent(place); s, t :: sdFluent; n :: additiveFluent(0..3);
    r :: rigid; a(bit), go :: exogenousAction; dest :: attribute(place) of go; b :: abAction;
    load :: additiveAction(0..1).
exogenous r. default -s. default -t.
";
/// They can never be done, but no single fact shows that. So the heuristics must reckon with all their combinations.
const MANY_ACTIONS: &str = ":- constants u(bit, place) :: exogenousAction.
nonexecutable u(B, L) if p(0) & p(1). nonexecutable u(B, L) if p(0) & -p(1).
nonexecutable u(B, L) if -p(0) & c = 0. nonexecutable u(B, L) if -p(0) & c \\= 0.
";

pub struct Generator {
    random: Rng,
    /// Whether it writes BC+, and not C+.
    pub derives: bool,
    /// Those of the effects so far. A goal among them can often be reached.
    heads: Vec<String>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), derives: seed.is_multiple_of(2), heads: Vec::new() }
    }

    pub fn theory(&mut self) -> String {
        let concurrency = self.pick(&["noconcurrency.\n", "noconcurrency.\n", "", MANY_ACTIONS]);
        let condition = self.condition();
        let moves = format!("go causes c = L if dest = L. nonexecutable go if dest = L & c \\= L - 1 & {condition}.\n");
        let effects = (0..self.random.usize(4..8)).map(|_| self.effect()).join("\n");
        let others = (0..self.random.usize(1..6)).map(|_| self.law()).join("\n");
        format!("{DECLARATIONS}{concurrency}{moves}{effects}\n{others}\n{}", self.query())
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn sign(&mut self) -> &'static str {
        self.pick(&["", "", "-"])
    }

    fn action(&mut self) -> &'static str {
        self.pick(&["a(0)", "a(1)", "a(2)", "a(0)", "a(1)", "a(2)", "go"])
    }

    fn inertial_atom(&mut self) -> String {
        match self.random.usize(..5) {
            0..3 => format!("{}p({})", self.sign(), self.random.usize(..3)),
            _ => format!("{} = {}", self.pick(&["c", "d", "d"]), self.random.usize(..4)),
        }
    }

    fn atom(&mut self) -> String {
        match self.random.usize(..10) {
            0 | 1 => format!("{}{}", self.sign(), self.pick(&["s", "t", "s", "r"])),
            2 => format!("n {} {}", self.pick(&["=", "<", ">"]), self.random.usize(1..3)),
            _ => self.inertial_atom(),
        }
    }

    fn condition(&mut self) -> String {
        let [first, second, third] = [(); 3].map(|()| self.atom());
        match self.random.usize(..12) {
            0..3 => "true".into(),
            3 => format!("{first} & {second}"),
            4 => format!("({first} ++ {second} & {third})"),
            5 => format!("-({first} & {second})"),
            6 if self.derives => "2 {B | p(B)}".into(),
            6 => format!("({first} <-> {second})"),
            _ => first,
        }
    }

    fn effect(&mut self) -> String {
        let head = self.inertial_atom();
        // One effect often prepares the next.
        let condition = self.heads.last().cloned().filter(|_| self.random.bool()).unwrap_or_else(|| self.condition());
        self.heads.push(head.clone());
        format!("{} causes {head} if {condition}.", self.action())
    }

    fn law(&mut self) -> String {
        let [action, other] = [self.action(), self.action()];
        let [head, atom, condition] = [self.inertial_atom(), self.atom(), self.condition()];
        let caused = if self.derives { "" } else { "caused " };
        match self.random.usize(..21) {
            0 | 1 => format!("nonexecutable {action} if {atom} & {condition}."),
            2 => format!("{action} increments n by 1 if {condition}."),
            3 => format!("{action} increments n by 2. {other} decrements n by 1 if {atom}."),
            4 => format!("{action} increments load by 1. {other} increments load by 1."),
            5 => format!("{caused}{head} if {atom} & {}.", self.atom()),
            6 | 7 => format!("{caused}{} if {atom} & {condition}.", self.pick(&["s", "t"])),
            8 => format!("{caused}s if t. {caused}t if s & {condition}. {caused}s if {atom}."),
            9 => format!("{caused}false if {head} & {atom}."),
            10 => format!("default {head} after {action} & {condition}."),
            11 => format!("{caused}{head} after {atom} & -{action}."),
            12 => format!("{caused}{head} after {action} & {other}."),
            13 => format!("{caused}b if {action} & {atom}. {caused}{head} after b."),
            14 => format!("{caused}{head} if {atom} after {action} ++ {other}."),
            15 => format!("nonexecutable {action}."),
            16 => format!("nonexecutable {action} if c {} d & {condition}.", self.pick(&["\\=", "\\=", "=", "<"])),
            17 => format!("nonexecutable {action} if c = L & d \\= L."),
            18 => format!("{caused}s if c = d. nonexecutable {action} if {}s.", self.sign()),
            19 => format!("{caused}t if -s & {atom}. {caused}false if t & {condition}."),
            _ => format!("{caused}false if {atom} after {action} & {condition}."),
        }
    }

    fn query(&mut self) -> String {
        let mut start = vec!["-p(0)", "-p(1)", "-p(2)", "c = 0", "d = 0", "n = 0", "r"];
        start.retain(|_| self.random.usize(..12) > 0);
        let further = if self.random.bool() { self.condition() } else { "true".into() };
        let goal =
            format!("c = {} & {} & {further}", self.random.usize(1..4), self.random.choice(&self.heads).unwrap());
        let time = self.random.usize(..4);
        let action = self.action();
        let atom = self.atom();
        let numbered = match self.random.usize(..12) {
            0 => format!("; {time}: {atom}"),
            1 => format!("; {time}: {action}; {}: {atom}", self.random.usize(..4)),
            2 => format!("; {time}: (-{action} ++ {atom})"),
            3 => format!("; -({time}: {atom})"),
            _ => String::new(),
        };
        let fewest = self.pick(&["0", "0", "0", "1", "3"]);
        format!(":- query maxstep :: {fewest}..5; 0: {}; maxstep: {goal}{numbered}.", start.join(" & "))
    }
}
