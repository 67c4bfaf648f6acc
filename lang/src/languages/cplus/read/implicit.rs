//! The laws that declarations stand for, and the constants that `unless` declares.

use std::sync::Arc;

use itertools::Itertools;

use super::laws::Parts;
use super::schema::Body;
use super::{Conclusion, Expression, Family, Kind, Operator, Range, Read, Reader, fail};
use crate::base::language::Language;
use crate::syntax::Term;
use crate::theories::formulas::{Domain, Life, Value};

impl Reader<'_> {
    pub(super) fn declare_abnormality(&mut self, law: &Term) -> Read<()> {
        let (keyword, parts) = law.as_apply().unwrap_or_default();
        let Some((atom, (name, arguments))) =
            Parts(parts).get("unless").and_then(|atom| Some((atom, atom.as_apply()?)))
        else {
            return Ok(());
        };
        let key = (Arc::from(name), arguments.len());
        if !name.starts_with(char::is_alphabetic)
            || self.found.signature.families.get(&key).is_some_and(|family| !family.is_implicit)
        {
            return Ok(());
        }
        let sorts = arguments.iter().map(|argument| self.values_of(argument)).try_collect::<_, Vec<_>, _>();
        let sorts = sorts.inspect_err(|_| _ = self.spoiled.insert(name.into()))?;
        let signature = &self.found.signature;
        let life_of = |term: &Term| {
            let (name, arity) = term.signature()?;
            Some(signature.families[signature.family(name, arity)?].kind.life())
        };
        let is_dynamic = Parts(parts).get("after").is_some()
            || matches!(
                keyword,
                "causes" | "may" | "increments" | "decrements" | "nonexecutable" | "always" | "inertial" | "rigid"
            );
        let kind = match parts[0].descendants().find_map(life_of) {
            life if is_dynamic || life == Some(Life::Step) => Kind::AbAction,
            Some(Life::Rigid) if keyword != "constraint" => Kind::Rigid,
            _ => Kind::SdFluent,
        };
        let span = atom.name_range().in_file(self.file);
        let source = self.statement;
        let domain = Arc::new(Domain::boolean());
        let name = key.0.clone();
        let arguments = sorts.clone();
        let new = Family { name, arguments, domain, kind, owner: None, is_implicit: true, source, span };
        let family = self.found.signature.families.entry(key).or_insert(new);
        // It gets the kind that all its laws can read, whatever their order.
        if family.kind == Kind::AbAction || kind == Kind::Rigid {
            family.kind = kind;
        }
        for (sort, more) in family.arguments.iter_mut().zip(sorts) {
            *sort = Arc::new(Domain::listing(sort.iter().chain(more.iter()).cloned()));
        }
        Ok(())
    }

    fn values_of(&mut self, argument: &Term) -> Read<Arc<Domain>> {
        match self.term(argument, super::names::Place::Other)?.operator {
            Operator::Value(value) => Ok(Arc::new(Domain::listing([value]))),
            Operator::Variable(variable)
                if let Range::Values(domain) = &self.variables[variable].range
                    && domain.values().is_some() =>
            {
                Ok(domain.clone())
            }
            _ => fail(
                self.ill_formed(argument, "an argument after `unless` is an object or a variable of a finite sort")
                    .help("for any other, declare the constant under `:- constants`"),
            ),
        }
    }

    /// The atom after `unless`, which is false by default.
    pub(super) fn abnormality(&mut self, term: &Term) -> Read<Expression> {
        self.formula(term)?;
        let atom = self.constant_in(term)?;
        if !matches!(atom.operator, Operator::Constant(family) if self.found.signature.families[family].is_implicit) {
            self.false_by_default(term, atom.clone())?;
        }
        Ok(atom)
    }

    fn false_by_default(&mut self, term: &Term, constant: Expression) -> Read<()> {
        let body = Body { conditions: vec![constant.clone().negated()], ..Body::default() };
        self.basic(term, Conclusion::Value { constant, value: Expression::truth(false) }, body)
    }

    pub(super) fn implicit_laws(&mut self) {
        for index in 0..self.found.signature.families.len() {
            let family = self.found.signature.families[index].clone();
            self.within(family.source, |reader| {
                let term = &Term::apply(&family.name, Vec::new(), family.span.range);
                let variable = |sort: &Arc<Domain>| {
                    reader
                        .new_variable("".into(), Range::Values(sort.clone()), term)
                        .map(|variable| Operator::Variable(variable).of([]))
                };
                let arguments: Vec<_> = family.arguments.iter().map(variable).try_collect()?;
                let constant = Operator::Constant(index).of(arguments.clone());
                if let Some(owner) = family.owner {
                    let action = Operator::Constant(owner)
                        .of(&arguments[..reader.found.signature.families[owner].arguments.len()]);
                    let is_none = constant.clone().equals(Expression::value(Value::none()));
                    let mismatches = [[action.clone(), is_none.clone()], [action.negated(), is_none.negated()]];
                    for mismatch in mismatches {
                        reader.basic(
                            term,
                            Conclusion::False,
                            Body { after: Some(mismatch.into()), ..Body::default() },
                        )?;
                    }
                }
                match family.kind {
                    Kind::InertialFluent => reader.for_each_value("inertial", term, constant, Body::default()),
                    Kind::ExogenousAction | Kind::Attribute => {
                        reader.for_each_value("exogenous", term, constant, Body::default())
                    }
                    Kind::Action if reader.program.language == Language::Bc => {
                        reader.for_each_value("exogenous", term, constant, Body::default())
                    }
                    kind if kind == Kind::AbAction || family.is_implicit => reader.false_by_default(term, constant),
                    _ => Ok(()),
                }
            });
        }
    }
}
