//! Ground laws and formulas as their language writes them.

use std::cmp::Ordering;

use super::CausalTheory;
use crate::base::arithmetic::Relation;
use crate::theories::causal::{Head, Law, LawKind};
use crate::theories::formulas::{Life, Node, NodeId, Nodes, Operation, Slot};

/// Shared parts could make a text of any length.
const MOST_PARTS: usize = 200;

impl CausalTheory {
    pub fn atom_text(&self, constant: usize, value: usize) -> String {
        let constant = &self.constants[constant];
        match (constant.domain.is_boolean(), constant.domain.values().map(|values| &values[value])) {
            (false, Some(value)) => format!("{} = {value}", constant.name),
            _ if value > 0 => constant.name.to_string(),
            _ => format!("{}{}", if self.derives_conditions { "~" } else { "-" }, constant.name),
        }
    }

    pub fn text(&self, node: NodeId) -> String {
        self.text_in(&self.nodes, node, -1)
    }

    /// A fluent at another time than `now` is marked `old` or `new`.
    pub fn text_in(&self, nodes: &Nodes, node: NodeId, now: i32) -> String {
        Writer { theory: self, nodes, now, allowance: MOST_PARTS }.write(node, 0)
    }

    /// As a basic causal law.
    pub fn law_text(&self, law: &Law) -> String {
        let write = |node, now| self.text_in(&self.nodes, node, now);
        let mut text = match law.head {
            Head::False => "false".into(),
            Head::Is(constant, value) => self.atom_text(constant, value),
            Head::Equals(constant, term) => {
                format!("{} = {}", self.constants[constant].name, write(term, law.kind.time()))
            }
        };
        if !self.derives_conditions {
            text.insert_str(0, "caused ");
        }
        // With the head `false` there is nothing to derive, so the two keywords mean the same.
        let assuming = if self.derives_conditions && law.head != Head::False { "ifcons" } else { "if" };
        for (keyword, part) in [("if", law.derived), (assuming, law.condition)] {
            if part != NodeId::TRUE {
                text += &format!(" {keyword} {}", write(part, law.kind.time()));
            }
        }
        if law.kind == LawKind::FluentDynamic {
            text += &format!(" after {}", write(law.after, -1));
        }
        text + "."
    }
}

struct Writer<'a> {
    theory: &'a CausalTheory,
    nodes: &'a Nodes,
    now: i32,
    allowance: usize,
}

impl Writer<'_> {
    fn dated(&self, slot: Slot, text: String) -> String {
        match slot.time.cmp(&self.now) {
            _ if self.theory.constants[slot.variable].kind.life() != Life::State => text,
            Ordering::Less => format!("old({text})"),
            Ordering::Equal => text,
            Ordering::Greater => format!("new({text})"),
        }
    }

    /// In brackets if it binds less tightly than `context`.
    fn write(&mut self, node: NodeId, context: u8) -> String {
        if self.allowance == 0 {
            return "…".into();
        }
        self.allowance -= 1;
        let Self { theory, nodes, now, .. } = *self;
        let is_equation = |formula| match nodes[formula] {
            Node::Is(slot, _) => slot.time == now && !theory.constants[slot.variable].domain.is_boolean(),
            _ => false,
        };
        let mut chain = |parts: &[NodeId], operator: &str, level: u8| {
            let mut texts = Vec::new();
            for (index, &part) in parts.iter().enumerate() {
                let stands_for_the_rest = self.allowance == 0;
                texts.push(self.write(part, level + u8::from(index > 0)));
                if stands_for_the_rest {
                    break;
                }
            }
            (texts.join(&format!(" {operator} ")), level)
        };
        let (text, level) = match &nodes[node] {
            _ if node <= NodeId::FALSE => ((node == NodeId::TRUE).to_string(), 9),
            &Node::Is(slot, value) => (self.dated(slot, self.theory.atom_text(slot.variable, value)), 4),
            &Node::Of(slot) => (self.dated(slot, self.theory.constants[slot.variable].name.to_string()), 9),
            &Node::Compare(relation, left, right) => {
                let symbol = match relation {
                    Relation::Equal => "=",
                    Relation::Different => "\\=",
                    Relation::Less => "<",
                    Relation::AtMost => "=<",
                    Relation::Greater => ">",
                    Relation::AtLeast => ">=",
                };
                chain(&[left, right], symbol, 4)
            }
            &Node::Binary(Operation::Subtract, zero, right) if nodes[zero] == Node::Number(0.into()) => {
                (format!("-{}", self.write(right, 7)), 5)
            }
            &Node::Iff(left, right) => chain(&[left, right], "<->", 1),
            Node::Any(parts) => chain(parts, "++", 2),
            Node::All(parts) => chain(parts, "&", 3),
            Node::Sum(parts) if parts.is_empty() => ("0".into(), 9),
            Node::Sum(parts) => chain(parts, "+", 5),
            &Node::Binary(operation @ (Operation::Min | Operation::Max), left, right) => {
                (format!("{}({}, {})", operation.symbol(), self.write(left, 0), self.write(right, 0)), 9)
            }
            &Node::Binary(operation @ (Operation::Add | Operation::Subtract), left, right) => {
                chain(&[left, right], operation.symbol(), 5)
            }
            &Node::Binary(operation, left, right) => chain(&[left, right], operation.symbol(), 6),
            &Node::Not(inner) if is_equation(inner) => (self.write(inner, 0).replacen(" = ", " \\= ", 1), 4),
            &Node::Not(inner) if theory.derives_conditions => (format!("not {}", self.write(inner, 4)), 4),
            Node::AtLeast(least, parts) => (format!("{least} {{{}}}", chain(parts, ";", 0).0.replace(" ;", ";")), 4),
            &Node::Not(inner) => (format!("-{}", self.write(inner, 9)), 8),
            &Node::Abs(inner) => (format!("abs({})", self.write(inner, 0)), 9),
            &Node::IsInteger(inner) => (format!("{} mod 1 = 0", self.write(inner, 6)), 4),
            Node::Number(number) => (number.to_string(), if number.is_integer() { 9 } else { 6 }),
            Node::Since(_) | Node::ExactlyOne(_) | Node::Reified(_) | Node::Founded(..) => {
                unreachable!("no law of these languages has them")
            }
        };
        if level < context { format!("({text})") } else { text }
    }
}
