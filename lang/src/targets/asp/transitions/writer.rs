//! Lays out rules by program part and by statement, and keeps the map back to the source.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Names;
use crate::base::source::StatementId;
use crate::base::wording::count;
use crate::syntax::Program;
use crate::targets::asp::Horizon;
use crate::targets::encoding::{Encoding, Lines, Selection};

/// The states that a rule speaks of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// None, or state 0.
    Initial,
    /// Each but state 0.
    Step,
    Always,
    Last,
}

struct Block {
    source: Option<StatementId>,
    heading: String,
    rules: String,
}

pub struct Writer<'a> {
    program: &'a Program,
    pub names: &'a Names,
    horizon: Horizon,
    selection: Selection,
    /// For `base`, `step` and `check`.
    blocks: [Vec<Block>; 3],
    source: Option<StatementId>,
    instances: FxHashMap<StatementId, usize>,
    title: &'static str,
    directives: &'static str,
    /// The predicate that says which action is done.
    pub occurrence: &'static str,
    /// A comment on what the program leaves out.
    pub note: String,
    /// Whether the cost comes before the number of steps, where the length is not fixed.
    pub minimises_cost: bool,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, names: &'a Names, horizon: Horizon, selection: Selection) -> Self {
        Self {
            program,
            names,
            horizon,
            selection,
            blocks: Default::default(),
            source: None,
            instances: Default::default(),
            title: "",
            directives: "",
            occurrence: "occ",
            note: String::new(),
            minimises_cost: false,
        }
    }

    /// `directives` name the atoms to show, and those that a theory may leave undefined.
    pub fn describe(&mut self, title: &'static str, directives: &'static str) {
        (self.title, self.directives) = (title, directives);
    }

    /// Starts an instance of a statement. False if it is not to be written.
    pub fn begin(&mut self, source: StatementId) -> bool {
        if self.selection.statement.is_some_and(|only| only != source) {
            return false;
        }
        self.source = Some(source);
        let instances = self.instances.entry(source).or_default();
        *instances += 1;
        self.selection.instances.is_none_or(|most| *instances <= most)
    }

    /// Tells this instance from all others, in the names of auxiliary atoms.
    pub fn instance(&self) -> String {
        self.source.map(|source| format!("{},{}", source.0 + 1, self.instances[&source])).unwrap_or_default()
    }

    /// The state so many before the one that a rule of `part` is about.
    pub fn time(&self, part: Part, back: u32) -> String {
        let now = if self.horizon == Horizon::Incremental { &self.names.time } else { "T" };
        match (part, back) {
            (Part::Initial, _) => (-i64::from(back)).to_string(),
            (_, 0) => now.to_owned(),
            _ => format!("{now}-{back}"),
        }
    }

    pub fn fact(&mut self, atom: String) {
        self.rule(Part::Initial, &atom, &[]);
    }

    /// With an empty `head`, a constraint.
    pub fn rule(&mut self, part: Part, head: &str, body: &[String]) {
        let rule = self.format(part, head, body.iter().map(String::as_str));
        let source = self.source;
        let program = self.program;
        let blocks = self.blocks_of(part);
        if blocks.last().is_none_or(|block| block.source != source) {
            let heading = source.map(|source| program.citation(source)).unwrap_or_default();
            blocks.push(Block { source, heading, rules: String::new() });
        }
        blocks.last_mut().into_iter().for_each(|block| block.rules += &rule);
    }

    /// Rules that every theory has. In them `$t` is the state, and `$p` the one before.
    pub fn section(&mut self, part: Part, heading: &str, rules: &[&str]) {
        if self.selection.statement.is_some() {
            return;
        }
        let timed = |rule: &&str| {
            let rule = rule.trim_end_matches('.').replace("$t", &self.time(part, 0)).replace("$p", &self.time(part, 1));
            let (head, body) = rule.split_once(":- ").unwrap_or((&rule, ""));
            self.format(part, head.trim_end(), Some(body).filter(|body| !body.is_empty()).into_iter())
        };
        let block = Block { source: None, heading: heading.to_owned(), rules: rules.iter().map(timed).collect() };
        self.blocks_of(part).push(block);
    }

    /// Facts that come from no one statement.
    pub fn facts(&mut self, heading: &str, atoms: Vec<String>) {
        if self.selection.statement.is_none() && !atoms.is_empty() {
            let rules = atoms.into_iter().map(|atom| atom + ".\n").collect();
            self.blocks_of(Part::Initial).push(Block { source: None, heading: heading.to_owned(), rules });
        }
    }

    fn blocks_of(&mut self, part: Part) -> &mut Vec<Block> {
        &mut self.blocks[(part as usize).min(2)]
    }

    fn format<'b>(&self, part: Part, head: &str, body: impl Iterator<Item = &'b str>) -> String {
        let guard = match (part, self.horizon) {
            (Part::Initial, _) | (Part::Step | Part::Always, Horizon::Incremental) => None,
            (Part::Step, _) => Some("step(T)".to_owned()),
            (Part::Always, _) => Some("time(T)".to_owned()),
            (Part::Last, _) => Some(format!("query({})", self.time(part, 0))),
        };
        let body = guard.as_deref().into_iter().chain(body.map(|literal| -> &str { literal })).join(", ");
        match (head, body.as_str()) {
            ("", "") => ":- #true.\n".to_owned(),
            ("", _) => format!(":- {body}.\n"),
            (_, "") => format!("{head}.\n"),
            _ => format!("{head} :- {body}.\n"),
        }
    }

    fn cost_objective(&self) -> String {
        format!("#defined action_cost/2.\n#minimize {{ C@1,T : {}(A,T), cost(A,C) }}.\n", self.occurrence)
    }

    /// What stands before each group of blocks.
    fn openings(&self) -> [String; 3] {
        let Names { time: t, bound, .. } = self.names;
        let first = match self.horizon {
            Horizon::Exactly(length) => format!(
                "% Each answer set is a plan of {}.\n\ntime(0..{length}). step(1..{length}). query({length}).\n",
                count(length as usize, "step")
            ),
            Horizon::AtMost(length) => {
                let (best, cost) = match self.minimises_cost {
                    true => ("shortest of the cheapest", self.cost_objective()),
                    false => ("shortest", String::new()),
                };
                format!(
                    "% The optimal answer sets are the {best} plans of at most {bound} steps.\n\n\
                     #const {bound} = {length}.\n\
                     1 {{ query(0..{bound}) }} 1.\n\
                     time(0..T) :- query(T).\n\
                     step(T) :- time(T), T > 0.\n\
                     {cost}#minimize {{ 1,T : step(T) }}.\n"
                )
            }
            Horizon::Incremental => {
                return [
                    "% The clingo program adds steps until there is a plan; `python -m clingo` has no such mode.\n\n\
                     #include <incmode>.\n\n#program base.\n"
                        .to_owned(),
                    format!("\n#program step({t}).\n"),
                    format!("\n#program check({t}).\n#external query({t}).\n"),
                ];
            }
        };
        [first, String::new(), String::new()]
    }

    pub fn finish(self) -> Encoding {
        if self.selection.statement.is_some() {
            let text = self.blocks.iter().flatten().map(|block| block.rules.as_str()).collect();
            return Encoding { text, mappings: Vec::new() };
        }
        let mut lines = Lines::default();
        let Self { title, occurrence, .. } = self;
        lines.push(None, &format!("% {title}\n% {occurrence}(A,T): action A leads from state T to state T+1.\n"));
        lines.push(None, self.horizon.relation_to_engine());
        lines.push(None, &self.note);
        for (opening, blocks) in self.openings().iter().zip(&self.blocks) {
            lines.push(None, opening);
            for block in blocks {
                lines.push(None, "\n");
                lines.push(block.source, &format!("% {}\n", block.heading));
                lines.push(block.source, &block.rules);
            }
        }
        lines.push(None, &format!("\n{}", self.directives));
        lines.finish()
    }
}
