//! Basic causal laws with variables (section 3.1 of Lee and Meng).

use itertools::Itertools;

use super::{Expression, Kind, Operator, Read, Reader, Schematic, fail};
use crate::base::source::StatementId;
use crate::syntax::Term;
use crate::theories::causal::LawKind;
use crate::theories::formulas::Life;

/// A basic law with variables.
#[derive(Clone, Debug)]
pub struct Schema {
    pub source: StatementId,
    pub kind: LawKind,
    pub conclusion: Conclusion,
    /// The conjuncts of `where` and `if`.
    pub conditions: Vec<Expression>,
    /// The conjuncts of `after`.
    pub after: Vec<Expression>,
    pub variables: Vec<Schematic>,
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    False,
    Value {
        constant: Expression,
        value: Expression,
    },
    Contribution {
        contributor: Expression,
        constant: Expression,
        amount: Expression,
    },
    /// If `is_strong`, it covers the actions that have `none` as a value too.
    NoConcurrency {
        is_strong: bool,
    },
}

/// The body of a law, before its head says what kind of law it is.
#[derive(Clone, Default)]
pub struct Body {
    pub conditions: Vec<Expression>,
    pub after: Option<Vec<Expression>>,
    /// What `causes` is said of: it is read in the step, whether the head is a fluent or an action.
    pub causes: Option<Vec<Expression>>,
    pub unless: Option<Expression>,
}

pub fn conjuncts(formulas: Vec<Expression>) -> Vec<Expression> {
    let mut pending = formulas;
    let mut found = Vec::new();
    while let Some(formula) = pending.pop() {
        if formula.operator == Operator::All { pending.extend(formula.operands) } else { found.push(formula) }
    }
    found.reverse();
    found
}

impl Reader<'_> {
    /// Finds which kind of basic law this is, and checks that its parts are what that kind allows.
    pub(super) fn basic(&mut self, law: &Term, conclusion: Conclusion, body: Body) -> Read<()> {
        let Body { mut conditions, mut after, causes, unless } = body;
        let head = match &conclusion {
            Conclusion::Value { constant, .. } => constant.kind(&self.found.signature),
            Conclusion::Contribution { .. } => Some(Kind::Contribution),
            _ => None,
        };
        let is_action = head.is_some_and(Kind::is_action);
        match causes {
            Some(causes) if is_action => conditions.extend(causes),
            Some(causes) => after = Some(causes),
            None => {}
        }
        // In BC and BC+, a constraint about an action is read at each step.
        let is_constraint = matches!(conclusion, Conclusion::False) && after.is_none();
        if is_constraint && self.derives_conditions() && conditions.iter().any(|part| self.is_about_actions(part)) {
            after = Some(std::mem::take(&mut conditions));
        }
        after.as_mut().unwrap_or(&mut conditions).extend(unless.map(Expression::negated));
        let heads = conclusion.parts();
        let mentions =
            |life| heads.iter().copied().chain(&conditions).find_map(|part| part.mentions(&self.found.signature, life));
        let kind = match (&after, is_action) {
            (Some(_), _) => LawKind::FluentDynamic,
            (None, true) => LawKind::ActionDynamic,
            (None, false) if mentions(Life::State).is_some() => LawKind::Static,
            (None, false) => LawKind::Rigid,
        };
        self.check_kind(law, kind, &conclusion, mentions(Life::Step), mentions(Life::State))?;
        let conditions = conjuncts(conditions);
        let after = conjuncts(after.unwrap_or_default());
        let timed = conditions
            .iter()
            .map(|part| part.clone().at(kind.time()))
            .chain(after.iter().map(|part| part.clone().at(-1)));
        let timed = timed.collect_vec();
        for (number, variable) in self.variables.iter_mut().enumerate() {
            if self.scope.contains(&number) {
                variable.definition = None;
            }
        }
        let free = heads
            .iter()
            .copied()
            .chain(&timed)
            .flat_map(|part| part.free_variables(&self.variables))
            .unique()
            .collect_vec();
        self.define(&free, &timed)?;
        let variables = self.variables.clone();
        self.found.schemas.push(Schema { source: self.statement, kind, conclusion, conditions, after, variables });
        Ok(())
    }

    fn check_kind(
        &self,
        law: &Term,
        kind: LawKind,
        conclusion: &Conclusion,
        action: Option<&Expression>,
        fluent: Option<&Expression>,
    ) -> Read<()> {
        let signature = &self.found.signature;
        let head = if let Conclusion::Value { constant, .. } = conclusion { Some(constant) } else { None };
        let (culprit, what, help) = match (head.and_then(|head| head.kind(signature)), kind) {
            (Some(head_kind), _) if head_kind.is_additive() => {
                (head, "is additive, so it cannot stand in this head", "use `increments` or `decrements`")
            }
            (Some(Kind::SdFluent), LawKind::FluentDynamic) => (
                head,
                "is statically determined, so only a static law can cause it",
                "declare it an `inertialFluent` or a `simpleFluent`",
            ),
            (Some(Kind::Rigid), LawKind::FluentDynamic) => {
                (head, "is rigid, so it cannot change", "declare it an `inertialFluent`")
            }
            (Some(Kind::Rigid), LawKind::Static) => {
                (fluent, "is a fluent, so a rigid constant cannot depend on it", "declare the head an `sdFluent`")
            }
            (Some(head_kind), LawKind::FluentDynamic) if head_kind.is_action() => {
                (head, "is an action, so its law cannot have `after`", "write `if`")
            }
            (_, LawKind::FluentDynamic) => {
                (action, "is an action, so it cannot be read in the new state", "move it behind `after`")
            }
            (None, LawKind::Static | LawKind::Rigid) => {
                (action, "is an action, so it cannot stand in a static law", "use `always` or `nonexecutable`")
            }
            (_, LawKind::Static | LawKind::Rigid) => {
                (action, "is an action, so it cannot stand in a static law", "move it behind `after`")
            }
            (_, LawKind::ActionDynamic | LawKind::Initial) => return Ok(()),
        };
        let Some(culprit) = culprit else { return Ok(()) };
        let name = match (&culprit.operator, culprit.operands.first().map(|first| &first.operator)) {
            (&Operator::Constant(family), _) => &*signature.families[family].name,
            (_, Some(&Operator::Variable(variable))) => &*self.variables[variable].name,
            _ => "",
        };
        let place =
            law.descendants().find(|term| term.signature().is_some_and(|(written, _)| written == name)).unwrap_or(law);
        fail(self.ill_formed(place, format!("`{name}` {what}")).help(help))
    }
}

impl Conclusion {
    pub fn parts(&self) -> Vec<&Expression> {
        match self {
            Self::False | Self::NoConcurrency { .. } => Vec::new(),
            Self::Value { constant, value } => vec![constant, value],
            Self::Contribution { contributor, constant, amount } => vec![contributor, constant, amount],
        }
    }
}
