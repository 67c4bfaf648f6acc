//! Actions and axioms.

use itertools::Itertools;

use super::declarations::TOTAL_COST;
use super::formulas::Scope;
use super::requirements::Requirement;
use super::{Read, Reader, Section, call, fail, list, word};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::{count, grouped, nearest};
use crate::syntax::{Term, TermKind};
use crate::theories::operators::{Argument, AtomSchema, Cost, EffectSchema, Form, Formula, Role, Schema};

const PARTS: [&str; 3] = [":parameters", ":precondition", ":effect"];

/// The `forall`s and `when`s around an effect.
#[derive(Clone, Default)]
struct Context {
    variables: Vec<usize>,
    conditions: Vec<Formula>,
}

impl Reader<'_> {
    /// One without variables, conditions or effects yet.
    pub(super) fn schema(&self, name: &Term) -> Schema {
        Schema {
            name: word(name).unwrap_or_default().into(),
            variables: Vec::new(),
            arity: 0,
            preconditions: Vec::new(),
            effects: Vec::new(),
            costs: Vec::new(),
            source: self.statement,
            span: self.span(name),
        }
    }

    pub(super) fn action(&mut self, section: Section) -> Read<()> {
        let Some((name, parts)) = section.items.split_first() else {
            return fail(Diagnostic::new(Code::Syntax, self.span(section.keyword), "this action needs a name"));
        };
        let mut action = Schema { name: self.name(name, "the name of the action")?, ..self.schema(name) };
        let [parameters, precondition, effect] = self.parts_of_action(parts)?;
        let mut scope = Scope::default();
        action.arity = parameters.map_or(Ok(Vec::new()), |parameters| self.bind_list(&mut scope, parameters))?.len();
        let first = *self.action_places.entry((action.name.clone(), action.arity)).or_insert(action.span);
        if first != action.span {
            let message =
                format!("there is an action `{}` already, so a plan could not tell the two apart", action.name);
            return fail(Diagnostic::new(Code::IllFormedLaw, action.span, message).related(first, "here"));
        }
        action.preconditions = precondition.map_or(Vec::new(), |term| self.conjuncts(&mut scope, term));
        effect.into_iter().for_each(|term| self.effects(&mut scope, &Context::default(), term, &mut action));
        self.task.actions.push(Schema { variables: scope.variables, ..action });
        Ok(())
    }

    /// What follows each of [`PARTS`].
    fn parts_of_action<'t>(&self, items: &'t [Term]) -> Read<[Option<&'t Term>; 3]> {
        let mut parts = [None; 3];
        for pair in items.chunks(2) {
            let keyword = word(&pair[0]).unwrap_or_default();
            let mistake = |message: String| Diagnostic::new(Code::Syntax, self.span(&pair[0]), message);
            match (PARTS.iter().position(|&part| part == keyword), pair.get(1).filter(|value| list(value).is_some())) {
                (Some(part), _) if parts[part].is_some() => {
                    return fail(mistake(format!("an action has only one `{keyword}`")));
                }
                (Some(part), Some(value)) => parts[part] = Some(value),
                (Some(_), None) => {
                    return fail(mistake(format!("a list in brackets must follow `{keyword}`, if only `()`")));
                }
                (None, _) if keyword == ":vars" => return fail(self.refusal(&pair[0], "the `:vars` of PDDL 1.2")),
                (None, _) if keyword == ":observe" => return fail(self.refusal(&pair[0], "sensing actions")),
                (None, _) if list(&pair[0]).is_some() => {
                    return fail(
                        mistake("this stands outside the action's parts".into())
                            .help("a precondition or an effect is one list; join several with `(and ...)`"),
                    );
                }
                (None, _) => {
                    let diagnostic = mistake(format!("an action has no part `{}`", self.quote(&pair[0])));
                    return fail(self.with_nearest(diagnostic, keyword, PARTS.into_iter()));
                }
            }
        }
        Ok(parts)
    }

    fn effects(&mut self, scope: &mut Scope, context: &Context, term: &Term, action: &mut Schema) {
        let result = self.effect(scope, context, term, action);
        self.report(result);
    }

    fn effect(&mut self, scope: &mut Scope, context: &Context, term: &Term, action: &mut Schema) -> Read<()> {
        match call(term).unwrap_or_default() {
            _ if list(term).is_some_and(<[Term]>::is_empty) => {}
            ("and", parts) => parts.iter().for_each(|part| self.effects(scope, context, part, action)),
            ("forall", [variables, body]) => {
                self.needs(Requirement::ConditionalEffects, term);
                let bound = self.bind_list(scope, variables)?;
                self.effects(
                    scope,
                    &Context { variables: [&context.variables[..], &bound].concat(), ..context.clone() },
                    body,
                    action,
                );
                scope.unbind(&bound);
            }
            ("when", [condition, body]) => {
                self.needs(Requirement::ConditionalEffects, term);
                let conditions = [context.conditions.clone(), self.conjuncts(scope, condition)].concat();
                self.effects(scope, &Context { conditions, ..context.clone() }, body, action);
            }
            ("not", [atom]) => action.effects.push(self.change(scope, context, term, atom, false)?),
            (name, _) if self.signatures.contains_key(name) => {
                action.effects.push(self.change(scope, context, term, term, true)?)
            }
            ("increase", [total, amount])
                if matches!(call(total), Some((TOTAL_COST, []))) || word(total) == Some(TOTAL_COST) =>
            {
                if !context.variables.is_empty() || !context.conditions.is_empty() {
                    return fail(self.refusal(term, "costs under `when` or `forall`"));
                }
                self.cost(scope, amount, action)?;
            }
            ("increase", [total, _])
                if let Some([name]) = list(total)
                    && let Some(written) = word(name).filter(|&written| !self.signatures.contains_key(written))
                    && nearest(written, [TOTAL_COST], |known| known).is_some() =>
            {
                return Err(self.undeclared(name, "function", ":functions", [TOTAL_COST].into_iter()));
            }
            ("increase" | "decrease" | "assign" | "scale-up" | "scale-down", _) => {
                return fail(self.refusal(term, "numeric effects other than `(increase (total-cost) ...)`"));
            }
            ("oneof", _) => return fail(self.refusal(term, "nondeterministic effects")),
            ("probabilistic", _) => return fail(self.refusal(term, "probabilistic effects")),
            ("or" | "exists" | "imply" | "=", _) => {
                return fail(
                    self.expected(term, "an effect")
                        .help("an effect adds or deletes atoms, with `and`, `not`, `when` and `forall`"),
                );
            }
            _ => action.effects.push(self.change(scope, context, term, term, true)?),
        }
        Ok(())
    }

    fn change(
        &mut self,
        scope: &Scope,
        context: &Context,
        literal: &Term,
        atom: &Term,
        value: bool,
    ) -> Read<EffectSchema> {
        let atom = self.atom(scope, atom)?;
        self.refuse_derived(&atom, literal, "no action can change it")?;
        self.task.predicates[atom.predicate].role = Role::Fluent;
        let Context { variables, conditions } = context.clone();
        Ok(EffectSchema { variables, conditions, atom, value, span: self.span(literal) })
    }

    pub(super) fn refuse_derived(&self, atom: &AtomSchema, term: &Term, consequence: &str) -> Read<()> {
        match self.task.axioms.iter().find(|axiom| axiom.effects[0].atom.predicate == atom.predicate) {
            Some(axiom) => {
                let message = format!("`{}` is derived, so {consequence}", axiom.name);
                fail(Diagnostic::new(Code::IllFormedLaw, self.span(term), message).related(axiom.span, "derived here"))
            }
            None => Ok(()),
        }
    }

    fn cost(&mut self, scope: &Scope, amount: &Term, action: &mut Schema) -> Read<()> {
        self.needs(Requirement::ActionCosts, amount);
        match call(amount) {
            None => action.costs.push(Cost::Number(self.amount(amount)?)),
            Some(("+" | "-" | "*" | "/" | TOTAL_COST, _)) => {
                return fail(self.refusal(amount, "costs other than a number or a static function"));
            }
            Some(_) => {
                let term = self.application(scope, amount, true)?;
                // An action whose cost has no value cannot be done.
                if self.task.initial_cost.is_some() {
                    action.preconditions.push(Formula::new(Form::Atom(term.clone()), self.span(amount)));
                }
                action.costs.push(Cost::Function(term));
            }
        }
        Ok(())
    }

    pub(super) fn amount(&self, term: &Term) -> Read<u32> {
        let number = match term.kind {
            TermKind::Integer(number) => number as f64,
            TermKind::Float(number) => number,
            _ => return fail(self.expected(term, "a number")),
        };
        match number {
            _ if number.fract() != 0.0 => fail(self.refusal(term, "costs that are not whole numbers")),
            ..0.0 => fail(self.refusal(term, "negative costs")),
            _ if number > f64::from(i32::MAX) => {
                fail(self.refusal(term, &format!("costs above {}", grouped(i32::MAX as usize))))
            }
            _ => Ok(number as u32),
        }
    }

    pub(super) fn axiom(&mut self, section: Section) -> Read<()> {
        self.needs(Requirement::DerivedPredicates, section.keyword);
        let parts = section.items.iter().collect_tuple();
        let Some((head, (name, parameters), body)) =
            parts.and_then(|(head, body)| Some((head, list(head)?.split_first()?, body)))
        else {
            let message = "`:derived` takes a head and one formula, as in `(:derived (clear ?x) (not (covered ?x)))`";
            return fail(Diagnostic::new(Code::Syntax, self.span(section.keyword), message));
        };
        let predicates = self.task.predicates.iter().filter(|predicate| predicate.role != Role::Function);
        let Some(predicate) = word(name)
            .and_then(|name| Some(self.signatures.get(name)?.0))
            .filter(|&known| self.task.predicates[known].role != Role::Function)
        else {
            return Err(self.undeclared(
                name,
                "predicate",
                ":predicates",
                predicates.map(|predicate| &*predicate.name),
            ));
        };
        let mut scope = Scope::default();
        let arguments = self.bind(&mut scope, parameters)?.into_iter().map(Argument::Variable).collect_vec();
        let arity = self.task.predicates[predicate].arity;
        if arguments.len() != arity {
            let message = format!("`{}` takes {}, not {}", self.quote(name), count(arity, "argument"), arguments.len());
            return fail(Diagnostic::new(Code::ArityMismatch, self.span(head), message));
        }
        let preconditions = self.conjuncts(&mut scope, body);
        let atom = AtomSchema { predicate, arguments };
        let effects = vec![EffectSchema {
            variables: Vec::new(),
            conditions: Vec::new(),
            atom,
            value: true,
            span: self.span(head),
        }];
        self.task.axioms.push(Schema {
            variables: scope.variables,
            arity,
            preconditions,
            effects,
            ..self.schema(name)
        });
        Ok(())
    }
}
