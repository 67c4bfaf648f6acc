//! The constraint model of Figure 1 of Dovier, Formisano and Pontelli, as a program for SWI-Prolog.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::base::arithmetic::Relation;
use crate::prolog::quoted;
use crate::syntax::Program;
use crate::targets::constraints::list_assertions;
use crate::targets::constraints::transitions::Transitions;
use crate::targets::encoding::{Encoding, Lines, Refusal, Scope, Selection, Target};
use crate::theories::formulas::{Domain, Life, Node, NodeId, Slot, System, When};
use crate::theories::transitions::Theory;

pub fn encode(program: &Program, theory: &Theory, scope: &Scope, selection: Selection) -> Result<Encoding, Refusal> {
    let system = Transitions::selected(theory, selection).into_figure_1()?;
    let mut lines = Lines::default();
    let is_whole = selection.statement.is_none();
    if is_whole {
        lines.push(None, include_str!("solver.pl"));
        let longest = scope.length.or(scope.max_length).map_or("inf".into(), |longest| longest.to_string());
        lines.push(None, &format!("\nlengths({}, {longest}).\n\n", scope.length.unwrap_or(0)));
        for (index, variable) in system.variables.iter().enumerate() {
            let domain = match *variable.domain {
                Domain::Numeric { bounds: Some((low, high)), .. } => format!("({low})..({high})"),
                Domain::Numeric { .. } => "inf..sup".into(),
                Domain::Listed(_) => "0..1".into(),
            };
            lines.push(None, &format!("variable({}, {domain}).\n", key(&system, index)));
        }
    }
    list_assertions(&system, program, selection, Target::Clpfd, &mut lines, |assertion, lines| {
        let when = match assertion.when {
            When::At(state) => format!("at({state})"),
            When::Always => "always".into(),
            When::Later => "later".into(),
            When::Last => "last".into(),
        };
        let mut writer = Writer { system: &system, inputs: IndexSet::new() };
        let constraint = match system.nodes[assertion.formula] {
            _ if assertion.formula == NodeId::FALSE => "0 #= 1".into(),
            Node::Is(slot, value) => format!("{} #= {value}", writer.value(slot)),
            _ => writer.write(assertion.formula),
        };
        let inputs = writer.inputs.iter().enumerate().map(|(number, input)| format!("X{number} = {input}")).join(", ");
        lines.push(assertion.source, &format!("constraint({when}, [{inputs}],\n    {constraint}).\n"));
    });
    Ok(lines.finish())
}

fn key(system: &System, variable: usize) -> String {
    let variable = &system.variables[variable];
    let kind = match variable.life {
        _ if variable.is_auxiliary => "total",
        Life::Step => "action",
        _ => "fluent",
    };
    format!("{kind}({})", quoted(&variable.name))
}

/// Writes one constraint.
struct Writer<'a> {
    system: &'a System,
    /// What `X0`, `X1` and so on stand for.
    inputs: IndexSet<String>,
}

impl Writer<'_> {
    fn input(&mut self, input: String) -> String {
        format!("X{}", self.inputs.insert_full(input).0)
    }

    fn value(&mut self, slot: Slot) -> String {
        self.input(format!("value({}, {})", key(self.system, slot.variable), slot.time))
    }

    fn joined(&mut self, parts: &[NodeId], operator: &str) -> String {
        format!("({})", parts.iter().map(|&part| self.write(part)).join(&format!(" {operator} ")))
    }

    fn reified(&mut self, formula: NodeId) -> String {
        let written = self.write(formula);
        if matches!(self.system.nodes[formula], Node::Is(_, 1)) {
            written
        } else {
            self.input(format!("rei({written})"))
        }
    }

    fn write(&mut self, node: NodeId) -> String {
        match &self.system.nodes[node] {
            _ if node <= NodeId::FALSE => u8::from(node == NodeId::TRUE).to_string(),
            &Node::Is(slot, 0) => format!("(#\\ {})", self.value(slot)),
            &Node::Is(slot, _) | &Node::Of(slot) => self.value(slot),
            &Node::Compare(relation, left, right) => {
                let operator = match relation {
                    Relation::Equal => "#=",
                    Relation::Different => "#\\=",
                    Relation::Less => "#<",
                    Relation::AtMost => "#=<",
                    Relation::Greater => "#>",
                    Relation::AtLeast => "#>=",
                };
                self.joined(&[left, right], operator)
            }
            Node::Since(states) => format!("({} #>= {states})", self.input("state".into())),
            &Node::Not(inner) => format!("(#\\ {})", self.write(inner)),
            Node::All(parts) => self.joined(parts, "#/\\"),
            Node::Any(parts) => self.joined(parts, "#\\/"),
            &Node::Iff(left, right) => self.joined(&[left, right], "#<==>"),
            Node::ExactlyOne(parts) => {
                format!("sum([{}], #=, 1)", parts.iter().map(|&part| self.reified(part)).join(", "))
            }
            Node::Number(number) if *number.numer() < 0 => format!("({number})"),
            Node::Number(number) => number.to_string(),
            &Node::Binary(operation, left, right) => self.joined(&[left, right], operation.symbol()),
            &Node::Abs(inner) => format!("abs({})", self.write(inner)),
            Node::Sum(parts) => self.joined(parts, "+"),
            &Node::Reified(inner) => self.reified(inner),
            Node::IsInteger(_) => "1".into(),
            Node::AtLeast(..) | Node::Founded(..) => unreachable!("only causal laws have these"),
        }
    }
}
