//! What PDDL's lists look like, as far as that shows where a bracket belongs. Only a section whose brackets do not
//! match is held against these shapes, so they never make an error of their own.

use super::lexer::{Kind, Lexeme};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// A section or a formula, before the word that tells which.
    Unnamed,
    /// A name, and then keywords that each have one value.
    Properties,
    /// As `?x ?y - block`.
    TypedList,
    /// As in `(:predicates ...)`.
    Declarations,
    Words,
    /// So many, or else any number.
    Formulas(Option<usize>),
    /// A typed list and a formula.
    Quantified,
    /// Two words or lists.
    Comparison,
    /// `at` and `over`, which are predicates unless a time follows.
    MaybeTimed,
    Free,
}

const SHAPES: &[(Shape, &[&str])] = &[
    (Shape::Formulas(None), &["and", "or", ":init"]),
    (Shape::Formulas(Some(1)), &["not", ":goal"]),
    (Shape::Formulas(Some(2)), &["imply", "when"]),
    (Shape::Quantified, &["forall", "exists", ":derived"]),
    (Shape::Comparison, &["=", "<", ">", "<=", ">=", "increase", "decrease", ":metric"]),
    (Shape::MaybeTimed, &["at", "over"]),
    (Shape::Free, &["assign", "preference", "oneof", "probabilistic", "always", "sometime"]),
    (Shape::Properties, &[":action", ":durative-action"]),
    (Shape::TypedList, &[":types", ":constants", ":objects"]),
    (Shape::Declarations, &[":predicates", ":functions"]),
    (Shape::Words, &[":requirements", ":domain"]),
];

struct OpenList<'a> {
    shape: Shape,
    /// After its head.
    items: usize,
    /// The last item, or nothing if that is a list.
    previous: &'a str,
}

impl<'a> OpenList<'a> {
    fn new(shape: Shape) -> Self {
        Self { shape, items: 0, previous: "" }
    }

    /// Whether the word fits.
    fn add_word(&mut self, kind: Kind, word: &'a str) -> bool {
        let is_among = |words: &[&str]| words.iter().any(|known| word.eq_ignore_ascii_case(known));
        let fits = match self.shape {
            Shape::Unnamed => {
                let other = if kind == Kind::Name { Shape::Words } else { Shape::Free };
                self.shape = SHAPES.iter().find(|(_, heads)| is_among(heads)).map_or(other, |&(shape, _)| shape);
                return matches!(kind, Kind::Name | Kind::Keyword | Kind::Sign);
            }
            Shape::MaybeTimed => {
                let is_time = kind == Kind::Number || is_among(&["start", "end", "all"]);
                self.shape = if is_time { Shape::Free } else { Shape::Words };
                true
            }
            Shape::Properties => (kind == Kind::Keyword) == (self.items % 2 == 1) && !self.previous.starts_with(':'),
            Shape::Declarations => word == "-" || self.previous == "-",
            Shape::Words => self.items == 0 || (kind == Kind::Keyword) == self.previous.starts_with(':'),
            Shape::TypedList | Shape::Free => kind != Kind::Keyword,
            Shape::Comparison => self.items < 2 && kind != Kind::Keyword,
            Shape::Formulas(_) | Shape::Quantified => false,
        };
        self.items += 1;
        self.previous = word;
        fits
    }

    /// The shape of a list that comes next, if one fits.
    fn add_list(&mut self) -> Option<Shape> {
        let shape = match self.shape {
            Shape::Properties if self.previous.eq_ignore_ascii_case(":parameters") => Shape::TypedList,
            Shape::Properties if self.previous.starts_with(':') => Shape::Unnamed,
            Shape::TypedList if self.previous == "-" => Shape::Words,
            Shape::Declarations => Shape::TypedList,
            Shape::Quantified if self.items == 0 => Shape::TypedList,
            Shape::Quantified | Shape::Comparison if self.items < 2 => Shape::Unnamed,
            Shape::Formulas(count) if count.is_none_or(|count| self.items < count) => Shape::Unnamed,
            Shape::Free => Shape::Unnamed,
            _ => return None,
        };
        self.items += 1;
        self.previous = "";
        Some(shape)
    }

    fn is_complete(&self) -> bool {
        match self.shape {
            Shape::Formulas(Some(count)) => self.items == count,
            Shape::Quantified | Shape::Comparison => self.items == 2,
            Shape::Properties => self.items % 2 == 1,
            _ => self.previous != "-",
        }
    }
}

/// The position of the first token at which `section` stops being one well-formed section. That may be its end.
pub fn first_misfit(text: &str, section: impl IntoIterator<Item = Lexeme>) -> Option<usize> {
    let mut open: Vec<OpenList> = Vec::new();
    let mut position = 0;
    for lexeme in section {
        let fits = match (lexeme.kind, open.last_mut()) {
            (Kind::Open, None) if position == 0 => {
                open.push(OpenList::new(Shape::Unnamed));
                true
            }
            (_, None) => false,
            (Kind::Open, Some(list)) => list.add_list().map(|shape| open.push(OpenList::new(shape))).is_some(),
            (Kind::Close, _) => open.pop().is_some_and(|list| list.is_complete()),
            (kind, Some(list)) => list.add_word(kind, lexeme.range.of(text)),
        };
        if !fits {
            return Some(position);
        }
        position += 1;
    }
    (!open.is_empty()).then_some(position)
}
