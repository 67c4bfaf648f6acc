//! Whether some states can be reached, by k-induction (Sheeran, Singh and Stålmarck, 2000).
//!
//! The *base case* asks for a history of one length after another that ends in a sought state, so the first is a
//! shortest witness. Once those below k are ruled out, the *step case* may rule out all the others.

mod invariants;
mod step_case;

use actlang_lang::theories::causal::ValueAtom;
use actlang_lang::theories::formulas::{NodeId, Valuation};
use actlang_lang::wording::count;
use serde::{Deserialize, Serialize};

use super::{BoundedSolver, Lengths, SideProof, SystemSolver, first_plans};
use crate::base::{Answer, Engine, Failure, Observer, Plans, Request};
use invariants::Conjecture;
use step_case::StepCase;

/// The length at which a step case that fails gets invariants. Most claims that hold need no more steps.
const STRENGTHENED_AT: u32 = 1;

/// A way of deciding whether some states can be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verifier {
    pub engine: Engine,
    /// If not, clingo or Z3 only looks for a witness.
    pub tries_induction: bool,
}

#[derive(Clone, Debug)]
pub enum Reachability<Witness = Plans> {
    /// By this shortest trajectory.
    Reached(Witness),
    Unreachable(Proof),
}

/// Why no sought state can be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Proof {
    /// The search has seen every state from which one might be.
    Search,
    NoInitialState,
    /// No trajectory has more than so many steps, and none of those there are ends in one.
    Unrolling {
        steps: u32,
    },
    /// No trajectory that repeats no state has one.
    SimplePaths,
    /// None is among the first states, and none follows so many `steps` from others. With 0 steps, the static laws
    /// and the `invariants` exclude them.
    Induction {
        steps: u32,
        invariants: usize,
    },
}

/// A history, and its number of steps.
pub type History = (Valuation, u32);

/// Gives pairs of atoms that seem never to hold together. They are proved before they are used.
pub type Exclusions<'a> = &'a dyn Fn() -> Vec<[ValueAtom; 2]>;

impl Verifier {
    /// All that this engine can do.
    pub fn of(engine: Engine) -> Self {
        Self { engine, tries_induction: engine != Engine::Search }
    }

    /// `solver` has the laws and the initial conditions, and among its nodes the `goals` that all hold in a sought
    /// state. If the `request` has a bound on the length, it gives up there.
    pub(crate) fn unroll(
        self,
        mut solver: SystemSolver,
        goals: &[NodeId],
        exclusions: Exclusions,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Reachability<History>, Failure> {
        let sought = solver.system.nodes.all(goals.iter().copied());
        let mut induction = None;
        if self.tries_induction {
            let mut start = solver.sibling(solver.system.clone())?;
            let Some(initial_state) = start.history(NodeId::TRUE, 0)? else {
                return Ok(Reachability::Unreachable(Proof::NoInitialState));
            };
            induction =
                Some(Induction { step_case: StepCase::new(&solver, sought)?, start, initial_state, exclusions });
        }
        let mut base_case = BaseCase { solver, sought, induction, length: 0, proof: None };
        match first_plans(&mut base_case, Lengths { shortest: 0, longest: request.max_length }, observer)? {
            Answer::Plans(mut histories) => Ok(Reachability::Reached((histories.remove(0), base_case.length))),
            Answer::Unsolvable => Ok(Reachability::Unreachable(match base_case.length.checked_sub(1) {
                _ if let Some(proof) = base_case.proof => proof,
                Some(steps) => Proof::Unrolling { steps },
                None => Proof::NoInitialState,
            })),
            Answer::NoneWithinBound => Err(Failure::Solver(format!(
                "there is neither a witness nor a proof of at most {}",
                count(base_case.length as usize, "step")
            ))),
        }
    }
}

impl<Witness> Reachability<Witness> {
    /// What a search without a bound has found.
    pub(crate) fn searched(answer: Answer<Witness>) -> Result<Self, Failure> {
        match answer {
            Answer::Plans(mut witnesses) => Ok(Self::Reached(witnesses.remove(0))),
            Answer::Unsolvable => Ok(Self::Unreachable(Proof::Search)),
            Answer::NoneWithinBound => Err(Failure::Unsound("a search without a bound stopped at one".into())),
        }
    }

    pub(crate) fn try_map<Other>(
        self,
        convert: impl FnOnce(Witness) -> Result<Other, Failure>,
    ) -> Result<Reachability<Other>, Failure> {
        match self {
            Self::Reached(witness) => convert(witness).map(Reachability::Reached),
            Self::Unreachable(proof) => Ok(Reachability::Unreachable(proof)),
        }
    }
}

impl SystemSolver {
    /// One of `length` steps in which `formula` holds at state 0. No earlier call had more steps.
    fn history(&mut self, formula: NodeId, length: u32) -> Result<Option<Valuation>, Failure> {
        Ok(if self.extend_to(length)? { self.histories(formula, length, 1)?.pop() } else { None })
    }
}

struct BaseCase<'a> {
    solver: SystemSolver,
    sought: NodeId,
    induction: Option<Induction<'a>>,
    /// The latest.
    length: u32,
    proof: Option<Proof>,
}

impl BoundedSolver for BaseCase<'_> {
    type Plan = Valuation;

    /// All shorter histories have been ruled out by now.
    fn side_proof(&mut self, length: u32) -> Result<SideProof<Valuation>, Failure> {
        let Some(induction) = &mut self.induction else { return Ok(SideProof::Nothing) };
        self.proof = match induction.proof(length) {
            // Z3 may answer `unknown` to this, and yet decide another length. If it has ended, the base case fails too.
            Err(Failure::Solver(_)) => None,
            proof => proof?,
        };
        Ok(if self.proof.is_some() { SideProof::Answer(Answer::Unsolvable) } else { SideProof::Nothing })
    }

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.length = length;
        self.solver.extend_to(length)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Valuation>, Failure> {
        let goal = self.solver.system.nodes.at_state(self.sought, length);
        self.solver.histories(goal, length, 1)
    }
}

struct Induction<'a> {
    step_case: StepCase,
    /// It stays at length 0, so its histories are the initial states.
    start: SystemSolver,
    /// One of them.
    initial_state: Valuation,
    exclusions: Exclusions<'a>,
}

impl Induction<'_> {
    fn proof(&mut self, steps: u32) -> Result<Option<Proof>, Failure> {
        let proof = self.step_case.proof(steps)?;
        if proof.is_some() || steps != STRENGTHENED_AT {
            return Ok(proof);
        }
        let exclusions = (self.exclusions)().into_iter().map(Conjecture::Exclusion).collect();
        if let Some(proof) = self.proof_with(exclusions, steps)? {
            return Ok(Some(proof));
        }
        self.proof_with(Conjecture::from_state(&self.start.system, &self.initial_state), steps)
    }

    /// The step case keeps those of the `conjectures` that are invariants.
    fn proof_with(&mut self, conjectures: Vec<Conjecture>, steps: u32) -> Result<Option<Proof>, Failure> {
        let invariants = invariants::proved(conjectures, &mut self.start, &self.step_case)?;
        if invariants.is_empty() {
            return Ok(None);
        }
        self.step_case.strengthen(&invariants)?;
        (0..=steps).find_map(|steps| self.step_case.proof(steps).transpose()).transpose()
    }
}
