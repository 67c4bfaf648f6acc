//! How a message writes a negative literal.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Negation {
    /// `neg(f)`
    Neg,
    /// `-f`
    Minus,
}

impl Negation {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Neg => "neg",
            Self::Minus => "-",
        }
    }

    /// The negation of the text of a fluent or a formula.
    pub fn of(self, operand: &str) -> String {
        match self {
            Self::Neg => format!("neg({operand})"),
            Self::Minus if has_outer_operator(operand) => format!("-({operand})"),
            Self::Minus => format!("-{operand}"),
        }
    }
}

/// A minus sign before such a text would take only its first operand.
fn has_outer_operator(text: &str) -> bool {
    let mut depth = 0;
    text.chars().any(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && !character.is_alphanumeric() && !"_)".contains(character)
    })
}
