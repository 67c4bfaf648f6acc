//! The whole program: its states, its rules statement by statement, and what it shows.

use itertools::Itertools;

use super::{Line, Mode, Translation};
use crate::base::source::StatementId;
use crate::base::wording::count;
use crate::syntax::Program;
use crate::targets::asp::Horizon;
use crate::targets::encoding::{Encoding, Lines};
use crate::theories::functional::{Function, FunctionId, Kind, Set, When};

/// The states of a program that is solved in one call. One without time has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timeline {
    Exactly(u32),
    /// The optimal answer sets are the shortest plans.
    AtMost(u32),
    /// The states up to this one of a longer trajectory, so there is no goal and no last state.
    Prefix(u32),
}

impl Translation<'_> {
    /// The rules of one statement, with those of the sets that it shares with earlier ones.
    pub fn of_statement(&self, statement: StatementId) -> String {
        let shared = self.sets.iter().enumerate().filter(|(_, (_, users))| users[1..].contains(&statement));
        let shared = shared.map(|(index, ((_, rules), _))| rules.replace('$', &format!("set_{index}")));
        shared
            .chain(self.lines.iter().filter(|line| line.statement == statement).map(|line| line.text.clone()))
            .collect()
    }

    /// `timeline` is ignored in the incremental mode.
    pub fn encoding(&self, program: &Program, timeline: Timeline) -> Encoding {
        let mut lines = Lines::default();
        lines.push(None, "% holds(f,X,V): the function f has the value V at the arguments X.\n");
        lines.push(None, &self.opening(timeline));
        lines.push(None, "\nboolean(true; false).\n");
        let part = |line: &Line| match line.when {
            _ if self.mode != Mode::Incremental => 0,
            When::Once | When::Initially => 0,
            When::Transition => 1,
            When::Always | When::Acting | When::Finally => 2,
        };
        for (number, opening) in
            ["", "\n#program step(_t).\n", "\n#program check(_t).\n#external query(_t).\n"].iter().enumerate()
        {
            if self.mode == Mode::Incremental {
                lines.push(None, opening);
            }
            let of_part = self.lines.iter().filter(|line| part(line) == number && !line.text.is_empty());
            for (statement, group) in &of_part.sorted_by_key(|line| line.statement).chunk_by(|line| line.statement) {
                lines.push(None, "\n");
                lines.push(Some(statement), &format!("% {}\n", program.citation(statement)));
                group.for_each(|line| lines.push(Some(statement), &line.text));
            }
        }
        lines.push(None, &self.directives());
        lines.finish()
    }

    fn opening(&self, timeline: Timeline) -> String {
        if !self.theory.has_time() {
            return "% Each answer set is a model.\n".to_owned();
        }
        let states = match timeline {
            _ if self.mode == Mode::Incremental => {
                "% The clingo program adds steps until there is a plan; `python -m clingo` has no such mode.\n\n\
                 #include <incmode>.\n\n#program base.\n"
                    .to_owned()
            }
            Timeline::Exactly(length) => format!(
                "% Each answer set is a plan of {}.\n\ntime(0..{length}). step(1..{length}). query({length}).\n",
                count(length as usize, "step")
            ),
            Timeline::AtMost(length) => format!(
                "% The optimal answer sets are the shortest plans of at most {}.\n\n\
                 1 {{ query(0..{length}) }} 1.\ntime(0..T) :- query(T).\nstep(T) :- time(T), T > 0.\n\
                 #minimize {{ 1,T : step(T) }}.\n",
                count(length as usize, "step")
            ),
            Timeline::Prefix(last) => format!("\ntime(0..{last}). step(1..{last}).\n"),
        };
        let relation = match timeline {
            _ if self.mode == Mode::Incremental => Horizon::Incremental.relation_to_engine(),
            Timeline::Exactly(length) => Horizon::Exactly(length).relation_to_engine(),
            Timeline::AtMost(length) => Horizon::AtMost(length).relation_to_engine(),
            Timeline::Prefix(_) => "",
        };
        format!("% Unless f is static, the state comes last. query(T): T is the last state.\n{relation}{states}")
    }

    /// Whether answer sets can differ only in an action that has an idle value in one and none in
    /// another. clingo's option `--project` then gives one of each.
    pub fn needs_projection(&self) -> bool {
        let may_be_idle = |id: FunctionId| {
            let contains =
                |value| self.allowance.evaluate(self.theory, |evaluator| evaluator.contains(&Set::Range(id), &value));
            self.theory.function(id).idle_values().into_iter().any(|value| contains(value) != Some(false))
        };
        let is_open = |function: &Function| function.kind == Kind::Action && function.default.is_none();
        self.theory.function_ids().any(|id| is_open(self.theory.function(id)) && may_be_idle(id))
    }

    fn directives(&self) -> String {
        if self.mode == Mode::Faults {
            return "\n#show clash/4. #show outside/4. #show empty/3. #show broken/2.\n".to_owned();
        }
        let arity = |function: &Function| function.domain.len() + 2 + usize::from(function.kind != Kind::Static);
        let arities = self.theory.functions.iter().map(arity).sorted().dedup();
        let mut text = format!("\n#show.{}\n", arities.map(|arity| format!(" #show holds/{arity}.")).join(""));
        if self.mode == Mode::Whole && self.needs_projection() {
            text += "\n% With --project, an action counts as not done if it is `false` or `none` and no rule tells the difference.\n";
            for function in &self.theory.functions {
                let arguments = (1..=function.domain.len()).map(|position| format!("X{position},")).join("");
                let rest = match (function.kind, &function.default) {
                    (Kind::Static, _) => ")".to_owned(),
                    (Kind::Action, None) if !function.idle_values().is_empty() => {
                        format!(",T) : {}", function.idle_values().iter().map(|idle| format!("V != {idle}")).join(", "))
                    }
                    _ => ",T)".to_owned(),
                };
                text += &format!("#project holds({},{arguments}V{rest}.\n", function.name);
            }
        }
        text
    }
}
