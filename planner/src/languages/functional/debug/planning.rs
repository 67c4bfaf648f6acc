//! Plans for a part of the goal, or from a given start. clingo tries one length after another, and between them the
//! search takes its turn: it is quicker where the states are few, and only it can prove that there is no plan.

use std::rc::Rc;

use super::goals::Goal;
use super::{Debugger, origin};
use crate::base::{Answer, Failure, Length};
use crate::bounded::{BoundedSolver, Lengths, SideProof, first_plans};
use crate::debug::{Run, TransitionSystem};
use crate::search::{AStar, Effort, Graph, Outcome, SpaceError};
use crate::spaces::functional::{FunctionalSpace, Moves, Origin, Problem, Trajectory, Window};

/// In its turn the search expands so many new states for each step that clingo has ruled out.
const STATES_OF_A_STEP: usize = 2;

impl Debugger<'_> {
    pub(super) fn planned(
        &self,
        start: &Run<Self>,
        goals: &[usize],
        length: Length,
    ) -> Result<Answer<Run<Self>>, Failure> {
        // A start with states has been done, and the window follows it. One without only prescribes steps.
        let from = (!start.states.is_empty()).then(|| origin(start));
        let (done, prescribed) = start.steps.split_at(if from.is_some() { start.steps.len() } else { 0 });
        let Some(rest) = length.less(done.len() as u32) else { return Ok(Answer::NoneWithinBound) };
        let constraints: String = goals.iter().map(|&goal| self.parts_of_goal[goal].constraint()).collect();
        let ends = goals.iter().any(|&goal| matches!(self.parts_of_goal[goal], Goal::Ending));
        let window = Window { from, length: 0, steps: prescribed, ends, extra_rules: &constraints };

        let mut planner = Planner { debugger: self, window, search: None };
        let mut lengths = Lengths::from(rest);
        if let Length::Shortest(bound) = rest {
            planner.search = SideSearch::new(SomeGoals { debugger: self, goals }, window, bound)?;
            lengths = lengths.at_least(prescribed.len() as u32);
        }
        Ok(first_plans(&mut planner, lengths, &mut ())?.map(|trajectory| Run {
            states: [&start.states[..done.len()], &trajectory.states].concat(),
            steps: [done, &trajectory.steps].concat(),
        }))
    }
}

struct Planner<'a> {
    debugger: &'a Debugger<'a>,
    /// All of the question but its length.
    window: Window<'a>,
    search: Option<SideSearch<'a>>,
}

impl BoundedSolver for Planner<'_> {
    type Plan = Trajectory;

    fn side_proof(&mut self, length: u32) -> Result<SideProof<Trajectory>, Failure> {
        let Some(search) = &mut self.search else { return Ok(SideProof::Nothing) };
        // The states whose moves are known already cost nothing.
        let known_states = || self.debugger.known_moves.borrow().len();
        let end_of_turn = known_states() + STATES_OF_A_STEP * (length as usize + 1);
        let mut lower_bound = 0;
        while known_states() < end_of_turn {
            match search.expand() {
                Ok(SideProof::LowerBound(steps)) => lower_bound = lower_bound.max(steps),
                Ok(proof) => return Ok(proof),
                Err(SpaceError::TooWide(_)) => {
                    self.search = None;
                    break;
                }
                Err(SpaceError::Failed(failure)) => return Err(*failure),
            }
        }
        Ok(SideProof::LowerBound(lower_bound))
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Trajectory>, Failure> {
        self.debugger.windows.trajectories(Window { length, ..self.window }, 1)
    }
}

struct SomeGoals<'a> {
    debugger: &'a Debugger<'a>,
    goals: &'a [usize],
}

impl Problem for SomeGoals<'_> {
    fn moves(&self, from: Origin) -> Result<Rc<Moves>, Failure> {
        self.debugger.moves_from(from)
    }

    fn is_goal(&self, at: Origin) -> Result<bool, Failure> {
        for &goal in self.goals {
            if !self.debugger.meets(at, goal)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct SideSearch<'a> {
    graph: Graph<FunctionalSpace<SomeGoals<'a>>>,
    search: AStar<FunctionalSpace<SomeGoals<'a>>>,
}

impl<'a> SideSearch<'a> {
    /// Gives nothing if the window prescribes steps, or has too many starts.
    fn new(problem: SomeGoals<'a>, window: Window, most_steps: Option<u32>) -> Result<Option<Self>, Failure> {
        let debugger = problem.debugger;
        let starts = match window.from {
            Some(from) => vec![from.state.clone()],
            None => debugger.starts(&[], Debugger::BREADTH)?,
        };
        if starts.len() >= Debugger::BREADTH || !window.steps.is_empty() {
            return Ok(None);
        }
        let starts_are_first = window.from.is_none_or(|from| from.is_first);
        let mut graph = Graph::new(FunctionalSpace::new(problem, &debugger.windows, starts, starts_are_first))?;
        let search = FunctionalSpace::breadth_first(&mut graph, most_steps)?;
        Ok(Some(Self { graph, search }))
    }

    /// Expands one state.
    fn expand(&mut self) -> Result<SideProof<Trajectory>, SpaceError> {
        let states_before = self.graph.len();
        let bound_before = self.search.fewest_steps(&self.graph);
        Ok(match self.search.run(&mut self.graph, Effort::ONE_EXPANSION, &mut ())? {
            Outcome::Found(path) => {
                SideProof::Answer(Answer::Plans(vec![FunctionalSpace::trajectory(&self.graph, &path)]))
            }
            Outcome::Unsolvable => SideProof::Answer(Answer::Unsolvable),
            Outcome::NoneWithinBound => SideProof::Answer(Answer::NoneWithinBound),
            // The depth of states that have just been found is still left to clingo. Which of the two gets a length
            // decides which of several shortest plans the user sees.
            Outcome::Paused if self.graph.len() > states_before => SideProof::LowerBound(bound_before.unwrap_or(0)),
            Outcome::Paused => SideProof::LowerBound(self.search.fewest_steps(&self.graph).unwrap_or(0)),
        })
    }
}
