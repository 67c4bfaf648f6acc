//! Compares what was found with what is expected.

use actlang_lang::syntax::annotations::{Claim, Modality};
use actlang_lang::wording::{count, grouped_signed};
use actlang_planner::debug::Validation;
use actlang_planner::{Engine, Found, Models, Plans, Proof, Remark};

use crate::report::{Method, Payload, Report, TestVerdict};

/// So many more models are asked for than are expected, so that a failure can mostly say how many there are.
pub const SURPLUS_MODELS: usize = 20;

pub struct Judgement {
    pub verdict: TestVerdict,
    pub message: String,
    pub method: Option<Method>,
    pub witness: Option<Plans>,
    pub reasons: Vec<Remark>,
}

/// The result of the job for a claim.
struct Evidence<'a> {
    report: &'a Report,
    /// No plan has fewer steps.
    lower_bound: u32,
}

impl Judgement {
    /// `lower_bound` is that on the steps of a plan, as far as the job has got.
    pub fn of(claim: &Claim, report: &Report, lower_bound: u32) -> Self {
        let evidence = Evidence { report, lower_bound };
        let found = report.solution().map(|solution| &solution.found);
        match (claim, found) {
            _ if let Some((modality, _)) = claim.formula() => evidence.of_states(modality),
            (Claim::Plan | Claim::NoPlan, Some(Found::Plans(plans))) => {
                let message = format!("there is a plan of {}", count(plans.length(), "step"));
                evidence.of_plan(*claim == Claim::Plan, message, plans)
            }
            (&Claim::PlanOfSteps(steps), Some(Found::Plans(plans))) => evidence.of_length(steps, plans),
            (&Claim::PlanOfSteps(steps), None) if lower_bound > steps => evidence.decides(false, evidence.message()),
            (&Claim::PlanOfCost(cost), Some(Found::Plans(plans))) => evidence.of_cost(cost, plans),
            (&Claim::Models(number), Some(Found::Models(models))) => evidence.of_models(number, models),
            (_, Some(Found::Unsolvable | Found::NoneWithinBound | Found::NoModels)) => {
                evidence.decides(matches!(claim, Claim::NoPlan | Claim::Models(0)), evidence.message())
            }
            (_, Some(Found::Validation(validation))) => {
                evidence.of_validation(matches!(claim, Claim::Valid(_)), validation)
            }
            _ => Self::undecided(evidence.message()),
        }
    }

    pub fn undecided(message: String) -> Self {
        Self { verdict: TestVerdict::Undecided, message, method: None, witness: None, reasons: Vec::new() }
    }
}

impl Evidence<'_> {
    fn message(&self) -> String {
        self.report.message.clone().unwrap_or_default()
    }

    /// `message`, and whatever the answer says besides.
    fn with_caveat(&self, message: String) -> String {
        self.report.message.iter().fold(message, |message, caveat| format!("{message}; {caveat}"))
    }

    fn decides(&self, holds: bool, message: String) -> Judgement {
        let solution = self.report.solution().filter(|_| !holds);
        Judgement {
            verdict: if holds { TestVerdict::Passed } else { TestVerdict::Failed },
            message,
            method: self.report.engine.map(Method::from),
            witness: None,
            reasons: solution.map(|solution| solution.reasons.clone()).unwrap_or_default(),
        }
    }

    fn of_plan(&self, holds: bool, message: String, plans: &Plans) -> Judgement {
        Judgement { witness: (!holds).then(|| plans.clone()), ..self.decides(holds, self.with_caveat(message)) }
    }

    fn of_length(&self, expected: u32, plans: &Plans) -> Judgement {
        let steps = count(plans.length(), "step");
        if !plans.is_provisional {
            return self.of_plan(plans.length() == expected as usize, format!("the shortest plan has {steps}"), plans);
        }
        let is_refuted = plans.length() < expected as usize || self.lower_bound > expected;
        self.of_provisional_plan(is_refuted, format!("there is a plan of {steps}"), plans)
    }

    fn of_cost(&self, expected: i64, plans: &Plans) -> Judgement {
        let cost = plans.cost.unwrap_or(plans.length() as i64);
        let unit = if plans.cost.is_none() { ", at 1 for each step" } else { "" };
        let costs = format!("costs {}{unit}", grouped_signed(cost));
        match plans.is_provisional {
            true => self.of_provisional_plan(cost < expected, format!("there is a plan that {costs}"), plans),
            false => self.of_plan(cost == expected, format!("the cheapest plan {costs}"), plans),
        }
    }

    /// One that may not be the best can refute a claim about the best, but not confirm it.
    fn of_provisional_plan(&self, is_refuted: bool, message: String, plans: &Plans) -> Judgement {
        if is_refuted { self.of_plan(false, message, plans) } else { Judgement::undecided(self.with_caveat(message)) }
    }

    fn of_models(&self, expected: usize, Models { models, may_be_more, .. }: &Models) -> Judgement {
        let found = models.len();
        let verb = if found == 1 { "is" } else { "are" };
        match may_be_more {
            false => {
                self.decides(found == expected, self.with_caveat(format!("there {verb} {}", count(found, "model"))))
            }
            true if found > expected => self.decides(false, format!("there are {} or more", count(found, "model"))),
            true => {
                let message = format!("there {verb} more than {}, as real values can differ", count(found, "model"));
                if found == expected { self.decides(false, message) } else { Judgement::undecided(message) }
            }
        }
    }

    fn of_validation(&self, is_expected_valid: bool, validation: &Validation) -> Judgement {
        let holds = validation.is_valid == is_expected_valid;
        Judgement {
            method: Some(Method::Replay),
            witness: validation.trajectory.clone().filter(|_| !holds),
            ..self.decides(holds, validation.headline.clone())
        }
    }

    /// Of a search for the states that break `always` or `never`, or show `possible`.
    fn of_states(&self, modality: Modality) -> Judgement {
        let is_possible = modality == Modality::Possible;
        let is_always = modality == Modality::Always;
        let solver = if self.report.engine == Some(Engine::Smt) { "Z3" } else { "clingo" };
        match &self.report.payload {
            Payload::Solution(solution) if let Found::Plans(witness) = &solution.found => {
                let what = if is_always { "does not hold" } else { "holds" };
                let when = match witness.length() {
                    0 => "in an initial state".to_owned(),
                    steps => format!("after {}", count(steps, "step")),
                };
                let finder = if self.report.engine == Some(Engine::Search) { "the search" } else { solver };
                let message = self.with_caveat(format!("it {what} {when}, as {finder} found"));
                Judgement { witness: Some(witness.clone()), ..self.decides(is_possible, message) }
            }
            &Payload::Proof(proof) => {
                let states = if is_always { "every" } else { "no" };
                let message = format!("it holds in {states} reachable state, {}", grounds(proof, solver));
                let judgement = self.decides(!is_possible, message);
                let is_induction = matches!(proof, Proof::Induction { .. });
                Judgement { method: if is_induction { Some(Method::Induction) } else { judgement.method }, ..judgement }
            }
            _ => Judgement::undecided(self.message()),
        }
    }
}

fn grounds(proof: Proof, solver: &str) -> String {
    match proof {
        Proof::Search => "by a complete search".into(),
        Proof::NoInitialState => "as there is no initial state".into(),
        Proof::Unrolling { steps } => {
            format!("as {solver} found for all trajectories, which have at most {}", count(steps as usize, "step"))
        }
        Proof::SimplePaths => format!("as {solver} found for all trajectories that repeat no state"),
        Proof::Induction { steps: 0, invariants: 0 } => {
            format!("as {solver} showed for all states that the static laws allow")
        }
        Proof::Induction { steps, invariants } => {
            // The invariants are themselves proved over one step.
            let proof = format!("by induction over {} with {solver}", count(steps.max(1) as usize, "step"));
            if invariants == 0 { proof } else { format!("{proof}, strengthened by {}", count(invariants, "invariant")) }
        }
    }
}
