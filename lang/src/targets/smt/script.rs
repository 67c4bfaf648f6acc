//! The SMT-LIB 2 of a system at one length. It keeps to the standard, with none of Z3's extensions.

use std::fmt::Write;
use std::rc::Rc;

use itertools::{Either, Itertools};
use rustc_hash::FxHashMap;

use super::propagation::Fixed;
use crate::base::arithmetic::Relation;
use crate::base::wording::{abridged, count, grouped};
use crate::syntax::Program;
use crate::targets::constraints::list_assertions;
use crate::targets::encoding::{Encoding, Lines, Refusal, Selection, Target};
use crate::theories::formulas::{Domain, Life, Node, NodeId, Number, Operation, Reading, System, Value, When};

/// A longer part gets a name, so that shared parts are not written again and again.
const LONGEST_INLINE: usize = 400;
const MOST_ASSERTIONS: usize = 20_000_000;
const PREAMBLE: &str = "(set-option :produce-models true)\n(set-logic ALL)\n";
const RELATION_TO_ENGINE: &str = "; These are the declarations and assertions that actlang's engine `smt` gives Z3.\n";
const ONE_LENGTH_OF_MANY: &str = "; To find a shortest plan it tries one length after another.\n";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Bool,
    Int,
    Real,
}

pub struct Script<'a> {
    system: &'a System,
    length: u32,
    sorts: Vec<Sort>,
    /// Whether a listed variable's values stand for themselves. If not, their positions do.
    is_numeric: Vec<bool>,
    written: FxHashMap<(NodeId, u32), (Rc<str>, Sort)>,
    /// The `define-fun`s that the assertion being written needs.
    definitions: String,
    named_parts: usize,
    fixed: Fixed,
}

fn literal(number: Number, sort: Sort) -> String {
    let size = number.numer().unsigned_abs();
    let point = if sort == Sort::Real { ".0" } else { "" };
    let size =
        if number.is_integer() { format!("{size}{point}") } else { format!("(/ {size}.0 {}.0)", number.denom()) };
    if *number.numer() < 0 { format!("(- {size})") } else { size }
}

/// An application of `and`, `or` or `+`, to which the standard gives at least two operands.
fn chain(function: &str, operands: &[String], unit: &str) -> String {
    match operands {
        [] => unit.to_owned(),
        [only] => only.clone(),
        _ => format!("({function} {})", operands.join(" ")),
    }
}

impl Sort {
    fn name(self) -> &'static str {
        ["Bool", "Int", "Real"][self as usize]
    }
}

impl<'a> Script<'a> {
    pub fn new(system: &'a System, length: u32) -> Result<Self, Refusal> {
        let declarations = system.variables.iter().map(|variable| variable.life.times(length).len());
        let size: usize =
            system.assertions.iter().map(|assertion| assertion.when.states(length).len()).chain(declarations).sum();
        if size > MOST_ASSERTIONS {
            let steps = count(length as usize, "step");
            let most = grouped(MOST_ASSERTIONS);
            return Err(Refusal::new(format!("{steps} take more than {most} SMT assertions")));
        }
        // Z3 decides nonlinear arithmetic only if no integer is among the reals.
        let has_reals = system.variables.iter().any(|variable| variable.is_real());
        let domains = || system.variables.iter().map(|variable| &*variable.domain);
        let has_fraction =
            |domain: &Domain| domain.iter().filter_map(Value::as_number).any(|number| !number.is_integer());
        let sort = |domain: &Domain| match domain {
            _ if domain.is_boolean() => Sort::Bool,
            Domain::Numeric { is_integer: true, .. } => Sort::Int,
            _ if has_reals || has_fraction(domain) => Sort::Real,
            _ => Sort::Int,
        };
        let (sorts, is_numeric) = domains().map(|domain| (sort(domain), domain.has_only_numbers())).unzip();
        Ok(Self {
            system,
            length,
            sorts,
            is_numeric,
            written: Default::default(),
            definitions: Default::default(),
            named_parts: 0,
            fixed: Default::default(),
        })
    }

    /// A script that an SMT solver runs unchanged, or one instance of the assertions of the selected statement.
    pub fn export(program: &Program, system: &System, length: u32, selection: Selection) -> Result<Encoding, Refusal> {
        Self::export_with_note(program, system, length, selection, "")
    }

    /// `note` is comment lines for the top of a whole script.
    pub(super) fn export_with_note(
        program: &Program,
        system: &System,
        length: u32,
        selection: Selection,
        note: &str,
    ) -> Result<Encoding, Refusal> {
        let mut script = Script::new(system, length)?;
        let mut lines = Lines::default();
        let is_whole = selection.statement.is_none();
        let most = selection.most_lines.unwrap_or(usize::MAX);
        let too_long = || {
            let steps = count(length as usize, "step");
            let most = grouped(most);
            Refusal::new(format!("{steps} take more than {most} lines of SMT; `actlang translate` prints them"))
        };
        if is_whole {
            if system.variables.iter().map(|variable| variable.life.times(length).len()).sum::<usize>() > most {
                return Err(too_long());
            }
            if system.variables.iter().any(|variable| variable.life != Life::Rigid) {
                let steps = count(length as usize, "step");
                let title = format!("; Plans of exactly {steps}. |c@i| is c in state i, or in the step after it.\n");
                lines.push(None, &format!("{title}{RELATION_TO_ENGINE}{ONE_LENGTH_OF_MANY}"));
            } else {
                lines.push(None, RELATION_TO_ENGINE);
            }
            lines.push(None, note);
            lines.push(None, &script.opening());
        }
        list_assertions(system, program, selection, Target::Smt, &mut lines, |assertion, lines| {
            let states = match assertion.when {
                When::At(state) if !is_whole => state..state.saturating_add(1),
                when => when.states(if is_whole { length } else { length.max(1) }),
            };
            for state in states.take(if is_whole { usize::MAX } else { 1 }) {
                if lines.count() > most {
                    return;
                }
                lines.push(assertion.source, &script.assertion(assertion.formula, state));
            }
        });
        if lines.count() > most {
            return Err(too_long());
        } else if is_whole {
            lines.push(None, "\n(check-sat)\n(get-model)\n");
        }
        Ok(lines.finish())
    }

    /// The commands of [`Self::export`] up to its `check-sat`.
    pub fn problem(&mut self) -> String {
        let mut text = self.opening();
        for assertion in &self.system.assertions {
            text.extend(assertion.when.states(self.length).map(|state| self.assertion(assertion.formula, state)));
        }
        text
    }

    /// What comes before the assertions of a whole script, which may use the values that equations fix.
    fn opening(&mut self) -> String {
        self.fixed = Fixed::new(self.system, self.length);
        format!("{PREAMBLE}{}", self.declarations())
    }

    pub fn name(&self, variable: usize, time: u32) -> String {
        let variable = &self.system.variables[variable];
        let mut name = String::from(if variable.is_auxiliary { "|$" } else { "|" });
        for character in variable.name.chars() {
            // Symbols that start with `.` or `@` are the solver's own.
            if character.is_ascii_graphic() && !"|\\#$@;\".".contains(character) {
                name.push(character);
            } else {
                _ = write!(name, "#{:x}#", u32::from(character));
            }
        }
        // Without its `@`, a name could be one of SMT-LIB's.
        if variable.life == Life::Rigid { name + "@|" } else { format!("{name}@{time}|") }
    }

    /// What the `text` of a value in a model means: `true`, `false` or a decimal, which Z3 ends with `?` if rounded.
    pub fn reading(&self, variable: usize, text: &str) -> Option<Reading> {
        let domain = &*self.system.variables[variable].domain;
        let real = || text.trim_end_matches('?').parse::<f64>().ok().filter(|real| real.is_finite());
        let integer = || text.strip_suffix(".0").unwrap_or(text).parse::<i64>().ok();
        match domain {
            _ if self.sorts[variable] == Sort::Bool => {
                text.parse().ok().map(|truth: bool| Reading::Position(truth.into()))
            }
            Domain::Listed(values) if !self.is_numeric[variable] => {
                usize::try_from(integer()?).ok().filter(|&position| position < values.len()).map(Reading::Position)
            }
            Domain::Listed(values) => {
                let distance = |value: &Value| {
                    value
                        .as_number()
                        .zip(real())
                        .map(|(listed, real)| (crate::theories::formulas::approximately(listed) - real).abs())
                };
                let nearest = || values.iter().filter_map(distance).position_min_by(f64::total_cmp);
                integer().map_or_else(nearest, |value| domain.position(&Value::integer(value))).map(Reading::Position)
            }
            Domain::Numeric { is_integer: true, .. } => integer().map(Reading::Integer),
            Domain::Numeric { .. } => integer().map(Reading::Integer).or(real().map(Reading::Real)),
        }
    }

    /// That a variable has a value; nothing for a real variable.
    pub fn has(&self, variable: usize, time: u32, reading: Reading) -> Option<String> {
        match (reading, self.sorts[variable]) {
            (Reading::Position(position), _) => Some(self.is(variable, time, position)),
            (Reading::Integer(value), Sort::Int) => {
                Some(format!("(= {} {})", self.name(variable, time), literal(value.into(), Sort::Int)))
            }
            _ => None,
        }
    }

    fn is(&self, variable: usize, time: u32, position: usize) -> String {
        let name = self.name(variable, time);
        let sort = self.sorts[variable];
        let number = || self.system.variables[variable].domain.values()?[position].as_number();
        match (sort, position) {
            (Sort::Bool, 0) => format!("(not {name})"),
            (Sort::Bool, _) => name,
            _ => {
                let code = number().filter(|_| self.is_numeric[variable]).unwrap_or((position as i64).into());
                format!("(= {name} {})", literal(code, sort))
            }
        }
    }

    fn declarations(&self) -> String {
        let mut text = String::new();
        for (index, variable) in self.system.variables.iter().enumerate() {
            let sort = self.sorts[index];
            if sort != Sort::Bool && !self.is_numeric[index] {
                let values =
                    variable.domain.iter().enumerate().map(|(code, value)| format!("{code} is {value}")).join(", ");
                _ = writeln!(
                    text,
                    "; {}",
                    format!("In {}, {values}.", abridged(&variable.name)).replace(char::is_control, " ")
                );
            }
            for time in variable.life.times(self.length) {
                let name = self.name(index, time);
                _ = writeln!(text, "(declare-const {name} {})", sort.name());
                match &*variable.domain {
                    Domain::Listed(values) if sort != Sort::Bool => {
                        let options = (0..values.len()).map(|position| self.is(index, time, position)).collect_vec();
                        _ = writeln!(text, "(assert {})", chain("or", &options, "false"));
                    }
                    &Domain::Numeric { bounds: Some((low, high)), .. } => {
                        _ = writeln!(text, "(assert (<= {} {name} {}))", literal(low, sort), literal(high, sort));
                    }
                    _ => {}
                }
            }
        }
        text
    }

    fn assertion(&mut self, formula: NodeId, state: u32) -> String {
        let formula = self.write(formula, state).0;
        format!("{}(assert {formula})\n", std::mem::take(&mut self.definitions))
    }

    fn write(&mut self, node: NodeId, state: u32) -> (Rc<str>, Sort) {
        if let Some(known) = self.written.get(&(node, state)) {
            return known.clone();
        }
        let (text, sort) = self.spell(node, state);
        let text = self.abbreviated(text, sort);
        self.written.entry((node, state)).or_insert((text.into(), sort)).clone()
    }

    /// A name for `text`, if that is long.
    fn abbreviated(&mut self, text: String, sort: Sort) -> String {
        if text.len() <= LONGEST_INLINE {
            return text;
        }
        self.named_parts += 1;
        let name = format!("part{}", self.named_parts);
        _ = writeln!(self.definitions, "(define-fun {name} () {} {text})", sort.name());
        name
    }

    /// The parts in one sort, which is at least `least`.
    fn operands(&mut self, parts: &[NodeId], least: Sort, state: u32) -> (Vec<String>, Sort) {
        let written = parts.iter().map(|&part| self.write(part, state)).collect_vec();
        let common = written.iter().map(|part| part.1).fold(least, Sort::max);
        let convert = |(&part, (text, sort)): (&NodeId, (Rc<str>, Sort))| match self.system.nodes[part] {
            _ if sort == common => text.to_string(),
            Node::Number(number) => literal(number, common),
            _ => format!("(to_real {text})"),
        };
        (parts.iter().zip(written).map(convert).collect(), common)
    }

    fn call(&mut self, function: &str, parts: &[NodeId], least: Sort, state: u32) -> (String, Sort) {
        let (operands, sort) = self.operands(parts, least, state);
        (format!("({function} {})", operands.join(" ")), sort)
    }

    fn spell(&mut self, node: NodeId, state: u32) -> (String, Sort) {
        let formula = |text: String| (text, Sort::Bool);
        match &self.system.nodes[node] {
            _ if node <= NodeId::FALSE => formula((node == NodeId::TRUE).to_string()),
            &Node::Is(slot, position) => formula(self.is(slot.variable, slot.at(state), position)),
            &Node::Compare(relation, left, right) => {
                let function = match relation {
                    Relation::Equal => "=",
                    Relation::Different => "distinct",
                    Relation::Less => "<",
                    Relation::AtMost => "<=",
                    Relation::Greater => ">",
                    Relation::AtLeast => ">=",
                };
                formula(self.call(function, &[left, right], Sort::Int, state).0)
            }
            &Node::IsInteger(term) if self.write(term, state).1 == Sort::Int => formula("true".into()),
            &Node::IsInteger(term) => formula(self.call("is_int", &[term], Sort::Real, state).0),
            &Node::Since(states) => formula((state >= states).to_string()),
            &Node::Not(inner) => self.call("not", &[inner], Sort::Bool, state),
            Node::All(parts) => self.call("and", parts, Sort::Bool, state),
            Node::Any(parts) => formula(self.disjunction(parts, state)),
            &Node::Iff(left, right) => self.call("=", &[left, right], Sort::Bool, state),
            Node::ExactlyOne(parts) if parts.is_empty() => formula("false".into()),
            Node::ExactlyOne(parts) => {
                let mut conjuncts = Vec::new();
                let some = self.at_most_one(parts, state, &mut conjuncts);
                conjuncts.insert(0, some);
                formula(chain("and", &conjuncts, "true"))
            }
            Node::AtLeast(least, parts) => formula(self.at_least(*least, parts, state)),
            Node::Founded(..) => unreachable!("SMT gets the completion with ranks"),
            &Node::Number(number) => {
                (literal(number, Sort::Int), if number.is_integer() { Sort::Int } else { Sort::Real })
            }
            &Node::Of(slot) => (self.name(slot.variable, slot.at(state)), self.sorts[slot.variable]),
            &Node::Binary(operation, left, right) => self.binary(operation, [left, right], state),
            &Node::Abs(inner) => {
                let (text, sort) = self.write(inner, state);
                (format!("(ite (< {text} {}) (- {text}) {text})", literal(0.into(), sort)), sort)
            }
            Node::Sum(parts) => {
                let (summands, sort) = self.operands(parts, Sort::Int, state);
                (chain("+", &summands, "0"), sort)
            }
            &Node::Reified(inner) => (format!("(ite {} 1 0)", self.write(inner, state).0), Sort::Int),
        }
    }

    fn at_least(&mut self, least: usize, parts: &[NodeId], state: u32) -> String {
        let sort = if self.sorts.contains(&Sort::Real) { Sort::Real } else { Sort::Int };
        let [zero, one, least] = [0, 1, least as i64].map(|number| literal(number.into(), sort));
        let summands = parts.iter().map(|&part| format!("(ite {} {one} {zero})", self.write(part, state).0));
        format!("(>= {} {least})", chain("+", &summands.collect_vec(), &zero))
    }

    /// Adds to `conjuncts` that no two of `parts` hold, by halving them, and gives their disjunction.
    /// Z3's `(_ at-most 1)` would be shorter, but with it Z3 4.8.12 answers `unsat` wrongly to a second `check-sat`.
    fn at_most_one(&mut self, parts: &[NodeId], state: u32, conjuncts: &mut Vec<String>) -> String {
        if let [only] = *parts {
            return self.write(only, state).0.to_string();
        }
        let halves: [_; 2] = parts.split_at(parts.len() / 2).into();
        let [left, right] = halves.map(|half| self.at_most_one(half, state, conjuncts));
        conjuncts.push(format!("(not (and {left} {right}))"));
        self.abbreviated(format!("(or {left} {right})"), Sort::Bool)
    }

    /// As an implication, if that is what it was.
    fn disjunction(&mut self, parts: &[NodeId], state: u32) -> String {
        let negated = |&part: &NodeId| match self.system.nodes[part] {
            Node::Not(inner) => Either::Left(inner),
            _ => Either::Right(part),
        };
        let (conditions, others): (Vec<_>, Vec<_>) = parts.iter().partition_map(negated);
        if conditions.is_empty() || others.is_empty() {
            return self.call("or", parts, Sort::Bool, state).0;
        }
        let [condition, consequence] = [("and", conditions), ("or", others)].map(|(function, parts)| match parts[..] {
            [only] => self.write(only, state).0.to_string(),
            _ => self.call(function, &parts, Sort::Bool, state).0,
        });
        format!("(=> {condition} {consequence})")
    }

    fn binary(&mut self, operation: Operation, parts: [NodeId; 2], state: u32) -> (String, Sort) {
        let (mut operands, sort) =
            self.operands(&parts, if operation == Operation::Divide { Sort::Real } else { Sort::Int }, state);
        if operation == Operation::Multiply || operation.divides() {
            for (operand, part) in operands.iter_mut().zip(parts) {
                // If equations fix an integer at a fraction, they have no model anyway.
                let value = self.fixed.of_term(self.system, part, state);
                if let Some(value) = value.filter(|value| value.is_integer() || sort == Sort::Real) {
                    *operand = literal(value, sort);
                }
            }
        }
        let a = &operands[0];
        let b = &operands[1];
        // SMT-LIB's `div` and `mod` leave a remainder that is never negative.
        let text = match (operation, sort) {
            (Operation::Quotient, Sort::Int) => format!("(ite (< {a} 0) (- (div (- {a}) {b})) (div {a} {b}))"),
            (Operation::Modulo, Sort::Int) => format!("(ite (< {b} 0) (- (mod (- {a}) {b})) (mod {a} {b}))"),
            (Operation::Quotient, _) => {
                format!("(let ((q (/ {a} {b}))) (to_real (ite (< q 0.0) (- (to_int (- q))) (to_int q))))")
            }
            (Operation::Modulo, _) => format!("(- {a} (* {b} (to_real (to_int (/ {a} {b})))))"),
            (Operation::Min, _) => format!("(ite (< {a} {b}) {a} {b})"),
            (Operation::Max, _) => format!("(ite (< {a} {b}) {b} {a})"),
            _ => format!("({} {a} {b})", operation.symbol()),
        };
        (text, sort)
    }
}
