//! Abbreviations to basic causal laws (appendix B of Giunchiglia, Lee, Lifschitz, McCain and Turner).

use std::sync::Arc;

use super::names::Place;
use super::schema::Body;
use super::{Conclusion, Expression, Family, Kind, Operator, Range, Read, Reader, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::cplus::syntax::members;
use crate::syntax::Term;
use crate::theories::formulas::{Domain, Life, Operation, Value};

/// The parts of a law as written, by keyword.
#[derive(Clone, Copy)]
pub struct Parts<'a>(pub &'a [Term]);

impl<'a> Parts<'a> {
    pub fn all(self) -> impl Iterator<Item = (&'a str, &'a Term)> {
        self.0.iter().filter_map(|part| part.signature().map(|(keyword, _)| keyword).zip(part.children().next()))
    }

    pub fn get(self, keyword: &str) -> Option<&'a Term> {
        self.all().find(|part| part.0 == keyword).map(|part| part.1)
    }
}

impl Reader<'_> {
    pub(super) fn law(&mut self, law: &Term) -> Read<()> {
        let (keyword, parts) =
            law.as_apply().map(|(keyword, parts)| (keyword, Parts(parts))).unwrap_or(("", Parts(&[])));
        self.check_parts(keyword, parts)?;
        let (_, subject) = parts.all().next().ok_or(None)?;
        let mut body = self.body(keyword, subject, parts)?;
        let listed = members(subject, ",");
        match (keyword, parts.get(keyword).unwrap_or(subject)) {
            ("nonexecutable", _) => self.basic(law, Conclusion::False, body),
            ("causes" | "may", head) => self.caused(law, head, keyword == "may", body),
            ("increments" | "decrements", constant) => self.contribution(law, subject, constant, body),
            ("default" | "possibly", _) => {
                listed.iter().try_for_each(|head| self.caused(law, head, true, body.clone()))
            }
            ("constraint" | "always", _) => listed.iter().try_for_each(|formula| {
                let violation = self.formula(formula)?.negated();
                let mut body = body.clone();
                match keyword {
                    "always" => body.after.get_or_insert_default().push(violation),
                    _ => body.conditions.push(violation),
                }
                self.basic(law, Conclusion::False, body)
            }),
            ("impossible" | "never", _) => {
                body.conditions.push(self.formula(subject)?);
                self.basic(law, Conclusion::False, body)
            }
            ("exogenous" | "inertial" | "rigid", _) => listed.iter().try_for_each(|term| {
                let constant = self.constant_in(term)?;
                self.for_each_value(keyword, term, constant, body.clone())
            }),
            ("<-", rule_body) => {
                body.conditions.push(self.formula(rule_body)?);
                match parts.get("") {
                    Some(head) if self.is_rule_file() => self.rule(law, head, body),
                    Some(head) => self.caused(law, head, false, body),
                    None => self.basic(law, Conclusion::False, body),
                }
            }
            _ if let Some(is_strong) = self.as_noconcurrency(subject) => {
                self.basic(law, Conclusion::NoConcurrency { is_strong }, Body { after: Some(Vec::new()), ..body })
            }
            _ if self.is_rule_file() => self.rule(law, subject, body),
            _ => self.caused(law, subject, false, body),
        }
    }

    /// Whether it is the strong kind.
    fn as_noconcurrency(&self, subject: &Term) -> Option<bool> {
        match subject.signature()? {
            ("noconcurrency", 0) => Some(self.derives_conditions()),
            (name @ "strong_noconcurrency", 0) if self.found.signature.family(name, 0).is_none() => Some(true),
            _ => None,
        }
    }

    /// The conditions under which a law applies.
    fn body(&mut self, keyword: &str, subject: &Term, parts: Parts) -> Read<Body> {
        let mut optional = |keyword| parts.get(keyword).map(|term| self.formula(term)).transpose();
        let filter = optional("where")?;
        let condition = optional("if")?;
        let assumed = optional("ifcons")?.map(|formula| formula.negated().negated());
        let after = optional("after")?;
        let changes = |filter: &Expression| {
            [Life::State, Life::Step].iter().any(|&life| filter.mentions(&self.found.signature, life).is_some())
        };
        if let Some(term) = parts.get("where").filter(|_| filter.as_ref().is_some_and(changes)) {
            return fail(
                self.ill_formed(term, "`where` picks instances, so it cannot read fluents or actions")
                    .help("write `if`"),
            );
        }
        let unless = parts.get("unless").map(|atom| self.abnormality(atom)).transpose()?;
        let mut body = Body {
            conditions: filter.into_iter().chain(assumed).collect(),
            after: after.map(|after| vec![after]),
            causes: None,
            unless,
        };
        if matches!(keyword, "causes" | "may" | "nonexecutable") {
            body.causes = Some([self.formula(subject)?].into_iter().chain(condition).collect());
        } else {
            body.conditions.extend(condition);
        }
        Ok(body)
    }

    fn check_parts(&self, keyword: &str, parts: Parts) -> Read<()> {
        let allowed: &[&str] = match keyword {
            "causes" | "may" | "nonexecutable" | "exogenous" | "inertial" | "rigid" => &["if"],
            "increments" | "decrements" => &["by", "if"],
            "constraint" | "always" => &["after"],
            "<-" if self.is_rule_file() => &[],
            "<-" => &["ifcons", "after"],
            _ => &["if", "ifcons", "after"],
        };
        let is_rule = matches!(keyword, "<-" | "");
        for (position, part) in parts.0.iter().enumerate() {
            let (word, _) = part.signature().unwrap_or_default();
            let said =
                |code, message: String| fail(Diagnostic::new(code, part.name_range().in_file(self.file), message));
            let is_main = word == keyword && word != "by";
            if word == "ifcons" && !self.derives_conditions() {
                return fail(self.only_in_bc(part.name_range(), "`ifcons` belongs to"));
            } else if word == "<-" && !self.is_rule_file() && !self.derives_conditions() {
                return fail(self.only_in_bc(part.name_range(), "`<-` for `if` belongs to"));
            } else if self.is_rule_file() && !is_rule && word == keyword && word != "where" {
                return said(
                    Code::Unsupported,
                    format!("`{word}` makes a C+ law, which cannot stand among ASPMT rules"),
                );
            } else if parts.all().take(position).any(|earlier| earlier.0 == word) {
                return said(Code::Syntax, format!("a law has only one `{word}`"));
            } else if word == "<-" && !is_main {
                return said(
                    Code::Syntax,
                    "`<-` does not belong in this law; to compare with a negative number, write `< -`".into(),
                );
            } else if !(is_main || matches!(word, "" | "unless" | "where") || allowed.contains(&word)) {
                return said(Code::Syntax, format!("`{word}` does not belong in this law"));
            }
        }
        Ok(())
    }

    pub(super) fn constant_in(&mut self, term: &Term) -> Read<Expression> {
        let constant = self.term(term, Place::Other)?;
        match constant.kind(&self.found.signature) {
            Some(_) => Ok(constant),
            None => fail(self.ill_formed(term, format!("expected a constant, not `{}`", self.quote(term)))),
        }
    }

    /// `exogenous c`, `inertial c` or `rigid c`.
    pub(super) fn for_each_value(
        &mut self,
        keyword: &str,
        term: &Term,
        constant: Expression,
        mut body: Body,
    ) -> Read<()> {
        let domain = match constant.operator {
            Operator::Constant(family) => self.found.signature.families[family].domain.clone(),
            _ => {
                let is_included = |family: &&Family| {
                    constant.kind(&self.found.signature).is_some_and(|kind| kind.includes(family.kind))
                };
                let families = self.found.signature.families.values().filter(is_included);
                if families.clone().any(|family| family.domain.values().is_none()) {
                    return fail(
                        self.ill_formed(term, "this variable ranges over a numeric constant; name that constant here"),
                    );
                }
                Arc::new(Domain::listing(families.flat_map(|family| family.domain.iter().cloned())))
            }
        };
        let value = Operator::Variable(self.new_variable("".into(), Range::Values(domain), term)?).of([]);
        let atom = constant.clone().equals(value.clone());
        if keyword != "exogenous" {
            body.after = Some(std::mem::take(&mut body.conditions).into_iter().chain([atom.clone()]).collect());
        }
        if keyword == "rigid" {
            body.conditions.push(atom.negated());
            return self.basic(term, Conclusion::False, body);
        }
        body.conditions.push(atom.negated().negated());
        self.basic(term, Conclusion::Value { constant, value }, body)
    }

    fn contribution(&mut self, law: &Term, subject: &Term, target: &Term, mut body: Body) -> Read<()> {
        let (keyword, parts) = law.as_apply().unwrap_or_default();
        let Some(amount) = Parts(parts).get("by") else {
            return fail(self.ill_formed(law, format!("`{keyword}` needs `by` and an amount")));
        };
        let contributor = self.constant_in(subject)?;
        let constant = self.constant_in(target)?;
        let mut amount = self.quantity(amount)?;
        if !constant.kind(&self.found.signature).is_some_and(Kind::is_additive) {
            let diagnostic = self.ill_formed(target, format!("`{}` is not additive", self.quote(target)));
            return fail(diagnostic.help("declare it an `additiveFluent` or an `additiveAction`"));
        }
        if keyword == "decrements" {
            amount = Operator::Arithmetic(Operation::Subtract).of([Expression::value(Value::integer(0)), amount]);
        }
        body.conditions.push(self.formula(subject)?);
        self.basic(law, Conclusion::Contribution { contributor, constant, amount }, body)
    }
}
