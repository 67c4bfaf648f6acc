//! Small random tasks with ADL, derived predicates and costs.

use fastrand::Rng;
use itertools::Itertools;

/// With their arities.
const FLUENTS: [(&str, usize); 5] = [("p", 0), ("q", 0), ("r", 1), ("s", 1), ("t", 1)];
const STATIC: (&str, usize) = ("near", 2);
/// Each may use those before it in any way, and itself positively.
const DERIVED: [(&str, usize); 2] = [("d", 1), ("e", 1)];
const OBJECTS: [&str; 3] = ["k", "a", "b"];

pub struct RandomTask {
    pub domain: String,
    pub problem: String,
    pub has_axioms: bool,
    pub has_metric: bool,
}

struct Writer {
    random: Rng,
    /// What formulas may use.
    predicates: Vec<(&'static str, usize)>,
    variables: usize,
}

impl Writer {
    fn atom(&mut self, (name, arity): (&str, usize), terms: &[String]) -> String {
        let arguments: String = (0..arity).map(|_| format!(" {}", self.random.choice(terms).unwrap())).collect();
        format!("({name}{arguments})")
    }

    fn perhaps_negated(&mut self, formula: String) -> String {
        if self.random.u8(..3) == 0 { format!("(not {formula})") } else { formula }
    }

    /// Its declaration, and the terms with it among them, twice so that it is often used.
    fn variable(&mut self, terms: &[String]) -> (String, Vec<String>) {
        self.variables += 1;
        let name = format!("?v{}", self.variables);
        let declared = format!("{name} - {}", self.random.choice(["thing", "thing", "part"]).unwrap());
        (declared, [terms, &[name.clone(), name]].concat())
    }

    fn formula(&mut self, terms: &[String], depth: u8) -> String {
        let formula = match self.random.u8(..if depth == 0 { 9 } else { 16 }) {
            0 => self.atom(("=", 2), terms),
            1..9 => {
                let predicate = *self.random.choice(&self.predicates).unwrap();
                self.atom(predicate, terms)
            }
            9..14 => {
                let connective = self.random.choice(["and", "and", "or", "imply"]).unwrap();
                format!("({connective} {} {})", self.formula(terms, depth - 1), self.formula(terms, depth - 1))
            }
            _ => {
                let (first, terms) = self.variable(terms);
                let (second, terms) = if self.random.bool() { self.variable(&terms) } else { (String::new(), terms) };
                let quantifier = self.random.choice(["exists", "forall"]).unwrap();
                format!("({quantifier} ({first} {second}) {})", self.formula(&terms, depth - 1))
            }
        };
        self.perhaps_negated(formula)
    }

    fn change(&mut self, terms: &[String]) -> String {
        let predicate = self.random.choice(FLUENTS).unwrap();
        let atom = self.atom(predicate, terms);
        self.perhaps_negated(atom)
    }

    fn effect(&mut self, terms: &[String]) -> String {
        match self.random.u8(..6) {
            0 => format!("(when {} {})", self.formula(terms, 1), self.change(terms)),
            1 => {
                let (declared, terms) = self.variable(terms);
                format!("(forall ({declared}) (when {} {}))", self.formula(&terms, 1), self.change(&terms))
            }
            _ => self.change(terms),
        }
    }

    fn action(&mut self, number: usize, has_metric: bool) -> String {
        let (declared, terms) = self.variable(&["k".to_owned()]);
        let precondition = self.formula(&terms, 2);
        let effects = (0..self.random.u8(1..4)).map(|_| self.effect(&terms)).join(" ");
        let cost = match self.random.u8(..6) {
            _ if !has_metric => String::new(),
            0 => String::new(),
            1 | 2 => format!("(increase (total-cost) (price {}))", terms[1]),
            _ => format!("(increase (total-cost) {})", self.random.u8(..7)),
        };
        format!(
            "(:action act{number} :parameters ({declared})\n :precondition {precondition}\n :effect (and {effects} {cost}))"
        )
    }

    fn axiom(&mut self, (name, arity): (&'static str, usize)) -> String {
        let base = self.formula(&["?x", "?x", "k"].map(str::to_owned), 1);
        let link = self.formula(&["?x", "?y"].map(str::to_owned), 0);
        self.predicates.push((name, arity));
        format!("(:derived ({name} ?x - thing) (or {base} (exists (?y - thing) (and ({name} ?y) {link}))))")
    }
}

impl RandomTask {
    pub fn new(seed: u64) -> Self {
        let predicates = [&FLUENTS[..], &[STATIC]].concat();
        let mut writer = Writer { random: Rng::with_seed(seed), predicates, variables: 0 };
        let (has_axioms, has_metric) = (writer.random.bool(), writer.random.bool());
        let objects = OBJECTS.map(str::to_owned);
        let facts = writer.predicates.clone().into_iter().flat_map(|predicate| [predicate; 2]);
        let facts = facts.map(|predicate| (writer.random.u8(..3), writer.atom(predicate, &objects)));
        let mut init = facts.filter(|&(die, _)| die == 0).map(|(_, fact)| fact).unique().join(" ");
        let axioms = DERIVED.into_iter().filter(|_| has_axioms).map(|head| writer.axiom(head)).join("\n");
        let actions = (0..6).map(|number| writer.action(number, has_metric)).join("\n");
        let goal = [writer.change(&objects), writer.change(&objects), writer.formula(&objects, 1)].join(" ");
        let declare =
            |&(name, arity): &(&str, usize)| format!("({name}{})", [" ?x - thing", " ?y - thing"][..arity].concat());
        let mut declarations = format!("(:predicates {})", writer.predicates.iter().map(declare).join(" "));
        let mut requirements = ":adl".to_owned() + if has_axioms { " :derived-predicates" } else { "" };
        let metric = if has_metric { "(:metric minimize (total-cost))" } else { "" };
        if has_metric {
            requirements += " :action-costs";
            declarations += " (:functions (total-cost) (price ?x - thing))";
            init += " (= (total-cost) 0) ";
            init += &OBJECTS.map(|object| format!("(= (price {object}) {})", writer.random.u8(..5))).join(" ");
        }
        Self {
            domain: format!(
                "(define (domain random) (:requirements {requirements})
(:types thing - object part - thing) (:constants k - thing)\n{declarations}\n{axioms}\n{actions})\n"
            ),
            problem: format!(
                "(define (problem random) (:domain random) (:objects a b - part)\n(:init {init})\n(:goal (and {goal})) {metric})\n"
            ),
            has_axioms,
            has_metric,
        }
    }
}
