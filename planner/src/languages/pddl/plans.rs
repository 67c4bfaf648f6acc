//! The search for sequences of operators, and those as results.

use actlang_lang::theories::formulas::NodeId;
use actlang_lang::theories::operators::LiftedTask;
use itertools::Itertools;

use crate::base::{Answer, Failure, Length, Notation, Objective, Observer, Plan, Plans, Question, Valuation, Value};
use crate::search::heuristics::Bits;
use crate::search::{self, Strategy};
use crate::spaces::operators::{OperatorSpace, Reduction, Transitions};

/// Positions of operators.
pub type Steps = Vec<usize>;

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub lifted: &'a LiftedTask,
    pub transitions: &'a Transitions<'a>,
}

/// From where to where, and by what measure.
pub struct Route {
    pub start: Bits,
    pub goals: Vec<NodeId>,
    pub is_by_cost: bool,
}

impl Planner<'_> {
    /// `observer` hears of plans that may not be the best, if they are plans for the whole problem.
    pub fn search(
        self,
        Route { start, goals, is_by_cost }: Route,
        question: Question,
        strategy: Strategy,
        observer: &mut dyn Observer,
    ) -> Result<Answer<Steps>, Failure> {
        let task = self.transitions.task;
        if goals.iter().any(|&goal| task.is_never(self.lifted, goal)) {
            return Ok(Answer::Unsolvable);
        }
        // Steps that do not help still make other plans, and fill a length.
        let wants_one_best = question.limit == 1 && matches!(question.length, Length::Shortest(_));
        let reduction = wants_one_best.then(|| Reduction::new(task, &goals));
        let reduced = reduction.as_ref().map(|reduction| Transitions::new(self.lifted, &reduction.task));
        let transitions = reduced.as_ref().unwrap_or(self.transitions);
        let origin = |&operator: &u32| {
            reduction.as_ref().map_or(operator as usize, |reduction| reduction.origins[operator as usize])
        };
        let read = |_: &OperatorSpace, _: &[&[u64]], steps: &[u32]| steps.iter().map(origin).collect();
        let strategy = Strategy { warm_up: strategy.warm_up / transitions.expense(), ..strategy };
        let space = OperatorSpace::new(transitions, start, goals, is_by_cost);
        Ok(search::plans(space, question, strategy, observer, read, &mut |observer, steps| {
            if let Some(plans) = (question.limit == 1).then(|| self.checked(&[steps]).ok()).flatten() {
                let objective = if is_by_cost { Objective::Cost } else { Objective::Steps };
                observer.provisional(&|| Plans { objective, ..plans.clone() });
            }
        })?)
    }

    pub fn after(self, operator: usize, state: &Bits) -> Bits {
        let mut next = state.clone();
        self.transitions.apply(operator, &state.0, &mut next.0);
        next
    }

    /// Runs each plan on the files' own actions, and then names them.
    pub fn checked(self, plans: &[Steps]) -> Result<Plans, Failure> {
        let operators = &self.transitions.task.operators;
        for steps in plans {
            let instances = steps.iter().map(|&operator| (operators[operator].schema, &*operators[operator].arguments));
            let cost = self.lifted.execute(instances).map_err(Failure::Unsound)?;
            if self.cost(steps).is_some_and(|counted| counted != cost) {
                return Err(Failure::Unsound(format!("the plan costs {cost}")));
            }
        }
        Ok(self.named(plans))
    }

    /// If the problem has a metric.
    fn cost(self, steps: &[usize]) -> Option<u64> {
        let costs = steps.iter().map(|&operator| u64::from(self.transitions.task.operators[operator].cost));
        Some(u64::from(self.lifted.initial_cost?) + costs.sum::<u64>())
    }

    pub fn written(self, operator: usize) -> Valuation {
        let operator = &self.transitions.task.operators[operator];
        vec![(self.lifted.term(&self.lifted.actions[operator.schema].name, &operator.arguments), Value::Boolean(true))]
    }

    /// Their states have the atoms that can be reached. Static ones are left out.
    pub fn named(self, plans: &[Steps]) -> Plans {
        let task = self.transitions.task;
        let drawn = self.lifted.scenery.iter().map(|&predicate| &self.lifted.predicates[predicate]);
        let scenery = drawn
            .flat_map(|predicate| predicate.facts.keys().map(|fact| self.lifted.term(&predicate.name, fact)))
            .collect_vec();
        let plan = |steps: &Steps| {
            let mut states = vec![self.transitions.initial.clone()];
            steps.iter().for_each(|&operator| states.push(self.after(operator, &states[states.len() - 1])));
            let values = |state: &Bits| {
                let truths = (0..task.reached).map(|atom| state.has(atom)).chain(scenery.iter().map(|_| true));
                truths.map(|truth| Some(Value::Boolean(truth))).collect()
            };
            Plan {
                steps: steps.iter().map(|&operator| self.written(operator)).collect(),
                states: states.iter().map(values).collect(),
                laws: steps
                    .iter()
                    .map(|&operator| vec![self.lifted.actions[task.operators[operator].schema].span])
                    .collect(),
            }
        };
        let atoms = task.atoms[..task.reached].iter();
        Plans {
            fluents: atoms
                .map(|atom| self.lifted.term(&self.lifted.predicates[atom.predicate].name, &atom.arguments))
                .chain(scenery.iter().cloned())
                .collect(),
            hidden: scenery.clone(),
            plans: plans.iter().map(plan).collect_vec(),
            cost: self.cost(&plans[0]).and_then(|cost| cost.try_into().ok()),
            notation: Notation::Lists,
            ..Plans::default()
        }
    }
}
