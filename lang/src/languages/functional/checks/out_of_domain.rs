//! `out-of-domain`: a constant outside the set of its place, or a term of a sort that never fits there.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::wording::abridged;
use crate::languages::functional::meaning::listed;
use crate::syntax::Program;
use crate::theories::functional::measure::Allowance;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{FunctionId, Head, Literal, Relation, Set, Term, TermKind, Theory, VariableId};

/// A function's range, or the domain of its argument at a position.
type Place = (FunctionId, Option<usize>);

pub fn check(program: &Program, theory: &Theory, budget: &Budget) -> Result<Vec<Diagnostic>, Cancelled> {
    let sorts = theory.sorts.iter().flat_map(|sort| &sort.parts).map(|(_, part)| Node::Set(part));
    let roots = sorts.chain(theory.functions.iter().map(Node::Definition)).chain(theory.rules.iter().map(Node::Rule));
    let defaults = theory.function_ids().filter_map(|id| Some((theory.function(id).default.as_ref()?, (id, None))));
    among(program, theory, roots, defaults.collect_vec(), budget)
}

/// For the terms below `roots`, and those that are `placed` otherwise.
pub fn among<'a>(
    program: &'a Program,
    theory: &'a Theory,
    roots: impl Iterator<Item = Node<'a>>,
    mut placed: Vec<(&'a Term, Place)>,
    budget: &Budget,
) -> Result<Vec<Diagnostic>, Cancelled> {
    let mut variables = FxHashMap::default();
    for node in roots.flat_map(Node::descendants) {
        budget.check()?;
        placed.extend(placed_terms(node));
        if let Node::Body(body) = node {
            variables.extend(body.bindings.iter().map(|binding| (binding.variable, &binding.sets[0])));
        }
    }
    let check = Check { program, theory, variables, allowance: Allowance::new() };
    let mut diagnostics = Vec::new();
    for (term, place) in placed {
        budget.check()?;
        diagnostics.extend(check.term(term, place));
    }
    Ok(diagnostics)
}

fn placed_terms(node: Node<'_>) -> Vec<(&Term, Place)> {
    match node {
        Node::Reference(reference) => {
            reference.arguments.iter().zip(0..).map(|(term, at)| (term, (reference.function, Some(at)))).collect()
        }
        Node::Head(Head::Value(reference, term)) => vec![(term, (reference.function, None))],
        Node::Head(Head::Choice(reference, Set::Enumeration(terms))) => {
            terms.iter().map(|term| (term, (reference.function, None))).collect()
        }
        Node::Literal(Literal::Compare(Relation::Equal | Relation::Different, left, right)) => {
            let mut sides = [(left, right), (right, left)].into_iter();
            Vec::from_iter(sides.find_map(|(side, opposite)| Some((opposite, (side.as_reference()?.function, None)))))
        }
        _ => Vec::new(),
    }
}

struct Check<'a> {
    program: &'a Program,
    theory: &'a Theory,
    variables: FxHashMap<VariableId, &'a Set>,
    allowance: Allowance,
}

impl Check<'_> {
    fn term(&self, term: &Term, (id, position): Place) -> Option<Diagnostic> {
        let theory = self.theory;
        let function = theory.function(id);
        let set = position.map_or(&function.range, |position| &function.domain[position]);
        let members = |set: &Set| self.allowance.evaluate(theory, |evaluator| evaluator.members(set));
        let values = match &term.kind {
            TermKind::Value(value) => std::sync::Arc::new([value.clone()].into()),
            TermKind::Variable(variable) => members(self.variables.get(variable)?)?,
            TermKind::Reference(reference) => members(&Set::Range(reference.function))?,
            TermKind::Arithmetic(..) => return None,
        };
        values.first()?;
        for value in values.iter() {
            if self.allowance.evaluate(theory, |evaluator| evaluator.contains(set, value))? {
                return None;
            }
        }
        let name = &function.name;
        let place = match position {
            None => format!("the range of `{name}`"),
            Some(_) if function.domain.len() == 1 => format!("the domain of `{name}`"),
            Some(position) => format!("the domain of argument {} of `{name}`", position + 1),
        };
        let written = abridged(self.program.text(term.span));
        let (message, severity) = match term.as_value() {
            Some(value)
                if value.as_boolean().is_some()
                    && written.split('(').next().is_some_and(|start| start.trim_end_matches('\'') == &**name) =>
            {
                (format!("`{name}` is not Boolean, so it needs `=` and a value"), Severity::Error)
            }
            Some(value) => (format!("`{value}` is outside {place}"), Severity::Error),
            None => (format!("`{written}` has the wrong sort: none of its values is in {place}"), Severity::Warning),
        };
        let mut diagnostic = Diagnostic::new(Code::OutOfDomain, term.span, message).severity(severity);
        diagnostic.help = members(set).map(|members| format!("{place} is `{}`", listed(&members)));
        Some(diagnostic.related(function.span, "defined here"))
    }
}
