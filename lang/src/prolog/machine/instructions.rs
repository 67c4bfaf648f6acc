//! What each instruction does.

use super::choices::Alternative;
use super::{Continuation, Frame, Machine};
use crate::prolog::arithmetic::Number;
use crate::prolog::compile::Instruction;
use crate::prolog::fault::Evaluation;
use crate::prolog::heap::Cell;
use crate::prolog::terms::Term;

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(super) fn execute(&mut self, instruction: &'a Instruction) -> Evaluation<bool> {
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
    pub(super) fn leave(&mut self, frame: Frame) {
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
}
