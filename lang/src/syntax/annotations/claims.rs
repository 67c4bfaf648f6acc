//! What an expectation says.

use super::line::Line;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Span, StatementId, TextRange};
use crate::syntax::{SyntaxError, Term};

#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    Plan,
    /// The shortest plan has so many.
    PlanOfSteps(u32),
    /// The cheapest plan costs so much.
    PlanOfCost(i64),
    NoPlan,
    Models(usize),
    /// The path of a plan, with where it is written.
    Valid((TextRange, String)),
    Invalid((TextRange, String)),
    Always(Term),
    Never(Term),
    Possible(Term),
}

/// What is claimed of a formula and the reachable states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Always,
    Never,
    Possible,
}

/// An expectation of a program.
#[derive(Clone, Debug)]
pub struct StatedClaim {
    /// By this a theory is asked for its ground formula.
    pub source: StatementId,
    /// From the mark to the end of the line.
    pub span: Span,
    /// As in `never on(c1), on(c2)`.
    pub text: String,
    /// The label of the query that follows it. Without one it is about the default query.
    pub query: Option<String>,
    /// Or why it cannot be read.
    pub claim: Result<Claim, Box<Diagnostic>>,
}

impl Claim {
    pub fn formula(&self) -> Option<(Modality, &Term)> {
        match self {
            Self::Always(formula) => Some((Modality::Always, formula)),
            Self::Never(formula) => Some((Modality::Never, formula)),
            Self::Possible(formula) => Some((Modality::Possible, formula)),
            _ => None,
        }
    }
}

/// What follows `expect`.
pub(super) fn read(line: &mut Line) -> Result<Claim, SyntaxError> {
    const FORMS: &str = "`plan`, `no plan`, `N models`, `valid FILE` or `invalid FILE`";
    let claim = match line.number() {
        Some(count) => line.one_of(&["models", "model"], "`models`").map(|_| Claim::Models(count))?,
        None => match line.one_of(&["plan", "no", "valid", "invalid"], FORMS)? {
            "plan" => plan(line)?,
            "no" => match line.one_of(&["plan", "plans", "models", "model"], "`plan` or `models`")? {
                "plan" | "plans" => Claim::NoPlan,
                _ => Claim::Models(0),
            },
            "valid" => Claim::Valid(line.path()?),
            _ => Claim::Invalid(line.path()?),
        },
    };
    line.end().map(|()| claim)
}

/// What follows `expect plan`.
fn plan(line: &mut Line) -> Result<Claim, SyntaxError> {
    if line.is_at_end() {
        return Ok(Claim::Plan);
    }
    line.one_of(&["of"], "`of N steps` or `of cost N`")?;
    if let Some(steps) = line.number() {
        return line.one_of(&["steps", "step"], "`steps`").map(|_| Claim::PlanOfSteps(steps));
    }
    line.one_of(&["cost"], "`N steps` or `cost N`, with a whole number")?;
    line.number().map(Claim::PlanOfCost).ok_or_else(|| line.expected("a whole number"))
}
