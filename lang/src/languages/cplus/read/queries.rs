//! Queries.

use super::{Expression, Operator, Read, Reader, Schematic, fail};
use crate::base::source::StatementId;
use crate::languages::cplus::syntax::directive;
use crate::syntax::Term;
use crate::theories::formulas::Life;

#[derive(Clone, Debug)]
pub struct Query {
    /// As `--query` names it.
    pub label: String,
    pub shortest: u32,
    /// Absent for `infinity`.
    pub longest: Option<u32>,
    pub source: StatementId,
    pub(crate) conditions: Vec<Expression>,
    pub(crate) variables: Vec<Schematic>,
}

impl Query {
    /// The labels of the program's queries, without expanding macros. One without a label has the first free number.
    pub(crate) fn labels(program: &crate::syntax::Program) -> Vec<(StatementId, String)> {
        let written = |item: &Term, file| match item.as_apply() {
            Some(("::", [key, label])) if key.signature() == Some(("label", 0)) => {
                Some(program.text(label.range.in_file(file)).trim_matches(['\'', '"']).to_owned())
            }
            _ => None,
        };
        let queries = program.statements().filter_map(|(id, file, statement)| match directive(statement) {
            Some(("query", items)) => Some((id, items.iter().find_map(|item| written(item, file)))),
            _ => None,
        });
        let queries: Vec<_> = queries.collect();
        let mut free = (0u32..)
            .map(|number| number.to_string())
            .filter(|free| queries.iter().all(|(_, label)| label.as_ref() != Some(free)));
        queries.iter().map(|(id, label)| (*id, label.clone().or_else(|| free.next()).unwrap_or_default())).collect()
    }
}

impl Reader<'_> {
    pub(super) fn queries(&mut self) {
        self.in_query = true;
        for (id, label) in Query::labels(self.program) {
            self.within(id, |reader| reader.query(label));
        }
        self.in_query = false;
    }

    fn query(&mut self, label: String) -> Read<()> {
        let source = self.statement;
        let conditions = Vec::new();
        let variables = Vec::new();
        let mut query = Query { label, shortest: 0, longest: None, source, conditions, variables };
        for item in directive(self.program.statement(source).1).unwrap_or_default().1 {
            match item.as_apply() {
                Some(("::", [key, value])) => match key.signature() {
                    Some(("label", 0)) => self.check_label(value, &query.label)?,
                    Some(("maxstep", 0)) => (query.shortest, query.longest) = self.lengths(&self.expanded(value)?)?,
                    _ => {
                        return fail(
                            self.ill_formed(key, "only `label` and `maxstep` are set with `::`")
                                .help("a time stamp has one colon"),
                        );
                    }
                },
                _ => query.conditions.push(self.condition(&self.expanded(item)?)?),
            }
        }
        query.variables = std::mem::take(&mut self.variables);
        self.found.queries.push(query);
        Ok(())
    }

    fn check_label(&mut self, term: &Term, label: &str) -> Read<()> {
        match self.found.queries.iter().find(|earlier| earlier.label == label) {
            Some(earlier) => {
                let diagnostic = self.ill_formed(term, format!("another query has the label `{label}`"));
                fail(diagnostic.related(self.program.span(earlier.source), "this one"))
            }
            None => Ok(()),
        }
    }

    fn lengths(&self, term: &Term) -> Read<(u32, Option<u32>)> {
        let length = |term: &Term| match i32::try_from(self.integer(term)?) {
            Ok(length @ 0..) => Ok(length as u32),
            _ => fail(self.ill_formed(term, format!("a number of steps is from 0 to {}", i32::MAX))),
        };
        match term.as_apply() {
            Some(("..", [low, high])) if high.signature() == Some(("infinity", 0)) => Ok((length(low)?, None)),
            Some(("..", [low, high])) if length(low)? > length(high)? => {
                fail(self.ill_formed(term, "this range of lengths is empty"))
            }
            Some(("..", [low, high])) => Ok((length(low)?, Some(length(high)?))),
            _ => length(term).map(|length| (length, Some(length))),
        }
    }

    /// Closed by quantifying its free variables.
    fn condition(&mut self, item: &Term) -> Read<Expression> {
        self.scope.clear();
        let formula = match item.as_apply() {
            Some(("where", [formula, filter])) => {
                Operator::Any.of([self.formula(filter)?.negated(), self.formula(formula)?])
            }
            _ => self.formula(item)?,
        };
        let mut pending = vec![&formula];
        while let Some(part) = pending.pop() {
            if part.kind(&self.found.signature).is_some_and(|kind| kind.life() != Life::Rigid) {
                let diagnostic = self.ill_formed(item, "a formula of a query needs a time stamp");
                return fail(diagnostic.help("start it with `0:` for the first state, or `maxstep:` for the last"));
            }
            pending.extend(part.operands.iter().take(if part.operator == Operator::At { 1 } else { usize::MAX }));
        }
        let free = self.scope.clone();
        self.define(&free, &[formula.clone().negated()])?;
        let listed = free.into_iter().filter(|&variable| !self.variables[variable].is_numeric());
        Ok(listed.fold(formula, |formula, variable| Operator::Forall(variable).of([formula])))
    }
}
