//! Atoms, instances and formulas as PDDL writes them, and the names that results have for them.

use itertools::Itertools;

use super::{Argument, Form, Formula, GroundAtom, GroundTask, LiftedTask, Object, Role, Schema};
use crate::base::wording::{abridged, count, nearest, some_of};
use crate::theories::formulas::{Node, NodeId};

/// A longer ground formula is cut.
const MOST_PARTS: usize = 12;

fn list(head: &str, mut items: impl Iterator<Item: std::fmt::Display>) -> String {
    let items = items.join(" ");
    if items.is_empty() { format!("({head})") } else { format!("({head} {items})") }
}

impl LiftedTask {
    /// As in `move(a,b)`, which is how the results of every language name things.
    pub fn term(&self, name: &str, arguments: &[Object]) -> String {
        match arguments {
            [] => name.to_owned(),
            _ => format!("{name}({})", arguments.iter().map(|&object| &self.objects[object as usize]).join(",")),
        }
    }

    /// As in `(move a b)`.
    pub fn list(&self, name: &str, arguments: &[Object]) -> String {
        list(name, arguments.iter().map(|&object| &self.objects[object as usize]))
    }

    pub fn atom_text(&self, atom: &GroundAtom) -> String {
        self.list(&self.predicates[atom.predicate].name, &atom.arguments)
    }

    /// With the objects of `binding` for the first variables.
    pub fn formula_text(&self, schema: &Schema, formula: &Formula, binding: &[Object]) -> String {
        let argument = |&argument: &Argument| match argument {
            Argument::Variable(variable) if variable >= binding.len() => &schema.variables[variable].name,
            _ => &self.objects[argument.under(binding) as usize],
        };
        let text = |part: &Formula| self.formula_text(schema, part, binding);
        let quantified = |keyword, variables: &[usize], body| {
            let typed = |&variable: &usize| {
                format!("{} - {}", schema.variables[variable].name, schema.variables[variable].objects.name)
            };
            format!("({keyword} ({}) {})", variables.iter().map(typed).join(" "), text(body))
        };
        match &formula.form {
            Form::Atom(atom) => list(&self.predicates[atom.predicate].name, atom.arguments.iter().map(argument)),
            Form::Equal(left, right) => list("=", [left, right].into_iter().map(argument)),
            Form::Not(inner) => format!("(not {})", text(inner)),
            Form::And(parts) => list("and", parts.iter().map(text)),
            Form::Or(parts) => list("or", parts.iter().map(text)),
            Form::Imply(parts) => list("imply", parts.iter().map(text)),
            Form::Forall(variables, body) => quantified("forall", variables, body),
            Form::Exists(variables, body) => quantified("exists", variables, body),
        }
    }

    /// Ends a sentence that names a literal about `predicate` which never holds, and has this `sign`.
    pub fn never_holding(&self, predicate: usize, sign: bool) -> &'static str {
        match (self.predicates[predicate].role, sign) {
            (Role::Function, _) => "which has no value in `:init`",
            (Role::Static, true) => "which is not in `:init`",
            (Role::Static, false) => "but `:init` has that atom, and no action deletes it",
            _ => "which never holds",
        }
    }

    /// Why an atom that is not derived is never true, as far as the schemas tell.
    pub fn lack_of_adders(&self, atom: &GroundAtom) -> String {
        let adders = self.adders(atom).map(|action| action.name.to_string()).collect_vec();
        match adders.len() {
            0 => "is not in `:init`, and no action adds it".to_owned(),
            _ => format!("is not in `:init`, and only {} can add it", some_of(adders.into_iter())),
        }
    }

    /// The position of the action and the objects that a term such as `move(a,b)` names, or why it names none.
    pub fn instance_named(&self, term: &str) -> Result<(usize, Box<[Object]>), String> {
        let (name, arguments) = split(term);
        let named = self.actions.iter().positions(|action| *action.name == *name);
        let Some(position) = named.min_by_key(|&position| self.actions[position].arity != arguments.len()) else {
            return Err(unknown(name, "an action of the domain", self.actions.iter().map(|action| &*action.name)));
        };
        let action = &self.actions[position];
        if arguments.len() != action.arity {
            return Err(format!("`{name}` takes {}, not {}", count(action.arity, "argument"), arguments.len()));
        }
        let objects = self.objects_named(&arguments)?;
        match action.variables.iter().zip(&objects).find(|&(variable, &object)| !variable.objects.has[object as usize])
        {
            Some((variable, &object)) => Err(format!(
                "`{}` is not of the type `{}`, as `{}` of `{name}` must be",
                self.objects[object as usize], variable.objects.name, variable.name
            )),
            None => Ok((position, objects)),
        }
    }

    /// Likewise for an atom, or for the term of a function.
    pub fn atom_named(&self, term: &str) -> Option<GroundAtom> {
        let (name, arguments) = split(term);
        let fits = |predicate: &super::Predicate| *predicate.name == *name && predicate.arity == arguments.len();
        Some(GroundAtom {
            predicate: self.predicates.iter().position(fits)?,
            arguments: self.objects_named(&arguments).ok()?,
        })
    }

    fn objects_named(&self, names: &[&str]) -> Result<Box<[Object]>, String> {
        let object = |&name: &&str| match self.objects.get_index_of(name) {
            Some(object) => Ok(object as Object),
            None => Err(unknown(name, "an object", self.objects.iter().map(|object| &**object))),
        };
        names.iter().map(object).collect()
    }
}

fn split(term: &str) -> (&str, Vec<&str>) {
    let mut words = term.split(['(', ',', ')']).filter(|word| !word.is_empty());
    (words.next().unwrap_or_default(), words.collect())
}

fn unknown<'a>(name: &str, what: &str, known: impl Iterator<Item = &'a str>) -> String {
    let meant = nearest(name, known, |known| known).map(|meant| format!("; did you mean `{meant}`?"));
    format!("`{}` is not {what}{}", abridged(name), meant.unwrap_or_default())
}

impl GroundTask {
    pub fn literal_text(&self, lifted: &LiftedTask, atom: usize, sign: bool) -> String {
        let text = lifted.atom_text(&self.atoms[atom]);
        if sign { text } else { format!("(not {text})") }
    }

    pub fn operator_text(&self, lifted: &LiftedTask, operator: usize) -> String {
        let operator = &self.operators[operator];
        lifted.list(&lifted.actions[operator.schema].name, &operator.arguments)
    }

    pub fn formula_text(&self, lifted: &LiftedTask, formula: NodeId) -> String {
        let junction = |keyword, parts: &[NodeId]| {
            let shown = parts.iter().take(MOST_PARTS).map(|&part| self.formula_text(lifted, part));
            abridged(&list(keyword, shown.chain((parts.len() > MOST_PARTS).then(|| "…".to_owned()))))
        };
        match &self.nodes[formula] {
            &Node::Is(slot, value) => self.literal_text(lifted, slot.variable, value == 1),
            &Node::Not(inner) => format!("(not {})", self.formula_text(lifted, inner)),
            Node::All(parts) => junction("and", parts),
            Node::Any(parts) => junction("or", parts),
            _ => unreachable!("a ground task has no other formulas"),
        }
    }

    /// One of [`Self::goals`].
    pub fn goal_text(&self, lifted: &LiftedTask, goal: usize) -> String {
        let (formula, origin) = self.goals[goal];
        let is_whole =
            self.goals.iter().filter(|other| other.1 == origin).count() == 1 && self.literal(formula).is_none();
        match &lifted.goal {
            Some(schema) if is_whole => abridged(&lifted.formula_text(schema, &schema.preconditions[origin], &[])),
            _ => self.formula_text(lifted, formula),
        }
    }
}
