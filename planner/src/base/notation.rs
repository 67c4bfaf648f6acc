//! How text for people writes an action or a fluent. Results name it `move(a,b)` in every language.

use actlang_lang::Language;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notation {
    /// `move(a,b)`
    #[default]
    Terms,
    /// `(move a b)`, in any letter case.
    Lists,
}

impl Notation {
    pub fn of(language: Language) -> Self {
        if language.has_s_expressions() { Self::Lists } else { Self::Terms }
    }

    /// The text for a name of a result.
    pub fn write(self, name: &str) -> String {
        match self {
            Self::Terms => name.to_owned(),
            Self::Lists => format!("({})", words(name).join(" ")),
        }
    }

    /// The text for the actions of a step, as a line of a plan file has them.
    pub fn write_step<'a>(self, actions: impl IntoIterator<Item = &'a (String, Value)>) -> String {
        let action = |(name, value): &(String, Value)| match value {
            Value::Boolean(true) => self.write(name),
            _ => format!("{name} = {value}"),
        };
        let text = actions.into_iter().map(action).join(", ");
        if text.is_empty() { "(nothing)".to_owned() } else { text }
    }

    /// The name for a text. Where lists are written, it may be in either notation.
    pub(crate) fn read(self, text: &str) -> String {
        match (self, &words(text).collect_vec()[..]) {
            (Self::Lists, [name]) => name.to_lowercase(),
            (Self::Lists, [name, arguments @ ..]) => format!("{name}({})", arguments.join(",")).to_lowercase(),
            _ => text.to_owned(),
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| character.is_whitespace() || "(,)".contains(character)).filter(|word| !word.is_empty())
}
