//! B^MV. A value that an effect computes from the past is derived, so that only reachable values
//! are grounded. Other released fluents choose from their domains.

use std::collections::BTreeSet;

use super::boolean::negated;
use super::costs;
use super::writer::{Part, Writer};
use crate::base::arithmetic::Relation;
use crate::base::source::StatementId;
use crate::targets::encoding::Refusal;
use crate::theories::transitions::{
    Comparison, Constraint, Expression, FluentId, Formula, MultiValued, Operator, Theory,
};

/// clingo's integers wrap at 2^31, and `mod` takes one addition more than the theory has.
const LARGEST: i64 = (1 << 30) - 1;
/// Action costs are summed over all actions and steps.
const LARGEST_COST: i64 = 1 << 20;
/// A rule has a ground instance for each combination of its values, so longer ones are split.
const MOST_VALUES: usize = 3;

/// The body of a rule under construction.
#[derive(Clone, Default)]
struct Body {
    literals: Vec<String>,
    /// The fluents whose values it has in variables, each with its state.
    reads: Vec<((FluentId, u32), String)>,
    variables: usize,
}

/// Where a constraint is read: in a rule of this part, so many states back.
#[derive(Clone, Copy)]
struct At(Part, u32);

struct Encoder<'a, 'w> {
    out: &'a mut Writer<'w>,
    theory: &'a Theory,
    auxiliaries: usize,
}

pub fn encode(out: &mut Writer, theory: &Theory, multivalued: &MultiValued) -> Result<(), Refusal> {
    fits_clingo(theory, multivalued)?;
    let mut encoder = Encoder { out, theory, auxiliaries: 0 };
    encoder.declarations(multivalued);
    encoder.frame(multivalued);
    encoder.laws(multivalued);
    encoder.requirements(multivalued);
    Ok(())
}

fn fits_clingo(theory: &Theory, multivalued: &MultiValued) -> Result<(), Refusal> {
    let domains = theory.fluents.iter().map(|fluent| (fluent.source, fluent.domain.hull().magnitude()));
    let initially = multivalued.laws.initially.iter().map(|fact| (fact.source, &fact.what));
    let constraints = multivalued
        .constraints()
        .chain(initially)
        .map(|(source, constraint)| (source, constraint.largest_value(&theory.fluents)));
    let bounds = multivalued.cost_bounds.iter().map(|bound| (bound.source, bound.what.1.abs()));
    let mut costs =
        theory.actions.iter().filter_map(|action| action.stated_cost).filter(|_| !multivalued.cost_bounds.is_empty());
    let too_large = domains.chain(constraints).chain(bounds).find(|&(_, value)| value > LARGEST);
    match too_large.or_else(|| costs.find(|cost| cost.what.abs() > LARGEST_COST).map(|cost| (cost.source, cost.what))) {
        Some((source, value)) => Err(Refusal {
            reason: format!("a value of the theory can reach {value}, which is too large for clingo's 32-bit integers"),
            source_statement: Some(source),
        }),
        None => Ok(()),
    }
}

impl Encoder<'_, '_> {
    fn begin(&mut self, source: StatementId) -> bool {
        self.auxiliaries = 0;
        self.out.begin(source)
    }

    fn name(&self, fluent: FluentId) -> &str {
        &self.out.names.fluents[fluent.index()]
    }

    fn declarations(&mut self, theory: &MultiValued) {
        let names = self.out.names;
        for (fluent, name) in self.theory.fluents.iter().zip(&names.fluents) {
            if self.begin(fluent.source) {
                fluent
                    .domain
                    .ranges()
                    .iter()
                    .for_each(|range| self.out.fact(format!("range({name},{},{})", range.low, range.high)));
            }
        }
        if !theory.cost_bounds.is_empty() {
            costs::declare(self.out, self.theory);
        }
    }

    fn frame(&mut self, theory: &MultiValued) {
        self.out.describe(
            "B^MV. val(F,V,T): the fluent F has the value V in state T.",
            "#defined range/3. #defined action/1. #defined action_cost/2. #defined possible/2. #defined free/1. #defined assigned/3.\n\
             #show occ/2. #show val/3.\n",
        );
        let effects =
            theory.laws.dynamic.iter().map(|law| &law.effect).filter(|effect| effect.as_assignment().is_none());
        let free: BTreeSet<_> =
            effects.chain(theory.laws.statics.iter().map(|law| &law.head)).flat_map(Constraint::released).collect();
        let facts: Vec<_> = free.into_iter().map(|fluent| format!("free({})", self.name(fluent))).collect();
        self.out.facts("A law may release these fluents without giving their value.", facts);
        self.out.section(
            Part::Initial,
            "Fluents that the initial state leaves open take any value.",
            &[
                "fluent(F) :- range(F,_,_).",
                "{ val(F,V,0) : range(F,Min,Max), V = Min..Max } :- fluent(F), not assigned(F,_,0).",
            ],
        );
        self.out.section(
            Part::Step,
            "A fluent keeps its value unless it is released.",
            &[
                "val(F,V,$t) :- val(F,V,$p), not released(F,$t).",
                "released(F,$t) :- assigned(F,_,$t).",
                "{ val(F,V,$t) : range(F,Min,Max), V = Min..Max } :- free(F).",
            ],
        );
        self.out.section(
            Part::Always,
            "Each fluent has one value, from its domain.",
            &[
                "val(F,V,$t) :- assigned(F,V,$t), range(F,Min,Max), Min <= V, V <= Max.",
                ":- assigned(F,V,$t), not val(F,V,$t).",
                ":- fluent(F), not 1 { val(F,V,$t) } 1.",
            ],
        );
    }

    fn laws(&mut self, theory: &MultiValued) {
        let names = self.out.names;
        let before = self.out.time(Part::Step, 1);
        for fact in &theory.laws.initially {
            if self.begin(fact.source) {
                match fact.what.as_assignment() {
                    Some((fluent, Expression::Constant(value))) => {
                        self.out.fact(format!("assigned({},{value},0)", self.name(fluent)))
                    }
                    _ => self.require(Body::default(), &fact.what, Part::Initial),
                }
            }
        }
        for law in &theory.laws.executability {
            if self.begin(law.source) {
                let body = self.conjoin(Body::default(), &law.conditions, At(Part::Step, 1));
                self.out.rule(
                    Part::Step,
                    &format!("possible({},{before})", names.actions[law.action.index()]),
                    &body.literals,
                );
            }
        }
        for law in &theory.laws.dynamic {
            if self.begin(law.source) {
                let occurs = Body {
                    literals: vec![format!("occ({},{before})", names.actions[law.action.index()])],
                    ..Body::default()
                };
                let fires = self.conjoin(occurs, &law.conditions, At(Part::Step, 1));
                match law.effect.as_assignment() {
                    Some((fluent, value)) => self.assign(fires, fluent, value),
                    None => self.release(fires, &law.effect, Part::Step),
                }
            }
        }
        for law in &theory.laws.statics {
            if self.begin(law.source) {
                let fires = self.conjoin(Body::default(), &law.conditions, At(Part::Always, 0));
                self.release(fires, &law.head, Part::Always);
            }
        }
    }

    fn requirements(&mut self, theory: &MultiValued) {
        for (all, part) in [(&theory.always, Part::Always), (&theory.goals, Part::Last)] {
            for stated in all {
                if self.begin(stated.source) {
                    self.require(Body::default(), &stated.what, part);
                }
            }
        }
        for timed in &theory.timed {
            if self.begin(timed.source) {
                let is_then = format!("{} = {}", self.out.time(Part::Always, 0), timed.what.0);
                self.require(Body { literals: vec![is_then], ..Body::default() }, &timed.what.1, Part::Always);
            }
        }
        for bound in &theory.cost_bounds {
            if self.begin(bound.source) {
                let relation = bound.what.0.negated().symbol();
                let limit = bound.what.1;
                self.out.rule(Part::Last, "", &[format!("#sum {{ C,S : occ(A,S), cost(A,C) }} {relation} {limit}")]);
            }
        }
    }

    /// Releases the fluents of an effect or a head, and requires it.
    fn release(&mut self, fires: Body, consequence: &Constraint, part: Part) {
        for fluent in consequence.released() {
            let head = format!("released({},{})", self.name(fluent), self.out.time(part, 0));
            self.out.rule(part, &head, &fires.literals);
        }
        self.require(fires, consequence, part);
    }

    fn assign(&mut self, fires: Body, fluent: FluentId, value: &Expression) {
        let at = At(Part::Step, 0);
        let mut body = self.with_room(fires.clone(), |visit| value.for_each_fluent(visit), at);
        let term = self.term(&mut body, value, at);
        let head = format!("assigned({},{term},{})", self.name(fluent), self.out.time(Part::Step, 0));
        self.out.rule(Part::Step, &head, &body.literals);
        if self.may_be_undefined(value) {
            let mut defined = Body::default();
            self.term(&mut defined, value, at);
            let atom = self.auxiliary("sat", None, at);
            self.out.rule(Part::Step, &atom, &defined.literals);
            self.out.rule(Part::Step, "", &[fires.literals, vec![negated(atom)]].concat());
        }
    }

    /// In an effect, where the previous state always exists.
    fn may_be_undefined(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Constant(_) | Expression::Rei(_) => false,
            Expression::Fluent(_, back) => *back > 1,
            Expression::Abs(inner) => self.may_be_undefined(inner),
            Expression::Binary(operator, operands) => {
                self.may_divide_by_zero(*operator, &operands[1])
                    || operands.iter().any(|operand| self.may_be_undefined(operand))
            }
        }
    }

    fn may_divide_by_zero(&self, operator: Operator, divisor: &Expression) -> bool {
        operator.divides() && divisor.bounds(&self.theory.fluents, &mut 0).contains(0)
    }

    /// Forbids that `body` holds and `constraint` does not.
    fn require(&mut self, mut body: Body, constraint: &Constraint, part: Part) {
        body.literals.push(negated(self.literal(constraint, At(part, 0))));
        self.out.rule(part, "", &body.literals);
    }

    /// A new atom, with a place for a value if one is given.
    fn auxiliary(&mut self, predicate: &str, value: Option<&str>, at: At) -> String {
        self.auxiliaries += 1;
        let value = value.map(|value| format!("{value},")).unwrap_or_default();
        format!("{predicate}(({},{}),{value}{})", self.out.instance(), self.auxiliaries, self.out.time(at.0, 0))
    }

    /// One body literal without variables that says that the constraint holds.
    fn literal(&mut self, constraint: &Constraint, at: At) -> String {
        let alternatives = match constraint {
            Formula::Not(inner) => return negated(self.literal(inner, at)),
            Formula::Atom(comparison) if let Some(atom) = self.has_value(comparison, at) => return atom,
            Formula::Any(parts) if parts.is_empty() => return "#false".to_owned(),
            Formula::Any(parts) => parts.as_slice(),
            _ => std::slice::from_ref(constraint),
        };
        let atom = self.auxiliary("sat", None, at);
        for alternative in alternatives.chunks(1) {
            let body = self.conjoin(Body::default(), alternative, at);
            self.out.rule(at.0, &atom, &body.literals);
        }
        atom
    }

    /// `f eq 3` is one atom.
    fn has_value(&self, comparison: &Comparison, At(part, shift): At) -> Option<String> {
        match (&comparison.left, comparison.relation, &comparison.right) {
            (&Expression::Fluent(fluent, back), Relation::Equal, Expression::Constant(value))
            | (Expression::Constant(value), Relation::Equal, &Expression::Fluent(fluent, back)) => {
                Some(format!("val({},{value},{})", self.name(fluent), self.out.time(part, shift + back)))
            }
            _ => None,
        }
    }

    fn conjoin(&mut self, mut body: Body, constraints: &[Constraint], at: At) -> Body {
        for constraint in constraints {
            match constraint {
                Formula::All(parts) => body = self.conjoin(body, parts, at),
                Formula::Atom(comparison) if self.has_value(comparison, at).is_none() => {
                    body = self.with_room(body, |visit| constraint.for_each_fluent(visit), at);
                    let [left, right] = self.operands(&mut body, [&comparison.left, &comparison.right], at);
                    body.literals.push(format!("{left} {} {right}", comparison.relation.symbol()));
                }
                _ => body.literals.push(self.literal(constraint, at)),
            }
        }
        body
    }

    /// `body`, or an atom that stands for it if more values would make the rule too large.
    fn with_room(&mut self, body: Body, fluents: impl Fn(&mut dyn FnMut(FluentId, u32)), at: At) -> Body {
        let mut wanted = BTreeSet::new();
        fluents(&mut |fluent, back| _ = wanted.insert((fluent, back + at.1)));
        let new = wanted.iter().filter(|&read| body.reads.iter().all(|(known, _)| known != read)).count();
        if body.variables == 0 || new == 0 || body.variables + new < MOST_VALUES {
            return body;
        }
        let atom = self.auxiliary("sat", None, at);
        self.out.rule(at.0, &atom, &body.literals);
        Body { literals: vec![atom], ..Body::default() }
    }

    /// Terms for two operands. If they need too many values, each is computed in a rule of its own.
    fn operands(&mut self, body: &mut Body, operands: [&Expression; 2], at: At) -> [String; 2] {
        let mut values = BTreeSet::new();
        operands
            .iter()
            .for_each(|operand| operand.for_each_fluent(&mut |fluent, back| _ = values.insert((fluent, back))));
        operands.map(|operand| match operand {
            Expression::Abs(_) | Expression::Binary(..) if values.len() > MOST_VALUES => {
                let mut of_operand = Body::default();
                let term = self.term(&mut of_operand, operand, at);
                self.computed(body, &[(term, of_operand.literals)], at)
            }
            _ => self.term(body, operand, at),
        })
    }

    /// A variable of `body` for a value that is defined by cases.
    fn computed(&mut self, body: &mut Body, cases: &[(String, Vec<String>)], at: At) -> String {
        let variable = body.variable();
        let atom = self.auxiliary("value", Some(&variable), at);
        for (term, conditions) in cases {
            self.out.rule(at.0, &atom.replacen(&variable, term, 1), conditions);
        }
        body.literals.push(atom);
        variable
    }

    fn term(&mut self, body: &mut Body, expression: &Expression, at: At) -> String {
        match expression {
            Expression::Constant(value) => value.to_string(),
            &Expression::Fluent(fluent, back) => {
                let read = (fluent, back + at.1);
                if let Some((_, variable)) = body.reads.iter().find(|(known, _)| *known == read) {
                    return variable.clone();
                }
                let variable = body.variable();
                body.literals.push(format!("val({},{variable},{})", self.name(fluent), self.out.time(at.0, read.1)));
                body.reads.push((read, variable.clone()));
                variable
            }
            Expression::Abs(inner) => format!("|{}|", self.term(body, inner, at)),
            Expression::Rei(constraint) => {
                let holds = self.literal(constraint, at);
                self.computed(
                    body,
                    &[("1".to_owned(), vec![holds.clone()]), ("0".to_owned(), vec![negated(holds)])],
                    at,
                )
            }
            Expression::Binary(operator, operands) => {
                let [left, right] = self.operands(body, operands.each_ref(), at);
                if self.may_divide_by_zero(*operator, &operands[1]) {
                    body.literals.push(format!("{right} != 0"));
                }
                let is_plain = |term: &str| term.chars().all(|character| character.is_ascii_alphanumeric());
                let [a, b] =
                    [&left, &right].map(|term| if is_plain(term) { term.clone() } else { format!("({term})") });
                match operator {
                    Operator::Add => format!("{left}+{b}"),
                    Operator::Subtract => format!("{left}-{b}"),
                    Operator::Multiply => format!("{a}*{b}"),
                    Operator::Divide => format!("{a}/{b}"),
                    // clingo's remainder has the dividend's sign.
                    Operator::Modulo => format!("({a}\\{b}+{b})\\{b}"),
                }
            }
        }
    }
}

impl Body {
    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }
}
