//! The braces of BC+: `L {X, Y | F} U` counts instances in a body, and chooses among them in a head.

use std::sync::Arc;

use itertools::Itertools;

use super::resolve::relation;
use super::schema::Body;
use super::{Conclusion, Expression, Operator, Read, Reader, fail};
use crate::base::arithmetic::Relation;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextRange;
use crate::base::wording::count;
use crate::languages::cplus::lower::{AT_LEAST, AT_MOST, BETWEEN};
use crate::languages::cplus::syntax::members;
use crate::syntax::{Term, TermKind};

pub struct Braces<'a> {
    whole: &'a Term,
    /// What `;` separates.
    elements: &'a [Term],
    bounds: Vec<Bound<'a>>,
}

#[derive(Clone, Copy)]
struct Bound<'a> {
    term: &'a Term,
    /// How the count relates to it.
    relation: Relation,
}

impl<'a> Braces<'a> {
    /// Also those with comparisons for bounds, as in `{X | p(X)} = 2` and `1 <= {X | p(X)} < 3`.
    pub fn of(whole: &'a Term) -> Option<Self> {
        let bounded = |inner, term, relation| {
            let mut braces = Self::of(inner)?;
            braces.bounds.push(Bound { term, relation });
            Some(Self { whole, ..braces })
        };
        match whole.as_apply()? {
            ("{", elements @ [_, ..]) => Some(Self { whole, elements, bounds: Vec::new() }),
            (AT_LEAST, [lower, inner]) => bounded(inner, lower, Relation::AtLeast),
            (AT_MOST, [inner, upper]) => bounded(inner, upper, Relation::AtMost),
            (BETWEEN, [lower, inner, upper]) => bounded(inner, lower, Relation::AtLeast).map(|mut braces| {
                braces.bounds.push(Bound { term: upper, relation: Relation::AtMost });
                braces
            }),
            (name, [left, right]) => {
                let relation = relation(name)?;
                bounded(left, right, relation).or_else(|| bounded(right, left, converse(relation)))
            }
            _ => None,
        }
    }
}

fn converse(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Greater => Relation::Less,
        Relation::AtLeast => Relation::AtMost,
        symmetric => symmetric,
    }
}

/// An element as written.
struct Content {
    variables: Vec<Term>,
    formula: Term,
}

/// An element, in which the listed variables are new ones.
struct Element {
    variables: Arc<[usize]>,
    formula: Expression,
}

impl Reader<'_> {
    /// In a body.
    pub(super) fn count(&mut self, braces: &Braces) -> Read<Expression> {
        let elements = self.elements(braces)?;
        self.within_bounds(braces, elements, false)
    }

    /// In a head: each instance is a default, and the bounds are a constraint.
    pub(super) fn choice(&mut self, law: &Term, braces: &Braces, mut body: Body) -> Read<()> {
        let mut is_about_actions = false;
        for (element, written) in self.elements(braces)?.into_iter().zip(braces.elements) {
            is_about_actions |= self.is_about_actions(&element.formula);
            self.caused_formula(law, written, element.formula, true, body.clone())?;
        }
        if braces.bounds.is_empty() {
            return Ok(());
        }
        if is_about_actions {
            body.conditions.extend(body.causes.take().into_iter().flatten());
        }
        let mut elements = self.elements(braces)?;
        for element in &mut elements {
            element.formula = Operator::All.of(self.parts_of_head(element.formula.clone(), true));
        }
        body.conditions.push(self.within_bounds(braces, elements, true)?.negated());
        self.basic(law, Conclusion::False, body)
    }

    fn within_bounds(&mut self, braces: &Braces, elements: Vec<Element>, is_distinct: bool) -> Read<Expression> {
        let variables: Arc<[_]> = elements.iter().map(|element| element.variables.clone()).collect();
        self.check_reach(braces, &elements);
        let mut parts = Vec::new();
        for &Bound { term, relation } in &braces.bounds {
            if term.signature() == Some(("-", 1)) && term.range.start == braces.whole.range.start {
                let diagnostic =
                    self.ill_formed(term, "this `-` makes the bound negative, and does not negate the count");
                return fail(diagnostic.help("write `not`, or put the count in parentheses"));
            }
            let bound = self.quantity(term)?;
            let count = |is_strict| {
                let operands = std::iter::once(&bound).chain(elements.iter().map(|element| &element.formula));
                Operator::Count { variables: variables.clone(), is_strict, is_distinct }
                    .of(operands.cloned().collect_vec())
            };
            let equals = || Operator::All.of([count(false), count(true).negated()]);
            parts.push(match relation {
                Relation::AtLeast => count(false),
                Relation::Greater => count(true),
                Relation::Less => count(false).negated(),
                Relation::AtMost => count(true).negated(),
                Relation::Equal => equals(),
                Relation::Different => equals().negated(),
            });
        }
        Ok(Operator::All.of(parts))
    }

    /// In clingo `2 {p(X)}` counts over `X`. Here it has one element for each instance of the law.
    fn check_reach(&mut self, braces: &Braces, elements: &[Element]) {
        let most = elements.len() as i64;
        let is_out_of_reach = |bound: &&Bound| match (&bound.term.kind, bound.relation) {
            (&TermKind::Integer(least), Relation::AtLeast | Relation::Equal) => least > most,
            (&TermKind::Integer(less), Relation::Greater) => less >= most,
            _ => false,
        };
        let mut free = elements.iter().flat_map(|element| element.formula.free_variables(&self.variables));
        if elements.iter().all(|element| element.variables.is_empty())
            && let Some(variable) = free.next()
            && let Some(bound) = braces.bounds.iter().find(is_out_of_reach)
        {
            let name = &self.variables[variable].name;
            let message =
                format!("this bound is never met, as the braces hold only {}", count(elements.len(), "element"));
            let help = format!("`{name}` belongs to the whole law; to count over it, write `{{{name} | ...}}`");
            self.found
                .diagnostics
                .push(Diagnostic::new(Code::UnreachableBound, self.span(bound.term), message).help(help));
        }
    }

    fn elements(&mut self, braces: &Braces) -> Read<Vec<Element>> {
        if self.is_rule_file() {
            return fail(
                self.ill_formed(braces.whole, "in a rule, braces stand only around one head, and have no bounds"),
            );
        } else if !self.derives_conditions() {
            return fail(self.only_in_bc(braces.whole.range, "braces belong to"));
        }
        braces.elements.iter().map(|element| self.element(element)).collect()
    }

    fn element(&mut self, written: &Term) -> Read<Element> {
        let Content { variables, formula } = self.content(written)?;
        let mut bound = Vec::new();
        for term in variables.iter().unique_by(|term| self.quote(term)).collect_vec() {
            let (name, range) = self.declared_variable(term)?.ok_or(None)?;
            let variable = self.new_variable(name, range, term)?;
            if self.variables[variable].is_numeric() {
                let message = format!("`{}` has too many values to count", self.quote(term));
                return fail(self.ill_formed(term, message).help("declare it with a finite sort"));
            }
            bound.push(variable);
        }
        self.scope.extend(&bound);
        let formula = self.formula(&formula)?;
        self.scope.retain(|variable| !bound.contains(variable));
        Ok(Element { variables: bound.into(), formula })
    }

    /// To the grammar the bar is a disjunction, so `X, Y | p -> q` is `X, ((Y | p) -> q)`.
    fn content(&self, content: &Term) -> Read<Content> {
        if content.signature() == Some((":", 2)) && !self.in_query {
            let message = "braces list their variables before a `|`, as in `{X | p(X) & q(X)}`";
            return fail(Diagnostic::new(Code::Syntax, content.name_range().in_file(self.file), message));
        }
        let items = members(content, ",");
        let mut variables = Vec::new();
        for (position, &item) in items.iter().enumerate() {
            if let Some((last, first_conjunct)) = self.split_at_bar(item)? {
                variables.push(last.clone());
                let join = |left: Term, right: &&Term| {
                    let range = TextRange::new(left.range.start, right.range.end);
                    Term::apply(",", vec![left, (*right).clone()], range)
                };
                return Ok(Content { variables, formula: items[position + 1..].iter().fold(first_conjunct, join) });
            } else if self.declared_variable(item)?.is_none() {
                break;
            }
            variables.push(item.clone());
        }
        // Those who know older ASP mean a list by it, and in C+ it is a conjunction.
        if items.len() > variables.len() + 1 {
            let diagnostic = Diagnostic::new(
                Code::Syntax,
                content.name_range().in_file(self.file),
                "a comma between braces could mean two things",
            );
            return fail(diagnostic.help("write `;` between things that count separately, or `&` if all must hold"));
        }
        Ok(Content { variables: Vec::new(), formula: content.clone() })
    }

    /// The variable before the first bar of `term`, and the rest of it.
    fn split_at_bar<'t>(&self, term: &'t Term) -> Read<Option<(&'t Term, Term)>> {
        let TermKind::Apply { name, name_range, arguments } = &term.kind else { return Ok(None) };
        Ok(match (&**name, &arguments[..]) {
            ("|", [variable, rest]) if self.declared_variable(variable)?.is_some() => Some((variable, rest.clone())),
            ("|" | "++" | "->" | "->>" | "<->" | ":", [left, right]) => {
                self.split_at_bar(left)?.map(|(variable, left)| {
                    let range = TextRange::new(left.range.start, term.range.end);
                    let arguments = vec![left, right.clone()];
                    (
                        variable,
                        Term {
                            range,
                            kind: TermKind::Apply { name: name.clone(), name_range: *name_range, arguments },
                        },
                    )
                })
            }
            _ => None,
        })
    }
}
