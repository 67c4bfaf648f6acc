//! The successor of a state where all that fires is an assignment. It then follows without solving constraints.

use actlang_lang::theories::transitions::{Constraint, Expression, FluentId, History, MultiValued, State, Theory};
use rustc_hash::FxHashSet;

/// The consequence of a dynamic or a static law.
pub struct Effect<'a> {
    pub conditions: &'a [Constraint],
    pub constraint: &'a Constraint,
    /// The same, if it computes the value of one fluent from earlier states.
    assignment: Option<(FluentId, &'a Expression)>,
    /// The fluents that it frees from inertia.
    pub released: Vec<FluentId>,
}

impl<'a> Effect<'a> {
    pub fn new(conditions: &'a [Constraint], constraint: &'a Constraint) -> Self {
        Self { conditions, constraint, assignment: constraint.as_assignment(), released: constraint.released() }
    }
}

pub enum Assigned {
    /// The only one.
    Successor,
    NoSuccessor,
    /// The successors must be solved for.
    Undecided,
}

pub struct Assignments<'a> {
    theory: &'a Theory,
    multivalued: &'a MultiValued,
    statics: Vec<Effect<'a>>,
    /// Whether no static law has a condition on a fluent that one may release, so that one round of them is enough.
    heads_are_unread: bool,
}

impl<'a> Assignments<'a> {
    pub fn new(theory: &'a Theory, multivalued: &'a MultiValued) -> Self {
        let laws = &multivalued.laws.statics;
        let releasable: FxHashSet<_> = laws.iter().flat_map(|law| law.head.released()).collect();
        let mut read = laws.iter().flat_map(|law| &law.conditions).flat_map(Constraint::released);
        Self {
            theory,
            multivalued,
            statics: laws.iter().map(|law| Effect::new(&law.conditions, &law.head)).collect(),
            heads_are_unread: read.all(|fluent| !releasable.contains(&fluent)),
        }
    }

    /// Tries to put in `next` the state `number`, which follows `history` by the direct effects that have `fired`.
    /// Unless the result is undecided, the static laws that fire are added to those.
    #[inline]
    pub fn successor<'e>(
        &'e self,
        fired: &mut Vec<&'e Effect<'a>>,
        history: History,
        number: u32,
        next: &mut State,
    ) -> Assigned {
        if !self.heads_are_unread || !are_assignments(fired) {
            return Assigned::Undecided;
        }
        if self.assign(fired, history, next).is_none() {
            return Assigned::NoSuccessor;
        }
        let direct = fired.len();
        for law in &self.statics {
            if law.conditions.iter().all(|condition| holds_after(history, next, condition)) {
                fired.push(law);
            }
        }
        if !are_assignments(&fired[direct..]) {
            fired.truncate(direct);
            return Assigned::Undecided;
        }
        if fired.len() > direct && self.assign(fired, history, next).is_none() {
            return Assigned::NoSuccessor;
        }
        let timed = self.multivalued.timed.iter().filter(|timed| timed.what.0 == number).map(|timed| &timed.what.1);
        let mut required = self.multivalued.always.iter().map(|always| &always.what).chain(timed);
        if required.all(|constraint| holds_after(history, next, constraint)) {
            Assigned::Successor
        } else {
            Assigned::NoSuccessor
        }
    }

    /// Gives nothing if a value is undefined or outside its domain, or if a fluent gets two.
    fn assign(&self, effects: &[&Effect], history: History, next: &mut State) -> Option<()> {
        history.values[..history.fluents].clone_into(next);
        let assignments = || effects.iter().filter_map(|effect| effect.assignment);
        for (done, (fluent, expression)) in assignments().enumerate() {
            let value = expression.value(&|fluent, back| history.get(fluent, back - 1))?;
            let conflicts =
                value != next[fluent.index()] && assignments().take(done).any(|(earlier, _)| earlier == fluent);
            if conflicts || !self.theory.fluents[fluent.index()].domain.contains(value) {
                return None;
            }
            next[fluent.index()] = value;
        }
        Some(())
    }
}

fn are_assignments(effects: &[&Effect]) -> bool {
    effects.iter().all(|effect| effect.assignment.is_some())
}

#[inline]
fn holds_after(history: History, next: &[i64], constraint: &Constraint) -> bool {
    constraint
        .holds(&|fluent, back| back.checked_sub(1).map_or(Some(next[fluent.index()]), |back| history.get(fluent, back)))
}
