//! The literals that hold so far, in the order in which they came to.

use super::program::Literal;

#[derive(Clone)]
pub struct Assignment {
    /// By literal: 1 if it is true, -1 if it is false, and else 0.
    signs: Vec<i8>,
    trail: Vec<Literal>,
}

/// A literal and its negation would both have to hold.
pub(super) struct Conflict;

impl Assignment {
    /// Only [`Literal::TRUE`] holds.
    pub(super) fn new(variables: usize) -> Self {
        let mut signs = vec![0; 2 * variables];
        signs[Literal::TRUE.index()] = 1;
        signs[Literal::FALSE.index()] = -1;
        Self { signs, trail: vec![Literal::TRUE] }
    }

    pub(super) fn add_variable(&mut self) -> Literal {
        self.signs.extend([0, 0]);
        Literal::of_atom(self.variables() - 1)
    }

    pub(super) fn variables(&self) -> usize {
        self.signs.len() / 2
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.sign(literal) > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.sign(literal) < 0
    }

    pub fn truth(&self, literal: Literal) -> Option<bool> {
        (!self.is_open(literal)).then(|| self.is_true(literal))
    }

    #[inline]
    pub(super) fn is_open(&self, literal: Literal) -> bool {
        self.sign(literal) == 0
    }

    #[inline]
    pub(super) fn sign(&self, literal: Literal) -> i8 {
        self.signs[literal.index()]
    }

    #[inline]
    pub(super) fn is_total(&self) -> bool {
        self.trail.len() == self.variables()
    }

    #[inline]
    pub(super) fn trail(&self) -> &[Literal] {
        &self.trail
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Literal) -> Result<(), Conflict> {
        match self.sign(literal) {
            0 => {
                self.signs[literal.index()] = 1;
                self.signs[(!literal).index()] = -1;
                self.trail.push(literal);
                Ok(())
            }
            1 => Ok(()),
            _ => Err(Conflict),
        }
    }

    /// Keeps the first `length` literals of the trail.
    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.signs[literal.index()] = 0;
            self.signs[(!literal).index()] = 0;
        }
    }
}
