//! Written clauses to instructions for the machine.

use std::cmp::Ordering;

use super::database::{Database, Target};
use super::index::{Clause, Key};
use super::template::Variables;
use super::terms::{Symbol, Term, Terms};
use crate::base::source::FileId;
use crate::syntax;

pub enum Instruction {
    Call(Target, Box<[Term]>),
    /// The last call in a clause of an impure program, which gives up the clause's frame if nothing needs it.
    LastCall(Target, Box<[Term]>),
    /// `call/N`: the goal, then the arguments to add.
    CallTerm(Box<[Term]>),
    Unify(Term, Term),
    Is(Term, Term),
    Compare(fn(Ordering) -> bool, Term, Term),
    Between(Term, Term, Term),
    Cut,
    /// Notes in a variable how many choice points there are.
    Mark(Term),
    CutTo(Term),
    /// Cancels the choice point made just after a mark, and keeps the later ones.
    SoftCut(Term),
    /// Leaves a choice point that goes on at this address.
    Try(usize),
    Jump(usize),
    /// Leaves a choice point that goes on at this address if a fault matches the catcher.
    Catch(Term, usize),
    /// Drops the choice point made just after a mark, if it is the last.
    EndCatch(Term),
    Fail,
    BeginCollecting,
    Collect(Term),
    /// The list and its tail.
    EndCollecting(Term, Term),
    Proceed,
    /// Where a query goes on when it succeeds; always at address 0.
    Answer,
    /// Where a call goes on whose answers are being remembered; always at address 1.
    Record,
}

pub(super) struct Compiler<'a> {
    database: &'a mut Database,
    terms: &'a mut Terms,
    file: Option<FileId>,
    is_users: bool,
    variables: Variables<'a>,
}

impl<'a> Compiler<'a> {
    pub fn new(database: &'a mut Database, terms: &'a mut Terms, file: Option<FileId>, is_users: bool) -> Self {
        Self { database, terms, file, is_users, variables: Variables::default() }
    }

    pub fn clause(mut self, arguments: &'a [syntax::Term], body: Option<&'a syntax::Term>, tag: usize) -> Clause {
        let arity = arguments.len();
        self.variables.count = arity;
        let mut patterns = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            match argument.as_variable() {
                Some("_") => {}
                Some(name) if !self.variables.numbers.contains_key(name) => {
                    _ = self.variables.numbers.insert(name, position)
                }
                _ => patterns.push((position, self.template(argument))),
            }
        }
        let key = |&(position, pattern): &(usize, Term)| Some((position, Key::of_template(self.terms, pattern)?));
        let keys = patterns.iter().filter_map(key).collect();
        let body = body.map(|body| {
            let start = self.here();
            self.goal(body, None);
            self.emit(Instruction::Proceed, body);
            self.database.environment_sizes.resize(self.database.code.len(), self.variables.count);
            if self.is_users && !self.database.is_pure() {
                self.mark_last_calls(start);
            }
            start
        });
        Clause { arity, patterns: patterns.into(), keys, further_variables: self.variables.count - arity, body, tag }
    }

    /// Calls of the library keep their frame, by which a fault in there is located.
    fn mark_last_calls(&mut self, start: usize) {
        let Database { code, provided, .. } = &mut *self.database;
        for address in start..code.len() - 1 {
            let mut next = address + 1;
            while let Instruction::Jump(target) = code[next] {
                next = target;
            }
            if matches!(code[next], Instruction::Proceed)
                && let Instruction::Call(Target::Predicate(callee), templates) = &mut code[address]
                && *callee >= *provided
            {
                code[address] = Instruction::LastCall(Target::Predicate(*callee), std::mem::take(templates));
            }
        }
    }

    pub fn dynamic_clause(mut self, head: &'a syntax::Term, body: Option<&'a syntax::Term>) {
        let head = self.template(head);
        let body = body.map(|body| self.template(body));
        let clause = self.terms.apply(Symbol::NECK, &[head, body.unwrap_or(Term::Atom(Symbol::TRUE))]);
        self.database.dynamic_clauses.push((clause, self.variables.count));
    }

    fn templates(&mut self, terms: &'a [syntax::Term]) -> Box<[Term]> {
        self.variables.templates(self.terms, terms)
    }

    fn template(&mut self, term: &'a syntax::Term) -> Term {
        self.variables.template(self.terms, term)
    }

    fn here(&self) -> usize {
        self.database.code.len()
    }

    fn emit(&mut self, instruction: Instruction, origin: &syntax::Term) -> usize {
        self.database.code.push(instruction);
        self.database.origins.push(self.file.map(|file| origin.range.in_file(file)));
        self.database.code.len() - 1
    }

    /// Points the `Try`, `Jump` or `Catch` at `address` to the next instruction.
    fn land(&mut self, address: usize) {
        let here = self.here();
        if let Instruction::Try(target) | Instruction::Jump(target) | Instruction::Catch(_, target) =
            &mut self.database.code[address]
        {
            *target = here;
        }
    }

    fn mark(&mut self, origin: &syntax::Term) -> Term {
        let mark = self.variables.fresh();
        self.emit(Instruction::Mark(mark), origin);
        mark
    }

    /// A goal whose cuts stay inside it.
    fn opaque(&mut self, goal: &'a syntax::Term) {
        let cuts = super::calls(goal).any(|call| (call.name, call.arity) == ("!", 0));
        let mark = cuts.then(|| self.mark(goal));
        self.goal(goal, mark);
    }

    /// `\+`, of the instructions that `inside` emits.
    fn negation(&mut self, origin: &syntax::Term, inside: impl FnOnce(&mut Self)) {
        let mark = self.mark(origin);
        let choice = self.emit(Instruction::Try(0), origin);
        inside(self);
        self.emit(Instruction::CutTo(mark), origin);
        self.emit(Instruction::Fail, origin);
        self.land(choice);
    }

    fn branch(&mut self, first: &'a syntax::Term, otherwise: Option<&'a syntax::Term>, cut: Option<Term>) {
        let choice = if let Some((arrow @ ("->" | "*->"), [condition, then])) = first.as_apply() {
            let mark = self.mark(first);
            let choice = self.emit(Instruction::Try(0), first);
            self.opaque(condition);
            self.emit(if arrow == "->" { Instruction::CutTo(mark) } else { Instruction::SoftCut(mark) }, first);
            self.goal(then, cut);
            choice
        } else {
            let choice = self.emit(Instruction::Try(0), first);
            self.goal(first, cut);
            choice
        };
        let jump = self.emit(Instruction::Jump(0), first);
        self.land(choice);
        match otherwise {
            Some(otherwise) => self.goal(otherwise, cut),
            None => drop(self.emit(Instruction::Fail, first)),
        }
        self.land(jump);
    }

    /// The machine knows a running `catch/3` by its frame, so this is only for a clause that does nothing else.
    fn catch(&mut self, goal: &'a syntax::Term, catcher: &'a syntax::Term, recovery: &'a syntax::Term) {
        let mark = self.mark(goal);
        let catcher = self.template(catcher);
        let choice = self.emit(Instruction::Catch(catcher, 0), goal);
        self.goal(goal, None);
        self.emit(Instruction::EndCatch(mark), goal);
        let jump = self.emit(Instruction::Jump(0), goal);
        self.land(choice);
        self.goal(recovery, None);
        self.land(jump);
    }

    /// `cut` is the mark that a `!` goes back to, if not the start of the clause.
    fn goal(&mut self, goal: &'a syntax::Term, cut: Option<Term>) {
        let Some((name, arguments)) = goal.as_apply() else {
            let instruction = Instruction::CallTerm([self.template(goal)].into());
            self.emit(instruction, goal);
            return;
        };
        let key = (self.terms.symbol(name), arguments.len());
        let is_redefined = self.is_users && self.database.user.contains_key(&key);
        let instruction = match (name, arguments) {
            _ if is_redefined => Instruction::Call(self.database.user[&key], self.templates(arguments)),
            (",", [_, _]) => return goal.chain(",").for_each(|goal| self.goal(goal, cut)),
            (";", [first, otherwise]) => return self.branch(first, Some(otherwise), cut),
            ("->" | "*->", [_, _]) => return self.branch(goal, None, cut),
            ("\\+" | "not", [inner]) => return self.negation(goal, |this| this.opaque(inner)),
            ("forall", [generator, test]) => {
                return self.negation(goal, |this| {
                    this.opaque(generator);
                    this.negation(goal, |this| this.opaque(test));
                });
            }
            ("findall", [template, generator, list, tail @ ..]) if tail.len() <= 1 => {
                self.emit(Instruction::BeginCollecting, goal);
                let choice = self.emit(Instruction::Try(0), goal);
                self.opaque(generator);
                let collect = Instruction::Collect(self.template(template));
                self.emit(collect, goal);
                self.land(choice);
                let tail = tail.first().map_or(Term::Atom(Symbol::NIL), |tail| self.template(tail));
                Instruction::EndCollecting(self.template(list), tail)
            }
            ("true", []) => return,
            ("fail", []) => Instruction::Fail,
            ("!", []) => cut.map_or(Instruction::Cut, Instruction::CutTo),
            ("$mark", [mark]) if !self.is_users => Instruction::Mark(self.template(mark)),
            ("$cut", [mark]) if !self.is_users => Instruction::CutTo(self.template(mark)),
            ("$catch", [inner, catcher, recovery]) if !self.is_users => return self.catch(inner, catcher, recovery),
            ("call", [_, ..]) => Instruction::CallTerm(self.templates(arguments)),
            ("=", [left, right]) => Instruction::Unify(self.template(left), self.template(right)),
            ("is", [left, right]) => Instruction::Is(self.template(left), self.template(right)),
            ("between", [low, high, value]) | ("interval", [value, low, high]) => {
                Instruction::Between(self.template(low), self.template(high), self.template(value))
            }
            (_, [left, right]) if let Some(test) = comparison(name) => {
                Instruction::Compare(test, self.template(left), self.template(right))
            }
            _ => {
                let target = if self.is_users {
                    self.database.target(self.terms, key.0, key.1)
                } else {
                    self.database.library[&key]
                };
                Instruction::Call(target, self.templates(arguments))
            }
        };
        self.emit(instruction, goal);
    }
}

fn comparison(name: &str) -> Option<fn(Ordering) -> bool> {
    Some(match name {
        "=:=" => Ordering::is_eq,
        "=\\=" => Ordering::is_ne,
        "<" => Ordering::is_lt,
        ">" => Ordering::is_gt,
        "=<" => Ordering::is_le,
        ">=" => Ordering::is_ge,
        _ => return None,
    })
}
