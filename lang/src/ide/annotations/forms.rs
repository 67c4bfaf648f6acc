//! The forms of annotations, to complete and to explain.

use crate::syntax::annotations::{AnnotationKind, Claim, Keyword, Role, ViewKind};

pub struct Form {
    /// A word in capitals stands for what the user writes.
    pub words: &'static str,
    pub documentation: &'static str,
}

const fn form(words: &'static str, documentation: &'static str) -> Form {
    Form { words, documentation }
}

const PLAN: Form = form("expect plan", "Passes if there is a plan.");
const STEPS: Form = form("expect plan of N steps", "Passes if the shortest plan has so many steps.");
const COST: Form = form("expect plan of cost N", "Passes if the cheapest plan costs so much.");
const NO_PLAN: Form =
    form("expect no plan", "Passes if it is proved that there is no plan, within the file's own bound if it has one.");
const MODELS: Form = form("expect N models", "Passes if there are exactly so many models.");
const VALID: Form = form("expect valid FILE", "Passes if the plan in that file is valid.");
const INVALID: Form = form("expect invalid FILE", "Passes if the plan in that file is not valid.");
const ALWAYS: Form = form(
    "always FORMULA",
    "Passes if the formula holds in every reachable state, for all values of its free variables.",
);
const NEVER: Form =
    form("never FORMULA", "Passes if the formula holds in no reachable state, for any values of its free variables.");
const POSSIBLE: Form = form(
    "possible FORMULA",
    "Passes if the formula holds in some reachable state, for some values of its free variables.",
);
const GRID: Form =
    form("view grid FLUENT", "Draws a state as a board. The roles are the label, the row and the column.");
const STACKS: Form =
    form("view stacks FLUENT", "Draws a state as towers. The roles are what is on top and what is below it.");
const PLACES: Form =
    form("view places FLUENT", "Draws a state as a box for each place. The roles are the thing and its place.");
const WITH: Form = form("with FILE", "Reads these files before this one. Their paths start at this file's folder.");
const SET: Form = form("set NAME = VALUE", "Gives a constant its value, as -c does. The command line wins.");

pub const FORMS: [Form; 15] =
    [PLAN, STEPS, COST, NO_PLAN, MODELS, VALID, INVALID, ALWAYS, NEVER, POSSIBLE, GRID, STACKS, PLACES, WITH, SET];

impl Form {
    /// Nothing for one that is broken where its form would show.
    pub fn of(keyword: Keyword, kind: &AnnotationKind) -> Option<Self> {
        Some(match (keyword, kind) {
            (Keyword::With, _) => WITH,
            (Keyword::Set, _) => SET,
            (Keyword::Always, _) => ALWAYS,
            (Keyword::Never, _) => NEVER,
            (Keyword::Possible, _) => POSSIBLE,
            (_, AnnotationKind::View(view)) => match view.kind {
                ViewKind::Grid => GRID,
                ViewKind::Stacks => STACKS,
                ViewKind::Places => PLACES,
            },
            (_, AnnotationKind::Expect(Claim::Plan)) => PLAN,
            (_, AnnotationKind::Expect(Claim::PlanOfSteps(_))) => STEPS,
            (_, AnnotationKind::Expect(Claim::PlanOfCost(_))) => COST,
            (_, AnnotationKind::Expect(Claim::NoPlan)) => NO_PLAN,
            (_, AnnotationKind::Expect(Claim::Models(_))) => MODELS,
            (_, AnnotationKind::Expect(Claim::Valid(_))) => VALID,
            (_, AnnotationKind::Expect(Claim::Invalid(_))) => INVALID,
            _ => return None,
        })
    }
}

pub fn of_role(role: Role) -> &'static str {
    match role {
        Role::Label => "What a cell of the board shows. Without it, that is the fluent's name.",
        Role::Row => "The row of a cell of the board.",
        Role::Column => "The column of a cell of the board.",
        Role::Top => "What stands on something else.",
        Role::Below => "What something else stands on.",
        Role::Thing => "What is in a place. Without it, that is the fluent's name.",
        Role::Place => "Where a thing is. Without it, that is the fluent's name.",
    }
}
