//! The atoms and the instances that can be reached when deletes are ignored (Helmert, 2009).
//!
//! Each action, axiom and conditional effect is a Datalog rule, whose body is its positive atoms. Each new atom is joined
//! with those before it. Of the other conditions only the static parts are read, so the result may be too large, but
//! never too small.

use std::cmp::Reverse;

use itertools::Itertools;

use super::ground::Meter;
use super::relation::Relation;
use super::{Argument, AtomSchema, Form, Formula, LiftedTask, Object, Schema, Stop};

/// The tuples of each predicate, then of each action, then of each axiom. Those of conditional effects follow.
pub fn reachable(task: &LiftedTask, meter: &mut Meter) -> Result<Vec<Relation>, Stop> {
    let rules = rules(task);
    let mut relations =
        std::iter::repeat_with(Relation::default).take(task.predicates.len() + rules.len()).collect_vec();
    let is_static = |relation: usize| task.predicates.get(relation).is_some_and(|predicate| predicate.role.is_static());
    let mut triggers = relations.iter().map(|_| Vec::new()).collect_vec();
    let mut untriggered = Vec::new();
    for rule in &rules {
        let changing = rule.body.iter().positions(|atom| !is_static(atom.predicate)).collect_vec();
        for &first in &changing {
            triggers[rule.body[first].predicate].push(Join::new(task, rule, Some(first), &mut relations));
        }
        untriggered.extend(changing.is_empty().then(|| Join::new(task, rule, None, &mut relations)));
    }
    for (predicate, relation) in task.predicates.iter().zip(&mut relations) {
        relation.tuples.extend(predicate.facts.keys().cloned());
        while predicate.role.is_static() && relation.admit_next().is_some() {}
    }

    let mut fixpoint = Fixpoint { task, relations, meter };
    untriggered.iter().try_for_each(|join| fixpoint.run(join, None))?;
    while let Some(waiting) = fixpoint.relations.iter().position(|relation| relation.admitted < relation.tuples.len()) {
        while let Some(row) = fixpoint.relations[waiting].admit_next() {
            triggers[waiting].iter().try_for_each(|join| fixpoint.run(join, Some(row)))?;
        }
    }
    Ok(fixpoint.relations)
}

struct Rule<'a> {
    schema: &'a Schema,
    /// The relation of its instances, and the variables whose values make one.
    head: usize,
    variables: Vec<usize>,
    /// The predicate of one of these may be the head of another rule.
    body: Vec<AtomSchema>,
    other_conditions: Vec<&'a Formula>,
    adds: Vec<&'a AtomSchema>,
}

fn rules(task: &LiftedTask) -> Vec<Rule<'_>> {
    fn rule<'a>(schema: &'a Schema, head: usize, variables: Vec<usize>, conditions: &'a [Formula]) -> Rule<'a> {
        let atom = |condition: &'a Formula| {
            if let Form::Atom(atom) = &condition.form { Ok(atom.clone()) } else { Err(condition) }
        };
        let (body, other_conditions) = conditions.iter().map(atom).partition_result();
        Rule { schema, head, variables, body, other_conditions, adds: Vec::new() }
    }
    let first = task.predicates.len();
    let schemas = task.actions.iter().chain(&task.axioms).zip(first..);
    let mut rules = schemas
        .map(|(schema, head)| rule(schema, head, (0..schema.arity).collect(), &schema.preconditions))
        .collect_vec();
    for owner in 0..rules.len() {
        let schema = rules[owner].schema;
        for effect in schema.effects.iter().filter(|effect| effect.value) {
            if effect.variables.is_empty() && effect.conditions.is_empty() {
                rules[owner].adds.push(&effect.atom);
                continue;
            }
            let variables = (0..schema.arity).chain(effect.variables.iter().copied()).collect();
            let mut conditional = rule(schema, first + rules.len(), variables, &effect.conditions);
            let parameters = (0..schema.arity).map(Argument::Variable).collect();
            conditional.body.push(AtomSchema { predicate: first + owner, arguments: parameters });
            conditional.adds.push(&effect.atom);
            rules.push(conditional);
        }
    }
    rules
}

/// The order in which the body of a rule is matched, from one new tuple.
struct Join<'a> {
    rule: &'a Rule<'a>,
    steps: Vec<Step<'a>>,
}

enum Step<'a> {
    /// With the new tuple.
    Trigger(Pattern<'a>),
    /// With the rows that this index gives.
    Match(Pattern<'a>, usize),
    /// All its variables have values.
    Test(&'a AtomSchema),
    /// No atom has this variable.
    Enumerate(usize),
    /// One of the other conditions, before more variables are enumerated.
    Check(&'a Formula),
}

struct Pattern<'a> {
    atom: &'a AtomSchema,
    /// For each argument, whether it is a variable that gets its value here.
    binds: Vec<bool>,
}

impl<'a> Join<'a> {
    fn new(task: &LiftedTask, rule: &'a Rule<'a>, first: Option<usize>, relations: &mut [Relation]) -> Self {
        let mut is_bound = vec![false; rule.schema.variables.len()];
        let pattern = |atom: &'a AtomSchema, is_bound: &mut [bool]| {
            let binds = |argument: &Argument| {
                argument.variable().is_some_and(|variable| !std::mem::replace(&mut is_bound[variable], true))
            };
            Pattern { atom, binds: atom.arguments.iter().map(binds).collect() }
        };
        let mut remaining = rule.body.iter().collect_vec();
        let mut steps =
            Vec::from_iter(first.map(|first| Step::Trigger(pattern(remaining.remove(first), &mut is_bound))));
        let known = |atom: &AtomSchema, is_bound: &[bool]| {
            atom.arguments
                .iter()
                .positions(|argument| argument.variable().is_none_or(|variable| is_bound[variable]))
                .collect_vec()
        };
        // Tests come first and cross products last. A static relation is mostly sparser than one that grows.
        let promise = |atom: &AtomSchema, is_bound: &[bool]| {
            let known = known(atom, is_bound).len();
            let size = task.predicates.get(atom.predicate).filter(|predicate| predicate.role.is_static());
            let size = size.map_or(usize::MAX, |predicate| predicate.facts.len());
            (known < atom.arguments.len(), known == 0, atom.arguments.len() - known, Reverse(known), size)
        };
        while let Some(next) = remaining.iter().position_min_by_key(|atom| promise(atom, &is_bound)) {
            let atom = remaining.remove(next);
            let positions = known(atom, &is_bound);
            steps.push(match positions.len() == atom.arguments.len() {
                true => Step::Test(atom),
                false => Step::Match(pattern(atom, &mut is_bound), relations[atom.predicate].index_on(positions)),
            });
        }
        let unbound = rule.variables.iter().copied().filter(|&variable| !is_bound[variable]).collect_vec();
        let mut unchecked = rule.other_conditions.clone();
        for (position, &variable) in unbound.iter().enumerate() {
            let is_decided =
                |condition: &mut &Formula| !unbound[position..].iter().any(|&later| condition.mentions(later));
            steps.extend(unchecked.extract_if(.., is_decided).map(Step::Check));
            steps.push(Step::Enumerate(variable));
        }
        steps.extend(unchecked.into_iter().map(Step::Check));
        Self { rule, steps }
    }
}

struct Fixpoint<'a, 'm> {
    task: &'a LiftedTask,
    relations: Vec<Relation>,
    meter: &'a mut Meter<'m>,
}

impl Fixpoint<'_, '_> {
    fn run(&mut self, join: &Join, new_row: Option<usize>) -> Result<(), Stop> {
        let Rule { schema, head, variables, adds, .. } = join.rule;
        self.meter.source = schema.source;
        let mut matcher = Matcher {
            task: self.task,
            relations: &self.relations,
            rule: join.rule,
            new_row: new_row.unwrap_or_default(),
            meter: self.meter,
            binding: schema.binding(&[]),
            tuple: Vec::new(),
            found: Vec::new(),
        };
        matcher.go_on(&join.steps)?;
        let Matcher { found, mut tuple, .. } = matcher;
        for binding in found {
            tuple.clear();
            tuple.extend(variables.iter().map(|&variable| binding[variable]));
            if self.relations[*head].insert(&tuple) {
                for atom in adds {
                    atom.write_under(&binding, &mut tuple);
                    self.relations[atom.predicate].insert(&tuple);
                }
            }
        }
        Ok(())
    }
}

/// One run of a join.
struct Matcher<'a, 'm> {
    task: &'a LiftedTask,
    relations: &'a [Relation],
    rule: &'a Rule<'a>,
    new_row: usize,
    meter: &'a mut Meter<'m>,
    binding: Vec<Object>,
    /// Only so that it is allocated once.
    tuple: Vec<Object>,
    found: Vec<Vec<Object>>,
}

impl Matcher<'_, '_> {
    fn go_on(&mut self, steps: &[Step]) -> Result<(), Stop> {
        self.meter.step()?;
        let relations = self.relations;
        let Some((step, later)) = steps.split_first() else {
            self.found.push(self.binding.clone());
            return self.meter.instance();
        };
        match step {
            Step::Trigger(pattern) => self.match_row(pattern, self.new_row, later),
            Step::Match(pattern, index) => {
                let relation = &relations[pattern.atom.predicate];
                self.tuple.clear();
                let key = relation.positions(*index).iter().map(|&position| pattern.atom.arguments[position]);
                self.tuple.extend(key.map(|argument| argument.under(&self.binding)));
                relation
                    .rows(*index, &self.tuple)
                    .iter()
                    .try_for_each(|&row| self.match_row(pattern, row as usize, later))
            }
            Step::Test(atom) => {
                atom.write_under(&self.binding, &mut self.tuple);
                if relations[atom.predicate].has_admitted(&self.tuple) { self.go_on(later) } else { Ok(()) }
            }
            Step::Check(condition) => {
                if self.may_hold(condition)? {
                    self.go_on(later)
                } else {
                    Ok(())
                }
            }
            &Step::Enumerate(variable) => {
                self.rule.schema.variables[variable].objects.members.iter().try_for_each(|&object| {
                    self.binding[variable] = object;
                    self.go_on(later)
                })
            }
        }
    }

    fn match_row(&mut self, Pattern { atom, binds }: &Pattern, row: usize, later: &[Step]) -> Result<(), Stop> {
        let tuple = &self.relations[atom.predicate].tuples[row];
        let fits = itertools::izip!(&atom.arguments, binds, tuple).all(|(&argument, &binds, &object)| match argument {
            Argument::Variable(variable) if binds => {
                self.binding[variable] = object;
                self.rule.schema.variables[variable].objects.has[object as usize]
            }
            _ => argument.under(&self.binding) == object,
        });
        if fits { self.go_on(later) } else { Ok(()) }
    }

    fn may_hold(&mut self, condition: &Formula) -> Result<bool, Stop> {
        let Self { task, rule, binding, tuple, meter, .. } = self;
        let mut stop = None;
        let mut may_hold = |atom: &AtomSchema, binding: &[Object], wanted| {
            stop = stop.or(meter.step().err());
            atom.write_under(binding, tuple);
            stop.is_some()
                || !task.predicates[atom.predicate].role.is_static()
                || task.is_in_init(atom.predicate, tuple) == wanted
        };
        let may_apply = rule.schema.satisfies(condition, true, binding, &mut may_hold);
        stop.map_or(Ok(may_apply), Err)
    }
}
