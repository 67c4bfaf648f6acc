//! Groups the actions that cannot be done by a reason that they share.

use std::cmp::Reverse;

use actlang_lang::source::Span;
use actlang_lang::wording::some_of;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::Remark;

/// Why an action cannot be done.
#[derive(Default)]
pub struct Blockage {
    /// Of the step with just that action.
    pub obstacles: Vec<Remark>,
    /// Each of these is enough by itself.
    pub objections: Vec<Objection>,
}

pub enum Objection {
    /// A false condition from each of the alternatives that would permit the action.
    Unmet(Vec<Need>),
    /// The law at `span` forbids the action, as these facts hold.
    Forbidden { span: Span, facts: Vec<String> },
    /// These rule it out only together.
    Faults(Vec<Remark>),
}

/// A condition that is false.
#[derive(Clone)]
pub struct Need {
    pub span: Span,
    /// Tells the conditions that are written at one `span` apart, but not the instances of one.
    pub shape: String,
    pub text: String,
    /// Why it is false, as in "but `f` is true".
    pub failure: String,
}

impl Need {
    pub fn of(&self, subject: &str) -> Remark {
        Remark::at(self.span, format!("{subject} needs `{}`, {}", self.text, self.failure))
    }
}

/// The actions are positions among the blockages.
pub struct Group {
    pub actions: Vec<usize>,
    pub reasons: Vec<Remark>,
}

impl Blockage {
    /// Where no part of the `obstacles` is known to be enough.
    pub fn whole(obstacles: Vec<Remark>) -> Self {
        Self { objections: vec![Objection::Faults(obstacles.clone())], obstacles }
    }

    /// `alternatives` has the false conditions of each way in which the action could be permitted.
    pub fn unmet(obstacles: Vec<Remark>, alternatives: &[Vec<Need>]) -> Self {
        let objection = |first: &Need| {
            let like_it =
                |needs: &Vec<Need>| needs.iter().find(|need| need.shape == first.shape).or(needs.first()).cloned();
            let others = alternatives[1..].iter().map(like_it);
            [Some(first.clone())].into_iter().chain(others).collect::<Option<_>>().map(Objection::Unmet)
        };
        let objections = alternatives.first().into_iter().flatten().filter_map(objection).collect_vec();
        if objections.is_empty() { Self::whole(obstacles) } else { Self { obstacles, objections } }
    }
}

/// Objections with one key come from the same parts of the same statements.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key<'a> {
    Unmet(Vec<(Span, &'a str)>),
    Forbidden(Span),
    Faults(Vec<Option<Span>>),
}

impl Objection {
    fn key(&self) -> Key<'_> {
        match self {
            Self::Unmet(needs) => Key::Unmet(needs.iter().map(|need| (need.span, &*need.shape)).unique().collect()),
            Self::Forbidden { span, .. } => Key::Forbidden(*span),
            Self::Faults(remarks) => Key::Faults(remarks.iter().map(|remark| remark.span).unique().collect()),
        }
    }
}

/// Each action comes into one group. The objection that most of the remaining actions share makes the next group.
pub fn groups(blockages: &[&Blockage], name: impl Fn(usize) -> String) -> Vec<Group> {
    let mut positions = FxHashMap::default();
    let mut candidates = Vec::<Vec<(usize, &Objection)>>::new();
    for (action, blockage) in blockages.iter().enumerate() {
        for objection in blockage.objections.iter().unique_by(|objection| objection.key()) {
            let position = *positions.entry(objection.key()).or_insert(candidates.len());
            candidates.resize_with(positions.len(), Vec::new);
            candidates[position].push((action, objection));
        }
    }
    let mut groups = Vec::new();
    let mut is_grouped = vec![false; blockages.len()];
    while let Some(largest) = candidates.iter().position_min_by_key(|members| Reverse(members.len())) {
        let (actions, objections): (Vec<_>, Vec<_>) = candidates.remove(largest).into_iter().unzip();
        actions.iter().for_each(|&action| is_grouped[action] = true);
        candidates.iter_mut().for_each(|members| members.retain(|&(action, _)| !is_grouped[action]));
        candidates.retain(|members| !members.is_empty());
        let reasons = match (&actions[..], objections[0]) {
            ([_], Objection::Faults(remarks)) => remarks.clone(),
            (&[only], _) => blockages[only].obstacles.clone(),
            _ => shared_reasons(&objections, &name(actions[0])),
        };
        groups.push(Group { actions, reasons });
    }
    groups
}

/// The `objections` have one key, and the first is to the action `first`.
fn shared_reasons(objections: &[&Objection], first: &str) -> Vec<Remark> {
    let (mut needs, mut facts, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for objection in objections {
        match objection {
            Objection::Unmet(unmet) => needs.extend(unmet),
            Objection::Forbidden { facts: holding, .. } => facts.extend(holding),
            Objection::Faults(remarks) => faults.push(remarks),
        }
    }
    match objections[0] {
        Objection::Unmet(_) => shared_needs(&needs),
        &Objection::Forbidden { span, .. } => {
            let facts = facts.into_iter().unique().cloned().collect_vec();
            let since = match facts.len() {
                0 => String::new(),
                1 => format!(", as `{}` holds", facts[0]),
                _ => format!(", as {} hold", some_of(facts.into_iter())),
            };
            vec![Remark::at(span, format!("this law forbids each of them{since}"))]
        }
        Objection::Faults(remarks) if remarks.is_empty() => {
            vec![Remark { message: "there are too many actions to explain these too".to_owned(), span: None }]
        }
        Objection::Faults(remarks) if faults.iter().all_equal() => remarks.clone(),
        Objection::Faults(remarks) => {
            let mut remarks = remarks.clone();
            remarks[0].message = format!("each fails as `{first}` does: {}", remarks[0].message);
            remarks
        }
    }
}

/// One remark for each written condition.
fn shared_needs(needs: &[&Need]) -> Vec<Remark> {
    let written = needs.iter().map(|need| (need.span, &need.shape)).unique().collect_vec();
    let remark = |(position, &(span, shape)): (usize, &(Span, &String))| {
        let lead = match (position, written.len()) {
            (0, 1) => "each needs",
            (0, _) => "each has alternative conditions: it needs",
            _ => "or it needs",
        };
        let instances = needs.iter().filter(|need| need.span == span && need.shape == *shape);
        let instances = instances.unique_by(|need| &need.text).collect_vec();
        let message = match instances[..] {
            [only] => format!("{lead} `{}`, {}", only.text, only.failure),
            _ => {
                let texts = some_of(instances.iter().map(|need| need.text.clone()));
                format!("{lead} at least one of {texts}, and none of these holds")
            }
        };
        Remark::at(span, message)
    };
    written.iter().enumerate().map(remark).collect()
}
