//! Moves each condition under a quantifier out to the last variable that it mentions. Most tuples of values are then
//! given up after their first few.

use super::{Argument, Form, Formula};

impl Formula {
    /// An equivalent formula with one quantifier for each variable, if this has several and that pays.
    pub(super) fn miniscoped(&self) -> Option<Self> {
        let (Form::Exists(variables, body) | Form::Forall(variables, body)) = &self.form else { return None };
        let is_existential = matches!(self.form, Form::Exists(..));
        // What a witness, or a counterexample, must meet.
        let mut conditions = Vec::new();
        body.add_conjuncts(is_existential, &mut conditions);
        if variables.len() < 2 || conditions.len() < 2 {
            return None;
        }
        let formula = |form| Self::new(form, self.span);
        let mut inner = None;
        for (depth, &variable) in variables.iter().enumerate().rev() {
            let mentioning = conditions.extract_if(.., |(condition, _)| depth == 0 || condition.mentions(variable));
            let mentioning = mentioning.map(|(condition, sign)| match sign == is_existential {
                true => condition.clone(),
                false => formula(Form::Not(Box::new(condition.clone()))),
            });
            let parts = mentioning.chain(inner).collect();
            inner = Some(formula(match is_existential {
                true => Form::Exists(vec![variable], Box::new(formula(Form::And(parts)))),
                false => Form::Forall(vec![variable], Box::new(formula(Form::Or(parts)))),
            }));
        }
        inner
    }

    /// Adds parts, each with the truth that it must have for this to have the truth `sign`.
    fn add_conjuncts<'a>(&'a self, sign: bool, conjuncts: &mut Vec<(&'a Self, bool)>) {
        match (&self.form, sign) {
            (Form::Not(inner), _) => inner.add_conjuncts(!sign, conjuncts),
            (Form::And(parts), true) | (Form::Or(parts), false) => {
                parts.iter().for_each(|part| part.add_conjuncts(sign, conjuncts));
            }
            (Form::Imply(parts), false) => {
                parts[0].add_conjuncts(true, conjuncts);
                parts[1].add_conjuncts(false, conjuncts);
            }
            _ => conjuncts.push((self, sign)),
        }
    }

    pub(super) fn mentions(&self, variable: usize) -> bool {
        let mut is_found = false;
        self.for_each_leaf(true, &mut |leaf, _| is_found |= leaf.arguments().contains(&Argument::Variable(variable)));
        is_found
    }
}
