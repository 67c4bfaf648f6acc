//! Conditions and atoms.

use itertools::Itertools;

use super::requirements::Requirement;
use super::types::Type;
use super::{Read, Reader, call, fail, list, word};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::wording::count;
use crate::syntax::Term;
use crate::theories::operators::{Argument, AtomSchema, Form, Formula, Object, Role, Variable};

const CONNECTIVES: &[&str] = &["and", "or", "not", "imply", "forall", "exists", "when", "increase"];

/// The variables of the schema that is being read.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    types: Vec<Type>,
    /// The positions of those that can be named here; the innermost last.
    visible: Vec<usize>,
    /// Whether it is a part of the problem, which may name any object.
    is_in_problem: bool,
}

impl Scope {
    pub fn of_problem() -> Self {
        Self { is_in_problem: true, ..Self::default() }
    }

    /// Ends the reach of the variables that were bound last.
    pub fn unbind(&mut self, variables: &[usize]) {
        self.visible.truncate(self.visible.len() - variables.len());
    }
}

impl Reader<'_> {
    /// Brings a typed list of variables into the scope.
    pub(super) fn bind(&mut self, scope: &mut Scope, items: &[Term]) -> Read<Vec<usize>> {
        let parameters = self.parameters(items)?;
        if let Some((twin, _)) = parameters.iter().duplicates_by(|(term, _)| term.as_variable()).next() {
            return fail(Diagnostic::new(
                Code::IllFormedLaw,
                self.span(twin),
                format!("`{}` is in this list twice", self.quote(twin)),
            ));
        }
        let first = scope.variables.len();
        for (term, types) in parameters {
            let name = term.as_variable().unwrap_or_default().into();
            scope.variables.push(Variable { name, objects: self.types.objects(&types), span: self.span(term) });
            scope.types.push(types);
        }
        scope.visible.extend(first..scope.variables.len());
        Ok((first..scope.variables.len()).collect())
    }

    /// Likewise for the list after `forall`, `exists` or `:parameters`.
    pub(super) fn bind_list(&mut self, scope: &mut Scope, variables: &Term) -> Read<Vec<usize>> {
        match list(variables) {
            Some(items) => self.bind(scope, items),
            None => fail(self.expected(variables, "variables in brackets, as in `(?x - block)`")),
        }
    }

    /// One that cannot be read is reported and left out, so that the mistakes in the others are found too.
    pub(super) fn conjuncts(&mut self, scope: &mut Scope, term: &Term) -> Vec<Formula> {
        match call(term) {
            Some(("and", parts)) => parts.iter().flat_map(|part| self.conjuncts(scope, part)).collect(),
            _ if list(term).is_some_and(<[Term]>::is_empty) => Vec::new(),
            _ => {
                let formula = self.formula(scope, term);
                Vec::from_iter(self.report(formula))
            }
        }
    }

    pub(super) fn formula(&mut self, scope: &mut Scope, term: &Term) -> Read<Formula> {
        let form = match call(term).unwrap_or_default() {
            ("and", _) => Form::And(self.conjuncts(scope, term)),
            _ if list(term).is_some_and(<[Term]>::is_empty) => Form::And(Vec::new()),
            ("or", parts) => {
                self.needs(Requirement::Disjunction, term);
                Form::Or(parts.iter().map(|part| self.formula(scope, part)).try_collect()?)
            }
            ("not", [inner]) => {
                let inner = self.formula(scope, inner)?;
                match inner.form {
                    Form::Equal(..) => {}
                    Form::Atom(_) => self.needs(Requirement::Negation, term),
                    _ => self.needs(Requirement::Disjunction, term),
                }
                Form::Not(Box::new(inner))
            }
            ("imply", [condition, consequence]) => {
                self.needs(Requirement::Disjunction, term);
                Form::Imply(Box::new([self.formula(scope, condition)?, self.formula(scope, consequence)?]))
            }
            (quantifier @ ("forall" | "exists"), [variables, body]) => {
                let is_universal = quantifier == "forall";
                self.needs(if is_universal { Requirement::Universal } else { Requirement::Existential }, term);
                let bound = self.bind_list(scope, variables)?;
                let body = self.formula(scope, body);
                scope.unbind(&bound);
                if is_universal { Form::Forall(bound, Box::new(body?)) } else { Form::Exists(bound, Box::new(body?)) }
            }
            ("=", [left, right]) if list(left).or(list(right)).is_none() => {
                self.needs(Requirement::Equality, term);
                Form::Equal(self.argument(scope, left)?, self.argument(scope, right)?)
            }
            ("=" | "<" | ">" | "<=" | ">=", [_, _]) => return fail(self.refusal(term, "numeric conditions")),
            (name, _) if self.signatures.contains_key(name) => Form::Atom(self.atom(scope, term)?),
            ("preference", _) => return fail(self.refusal(term, "preferences")),
            ("when", _) => {
                return fail(
                    self.expected(term, "a condition").help("`when` makes an effect; in a condition, write `imply`"),
                );
            }
            _ => Form::Atom(self.atom(scope, term)?),
        };
        Ok(Formula::new(form, self.span(term)))
    }

    pub(super) fn atom(&mut self, scope: &Scope, term: &Term) -> Read<AtomSchema> {
        self.application(scope, term, false)
    }

    /// Of a predicate, or of a function.
    pub(super) fn application(&mut self, scope: &Scope, term: &Term, is_function: bool) -> Read<AtomSchema> {
        let Some((head, written)) = list(term).and_then(<[Term]>::split_first).filter(|(head, _)| word(head).is_some())
        else {
            return fail(self.expected(term, "an atom such as `(on a b)`"));
        };
        let name = word(head).unwrap_or_default();
        let Some((predicate, types)) = self.signatures.get(name).cloned() else {
            return Err(self.unknown_head(term, head, is_function));
        };
        let declared = &self.task.predicates[predicate];
        if (declared.role == Role::Function) != is_function {
            return fail(
                self.expected(head, if is_function { "a function" } else { "a predicate" })
                    .related(declared.span, "declared here"),
            );
        } else if written.len() != types.len() {
            let message = format!("`{name}` takes {}, not {}", count(types.len(), "argument"), written.len());
            return fail(
                Diagnostic::new(Code::ArityMismatch, self.span(term), message).related(declared.span, "declared here"),
            );
        }
        let arguments: Vec<_> = written.iter().map(|argument| self.argument(scope, argument)).try_collect()?;
        for (position, (&argument, wanted)) in arguments.iter().zip(&*types).enumerate() {
            self.check_type(scope, &written[position], argument, wanted, (name, position));
        }
        Ok(AtomSchema { predicate, arguments })
    }

    fn unknown_head(&self, term: &Term, head: &Term, is_function: bool) -> super::Flaw {
        let shape = match word(head).unwrap_or_default() {
            "not" => "`not` takes one formula; join several with `and`",
            "imply" => "`imply` takes two formulas",
            "forall" | "exists" => "a quantifier takes a list of variables and one formula; join several with `and`",
            "when" => "`when` takes one condition and one effect; join several with `and`",
            "=" => "`=` takes two terms",
            name if CONNECTIVES.contains(&name) => {
                return Some(Box::new(self.expected(term, "an atom such as `(on a b)`")));
            }
            _ => {
                let alike =
                    self.task.predicates.iter().filter(|predicate| (predicate.role == Role::Function) == is_function);
                let known = alike.map(|predicate| &*predicate.name).chain(CONNECTIVES.iter().copied().filter(|_| {
                    !is_function && list(term).is_some_and(|items| items[1..].iter().any(|item| list(item).is_some()))
                }));
                let (noun, section) =
                    if is_function { ("function", ":functions") } else { ("predicate", ":predicates") };
                return self.undeclared(head, noun, section, known);
            }
        };
        Some(Box::new(Diagnostic::new(Code::IllFormedLaw, self.span(term), shape)))
    }

    fn argument(&mut self, scope: &Scope, term: &Term) -> Read<Argument> {
        let mut visible = scope.visible.iter().map(|&variable| (variable, &*scope.variables[variable].name));
        if let Some(name) = term.as_variable() {
            let diagnostic = || {
                let help = if scope.is_in_problem {
                    "name an object, or bind it with `exists` or `forall`"
                } else {
                    "add it to the parameters"
                };
                Diagnostic::new(Code::UndeclaredName, self.span(term), format!("the variable `{name}` is not declared"))
                    .help(help)
            };
            return match visible.clone().rfind(|&(_, known)| known == name) {
                Some((variable, _)) => Ok(Argument::Variable(variable)),
                None => fail(self.with_nearest(
                    diagnostic(),
                    name,
                    visible.map(|(_, name)| name).filter(|known| known.len() > 2),
                )),
            };
        }
        let name = self.name(term, "an object or a variable")?;
        let known = self.task.objects.get_index_of(&name);
        if let Some(object) = known.filter(|&object| scope.is_in_problem || object < self.constants) {
            return Ok(Argument::Object(object as Object));
        }
        let section = if scope.is_in_problem { ":objects" } else { ":constants" };
        let others = self.task.objects.iter().take(if scope.is_in_problem { usize::MAX } else { self.constants });
        let mut diagnostic = *self.undeclared(term, "object", section, others.map(|name| &**name)).ok_or(None)?;
        let variable = visible.find(|(_, variable)| variable[1..] == *name).map(|(_, variable)| variable);
        if let Some(variable) = variable {
            diagnostic.fixes.clear();
            diagnostic = diagnostic.suggesting(variable, variable, [term.range]);
        }
        // Some published domains name objects that each of their problems declares.
        match known {
            Some(object) => {
                self.diagnostics.push(diagnostic.severity(Severity::Warning).label("only the problem declares it"));
                Ok(Argument::Object(object as Object))
            }
            None if self.has_problem || variable.is_some() => fail(diagnostic),
            None => fail(diagnostic.severity(Severity::Warning)),
        }
    }

    /// `place` is the name of a predicate and a position among its arguments.
    fn check_type(&mut self, scope: &Scope, term: &Term, argument: Argument, wanted: &Type, place: (&str, usize)) {
        let objects = self.types.objects(wanted);
        let actual = match argument {
            Argument::Object(object) if objects.has[object as usize] => return,
            Argument::Object(object) => &self.types.of_objects[object as usize].0[..],
            Argument::Variable(variable) if self.types.overlap(&scope.types[variable], wanted) => return,
            Argument::Variable(variable) => &scope.types[variable],
        };
        let (predicate, position) = place;
        let message = format!(
            "`{}` has the type `{}`, but argument {} of `{predicate}` has `{}`",
            self.quote(term),
            self.types.name(actual),
            position + 1,
            objects.name
        );
        // A type that is not declared has been reported.
        let is_known = self.diagnostics.iter().all(|known| !known.is_error());
        self.diagnostics.extend(is_known.then(|| Diagnostic::new(Code::WrongType, self.span(term), message)));
    }
}
