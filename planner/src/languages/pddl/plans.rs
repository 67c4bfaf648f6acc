//! The search for sequences of operators, and those as results.

use actlang_lang::theories::formulas::NodeId;
use actlang_lang::theories::operators::LiftedTask;
use itertools::Itertools;

use crate::base::{Answer, Failure, Length, Notation, Observer, Plan, Plans, Question, Valuation, Value};
use crate::search::heuristics::Bits;
use crate::search::{self, Cheapest, Graph, Path};
use crate::spaces::operators::{OperatorSpace, Transitions};

/// Positions of operators.
pub type Steps = Vec<usize>;

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub lifted: &'a LiftedTask,
    pub transitions: &'a Transitions<'a>,
}

fn steps(path: &Path<u32>) -> Steps {
    path.steps.iter().map(|&operator| operator as usize).collect()
}

impl Planner<'_> {
    /// Whether what is wanted is a cheapest plan. Lengths and counts go by steps.
    pub fn is_by_cost(self, question: Question) -> bool {
        self.lifted.initial_cost.is_some() && question.length == Length::Shortest(None) && question.limit == 1
    }

    pub fn search_from_init(
        self,
        question: Question,
        is_by_cost: bool,
        warm_up: usize,
        observer: &mut dyn Observer,
    ) -> Result<Answer<Steps>, Failure> {
        let goals = self.transitions.task.goals.iter().map(|&(goal, _)| goal).collect();
        let space = OperatorSpace::new(self.transitions, self.transitions.initial.clone(), goals, is_by_cost);
        search(space, question, is_by_cost, warm_up, observer, &mut |observer, steps| {
            if let Some(plans) = (question.limit == 1).then(|| self.checked(&[steps]).ok()).flatten() {
                observer.provisional(&|| plans.clone());
            }
        })
    }

    pub fn search_from(self, start: Bits, goals: Vec<NodeId>, length: Length, is_by_cost: bool, warm_up: usize) -> Result<Answer<Steps>, Failure> {
        if goals.iter().any(|&goal| self.transitions.task.is_never(self.lifted, goal)) {
            return Ok(Answer::Unsolvable);
        }
        let space = OperatorSpace::new(self.transitions, start, goals, is_by_cost);
        search(space, Question { length, limit: 1 }, is_by_cost, warm_up, &mut (), &mut |_, _| {})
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
        let plan = |steps: &Steps| {
            let mut states = vec![self.transitions.initial.clone()];
            steps.iter().for_each(|&operator| states.push(self.after(operator, &states[states.len() - 1])));
            let values = |state: &Bits| (0..task.reached).map(|atom| Some(Value::Boolean(state.has(atom)))).collect();
            Plan {
                steps: steps.iter().map(|&operator| self.written(operator)).collect(),
                states: states.iter().map(values).collect(),
                laws: steps.iter().map(|&operator| vec![self.lifted.actions[task.operators[operator].schema].span]).collect(),
            }
        };
        let atoms = task.atoms[..task.reached].iter();
        Plans {
            fluents: atoms.map(|atom| self.lifted.term(&self.lifted.predicates[atom.predicate].name, &atom.arguments)).collect(),
            plans: plans.iter().map(plan).collect_vec(),
            cost: self.cost(&plans[0]),
            notation: Notation::Lists,
            ..Plans::default()
        }
    }
}

/// `on_plan` hears of plans that may not be the best.
fn search(
    space: OperatorSpace,
    question: Question,
    is_by_cost: bool,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Steps),
) -> Result<Answer<Steps>, Failure> {
    let mut graph = Graph::new(space)?;
    let on_path = &mut |observer: &mut dyn Observer, _: &Graph<OperatorSpace>, path: &Path<u32>| on_plan(observer, steps(path));
    if !is_by_cost {
        return Ok(search::paths(&mut graph, question, warm_up, observer, on_path)?.map(|path| steps(&path)));
    }
    Ok(match search::cheapest_path(&mut graph, None, warm_up, observer, on_path)? {
        Cheapest::Found { path, .. } => Answer::Plans(vec![steps(&path)]),
        Cheapest::Unsolvable => Answer::Unsolvable,
        Cheapest::NoneWithinBound => Answer::NoneWithinBound,
    })
}
