//! Why there is no model or plan: the faults of the candidate that has the fewest.

use actlang_lang::source::Span;
use actlang_lang::targets::asp::functional::{Mode, Timeline};
use actlang_lang::wording::{count, some_of};
use itertools::Itertools;

use super::Solver;
use crate::base::{Failure, Remark};
use crate::solvers::clingo::{Clingo, Symbol};
use crate::spaces::functional::overflow;

/// The answer is known already, so the search for its reasons gives up soon.
const EFFORT: &str = "--solve-limit=20000";
const MOST_CANDIDATES: usize = 1_000;
const MOST_REASONS: usize = 8;
/// Functions with two values multiply the ground rules, so longer plans are not explained.
const LONGEST_EXPLAINED: u32 = 30;

/// Constraints are kept if at all possible, as a program is meant to have them.
const FEWEST_FAULTS: &str = "#minimize { 1@2,K,T : broken(K,T); 1@1,F,T,clash : clash(_,F,_,T);
    1@1,K,F,T : outside(K,F,_,T); 1@1,K,F,T,empty : empty(K,F,T) }.\n";

/// An atom of [`Mode::Faults`].
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fault {
    pub state: i32,
    /// The function with its arguments. For a constraint it may have the text, and `value` what makes it apply.
    pub subject: String,
    pub kind: FaultKind,
    pub span: Span,
    pub value: String,
}

/// Faults of one subject are told in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum FaultKind {
    /// A constraint is violated.
    Broken,
    /// A function gets several values.
    Clash,
    /// A value must be chosen from an empty set.
    Empty,
    /// A rule decides an action otherwise than the step that is wanted.
    Forced,
    /// A value is outside the range of its function.
    Outside,
}

impl FaultKind {
    fn of_predicate(name: &str) -> Option<Self> {
        Some(match name {
            "broken" => Self::Broken,
            "clash" => Self::Clash,
            "empty" => Self::Empty,
            "forced" => Self::Forced,
            "outside" => Self::Outside,
            _ => return None,
        })
    }
}

pub(super) const OF_STATE_0: &str = "state 0 has these faults, whatever is done in it";
pub(super) const CIRCULAR: &str = "neither the constraints nor the ranges are the cause; look for a rule that takes away \
                        the default or the `unknown` that it rests on, as `p :- not p` does";

const IN_STATE: &str = " in state ";
const IS_VIOLATED: &str = "is violated";

/// Whether `reason` blames the statement of `fault` for the same function, in whatever state.
pub(super) fn tells(reason: &Remark, fault: &Remark) -> bool {
    let [told, new] = [reason, fault].map(|remark| remark.message.split(IN_STATE).next());
    reason.span == fault.span && (told == new || reason.message.contains(IS_VIOLATED))
}

impl Solver<'_> {
    pub(super) fn faults_of_model(self) -> Result<Vec<Remark>, Failure> {
        self.faults_of_state(Timeline::Exactly(0), "the candidate that comes closest has these faults")
    }

    pub(super) fn faults_of_plan(self, timeline: Timeline) -> Result<Vec<Remark>, Failure> {
        // The actions of state 0 count only if it is not the last.
        if timeline != Timeline::Exactly(0)
            && self.theory.backward_rule().is_none()
            && let remarks = self.faults_of_state(Timeline::Prefix(0), OF_STATE_0)?
            && !remarks.is_empty()
        {
            return Ok(remarks);
        }
        let timeline = match timeline {
            Timeline::Exactly(length) if length > LONGEST_EXPLAINED => return Ok(Vec::new()),
            Timeline::AtMost(length) => Timeline::AtMost(length.min(LONGEST_EXPLAINED)),
            short => short,
        };
        let faults = self.fewest_faults(timeline, ":- broken(_,_).\n")?.unwrap_or_default();
        Ok(self.remarks(&faults, "one way to the goal is ruled out only by these faults"))
    }

    fn faults_of_state(self, timeline: Timeline, lead: &str) -> Result<Vec<Remark>, Failure> {
        Ok(match self.fewest_faults(timeline, "")? {
            Some(faults) => self.remarks(&faults, lead),
            None => vec![Remark { message: CIRCULAR.to_owned(), span: None }],
        })
    }

    /// Gives nothing if there is surely no candidate, and no faults if the search gave up.
    fn fewest_faults(self, timeline: Timeline, extra_rules: &str) -> Result<Option<Vec<Fault>>, Failure> {
        let best = self.best_candidate(self.text(Mode::Faults, timeline) + extra_rules)?;
        Ok(best.map(|symbols| symbols.iter().filter_map(|symbol| self.fault(symbol)).sorted().collect()))
    }

    /// Its shown atoms, as for [`Self::fewest_faults`].
    pub(super) fn best_candidate(self, text: String) -> Result<Option<Vec<Symbol>>, Failure> {
        let mut clingo = Clingo::grounded(&(text + FEWEST_FAULTS), &[EFFORT])?;
        if overflow(&mut clingo)?.is_some() {
            return Ok(Some(Vec::new()));
        }
        // Each candidate is better than the one before, unless no fault is possible at all.
        let best = clingo.models(MOST_CANDIDATES, |symbols| Ok(symbols.to_vec()))?.pop();
        Ok(if best.is_some() || clingo.is_exhausted()? { best } else { Some(Vec::new()) })
    }

    pub(super) fn fault(self, symbol: &Symbol) -> Option<Fault> {
        let kind = FaultKind::of_predicate(symbol.name().ok()?)?;
        let parts = symbol.arguments().ok()?;
        let (rule, rest) = parts.split_first()?;
        let (state, rest) = rest.split_last()?;
        let statement = match rule.number() {
            Ok(rule) => self.theory.rules.get(rule as usize)?.statement,
            // The value is the function's default.
            Err(_) => {
                self.theory.functions.iter().find(|function| rest[0].name().ok() == Some(&function.name))?.statement
            }
        };
        let text = |position: usize| rest.get(position).map(Symbol::to_string).unwrap_or_default();
        Some(Fault {
            state: state.number().ok()?,
            subject: text(0),
            kind,
            span: self.program.span(statement),
            value: text(1),
        })
    }

    pub(super) fn remarks(self, faults: &[Fault], lead: &str) -> Vec<Remark> {
        let lead = (!faults.is_empty()).then(|| Remark { message: lead.to_owned(), span: None });
        lead.into_iter().chain(self.each_told(faults)).collect()
    }

    /// `faults` are sorted.
    pub(super) fn each_told(self, faults: &[Fault]) -> Vec<Remark> {
        // The values of one clash are told together, and any other fault alone.
        let groups = faults.chunk_by(|fault, next| {
            [fault.kind, next.kind] == [FaultKind::Clash; 2]
                && fault.state == next.state
                && fault.subject == next.subject
        });
        // A rule that is wrong for one instance is often wrong for all.
        let distinct = groups.unique_by(|group| (group[0].kind, group.iter().map(|fault| fault.span).collect_vec()));
        let remarks = distinct.flat_map(|group| {
            let values = group.iter().map(|fault| &fault.value).unique().count();
            let by_statement = group.chunk_by(|fault, next| fault.span == next.span);
            by_statement.map(move |faults| Remark::at(faults[0].span, self.sentence(faults, values)))
        });
        remarks.take(MOST_REASONS).collect()
    }

    /// For the faults of one statement about one function, which has so many `values` in all.
    fn sentence(self, faults: &[Fault], values: usize) -> String {
        let Fault { state, subject, kind, .. } = &faults[0];
        let when = if self.theory.has_time() { format!("{IN_STATE}{state}") } else { String::new() };
        let given = some_of(faults.iter().map(|fault| fault.value.clone()).dedup().collect_vec().into_iter());
        let number = if values == 2 { "two values".to_owned() } else { count(values, "value") };
        match kind {
            FaultKind::Clash => format!("`{subject}` gets {number}{when}; this statement gives it {given}"),
            FaultKind::Outside => format!("`{subject}` leaves its range{when}; this statement gives it {given}"),
            FaultKind::Empty => format!("`{subject}` must be chosen from an empty set{when}"),
            FaultKind::Forced => format!("this rule makes `{subject}` be {given}{when}"),
            FaultKind::Broken if subject.is_empty() => format!("this constraint {IS_VIOLATED}{when}"),
            FaultKind::Broken => format!("`{subject}` {IS_VIOLATED}{when}{}", faults[0].value),
        }
    }
}
