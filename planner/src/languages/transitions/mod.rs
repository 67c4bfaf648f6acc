//! The engines for the transition theories of B, B^MV, B with defaults and AL.

mod asp;
mod debug;
mod past;
mod preferred;
mod provenance;
mod queries;
mod ranking;
mod replay;
mod search;
mod smt;
mod verification;

use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::theories::transitions::{Boolean, Dialect, Preferences, Theory, Trajectory};
use actlang_lang::{Program, StatementId};

pub use replay::{Violation, replay};

use super::Backend;
use crate::base::costs::{Cheapest, CostObserver, Costs, refusal_of_smt};
use crate::base::{
    Answer, Engine, Failure, Found, Length, Observer, Plan, Plans, Question, Request, Solution, Task, Value,
};
use crate::bounded::verification::{Reachability, Verifier};
use crate::debug::Debugging;
use crate::search::Strategy;
use crate::spaces::ActionCosts;

/// Finding a step's laws reads the whole theory, which is too slow for each of thousands of plans.
const MOST_TRACED_PLANS: usize = 100;

pub(crate) const BACKEND: &dyn Backend = &Transitions;

struct Transitions;

/// An engine, for the theory of `program` or one derived from it.
#[derive(Clone, Copy)]
pub struct Solver<'a> {
    pub program: &'a Program,
    pub request: &'a Request,
    pub engine: Engine,
}

impl Solver<'_> {
    /// Every plan in the answer has been replayed against the definition of its language.
    pub fn plan(self, theory: &Theory, question: Question, observer: &mut dyn Observer) -> Result<Answer, Failure> {
        let answer = match self.engine {
            Engine::Search => self.search(theory, &ActionCosts::unit(theory), question, observer)?,
            Engine::Asp => asp::plan(self.program, theory, question, observer)?,
            Engine::Smt => smt::plan(self, theory, question, observer)?,
        };
        replayed(theory, answer)
    }

    /// Like [`Self::plan`], for the cheapest among the plans of the lengths asked for.
    fn cheapest(
        self,
        theory: &Theory,
        costs: &Costs,
        question: Question,
        observer: &mut dyn Observer,
    ) -> Result<Cheapest<Trajectory>, Failure> {
        let observer = &mut CostObserver { observer, length: question.length };
        let Cheapest { answer, doubt } = match self.engine {
            _ if costs.are_equal() => return Ok(self.plan(theory, question, observer)?.into()),
            Engine::Search => {
                self.search(theory, &ActionCosts::new(costs.by_action.clone()), question, observer)?.into()
            }
            Engine::Asp => asp::cheapest(self.program, theory, costs, question, observer, &mut |observer, plan| {
                self.report(theory, question, observer, plan)
            })?,
            Engine::Smt => return Err(refusal_of_smt().into()),
        };
        Ok(Cheapest { answer: replayed(theory, answer)?, doubt })
    }

    fn search(
        self,
        theory: &Theory,
        costs: &ActionCosts,
        question: Question,
        observer: &mut dyn Observer,
    ) -> Result<Answer, Failure> {
        search::plan(theory, costs, question, Strategy::of(self.request), observer, &mut |observer, plan| {
            self.report(theory, question, observer, &plan)
        })
    }

    /// Tells of a plan that may not be the best.
    fn report(self, theory: &Theory, question: Question, observer: &mut dyn Observer, plan: &Trajectory) {
        if question.limit == 1 && replay(theory, plan).is_ok() {
            observer.provisional(&|| named(self.program, theory, std::slice::from_ref(plan)));
        }
    }

    /// The plans of a theory `derived` from `theory`, as trajectories of `theory`.
    fn derived_plans(self, theory: &Theory, derived: &Theory, question: Question) -> Result<Vec<Trajectory>, Failure> {
        let Answer::Plans(mut plans) = self.plan(derived, question, &mut ())? else { return Ok(Vec::new()) };
        plans.iter_mut().flat_map(|plan| &mut plan.states).for_each(|state| state.truncate(theory.fluents.len()));
        Ok(plans)
    }
}

impl Backend for Transitions {
    fn engines(&self, _: Task) -> Vec<Engine> {
        vec![Engine::Search, Engine::Asp]
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let Task { program, request, .. } = task;
        let theory: &Theory = task.theory();
        ensure_is_of_actions(theory)?;
        let solver = Solver { program, request, engine };
        // Preferences and queries rest on shortest plans of other theories.
        let strict = Solver { request: &Request { is_any: false, ..request.clone() }, ..solver };
        let length = Length::asked(request, theory.max_length);
        let question = Question { length, limit: request.limit };
        match request.inquiry {
            Inquiry::Plan if let Some(costs) = minimised_costs(request, theory)? => {
                if !request.is_for_expectation {
                    ensure_has_no_preferences(theory)?;
                }
                let Cheapest { answer, doubt } = solver.cheapest(theory, &costs, question, observer)?;
                let Answer::Plans(plans) = &answer else { return Ok(solution(program, theory, length, answer)) };
                let cost = costs.of(plans[0].actions.iter().map(|action| action.index()));
                Ok(costs.solution(named(program, theory, plans), cost, length, doubt))
            }
            Inquiry::Plan if let Some(preferences) = preferences(theory).filter(|_| !request.is_for_expectation) => {
                preferred::plan(strict, theory, preferences, question)
            }
            Inquiry::Plan => Ok(solution(program, theory, length, solver.plan(theory, question, observer)?)),
            Inquiry::Query => queries::answer(strict, theory),
            Inquiry::Models => {
                Err(Refusal::new("a theory of actions has plans, not models; use `actlang plan`").into())
            }
        }
    }

    fn verifiers(&self, task: Task) -> Vec<Verifier> {
        let is_boolean = matches!(task.theory::<Theory>().dialect, Dialect::Boolean(_));
        [Engine::Search, if is_boolean { Engine::Asp } else { Engine::Smt }].map(Verifier::of).into()
    }

    fn verify(
        &self,
        task: Task,
        source: StatementId,
        verifier: Verifier,
        observer: &mut dyn Observer,
    ) -> Result<Reachability, Failure> {
        ensure_is_of_actions(task.theory())?;
        verification::verify(task, source, verifier, observer)
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        // A file of helpers may be checked on its own.
        if !matches!(debugging, Debugging::Survey(_)) {
            ensure_is_of_actions(task.theory())?;
        }
        let mut solution = debug::answer(task, debugging, observer)?;
        if let (Debugging::Continue(_), Found::Plans(_), Some(_)) =
            (debugging, &solution.found, preferences(task.theory()))
        {
            solution.message.iter_mut().for_each(|message| *message += ", whatever the preferences");
        }
        Ok(solution)
    }
}

/// Any Prolog program can be read as B, and then has one empty state, in which its empty goal holds.
fn ensure_is_of_actions(theory: &Theory) -> Result<(), Refusal> {
    if theory.fluents.is_empty() && theory.actions.is_empty() {
        return Err(Refusal::new(
            "there is nothing to solve, as the files declare no fluent and no action; \
             a domain has statements such as `fluent(lit).`, `action(press).` and `goal(lit).`",
        ));
    }
    Ok(())
}

fn replayed(theory: &Theory, answer: Answer) -> Result<Answer, Failure> {
    if let Answer::Plans(plans) = &answer {
        plans
            .iter()
            .try_for_each(|plan| replay(theory, plan))
            .map_err(|violation| Failure::Unsound(violation.to_string()))?;
    }
    Ok(answer)
}

/// Nothing if the plan wanted is a shortest one, as it is wherever the files have no costs.
fn minimised_costs(request: &Request, theory: &Theory) -> Result<Option<Costs>, Refusal> {
    if !(theory.has_costs() && request.minimises_cost(theory.minimize_cost.is_some())) {
        return Ok(None);
    }
    let by_action = theory.costs_to_minimise().map_err(|fault| Refusal::at(fault.source, fault.what))?;
    Ok(Some(Costs { by_action }))
}

/// Preferences rank the plans up to some length, and nothing says whether they or the costs come first.
fn ensure_has_no_preferences(theory: &Theory) -> Result<(), Refusal> {
    let Some(Preferences { actions, finals }) = preferences(theory) else { return Ok(()) };
    Err(Refusal {
        reason: "plans cannot be ranked both by preferences and by cost; \
                 remove the preferences, or follow them with `--minimize steps`"
            .into(),
        source_statement: actions.first().map(|first| first.source).or(finals.first().map(|first| first.source)),
    })
}

fn preferences(theory: &Theory) -> Option<&Preferences> {
    let Dialect::Boolean(Boolean { preferences, .. }) = &theory.dialect else { return None };
    Some(preferences).filter(|stated| !(stated.actions.is_empty() && stated.finals.is_empty()))
}

fn solution(program: &Program, theory: &Theory, length: Length, answer: Answer) -> Solution {
    match answer {
        Answer::Plans(plans) => {
            let shortest = matches!(length, Length::Shortest(_));
            let solution = Solution::from(Found::Plans(Plans { shortest, ..named(program, theory, &plans) }));
            let has_goal = match &theory.dialect {
                Dialect::Boolean(laws) => !laws.goals.is_empty(),
                Dialect::MultiValued(laws) => !(laws.goals.is_empty() && laws.cost_bounds.is_empty()),
            };
            if shortest && !has_goal { solution.saying("the files state no goal") } else { solution }
        }
        Answer::Unsolvable => Solution::unsolvable(),
        Answer::NoneWithinBound => Solution::none_within(length),
    }
}

fn value_of(theory: &Theory, value: i64) -> Value {
    if let Dialect::Boolean(_) = theory.dialect { Value::Boolean(value == 1) } else { Value::Integer(value) }
}

fn named(program: &Program, theory: &Theory, plans: &[Trajectory]) -> Plans {
    let value = |&value: &i64| Some(value_of(theory, value));
    let plan = |(number, plan): (usize, &Trajectory)| {
        let traced = if number < MOST_TRACED_PLANS { plan.actions.len() } else { 0 };
        let laws =
            |step| provenance::laws_of_step(theory, plan, step).into_iter().map(|law| program.head_span(law)).collect();
        Plan {
            steps: plan
                .actions
                .iter()
                .map(|&action| vec![(theory.action_name(action), Value::Boolean(true))])
                .collect(),
            states: plan.states.iter().map(|state| state.iter().map(value).collect()).collect(),
            laws: (0..traced).map(laws).collect(),
        }
    };
    Plans {
        fluents: theory.fluent_ids().map(|fluent| theory.fluent_name(fluent)).collect(),
        open: theory.open_fluents().into_iter().map(|fluent| fluent.index()).collect(),
        plans: plans.iter().enumerate().map(plan).collect(),
        cost: plans.first().filter(|_| theory.has_costs()).and_then(|first| theory.cost_of(&first.actions)),
        ..Plans::default()
    }
}
