//! Sorts, objects, variables and constants. They may come in any order.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::Place;
use super::sorts::LARGEST_SORT;
use super::{Family, Kind, Range, Read, Reader, compound, fail};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph::Graph;
use crate::base::source::StatementId;
use crate::languages::cplus::syntax::members;
use crate::syntax::Term;
use crate::theories::formulas::{Domain, Value};

/// The names of a declaration, its sort, and the action after `of`.
pub(super) fn parts(item: &Term) -> (Vec<&Term>, Option<&Term>, Option<&Term>) {
    match item.as_apply() {
        Some(("of", [declaration, owner])) => {
            let (names, sort, _) = parts(declaration);
            (names, sort, Some(owner))
        }
        Some(("::", [names, sort])) => (members(names, ","), Some(sort), None),
        _ => (members(item, ","), None, None),
    }
}

pub(super) fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_') && name != "mod"
}

impl<'a> Reader<'a> {
    pub(super) fn declarations(&mut self) {
        for (id, item) in self.items("sorts") {
            self.within(id, |reader| reader.sorts(&reader.expanded(item)?).map(drop));
        }
        self.imply_sorts();
        for (id, item) in self.objects_in_order() {
            self.declare(id, item, Self::objects);
        }
        // Attributes need their actions.
        for (id, item) in self.items("constants").sorted_by_key(|(_, item)| parts(item).2.is_some()) {
            self.declare(id, item, Self::constants);
        }
        for (id, item) in self.items("variables") {
            self.declare(id, item, Self::variables);
        }
    }

    /// Those with arguments range over other objects, so they follow all of their arguments' sorts.
    fn objects_in_order(&self) -> Vec<(StatementId, &'a Term)> {
        let sorts = &self.found.signature.sorts;
        let mut graph = Graph::new();
        let sort_of = |term: &Term| sorts.get_index_of(term.signature()?.0);
        // A mistake in a macro is reported when the item is declared.
        let expanded =
            |(id, item): (_, &'a Term)| (id, item, self.macros.expand(item, id).unwrap_or_else(|_| item.clone()));
        let items = self.items("objects").map(expanded).collect_vec();
        fn arguments(item: &Term) -> impl Iterator<Item = &Term> {
            let named =
                parts(item).0.into_iter().filter(|object| object.signature().is_some_and(|(name, _)| is_name(name)));
            named.flat_map(Term::children).flat_map(Term::descendants)
        }
        for (number, sort) in sorts.values().enumerate() {
            sort.subsorts.iter().for_each(|&subsort| graph.add_edge(subsort, number, ()));
        }
        for (.., item) in &items {
            let edges = arguments(item).filter_map(sort_of).cartesian_product(parts(item).1.and_then(sort_of));
            edges.for_each(|(argument, sort)| graph.add_edge(argument, sort, ()));
        }
        let ranks: FxHashMap<_, _> = graph
            .components()
            .zip(1..)
            .flat_map(|(part, rank)| part.into_iter().zip(std::iter::repeat(rank)))
            .collect();
        // The latest argument decides, so that most objects keep the order in which they are written.
        let rank =
            |item| arguments(item).map(|sort| sort_of(sort).and_then(|sort| ranks.get(&sort)).unwrap_or(&0)).max();
        items.iter().sorted_by_cached_key(|(.., item)| rank(item)).map(|&(id, item, _)| (id, item)).collect()
    }

    fn declare(&mut self, id: StatementId, item: &Term, declare: fn(&mut Self, &Term) -> Read<()>) {
        self.within(id, |reader| {
            let result = reader.expanded(item).and_then(|item| declare(reader, &item));
            if result.is_err() {
                reader.spoiled.extend(parts(item).0.iter().filter_map(|name| Some(name.signature()?.0.to_owned())));
            }
            result
        });
    }

    fn objects(&mut self, item: &Term) -> Read<()> {
        let (objects, Some(sort), None) = parts(item) else {
            return fail(self.ill_formed(item, "objects are declared as in `a, b :: block`"));
        };
        let Some((name, 0)) = sort.signature() else {
            return fail(self.ill_formed(sort, "expected the name of a sort"));
        };
        let Some(sort) = self.found.signature.sorts.get_index_of(name) else {
            let diagnostic = self.ill_formed(sort, format!("`{name}` is no sort that objects can be put in"));
            return fail(diagnostic.help("what has a kind or a value is declared under `:- constants`"));
        };
        for object in objects {
            let values = match object.as_apply() {
                Some(("..", [low, high])) => self.interval(object, low, high)?,
                Some((truth @ ("true" | "false"), [])) => vec![Value::Boolean(truth == "true")],
                Some((name, arguments)) if arguments.is_empty() || is_name(name) => {
                    let sorts: Vec<_> = arguments.iter().map(|sort| self.listed_sort(sort)).try_collect()?;
                    let name: Arc<str> = name.into();
                    let tuples = sorts.iter().map(|sort| sort.iter()).multi_cartesian_product().take(LARGEST_SORT + 1);
                    let values = tuples.map(|tuple| Value::Name(compound(&name, tuple))).collect();
                    self.found.signature.objects.insert((name, arguments.len()));
                    values
                }
                _ => vec![Value::Number(self.number(object)?)],
            };
            self.found.signature.sorts[sort].objects.extend(values);
            if self.found.signature.sorts[sort].objects.len() > LARGEST_SORT {
                return fail(self.too_large(object));
            }
        }
        Ok(())
    }

    /// A sort as the range of a variable.
    pub(super) fn range(&self, sort: &Term) -> Read<Range> {
        match sort.signature().filter(|(name, _)| !self.found.signature.sorts.contains_key(*name)) {
            Some(("step", 0)) => Ok(Range::Steps),
            Some((name, 0)) if let Some(kind) = Kind::named(name) => Ok(Range::Constants(kind)),
            _ => Ok(Range::Values(Arc::new(self.sort(sort)?))),
        }
    }

    fn variables(&mut self, item: &Term) -> Read<()> {
        let (names, sort, _) = parts(item);
        let range = sort.map_or(Ok(Range::Values(Arc::new(Domain::REAL))), |sort| self.range(sort))?;
        for term in names {
            let Some((name, 0)) = term.signature() else {
                return fail(self.ill_formed(term, "expected the name of a variable"));
            };
            self.refuse_second_meaning(term, "a variable")?;
            self.found.signature.variables.entry(name.into()).or_default().push((self.statement, range.clone()));
        }
        Ok(())
    }

    fn refuse_second_meaning(&self, term: &Term, meaning: &str) -> Read<()> {
        let signature = &self.found.signature;
        let (name, arity) = term.signature().unwrap_or_default();
        let clash = |first| self.ill_formed(term, format!("`{name}` is {first} already, so it cannot be {meaning}"));
        match signature.family(name, arity) {
            Some(family) => fail(clash("a constant").related(signature.families[family].span, "declared here")),
            None if signature.objects.contains(&(Arc::from(name), arity)) => fail(clash("an object")),
            None => Ok(()),
        }
    }

    fn constants(&mut self, item: &Term) -> Read<()> {
        let (names, Some(sort), owner) = parts(item) else {
            return fail(
                self.ill_formed(item, "constants are declared with their kind, as in `lit :: inertialFluent`"),
            );
        };
        let (kind, mut domain) = self.kind_and_domain(sort)?;
        let owner = match (kind, owner) {
            (Kind::Attribute, Some(owner)) => Some(self.owner(owner)?),
            (Kind::Attribute, None) => return fail(self.ill_formed(sort, "an attribute needs `of` and its action")),
            (_, Some(owner)) => return fail(self.ill_formed(owner, "only an `attribute` is `of` an action")),
            (_, None) => None,
        };
        if owner.is_some() {
            domain = Domain::listing(domain.iter().cloned().chain([Value::none()]));
        }
        // The object that a sort adds needs no declaration of its own.
        let added = sort.descendants().filter_map(Term::as_apply).filter(|(name, _)| *name == "+");
        let added =
            added.filter_map(|(_, parts)| parts.last()?.signature()).map(|(name, arity)| (Arc::from(name), arity));
        self.found.signature.objects.extend(added.filter(|(_, arity)| *arity == 0));
        let domain = Arc::new(domain);
        for term in names {
            let Some((name, arguments)) = term.as_apply().filter(|(name, _)| is_name(name)) else {
                return fail(self.ill_formed(term, "expected the name of a constant"));
            };
            let arguments: Vec<_> = arguments.iter().map(|sort| self.listed_sort(sort)).try_collect()?;
            let families = &self.found.signature.families;
            let misfits = |owner: &&Family| {
                owner.arguments.len() > arguments.len()
                    || arguments.iter().zip(&owner.arguments).any(|(sort, owners_sort)| sort.is_foreign_to(owners_sort))
            };
            if let Some(owner) = owner.map(|owner| &families[owner]).filter(misfits) {
                return fail(
                    self.ill_formed(term, format!("an attribute has the arguments of `{}` first", owner.name)),
                );
            }
            let key = (Arc::from(name), arguments.len());
            let span = term.name_range().in_file(self.file);
            if families
                .get(&key)
                .is_some_and(|known| (known.kind, &known.domain, &known.arguments) == (kind, &domain, &arguments))
            {
                continue;
            }
            self.refuse_second_meaning(term, "declared again")?;
            let domain = domain.clone();
            let source = self.statement;
            let family =
                Family { name: key.0.clone(), arguments, domain, kind, owner, is_implicit: false, source, span };
            self.found.signature.families.insert(key, family);
        }
        Ok(())
    }

    /// Reads what follows `::` in the declaration of constants.
    fn kind_and_domain(&mut self, sort: &Term) -> Read<(Kind, Domain)> {
        let is_sort = |name: &str| self.found.signature.sorts.contains_key(name);
        let (kind, domain) = match sort.as_apply().and_then(|(name, inner)| Some((Kind::named(name)?, name, inner))) {
            Some((kind, name, [])) if !is_sort(name) => (kind, Domain::boolean()),
            Some((kind @ Kind::Attribute, _, [values])) => (kind, Arc::unwrap_or_clone(self.listed_sort(values)?)),
            Some((kind, _, [values])) => (kind, self.sort(values)?),
            _ => (Kind::Rigid, self.sort(sort)?),
        };
        if kind != Kind::Rigid && self.is_rule_file() {
            let message = format!("ASPMT has no time, so it has no `{}`", kind.name());
            let help = "give the sort of its values alone, or name the file `.cp` for C+";
            return fail(Diagnostic::new(Code::Unsupported, self.span(sort), message).help(help));
        }
        if kind.is_additive() && !domain.has_only_numbers() {
            return fail(self.ill_formed(
                sort,
                format!("an additive constant has numbers as values, as in `{}(0..9)`", kind.name()),
            ));
        }
        if kind == Kind::AbAction && !domain.is_boolean() {
            return fail(self.ill_formed(sort, "an `abAction` is Boolean"));
        }
        Ok((kind, domain))
    }

    fn owner(&self, term: &Term) -> Read<usize> {
        let signature = &self.found.signature;
        let (name, arity) = term.signature().unwrap_or_default();
        let owner = signature.family(name, arity).ok_or_else(|| self.undeclared(term, Place::Other))?;
        let family = &signature.families[owner];
        if family.kind.is_action() && family.domain.is_boolean() {
            return Ok(owner);
        }
        fail(self.ill_formed(term, format!("`{name}` is no Boolean action, so it has no attributes")))
    }

    /// A constant without values would leave no models.
    pub(super) fn check_values(&mut self) {
        let signature = &self.found.signature;
        let is_empty = |domain: &Domain| domain.values().is_some_and(|values| values.is_empty());
        if (0..signature.sorts.len()).any(|sort| is_empty(&signature.objects_of(sort))) && self.found.is_declared {
            self.misses_context.set(true);
        }
        let exists = |family: &&Family| self.found.is_declared && !family.arguments.iter().any(|sort| is_empty(sort));
        for family in signature.families.values().filter(exists).filter(|family| is_empty(&family.domain)) {
            let message = format!("`{}` can have no value, as no object of its sort is declared", family.name);
            self.found.diagnostics.push(Diagnostic::new(Code::UndeclaredName, family.span, message));
        }
    }
}
