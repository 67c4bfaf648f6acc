//! How a goal gets to the clauses of its predicate, or to a builtin.

use super::choices::Alternative;
use super::{ANSWER, Continuation, Frame, Machine, RECORD};
use crate::prolog::builtins::MOST_ARGUMENTS;
use crate::prolog::database::Target;
use crate::prolog::fault::{Evaluation, Fault, Limit};
use crate::prolog::heap::Cell;
use crate::prolog::index::Predicate;
use crate::prolog::library::is_lacking;
use crate::prolog::memo::Lookup;
use crate::prolog::terms::{Symbol, Term};

impl<'a> Machine<'a> {
    /// Builds terms side by side at the end of the heap, and gives the address of the first.
    #[inline]
    pub(super) fn build_all(&mut self, templates: &[Term], environment: usize) -> usize {
        let mut first = self.heap.cells.len();
        for (done, &template) in templates.iter().enumerate() {
            let cell = self.heap.build(template, environment);
            if self.heap.cells.len() > first + done {
                // A structure came between, so the earlier ones move behind it.
                self.heap.cells.extend_from_within(first..first + done);
                first = self.heap.cells.len() - done;
            }
            self.heap.cells.push(cell);
        }
        first
    }

    #[inline]
    pub(super) fn call(&mut self, target: Target, arguments: usize, arity: usize) -> Evaluation<bool> {
        match target {
            Target::Predicate(predicate) => {
                if self.memo.is_costly(predicate) {
                    match self.memo.look_up(&self.heap, predicate, arguments, self.choices.len()) {
                        Lookup::NotWorthIt => {}
                        Lookup::Answers(answers) => return self.try_remembered(arguments, answers.start, answers.end),
                        Lookup::New(recording) => {
                            self.push_choice(Alternative::Exhausted(recording), self.at)?;
                            self.frames.push(Frame { caller: self.at, environment: arguments, cut: recording });
                            self.at = Continuation { address: RECORD, frame: self.frames.len() - 1 };
                        }
                    }
                }
                let predicate = &self.database.predicates[predicate];
                self.try_clauses(predicate, predicate.candidates(&self.heap, arguments), arguments)
            }
            Target::Builtin(run) => {
                let mut cells = [Cell::NIL; MOST_ARGUMENTS];
                cells[..arity].copy_from_slice(&self.heap.cells[arguments..][..arity]);
                run(&mut self.heap, &cells[..arity])
            }
            Target::Dynamic(name) => self.call_dynamic(name, arguments, arity),
        }
    }

    /// Every endless loop that needs no stack comes by here, so this is where garbage is collected.
    #[inline(never)]
    pub(super) fn call_last(&mut self, target: Target, templates: &[Term]) -> Evaluation<bool> {
        if self.heap.cells.len() > self.next_collection {
            self.collect_garbage();
        }
        let frame = self.frames[self.at.frame];
        let arguments = self.build_all(templates, frame.environment);
        if frame.caller.address != ANSWER {
            self.leave(frame);
        }
        self.call_rarely(target, arguments, templates.len())
    }

    /// Keeps a second copy of [`Self::call`] out of the inner loop.
    #[inline(never)]
    fn call_rarely(&mut self, target: Target, arguments: usize, arity: usize) -> Evaluation<bool> {
        self.call(target, arguments, arity)
    }

    #[inline(never)]
    fn call_dynamic(&mut self, name: Symbol, arguments: usize, arity: usize) -> Evaluation<bool> {
        let Some(interpreter) = self.database.interpreter.filter(|_| self.heap.effects.clauses.has((name, arity)))
        else {
            if !self.heap.effects.undefined.contains_key(&(name, arity)) {
                if is_lacking(self.heap.terms.name(name), arity) {
                    return Err(Fault::Lacking(format!("{}/{arity}", self.heap.terms.name(name))).into());
                }
                let place = self.innermost_goal();
                self.heap.effects.undefined.insert((name, arity), place);
            }
            return Ok(false);
        };
        let given = self.heap.cells[arguments..][..arity].to_vec();
        let goal = self.heap.structure(name, &given);
        self.heap.cells.push(goal);
        self.call_rarely(interpreter, self.heap.cells.len() - 1, 1)
    }

    pub(super) fn call_term(&mut self, templates: &[Term], environment: usize) -> Evaluation<bool> {
        let built: Vec<_> = templates.iter().map(|&template| self.heap.build(template, environment)).collect();
        let Some((name, given)) = self.heap.functor(built[0]) else {
            return Err(self.heap.expected("a goal", built[0]));
        };
        let mut arguments: Vec<_> = (0..given).map(|index| self.heap.argument(built[0], index)).collect();
        arguments.extend_from_slice(&built[1..]);
        let first = self.heap.cells.len();
        self.heap.cells.extend_from_slice(&arguments);
        self.call(self.database.target(self.heap.terms, name, arguments.len()), first, arguments.len())
    }

    /// Enters the first of `candidates` that may match, with a choice point only if another may.
    /// The arguments are the last cells of the heap.
    #[inline]
    pub(super) fn try_clauses(
        &mut self,
        predicate: &'a Predicate,
        candidates: &'a [usize],
        arguments: usize,
    ) -> Evaluation<bool> {
        let mut matching = (0..candidates.len())
            .filter(|&index| predicate.clauses[candidates[index]].may_match(&self.heap, arguments));
        let Some(first) = matching.next() else { return Ok(false) };
        let second = matching.next();
        let clause = &predicate.clauses[candidates[first]];
        if self.at.address == ANSWER {
            self.root = candidates[first];
            self.heap.renew_budget();
        }
        let cut = self.choices.len();
        if let Some(second) = second {
            self.push_choice(Alternative::Clauses { predicate, rest: &candidates[second..], arguments }, self.at)?;
        }
        let environment = arguments;
        self.heap.variables(clause.further_variables);
        for &(position, pattern) in &clause.patterns {
            if !self.heap.unify_template(pattern, environment, self.heap.at(arguments + position))? {
                return Ok(false);
            }
        }
        if let Some(address) = clause.body {
            if self.frames.len() > Limit::CALL_DEPTH {
                return Err(Limit::CallDepth.into());
            }
            self.frames.push(Frame { caller: self.at, environment, cut });
            self.at = Continuation { address, frame: self.frames.len() - 1 };
        }
        Ok(true)
    }
}
