//! "Make the rest false", for a query that leaves Boolean fluents open in state 0.

use itertools::Itertools;

use super::propagation::Propagation;
use crate::base::budget::Budget;
use crate::base::diagnostic::Fix;
use crate::base::source::TextEdit;
use crate::base::wording::{MAKE_THE_REST_FALSE, wrapped};
use crate::languages::cplus::{CausalTheory, Query, Stamp};
use crate::syntax::Program;
use crate::theories::causal::{Founding, LawKind};
use crate::theories::formulas::{Evaluation, Life, When};

const MOST_LAWS: usize = 50_000;
const MOST_FLUENTS: usize = 1_000;
const GROUNDING_STEPS: u64 = 1_000_000;

impl CausalTheory {
    /// Nothing unless a first state is known in which they are all false.
    pub(in crate::languages::cplus) fn make_the_rest_false(&self, program: &Program, query: &Query) -> Option<Fix> {
        let open = self.open_fluents(program, query).filter(|open| (1..=MOST_FLUENTS).contains(&open.len()))?;
        let span = program.span(query.source);
        let source = &program.file(span.file).source;
        let conditions = query.split(program);
        let (_, _, last) = conditions.last().filter(|_| span.range.of(&source.text).ends_with('.'))?;
        let before = &source.text[source.line(source.line_of(last.range.start)).start..last.range.start];
        let indent = if before.trim().is_empty() { before } else { "    " };
        let literals = open.iter().map(|&fluent| self.atom_text(fluent, 0));
        let facts = format!("0: {}", wrapped(literals, " &", &format!("{}{indent}   ", source.line_end())));
        let gap = if before.trim().is_empty() { format!(";{}{indent}", source.line_end()) } else { "; ".to_owned() };
        // A condition that begins with its stamp has no bracket before it.
        let later = conditions
            .iter()
            .find(|(_, stamp, place)| *stamp == Stamp::Last && program.text(*place).starts_with("maxstep"));
        let edit = match later.filter(|(.., place)| source.text[..place.range.start].trim_end().ends_with(';')) {
            Some((.., place)) => TextEdit::insert(place.range.start, facts + &gap),
            None => TextEdit::insert(span.range.end - 1, gap + &facts),
        };
        Some(Fix { title: MAKE_THE_REST_FALSE.to_owned(), file: span.file, edits: vec![edit] })
    }

    /// The Boolean fluents that need no cause in state 0, and whose values there do not plainly follow.
    fn open_fluents(&self, program: &Program, query: &Query) -> Option<Vec<usize>> {
        if self.numeric_constant().is_some() || !self.lacking.is_empty() || self.laws.len() > MOST_LAWS {
            return None;
        }
        let mut description = self.description();
        description.laws.to_mut().retain(|law| matches!(law.kind, LawKind::Rigid | LawKind::Static));
        let mut system = description.completion(Founding::Definitions).system;
        let mut stated = Vec::new();
        for (condition, stamp, _) in query.split(program) {
            match stamp {
                Stamp::Number(0) => {
                    let budget = Budget::of_steps(GROUNDING_STEPS);
                    let formula = self.goal(program, &condition, 1, &mut system.nodes, &budget).ok()?;
                    stated.extend(system.nodes.conjuncts(&formula));
                }
                // It may speak of state 0 too.
                Stamp::Other => return None,
                Stamp::Number(_) | Stamp::Last => {}
            }
        }
        let is_about_state = |formula: &_| {
            system.nodes.slots(*formula).iter().all(|slot| system.variables[slot.variable].life != Life::Step)
        };
        stated.retain(is_about_state);
        let laws = system.assertions.iter().filter(|assertion| matches!(assertion.when, When::At(0) | When::Always));
        let mut propagation = Propagation::new(&system, stated.iter().copied().chain(laws.map(|law| law.formula)))?;

        let may_be_stated =
            |&fluent: &usize| self.constants[fluent].kind.is_simple() && self.constants[fluent].domain.is_boolean();
        let open =
            (0..self.constants.len()).filter(may_be_stated).filter(|&fluent| propagation.is_open(fluent)).collect_vec();
        open.iter().try_for_each(|&fluent| propagation.assume(fluent, 0))?;
        let state = propagation.into_state()?;
        let mut evaluation = Evaluation::new(&system, &state);
        let meets_query = stated.iter().all(|&formula| evaluation.truth(formula, 0) == Some(true));
        (meets_query && description.replay(&state, 0).is_ok()).then_some(open)
    }
}
