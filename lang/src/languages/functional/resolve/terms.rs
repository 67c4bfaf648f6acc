//! Scalar terms, set terms and literals.

use super::{Resolver, all, name_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{TextEdit, TextRange};
use crate::base::wording::{count, grouped};
use crate::ide::SymbolKind;
use crate::syntax::{Term as Written, TermKind as WrittenKind};
use crate::theories::functional::{Kind, LARGEST, Literal, Operator, Reference, Relation, Set, Term, TermKind, Value};

fn operator(name: &str) -> Option<Operator> {
    use Operator::{Add, Divide, Modulo, Multiply, Power, Subtract};
    let all = [("+", Add), ("-", Subtract), ("*", Multiply), ("/", Divide), ("%", Modulo), ("^", Power)];
    all.into_iter().find(|&(symbol, _)| symbol == name).map(|(_, operator)| operator)
}

fn is_named(term: &Written) -> bool {
    name_of(term).starts_with(char::is_alphabetic)
}

impl<'a> Resolver<'a> {
    pub(super) fn term(&mut self, written: &'a Written) -> Option<Term> {
        let span = self.span(written);
        let kind = match (&written.kind, written.as_apply()) {
            (&WrittenKind::Integer(number), _) if number <= LARGEST => TermKind::Value(Value::Integer(number)),
            (WrittenKind::Variable(_), _) => TermKind::Variable(self.variable(written, false)?),
            (_, Some(("-", [operand]))) => {
                let zero = Term { span, kind: TermKind::Value(Value::Integer(0)) };
                let operand = self.term(operand)?;
                self.arithmetic(written, Operator::Subtract, zero, operand)?
            }
            (_, Some((name, [left, right]))) if operator(name).is_some() => {
                let (left, right) = (self.term(left), self.term(right));
                self.arithmetic(written, operator(name)?, left?, right?)?
            }
            (_, Some((name @ ("true" | "false"), []))) => TermKind::Value(Value::Name(name.into())),
            (_, Some((name, []))) if self.constants.contains_key(name) => {
                self.occurs(written, SymbolKind::Macro, 0, false);
                TermKind::Value(self.constant(name)?)
            }
            (_, Some((name, []))) if self.objects.contains(name) => {
                self.occurs(written, SymbolKind::Object, 0, false);
                TermKind::Value(Value::Name(name.into()))
            }
            (_, Some((name, []))) if !name.ends_with('\'') && !self.functions.contains_key(name) => {
                let known = self.objects.iter().chain(self.constants.keys()).copied().chain(["true", "false"]);
                let known = known.chain(self.functions_of_arity(0)).collect();
                let help = "list it in a sort, or define it as a function or a `const`";
                return self.undeclared(written, "function or value", known, help);
            }
            (_, Some(_)) => TermKind::Reference(self.reference(written)?),
            (_, None) => return self.overflow(written),
        };
        Some(Term { span, kind })
    }

    fn overflow<T>(&mut self, written: &Written) -> Option<T> {
        let message = format!("this is beyond ±{}, the largest integer", grouped(LARGEST as usize));
        self.report(Diagnostic::new(Code::IntegerOverflow, self.span(written), message))
    }

    fn arithmetic(&mut self, written: &Written, operator: Operator, left: Term, right: Term) -> Option<TermKind> {
        for operand in [&left, &right] {
            if let Some(Value::Name(name)) = operand.as_value() {
                return self.ill_formed(written, format!("arithmetic needs integers, but `{name}` is a name"));
            }
        }
        match left.as_value().zip(right.as_value()).map(|(left, right)| operator.apply(left, right)) {
            Some(Ok(Some(value))) => Some(TermKind::Value(value)),
            Some(Err(_)) => self.overflow(written),
            Some(Ok(None)) | None => Some(TermKind::Arithmetic(operator, Box::new(left), Box::new(right))),
        }
    }

    pub(super) fn reference(&mut self, written: &'a Written) -> Option<Reference> {
        let Some((name, arguments)) = written.as_apply().filter(|_| is_named(written)) else {
            return self.ill_formed(written, "expected a function here, as in `f(X)`");
        };
        let is_primed = name.ends_with('\'');
        let name = name.trim_end_matches('\'');
        let given = arguments.len();
        let arguments = all(arguments.iter().map(|argument| self.term(argument)));
        let Some(&id) = self.functions.get(name) else {
            let help = if self.sorts.contains_key(name) {
                format!("`{name}` is a sort; its members are tested with `X in {name}`")
            } else if name == "unknown" {
                "`unknown(f(X))` is a literal, not a term".to_owned()
            } else {
                format!("define it, as in `{name} : {}SET.`", if given == 0 { "" } else { "SET -> " })
            };
            return self.undeclared(written, "function", self.functions_of_arity(given).collect(), &help);
        };
        self.function_occurs(written, id, false);
        let function = self.theory.function(id);
        let span = self.span(written);
        if function.domain.len() != given {
            let message = format!("`{name}` takes {}, not {given}", count(function.domain.len(), "argument"));
            return self
                .report(Diagnostic::new(Code::ArityMismatch, span, message).related(function.span, "defined here"));
        }
        if is_primed && matches!(function.kind, Kind::Static | Kind::Action) {
            let end = written.name_range().end;
            let prime = TextRange::new(end, self.program.file(self.file).text().ceil_char_boundary(end + 1));
            let message = format!("`{name}` is {}, so it takes no prime", function.kind.noun());
            let diagnostic =
                Diagnostic::new(Code::MisplacedPrime, span, message).related(function.span, "defined here");
            return self.report(diagnostic.fix("Remove the prime", [TextEdit::replace(prime, "")]));
        }
        Some(Reference { span, function: id, is_primed, arguments: arguments? })
    }

    fn functions_of_arity(&self, arity: usize) -> impl Iterator<Item = &'a str> {
        let fitting = self.functions.iter().filter(move |&(_, &id)| self.theory.function(id).domain.len() == arity);
        fitting.map(|(&name, _)| name)
    }

    /// A term that a set lists, which may be the declaration of a value.
    pub(super) fn member(&mut self, written: &'a Written) -> Option<Term> {
        let term = self.term(written)?;
        let is_in_rule = self.program.statement(self.statement).1.head().is_some();
        if self.objects.contains(name_of(written)) && term.as_value().is_some() {
            self.symbols.occurrences.last_mut()?.is_definition = !is_in_rule;
        }
        Some(term)
    }

    pub(super) fn set(&mut self, written: &'a Written, may_be_infinite: bool) -> Option<Set> {
        Some(match written.as_apply()? {
            ("{}", items) => {
                let (spans, items): (Vec<_>, Vec<_>) = items.iter().partition(|item| name_of(item) == "..");
                let listed = all(items.into_iter().map(|item| self.member(item)));
                let mut sets = all(spans.into_iter().map(|span| self.set(span, false)))?;
                sets.extend(Some(listed?).filter(|listed| sets.is_empty() || !listed.is_empty()).map(Set::Enumeration));
                if sets.len() == 1 { sets.pop()? } else { Set::Union(sets) }
            }
            ("..", [low, high]) => {
                let ends = [low, high].map(|end| {
                    let term = self.term(end)?;
                    if let Some(Value::Name(name)) = term.as_value() {
                        return self.ill_formed(end, format!("an interval needs integers, but `{name}` is a name"));
                    }
                    Some(Box::new(term))
                });
                let [low, high] = ends;
                Set::Interval(low?, high?)
            }
            ("∪", sets) => Set::Union(all(sets.iter().map(|set| self.set(set, may_be_infinite)))?),
            (operation @ ("∩" | "\\"), [left, right]) => {
                let (left, right) = (self.set(left, false).map(Box::new), self.set(right, false).map(Box::new));
                if operation == "∩" { Set::Intersection(left?, right?) } else { Set::Difference(left?, right?) }
            }
            ("|", [term, body]) => self.intensional(term, body)?,
            (name, _) => {
                let set = self.named_set(written)?;
                if !may_be_infinite && self.is_infinite(name) {
                    let message =
                        format!("`{name}` is infinite, so it can only be the range of a function that rules define");
                    let help = "variables, arguments, choices and actions need a finite set, such as `{0..100}`";
                    return self.report(Diagnostic::new(Code::IllFormedLaw, self.span(written), message).help(help));
                }
                set
            }
        })
    }

    fn named_set(&mut self, written: &Written) -> Option<Set> {
        let name = name_of(written);
        match (name, self.sorts.get(name), self.functions.get(name)) {
            ("boolean", ..) => Some(Set::Boolean),
            ("integer", ..) => Some(Set::Integer),
            (_, Some(&sort), _) => {
                self.occurs(written, SymbolKind::Sort, 0, false);
                Some(Set::Sort(sort))
            }
            (_, _, Some(&function)) if self.serve_as_sorts.contains(&function) => {
                self.function_occurs(written, function, false);
                Some(Set::Extension(function))
            }
            (.., function) => {
                let help = match function {
                    Some(_) => "a function serves as a sort only if it has one argument and the default `false`".into(),
                    None => format!("define it, as in `sort {name} = {{a, b}}.`"),
                };
                self.undeclared(
                    written,
                    "sort",
                    self.sorts.keys().copied().chain(["boolean", "integer"]).collect(),
                    &help,
                )
            }
        }
    }

    pub(super) fn literal(&mut self, written: &'a Written) -> Option<Literal> {
        let relation = Relation::ALL.into_iter().find(|relation| relation.symbol() == name_of(written));
        match (written.as_apply(), relation) {
            (Some((_, [left, right])), Some(relation)) => {
                let (left, right) = (self.term(left), self.term(right));
                Some(Literal::Compare(relation, left?, right?))
            }
            (Some(("∈", [term, set])), _) => {
                let term = self.term(term);
                let set = self.set(set, false);
                Some(Literal::Member(term?, set?))
            }
            (Some(("¬" | "-", [inner])), _) if is_named(inner) => self.atom(inner, false),
            (Some(("¬", _)), _) => {
                let message = "`not` stands only before a Boolean function or `unknown`";
                let help = "use the opposite comparison, such as `!=`, or a difference of sets";
                self.report(Diagnostic::new(Code::IllFormedLaw, self.span(written), message).help(help))
            }
            _ if is_named(written) => self.atom(written, true),
            _ => self.ill_formed(written, "expected a literal here, such as `f(X) = 1` or `p(X)`"),
        }
    }

    fn atom(&mut self, written: &'a Written, truth: bool) -> Option<Literal> {
        let span = self.span(written);
        let value = Term { span, kind: TermKind::Value(Value::boolean(truth)) };
        let term = match written.as_apply()? {
            ("unknown", [inner]) => {
                self.occurs(written, SymbolKind::Connective, 1, false);
                return self.reference(inner).map(if truth { Literal::Unknown } else { Literal::Known });
            }
            ("true" | "false", []) => self.term(written)?,
            (name, []) if self.constants.contains_key(name) => self.term(written)?,
            _ => Term { span, kind: TermKind::Reference(self.reference(written)?) },
        };
        Some(Literal::Compare(Relation::Equal, term, value))
    }
}
