//! Finite causal laws as a logic program (section 3.2 of Lee and Meng). What a law assumes stands under two negations.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::base::source::StatementId;
use crate::base::wording::count;
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Listing, Refusal, Selection};
use crate::theories::causal::{Constant, Description, Head, Kind, Law, LawKind};
use crate::theories::formulas::{Life, Node, NodeId, Nodes, Slot};

/// A name as it is if clingo reads it so, or else as a string.
fn term(name: &str) -> String {
    let is_word = |word: &str| match word.strip_prefix('-').unwrap_or(word) {
        digits if digits.starts_with(|first: char| first.is_ascii_digit()) => {
            word.parse::<i32>().is_ok_and(|number| number.to_string() == word)
        }
        _ => crate::targets::asp::is_identifier(word),
    };
    // Reads the words and the brackets from left to right.
    let mut depth = 0;
    let mut is_term = true;
    let mut is_closed = false;
    for piece in name.split_inclusive(['(', ',', ')']) {
        let word = piece.trim_end_matches(['(', ',', ')']);
        is_term &= if is_closed { word.is_empty() && piece != "(" } else { is_word(word) };
        is_term &=
            if piece.ends_with('(') { word.starts_with(char::is_alphabetic) } else { depth > 0 || word == piece };
        is_closed = piece.ends_with(')');
        depth += i32::from(piece.ends_with('(')) - i32::from(is_closed);
    }
    if is_term && depth == 0 && !name.is_empty() {
        name.into()
    } else {
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

/// Why clingo cannot take it.
pub fn refuse_numeric(description: &Description) -> Result<(), Refusal> {
    description.constants.iter().find(|constant| constant.is_numeric()).map_or(Ok(()), |constant| {
        let reason =
            format!("`{}` has the values `{}`, which ASP cannot list; use `smt`", constant.name, constant.domain);
        Err(Refusal::at(constant.source, reason))
    })
}

/// `goal` is among `nodes`, and is read at state 0.
pub fn encode(
    program: &Program,
    description: &Description,
    nodes: &Nodes,
    goal: Option<(StatementId, NodeId)>,
    length: u32,
    selection: Selection,
) -> Result<Encoding, Refusal> {
    refuse_numeric(description)?;
    let is_summed = |constant: &&Constant| constant.kind.is_additive() || constant.kind == Kind::Contribution;
    let fits = |value: &crate::theories::formulas::Value| {
        value.as_integer().is_some_and(|value| value.unsigned_abs() < 1 << 20)
    };
    if let Some(constant) =
        description.constants.iter().filter(is_summed).find(|constant| !constant.domain.iter().all(fits))
    {
        return Err(Refusal::at(
            constant.source,
            format!("`{}` has values that clingo cannot add; use `smt`", constant.name),
        ));
    }
    let mut writer =
        Writer { description, nodes, kind: LawKind::Rigid, defined: FxHashSet::default(), text: String::new() };
    let mut listing = Listing::new(program, selection);
    if selection.statement.is_none() {
        listing.general(&writer.preamble(length));
    }
    for law in description.laws.iter() {
        listing.instance(law.source, || {
            writer.law(law);
            std::mem::take(&mut writer.text)
        });
    }
    if let Some((source, goal)) = goal {
        listing.instance(source, || {
            writer.goal(goal);
            writer.text
        });
    }
    Ok(listing.finish())
}

struct Writer<'a> {
    description: &'a Description<'a>,
    nodes: &'a Nodes,
    /// Of the law being written.
    kind: LawKind,
    defined: FxHashSet<(NodeId, LawKind)>,
    text: String,
}

impl Writer<'_> {
    fn preamble(&self, length: u32) -> String {
        let is_tight = self.description.loops().is_empty();
        let on_cycles = if is_tight { "" } else { "% It adds rules by which no atom on a cycle supports itself.\n" };
        let mut text = format!(
            "% Plans of exactly {}. h(C, V, T) gives C in state T, or in the step after it. A rigid C has T = 0.\n\
             % actlang's engine `asp` does not read this text. It gives clingo's solver the ground completion of the\n\
             % same laws, one length after another, and so finds the same plans.\n\
             {on_cycles}\
             state(0..{length}). step(1..{length}).\n\
             time(C, 0) :- constant(C, rigid).\n\
             time(C, T) :- constant(C, (simple; determined)), state(T).\n\
             time(C, T-1) :- constant(C, (action; contribution)), step(T).\n\
             :- time(C, T), #count {{ V : h(C, V, T) }} != 1.\n\
             {{ h(C, V, 0) }} :- constant(C, simple), value(C, V).\n\
             #show.\n\
             #show h(C, V, T) : h(C, V, T), not constant(C, contribution).\n\n",
            count(length as usize, "step")
        );
        for constant in self.description.constants.iter() {
            let kind = match constant.kind.life() {
                _ if constant.kind == Kind::Contribution => "contribution",
                _ if constant.kind.is_simple() => "simple",
                Life::Rigid => "rigid",
                Life::State => "determined",
                Life::Step => "action",
            };
            let name = term(&constant.name);
            let values = constant.domain.iter().map(|value| term(&value.to_string())).join("; ");
            text += &format!("constant({name}, {kind}). value({name}, ({values})).\n");
        }
        text
    }

    fn atom(&self, slot: Slot, value: &str) -> String {
        let constant = &self.description.constants[slot.variable];
        let time = match slot.time {
            time if constant.kind == Kind::Rigid || self.kind == LawKind::Rigid => time.to_string(),
            0 => "T".into(),
            _ => "T-1".into(),
        };
        format!("h({}, {value}, {time})", term(&constant.name))
    }

    fn is(&self, slot: Slot, value: usize) -> String {
        let values = self.description.constants[slot.variable].domain.values();
        self.atom(slot, &values.map(|values| term(&values[value].to_string())).unwrap_or_default())
    }

    fn rule(&mut self, head: &str, mut body: Vec<String>) {
        match self.kind {
            LawKind::Rigid => body.extend((body.is_empty() && head.is_empty()).then(|| "#true".into())),
            LawKind::Static => body.push("state(T)".into()),
            LawKind::Initial => body.push("T = 0".into()),
            LawKind::ActionDynamic | LawKind::FluentDynamic => body.push("step(T)".into()),
        }
        let neck = if body.is_empty() { "" } else { " :- " };
        self.text += format!("{head}{neck}{}.\n", body.join(", ")).trim_start();
    }

    fn literal(&mut self, formula: NodeId) -> String {
        let nodes = self.nodes;
        match nodes[formula] {
            Node::Not(inner) => format!("not {}", self.literal(inner)),
            Node::Is(slot, value) => self.is(slot, value),
            _ if formula <= NodeId::FALSE => format!("#{}", formula == NodeId::TRUE),
            Node::AtLeast(least, ref parts) => format!("{least} <= {}", self.count(parts)),
            Node::ExactlyOne(ref parts) => format!("1 = {}", self.count(parts)),
            _ => self.define(formula),
        }
    }

    fn count(&mut self, parts: &[NodeId]) -> String {
        let mut elements = (1..).zip(parts).map(|(number, &part)| format!("{number} : {}", self.element(part)));
        format!("#count {{ {} }}", elements.join("; "))
    }

    /// A literal that can stand in an aggregate, as another aggregate cannot.
    fn element(&mut self, formula: NodeId) -> String {
        match self.nodes[formula] {
            Node::Not(inner) => format!("not {}", self.element(inner)),
            Node::AtLeast(..) => self.define(formula),
            _ => self.literal(formula),
        }
    }

    /// An atom that stands for a formula.
    fn define(&mut self, formula: NodeId) -> String {
        let head = match self.kind {
            LawKind::Rigid => format!("part({})", formula.0),
            _ => format!("part({}, T)", formula.0),
        };
        if self.defined.insert((formula, self.kind)) {
            let nodes = self.nodes;
            let bodies = match &nodes[formula] {
                Node::Any(parts) => parts.iter().map(|part| self.body(part)).collect(),
                &Node::Iff(left, right) => {
                    let sides = [left, right].map(|side| self.literal(side));
                    vec![sides.to_vec(), sides.map(|side| format!("not {side}")).into()]
                }
                _ => vec![self.body(&formula)],
            };
            bodies.into_iter().for_each(|body| self.rule(&head, body));
        }
        head
    }

    fn body(&mut self, formula: &NodeId) -> Vec<String> {
        self.nodes.conjuncts(formula).iter().map(|&part| self.literal(part)).collect()
    }

    fn law(&mut self, law: &Law) {
        self.kind = law.kind;
        let negated_twice = |literal: String| {
            if literal.starts_with("not ") || law.head == Head::False { literal } else { format!("not not {literal}") }
        };
        let mut body = self.body(&law.condition).into_iter().map(negated_twice).collect_vec();
        body.extend(self.body(&law.derived));
        body.extend(self.body(&law.after));
        let slot = |variable| Slot { variable, time: law.kind.time() };
        let head = match law.head {
            Head::False => String::new(),
            Head::Is(constant, value) => self.is(slot(constant), value),
            Head::Equals(constant, sum) => {
                let summands = if let Node::Sum(summands) = &self.nodes[sum] { &summands[..] } else { &[] };
                let slots = summands
                    .iter()
                    .filter_map(|&summand| if let Node::Of(slot) = self.nodes[summand] { Some(slot) } else { None });
                let elements = slots.map(|slot| format!("N, {} : {}", slot.variable, self.atom(slot, "N"))).join("; ");
                body.extend([
                    format!("value({}, V)", term(&self.description.constants[constant].name)),
                    format!("not not V = #sum {{ {elements} }}"),
                ]);
                self.atom(slot(constant), "V")
            }
        };
        self.rule(&head, body);
    }

    fn goal(&mut self, goal: NodeId) {
        self.kind = LawKind::Rigid;
        for &part in self.nodes.conjuncts(&goal) {
            let literal = self.literal(part);
            self.rule("", vec![format!("not {literal}")]);
        }
    }
}
