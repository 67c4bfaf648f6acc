//! The laws of B^MV as the chain of reasons reads them.

use std::cell::OnceCell;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{Constraint, Expression};
use itertools::Itertools;

use super::MultiValuedDebugger;
use crate::debug::Run;
use crate::debug::explainer::Laws;
use crate::languages::transitions::debug::lawbook::{Condition, Kind, Law};
use crate::languages::transitions::debug::wording::{Citation, Quote, Quoting};

/// A law with its position among all dynamic and static laws.
type Ranked<'d, 'a> = (usize, &'d Law<'a, Constraint>);

pub struct ConstraintLaws<'d, 'a> {
    debugger: &'d MultiValuedDebugger<'a>,
    /// For each fluent, the dynamic and the static laws that release it.
    releasing: OnceCell<Vec<Vec<Ranked<'d, 'a>>>>,
}

impl<'d, 'a> ConstraintLaws<'d, 'a> {
    pub fn new(debugger: &'d MultiValuedDebugger<'a>) -> Self {
        Self { debugger, releasing: OnceCell::new() }
    }

    fn index(&self) -> Vec<Vec<Ranked<'d, 'a>>> {
        let laws = &self.debugger.laws;
        let mut releasing = vec![Vec::new(); self.debugger.fluents.len()];
        for (rank, law) in laws.dynamic.iter().flatten().chain(&laws.statics).enumerate() {
            for fluent in law.head.into_iter().flat_map(Constraint::released) {
                releasing[fluent.index()].push((rank, law));
            }
        }
        releasing
    }
}

/// Whether an `effect` that releases a fluent of `condition` might make it true.
fn may_give(effect: &Constraint, condition: &Constraint) -> bool {
    match effect.as_assignment() {
        Some((fluent, &Expression::Constant(value))) if condition.fluents() == [fluent] && !condition.reads_past() => {
            condition.holds(&|_, _| Some(value))
        }
        _ => true,
    }
}

impl<'d, 'a> Laws for ConstraintLaws<'d, 'a> {
    type System = MultiValuedDebugger<'a>;
    type Condition = &'a Constraint;
    type Law = &'d Law<'a, Constraint>;

    fn system(&self) -> &Self::System {
        self.debugger
    }

    fn source(&self, law: Self::Law) -> StatementId {
        law.source
    }

    fn actions(&self, law: Self::Law) -> Vec<usize> {
        if let Kind::Dynamic(action) = law.kind { vec![action.index()] } else { Vec::new() }
    }

    fn needs(&self, law: Self::Law) -> Vec<&'a Constraint> {
        law.conditions.iter().collect()
    }

    fn causes(&self, condition: &Constraint) -> Option<Vec<Self::Law>> {
        let releasing = self.releasing.get_or_init(|| self.index());
        let laws = condition.fluents().into_iter().map(|fluent| &releasing[fluent.index()]);
        let laws = laws.kmerge_by(|left, right| left.0 < right.0).dedup_by(|left, right| left.0 == right.0);
        Some(laws.map(|&(_, law)| law).filter(|law| law.head.is_some_and(|head| may_give(head, condition))).collect())
    }

    fn permissions(&self, action: usize) -> Vec<Self::Law> {
        self.debugger.laws.executability[action].iter().collect()
    }

    fn truth(&self, condition: &Constraint, run: &Run<Self::System>) -> Option<bool> {
        Some(condition.holds_after(&run.states))
    }

    fn reads_past(&self, condition: &Constraint) -> bool {
        condition.reads_past()
    }
}

impl Quoting for ConstraintLaws<'_, '_> {
    fn quote(&self, condition: &Constraint) -> Quote {
        Quote::of(condition, self.debugger.spelling)
    }

    fn cite(&self, law: Self::Law) -> Citation {
        Citation::of(law, self.debugger.spelling)
    }
}
