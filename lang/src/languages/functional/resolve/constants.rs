//! `const`, and the option `-c` that replaces one.

use super::{Resolver, name_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId};
use crate::base::wording::nearest;
use crate::syntax::Term as Written;
use crate::targets::asp::is_identifier;
use crate::theories::functional::{LARGEST, Value};

/// How many constants may wait for later ones at once.
const LONGEST_CHAIN: usize = 16;

pub struct Constant<'a> {
    pub span: Span,
    statement: StatementId,
    written: &'a Written,
    state: State,
}

enum State {
    Waiting,
    Evaluating,
    Done(Option<Value>),
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_constant(&mut self, name: &'a Written, written: &'a Written) {
        let constant = Constant { span: self.span(name), statement: self.statement, written, state: State::Waiting };
        self.constants.insert(name_of(name), constant);
    }

    pub(super) fn define_constants(&mut self) {
        for (name, written) in &self.program.constants {
            let invalid = |reason| self.program.invalid_constant(name, written, reason);
            match (self.constants.get_mut(&**name), option_value(written)) {
                (Some(constant), Some(value)) => constant.state = State::Done(Some(value)),
                (Some(_), None) => {
                    self.diagnostics.push(invalid(format!("`{written}` is neither a name nor an integer of 32 bits")));
                }
                (None, _) => {
                    let mut diagnostic = invalid(format!("the files have no `const {name}`"));
                    let nearest = nearest(name, self.constants.keys(), |name| name);
                    diagnostic.help = nearest.map(|nearest| format!("did you mean `{nearest}`?"));
                    self.diagnostics.push(diagnostic);
                }
            }
        }
        for index in 0..self.constants.len() {
            let (&name, _) = self.constants.get_index(index).expect("no constant is removed");
            if let Some(value) = self.constant(name) {
                self.theory.constants.push((name.into(), value));
            }
        }
    }

    pub(super) fn constant(&mut self, name: &str) -> Option<Value> {
        let Constant { span, statement, written, ref state } = self.constants[name];
        let is_evaluating = |constant: &&Constant| matches!(constant.state, State::Evaluating);
        match state {
            State::Done(value) => return value.clone(),
            State::Evaluating => {
                let message = format!("`{name}` is defined through itself");
                return self.report(Diagnostic::new(Code::NotWellFormed, span, message));
            }
            State::Waiting if self.constants.values().filter(is_evaluating).count() > LONGEST_CHAIN => {
                let message =
                    format!("more than {LONGEST_CHAIN} constants in a chain wait for `{name}`; define it first");
                return self.report(Diagnostic::new(Code::IllFormedLaw, span, message));
            }
            State::Waiting => {}
        }
        let asking = self.statement;
        self.constants[name].state = State::Evaluating;
        self.enter(statement);
        // A name that is like no other is a value, as it is after `-c`.
        if let Some((value, [])) = written.as_apply()
            && is_identifier(value)
            && let known = self.objects.iter().chain(self.functions.keys()).chain(self.constants.keys())
            && nearest(value, known.filter(|&&other| other != name).chain(&["true", "false"]), |other| other).is_none()
        {
            self.objects.insert(value);
        }
        let value = self.term(written).and_then(|term| match term.as_value() {
            Some(value) => Some(value.clone()),
            None => self.ill_formed(written, "a `const` needs a value that no function decides"),
        });
        self.enter(asking);
        self.constants[name].state = State::Done(value.clone());
        value
    }
}

fn option_value(written: &str) -> Option<Value> {
    let number = written.parse().ok().filter(|number| (-LARGEST..=LARGEST).contains(number));
    number.map(Value::Integer).or(is_identifier(written).then(|| Value::Name(written.into())))
}
