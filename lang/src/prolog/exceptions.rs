//! Faults as the terms that `catch/3` sees, and `throw/1`.

use super::fault::{Evaluation, Fault};
use super::heap::{Cell, Heap};
use super::terms::Term;

/// A stored term with the number of its variables.
pub type Stored = (Term, usize);

/// What the latest fault has to tell besides its words.
#[derive(Clone, Copy, Default)]
pub enum Evidence {
    #[default]
    None,
    /// The term that was of the wrong type.
    Culprit(Stored),
    /// The term that was thrown.
    Ball(Stored),
}

pub fn throw(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    if let Cell::Reference(_) = a[0] {
        return Err(heap.expected("a term to throw", a[0]));
    }
    let ball = heap.store(a[0])?;
    heap.evidence = Evidence::Ball(ball);
    let terms = &*heap.terms;
    let error = match terms.view(ball.0) {
        Some(("error", &[error, _])) => terms.view(error),
        _ => None,
    };
    let words = match error {
        Some(("type_error" | "domain_error", &[kind, found])) => {
            format!("expected a value of the kind `{}`, found `{}`", terms.brief(kind), terms.brief(found))
        }
        Some(("assertion_failed", &[goal])) => format!("the assertion `{}` fails", terms.brief(goal)),
        Some(("syntax_error", &[reason])) if let Some((reason, [])) = terms.view(reason) => {
            format!("this text cannot be read: {}", reason.replace("illegal_number", "it is not a number"))
        }
        _ => format!("`{}` is thrown, and nothing catches it", terms.brief(ball.0)),
    };
    Err(Fault::Thrown(words).into())
}

impl Heap<'_> {
    /// The term that SWI-Prolog would throw. Nothing for a limit or for what only actlang cannot do: to recover from
    /// that would give another result than SWI-Prolog's, without a word.
    pub fn ball_of(&mut self, fault: &Fault) -> Option<Stored> {
        let evidence = std::mem::take(&mut self.evidence);
        let anything = Cell::Reference(self.variables(1));
        let error = match (fault, evidence) {
            (Fault::Thrown(_), Evidence::Ball(ball)) => return Some(ball),
            (Fault::Unbound(_), _) => self.atom("instantiation_error"),
            (Fault::Type { expected, .. }, Evidence::Culprit(culprit)) => {
                let culprit = self.load(culprit);
                self.type_error(expected, culprit)?
            }
            (Fault::Type { expected, .. }, _) => self.type_error(expected, anything)?,
            (Fault::DivisionByZero, _) => self.evaluation_error("zero_divisor"),
            (Fault::NotFinite, _) => self.evaluation_error("undefined"),
            (Fault::NotDynamic(_), _) => {
                let arguments = [self.atom("modify"), self.atom("static_procedure"), anything];
                self.compound("permission_error", &arguments)
            }
            _ => return None,
        };
        let context = Cell::Reference(self.variables(1));
        let ball = self.compound("error", &[error, context]);
        self.store(ball).ok()
    }

    /// Nothing if SWI-Prolog may take what actlang did not expect.
    fn type_error(&mut self, expected: &str, mut culprit: Cell) -> Option<Cell> {
        let kind = match expected {
            "a number" => "evaluable",
            "an integer" | "a natural number" => "integer",
            "a list" => "list",
            "a goal" | "a clause" => "callable",
            "a compound term" => "compound",
            "a name" | "an atom or a number" => "atom",
            "a character code" => "character_code",
            _ => return None,
        };
        if let ("evaluable", Some((name, arity))) = (kind, self.functor(culprit)) {
            culprit = self.compound("/", &[Cell::Ground(Term::Atom(name)), Cell::integer(arity as i64)]);
        }
        let kind = self.atom(kind);
        Some(self.compound("type_error", &[kind, culprit]))
    }

    fn evaluation_error(&mut self, kind: &str) -> Cell {
        let kind = self.atom(kind);
        self.compound("evaluation_error", &[kind])
    }
}
