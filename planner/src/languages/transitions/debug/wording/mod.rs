//! What the explainer finds, in the words of B and B^MV.

mod links;
mod values;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{self, ActionId, FluentId, Spelling};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;
pub use values::Cause;

use super::lawbook::{Condition, Kind, Law, State};
use super::{Debugger, Dialect};
use crate::base::Remark;
use crate::debug::explainer::{Laws, Miss, up_to_most_alternatives};
use crate::debug::{Blockage, Need, Objection, Run, predicate};
use crate::languages::transitions::value_of;

pub const MOST_OBSTACLES: usize = 10;

/// A literal or a constraint, as a law writes it.
pub struct Quote {
    text: String,
    fluents: Vec<FluentId>,
}

/// A ground law, as it was written.
pub struct Citation {
    pub kind: Kind,
    /// An executability law has none.
    pub head: Option<Quote>,
    pub conditions: Vec<Quote>,
    pub source: StatementId,
}

/// Leads back from the explainer's laws to those that the user wrote.
pub trait Quoting: Laws {
    fn quote(&self, condition: Self::Condition) -> Quote;

    fn cite(&self, law: Self::Law) -> Citation;
}

impl Quote {
    pub fn of(condition: &impl Condition, spelling: Spelling) -> Self {
        Self { text: condition.text(spelling), fluents: condition.fluents_read() }
    }
}

impl Citation {
    pub fn of<C: Condition>(law: &Law<C>, spelling: Spelling) -> Self {
        Self {
            kind: law.kind,
            head: law.head.map(|head| Quote::of(head, spelling)),
            conditions: law.conditions.iter().map(|condition| Quote::of(condition, spelling)).collect(),
            source: law.source,
        }
    }

    fn head(&self) -> String {
        listed(self.head.as_slice())
    }

    /// Goes on from a sentence about its head.
    fn given(&self) -> String {
        if self.conditions.is_empty() { String::new() } else { format!(", given {}", listed(&self.conditions)) }
    }
}

fn listed(quotes: &[Quote]) -> String {
    some_of(quotes.iter().map(|quote| quote.text.clone()))
}

/// Why a prohibition applies, as in ", as `f` and `g` hold". An `adverb` ends in a space.
fn as_they_hold<L: Quoting>(laws: &L, prohibition: L::Law, adverb: &str) -> String {
    let facts = laws.needs(prohibition).into_iter().unique().map(|need| format!("`{}`", laws.quote(need).text));
    match &facts.collect_vec()[..] {
        [] => " in every state".to_owned(),
        [only] => format!(", as {only} {adverb}holds"),
        [others @ .., last] => format!(", as {} and {last} {adverb}hold", others.join(", ")),
    }
}

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    pub fn remark(&self, source: StatementId, message: impl Into<String>) -> Remark {
        Remark::at(self.task.program.head_span(source), message)
    }

    fn action_name(&self, action: usize) -> &str {
        &self.actions[action].0.name
    }

    /// As in "`a` causes `f`, given `g`".
    fn what_it_says(&self, law: &Citation) -> String {
        match law.kind {
            Kind::Dynamic(action) => {
                format!("`{}` causes {}{}", self.action_name(action.index()), law.head(), law.given())
            }
            Kind::InitialFact => format!("this initial fact says {}", law.head()),
            Kind::Static | Kind::Executability(_) => format!("this static law gives {}{}", law.head(), law.given()),
        }
    }

    /// What a law adds to a clash.
    pub fn consequence(&self, law: &Citation) -> Remark {
        let message = match law.kind {
            Kind::Dynamic(action) => format!("`{}` causes {}", self.action_name(action.index()), law.head()),
            _ if law.conditions.is_empty() => format!("{} must always hold", law.head()),
            _ => format!("with {}, this law gives {}", listed(&law.conditions), law.head()),
        };
        self.remark(law.source, message)
    }

    /// As in "`x` is 1, `y` is 2".
    pub fn values(&self, fluents: &[FluentId], state: &State) -> String {
        let value =
            |fluent: usize| format!("`{}` is {}", self.fluents[fluent].name, value_of(self.theory, state[fluent]));
        let values = fluents.iter().map(|fluent| value(fluent.index())).join(", ");
        if values.is_empty() { "that is never so".to_owned() } else { abridged(&values) }
    }

    fn never_executable(&self, action: usize) -> Remark {
        let name = self.action_name(action);
        match self.laws.impossibility[action].iter().find(|law| law.conditions.is_empty()) {
            Some(law) => self.remark(law.source, format!("`{name}` is impossible in every state")),
            None => Remark::at(self.actions[action].0.span, format!("`{name}` has no `executable` law")),
        }
    }

    /// For the `impossible` laws that apply to `action`.
    pub fn word_prohibitions<L: Quoting>(&self, laws: &L, action: ActionId, prohibitions: &[L::Law]) -> Blockage {
        let name = self.action_name(action.index());
        let obstacle =
            |&law| self.remark(laws.source(law), format!("`{name}` is impossible{}", as_they_hold(laws, law, "")));
        let objection = |&law| Objection::Forbidden {
            span: self.task.program.head_span(laws.source(law)),
            facts: laws.needs(law).into_iter().map(|need| laws.quote(need).text).collect(),
        };
        Blockage {
            obstacles: prohibitions.iter().map(obstacle).collect(),
            objections: prohibitions.iter().map(objection).collect(),
        }
    }

    /// The false conditions of the executability laws.
    pub fn word_misses<L: Quoting>(&self, laws: &L, run: &Run<Self>, action: usize, misses: &[Miss<L>]) -> Blockage {
        let misses = misses.iter().unique_by(|miss| (laws.source(miss.law), &miss.unmet)).collect_vec();
        let needs = |miss: &&Miss<L>| {
            miss.unmet.iter().map(|&need| self.need(laws.quote(need), laws.source(miss.law), run.last())).collect_vec()
        };
        let alternatives = misses.iter().map(needs).collect_vec();
        let subject = format!("`{}`", self.action_name(action));
        let alternative = |(rank, miss): (usize, &&Miss<L>)| {
            let lead = if rank == 0 { format!("{subject} has alternative conditions: it") } else { "or it".to_owned() };
            let quotes = miss.unmet.iter().map(|&need| laws.quote(need)).collect_vec();
            let fluents = quotes.iter().flat_map(|quote| &quote.fluents).copied().unique().collect_vec();
            let values = self.values(&fluents, run.last());
            self.remark(laws.source(miss.law), format!("{lead} needs {}, but {values}", listed(&quotes)))
        };
        let obstacles = match &alternatives[..] {
            [] => vec![self.never_executable(action)],
            [needs] => needs.iter().take(MOST_OBSTACLES).map(|need| need.of(&subject)).collect(),
            _ => up_to_most_alternatives(misses.iter().enumerate().map(alternative)),
        };
        Blockage::unmet(obstacles, &alternatives)
    }

    fn need(&self, Quote { text, fluents }: Quote, source: StatementId, state: &State) -> Need {
        let predicates = fluents.iter().map(|fluent| predicate(&self.fluents[fluent.index()].name)).join(" ");
        let sign = match (&self.theory.dialect, &fluents[..]) {
            (transitions::Dialect::Boolean(_), [fluent]) if state[fluent.index()] == 1 => "-",
            _ => "",
        };
        Need {
            span: self.task.program.head_span(source),
            shape: format!("{sign}{predicates}"),
            failure: format!("but {}", self.values(&fluents, state)),
            text,
        }
    }
}
