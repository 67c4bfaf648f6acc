//! The operators of the Prolog-style languages, and those that `:- op(Priority, Type, Names).` declares.

use std::sync::Arc;

use super::ast::{Statement, StatementKind, Term, TermKind};

pub(crate) const HIGHEST_PRIORITY: u16 = 1200;
/// The priority of an argument, which the comma exceeds.
pub(crate) const ARGUMENT_PRIORITY: u16 = 999;

/// SWI-Prolog's operators, with those of its CLP(FD) library and of the action languages. `grammar.js` has the same
/// priorities, and says why a few differ from SWI-Prolog's without changing what that accepts.
const BUILT_IN: &[(u16, &str, &[&str])] = &[
    (1200, "xfx", &[":-", "-->"]),
    (1100, "xfy", &[";"]),
    (1050, "xfy", &["->", "*->"]),
    (1000, "xfy", &[","]),
    (900, "fy", &["\\+", "not"]),
    (760, "yfx", &["#<==>", "#<=>"]),
    (750, "xfy", &["#==>", "#=>"]),
    (740, "xfy", &["or", "#\\/"]),
    (720, "xfy", &["and", "#/\\"]),
    (710, "fy", &["#\\"]),
    (705, "xfx", &[":="]),
    (700, "xfx", &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=@=", "\\=@=", "as"]),
    (700, "xfx", &["=:=", "=\\=", "<", ">", "=<", ">=", ":<", ">:<"]),
    (700, "xfx", &["#=", "#\\=", "#<", "#>", "#=<", "#<=", "#>=", "::", "in", "ins"]),
    (600, "xfx", &["eq", "neq", "leq", "geq", "lt", "gt"]),
    (575, "xfy", &[":"]),
    (550, "yfx", &[".."]),
    (500, "yfx", &["+", "-", "/\\", "\\/"]),
    (450, "yfx", &["@"]),
    (400, "yfx", &["*", "/", "//", "mod", "rem", "div", "rdiv", "xor", "<<", ">>"]),
    (200, "xfx", &["**"]),
    (200, "xfy", &["^"]),
    (200, "fy", &["-", "+", "\\"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operator {
    pub fixity: Fixity,
    /// A lower one binds tighter. A declaration with 0 takes the operator away.
    pub priority: u16,
    /// The highest priority of the operand on the left, if it has one.
    pub left: u16,
    pub right: u16,
}

impl Operator {
    /// `shape` is a type such as `xfy`, in which `y` is an operand that may have the operator's own priority.
    fn new(priority: u16, shape: &str) -> Option<Self> {
        let fixity = match shape {
            "fx" | "fy" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return None,
        };
        let highest = |may_equal| if may_equal { priority } else { priority.saturating_sub(1) };
        Some(Self { fixity, priority, left: highest(shape.starts_with('y')), right: highest(shape.ends_with('y')) })
    }
}

/// The built-in operators, and the declared ones on top of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct OperatorTable {
    /// Of two for one name and fixity, the later counts.
    declared: Vec<(Arc<str>, Operator)>,
}

impl OperatorTable {
    pub fn find(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        let declared = self.declared.iter().filter(|(declared, _)| **declared == *name).map(|&(_, operator)| operator);
        let found = built_in(name).chain(declared).filter(|operator| operator.fixity == fixity).last();
        found.filter(|operator| operator.priority > 0)
    }

    pub fn is_operator(&self, name: &str) -> bool {
        [Fixity::Infix, Fixity::Prefix, Fixity::Postfix].into_iter().any(|fixity| self.find(name, fixity).is_some())
    }

    pub fn is_built_in(name: &str) -> bool {
        built_in(name).next().is_some()
    }

    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(|(name, _)| &**name)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared_names().any(|declared| declared == name)
    }

    pub fn has_declarations(&self) -> bool {
        !self.declared.is_empty()
    }

    /// Takes in what `statement` declares, if it is a directive.
    pub fn follow(&mut self, statement: &Statement) {
        if let StatementKind::Directive(directive) = &statement.kind {
            self.declared.extend(directive.chain(",").filter_map(declaration).flatten().flatten());
        }
    }

    pub fn extend(&mut self, other: &Self) {
        self.declared.extend_from_slice(&other.declared);
    }
}

fn built_in(name: &str) -> impl Iterator<Item = Operator> {
    let rows = BUILT_IN.iter().filter(move |(.., names)| names.contains(&name));
    rows.filter_map(|&(priority, shape, _)| Operator::new(priority, shape))
}

type Declared = Vec<(Arc<str>, Operator)>;

/// The operators of a goal `op(Priority, Type, Names)`, or what is wrong with it. Nothing for any other goal.
pub(crate) fn declaration(goal: &Term) -> Option<Result<Declared, &'static str>> {
    let ("op", [priority, shape, names]) = goal.as_apply()? else { return None };
    Some(declared(priority, shape, names))
}

fn declared(priority: &Term, shape: &Term, names: &Term) -> Result<Declared, &'static str> {
    let priority = match priority.kind {
        TermKind::Integer(number) => u16::try_from(number).ok().filter(|&number| number <= HIGHEST_PRIORITY),
        _ => None,
    };
    let priority = priority.ok_or("the priority of an operator is a number from 0 to 1200")?;
    let operator = atom(shape).and_then(|shape| Operator::new(priority, shape));
    let operator = operator.ok_or("the type of an operator is xfx, xfy, yfx, fy, fx, xf or yf")?;
    let names = match &names.kind {
        TermKind::List { items, tail: None } => items,
        _ => std::slice::from_ref(names),
    };
    let named = |name| match atom(name) {
        Some("," | "|" | "{}" | ":-" | "?-" | "") => Err("the punctuation of clauses cannot be declared an operator"),
        Some(name) => Ok((name.into(), operator)),
        None => Err("the name of an operator is an atom, or a list of atoms"),
    };
    names.iter().map(named).collect()
}

fn atom(term: &Term) -> Option<&str> {
    term.signature().filter(|&(_, arity)| arity == 0).map(|(name, _)| name)
}
