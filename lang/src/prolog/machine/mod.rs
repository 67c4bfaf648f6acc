//! Runs compiled clauses, depth first. Its stacks are its own, so deep recursion is a fault, not a crash.

mod catching;
mod roots;

use super::arithmetic::Number;
use super::builtins::MOST_ARGUMENTS;
use super::compile::Instruction;
use super::database::{Database, Target};
use super::fault::{Evaluation, Fault, Limit};
use super::heap::{Cell, Heap};
use super::index::Predicate;
use super::library::is_lacking;
use super::memo::{Lookup, Memo};
use super::terms::{Symbol, Term, Terms};
use crate::base::budget::Budget;
use crate::base::source::Span;

const ANSWER: usize = 0;
const RECORD: usize = 1;

/// A fault, and where it came about.
#[derive(Debug)]
pub struct Stop {
    pub fault: Fault,
    /// The tag of the queried predicate's clause that was running.
    pub tag: usize,
    /// The innermost goal that the user wrote.
    pub goal: Option<Span>,
}

/// The first call of a predicate that nothing defines.
pub(crate) struct UndefinedCall {
    pub name: String,
    pub arity: usize,
    /// The innermost goal that the user wrote.
    pub goal: Option<Span>,
}

/// A place in a running clause.
#[derive(Clone, Copy)]
struct Continuation {
    address: usize,
    frame: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    caller: Continuation,
    environment: usize,
    /// How many choice points there were before the call. At [`RECORD`], the number of the recording.
    cut: usize,
}

#[derive(Clone, Copy)]
enum Alternative<'a> {
    Continue,
    Clauses {
        predicate: &'a Predicate,
        rest: &'a [usize],
        arguments: usize,
    },
    Integers {
        variable: usize,
        next: i64,
        last: i64,
    },
    Remembered {
        arguments: usize,
        next: usize,
        end: usize,
    },
    /// The call of this recording has no more answers.
    Exhausted(usize),
    /// Of `catch/3`, with the number of `findall`s that were running.
    Catch {
        catcher: Term,
        collections: usize,
    },
    Cancelled,
}

#[derive(Clone, Copy)]
struct ChoicePoint<'a> {
    alternative: Alternative<'a>,
    at: Continuation,
    cells: usize,
    trail: usize,
    frames: usize,
}

pub struct Machine<'a> {
    database: &'a Database,
    pub(super) heap: Heap<'a>,
    memo: Memo,
    at: Continuation,
    frames: Vec<Frame>,
    choices: Vec<ChoicePoint<'a>>,
    /// The solutions so far of each `findall` that is running.
    collections: Vec<Vec<(Term, usize)>>,
    /// The number of the queried predicate's clause that is running.
    root: usize,
    /// The size of the heap at which an agent next collects garbage.
    next_collection: usize,
    /// Where a fault came about, once the search for a catcher has unwound the stacks.
    uncaught_at: Option<Span>,
}

impl<'a> Machine<'a> {
    pub fn new(database: &'a Database, terms: &'a mut Terms, budget: &'a Budget) -> Self {
        let (heap, at) = (Heap::new(terms, &database.operators, budget), Continuation { address: ANSWER, frame: 0 });
        Self {
            database,
            heap,
            memo: Memo::new(database),
            at,
            frames: Vec::new(),
            choices: Vec::new(),
            collections: Vec::new(),
            root: 0,
            next_collection: roots::LEAST_GROWTH,
            uncaught_at: None,
        }
    }

    /// Gives `answer` each solution of a user's predicate, with the tag of the clause it came from.
    /// A fault ends its clause; a limit or a cancellation ends the query.
    pub fn solve(
        &mut self,
        name: &str,
        arity: usize,
        mut answer: impl FnMut(&Terms, usize, Term) -> Result<(), Limit>,
    ) -> Vec<Stop> {
        self.solve_and_build(name, arity, |terms, tag, solution| answer(terms, tag, solution))
    }

    /// As [`Self::solve`], for an `answer` that makes terms of its own.
    pub(crate) fn solve_and_build(
        &mut self,
        name: &str,
        arity: usize,
        mut answer: impl FnMut(&mut Terms, usize, Term) -> Result<(), Limit>,
    ) -> Vec<Stop> {
        let name = self.heap.terms.symbol(name);
        let Some(predicate) = self.database.defined(name, arity) else { return Vec::new() };
        let mut stops = Vec::new();
        let mut clauses = predicate.all();
        loop {
            self.reset();
            let first = self.heap.variables(arity);
            let variables: Vec<_> = (first..first + arity).map(Cell::Reference).collect();
            let query = self.heap.structure(name, &variables);
            let arguments = self.heap.cells.len() - arity;
            let mut all_answers = || {
                let mut alive = self.try_clauses(predicate, clauses, arguments)?;
                while self.run(alive)? {
                    let (term, _) = self.heap.store(query)?;
                    if self.heap.terms.size(term) as usize > Limit::TERM_SIZE {
                        return Err(Limit::TermSize.into());
                    }
                    answer(self.heap.terms, predicate.clauses[self.root].tag, term)?;
                    alive = false;
                }
                Evaluation::Ok(())
            };
            let Err(fault) = all_answers() else { return stops };
            let is_final = matches!(*fault, Fault::Limit(_) | Fault::Cancelled);
            stops.push(Stop { fault: *fault, tag: predicate.clauses[self.root].tag, goal: self.place_of_fault() });
            if is_final {
                return stops;
            }
            clauses = &predicate.all()[self.root + 1..];
        }
    }

    /// Runs a user's predicate to its first solution, and gives its arguments.
    pub(super) fn solve_once(&mut self, name: &str, arity: usize) -> Result<Option<Vec<Cell>>, Stop> {
        let name = self.heap.terms.symbol(name);
        let Some(predicate) = self.database.defined(name, arity) else { return Ok(None) };
        self.reset();
        let first = self.heap.variables(arity);
        match self.try_clauses(predicate, predicate.all(), first).and_then(|alive| self.run(alive)) {
            Ok(found) => Ok(found.then(|| (first..first + arity).map(|address| self.heap.at(address)).collect())),
            Err(fault) => Err(Stop { fault: *fault, tag: 0, goal: self.place_of_fault() }),
        }
    }

    fn reset(&mut self) {
        self.choices.clear();
        self.collections.clear();
        self.heap.undo(0, 0);
        (self.heap.protected, self.heap.other_memory) = (0, 0);
        self.at = Continuation { address: ANSWER, frame: 0 };
        self.frames.clear();
        self.frames.push(Frame { caller: self.at, environment: 0, cut: 0 });
    }

    pub(crate) fn undefined_calls(&self) -> Vec<UndefinedCall> {
        let call = |(&(name, arity), &goal)| UndefinedCall { name: self.heap.terms.name(name).to_owned(), arity, goal };
        self.heap.effects.undefined.iter().map(call).collect()
    }

    fn place_of_fault(&mut self) -> Option<Span> {
        self.uncaught_at.take().or_else(|| self.innermost_goal())
    }

    fn innermost_goal(&self) -> Option<Span> {
        std::iter::successors(Some(self.at), |at| Some(self.frames[at.frame].caller))
            .take_while(|at| at.address != ANSWER)
            .find_map(|at| self.database.origins[at.address - 1])
    }

    /// Runs to the next answer, after backtracking if the current branch is not `alive`.
    fn run(&mut self, mut alive: bool) -> Evaluation<bool> {
        loop {
            match self.run_to_fault(alive) {
                Err(fault) => self.recover(fault)?,
                found => return found,
            }
            alive = true;
        }
    }

    fn run_to_fault(&mut self, mut alive: bool) -> Evaluation<bool> {
        let code = &self.database.code;
        loop {
            if self.heap.constraints.has_work() {
                alive = self.heap.settle(alive)?;
            }
            if !alive {
                let Some(choice) = self.choices.pop() else { return Ok(false) };
                alive = self.resume(choice)?;
                continue;
            }
            let instruction = &code[self.at.address];
            if let Instruction::Answer = instruction {
                return Ok(true);
            }
            self.at.address += 1;
            self.heap.spend(1)?;
            alive = self.execute(instruction)?;
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &'a Instruction) -> Evaluation<bool> {
        let frame = self.frames[self.at.frame];
        let environment = frame.environment;
        match *instruction {
            Instruction::Call(target, ref templates) => {
                let arguments = self.build_all(templates, environment);
                return self.call(target, arguments, templates.len());
            }
            Instruction::LastCall(target, ref templates) => return self.call_last(target, templates),
            Instruction::CallTerm(ref templates) => return self.call_term(templates, environment),
            Instruction::Unify(left, right) => {
                let left = self.heap.build(left, environment);
                return self.heap.unify_template(right, environment, left);
            }
            Instruction::Is(result, expression) => {
                let value = self.heap.evaluate(expression, environment)?;
                return self.heap.unify_template(result, environment, value.to_cell());
            }
            Instruction::Compare(test, left, right) => {
                let left = self.heap.evaluate(left, environment)?;
                return Ok(test(left.compare(self.heap.evaluate(right, environment)?)));
            }
            Instruction::Between(low, high, value) => {
                let (low, high) = (self.bound(low, environment)?, self.bound(high, environment)?);
                return match self.heap.build(value, environment) {
                    Cell::Reference(variable) => self.try_integers(variable, low, high),
                    Cell::Ground(Term::Integer(value)) => Ok((low..=high).contains(&value)),
                    _ => Ok(false),
                };
            }
            Instruction::Cut => self.cut(frame.cut),
            Instruction::Mark(mark) => {
                return self.heap.unify_template(mark, environment, Cell::integer(self.choices.len() as i64));
            }
            Instruction::CutTo(mark) => {
                let mark = self.bound(mark, environment)?;
                self.cut(mark as usize);
            }
            Instruction::SoftCut(mark) => {
                let mark = self.bound(mark, environment)?;
                self.choices[mark as usize].alternative = Alternative::Cancelled;
            }
            Instruction::Try(address) => {
                self.push_choice(Alternative::Continue, Continuation { address, ..self.at })?
            }
            Instruction::Catch(catcher, address) => {
                let alternative = Alternative::Catch { catcher, collections: self.collections.len() };
                self.push_choice(alternative, Continuation { address, ..self.at })?
            }
            Instruction::EndCatch(mark) => {
                let mark = self.bound(mark, environment)? as usize;
                if self.choices.len() == mark + 1 {
                    self.cut(mark);
                }
            }
            Instruction::Jump(address) => self.at.address = address,
            Instruction::Fail | Instruction::Answer => return Ok(false),
            Instruction::BeginCollecting => self.collections.push(Vec::new()),
            Instruction::Collect(template) => {
                let cell = self.heap.build(template, environment);
                let solution = self.heap.store(cell)?;
                self.heap.other_memory += size_of_val(&solution);
                self.collections.last_mut().expect("collecting has begun").push(solution);
                return Ok(false);
            }
            Instruction::EndCollecting(list, tail) => {
                let solutions = self.collections.pop().expect("collecting has begun");
                self.heap.check_room_for_list(solutions.len())?;
                self.heap.other_memory -= size_of_val(&solutions[..]);
                let items: Vec<_> = solutions.into_iter().map(|solution| self.heap.load(solution)).collect();
                let tail = self.heap.build(tail, environment);
                let found = self.heap.list(&items, tail);
                return self.heap.unify_template(list, environment, found);
            }
            Instruction::Record => {
                let choice = self.memo.record(&self.heap, frame.cut, environment);
                if choice + 1 == self.choices.len() {
                    self.memo.finish(frame.cut);
                    self.cut(choice);
                }
            }
            Instruction::Proceed => self.leave(frame),
        }
        Ok(true)
    }

    #[inline(always)]
    fn leave(&mut self, frame: Frame) {
        let needed = self.choices.last().map_or(0, |choice| choice.frames);
        self.frames.truncate(self.at.frame.max(needed));
        self.at = frame.caller;
    }

    /// An end of a range of integers.
    fn bound(&mut self, template: Term, environment: usize) -> Evaluation<i64> {
        let written = match template {
            Term::Variable(number) => self.heap.at(environment + number),
            _ => Cell::Ground(template),
        };
        if let Cell::Ground(Term::Atom(name)) = written
            && matches!(self.heap.terms.name(name), "inf" | "infinite")
        {
            return Ok(i64::MAX);
        }
        match self.heap.evaluate(template, environment)? {
            Number::Integer(number) => Ok(number),
            real => Err(self.heap.expected("an integer", real.to_cell())),
        }
    }

    /// Builds terms side by side at the end of the heap, and gives the address of the first.
    #[inline]
    fn build_all(&mut self, templates: &[Term], environment: usize) -> usize {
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
    fn call(&mut self, target: Target, arguments: usize, arity: usize) -> Evaluation<bool> {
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
    fn call_last(&mut self, target: Target, templates: &[Term]) -> Evaluation<bool> {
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

    fn call_term(&mut self, templates: &[Term], environment: usize) -> Evaluation<bool> {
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
    fn try_clauses(&mut self, predicate: &'a Predicate, candidates: &'a [usize], arguments: usize) -> Evaluation<bool> {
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

    fn try_remembered(&mut self, arguments: usize, next: usize, end: usize) -> Evaluation<bool> {
        let arity = self.heap.cells.len() - arguments;
        if next + arity < end {
            self.push_choice(Alternative::Remembered { arguments, next: next + arity, end }, self.at)?;
        }
        for position in (0..arity).filter(|_| next < end) {
            self.heap.unify(self.heap.at(arguments + position), Cell::Ground(self.memo.term(next + position)))?;
        }
        Ok(next < end)
    }

    fn try_integers(&mut self, variable: usize, next: i64, last: i64) -> Evaluation<bool> {
        if next < last {
            self.push_choice(Alternative::Integers { variable, next: next + 1, last }, self.at)?;
        }
        Ok(next <= last && self.heap.unify(Cell::Reference(variable), Cell::integer(next))?)
    }

    #[inline]
    fn push_choice(&mut self, alternative: Alternative<'a>, at: Continuation) -> Evaluation<()> {
        if self.choices.len() > 2 * Limit::CALL_DEPTH {
            return Err(Limit::CallDepth.into());
        }
        let (cells, trail, frames) = (self.heap.cells.len(), self.heap.trail.len(), self.frames.len());
        self.choices.push(ChoicePoint { alternative, at, cells, trail, frames });
        self.heap.protected = cells;
        Ok(())
    }

    #[inline]
    fn cut(&mut self, kept: usize) {
        self.choices.truncate(kept);
        self.heap.protected = self.choices.last().map_or(0, |choice| choice.cells);
    }

    /// Undoes all since a choice point that has been taken off the stack.
    #[inline]
    fn restore(&mut self, choice: ChoicePoint<'a>) {
        self.heap.undo(choice.trail, choice.cells);
        self.frames.truncate(choice.frames);
        self.cut(self.choices.len());
        self.at = choice.at;
    }

    #[inline]
    fn resume(&mut self, choice: ChoicePoint<'a>) -> Evaluation<bool> {
        self.restore(choice);
        self.heap.spend(1)?;
        match choice.alternative {
            Alternative::Continue => Ok(true),
            Alternative::Clauses { predicate, rest, arguments } => self.try_clauses(predicate, rest, arguments),
            Alternative::Integers { variable, next, last } => self.try_integers(variable, next, last),
            Alternative::Remembered { arguments, next, end } => self.try_remembered(arguments, next, end),
            Alternative::Exhausted(recording) => {
                self.memo.finish(recording);
                Ok(false)
            }
            Alternative::Catch { .. } | Alternative::Cancelled => Ok(false),
        }
    }
}
