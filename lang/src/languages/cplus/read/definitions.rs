//! The elimination of real variables through equalities (section 4 of Lee and Meng).

use super::{Expression, Operator, Read, Reader, fail};
use crate::base::arithmetic::Relation;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::theories::formulas::Domain;

/// An equality that holds wherever a formula does.
struct Equality<'a> {
    sides: &'a [Expression],
    stamps: Vec<&'a Expression>,
    /// The variables of the quantifiers that it stands under.
    local: Vec<usize>,
}

fn equalities<'a>(formula: &'a Expression, holds: bool, context: &mut Equality<'a>, found: &mut Vec<Equality<'a>>) {
    match (&formula.operator, holds) {
        (Operator::All, true) | (Operator::Any, false) => {
            formula.operands.iter().for_each(|part| equalities(part, holds, context, found));
        }
        (Operator::Implies, false) => {
            equalities(&formula.operands[0], true, context, found);
            equalities(&formula.operands[1], false, context, found);
        }
        (Operator::Not, _) => equalities(&formula.operands[0], !holds, context, found),
        (Operator::At, _) => {
            context.stamps.push(&formula.operands[0]);
            equalities(&formula.operands[1], holds, context, found);
            context.stamps.pop();
        }
        (&Operator::Exists(variable), true) | (&Operator::Forall(variable), false) => {
            context.local.push(variable);
            equalities(&formula.operands[0], holds, context, found);
            context.local.pop();
        }
        (Operator::Compare(Relation::Equal), true) => {
            found.push(Equality {
                sides: &formula.operands,
                stamps: context.stamps.clone(),
                local: context.local.clone(),
            });
        }
        _ => {}
    }
}

impl Reader<'_> {
    /// Gives each numeric one of `variables` the term that it equals where the `conjuncts` hold.
    pub(super) fn define(&mut self, variables: &[usize], conjuncts: &[Expression]) -> Read<()> {
        let mut pending: Vec<_> =
            variables.iter().copied().filter(|&variable| self.variables[variable].is_numeric()).collect();
        for &variable in &pending {
            self.variables[variable].definition = None;
        }
        let mut found = Vec::new();
        for conjunct in conjuncts.iter().filter(|_| !pending.is_empty()) {
            equalities(conjunct, true, &mut Equality { sides: &[], stamps: Vec::new(), local: Vec::new() }, &mut found);
        }
        while let Some(&first) = pending.first() {
            let mut candidates = found.iter().flat_map(|equality| [(equality, 0), (equality, 1)]);
            let next = candidates.find_map(|(equality, side)| {
                let Operator::Variable(variable) = equality.sides[side].operator else { return None };
                let position = pending.iter().position(|&candidate| candidate == variable)?;
                let stamp = |term, stamp: &&Expression| Operator::At.of([(*stamp).clone(), term]);
                let term = equality.stamps.iter().rfold(equality.sides[1 - side].clone(), stamp);
                let is_open = |used: &usize| pending.contains(used) || equality.local.contains(used);
                (!term.free_variables(&self.variables).iter().any(is_open)).then_some((position, term))
            });
            match next {
                Some((position, term)) => self.variables[pending.remove(position)].definition = Some(term),
                None => return fail(self.undefined(first)),
            }
        }
        Ok(())
    }

    fn undefined(&self, variable: usize) -> Diagnostic {
        let variable = &self.variables[variable];
        let is_integer = match &variable.range {
            super::Range::Values(domain) => matches!(**domain, Domain::Numeric { is_integer: true, .. }),
            _ => false,
        };
        let name = &variable.name;
        let sort = if is_integer { "integer" } else { "real" };
        Diagnostic::new(
            Code::UnboundVariable,
            variable.place.in_file(self.file),
            format!("no equality defines the {sort} variable `{name}`"),
        )
        .help(format!("the body needs a conjunct such as `c = {name}`, for a constant c"))
    }
}
